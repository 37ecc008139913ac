"""A problem as JSON, and as the bare values of --get. Both keep every digit."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.dates import date_texts
from orbitcalc.core.units import size_of
from orbitcalc.output.display import Display, Shown
from orbitcalc.physics import Array
from orbitcalc.solver.solution import Solution


def in_unit(values: Array, unit: Shown) -> Array:
    """Convert, without the stray last digit that a round trip through SI leaves on 30° or 0.586 au."""
    if unit.scale == 1:
        return values
    converted = values / unit.scale
    with np.errstate(all="ignore"):
        shift = 10.0 ** np.clip(12 - np.floor(np.log10(np.abs(converted))), 0, 22)
        short = np.rint(converted * shift) / shift
    return np.where(short * unit.scale == values, short, converted)


def _in_full(number: float, kind: kinds.Kind) -> str:
    return f"{number / size_of(kind.machine)!r} {kind.machine}".strip()


def plain_values(solution: Solution, name: str, unit: Shown) -> list[Any]:
    """For each row a number, a list of three, a word or a truth."""
    value, size = solution.values[name], solution.question.size
    if QUANTITIES[name].kind is kinds.SENTENCE:
        texts: list[str] = value.texts(size) if name == "reason" else value.texts(size, _in_full)
        return texts
    return _each_row(_for_machines(name, value, unit), size)


def _for_machines(name: str, values: Array, unit: Shown) -> Array:
    return np.array(date_texts(values)) if QUANTITIES[name].kind is kinds.DATE else in_unit(values, unit)


def _each_row(values: Array, size: int) -> list[Any]:
    rows: list[Any] = values.T.tolist()
    return rows * size if len(rows) == 1 else rows


def _entries(solution: Solution, name: str, unit: Shown) -> Iterator[dict[str, Any]]:
    shown = {"unit": unit.unit} if unit.unit else {}
    values = plain_values(solution, name, unit)
    if name not in solution.sigmas:
        return ({"value": value, **shown} for value in values)
    sigmas = _each_row(solution.sigmas[name] / unit.scale, len(values))
    return ({"value": v, **shown, "uncertainty": s} for v, s in zip(values, sigmas, strict=True))


def records(solution: Solution, display: Display) -> Iterator[dict[str, Any]]:
    """One for each row."""
    columns = display.machine_columns([solution], solution.results)
    entries = {name: _entries(solution, name, unit) for name, unit in columns if name in solution.values}
    head = {"command": solution.command.name} | ({"body": solution.body} if solution.body else {})
    listings = {}
    for listing in solution.listings:
        cells = (_listed(solution, name, column, display) for name, column in listing.columns.items())
        listings[listing.name] = [
            dict(zip(listing.columns, row, strict=True)) for row in zip(*cells, strict=True)
        ]
    for row in range(solution.question.size):
        results = {name: next(each) for name, each in entries.items()}
        yield {
            **head,
            "given": solution.given,
            "results": results,
            "warnings": solution.warnings(row),
            **listings,
        }


def _listed(solution: Solution, name: str, column: Array, display: Display) -> list[dict[str, Any]]:
    unit = display.machine_unit(name, solution.kind_of(name))
    return [
        {"value": value} | ({"unit": unit.unit} if unit.unit else {})
        for value in _for_machines(name, column, unit).tolist()
    ]


def step_records(solution: Solution, targets: Sequence[str], display: Display) -> list[dict[str, Any]]:
    from orbitcalc.output.working import write_working

    working = write_working(solution, targets, display)

    def entry(name: str) -> dict[str, Any]:
        unit = display.machine_unit(name, solution.kind_of(name))
        return next(_entries(working.solution, name, unit))

    return [
        {
            "name": step.name,
            "law": step.law,
            "equation": step.equation,
            "formula": step.formula,
            "substitution": step.substitution,
            "unit": "",
        }
        | entry(step.name)
        | ({"also": {name: entry(name) for name in step.also}} if step.also else {})
        for step in working.steps
    ]


def bare_values(solution: Solution, display: Display) -> str:
    """One line, tab-separated."""
    fields: list[Any] = []
    for name, unit in display.machine_columns([solution], ()):
        (value,) = plain_values(solution, name, unit)
        fields += (
            value if isinstance(value, list) else [str(value).lower() if isinstance(value, bool) else value]
        )
    return "\t".join(map(str, fields)) + "\n"
