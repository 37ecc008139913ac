from math import asin, atan, atan2, cos, degrees, radians, sin, sqrt, tan

import pytest
from support import MU, R, expect, refused

MEV = 1.602176634e-13
K = 158 * 1.439964547 * MEV * 1e-15  # an alpha particle and gold
GOLD = "scatter --charge1 79e --charge2 2e"


@pytest.mark.parametrize("angle", [0.001, 10, 90, 179])
def test_rutherford_needs_no_masses(angle):
    half, a = radians(angle) / 2, K / (2 * 5 * MEV)
    expect(
        f"{GOLD} --energy 5MeV --deflection {angle}",
        rel=1e-9,
        impact_parameter=a / tan(half),
        periapsis=a * (1 + 1 / sin(half)),
        cross_section=(a / 2) ** 2 / sin(half) ** 4,
    )


def test_head_on():
    expect(f"{GOLD} --energy 5MeV --impact-parameter 0", rel=1e-9, periapsis=K / (5 * MEV), deflection=180)


def test_the_laboratory_frame():
    energy = 5 * MEV * 197 / 201
    angle = 2 * atan(K / (2 * energy * 50e-15))
    lab = degrees(atan2(sin(angle), cos(angle) + 4 / 197))
    masses = f"{GOLD} --mass1 197u --mass2 4u --lab-energy 5MeV"
    expect(f"{masses} --impact-parameter 50fm", rel=1e-9, energy=energy, lab_deflection=lab)
    expect(f"{masses} --lab-deflection {lab!r}", rel=1e-9, impact_parameter=50e-15)


def test_a_flyby():
    e = 1 + 7e6 * 5e3**2 / MU
    expect(
        "scatter --excess-speed 5km/s --periapsis 7000km",
        deflection=2 * degrees(asin(1 / e)),
        velocity_change=2 * 5e3 / e,
        impact_parameter=7e6 * sqrt(1 + 2 * MU / (7e6 * 5e3**2)),
        capture_impact_parameter=R * sqrt(1 + 2 * MU / (R * 5e3**2)),
    )


def test_an_approach_closer_than_head_on():
    refused(f"{GOLD} --energy 5MeV --periapsis 10fm", "--periapsis", "head-on")
