"""Dates in `propagate`. Two of them make a time, which the solver then takes like any other given."""

from typing import Any

import numpy as np

from orbitcalc.core.catalogue import START
from orbitcalc.core.errors import ConflictError, InputError, MissingError
from orbitcalc.core.question import Given, Question
from orbitcalc.laws.coasting import DATES
from orbitcalc.solver.restarts import unanimous
from orbitcalc.solver.state import SolveState

NAMES = ("epoch", "periapsis_date", "date")
SAME_MOMENT = 1.0  # seconds, to which dates are written
_LESS = " less "  # in the label of a time that two dates have made
# For each time that two dates make: the later date, and the earlier one.
_DIFFERENCES = {
    "time": ("date", "epoch"),
    START["time_since_periapsis"]: ("epoch", "periapsis_date"),
}
_BETWEEN = "Time between two dates"
_WRITTEN = dict(zip(_DIFFERENCES, ("t = t_end - t_start", "t_p_0 = t_start - t_peri"), strict=True))


def with_times(question: Question, start_is_placed: bool) -> Question:
    """Add the times that the dates give.

    With no epoch and no other start, the start is the periapsis that is dated.
    """
    givens = dict(question.givens)
    dates = {name: givens[name] for name in NAMES if name in givens}
    if windows := [given.label for given in dates.values() if given.window]:
        raise InputError(f"{windows[0]}: a range of dates needs a count or a step, as in FIRST..LAST:10d.")
    if "epoch" not in dates and {"date", "periapsis_date"} <= dates.keys():
        if "time" in givens:
            dates["epoch"] = dates["date"]._replace(value=_less(dates["date"], givens["time"]))
        elif not start_is_placed:
            dates["epoch"] = dates.pop("periapsis_date")
    for name, (later, earlier) in _DIFFERENCES.items():
        if later in dates and earlier in dates:
            label = f"{dates[later].label}{_LESS}{dates[earlier].label}"
            made = Given(name, label, _less(dates[later], dates[earlier]))
            typed = givens.setdefault(name, made)
            if unanimous(np.abs(_less(typed, made)) > SAME_MOMENT):
                raise ConflictError(f"{typed.label} is not {label}. Leave one out, or correct it.")
    return question._replace(givens=givens)


def _less(one: Given, other: Given) -> Any:
    return np.asarray(one.value) - np.asarray(other.value)


def take_time_to_date(state: SolveState) -> None:
    """Find the time, where a date of periapsis dates a start that is placed in another way."""
    if not state.asked("date") or "time" in state:
        return
    if not state.asked("periapsis_date"):
        raise MissingError(
            f"{state.label('date')} needs to know when the start is. Add --epoch, or --periapsis-date."
        )
    add_dates(state)
    written = _WRITTEN["time"]
    state.record(_BETWEEN, "t", written, state.compute(written.partition(" = ")[2]), "formula")


def add_dates(state: SolveState) -> None:
    """Take the dates that are given, and find the others from the times.

    They come last, since they agree with those times by construction, and a search has no use for them.
    """
    for name in NAMES:
        if state.asked(name) and name not in state.given:
            state.given.append(name)
            state.store(name, state.question.givens[name].value, [name])
    if state.asked(*NAMES):
        state.use(DATES)
        state.deduce()
    for name, written in _WRITTEN.items():
        if name in state.given and _LESS in state.question.givens[name].label:
            state.given.remove(name)  # it is a result, as the working shows
            if not state.asked("epoch") and name != "time":
                written = "t_p_0 = t_end - t - t_peri"
            state.record(_BETWEEN, written.partition(" = ")[0], written, state[name], "formula")
