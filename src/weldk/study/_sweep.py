"""Run a parametric study."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from weldk._display import Outcome, Table, amended, rounded
from weldk._types import Document, Progress, silent
from weldk.fatigue._spectrum import ORIGIN
from weldk.study._batch import Job, complete, look_up
from weldk.study._case import Case
from weldk.study._dispatch import WAIT_SECONDS, Computers
from weldk.study._outputs import estimated_unknowns
from weldk.study._parse import AnyCase, with_unit, with_values
from weldk.study._study import Study

RESULTS_FORMAT = 1
_SECONDS_PER_UNKNOWN = 3e-5  # on one core of the benchmark machine, meshing included
_BAND = (2.5, 50, 97.5)


@dataclass(frozen=True, eq=False)
class Sweep(Outcome):
    """`rows` has one dictionary for each case, with the columns of results.csv.

    A dry run has no rows; `computed` is then the number still to compute, in about `estimated_seconds`.
    `bands` gives the 2.5, 50 and 97.5 percentiles of each output over the random samples.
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
    _study: Study
    _base_case: AnyCase | None  # the first that could be built

    def _document(self) -> Document:
        keys = ("computed", "reused", "failed", "estimated_seconds", "parameters", "outputs", "rows", "bands")
        return {key: getattr(self, key) for key in keys}

    def _summary(self) -> list[Table]:
        dry = self.estimated_seconds is not None
        counts = [
            ("Cases", self.computed + self.reused + self.failed, "–"),
            ("To compute" if dry else "Computed", self.computed, "–"),
            ("Reused from the store", self.reused, "–"),
            ("Failed", self.failed, "–"),
            ("Estimated time", self.estimated_seconds, "s"),
        ]
        tables = [Table.of_quantities("Sweep", counts)]
        return tables + (
            [Table.of_records("95 % band over the samples", [_rounded_band(band) for band in self.bands])]
            if self.bands
            else []
        )

    def _exports(self) -> dict[str, Table]:
        return {
            name: Table.of_records("", rows) for name, rows in (("results", self.rows), ("bands", self.bands)) if rows
        }

    def _brief(self, most: int) -> Table:
        """The first rows, with the parameters and the main outputs."""
        columns = ["case", *self.parameters, *self._main_outputs(), "status"]
        return Table(
            "Results",
            columns,
            [[rounded(row[name]) if _is_life(name) else row[name] for name in columns] for row in self.rows[:most]],
        )

    def _main_outputs(self) -> list[str]:
        main = ("stress_toe", "fg_deepest", "k_integral_deepest", "k_jssc_deepest", "cycles", "strength")
        return [name for name in self.outputs if name.startswith(main) or name.endswith(("chord", "brace"))]

    def _repr_html_(self) -> str:
        return super()._repr_html_() + (self._brief(50).html() if self.rows else "")


def _is_life(output: str) -> bool:
    return output.endswith(("cycles", "years"))


def _rounded_band(band: Document) -> Document:
    levels = [f"p{share:g}" for share in _BAND] if _is_life(band["output"]) else []
    return band | {level: rounded(band[level]) for level in levels}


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
    variations, outputs, base = study._variations(), study._outputs, study._mapping
    jobs = look_up((with_values(base, values) for values in variations), outputs, store)
    rows: list[Document] = []
    computers, notes = Computers(scheduler, workers, wait), []
    seconds = _estimate(jobs, computers) if dry_run else None
    parameters, numeric = [with_unit(key) for key in study._keys], []
    if not dry_run:
        notes = complete(jobs, store, computers, progress)
        values = [
            {k: v for name in outputs for k, v in job.results.get(name, {}).get("values", {}).items()} for job in jobs
        ]
        if study.baseline:
            values = [row | _ratios(row, values[0]) for row in values]
        columns = list(dict.fromkeys(key for row in values for key in row))
        numeric = [key for key in columns if any(isinstance(row.get(key), float) for row in values)]
        for number, (job, varied, row) in enumerate(zip(jobs, variations, values, strict=True), start=1):
            unknowns = [result["unknowns"] for result in job.results.values() if result["unknowns"]]
            rows.append(
                {"case": number}
                | {with_unit(key): _given(job, key, varied, base) for key in study._keys}
                | {key: row.get(key) for key in columns}
                | {"unknowns": max(unknowns, default=None), "status": "failed" if job.failure else "ok"}
                | {"error": job.failure, "warnings": " ".join(job.warnings) or None, "format": RESULTS_FORMAT}
            )
    failed, warned = sum(bool(job.failure) for job in jobs), sum(bool(job.warnings) for job in jobs)
    computed = sum(bool(job.missing) and not job.failure for job in jobs)
    warnings = [f"Cases with warnings: {warned}. See the column 'warnings'."] * bool(warned)
    if failed:
        warnings.append(f"Failed cases: {failed}. The first: {next(job.failure for job in jobs if job.failure)}")
    bands = _bands(study, rows[study.baseline :], numeric) if study.scatter else []
    first = next((job.case for job in jobs if job.case), None)
    counts = computed, len(jobs) - computed - failed, failed
    result = Sweep(*counts, rows, parameters, numeric, bands, seconds, (*warnings, *notes), study, first)
    origin = (base.get("service") or {}).get(ORIGIN)
    return amended(result, origin.notes, origin.readings) if origin else result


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
        if isinstance(value, float) and baseline.get(key) and key != "kink_deg"
    }


def _bands(study: Study, rows: list[Document], outputs: list[str]) -> list[Document]:
    fixed = [with_unit(key) for key in study._keys if key not in study.scatter]
    groups = defaultdict(list)
    for row in rows:
        if row["status"] == "ok":
            groups[str([row[key] for key in fixed])].append(row)
    bands = []
    for members in groups.values():
        for output in outputs:
            # An arrested crack has the longest life, not none: leaving it out would shorten the band.
            endless = np.inf if output in ("cycles", "years", "upper_edge_cycles", "upper_edge_years") else None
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
    left = [job for job in jobs if job.missing]
    sampled, unknowns = left[:: len(left) // 30 + 1], 0.0
    for job in sampled:
        if not isinstance(case := job.case, Case):
            unknowns += estimated_unknowns(job.case) * ("fem" in job.missing)
            continue
        size = estimated_unknowns(case)
        unknowns += size * (1 + ("k" in job.missing) + 20 * ("life" in job.missing and case.growth.method == "fem"))
    total = unknowns * _SECONDS_PER_UNKNOWN * len(left) / max(len(sampled), 1)
    return round(total / computers.count_for([(job.case, job.missing) for job in left if job.case]), 1)
