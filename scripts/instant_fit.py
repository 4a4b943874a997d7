"""Fit the instant K to the solves in training/, size its errors on those that are held out, and write the model."""

import argparse
from importlib.resources import files
from itertools import pairwise

import numpy as np
from instant_solves import KEPT, read
from scipy.optimize import minimize
from threadpoolctl import threadpool_limits

from weldk.joints.gusset._instant import MODEL_FILE, THROUGH_STATIONS, InstantModel, scale_of, through_unit
from weldk.joints.gusset._instant_terms import crack_terms, handbook_k, joint_terms

COLUMNS = [name for names in KEPT.values() for name in names.split()]
COVERED = 0.975  # of the held-out solves, which leaves a margin over 95 % for their small number
ROBUST_BEYOND = 0.02  # a larger miss counts by its size, and not by its square


def is_held_out(number):
    return number // 2 % 8 == 0


def shape_of(cases):
    shape = dict(zip(COLUMNS, np.array(cases, dtype=float).T, strict=False))
    shape["fused"] = (shape["penetration"] > 0) * 1.0
    return {name: values for name, values in shape.items() if not np.isnan(values).any()}


def fit_member(inputs, targets, widths, decay, steps, seed):
    """By L-BFGS, with a penalty on the weights that keeps it smooth. A target that is NaN was not solved."""
    random, sizes = np.random.default_rng(seed), [len(inputs), *widths, len(targets)]
    shapes = [(after, before + 1) for before, after in pairwise(sizes)]
    start = np.concatenate([random.normal(0, 0.5 / shape[1] ** 0.5, shape).ravel() for shape in shapes])
    is_known, targets = np.isfinite(targets), np.nan_to_num(targets).astype(np.float32)
    inputs = inputs.astype(np.float32)

    def layers_of(weights):
        parts = np.split(weights.astype(np.float32), np.cumsum([np.prod(shape) for shape in shapes])[:-1])
        return [part.reshape(shape) for part, shape in zip(parts, shapes, strict=True)]

    def cost(weights):
        layers, values = layers_of(weights), [inputs]
        for layer in layers:
            ahead = layer[:, :-1] @ values[-1] + layer[:, -1:]
            values.append(ahead if layer is layers[-1] else np.tanh(ahead, out=ahead))
        misses = (values.pop() - targets) * is_known
        roots = np.sqrt(1 + (misses / ROBUST_BEYOND) ** 2)
        back, slopes = misses / roots, []
        for layer, before in zip(layers[::-1], values[::-1], strict=True):
            slopes.insert(0, np.column_stack([back @ before.T, back.sum(axis=1)]).ravel())
            back = back if before is inputs else layer[:, :-1].T @ back * (1 - before**2)
        total = ROBUST_BEYOND**2 * (roots.sum(dtype=float) - roots.size) + decay / 2 * weights @ weights
        return total, np.concatenate(slopes) + decay * weights

    options = {"maxiter": steps, "maxfun": 2 * steps, "ftol": 0, "gtol": 0, "maxcor": 12}
    return layers_of(minimize(cost, start, jac=True, method="L-BFGS-B", options=options).x)


def fit(name, terms, targets, widths, members, decay, steps):
    """The inputs are standardised for the fit, which is then folded into the first layer."""
    terms = np.array(terms)
    mean, deviation = terms.mean(axis=1), terms.std(axis=1)
    standard = (terms - mean[:, None]) / deviation[:, None]
    fitted = [fit_member(standard, targets, widths, decay, steps, seed) for seed in range(members)]
    layers = [np.array(layer) for layer in zip(*fitted, strict=True)]
    layers[0][..., :-1] /= deviation
    layers[0][..., -1] -= layers[0][..., :-1] @ mean
    return {f"{name}.layer{number}": layer for number, layer in enumerate(layers)}


def sized_errors(name, by_member, solved):
    """error = factor × (the usual spread + its own), with the factor that covers the held-out solves."""
    found = by_member.mean(axis=0)
    misses, spreads = np.abs(found - solved) / scale_of(solved), by_member.std(axis=0) / scale_of(found)
    usual = np.median(spreads, axis=-1)
    factor = np.nanquantile(misses / (usual[..., None] + spreads), COVERED, axis=-1, method="higher")
    with np.printoptions(precision=1, suppress=True, linewidth=120):
        print(f"{name}, {solved.shape[-1]} held out: the median, 95 % and the largest miss [%] by load and point")
        print(*(100 * np.nanquantile(misses, [0.5, 0.95, 1], axis=-1)).reshape(3, -1), sep="\n", flush=True)
    return {f"{name}.error": np.array([factor * usual, factor], dtype=np.float32)}


def split(rows):
    numbered = [(number, row) for number, row in enumerate(rows) if "error" not in row]
    return ([row for number, row in numbered if is_held_out(number) is wanted] for wanted in (False, True))


def fit_stress(joints, effort):
    arrays = {}
    for name, is_through, widths in (("surface_stress", False, (48, 48)), ("through_stress", True, (24, 24))):
        cracks = [
            ([*row["case"], *crack[:2]], [*crack[2], *crack[3]])
            for row in joints
            for crack in zip(row["depth"], row["half_length"], row["tension"], row["bending"], strict=True)
            if (crack[0] is None) is is_through
        ]
        shape, stress = shape_of([case for case, _ in cracks]), np.array([values for _, values in cracks]).T
        targets = np.vstack([np.log(stress[:2]), stress[2:] / stress[:2]])
        arrays |= fit(name, joint_terms(shape) + crack_terms(shape), targets, widths, 1, 2e-3, int(2500 * effort))
    return arrays


def factors_of(rows):
    solved = np.array([[row["tension_factors"], row["bending_factors"]] for row in rows])
    return shape_of([row["case"] for row in rows]), solved.transpose(1, 2, 0)


def fit_factors(joints, effort):
    (shape, solved), (others, held_out) = map(factors_of, split(joints))
    arrays = fit("factors", joint_terms(shape), np.log(solved).reshape(6, -1), (20, 20), 5, 1e-3, int(1200 * effort))
    return arrays | sized_errors("factors", InstantModel(arrays).factors_by_member(others), held_out)


def k_of(rows, is_through):
    def at_points(k):
        if k is None:
            return [np.nan] * (THROUGH_STATIONS if is_through else 2)
        return [k[-1], k[0]] if not is_through else k if len(k) == THROUGH_STATIONS else k + k[-2::-1]

    rows = [row for row in rows if row["case"][COLUMNS.index("through")] is is_through]
    solved = np.array([[at_points(row["tension"]), at_points(row.get("bending"))] for row in rows])
    return shape_of([row["case"] for row in rows]), solved.transpose(1, 2, 0)


def fit_k(cracks, arrays, effort):
    for name, is_through in (("surface", False), ("through", True)):
        (shape, solved), (others, held_out) = (k_of(rows, is_through) for rows in split(cracks))
        terms, stress = InstantModel(arrays).terms_and_stress(shape)
        if is_through:
            targets = (solved / through_unit(shape, stress)).reshape(2 * THROUGH_STATIONS, -1)
        else:
            targets = np.vstack([np.log(solved[0] / handbook_k(shape, 1, 0)), solved[1] / solved[0]]) - stress
        arrays = arrays | fit(name, terms, targets, (32, 32), 6, 4e-3 if is_through else 1e-3, int(1500 * effort))
        arrays |= sized_errors(name, InstantModel(arrays).k_by_member(others), held_out)
    return arrays


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--effort", type=float, default=1, help="multiplies the steps of every fit")
    effort, joints = parser.parse_args().effort, read("joints")
    with threadpool_limits(1):  # the matrices are too small for more
        stress = fit_stress([row for row in joints if "error" not in row], effort)
        arrays = fit_factors(joints, effort) | fit_k(read("cracks"), stress, effort)
    np.savez_compressed(str(files("weldk.joints.gusset") / MODEL_FILE), **arrays)


if __name__ == "__main__":
    main()
