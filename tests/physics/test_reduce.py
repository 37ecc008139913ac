from math import pi

import pytest
from support import G, expect, record, refused

PAIR = "reduce --si --mass1 3 --mass2 1 --position1 0,0 --velocity1 0,1 --position2 4,0 --velocity2 0,5"


def test_the_reduction():
    expect(
        PAIR,
        reduced_mass=0.75,
        cm_position=[1, 0, 0],
        cm_velocity=[0, 2, 0],
        position=[4, 0, 0],
        barycentric_position1=[-1, 0, 0],
        barycentric_position2=[3, 0, 0],
        momentum=[0, 8, 0],
    )


def test_energy_and_angular_momentum_split():
    expect(PAIR, lab_kinetic_energy=14, cm_kinetic_energy=8, relative_kinetic_energy=6)
    expect(
        PAIR,
        lab_angular_momentum=[0, 0, 20],
        cm_angular_momentum=[0, 0, 8],
        relative_angular_momentum=[0, 0, 12],
    )


def test_the_orbit_that_they_are_on():
    expect(f"{PAIR} -G 16", conic="circle", period=2 * pi)


def test_a_spring():
    expect("reduce --mass1 3kg --mass2 1kg --spring-constant 12N/m", angular_frequency=4, period=pi / 2)


def test_two_bodies_in_one_place():
    refused(PAIR.replace("4,0", "0,0"), "--position1", "same point")


def test_an_orbit_with_no_frame_has_one_solution():
    found = record("reduce --mass1 5.97e24kg --mass2 10t -e 0 --periapsis 6578±2km -i 30")
    period = found["results"]["period"]
    assert period["value"] == pytest.approx(2 * pi * (6578e3**3 / (G * 5.97e24)) ** 0.5, rel=1e-12)
    assert period["uncertainty"] == pytest.approx(1.5 * period["value"] * 2 / 6578, rel=1e-6)
    assert found["warnings"] == []
