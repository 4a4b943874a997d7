"""The families of joints, one in each folder."""

from weldk.joints.cracked_joint import register
from weldk.joints.gusset.gusset import Gusset
from weldk.joints.plate.plate import Plate
from weldk.joints.stiffener.stiffener import Stiffener

# Those that `joint.type` chooses. A tubular joint has a section of its own.
register("gusset", Gusset)
register("plate", Plate)
register("stiffener", Stiffener)
