"""--on: the body, orbit and point with which one line ended, as the givens of the next.

Only names are used, so every command takes part. A command's plain results say how it ended and its plain
givens how it starts, unless it has two ends. Those are `from_…` and `to_…`, and may be about an `origin`
and a `destination` of their own.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.commands.orbit import ORIENTATION
from orbitcalc.core.catalogue import QUANTITIES, START
from orbitcalc.core.catalogue import has as has_trait
from orbitcalc.core.errors import ConflictError, InputError, MissingError, listed
from orbitcalc.core.question import Given
from orbitcalc.core.traits import Trait
from orbitcalc.reading.amounts import Amount, add, components, divide, subtract
from orbitcalc.solver.command import Command
from orbitcalc.solver.solution import Solution
from orbitcalc.worksheets.answers import Answer
from orbitcalc.worksheets.correlation import Tracked

# In each list, the first set that one line has and the next takes is carried.
_GRAVITY = ["mass1 mass2", "mu"]
_ELECTRIC = [
    "charge1 charge2 mass1 mass2", "charge1 charge2 mass2", "charge1 charge2 reduced_mass",
    "force_constant mass1 mass2", "force_constant mass2", "force_constant reduced_mass",
    "mu", "charge1 charge2", "force_constant",
]  # fmt: skip
_BY_ELEMENTS = ["eccentricity periapsis true_anomaly"]
_BY_STATE = ["position velocity", "radius speed flight_path_angle"]
_BY_SHAPE = ["eccentricity periapsis", "eccentricity semi_major_axis"]
_BY_CONSTANTS = ["specific_energy specific_angular_momentum"]
_BY_PLACE = ["position", "radius"]
_OF_THE_BODY = ("gravitational_constant", "body_radius", "rotation_period", "j2")
_AT_AN_END = {"mu": "mu", "body_radius": "radius"}
_POINT = {*START, *START.values()}
_ZERO = Amount(np.float64(0))
NEAR_PARABOLA = 1e-4  # closer to 1 than this, e has lost four of the energy's digits
NEAR_CIRCLE = 10  # within so many standard deviations of e = 0, the anomaly is no longer linear
ROUND = 1e-12  # a smaller eccentricity is rounding error


class Start(NamedTuple):
    givens: list[Given]
    notes: list[str]


def start_from(earlier: Answer, name: str, command: Command, own: Mapping[str, Given]) -> Start:
    """The givens to add to a line's `own`, which may choose another point, orientation or mass."""
    label = f"--on {name}"
    if len(earlier.problems) != 1:
        what = f"holds {len(earlier.problems)} problems" if earlier.problems else "is a value"
        raise InputError(f"{label}: that line {what}. Name a command's line with one orbit.")
    ended = earlier.problems[0]
    ending = _ending(ended)
    if not ended.solution.settled and not {"eccentricity", "periapsis"} <= ending.names:
        raise MissingError(f"{label}: that line does not settle an orbit. Give it what it lacks.")
    force = _force_for(ended, name, command, own)
    orbit = (_departure if _has_two_ends(command) else _orbit)(ending, name, command, own)
    givens = [*force, *(_given(each, amount) for each, amount in orbit.items())]
    has_rocket = any(has_trait(each, Trait.ROCKET) for each in own)
    if earlier.craft_mass and has_rocket and "wet_mass" not in own:
        givens.append(_given("wet_mass", earlier.craft_mass)._replace(label="the mass left by --on"))
    if not givens:
        earlier_command = ended.solution.command.name
        raise MissingError(
            f"{label}: that {earlier_command} line has no body or orbit that {command.name} takes."
        )
    notes = []
    if force and not orbit:
        notes.append(f"{label} gives only the body and masses here, and no orbit.")
    elif left := _left_behind(ending, orbit, command):
        notes.append(f"{label}: {command.name} takes no {listed(left, 'or')}, so that is not carried on.")
    return Start(givens, notes)


def _force_for(ended: Tracked, line: str, command: Command, own: Mapping[str, Given]) -> list[Given]:
    label = f"--on {line}"
    force = list(
        _captor(ended, command) if _is_captured(ended.solution) else _force(ended, line, command, own)
    )
    body = next((given.word for given in force if given.name == "body"), None)
    if force and "body" in own and own["body"].word != body:
        raise ConflictError(f"{label} and {own['body'].label} name two central bodies. Leave one out.")
    if "origin" in command.takes:
        force = _as_origin(force, label, own)
    return [given for given in force if given.name not in own]


def _label(name: str) -> str:
    """The same whichever line it came from, so that lines of one form can be solved together."""
    return f"--on's {QUANTITIES[name.removeprefix('from_')].title}"


def _given(name: str, amount: Amount) -> Given:
    parts = components(amount)
    shape = (3, 1) if amount.is_vector else (1,)
    sigma = np.reshape([part.sigma for part in parts], shape)
    return Given(
        name,
        _label(name),
        np.reshape(amount.value, shape),
        sigma if sigma.any() else None,
        errors=tuple(part.errors for part in parts),
    )


def _first(sets: Sequence[str], has: Collection[str], takes: Collection[str]) -> list[str]:
    usable = (names for names in map(str.split, sets) if all(n in has and n in takes for n in names))
    return next(usable, [])


def _force(ended: Tracked, line: str, command: Command, own: Mapping[str, Given]) -> Iterator[Given]:
    solution, label = ended.solution, f"--on {line}"
    if "gravity" not in solution.values:
        return
    has_body = bool(solution.body) and "body" in command.takes
    if has_body:
        yield Given("body", "--on", word=solution.body or "")
    if not solution.values["gravity"][0]:
        if not (names := _first(_ELECTRIC, solution.values, command.takes)):
            raise InputError(f"{label}: {command.name} does not take that line's electric force.")
    else:
        names = _first(
            _GRAVITY[1:] if solution.values["light"][0] else _GRAVITY, solution.values, command.takes
        )
    if not {"mu", "mass1", "total_mass", "surface_gravity"}.isdisjoint(own):
        names = [name for name in names if name not in ("mu", "mass1")]
    for name in (*names, *_OF_THE_BODY):
        typed = solution.question.givens.get(name)
        if name not in command.takes or name not in solution.values:
            continue
        if typed and typed.word:
            yield typed._replace(label=_label(name))
        elif name not in solution.assumed or (name in names and not has_body):
            yield _given(name, ended.amount(name))


def _is_captured(solution: Solution) -> bool:
    """Whether it ends in an orbit about another body than its own."""
    arrives = "to_radius" in solution.values and "destination" in solution.values
    return arrives and solution.values["destination"][0] != solution.body


def _captor(ended: Tracked, command: Command) -> Iterator[Given]:
    solution, has_body = ended.solution, "body" in command.takes
    if has_body:
        yield Given("body", "--on", word=str(solution.values["destination"][0]))
    for name, end in _AT_AN_END.items():
        if name in command.takes and not (has_body and f"destination_{end}" in solution.assumed):
            yield _given(name, ended.amount(f"destination_{end}"))


def _as_origin(force: Sequence[Given], label: str, own: Mapping[str, Given]) -> list[Given]:
    givens = {given.name: given for given in force}
    if "body" not in givens:
        raise MissingError(f"{label}: that line is about no built-in body, so there is none to leave.")
    if "origin" in own and own["origin"].word != givens["body"].word:
        raise ConflictError(f"{label} and {own['origin'].label} name two bodies to leave. Leave one out.")
    if odd := [g.label for g in force if g.name in ("mass1", "gravitational_constant") or (g.word == "mean")]:
        raise InputError(
            f"{label}: {listed(odd)} cannot be carried to an origin. Give the start by its flags."
        )
    renamed = {"body": "origin"} | {name: f"origin_{end}" for name, end in _AT_AN_END.items()}
    kept = (given for given in force if given.name in renamed and given.word != "equatorial")
    return [given._replace(name=renamed[given.name]) for given in kept]


def _has_two_ends(command: Command) -> bool:
    return "from_radius" in command.takes


class _Ending(NamedTuple):
    """How a line ended, by plain names."""

    tracked: Tracked
    results: Mapping[str, str]  # the result that holds each
    exact: Mapping[str, Amount] = {}  # what no result holds

    @property
    def names(self) -> set[str]:
        return {*self.results, *self.exact}

    def amount(self, name: str) -> Amount:
        return self.exact.get(name) or self.tracked.amount(self.results[name])


def _ending(ended: Tracked) -> _Ending:
    solution = ended.solution
    if not _has_two_ends(solution.command) or "to_radius" not in solution.values:
        return _Ending(ended, {name: name for name in solution.results})
    if "to_velocity" in solution.values:  # it is still on its arc
        arc = {name: name for name in solution.results if name not in _POINT}
        return _Ending(ended, arc | {name[3:]: name for name in solution.results if name.startswith("to_")})
    return _final_orbit(ended, solution)


def _final_orbit(ended: Tracked, solution: Solution) -> _Ending:
    if "to_periapsis" in solution.values and "to_apoapsis" in solution.values:
        near, far = ended.amount("to_periapsis"), ended.amount("to_apoapsis")
        shape = {"eccentricity": divide(subtract(far, near), add(far, near)), "periapsis": near}
        at_far_end = solution.values["to_radius"][0] > (near.value + far.value) / 2
        shape["true_anomaly"] = Amount(np.float64(np.pi if at_far_end else 0))
        return _Ending(ended, {"apoapsis": "to_apoapsis"}, shape)
    circle = dict.fromkeys(("periapsis", "semi_major_axis", "radius"), "to_radius")
    return _Ending(ended, circle, {"eccentricity": _ZERO})


def _orbit(ending: _Ending, line: str, command: Command, own: Mapping[str, Given]) -> dict[str, Amount]:
    has, takes = ending.names, command.takes
    chose_point = not _POINT.isdisjoint(own)
    turned = not set(ORIENTATION).isdisjoint(own)
    ways = [*_BY_ELEMENTS, *_BY_SHAPE, *_BY_STATE, *_BY_PLACE]
    if "eccentricity" in has and _elements_lose_digits(ending):
        ways = [*_BY_STATE[turned:], *_BY_CONSTANTS, *ways]
    names = _first([way for way in ways if not chose_point or _POINT.isdisjoint(way.split())], has, takes)
    if clash := [own[name].label for name in names if name in own]:
        raise ConflictError(f"--on {line} fixes the orbit, and so does {listed(clash)}. Leave one out.")
    orbit = {name: ending.amount(name) for name in names}
    if names and "position" not in names:
        angles = {
            name: ending.amount(name) if name in has else _ZERO for name in ORIENTATION if name in takes
        }
        # A line that moves the craft is told even a default frame, so that all the lines share one.
        if "initial_true_anomaly" in takes or any(angle.value or angle.errors for angle in angles.values()):
            orbit |= {name: angle for name, angle in angles.items() if name not in own}
    return orbit


def _left_behind(ending: _Ending, orbit: Collection[str], command: Command) -> list[str]:
    if not orbit or set(orbit) <= {"radius", "position", "velocity", "from_position"}:
        return []
    takes = () if _has_two_ends(command) else command.takes
    lost = [name for name in ("true_anomaly", *ORIENTATION) if name in ending.names and name not in takes]
    return [QUANTITIES[name].title for name in lost if ending.amount(name).value]


def _elements_lose_digits(ending: _Ending) -> bool:
    e = ending.amount("eccentricity")
    is_radial = "periapsis" in ending.names and ending.amount("periapsis").value == 0
    return bool(is_radial or 0 < abs(1 - e.value) < NEAR_PARABOLA or e.value < NEAR_CIRCLE * e.sigma)


def _departure(ending: _Ending, line: str, command: Command, own: Mapping[str, Given]) -> dict[str, Amount]:
    label, has = f"--on {line}", ending.names
    if clash := [given.label for name, given in own.items() if name.startswith("from_")]:
        raise ConflictError(f"{label} says where to start, and so does {listed(clash)}. Leave one out.")
    if "from_position" in command.takes:
        if "position" not in has:
            raise MissingError(f"{label}: that line ends at no position. Put a propagate line between.")
        return {"from_position": ending.amount("position")}
    if "eccentricity" not in has or "periapsis" not in has:
        raise MissingError(f"{label}: that line ends on no orbit. Give --from-radius instead.")
    if ending.amount("eccentricity").value < ROUND:
        return {"from_radius": ending.amount("periapsis")}
    if "apoapsis" not in has or "from_apoapsis" not in command.takes:
        needed = "a bound orbit" if "from_apoapsis" in command.takes else "a circle"
        raise InputError(f"{label}: {command.name} starts from {needed}, and that line does not end on one.")
    return {f"from_{name}": ending.amount(name) for name in ("periapsis", "apoapsis")}
