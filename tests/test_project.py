"""What holds the design together."""

import ast
import graphlib
import subprocess
import sys
import tomllib
from functools import cache

import pytest
from support import ROOT

from orbitcalc.cli.command_list import CALCULATIONS
from orbitcalc.core.units.authority import physical_constants
from orbitcalc.core.units.table import CONSTANTS, UNITS
from scripts import dev
from scripts.regenerate import GENERATED, measured_units

LAYERS = [
    "physics",
    "core",
    "reading",
    "solver",
    "laws",
    "commands",
    "symbolic",
    "homework",
    "tables",
    "fitting",
    "output",
    "pictures",
    "api",
    "worksheets",
    "cli",
]


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


MODULES = {module_name(path): path for path in ROOT.glob("orbitcalc/**/*.py")}


@cache
def imports_of(module):
    """Wherever the import stands: at the top, in a function, or under TYPE_CHECKING."""
    imported = set()
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            imported |= {name if name in MODULES else node.module for name in names}
        elif isinstance(node, ast.Import):
            imported |= {alias.name for alias in node.names}
    return imported


def test_every_folder_is_a_layer():
    assert {path.parent.name for path in ROOT.glob("orbitcalc/*/__init__.py")} == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS)
def test_a_folder_imports_only_from_those_below_it(layer):
    modules = [module for module in MODULES if module.split(".")[1:2] == [layer]]
    imported = {name for module in modules for name in imports_of(module)}
    folders = {name.split(".")[1] for name in imported if name.startswith("orbitcalc.")}
    assert folders <= set(LAYERS[: LAYERS.index(layer) + 1])


def test_no_files_import_each_other_in_a_circle():
    graph = {module: imports_of(module) & MODULES.keys() for module in MODULES}
    graphlib.TopologicalSorter(graph).prepare()  # raises CycleError, which names the circle


@pytest.mark.parametrize("path", GENERATED)
def test_generated_files_are_current(path):
    assert (ROOT / path).read_text(encoding="utf-8") == GENERATED[path](), "run scripts/regenerate.py"


def test_the_versions_tried_are_the_declared_floors_and_the_newest():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    for requirement in declared:
        name, floor = requirement.partition(",")[0].split(">=")
        assert f"{name}=={floor}" in dev.requirements("lowest") and name in dev.requirements("newest")


def test_the_table_of_units_holds_codata_2022_and_agrees_with_any_astropy():
    assert UNITS["u"][0] == 1.66053906892e-27
    close = {"rel": 2e-9, "abs": 0}  # CODATA 2018's atomic mass unit is smaller by 1.4e-9
    assert physical_constants() == pytest.approx(CONSTANTS, **close)
    assert measured_units() == {
        name: (pytest.approx(size, **close), dimension) for name, (size, dimension) in UNITS.items()
    }


def test_an_everyday_call_imports_nothing_heavy():
    calls = [
        f"{name} {each}"
        for name, command in CALCULATIONS.items()
        for each in command.examples
        if name != "central"
    ]
    calls += ["--help", "central --help", "bodies", "circular -r 9000km --steps --plot --check speed=7km/s"]
    program = (
        "import shlex, sys; from orbitcalc.cli import app\n"
        "assert all(app(shlex.split(call), standalone_mode=False) < 2 for call in sys.argv[1:])\n"
        "print({'astropy', 'scipy', 'matplotlib'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", program, *calls], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines()[-1] == "set()"


@pytest.mark.parametrize(
    ("line", "spared"),
    [
        ("--version", {"numpy", "rich.console"}),
        ("circular --altitude 409km --get period", {"rich.console"}),
        ("circular --altitude unknown", {"astropy"}),
        ("launch --speed circular --elevation 30deg", {"astropy", "scipy"}),
        ("classify --position 7000,-1212,50km --velocity 2.6,7.6,1km/s", {"astropy", "scipy"}),
    ],
)
def test_a_call_loads_only_what_it_needs(line, spared):
    command = [sys.executable, "-X", "importtime", "-m", "orbitcalc", *line.split()]
    report = subprocess.run(command, capture_output=True, text=True).stderr
    loaded = {row.rpartition("|")[2].strip() for row in report.splitlines()}
    assert "typer" in loaded and not loaded & spared
