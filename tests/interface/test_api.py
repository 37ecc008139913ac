import inspect
import warnings

import astropy.units as u
import numpy as np
import pytest
from support import MU

import orbitcalc
from orbitcalc.cli.command_list import CALCULATIONS
from orbitcalc.commands import load_command


def test_quantities_in_and_out():
    orbit = orbitcalc.ellipse(periapsis=7000 * u.km, apoapsis="70000 km", body="earth")
    assert orbit.period.to_value(u.s) == pytest.approx(2 * np.pi * np.sqrt(38.5e6**3 / MU), rel=1e-14)
    assert (orbit.conic, orbit.bound, orbit.eccentricity.unit) == ("ellipse", True, u.one)


def test_arrays_broadcast():
    a, e = np.array([[2e7], [3e7]]), np.array([0, 0.1, 0.5])
    assert orbitcalc.ellipse(semi_major_axis=a * u.m, eccentricity=e).apoapsis.value == pytest.approx(
        a * (1 + e)
    )


def test_what_does_not_exist():
    mixed = orbitcalc.classify(periapsis="7000 km", eccentricity=[0.5, 2])
    assert mixed.apoapsis.mask.tolist() == [False, True]
    with pytest.raises(orbitcalc.OrbitError, match="hyperbola"):
        _ = orbitcalc.classify(periapsis="7000 km", eccentricity=2).apoapsis


@pytest.mark.parametrize(
    ("givens", "error", "words"),
    [
        ({"radius": 7000}, orbitcalc.UnitError, "si=True"),
        ({"radius": 7 * u.kg}, orbitcalc.UnitError, "a length"),
        ({"radius": [7, -7] * u.Mm}, orbitcalc.InputError, "index 1"),
        ({"radius": np.nan * u.km}, orbitcalc.InputError, "not a number"),
        ({"radus": "7 km"}, orbitcalc.InputError, "radius"),
        ({}, orbitcalc.MissingError, "altitude"),
    ],
)
def test_errors_speak_of_keywords(givens, error, words):
    with pytest.raises(error, match=words) as raised:
        orbitcalc.circular(**givens)
    assert "--" not in str(raised.value)


def test_uncertainties_and_tables():
    speed = np.sqrt(MU / 9e6)
    assert orbitcalc.circular(radius="9000km±2%").uncertainty("speed").value == pytest.approx(speed / 100)
    circles = orbitcalc.central(potential="schwarzschild", angular_momentum=4).tables["circular_orbits"]
    assert circles["circular_radius"].value == pytest.approx([4, 12], rel=1e-12)


def test_warnings():
    with pytest.warns(orbitcalc.OrbitWarning, match="below the surface"):
        orbitcalc.circular(radius="400 km")
    with warnings.catch_warnings(action="error"):
        assert orbitcalc.circular(altitude="400 km").warnings == []


@pytest.mark.parametrize("command", CALCULATIONS)
def test_one_documented_function_a_command(command):
    function = getattr(orbitcalc, command.replace("-", "_"))
    for name in load_command(command).takes:
        assert name in inspect.signature(function).parameters
        assert f"{name}: " in function.__doc__
