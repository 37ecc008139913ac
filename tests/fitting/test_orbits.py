"""What `fit` finds in synthetic measurements, and whether its uncertainties are right."""

import numpy as np
import pytest
from support import AU, DAY, MSUN, YEAR, G

import orbitcalc
from fitting.synthetic import ARCSEC, SURVEYS, Binary, misses, nights, table

TIMES = np.sort(np.random.default_rng(0).uniform(0, 40, 30)) * DAY
BINARY = Binary(9 * DAY, 0.4, periapsis_time=20 * DAY)


def exact(columns, binary=BINARY, time=TIMES):
    return table(binary, time, columns, 0, np.random.default_rng(0), stated=0)


def noisy(columns, seed=0, binary=BINARY, time=TIMES, stated=1.0):
    return table(binary, time, columns, 0.02, np.random.default_rng(seed), stated)


def assert_finds(result, names, binary=BINARY, **others):
    expected = {name: getattr(binary, name) for name in names.split()} | others
    assert {name: result[name].si.value for name in expected} == pytest.approx(expected, rel=1e-6)


def test_one_stars_velocities_give_its_own_argument_of_periapsis():
    result = orbitcalc.fit(exact("rv1"), mass1=f"{BINARY.mass1} kg", inclination="1 rad")
    names = "period eccentricity k1 periapsis_time systemic_velocity mass2"
    assert_finds(result, names, argument_of_periapsis=2 + np.pi, points=30)
    assert_finds(orbitcalc.fit(exact("rv2")), "k2 argument_of_periapsis")


def test_two_stars_velocities_give_both_least_masses():
    least = {f"minimum_{name}": getattr(BINARY, name) * np.sin(1) ** 3 for name in ("mass1", "mass2")}
    assert_finds(orbitcalc.fit(exact("rv1 rv2")), "k1 k2", **least)


@pytest.mark.parametrize("inclination", [1.0, 2.4])
def test_positions_give_the_node_under_half_a_turn(inclination):
    binary = BINARY._replace(inclination=inclination)
    result = orbitcalc.fit(exact("east north", binary), parallax="50mas")
    turned = {"ascending_node": 4 - np.pi, "argument_of_periapsis": 2 + np.pi}
    assert_finds(result, "period angular_separation inclination total_mass", binary, **turned)


def test_positions_and_velocities_give_the_distance_and_both_masses():
    columns = exact("east north rv1 rv2")
    for title, blank in (("east [arcsec]", 0), ("north [arcsec]", 0), ("rv1 [m/s]", 1), ("rv2 [m/s]", 1)):
        columns[title][blank::2] = np.nan
    assert_finds(orbitcalc.fit(columns), "ascending_node argument_of_periapsis distance mass1 mass2")


def test_a_body_that_alone_has_velocities_is_negligible_unless_a_flag_says_otherwise():
    light = BINARY._replace(mass2=0.0)
    result = orbitcalc.fit(exact("east north rv2", light))
    assert_finds(result, "total_mass distance", light)
    assert "negligible" in " ".join(result.warnings)
    assert_finds(orbitcalc.fit(exact("east north rv2"), mass_ratio=0.7 / 1.2), "mass1 distance")


def test_an_exact_circle_seen_face_on_has_no_undefined_angles():
    binary = BINARY._replace(eccentricity=0.0, inclination=0.0)
    result = orbitcalc.fit(exact("east north", binary), period="5d..20d")
    assert_finds(result, "period eccentricity inclination angular_separation", binary, ascending_node=0)


@pytest.mark.parametrize("survey", ["0.8 days", "e = 0.85", "50 years"])
def test_the_search_needs_no_guess(survey):
    binary, columns = SURVEYS[survey].draw(0)
    assert max(map(abs, misses(binary, orbitcalc.fit(columns)).values())) < 4


@pytest.mark.parametrize(("columns", "stated"), [("rv1", 0.0), ("east north rv1 rv2", 0.4)])
def test_the_truth_is_within_one_standard_deviation_two_times_in_three(columns, stated):
    gaps = []
    for seed in range(30):
        result = orbitcalc.fit(noisy(columns, seed, stated=stated), period="8.5d..9.5d")
        gaps += misses(BINARY, result).values()
    assert 0.58 < np.mean(np.abs(gaps) < 1) < 0.78


def test_a_mass_takes_the_covariance_of_the_elements():
    """On part of an orbit the period and the size are loose, but a³/T² is not."""
    binary, time = Binary(50 * YEAR, 0.3), np.linspace(-14, 14, 30) * YEAR
    flags = {"period": "30yr..200yr", "parallax": "50mas"}
    fits = [orbitcalc.fit(noisy("east north", seed, binary, time), **flags) for seed in range(30)]

    def relative(name):
        return np.median([(each.uncertainty(name) / each[name]).value for each in fits])

    scatter = np.std([each.total_mass.value / binary.total_mass for each in fits])
    assert relative("total_mass") == pytest.approx(scatter, rel=0.3)
    assert relative("total_mass") < 0.7 * np.hypot(3 * relative("angular_separation"), 2 * relative("period"))


def test_a_flags_uncertainty_adds_to_the_fits():
    alone, both = (orbitcalc.fit(noisy("east north"), parallax=each) for each in ("50mas", "50+-0.5mas"))
    expected = np.hypot(alone.uncertainty("total_mass").value, 0.03 * alone.total_mass.value)
    assert both.uncertainty("total_mass").value == pytest.approx(expected, rel=1e-3)


def test_uncertainties_grow_with_chi_squared_but_never_shrink():
    small, smaller, large, larger = (orbitcalc.fit(noisy("rv1", stated=each)) for each in (0.5, 0.25, 2, 4))
    assert smaller.chi_squared.value == pytest.approx(4 * small.chi_squared.value)
    assert smaller.uncertainty("k1").value == pytest.approx(small.uncertainty("k1").value, rel=1e-3)
    assert f"= {np.sqrt(small.chi_squared.value / 24):.2f}" in " ".join(small.warnings)
    assert larger.uncertainty("k1").value == pytest.approx(2 * large.uncertainty("k1").value, rel=1e-3)
    assert "scaled" not in " ".join(large.warnings)


def test_a_circle_of_known_period_is_linear_least_squares():
    columns = noisy("rv1", binary=BINARY._replace(eccentricity=0.0), stated=2)
    time, value, sigma = columns.values()
    design = np.array([np.cos(2 * np.pi * time / 9), np.sin(2 * np.pi * time / 9), np.ones(30)]).T
    (a, b, offset), (chi_squared,), *_ = np.linalg.lstsq(design / sigma[:, None], value / sigma)
    rms = np.sqrt(np.mean((value - design @ [a, b, offset]) ** 2))
    result = orbitcalc.fit(columns, period="9d", eccentricity=0)
    assert_finds(result, "", k1=np.hypot(a, b), systemic_velocity=offset, chi_squared=chi_squared, rms=rms)
    variance = np.linalg.inv(design.T / sigma**2 @ design)[2, 2]
    assert result.uncertainty("systemic_velocity").value == pytest.approx(np.sqrt(variance), rel=1e-4)


@pytest.mark.parametrize(
    "flags",
    [
        {"periapsis_time": "-880d"},
        {"periapsis_time": "27d..31d", "eccentricity": "0.2..0.7"},
        {"argument_of_periapsis": "2 rad", "ascending_node": "180..360"},
        {"inclination": "1 rad", "period": "9d"},
    ],
)
def test_true_limits_leave_the_orbit_alone(flags):
    assert_finds(orbitcalc.fit(exact("east north"), **flags), "period eccentricity angular_separation")


def test_a_parameter_at_the_end_of_its_range_is_warned_of():
    result = orbitcalc.fit(noisy("rv1"), eccentricity="0..0.3")
    assert result.eccentricity.value == pytest.approx(0.3) and "end of its range" in result.cautions[0]


def test_evenly_spaced_times_have_aliases_and_the_longest_comes_first():
    columns = noisy("rv1", time=np.arange(30) * DAY)
    first = orbitcalc.fit(columns)
    assert first.period.to_value("d") == pytest.approx(9, rel=0.01)
    assert "solutions fit" in first.cautions[0]
    assert orbitcalc.fit(columns, solution=2).period.to_value("d") == pytest.approx(9 / 8, rel=0.01)


def test_a_period_longer_than_the_data_is_warned_of():
    result = orbitcalc.fit(noisy("rv1", binary=BINARY._replace(period=50 * DAY)))
    assert "longer than the data" in result.cautions[0]


def test_noise_is_refused_unless_the_period_is_fixed():
    random = np.random.default_rng(3)
    columns = {"time [d]": nights(40, 100 * DAY, random) / DAY, "rv [m/s]": random.normal(size=40)}
    with pytest.raises(orbitcalc.ImpossibleError, match=r"false-alarm probability of [01]"):
        orbitcalc.fit(columns)
    assert orbitcalc.fit(columns, period="7d", eccentricity=0).k1.value < 1


def test_keplers_law_weighs_the_centre_with_errors_in_both():
    size = np.array([0.4, 1, 5, 30]) * AU
    period = 2 * np.pi * np.sqrt(size**3 / (G * MSUN))
    columns = {"a [m]": size, "a_err [m]": 0.01 * size, "period [s]": period, "period_err [s]": 0.02 * period}
    result = orbitcalc.fit(columns)
    assert_finds(result, "", total_mass=MSUN, exponent=1.5, points=4)
    assert result.uncertainty("total_mass").value == pytest.approx(MSUN * np.hypot(0.03, 0.04) / 2, rel=1e-4)
    slope_sigma = np.hypot(0.02, 0.015) / (2 * np.log(size).std())
    assert result.uncertainty("exponent").value == pytest.approx(slope_sigma, rel=1e-4)


def test_rows_that_break_keplers_law_are_warned_of():
    result = orbitcalc.fit({"radius [au]": [1, 2, 4], "period [yr]": [1, 4, 16]})
    assert result.exponent.value == pytest.approx(2) and "exponent is 2" in result.cautions[0]


def test_the_rms_has_the_unit_of_the_measurements():
    assert orbitcalc.fit(noisy("east north")).rms.to_value("arcsec") == pytest.approx(
        0.02 * BINARY.angular_separation / ARCSEC, rel=0.25
    )
