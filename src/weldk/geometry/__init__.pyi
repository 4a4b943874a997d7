from .solid import Solid as Solid
from .solid import build as build
