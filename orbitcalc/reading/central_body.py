"""Values that depend on other givens, such as 3R, geo, mars or G*6e24kg.

Such a value cannot be computed when it is read, because --body, --body-radius or -G may come later, or from
a column. So its given is pending: each element carries a function of the central body. `resolved` calls
those functions once the whole question is known, and `CentralBody` supplies the figures that they ask for.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

import numpy as np

from orbitcalc.core.bodies import Body, find_body, radius_for_period, with_article
from orbitcalc.core.catalogue import QUANTITIES, SUN_SYNCHRONOUS, has, having
from orbitcalc.core.errors import ConflictError, InputError, MissingError
from orbitcalc.core.itinerary import host_of, owner_of_g
from orbitcalc.core.kinds import DATE
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.question import Given, Question, take
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import CONSTANTS
from orbitcalc.physics import Array

_G = "gravitational_constant"
_SETS_THE_FORCE = Trait.STRENGTH | Trait.ELECTRIC


class CentralBody:
    """The central body's figures. Each comes from the givens if they say, or else from the named body."""

    def __init__(self, question: Question, label: str, may_assume: bool = True) -> None:
        """`label` names the value that asks. With `may_assume`, an unnamed body may be the Earth."""
        self._question = question
        self._label = label
        self._may_assume = may_assume
        self.assumed_earth = False

    def of(self, quantity: Quantity) -> "CentralBody":
        """Return the centre that a quantity is measured from, which differs in a voyage or a flyby."""
        givens = self._question.givens
        host = host_of(quantity, givens)
        if host is None:
            return self
        figures = {"body": Given("body", self._label, word=host.body.name)}
        for name, given in givens.items():
            if name == _G or (name in QUANTITIES and QUANTITIES[name].role == host.role):
                figures[QUANTITIES[name].plain] = given
        return CentralBody(self._question._replace(givens=figures), self._label)

    @property
    def given_g(self) -> "Array | None":
        """The gravitational constant, if one was given or the body has its own."""
        if (given := self._given(_G)) is not None:
            return given
        owner = owner_of_g(self._question.givens)
        return np.array([owner.own_g]) if owner else None

    @property
    def radius(self) -> "float | Array":
        if (radius := self._given("body_radius")) is not None:
            return radius
        if (diameter := self._given("body_diameter")) is not None:
            return diameter / 2
        body = self._body("R", "earth.radius", "--body-radius")
        choice = self._question.givens.get("body_radius")
        equatorial = body.needed("radius", "--body-radius")
        return body.needed("mean_radius", "--body-radius") if choice and choice.word == "mean" else equatorial

    @property
    def rotation_period(self) -> "float | Array":
        if (period := self._given("rotation_period")) is not None:
            return period
        if (radius := self._given("synchronous_radius")) is not None:
            return np.asarray(2 * np.pi * np.sqrt(radius**3 / self._mu()))
        body = self._body("synchronous orbit", "earth.synchronous_radius", "--rotation-period")
        return body.needed("rotation_period", "--rotation-period")

    @property
    def synchronous_radius(self) -> "float | Array":
        return radius_for_period(self._mu(), self.rotation_period)

    @property
    def schwarzschild_radius(self) -> "float | Array":
        """That of the central mass alone, wherever the givens tell it from the orbiting one."""
        total = self._total_mu()
        if total is None or "mass1" in self._question.givens:
            mu = self._central_mu("Schwarzschild radius", "2*sun.mu/c^2")
        elif (ratio := self._given("mass_ratio")) is not None:
            mu = total / (1 + ratio)
        else:
            orbiting = self._g_times("mass2")
            mu = total if orbiting is None else total - orbiting
        return 2 * mu / CONSTANTS["c"] ** 2

    def refuse_mass_from_size(self) -> None:
        """Refuse a size that is to come from the mass, if the mass is to come from that size."""
        givens = self._question.givens
        weighs = [givens[name].label for name in ("surface_gravity", "density") if name in givens]
        if weighs and givens.keys().isdisjoint(("mass1", "mu", "total_mass")):
            raise InputError(f"{self._label} needs the mass, and {weighs[0]} needs the size. Give --mass1.")

    def _given(self, name: str) -> "Array | None":
        given = self._question.givens.get(name)
        if given and given.pending is not None:
            raise InputError(f"{given.label} and {self._label} rest on each other. Give one as a number.")
        return given.value if given else None

    def _body(self, needed: str, example: str, own_flag: str = "") -> Body:
        """Return the named body. The arguments word the error if there is none."""
        givens = self._question.givens
        if "body" in givens:
            return find_body(givens["body"].word)
        if not self._may_assume:
            raise MissingError(
                f"{self._label}: this command has no central body, so no {needed}. Type it like {example}."
            )
        if any(name in givens for name in having(_SETS_THE_FORCE)):
            flags = f"--body or {own_flag}" if own_flag else "--body"
            raise MissingError(f"{self._label}: {needed} needs the central body. Add {flags}.")
        self.assumed_earth = True
        return find_body("earth")

    def _mu(self) -> "float | Array":
        """Return G times the sum of both masses."""
        if (total := self._total_mu()) is not None:
            return total
        central = self._central_mu("synchronous orbit", "earth.synchronous_radius")
        if (ratio := self._given("mass_ratio")) is not None:
            return np.asarray(central * (1 + ratio))
        orbiting = self._g_times("mass2")
        return central if orbiting is None else central + orbiting

    def _total_mu(self) -> "float | Array | None":
        """Return G times the sum of both masses, if one given says what it is."""
        mu = self._given("mu")
        return self._g_times("total_mass") if mu is None else mu

    def _central_mu(self, needed: str, example: str) -> "float | Array":
        """Return G times the central mass alone. The arguments word the error if it is not known."""
        if (mu := self._g_times("mass1")) is not None:
            return mu
        if (gravity := self._given("surface_gravity")) is not None:
            return gravity * self.radius**2
        if (density := self._given("density")) is not None:
            return self._g() * density * 4 / 3 * np.pi * self._mean_radius() ** 3
        if (horizon := self._given("schwarzschild_radius")) is not None:
            return horizon * CONSTANTS["c"] ** 2 / 2
        # Any other given that sets the strength overrides the built-in figure too, which would then be wrong.
        for name, given in self._question.givens.items():
            if has(name, Trait.STRENGTH) and not QUANTITIES[name].role:
                raise InputError(f"{self._label}: no {needed} follows from {given.label}. Use --mu.")
        return self._mu_of(self._body(needed, example))

    def _mu_of(self, body: Body) -> "float | Array":
        mu: float | Array = body.mu_with(self._g())
        return mu

    def _g_times(self, mass_name: str) -> "float | Array | None":
        if (mass := self._given(mass_name)) is None:
            return None
        if body := self._question.givens[mass_name].word:
            return self._mu_of(find_body(body))
        return np.asarray(mass * self._g())

    def _g(self) -> "float | Array":
        return CONSTANTS["G"] if self.given_g is None else self.given_g

    def _mean_radius(self) -> "float | Array":
        if any(self._given(name) is not None for name in having(Trait.BODY_SIZE)):
            return self.radius
        return self._body("the density", "earth.mass", "--body-radius").needed("mean_radius", "--body-radius")


# An element of `Given.pending`. From the central body and the matching element of `value`, it gives SI.
Pending = Callable[[CentralBody, Array], Array]


def unchanged(centre: CentralBody, value: Array) -> Array:
    """Serve as the pending function of a plain number that shares an array with pending values."""
    return value


@dataclass(frozen=True, eq=False)
class ForGivenG:
    """The pending function of a value that uses G, and nothing of the central body.

    Such a value is read at once with CODATA's G, so that it is an ordinary number unless -G is given. If it
    is, the value is mapped along the straight line through two points: the ends of a range, or the value
    and one standard deviation above it.
    """

    as_read: tuple[float, float]
    recomputed: Callable[[CentralBody], tuple[Array, Array]]

    def __call__(self, centre: CentralBody, value: Array) -> Array:
        if centre.given_g is None:
            return value
        (old_start, old_stop), (start, stop) = self.as_read, self.recomputed(centre)
        along = (value - old_start) / ((old_stop - old_start) or 1.0)
        return interpolate(start, stop, along)


def interpolate(start: Array, stop: Array, along: Array) -> Array:
    """Return the point that is a fraction `along` of the way, and exactly `stop` at the end."""
    return np.where(along == 1, stop, start + (stop - start) * along)


def needs_body(given: Given) -> bool:
    """Return whether a given depends on the central body, and not just on G."""
    if given.pending is None:
        return False
    functions = given.pending[..., 0].flat  # the other rows have functions of the same types
    return not all(function is unchanged or isinstance(function, ForGivenG) for function in functions)


def resolve_pending(question: Question, takes: Collection[str]) -> Question:
    """Return the question with a number for every value. `takes` are the givens that the command accepts."""
    _refuse_stray_windows(question, takes)
    pending = [given for given in question.givens.values() if given.pending is not None]
    for given in filter(needs_body, pending):
        question = _with_implied_body(question, given, takes)
    for given in sorted(pending, key=_dependency_order):
        question = _with_value_computed(question, given, may_assume="body" in takes)
    for given in question.givens.values():
        if given.word == SUN_SYNCHRONOUS:
            question = _with_sun_synchronous_rate(question, given, takes)
    return question


def _refuse_stray_windows(question: Question, takes: Collection[str]) -> None:
    """Refuse a range with no count, unless the command has dates to search."""
    for given in question.givens.values():
        if given.window and not any(name in QUANTITIES and QUANTITIES[name].kind is DATE for name in takes):
            raise InputError(
                f"{given.label}: a range is FIRST..LAST:COUNT with a count of 2 or more, as in 1h..2h:61."
            )


def _dependency_order(given: Given) -> int:
    """Rank a pending given so that it comes after those that it may depend on."""
    if not needs_body(given):
        return 0 if given.name == _G else 1
    if has(given.name, Trait.BODY_SIZE):
        return 2
    return 3 if has(given.name, _SETS_THE_FORCE) else 4


def _with_given(question: Question, given: Given) -> Question:
    return question._replace(givens={**question.givens, given.name: given})


def _without(question: Question, name: str) -> Question:
    return question._replace(givens={key: given for key, given in question.givens.items() if key != name})


def _with_implied_body(question: Question, given: Given, takes: Collection[str]) -> Question:
    """Add the central body that a named orbit implies, as moon implies the Earth, or refuse a conflict."""
    if not given.primary or "body" not in takes:
        return question
    if host := host_of(QUANTITIES[given.name], question.givens):
        if not host.body.stands_for(given.primary):
            raise ConflictError(
                f"{given.label} names an orbit about {with_article(given.primary)}, "
                f"but belongs to {with_article(host.body.name)}. Give a length."
            )
        return question
    for name in ("body", "mass1"):
        other = question.givens.get(name)
        if other and other.word and not find_body(other.word).stands_for(given.primary):
            remedy = "The body to fly by is --planet." if "planet" in takes else "Change one of them."
            raise ConflictError(
                f"{given.label} is an orbit about {with_article(given.primary)}, but {other.label} makes "
                f"{with_article(other.word)} the central body. {remedy}"
            )
    if "body" in question.givens:
        return question
    copy = question.givens["mass1"].word if "mass1" in question.givens else ""
    return _with_given(question, Given("body", given.label, word=copy or given.primary))


def _with_value_computed(question: Question, given: Given, may_assume: bool) -> Question:
    """Replace a pending given by its value and standard deviation in every row."""
    assert given.value is not None and given.pending is not None
    # A given that depends on the body does not also define it: --mu "g0*R^2" takes the Earth's R.
    others = _without(question, given.name)
    if not needs_body(given) and _G not in others.givens and not owner_of_g(others.givens):
        return _with_given(question, given._replace(pending=None))
    shape = (*given.value.shape[:-1], question.size)
    value, sigma = np.zeros(shape), np.zeros(shape)
    for axis, rows, function in _grouped_by_function(given.pending, question.size):
        centre = CentralBody(
            others if len(rows) == question.size else others.take(rows), given.label, may_assume
        )
        argument = take(given.value[axis], rows)
        value[axis][rows] = function(centre, argument)
        if given.sigma is not None:
            one_sigma_up = function(centre, argument + take(given.sigma[axis], rows))
            sigma[axis][rows] = np.abs(one_sigma_up - value[axis][rows])
        if centre.assumed_earth:
            question = _with_given(question, Given("body", given.label, word="Earth"))
    computed = given._replace(value=value, sigma=sigma if sigma.any() else None, pending=None)
    return _with_given(question, computed)


def _grouped_by_function(pending: Array, size: int) -> Iterator[tuple[tuple[int, ...], Array, Pending]]:
    """Yield each distinct function once, after the vector component and the rows that it serves."""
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


def _with_sun_synchronous_rate(question: Question, given: Given, takes: Collection[str]) -> Question:
    """Replace the word sun-synchronous by what it means: the node turns once in the body's year."""
    label = f"{given.label} {given.word}"
    question = _without(question, given.name)
    if "node_rate" not in takes:
        raise InputError(f"{label} belongs to circular, ellipse, classify and launch. Here, give an angle.")
    if other := question.givens.get("node_rate"):
        raise ConflictError(f"{label} and {other.label} both set the node's rate. Leave one out.")
    if "body" not in question.givens:
        if any(name in question.givens for name in having(_SETS_THE_FORCE)):
            raise MissingError(
                f"{label} needs the body's year. Add --body, or give --node-rate, as in 360deg/yr."
            )
        question = _with_given(question, Given("body", label, word="Earth"))
    body = find_body(question.givens["body"].word)
    if (year := body.year) is None:
        remedy = f"Set each primary and orbit_radius in {body.file}." if body.file else "Change --body."
        raise MissingError(f"{label} needs the body's year, and {with_article(body.name)} has none. {remedy}")
    return _with_given(question, Given("node_rate", label, np.array([2 * np.pi / year])))
