"""The rocket equation, for any command that has a `delta_v`.

A command adds `ROCKET` to its laws, `ROCKET_ANSWERS` to its headline and `ROCKET_RESULTS` to its main
results. It calls `use_rocket` before it takes its givens, solves for the free variables that this returns,
and ends with `finish_rocket`.
"""

from collections.abc import Collection

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, having
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import size_of
from orbitcalc.laws.rocket import ROCKET
from orbitcalc.solver.advice import remedy
from orbitcalc.solver.free_variables import FreeVariable, free
from orbitcalc.solver.state import SolveState

ROCKET_NAMES = having(Trait.ROCKET)
ROCKET_ANSWERS = "isp wet_mass propellant_mass thrust burn_time"
ROCKET_RESULTS = "exhaust_speed dry_mass propellant_fraction"
_MASSES = tuple(name for name in ROCKET_NAMES if QUANTITIES[name].kind is kinds.MASS)
_ENGINE, _PACE = having(Trait.ENGINE), having(Trait.BURN_RATE)
# A burn that lasts while a circular orbit turns by x radians loses up to x²/24 of itself: here, 1 %.
LONGEST_ARC = 0.5


def use_rocket(state: SolveState, timed: bool = False) -> list[FreeVariable]:
    """Bring in the laws, if a given calls for them. Return the free variables that they add.

    It is `timed` if a given of the command's own is the burn time by another name.
    """
    if not timed and not state.asked(*ROCKET_NAMES):
        return []
    state.assume_constant("standard_gravity", size_of("standard_gravity"), "standard", needed_by=["isp"])
    state.use(ROCKET)
    free_variables = free("standard_gravity", "exhaust_speed")
    if timed or state.asked(*_MASSES, *_PACE):
        free_variables += free("wet_mass")
    if timed or state.asked(*_PACE):
        free_variables += free("thrust")
    return free_variables


def fixes_delta_v(givens: Collection[str]) -> bool:
    """Return whether the rocket's own figures say how much it does."""
    masses = sum(name in givens for name in _MASSES) + all(name in givens for name in _PACE)
    if not any(name in givens for name in _ENGINE):
        return masses > 2 and all(name in givens for name in _PACE)
    return masses > 1 or "propellant_fraction" in givens


def finish_rocket(state: SolveState, *burns: tuple[str, str, str]) -> None:
    """Say what the rocket's givens lack, and warn of a burn too long to be an impulse.

    Each burn, in the order made, is the symbols of its size, of the mu that acts there, and of its radius.
    """
    if not state.asked(*ROCKET_NAMES):
        return
    goals = ["delta_v", "exhaust_speed"]
    if state.asked(*_MASSES):
        goals += ["propellant_mass", "wet_mass"]
    if state.asked(*_PACE):
        goals += _PACE
    if missing := [name for name in goals if name not in state]:
        advice = remedy(state, missing) or "The rocket equation needs --isp, and --wet-mass or --dry-mass."
        if missing[0] == "delta_v":
            advice = "Add --delta-v, or all of --isp, --wet-mass and --dry-mass."
        state.fall_short(f"the givens do not settle the {QUANTITIES[missing[0]].title}. {advice}")
    elif state.asked("mass2") and "wet_mass" not in state:
        state.fall_short("for the propellant's mass, add --wet-mass: --mass2 sets only the energies.")
    elif "thrust" in state:
        _warn_long_burns(state, burns)


def _warn_long_burns(state: SolveState, burns: tuple[tuple[str, str, str], ...]) -> None:
    mass, exhaust = state["wet_mass"], state["exhaust_speed"]
    for number, (size, mu, radius) in enumerate(burns, 1):
        burnt = -mass * np.expm1(-state.compute(size) / exhaust)
        mass = mass - burnt
        duration = burnt * exhaust / state["thrust"]
        arc = duration * state.compute(f"sqrt({mu}/{radius}^3)")
        state.warn_if(
            arc > LONGEST_ARC,
            "{which} lasts {duration}, in which a circular orbit there turns by {arc}. "
            "That is too long to count as an impulse, so expect it to cost more.",
            which=f"burn {number}" if len(burns) > 1 else "the burn",
            duration=(duration, kinds.TIME),
            arc=(arc, kinds.ANGLE),
        )
