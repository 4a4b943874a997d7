"""A small neural network, which is a smooth function of its inputs."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from weldk.core.types import Floats


def ramp(values: Floats) -> Floats:
    """(z + √(z² + 1)) / 2, in place: 0 far below zero and z far above, as a power law's logarithm is."""
    root = values * values
    root += 1
    values += np.sqrt(root, out=root)
    values *= 0.5
    return values


@dataclass(frozen=True, eq=False)
class Network:
    """Each layer is (member, output, input + 1), with its bias last. The members were fitted apart.

    The last layer takes the one before it and then the network's own inputs, so the others only fit what is not linear.
    """

    layers: tuple[Floats, ...]

    @classmethod
    def named(cls, arrays: Mapping[str, Floats], name: str) -> "Network":
        return cls(tuple(arrays[key] for key in sorted(arrays) if key.startswith(f"{name}.layer")))

    def __call__(self, inputs: Floats) -> Floats:
        """From (input, case) to (member, output, case)."""
        inputs = inputs.astype(np.float32)
        *hidden, last = self.layers
        values: Floats = inputs
        for layer in hidden:
            values = layer[..., :-1] @ values
            values += layer[..., -1:]
            values = ramp(values)
        width = values.shape[1]
        return np.asarray(last[..., :width] @ values + last[..., width:-1] @ inputs + last[..., -1:])
