"""orbitcalc's own JSON records, as the flat objects that ask the same questions."""

from collections.abc import Sequence
from typing import Any

from orbitcalc.core.bodies import all_bodies
from orbitcalc.core.errors import InputError, OrbitError, listed
from orbitcalc.core.units import identify
from orbitcalc.tables.titles import with_unit

# Marks the key of a cell that the record only passed through. No JSON writer puts it in a key.
_PASSED = "\0input "


def recognised(value: dict[str, Any]) -> bool:
    if isinstance(error := value.get("error"), dict):
        return error.keys() == {"kind", "message"}
    return "command" in value and isinstance(value.get("results"), dict) and _is_names(value.get("given"))


def _is_names(given: Any) -> bool:
    return isinstance(given, list) and all(isinstance(name, str) for name in given)


def flattened(record: dict[str, Any], every_result: bool) -> tuple[dict[str, Any], OrbitError | None]:
    """The record's input, body and givens; or all its results, for --column to choose from."""
    passed = record.get("input")
    cells = {_PASSED + key: cell for key, cell in passed.items()} if isinstance(passed, dict) else {}
    if isinstance(record.get("error"), dict):
        message = " ".join(str(record["error"]["message"]).split())
        return cells, InputError(f"it failed before: {''.join(filter(str.isprintable, message))}")
    results = {name: entry for name, entry in record["results"].items() if isinstance(entry, dict)}
    if "body" in record:
        cells["body"] = record["body"]
    if every_result:
        return cells | {key: cell for name in results for key, cell in _columns(name, results[name])}, None
    if missing := [name for name in record["given"] if name not in results]:
        return cells, InputError(
            f"the record lacks its given {listed(filter(str.isidentifier, missing))}. Write it without --get."
        )
    # A start goes by its plain name, which every command takes, unless that would be the new orbit's.
    prefix = "" if "initial_eccentricity" in results else "initial_"
    for name in record["given"]:
        cells.update(_columns(name.removeprefix(prefix), results[name]))
    if len({"depart", "arrive", "flight_time"} & {*record["given"]}) < 2:  # the dates that a search chose
        cells.update(
            pair for name in ("depart", "arrive") if name in results for pair in _columns(name, results[name])
        )
    for switch in ("retrograde", "spiral"):  # settings, which are not listed among the givens
        if results.get(switch, {}).get("value") is True:
            cells[switch] = "true"
    if "body_radius" not in record["given"] and _has_mean_radius(record, results):
        cells["body_radius"] = "mean"
    return cells, None


def _has_mean_radius(record: dict[str, Any], results: dict[str, Any]) -> bool:
    """A word is not listed among a record's givens."""
    body, entry = all_bodies().get(str(record.get("body")).lower()), results.get("body_radius", {})
    try:
        radius, unit = float(entry["value"]), identify(str(entry["unit"]))
    except (KeyError, TypeError, ValueError):
        return False
    if not (body and unit):
        return False
    return abs(radius * unit.scale - body.mean_radius) < abs(radius * unit.scale - body.equatorial_radius)


def _columns(name: str, entry: dict[str, Any]) -> list[tuple[str, Any]]:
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
    """One result, such as {"value": 409, "unit": "km"}, as it would be typed; None for any other object."""
    if "value" not in entry or not entry.keys() <= {"value", "unit", "uncertainty"}:
        return None
    parts = [cell for _, cell in _columns("", entry)]
    if not all(isinstance(part, str) for part in parts):
        return None
    return f"{', '.join(parts)} {entry.get('unit') or ''}".strip()


def titles_of(keys: Sequence[str]) -> tuple[list[str], set[int]]:
    """The header for the keys of flat objects, and which of its columns were only passed through."""
    titles, taken = [], set(keys)
    for key in keys:
        title = key.removeprefix(_PASSED)
        titles.append(f"input {title}" if title != key and title in taken else title)
    return titles, {index for index, key in enumerate(keys) if key.startswith(_PASSED)}
