"""Values that rest on the central body, such as 3R, geo or mars. They wait until all the givens are known."""

from collections.abc import Callable, Collection, Iterator

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import Body, find_body, radius_for_period, with_article
from orbitcalc.core.catalogue import SUN_SYNCHRONOUS
from orbitcalc.core.errors import ConflictError, InputError, MissingError
from orbitcalc.core.itinerary import host_of
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.question import Given, Question, take
from orbitcalc.core.units import CONSTANTS
from orbitcalc.physics import Array

_SOURCES_OF_FORCE = (
    "mu",
    "mass1",
    "total_mass",
    "surface_gravity",
    "density",
    "schwarzschild_radius",
    "charge1",
    "charge2",
    "force_constant",
)
_SIZES = ("body_radius", "body_diameter")
_NO_ORBIT = (
    "body_",
    "hill_",
    "schwarzschild_",
    "flyby_",
    "origin_radius",
    "destination_radius",
    "planet_radius",
)


def part_of_orbit(quantity: Quantity) -> str:
    """Whether a quantity gives an orbit's size as a "radius", an "altitude" or a "period"; else nothing."""
    name = quantity.name
    if quantity.vector or name.startswith(_NO_ORBIT):
        return ""
    if quantity.kind is kinds.TIME:
        return "period" if name.endswith("period") and not name.startswith(("rotation", "synodic")) else ""
    if quantity.kind is kinds.LENGTH and name.endswith("altitude"):
        return "altitude"
    sizes = ("radius", "periapsis", "apoapsis", "semi_major_axis")
    return "radius" if quantity.kind is kinds.LENGTH and name.endswith(sizes) else ""


class Centre:
    """The central body's figures, as far as a question's givens say."""

    def __init__(self, question: Question, label: str, may_assume: bool = True) -> None:
        self._question, self._label, self._may_assume = question, label, may_assume
        self.assumed = False  # whether a figure was the Earth's for want of another

    def _given(self, name: str) -> "Array | None":
        given = self._question.givens.get(name)
        if given and given.pending is not None:
            raise InputError(f"{given.label} and {self._label} rest on each other. Give one as a number.")
        return given.value if given else None

    def _body(self, what: str, otherwise: str, own_flag: str = "") -> Body:
        givens = self._question.givens
        if "body" in givens:
            return find_body(givens["body"].word)
        if not self._may_assume:
            raise MissingError(
                f"{self._label}: this command has no central body, so no {what}. Type it like {otherwise}."
            )
        if any(name in givens for name in _SOURCES_OF_FORCE):
            flags = f"--body or {own_flag}" if own_flag else "--body"
            raise MissingError(f"{self._label}: {what} needs the central body. Add {flags}.")
        self.assumed = True
        return find_body("earth")

    @property
    def radius(self) -> "float | Array":
        if (radius := self._given("body_radius")) is not None:
            return radius
        if (diameter := self._given("body_diameter")) is not None:
            return diameter / 2
        body, given = (
            self._body("R", "earth.radius", "--body-radius"),
            self._question.givens.get("body_radius"),
        )
        return body.mean_radius if given and given.word == "mean" else body.equatorial_radius

    @property
    def rotation_period(self) -> "float | Array":
        if (period := self._given("rotation_period")) is not None:
            return period
        if (radius := self._given("synchronous_radius")) is not None:
            return np.asarray(2 * np.pi * np.sqrt(radius**3 / self._mu()))
        return self._body(
            "synchronous orbit", "earth.synchronous_radius", "--rotation-period"
        ).rotation_period

    @property
    def synchronous_radius(self) -> "float | Array":
        return radius_for_period(self._mu(), self.rotation_period)

    def _mu(self) -> "float | Array":
        if (mu := self._given("mu")) is not None:
            return mu
        if (total := self._gravity_of("total_mass")) is not None:
            return total
        central = self._gravity_of("mass1")
        if central is None and (gravity := self._given("surface_gravity")) is not None:
            central = gravity * self.radius**2
        if central is None and (density := self._given("density")) is not None:
            central = self._constant * density * 4 / 3 * np.pi * self._mean_radius**3
        if central is None:
            central = self._body("synchronous orbit", "earth.synchronous_radius").mu
        if (ratio := self._given("mass_ratio")) is not None:
            return np.asarray(central * (1 + ratio))
        second = self._gravity_of("mass2")
        return central if second is None else central + second

    def _gravity_of(self, name: str) -> "float | Array | None":
        """G times a given mass."""
        if (mass := self._given(name)) is None:
            return None
        if word := self._question.givens[name].word:
            return find_body(word).mu
        return np.asarray(mass * self._constant)

    @property
    def _constant(self) -> "float | Array":
        constant = self._given("gravitational_constant")
        return CONSTANTS["G"] if constant is None else constant

    @property
    def _mean_radius(self) -> "float | Array":
        if any(self._given(name) is not None for name in _SIZES):
            return self.radius
        return self._body("the density", "earth.mass", "--body-radius").mean_radius


# What a given's `pending` holds: from the central body and the given's own numbers, its value in SI.
Pending = Callable[[Centre, Array], Array]


def resolved(question: Question, takes: Collection[str]) -> Question:
    """With a number for every value. `takes` are the command's givens."""
    has_body = "body" in takes
    waiting = [given for given in question.givens.values() if given.pending is not None]
    for given in question.givens.values():
        if given.window and "depart" not in takes:
            raise InputError(
                f"{given.label}: a range is FIRST..LAST:COUNT with a count of 2 or more, as in 1h..2h:61."
            )
    for given in waiting:
        if host := host_of(given.name, question.givens):
            question = _with(question, _about_host(question, given, host))
        elif given.primary and has_body:
            question = _about(question, given, takes)
    # The body's own figures go first, since the others may rest on them.
    for given in sorted(waiting, key=lambda given: given.name not in (*_SIZES, *_SOURCES_OF_FORCE)):
        if question.givens[given.name].pending is not None:
            question = _settled(question, given, has_body)
    for given in question.givens.values():
        if given.word == SUN_SYNCHRONOUS:
            question = _following_the_sun(question, given, takes)
    return question


def _following_the_sun(question: Question, given: Given, takes: Collection[str]) -> Question:
    """A sun-synchronous orbit is one whose node turns once in the body's year."""
    label, others = (
        f"{given.label} {given.word}",
        {n: g for n, g in question.givens.items() if g is not given},
    )
    if "node_rate" not in takes:
        raise InputError(f"{label} belongs to circular, ellipse, classify and launch. Here, give an angle.")
    if "node_rate" in others:
        raise ConflictError(
            f"{label} and {others['node_rate'].label} both set the node's rate. Leave one out."
        )
    if "body" not in others:
        if any(name in others for name in _SOURCES_OF_FORCE):
            raise MissingError(
                f"{label} needs the body's year. Add --body, or give --node-rate, as in 360deg/yr."
            )
        others["body"] = Given("body", label, word="Earth")
    year = find_body(others["body"].word).year
    if year is None:
        raise MissingError(f"{label} needs the body's year, and the Sun has none. Change --body.")
    return _with(question._replace(givens=others), Given("node_rate", label, np.array([2 * np.pi / year])))


def _with(question: Question, given: Given) -> Question:
    return question._replace(givens={**question.givens, given.name: given})


def _about(question: Question, given: Given, takes: Collection[str]) -> Question:
    for name in ("body", "mass1"):
        other = question.givens.get(name)
        if other and other.word and other.word != given.primary:
            remedy = "The body to fly by is --planet." if "planet" in takes else "Change one of them."
            raise ConflictError(
                f"{given.label} is an orbit about {with_article(given.primary)}, but {other.label} makes "
                f"{with_article(other.word)} the central body. {remedy}"
            )
    return (
        question
        if "body" in question.givens
        else _with(question, Given("body", given.label, word=given.primary))
    )


def _about_host(question: Question, given: Given, host: Body) -> Given:
    """Settled by one of the several bodies of a voyage or a flyby."""
    if given.primary and given.primary != host.name:
        raise ConflictError(
            f"{given.label} names an orbit about {with_article(given.primary)}, "
            f"but belongs to {with_article(host.name)}. Give a length."
        )
    alone = {"body": Given("body", given.label, word=host.name), given.name: given}
    return _settled(question._replace(givens=alone), given, True).givens[given.name]


def _settled(question: Question, given: Given, has_body: bool) -> Question:
    assert given.value is not None and given.pending is not None
    # A given that rests on the body does not also define it: --mu "g0*R^2" takes the Earth's R.
    others = question._replace(givens={n: g for n, g in question.givens.items() if n != given.name})
    shape = (*given.value.shape[:-1], question.size)
    value, sigma, assumed = np.zeros(shape), np.zeros(shape), False
    for axis, rows, function in _alike(given.pending, question.size):
        centre = Centre(others if len(rows) == question.size else others.take(rows), given.label, has_body)
        argument = take(given.value[axis], rows)
        value[axis][rows] = function(centre, argument)
        if given.sigma is not None:
            sigma[axis][rows] = np.abs(
                function(centre, argument + take(given.sigma[axis], rows)) - value[axis][rows]
            )
        assumed |= centre.assumed
    if assumed:
        question = _with(question, Given("body", given.label, word="Earth"))
    return _with(question, given._replace(value=value, sigma=sigma if sigma.any() else None, pending=None))


def _alike(pending: Array, size: int) -> Iterator[tuple[tuple[int, ...], Array, Pending]]:
    """Each function, with the component and the rows that it is for."""
    for axis in np.ndindex(pending.shape[:-1]):
        functions = pending[axis].tolist()
        if len(functions) == 1:
            yield axis, np.arange(size), functions[0]
            continue
        rows_of: dict[Pending, list[int]] = {}
        for row, function in enumerate(functions):
            rows_of.setdefault(function, []).append(row)
        for function, rows in rows_of.items():
            yield axis, np.array(rows), function
