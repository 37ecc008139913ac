"""Anomalies and times. Each is written as textbooks write it for its conic, and computed from the
universal anomaly, which keeps its digits as e passes through 1."""

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.kepler import ROUND_ORBIT, Conic
from orbitcalc.physics.rounding import ROUNDING, shortest_turn, wrap
from orbitcalc.solver.rules import Formula, Limit, Rule, bookkeeping, provided

ELLIPTIC, HYPERBOLIC, PARABOLIC = "epsilon < 0", "epsilon > 0", "epsilon == 0"


def _eccentric(path: Array, s: Array) -> Array:
    conic = Conic(*path)
    return np.where(conic.energy < 0, wrap(conic.rate * s), conic.rate * s)


def mean_anomaly(epsilon: Array, n: Array, tau: Array) -> Array:
    return np.where(epsilon < 0, wrap(n * tau), n * tau)


def _since_periapsis(tau: Array, T: Array) -> Array:
    return np.where(tau >= 0, tau, np.where(tau > -ROUNDING / 4 * T, 0.0, tau + T))


def _true(path: Array, s: Array, h: Array) -> Array:
    return Conic(*path).true_anomaly(s, h)


def _radius(path: Array, s: Array) -> Array:
    return Conic(*path).radius(s)


def _radial_speed(path: Array, s: Array, r: Array) -> Array:
    return Conic(*path).radial_speed(s, r)


_UNIVERSAL: list[Rule] = [
    bookkeeping("path", lambda mu, epsilon, e, r_p: np.stack(np.broadcast_arrays(mu, epsilon, e, r_p))),
    bookkeeping("s", lambda path, nu: Conic(*path).anomaly_towards(nu), f"e < {ROUND_ORBIT}"),
    bookkeeping("s", lambda path, r, v_r: Conic(*path).anomaly_at(r, v_r), f"e >= {ROUND_ORBIT}"),
    bookkeeping("s", lambda path, E: shortest_turn(E) / Conic(*path).rate, ELLIPTIC),
    bookkeeping("s", lambda path, E: E / Conic(*path).rate, HYPERBOLIC),
    bookkeeping("s", lambda path, tau: Conic(*path).anomaly_after(tau)),
    bookkeeping("tau", lambda path, s: Conic(*path).time(s)),
    bookkeeping("tau", lambda path, t_p: Conic(*path).nearest_passage(t_p)),
    bookkeeping("tau", lambda M, n: shortest_turn(M) / n, ELLIPTIC),
    bookkeeping("tau", lambda M, n: M / n, HYPERBOLIC),
    Formula("Mean anomaly", "M = n*t_p", exactly=mean_anomaly),
    *(
        Limit(PARABOLIC, f"a parabola has no {{{symbol}:named}}. Give --time-since-periapsis.", given=symbol)
        for symbol in ("M", "E")
    ),
]

_KEPLER = "Kepler's equation"
_ELLIPSE: list[Rule] = provided(
    ELLIPTIC,
    Formula(
        "Eccentric anomaly",
        "E = 2*atan2(sqrt(1 - e)*sin(nu/2), sqrt(1 + e)*cos(nu/2))",
        "e < 1",
        exactly=_eccentric,
    ),
    Formula("Eccentric anomaly", "E = atan2(r*v_r/sqrt(mu*a), 1 - r/a)", "e >= 1", exactly=_eccentric),
    Formula(_KEPLER, "M = E - e*sin(E)", exactly=mean_anomaly),
    Formula(_KEPLER, "M = E - e*sin(E)", solves="E", exactly=_eccentric),
    Formula("Time since periapsis", "t_p = M/n", exactly=_since_periapsis),
    Formula(
        "True anomaly", "nu = 2*atan2(sqrt(1 + e)*sin(E/2), sqrt(1 - e)*cos(E/2))", "h > 0", exactly=_true
    ),
    Formula("Radius from the eccentric anomaly", "r = a*(1 - e*cos(E))", exactly=_radius),
    Formula("Radial speed", "v_r = sqrt(mu*a)*e*sin(E)/r", exactly=_radial_speed),
)

_HYPERBOLA: list[Rule] = provided(
    HYPERBOLIC,
    Formula("Hyperbolic anomaly", "E = asinh(r*v_r/(e*sqrt(-mu*a)))", exactly=_eccentric),
    Formula("Time since periapsis", "t_p = M/n", exactly="tau"),
    Formula("Radial speed", "v_r = sqrt(-mu*a)*e*sinh(E)/r", exactly=_radial_speed),
    *(
        rule
        for force, sign, other in (("attracts", "-", "+"), ("not attracts", "+", "-"))
        for rule in provided(
            force,
            Formula(f"{_KEPLER} for a hyperbola", f"M = e*sinh(E) {sign} E", exactly=mean_anomaly),
            Formula(f"{_KEPLER} for a hyperbola", f"M = e*sinh(E) {sign} E", solves="E", exactly=_eccentric),
            Formula(
                "Radius from the hyperbolic anomaly", f"r = abs(a)*(e*cosh(E) {sign} 1)", exactly=_radius
            ),
            Formula(
                "True anomaly",
                f"nu = 2*atan2(sqrt(e {other} 1)*sinh(E/2), sqrt(e {sign} 1)*cosh(E/2))",
                "h > 0",
                exactly=_true,
            ),
        )
    ),
)

_BARKER = "t_p = sqrt(p^3/mu)*(tan(nu/2) + tan(nu/2)^3/3)/2"
_PARABOLA: list[Rule] = [
    *provided(
        f"{PARABOLIC} and h > 0",
        Formula("Barker's equation", _BARKER, exactly="tau"),
        Formula("Barker's equation", _BARKER, solves="nu", exactly=_true),
        Formula("Orbit equation", "r = p/(1 + cos(nu))", exactly=_radius),
        Formula("Radial speed", "v_r = mu*sin(nu)/h", exactly=_radial_speed),
    ),
    *provided(
        f"{PARABOLIC} and h == 0",
        Formula("Radial motion at the escape speed", "t_p = 2*r/(3*v_r)"),
        Formula("Radial motion at the escape speed", "r = cbrt(9*mu*t_p^2/2)"),
        Formula("Radial motion at the escape speed", "v_r = 2*r/(3*t_p)"),
    ),
]

TIMING = [*_UNIVERSAL, *_ELLIPSE, *_HYPERBOLA, *_PARABOLA]
