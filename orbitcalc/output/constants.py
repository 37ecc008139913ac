"""The output of `bodies`: the bodies and the universal constants, in each format."""

import csv
import json
import sys
from collections.abc import Sequence

from orbitcalc.core import kinds
from orbitcalc.core.bodies import PROPERTIES, SOURCES, Body, known_properties, source_of, with_article
from orbitcalc.core.config import CONFIG, default_path
from orbitcalc.core.units import CONSTANTS, size_of
from orbitcalc.core.wording import number_text, unit_text
from orbitcalc.output.cells import heading
from orbitcalc.output.markup import MARKUPS, sheet_markup
from orbitcalc.output.sheet import Grid, Row, Section, Sheet
from orbitcalc.output.table import print_sheet
from orbitcalc.output.terminal import console, say

_UNIVERSAL = {
    "gravitational_constant": (CONSTANTS["G"], kinds.GRAVITATIONAL_CONSTANT),
    "coulomb_constant": (CONSTANTS["coulomb"], kinds.COULOMB_CONSTANT),
    "speed_of_light": (CONSTANTS["c"], kinds.SPEED),
    "astronomical_unit": (size_of("au"), kinds.LENGTH),
    "year": (size_of("yr"), kinds.TIME),
    "Msun": (size_of("Msun"), kinds.MASS),
}
_SOURCES_IN_ROWS = ("mass", "derived")  # a single body's rows give these in full, so they need no remark
# The properties that the list of all bodies shows.
_OVERVIEW_UNITS = {"mu": "km3/s2", "equatorial_radius": "km", "mean_radius": "km"}


def print_bodies(bodies: Sequence[Body], form: str, digits: int) -> None:
    if form in ("jsonl", "csv") and CONFIG.get().path:  # they have no place for it
        say("note", f"the configuration was read from {CONFIG.get().path}.")
    if form == "json":
        print(json.dumps(_document(bodies), indent=2))
    elif form == "jsonl":
        print(*(json.dumps(_record(body)) for body in bodies), sep="\n")
    elif form == "csv":
        _print_csv(bodies)
    else:
        sheet = _body_sheet(bodies[0], digits) if len(bodies) == 1 else _overview_sheet(bodies, digits)
        if form == "table":
            print_sheet(console(), sheet)
        else:
            sys.stdout.write(sheet_markup(MARKUPS[form], sheet))


def _record(body: Body) -> dict[str, object]:
    record: dict[str, object] = {"name": body.name}
    if body.primary:
        record["primary"] = body.primary
    for key, value, kind in known_properties(body):
        record[key] = {"value": value, "unit": kind.si, "source": source_of(body, key)}
    return record


def _document(bodies: Sequence[Body]) -> dict[str, object]:
    return {
        "command": "bodies",
        "bodies": [_record(body) for body in bodies],
        "constants": {key: {"value": value, "unit": kind.si} for key, (value, kind) in _UNIVERSAL.items()},
        "sources": SOURCES,
        **({"config": CONFIG.get().path} if CONFIG.get().path else {}),
    }


def _print_csv(bodies: Sequence[Body]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(["name", "primary", *(heading(key, kind.si) for key, kind in PROPERTIES.items())])
    for body in bodies:
        writer.writerow([body.name, body.primary, *(getattr(body, key) for key in PROPERTIES)])


def _row(key: str, value: float, unit: str, digits: int, source: str = "") -> Row:
    return Row(key.replace("_", " "), [number_text(value / size_of(unit), digits)], unit_text(unit), source)


def _body_sheet(body: Body, digits: int) -> Sheet:
    rows = [
        _row(key, value, _OVERVIEW_UNITS.get(key) or kind.unit_for_size(value), digits, source_of(body, key))
        for key, value, kind in known_properties(body)
    ]
    title = body.name + (f", which orbits {with_article(body.primary)}" if body.primary else "")
    remarks = [f"{what}: {source}." for what, source in SOURCES.items() if what not in _SOURCES_IN_ROWS]
    if CONFIG.get().path:
        remarks = [_which_file()] if body.file else [*remarks, _which_file()]
    return Sheet(title, sections=[Section("Constants", rows)], remarks=remarks)


def _overview_sheet(bodies: Sequence[Body], digits: int) -> Sheet:
    constants = [_row(key, value, kind.si, digits) for key, (value, kind) in _UNIVERSAL.items()]
    headings = [heading(key.replace("_", " "), unit_text(unit)) for key, unit in _OVERVIEW_UNITS.items()]
    rows = []
    for body in bodies:
        values = ((getattr(body, key), size_of(unit)) for key, unit in _OVERVIEW_UNITS.items())
        rows.append(
            [body.name, *(number_text(value / size, digits) if value else "" for value, size in values)]
        )
    return Sheet(
        "Bodies and constants" if CONFIG.get().bodies else "Built-in bodies and constants",
        grids=[Grid(["", *headings], rows)],
        constants=Section("Constants", constants),
        remarks=[*(f"{what}: {source}." for what, source in SOURCES.items()), _which_file()],
    )


def _which_file() -> str:
    if path := CONFIG.get().path:
        return f"The configuration was read from {path}."
    return f"No configuration file was read. Your own bodies and preferences go in {default_path()}."
