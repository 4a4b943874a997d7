"""Choose a model's symmetry, and mesh it while the caller does other work."""

from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache
from time import perf_counter

from weldk._process import thread_count
from weldk.geometry._body import Body
from weldk.mesh._generate import generate
from weldk.mesh._mesh import Mesh, mirrored
from weldk.mesh._plate import PlateRecipe


@dataclass(frozen=True)
class Model:
    """What decides a mesh and its unit load cases."""

    body: Body
    fineness: float
    with_bending: bool

    @property
    def whole_thickness(self) -> bool:
        return self.with_bending or not self.body.is_symmetric_in_thickness

    @property
    def recipe(self) -> PlateRecipe:
        # Bending needs the whole thickness. Mirroring half of it also gives the second of two cracks.
        crack = self.body.crack
        mirror = self.with_bending and self.body.is_symmetric_in_thickness and not (crack and crack.through)
        return PlateRecipe(self.body, self.fineness, self.whole_thickness and not mirror, mirror)


def _make(model: Model) -> tuple[Mesh, float]:
    started = perf_counter()
    mesh = generate(model.recipe)
    if model.recipe.will_be_mirrored:
        mesh = mirrored(mesh, "back", axis=2)
    return mesh, perf_counter() - started


@lru_cache(maxsize=2)
def _started(model: Model) -> Future[tuple[Mesh, float]]:
    pool = ThreadPoolExecutor(1)
    future = pool.submit(_make, model)
    pool.shutdown(wait=False)
    return future


def start_meshing(model: Model) -> None:
    if thread_count() > 1:
        _started(model)


def mesh_of(model: Model) -> tuple[Mesh, float]:
    """The mesh, and the seconds that it took."""
    try:
        return _started(model).result()
    except BaseException:
        _started.cache_clear()  # a time-out need not recur
        raise
