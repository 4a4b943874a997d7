"""From dimensions to the deepest K within 1 %: weldk against Gmsh with NGSolve at its best order.

Each runs on its coarsest mesh from which the next finer one is within 1 % too. NGSolve gets the same solid, curved
elements and quarter points, and neither the hand-over of its mesh nor its K is timed. Needs `pip install ngsolve`.
"""

import math
from dataclasses import replace
from itertools import pairwise
from statistics import geometric_mean

import ngsolve as ng
import numpy as np
from _shared import machine, median_seconds, ngsolve_form, ngsolve_mesh

import weldk
from weldk.analysis.cracked import fronts_k
from weldk.analysis.model import cracked_model, solved
from weldk.core.units import STEEL, TO_MPA_ROOT_M
from weldk.geometry.gmsh_process import AttemptFailed
from weldk.kextract.interaction import _flux
from weldk.mesh import generation
from weldk.mesh.mesh import edge_keys

CRACKS = (("T25L4", 4, 18.2), ("T25L4", 1, 11.1), ("T9L4", 2, 6))
FINENESS = (0.08, 0.11, 0.15, 0.2, 0.27, 0.36, 0.48, 0.65, 0.8, 1.0, 1.25)
WINDOW = math.radians(25)  # wide, so that it holds several of the coarse elements


def by_weldk(model):
    with weldk.Workspace():
        return fronts_k(solved(model), {"tension": 80})[0]


def curve(grid, mesh):
    """Move the middle of each edge to where weldk has it."""
    space = ng.H1(grid, order=2)
    probe, corners = ng.GridFunction(space), grid.nv
    ends = np.array([[vertex.nr for vertex in edge.vertices] for edge in grid.edges])
    probe.vec[corners] = 1
    at_middle = probe(grid(*mesh.points[ends[0]].mean(axis=0)))
    order = np.argsort(edge_keys(mesh.edges))
    middles = corners + order[np.searchsorted(edge_keys(mesh.edges), edge_keys(ends), sorter=order)]
    bows, moved = mesh.points[middles] - mesh.points[ends].mean(axis=1), ng.GridFunction(ng.VectorH1(grid, order=2))
    for axis in range(3):
        moved.components[axis].vec.FV().NumPy()[corners:] = bows[:, axis] / at_middle
    grid.SetDeformation(moved)


def deepest_k(grid, solution, front):
    """The interaction integral over NGSolve's own field, as a mean over `WINDOW`."""

    def weight(points):
        angles = front.nearest(points)
        reach = np.linalg.norm(points - front.point(angles), axis=1) / (0.8 * front.clearance(angles) + 1e-12)
        return (1 - np.minimum(reach, 1) ** 2) ** 2 * bell(angles) / front.speed(angles)

    rule = ng.IntegrationRule(ng.TET, 9)
    places = grid.MapToAllElements(rule, ng.VOL)
    points = ng.CF((ng.x, ng.y, ng.z))(places)
    near = np.flatnonzero(weight(points) > 0)
    volumes = np.abs(ng.Det(ng.specialcf.JacobianMatrix(3))(places[near])[:, 0]) * np.tile(rule.weights, grid.ne)[near]
    points, angles = points[near], front.nearest(points[near])
    axes = front.axes(angles)
    ahead, above, _ = np.einsum("pij,pj->ip", axes, points - front.point(angles))
    gradient = np.einsum("pik,pkl,pjl->ijp", axes, ng.Grad(solution)(places[near]).reshape(-1, 3, 3), axes)
    flux, divergence = _flux(gradient, np.hypot(ahead, above), np.arctan2(above, ahead), STEEL)
    slopes = (
        np.array([weight(points + 1e-4 * axes[:, i]) - weight(points - 1e-4 * axes[:, i]) for i in range(3)]) / 2e-4
    )
    turning = front.curvature(angles) / (1 + front.curvature(angles) * ahead)
    integral = -volumes @ (np.sum(flux[0] * slopes, axis=0) + weight(points) * divergence[0] * turning)
    return integral / (8 / 15 * WINDOW) * STEEL.plane_strain / 2 * TO_MPA_ROOT_M


def bell(angles):
    return (1 - np.minimum((math.pi / 2 - angles) / WINDOW, 1) ** 2) ** 2


def by_ngsolve(model, order):
    """The K, and what is timed."""

    def mesh_it():
        return generation._mesh(model.specification, generation._BY_GMSH_ALONE[0], 60)

    mesh = mesh_it()
    grid = ngsolve_mesh(mesh)
    curve(grid, mesh)

    def solve_it():
        with ng.TaskManager():
            space, form, load = ngsolve_form(grid, order, extra_order=2)
            solution = ng.GridFunction(space)
            solution.vec.data = form.Assemble().mat.Inverse(space.FreeDofs(), inverse="sparsecholesky") * load.vec
            return solution

    return deepest_k(grid, solve_it(), model.joint.fronts(model.loads)[0]), lambda: (mesh_it(), solve_it())


def coarsest(attempt, exact):
    """The fineness, the error and the time."""

    def attempts():
        for fineness in FINENESS:
            try:
                k, work = attempt(fineness)
                yield fineness, k / exact - 1, work
            except (AttemptFailed, weldk.AnalysisError):  # too coarse to mesh, or to read K from
                continue

    for (fineness, error, work), (_, finer, _) in pairwise(attempts()):
        if abs(error) < 0.01 and abs(finer) < 0.01:
            return fineness, error, median_seconds(work, 3)
    return math.nan, math.nan, math.inf


def race(name, depth, half_length):
    model = cracked_model(weldk.preset(name, crack=weldk.Crack(depth=depth, half_length=half_length)))
    converged = by_weldk(replace(model, fineness=2.25))
    weights = bell(np.radians(converged.degrees))
    exact_mean = np.trapezoid(weights * converged.k[:, 0]) / np.trapezoid(weights)

    def ours(fineness):
        coarse = replace(model, fineness=fineness)
        return by_weldk(coarse).k[-1, 0], lambda: by_weldk(coarse)

    found = {"weldk": coarsest(ours, converged.k[-1, 0])}
    for order in (4, 3, 2):
        found[f"NGSolve {order}"] = coarsest(lambda f, p=order: by_ngsolve(replace(model, fineness=f), p), exact_mean)
    for route, (fineness, error, taken) in found.items():
        print(f"{name} {depth} × {half_length}, {route}: fineness {fineness}, {error:+.2%}, {taken:.2f} s", flush=True)
    first, *others = (taken for _, _, taken in found.values())
    return min(others) / first


def main():
    print(machine())
    gains = [race(*crack) for crack in CRACKS]
    print(f"weldk is {geometric_mean(gains):.1f} × as fast, from {min(gains):.1f} to {max(gains):.1f}")


if __name__ == "__main__":
    main()
