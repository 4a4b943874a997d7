"""The joints, cracks and loads for which each way to K has been checked. Any other is refused."""

from weldk.core.scope import Scope, keys

_GUSSET = keys(
    joint="plate_thickness plate_width plate_length gusset_thickness gusset_length gusset_height gusset_sides",
    weld="leg_plate leg_gusset toe_radius flank_angle penetration",
    crack="depth half_length sides through ends",
    load="tension minimum",
    material="modulus yield_stress tensile_strength",
)
_ANY_JOINT = _GUSSET | keys(
    joint="gusset_end_angle stiffener_thickness stiffener_height stiffener_sides",
    weld="groove_depth",
    girder="flange_width flange_thickness gusset_offset",
    material="poissons_ratio",
    own_stress="depth stress nominal",
)

INSTANT = Scope(("gusset",), _GUSSET | keys(load="bending"))
JSSC = Scope(("gusset", "stiffener", "plate"), _ANY_JOINT)
SOLID = JSSC.and_also(keys(crack="inclination offset", load="bending in_plane_bending shear transverse"))
