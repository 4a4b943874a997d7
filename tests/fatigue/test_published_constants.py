"""Every published constant, written out a second time from its source. `make mutants` shows that each is pinned.

The tolerances allow for rounding alone.
"""

import math
from dataclasses import astuple, replace

import numpy as np
import pytest
from scipy.special import ellipe

import weldk
from weldk.core import units
from weldk.cracks.surface.surface_state import COALESCING_RATIO, INITIATION_DEPTH
from weldk.fatigue import classes, codes, fracture, handbook
from weldk.fatigue.closure import open_range
from weldk.geometry import weld
from weldk.kextract import stress_rules
from weldk.lowcycle.cumulative import CRACKING_RANGES
from weldk.tubular import curves as _curves
from weldk.tubular import formulas
from weldk.tubular.seams import dihedral_legs
from weldk.tubular.toes import toes_of
from weldk.validation.published import specimens

ROOT_M = math.sqrt(1000)
CRACKS = [(2.0, 40.0, 9.0, 100.0), (6.3, 8.1, 10.0, 43.0), (0.7, 1.9, 3.0, 25.0)]  # a, b, t, W


def same(expected):
    return pytest.approx(expected, rel=1e-9, abs=0)


def test_steel_and_units():
    assert (units.YOUNGS_MODULUS, units.POISSONS_RATIO, units.MM_PER_M) == (200_000, 0.3, 1000)
    assert same((1e6 / 13, 1.5e6 / 13)) == (units.STEEL.shear, units.STEEL.lame)
    assert same((200_000 / 0.91, 1 / ROOT_M)) == (units.STEEL.plane_strain, units.TO_MPA_ROOT_M)
    assert pytest.approx(4448.2216 / 25.4**2, abs=5e-7) == units.MPA_PER_KSI


def finite(share):
    return (1 - 0.025 * share**2 + 0.06 * share**4) * math.cos(math.pi * share / 2) ** -0.5


@pytest.mark.parametrize(("a", "b", "t", "w"), CRACKS)
def test_jssc_formulas(a, b, t, w):
    base = math.sqrt(math.pi * a) / ellipe(1 - (a / b) ** 2) / ROOT_M
    expected = base * (1.12 - 0.12 * a / b) * finite(a / t), base * (a / b) ** 0.5 * finite(2 * b / w)
    assert handbook.jssc_surface_crack(a, b, t, w) == same(expected)
    assert handbook.jssc_through_crack(b, w) == same(finite(2 * b / w) * math.sqrt(math.pi * b) / ROOT_M)
    assert handbook.jssc_through_crack(w, w) == same(finite(0.999) * math.sqrt(math.pi * w) / ROOT_M)
    assert same((math.cos(math.radians(18.3)) ** 2 / 1.13, 1 / 1.13)) == handbook.REPORT_CORRECTION


@pytest.mark.parametrize(("a", "b", "t", "w"), CRACKS)
def test_newman_raju_and_the_exact_solutions(a, b, t, w):
    u, r, phi = a / t, a / b, np.array([0.2, 1.1])
    m1, m2, m3 = 1.13 - 0.09 * r, -0.54 + 0.89 / (0.2 + r), 0.5 - 1 / (0.65 + r) + 14 * (1 - r) ** 24
    g, f = 1 + (0.1 + 0.35 * u * u) * (1 - np.sin(phi)) ** 2, ((r * np.cos(phi)) ** 2 + np.sin(phi) ** 2) ** 0.25
    h1 = 1 - 0.34 * u - 0.11 * r * u
    h2 = 1 + (-1.22 - 0.12 * r) * u + (0.55 - 1.05 * r**0.75 + 0.47 * r**1.5) * u * u
    stress = 30 + 70 * (h1 + (h2 - h1) * np.sin(phi) ** (0.2 + r + 0.6 * u))
    root = math.sqrt(math.pi * a / (1 + 1.464 * r**1.65) / math.cos(math.pi * b * u**0.5 / w)) / ROOT_M
    assert handbook.newman_raju(a, b, t, w, 30, 70, phi) == same(stress * root * (m1 + m2 * u**2 + m3 * u**4) * g * f)
    unit, tilt, omega = math.sqrt(math.pi * a) / ROOT_M, u, phi + math.pi / 2
    assert handbook.buried_ellipse(a, b, phi) == same(unit * f / ellipe(1 - r * r))
    shear = 2 * math.sin(2 * tilt) * unit / (math.pi * 1.7)
    modes = [2 / math.pi * math.cos(tilt) ** 2 * unit + 0 * phi, shear * np.cos(omega), -0.7 * shear * np.sin(omega)]
    assert same(np.array(modes)) == handbook.buried_inclined_circle(a, tilt, phi).T
    # The largest tangential stress is where K_I sin θ = K_II (3 cos θ − 1).
    (kink,) = np.radians(handbook.kink_angle(np.array([b]), np.array([a])))
    assert b * math.sin(kink) == same(a * (3 * math.cos(kink) - 1))


def test_richards_mixed_mode_k():
    assert handbook.mixed_mode_k(3.0, 5.0, 7.0) == same(1.5 + 0.5 * math.sqrt(9 + 4 * 5.775**2 + 4 * 49))


def test_the_named_laws():
    def at(name, k):  # in mm/cycle and N/mm^1.5
        return weldk.GrowthLaw(name=name).rate(k / ROOT_M)

    for name, (slow, fast) in {"bs7910-mean": (4.80e-18, 5.86e-13), "bs7910-design": (2.10e-17, 1.29e-12)}.items():
        assert (at(name, 62.9), at(name, 63.1), at(name, 500)) == same((0, slow * 63.1**5.1, fast * 500**2.88))
    assert (at("iiw", 62.9), at("iiw", 63.1)) == same((0, 5.21e-13 * 63.1**3))
    assert at("jssc-design", 5 * ROOT_M) == same(2.7e-8 * (5**2.75 - 2**2.75))


@pytest.mark.parametrize("ratio", [-3.5, -1.5, 0.05, 0.4, 0.9])
def test_newmans_closure(ratio):
    a0, a1 = (0.825 - 0.85 + 0.3125) * math.cos(0.15 * math.pi) ** 0.4, (0.415 - 0.1775) * 0.3
    a3 = 2 * a0 + a1 - 1
    f = (
        max(ratio, a0 + a1 * ratio + (1 - a0 - a1 - a3) * ratio**2 + a3 * ratio**3)
        if ratio > 0
        else a0 + a1 * max(ratio, -2)
    )
    assert open_range(0.5 * ratio, np.array([0.5]))[0] == same(0.5 * (1 - f))
    assert open_range(-9, np.array([-1.0]))[0] == 0


@pytest.mark.parametrize(("sy", "su"), [(245, 400), (460, 570)])
def test_the_failure_assessment_diagram(sy, su):
    plain, plateau = (fracture.Strength(sy, su, 2e5, has_plateau) for has_plateau in (False, True))
    mu, lam, n = min(200 / sy, 0.6), 1 + 7500 * (1 - sy / 1000) / sy, 0.3 * (1 - sy / su)
    lr, beyond = np.array([0.9, 1.1, (sy + su) / (2 * sy)]), 1.1 ** ((n - 1) / (2 * n))
    below, at_one = ((0.3 + 0.7 * math.exp(-mu * x**6)) / math.sqrt(1 + x * x / 2) for x in (0.9, 1))
    assert plain.fad_curve(lr) == same([below, at_one * beyond, 0])
    assert plateau.fad_curve(lr) == same([1.405**-0.5, (lam + 0.5 / lam) ** -0.5 * beyond, 0])
    assert plain.relaxed_share((sy + su) / 2 * np.array([0.3, 0.9, 1.5])) == same([1, 0.5, 0])
    assert plain.toughness_by_ctod(0.2, 0.3) == same(math.sqrt(1.517 * (su / sy) ** 0.3188 * sy * 40 / 0.91))
    cold = 20 + (11 + 77 * math.exp(0.019 * (-10 + 48 - 25))) * (25 / 40) ** 0.25 * math.log(1 / 0.95) ** 0.25
    assert fracture.toughness_by_charpy(-10, -30, 40) == same(cold)


def test_reference_stresses_and_the_plasticity_correction():
    for width, alpha in ((81, 0.4 / (1 + 25 / 15)), (79, 0.4 * 30 / 79)):
        expected = (30 + math.sqrt(900 + 9e4 * (1 - alpha) ** 2)) / (3 * (1 - alpha) ** 2)
        assert fracture.surface_reference_stress(100, 30, 10, 15, 25, width) == same(expected)
    assert fracture.through_reference_stress(100, 30, 20, 200) == same((30 + math.sqrt(900 + 9e4)) / 2.4)
    first, last = (0.1 * chi**0.714 - 0.007 * chi**2 + 3e-5 * chi**5 for chi in (3, 4))
    found = fracture.plasticity_correction(np.array([3, 3, 3, 9]), np.array([0.7, 0.9, 1.1, 0.5]))
    assert found == same([first, 0.6 * first, 0, last])


def test_the_detail_classes():
    lengths = (50, 50.5, 80, 80.5, 100, 100.5, 150, 150.5, 300, 300.5)
    assert [" ".join(codes.longitudinal_classes(length).values()) for length in lengths] == [
        *("F 80 71", "F 71 71", "F 71 71", "F 63 71", "F 63 71"),
        *("G 56 71", "G 56 63", "G 56 63", "G 56 50", "G 56 50"),
    ]
    assert [" ".join(codes.transverse_classes(*joint).values()) for joint in ((50, False), (80, True))] == [
        "E 80 80",
        "E 71 71",
    ]
    assert codes.JSSC_CUT_OFFS == {"E": (62, 29), "F": (46, 21), "G": (32, 15), "H": (23, 11)}


def test_the_codes_curves():
    def cycles(ranges, counts):
        spectrum = weldk.Spectrum(ranges=ranges, counts=counts)
        return [one.cycles for one in codes.sn_lives(codes.longitudinal_classes(400), spectrum)]

    assert cycles([100], [1]) == same([2e6 * (strength / 100) ** 3 for strength in (50, 56, 50)])
    assert cycles([29], [1]) == [None, None, None]
    assert cycles([10, 30], [1, 1])[:2] == [None, None]  # below the limits for constant amplitude
    european, international = 56 * 0.4 ** (1 / 3), 50 * 0.2 ** (1 / 3)  # the knees
    damages = [
        (50 / 50) ** 3 / 2e6 + (25 / 50) ** 3 / 2e6 + (20 / 50) ** 3 / 2e6,
        (50 / 56) ** 3 / 2e6 + (25 / european) ** 5 / 5e6,
        (50 / 50) ** 3 / 2e6 + sum((low / international) ** 5 for low in (25, 20, 10)) / 1e7,
    ]
    assert cycles([10, 20, 25, 50], [1] * 4) == same(np.array([4, 4, 2]) / damages)  # IIW's sum is 0.5


def test_hot_spot_weights_and_places_of_the_iiw():
    points, weights = stress_rules.hot_spot_rule(20)
    assert (points.tolist(), weights.tolist()) == ([8, 20], [1.67, -0.67])
    assert (stress_rules.NOTCH_RADIUS, stress_rules.TOE_DEPTH) == (1, 0.025 / 2)


def test_jssc_classes_law_and_the_reports_rules():
    assert dict(zip("ABCDEFGH", (190, 155, 125, 100, 80, 65, 50, 40), strict=True)) == classes.JSSC_CLASSES
    assert (classes.REFERENCE_CYCLES, classes.CLASS_SLOPE) == (2e6, 3)
    assert astuple(weldk.GrowthLaw())[:5] == (1.5e-11, 2.75, 2.4, "m/cycle", "MPa*m^0.5")
    assert (INITIATION_DEPTH, COALESCING_RATIO) == (0.36, 10)
    assert (weld.FLANK_LENGTH, weld.BULGE) == (1, 0.025)


@pytest.mark.parametrize("name", specimens())
def test_presets_are_the_published_specimens(name):
    row, case = specimens()[name], weldk.preset(name).to_dict()
    published = {key.removesuffix("_mm").removesuffix("_deg"): value for key, value in row.items()}
    ours = case["joint"] | case["weld"]
    shared = ours.keys() & published.keys()
    assert len(shared) >= 8 and {key: ours[key] for key in shared} == {key: published[key] for key in shared}
    assert (ours["gusset_height"], ours["gusset_sides"]) == (150, 2)


def test_cracking_ranges_and_the_papers_bar():
    per_cent = [(230, 260), (110, 140), (268, 295), (163, 315), (175, 210), (195, 280), (60, 80)]
    assert np.array(list(CRACKING_RANGES.values())) == same(np.array(per_cent) / 100)
    bar = weldk.Member(thin_length=9, width=30)
    assert (bar.length, bar.thickness, bar.yield_stress, bar.hardening) == (300, 6, 284, 0.001)
    assert (bar.layers, bar.modulus) == (6, 205_900)


def tube(kind, load, alpha, beta, gamma, tau, angle, zeta=0.13):
    sizes = {"chord_length": 300 * alpha, "chord_thickness": 300 / gamma, "brace_thickness": tau * 300 / gamma}
    gap = 600 * zeta if "K" in kind else None
    return weldk.TubularJoint(
        type=kind, load=load, chord_diameter=600, brace_diameter=600 * beta, angle=angle, gap=gap, **sizes
    )


# α, β, γ, τ, θ: either side of α = 12, β = 0.55 and θ = 45°, and on each.
SHAPES = [(5.3, 0.37, 19.0, 0.61, 44.5), (11.7, 0.549, 31.0, 0.43, 45.0), (12.0, 0.55, 29.0, 0.77, 71.0)]
# WRC Bulletin 256: C, then the exponents of 2γ, β, τ, D/L, ζ and sin θ.
KUANG = {
    ("Y", "axial", "chord"): (1.177, 0.808, 0, 1.333, -0.057, 0, 1.694),
    ("Y", "axial", "brace"): (2.784, 0.55, 0, 1, -0.12, 0, 1.94),
    ("K", "axial", "chord"): (0.949, 0.666, -0.059, 1.104, 0, 0.067, 1.521),
    ("K", "axial", "brace"): (0.825, 0.157, -0.441, 0.560, 0, 0.058, 0),
    ("TK", "axial", "chord"): (1.26, 0.54, 0.12, 1.068, 0, 0, 1),
    ("TK", "axial", "brace_diagonal"): (5.65, 0.1, -0.36, 0.68, 0, 0.126, 0.5),
    ("TK", "axial", "brace_normal"): (4.491, 0.123, -0.396, 0.672, 0, 0.159, 2.267),
    ("Y", "in-plane", "chord"): (0.463, 0.6, -0.04, 0.86, 0, 0, 0.57),
    ("Y", "in-plane", "brace"): (1.109, 0.23, -0.38, 0.38, 0, 0, 0.21),
    ("K", "in-plane", "chord"): (1.40, 0.38, 0.06, 0.94, 0, 0, 0.9),
    ("K", "in-plane", "brace"): (2.827, 0, -0.35, 0.35, 0, 0, 0.5),
    ("Y", "out-of-plane", "chord"): (0.465, 1.014, 0.787, 0.889, 0, 0, 1.557),
    ("Y", "out-of-plane", "brace"): (0.803, 0.852, 0.801, 0.543, 0, 0, 2.033),
}
KUANG_BEYOND = {
    ("TK", "axial", "brace_diagonal"): (12.88, 0.1, -0.36, 0.68, 0, 0.126, 2.88),
    ("Y", "out-of-plane", "chord"): (0.199, 1.014, -0.619, 0.889, 0, 0, 1.557),
    ("Y", "out-of-plane", "brace"): (0.420, 0.852, -0.281, 0.543, 0, 0, 2.033),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_kuang(shape):
    alpha, beta, gamma, tau, angle = shape
    s = math.sin(math.radians(angle))
    further = {
        ("Y", "axial", "chord"): -1.2 * beta**3,
        ("Y", "axial", "brace"): -1.35 * beta**3,
        ("K", "axial", "brace"): 1.448 * s,
    }
    for key, row in KUANG.items():
        is_beyond = angle >= 45 if key[0] == "TK" else beta >= 0.55
        c, *exponents = KUANG_BEYOND.get(key, row) if is_beyond else row
        expected = c * math.exp(further.get(key, 0) + np.log([2 * gamma, beta, tau, 2 / alpha, 0.13, s]) @ exponents)
        assert formulas.kuang(tube(*key[:2], *shape)).places[key[2]] == same(expected), key


@pytest.mark.parametrize("shape", SHAPES)
def test_efthymiou(shape):
    (a, b, g, t, angle), exp = shape, math.exp
    s = math.sin(math.radians(angle))
    f1 = 1 - (a < 12) * (0.83 * b - 0.56 * b * b - 0.02) * g**0.23 * exp(-0.21 * g**-1.16 * a**2.5)
    f3 = 1 - (a < 12) * 0.55 * b**1.8 * g**0.16 * exp(-0.49 * g**-0.89 * a**1.8)
    on_chord, on_brace = (
        g**0.2 * t * (2.65 + 5 * (b - 0.65) ** 2),
        3 + g**1.2 * (0.12 * exp(-4 * b) + 0.011 * b * b - 0.045),
    )
    out = g * t * b * (1.7 - 1.05 * b**3) * s**1.6 * f3
    k = t**0.9 * g**0.5 * (0.67 - b * b + 1.16 * b) * s * (1.64 + 0.29 * b**-0.38 * math.atan(8 * 0.13))
    expected = {
        ("Y", "axial"): [
            g * t**1.1 * (1.11 - 3 * (b - 0.52) ** 2) * s**1.6 * f1,
            on_chord + t * b * (0.25 * a - 3) * s,
            (1.3 + g * t**0.52 * a**0.1 * (0.187 - 1.25 * b**1.1 * (b - 0.96)) * s ** (2.7 - 0.01 * a)) * f1,
            on_brace + b * t * (0.1 * a - 1.2),
        ],
        ("X", "axial"): [
            3.87 * g * t * b * (1.10 - b**1.8) * s**1.7 * f1,
            on_chord - 3 * t * b * s,
            (1 + 1.9 * g * t**0.5 * b**0.9 * (1.09 - b**1.7) * s**2.5) * f1,
            on_brace,
        ],
        ("K", "axial"): [k, 1 + (1.97 - 1.57 * b**0.25) * t**-0.14 * s**0.7 * k],
        ("Y", "in-plane"): [
            1.45 * b * t**0.85 * g ** (1 - 0.68 * b) * s**0.7,
            1 + 0.65 * b * t**0.4 * g ** (1.09 - 0.77 * b) * s ** (0.06 * g - 1.16),
        ],
        ("Y", "out-of-plane"): [out, out * t**-0.54 * g**-0.05 * (0.99 - 0.47 * b + 0.08 * b**4)],
    }
    for key, values in expected.items():
        assert list(formulas.efthymiou(tube(*key, *shape)).places.values()) == same(values), key


@pytest.mark.parametrize(
    ("shape", "chord", "brace"),
    [((0.5, 12, 0.5, 90), 6.207, 5.775), ((0.5, 10, 0.5, 45), 2.971, 2.788), ((0.8, 10, 0.8, 90), 6.844, 4.892)],
)
def test_efthymiou_against_another_program(shape, chord, brace):
    # Its values are for α = 5 with no short-chord factor, which the chord's value at α = 12 gives back.
    short, long = (formulas.efthymiou(tube("Y", "axial", alpha, *shape)).places for alpha in (5, 12))
    factor = short["chord_saddle"] / long["chord_saddle"]
    assert (long["chord_saddle"], short["brace_saddle"] / factor) == pytest.approx((chord, brace), abs=6e-4)


def test_ranges_of_the_tubular_formulas():
    far_out = tube("K", "axial", 50, 0.1, 40, 0.1, 16, zeta=1.5)
    found = {
        (w.values["formula"], w.values["name"]): (w.values["low"], w.values["high"])
        for w in formulas.range_warnings(far_out)
    }
    kuang = {
        "gamma": (8.3, 33),
        "beta": (0.3, 0.8),
        "tau": (0.2, 0.8),
        "D/L": (0.05, 0.3),
        "zeta": (0.01, 1),
        "angle": (30, 90),
    }
    efthymiou = {
        "beta": (0.2, 1),
        "gamma": (8, 32),
        "tau": (0.2, 1),
        "alpha": (4, 40),
        "angle": (20, 90),
        "zeta": (0, 1),
    }
    assert found == {("Kuang", k): v for k, v in kuang.items()} | {("Efthymiou", k): v for k, v in efthymiou.items()}
    assert [w.values["value"] for w in formulas.range_warnings(far_out) if w.values["name"] == "D/L"] == same([0.04])
    assert formulas.range_warnings(tube("TK", "axial", 10, 0.3, 33, 0.8, 16))[:-1] == []


def test_punching_shear_and_the_ecsc_points():
    joint = replace(tube("Y", "axial", 10, 0.9, 10, 0.8, 30), weld_leg=7)  # r = 270, t = 24, R = 300, T = 30
    assert astuple(formulas.punching_shear(joint)) == same((0.4, 0.4 * 516 / 554))
    (near, on_chord), (_, on_brace) = (toe.by_the_rule(np.array([0, math.pi / 2, math.pi])) for toe in toes_of(joint))
    crown = 0.4 * (270 * 24 * 300 * 30) ** 0.25
    assert (near, *on_brace) == same(np.array([0.2, 0.65, 0.65, 0.65]) * math.sqrt(270 * 24))
    assert on_chord == same([crown, math.radians(5) * 300, crown])
    assert toes_of(joint)[0].by_the_rule(np.array([math.pi / 4]))[1] == same([(crown + math.radians(5) * 300) / 2])
    assert toes_of(tube("Y", "axial", 10, 0.2, 30, 0.2, 30))[0].by_the_rule(np.zeros(1))[0] == 4


def test_legs_that_follow_the_angle_between_the_walls():
    on_base, on_brace = dihedral_legs(np.array([20, 30, 45, 90, 135, 160]), 10, 4)
    assert on_brace == same([20, 20, 200**0.5, 10, 10, 4])
    assert on_base == same([4 + 20 * math.cos(math.radians(20)), 4 + 300**0.5, 14, 4, 2, 2])


# Rodabaugh's C and n for ksi, and the deviation of log N.
MEAN_LINES = {
    "k-punching-gap": (3.53e8, -4.25875, 0.5220),
    "k-punching-overlap": (9.09e8, -3.80503, 0.6203),
    "k-punching-gap-large": (5.52e7, -3.51534, 0.2982),
    "k-punching-gap-small": (6.10e8, -4.46538, 0.6167),
    "k-punching-overlap-large": (3.31e8, -3.72464, 0.4397),
    "k-punching-overlap-small": (1.57e8, -2.75313, 0.5722),
    "k-hot-spot-gap-large": (1.26e11, -3.33182, 0.2995),
    "k-hot-spot-gap-small": (1.16e14, -4.94877, 0.5688),
    "t-punching-small": (1.70e8, -3.44186, 0.5474),
    "t-punching-large": (1.65e7, -4.00810, 0.1701),
    "t-punching-initiation-small": (3.95e7, -3.01787, 0.6226),
    "t-punching-initiation-large": (1.15e7, -4.27409, 0.2506),
    "t-punching-weld-small": (1.12e8, -3.69246, 0.5366),
    "t-punching-weld-large": (6.06e6, -3.86319, 0.1807),
    "t-hot-spot-small": (1.04e14, -3.94736, 0.3809),
    "t-hot-spot-large": (2.36e13, -4.30998, 0.1644),
}
# log N = log C − m log S, for a low and a high range.
DESIGN_CURVES = {
    "dnv-t": ((15.606, 5), (12.164, 3)),
    "dnv-t-2016": ((16.13, 5), (12.48, 3)),
    "api-x": ((15.0611, 4.38),) * 2,
    "api-x-prime": ((13.3981, 3.74),) * 2,
}


def test_tubular_curves():
    curves, ranges = _curves.CURVES, np.array([20.0, 150.0])
    assert curves.keys() == MEAN_LINES.keys() | DESIGN_CURVES.keys()
    for name, (c, n, deviation) in MEAN_LINES.items():
        assert (*curves[name].cycles(ranges), curves[name].deviation) == same(
            (*(c * (ranges / 6.894757) ** n), deviation)
        )
    for name, lines in DESIGN_CURVES.items():
        assert curves[name].cycles(ranges) == same(
            [10**log_c / s**m for (log_c, m), s in zip(lines, ranges, strict=True)]
        )
    old, new, api = (curves[name].thickness_factor for name in ("dnv-t", "dnv-t-2016", "api-x"))
    assert (old(20, 3), old(64, 10), old(64, 10.5), api(50, 11)) == same((1, 2**0.25, 2**0.3, 2**0.25))
    assert (new(10, 3), new(64, 3), new(64, 11)) == same((1, 4**0.25, 4**0.25))
    assert _curves.plasticity_factor(np.array([290, 450, 900, 950]), 100) == same([1, 2, 5, 5])
    assert (_curves.LEAST_SCF, _curves.LARGE_FROM) == (1.5, {"K": 323.8, "T": 219})
