"""The families of joints, one in each folder. Private: import from `weldk` itself."""

from weldk.joints._joint import register
from weldk.joints.gusset._gusset import Gusset
from weldk.joints.plate._plate import Plate
from weldk.joints.stiffener._stiffener import Stiffener

# Those that `joint.type` chooses. A tubular joint has a section of its own.
register("gusset", Gusset)
register("plate", Plate)
register("stiffener", Stiffener)
