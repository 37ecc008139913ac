"""The names whose meaning depends on the quantity that is typed: R, geo, moon, escape.

A body's name is a mass wherever a mass is asked for, and otherwise the `figure` that the quantity declares.

A named orbit is a circle. It stands for its radius, its altitude or its period, according to the quantity's
traits. In any other length of an orbit, such as a diameter, it is the radius but may not stand alone.
"""

import math
import re
from typing import Any

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import Body, all_bodies
from orbitcalc.core.errors import did_you_mean, listed
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import CONSTANTS, dimension_of, unit_for
from orbitcalc.core.units.dimensions import TIME, Dimension
from orbitcalc.reading.amounts import Amount, as_multiple, plain, with_unit
from orbitcalc.reading.arithmetic import Names, UnusableName
from orbitcalc.reading.central_body import CentralBody

_LENGTH = dimension_of(kinds.LENGTH)
# Each name of the synchronous orbit, with the central body that it implies.
_SYNCHRONOUS = {"synchronous": "", "geo": "Earth", "geostationary": "Earth", "geosynchronous": "Earth"}
_SCHWARZSCHILD = re.compile(r"schwarzschild(?:[ _-]radi(?:us|i))?")
# Units that books also use as constants, with no number before them.
_LONE_UNITS = {("e", kinds.CHARGE): "elementary_charge", ("g", kinds.ACCELERATION): "standard_gravity"}
# The quantities that a named orbit can stand for, each with the example that answers "leo".
_LOW_ORBIT = {Trait.ORBIT_RADIUS: "R+400km", Trait.ALTITUDE: "400km", Trait.ORBIT_PERIOD: "90min"}


def is_other_orbit_length(quantity: Quantity) -> bool:
    """Return whether it is a length that a circle has, but that is neither its radius nor its altitude."""
    return (
        quantity.kind is kinds.LENGTH
        and quantity.has(Trait.ELEMENT)
        and not quantity.has(Trait.OPEN_ONLY | Trait.ORBIT_RADIUS | Trait.ALTITUDE)
    )


class ValueNames:
    """The `Names` of one quantity's value. It records what the names that it was asked for depend on."""

    def __init__(
        self, quantity: Quantity, label: str, outer: Names | None, centre: CentralBody | None = None
    ) -> None:
        """`outer` names, such as a worksheet's, come first. Without a `centre`, its figures are NaN."""
        self._quantity = quantity
        self._label = label
        self._outer = outer
        self._centre = centre
        self.needs_body = False
        self.orbits: list[str] = []  # the named orbits that it gave as lengths
        self.primaries: set[str] = set()  # the central bodies that named orbits imply

    def __call__(self, word: str) -> Amount | None:
        if self._outer and (amount := self._outer(word)):
            return amount
        quantity, lower = self._quantity, word.lower()
        if word == "R":
            return Amount(self._figure("radius"), _LENGTH)
        if _SCHWARZSCHILD.fullmatch(lower):
            if self._centre and quantity.has(Trait.BODY_SIZE):
                self._centre.refuse_mass_from_size()
            return Amount(self._figure("schwarzschild_radius"), _LENGTH)
        if unit := _LONE_UNITS.get((word, quantity.kind)):
            return with_unit(plain(1), word, unit_for(unit, quantity.kind))
        if lower in _SYNCHRONOUS:
            return self._synchronous(word)
        speed = re.sub(r"[ _-](?:speed|velocity)$", "", lower)
        if quantity.kind is kinds.SPEED and speed in quantity.words:
            # It gets a dimension of its own, since only multiples of it make sense.
            return as_multiple(Amount(np.float64(1), Dimension(((speed, 1.0),))), word)
        body = all_bodies().get(lower)
        if body and quantity.kind is kinds.MASS:
            return Amount(np.float64(body.mass), dimension_of(kinds.MASS))
        if body and quantity.figure:
            return self._of_body(body)
        of_an_orbit = quantity.has(Trait.ORBIT_RADIUS | Trait.ALTITUDE) or is_other_orbit_length(quantity)
        if body and body.primary and body.orbit_radius and of_an_orbit:
            self.needs_body = True
            self.primaries.add(body.primary)
            return self._orbit(word, np.float64(body.orbit_radius))
        return None

    def _of_body(self, body: Body) -> Amount:
        """Return the figure of a named body that the quantity asks for."""
        quantity = self._quantity
        if quantity.figure == "diameter":
            value = body.radius and 2 * body.radius
        elif quantity.figure == "schwarzschild_radius":
            value = 2 * body.mu / CONSTANTS["c"] ** 2
        else:
            value = getattr(body, quantity.figure)
        if value is None:
            title = quantity.figure.replace("_", " ")
            raise UnusableName(f"{self._label}: the {title} is not known for {body.name}. Give a number.")
        if quantity.has(Trait.ORBIT_PERIOD) and body.primary:
            self.needs_body = True
            self.primaries.add(body.primary)
        return Amount(np.float64(value), dimension_of(quantity.kind))

    def _figure(self, name: str) -> Any:
        self.needs_body = True
        return np.float64(1) * (getattr(self._centre, name) if self._centre else math.nan)

    def _synchronous(self, word: str) -> Amount:
        if primary := _SYNCHRONOUS[word.lower()]:
            self.primaries.add(primary)
        if self._quantity.has(Trait.ORBIT_PERIOD):
            return Amount(self._figure("rotation_period"), TIME)
        return self._orbit(word, self._figure("synchronous_radius"))

    def _orbit(self, word: str, radius: Any) -> Amount:
        self.orbits.append(word)
        if self._quantity.has(Trait.ALTITUDE):
            return Amount(radius - self._figure("radius"), _LENGTH)
        return Amount(radius, _LENGTH)


def remedy_for_unknown(word: str, quantity: Quantity) -> str:
    """Return the advice for a word that means nothing as this quantity."""
    if word == "r":
        return "For the central body's radius, type R."
    if word.lower() in ("leo", "meo", "heo"):
        for trait, form in _LOW_ORBIT.items():
            if quantity.has(trait):
                return f"It names a range of orbits. Say which, in a form like {form}."
    usual = quantity.kind.usual
    example = f"Give a number and a unit, such as 7{usual}" if usual else "Give a number"
    if quantity.words:
        example += f", or {listed(quantity.words, 'or')}"
    if not word.isalpha():  # it is no misspelt word, and a table may have thousands, such as serial numbers
        return f"{example}."
    return did_you_mean(word, _words_accepted(quantity), f"{example}.")


def _words_accepted(quantity: Quantity) -> list[str]:
    words = list(quantity.words)
    if quantity.kind is kinds.MASS or quantity.figure or quantity.has(Trait.ORBIT_RADIUS):
        words += all_bodies()
    if quantity.has(Trait.RADIUS):
        words.append("schwarzschild")
    if any(map(quantity.has, _LOW_ORBIT)):
        words.append("synchronous")
    return words
