"""The cases of a parametric study."""

import math
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from statistics import NormalDist
from typing import Any

import numpy as np

from weldk.case.case import Case
from weldk.case.growth_settings import Growth
from weldk.case.mapping import to_mapping, with_values
from weldk.case.schema import require_key
from weldk.core.errors import InputError, require_choice, require_range
from weldk.core.messages import say
from weldk.core.types import Document
from weldk.cracks.limits import SMALLEST_DEPTH, TESTED_INCLINATIONS
from weldk.joints.cracked_joint import FAMILIES
from weldk.study.cases import AnyCase, kind_of
from weldk.study.outputs import FG_CURVES, OUTPUTS

MOST_CASES = 100_000


def _supported(key: str) -> tuple[float, float]:
    ranges = {"crack.depth": (SMALLEST_DEPTH, math.inf), "crack.inclination": TESTED_INCLINATIONS}
    of_families = (family.tested_range[key] for family in FAMILIES.values() if key in family.tested_range)
    return ranges.get(key) or next(of_families, (-math.inf, math.inf))


@dataclass(frozen=True, kw_only=True)
class Scatter:
    """A "normal", "lognormal" or "uniform" distribution, cut off at `min` and `max`.

    `mean` and `sd` are those of the value itself, before the cut. Joint and weld keys are also cut off at
    the tested range, which keeps a flank angle on its own side of 90°.
    """

    distribution: str
    mean: float | None = None
    sd: float | None = None
    min: float | None = None
    max: float | None = None

    def _bounds(self, key: str) -> tuple[float, float]:
        require_choice(f"{key}.distribution", self.distribution, ("normal", "lognormal", "uniform"))
        for name in ("min", "max") if self.distribution == "uniform" else ("mean", "sd"):
            positive = name == "sd" or self.distribution == "lognormal"
            require_range(
                say("the {name} of {key}", name=name, key=key),
                getattr(self, name),
                1e-30 if positive else -1e9,
                1e9,
                "",
            )
        for name in ("min", "max"):
            require_range(say("the {name} of {key}", name=name, key=key), getattr(self, name) or 0, -1e9, 1e9, "")
        low, high = _supported(key)
        if key == "weld.flank_angle" and (self.mean or self.min or 0) < 90:
            low, high = 180 - high, 180 - low
        if self.mean is not None:
            require_range(
                say("the {name} of {key}", name="mean", key=key), self.mean, low, high, "", say("the tested range")
            )
        low = max(low, -math.inf if self.min is None else self.min)
        high = min(high, math.inf if self.max is None else self.max)
        if not low < high:
            raise InputError("the bounds of {key} leave nothing to draw from within its tested range", key=key)
        return low, high

    def _draw(self, key: str, count: int, seed: int) -> list[float]:
        """Each key has its own stream, so more samples or another key leave the earlier draws as they were."""
        low, high = self._bounds(key)
        shares = np.random.default_rng([seed, zlib.crc32(key.encode())]).random(count)
        if self.mean is None or self.sd is None or self.distribution == "uniform":
            values = low + shares * (high - low)
        elif self.distribution == "normal":
            values = _cut_normal(NormalDist(self.mean, self.sd), low, high, shares)
        else:
            spread = math.sqrt(math.log1p((self.sd / self.mean) ** 2))
            logarithm = NormalDist(math.log(self.mean) - spread**2 / 2, spread)
            values = np.exp(_cut_normal(logarithm, math.log(max(low, 1e-300)), math.log(max(high, 1e-300)), shares))
        return [min(max(float(f"{value:.6g}"), low), high) for value in values]


def _cut_normal(normal: NormalDist, low: float, high: float, shares: Any) -> Any:
    levels = normal.cdf(low) + shares * (normal.cdf(high) - normal.cdf(low))
    return np.array([normal.inv_cdf(level) for level in levels.clip(1e-15, 1 - 1e-15)])


@dataclass(frozen=True)
class Study:
    """A case and what varies in it, by dotted keys such as "joint.gusset_length".

    The cases are every combination of a row of `cases`, a point of the `grid`, and one of `samples` draws
    from `scatter`. `outputs` are any of "stress", "fg", "k", "instant", "root", "life" and "assess", or for a tubular
    joint "formulas" or "fem". With `baseline`, the unvaried case comes first and each output is also given as a ratio
    to it.
    """

    case: AnyCase | Mapping[str, Any]
    grid: Mapping[str, Sequence[Any]] = field(default_factory=dict, kw_only=True)
    cases: Sequence[Mapping[str, Any]] = field(default=(), kw_only=True)
    scatter: Mapping[str, Scatter] = field(default_factory=dict, kw_only=True)
    samples: int = field(default=100, kw_only=True)
    seed: int = field(default=0, kw_only=True)
    outputs: Sequence[str] = field(default=(), kw_only=True)
    baseline: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        kind = kind_of(mapping_of(self))
        allowed = [name for name, output in OUTPUTS.items() if output.kind is kind and name != FG_CURVES]
        if not allowed:
            raise InputError("sweeps are for gusset, stiffener, plate and tubular cases")
        for key in varied_keys(self):
            require_key(kind, key)
        in_rows = {key for row in self.cases for key in row}
        if twice := (in_rows & {*self.grid, *self.scatter}) | (self.grid.keys() & self.scatter.keys()):
            raise InputError("{key} is varied in two ways; keep one", key=min(twice))
        for key, values in self.grid.items():
            if isinstance(values, str) or not hasattr(values, "__len__") or not len(values):
                raise InputError("sweep.{key} must be a list of one or more values", key=key)
        for key, scatter in self.scatter.items():
            scatter._bounds(key)
        for name, least, most in (("samples", 1, MOST_CASES), ("seed", 0, 2**63)):
            require_range(f"sweep.{name}", getattr(self, name), least, most, "")
            if not isinstance(getattr(self, name), int):
                raise InputError("sweep.{name} must be a whole number", name=name)
        for output in self.outputs:
            if output not in allowed:  # those with an underscore are not offered
                require_choice("sweep.outputs", output, [name for name in allowed if not name.startswith("_")])
        count = (
            max(len(self.cases), 1) * math.prod(map(len, self.grid.values())) * (self.samples if self.scatter else 1)
        )
        require_range(say("the number of cases"), count, 1, MOST_CASES, "")
        if "joint.preset" in varied_keys(self) and mapping_of(self).get("joint", {}).get("plate_thickness"):
            raise InputError("joint.preset cannot vary while [joint] gives the dimensions, since given keys win")


def mapping_of(study: Study) -> Mapping[str, Any]:
    return study.case if isinstance(study.case, Mapping) else to_mapping(study.case)


def varied_keys(study: Study) -> list[str]:
    return list(dict.fromkeys([*(key for row in study.cases for key in row), *study.grid, *study.scatter]))


def outputs_of(study: Study) -> list[str]:
    if study.outputs:
        return list(dict.fromkeys(study.outputs))
    sections = with_values(mapping_of(study), dict.fromkeys(varied_keys(study)))
    if kind_of(sections) is not Case:
        return ["formulas"]
    if "fracture" in sections and "crack" in sections:
        return ["assess"]
    grows = "growth" in sections and (not isinstance(study.case, Case) or study.case.growth != Growth())
    if grows or "service" in sections or any(key.startswith(("growth.", "law.")) for key in varied_keys(study)):
        return ["instant" if (sections.get("growth") or {}).get("method") == "instant" else "stress", "life"]
    return ["stress", "fg", "k"] if "crack" in sections else ["stress"]


def variations_of(study: Study) -> list[Document]:
    plain = [[v.item() if isinstance(v, np.generic) else v for v in values] for values in study.grid.values()]
    points = [dict(zip(study.grid, values, strict=True)) for values in product(*plain)]
    columns = [scatter._draw(key, study.samples, study.seed) for key, scatter in study.scatter.items()]
    draws = [dict(zip(study.scatter, values, strict=True)) for values in zip(*columns, strict=True)]
    varied = [{**row, **point, **draw} for row, point, draw in product(study.cases or [{}], points, draws or [{}])]
    return [{}, *varied] if study.baseline else varied
