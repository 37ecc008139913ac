"""A burn's defaults: on a circle, at periapsis, along the velocity and in the plane.

Each applies if the givens leave it free, which the solver finds from their rank. An earlier one in the order
plane, circle, point, direction counts as given for the later ones. A burn that moves the node is made where
the planes cross, and by default keeps the inclination.
"""

import math
from typing import NamedTuple

from orbitcalc.commands.burn.reading import Givens, in_usual_form, moves_the_node, sorted_givens
from orbitcalc.commands.force import force_variables
from orbitcalc.commands.orbit import ORIENTATION, shape_variables
from orbitcalc.core.catalogue import INITIAL, has, plain_name
from orbitcalc.core.quantity import Range
from orbitcalc.core.traits import Trait
from orbitcalc.laws.burn import ALONG, NEAREST_SPEED, SAME_SHAPE
from orbitcalc.laws.node import AT_THE_SAME_INCLINATION, FROM_A_POINT, TO_A_PLANE
from orbitcalc.solver.free_variables import FreeVariable, free
from orbitcalc.solver.rank import left_free
from orbitcalc.solver.state import SolveState

CHECKING = "checking"  # the premise that an impulse beside an aim says nothing new, and is only checked

_CIRCLE, _PERIAPSIS, _LEVEL = (
    INITIAL[name] for name in ("eccentricity", "true_anomaly", "flight_path_angle")
)
_EITHER_WAY = Range("within half a turn", -math.pi, math.pi)


class Assumptions(NamedTuple):
    """What is assumed of a burn. The first two fields are defaults that no single value expresses."""

    along: bool  # the velocity keeps its angle to the horizontal
    same_shape: bool  # it keeps its size too, and only the plane turns
    zeros: list[str]  # the variables that are zero by default
    finds_point: bool  # the givens fix where the burn is made
    aims: int  # how many independent things are asked of the new orbit
    at_crossing: bool  # the burn is made where the old plane meets the one that is asked for

    def take(self, state: SolveState) -> None:
        if self.at_crossing:
            state.use(TO_A_PLANE if state.asked("inclination") else AT_THE_SAME_INCLINATION)
        elif moves_the_node(state.question) and not state.asked("inclination"):
            state.use(FROM_A_POINT)
        for name in self.zeros:
            if name not in state.assumed:
                state.assume(name, 0.0, "default")
        if self.same_shape:
            state.use(SAME_SHAPE)
        elif self.along:
            state.use(ALONG, NEAREST_SPEED if _aims_at_an_apsis(state) else [])

    def keeps_inclination(self, state: SolveState) -> bool:
        """Return whether the new node alone fixes both the turn and the point."""
        return self.at_crossing and not state.asked("inclination")

    def impulse_variables(self, state: SolveState, oriented: bool) -> list[FreeVariable]:
        """Return the free variables that describe the impulse."""
        turn = FreeVariable("plane_change")
        if oriented and "plane_change" not in self.zeros:
            turn = FreeVariable("plane_tilt", _EITHER_WAY)
        if self.keeps_inclination(state):
            turn = FreeVariable("ascending_node")
        if self.same_shape:
            return [turn]
        if self.along:
            return [FreeVariable("speed"), turn]
        if "plane_change" in self.zeros or state.asked("plane_change") or self.keeps_inclination(state):
            return [*free("speed", "flight_path_angle"), turn]
        return free("prograde", "outward", "normal")


def _aims_at_an_apsis(state: SolveState) -> bool:
    return state.asked("periapsis", "apoapsis", "periapsis_altitude", "apoapsis_altitude")


class _Ledger:
    """What has been said of a burn so far, against which a further statement is free or not."""

    def __init__(self, state: SolveState, rocket: list[FreeVariable], oriented: bool) -> None:
        if state.asked(INITIAL["position"], INITIAL["velocity"]):
            old = free(INITIAL["position"], INITIAL["velocity"])
        else:
            old = [*shape_variables(state, INITIAL), FreeVariable(_PERIAPSIS)]
            old += free(*(INITIAL[name] for name in ORIENTATION if oriented))
        constants = [*force_variables(state), *(each for each in rocket if each.name in state.assumed)]
        self._state = state
        self._variables = [*force_variables(state), *old, *free("prograde", "outward", "normal"), *rocket]
        self._said = [each.name for each in constants] + [
            name for name in state.assumed if has(name, Trait.ORBIT)
        ]

    def add(self, *names: str) -> None:
        self._said += [name for name in dict.fromkeys(names) if name not in self._said]

    def rank_of(self, *names: str, after: tuple[str, ...] = ()) -> int:
        """Return how many independent numbers these variables would add."""
        said = [*self._said, *(name for name in after if name not in self._said)]
        new = [name for name in dict.fromkeys(names) if name not in said]
        added = left_free(self._state, self._variables, [*said, *new]) if new else {}
        return sum(added.get(name, 0) for name in new)

    def is_free(self, *names: str) -> bool:
        return self.rank_of(*names) == len(names)


def assumptions(state: SolveState, rocket: list[FreeVariable], oriented: bool) -> Assumptions:
    """Decide the defaults. The laws must be in use already, and no given of the burn taken."""
    chooser = _Chooser(state, _Ledger(state, rocket, oriented))
    chooser.choose_plane_and_circle()
    finds_point = chooser.choose_point()
    along, same_shape = chooser.choose_direction()
    return Assumptions(along, same_shape, chooser.zeros, finds_point, chooser.aim_count, chooser.at_crossing)


class _Chooser:
    """The choice of the defaults, one stage at a time. Each that is taken is entered in the ledger."""

    def __init__(self, state: SolveState, ledger: _Ledger) -> None:
        self._state, self._ledger = state, ledger
        self._givens = givens = sorted_givens(state.question)
        self._usual = in_usual_form(state.question)
        self.zeros: list[str] = []

        # A circle fixes the direction of the velocity, as well as its size.
        aims = [*givens.aims, "flight_path_angle"] if _is_zero(state, "eccentricity") else givens.aims
        self.aim_count = ledger.rank_of(*aims, after=(INITIAL["radius"],))
        self._is_whole_impulse = ledger.rank_of(*givens.impulse) > 1
        sizes = [name for name in givens.old if name != _PERIAPSIS]
        self._may_be_circle = all(map(_gives_a_circle, sizes)) and ledger.rank_of(*sizes) <= 1
        # With no orbit at all, an impulse beside an aim finds the circle, and so not the direction.
        self._is_checking = CHECKING in state.premise.presumed or (self._usual and not givens.old)
        # A prograde burn that misses its one aim is a mistake, and no reason to find another direction.
        self._stays_along = (
            self._usual
            and not self._is_checking
            and self.aim_count == 1
            and givens.impulse in (["prograde"], ["delta_v"])
            and not state.asked("delta_v", "normal")
        )

        # On a circle a radius or a speed says nothing of the point, but on an ellipse it does.
        is_anywhere = _is_unplaced(givens) and (
            not givens.old_point or self._may_be_circle or _is_zero(state, _CIRCLE)
        )
        self.at_crossing = is_anywhere and moves_the_node(state.question)
        self._node_finds_point = self.at_crossing or (
            is_anywhere and self._usual and state.asked("ascending_node")
        )

        ledger.add(*(name for name in state.question.givens if name in INITIAL.variables), *givens.turns)
        if self.at_crossing:
            ledger.add("inclination")
        if self._is_checking:  # what is only checked has no say
            ledger.add(*(givens.impulse if self._is_whole_impulse else aims))
        else:
            ledger.add(*aims, *givens.impulse, *(["outward"] if self._stays_along else []))

    def _take(self, *names: str) -> None:
        self.zeros += names
        self._ledger.add(*names)

    def choose_plane_and_circle(self) -> None:
        """In the usual form one size always means a circle. Otherwise the plane has the first claim."""
        state, givens = self._state, self._givens
        is_placed = state.asked(_PERIAPSIS) or not _is_unplaced(givens) or self._node_finds_point
        on_circle = [] if is_placed else [_PERIAPSIS]
        if _is_zero(state, _CIRCLE):
            self._take(*on_circle)
        elif self._may_be_circle and self._usual:
            self._take(_CIRCLE, *on_circle)
        may_turn = not (self._is_checking or self._stays_along) and (
            state.asked("delta_v") or not self._usual
        )
        if not givens.turns and (not may_turn or self._ledger.is_free("normal")):
            self.zeros.append("plane_change" if givens.aims and not self._is_whole_impulse else "normal")
            self._ledger.add("normal")
        if self._may_be_circle and not self._usual and self._ledger.is_free(_CIRCLE, *on_circle):
            self._take(_CIRCLE, *on_circle)

    def choose_point(self) -> bool:
        """Put the burn at an apsis if that is free. Return whether the givens must find the point."""
        givens = self._givens
        if self._node_finds_point:
            return True
        if _PERIAPSIS in self.zeros or self._state.asked(_PERIAPSIS) or not _is_unplaced(givens):
            return False
        # A radius or a speed with one element may be at either apsis.
        apsis = _LEVEL if givens.old_point and not self._state.asked(_CIRCLE) else _PERIAPSIS
        if self._ledger.is_free(apsis):
            self._take(apsis)
            return False
        return not givens.old_point

    def choose_direction(self) -> tuple[bool, bool]:
        """Complete an impulse of which at most one thing is said. Return `along` and `same_shape`."""
        givens, ledger = self._givens, self._ledger
        steering = [name for name in givens.impulse if name in ("outward", "burn_angle")]
        ledger.add(*steering)
        said = self.aim_count + len(steering if self._is_checking else givens.impulse)
        if self._stays_along or said > 1 or self._is_whole_impulse or givens.impulse == ["burn_angle"]:
            return self._stays_along, False
        if said == 0:
            if givens.turns == ["normal"]:
                self._take("prograde", "outward")
            return False, givens.turns not in ([], ["normal"])
        part = "prograde" if steering else "outward"
        if not ledger.is_free(part):
            return False, False
        # With an aim or a turn, the velocity keeps its angle. Otherwise a part of the impulse is zero.
        has_turn = bool(givens.turns) and givens.impulse != ["prograde"]
        if not steering and "normal" not in givens.turns and (givens.aims or has_turn):
            return True, False
        self._take(part)
        return False, False


def _is_unplaced(givens: Givens) -> bool:
    """Return whether the givens of the old point are no more than a radius or a speed."""
    return all(map(_gives_a_circle, givens.old_point))


def _gives_a_circle(name: str) -> bool:
    """Return whether a given of the old orbit is one that `circular` would take alone."""
    is_speed = plain_name(name) == "speed" or has(name, Trait.SPEED_FRACTION)
    return has(name, Trait.SIZE | Trait.PLACE) or is_speed


def _is_zero(state: SolveState, name: str) -> bool:
    given = state.question.givens.get(name)
    return given is not None and given.value is not None and state.branch_on(given.value == 0)
