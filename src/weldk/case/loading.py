"""All that loads a crack in its life: the dead load, the live load with its spectrum, and the peak."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import TypeAlias

from weldk.core.errors import require_range
from weldk.core.key import Affects, key
from weldk.core.messages import say
from weldk.core.section import Given, Section, set_given
from weldk.core.units import LARGEST_STRESS
from weldk.fatigue.spectrum import Spectrum

Stresses: TypeAlias = Mapping[str, float]  # nominal stresses in MPa, by the names of their unit load cases


@dataclass(frozen=True, kw_only=True)
class DeadLoad(Section, name="dead_load", title=say("Dead load"), affects=Affects.LIFE):
    """The nominal stresses in MPa that stay, with the meanings that they have in `Load`.

    It takes the place of `load.minimum`, where the dead load has another mix of stresses than the live load.
    """

    tension: float = key(
        say("Dead load: tension"),
        "MPa",
        default=0.0,
        range=(-LARGEST_STRESS, LARGEST_STRESS),
        absent_means=0,
        see="loading.md",
        help=say("A dead load with its own mix of stresses takes the place of load.minimum."),
    )
    bending: float = key(
        say("Dead load: bending"), "MPa", default=0.0, range=(-LARGEST_STRESS, LARGEST_STRESS), absent_means=0
    )
    in_plane_bending: float = key(
        say("Dead load: in-plane bending"), "MPa", default=0.0, range=(-LARGEST_STRESS, LARGEST_STRESS), absent_means=0
    )
    shear: float = key(
        say("Dead load: shear"), "MPa", default=0.0, range=(-LARGEST_STRESS, LARGEST_STRESS), absent_means=0
    )
    transverse: float = key(
        say("Dead load: transverse stress"), "MPa", default=0.0, range=(-LARGEST_STRESS, LARGEST_STRESS), absent_means=0
    )


COMPONENTS = tuple(part.name for part in fields(DeadLoad))


def stresses_of(load: Section) -> dict[str, float]:
    """Of a load or a dead load. Every model has tension, and another unit load case only where it is needed."""
    stresses = {name: getattr(load, name) for name in COMPONENTS}
    return {name: stress for name, stress in stresses.items() if stress or name == "tension"}


def nominal_of(stresses: Stresses, live: Stresses) -> float:
    """The part of these stresses by which the live load is measured, in MPa.

    That is the stress on the cracked face at the centre line. If the live load has none, it is its largest other one.
    """
    if live.get("tension", 0) + live.get("bending", 0):
        return stresses.get("tension", 0) + stresses.get("bending", 0)
    others = [name for name in live if name not in ("tension", "bending")]
    largest = max(others, key=lambda name: abs(live[name]))
    return stresses.get(largest, 0) / live[largest]


def _with_bending_reversed(stresses: Stresses) -> Stresses:
    return {name: -stress if name == "bending" else stress for name, stress in stresses.items()}


@dataclass(frozen=True)
class Loading:
    """Each cycle of the `spectrum` rises from the `dead` load, by its range times the `live` load.

    `dead` is in MPa, and its nominal stress is `minimum`. `live` has a nominal stress of 1 MPa. The `peak` is the
    largest nominal live stress in MPa, if a check needs one.
    """

    dead: Stresses
    live: Stresses
    spectrum: Spectrum
    minimum: float = 0.0
    peak: float | None = None

    @property
    def unit_loads(self) -> tuple[str, ...]:
        """The load cases that a model must solve."""
        return tuple(name for name in COMPONENTS if name == "tension" or self.live.get(name) or self.dead.get(name))

    @property
    def has_one_mix(self) -> bool:
        """Whether the dead load is `minimum` times the live load."""
        return all(self.dead.get(name, 0) == self.minimum * self.live.get(name, 0) for name in COMPONENTS)

    def under(self, live_stress: float) -> Stresses:
        """The dead load with this nominal live stress on it."""
        return {name: self.dead.get(name, 0) + live_stress * self.live.get(name, 0) for name in self.unit_loads}

    def on_other_face(self) -> "Loading":
        """As a crack on the opposite face of the plate feels it."""
        return replace(self, dead=_with_bending_reversed(self.dead), live=_with_bending_reversed(self.live))

    def is_worst_on_this_face(self) -> bool:
        """Whether it is certain, with no solve, that the opposite face has neither more range nor more stress."""
        loads = self.dead, self.live
        if not any(load.get("bending") for load in loads):
            return True
        adds_up = all(load.get("tension", 0) >= 0 and load.get("bending", 0) >= 0 for load in loads)
        return adds_up and "in_plane_bending" not in self.unit_loads


@dataclass(frozen=True, kw_only=True)
class Load(Section, name="load", title=say("Load")):
    """Nominal stresses in MPa, or their ranges for a life. Positive bending opens the cracked face.

    `tension` is on the centre line. `in_plane_bending` is at the edge y = +W/2, `shear` is τ_xy on the centre line,
    and `transverse` acts across the plate. `minimum` is the nominal stress at which each cycle starts: the dead load.
    """

    tension: float = key(
        say("Nominal tension"),
        "MPa",
        "σ_t",
        default=0.0,
        range=(-LARGEST_STRESS, LARGEST_STRESS),
        is_basic=True,
        help=say("For a life, each stress is a range. If a case gives no stress, this one is 80 MPa."),
    )
    bending: float = key(
        say("Nominal bending"),
        "MPa",
        "σ_b",
        default=0.0,
        range=(-LARGEST_STRESS, LARGEST_STRESS),
        is_basic=True,
        help=say("Positive bending opens the cracked face."),
    )
    in_plane_bending: float = key(
        say("Nominal in-plane bending"),
        "MPa",
        "σ_i",
        default=0.0,
        range=(-LARGEST_STRESS, LARGEST_STRESS),
        absent_means=0,
        help=say("The stress at the edge y = +W/2."),
    )
    shear: float = key(
        say("Nominal shear"),
        "MPa",
        "τ",
        default=0.0,
        range=(-LARGEST_STRESS, LARGEST_STRESS),
        absent_means=0,
        help=say("The stress on the centre line."),
    )
    transverse: float = key(
        say("Nominal transverse stress"),
        "MPa",
        "σ_y",
        default=0.0,
        range=(-LARGEST_STRESS, LARGEST_STRESS),
        absent_means=0,
        help=say("It acts across the plate."),
    )
    minimum: float = key(
        say("Dead load stress"),
        "MPa",
        "σ_min",
        default=0.0,
        range=(-LARGEST_STRESS, LARGEST_STRESS),
        absent_means=0,
        see="loading.md",
        help=say("The nominal stress at which each cycle starts: a dead load with the live load's mix."),
    )

    def _check(self) -> None:
        why = say("the cracked face must be in tension")
        require_range("load.tension + load.bending", nominal_stress(self), 1e-3, LARGEST_STRESS, "MPa", why)


def nominal_stress(load: Load) -> float:
    """On the cracked face at the centre line, in MPa. If there is none, the size of the largest other stress."""
    return load.tension + load.bending or max(abs(load.in_plane_bending), abs(load.shear), abs(load.transverse))


USUAL_LOAD = Load(tension=80.0)


def unit_load(load: Load) -> Load:
    """The same mix, with a nominal stress of 1 MPa."""
    return Load(**{name: round(stress / nominal_stress(load), 12) for name, stress in stresses_of(load).items()})


set_given(USUAL_LOAD, Given())  # it is a default
