"""The built-in bodies, as a table or for machines."""

import csv
import json
import sys
from collections.abc import Sequence

from orbitcalc.core import kinds
from orbitcalc.core.bodies import PROPERTIES, SOURCES, Body, source_of, with_article
from orbitcalc.core.units import CONSTANTS, size_of
from orbitcalc.core.wording import number_text, unit_text
from orbitcalc.output.cells import heading
from orbitcalc.output.sheet import Grid, Line, Section, Sheet
from orbitcalc.output.terminal import console

_UNIVERSAL = {
    "gravitational_constant": (CONSTANTS["G"], kinds.GRAVITATIONAL_CONSTANT),
    "coulomb_constant": (CONSTANTS["coulomb"], kinds.COULOMB_CONSTANT),
    "speed_of_light": (CONSTANTS["c"], kinds.SPEED),
    "astronomical_unit": (size_of("au"), kinds.LENGTH),
    "year": (size_of("yr"), kinds.TIME),
    "Msun": (size_of("Msun"), kinds.MASS),
}
_IN_NOTES = ("mass", "derived")  # the sources that a single body's rows give in full
_OVERVIEW = {"mu": "km3/s2", "equatorial_radius": "km", "mean_radius": "km"}


def _record(body: Body) -> dict[str, object]:
    values = ((key, getattr(body, key), kind.si) for key, kind in PROPERTIES.items())
    primary = {"primary": body.primary} if body.primary else {}
    entries = {
        key: {"value": v, "unit": unit, "source": source_of(body, key)} for key, v, unit in values if v
    }
    return {"name": body.name, **primary, **entries}


def _sheet(bodies: Sequence[Body], digits: int) -> Sheet:
    def line(key: str, value: float, unit: str, source: str = "") -> Line:
        number = number_text(value / size_of(unit), digits)
        return Line(key.replace("_", " "), [number], unit_text(unit), source)

    remarks = [f"{what}: {source}." for what, source in SOURCES.items()]
    if len(bodies) == 1:
        (body,) = bodies
        values = ((key, getattr(body, key), kind) for key, kind in PROPERTIES.items())
        lines = [
            line(key, v, _OVERVIEW.get(key) or kind.suited(v), source_of(body, key))
            for key, v, kind in values
            if v
        ]
        remarks = [f"{what}: {source}." for what, source in SOURCES.items() if what not in _IN_NOTES]
        title = body.name + (f", which orbits {with_article(body.primary)}" if body.primary else "")
        return Sheet(title, "", [Section("Constants", lines)], [], remarks)
    universal = Section("Constants", [line(key, v, kind.si) for key, (v, kind) in _UNIVERSAL.items()])
    headings = ["", *(heading(key.replace("_", " "), unit_text(unit)) for key, unit in _OVERVIEW.items())]
    rows = [
        [
            body.name,
            *(number_text(getattr(body, key) / size_of(unit), digits) for key, unit in _OVERVIEW.items()),
        ]
        for body in bodies
    ]
    return Sheet("Built-in bodies and constants", "", [universal], [Grid(headings, rows)], remarks)


def print_bodies(bodies: Sequence[Body], form: str, digits: int) -> None:
    if form == "json":
        constants = {key: {"value": value, "unit": kind.si} for key, (value, kind) in _UNIVERSAL.items()}
        whole = {
            "command": "bodies",
            "bodies": list(map(_record, bodies)),
            "constants": constants,
            "sources": SOURCES,
        }
        print(json.dumps(whole, indent=2))
    elif form == "jsonl":
        print(*(json.dumps(_record(body)) for body in bodies), sep="\n")
    elif form == "csv":
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(["name", "primary", *(heading(key, kind.si) for key, kind in PROPERTIES.items())])
        writer.writerows(
            [body.name, body.primary, *(getattr(body, key) for key in PROPERTIES)] for body in bodies
        )
    elif form == "table":
        from orbitcalc.output.table import print_sheet

        print_sheet(console(), _sheet(bodies, digits))
    else:
        from orbitcalc.output.markup import MARKUPS, sheet_markup

        sys.stdout.write(sheet_markup(MARKUPS[form], _sheet(bodies, digits)))
