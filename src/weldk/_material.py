"""The steel."""

from dataclasses import dataclass

from weldk._errors import require_range
from weldk._units import YOUNGS_MODULUS


@dataclass(frozen=True, kw_only=True)
class Material:
    """Young's `modulus` in MPa turns a strain record into stress. No stress and no K of a model depends on it."""

    modulus: float = YOUNGS_MODULUS

    def __post_init__(self) -> None:
        require_range("material.modulus", self.modulus, 5e4, 3e5, "MPa")
