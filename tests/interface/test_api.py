import inspect
import re
import warnings

import astropy.units as u
import numpy as np
import pytest
from support import MU

import orbitcalc
from orbitcalc.cli.command_list import CALCULATIONS
from orbitcalc.commands import load_command
from orbitcalc.commands.listing import is_folded
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.reading.results import meant_among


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
    declared, parameters = load_command(command), inspect.signature(function).parameters
    for name in declared.takes:
        assert name in parameters
        if is_folded(declared, name):
            assert (
                f" {QUANTITIES[name].role}_NAME " in function.__doc__ and f" {name}: " not in function.__doc__
            )
        else:
            assert f" {name}: " in function.__doc__


@pytest.mark.parametrize("command", CALCULATIONS)
def test_each_offered_alias_means_its_given(command):
    function = getattr(orbitcalc, command.replace("-", "_"))
    for alias, name in re.findall(r"(\w+): the same as (\w+)$", function.__doc__, re.MULTILINE):
        assert meant_among(alias, load_command(command).takes).name == name


def test_the_released_aliases_are_in_the_signature():
    assert {"elevation", "separation"} <= set(inspect.signature(orbitcalc.ellipse).parameters)


def test_a_folded_keyword_works_and_is_suggested_for_a_typo():
    shot = orbitcalc.launch(impact_radial_speed="-2500 m/s", elevation="30 deg")
    assert shot.speed.value == pytest.approx(5000)
    with pytest.raises(orbitcalc.InputError, match="Did you mean to_directrix"):
        orbitcalc.burn(to_directrics="1 km")
