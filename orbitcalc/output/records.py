"""A problem as a JSON record, and as the bare values of --get. Both keep every digit."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.dates import date_texts
from orbitcalc.core.units import size_of
from orbitcalc.output.display import Display, DisplayUnit
from orbitcalc.output.text_columns import rounded_texts
from orbitcalc.physics import Array
from orbitcalc.solver.solution import Listing, Solution

Record = dict[str, Any]
_TYPED_DIGITS = 13  # a number with no more digits than this may be one that the user typed
_LARGEST_EXACT_POWER = 22  # of ten, in a float


def in_unit(values: Array, unit: DisplayUnit) -> Array:
    """Convert from SI, without the stray last digit that the round trip leaves on 30° or 0.586 au."""
    if unit.figures:
        texts = rounded_texts(np.ravel(values / unit.scale), unit.figures)
        return np.array([text or "nan" for text in texts], float).reshape(np.shape(values))
    if unit.scale == 1:
        return values
    converted = values / unit.scale
    with np.errstate(all="ignore"):
        decimals = _TYPED_DIGITS - 1 - np.floor(np.log10(np.abs(converted)))
        shift = 10.0 ** np.clip(decimals, 0, _LARGEST_EXACT_POWER)
        rounded = np.rint(converted * shift) / shift
    return np.where(rounded * unit.scale == values, rounded, converted)


def sigma_in_unit(sigmas: Array, unit: DisplayUnit) -> Array:
    return in_unit(sigmas, unit) if unit.figures else sigmas / unit.scale


def plain_values(solution: Solution, name: str, unit: DisplayUnit) -> list[Any]:
    """Return a result in each row as a float, a list of three floats, a string or a bool."""
    value, size = solution.values[name], solution.question.size
    if QUANTITIES[name].kind is kinds.SENTENCE:
        # The reason is prose, so its numbers stay rounded. The other sentences are equations.
        texts: list[str] = value.texts(size) if name == "reason" else value.texts(size, _full_text)
        return texts
    return _by_row(_converted(name, value, unit), size)


def records(solution: Solution, display: Display) -> Iterator[Record]:
    """Yield the JSON record of each row."""
    columns = display.machine_columns([solution], solution.results)
    entries = {name: _entries(solution, name, unit) for name, unit in columns if name in solution.values}
    body = {"body": solution.body} if solution.body else {}
    number = solution.question.settings.get("solution") or 1
    choice = {"solution": number} if number > 1 else {}
    listings = {listing.name: _listing_records(solution, listing, display) for listing in solution.listings}
    for row in range(solution.question.size):
        yield {
            "command": solution.command.name,
            **body,
            "given": solution.given,
            **choice,
            **({"ratio": True} if solution.ratios else {}),
            "results": {name: next(each) for name, each in entries.items()},
            "warnings": solution.warnings(row),
            **listings,
        }


def step_records(solution: Solution, targets: Sequence[str], display: Display) -> list[Record]:
    """Return a JSON record for each step of the working."""
    from orbitcalc.output.working import write_working  # it loads all the algebra, which only --steps needs

    working = write_working(solution, targets, display)

    def entry(name: str) -> Record:
        unit = display.machine_unit(name, solution.kind_of(name))
        return next(_entries(working.solution, name, unit))

    steps = []
    for step in working.steps:
        record: Record = {
            "name": step.name,
            "law": step.law,
            "equation": step.equation,
            "formula": step.formula,
            "substitution": step.substitution,
            "unit": "",  # the entry replaces this, if it has a unit
            **entry(step.name),
        }
        if step.also:
            record["also"] = {name: entry(name) for name in step.also}
        steps.append(record)
    return steps


def bare_values(solution: Solution, display: Display) -> str:
    """Return the values of --get as one line, with tabs between them."""
    fields: list[str] = []
    for name, unit in display.machine_columns([solution], ()):
        (value,) = plain_values(solution, name, unit)
        if isinstance(value, list):
            fields += map(str, value)
        elif isinstance(value, bool):
            fields.append("true" if value else "false")
        else:
            fields.append(str(value))
    return "\t".join(fields) + "\n"


def _full_text(number: float, kind: kinds.Kind) -> str:
    return f"{number / size_of(kind.machine)!r} {kind.machine}".strip()


def _converted(name: str, values: Array, unit: DisplayUnit) -> Array:
    return np.array(date_texts(values)) if QUANTITIES[name].kind is kinds.DATE else in_unit(values, unit)


def _by_row(values: Array, size: int) -> list[Any]:
    """Return a value for each row. A single value stands for all of them."""
    rows: list[Any] = values.T.tolist()
    return rows * size if len(rows) == 1 else rows


def _entry(value: Any, unit: DisplayUnit) -> Record:
    return {"value": value, "unit": unit.unit} if unit.unit else {"value": value}


def _entries(solution: Solution, name: str, unit: DisplayUnit) -> Iterator[Record]:
    """Yield a result's value in each row, with its unit and uncertainty if it has them."""
    values = plain_values(solution, name, unit)
    if name in solution.sigmas:
        sigmas = _by_row(sigma_in_unit(solution.sigmas[name], unit), len(values))
        for value, sigma in zip(values, sigmas, strict=True):
            yield {**_entry(value, unit), "uncertainty": sigma}
    else:
        for value in values:
            yield _entry(value, unit)


def _listing_records(solution: Solution, listing: Listing, display: Display) -> list[Record]:
    columns = []
    for name, values in listing.columns.items():
        unit = display.machine_unit(name, solution.kind_of(name))
        columns.append([_entry(value, unit) for value in _converted(name, values, unit).tolist()])
        if name in listing.sigmas:
            for entry, sigma in zip(columns[-1], sigma_in_unit(listing.sigmas[name], unit), strict=True):
                entry["uncertainty"] = float(sigma)
    return [dict(zip(listing.columns, row, strict=True)) for row in zip(*columns, strict=True)]
