"""The files that a case names: the record of its [service], its stress profiles and front, a member's [history]."""

import glob
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, Protocol

from weldk.case.parse import converted
from weldk.core.errors import InputError, did_you_mean, require_range
from weldk.core.material import Material
from weldk.core.messages import caution
from weldk.core.types import Document
from weldk.fatigue.spectrum import ORIGIN, SCALES, equivalent_range, spectrum_document
from weldk.io.readers.front import read_front
from weldk.io.readers.histogram import read_histogram
from weldk.io.readers.history import read_history
from weldk.io.readers.profile import read_points
from weldk.io.readers.record import read_member_record
from weldk.io.readers.stress_unit import Conversion
from weldk.io.tables import roles
from weldk.io.tables.columns import Intake
from weldk.io.tables.options import ReadOptions

_MOST_FILES = 10_000
_BY_ROLE = ("columns", "units")


class Folder(Protocol):
    """Where the names in a case lead. A `Path` is one."""

    def __truediv__(self, name: str, /) -> Path: ...


def own_options(section: Document, kind: str, given: ReadOptions) -> ReadOptions:
    """Take a section's `read` table out of it. Its options name its file, and those of the command line win."""
    own = section.pop("read", {})
    names = [part.name for part in fields(ReadOptions) if part.name != "origins"]
    if isinstance(own, dict) and "origin" in own:
        origin = converted("read.origin", own["origin"], float)
        given = replace(given, origins={kind: origin, **given.origins})
        own = {key: value for key, value in own.items() if key != "origin"}
    for key, value in own.items() if isinstance(own, dict) else [("", None)]:
        if key not in names or isinstance(value, dict) != (key in _BY_ROLE):
            raise InputError(
                "read.{key} is not a reading option of that form; {hint}", key=key, hint=did_you_mean(key, names)
            )
    plain = {name: value for name, value in own.items() if name not in _BY_ROLE and getattr(given, name) is None}
    by_role: dict[str, Any] = {}
    for name in _BY_ROLE:
        typed = getattr(given, name)
        by_role[name] = {
            f"{kind}.{role}": value for role, value in own.get(name, {}).items() if role not in typed
        } | typed
    return replace(given, **plain, **by_role)


def read_named_files(mapping: Document, folder: Folder, intake: Intake) -> None:
    """Put the content of each file in the place of its name."""
    service = mapping.get("service")
    history = mapping.get("history")
    if isinstance(service, dict) and service.keys() & {"histogram", "history"}:
        _read_service(mapping, folder, intake)
    for name in ("residual", "own_stress"):
        if isinstance(mapping.get(name), dict) and "file" in mapping[name]:
            _read_profile(mapping, name, folder, intake)
    if isinstance(crack := mapping.get("crack"), dict) and isinstance(crack.get("front"), str | Path):
        crack["front"] = read_front(intake, folder / str(crack["front"]), own_options(crack, "front", intake.options))
    if isinstance(history, dict) and "file" in history:
        if "shortening" in history:
            raise InputError("give either history.file or history.shortening")
        file = folder / str(history.pop("file"))
        options = own_options(history, "record", intake.options)
        (shortening,) = read_member_record(intake, file, [roles.SHORTENING], options)
        history["shortening"] = shortening.tolist()


def _number(mapping: Document, key: str) -> float | None:
    section, name = key.split(".")
    value = mapping[section].get(name) if isinstance(mapping.get(section), dict) else None
    return None if value is None else float(converted(key, value, float))


def _read_profile(mapping: Document, name: str, folder: Folder, intake: Intake) -> None:
    section = mapping[name]
    kind = "residual"
    nominal = None
    if section.keys() & {"depth", "stress", "profile"}:
        raise InputError("[{section}] takes either a file or its own values", section=name)
    if name == "own_stress":
        kind = "profile"
        nominal = _number(mapping, "own_stress.nominal")
        require_range("own_stress.nominal", nominal, 1e-6, 1e4, "MPa")
    path = folder / str(section.pop("file"))
    options = own_options(section, kind, intake.options)
    depth, stress = read_points(intake, path, nominal, kind, _number(mapping, "joint.plate_thickness"), options)
    section |= {"depth": depth.tolist(), "stress": stress.tolist()}


def _read_service(mapping: Document, folder: Folder, intake: Intake) -> None:
    service = mapping["service"]
    kind, *others = (kind for kind in ("histogram", "history", "ranges") if kind in service)
    if others:
        raise InputError("[service] takes one of histogram, history, or ranges with counts")
    days, scale, modulus = (_number(mapping, key) for key in ("service.days", "service.scale", "material.modulus"))
    if scale is not None:
        require_range("service.scale", scale, *SCALES, "")
    conversion = Conversion((Material() if modulus is None else Material(modulus=modulus)).modulus, scale)
    paths = _paths(folder, service.pop(kind))
    options = own_options(service, kind, intake.options)
    if kind == "histogram":
        spectrum, origin = read_histogram(intake, paths, days, conversion, options)
    else:
        spectrum, bending, origin = read_history(intake, paths, days, conversion, options)
        if bending is not None:
            _set_bending(mapping, bending, equivalent_range(spectrum), intake)
    service |= spectrum_document(spectrum) | {ORIGIN: origin}


def _paths(folder: Folder, given: object) -> list[Path]:
    """A name that is no file may be a pattern, which Windows' shells do not expand."""
    paths: list[Path] = []
    for name in given if isinstance(given, list | tuple) else [given]:
        path = folder / str(name)
        is_pattern = any(sign in path.name for sign in "*?") and "\0" not in str(path)
        found = sorted(glob.glob(path.name, root_dir=path.parent)) if is_pattern else []
        paths += [path.parent / match for match in found] or [path]
    if not 0 < len(paths) <= _MOST_FILES:
        raise InputError("[service] must name from 1 to {most:,} files", most=_MOST_FILES)
    return paths


def _set_bending(mapping: Document, share: float, stress_range: float, intake: Intake) -> None:
    if "tubular" in mapping:
        raise InputError("gauges on both faces are for plates; a tubular joint takes one record of the brace's stress")
    if _number(mapping, "load.bending"):
        raise InputError("the gauges on both faces give the bending; leave out load.bending")
    if any(_number(mapping, f"load.{name}") for name in ("in_plane_bending", "shear", "transverse")):
        raise InputError(
            "with gauges on both faces the load is tension and bending alone; leave out the other stresses"
        )
    mix = {"tension": (1 - share) * stress_range, "bending": share * stress_range}
    mapping["load"] = mix | {"minimum": _number(mapping, "load.minimum")}
    intake.notes.append(
        caution(
            "bending-from-gauges",
            "By the gauges on both faces, {share:.1%} of the cracked face's range is bending, and the rest tension.",
            share=share,
        )
    )
