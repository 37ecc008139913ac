"""A solution obeys every law, none is lost, and a default gives way to the givens."""

from math import cos, radians, sqrt

import numpy as np
import pytest
from support import MU, G, R, expect, record, refused, results, run, warned

from orbitcalc.core.errors import ConflictError
from orbitcalc.core.question import Given, Question
from orbitcalc.solver.command import Command
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.rules import Law
from orbitcalc.solver.solve import solve


def every_solution(line):
    found = []
    while run(f"{line} --solution {len(found) + 1}").status == 0:
        found.append(results(f"{line} --solution {len(found) + 1}"))
    assert found
    return found


@pytest.mark.parametrize(("altitude", "e", "minutes"), [(300, 0.85, 14), (500, 0.8, 20), (200, 0.9, 10)])
def test_every_launch_that_a_search_finds_obeys_the_orbit_equation(altitude, e, minutes):
    for found in every_solution(f"launch --altitude {altitude}km -e {e} --flight-time {minutes}min"):
        on_conic = found["semi_latus_rectum"] / (1 + e * cos(radians(found["true_anomaly"])))
        assert on_conic == pytest.approx(R + altitude * 1e3, rel=1e-9)


def test_a_burn_that_its_givens_make_impossible_is_refused():
    # Lowering the periapsis from the old one turns the line of apsides by half a turn, not by none.
    refused("burn --perigee 10000km --apogee 20000km --to-perigee 6378km --apse-rotation 0", "--to-perigee")


@pytest.mark.parametrize(
    "given", ["--from-speed 12km/s", "-e 1.5", "--from-speed 8km/s", "--to-speed 8.5km/s"]
)
def test_only_an_ellipse_makes_whole_revolutions(given):
    line = f"lambert --body earth --from-position 7000,0,0km --to-position 0,9000,0km --revolutions 1 {given}"
    if given.endswith(("12km/s", "1.5")):
        assert run(line).status == 2
    else:
        assert all(found["flight_time"] > found["period"] for found in every_solution(line))


@pytest.mark.parametrize(("factor", "fails"), [(2, False), (3, True)])
def test_a_law_that_the_plan_does_not_use_is_verified(factor, fails):
    laws = [Law("First", "l_a = 2*a"), Law("Second", f"l_a = {factor}*a")]

    def solve_it(state):
        state.use(laws)
        take_givens(state)

    command = Command("trial", "", solve_it, laws, headline="major_axis", main="", needs="")
    ((_, outcome),) = solve(
        command, Question({"semi_major_axis": Given("semi_major_axis", "-a", np.ones(1))}, {})
    )
    assert (getattr(outcome, "error", None) is ConflictError) == fails


def test_a_search_finds_the_solutions_on_both_sides_of_the_surface():
    above, below = every_solution("gravity --acceleration2 1m/s2 --escape-speed 6km/s --body-radius 6400km")
    assert above["radius"] == pytest.approx(6e3**2 / 2, rel=1e-11)
    r = below["radius"]  # inside a uniform sphere, v² = g (3R² − r²)/r
    assert (3 * 6.4e6**2 - r**2) / r == pytest.approx(6e3**2, rel=1e-10)


def test_a_level_launch_gives_way_to_a_height_and_a_range():
    found = expect(
        "launch --altitude 100km --max-altitude 500km --ground-range 2000km", rel=1e-10, apoapsis=R + 5e5
    )
    again = f"launch --altitude 100km --speed {found['speed']}m/s --elevation {found['flight_path_angle']}"
    expect(again, rel=1e-9, ground_range=2e6, max_altitude=5e5)


def test_a_circle_gives_way_to_a_phasing_period():
    line = "phasing --period 24h --phase-angle 30 --phasing-period 22.5h --revolutions 1"
    e = results(line)["eccentricity"]
    eccentric = 2 * np.arctan(sqrt((1 - e) / (1 + e)) * np.tan(radians(15)))
    assert (eccentric - e * np.sin(eccentric)) / (2 * np.pi) == pytest.approx(1.5 / 24, rel=1e-10)
    assert "no circular orbit" in warned(line)


def test_a_small_ratio_is_not_taken_for_zero():
    expect("gravity --mass2 1000kg --mass-ratio 1e-8 -r 1e5km", mass1=1e11, force=G * 1e14 / 1e16)
    refused("gravity --body earth --mass2 70kg --mass-ratio 1e-10", "--mass-ratio", "conflicts")


@pytest.mark.parametrize(
    "line",
    [
        "transfer --from-radius 6678km --to-radius 42164km --delta-v 4.23km/s",
        "propagate -a 9000km -e 0.1 --period 2h --time 1h",
        "phasing --radius 9000km --period 2h --phase-angle 10",
        "burn -a 9000km -e 0.1 --period 2h --prograde 100m/s",
    ],
)
def test_a_command_that_is_not_for_weighing_says_when_it_weighs(line):
    assert "weigh the central body" in warned(line)
    assert results(line)["mu"] != pytest.approx(MU, rel=1e-2)


def test_a_command_that_is_for_weighing_does_not_warn():
    assert record("circular --radius 9000km --period 2h")["warnings"] == []
