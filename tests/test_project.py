"""What holds the design together."""

import ast
import subprocess
import sys

import pytest
from support import ROOT

from orbitcalc.cli.commands import CALCULATIONS
from scripts.regenerate import GENERATED

LAYERS = [
    "physics",
    "core",
    "solver",
    "laws",
    "api",
    "problems",
    "homework",
    "pictures",
    "tables",
    "output",
    "cli",
]


def test_every_folder_is_a_layer():
    assert {path.parent.name for path in ROOT.glob("orbitcalc/*/__init__.py")} == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS)
def test_a_folder_imports_only_from_those_below_it(layer):
    imported = set()
    for path in (ROOT / "orbitcalc" / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert node.level == 0
                imported |= {f"{node.module}.{alias.name}" for alias in node.names}
            elif isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
    folders = {name.split(".")[1] for name in imported if name.startswith("orbitcalc.")}
    assert folders - {"__version__"} <= set(LAYERS[: LAYERS.index(layer) + 1])


@pytest.mark.parametrize("path", GENERATED)
def test_generated_files_are_current(path):
    assert (ROOT / path).read_text(encoding="utf-8") == GENERATED[path](), "run scripts/regenerate.py"


def test_an_everyday_call_imports_nothing_heavy():
    calls = [
        f"{name} {each}"
        for name, command in CALCULATIONS.items()
        for each in command.examples
        if name != "central"
    ]
    calls += ["--help", "central --help", "bodies", "circular -r 9000km --steps --plot --check speed=7km/s"]
    program = (
        "import shlex, sys; from orbitcalc.cli.app import run\n"
        "assert all(run(shlex.split(call)) < 2 for call in sys.argv[1:])\n"
        "print({'astropy', 'scipy', 'matplotlib'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", program, *calls], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines()[-1] == "set()"
