from math import hypot

import pytest
from support import record, refused, run, warned


def relative(line, name):
    entry = record(line)["results"][name]
    return entry.get("uncertainty", 0) / entry["value"]


def test_independent_givens_add_in_quadrature():
    assert relative("binary-mass -a 20au±1% -T 50yr±2%", "total_mass") == pytest.approx(
        hypot(0.03, 0.04), rel=1e-6
    )


def test_a_shared_given_cancels():
    line = "binary-mass --a1 1au --a2 3au -T 4yr±2%"
    assert relative(line, "mass1") == pytest.approx(0.04, rel=1e-6)
    assert relative("ellipse -a 9000km±1% -e 0.1", "angular_velocity_ratio") == 0


def test_on_the_later_commands():
    line = "central --potential kepler --energy -0.25±0.0025 --angular-momentum 1"
    assert relative(line, "radial_period") == pytest.approx(0.015, rel=1e-5)
    line = "transfer --mu 4e5km3/s2±1% --from-radius 7000km --to-radius 9000km"
    assert relative(line, "delta_v") == pytest.approx(0.005, rel=1e-6)


def test_both_numbers_are_rounded_to_match():
    assert "50.1300 ± 0.0050" in run("binary-mass -a 20au -T 50.13±0.005yr").out


def test_where_first_order_fails():
    assert "e = 1" in warned("classify --periapsis 7000km -e 0.99±0.02")
    assert "20 %" in warned("circular -r 9000km±25%")
    assert warned("circular -r 9000km±1%") == ""
    refused("circular -r 9000±-5km", "--radius", "negative")
