"""Reading the [bodies.NAME] tables of a configuration file."""

import math
import re
from collections.abc import Collection
from typing import Any

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import PROPERTIES, Body, body_key, built_in_bodies, with_own_bodies
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError, UnitError, did_you_mean, listed, quoted
from orbitcalc.core.question import Given, Question
from orbitcalc.core.tokens import tidy, value_tokens
from orbitcalc.core.units import CONSTANTS
from orbitcalc.core.units.spellings import MULTIPLIERS, is_everyday
from orbitcalc.reading.arithmetic import checked_text
from orbitcalc.reading.central_body import CentralBody
from orbitcalc.reading.measures import Style, read_measure
from orbitcalc.reading.parsed_value import before_unit

# The quantity that each figure is read as. G is first, since the others may use it.
_FIGURES = {
    "G": "gravitational_constant",
    "mass": "mass1",
    "mu": "mu",
    "radius": "body_radius",
    "mean_radius": "body_radius",
    "rotation_period": "rotation_period",
    "orbit_radius": "radius",
    "j2": "j2",
}
_LINKS = ("like", "primary")
BODY_KEYS = (*_LINKS, *_FIGURES)
_ALSO_TYPED = {
    "gm": "mu",
    "parent": "primary",
    "equatorial_radius": "radius",
    "semi_major_axis": "orbit_radius",
}
_NAME = re.compile(r"(?=.{1,40}$)[^\W\d_]\w*(?:[- ]\w+)*")
# Besides the units and each quantity's words, these mean something in a value or a cell.
_RESERVED = {
    *("r", "g", "c", "e", "g0", "pi", "per", "sso", "nan", "inf", "na", "none", "null"),
    *("synchronous", "geo", "geostationary", "geosynchronous"),
}
MOST_LINKS = 20  # in a chain of primaries or of likes


def read_bodies(tables: Any, path: str, top_keys: Collection[str]) -> tuple[dict[str, Body], list[str]]:
    """Return the bodies by their keys, and the warnings about how their figures were read."""
    if not isinstance(tables, dict):
        raise InputError("bodies needs a table for each body, under a heading such as [bodies.kerbin].")
    reader = _Reader(path)
    for name, table in tables.items():
        reader.declare(name, table, top_keys)
    bodies = {key: reader.body(key) for key in reader.tables}
    for body in bodies.values():
        _check_name(body.name)
    return bodies, reader.warnings


class _Reader:
    """Reads each body after the one that it is like and the one that it orbits."""

    def __init__(self, path: str) -> None:
        self._path = path
        self._bodies: dict[str, Body] = {}
        self.tables: dict[str, tuple[str, dict[str, Any]]] = {}  # by key, each with its name as written
        self.warnings: list[str] = []

    def declare(self, name: str, table: Any, top_keys: Collection[str]) -> None:
        """Check a body's name and keys."""
        key, label = body_key(name), f"bodies.{name}"
        if not _NAME.fullmatch(name) or tidy(name) != name or value_tokens(key)[0].text != key:
            raise InputError(
                f"bodies.{quoted(name)} cannot be a name. Start with a letter, and use up to 40 letters, "
                "digits, hyphens, underscores and spaces."
            )
        if key in built_in_bodies():
            raise InputError(
                f'{label} would redefine a built-in body. Choose another name, and add like = "{key}".'
            )
        if key in self.tables:
            raise InputError(f"{label} and bodies.{self.tables[key][0]} are the same name. Change one.")
        if not isinstance(table, dict):
            raise InputError(f"{label} needs a table. Put a body's figures under [bodies.NAME].")
        for typed in (each for each in table if each not in BODY_KEYS):
            meant = _ALSO_TYPED.get(typed.lower(), typed)
            remedy = did_you_mean(meant, BODY_KEYS, f"The keys are {listed(BODY_KEYS)}.")
            if typed in top_keys:
                remedy = "Move it above the first [bodies.NAME]."
            raise InputError(f"{label} has no key {quoted(typed)}. {remedy}")
        if "mass" in table and "mu" in table:
            raise InputError(f"{label} has both mass and mu. Keep one.")
        self.tables[key] = name, table

    def body(self, key: str, waiting: tuple[str, ...] = ()) -> Body:
        """Return a body, and read it if need be. The `waiting` bodies need it, each for the next."""
        if found := built_in_bodies().get(key) or self._bodies.get(key):
            return found
        name, table = self.tables[key]
        label = f"bodies.{name}"
        like, primary = (self._linked(table.get(link), f"{label}.{link}", (*waiting, key)) for link in _LINKS)
        body = like or Body(name, None, 0.0, None, None, None, None, None)
        body = body._replace(name=name, file=self._path, like=(like.name, *like.like) if like else ())
        if primary and primary.name != body.primary:
            # An orbit carries over only to a stand-in for the same primary.
            orbit = body.orbit_radius if primary.stands_for(body.primary) else None
            body = body._replace(primary=primary.name, orbit_radius=orbit)
        with with_own_bodies(self._bodies):
            for figure in (each for each in _FIGURES if each in table):
                value = self._value(table[figure], figure, f"{label}.{figure}", body)
                body = _with_figure(body, figure, value)
            _check_figures(body, label, self.body(body_key(body.primary)) if body.primary else None)
        self._bodies[key] = body
        return body

    def _linked(self, name: Any, label: str, waiting: tuple[str, ...]) -> Body | None:
        """Return the body that `like` or `primary` names."""
        if name is None:
            return None
        if not isinstance(name, str):
            raise InputError(f'{label} needs a body\'s name in quotes, such as "earth".')
        key, known = body_key(name), [*built_in_bodies(), *self.tables]
        if key not in known:
            remedy = did_you_mean(key, known, "Name a built-in body, or one in this file.")
            raise InputError(f"{label}: {quoted(name)} is not a body. {remedy}")
        if key in waiting:
            circle = " to ".join([*waiting[waiting.index(key) :], key])
            raise InputError(f"{label} leads in a circle, from {circle}. Change one of them.")
        if len(waiting) > MOST_LINKS:
            raise InputError(f"{label} is in a chain of more than {MOST_LINKS} bodies. Shorten it.")
        return self.body(key, waiting)

    def _value(self, typed: Any, figure: str, label: str, body: Body) -> float:
        """Return a figure in SI. A G in it is the body's own."""
        quantity = QUANTITIES[_FIGURES[figure]]
        kind = quantity.kind
        if type(typed) not in (str, int, float):
            example = f'"7 {kind.usual}"' if kind.usual else "0.001"
            raise InputError(f"{label} needs {kind.noun}, such as {example}.")
        text = checked_text(str(typed), label)
        measure = read_measure(quantity, text, label, Style(si=True))
        if measure.needs_body:
            raise InputError(f"{label}: {quoted(text)} rests on a central body. Type it like earth.radius.")
        if measure.sigma:
            raise InputError(f"{label} takes no uncertainty. Leave it out here, and give it by a flag.")
        if not measure.unit and kind not in (kinds.NUMBER, kinds.GRAVITATIONAL_CONSTANT):
            raise UnitError(f'{label} needs a unit, as in "{before_unit(text).strip() or 7} {kind.usual}".')
        value = measure.value
        if measure.pending and body.own_g:
            givens = {_FIGURES["G"]: Given(_FIGURES["G"], label, np.array([body.own_g]))}
            value = measure.pending(CentralBody(Question(givens, {}), label), np.zeros(1)).item()
        if value < 0 or (value == 0 and figure != "j2"):
            raise InputError(f"{label} must be above zero, but is {quoted(text)}.")
        self.warnings += measure.warnings
        return float(value)


def _with_figure(body: Body, figure: str, value: float) -> Body:
    """Return the body with one figure set, and with those that go with it."""
    if figure == "G":
        return body._replace(own_g=value, mu=body.mu_with(value))
    if figure == "mass":
        return body._replace(stated_mass=value, mu=value * (body.own_g or CONSTANTS["G"]))
    if figure == "mu":
        return body._replace(stated_mass=None, mu=value)
    if figure == "radius" or (figure == "mean_radius" and not body.radius):
        return body._replace(equatorial_radius=value, mean_radius=value)
    changed: dict[str, Any] = {figure: value}
    return body._replace(**changed)


def _check_figures(body: Body, label: str, primary: Body | None) -> None:
    if not (body.mu or body.stated_mass):
        raise InputError(f'{label} needs mass or mu, or a body to copy, as in like = "earth".')
    if body.orbit_radius and not primary:
        raise InputError(f'{label}.orbit_radius needs the body that it orbits, as in primary = "sun".')
    if primary and primary.radius and body.orbit_radius and body.orbit_radius <= primary.radius:
        raise InputError(f"{label}.orbit_radius is inside {primary.name}. Measure it from the centre.")
    for name in PROPERTIES:
        try:
            value = getattr(body, name)
        except ArithmeticError:
            value = math.inf
        if value is not None and name != "j2" and not 0 < value < math.inf:
            raise InputError(
                f"{label}: its {name} is too large or small to compute with. Check the exponents."
            )


def _check_name(name: str) -> None:
    """Refuse a name that already reads as a value, as km and earth-moon do."""
    read = (quantity for quantity in QUANTITIES.values() if quantity.kind.numeric or quantity.names_body)
    taken = {*_RESERVED, *MULTIPLIERS, *(body_key(word) for each in read for word in each.words)}
    words = [word.lstrip("0123456789") for word in re.split("[- ]", name.lower())]
    if len(words) > 1:
        taken |= {"", "speed", "velocity", *built_in_bodies()}
    # A planet may be called b. `Arithmetic` refuses that where it could be the unit.
    if all(word in taken or (len(name) > 1 and is_everyday(word)) for word in words):
        raise InputError(
            f"bodies.{name}: {quoted(name)} already means something in a value. "
            f"Choose another name, such as my_{body_key(name)}."
        )
