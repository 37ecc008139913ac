"""`central --time`, against `propagate`, closed forms and Newton's equations in 30-digit arithmetic."""

from math import cos, degrees, pi, radians, sin, sqrt

import mpmath as mp
import numpy as np
import pytest
from support import expect, refused, warned

import orbitcalc

TIGHT = 1e-10


def followed(potential, radius, speed, elevation, times):
    """Positions and velocities as complex numbers, with the start on the real axis."""
    path = orbitcalc.central(potential=potential, radius=radius, speed=speed, elevation=elevation, time=times)
    direction = np.exp(1j * path.polar_angle.to_value("rad"))
    velocity = path.radial_speed.value + 1j * path.transverse_speed.value
    return path.radius.value * direction, velocity * direction


@pytest.mark.parametrize("elevation", [0, 1e-7, 30, -60, -89.999])
@pytest.mark.parametrize("excess", [-1e-3, -1e-6, -1e-9, -1e-12, 0, 1e-12, 1e-6])
def test_near_escape_it_agrees_with_propagate(excess, elevation):
    speed, times = sqrt(2 + excess), np.array([-1e4, -2, 1e-9, 0.3, 2, 1e4])
    position, velocity = followed("-1/r", 1, speed, elevation, times)
    start = [speed * sin(radians(elevation)), speed * cos(radians(elevation)), 0]
    conic = orbitcalc.propagate(mu=1, position=[1, 0, 0], velocity=start, time=times, si=True)
    assert position == pytest.approx(conic.position.value @ [1, 1j, 0], rel=TIGHT, abs=0)
    assert velocity == pytest.approx(conic.velocity.value @ [1, 1j, 0], rel=TIGHT, abs=0)


@pytest.mark.parametrize("law", [{"potential": "-1/r"}, {"force": "-1/r^2"}])
@pytest.mark.parametrize("excess", [-1e-12, -1e-14, 0, 1e-14, 1e-12])
def test_it_agrees_with_propagate_across_an_eccentricity_of_one(excess, law):
    times = np.array([-1e6, -2, 0.3, 2, 1e6])
    path = orbitcalc.central(**law, energy=excess / 2, angular_momentum=sqrt(2 + excess), time=times)
    conic = orbitcalc.propagate(mu=1, periapsis=1, eccentricity=1 + excess, time=times, si=True)
    position = path.radius.value * np.exp(1j * path.polar_angle.to_value("rad"))
    assert position == pytest.approx(conic.position.value @ [1, 1j, 0], rel=TIGHT, abs=0)
    assert path.bound.tolist() == [excess < 0] * len(times)


@pytest.mark.parametrize(
    ("line", "verdict", "bound"),
    [
        ("-1/r --energy -1e-50 --angular-momentum 1", "bound", True),
        ("-1/r --energy 1e-50 --angular-momentum 1", "scattered", False),
        ("-1/sqrt(r) --energy 0 --angular-momentum 1", "scattered", False),
        ("-1/r^0.1 --energy -1e-6 --angular-momentum 1", "bound", True),
        ("ln(r) -r 1 -v 20 --elevation 90", "falling", True),
    ],
)
def test_a_turn_beyond_the_search_is_no_escape(line, verdict, bound):
    expect(f"central --potential {line}", verdict=verdict, bound=bound, apoapsis=None)


@pytest.mark.parametrize(
    ("formula", "potential"),
    [("-ln(1+r)/r", lambda r: -mp.log1p(r) / r), ("-(1-exp(-r))/r", lambda r: mp.expm1(-r) / r)],
)
def test_through_a_centre_where_the_formula_is_zero_over_zero(formula, potential):
    with mp.workdps(40):
        top = potential(mp.mpf(1))
        fall = float(mp.quad(lambda r: (2 * (top - potential(r))) ** -0.5, [0, 1 - mp.mpf(10) ** -30]))
    line = f"central --potential {formula} -r 1 -v 0 --time {2 * fall!r}"
    expect(line, rel=TIGHT, fall_time=fall, radius=1, polar_angle=180)


@pytest.mark.parametrize("excess", [-1e-11, -1e-13, 0, 1e-12])
def test_a_radial_path_near_escape(excess):
    line = f"central --potential -1/r -r 1 -v {sqrt(2 + excess)!r} --elevation"
    expect(f"{line} -90", rel=TIGHT, fall_time=sqrt(2) / 3)
    for elevation, time, power in ((-90, 0.4, 1 - 0.6 * sqrt(2)), (90, 2, 1 + 3 * sqrt(2))):
        expect(f"{line} {elevation} --time {time}", rel=TIGHT, radius=power ** (2 / 3))
    refused(f"{line} -90 --time 0.5", "0.471405", "centre")
    refused(f"{line} 90 --time -0.5", "-0.471405", "centre")


@pytest.mark.parametrize(
    ("radius", "speed", "elevation"), [(1e9, 1, -60), (1e9, 1, 60), (1, 1, 1e-5), (1, 0.5, 0), (1, 0.5, -20)]
)
def test_a_short_step_keeps_its_digits(radius, speed, elevation):
    time, angle = 1e-13 * radius, radians(elevation)
    expect(
        f"central --potential -1/r -r {radius} -v {speed} --elevation {elevation} --time {time}",
        rel=1e-9,
        polar_angle=degrees(speed * cos(angle) * time / radius),
    )


@mp.workdps(30)
def integrated(pull, radius, speed, elevation, time):
    """By Taylor series in Cartesian coordinates. `pull` is the force over the radius, given r²."""

    def rates(_, state):
        x, y, vx, vy = state
        factor = pull(x * x + y * y)
        return [vx, vy, factor * x, factor * y]

    angle = mp.radians(elevation)
    start = [mp.mpf(radius), mp.mpf(0), speed * mp.sin(angle), speed * mp.cos(angle)]
    x, y, vx, vy = mp.odefun(rates, 0, start, tol=1e-16, degree=14)(time)
    return complex(x, y), complex(vx, vy)


PLUMMER = ("-1/sqrt(1+r^2)", lambda square: -((1 + square) ** -1.5))
SHALLOW = ("-1/sqrt(r)", lambda square: -(square**-1.25) / 2)
LOGARITHMIC = ("ln(r)", lambda square: -1 / square)


@pytest.mark.parametrize(
    ("law", "radius", "speed", "elevation", "time"),
    [
        (PLUMMER, 1, 2**0.25 * (1 - 1e-12), -40, 3),
        (PLUMMER, 1, 2**0.25 * (1 - 1e-12), -90, 3),
        (PLUMMER, 1, 2**0.25 * (1 + 1e-12), -90, 3),
        (PLUMMER, 1, 0.2, 90, 9),
        (PLUMMER, 1e-6, 0, 0, 5),
        (PLUMMER, 1e-6, 1e-8, 20, 5),
        (SHALLOW, 1, sqrt(2) * (1 - 1e-9), 30, 2),
        (SHALLOW, 1, sqrt(2) * (1 - 1e-12), -30, 2),
        (LOGARITHMIC, 1, 9, -45, 0.5),
    ],
)
def test_other_potentials_against_newtons_equations(law, radius, speed, elevation, time):
    formula, pull = law
    found = followed(formula, radius, speed, elevation, time)
    assert found == pytest.approx(integrated(pull, radius, speed, elevation, time), rel=TIGHT, abs=0)


@pytest.mark.parametrize("climb", [0, 0.7, -3])
def test_an_oscillator_swings_through_the_centre(climb):
    times = np.linspace(-11, 11, 23)
    position, velocity = followed("r^2/2", 1, abs(climb), np.copysign(90, climb), times)
    assert position == pytest.approx(np.cos(times) + climb * np.sin(times), abs=1e-12)
    assert velocity == pytest.approx(climb * np.cos(times) - np.sin(times), abs=1e-12)


def test_what_is_said_of_a_path_through_the_centre():
    found = expect("central --force -r -r 1 -v 0 --time 2", fall_time=pi / 2, polar_angle=180, bound=True)
    assert "passes through" in found["reason"]
    expect("central --potential r -r 2 -v 0 --time 3", radius=1.5, radial_speed=1)
    refused("central --potential ln(r) -r 1 -v 0 --time 3", "centre")


def test_a_time_of_very_many_periods_gets_a_warning():
    line = "central --potential -1/r -r 1 -v 1.1 --elevation 0 --time"
    assert "phase" in warned(f"{line} 1e15")
    assert not warned(f"{line} 1e4")


@pytest.mark.parametrize("momentum", [1e4, 1e9, 1e15])
@pytest.mark.parametrize("law", ["1/r", "-1/r"])
def test_a_slight_deflection_keeps_its_digits(law, momentum):
    line = f"central --potential {law} --energy 0.5 --angular-momentum {momentum}"
    expect(line, rel=TIGHT, deflection=degrees(2 * np.arctan(1 / momentum)))


def test_no_force_means_no_deflection():
    expect("central --potential 0*r --energy 0.5 --angular-momentum 1", deflection=0)
