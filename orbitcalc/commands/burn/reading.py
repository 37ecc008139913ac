"""Which orbit each given of a burn describes, and how much they say between them."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

from orbitcalc.commands.orbit import ORIENTATION, SPEED_FRACTIONS
from orbitcalc.commands.rocket import fixes_delta_v
from orbitcalc.core.catalogue import OLD_ORBIT, QUANTITIES
from orbitcalc.core.errors import ConflictError, InputError, quoted
from orbitcalc.core.question import Given, Question
from orbitcalc.laws.burn import BEFORE, PLACE

AIMS = {
    f"to_{name}": name
    for name in (
        "apoapsis", "periapsis", "apoapsis_altitude", "periapsis_altitude", "period", "semi_major_axis",
        "eccentricity", "excess_speed", "inclination", "velocity",
    )
}  # fmt: skip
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
    **dict.fromkeys(SPEED_FRACTIONS, "speed"),
    "eccentricity_vector": "velocity",
    "periapsis_altitude": "periapsis",
    "apoapsis_altitude": "apoapsis",
}


def in_usual_form(question: Question) -> bool:
    """Whether the plain names describe the old orbit. Beside an `initial_` name, they describe the new."""
    return not any(name.startswith("initial_") for name in question.givens)


def as_results(question: Question) -> Question:
    """With each given under the name of the result that it is."""
    names = AIMS | (BEFORE if in_usual_form(question) else PLACE)
    typed = list(question.givens.items())
    if (word := question.settings.get("to")) is not None:
        if word.lower() not in NAMED_AIMS:
            raise InputError(
                f"--to takes circular or escape, but has {quoted(word)}. "
                "For a size, use --to-apoapsis, --to-periapsis or --to-period."
            )
        name = NAMED_AIMS[word.lower()]
        names, typed = (
            {**names, "to": name},
            [*typed, ("to", Given(name, f"--to {word.lower()}", np.zeros(1)))],
        )
    givens: dict[str, Given] = {}
    for name, given in typed:
        meant = name if name in PLACE and PLACE[name] in question.givens else names.get(name, name)
        if meant in givens:
            title = QUANTITIES[meant].title
            raise ConflictError(
                f"{givens[meant].label} and {given.label} both set the {title}. Leave one out."
            )
        givens[meant] = given
    return question._replace(givens=givens)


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
    meant = {_SAME_AS.get(name, name) for name in names if name in BEFORE and name not in ORIENTATION}
    return Told(meant & OLD_ORBIT.keys(), meant - OLD_ORBIT.keys())


def of_old_orbit(givens: Collection[str]) -> Told:
    return _told(name.removeprefix("initial_") for name in givens if name.startswith("initial_"))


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
