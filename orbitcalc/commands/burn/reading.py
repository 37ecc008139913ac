"""Which orbit each given of a burn describes: the old one, the new one, or neither."""

from typing import NamedTuple

import numpy as np

from orbitcalc.commands.orbit import has_given_in
from orbitcalc.commands.rocket import fixes_delta_v
from orbitcalc.core.catalogue import INITIAL, QUANTITIES, TO, has, having, is_vector
from orbitcalc.core.errors import InputError, quoted
from orbitcalc.core.question import Given, Question
from orbitcalc.core.roles import Role
from orbitcalc.core.traits import Trait
from orbitcalc.laws.burn import PLACE

# A flag such as --to-period aims at the new orbit, whose results have the plain names.
AIMS = Role({TO[name]: name for name in having(Trait.ORBIT | Trait.MOTION)})
NAMED_AIMS = {"circular": "eccentricity", "escape": "specific_energy"}  # each makes that quantity zero


def in_usual_form(question: Question) -> bool:
    """Return whether the plain flags describe the old orbit.

    Beside an `initial_` flag they describe the new.
    """
    return "eccentricity" in question.roles


def moves_the_node(question: Question) -> bool:
    """Return whether the new plane is named by its node, with or without its inclination, and by no more."""
    return set(sorted_givens(question).turns) - {"inclination"} == {"ascending_node"}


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


class Givens(NamedTuple):
    """The names of a burn's givens, by what they describe."""

    old_orbit: list[str]  # within its plane
    old_point: list[str]
    aims: list[str]  # what is asked of the new orbit within its plane
    impulse: list[str]  # within the plane
    turns: list[str]  # what is said of the change of plane

    @property
    def old(self) -> list[str]:
        return self.old_orbit + self.old_point


def sorted_givens(question: Question) -> Givens:
    names = sorted(question.givens.keys() - {"body"}, key=lambda name: QUANTITIES[name].precedence)
    old = [name for name in names if name in INITIAL.variables]
    new = [
        name for name in names if name not in old and not has(name, Trait.BODY | Trait.ROCKET | Trait.PLACE)
    ]
    turns = [name for name in new if has(name, Trait.OUT_OF_PLANE)]
    # A vector says something within the plane, as well as across it.
    in_plane = [name for name in new if name not in turns or is_vector(name)]
    impulse = [name for name in in_plane if has(name, Trait.IMPULSE)]
    if "delta_v" not in impulse and fixes_delta_v(question.givens):
        impulse.append("delta_v")
    return Givens(
        old_orbit=[name for name in old if has(name, Trait.ELEMENT)],
        old_point=[name for name in old if has(name, Trait.POINT)],
        aims=[name for name in in_plane if name not in impulse],
        impulse=impulse,
        turns=turns,
    )
