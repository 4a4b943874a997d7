"""What every family of joints gives, besides what the stages need."""

from abc import abstractmethod

from weldk.core.types import Floats
from weldk.display.drawing import Panel, View
from weldk.geometry.part import Part


class Family(Part):
    @abstractmethod
    def toe_line(self) -> Floats:
        """Points along the toe at which a crack would start."""

    @abstractmethod
    def sketch(self) -> list[Panel]: ...

    @abstractmethod
    def view(self) -> View:
        """Of the weld."""
