"""The derivations of the laws: every line is true, in every role, and principles have none."""

from math import acos, asin, atan2, cos, pi, sin, sqrt

import numpy as np
import pytest
from directions import KINDS, draw, solved
from scipy.integrate import quad
from scipy.optimize import brentq

from orbitcalc.commands import load_command
from orbitcalc.core.catalogue import BY_SYMBOL, FLYBY, INITIAL, PLANET, QUANTITIES
from orbitcalc.core.expression import parse, symbols_in
from orbitcalc.laws import principles
from orbitcalc.laws.derivations import derivation_of
from orbitcalc.laws.proofs import OWN_SYMBOLS, PROOFS, Result
from orbitcalc.laws.roles import about
from orbitcalc.solver.evaluation import can_evaluate
from orbitcalc.solver.rearranging import as_text
from orbitcalc.solver.rules import Law, in_role
from orbitcalc.solver.special_cases import AllValues

G, R = 0.7, 0.9


def orbit(e, m_1=5.0, m_2=2.0, nu=0.6, sign=1):
    """Return the closed forms of a conic and a point on it, by symbol. A negative sign repels."""
    M_tot, p, i = m_1 + m_2, 3.1, 0.8
    mu, m = sign * G * M_tot, m_1 * m_2 / M_tot
    h, a = sqrt(abs(mu) * p), sign * p / (1 - e * e)
    r, r_p = p / (sign + e * cos(nu)), p / (sign + e)
    v_r, v_t, v_p = abs(mu) * e * sin(nu) / h, h / r, h / r_p
    v, epsilon, b = sqrt(v_r**2 + v_t**2), v_p**2 / 2 - mu / r_p, p / sqrt(abs(1 - e * e))
    found = {"G": G, "R": R, "m_1": m_1, "m_2": m_2, "M_tot": M_tot, "q": m_2 / m_1, "m": m, "mu": mu}
    found |= {"k": mu * m, "attracts": sign > 0, "bound": e < 1, "light": m_2 < 1e-9, "i": i}
    found |= {"e": e, "p": p, "h": h, "a": a, "b": b, "r_p": r_p, "v_p": v_p, "epsilon": epsilon}
    found |= {"r": r, "nu": nu, "v": v, "v_r": v_r, "gamma": atan2(v_r, v_t), "nu_dot": h / r**2}
    found |= {"E_tot": m * epsilon, "K": m * v * v / 2, "U": -mu * m / r, "C_3": 2 * epsilon}
    found |= {"v_1": v * m_2 / M_tot, "v_2": v * m_1 / M_tot, "g_r": mu / r**2}
    found |= {"m_t": m, "r_c": p, "epsilon_min": -mu / (2 * p)}
    if e:
        found["d"] = p / e
    if sign > 0:
        found["v_esc"] = sqrt(2 * mu / r)
    if e < 1:
        T, r_a, K = 2 * pi * a * b / h, p / (1 - e), mu / h * sin(i)
        found |= {"T": T, "n": 2 * pi / T, "t_f": T / 2, "C_K": T * T / a**3, "eta": (r_a / r_p) ** 2}
        found |= {"r_a": r_a, "r_max": r_a, "v_a": h / r_a, "a_1": a * m_2 / M_tot, "a_2": a * m_1 / M_tot}
        found |= {"K_1": K * m_2 / M_tot, "K_2": K * m_1 / M_tot, "f": (m_2 * sin(i)) ** 3 / M_tot**2}
        return found | {"alpha": a / 50, "alpha_1": found["a_1"] / 50}
    v_inf, delta = sqrt(2 * epsilon), 2 * asin(1 / e)
    kick, v_R = v_inf * sqrt(2 - 2 * cos(delta)), sqrt(abs(v_inf**2 + 2 * mu / R))
    found |= {"v_inf": v_inf, "delta": delta, "nu_inf": acos(-sign / e), "a_abs": abs(a), "b_imp": h / v_inf}
    found |= {"Delta_v_rel": kick, "E_lab": m_2 * v_inf**2 / 2, "E_rec": (m * kick) ** 2 / (2 * m_1)}
    found |= {"delta_lab": atan2(m_1 * sin(delta), m_1 * cos(delta) + m_2)}
    return found | {"sigma": a * a / 4 / sin(delta / 2) ** 4, "v_R": v_R, "b_cap": R * v_R / v_inf}


def radial():
    mu, a, r = 4.0, 2.0, 1.5
    found = {"mu": mu, "a": a, "r": r, "h": 0.0, "e": 1.0, "bound": True, "r_a": 2 * a}
    return found | {"epsilon": -1.0, "v": sqrt(2 * mu / r - 2), "T": 2 * pi * sqrt(a**3 / mu)}


def grazing(nu):
    found = orbit(0.45, nu=nu)
    return found | {"R": found["r_p"], "v_graze": found["v"], "v_R": found["v_p"]}


def landing():
    start, end = orbit(0.6, nu=2.8), orbit(0.6, nu=-2.0)
    return start | {"R": end["r"], "v_hit": end["v"], "v_r_hit": end["v_r"], "v_t_hit": end["h"] / end["r"]}


def sphere(r):
    m_1, m_2, light_speed = 5.0, 0.2, 30.0
    mu, q, m_in = G * m_1, m_2 / m_1, m_1 * min(r / R, 1) ** 3
    g, g_2, lap = mu / R**2, G * m_in / r**2, 2 * pi * sqrt(R**3 / mu)
    potential = -mu / max(r, R) - quad(lambda x: mu * x / R**3, min(r, R), R)[0]

    def lagrange(side):
        def excess(d):
            return 1 / (r + side * d) ** 2 + side * q / d**2 - (r + side * (1 + q) * d) / r**3

        return brentq(excess, r / 100, r / 2, xtol=1e-15)

    found = {"G": G, "R": R, "m_1": m_1, "m_2": m_2, "q": q, "m": 3.0, "mu": mu, "r": r, "m_in": m_in}
    found |= {"g": g, "g_2": g_2, "g_1": g_2 * q, "F": m_2 * g_2, "W_s": m_2 * g, "U": m_2 * potential}
    found |= {"Phi_g": potential, "v_esc": sqrt(-2 * potential), "rho_1": m_1 / (4 / 3 * pi * R**3)}
    found |= {"T": lap, "T_rot": lap, "r_sync": R, "c_light": light_speed, "r_S": 2 * mu / light_speed**2}
    found |= {"m_t": 0.3, "r_null": r / (1 + sqrt(q)), "r_H": r * (q / 3) ** (1 / 3)}
    found |= {"d_L1": lagrange(-1), "d_L2": lagrange(1)}
    return found


def renamed(symbols, role):
    def symbol_in_role(symbol):
        return QUANTITIES[role[BY_SYMBOL[symbol].name]].symbol if symbol in BY_SYMBOL else symbol

    return {symbol_in_role(symbol): value for symbol, value in symbols.items()}


def transfer(e):
    """Return the orbits of a transfer that starts and ends on this eccentricity."""
    route, found = orbit(0.3), {"v_e": 3.0, "m_wet": 5.0, "m_dry": 2.0, "Delta_v": 3 * np.log(2.5)}
    for role, scale, shape in (("from", 1.0, e), ("to", 2.5, e), ("II", 1.7, 0.5)):
        own = orbit(shape)
        powers = {"e": 0, "epsilon": -1, "h": 0.5, "T": 1.5, "v_p": -0.5, "v_a": -0.5}
        powers |= dict.fromkeys(("a", "b", "p", "r", "r_p", "r_a"), 1)
        found |= {f"{symbol}_{role}": own[symbol] * scale**power for symbol, power in powers.items()}
        found[f"bound_{role}"] = True
        found[f"v_c_{role}"] = sqrt(own["mu"] / found[f"r_{role}"])
    found["Delta_epsilon"] = found["epsilon_to"] - found["epsilon_from"]
    found["T_syn"] = 1 / (1 / found["T_from"] - 1 / found["T_to"])
    found["t_f"] = (route["T"] + found["T_II"]) / 2
    return route | found | {"phi_lead": pi - 2 * pi * found["t_f"] / found["T_to"]}


ORBITS = {
    "circle": orbit(0.0),
    "light circle": orbit(0.0, m_2=0.0),
    "ellipse": orbit(0.4),
    "ellipse, at periapsis": orbit(0.4, nu=0.0),
    "light ellipse": orbit(0.4, m_2=1e-12),
    "edge-on binary": orbit(0.4) | {"m_min": 2.0, "f": 8 / 49, "i": pi / 2},
    "hyperbola": orbit(1.7),
    "equal masses": orbit(1.7, m_2=5.0),
    "repulsion": orbit(1.7, sign=-1, nu=0.3),
    "radial": radial(),
}
ORBITS["edge-on binary"] |= {amplitude: orbit(0.4)[amplitude] / sin(0.8) for amplitude in ("K_1", "K_2")}
PROBLEMS = {
    **ORBITS,
    "escape": {"mu": 4.0, "r": 2.0, "v": 2.0, "m": 3.0},
    "level graze": grazing(pi),
    "slanted graze": grazing(-2.0),
    "landing": landing(),
    "Hohmann": {"mu": 3.0, "r_from": 1.0, "r_to": 2.0, "v_from": 2.0, "v_to": 1.0},
    "outside": sphere(2.0),
    "inside": sphere(0.5),
    "between circles": transfer(0.0),
    "between ellipses": transfer(0.2),
}
FUNCTIONS = {"cbrt": np.cbrt, "abs": abs, "ln": np.log, "atan2": atan2, "negate": np.negative}
FUNCTIONS |= {"sqrt": lambda x: np.sqrt(x) if abs(x) > 1e-14 else 0.0}  # a circle's e² is all rounding
FUNCTIONS |= {"sin": sin, "cos": cos, "tan": np.tan, "asin": np.arcsin, "acos": np.arccos, "atan": np.arctan}
FUNCTIONS |= {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power}


def value_of(node, symbols):
    if node.text == "integral":
        integrand, *ends = node.parts
        low, high = (value_of(end, symbols) for end in ends)
        return quad(lambda rho: value_of(integrand, symbols | {"rho": rho}), low, high)[0]
    if node.parts:
        return FUNCTIONS[node.text or node.kind](*(value_of(part, symbols) for part in node.parts))
    return float(node.text) if node.kind == "number" else {"pi": pi, **symbols}[node.text]


def is_true(left, right, symbols):
    with np.errstate(all="ignore"):
        return value_of(left, symbols) == pytest.approx(value_of(right, symbols), rel=1e-8, abs=1e-14)


# These hold by chance in a problem that they are not used for.
COINCIDENCES = [
    ("h = sqrt(mu*a*(1 - e^2))", ORBITS["repulsion"]),
    ("U = -G*m_1*m_2*(3*R^2 - r^2)/(2*R^3)", ORBITS["light circle"]),
]


def applies(equation, symbols):
    if (equation, symbols) in COINCIDENCES:
        return False
    return {*symbols_in(equation)} <= symbols.keys() and is_true(*map(parse, equation.split(" = ")), symbols)


def by_name(symbols):
    return {BY_SYMBOL[each].name: np.array([value]) for each, value in symbols.items() if each in BY_SYMBOL}


def written(lines):
    return [f"{as_text(line.left)} = {as_text(line.right)}" for line in lines]


def false_lines(equation, symbols):
    lines = derivation_of(equation, by_name(symbols))
    assert len(set(lines)) == len(lines) and equation not in written(lines)
    return written(line for line in lines if not is_true(line.left, line.right, symbols))


@pytest.mark.parametrize("law", PROOFS)
def test_every_line_is_true_wherever_its_law_is(law):
    problems = {title: symbols for title, symbols in PROBLEMS.items() if applies(law, symbols)}
    assert any(derivation_of(law, by_name(symbols)) for symbols in problems.values())
    assert not {title: wrong for title, symbols in problems.items() if (wrong := false_lines(law, symbols))}


@pytest.mark.parametrize("title", ORBITS)
def test_every_line_is_true_in_another_role(title):
    """The plain symbols have no values here, so a line that kept one would fail."""
    plain = ORBITS[title]
    symbols = renamed(plain, INITIAL) | {"v_c_0": plain["v"]}
    for law in PROOFS:
        has_roles = {"r_max", "i"}.isdisjoint(symbols_in(law))  # a flight or a binary has none
        if has_roles and applies(law, plain):
            equation = in_role([Law("", law)], INITIAL)[0].equation
            if equation != law:
                count = len(derivation_of(law, by_name(plain)))
                assert len(derivation_of(equation, by_name(symbols))) == count
                assert not false_lines(equation, symbols), equation


@pytest.mark.parametrize(
    "law", ["e = 1 + r_p*v_inf^2/mu", "b_imp = r_p*sqrt(1 + 2*mu/(r_p*v_inf^2))", "delta = 2*atan(a_abs/b)"]
)
def test_a_flyby_is_derived_about_its_planet(law):
    role = about(FLYBY, PLANET)
    equation = in_role([Law("", law)], role)[0].equation
    assert derivation_of(equation, {}) and not false_lines(equation, renamed(ORBITS["hyperbola"], role))


@pytest.mark.parametrize("title", KINDS)
def test_the_derivations_of_a_commands_laws_are_true_in_its_problems(title):
    solution = solved(KINDS[title], draw(KINDS[title], np.random.default_rng(0)))
    values = AllValues(solution)

    def sides(*nodes):
        unknown = any(each.text in OWN_SYMBOLS for node in nodes for each in node.walk())
        return [np.nan] * 2 if unknown or not all(map(can_evaluate, nodes)) else [*map(values.of, nodes)]

    with np.errstate(all="ignore"):
        for law in (*solution.plan.laws, *solution.plan.shortcuts):
            lines = derivation_of(law.equation, values)
            if lines and all(values.holds(parse(each)) for each in law.when.split("; ") if each):
                holds = np.allclose(*sides(*map(parse, law.equation.split(" = "))), rtol=1e-9, atol=0)
                for line in lines if holds else ():
                    left, right = sides(line.left, line.right)
                    if np.isfinite(left + right).all() and line.right != parse("0"):
                        assert left == pytest.approx(right, rel=1e-6), (law.equation, written([line]))


# By command, the names of the laws that a teacher wants derived.
RESULTS = {
    "circular": "Kepler's third law; Gravity supplies the centripetal force; Escape speed; Surface gravity; "
    "Energy of a circular orbit; Skimming the surface; Synchronous orbit; Circular speed",
    "ellipse": "Vis-viva; Vis-viva at periapsis; Vis-viva at apoapsis; Speed at periapsis; "
    "Speed at apoapsis; Angular momentum fixes the width; Speeds at the apsides; "
    "Ratio of the angular velocities; Centre of mass",
    "classify": "Eccentricity from energy and angular momentum; Eccentricity from one point; "
    "The circle has the least energy",
    "binary-mass": "Kepler's third law; Kepler's third law, for one body's orbit; Radial-velocity amplitude",
    "launch": "Grazing speed; Conservation of energy and angular momentum",
    "gravity": "Schwarzschild radius; Field inside a uniform sphere; Potential inside a uniform sphere; "
    "Escape speed; The two pulls cancel; Gravitational field",
    "scatter": "Eccentricity of a flyby; Deflection; Rutherford's formula; Rutherford's cross section; "
    "Gravitational focusing",
    "transfer": "Half an ellipse; Vis-viva; Circular speed; Kepler's third law; Synodic period",
    "flyby": "Eccentricity of the hyperbola; Energy on the hyperbola; Aiming radius",
}


@pytest.mark.parametrize("command", RESULTS)
def test_a_result_has_a_derivation_in_every_form_and_role(command):
    for name in RESULTS[command].split("; "):
        equations = [law.equation for law in load_command(command).laws if getattr(law, "name", "") == name]
        assert equations, name
        assert not [equation for equation in equations if not derivation_of(equation, {})]


def test_every_proof_is_short_and_rests_on_proved_results():
    for cases in PROOFS.values():
        for statements in cases.values():
            assert len(statements) <= 5
            assert all(derivation_of(each.equation, {}) for each in statements if isinstance(each, Result))
            symbols = {symbol for each in statements for symbol in symbols_in(each.equation)}
            assert symbols <= BY_SYMBOL.keys() | OWN_SYMBOLS.keys()
    assert BY_SYMBOL.keys().isdisjoint(OWN_SYMBOLS)


def test_the_circular_speed_comes_from_the_centripetal_force():
    assert written(derivation_of(principles.CIRCULAR_SPEED.equation, {})) == ["mu*m/r^2 = m*v_c^2/r"]


def test_the_grazing_speed_comes_from_the_two_conservation_laws():
    assert written(derivation_of("v_graze = sqrt(2*mu*R/(r*(r + R)))", {}))[:2] == [
        "r*v_graze = R*v_R",
        "v_graze^2/2 - mu/r = v_R^2/2 - mu/R",
    ]


@pytest.mark.parametrize(
    ("law", "title", "first"),
    [
        (principles.KEPLERS_THIRD, "circle", "mu*m/a^2 = m*v^2/a"),
        (principles.KEPLERS_THIRD, "ellipse", "mu*m/r_p^2 = m*v_p^2/p"),
        (principles.KEPLERS_THIRD.at(mu="(G*M_tot)"), "light circle", "G*M_tot*m/a^2 = m*v^2/a"),
        (principles.KEPLERS_THIRD.at(mu="(G*M_tot)"), "circle", "G*m_1*m_2/a^2 = m_1*(2*pi/T)^2*a_1"),
        (principles.VIS_VIVA.at(r="r_p", v="v_p"), "ellipse", "r_p*v_p = r_a*v_a"),
        (principles.ENERGY_OF_AN_ORBIT, "radial", "epsilon = (-mu)/r_a"),
    ],
)
def test_the_values_choose_the_proof(law, title, first):
    assert written(derivation_of(law.equation, by_name(ORBITS[title])))[0] == first


@pytest.mark.parametrize(
    ("period", "speed"),
    [
        ("T = 2*pi*sqrt(r^3/mu)", "v = sqrt(mu/r)"),
        ("T_to = 2*pi*sqrt(r_to^3/mu)", "v_c_to = sqrt(mu/r_to)"),
        ("T_A = 2*pi*sqrt(D_A^3/mu)", "V_A = sqrt(mu/D_A)"),
    ],
)
def test_two_laws_of_one_circle_share_their_first_line(period, speed):
    assert derivation_of(period, {})[:1] == derivation_of(speed, {})


@pytest.mark.parametrize(
    "equation",
    [
        "F = G*m_1*m_2/r^2",
        "epsilon = v^2/2 - mu/r",
        "h = r_p*v_p",
        "r = R + H",
        "T = 2*pi*r/v",
        "a = (r_p + r_a)/2",
        "mu = G*m_1",
        "gap",
        # These only have the shape of a derived law.
        "omega_s = sqrt(k_s/m)",
        "q = m_2/m_1",
        "delta_lab = nu/2",
        "v_graze = sqrt(2*mu*R/(r*(r_to + R)))",
    ],
)
def test_a_principle_or_a_definition_has_no_derivation(equation):
    assert derivation_of(equation, {}) == []
