from .along_front import ExtrapolationFit as ExtrapolationFit
from .along_front import FrontK as FrontK
from .along_front import k_along_fronts as k_along_fronts
from .profiles import stress_profiles as stress_profiles
