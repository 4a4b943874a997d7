"""Type names shared by every stage."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]
FrontNodes: TypeAlias = NDArray[np.complex128]  # y + i × depth, in mm
Document: TypeAlias = dict[str, Any]
Progress: TypeAlias = Callable[[str], None]


def silent(message: str) -> None:
    """The progress callback that shows nothing."""
