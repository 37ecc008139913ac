"""A voyage's parking orbits: which ends have one, and what is presumed of it."""

from collections.abc import Collection

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import with_article
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.core.quantity import Range
from orbitcalc.core.question import Question
from orbitcalc.core.routes import Route, route_of
from orbitcalc.laws import voyage as laws
from orbitcalc.problems.rocket import fixes_delta_v
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.freedoms import Freedom
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.rules import Rule

ENDS = ("from", "to")
_PERIAPSIS = {
    end: (f"{end}_radius", f"{end}_altitude", f"{end}_periapsis", f"{end}_periapsis_altitude") for end in ENDS
}
_SHAPE = {end: (f"{end}_apoapsis", f"{end}_apoapsis_altitude", f"{end}_eccentricity") for end in ENDS}
_SIZE = {end: (f"{end}_period", f"{end}_semi_major_axis") for end in ENDS}
_RESULTS = {"from": ("injection_speed", "burn1"), "to": ("burn2", "impact_parameter")}
ORBIT = {end: (*_PERIAPSIS[end], *_SIZE[end], *_SHAPE[end]) for end in ENDS}
_CLOSED = Range("under 1", 0, 1, excludes=1)


def _names(end: str) -> tuple[str, ...]:
    return (*ORBIT[end], *_RESULTS[end])


def possible_ends(question: Question) -> list[dict[str, bool]]:
    """Whether each end has a parking orbit. A total that the named ones do not explain calls for another."""
    route, asked = route_of(question.givens), question.givens.keys()
    named = {
        end: body == route.primary or not asked.isdisjoint(_names(end))
        for end, body in zip(ENDS, route, strict=False)
    }
    if route.destination is None and named["to"]:
        flag = next(question.givens[name].label for name in _names("to") if name in asked)
        raise InputError(f"an escape ends in no orbit, so leave out {flag}.")
    if not fixes_total(asked):
        return [named]
    if not any(named.values()):
        return [{"from": True, "to": False}]
    return [named, dict.fromkeys(ENDS, True)] if route.destination and not all(named.values()) else [named]


def fixes_total(asked: Collection[str]) -> bool:
    """Whether the givens say what the burns add up to, outright or by the rocket equation."""
    return "delta_v" in asked or fixes_delta_v(asked)


def _parked(attempt: Attempt) -> list[str]:
    return [end for end in ENDS if attempt.premise.presumed[end]]


def _takes_the_cheapest(attempt: Attempt) -> bool:
    """Whether the capture orbit has a size and nothing else, at a body that is not the primary."""
    others = (*_PERIAPSIS["to"], *_SHAPE["to"], *_RESULTS["to"])
    route = route_of(attempt.question.givens)
    if fixes_total(attempt.question.givens) and attempt.asked(*_names("from")):
        return False
    return attempt.asked(*_SIZE["to"]) and not attempt.asked(*others) and route.destination != route.primary


def laws_of(attempt: Attempt, route: Route) -> tuple[list[Rule], list[Rule], list[Rule]]:
    """Those of the departure, of the capture orbit, and of the capture burn and the total."""
    starts, ends = (end in _parked(attempt) for end in ENDS)
    at_primary = route.destination == route.primary
    leaving = laws.leaving(route.origin == route.primary) if starts else []
    capture = laws.parked("to", "primary" if at_primary else "destination") if ends else []
    arriving = laws.arriving(at_primary) if ends else []
    cheapest = laws.CHEAPEST_CAPTURE if _takes_the_cheapest(attempt) else []
    return leaving, capture, [*cheapest, *arriving, *laws.TOTAL[starts, ends]]


def defaults(attempt: Attempt) -> dict[str, float]:
    """A parking orbit is a circle."""
    ends = [end for end in _parked(attempt) if not (end == "to" and _takes_the_cheapest(attempt))]
    return {f"{end}_eccentricity": 0.0 for end in ends}


def take(attempt: Attempt, end: str, rules: list[Rule], with_default: bool) -> None:
    """The givens of one parking orbit."""
    attempt.use(rules)
    take_givens(attempt, ORBIT[end])
    shape = f"{end}_eccentricity"
    if with_default and shape in defaults(attempt) and shape not in attempt:
        attempt.assume(shape, 0.0, "default")
        attempt.plan()


def freedoms(attempt: Attempt) -> list[Freedom]:
    found = []
    for end in _parked(attempt):
        if end == "to" and _takes_the_cheapest(attempt):
            found.append(Freedom("to_semi_major_axis"))
        else:
            found += [Freedom(f"{end}_radius"), Freedom(f"{end}_eccentricity", _CLOSED)]
    return found


def _refuse_its_results(attempt: Attempt, end: str) -> None:
    """Tell one who asks only for the burn at an end with no parking orbit what it needs."""
    wanted = set(attempt.question.wanted)
    if wanted and wanted <= {*_RESULTS[end], "delta_v"} and not any(name in attempt for name in wanted):
        raise MissingError(f"--get: {min(wanted)} needs a parking orbit. Add --{end}-altitude.")


def check(attempt: Attempt, route: Route) -> None:
    for end, body in zip(ENDS, route, strict=False):
        if body is None:
            continue
        if end not in _parked(attempt):
            _refuse_its_results(attempt, end)
            continue
        name = with_article(body.name)
        if f"{end}_radius" not in attempt or f"{end}_eccentricity" not in attempt:
            raise MissingError(f"this voyage needs the parking orbit about {name}. Add --{end}-altitude.")
        if body == route.primary:
            continue
        radius = f"{{r_{end}}}"
        if not attempt.asked(*_names(end)):
            message = f"to explain the total, the voyage {'ends' if end == 'to' else 'starts'} in an orbit "
            attempt.warn_if("true", f"{message}about {name} of radius {radius}.", suspect=False)
        farthest, reach = attempt[f"{end}_apoapsis"], np.array([body.sphere_of_influence])
        attempt.warn_if(
            farthest > reach,
            f"the parking orbit reaches {{farthest}} from {name}, outside its sphere of influence "
            "({reach}), where patched conics do not hold.",
            farthest=(farthest, kinds.LENGTH),
            reach=(reach, kinds.LENGTH),
        )
    if _takes_the_cheapest(attempt):
        attempt.warn_if(
            "true",
            "the periapsis, {r_to}, is the cheapest for an ellipse of this eccentricity. "
            "At the same period, a lower --to-altitude costs less still.",
            suspect=False,
        )
