"""Any direction: givens that fix the answer get the answer."""

from math import atan, cos, degrees, pi, radians, sin, sqrt

import pytest
from directions import KINDS, trials
from support import AU, DAY, MU, MU_SUN, R, expect, record, results, run

from orbitcalc.cli.command_list import CALCULATIONS
from orbitcalc.commands import load_command
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.solver.solved_forms import SolvedForm


@pytest.mark.parametrize("title", KINDS)
def test_a_problem_comes_back_from_any_results_that_fix_it(title):
    assert not [givens for givens, recovered in trials(title, 5) if not recovered]


@pytest.mark.parametrize("command", CALCULATIONS)
def test_every_numeric_result_of_the_examples_is_a_given(command):
    problem = load_command(command)
    found = record(f"{command} {CALCULATIONS[command].examples[0].partition(' --plot')[0]}")["results"]
    numeric = {name for name in found if QUANTITIES[name].kind.numeric}
    assert numeric and numeric <= set(problem.takes)


def test_the_size_from_a_shape_and_a_time():
    eccentric = 2 * atan(sqrt(0.7 / 1.3) * sin(pi / 6) / cos(pi / 6))
    motion = (eccentric - 0.3 * sin(eccentric)) / 1200
    line = "ellipse -e 0.3 --true-anomaly 60 --time-since-periapsis 20min"
    expect(line, semi_major_axis=(MU / motion**2) ** (1 / 3))


def test_the_speed_for_a_range():
    """By the ballistic range equation."""
    half, aim = 5e6 / R / 2, radians(30)
    speed = sqrt(MU / R * sin(half) / (cos(aim) * sin(aim + half)))
    expect("launch --ground-range 5000km --elevation 30", speed=speed)


def test_both_aims_for_a_range_are_found_the_lower_first():
    line = "launch --ground-range 1000km --speed 4km/s"
    low, high = (results(f"{line} --solution {n}")["flight_path_angle"] for n in (1, 2))
    assert low < high and low + high == pytest.approx(90 - degrees(1e6 / R / 2), rel=1e-11)
    assert "--solution 2" in run(line).err


def test_the_orbit_that_a_budget_reaches():
    far = results("transfer --from-altitude 300km --delta-v 3km/s")["to_radius"]
    near, size = R + 3e5, (R + 3e5 + far) / 2
    first = sqrt(MU * (2 / near - 1 / size)) - sqrt(MU / near)
    assert far > near and first + sqrt(MU / far) - sqrt(MU * (2 / far - 1 / size)) == pytest.approx(
        3e3, rel=1e-11
    )


def test_a_default_stays_while_the_givens_agree_and_says_when_it_gives_way():
    level = record("launch --speed 9km/s --specific-angular-momentum 57403.233km2/s")
    assert level["results"]["flight_path_angle"]["value"] == 0 == level["results"]["altitude"]["value"]
    expect(
        f"launch --speed 9km/s --specific-angular-momentum {R * 4500}m2/s", flight_path_angle=60, altitude=0
    )
    raised = "launch --speed 1km/s --elevation 90 --max-altitude 100km"
    assert results(raised)["altitude"] > 4e4 and "no launch from the surface" in run(raised).err


def test_a_search_finds_the_exact_conics():
    expect("ellipse -a 7000km --true-anomaly 50 --mean-anomaly 50", eccentricity=0)
    expect("launch --eccentricity 1", speed=sqrt(2 * MU / R), excess_speed=0)
    # Straight up at the escape speed, r³ = 9 μ t² / 2.
    radius = (9 * MU * 1e6 / 2) ** (1 / 3)
    line = f"classify --flight-path-angle 90 --time-since-periapsis 1000s --speed {sqrt(2 * MU / radius)}m/s"
    expect(line, rel=1e-10, radius=radius, conic="radial")


def test_a_long_comet_is_found_on_both_its_solutions():
    """Barker's equation, which holds to a part in 10,000 here, gives t = √(2/μ) (r + 2q) √(r − q) / 3."""
    for number in (1, 2):
        line = (
            f"ellipse --body sun --period 1e6yr --radius 1au --time-since-periapsis 35d --solution {number}"
        )
        q = results(line)["periapsis"]
        assert sqrt(2 / MU_SUN) * (AU + 2 * q) * sqrt(AU - q) / 3 == pytest.approx(35 * DAY, rel=1e-4)


def test_special_values_that_fix_less_than_usual_get_no_invented_answer():
    line = "ellipse -a 7000km --true-anomaly 180 --mean-anomaly 180"
    assert "eccentricity" not in results(line) and "do not settle the eccentricity" in run(line).err


def test_a_charge_from_its_scattering():
    line = "scatter --charge1 79e --charge2 2e --energy 5MeV --deflection 10"
    whole = results(line)
    expect(
        line.replace("--charge1 79e", f"--impact-parameter {whole['impact_parameter']}m"),
        charge1=whole["charge1"],
    )


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("launch --ground-range 500km", "too few"),
        ("launch --speed 1km/s --ground-range 1e5km", "--ground-range"),
        ("ellipse --flight-path-angle 37 --mean-anomaly 192", "search found no"),
        ("transfer --body earth --from-radius 7000km --to-radius 9000km --delta-v 1m/s", "conflicts"),
        ("scatter --body earth --excess-speed 3km/s --periapsis 7000km --lab-deflection 3", "conflicts"),
    ],
)
def test_givens_that_nothing_fits_are_refused(line, words):
    status, _, err = run(line)
    assert status == 2 and words in err


def test_only_what_is_asked_for_is_computed(monkeypatch):
    computed, solutions = set(), SolvedForm.solutions
    monkeypatch.setattr(
        SolvedForm, "solutions", lambda self, v: computed.add(self.gives) or solutions(self, v)
    )
    line = "ellipse -a 9000km -e 0.1 --true-anomaly 30"
    assert run(f"{line} --get period").status == 0
    assert "period" in computed and computed.isdisjoint({"area", "time_since_periapsis"})
    assert run(line).status == 0 and computed >= {"area", "time_since_periapsis"}


def test_a_search_ends_where_one_of_its_roots_implies_nothing():
    line = "launch -v 2km/s --elevation 90 --argument-of-periapsis 0 -i 98 --density 5g/cm3 --sun-anomaly 0"
    status, _, err = run(line)
    assert status == 2 and "--body-radius" in err
