"""S-N curves of tubular joints, and the life on each."""

import math
from dataclasses import dataclass

import numpy as np

from weldk.core.errors import InputError, require_range
from weldk.core.key import key
from weldk.core.messages import say
from weldk.core.section import Section, require_given
from weldk.core.types import Floats
from weldk.core.units import MPA_PER_KSI
from weldk.fatigue.spectrum import Spectrum
from weldk.tubular.joint import TubularJoint, overlaps

HOT_SPOT = "hot spot"
KUANG = "hot spot (Kuang)"
PUNCHING = "punching shear"
PUNCHING_WELD = "punching shear with weld"


@dataclass(frozen=True)
class Curve:
    """log₁₀ N = log_c − slope × log₁₀ S, with the range S in MPa. Of two lines, the longer life holds.

    Its thickness correction does not take it below the curve that is named as its `floor`.
    """

    stress: str
    life: str
    lines: tuple[tuple[float, float], ...]
    deviation: float | None = None
    joint: str = ""
    groups: tuple[str, ...] = ()
    edition: str | None = None
    reference_wall: float | None = None
    exponent: float = 0.25  # of the thickness correction
    steep_exponent: float | None = None  # where the SCF is over 10, if that differs
    floor: str | None = None

    def thickness_factor(self, wall: float, scf: float) -> float:
        """(wall / reference)^exponent on the stress range, for a wall in mm over the reference.

        DNV-RP-C203, second-hand. API RP 2A, as Bai's Marine Structural Design gives it.
        """
        if self.reference_wall is None:
            return 1.0
        exponent = self.steep_exponent if self.steep_exponent and scf > 10 else self.exponent
        return float(max(wall / self.reference_wall, 1) ** exponent)

    def cycles(self, ranges: Floats) -> Floats:
        return np.asarray(10 ** np.max([log_c - slope * np.log10(ranges) for log_c, slope in self.lines], axis=0))


def _rodabaugh(name: str, stress: str, c: float, n: float, deviation: float) -> tuple[str, Curve]:
    """A mean line N = C Sⁿ with S in ksi, from WRC Bulletin 256."""
    joint, *words = name.split("-")
    line = (math.log10(c) - n * math.log10(MPA_PER_KSI), -n)
    life = "mean, to initiation" if "initiation" in words else "mean, to failure"
    groups = tuple(word for word in words if word in ("gap", "overlap", "large", "small"))
    return name, Curve(stress, life, (line,), deviation, joint.upper(), groups)


_API = "API RP 2A"
# The design curves are second-hand, from one source.
CURVES = dict(
    [
        (
            "dnv-t",
            Curve(
                HOT_SPOT,
                "design",
                ((12.164, 3), (15.606, 5)),
                edition="DNV-RP-C203 (2005–2012)",
                reference_wall=32,
                steep_exponent=0.3,
            ),
        ),
        ("api-x", Curve(HOT_SPOT, "design", ((15.0611, 4.38),), edition=_API, reference_wall=25, floor="api-x-prime")),
        ("api-x-prime", Curve(HOT_SPOT, "design", ((13.3981, 3.74),), edition=_API, reference_wall=16)),
        (
            "dnv-t-2016",
            Curve(HOT_SPOT, "design", ((12.48, 3), (16.13, 5)), edition="DNV-RP-C203 (2016)", reference_wall=16),
        ),
        _rodabaugh("k-punching-gap", PUNCHING, 3.53e8, -4.25875, 0.5220),
        _rodabaugh("k-punching-overlap", PUNCHING, 9.09e8, -3.80503, 0.6203),
        _rodabaugh("k-punching-gap-large", PUNCHING, 5.52e7, -3.51534, 0.2982),
        _rodabaugh("k-punching-gap-small", PUNCHING, 6.10e8, -4.46538, 0.6167),
        _rodabaugh("k-punching-overlap-large", PUNCHING, 3.31e8, -3.72464, 0.4397),
        _rodabaugh("k-punching-overlap-small", PUNCHING, 1.57e8, -2.75313, 0.5722),
        _rodabaugh("k-hot-spot-gap-large", KUANG, 1.26e11, -3.33182, 0.2995),
        _rodabaugh("k-hot-spot-gap-small", KUANG, 1.16e14, -4.94877, 0.5688),
        _rodabaugh("t-punching-small", PUNCHING, 1.70e8, -3.44186, 0.5474),
        _rodabaugh("t-punching-large", PUNCHING, 1.65e7, -4.00810, 0.1701),
        _rodabaugh("t-punching-initiation-small", PUNCHING, 3.95e7, -3.01787, 0.6226),
        _rodabaugh("t-punching-initiation-large", PUNCHING, 1.15e7, -4.27409, 0.2506),
        _rodabaugh("t-punching-weld-small", PUNCHING_WELD, 1.12e8, -3.69246, 0.5366),
        _rodabaugh("t-punching-weld-large", PUNCHING_WELD, 6.06e6, -3.86319, 0.1807),
        _rodabaugh("t-hot-spot-small", KUANG, 1.04e14, -3.94736, 0.3809),
        _rodabaugh("t-hot-spot-large", KUANG, 2.36e13, -4.30998, 0.1644),
    ]
)
_OF_OWN_CURVE = ("log_c", "slope", "second_slope", "knee_cycles", "reference_thickness", "thickness_exponent")
LEAST_SCF = 1.5  # design codes take no less; from memory
LARGE_FROM = {"K": 323.8, "T": 219.0}  # mm: chords of 12.75 in and 8.625 in


def applies(curve: Curve, joint: TubularJoint) -> bool:
    """Whether the joint is of the kind, size and load of the tests behind a mean line."""
    if not curve.joint:
        return True
    if curve.joint != joint.type or joint.load != "axial" or joint.chord_stress_ratio:
        return False
    size = "large" if joint.chord_diameter >= LARGE_FROM[joint.type] else "small"
    return set(curve.groups) <= {size, "overlap" if overlaps(joint) else "gap"}


@dataclass(frozen=True, kw_only=True)
class TubularFatigue(Section, name="fatigue", title=say("Fatigue life")):
    """The brace's nominal `stress_range` in MPa, and the curve that `cycles` is read from.

    `curve` is a published one, or "user" with `log_c` and `slope` on the hot-spot range in MPa. That can have a
    `second_slope` from `knee_cycles` on, and a range × (wall / `reference_thickness`)^`thickness_exponent`. `scf` is
    "fem", "efthymiou" or "kuang"; by default the first of those that there is. With `design_stress`, the
    ASME S_m in MPa, hot-spot ranges are multiplied by K_e.
    """

    stress_range: float | None = key(
        say("Nominal stress range"),
        "MPa",
        "Δσ",
        default=None,
        range=(1e-3, 5000),
        help=say("In the first brace. A [service] can take its place."),
        otherwise=say("no life is given"),
    )
    curve: str | None = key(
        say("Curve"),
        default=None,
        choices=(*CURVES, "user"),
        see="tubular.md#life",
        help=say("Every other curve that applies is shown too."),
        otherwise=say("dnv-t, or your own if it is given"),
    )
    log_c: float | None = key(
        say("Intercept of the curve"),
        "",
        "log C",
        default=None,
        range=(5, 40),
        why=say("log₁₀ N at a range of 1 MPa"),
        help=say("Your own curve is log N = log C − m log S, where S is the hot-spot range in MPa."),
    )
    slope: float | None = key(say("Slope of the curve"), "", "m", default=None, range=(1, 15))
    scf: str | None = key(
        say("Source of the hot-spot factor"),
        default=None,
        choices=("fem", "efthymiou", "kuang"),
        otherwise=say("the first of these that there is"),
    )
    design_stress: float | None = key(
        say("Design stress"),
        "MPa",
        "S_m",
        default=None,
        range=(20, 1000),
        help=say("With the ASME S_m, hot-spot ranges are multiplied by K_e (m = 3, n = 0.2)."),
    )
    second_slope: float | None = key(say("Slope beyond the knee"), "", "m₂", default=None, absent_means=None)
    knee_cycles: float | None = key(say("Cycles at the knee"), default=None, range=(1e4, 1e10), absent_means=None)
    reference_thickness: float | None = key(
        say("Reference thickness"),
        "mm",
        "t_ref",
        default=None,
        range=(2, 200),
        absent_means=None,
        help=say("In a thicker wall t, the range is multiplied by (t/t_ref)^k."),
    )
    thickness_exponent: float | None = key(
        say("Exponent of the thickness correction"), "", "k", default=None, range=(0, 1), absent_means=None
    )

    def _check(self) -> None:
        own = [f"fatigue.{name}" for name in _OF_OWN_CURVE if getattr(self, name) is not None]
        object.__setattr__(self, "curve", self.curve or ("user" if own else "dnv-t"))
        if self.curve == "user":
            self._check_own_curve()
        elif own:
            raise InputError("{key} needs fatigue.curve = 'user', not {curve!r}", key=own[0], curve=self.curve)

    def _check_own_curve(self) -> None:
        require_given(self, "log_c", "slope")
        if self.second_slope is not None or self.knee_cycles is not None:
            why = say("the curve is flatter beyond its knee")
            require_range("fatigue.second_slope", self.second_slope, self.slope or 1, 50, "", why)
            require_given(self, "knee_cycles")
        if self.reference_thickness is not None or self.thickness_exponent is not None:
            require_given(self, "reference_thickness", "thickness_exponent")


def _own_curve(fatigue: TubularFatigue) -> Curve:
    assert fatigue.log_c and fatigue.slope
    lines = [(fatigue.log_c, fatigue.slope)]
    if fatigue.second_slope and fatigue.knee_cycles:
        log_knee = math.log10(fatigue.knee_cycles)
        log_range = (fatigue.log_c - log_knee) / fatigue.slope
        lines.append((log_knee + fatigue.second_slope * log_range, fatigue.second_slope))
    wall = fatigue.reference_thickness
    exponent = fatigue.thickness_exponent or 0
    return Curve(HOT_SPOT, "user", tuple(lines), reference_wall=wall, exponent=exponent)


def curves_for(fatigue: TubularFatigue, joint: TubularJoint) -> dict[str, Curve]:
    """The chosen curve, then every other that applies."""
    assert fatigue.curve is not None
    chosen = _own_curve(fatigue) if fatigue.curve == "user" else CURVES[fatigue.curve]
    return {fatigue.curve: chosen} | {name: curve for name, curve in CURVES.items() if applies(curve, joint)}


def plasticity_factor(ranges: Floats, design_stress: float) -> Floats:
    """K_e = 1 up to S = 3 S_m, rising linearly to 1/n at S = 3 m S_m. ASME; carbon steel: m = 3, n = 0.2."""
    return np.asarray(np.interp(ranges, [3 * design_stress, 9 * design_stress], [1, 5]))


def miner_life(curve: Curve, factor: float, spectrum: Spectrum, design_stress: float | None) -> float:
    """N = Σ nᵢ / Σ (nᵢ / Nᵢ) with no cut-off, for nominal ranges times `factor`."""
    ranges = factor * np.array(spectrum.ranges)
    counts = np.array(spectrum.counts)
    if design_stress is not None and curve.stress in (HOT_SPOT, KUANG):
        ranges = ranges * plasticity_factor(ranges, design_stress)
    return float(counts.sum() / np.sum(counts[ranges > 0] / curve.cycles(ranges[ranges > 0])))
