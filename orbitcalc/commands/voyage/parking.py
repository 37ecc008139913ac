"""A voyage's parking orbits: which ends have one, and what is assumed of it."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from orbitcalc.commands.rocket import fixes_delta_v
from orbitcalc.core import kinds
from orbitcalc.core.bodies import with_article
from orbitcalc.core.catalogue import ARRIVAL, DEPARTURE, DESTINATION, FROM, TO, having, part_of
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.core.itinerary import Itinerary, itinerary_of
from orbitcalc.core.quantity import Range
from orbitcalc.core.question import Question
from orbitcalc.core.roles import PLAIN, Role
from orbitcalc.core.traits import Trait
from orbitcalc.laws import voyage as laws
from orbitcalc.solver.free_variables import FreeVariable
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.rules import Rule
from orbitcalc.solver.state import SolveState

_CLOSED = Range("under 1", 0, 1, excludes=1)


class End(NamedTuple):
    """One end of a voyage. A premise says under the end's `name` whether it has a parking orbit."""

    name: str
    orbit: Role
    hyperbola: Role
    results: tuple[str, ...]  # those that exist only with a parking orbit, besides the hyperbola's

    @property
    def of_orbit(self) -> tuple[str, ...]:
        """The givens that describe the parking orbit. Its open-orbit names belong to the hyperbola."""
        closed = [name for name in having(Trait.ELEMENT) if name not in having(Trait.OPEN_ONLY)]
        return tuple(self.orbit[name] for name in ("radius", "altitude", *closed))

    @property
    def needing_orbit(self) -> tuple[str, ...]:
        """The givens that mean that there is a parking orbit."""
        shape = part_of(self.hyperbola, Trait.SHAPE).values()
        return (*self.of_orbit, *self.results, *shape)


START = End("from", FROM, DEPARTURE, ("injection_speed", "burn1"))
FINISH = End("to", TO, ARRIVAL, ("burn2", "impact_parameter"))
ENDS = (START, FINISH)


def possible_ends(question: Question) -> list[dict[str, bool]]:
    """Return which ends may have a parking orbit.

    A total that those named do not explain calls for another.
    """
    itinerary, asked = itinerary_of(question.givens), question.givens.keys()
    named = {
        end.name: body == itinerary.primary or not asked.isdisjoint(end.needing_orbit)
        for end, body in zip(ENDS, itinerary, strict=False)
    }
    if itinerary.destination is None and named["to"]:
        flag = next(question.givens[name].label for name in FINISH.needing_orbit if name in asked)
        raise InputError(f"an escape ends in no orbit, so leave out {flag}.")
    if not fixes_total(asked):
        return [named]
    if not any(named.values()):
        return [{"from": True, "to": False}]
    return (
        [named, dict.fromkeys(named, True)] if itinerary.destination and not all(named.values()) else [named]
    )


def fixes_total(asked: Collection[str]) -> bool:
    """Return whether the givens say what the burns add up to, outright or by the rocket equation."""
    return "delta_v" in asked or fixes_delta_v(asked)


def parked_ends(state: SolveState) -> list[End]:
    return [end for end in ENDS if state.premise.presumed[end.name]]


def _takes_the_cheapest(state: SolveState) -> bool:
    """Return whether the capture orbit has a size and nothing else, at a body that is not the primary."""
    itinerary = itinerary_of(state.question.givens)
    if itinerary.destination == itinerary.primary:
        return False
    if fixes_total(state.question.givens) and state.asked(*START.needing_orbit):
        return False
    given = set(filter(state.asked, FINISH.needing_orbit))
    return bool(given) and given <= set(having(Trait.SIZE, TO))


def laws_of(state: SolveState, itinerary: Itinerary) -> tuple[list[Rule], list[Rule], list[Rule]]:
    """Return the laws of the departure, those of the capture orbit, and those of its burn and the total."""
    starts, ends = (end in parked_ends(state) for end in ENDS)
    at_primary = itinerary.destination == itinerary.primary
    leaving = laws.leaving(itinerary.origin == itinerary.primary) if starts else []
    capture = laws.parked(TO, PLAIN if at_primary else DESTINATION) if ends else []
    arriving = laws.arriving(at_primary) if ends else []
    cheapest = laws.CHEAPEST_CAPTURE if _takes_the_cheapest(state) else []
    return leaving, capture, [*cheapest, *arriving, *laws.TOTAL[starts, ends]]


def assume_conics(state: SolveState) -> None:
    """Take each parking orbit as bound, and the path to or from it as open."""
    for end in parked_ends(state):
        state.assume(end.orbit["bound"], True)
        state.assume(end.hyperbola["bound"], False)


def defaults(state: SolveState) -> dict[str, float]:
    """Return the defaults, by which a parking orbit is a circle."""
    ends = [end for end in parked_ends(state) if not (end is FINISH and _takes_the_cheapest(state))]
    return {end.orbit["eccentricity"]: 0.0 for end in ends}


def take(state: SolveState, end: End, rules: list[Rule], with_default: bool) -> None:
    """Take the laws and the givens of one parking orbit."""
    state.use(rules)
    take_givens(state, end.of_orbit)
    shape = end.orbit["eccentricity"]
    if with_default and shape in defaults(state) and shape not in state:
        state.assume(shape, 0.0, "default")
        state.deduce()


def free_variables(state: SolveState) -> list[FreeVariable]:
    found = []
    for end in parked_ends(state):
        if end is FINISH and _takes_the_cheapest(state):
            found.append(FreeVariable("to_semi_major_axis"))
        else:
            found += [FreeVariable(end.orbit["radius"]), FreeVariable(end.orbit["eccentricity"], _CLOSED)]
    return found


def _refuse_its_results(state: SolveState, end: End) -> None:
    """Tell someone who asks only for the burn at an end with no parking orbit what it needs."""
    wanted = set(state.question.wanted)
    if wanted and wanted <= {*end.needing_orbit, "delta_v"} and not any(name in state for name in wanted):
        raise MissingError(
            f"--get: {min(wanted)} needs a parking orbit. Add {state.label(end.orbit['altitude'])}."
        )


def check(state: SolveState, itinerary: Itinerary) -> None:
    """Refuse a parking orbit that is not settled, and warn of one that was found or that is too wide."""
    for end, body in zip(ENDS, itinerary, strict=False):
        if body is None:
            continue
        if end not in parked_ends(state):
            _refuse_its_results(state, end)
            continue
        name, orbit = with_article(body.name), end.orbit
        if orbit["radius"] not in state or orbit["eccentricity"] not in state:
            raise MissingError(
                f"this voyage needs the parking orbit about {name}. Add {state.label(orbit['altitude'])}."
            )
        if body == itinerary.primary:
            continue
        if not state.asked(*end.needing_orbit):
            state.warn_if(
                "true",
                f"to explain the total, the voyage {'ends' if end is FINISH else 'starts'} in an orbit "
                f"about {name} of radius {{radius}}.",
                suspect=False,
                radius=(state[orbit["radius"]], kinds.LENGTH),
            )
        farthest, reach = state[orbit["apoapsis"]], np.array([body.sphere_of_influence or np.inf])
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
