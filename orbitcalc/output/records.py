"""A problem as JSON, and as the bare values of --get. Both keep every digit."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import OrbitError
from orbitcalc.core.question import at
from orbitcalc.core.solution import Solution
from orbitcalc.core.units import size_of
from orbitcalc.output.display import Display, Shown
from orbitcalc.physics import Array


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


def plain_value(solution: Solution, name: str, unit: Shown, row: int = 0) -> Any:
    """A number, a list of three, a word or a truth."""
    value = solution.values[name]
    if QUANTITIES[name].kind is kinds.SENTENCE:
        return value.text(row) if name == "reason" else value.text(row, _in_full)
    return in_unit(at(value, row), unit).tolist()


def _entry(solution: Solution, name: str, unit: Shown) -> dict[str, Any]:
    entry = {"value": plain_value(solution, name, unit)}
    if unit.unit:
        entry["unit"] = unit.unit
    if name in solution.spreads:
        entry["uncertainty"] = (at(solution.spreads[name], 0) / unit.scale).tolist()
    return entry


def record(solution: Solution, display: Display) -> dict[str, Any]:
    columns = display.machine_columns([solution], solution.results)
    found: dict[str, Any] = {
        "command": solution.problem.command,
        "body": solution.body,
        "given": solution.given,
        "results": {name: _entry(solution, name, unit) for name, unit in columns if name in solution.values},
        "warnings": solution.warnings(),
    }
    if not solution.body:
        del found["body"]
    for listing in solution.listings:
        rows = zip(
            *(_listed(solution, name, column, display) for name, column in listing.columns.items()),
            strict=True,
        )
        found[listing.name] = [dict(zip(listing.columns, row, strict=True)) for row in rows]
    return found


def _listed(solution: Solution, name: str, column: Array, display: Display) -> list[dict[str, Any]]:
    unit = display.machine_unit(name, solution.kind_of(name))
    return [
        {"value": value} | ({"unit": unit.unit} if unit.unit else {})
        for value in in_unit(column, unit).tolist()
    ]


def step_records(solution: Solution, targets: Sequence[str], display: Display) -> list[dict[str, Any]]:
    from orbitcalc.output.working import write_working

    return [
        {
            "name": step.name,
            "law": step.law,
            "formula": step.formula,
            "substitution": step.substitution,
            "unit": "",
        }
        | _entry(solution, step.name, display.machine_unit(step.name, solution.kind_of(step.name)))
        for step in write_working(solution, targets, display).steps
    ]


def error_record(error: OrbitError) -> dict[str, Any]:
    return {"error": {"kind": error.kind, "message": str(error)}}


def bare_values(solution: Solution, display: Display) -> str:
    """One line, tab-separated."""
    fields: list[Any] = []
    for name, unit in display.machine_columns([solution], ()):
        value = plain_value(solution, name, unit)
        fields += (
            value if isinstance(value, list) else [str(value).lower() if isinstance(value, bool) else value]
        )
    return "\t".join(map(str, fields)) + "\n"
