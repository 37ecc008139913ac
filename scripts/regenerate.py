"""Write the files that are generated from the code. A test checks that they are current."""

import json
import keyword
from collections.abc import Iterable
from pathlib import Path

import astropy.constants

import orbitcalc
from orbitcalc.api.functions import keywords_of
from orbitcalc.cli.command_list import CALCULATIONS
from orbitcalc.cli.completions import script
from orbitcalc.cli.man_page import man_page
from orbitcalc.commands import load_command
from orbitcalc.commands.listing import has_regular_name, usual_names
from orbitcalc.core.bodies import SOURCES, built_in_bodies
from orbitcalc.core.catalogue import INITIAL, QUANTITIES, ROLE_NAMINGS
from orbitcalc.core.kinds import NUMERIC_KINDS
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.unit_choice import UNIT_SYSTEMS
from orbitcalc.core.units import CONSTANTS, authority, spellings

ROOT = Path(__file__).resolve().parent.parent
MARK = "<!-- scripts/regenerate.py writes the rest of this page. -->"


def measured_units() -> dict[str, tuple[float, str]]:
    """Return each everyday unit's size in SI and its base units, as astropy gives them."""
    shown = [unit for kind in NUMERIC_KINDS for unit in (kind.si, kind.usual, *dict(kind.ladder).values())]
    shown += [unit for system in UNIT_SYSTEMS.values() for units in system.values() for unit in units]
    names = sorted({*spellings.COMMON, *(spellings.readings(unit)[0] for unit in shown)})
    return {name: authority.measure(name) for name in names}


def unit_table() -> str:
    """Return the source of core/units/table.py."""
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


def _roles() -> str:
    """Return a table of the roles, each with an example and the commands that have it."""
    results = {name: load_command(name).results for name in CALCULATIONS}
    rows = []
    for role, naming in ROLE_NAMINGS.items():
        in_role = (quantity for quantity in QUANTITIES.values() if quantity.role == role)
        copies = [each.name for each in in_role if each.kind.numeric and has_regular_name(each)]
        users = [command_name for command_name, names in results.items() if set(names) & set(copies)]
        if users:
            example = next(name for name in results[users[0]] if name in copies)
            rows.append([f"`{role}_`", naming.owner, f"`{example}`", _code_list(users)])
    return _table(["Prefix", "Names a quantity", "Example", "Commands"], rows)


def _quantities() -> str:
    """Return a table for each heading, without the start's copies and the folded ones."""
    commands = [load_command(name) for name in CALCULATIONS]
    usual = {name for command in commands for name in usual_names(command, command.results)}
    groups: dict[str, list[list[str]]] = {}
    for name, quantity in QUANTITIES.items():
        if name in usual and name not in INITIAL.variables:
            groups.setdefault(quantity.heading, []).append(_quantity_row(quantity))
    headings = ["Name", "Machine unit", "Meaning", "Also"]
    return "\n".join(f"### {group}\n\n{_table(headings, rows)}" for group, rows in groups.items())


def _quantity_row(quantity: Quantity) -> list[str]:
    unit = quantity.kind.machine if quantity.kind.numeric else quantity.kind.noun
    if quantity.vector:
        unit = f"{unit} (x, y, z)".strip()
    short = [f"-{quantity.short}"] if quantity.short else []
    return [
        f"`{quantity.name}`",
        unit,
        quantity.help,
        _code_list([*short, *quantity.aliases, *quantity.also_typed]),
    ]


def _code_list(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _constants() -> str:
    rows = []
    for body in built_in_bodies().values():
        figures = (body.mu / 1e9, body.equatorial_radius / 1e3, body.mean_radius / 1e3)
        rows.append([body.name, *(f"{figure:.12g}" for figure in figures)])
    headings = ["Body", "GM [km³/s²]", "Equatorial radius [km]", "Mean radius [km]"]
    sources = "".join(f"- {what}: {source}.\n" for what, source in SOURCES.items())
    return f"G is {CONSTANTS['G']:g} m³/(kg s²).\n\n{_table(headings, rows)}\n{sources}"


def reference_page() -> str:
    """Return docs/quantities.md, with the text above its mark as it stands."""
    written = (ROOT / "docs/quantities.md").read_text(encoding="utf-8").partition(MARK)[0]
    return f"{written}{MARK}\n\n{_roles()}\n## Constants\n\n{_constants()}\n## Quantities\n\n{_quantities()}"


def stub() -> str:
    """Return the type stub, through which editors and mypy see each function's keywords."""
    lines = [
        "# Written by scripts/regenerate.py.",
        "from collections.abc import Mapping, Sequence",
        "from datetime import timedelta",
        "from os import PathLike",
        "from typing import Any, Protocol, TypeAlias",
        "",
        "from numpy.typing import ArrayLike",
        "",
        "from orbitcalc.api.result import Result as Result",
    ]
    functions = {name.replace("-", "_"): load_command(name) for name in CALCULATIONS}
    others = sorted({*orbitcalc.__all__} - {*functions, "Result"})
    lines += [f"from {getattr(orbitcalc, name).__module__} import {name} as {name}" for name in others]
    lines += ["", "__version__: str", f"__all__ = {json.dumps(orbitcalc.__all__)}", ""]
    lines += ["class _Formula(Protocol):", "    @property", "    def free_symbols(self) -> Any: ...", ""]
    lines += [
        '# Text such as "409 km", a Quantity, a number, a SymPy expression, or many. None is as if left out.'
    ]
    lines += ["_Value: TypeAlias = str | ArrayLike | timedelta | _Formula | Sequence[object] | None", ""]
    for name, command in functions.items():
        types = {each.name: _SETTING_TYPES[each.type] for each in command.settings} | _KEYWORD_TYPES
        keywords = [f"    {each}: {types.get(each, '_Value')} = ...," for each in keywords_of(command)]
        lines += [f"def {name}(", "    *,", *keywords, ") -> Result:", f'    """{command.summary}"""', ""]
    return "\n".join(lines)


def attributes_stub() -> str:
    """Return the stub that declares each result and its aliases, so that mypy catches a misspelt one."""
    public = [quantity for quantity in QUANTITIES.values() if quantity.public]
    names = {name for each in public for name in (each.name, *each.aliases, each.short)}
    names |= set(load_command("fit").derived)
    names = {name for name in names if name and name.isidentifier() and not keyword.iskeyword(name)}
    lines = [
        "# Written by scripts/regenerate.py.",
        "from abc import ABCMeta",
        "from collections.abc import Mapping",
        "from typing import Any",
        "",
        "class ResultAttributes(Mapping[str, Any], metaclass=ABCMeta):",
        *(f"    {name}: Any" for name in sorted(names)),
    ]
    return "\n".join(lines) + "\n"


_SETTING_TYPES = {
    bool: "bool | Sequence[bool] | None",
    int: "int | Sequence[int] | None",
    str: "str | Sequence[str] | None",
    list: "Mapping[str, Any] | Sequence[str] | None",
}
_KEYWORD_TYPES = {
    "body": _SETTING_TYPES[str],
    "solution": _SETTING_TYPES[int],
    "si": "bool",
    "symbols": "bool | None",
    "config": "str | PathLike[str] | None",
}

GENERATED = {
    "orbitcalc/__init__.pyi": stub,
    "orbitcalc/api/attributes.pyi": attributes_stub,
    "completions/orbitcalc.bash": lambda: script("bash"),
    "completions/_orbitcalc": lambda: script("zsh"),
    "completions/orbitcalc.fish": lambda: script("fish"),
    "completions/orbitcalc.1": man_page,
    "docs/quantities.md": reference_page,
}
# The table holds CODATA 2022, which astropy has from version 8. An older one must not write over it.
if astropy.constants.u.reference == "CODATA 2022":
    GENERATED["orbitcalc/core/units/table.py"] = unit_table

if __name__ == "__main__":
    for path, make in GENERATED.items():
        (ROOT / path).write_text(make(), encoding="utf-8")
