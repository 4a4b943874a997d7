"""Keys of a case and outputs of a sweep, in words."""

from weldk.core.messages import say, with_unit
from weldk.fatigue.codes import CODES
from weldk.joints.keys import FAMILIES
from weldk.tubular.joint import BRACES, MEMBERS
from weldk.tubular.model import Tubular
from weldk.tubular.toes import toe_in_words

_KEYS = {
    "joint.type": say("Type of joint"),
    "joint.preset": say("Specimen"),
    "weld.leg_plate": say("Leg on the plate"),
    "weld.leg_gusset": say("Leg on the gusset"),
    "weld.toe_radius": say("Toe radius"),
    "weld.flank_angle": say("Flank angle"),
    "weld.penetration": say("Root penetration"),
    "weld.groove_depth": say("Depth of the groove"),
    "girder.flange_width": say("Flange width"),
    "girder.flange_thickness": say("Flange thickness"),
    "girder.gusset_offset": say("Distance from the tension flange"),
    "material.poissons_ratio": say("Poisson's ratio"),
    "material.yield_stress": say("Yield stress"),
    "material.tensile_strength": say("Tensile strength"),
    "material.modulus": say("Young's modulus"),
    "load.tension": say("Nominal tension"),
    "load.bending": say("Nominal bending"),
    "load.in_plane_bending": say("Nominal in-plane bending"),
    "load.shear": say("Nominal shear"),
    "load.transverse": say("Nominal transverse stress"),
    "crack.offset": say("Crack offset"),
    "crack.ends": say("Cracked ends"),
    "crack.depth": say("Crack depth"),
    "crack.half_length": say("Crack half-length"),
    "crack.sides": say("Cracked faces"),
    "crack.inclination": say("Crack inclination"),
    "crack.through": say("Through crack"),
    "crack.front": say("Points of the front (across, depth)"),
    "mesh.quality": say("Mesh quality"),
    "mesh.tolerance": say("Mesh tolerance"),
    "mesh.solver": say("Solver"),
    "growth.method": say("Source of K"),
    "growth.shape": say("Rule for the shape"),
    "growth.step": say("Factor on the steps"),
    "growth.final_depth": say("Final depth"),
    "growth.final_half_length": say("Final half-length"),
    "growth.yield_stress": say("Yield stress"),
    "growth.max_stress": say("Largest nominal stress"),
    "law.c": say("Growth coefficient"),
    "law.n": say("Growth exponent"),
    "law.c2": say("Second coefficient"),
    "law.n2": say("Second exponent"),
    "law.threshold": say("Threshold"),
    "law.rate_unit": say("Unit of the rate"),
    "law.k_unit": say("Unit of K"),
    "law.name": say("Growth law"),
    "law.closure": say("Crack closure"),
    "load.minimum": say("Dead load stress"),
    "dead_load.tension": say("Dead load: tension"),
    "dead_load.bending": say("Dead load: bending"),
    "dead_load.in_plane_bending": say("Dead load: in-plane bending"),
    "dead_load.shear": say("Dead load: shear"),
    "dead_load.transverse": say("Dead load: transverse stress"),
    "law.threshold_form": say("Form of the threshold"),
    "fracture.specimen_thickness": say("Thickness of the toughness specimens"),
    "risk.threshold_scatter": say("Scatter of the threshold"),
    "residual.depth": say("Depths of the residual stress"),
    "residual.stress": say("Residual stress"),
    "residual.profile": say("Residual stress"),
    "own_stress.depth": say("Depths of your own stress"),
    "own_stress.stress": say("Your own stress"),
    "own_stress.nominal": say("Its nominal stress"),
    "fracture.max_stress": say("Largest nominal stress"),
    "fracture.toughness": say("Toughness"),
    "fracture.charpy_27j_temperature": say("Charpy temperature for 27 J"),
    "fracture.temperature": say("Lowest temperature"),
    "fracture.ctod": say("Critical CTOD"),
    "fracture.yield_plateau": say("Yield plateau"),
    "risk.probability": say("Accepted probability"),
    "risk.growth_scatter": say("Deviation of log₁₀ c"),
    "risk.crack_scatter": say("Scatter of the crack's size"),
    "risk.load_scatter": say("Scatter of the live load"),
    "risk.toughness_scatter": say("Scatter of the toughness"),
    "risk.toughness_fractile": say("Fractile of the given toughness"),
    "risk.traffic_growth": say("Yearly growth of traffic"),
    "risk.samples": say("Samples"),
    "risk.seed": say("Seed"),
    "risk.toe_radius_scatter": say("Scatter of the toe radius"),
    "risk.leg_scatter": say("Scatter of the legs"),
    "risk.flank_angle_deviation": say("Deviation of the flank angle"),
    "service.ranges": say("Stress ranges"),
    "service.upper_ranges": say("Upper edges"),
    "service.counts": say("Counts"),
    "service.days": say("Days"),
    "service.scale": say("Scale of the loading"),
    "fatigue.stress_range": say("Nominal stress range"),
    "fatigue.curve": say("Curve"),
    "fatigue.log_c": say("Intercept of the curve"),
    "fatigue.slope": say("Slope of the curve"),
    "fatigue.second_slope": say("Slope beyond the knee"),
    "fatigue.knee_cycles": say("Cycles at the knee"),
    "fatigue.reference_thickness": say("Reference thickness"),
    "fatigue.thickness_exponent": say("Exponent of the thickness correction"),
    "sn.damage_sum": say("Damage sum"),
    "fatigue.scf": say("Source of the hot-spot factor"),
    "fatigue.design_stress": say("Design stress"),
    "member.length": say("Member length"),
    "member.thin_length": say("Length of the thin part"),
    "member.thickness": say("Thickness of the thin part"),
    "member.width": say("Width"),
    "member.yield_stress": say("Yield stress"),
    "member.hardening": say("Plastic slope"),
    "member.layers": say("Layers"),
    "member.modulus": say("Young's modulus"),
    "member.arm_thickness": say("Thickness of the arms"),
    "history.shortening": say("Shortening"),
    "history.amplitude": say("Amplitude"),
    "history.increment": say("Increment"),
    "history.cycles": say("Cycles"),
    "history.loading": say("Loading"),
}
_OUTPUTS = {
    "case": say("Case"),
    "name": say("Name"),
    "status": say("Status"),
    "output": say("Output"),
    "samples": say("Samples"),
    "stress_toe": say("Toe stress ÷ nominal"),
    "stress_thickness_average": say("Thickness average ÷ nominal"),
    "stress_peak": say("Peak stress ÷ nominal"),
    "stress_hot_spot": say("Hot-spot stress ÷ nominal"),
    "stress_below_toe_1mm": say("Stress 1 mm below the toe ÷ nominal"),
    "stress_toe_over_average": say("Toe stress ÷ thickness average"),
    **{
        f"instant_{name}": say("{quantity}, {place}", quantity=quantity, place=say("instant"))
        for name, quantity in (
            ("toe", say("Toe stress ÷ nominal")),
            ("hot_spot", say("Hot-spot stress ÷ nominal")),
            ("peak", say("Peak stress ÷ nominal")),
            ("effective_notch", say("Effective notch (1 mm)")),
        )
    },
    "fg_through": say("Fg of a through crack"),
    "root_pressed_share": say("Share of the root that would be pressed shut"),
    "kink": say("Kink angle, under the gusset"),
    "cycles": say("Life in cycles"),
    "years": say("Life in years"),
    "upper_edge_cycles": say("Life in cycles at the upper edges"),
    "upper_edge_years": say("Life in years at the upper edges"),
    "initiation_cycles": say("Cycles to initiation"),
    "leaving_toe_cycles": say("Cycles to leaving the toe"),
    "lean": say("Lean at a depth of 0.5 mm"),
    "leaving_toe_length": say("Length 2b on leaving the toe"),
    "penetration_cycles": say("Cycles to penetration"),
    "strength_2e6": say("Strength at 2e6 cycles"),
    "acceptable": say("Acceptable now"),
    "reservations": say("Reservations"),
    "kr": "K_r",
    "lr": "L_r",
    "limit": say("The line at that L_r"),
    "toughness": say("Toughness"),
    "critical_depth": say("Critical depth"),
    "critical_half_length": say("Critical half-length"),
    "remaining_cycles": say("Cycles left"),
    "remaining_years": say("Years left"),
    "probability_now": say("Probability that it is critical now"),
    "next_inspection_cycles": say("Cycles to the next inspection"),
    "next_inspection_years": say("Years to the next inspection"),
    **{
        f"sn_{key}_{span}": say("S-N life by {code}, in {span}", code=code, span=word)
        for key, code in CODES.items()
        for span, word in (("cycles", say("cycles")), ("years", say("years")))
    },
    "punching_shear": say("Punching shear ÷ nominal"),
}
_METHODS = {
    "fg": "Fg",
    "mk": "Mk",
    "fg_needed": say("Fg that gives the 3D K"),
    "k_integral": say("K, interaction integral"),
    "k_extrapolated": say("K, displacement extrapolation"),
    "k_residual": say("K of the residual stress"),
    "k_own_stress": say("K of your own stress"),
    "k_fused": say("K with the root fused"),
    "k_tip": say("K, mean through the thickness"),
    "k_jssc": say("K, JSSC"),
    "k_instant": say("K, instant"),
    "k_instant_error": say("Error of the instant K"),
    "mk_instant": say("Mk, instant"),
    "fg_needed_instant": say("Fg that gives the instant K"),
    "kuang": say("Hot-spot factor by Kuang"),
    "efthymiou": say("Hot-spot factor by Efthymiou"),
    "fem": say("Hot-spot factor by FE"),
}
_PLACES = {
    "deepest": say("deepest point"),
    "surface": say("surface point"),
    "plus": say("+y end"),
    "minus": say("−y end"),
    "chord": say("chord"),
    "brace": say("brace"),
    "chord_strain": say("chord strain"),
    "brace_strain": say("brace strain"),
    **{f"{member}_at_{brace}": toe_in_words(f"{brace}_{member}") for member in MEMBERS for brace in BRACES},
}
_NAMES = (
    _KEYS
    | _OUTPUTS
    | {
        f"{method}_{place}": say("{quantity}, {place}", quantity=quantity, place=where)
        for method, quantity in _METHODS.items()
        for place, where in _PLACES.items()
    }
)
UNIT_SUFFIXES = {"mpa_sqrt_m": "MPa√m", "mpa": "MPa", "mm": "mm", "deg": "°", "deg_c": "°C"}


def in_words(column: str) -> str:
    """A key, or a column of results.csv with its unit. One that is not listed keeps its name."""
    for names in (_NAMES, Tubular.labels, *(family.labels for family in FAMILIES.values())):
        if column in names:
            return names[column]
    if column.endswith("_ratio"):
        return say("{quantity} ÷ the baseline's", quantity=in_words(column.removesuffix("_ratio")))
    for suffix, unit in UNIT_SUFFIXES.items():
        if column.endswith(f"_{suffix}"):
            return with_unit(in_words(column.removesuffix(f"_{suffix}")), unit)
    return column
