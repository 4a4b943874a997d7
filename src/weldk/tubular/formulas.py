"""Parametric stress concentration factors: hot-spot stress ÷ the brace's nominal stress."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import astuple, dataclass, field

from weldk.core.messages import about, caution
from weldk.tubular.joint import (
    BRACES,
    BraceSize,
    Ratios,
    TubularJoint,
    brace_sizes,
    brace_stresses,
    has_like_braces,
    overlaps,
    reference_stresses,
    weld_leg,
)

FrontNodes = dict[str, float]


@dataclass(frozen=True)
class BraceFactors:
    """The largest factors at one brace. They multiply `nominal` times the first brace's nominal stress."""

    nominal: float
    chord: float
    brace: float


def governing(braces: Mapping[str, BraceFactors]) -> tuple[float, float]:
    """On the chord and on any brace, ÷ the first brace's nominal stress."""
    each = braces.values()
    return max(one.nominal * one.chord for one in each), max(one.nominal * one.brace for one in each)


@dataclass(frozen=True)
class Factors:
    """The largest factor on the chord and on any brace, ÷ the first brace's nominal stress.

    `places` has each that the formula gives for the first brace, and `braces` the largest at each brace.
    """

    chord: float
    brace: float
    places: FrontNodes
    braces: dict[str, BraceFactors] = field(default_factory=dict)


def _by_brace(joint: TubularJoint, formula: Callable[[TubularJoint, BraceSize], FrontNodes | None]) -> Factors | None:
    if overlaps(joint) or joint.chord_stress_ratio or joint.middle_stress_ratio:
        return None
    sizes = brace_sizes(joint)
    braces = {}
    first = FrontNodes()
    for name, nominal in reference_stresses(joint).items():
        # The rows of a TK joint are all in terms of its diagonals.
        if (places := formula(joint, sizes["first" if name == "middle" else name])) is None:
            return None
        others = "brace_diagonal" if name == "middle" else "brace_normal"
        chord, brace = (
            max(value for place, value in places.items() if place.startswith(part) and place != others)
            for part in ("chord", "brace")
        )
        braces[name] = BraceFactors(nominal, chord, brace)
        first = first or places
    return Factors(*governing(braces), first, braces)


def kuang(joint: TubularJoint) -> Factors | None:
    return _by_brace(joint, _kuang)


def efthymiou(joint: TubularJoint) -> Factors | None:
    return _by_brace(joint, _efthymiou)


def _kuang(joint: TubularJoint, size: BraceSize) -> FrontNodes | None:
    """SCF = C (2γ)^n1 β^n2 τ^n3 (D/L)^n4 ζ^n5 sin^n6 θ, or None where no row applies.

    Kuang and Maddox, as tabulated by Rodabaugh, WRC Bulletin 256 (1980). `range_warnings` has the range.
    """
    alpha, beta, gamma, tau, zeta, sine = astuple(Ratios.of(joint, size))

    def row(factor: float, *exponents: float) -> float:
        bases = (2 * gamma, beta, tau, 2 / alpha, zeta, sine)
        return factor * math.prod(math.pow(base, exponent) for base, exponent in zip(bases, exponents, strict=True))

    match "T" if joint.type == "Y" else joint.type, joint.load:
        case "T", "axial":
            chord = row(1.177 * math.exp(-1.2 * beta**3), 0.808, 0, 1.333, -0.057, 0, 1.694)
            brace = row(2.784 * math.exp(-1.35 * beta**3), 0.55, 0, 1, -0.12, 0, 1.94)
        case "K", "axial":
            chord = row(0.949, 0.666, -0.059, 1.104, 0, 0.067, 1.521)
            brace = row(0.825 * math.exp(1.448 * sine), 0.157, -0.441, 0.560, 0, 0.058, 0)
        case "TK", "axial" if has_like_braces(joint):
            factor, on_sine = (5.65, 0.5) if joint.angle < 45 else (12.88, 2.88)
            return {
                "chord": row(1.26, 0.54, 0.12, 1.068, 0, 0, 1),
                "brace_diagonal": row(factor, 0.1, -0.36, 0.68, 0, 0.126, on_sine),
                "brace_normal": row(4.491, 0.123, -0.396, 0.672, 0, 0.159, 2.267),
            }
        case "T", "in-plane":
            chord = row(0.463, 0.6, -0.04, 0.86, 0, 0, 0.57)
            brace = row(1.109, 0.23, -0.38, 0.38, 0, 0, 0.21)
        case "K", "in-plane":
            chord = row(1.40, 0.38, 0.06, 0.94, 0, 0, 0.9)
            brace = row(2.827, 0, -0.35, 0.35, 0, 0, 0.5)
        case "T", "out-of-plane" if beta < 0.55:
            chord = row(0.465, 1.014, 0.787, 0.889, 0, 0, 1.557)
            brace = row(0.803, 0.852, 0.801, 0.543, 0, 0, 2.033)
        case "T", "out-of-plane":
            chord = row(0.199, 1.014, -0.619, 0.889, 0, 0, 1.557)
            brace = row(0.420, 0.852, -0.281, 0.543, 0, 0, 2.033)
        case _:
            return None
    return {"chord": chord, "brace": brace}


def _efthymiou(joint: TubularJoint, size: BraceSize) -> FrontNodes | None:
    """Efthymiou's (1988) equations for fixed chord ends, second-hand, or None where none applies.

    Each is written out below in α, β, γ, τ, ζ and s = sin θ. `range_warnings` has the range.
    """
    alpha, beta, gamma, tau, zeta, s = astuple(Ratios.of(joint, size))
    short_axial = short_bending = 1.0
    if alpha < 12:
        decay = math.exp(-0.21 * gamma**-1.16 * alpha**2.5)
        short_axial -= (0.83 * beta - 0.56 * beta**2 - 0.02) * gamma**0.23 * decay
        short_bending -= 0.55 * beta**1.8 * gamma**0.16 * math.exp(-0.49 * gamma**-0.89 * alpha**1.8)
    chord_crown = gamma**0.2 * tau * (2.65 + 5 * (beta - 0.65) ** 2)
    brace_crown = 3 + gamma**1.2 * (0.12 * math.exp(-4 * beta) + 0.011 * beta**2 - 0.045)

    match "T" if joint.type == "Y" else joint.type, joint.load:
        case "T", "axial":
            saddle = gamma * tau**0.52 * alpha**0.1 * (0.187 - 1.25 * beta**1.1 * (beta - 0.96))
            places = {
                "chord_saddle": gamma * tau**1.1 * (1.11 - 3 * (beta - 0.52) ** 2) * s**1.6 * short_axial,
                "chord_crown": chord_crown + tau * beta * (0.25 * alpha - 3) * s,
                "brace_saddle": (1.3 + saddle * s ** (2.7 - 0.01 * alpha)) * short_axial,
                "brace_crown": brace_crown + beta * tau * (0.1 * alpha - 1.2),
            }
        case "X", "axial":
            places = {
                "chord_saddle": 3.87 * gamma * tau * beta * (1.10 - beta**1.8) * s**1.7 * short_axial,
                "chord_crown": chord_crown - 3 * tau * beta * s,
                "brace_saddle": (1 + 1.9 * gamma * tau**0.5 * beta**0.9 * (1.09 - beta**1.7) * s**2.5) * short_axial,
                "brace_crown": brace_crown,
            }
        case "K", "axial":
            gap_factor = 1.64 + 0.29 * beta**-0.38 * math.atan(8 * zeta)
            one, other = brace_sizes(joint).values()
            unlike = math.prod(max(x, 1 / x) ** 0.3 for x in (one.sine / other.sine, one.diameter / other.diameter))
            chord = tau**0.9 * gamma**0.5 * (0.67 - beta**2 + 1.16 * beta) * s * unlike * gap_factor
            places = {"chord": chord, "brace": 1 + (1.97 - 1.57 * beta**0.25) * tau**-0.14 * s**0.7 * chord}
        case "T" | "X" | "K", "in-plane":
            places = {
                "chord_crown": 1.45 * beta * tau**0.85 * gamma ** (1 - 0.68 * beta) * s**0.7,
                "brace_crown": 1 + 0.65 * beta * tau**0.4 * gamma ** (1.09 - 0.77 * beta) * s ** (0.06 * gamma - 1.16),
            }
        case "T", "out-of-plane":
            chord = gamma * tau * beta * (1.7 - 1.05 * beta**3) * s**1.6 * short_bending
            brace = chord * tau**-0.54 * gamma**-0.05 * (0.99 - 0.47 * beta + 0.08 * beta**4)
            places = {"chord_saddle": chord, "brace_saddle": brace}
        case _:
            return None
    return places


def _ranges(joint: TubularJoint, size: BraceSize) -> dict[str, dict[str, tuple[float, float, float]]]:
    alpha, beta, gamma, tau, zeta, _ = astuple(Ratios.of(joint, size))
    by_kuang = {
        "gamma": (gamma, 8.3, 33),
        "beta": (beta, 0.3, 0.8),
        "tau": (tau, 0.2, 0.8),
        "D/L": (2 / alpha, 0.05, 0.3),
    }
    by_efthymiou: dict[str, tuple[float, float, float]]
    by_efthymiou = {"beta": (beta, 0.2, 1), "gamma": (gamma, 8, 32), "tau": (tau, 0.2, 1), "alpha": (alpha, 4, 40)}
    by_efthymiou |= {"angle": (size.angle, 20, 90)}  # this and the gap's are from memory
    if joint.gap:
        by_efthymiou |= {"zeta": (zeta, 0, 1)}
        by_kuang |= {"zeta": (zeta, 0.01, 1), "angle": (size.angle, 30 if joint.type == "K" else 0, 90)}
    return {"Kuang": by_kuang, "Efthymiou": by_efthymiou}


def _outside(joint: TubularJoint, formula: str) -> Iterator[str]:
    sizes = brace_sizes(joint)
    first, second = (_ranges(joint, sizes.get(name, sizes["first"]))[formula] for name in ("first", "second"))
    own = [(about(BRACES["second"], key), limits) for key, limits in second.items() if limits != first[key]]
    for key, (value, low, high) in (*first.items(), *own):
        if not low - 1e-9 <= value <= high + 1e-9:
            yield caution(
                "outside-formula",
                "{formula}: {name} = {value:.3g} is outside the formula's range {low:g} to {high:g}.",
                formula=formula,
                name=key,
                value=value,
                low=low,
                high=high,
            )


def range_warnings(joint: TubularJoint) -> list[str]:
    warnings = list[str]()
    by_kuang = kuang(joint)
    for name, factors in (("Kuang", by_kuang), ("Efthymiou", efthymiou(joint))):
        if factors is None:
            warnings.append(
                caution("no-formula", "{formula} has no formula here for this joint and load.", formula=name)
            )
        else:
            warnings += _outside(joint, name)
    if by_kuang and not has_like_braces(joint):
        warnings.append(
            caution(
                "kuang-unlike-braces",
                "Kuang's formulas are for like braces; each is taken as if the other were like it.",
            )
        )
    return warnings


@dataclass(frozen=True)
class PunchingShear:
    """Punching shear stress ÷ nominal brace stress, without and with the weld's legs."""

    plain: float
    with_weld: float


def punching_shear(joint: TubularJoint) -> PunchingShear:
    """V_p = τ sin θ × nominal, on the area π (d − t) T; V_p′ takes π (d + 2w) T. WRC Bulletin 256.

    Each is the largest of any brace.
    """
    stresses = brace_stresses(joint)
    plain = []
    with_weld = []
    for name, size in brace_sizes(joint).items():
        plain.append(abs(stresses[name]) * size.thickness / joint.chord_thickness * size.sine)
        with_weld.append(plain[-1] * (size.diameter - size.thickness) / (size.diameter + 2 * weld_leg(joint)))
    return PunchingShear(max(plain), max(with_weld))
