"""A small neural network, as smooth a function of its inputs as tanh is."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from weldk._types import Floats


@dataclass(frozen=True, eq=False)
class Network:
    """Each layer is (member, output, input + 1), with its bias last. The members were fitted apart."""

    layers: tuple[Floats, ...]

    @classmethod
    def named(cls, arrays: Mapping[str, Floats], name: str) -> "Network":
        return cls(tuple(arrays[key] for key in sorted(arrays) if key.startswith(f"{name}.layer")))

    def __call__(self, inputs: Floats) -> Floats:
        """From (input, case) to (member, output, case)."""
        values: Floats = inputs.astype(np.float32)
        for layer in self.layers:
            values = layer[..., :-1] @ values
            values += layer[..., -1:]
            if layer is not self.layers[-1]:
                np.tanh(values, out=values)
        return values
