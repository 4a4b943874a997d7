"""Many cases, each taken from the store if it is there, and put there if it is not."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass, field, replace
from datetime import timedelta
from pathlib import Path
from time import monotonic
from typing import Any

from weldk.case.accounting import typed_keys, unused_keys
from weldk.core.atomic import require_writable
from weldk.core.errors import AnalysisError, InputError, reason_of
from weldk.core.messages import caution, say
from weldk.core.reading import Origin
from weldk.core.types import Document, Progress
from weldk.fatigue.spectrum import origin_of, with_origin
from weldk.study.cases import AnyCase, build_case
from weldk.study.dispatch import Computers, evaluate_all
from weldk.study.outputs import keys_read, require_inputs
from weldk.study.store import Found, Store


@dataclass
class Job:
    """`outdated` says why results that the store has for it are computed again."""

    case: AnyCase | None = None
    results: dict[str, Document] = field(default_factory=dict)
    missing: list[str] = field(default_factory=list)
    outdated: list[str] = field(default_factory=list)
    failure: str | None = None

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(w for _, result in sorted(self.results.items()) for w in result["warnings"]))

    @property
    def unused_inputs(self) -> tuple[str, ...]:
        if self.case is None or self.failure or not self.results:
            return ()
        read = {key for output, result in self.results.items() for key in keys_read(self.case, output, result)}
        return unused_keys(self.case, read)

    @property
    def releases(self) -> str | None:
        return ", ".join(sorted({result["versions"]["weldk"] for result in self.results.values()})) or None


def unused_in_all(jobs: list[Job]) -> tuple[str, ...]:
    """The keys that have no effect in any of the cases that give them."""
    finished = [job for job in jobs if job.results and not job.failure]
    used = {key for job in finished for key in typed_keys(job.case).difference(job.unused_inputs)}
    return tuple(dict.fromkeys(key for job in finished for key in job.unused_inputs if key not in used))


def recomputed_warnings(jobs: list[Job]) -> list[str]:
    reasons = Counter(job.outdated[0] for job in jobs if job.outdated)
    return [
        caution(
            "recomputed",
            "{count} stored cases are computed again, and their earlier entries kept. In those, {reason}.",
            count=count,
            reason=reason,
        )
        for reason, count in reasons.items()
    ]


def look_up(mappings: Iterable[Mapping[str, Any]], outputs: list[str], store: str | Path | None) -> list[Job]:
    jobs = []
    for mapping in mappings:
        jobs.append(job := Job())
        try:
            job.case = _without_origin(build_case(mapping))
            for output in outputs:
                require_inputs(job.case, output)
                found = Found() if store is None else Store(Path(store)).get(output, job.case)
                if found.result is not None:
                    job.results[output] = found.result
                else:
                    job.missing.append(output)
                if found.outdated:
                    job.outdated.append(found.outdated)
        except InputError as error:
            job.failure = reason_of(error)
            job.missing = []
    return jobs


def _without_origin(case: AnyCase) -> AnyCase:
    """What was read is told once for the sweep, and no file's name belongs in the store."""
    service = getattr(case, "service", None)
    if service is None or (origin := origin_of(service)) is None:
        return case
    changes: dict[str, Any] = {"service": with_origin(service, Origin((), (), modulus=origin.modulus))}
    return replace(case, **changes)


def complete(jobs: list[Job], store: str | Path | None, computers: Computers, progress: Progress) -> list[str]:
    """Compute what is missing. Returns a warning if the store could not take all of it."""
    if store is not None:
        require_writable(Path(store))
    # Neighbours in this order share their uncracked solve on a worker.
    left = sorted(((job, job.case) for job in jobs if job.missing and job.case), key=lambda pair: _joint_of(pair[1]))
    progress(say("{left} of {count} cases to compute", left=len(left), count=len(jobs)))
    started = monotonic()
    done = 0
    unstored = []
    try:
        with closing(evaluate_all([(case, job.missing) for job, case in left], computers, progress)) as finished:
            for done, (index, results, failure) in enumerate(finished, start=1):
                job, case = left[index]
                job.results |= results
                job.failure = failure
                if store is not None and (reason := _put(Store(Path(store)), case, results)):
                    unstored.append(reason)
                time_left = timedelta(seconds=round((monotonic() - started) / done * (len(left) - done)))
                progress(say("{done} of {count} cases done, {time} left", done=done, count=len(left), time=time_left))
    except (AnalysisError, KeyboardInterrupt) as error:
        if store is None:
            raise
        cause = say("interrupted") if isinstance(error, KeyboardInterrupt) else reason_of(error)
        kept = say(
            "{cause}; {count} finished cases are in the store, so run again to resume",
            cause=cause,
            count=done - len(unstored),
        )
        raise type(error)(kept) from None
    if not unstored:
        return []
    return [
        caution(
            "store-failed",
            "{count} cases are in the results but not in the store, and would be computed again: {reason}",
            count=len(unstored),
            reason=unstored[0],
        )
    ]


def _put(store: Store, case: AnyCase, results: dict[str, Document]) -> str | None:
    """Why the results could not be stored, if they could not."""
    try:
        for output, result in results.items():
            store.put(output, case, result)
    except InputError as error:
        return reason_of(error)
    return None


def _joint_of(case: AnyCase) -> str:
    document = case.to_dict()
    return json.dumps([document.get(section) for section in ("joint", "weld", "mesh")])
