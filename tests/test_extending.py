"""The recipe for a new quantity, tried on a copy of the package: one declaration and one law."""

import json
import shutil
import subprocess
import sys

import pytest
from support import ROOT

DECLARATION = 'Q("half_period", "T_half", k.TIME, "half a lap", POSITIVE, traits=T.SIZE | T.BOUND_ONLY),'
LAW = 'Law("Half a lap", "T_half = T/2"),'

LAMBERT = "lambert --from-position 9000,0,0km --to-position 0,9000,1000km"
BI_ELLIPTIC = "transfer --from-radius 7000km --to-radius 30000km"
MARS = "voyage --from earth --to mars"
# A question, the flag of its own that the half period can replace, and the prefix of the orbit's role.
QUESTIONS = [
    ("circular", "--radius 9000km", ""),
    ("ellipse -e 0.2", "--periapsis 9000km", ""),
    ("binary-mass --total-mass 2Msun", "--separation 3au", ""),
    ("launch --elevation 30", "--speed 6km/s", ""),
    ("classify -e 0.2", "--periapsis 9000km", ""),
    ("propagate -e 0.2 --time 1h", "--periapsis 9000km", ""),
    ("reduce --mass1 4e24kg --mass2 1e24kg -e 0.2", "--periapsis 9000km", ""),
    (LAMBERT, "--flight-time 40min", ""),
    ("burn --initial-eccentricity 0.1 --prograde 100m/s", "--initial-periapsis 9000km", "initial_"),
    ("burn --initial-radius 9000km", "--prograde 100m/s", ""),
    ("burn --radius 9000km", "--to-apoapsis 20000km", "to_"),
    ("transfer --from-radius 7000km", "--to-radius 30000km", ""),
    ("transfer --to-radius 30000km", "--from-radius 7000km", "from_"),
    ("transfer --from-radius 7000km", "--to-radius 30000km", "to_"),
    (BI_ELLIPTIC, "--via-radius 90000km", "second_"),
    ("transfer --from-radius 7000km --via-radius 90000km", "--to-radius 30000km", "hohmann_"),
    ("phasing --phase-angle 10", "--radius 9000km", ""),
    ("phasing --radius 9000km", "--phase-angle 10", "phasing_"),
    (
        "flyby --planet venus --initial-eccentricity 0.3 --flyby-altitude 500km",
        "--initial-apoapsis 1au",
        "initial_",
    ),
    ("flyby --planet venus --initial-eccentricity 0.3 --initial-apoapsis 1au", "--flyby-altitude 500km", ""),
    ("voyage --from earth --to moon", "--from-radius 7000km", ""),
    (MARS, "--from-radius 7000km", "from_"),
    (f"{MARS} --to-radius 4000km", "--to-apoapsis 20000km", "to_"),
]
# It runs in the copy. For each question it asks for both periods, then gives the half and asks for the whole.
SCRIPT = """
import json, shlex, sys
from typer.testing import CliRunner
from orbitcalc.cli import app

def numbers(line):
    done = CliRunner().invoke(app, shlex.split(line))
    return [float(word) for word in done.stdout.split()] or done.stderr

found = []
for question, replaced, prefix in json.load(sys.stdin):
    asked = numbers(f"{question} {replaced} --get {prefix}period,{prefix}half_period")
    given = numbers(f"{question} --{prefix}half_period {asked[1]}s --get {prefix}period")
    found.append([asked, given])
print(json.dumps({"found": found, "geo": numbers("circular --half-period geo --get period")}))
"""


def _insert(path, before, line):
    text = path.read_text(encoding="utf-8")
    assert text.count(before) == 1
    path.write_text(text.replace(before, f"{line} {before}"), encoding="utf-8")


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    folder = tmp_path_factory.mktemp("extended")
    shutil.copytree(ROOT / "orbitcalc", folder / "orbitcalc", ignore=shutil.ignore_patterns("__pycache__"))
    _insert(folder / "orbitcalc/core/catalogue.py", 'Q("mean_motion",', DECLARATION)
    _insert(folder / "orbitcalc/laws/conic.py", 'Law("Mean motion", "n = 2*pi/T"),', LAW)
    command = [sys.executable, "-c", SCRIPT]
    done = subprocess.run(command, input=json.dumps(QUESTIONS), cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_a_new_quantity_is_a_result_and_a_given_in_every_command_and_role(extended):
    for question, (asked, given) in zip(QUESTIONS, extended["found"], strict=True):
        assert isinstance(asked, list) and isinstance(given, list), (question, asked, given)
        assert asked[1] == asked[0] / 2, question
        assert given == [pytest.approx(asked[0], rel=1e-9)], question


def test_a_named_orbit_does_not_stand_for_a_new_quantity_unless_it_is_declared_to(extended):
    assert extended["geo"].startswith("error: --half-period")
