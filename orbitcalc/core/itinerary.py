"""The bodies of a voyage or a flyby, and the primary that they share."""

from collections.abc import Mapping
from typing import NamedTuple

from orbitcalc.core.bodies import Body, find_body, with_article
from orbitcalc.core.errors import THE_COMMAND, ImpossibleError, MissingError, Suggestion
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.question import Given
from orbitcalc.core.traits import Trait

ESCAPE = "escape"
# For the role of each body that is left, reached or flown by, the roles of the orbits about it.
_ORBITS_ABOUT = {"origin": ("from", "departure"), "destination": ("to", "arrival"), "planet": ("flyby",)}
_ABOUT_ONE_BODY = Suggestion(
    "Between two orbits about one body, use `{line}`.",
    {THE_COMMAND: "transfer", "--from": "--body", "--to": ""},
    "Two orbits about one body are a matter for {}.",
)


class Itinerary(NamedTuple):
    origin: Body
    destination: Body | None  # None for an escape
    primary: Body  # it may be one of the ends


class Host(NamedTuple):
    """The body that a quantity is measured from."""

    body: Body
    role: str  # that of the givens which override its figures; empty for the primary


def primary_of(given: Given, givens: Mapping[str, Given]) -> Body:
    """Return the body that the named body orbits, or the copy of that which --body names."""
    body = find_body(given.word)
    if body.primary is None:
        remedy = f"Set its primary in {body.file}." if body.file else "Name a planet or a moon."
        raise ImpossibleError(f"{given.label}: {with_article(body.name)} orbits nothing here. {remedy}")
    if "body" in givens and (named := find_body(givens["body"].word)).stands_for(body.primary):
        return named
    return find_body(body.primary)


def itinerary_of(givens: Mapping[str, Given]) -> Itinerary:
    """Return a voyage's bodies, or refuse ends that no single leg joins."""
    start, end = givens.get("origin"), givens.get("destination")
    if start is None or end is None:
        missing = " and ".join(flag for flag, given in (("--from", start), ("--to", end)) if given is None)
        raise MissingError(f"a voyage needs both its ends, as in --from earth --to mars. Add {missing}.")
    origin = find_body(start.word)
    if end.word == ESCAPE:
        return Itinerary(origin, None, primary_of(start, givens))
    destination = find_body(end.word)
    if origin == destination:
        raise ImpossibleError(
            f"{start.label} and {end.label} are both {with_article(origin.name)}. Name two bodies."
        ).suggesting(_ABOUT_ONE_BODY)
    if origin.stands_for(destination.primary):
        return Itinerary(origin, destination, origin)
    if destination.stands_for(origin.primary):
        return Itinerary(origin, destination, destination)
    for one, another in ((start, destination), (end, origin)):
        if find_body(one.word).primary and (shared := primary_of(one, givens)).stands_for(another.primary):
            return Itinerary(origin, destination, shared)
    if _root(origin) != _root(destination):
        raise ImpossibleError(
            f"{with_article(origin.name)} and {with_article(destination.name)} are in different systems, "
            f"so no voyage joins them. Check each primary in {origin.file or destination.file}."
        )
    moon, other = (destination, origin) if _depth(destination) >= _depth(origin) else (origin, destination)
    name, primary, far = map(with_article, (moon.name, str(moon.primary), other.name))
    raise ImpossibleError(
        f"{start.label} and {end.label} share no primary: {name} orbits {primary}, and {far} does not. "
        f"Make a voyage for each leg, by way of {primary}."
    )


def _root(body: Body) -> Body:
    return _root(find_body(body.primary)) if body.primary else body


def _depth(body: Body) -> int:
    """Return 0 for the Sun, 1 for a planet and 2 for a moon."""
    return 1 + _depth(find_body(body.primary)) if body.primary else 0


def host_of(quantity: Quantity, givens: Mapping[str, Given]) -> Host | None:
    """Return the body whose R or synchronous orbit a quantity means, if the question has several bodies."""
    if "planet" in givens:
        if _belongs_to(quantity, "planet"):
            return Host(find_body(givens["planet"].word), "planet")
        return Host(primary_of(givens["planet"], givens), "")
    if "destination" not in givens:
        return None
    origin, destination, primary = itinerary_of(givens)
    if _belongs_to(quantity, "origin"):
        host = Host(origin, "origin")
    elif _belongs_to(quantity, "destination") or quantity.name == "impact_parameter":  # it aims the arrival
        if destination is None:
            return None
        host = Host(destination, "destination")
    else:
        return Host(primary, "")
    # From the Earth to the Moon, one end is the primary itself.
    return Host(primary, "") if host.body == primary else host


def owner_of_g(givens: Mapping[str, Given]) -> Body | None:
    """Return the question's central body, if that has a gravitational constant of its own."""
    named = [
        find_body(givens[name].word) for name in ("body", "mass1") if name in givens and givens[name].word
    ]
    if "planet" in givens:
        named.append(primary_of(givens["planet"], givens))
    elif "origin" in givens and "destination" in givens:
        named.append(itinerary_of(givens).primary)
    return next((body for body in named if body.own_g), None)


def _belongs_to(quantity: Quantity, body_role: str) -> bool:
    """Return whether a quantity is a figure of the body in this role, or describes an orbit about it."""
    if quantity.role == body_role:
        return quantity.has(Trait.BODY)
    return quantity.role in _ORBITS_ABOUT[body_role]
