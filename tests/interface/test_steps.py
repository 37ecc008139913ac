"""The printed working is read back as text, units and all, and must give its printed result."""

import ast
import re
import shlex
import shutil
import subprocess
from functools import cache

import astropy.units as u
import numpy as np
import pytest
from support import record, run

from orbitcalc.cli.command_list import CALCULATIONS
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.expression import parse
from orbitcalc.output.typeset import symbol_text
from orbitcalc.physics.jets import PLAIN_FUNCTIONS
from orbitcalc.reading.user_formula import UserFormula
from orbitcalc.solver.differentiation import derivative
from orbitcalc.solver.rearranging import as_text

from .printed_maths import Printed


def single(line):
    return not re.search(r"--input|\.\.\S*:\d", line)


EXAMPLES = [f"{name} {each}" for name, command in CALCULATIONS.items() for each in command.examples]
EXAMPLES = [line.replace(" --plot", "") for line in EXAMPLES if single(line)]
SCREENED = 'central --potential "-exp(-r/5)/r" --angular-momentum 0.8'
ALPHA = "scatter --charge1 79e --charge2 2e --energy 5MeV"
# The solver searches for these, and a student would not.
BY_ALGEBRA = [
    "gravity --escape-speed 5m/s --density 2500kg/m3 --get body_radius",
    "launch --elevation 45 --ground-range 3000km --get speed",
    "launch --speed 5km/s --ground-range 3000km --solution 2 --get flight_path_angle",
    "ellipse --periapsis 7000km --apoapsis-speed 3km/s --get apoapsis",
    "burn --altitude 300km --delta-v 2km/s --to-period 2h --solution 1 --get burn_angle",
]
PROBLEMS = [
    *EXAMPLES,
    *BY_ALGEBRA,
    "circular --radius 6378.5km",
    'classify --position "7000,1000,0 km" --velocity "-1,8,2 km/s"',
    "circular --mass1 6e24kg --mass2 2e24kg --speed 2km/s",
    "ellipse --area 9e8km2 --apoapsis-speed 3km/s --mean-anomaly 100",
    "ellipse --semi-minor-axis 9000km --period 4h --radius 12000km",
    "binary-mass -T 10d --k1 50km/s --k2 100km/s -i 60 -e 0.2",
    "launch --altitude 900km --speed 13km/s --elevation -50",
    "launch --altitude 900km --speed 2km/s --elevation 90",
    "propagate --periapsis 7000km -e 1 -i 30 --time 2h",
    "propagate --periapsis 7000km -e 2.5 --time -2h",
    "propagate --si --mu -3 --position 2,1,1 --velocity -1,0.5,0 --time 4",
    "transfer --from-radius 1au --to-radius 0.387au --body sun",
    *(
        f"lambert --si --mu 1 --from-position 1,0,0 --to-position 0,1,0.5 --flight-time {time} {way}"
        for time in (0.4, 2, 12)
        for way in ("", "--retrograde")
    ),
    "lambert --si --mu 1 --from-position 1,0 --to-position 0,1 --flight-time 0.9767170884383225",
    "circular --altitude 500km --mass2 1000kg",
    "classify --radius 7000km --speed 9km/s --flight-path-angle -10",
    "propagate -a 7500km -e 0.3 -i 50 --raan 200 --argument-of-periapsis 300 --true-anomaly 250 --time 9h",
    "transfer --from-altitude 300km --delta-v 3km/s",
    SCREENED,
    f"{SCREENED} --energy 0.3",
]
# For central, by what the command line holds.
POTENTIALS = {
    "exp(-r/5)": {
        "V": lambda r: -np.exp(-r / 5) / r,
        "dV": lambda r: np.exp(-r / 5) * (1 / r**2 + 1 / (5 * r)),
    },
    "harmonic": {"V": lambda r: 2 * u.N / u.m * r**2, "dV": lambda r: 4 * u.N / u.m * r},
}
PROGRAM_TEXT = re.compile(
    r"\btrue\b(?!\s+anomal)|\bfalse\b|\ba(tan|sin|cos)|argmin|\bmod\b|_vec|_dot|_abs|\b[xyz]\(|cross\(|dot\(|norm"
    r"\(|1e-12|==|\bnan\b|\binf\b|\*",
    re.IGNORECASE,
)


@pytest.fixture(autouse=True)
def _plain_angles():
    with u.set_enabled_equivalencies(u.dimensionless_angles()), np.errstate(all="ignore"):
        yield


@cache
def for_every_result(line):
    line = line.partition(" --get")[0].partition(" --unit")[0]
    return f"{line} --steps --get {' --get '.join(record(line)['results'])}"


@cache
def steps_of(line):
    return record(line)["steps"]


def assert_step_holds(step, functions=None, rounding=5e-6):
    result = u.Quantity(step["value"], step["unit"]).decompose()
    printed = Printed(step["substitution"], functions)

    def miss(literals=None):
        found = printed.value(result, literals)
        gap = found if printed.is_equation else found - result if np.any(found != 0) else result
        return gap.si.value

    allowed = 0 if printed.is_equation else 1e-7 * np.abs(result.value).max()
    allowed += 1e-9 * (step["unit"] in ("", "deg"))
    missed = miss()
    for literals in printed.nudged(rounding):
        if np.all(np.abs(missed) <= allowed):
            break
        allowed += np.nan_to_num(np.abs(miss(literals) - missed))
    assert np.all(np.abs(missed) <= allowed), step


def assert_is_least(step):
    cost = Printed(step["substitution"].partition(" minimises ")[2])
    best = step["value"] * u.deg
    assert cost.value(best) < min(cost.value(best + 0.05 * u.deg), cost.value(best - 0.05 * u.deg)), step


def assert_comparisons_hold(step):
    for text in filter(re.compile("[<>]").search, re.split(", (?![^(]*\\))| and ", step["substitution"])):
        printed = Printed(text)
        assert (printed.value() < 0) == isinstance(printed.tree.ops[0], ast.Lt), step


def test_the_examples_cover_every_command():
    assert {line.split()[0] for line in EXAMPLES} == set(CALCULATIONS)


@pytest.mark.parametrize("line", [line for line in PROBLEMS if "--orbit" not in line])
def test_each_printed_formula_gives_its_printed_result(line):
    functions = next((each for text, each in POTENTIALS.items() if text in line), None)
    # An integral between turning points needs more of their digits. With over six, a working is all in SI.
    digits, rounding = (" --digits 15", 1e-10) if functions else (" --digits 7", 5e-7)
    steps = steps_of(for_every_result(line) + digits)
    assert steps
    for step in steps:
        if re.search(
            r"\d{4}-\d\d-\d\d", f"{step['substitution']} {step['value']}"
        ):  # the ephemeris has tests of its own
            continue
        if isinstance(step["value"], str | bool):
            assert_comparisons_hold(step)
        elif "minimises" in step["formula"]:
            assert_is_least(step)
        elif step["law"] != "Numerical search" and "in the window" not in step["law"]:
            assert_step_holds(step, functions, rounding)


def test_a_wrong_step_would_be_caught():
    for line in (
        "circular -r 7000km --get speed",
        "propagate -a 7500km -e 0.1 --time 20min --get true_anomaly",
    ):
        for step in record(f"{line} --steps")["steps"]:
            with pytest.raises(AssertionError):
                assert_step_holds(step | {"value": step["value"] * 1.0001})


def working(line):
    """The text, without the results that follow it."""
    out = run(line if "--steps" in line else f"{line} --steps").out
    return re.match(r".*?\nAnswer\n(  [^\n]*\n)+", out, re.DOTALL)[0]


@pytest.mark.parametrize("line", PROBLEMS)
def test_it_reads_as_a_book_and_fits_the_terminal(line, monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    text = working(for_every_result(line))
    assert not PROGRAM_TEXT.search(text)
    assert max(map(len, text.splitlines())) <= 60
    quadrants = re.findall(r"between (\S+)° and (\S+)°\. ⇒ \S+ = \S+ rad = (\S+)°", " ".join(text.split()))
    assert all(float(low) <= float(angle) <= float(high) for low, high, angle in quadrants)
    climbs = re.findall(r"γ\S* lies between (\S+)° and (\S+)°", " ".join(text.split()))
    assert all(abs(float(end)) <= 90 for ends in climbs for end in ends)
    for block in re.split(r"\n\d+\. ", text.partition("\nAnswer")[0])[1:]:
        assert not (re.search(r"\b(sin|cos|tan)[ (]E", block) and "hyperbolic" in block.lower())
    assert not re.search(r"(sin|cos|tan)\([^()]*\)[²³]", text)


@pytest.mark.parametrize("line", [line for line in PROBLEMS if not re.search("central|voyage", line)])
def test_the_numbers_shown_give_the_result_to_its_last_digit(line):
    for step in steps_of(for_every_result(line) + " --digits 7"):
        if isinstance(step["value"], str | bool) or re.search("=|minimises", step["substitution"]):
            continue
        result = u.Quantity(step["value"], step["unit"]).decompose().value
        found = u.Quantity(Printed(step["substitution"]).value()).decompose().value
        size = np.abs(result).max()
        if step["unit"] == "deg" and not re.search(r"rad|[a-zπ]", step["substitution"]):
            size, result, found = np.degrees([size, result, found])
        if size:
            assert np.abs(found - result).max() <= 1.001 * 10 ** (np.floor(np.log10(size)) - 6), step


def test_a_difference_of_close_numbers_gets_the_digits_that_it_needs():
    assert "= 6378500 m - 6378137 m\n" in working("circular --radius 6378.5km --get altitude")


SYMBOL = re.compile(r"[^\W\d²³⁴⁵⁶⁷⁸⁹](?:[^\W²³⁴⁵⁶⁷⁸⁹]|[\u0300-\u036f\u20d7∞]|,(?=\S))*")


@pytest.mark.parametrize("line", [line for line in PROBLEMS if "central" not in line])
def test_every_symbol_is_defined_before_it_is_used(line, monkeypatch):
    line = for_every_result(line) + " --digits 7"
    monkeypatch.setenv("COLUMNS", "400")
    letters = {name: symbol_text(quantity.symbol, latex=False) for name, quantity in QUANTITIES.items()}
    numeric = {letters[name] for name, quantity in QUANTITIES.items() if quantity.kind.numeric}
    preamble, *blocks = re.split(r"\n\d+\. ", working(line).partition("\nAnswer")[0])
    defined = {*re.findall(r"  (\S+) = ", preamble)}
    for step, block in zip(steps_of(line), blocks, strict=True):
        defined |= {letters[name] for name in (step["name"], *step.get("also", ()))}
        defined |= {*re.findall(r"(\S+) is the ", block), *re.findall(r"where (\S+) = ", block)}
        defined |= {*re.findall(r"\b(?!With|Here|since|and|with)[A-Za-z-]{3,}(?: \d)? (\S+) = ", block)}
        if "as the unknown" in block:  # each law is headed by what it gives
            defined |= {*re.findall(r":\n +(?:tan |sin |cos )?(\S+) = ", block)}
        formulas = [text for text in (step["equation"], step["formula"]) if " = " in text]
        used = {*SYMBOL.findall(" ".join(formulas)), *re.findall(r"(?<![\d)] )(?<!\S)(\S+) [=<>] ", block)}
        assert not (used & numeric) - defined, block


@pytest.mark.parametrize("line", BY_ALGEBRA)
def test_no_search_where_school_algebra_does(line):
    assert not re.search("search|numerically", working(line))


def test_laws_are_solved_together_in_symbols():
    text = working(BY_ALGEBRA[0])
    assert "ρ_1 = 3v_esc²/(8π G R²)\n" in text and "R = v_esc √(3/(8π G ρ_1))\n" in text


def test_a_formula_does_not_rest_on_a_coincidence_of_the_numbers():
    """At 45° the sine and the cosine are equal."""
    at = [formulas(f"launch --elevation {angle} --ground-range 3000km --get speed") for angle in (45, 38)]
    assert at[0] == at[1]


def test_degrees_are_not_added_to_radians():
    assert "+ 0.785398 rad)" in " ".join(working(BY_ALGEBRA[1]).split())


def test_a_long_root_is_shown_as_its_quadratic():
    text = working("burn --altitude 300km --delta-v 1km/s --to-apoapsis 9000km --get burn_angle")
    linear, constant = map(float, re.search(r"v_t² - (\S+)v_t \+ (\S+) = 0", text).groups())
    mu, r, apoapsis = 3.986004418e14, 6678137, 9e6
    circular, square = np.sqrt(mu / r), (r / apoapsis) ** 2
    assert linear == pytest.approx(2 * circular / square, rel=1e-6)
    assert constant == pytest.approx((circular**2 - 1e6 + 2 * mu * (1 / r - 1 / apoapsis)) / square, rel=1e-6)
    assert "search" not in text


@pytest.mark.parametrize(
    ("problem", "shown"),
    [
        ("--potential r --angular-momentum 2 --get circular_radius", "r_c = (L²/m)^(1/3)"),
        ('--force "-k/r^2" --param k=2 --angular-momentum 1 --get circular_radius', "r_c = L²/(m k)"),
        ('--potential "-1/r" --angular-momentum 1 --energy -0.3 --get apoapsis', "√(m + 2E_tot L²)"),
        ('--potential "-exp(-r/5)/r" --angular-momentum 0.8 --get circular_radius', "Solve numerically"),
    ],
)
def test_central_solves_for_a_radius_where_algebra_can(problem, shown):
    assert shown in working(f"central {problem}")


def test_a_planets_mass_is_found_by_repetition():
    text = working("binary-mass --mass1 1Msun -T 4.23d --k1 56m/s -i 90 --get mass2")
    assert "m_2 → ∛(f (m_1 + m_2)²)" in text and "m_2 = 0 → 8.45827e26 → 8.46067e26" in text


@pytest.mark.parametrize(
    ("line", "numbers", "result"),
    [
        ("binary-mass -a 20au -T 50yr", "20³ / 50²", "3.2 Msun"),
        ("circular --body sun -r 4au --get period", "√(4³ / 1)", "8 yr"),
        ("circular --mass1 3Msun --period 3yr --get radius", "∛(3 × 3²)", "3 au"),
        ("circular -r 2au --period 2yr --get mass1", "2³ / 2²", "2 Msun"),
        ("ellipse --body sun --perihelion 1au --aphelion 7au --get period", "√(4³ / 1)", "8 yr"),
        ("transfer --body sun --from-radius 1au --to-radius 7au --get flight_time", "√(4³ / 1) / 2", "4 yr"),
    ],
)
def test_a_problem_in_au_and_years_is_worked_in_them(line, numbers, result):
    text = working(line)
    assert f"= {numbers} = {result}" in " ".join(text.split())
    assert not re.search(r"\b(G|μ|kg)\b|e\d", text)


@pytest.mark.parametrize(
    "line", ["circular --body sun --period 88d", "binary-mass -a 20au -T 50yr --digits 8"]
)
def test_other_units_or_more_digits_keep_to_si(line):
    assert "solar masses" not in working(line)


def formulas(line):
    return [step["formula"] for step in record(f"{line} --steps")["steps"]]


@pytest.mark.parametrize(
    ("line", "route"),
    [
        ("circular --altitude 900km --get speed", "r = R + H; v = √(μ/r)"),
        (
            "propagate -a 7500km -e 0.1 --time 20min --get true_anomaly,radius",
            "n = √(μ/a³); M = n t; M = E - e sin E; tan(ν/2) = √((1 + e)/(1 - e)) tan(E/2); "
            "r = a (1 - e cos E)",
        ),
        ("ellipse -a 10000km -e 0.3 -r 9000km --get true_anomaly", "p = a (1 - e²); cos ν = (p/r - 1)/e"),
        (
            "launch --speed 8km/s --elevation 90 --get max_altitude",
            "ε = v²/2 - μ/r; r_a = -μ/ε; H_max = r_a - R",
        ),
        (
            "scatter --body venus --excess-speed 3.7km/s --periapsis 6400km --get deflection",
            "e = 1 + r_p v_∞²/μ; sin(δ/2) = 1/e",
        ),
        ("circular -r 7000km --mass2 1t --get energy", "E_tot = -G m_1 m_2/(2r)"),
        ("circular -r 421700km --period 1.769d --get mass1", "m_1 = 4π² r³/(G T²)"),
        ("gravity --body mars --get escape_speed", "v_esc = √(2μ/r)"),
        ("gravity --altitude 400km --get g", "r = R + H; g_2 = μ/r²"),
        (f"{ALPHA} --impact-parameter 20fm --get deflection", "tan(δ/2) = k_e q_1 q_2/(2E_tot b_imp)"),
        (f"{ALPHA} --deflection 180 --get periapsis", "r_p = k_e q_1 q_2/E_tot"),
        (
            "binary-mass -T 10d --k1 50km/s --k2 100km/s -i 90 --get total_mass",
            "a_1 = T K_1/(2π); a_2 = T K_2/(2π); a = a_1 + a_2; M_tot = 4π² a³/(G T²)",
        ),
        (
            "circular --mass1 1Msun --mass2 2Msun -r 2au --get speed",
            "M_tot = m_1 + m_2; T = √(r³/M_tot); v = 2π r/T",
        ),
        ("ellipse --periapsis 7000km -e 0.3 --get apoapsis", "p = r_p (1 + e); r_a = p/(1 - e)"),
    ],
)
def test_the_textbook_route_and_nothing_more(line, route):
    assert "; ".join(formulas(line)) == route


def test_a_heavy_second_body_keeps_its_reduced_mass():
    assert "m = m_1 m_2/(m_1 + m_2)" in formulas("circular -r 384400km --mass2 moon --get kinetic_energy")


def test_a_step_has_the_law_its_rearrangement_the_numbers_and_the_result():
    lines = [line.strip() for line in working("circular --period 90min --get radius:km").splitlines()]
    assert any("μ = GM = 398600 km³/s²" in line for line in lines)
    assert lines[-7:] == [
        "T = 2π √(r³/μ)",
        "r = ∛(μ T²/(4π²))",
        "= ∛((3.986e14 m³/s²) × (5400 s)² / (4π²))",
        "= 6.65256e6 m = 6652.56 km",
        "",
        "Answer",
        "radius  r = 6652.56 km",
    ]


def test_digits_apply_to_the_working():
    assert "r = 6790 km" in working("circular --altitude 409km --get radius --digits 3")
    assert "r = 6787.137 km" in working("circular --altitude 409km --get radius --digits 10")


@pytest.mark.parametrize(("e", "time"), [(0.1, "20min"), (0.99, "3min"), (0.99, "-3min"), (0.7, "5h")])
def test_keplers_equation_shows_newtons_iterations(e, time):
    line = f"propagate -a 750000km -e {e} --time {time} --get eccentric_anomaly,mean_anomaly"
    trials = list(map(float, re.search(r"\n +E = ([\d.e-]+( → .*))", working(line))[1].split(" → ")))
    found = record(line)["results"]
    mean, root = (np.radians(found[name]["value"]) for name in ("mean_anomaly", "eccentric_anomaly"))
    improved = [x - (x - e * np.sin(x) - mean) / (1 - e * np.cos(x)) for x in trials[:-1]]
    assert trials[1:] == pytest.approx(improved, rel=1e-5)
    assert trials[-1] == pytest.approx(root, rel=1e-5)


def test_the_quadrant_is_chosen_in_words():
    text = working("ellipse -a 10000km -e 0.3 -r 9000km --solution 2 --get true_anomaly")
    assert "The body is inbound, so ν lies between 180° and 360°." in text


@pytest.mark.parametrize(("speed", "apsis", "reason"), [(8, "periapsis", ">"), (7, "apoapsis", "<")])
def test_a_level_start_says_which_apsis_it_is(speed, apsis, reason):
    text = working(f"launch --altitude 500km --speed {speed}km/s --get {apsis}")
    assert f"(since γ = 0 and v {reason} √(μ/r))" in text


@pytest.mark.parametrize("position", ["1,0", "0,1", "-1,0", "0,-1"])
def test_an_angle_on_an_axis_has_no_quadrant(position):
    text = working(
        f"classify --si --mu 1 --position {position} --velocity 0.6,0.7 --get argument_of_periapsis"
    )
    assert not PROGRAM_TEXT.search(text)
    assert " u lies between" not in text


def test_a_verdict_gives_its_grounds():
    assert "ε < 0 and r_p < R, so it hits the ground." in working("launch -v 5km/s --elevation 30 --get fate")
    assert "r_p > R, so it stays in orbit." in working("launch -v 8km/s --altitude 300km --get fate")


def test_a_search_is_one_step_and_the_route_leads_back_to_the_givens():
    line = "ellipse --area 9e8km2 --apoapsis-speed 3km/s --mean-anomaly 100"
    search, *rest = record(f"{line} --steps")["steps"]
    assert search["law"] == "Numerical search" and all(step["law"] != search["law"] for step in rest)
    assert {search["name"], *search["also"]} == {"eccentricity", "periapsis", "true_anomaly"}
    assert {"area", "apoapsis_speed", "mean_anomaly"} <= {step["name"] for step in rest}
    assert working(line).count("That is the value given.") == 3


def test_propagate_from_elements_answers_in_the_plane_first():
    answers = working("propagate -a 7500km -e 0.1 --time 20min").partition("Answer\n")[2].splitlines()
    assert [line.split("  ")[1] for line in answers] == [
        "true anomaly",
        "radius",
        "speed",
        "flight-path angle",
        "position",
        "velocity",
    ]


@pytest.mark.parametrize(
    ("force", "shown"),
    [
        ('--potential "-1/r^3 + r^2"', ["V'(r) = 3/r⁴ + 2r", "V''(r) = 2 - 12/r⁵"]),
        ('--force "-1/sqrt(r)"', ["V'(r) = 1/√(r)", "V''(r) = -1/(2r^(3/2))"]),
        ('--potential "ln(1 + r)"', ["V'(r) = 1/(1 + r)", "V''(r) = -1/(1 + r)²"]),
    ],
)
def test_central_shows_the_derivatives_behind_stability(force, shown):
    text = working(f"central {force} --angular-momentum 5 --get circular_stable")
    assert all(f"   {line}\n" in text for line in shown), text


@pytest.mark.parametrize(
    ("orbit", "shown"),
    [
        ("2/(1 + 0.5*cos(phi))", ["u'' = -(cos φ)/4", "u'' + u = 1/2", "F = -0.5/r²"]),
        ("2*phi^2", ["u'' = 3/φ⁴", "F = -1/r³ - 12/r⁴"]),
    ],
)
def test_binets_equation_shows_its_derivative(orbit, shown):
    text = working(f'central --orbit "{orbit}"')
    assert all(f"   {line}\n" in text for line in shown), text


@pytest.mark.parametrize("function", PLAIN_FUNCTIONS)
def test_the_printed_derivatives_are_those_that_are_computed(function):
    text = f"r^1.5*{function}(r/(1 + r^2))^2 - 2^r/sqrt(3 + r)"
    radii = np.array([0.3, 1.7])
    computed = UserFormula(text, "", ["r"]).function({})(radii)
    slope = derivative(parse(text), "r")
    printed = UserFormula(as_text(slope), "", ["r"]).function({})(radii)
    assert printed[0] == pytest.approx(computed[1], rel=1e-12)
    assert printed[1] == pytest.approx(computed[2], rel=1e-11)


def test_a_zero_is_not_taken_from_a_law_that_says_nothing():
    """On a circle, tan γ = e sin ν/(1 + e cos ν) gives e = 0 only for one who knows that sin ν is not."""
    found = formulas("classify --si --mu 1 --position 0,1 --velocity -1,0 --get eccentricity")
    assert any("e⃗" in formula or "v²" in formula for formula in found)


def test_a_terminal_without_unicode_is_still_fitted(monkeypatch):
    monkeypatch.setenv("LC_ALL", "C")
    monkeypatch.setenv("COLUMNS", "50")
    for name in ("PYTHONUTF8", "PYTHONIOENCODING"):
        monkeypatch.delenv(name, raising=False)
    text = working("propagate -a 7500km -e 0.1 -i 20 --time 20min")
    assert text.isascii() and max(map(len, text.splitlines())) <= 50


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles_and_fits_the_page(tmp_path):
    workings = (
        run(f"{line} --steps --format latex").out.partition(r"\begin{tabular}")[0] for line in EXAMPLES
    )
    body = "\n".join(workings)
    document = rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "working.tex").write_text(document, encoding="ascii")
    command = ["pdflatex", "-draftmode", "-halt-on-error", "working.tex"]
    log = subprocess.run(
        command, cwd=tmp_path, capture_output=True, check=True, stdin=subprocess.DEVNULL
    ).stdout
    assert rb"Overfull \hbox" not in log


@pytest.mark.parametrize("form", ["markdown", "latex"])
@pytest.mark.parametrize("command", CALCULATIONS)
def test_working_for_a_report(command, form):
    line = next(each for each in EXAMPLES if shlex.split(each)[0] == command)
    out = run(f"{line} --steps --format {form}").out
    assert r"\begin{align" in out and "Answer" in out
    assert not re.search(r"atan2|argmin|operatorname|text\{(true|false)", out)
    for opening, closing in (("{", "}"), (r"\left", r"\right"), (r"\Bigl", r"\Bigr"), (r"\begin", r"\end")):
        assert out.count(opening) == out.count(closing)
    assert form == "markdown" or out.isascii()


def test_an_anomaly_is_hyperbolic_only_if_its_own_orbit_is():
    flyby = "flyby --planet jupiter --periapsis 1au --apoapsis 7au --flyby-radius 6R --side trailing"
    working = run(f"{flyby} --get initial_eccentric_anomaly --steps").out
    assert "Initial eccentric anomaly" in working and "initial hyperbolic" not in working
