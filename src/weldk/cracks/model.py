"""The interface of a crack model. `CrackShape` is its part for the joint, and `CrackState` its part for growth."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Self

from weldk.core.errors import InputError, require_range
from weldk.core.messages import say
from weldk.core.reads import unrecorded
from weldk.cracks.keys import FURTHER_KEYS, Crack
from weldk.cracks.limits import LONGEST_FRACTION
from weldk.cracks.state import CrackState
from weldk.geometry.limits import SMALLEST_CRACK
from weldk.joints.crack_site import CrackShape, CrackSite


@dataclass(frozen=True)
class CrackModel(CrackShape):
    """One crack, as its `keys` give it. `keys_class` is the class of those."""

    keys: Crack

    keys_class: ClassVar[type[Crack]] = Crack
    front_count: ClassVar[int] = 1
    inner_point: ClassVar[str] = say("Deepest")  # as tables name the middle of its front
    turns_freely: ClassVar[bool] = False  # whether its front leaves its plane as it grows

    @classmethod
    def describes(cls, keys: Crack) -> bool:
        return type(keys) is cls.keys_class

    @property
    def half_length(self) -> float:
        return self.keys.half_length

    @property
    def front_depth(self) -> float | None:
        return self.keys.depth

    @property
    def middle(self) -> float:
        return self.keys.offset

    @property
    def sides(self) -> int | None:
        return self.keys.sides

    @property
    def ends(self) -> int | None:
        return self.keys.ends

    @property
    def dimensions(self) -> dict[str, float | None]:
        """The sizes that it has, by the names of their keys. One that was left out is None."""
        return {"half_length": self.half_length, "depth": self.front_depth}

    @property
    def has_known_size(self) -> bool:
        return None not in self.dimensions.values()

    def check_fit(self, site: CrackSite) -> None:
        low, high = site.edges
        require_range("crack.offset", self.keys.offset, low + 1, high - 1, why=say("the crack must be on the plate"))
        why = say("the crack must end within the plate's width")
        require_range("crack.half_length", self.half_length, SMALLEST_CRACK, self._longest(site), why=why)

    def _longest(self, site: CrackSite) -> float:
        return LONGEST_FRACTION * site.room_across(self.middle)

    @abstractmethod
    def state(self, site: CrackSite) -> CrackState:
        """The one that it starts to grow from."""

    def with_size(self, depth: float | None, half_length: float) -> Self:
        """For a sketch of the size that a life starts from."""
        return self

    def tested_range(self, site: CrackSite) -> dict[str, tuple[float, float, float]]:
        """By a name for each: its value, and the bounds within which its meshing and accuracy are tested."""
        return {}

    def warnings(self) -> list[str]:
        return []

    def why_not_jssc(self, site: CrackSite) -> str | None:
        """A warning if its size or its place is beyond the JSSC formulas. Its keys are checked by their scope."""
        return None

    def flat_plate_k(self, site: CrackSite, tension: float, bending: float) -> tuple[float, float] | str | None:
        """The K of the same crack in a flat plate, at its deepest and its surface point, in MPa√m.

        It is a warning instead if the formula for such cracks does not reach this one, and None if there is none.
        """
        return None


MODELS: list[type[CrackModel]] = []


def register(model: type[CrackModel]) -> None:
    MODELS.append(model)
    if model.keys_class is not Crack:
        FURTHER_KEYS.append(model.keys_class)


@unrecorded()
def model_of(keys: Crack) -> CrackModel:
    for model in MODELS:
        if model.describes(keys):
            return model(keys)
    raise InputError("no crack model takes a {kind}", kind=type(keys).__name__)
