"""A voyage's parking orbits: which ends have one, and what is presumed of it."""

from collections.abc import Collection

import numpy as np

from orbitcalc.commands.rocket import fixes_delta_v
from orbitcalc.core import kinds
from orbitcalc.core.bodies import with_article
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.core.itinerary import Itinerary, itinerary_of
from orbitcalc.core.quantity import Range
from orbitcalc.core.question import Question
from orbitcalc.laws import voyage as laws
from orbitcalc.solver.free_variables import FreeVariable
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.rules import Rule
from orbitcalc.solver.state import SolveState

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
    itinerary, asked = itinerary_of(question.givens), question.givens.keys()
    named = {
        end: body == itinerary.primary or not asked.isdisjoint(_names(end))
        for end, body in zip(ENDS, itinerary, strict=False)
    }
    if itinerary.destination is None and named["to"]:
        flag = next(question.givens[name].label for name in _names("to") if name in asked)
        raise InputError(f"an escape ends in no orbit, so leave out {flag}.")
    if not fixes_total(asked):
        return [named]
    if not any(named.values()):
        return [{"from": True, "to": False}]
    return (
        [named, dict.fromkeys(ENDS, True)] if itinerary.destination and not all(named.values()) else [named]
    )


def fixes_total(asked: Collection[str]) -> bool:
    """Whether the givens say what the burns add up to, outright or by the rocket equation."""
    return "delta_v" in asked or fixes_delta_v(asked)


def _parked(state: SolveState) -> list[str]:
    return [end for end in ENDS if state.premise.presumed[end]]


def _takes_the_cheapest(state: SolveState) -> bool:
    """Whether the capture orbit has a size and nothing else, at a body that is not the primary."""
    others = (*_PERIAPSIS["to"], *_SHAPE["to"], *_RESULTS["to"])
    itinerary = itinerary_of(state.question.givens)
    if fixes_total(state.question.givens) and state.asked(*_names("from")):
        return False
    return (
        state.asked(*_SIZE["to"]) and not state.asked(*others) and itinerary.destination != itinerary.primary
    )


def laws_of(state: SolveState, itinerary: Itinerary) -> tuple[list[Rule], list[Rule], list[Rule]]:
    """Those of the departure, of the capture orbit, and of the capture burn and the total."""
    starts, ends = (end in _parked(state) for end in ENDS)
    at_primary = itinerary.destination == itinerary.primary
    leaving = laws.leaving(itinerary.origin == itinerary.primary) if starts else []
    capture = laws.parked("to", "primary" if at_primary else "destination") if ends else []
    arriving = laws.arriving(at_primary) if ends else []
    cheapest = laws.CHEAPEST_CAPTURE if _takes_the_cheapest(state) else []
    return leaving, capture, [*cheapest, *arriving, *laws.TOTAL[starts, ends]]


def defaults(state: SolveState) -> dict[str, float]:
    """A parking orbit is a circle."""
    ends = [end for end in _parked(state) if not (end == "to" and _takes_the_cheapest(state))]
    return {f"{end}_eccentricity": 0.0 for end in ends}


def take(state: SolveState, end: str, rules: list[Rule], with_default: bool) -> None:
    """The givens of one parking orbit."""
    state.use(rules)
    take_givens(state, ORBIT[end])
    shape = f"{end}_eccentricity"
    if with_default and shape in defaults(state) and shape not in state:
        state.assume(shape, 0.0, "default")
        state.deduce()


def free_variables(state: SolveState) -> list[FreeVariable]:
    found = []
    for end in _parked(state):
        if end == "to" and _takes_the_cheapest(state):
            found.append(FreeVariable("to_semi_major_axis"))
        else:
            found += [FreeVariable(f"{end}_radius"), FreeVariable(f"{end}_eccentricity", _CLOSED)]
    return found


def _refuse_its_results(state: SolveState, end: str) -> None:
    """Tell one who asks only for the burn at an end with no parking orbit what it needs."""
    wanted = set(state.question.wanted)
    if wanted and wanted <= {*_RESULTS[end], "delta_v"} and not any(name in state for name in wanted):
        raise MissingError(f"--get: {min(wanted)} needs a parking orbit. Add --{end}-altitude.")


def check(state: SolveState, itinerary: Itinerary) -> None:
    for end, body in zip(ENDS, itinerary, strict=False):
        if body is None:
            continue
        if end not in _parked(state):
            _refuse_its_results(state, end)
            continue
        name = with_article(body.name)
        if f"{end}_radius" not in state or f"{end}_eccentricity" not in state:
            raise MissingError(f"this voyage needs the parking orbit about {name}. Add --{end}-altitude.")
        if body == itinerary.primary:
            continue
        radius = f"{{r_{end}}}"
        if not state.asked(*_names(end)):
            message = f"to explain the total, the voyage {'ends' if end == 'to' else 'starts'} in an orbit "
            state.warn_if("true", f"{message}about {name} of radius {radius}.", suspect=False)
        farthest, reach = state[f"{end}_apoapsis"], np.array([body.sphere_of_influence])
        state.warn_if(
            farthest > reach,
            f"the parking orbit reaches {{farthest}} from {name}, outside its sphere of influence "
            "({reach}), where patched conics do not hold.",
            farthest=(farthest, kinds.LENGTH),
            reach=(reach, kinds.LENGTH),
        )
    if _takes_the_cheapest(state):
        state.warn_if(
            "true",
            "the periapsis, {r_to}, is the cheapest for an ellipse of this eccentricity. "
            "At the same period, a lower --to-altitude costs less still.",
            suspect=False,
        )
