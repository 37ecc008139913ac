"""The orbit and the point at which a line ended, under plain names, whichever command found them.

Most commands end in their plain variables. A command with two ends has the roles FROM and TO. It ends on
the orbit in TO if it has one, as `transfer` does, and otherwise on its own arc, as `lambert` does.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from orbitcalc.core.catalogue import DESTINATION, FROM, INITIAL, TO, having, part_of
from orbitcalc.core.roles import PLAIN, Role
from orbitcalc.core.traits import Trait
from orbitcalc.core.units.dimensions import ANGLE
from orbitcalc.physics.rounding import sin
from orbitcalc.reading.amounts import Amount, add, negate, subtract
from orbitcalc.solver.command import Command
from orbitcalc.solver.solution import Solution
from orbitcalc.worksheets.correlation import TrackedSolution

NO_TURN, HALF_TURN = Amount(np.float64(0), ANGLE), Amount(np.float64(math.pi), ANGLE)


class Ending(NamedTuple):
    """An orbit and a point on it, as far as a solution settles them."""

    tracked: TrackedSolution
    variables: Mapping[str, str]  # by plain name, the solution's variable that holds each quantity
    implied: Mapping[str, Amount]  # what follows from the solution, but is not among its variables

    def has(self, *names: str) -> bool:
        """Return whether all of these quantities are known."""
        return all(name in self.variables or name in self.implied for name in names)

    def amount(self, name: str) -> Amount:
        return self.implied[name] if name in self.implied else self.tracked.amount(self.variables[name])


def has_two_ends(command: Command) -> bool:
    return FROM["radius"] in command.variables


def ends_on_another_orbit(solution: Solution) -> bool:
    """Return whether a last burn leaves the arc that was flown, for the orbit in the role TO."""
    return has_two_ends(solution.command) and TO["periapsis"] in solution.values


def ending_of(tracked: TrackedSolution) -> Ending:
    solution = tracked.solution
    if ends_on_another_orbit(solution):
        # The motion in TO is that before the last burn, so it does not belong to the final orbit.
        final = _known(solution, TO, Trait.ORBIT | Trait.PLACE)
        return Ending(tracked, final, _apsis_reached(solution))
    arrives = has_two_ends(solution.command) and TO["velocity"] in solution.values
    role = part_of(TO, Trait.POINT) if arrives else PLAIN
    if arrives and DESTINATION["velocity"] in solution.values:  # a last burn has matched that velocity
        return Ending(tracked, {**_known(solution, TO, Trait.PLACE), "velocity": DESTINATION["velocity"]}, {})
    return Ending(tracked, _known(solution, role, Trait.ORBIT | Trait.POINT), {})


def _known(solution: Solution, role: Role, traits: Trait) -> dict[str, str]:
    pairs = zip(having(traits), having(traits, role), strict=True)
    return {plain: name for plain, name in pairs if name in solution.values}


def _apsis_reached(solution: Solution) -> dict[str, Amount]:
    """Return the true anomaly of the last burn, which is made at an apsis.

    On a circle, a voyage's arrival counts as periapsis, and a transfer leaves the point open.
    """
    values = solution.values
    if values[TO["eccentricity"]][0] == 0:
        return {"true_anomaly": NO_TURN} if "destination" in values else {}
    at_apoapsis = values[TO["radius"]][0] > values[TO["semi_major_axis"]][0]
    return {"true_anomaly": HALF_TURN if at_apoapsis else NO_TURN}


def turns_the_plane(solution: Solution) -> bool:
    return "plane_change" in solution.values and bool(solution.values["plane_change"][0])


def in_default_frame(ending: Ending) -> Ending:
    """Add the new orbit's orientation to the ending of a burn that was given none. Return any other as it is.

    The old orbit is then in the x-y plane, with its periapsis on +x. The burn turns the plane about the
    radius, so its point becomes a node. As in `laws/space.py`, an orbit in the x-y plane has its node on +x,
    and a circle has its periapsis on the node.
    """
    tracked, values = ending.tracked, ending.tracked.solution.values
    if ending.has("inclination") or "normal" not in values or "plane_change" not in values:
        return ending
    tilt = tracked.amount("plane_change")
    from_x_axis = tracked.amount(INITIAL["true_anomaly"]) if INITIAL["true_anomaly"] in values else NO_TURN
    if sin(values["plane_change"])[0] == 0:
        is_reversed = tilt.value > math.pi / 2
        node, from_node = NO_TURN, negate(from_x_axis) if is_reversed else from_x_axis
    elif values["normal"][0] > 0:
        node, from_node = from_x_axis, NO_TURN
    else:
        node, from_node = add(from_x_axis, HALF_TURN), HALF_TURN

    angles = {"inclination": tilt, "ascending_node": node}
    if values["periapsis"][0] == 0:  # a radial path lies along its line of apsides
        angles["argument_of_periapsis"] = from_node
    elif ending.has("true_anomaly"):
        angles["argument_of_periapsis"] = subtract(from_node, ending.amount("true_anomaly"))
    else:
        angles |= {"argument_of_periapsis": NO_TURN, "true_anomaly": from_node}
    return ending._replace(implied={**ending.implied, **angles})
