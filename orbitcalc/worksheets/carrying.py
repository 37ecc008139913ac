"""`--on` turns the body, orbit and point with which one line ended into the givens of the next.

`ending` finds that orbit and point, and `carried_body` the body. This module chooses which of the orbit's
quantities to give: a set that fixes it, that the next command takes, and that keeps its digits. It goes by
roles and traits, so a new command takes part with no code of its own.
"""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from orbitcalc.commands.orbit import ORIENTATION
from orbitcalc.core.catalogue import FROM, QUANTITIES, START, TO, has
from orbitcalc.core.errors import ConflictError, InputError, MissingError, listed
from orbitcalc.core.question import Given
from orbitcalc.core.traits import Trait
from orbitcalc.reading.amounts import Amount
from orbitcalc.solver.command import Command
from orbitcalc.worksheets.answers import Answer
from orbitcalc.worksheets.carried_body import body_givens, carried_given
from orbitcalc.worksheets.ending import (
    NO_TURN,
    Ending,
    ending_of,
    ends_on_another_orbit,
    has_two_ends,
    in_default_frame,
    turns_the_plane,
)

# The descriptions of an orbit, its point or both. The first that suits both lines is carried.
_STATE_VECTORS = ("position", "velocity")
_STATE_IN_PLANE = ("radius", "speed", "flight_path_angle")
_CONSTANTS_OF_MOTION = ("specific_energy", "specific_angular_momentum")
_DESCRIPTIONS = [
    ("eccentricity", "periapsis", "true_anomaly"),
    ("eccentricity", "periapsis"),
    ("eccentricity", "semi_major_axis"),
    _STATE_VECTORS,
    _STATE_IN_PLANE,
    ("position",),
    ("radius",),
]

NEAR_PARABOLA = 1e-4  # closer to 1 than this, e has lost four of the energy's digits
NEAR_CIRCLE = 10  # within so many standard deviations of e = 0, the anomaly is no longer linear
CIRCULAR = 1e-12  # a smaller eccentricity is rounding error


class Start(NamedTuple):
    givens: list[Given]
    notes: list[str]  # on what could not be carried


def start_from(earlier: Answer, name: str, command: Command, own: Mapping[str, Given]) -> Start:
    """Return the givens to add to a line's `own`, which may choose another point, orientation or mass."""
    label = f"--on {name}"
    if len(earlier.problems) != 1:
        what = f"holds {len(earlier.problems)} problems" if earlier.problems else "is a value"
        raise InputError(f"{label}: that line {what}. Name a command's line with one orbit.")
    ended = earlier.problems[0]
    ending = ending_of(ended)
    if not ended.solution.settled and not ending.has("eccentricity", "periapsis"):
        raise MissingError(f"{label}: that line does not settle an orbit. Give it what it lacks.")
    if _moves_the_craft(command) or turns_the_plane(ended.solution):
        ending = in_default_frame(ending)

    body = body_givens(ended, label, command, own)
    if has_two_ends(command):
        orbit = _departure(ending, label, command, own)
    else:
        orbit = _orbit(ending, label, command, own)
    givens = [*body, *(carried_given(each, amount) for each, amount in orbit.items())]
    if earlier.craft_mass and "wet_mass" not in own and any(has(each, Trait.ROCKET) for each in own):
        givens.append(carried_given("wet_mass", earlier.craft_mass)._replace(label="the mass left by --on"))
    if not givens:
        earlier_command = ended.solution.command.name
        raise MissingError(
            f"{label}: that {earlier_command} line has no body or orbit that {command.name} takes."
        )
    if body and not orbit:
        return Start(givens, [f"{label} gives only the body and masses here, and no orbit."])
    return Start(givens, [f"{label}: {note}" for note in _left_behind(ending, orbit, command, own)])


def _moves_the_craft(command: Command) -> bool:
    """Return whether a command goes on from the very point at which it is started."""
    return START["true_anomaly"] in command.takes and not has_two_ends(command)


def _is_of_point(name: str) -> bool:
    """Return whether a given says where on its orbit a line starts."""
    return name in START or name in START.variables


def _orbit(ending: Ending, label: str, command: Command, own: Mapping[str, Given]) -> dict[str, Amount]:
    names = _description(ending, command, own)
    if clashes := [own[name].label for name in names if name in own]:
        raise ConflictError(f"{label} fixes the orbit, and so does {listed(clashes)}. Leave one out.")
    orbit = {name: ending.amount(name) for name in names}
    if names and "position" not in names:
        taken = [name for name in ORIENTATION if name in command.takes]
        angles = {name: ending.amount(name) if ending.has(name) else NO_TURN for name in taken}
        # A line that moves the craft is told even a default frame, so that all the lines share one.
        if _moves_the_craft(command) or any(angle.value or angle.errors for angle in angles.values()):
            orbit |= {name: angle for name, angle in angles.items() if name not in own}
    return orbit


def _description(ending: Ending, command: Command, own: Mapping[str, Given]) -> tuple[str, ...]:
    """Return the names by which the orbit is carried. They leave out the point if the line has its own."""
    choices = _DESCRIPTIONS
    if _elements_lose_digits(ending):
        choices = [_STATE_IN_PLANE, _CONSTANTS_OF_MOTION, *choices]
        if own.keys().isdisjoint(ORIENTATION):
            choices = [_STATE_VECTORS, *choices]
    if any(map(_is_of_point, own)) or TO["ascending_node"] in own:  # a new node has its own point to burn at
        choices = [names for names in choices if not any(map(_is_of_point, names))]
    for names in choices:
        if ending.has(*names) and all(name in command.takes for name in names):
            return names
    return ()


def _elements_lose_digits(ending: Ending) -> bool:
    if not ending.has("eccentricity"):
        return False
    e = ending.amount("eccentricity")
    is_radial = ending.has("periapsis") and ending.amount("periapsis").value == 0
    return bool(is_radial or 0 < abs(1 - e.value) < NEAR_PARABOLA or e.value < NEAR_CIRCLE * e.sigma)


def _departure(ending: Ending, label: str, command: Command, own: Mapping[str, Given]) -> dict[str, Amount]:
    """Return the start of a command that has two ends, in the role FROM."""
    if clashes := [given.label for name, given in own.items() if name in FROM.variables]:
        raise ConflictError(f"{label} says where to start, and so does {listed(clashes)}. Leave one out.")
    if FROM["position"] in command.takes:
        if not ending.has("position"):
            raise MissingError(f"{label}: that line ends at no position. Put a propagate line between.")
        return {FROM["position"]: ending.amount("position")}
    if not ending.has("eccentricity", "periapsis"):
        raise MissingError(f"{label}: that line ends on no orbit. Give --from-radius instead.")
    if ending.amount("eccentricity").value < CIRCULAR:
        return {FROM["radius"]: ending.amount("periapsis")}
    takes_ellipse = FROM["apoapsis"] in command.takes
    if not (takes_ellipse and ending.has("apoapsis")):
        needed = "a bound orbit" if takes_ellipse else "a circle"
        raise InputError(f"{label}: {command.name} starts from {needed}, and that line does not end on one.")
    return {FROM[name]: ending.amount(name) for name in ("periapsis", "apoapsis")}


def _left_behind(
    ending: Ending, orbit: Collection[str], command: Command, own: Mapping[str, Given]
) -> Iterator[str]:
    """Yield a note on each part of the ending that the next line does not get."""
    if set(orbit) <= {*_STATE_VECTORS, "radius", FROM["position"]}:
        return  # a state holds everything, and a mere place promises no more
    takes = () if has_two_ends(command) else command.takes
    lost = [name for name in ("true_anomaly", *ORIENTATION) if ending.has(name) and name not in takes]
    if titles := [QUANTITIES[name].title for name in lost if ending.amount(name).value]:
        yield f"{command.name} takes no {listed(titles, 'or')}, so that is not carried on."
    solution = ending.tracked.solution
    # A transfer's plane change may as well end in the equator as start from it.
    is_unoriented = ends_on_another_orbit(solution) and turns_the_plane(solution)
    if is_unoriented and "inclination" in takes and "inclination" not in own:
        yield (
            f"that {solution.command.name} does not say which plane it ends in, so its plane change is not "
            "carried on. For an inclined orbit, add --inclination."
        )
