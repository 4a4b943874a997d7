"""The models of a crack, one in each folder."""

from weldk.cracks.free.free_crack import FreeCrack
from weldk.cracks.model import register
from weldk.cracks.surface.surface_crack import SurfaceCrack
from weldk.cracks.through.through_crack import ThroughCrack

register(SurfaceCrack)
register(ThroughCrack)
register(FreeCrack)
