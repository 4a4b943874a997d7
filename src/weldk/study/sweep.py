"""Run a parametric study."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from weldk.case.case import Case
from weldk.case.mapping import with_values
from weldk.core.messages import caution, code_of, say
from weldk.core.types import Document, Progress, silent
from weldk.display.outcome import Outcome, Table, amended, rounded
from weldk.fatigue.spectrum import ORIGIN
from weldk.growth.sources.choice import source_of
from weldk.study.batch import Job, complete, look_up, recomputed_warnings, unused_in_all
from weldk.study.cases import AnyCase, column_name
from weldk.study.dispatch import WAIT_SECONDS, Computers
from weldk.study.labels import in_words
from weldk.study.outputs import estimated_unknowns, needs_no_solve
from weldk.study.study import Study, mapping_of, outputs_of, variations_of, varied_keys

RESULTS_FORMAT = 1
_SECONDS_PER_UNKNOWN = 1.2e-5  # on one core of the benchmark machine, meshing included
_SOLVES_PER_LIFE = 20
_BAND = (2.5, 50, 97.5)
_ENDLESS = ("upper_edge", "remaining", "next_inspection", "sn_")


@dataclass(frozen=True)
class Setting:
    study: Study
    first_case: AnyCase | None  # that could be built


@dataclass(frozen=True, eq=False)
class Sweep(Outcome):
    """`rows` has one dictionary for each case, with the columns of results.csv.

    A dry run has no rows; `computed` is then the number still to compute, in about `estimated_seconds`.
    `bands` gives the 2.5, 50 and 97.5 percentiles of each output over the random samples. `recomputed` counts
    the cases whose stored results have been corrected since.
    """

    computed: int
    reused: int
    failed: int
    rows: list[Document]
    parameters: list[str]
    outputs: list[str]
    bands: list[Document]
    estimated_seconds: float | None
    warnings: tuple[str, ...]
    _setting: Setting
    recomputed: int = 0

    def _document(self) -> Document:
        keys = (
            "computed",
            "recomputed",
            "reused",
            "failed",
            "estimated_seconds",
            "parameters",
            "outputs",
            "rows",
            "bands",
        )
        return {key: getattr(self, key) for key in keys}

    def _summary(self) -> list[Table]:
        dry = self.estimated_seconds is not None
        counts = [
            (say("Cases"), self.computed + self.reused + self.failed, "–"),
            (say("To compute") if dry else say("Computed"), self.computed, "–"),
            (say("Of those, corrected since they were stored"), self.recomputed or None, "–"),
            (say("Reused from the store"), self.reused, "–"),
            (say("Failed"), self.failed, "–"),
            (say("Estimated time"), self.estimated_seconds, "s"),
        ]
        tables = [Table.of_quantities(say("Sweep"), counts)]
        if self.bands:
            bands = Table.of_records(say("95 % band over the samples"), [_rounded_band(band) for band in self.bands])
            tables.append(replace(bands, header=[in_words(column) for column in bands.header]))
        return tables

    def _exports(self) -> dict[str, Table]:
        return {
            name: Table.of_records("", rows) for name, rows in (("results", self.rows), ("bands", self.bands)) if rows
        }

    def _repr_html_(self) -> str:
        return super()._repr_html_() + (first_rows(self, 50).html() if self.rows else "")


def setting_of(result: Sweep) -> Setting:
    return result._setting


def main_outputs(result: Sweep) -> list[str]:
    main: tuple[str, ...] = ("stress_toe", "fg_deepest", "k_integral_deepest", "k_jssc_deepest", "cycles", "strength")
    main += ("k_instant_deepest", "kr", "remaining", "next_inspection_years")
    return [name for name in result.outputs if name.startswith(main) or name.endswith(("chord", "brace"))]


def first_rows(result: Sweep, most: int) -> Table:
    """With the parameters and the main outputs."""
    verdict = [name for name in ("acceptable", "reservations") if result.rows and name in result.rows[0]]
    columns = ["case", *result.parameters, *verdict, *main_outputs(result), "status"]
    rows = [[rounded(row[name]) if _is_life(name) else row[name] for name in columns] for row in result.rows[:most]]
    return Table(say("Results"), [in_words(column) for column in columns], rows)


def _is_life(output: str) -> bool:
    return output.endswith(("cycles", "years"))


def _rounded_band(band: Document) -> Document:
    levels = [f"p{share:g}" for share in _BAND] if _is_life(band["output"]) else []
    return band | {level: rounded(band[level]) for level in levels} | {"output": in_words(band["output"])}


def sweep(
    study: Study,
    *,
    store: str | Path | None = None,
    scheduler: str | None = None,
    workers: int | None = None,
    dry_run: bool = False,
    wait: float = WAIT_SECONDS,
    progress: Progress = silent,
) -> Sweep:
    """Compute every case of a study. A case that fails becomes a row with its reason.

    Results are kept in the folder `store`, and taken from it when they are there. The work goes to the Dask
    `scheduler` at that address, or else to `workers` local processes. Those import the calling script, so
    put its work under `if __name__ == "__main__":`. A scheduler may be without workers for `wait` seconds.
    """
    variations = variations_of(study)
    base = mapping_of(study)
    computers = Computers(scheduler, workers, wait)
    jobs = look_up((with_values(base, values) for values in variations), outputs_of(study), store)
    warnings = recomputed_warnings(jobs)
    rows = list[Document]()
    numeric = list[str]()
    if not dry_run:
        warnings += complete(jobs, store, computers, progress)
        rows, numeric = _rows(study, jobs, variations)
    failures = [job.failure for job in jobs if job.failure]
    if warned := sum(bool(job.warnings) for job in jobs):
        warnings.append(
            caution("cases-warned", "Cases with warnings: {count}. See the column 'warnings'.", count=warned)
        )
    if failures:
        warnings.append(
            caution(
                "cases-failed", "Failed cases: {count}. The first: {reason}", count=len(failures), reason=failures[0]
            )
        )
    computed = [job for job in jobs if job.missing and not job.failure]
    result = Sweep(
        computed=len(computed),
        reused=len(jobs) - len(computed) - len(failures),
        failed=len(failures),
        rows=rows,
        parameters=[column_name(key) for key in varied_keys(study)],
        outputs=numeric,
        bands=_bands(study, rows[1:] if study.baseline else rows, numeric) if study.scatter else [],
        estimated_seconds=_estimate(jobs, computers) if dry_run else None,
        warnings=tuple(warnings),
        _setting=Setting(study, next((job.case for job in jobs if job.case), None)),
        recomputed=sum(bool(job.outdated) for job in computed),
        unused_inputs=() if dry_run else unused_in_all(jobs),
    )
    origin = (base.get("service") or {}).get(ORIGIN)
    return amended(result, origin.notes, origin.readings) if origin else result


def _rows(study: Study, jobs: list[Job], variations: list[Document]) -> tuple[list[Document], list[str]]:
    """Those of results.csv, and which of their outputs are numbers."""
    outputs = outputs_of(study)
    keys = varied_keys(study)
    base = mapping_of(study)
    found = [
        {key: value for name in outputs if name in job.results for key, value in job.results[name]["values"].items()}
        for job in jobs
    ]
    if study.baseline:
        found = [values | _ratios(values, found[0]) for values in found]
    columns = list(dict.fromkeys(key for values in found for key in values))
    rows = [
        {
            "case": number,
            **{column_name(key): _given(job, key, varied, base) for key in keys},
            **{key: values.get(key) for key in columns},
            "unknowns": max(filter(None, (result["unknowns"] for result in job.results.values())), default=None),
            "status": "failed" if job.failure else "ok",
            "error": job.failure,
            "warnings": " ".join(job.warnings) or None,
            "format": RESULTS_FORMAT,
            "warning_codes": " ".join(map(code_of, job.warnings)) or None,
            "release": job.releases,
            "unused_inputs": " ".join(job.unused_inputs) or None,
        }
        for number, (job, varied, values) in enumerate(zip(jobs, variations, found, strict=True), start=1)
    ]
    return rows, [key for key in columns if any(isinstance(values.get(key), float) for values in found)]


def _given(job: Job, key: str, varied: Document, base: Mapping[str, Any]) -> Any:
    """The value that a row sets, or else the one that its case has."""
    if key in varied or job.case is None:
        return varied.get(key)
    value: Any = base if key in ("joint.preset", "service.scale") else job.case.to_dict()
    for name in key.split("."):
        value = value and value.get(name)
    return value


def _ratios(row: Document, baseline: Document) -> Document:
    return {
        f"{key.removesuffix('_sqrt_m').removesuffix('_mpa')}_ratio": value / baseline[key]
        for key, value in row.items()
        if isinstance(value, float) and baseline.get(key) and not key.endswith("_deg")
    }


def _bands(study: Study, rows: list[Document], outputs: list[str]) -> list[Document]:
    fixed = [column_name(key) for key in varied_keys(study) if key not in study.scatter]
    groups = defaultdict(list)
    for row in rows:
        if row["status"] == "ok":
            groups[str([row[key] for key in fixed])].append(row)
    bands = []
    for members in groups.values():
        for output in outputs:
            # An arrested crack has the longest life, not none: leaving it out would shorten the band.
            is_endless = output in ("cycles", "years") or (_is_life(output) and output.startswith(_ENDLESS))
            endless = np.inf if is_endless else None
            values = [
                value for row in members if (value := endless if row[output] is None else row[output]) is not None
            ]
            if values:
                levels = np.percentile(values, _BAND, method="closest_observation" if np.inf in values else "linear")
                band = {f"p{share:g}": float(v) if v < np.inf else None for share, v in zip(_BAND, levels, strict=True)}
                bands.append(
                    {key: members[0][key] for key in fixed} | {"output": output, "samples": len(values)} | band
                )
    return bands


def _estimate(jobs: list[Job], computers: Computers) -> float:
    """From the predicted sizes of up to 30 of the models. It is good to a factor of about two."""
    left = [job for job in jobs if job.case and not all(needs_no_solve(job.case, name) for name in job.missing)]
    sampled = left[:: len(left) // 30 + 1]
    unknowns = 0.0
    for job in sampled:
        models = (
            1 + job.missing.count("k") + job.missing.count("root")
            if isinstance(job.case, Case)
            else job.missing.count("fem")
        )
        is_solved = isinstance(job.case, Case) and (source_of(job.case).solves_cracks or job.case.fracture)
        if is_solved and {"life", "assess"} & set(job.missing):
            models += _SOLVES_PER_LIFE
        unknowns += models * estimated_unknowns(job.case)
    total = unknowns * _SECONDS_PER_UNKNOWN * len(left) / max(len(sampled), 1)
    return round(total / computers.count_for([(job.case, job.missing) for job in left if job.case]), 1)
