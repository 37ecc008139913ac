"""Reading orbitcalc's own JSON records, as the flat objects that ask the same questions."""

import re
from collections.abc import Sequence
from typing import Any

from orbitcalc.core.bodies import all_bodies, body_key
from orbitcalc.core.catalogue import INITIAL, plain_name
from orbitcalc.core.errors import InputError, OrbitError, listed
from orbitcalc.core.units import CONSTANTS, identify
from orbitcalc.tables.titles import with_unit

# Marks the key of a cell that the record only passed through. No JSON writer puts it in a key.
_PASSED = "\0input "
_G = "gravitational_constant"
_DATES = ("depart", "arrive")  # of a voyage
# Settings that a record holds among its results, and does not list among its givens.
_SWITCHES = ("retrograde", "spiral")
SOLUTION = "solution"  # the key of a record that is not the first of several solutions


def recognised(value: dict[str, Any]) -> bool:
    """Return whether an object is one of our records, of a solution or of an error."""
    if isinstance(error := value.get("error"), dict):
        return error.keys() == {"kind", "message"}
    return (
        "command" in value
        and isinstance(value.get("results"), dict)
        and _is_list_of_names(value.get("given"))
    )


def _is_list_of_names(given: Any) -> bool:
    return isinstance(given, list) and all(isinstance(name, str) for name in given)


def flattened(record: dict[str, Any], every_result: bool) -> tuple[dict[str, Any], OrbitError | None]:
    """Return a record's input, body and givens as cells by title, and its fault if it has one.

    With `every_result`, all the results take the place of the givens, for --column to choose from.
    """
    passed = record.get("input")
    cells = {_PASSED + key: cell for key, cell in passed.items()} if isinstance(passed, dict) else {}
    if isinstance(record.get("error"), dict):
        message = " ".join(str(record["error"]["message"]).split())
        return cells, InputError(f"it failed before: {''.join(filter(str.isprintable, message))}")
    results = {name: entry for name, entry in record["results"].items() if isinstance(entry, dict)}
    if "body" in record:
        cells["body"] = record["body"]
    if every_result:
        for name, entry in results.items():
            cells.update(_cells_of(name, entry))
        return cells, None
    if missing := [name for name in record["given"] if name not in results]:
        return cells, InputError(
            f"the record lacks its given {listed(filter(str.isidentifier, missing))}. Write it without --get."
        )
    return cells | _given_cells(record, results), None


def _given_cells(record: dict[str, Any], results: dict[str, Any]) -> dict[str, Any]:
    """Return the cells that ask a record's question again."""
    given = record["given"]
    cells: dict[str, Any] = {}
    # A start goes by its plain name, which every command takes, unless that would be the new orbit's.
    has_two_orbits = INITIAL["eccentricity"] in results
    for name in given:
        is_start = name in INITIAL.variables and not has_two_orbits
        cells.update(_cells_of(plain_name(name) if is_start else name, results[name]))
    if len({*_DATES, "flight_time"}.intersection(given)) < 2:  # so a search chose the dates
        for name in _DATES:
            if name in results:
                cells.update(_cells_of(name, results[name]))
    for switch in _SWITCHES:
        if results.get(switch, {}).get("value") is True:
            cells[switch] = "true"
    if re.fullmatch("[0-9]{1,4}", number := str(record.get(SOLUTION))):
        cells[SOLUTION] = number
    if _G not in given and _has_another_g(record, results):
        cells.update(_cells_of(_G, results[_G]))
    if "body_radius" not in given and _has_mean_radius(record, results):
        cells["body_radius"] = "mean"
    return cells


def _has_another_g(record: dict[str, Any], results: dict[str, Any]) -> bool:
    """Return whether a record's G came from a mass that was a body's name, which the record does not keep."""
    body = all_bodies().get(body_key(str(record.get("body"))))
    usual = (body and body.own_g) or CONSTANTS["G"]
    try:
        return float(results[_G]["value"]) != usual
    except (KeyError, TypeError, ValueError):
        return False


def _has_mean_radius(record: dict[str, Any], results: dict[str, Any]) -> bool:
    """Return whether a record used its body's mean radius. That word is not listed among its givens."""
    body, entry = all_bodies().get(body_key(str(record.get("body")))), results.get("body_radius", {})
    try:
        radius, unit = float(entry["value"]), identify(str(entry["unit"]))
    except (KeyError, TypeError, ValueError):
        return False
    if not (body and body.mean_radius and body.equatorial_radius and unit):
        return False
    return abs(radius * unit.scale - body.mean_radius) < abs(radius * unit.scale - body.equatorial_radius)


def _cells_of(name: str, entry: dict[str, Any]) -> list[tuple[str, Any]]:
    """Return the title and cell of a result, or those of each of a vector's components."""
    value, sigma, unit = entry.get("value"), entry.get("uncertainty"), str(entry.get("unit", ""))
    if not isinstance(value, list):
        return [(with_unit(name, unit), _with_sigma(value, sigma))]
    sigmas = sigma if isinstance(sigma, list) and len(sigma) == len(value) else [None] * len(value)
    return [
        (with_unit(f"{name}_{axis}", unit), _with_sigma(part, its_sigma))
        for axis, part, its_sigma in zip("xyz", value, sigmas, strict=False)
    ]


def _with_sigma(value: Any, sigma: Any) -> Any:
    return f"{value}±{sigma}" if isinstance(value, str) and isinstance(sigma, str) else value


def as_typed(entry: dict[str, Any]) -> str | None:
    """Return a result such as {"value": 409, "unit": "km"} as it would be typed, or None for any other
    object.
    """
    if "value" not in entry or not entry.keys() <= {"value", "unit", "uncertainty"}:
        return None
    parts = [cell for _, cell in _cells_of("", entry)]
    if not all(isinstance(part, str) for part in parts):
        return None
    return f"{', '.join(parts)} {entry.get('unit') or ''}".strip()


def titles_of(keys: Sequence[str]) -> tuple[list[str], set[int]]:
    """Return the header for the keys of flat objects, and the columns that were only passed through."""
    titles, taken = [], set(keys)
    for key in keys:
        title = key.removeprefix(_PASSED)
        titles.append(f"input {title}" if title != key and title in taken else title)
    return titles, {index for index, key in enumerate(keys) if key.startswith(_PASSED)}
