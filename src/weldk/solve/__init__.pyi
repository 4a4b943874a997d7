from .field import Field as Field
from .static import nodal_forces as nodal_forces
from .static import solve as solve
from .static import supports as supports
