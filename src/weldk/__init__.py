"""Stress, stress intensity factors and fatigue life of welded steel joints.

Lengths are in mm, stresses in MPa, angles in degrees and K in MPa√m. The public interface is what `__init__.pyi` lists,
here and in the four stages. Each name is imported on first use, so that no program pays for a library that it does not
need.
"""

import lazy_loader

from weldk.core.version import __version__ as __version__

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
