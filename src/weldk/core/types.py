"""Type names shared by every stage."""

from collections.abc import Callable, Collection
from dataclasses import field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]
Places: TypeAlias = NDArray[np.complex128]  # y + i × depth, in mm
Document: TypeAlias = dict[str, Any]
Progress: TypeAlias = Callable[[str], None]


def silent(message: str) -> None:
    """The progress callback that shows nothing."""


def one_of(choices: Collection[Any], default: Any) -> Any:
    """A field of a dataclass whose choices a form can offer."""
    return field(default=default, metadata={"choices": choices})
