from .generation import generate as generate
from .mesh import Mesh as Mesh
