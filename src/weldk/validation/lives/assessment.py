"""Fracture against a worked example, and risk against closed forms."""

import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from weldk.assessment.assess import assess
from weldk.assessment.monte_carlo import monte_carlo_lives
from weldk.assessment.welds import log_deviation
from weldk.case.case import Case, preset
from weldk.case.growth_settings import Growth
from weldk.case.loading import Load
from weldk.core.material import Material
from weldk.core.messages import joined, say, with_unit
from weldk.core.types import Progress, silent
from weldk.cracks.keys import Crack
from weldk.cracks.state import CrackState
from weldk.cracks.surface.surface_state import SurfaceState
from weldk.fatigue.closure import open_range
from weldk.fatigue.fracture import Fracture, Strength
from weldk.fatigue.handbook import newman_raju
from weldk.fatigue.law import GrowthLaw
from weldk.fatigue.risk import Risk
from weldk.growth.fracture_check import FractureCheck
from weldk.growth.front_k import LoadedFront, in_first_mode
from weldk.growth.life import life
from weldk.growth.loads import loading_of
from weldk.growth.problem import prepared
from weldk.joints.keys import Joint
from weldk.validation.check import Check, Findings, Tolerance

EXAMPLE = Case(
    joint=Joint(type="plate", plate_thickness=25, plate_width=500),
    crack=Crack(depth=5, half_length=15),
    material=Material(modulus=205_000, yield_stress=355, tensile_strength=490),
    fracture=Fracture(max_stress=200, charpy_27j_temperature=-20, temperature=-10),
)
_WORKED = say("Worked apart from weldk")
_PARIS = GrowthLaw(c=1e-11, n=3, threshold=0, rate_unit="m/cycle", k_unit="MPa*m^0.5")
_DEVIATIONS = 3


def _to_its_digits(name: str, ours: float, printed: str) -> Check:
    half_digit = 0.5 * 10.0 ** -len(printed.partition(".")[2])
    return Check(
        name, ours, float(printed), _WORKED, Tolerance.within(half_digit, say("Half of the last digit."), True)
    )


def formulas() -> list[Check]:
    """With Newman and Raju's K, as the example has."""

    def handbook(size: CrackState) -> LoadedFront:
        k = newman_raju(size.depth, size.half_length, 25, 500, 1, 0, np.radians(np.arange(0, 91, 5)))
        return LoadedFront(in_first_mode(k), in_first_mode(0 * k), 355 * k)

    check = FractureCheck(EXAMPLE, loading_of(EXAMPLE), handbook)
    now = check.fad_point(SurfaceState(5, 15))
    checks = [
        _to_its_digits(*row)
        for row in (
            ("σ_ref [MPa]", now.reference_stress, "216.2"),
            ("L_r", now.lr, "0.6091"),
            ("K_p [MPa√m]", now.k_primary, "25.78"),
            (with_unit(say("Relaxed residual stress"), "MPa"), 200 * now.k_secondary / now.k_primary, "315.3"),
            ("K_s [MPa√m]", now.k_secondary, "40.63"),
            ("ρ", now.rho, "0.0907"),
            ("K_mat [MPa√m]", check.toughness, "64.03"),
            ("K_r", now.kr, "1.128"),
            ("f(L_r)", now.limit, "0.900"),
        )
    ]
    # The example's own figures give 25.78 × 315.3 ÷ 200 = 40.64.
    checks = [replace(one, known_ratio=1.0) if one.reference == 40.63 else one for one in checks]
    for has_plateau, printed in ((False, "0.9369 0.7848 0.5658 0.3334"), (True, "0.9428 0.8704 0.2582 0.1521")):
        line = Strength(355, 490, 205_000, has_plateau).fad_curve
        kind = [say("Yield plateau")] if has_plateau else []
        for lr, value in zip((0.5, 0.8, 1, 1.1), printed.split(), strict=True):
            checks.append(_to_its_digits(joined((f"f({lr:g})", *kind)), line(np.array([lr]))[0], value))
    for ratio, value in ((-1, "0.398"), (0, "0.725"), (0.1, "0.787"), (0.5, "0.958")):
        checks.append(_to_its_digits(f"U, R = {ratio:g}", open_range(ratio, np.ones(1))[0] / (1 - ratio), value))
    return checks


def own_k() -> list[Check]:
    near = Tolerance.within(0.04, say("Published solutions differ from each other by about 3 %."))
    return [Check(say("K_r by the 3D K"), assess(EXAMPLE).kr, 1.128, _WORKED, near)]


def _growing(**scatter: float) -> Case:
    """A Paris crack that reaches its end long before it is critical."""
    none = {"crack_scatter": 0.0, "load_scatter": 0.0, "toughness_scatter": 0.0}
    risk = replace(Risk(growth_scatter=0.171, probability=0.01), **(none | scatter))  # type: ignore[arg-type]
    crack = Crack(half_length=5, through=True)
    tough = Fracture(max_stress=100, toughness=300)
    joint = Joint(type="plate", plate_thickness=5, plate_width=2000)
    ends = Growth(final_half_length=10)
    load = Load(tension=80)
    return replace(EXAMPLE, joint=joint, crack=crack, fracture=tough, risk=risk, law=_PARIS, growth=ends, load=load)


def closed_forms() -> list[Check]:
    """N = 2 (b₀^−½ − b₁^−½) / (c Δσ³ π^1.5) in a wide plate, which is lognormal if c and Δσ are."""
    median = 2 * (0.005**-0.5 - 0.01**-0.5) / (1e-11 * 80**3 * math.pi**1.5)
    checks = []
    for label, load_scatter in ((say("lognormal c"), 0.0), (say("lognormal c and load"), 0.1)):
        found = assess(_growing(load_scatter=load_scatter))
        spread = math.hypot(0.171 * math.log(10), 3 * log_deviation(load_scatter))
        exact = NormalDist(math.log(median), spread)
        for share in (0.001, 0.01, 0.1, 0.5):
            at = int(np.searchsorted(found.risk.probability, share))
            truth = exact.cdf(math.log(found.risk.cycles[at]))
            error = _DEVIATIONS * math.sqrt(truth * (1 - truth) / found.case.risk.samples)
            name = say("Probability near {share:g} %, {label}", share=100 * share, label=label)
            sampling = Tolerance.within(error, say("Three standard errors of the sampling."), True)
            checks.append(Check(name, found.risk.probability[at], truth, say("Closed form"), sampling))
        due = found.next_inspection
        assert due and due.cycles and due.error
        sampling = Tolerance.within(_DEVIATIONS * due.error, say("Three standard errors of the sampling."))
        name = joined((say("Cycles to the next inspection"), label))
        checks.append(Check(name, due.cycles, math.exp(exact.inv_cdf(0.01)), say("Closed form"), sampling))
    return checks


def shared_path() -> list[Check]:
    """One sample's life on the path that all share, beside the life of a case that has that sample's values."""
    fracture = Fracture(max_stress=120, toughness=110)
    joint = preset("T25L4").joint
    case = replace(EXAMPLE, joint=joint, weld=preset("T25L4").weld, fracture=fracture, load=Load(tension=30))
    case = replace(case, crack=Crack(depth=2, half_length=6), growth=Growth(method="fem"))
    (problem,) = prepared(case, None, silent)
    futures, checks = monte_carlo_lives(problem)[0][-1], []  # with the law's own threshold
    for size, load, toughness in ((1.5, 1, 110), (1, 1.25, 110), (1, 0.85, 110), (1, 1, 90), (1.3, 1.15, 100)):
        crack = Crack(depth=2 * size, half_length=6 * size)
        steel = Fracture(max_stress=120 * load, toughness=toughness)
        alone = life(replace(case, crack=crack, load=Load(tension=30 * load), fracture=steel)).cycles
        sample = 2 * math.log(size), math.log(load) / log_deviation(case.risk.load_scatter), toughness
        name = say("Life with size × {size:g}, load × {load:g}, K_mat = {k:g}", size=size, load=load, k=toughness)
        checks.append(Check(name, futures.lives(*np.array(sample)[:, None])[0], alone, say("Its own path")))
    return checks


def assessment(progress: Progress) -> Findings:
    return Findings(say("Fracture and risk"), formulas() + own_k() + closed_forms())


def sampled_paths(progress: Progress) -> Findings:
    return Findings(say("Samples on one path"), shared_path())
