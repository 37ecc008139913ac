"""--steps --symbols: a derivation starts from principles, and every equation in it is true."""

import re
from itertools import pairwise
from math import pi, sqrt

import pytest
from support import record, run
from test_derivations import G, is_true, orbit

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.expression import parse


def about_a_planet(e, nu=0.0, radius=0.9):
    """Return the closed forms of a light body's orbit, by the catalogue's symbols."""
    found = orbit(e, m_2=1e-13, nu=nu) | {"m": 0.3, "R": radius}
    return found | {"H": found["r"] - radius, "v_c": sqrt(found["mu"] / found["r"])}


def from_the_ground(e, nu):
    found = about_a_planet(e, nu, radius=orbit(e, nu=nu)["r"])
    return found | {"H_max": found["r_a"] - found["R"], "f_c": 1.0}


CIRCLE, ELLIPSE, HYPERBOLA = about_a_planet(0.0), about_a_planet(0.4), about_a_planet(1.7)
GRAZE = about_a_planet(0.4, pi, radius=ELLIPSE["r_p"]) | {"v_graze": ELLIPSE["v_a"], "v_R": ELLIPSE["v_p"]}
VERTICAL = {
    "G": G,
    "m_1": 4 / G,
    "R": 1.0,
    "v": 2.0,
    "gamma": pi / 2,
    "epsilon": -2.0,
    "r_a": 2.0,
    "H_max": 1.0,
}
HOHMANN = ELLIPSE | {"r_from": ELLIPSE["r_p"], "r_to": ELLIPSE["r_a"], "v_from": ELLIPSE["v_p"]}
HOHMANN |= {"v_c_from": sqrt(ELLIPSE["mu"] / ELLIPSE["r_p"])}
HOHMANN |= {"v_to": ELLIPSE["v_a"], "Delta_v_1": ELLIPSE["v_p"] - HOHMANN["v_c_from"]}
SURFACE = CIRCLE | {"g": CIRCLE["mu"] / CIRCLE["R"] ** 2}

FORCE, MOMENTUM, ENERGY = "centripetal force", "Angular momentum", "nergy"
# Each has the line, the values, the catalogue's symbol for each of the user's letters, and the principles.
PROBLEMS = [
    ("circular --radius r --get period", CIRCLE, {}, [FORCE]),
    ("circular --altitude h --get speed", CIRCLE, {"h": "H"}, [FORCE]),
    ("circular --altitude h --get specific_angular_momentum", CIRCLE, {"h": "H"}, [FORCE]),
    ("circular --radius r --period T --get mass1", CIRCLE, {}, [FORCE]),
    ("circular --radius r --mu mu --get period", CIRCLE, {}, [FORCE]),
    ("circular --altitude h --speed v --surface-gravity g --get radius", SURFACE, {"h": "H"}, [FORCE]),
    ("circular --radius r --period T --get total_mass", CIRCLE, {}, [FORCE]),
    ("circular --radius r --get escape_speed", CIRCLE, {}, ["Energy is conserved"]),
    ("circular --mass1 M --mass2 m --radius d --get period", orbit(0.0), {"m": "m_2", "d": "r"}, [FORCE]),
    ("ellipse -a a -e e --get periapsis_speed", ELLIPSE, {}, [MOMENTUM, ENERGY]),
    ("ellipse --periapsis r_p --apoapsis r_a --get apoapsis_speed", ELLIPSE, {}, [MOMENTUM, ENERGY]),
    ("ellipse --periapsis p --apoapsis b --get period", ELLIPSE, {"p": "r_p", "b": "r_a"}, [MOMENTUM]),
    ("ellipse --periapsis r --periapsis-speed v --get apoapsis", ELLIPSE, {"r": "r_p", "v": "v_p"}, [ENERGY]),
    ("launch --altitude h --get grazing_speed", GRAZE, {"h": "H"}, [MOMENTUM, ENERGY]),
    ("launch --speed v --elevation 90 --get max_altitude", VERTICAL, {}, [ENERGY]),
    (
        "launch --speed circular --elevation theta --get max_altitude",
        from_the_ground(0.5, 2 * pi / 3),
        {"theta": "gamma"},
        [FORCE, MOMENTUM, ENERGY],
    ),
    (
        "scatter --excess-speed v --periapsis r --get impact_parameter",
        HYPERBOLA,
        {"v": "v_inf", "r": "r_p"},
        [MOMENTUM, ENERGY],
    ),
    (
        "transfer --from r1 --to r2 --get burn1",
        HOHMANN,
        {"r1": "r_from", "r2": "r_to"},
        [FORCE, MOMENTUM, ENERGY],
    ),
]
OWN_SYMBOLS = {"the speed where a path just grazes the surface": "v_R"}


def derived(line):
    outcome = run(f"{line} --symbols --steps")
    assert outcome.status == 0, outcome.err
    return outcome.out


@pytest.mark.parametrize(
    ("line", "values", "letters", "principles"), PROBLEMS, ids=[each[0] for each in PROBLEMS]
)
def test_true_equations_lead_from_principles_to_the_answer(line, values, letters, principles):
    found = record(f"{line} --symbols --steps")
    letters = {letter: letters.get(letter, "m_1" if letter == "M" else letter) for letter in found["symbols"]}
    for step in found["steps"]:
        for letter, symbol in step["symbols"].items():
            assert letter not in letters
            name = symbol["quantity"]
            letters[letter] = QUANTITIES[name].symbol if name else OWN_SYMBOLS[symbol["meaning"]]
    known = {letter: values[symbol] for letter, symbol in letters.items() if symbol in values}
    lines = [each for step in found["steps"] for each in step["lines"]]
    chains = [each["equation"].split(" = ") for each in lines if "equation" in each]
    for chain in chains:
        assert all(is_true(parse(left), parse(right), known) for left, right in pairwise(chain)), chain

    ((_, answer),) = found["results"].items()
    assert answer["formula"] in [chain[-1] for chain in chains] and answer["formula"] not in chains[0]
    words = " ".join([*(step["law"] for step in found["steps"]), *(each.get("words", "") for each in lines)])
    assert all(principle in words for principle in principles)


def test_a_circle_starts_from_the_force_with_gm_written_out():
    text = derived("circular --radius r --get period")
    assert next(line.strip() for line in text.splitlines() if "=" in line) == "GMm/r² = mv²/r"
    assert "μ" not in text


def test_a_symbol_that_the_user_has_taken_is_renamed_and_explained():
    text = " ".join(derived("launch --altitude h --speed v --get max_altitude").split())
    assert "r = R + h" in text and "l = r_a v_a" in text and "h = r" not in text


def test_a_line_is_recalled_and_not_derived_again():
    text = derived("transfer --from r1 --to r2")
    assert text.count("r1 v_from = r2 v_to") == 2 and "From step 1, r1 v_from = r2 v_to." in text
    assert re.search(r"provided that +r2 > r1", text)


def test_a_verdict_has_its_reason_in_symbols():
    assert "If v < √(2GM/r), then ε < 0, so the path is an ellipse." in derived(
        "classify --radius r --speed v"
    )


def test_real_numbers_end_in_a_value():
    text = derived("circular --altitude 400km --get speed")
    assert "GMm/r² = mv²/r" in text and "v = √(GM/(R + H)) = 7.66856 km/s" in text


@pytest.mark.parametrize(
    "line",
    [
        "launch --speed v --elevation theta",
        "burn --radius r --prograde u",
        "classify --position r,0,0 --velocity u,v,0",
        "gravity --mass1 M --mass2 m --radius r",
        "scatter --charge1 q --charge2 Q --mass2 m --energy E --deflection theta",
    ],
)
def test_it_fits_the_page_and_shows_no_sample(line):
    text = derived(line).partition("\nAnswer\n")[0]
    assert "1. " in text and max(map(len, text.splitlines())) <= 80
    assert not re.search(r"\d\.\d|\d{3}|unknown", text)


def test_latex_is_ascii_with_balanced_groups():
    text = derived("transfer --from r1 --to r2 --format latex")
    assert r"\frac{G M m}{r_{1}^{2}}" in text
    assert text.isascii() and text.count("{") == text.count("}") and text.count("$") % 2 == 0
