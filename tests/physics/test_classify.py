from math import acos, asin, degrees, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import MU, expect, refused, results

import orbitcalc


def test_curtis_example_4_3():
    expect(
        'classify --mu 398600km3/s2 --position "-6045,-3490,2500 km" --velocity "-3.457,6.618,2.533 km/s"',
        rel=4e-4,
        specific_angular_momentum=58310e6,
        inclination=153.2,
        ascending_node=255.3,
        eccentricity=0.1712,
        argument_of_periapsis=20.07,
        true_anomaly=28.45,
    )


@pytest.mark.parametrize(
    ("flags", "conic", "bound", "reason"),
    [
        ("-r 9000km -v circular --elevation 0", "circle", True, "least"),
        ("-r 9000km -v 0.9*escape --elevation 20", "ellipse", True, "below the escape speed"),
        ("-r 9000km -v escape --elevation 20", "parabola", False, "equal to the escape speed"),
        ("-r 9000km -v 1.1*escape --elevation 20", "hyperbola", False, "above the escape speed"),
        ("-r 9000km -v 1km/s --elevation 90", "radial", True, "angular momentum is zero"),
        ("--periapsis 9000km -e 1", "parabola", False, "e = 1"),
        ("--specific-energy 1km2/s2 --specific-angular-momentum 7e4km2/s", "hyperbola", False, "positive"),
        ("--mu -1km3/s2 -r 1km -v 1km/s --elevation 0", "hyperbola", False, "repels"),
    ],
)
def test_the_verdict_and_its_reason(flags, conic, bound, reason):
    assert reason in expect(f"classify {flags}", conic=conic, bound=bound)["reason"]


def test_eccentricity_from_energy_and_angular_momentum():
    line = "classify --si --mu 2 --specific-angular-momentum 3 --specific-energy"
    expect(f"{line} -0.1", eccentricity=sqrt(1 - 0.2 * 9 / 4), minimum_specific_energy=-2 / 9)
    refused(f"{line} -0.3", "--specific-energy", "-0.222222")


def test_the_eccentricity_vector_points_to_periapsis():
    expect("classify --si --mu 1 --position 0,1 --velocity -1.2,0", eccentricity_vector=[0, 0.44, 0])
    expect("classify --si --mu -1 --position 0,1 --velocity -1.2,0", eccentricity_vector=[0, 2.44, 0])


def test_a_hyperbola():
    found = expect(
        "classify --periapsis 7000km -e 2",
        semi_major_axis=-7000e3,
        directrix=10500e3,
        asymptote_angle=degrees(acos(-1 / 2)),
        deflection=2 * degrees(asin(1 / 2)),
        excess_speed=sqrt(MU / 7000e3),
        apoapsis=None,
        period=None,
    )
    assert found["polar_equation"] == "r = 21000000.0 m / (1 + 2.0 cos ν)"
    assert found["cartesian_equation"].startswith("x²/(7000000.0 m)² - y²/(12124355.65")


def test_the_equations_of_the_other_conics():
    assert (
        results("classify --si --mu 1 -a 5 -e 0.6")["cartesian_equation"] == "x²/(5.0 m)² + y²/(4.0 m)² = 1"
    )
    parabola = expect("classify --si --mu 1 --periapsis 3 -e 1", semi_major_axis=None, directrix=6)
    assert parabola["cartesian_equation"] == "y² = -2 (6.0 m) x"


def test_repulsion_gives_the_far_branch():
    line = "classify --si --mu -1 --semi-latus-rectum 6 -e 3 --true-anomaly 60"
    assert "cos ν - 1" in expect(line, periapsis=3, radius=12, semi_major_axis=0.75)["polar_equation"]


def test_the_force_constant():
    expect("classify --si --mass1 3 --mass2 2 -G 5 -a 1 -e 0.5", force_constant=30, mu=25)
    # e²/(4π ε0) is 1.439964547 MeV fm.
    expect(
        "scatter --charge1 1e --charge2 -1e --energy 1MeV --deflection 90",
        rel=1e-9,
        force_constant=1.439964547 * 1.602176634e-28,
    )


def test_conventions_of_flat_and_round_orbits():
    flat = "classify --si --mu 1 --position 0,1,0 --velocity"
    expect(f"{flat} -1,0,0", inclination=0, ascending_node=0, argument_of_periapsis=0, true_anomaly=90)
    expect(f"{flat} 1,0,0", inclination=180, ascending_node=0, argument_of_periapsis=0, true_anomaly=270)
    expect(f"{flat} 1.2,0,0", ascending_node=0, argument_of_periapsis=270, true_anomaly=0)


ELEMENTS = (
    "eccentricity",
    "periapsis",
    "inclination",
    "ascending_node",
    "argument_of_periapsis",
    "true_anomaly",
)


def rotation(axis, angle):
    c, s = np.cos(angle), np.sin(angle)
    return np.array([[1, 0, 0], [0, c, -s], [0, s, c]] if axis == "x" else [[c, -s, 0], [s, c, 0], [0, 0, 1]])


@given(
    st.sampled_from([0, 1e-12, 1e-6, 0.3, 0.99, 1 - 1e-9, 1, 1 + 1e-9, 2.5, 100]),
    st.sampled_from([0, 1e-13, 1e-7, 0.5, np.pi / 2, 2.5, np.pi - 1e-9, np.pi]),
    st.floats(0, 7),
    st.floats(0, 7),
    st.floats(-1.5, 1.5),
)
def test_state_to_elements_and_back(e, tilt, node, argument, nu):
    p = 7e6 * (1 + e)
    turn = rotation("z", node) @ rotation("x", tilt) @ rotation("z", argument)
    position = turn @ [np.cos(nu), np.sin(nu), 0] * p / (1 + e * np.cos(nu))
    velocity = turn @ [-np.sin(nu), e + np.cos(nu), 0] * np.sqrt(MU / p)
    orbit = orbitcalc.classify(mu=MU, position=position, velocity=velocity, si=True)
    back = orbitcalc.classify(mu=MU, si=True, **{name: orbit[name] for name in ELEMENTS})
    assert np.linalg.norm(back.position.value - position) < 1e-12 * np.linalg.norm(position)
    assert np.linalg.norm(back.velocity.value - velocity) < 1e-12 * np.linalg.norm(velocity)
