"""Keys of a case and outputs of a sweep, in words."""

from weldk.core.key import UNITS_BY_SUFFIX
from weldk.core.messages import say, with_unit
from weldk.fatigue.codes import CODES
from weldk.study.cases import definition_of
from weldk.tubular.joint import BRACES, MEMBERS
from weldk.tubular.toes import toe_in_words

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
_NAMES = _OUTPUTS | {
    f"{method}_{place}": say("{quantity}, {place}", quantity=quantity, place=where)
    for method, quantity in _METHODS.items()
    for place, where in _PLACES.items()
}


def in_words(column: str) -> str:
    """A key, or a column of results.csv with its unit. One that is not listed keeps its name."""
    if definition := definition_of(column):
        return definition.label
    if column in _NAMES:
        return _NAMES[column]
    if column.endswith("_ratio"):
        return say("{quantity} ÷ the baseline's", quantity=in_words(column.removesuffix("_ratio")))
    for suffix, unit in UNITS_BY_SUFFIX.items():
        if column.endswith(suffix):
            return with_unit(in_words(column.removesuffix(suffix)), unit)
    return column
