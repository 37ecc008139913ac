import json
import os
import re
from math import pi, sqrt

import pytest
from support import MU, R, process, record, run

from orbitcalc import __version__
from orbitcalc.cli.command_list import CALCULATIONS

PERIOD = 2 * pi * sqrt((R + 409e3) ** 3 / MU)
STATION = "circular --altitude 409km"
EXAMPLES = [f"{name} {example}" for name, command in CALCULATIONS.items() for example in command.examples]


def test_digits_units_and_all():
    assert re.search(rf"period +{PERIOD / 3600:.3g} +h", run(f"{STATION} --digits 3 --unit period=h").out)
    assert re.search(rf"altitude +{409 / 1.609344:.6g} +mi", run(f"{STATION} --unit mi").out)
    assert "areal velocity" in run(f"{STATION} --all").out
    assert "areal velocity" not in run(STATION).out


def test_get():
    period, altitude, conic = run(f"{STATION} --get Period:min --get altitude:km --get conic").out.split("\t")
    assert (float(period), altitude, conic) == (pytest.approx(PERIOD / 60, rel=1e-15), "409.0", "circle\n")
    assert run("propagate --si --mu 1 -a 1 -e 0 --get position").out == "1.0\t0.0\t0.0\n"


def test_json():
    found = record(STATION)
    assert {key: found[key] for key in ("command", "body", "given", "warnings")} == {
        "command": "circular",
        "body": "Earth",
        "given": ["altitude"],
        "warnings": [],
    }
    assert found["results"]["period"] == {"value": pytest.approx(PERIOD, rel=1e-15), "unit": "s"}
    assert found["results"]["conic"] == {"value": "circle"}


def test_a_json_error():
    status, out, err = run("circular --altitude 409 --json")
    assert (status, out, json.loads(err)["error"]["kind"]) == (2, "", "unit")


def test_markdown_and_latex():
    assert "| period | 92.7448 | min |" in run(f"{STATION} --format markdown").out
    assert r"period & $92.7448$ & min" in run(f"{STATION} --format latex").out


def test_no_rounding_noise():
    assert not re.search(r"e-1[2-9]", run("propagate -a 9000km -e 0.2 -i 90 --to-true-anomaly 180 --all").out)


@pytest.mark.parametrize("line", EXAMPLES)
def test_every_example_in_the_help_runs_and_fits_sixty_ascii_columns(line, monkeypatch):
    wide = run(line)
    monkeypatch.setenv("COLUMNS", "60")
    monkeypatch.setenv("LANG", "C")
    narrow = run(line)
    assert (wide.status, narrow.status) == (0, 0)
    assert narrow.out.isascii() and max(map(len, narrow.out.splitlines())) <= 60
    assert set(re.findall(r"\d+\.\d+(?:e-?\d+)?", wide.out)) <= set(
        re.findall(r"\d+\.\d+(?:e-?\d+)?", narrow.out)
    )


def test_bodies():
    (mars,) = json.loads(run("bodies mars --json").out)["bodies"]
    assert mars["mu"]["value"] == pytest.approx(42828.37e9, rel=1e-6)
    assert "WGS 84" in run("bodies").out


def test_as_a_process():
    assert process("--version") == (0, f"orbitcalc {__version__}\n", "")
    status, out, _ = process(STATION, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert status == 0 and "km^3/s^2" in out and "\x1b" not in out


def styles_of(line, monkeypatch, width):
    """Each word of a coloured table, with the codes that it is printed in."""
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("COLUMNS", str(width))
    spans = re.findall(r"\x1b\[([\d;]+)m([^\x1b]*)", run(line).out)
    return {(word, codes) for codes, text in spans for word in text.split()}


@pytest.mark.parametrize("width", [100, 40])
def test_a_table_has_the_same_styles_whether_or_not_it_wraps(monkeypatch, width):
    line = "classify --position 7000,-1212,50km --velocity 2.6,7.6,1km/s"
    found = styles_of(line, monkeypatch, width)
    assert ("specific angular momentum" in run(line).out) == (width == 100)
    title, bold, dim, plain = "1;36", "1", "2", "0"
    assert {("Answer", title), ("Given", title), ("eccentricity", bold), ("period", plain)} <= found
    assert ("equatorial" if width == 100 else "equatorial.", dim) in styles_of(STATION, monkeypatch, width)


@pytest.mark.parametrize("width", [80, 50, 20])
@pytest.mark.parametrize(
    "line", ["classify --position 7000,-1212,50km --velocity 2.6,7.6,1km/s --all", "bodies"]
)
def test_a_narrow_table_keeps_every_number_whole(line, width, monkeypatch):
    def numbers(columns):
        monkeypatch.setenv("COLUMNS", str(columns))
        return sorted(re.findall(r"-?\d[\d.e-]*\d", run(line).out))

    assert numbers(width) == numbers(200)


def test_a_label_wraps_under_itself_and_a_title_does_not(monkeypatch):
    monkeypatch.setenv("COLUMNS", "48")
    lines = run("reduce --mass1 1Msun --mass2 1Mjup -a 5au").out.splitlines()
    assert {"Assumed", "    constant"} <= set(lines)
    assert max(map(len, lines)) <= 48
