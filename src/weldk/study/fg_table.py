"""Fg tables for a family of joints, and interpolation in them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields
from itertools import product
from pathlib import Path

import numpy as np

from weldk.case.case import Case, joint_of
from weldk.case.loading import unit_load
from weldk.case.mapping import typed_in, with_values
from weldk.core.errors import AnalysisError, InputError, require_choice, require_range
from weldk.core.messages import about, caution, say
from weldk.core.reads import unrecorded
from weldk.core.types import Document, Floats, Progress, silent
from weldk.core.units import POISSONS_RATIO
from weldk.display.outcome import Outcome, Table
from weldk.growth.sources.source import FgSource
from weldk.joints.cracked_joint import FAMILIES
from weldk.joints.girder import Girder
from weldk.joints.keys import own_keys
from weldk.kextract.fg import FgCurve, FgCurves
from weldk.study.batch import Job, complete, look_up, recomputed_warnings, unused_in_all
from weldk.study.cases import column_name
from weldk.study.dispatch import WAIT_SECONDS, Computers
from weldk.study.outputs import FG_CURVES
from weldk.study.study import Study, mapping_of, variations_of

# A table with any of `later_parameters` has format 2, so that the first release refuses it and does not misread it.
TABLE_FORMATS = (1, 2)
POINTS = {"deepest": "depth_mm", "surface": "half_length_mm", "through": "half_length_mm"}
# What tells the joints of a table apart. The plate's length is left out, as it does not move Fg.
_JOINT_KEYS = ("plate_thickness", "plate_width", "gusset_thickness", "gusset_length", "gusset_height", "gusset_sides")
_WELD_KEYS = ("leg_plate", "leg_gusset", "toe_radius", "flank_angle")
PARAMETERS = (
    *(column_name(f"joint.{k}") for k in _JOINT_KEYS),
    *(column_name(f"weld.{k}") for k in _WELD_KEYS),
    "bending_share",
)
_LATER_LOADS = ("in_plane_bending", "shear", "transverse")
_TRUE_K_DEPTHS = (0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8)  # of the available thickness
_POINT_WORDS = {"deepest": say("Deepest"), "surface": say("Surface"), "through": say("Through crack")}
_SHOWN_SIZES = {"deepest": (0.2, 1, 4), "surface": (1, 10), "through": (10, 50)}

_ORIGIN = say("the Fg table")
Place = tuple[float, ...]


def _later_keys() -> dict[str, float]:
    """With the values that they have in a joint of format 1."""
    of_families = [f"joint.{key}" for family in FAMILIES.values() for key in own_keys(family.keys_class)]
    at_zero = [
        "weld.penetration",
        "weld.groove_depth",
        *(f"girder.{part.name}" for part in fields(Girder)),
        *of_families,
    ]
    return {"joint.gusset_end_angle": 90.0, "material.poissons_ratio": POISSONS_RATIO} | dict.fromkeys(at_zero, 0.0)


def later_parameters() -> dict[str, float]:
    """The columns that a table has only if one of its joints differs from these values."""
    shares = {f"{load}_share": 0.0 for load in _LATER_LOADS}
    return {column_name(key): value for key, value in _later_keys().items()} | shares


def _columns() -> list[str]:
    return [*PARAMETERS, *later_parameters()]


def _place(case: Case) -> Place:
    with unrecorded():  # only the load's ratios count
        load = unit_load(case.load)
        bending, *others = (getattr(load, name) for name in ("bending", *_LATER_LOADS))
    later = (key.split(".") for key in _later_keys())
    values = [getattr(case.joint, key) for key in _JOINT_KEYS] + [getattr(case.weld, key, 0) for key in _WELD_KEYS]
    values += [bending, *(getattr(getattr(case, section), key, 0) for section, key in later)]
    return tuple(round(float(value), 6) for value in (*values, *others))


def _labels(places: Iterable[Place]) -> list[Document]:
    """The format and the parameters that each of these joints has in one table."""
    rows = [dict(zip(_columns(), place, strict=True)) for place in places]
    usual = later_parameters()
    unused = [key for key, value in usual.items() if all(row[key] == value for row in rows)]
    version = {"format": TABLE_FORMATS[len(unused) < len(usual)], "name": ""}
    return [version | {key: value for key, value in row.items() if key not in unused} for row in rows]


@dataclass(frozen=True, eq=False)
class FgTable(Outcome, FgSource):
    """Fg against crack size for a family of joints. It stands in for the FE solve in `life`."""

    _joints: dict[Place, tuple[str, dict[str, FgCurve]]]
    true_k: list[Document] = field(default_factory=list)
    warnings: tuple[str, ...] = ()

    def fg(self, case: Case, size: float, point: str = "deepest") -> float:
        """Fg at a depth ("deepest") or half-length ("surface", "through") in mm. It never extrapolates."""
        require_choice("point", point, POINTS)
        curve: FgCurve = getattr(_interpolated(self, case), point)
        curve.require(say("the crack size"), size)
        return curve(size)

    def _rows(self) -> list[Document]:
        return [
            label | {"name": name, "point": point, "size_mm": size, "fg": value}
            for label, (name, curves) in zip(_labels(self._joints), self._joints.values(), strict=True)
            for point, curve in curves.items()
            for size, value in zip(curve.sizes.tolist(), curve.values.tolist(), strict=True)
        ]

    def _document(self) -> Document:
        return {"rows": self._rows(), "true_k": self.true_k}

    def _summary(self) -> list[Table]:
        shown = [(point, size) for point, sizes in _SHOWN_SIZES.items() for size in sizes]
        header = [
            say("Joint"),
            *(say("{amount} {unit}", amount=_POINT_WORDS[point], unit=f"{size:g} mm") for point, size in shown),
        ]
        rows = [
            [name, *(curves[point](size) if size <= curves[point].sizes[-1] else None for point, size in shown)]
            for name, curves in self._joints.values()
        ]
        return [Table(say("Fg at selected crack sizes"), header, rows)]

    def _curves_for(self, case: Case) -> FgCurves:
        return _interpolated(self, case)

    def _exports(self) -> dict[str, Table]:
        tables = {"fg_table": self._rows(), "true_k": self.true_k}
        return {name: Table.of_records("", rows) for name, rows in tables.items() if rows}


def curves_by_name(table: FgTable) -> list[tuple[str, dict[str, FgCurve]]]:
    return list(table._joints.values())


def _interpolated(table: FgTable, case: Case) -> FgCurves:
    """The joint's own curves, or else multilinear interpolation in the logarithms of its dimensions."""
    tabulated = map(set, zip(*table._joints, strict=True))
    sides = map(_bracket, _columns(), _place(case), tabulated)
    corners = {tuple(v for v, _ in corner): math.prod(w for _, w in corner) for corner in product(*sides)}
    if not corners.keys() <= table._joints.keys():
        raise InputError("the Fg table has neither this joint nor a full grid of joints round it")
    deepest, surface, through = (
        _blend([(table._joints[place][1][point], weight) for place, weight in corners.items()]) for point in POINTS
    )
    if len(corners) == 1:
        return FgCurves(deepest, surface, through)
    note = caution("fg-interpolated", "Fg is interpolated between {count} joints of the table.", count=len(corners))
    return FgCurves(deepest, surface, through, (note,))


def table_of_rows(rows: Iterable[Document]) -> FgTable:
    points: dict[Place, dict[str, dict[float, float]]] = defaultdict(lambda: defaultdict(dict))
    names = {}
    usual = later_parameters()
    columns = _columns()
    for row in rows:
        require_choice(say("the Fg table's format"), row["format"], TABLE_FORMATS)
        require_choice("point", row["point"], POINTS)
        require_range("size_mm", row["size_mm"], 1e-3, 1e4)
        require_range("fg", row["fg"], -1e3, 1e3, "")
        place = tuple(round(row[key] if key in row else usual[key], 6) for key in columns)
        names[place] = row["name"]
        points[place][row["point"]][row["size_mm"]] = row["fg"]

    if not names:
        raise InputError("the Fg table has no rows")

    def curve(name: str, point: str, pairs: dict[float, float]) -> FgCurve:
        if len(pairs) < 2:
            raise InputError("the Fg table has no '{point}' curve for {name}", point=point, name=name)
        sizes, values = np.array(sorted(pairs.items())).T
        return FgCurve(sizes, values, _ORIGIN)

    return FgTable({p: (name, {key: curve(name, key, points[p][key]) for key in POINTS}) for p, name in names.items()})


def _bracket(key: str, value: float, tabulated: set[float]) -> list[tuple[float, float]]:
    if value in tabulated:
        return [(value, 1.0)]
    require_range(key, value, min(tabulated), max(tabulated), "", say("{origin} is not extrapolated", origin=_ORIGIN))
    low = max(v for v in tabulated if v < value)
    high = min(v for v in tabulated if v > value)
    share = math.log(value / low) / math.log(high / low) if low > 0 else (value - low) / (high - low)
    return [(low, 1 - share), (high, share)]


def _blend(curves: list[tuple[FgCurve, float]]) -> FgCurve:
    """The weighted sum over the sizes that all have. PCHIP between the rows keeps Fg's bend at the corner."""
    from scipy.interpolate import PchipInterpolator

    low = max(curve.sizes[0] for curve, _ in curves)
    high = min(curve.sizes[-1] for curve, _ in curves)
    rows = curves[0][0].sizes
    sizes: Floats = np.union1d(np.geomspace(low, high, 400), rows[(rows > low) & (rows < high)])
    parts = [weight * PchipInterpolator(np.log(c.sizes), c.values)(np.log(sizes)) for c, weight in curves]
    return FgCurve(sizes, np.sum(parts, axis=0), _ORIGIN)


def fg_table(
    family: Case | Study | Sequence[Case | Study],
    *,
    aspects: Sequence[float] = (),
    store: str | Path | None = None,
    scheduler: str | None = None,
    workers: int | None = None,
    wait: float = WAIT_SECONDS,
    progress: Progress = silent,
    instant: bool = False,
) -> FgTable:
    """Tabulate Fg for every joint of the given cases and studies. The other options are those of `sweep`.

    For each a/b in `aspects`, cracked models at seven depths add the Fg and Mk of the 3D K to `true_k`. With
    `instant`, the instant K takes their place.
    """
    if instant and not aspects:
        raise InputError("the instant K serves the Fg and Mk at each a/b; give one or more with --aspect")
    for aspect in aspects:
        require_range("a/b", aspect, 0.05, 1, "")
    members = family if isinstance(family, Sequence) else [family]
    studies = [member if isinstance(member, Study) else Study(member) for member in members]
    varied = [(mapping_of(study), values) for study in studies for values in variations_of(study)]
    mappings = [with_values(base, values) for base, values in varied]
    if any("joint" not in mapping for mapping in mappings):
        raise InputError("Fg tables are for gusset, stiffener and plate cases, with a [joint]")
    jobs = look_up((mapping | {"crack": None} for mapping in mappings), [FG_CURVES], store)
    computers = Computers(scheduler, workers, wait)
    joints = {}
    cracks = []
    warnings = complete(jobs, store, computers, progress)
    for job, mapping, (_, values) in zip(jobs, mappings, varied, strict=True):
        labels = (
            f"{key.rpartition('.')[2]}={value}" for key, value in values.items() if key not in ("name", "joint.preset")
        )
        name = " ".join([job.case.name if job.case else "", *labels]).strip() or "joint"
        warnings += [about(name, text) for text in job.warnings]
        if job.failure:
            warnings.append(caution("cases-failed", "{name} has no Fg: {reason}", name=name, reason=job.failure))
        if isinstance(job.case, Case) and not job.failure:
            found = job.results[FG_CURVES]["values"]
            curves = {
                key: FgCurve(np.array(found[size]), np.array(found[key]), _ORIGIN) for key, size in POINTS.items()
            }
            joints[_place(job.case)] = name, curves
            cracks += [(name, job.case, mapping | {"crack": crack}) for crack in _cracks(job.case, mapping, aspects)]
    if not joints:
        problem = say("no joint of the table could be solved; {reason}", reason=next(iter(warnings), ""))
        raise InputError(problem) if all(job.case is None for job in jobs) else AnalysisError(problem)
    unused = [*unused_in_all(jobs), *_unused_of_cracks(mappings, aspects)]
    jobs = look_up((mapping for _, _, mapping in cracks), ["instant" if instant else "k"], store)
    if jobs:
        warnings += recomputed_warnings(jobs) + complete(jobs, store, computers, progress)
    label_of = dict(zip(joints, _labels(joints), strict=True))
    true_k = [
        label_of[_place(case)] | {"name": name} | _true_k_row(mapping["crack"], job)
        for (name, case, mapping), job in zip(cracks, jobs, strict=True)
    ]
    if failed := sum(bool(job.failure) for job in jobs):
        warnings.append(
            caution(
                "cases-failed", "Cracked models that failed: {count}. See the column 'error' of true_k.", count=failed
            )
        )
    return FgTable(joints, true_k, tuple(warnings), unused_inputs=tuple(unused))


def _unused_of_cracks(mappings: list[Document], aspects: Sequence[float]) -> list[str]:
    """A table has its own cracks, and takes from [crack] only on how many faces those are."""
    keys = dict.fromkeys(key for mapping in mappings for key in typed_in(mapping) if key.startswith("crack."))
    return sorted(key for key in keys if not (aspects and key == "crack.sides"))


def _cracks(case: Case, mapping: Document, aspects: Sequence[float]) -> list[Document]:
    sides = (mapping.get("crack") or {}).get("sides") or joint_of(case).crack_sides
    depths = [round(share * joint_of(case).thickness / sides, 6) for share in _TRUE_K_DEPTHS]
    return [
        {"depth": depth, "half_length": round(depth / aspect, 6), "sides": sides}
        for aspect, depth in product(aspects, depths)
        if depth / aspect < joint_of(case).centred_width / 4
    ]


def _true_k_row(crack: Document, job: Job) -> Document:
    values = {key.replace("_instant", ""): v for result in job.results.values() for key, v in result["values"].items()}
    return (
        {column_name(f"crack.{key}").removeprefix("crack."): value for key, value in crack.items()}
        | {
            f"{key}_{point}": values.get(f"{key}_{point}")
            for key in ("fg_needed", "mk")
            for point in ("deepest", "surface")
        }
        | {"error": job.failure, "warnings": " ".join(job.warnings) or None}
    )
