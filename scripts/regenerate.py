"""Write the files that are generated from the code. A test holds that they are current."""

import json
from collections.abc import Iterable
from pathlib import Path

import astropy.constants

import orbitcalc
from orbitcalc.api.functions import keywords_of
from orbitcalc.cli.command_list import CALCULATIONS
from orbitcalc.cli.completions import script
from orbitcalc.commands import load_command
from orbitcalc.core.bodies import SOURCES, all_bodies
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.kinds import NUMERIC_KINDS
from orbitcalc.core.units import CONSTANTS, authority, spellings

ROOT = Path(__file__).resolve().parent.parent
MARK = "<!-- scripts/regenerate.py writes the rest of this page. -->"


def measured_units() -> dict[str, tuple[float, str]]:
    shown = [unit for kind in NUMERIC_KINDS for unit in (kind.si, kind.usual, *dict(kind.ladder).values())]
    names = sorted({*spellings.COMMON, *(spellings.readings(unit)[0] for unit in shown)})
    return {name: authority.measure(name) for name in names}


def unit_table() -> str:
    lines = [
        '"""Everyday units and the constants, as astropy gives them. Written by scripts/regenerate.py."""\n',
        "# fmt: off",
        f"CONSTANTS = {json.dumps(authority.physical_constants())}",
        "# Each one's size in SI, and its base units.",
        "UNITS = {",
        *(f'    "{name}": ({size!r}, "{bases}"),' for name, (size, bases) in measured_units().items()),
        "}",
    ]
    return "\n".join(lines) + "\n"


def _table(headings: list[str], rows: Iterable[Iterable[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def _quantities() -> str:
    results = {name for command in CALCULATIONS for name in load_command(command).results}
    groups: dict[str, list[list[str]]] = {}
    for quantity in QUANTITIES.values():
        if quantity.name in results and quantity.heading != "Start":
            short = [f"-{quantity.short}"] * bool(quantity.short)
            also = ", ".join(f"`{name}`" for name in (*short, *quantity.aliases, *quantity.also_typed))
            unit = quantity.kind.machine if quantity.kind.numeric else quantity.kind.noun
            unit = (unit + " (x, y, z)" * quantity.vector).strip()
            groups.setdefault(quantity.heading, []).append([f"`{quantity.name}`", unit, quantity.help, also])
    headings = ["Name", "Machine unit", "Meaning", "Also"]
    return "\n".join(f"### {group}\n\n{_table(headings, rows)}" for group, rows in groups.items())


def _constants() -> str:
    bodies = (
        [
            body.name,
            *(
                f"{value:.12g}"
                for value in (body.mu / 1e9, body.equatorial_radius / 1e3, body.mean_radius / 1e3)
            ),
        ]
        for body in all_bodies().values()
    )
    headings = ["Body", "GM [km³/s²]", "Equatorial radius [km]", "Mean radius [km]"]
    sources = "".join(f"- {what}: {source}.\n" for what, source in SOURCES.items())
    return f"G is {CONSTANTS['G']:g} m³/(kg s²).\n\n{_table(headings, bodies)}\n{sources}"


def reference_page() -> str:
    written = (ROOT / "docs/quantities.md").read_text(encoding="utf-8").partition(MARK)[0]
    return f"{written}{MARK}\n\n## Constants\n\n{_constants()}\n## Quantities\n\n{_quantities()}"


def stub() -> str:
    """So that editors and mypy see each function's keywords."""
    lines = [
        "# Written by scripts/regenerate.py.",
        "from collections.abc import Mapping, Sequence",
        "from datetime import timedelta",
        "from typing import Any, TypeAlias",
        "",
        "from numpy.typing import ArrayLike",
        "",
        "from orbitcalc.api.result import Result as Result",
    ]
    functions = {name.replace("-", "_"): load_command(name) for name in CALCULATIONS}
    others = sorted({*orbitcalc.__all__} - {*functions, "Result"})
    lines += [f"from {getattr(orbitcalc, name).__module__} import {name} as {name}" for name in others]
    lines += ["", "__version__: str", f"__all__ = {json.dumps(orbitcalc.__all__)}", ""]
    lines += ['# Text such as "409 km", a Quantity, a number, or many of them. None is as if left out.']
    lines += ["_Value: TypeAlias = str | ArrayLike | timedelta | Sequence[object] | None", ""]
    for name, command in functions.items():
        types = {each.name: _SETTING_TYPES[each.type] for each in command.settings} | _KEYWORD_TYPES
        keywords = [f"    {each}: {types.get(each, '_Value')} = ...," for each in keywords_of(command)]
        lines += [f"def {name}(", "    *,", *keywords, ") -> Result:", f'    """{command.summary}"""', ""]
    return "\n".join(lines)


_SETTING_TYPES = {
    bool: "bool | Sequence[bool] | None",
    int: "int | Sequence[int] | None",
    str: "str | Sequence[str] | None",
    list: "Mapping[str, Any] | Sequence[str] | None",
}
_KEYWORD_TYPES = {"body": _SETTING_TYPES[str], "solution": _SETTING_TYPES[int], "si": "bool"}

GENERATED = {
    "orbitcalc/__init__.pyi": stub,
    "completions/orbitcalc.bash": lambda: script("bash"),
    "completions/_orbitcalc": lambda: script("zsh"),
    "completions/orbitcalc.fish": lambda: script("fish"),
    "docs/quantities.md": reference_page,
}
# The table holds CODATA 2022, which astropy has from version 8. An older one must not write over it.
if astropy.constants.u.reference == "CODATA 2022":
    GENERATED["orbitcalc/core/units/table.py"] = unit_table

if __name__ == "__main__":
    for path, make in GENERATED.items():
        (ROOT / path).write_text(make(), encoding="utf-8")
