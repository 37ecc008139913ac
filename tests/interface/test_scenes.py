"""Units that suit the scene, and the sources of a body's figures."""

import json

import pytest
from support import run

from orbitcalc.core.bodies import PROPERTIES, all_bodies

BALLS = "--mass1 5kg --mass2 5kg"


def unit_of(title, line):
    rows = (row.split("  ") for row in run(f"{line} --all").out.splitlines())
    return next(cells[2] for row in rows if (cells := [c.strip() for c in row if c])[:1] == [title])


@pytest.mark.parametrize(
    ("line", "title", "unit"),
    [
        (f"circular {BALLS} -r 15cm", "energy", "J"),
        (f"gravity {BALLS} -r 1km", "potential energy", "J"),
        ("circular --altitude 400km --mass2 1t", "orbit of body 1", "m"),
        ("circular --mass1 1t --mass2 1mg -r 1m", "orbit of body 1", "m"),
        ("scatter --charge1 79e --charge2 2e --mass2 4u --energy 5MeV --deflection 10", "energy", "MeV"),
        ("scatter --charge1 79e --charge2 2e --energy 5MeV --deflection 10", "periapsis", "fm"),
        ("binary-mass --period 4.21d --k1 51m/s --mass1 1Msun", "minimum mass of body 2", "Mjup"),
        ("binary-mass --period 4.21d --k1 51m/s --mass1 1Msun", "mass of body 1", "Msun"),
        ("binary-mass --period 11.2d --k1 1.4m/s --mass1 0.12Msun -i 90", "mass of body 2", "Mearth"),
        ("gravity --mass1 sun --mass2 70kg -r 1au", "mass of body 2", "kg"),
        ("circular -r 384400km --period 27.3d", "total mass", "kg"),
        ("circular --altitude 700km -i 98", "node rate", "deg/d"),
        ("circular --altitude 700km -i 98", "angular velocity", "rad/s"),
        ("launch --altitude 200km --speed circular --latitude 28", "period", "min"),
    ],
)
def test_a_unit_suits_the_scene(line, title, unit):
    assert unit_of(title, line) == unit


@pytest.mark.parametrize("more", ["--energy -1e-9J", "--plot --view potential"])
def test_so_do_those_of_a_message_and_a_picture(more):
    _, out, err = run(f"circular {BALLS} -r 15cm {more}")
    assert "J" in out + err and "eV" not in out + err


def test_a_chosen_unit_overrides_the_scene():
    out = run(f"circular {BALLS} -r 15cm --plot --unit mm --unit MeV").out
    assert "x [mm]" in out and " MeV" in out


def test_a_body_shows_every_property_with_its_source(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    (earth,) = json.loads(run("bodies earth --json").out)["bodies"]
    rows = run("bodies earth").out.splitlines()
    for name in PROPERTIES:
        start = f"  {name.replace('_', ' ')}  "
        assert any(row.startswith(start) and row.endswith(earth[name]["source"]) for row in rows), name
    assert (earth["mu"]["source"], earth["mean_radius"]["source"]) == ("WGS 84", "pck00011.tpc")


def test_only_an_orbit_found_from_the_rotation_says_so():
    for record in json.loads(run("bodies --json").out)["bodies"][1:]:
        body = all_bodies()[record["name"].lower()]
        locked = body.period == pytest.approx(body.rotation_period, rel=1e-12)
        assert locked == ("rotation" in record["orbit_radius"]["source"]), body.name
