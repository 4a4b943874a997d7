"""Fit the members of a `Network`, all at once."""

from itertools import pairwise

import numpy as np

from weldk.surrogate.network import ramp

ROBUST_BEYOND = 0.1  # a larger miss counts by its size, and not by its square
BATCH, RATE, MEMORY, NEW_AXES_EVERY = 384, 1e-2, 0.95, 20


class Soap:
    """Adam along the principal axes of a layer's slopes (Vyas et al., 2024). It needs far fewer steps than L-BFGS."""

    def __init__(self, layer):
        self.mean, self.square = np.zeros_like(layer), np.zeros_like(layer)
        self.products = [np.zeros((len(layer), size, size), np.float32) for size in layer.shape[1:]]
        self.axes = None

    def step(self, slopes, number):
        for product, new in zip(self.products, (slopes @ slopes.mT, slopes.mT @ slopes), strict=True):
            product += 0.01 * (new - product)
        if number % NEW_AXES_EVERY == 0 or number < NEW_AXES_EVERY:
            self.axes = [np.linalg.eigh(product)[1] for product in self.products]
        left, right = self.axes
        self.mean += (1 - MEMORY) * (slopes - self.mean)
        self.square += max(0.01, 1 / (number + 1)) * ((left.mT @ slopes @ right) ** 2 - self.square)
        return left @ (left.mT @ self.mean @ right / (np.sqrt(self.square) + 1e-9)) @ right.mT


def slopes_of(layers, inputs, targets):
    """Of the mean loss over these cases. A target that is NaN was not solved."""
    (*hidden, last), values = layers, [inputs]
    for layer in hidden:
        values.append(ramp(layer[..., :-1] @ values[-1] + layer[..., -1:]))
    to_last = np.concatenate([values[-1], inputs], axis=1)
    misses = np.nan_to_num(last[..., :-1] @ to_last + last[..., -1:] - targets)
    back = misses / np.sqrt(1 + (misses / ROBUST_BEYOND) ** 2) / inputs.shape[-1]

    def of_layer(before):
        return np.concatenate([back @ before.mT, back.sum(axis=-1, keepdims=True)], axis=-1)

    slopes, onward = [of_layer(to_last)], last[..., : values[-1].shape[1]]
    for layer, before, after in zip(hidden[::-1], values[-2::-1], values[:0:-1], strict=True):
        after *= after
        back, onward = onward.mT @ back * after / (after + 0.25), layer[..., :-1]  # the ramp's slope is h² / (h² + ¼)
        slopes.insert(0, of_layer(before))
    return slopes


def fit(name, terms, targets, widths, members, decay, steps):
    """`decay` is a penalty on the weights' squares against the sum of the losses, which keeps the network smooth."""
    random, terms, targets = np.random.default_rng(0), np.array(terms), np.asarray(targets, np.float32).T
    mean, deviation = terms.mean(axis=1), terms.std(axis=1)
    inputs = ((terms.T - mean) / deviation).astype(np.float32)
    shapes = [*pairwise([len(terms), *widths]), (widths[-1] + len(terms), targets.shape[1])]
    layers = [
        random.normal(0, 0.5 / before**0.5, (members, after, before + 1)).astype(np.float32) for before, after in shapes
    ]
    steppers = [Soap(layer) for layer in layers]
    for number in range(steps):
        batch = random.integers(len(inputs), size=(members, BATCH))
        rate = RATE * min((number + 1) / 50, 1.5 * (1 - number / steps), 1)
        slopes = slopes_of(layers, inputs[batch].mT, targets[batch].mT)
        for layer, own, stepper in zip(layers, slopes, steppers, strict=True):
            layer -= rate * stepper.step(own + decay / len(inputs) * layer, number)
    for on_inputs in (layers[0], layers[-1][..., widths[-1] :]):  # so that it takes the terms as they are
        on_inputs[..., :-1] /= deviation
        on_inputs[..., -1] -= on_inputs[..., :-1] @ mean
    return {f"{name}.layer{number}": layer for number, layer in enumerate(layers)}
