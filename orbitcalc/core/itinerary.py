"""The bodies of a voyage or a flyby, and the primary that they share."""

from collections.abc import Mapping
from typing import NamedTuple

from orbitcalc.core.bodies import Body, find_body, with_article
from orbitcalc.core.errors import ImpossibleError, MissingError
from orbitcalc.core.question import Given

ESCAPE = "escape"


class Itinerary(NamedTuple):
    origin: Body
    destination: Body | None  # none for an escape
    primary: Body  # it may be one of the ends


def primary_of(given: Given) -> Body:
    body = find_body(given.word)
    if body.primary is None:
        raise ImpossibleError(f"{given.label}: the {body.name} orbits nothing here. Name a planet or a moon.")
    return find_body(body.primary)


def itinerary_of(givens: Mapping[str, Given]) -> Itinerary:
    start, end = givens.get("origin"), givens.get("destination")
    if start is None or end is None:
        missing = " and ".join(flag for flag, given in (("--from", start), ("--to", end)) if given is None)
        raise MissingError(f"a voyage needs both its ends, as in --from earth --to mars. Add {missing}.")
    origin = find_body(start.word)
    if end.word == ESCAPE:
        return Itinerary(origin, None, primary_of(start))
    destination = find_body(end.word)
    if origin == destination:
        raise ImpossibleError(
            f"{start.label} and {end.label} are both {with_article(origin.name)}. "
            "Between two orbits about one body, use `orbitcalc transfer`."
        )
    if destination.primary == origin.name:
        return Itinerary(origin, destination, origin)
    if origin.primary in (destination.name, destination.primary):
        return Itinerary(origin, destination, primary_of(start))
    moon, other = (destination, origin) if _depth(destination) >= _depth(origin) else (origin, destination)
    name, primary, far = map(with_article, (moon.name, str(moon.primary), other.name))
    raise ImpossibleError(
        f"{start.label} and {end.label} share no primary: {name} orbits {primary}, and {far} does not. "
        f"Make a voyage for each leg, by way of {primary}."
    )


def _depth(body: Body) -> int:
    return 1 + _depth(find_body(body.primary)) if body.primary else 0


def host_of(name: str, givens: Mapping[str, Given]) -> Body | None:
    """The body whose R or synchronous orbit a given means, where a command has several bodies."""
    if "planet" in givens:
        own = name.startswith("flyby_") or name == "planet_radius"
        return find_body(givens["planet"].word) if own else primary_of(givens["planet"])
    if "destination" not in givens:
        return None
    itinerary = itinerary_of(givens)
    if name.startswith("from_") or name == "origin_radius":
        return itinerary.origin
    if name.startswith("to_") or name in ("destination_radius", "impact_parameter"):
        return itinerary.destination
    return itinerary.primary
