"""From measurements and flags to a Solution.

The fitted values become givens of `binary-mass`'s laws. Their errors are correlated, so they are moved
together, once along each principal axis of their covariance. The flags' errors are independent of those, and
go the usual way.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from orbitcalc.commands.fit import SCALES, command_with_rms
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, has
from orbitcalc.core.errors import InputError, quoted
from orbitcalc.core.quantity import Range
from orbitcalc.core.question import Given, Question
from orbitcalc.core.traits import Trait
from orbitcalc.fitting.columns import POSITIONS, VELOCITIES
from orbitcalc.fitting.measurements import Bodies, TimeSeries
from orbitcalc.fitting.model import parameters_of
from orbitcalc.fitting.orbit import fit_orbit
from orbitcalc.fitting.result import Fit, remark
from orbitcalc.fitting.third_law import fit_third_law
from orbitcalc.fitting.times import DAY, on_scale
from orbitcalc.reading.central_body import resolve_pending
from orbitcalc.reading.ranges import read_run
from orbitcalc.reading.text import Style
from orbitcalc.solver.batch import solve_question
from orbitcalc.solver.command import Command
from orbitcalc.solver.derived_results import add_uncertainties_asked_for
from orbitcalc.solver.givens import LARGEST, SMALLEST
from orbitcalc.solver.plan import Step
from orbitcalc.solver.sensitivity import Component, in_quadrature, responses
from orbitcalc.solver.solution import Solution

Data = Bodies | TimeSeries
# A move of the usual size would be lost in the rounding of a Julian date.
MOVE = 100
IN_DAYS = (0.2 * DAY, 10_000 * DAY)  # catalogues of planets and binaries give such periods in days
_ALLOWED = {"eccentricity": Range("from 0 to under 1", 0, 1, excludes=1)}
_NEEDS = {"ascending_node": "positions", "systemic_velocity": "velocities"}


def command_for(data: Data) -> Command:
    if isinstance(data, Bodies):
        return command_with_rms("period_rms")
    return command_with_rms("velocity_rms" if data.has(*VELOCITIES) else "position_rms")


def on_the_datas_scale(name: str, text: str, label: str, data: Data) -> str:
    """Return a flag's text, with any date in it as a time like the table's."""
    if name != "periapsis_time" or isinstance(data, Bodies):
        return text
    return "..".join(on_scale(part, data.scale, label) for part in text.split(".."))


def read_range(name: str, text: str, label: str, style: Style) -> Given:
    """Read FIRST..LAST, which bounds the search."""
    first, _, last = text.partition("..")
    if ":" in text or ".." in last or not first.strip() or not last.strip():
        raise InputError(f"{label}: a fit's range is FIRST..LAST, with no count, not {quoted(text)}.")
    run = read_run(name, f"{text}:2", label, style)
    if any(end.value is None or end.pending is not None or end.sigma is not None for end in run[:2]):
        raise InputError(f"{label}: the ends of {quoted(text)} must be plain values.")
    low, high = (float(np.ravel(np.asarray(end.value))[0]) for end in (run.first, run.last))
    if low >= high:
        raise InputError(f"{label}: the range {quoted(text)} must rise. Swap its ends, or give one value.")
    return Given(name, label, window=(low, high), warnings=run.first.warnings)


def fitted(data: Data, flags: Mapping[str, Given], number: int | None) -> tuple[Fit, int]:
    """Return the fit within the flags' limits, and how many fit nearly as well."""
    parameters = [] if isinstance(data, Bodies) else parameters_of(data)
    for name, given in flags.items():
        if isinstance(data, Bodies) and name != "gravitational_constant":
            raise InputError(f"{given.label} has no part in a fit of Kepler's third law. Leave it out.")
        if name in _NEEDS and name not in parameters:
            raise InputError(f"{given.label} needs {_NEEDS[name]}, and the table has none. Leave it out.")
        if name in SCALES.split() and {"k1", "k2", "inclination"} <= set(parameters):
            raise InputError(f"these data give the masses and the distance already. Leave out {given.label}.")
        if given.window and name not in parameters:
            raise InputError(
                f"{given.label} is not fitted to these data, so it takes no range. Give one value."
            )
    if isinstance(data, Bodies):
        return fit_third_law(data), 1
    fixed = {name: given for name, given in flags.items() if name in parameters and not given.window}
    givens = {**flags, **resolve_pending(Question(fixed, {}), ()).givens}
    fit, count = fit_orbit(
        data, {name: _limits(givens[name]) for name in parameters if name in flags}, number
    )
    has_no_scale = flags.keys().isdisjoint(["k1", *SCALES.split()])
    if data.has(*POSITIONS) and data.has("rv2") and not data.has("rv1") and has_no_scale:
        text = "body 2 is taken as negligible, since only it has velocities. If it is not, add --mass-ratio."
        assumed = {**fit.assumed, "mass_ratio": (0.0, "negligible")}
        fit = fit._replace(assumed=assumed, notices=[*fit.notices, remark(text)])
    return fit, count


def _limits(given: Given) -> tuple[float, float]:
    if given.sigma is not None:
        raise InputError(f"{given.label} fixes a parameter, so it takes no ±. Give a value, or FIRST..LAST.")
    if not given.window and given.value is None:
        raise InputError(f"{given.label} needs a number here.")
    low, high = given.window or (float(np.asarray(given.value)[0]),) * 2
    allowed = _ALLOWED.get(given.name, QUANTITIES[given.name].allowed)
    if not allowed.admits(np.array([low, high])).all():
        raise InputError(f"{given.label} must be {allowed.wording}.")
    if max(abs(low), abs(high)) > LARGEST:
        raise InputError(f"{given.label} is out of range. Check its exponent.")
    return low, high


def solution_of(
    command: Command,
    fit: Fit,
    flags: Mapping[str, Given],
    settings: Mapping[str, Any],
    remarks: Sequence[str],
) -> Solution:
    """Return all that follows from a fit and the flags, with `remarks` on how the tables were read."""
    found = {**fit.values, **fit.statistics, **{name: value for name, (value, _) in fit.assumed.items()}}
    givens = {name: given for name, given in flags.items() if not given.window}
    for name, value in found.items():
        number = float(value) if abs(value) > SMALLEST else 0.0
        givens[name] = Given(name, f"the fitted {QUANTITIES[name].title}", np.array([number]))
    derived = list(dict.fromkeys([*command.derived, *settings.get("derived", ())]))
    question = Question(givens, {**settings, "derived": derived, "wanted": ()})
    solution = solve_question(command, question)[0].outcome
    if not isinstance(solution, Solution):
        raise solution.at(0)

    sigmas = dict(solution.sigmas)
    for name, sigma in _sigmas_from_fit(solution, fit).items():
        sigmas[name] = np.hypot(sigma, sigmas.get(name, 0.0))
    steps = {name: Step(name, "Least squares", (), recorded_form="search") for name in fit.values}
    # The rms goes by its plain name, unless there are two.
    hidden = {"false_alarm_probability", *command.derived[0].needs, *solution.on_request}
    if "mass_ratio" in fit.assumed:
        hidden |= {"mass1", "mass2", "a1", "a2", "k1", "mass_function", "minimum_mass1", "minimum_mass2"}
    if "kepler_constant" in fit.values:  # there is no one orbit, so what is said of it does not apply
        values = {name: value for name, value in solution.values.items() if not has(name, Trait.SHAPE)}
        solution = replace(solution, values=values, notices=[], remedy=lambda _: "")
    else:
        hidden.add("kepler_constant")
    solution = replace(
        solution,
        command=replace(command, title=fit.title),
        # What was found is no longer a given, which would be shown whatever `hidden` says.
        question=question._replace(givens={n: g for n, g in givens.items() if n not in fit.statistics}),
        given=[name for name in solution.given if name not in found],
        assumed=solution.assumed | {name: reason for name, (_, reason) in fit.assumed.items()},
        steps=steps | solution.steps,
        sigmas={name: sigma for name, sigma in sigmas.items() if sigma.any()},
        notices=[*map(remark, remarks), *fit.notices, *solution.notices],
        on_request=hidden,
        listings=list(fit.listings),
        extras={"fit": fit.drawn, "note": fit.note},
    )
    add_uncertainties_asked_for(solution)
    return solution


def usual_units(solution: Solution, data: Data) -> dict[str, str]:
    """Return the units in which a reader expects some elements, whatever the sizes of the others."""
    if isinstance(data, Bodies):
        return {}
    units = {"periapsis_time": data.scale.unit}
    if data.scale.unit == "d" and IN_DAYS[0] < solution.values["period"][0] < IN_DAYS[1]:
        units["period"] = "d"
    for name in solution.values.keys() & {"k1", "k2"}:
        units[name] = kinds.SPEED.unit_for_size(solution.values[name][0])
    return units


def _sigmas_from_fit(solution: Solution, fit: Fit) -> dict[str, Any]:
    sigmas = {name: in_quadrature(error)[None] for name, error in fit.errors.items() if error.any()}
    if not sigmas:
        return {}
    givens = dict(solution.question.givens)
    givens |= {name: givens[name]._replace(sigma=sigma) for name, sigma in sigmas.items()}
    uncertain = replace(solution, question=solution.question._replace(givens=givens))
    axes = np.array([fit.errors[name] / sigma for name, sigma in sigmas.items()]).T
    moves = [dict(zip(map(Component, sigmas), MOVE * axis, strict=True)) for axis in axes if axis.any()]
    names = [
        name for name in (*solution.command.results, *solution.question.derived) if name in solution.values
    ]
    slopes = responses(uncertain, moves, names)
    return {name: in_quadrature(slope) / MOVE for name, slope in slopes.items()} | sigmas
