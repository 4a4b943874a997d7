"""Fit the instant K to the solves in training/, and write the model.

Its errors are sized on solves that are held out of a first fit. The second fit has them all, and keeps those errors.
"""

import argparse
from importlib.resources import files

import numpy as np
from instant_solves import KEPT, read
from network_fit import fit
from threadpoolctl import threadpool_limits

from weldk.surrogate.model import MODEL_FILE, THROUGH_STATIONS, InstantModel, scale_of, through_unit
from weldk.surrogate.terms import crack_terms, handbook_k, joint_terms

COLUMNS = [name for names in KEPT.values() for name in names.split()]
COVERED = 0.975  # of the held-out solves, which leaves a margin over 95 % for their small number


def is_held_out(number):
    return number // 2 % 8 == 0


def shape_of(cases):
    shape = dict(zip(COLUMNS, np.array(cases, dtype=float).T, strict=False))
    shape["fused"] = (shape["penetration"] > 0) * 1.0
    return {name: values for name, values in shape.items() if not np.isnan(values).any()}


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
    return [[row for number, row in numbered if is_held_out(number) is wanted] for wanted in (False, True)]


def fit_stress(joints, effort):
    arrays = {}
    for name, is_through, widths in (("surface_stress", False, (48, 48, 48)), ("through_stress", True, (32, 32, 32))):
        cracks = [
            ([*row["case"], *crack[:2]], [*crack[2], *crack[3]])
            for row in joints
            for crack in zip(row["depth"], row["half_length"], row["tension"], row["bending"], strict=True)
            if (crack[0] is None) is is_through
        ]
        shape, stress = shape_of([case for case, _ in cracks]), np.array([values for _, values in cracks]).T
        targets = np.vstack([np.log(stress[:2]), stress[2:] / stress[:2]])
        terms = joint_terms(shape) + crack_terms(shape)
        arrays |= fit(name, terms, targets, widths, 4, 2e-2, int(9000 * effort))
    return arrays


def factors_of(rows):
    solved = np.array([[row["tension_factors"], row["bending_factors"]] for row in rows])
    return shape_of([row["case"] for row in rows]), solved.transpose(1, 2, 0)


def fit_factors(joints, effort):
    def fitted_to(rows):
        shape, solved = factors_of(rows)
        return fit(
            "factors", joint_terms(shape), np.log(solved).reshape(6, -1), (24, 24, 24), 6, 1e-2, int(1500 * effort)
        )

    fitted, held_out = split(joints)
    shape, solved = factors_of(held_out)
    errors = sized_errors("factors", InstantModel(fitted_to(fitted)).factors_by_member(shape), solved)
    return fitted_to(fitted + held_out) | errors


def k_of(rows, is_through):
    def at_points(k):
        if k is None:
            return [np.nan] * (THROUGH_STATIONS if is_through else 2)
        return [k[-1], k[0]] if not is_through else k if len(k) == THROUGH_STATIONS else k + k[-2::-1]

    rows = [row for row in rows if row["case"][COLUMNS.index("through")] is is_through]
    solved = np.array([[at_points(row["tension"]), at_points(row.get("bending"))] for row in rows])
    return shape_of([row["case"] for row in rows]), solved.transpose(1, 2, 0)


def fit_k(name, cracks, stress_arrays, effort):
    def fitted_to(rows):
        shape, solved = k_of(rows, name == "through")
        terms, stress = InstantModel(stress_arrays).terms_and_stress(shape)
        if name == "through":
            targets = (solved / through_unit(shape, stress)).reshape(2 * THROUGH_STATIONS, -1)
        else:
            targets = np.vstack([np.log(solved[0] / handbook_k(shape, 1, 0)), solved[1] / solved[0]]) - stress
        return fit(name, terms, targets, (40, 40, 40), 8, 1e-2 if name == "through" else 2e-3, int(7000 * effort))

    fitted, held_out = split(cracks)
    shape, solved = k_of(held_out, name == "through")
    errors = sized_errors(name, InstantModel(stress_arrays | fitted_to(fitted)).k_by_member(shape), solved)
    return fitted_to(fitted + held_out) | errors


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--effort", type=float, default=1, help="multiplies the steps of every fit")
    effort, joints = parser.parse_args().effort, read("joints")
    with threadpool_limits(1):  # the matrices are too small for more
        stress = fit_stress([row for row in joints if "error" not in row], effort)
        arrays = stress | fit_factors(joints, effort)
        for name in ("surface", "through"):
            arrays |= fit_k(name, read("cracks"), stress, effort)
    np.savez_compressed(str(files("weldk.surrogate") / MODEL_FILE), **arrays)


if __name__ == "__main__":
    main()
