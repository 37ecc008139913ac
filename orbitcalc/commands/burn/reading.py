"""Which orbit each given of a burn describes, and how much they say between them."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

from orbitcalc.commands.orbit import ORIENTATION, has_given_in
from orbitcalc.commands.rocket import fixes_delta_v
from orbitcalc.core.catalogue import INITIAL, START, TO, having, plain_name
from orbitcalc.core.errors import InputError, quoted
from orbitcalc.core.question import Given, Question
from orbitcalc.core.roles import Role
from orbitcalc.core.traits import Trait
from orbitcalc.laws.burn import PLACE

# A flag such as --to-period aims at the new orbit, whose results have the plain names.
AIMS = Role({TO[name]: name for name in having(Trait.ORBIT | Trait.MOTION)})
NAMED_AIMS = {"circular": "eccentricity", "escape": "specific_energy"}  # each makes that quantity zero
OUT_OF_PLANE = (
    "normal",
    "plane_change",
    "inclination",
    "ascending_node",
    "velocity",
    "burn_vector",
    "eccentricity_vector",
)
_ENERGY = ("semi_major_axis", "major_axis", "period", "mean_motion", "excess_speed", "c3", "energy")
# Givens that say the same thing count once.
_SAME_AS = {
    **dict.fromkeys(_ENERGY, "specific_energy"),
    **dict.fromkeys(("altitude", "position", "circular_speed", "escape_speed", "acceleration"), "radius"),
    **dict.fromkeys(having(Trait.SPEED_FRACTION), "speed"),
    "eccentricity_vector": "velocity",
    "periapsis_altitude": "periapsis",
    "apoapsis_altitude": "apoapsis",
}


def in_usual_form(question: Question) -> bool:
    """Return whether the plain flags describe the old orbit.

    Beside an `initial_` flag they describe the new.
    """
    return "eccentricity" in question.roles


def read(question: Question) -> Question:
    """Put each given under the name of the result that it is."""
    givens = dict(question.givens)
    if has_given_in(INITIAL, givens):
        # The orbits share the place. If it is given for both, the two must agree.
        roles = AIMS | {plain: name for plain, name in PLACE.items() if name not in givens}
    else:
        roles = AIMS | INITIAL
    if (word := question.settings.get("to")) is not None:
        if word.lower() not in NAMED_AIMS:
            raise InputError(
                f"--to takes circular or escape, but has {quoted(word)}. "
                "For a size, use --to-apoapsis, --to-periapsis or --to-period."
            )
        name = NAMED_AIMS[word.lower()]
        givens["to"] = Given(name, f"--to {word.lower()}", np.zeros(1))
        roles |= {"to": name}
    return question._replace(givens=givens).in_roles(roles)


class Told(NamedTuple):
    """The independent things said of one orbit within its plane. Three fix it, and the point on it."""

    shape: set[str]
    point: set[str]

    @property
    def numbers(self) -> int:
        if "velocity" in self.point:
            return 2 + ("radius" in self.point)
        return min(min(len(self.shape), 2) + len(self.point), 3)


def _told(names: Iterable[str]) -> Told:
    meant = {_SAME_AS.get(name, name) for name in names if name in INITIAL and name not in ORIENTATION}
    return Told(meant - START.keys(), meant & START.keys())


def of_old_orbit(givens: Collection[str]) -> Told:
    return _told(plain_name(name) for name in givens if name in INITIAL.variables)


def of_new_orbit(givens: Collection[str]) -> Told:
    return _told(name for name in givens if name not in PLACE)


def aims_in(givens: Collection[str]) -> int:
    """How many things are asked of the new orbit within its plane."""
    turned = "apse_rotation" in givens or "argument_of_periapsis" in givens
    raised = "specific_energy_change" in givens or "energy_change" in givens
    return of_new_orbit(givens).numbers + turned + raised


def impulse_in(givens: Collection[str]) -> list[str]:
    """What is said of the impulse within the plane."""
    if "burn_vector" in givens:
        return ["prograde", "outward"]
    sized = ["delta_v"] if "delta_v" in givens or fixes_delta_v(givens) else []
    return [name for name in ("prograde", "outward", "burn_angle") if name in givens] + sized
