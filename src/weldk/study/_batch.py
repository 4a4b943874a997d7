"""Many cases, each taken from the store if it is there, and put there if it is not."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import timedelta
from pathlib import Path
from time import monotonic
from typing import Any

from weldk._atomic import require_writable
from weldk._errors import InputError, require_range
from weldk._types import Document, Progress
from weldk.fatigue._spectrum import with_origin
from weldk.study._cluster import evaluate_all
from weldk.study._outputs import inputs_of
from weldk.study._parse import AnyCase, build_case
from weldk.study._store import Store


@dataclass
class Job:
    case: AnyCase | None = None
    results: dict[str, Document] = field(default_factory=dict)
    missing: list[str] = field(default_factory=list)
    failure: str | None = None

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(w for _, result in sorted(self.results.items()) for w in result["warnings"]))


def look_up(mappings: Iterable[Mapping[str, Any]], outputs: list[str], store: str | Path | None) -> list[Job]:
    jobs = []
    for mapping in mappings:
        jobs.append(job := Job())
        try:
            job.case = _without_origin(build_case(mapping))
            for output in outputs:
                inputs = inputs_of(job.case, output)
                if store is not None and (result := Store(Path(store)).get(output, inputs)) is not None:
                    job.results[output] = result
                else:
                    job.missing.append(output)
        except InputError as error:
            job.failure, job.missing = str(error), []
    return jobs


def _without_origin(case: AnyCase) -> AnyCase:
    """What was read is told once for the sweep, and no file's name belongs in the store."""
    service = getattr(case, "service", None)
    changes: dict[str, Any] = {"service": with_origin(service, None)} if service else {}
    return replace(case, **changes)


def complete(
    jobs: list[Job], store: str | Path | None, scheduler: str | None, workers: int | None, progress: Progress
) -> None:
    if workers is not None:
        require_range("workers", workers, 1, 1024, "")
    if store is not None:
        require_writable(Path(store))
    # Neighbours in this order share their uncracked solve on a worker.
    left = sorted(((job, job.case) for job in jobs if job.missing and job.case), key=lambda pair: _joint_of(pair[1]))
    progress(f"{len(left)} of {len(jobs)} cases to compute")
    started, finished = (monotonic(), evaluate_all([(case, job.missing) for job, case in left], scheduler, workers))
    for done, (index, results, failure) in enumerate(finished, start=1):
        job, case = left[index]
        job.results |= results
        job.failure = failure
        for output, result in results.items():
            if store is not None:
                Store(Path(store)).put(output, inputs_of(case, output), result)
        seconds_left = (monotonic() - started) / done * (len(left) - done)
        progress(f"{done} of {len(left)} cases done, {timedelta(seconds=round(seconds_left))} left")


def _joint_of(case: AnyCase) -> str:
    document = case.to_dict()
    return json.dumps([document.get(section) for section in ("joint", "weld", "mesh")])
