"""Anomalies and times along a conic.

Each is written as textbooks write it for its conic, and computed from the universal anomaly, which keeps its
digits as e passes through 1.
"""

import numpy as np

from orbitcalc.laws import shortcuts
from orbitcalc.physics import Array
from orbitcalc.physics.kepler import ROUND_ORBIT, Conic
from orbitcalc.physics.rounding import ROUNDING, shortest_turn, wrap
from orbitcalc.solver.rules import Form, Law, Limit, Rule, auxiliary, provided

_KEPLER = "Kepler's equation"


def _wrapped_if(closed: Array, anomaly: Array) -> Array:
    """Wrap an anomaly into one turn on the closed orbits, where alone it is an angle."""
    if closed.all():
        return wrap(anomaly)
    return np.where(closed, wrap(anomaly), anomaly) if closed.any() else anomaly


def _eccentric(path: Array, s: Array) -> Array:
    conic = Conic(*path)
    return _wrapped_if(conic.energy < 0, conic.rate * s)


def mean_anomaly(epsilon: Array, n: Array, tau: Array) -> Array:
    return _wrapped_if(epsilon < 0, n * tau)


def _since_periapsis(tau: Array, T: Array) -> Array:
    return np.where(tau >= 0, tau, np.where(tau > -ROUNDING / 4 * T, 0.0, tau + T))


def _true(path: Array, s: Array, h: Array) -> Array:
    return Conic(*path).true_anomaly(s, h)


def _true_if_open(mu: Array, h: Array, r: Array, v_r: Array) -> Array:
    """Return the true anomaly on an open orbit. This is as exact as `_true`, since e is not small."""
    return np.asarray(np.arctan2(h * v_r, h * (h / r) - mu))


def _radius(path: Array, s: Array) -> Array:
    return Conic(*path).radius(s)


def _radial_speed(path: Array, s: Array, r: Array) -> Array:
    return Conic(*path).radial_speed(s, r)


def _unit_conic(e: Array, gap: Array, attracts: Array) -> Conic:
    """Return the conic of this shape with |a| = |mu| = 1, on which s is E and the time is M."""
    return Conic(np.where(attracts, 1.0, -1.0), -np.sign(gap) / 2, e, np.where(attracts, np.abs(gap), e + 1))


def _mean_from_shape(E: Array, e: Array, gap: Array, attracts: Array) -> Array:
    mean = _unit_conic(e, gap, attracts).time(np.where(gap > 0, shortest_turn(E), E))
    return _wrapped_if(gap > 0, mean)


def _eccentric_from_shape(M: Array, e: Array, gap: Array, attracts: Array) -> Array:
    eccentric = _unit_conic(e, gap, attracts).anomaly_after(np.where(gap > 0, shortest_turn(M), M))
    return _wrapped_if(gap > 0, eccentric)


_UNIVERSAL: list[Rule] = [
    Limit("epsilon == 0", "a parabola has no {M:named}. Give --time-since-periapsis.", given="M"),
    Limit("epsilon == 0", "a parabola has no {E:named}. Give --time-since-periapsis.", given="E"),
    auxiliary("hyperbolic", "epsilon > 0"),
    auxiliary("hyperbolic", "true", "gap < 0"),
    auxiliary("path", lambda mu, epsilon, e, r_p: np.stack(np.broadcast_arrays(mu, epsilon, e, r_p))),
    auxiliary("s", lambda path, nu: Conic(*path).anomaly_towards(nu), f"e < {ROUND_ORBIT}"),
    auxiliary("s", lambda path, r, v_r: Conic(*path).anomaly_at(r, v_r), f"e >= {ROUND_ORBIT}"),
    auxiliary("s", lambda path, E: shortest_turn(E) / Conic(*path).rate, "bound", fragile="E"),
    auxiliary("s", lambda path, E: E / Conic(*path).rate, "hyperbolic", fragile="E"),
    auxiliary("s", lambda path, tau: Conic(*path).anomaly_after(tau)),
    auxiliary("tau", lambda path, s: Conic(*path).time(s)),
    auxiliary("tau", lambda path, t_p: Conic(*path).nearest_passage(t_p), fragile="t_p"),
    auxiliary("tau", lambda M, n: shortest_turn(M) / n, "bound", fragile="M"),
    auxiliary("tau", lambda M, n: M / n, "hyperbolic", fragile="M"),
]
_KEPLERS: dict[str, tuple[Form, ...]] = {
    "M": (mean_anomaly, _mean_from_shape),
    "E": (_eccentric, _eccentric_from_shape),
}

_ELLIPSE = provided(
    "bound",
    Law(
        "Mean anomaly",
        "M = n*t_p",
        stable_form={"M": (mean_anomaly, "mod(n*t_p, 2*pi)"), "t_p": (_since_periapsis, "mod(M, 2*pi)/n")},
        only_if={"n": "M*t_p > 0"},
    ),
    Law(_KEPLER, "M = E - e*sin(E)", gives="M E", stable_form=_KEPLERS),
    Law(
        "Eccentric anomaly",
        "E = 2*atan2(sqrt(1 - e)*sin(nu/2), sqrt(1 + e)*cos(nu/2))",
        "e < 1",
        stable_form={"E": (_eccentric, "mod(2*atan2(sqrt(gap)*sin(nu/2), sqrt(1 + e)*cos(nu/2)), 2*pi)")},
    ),
    Law("Eccentric anomaly", "E = atan2(r*v_r/sqrt(mu*a), 1 - r/a)", "e >= 1", stable_form={"E": _eccentric}),
    Law(
        "True anomaly",
        "nu = 2*atan2(sqrt(1 + e)*sin(E/2), sqrt(1 - e)*cos(E/2))",
        "gap > 0",
        stable_form={"nu": (_true, "2*atan2(sqrt(1 + e)*sin(E/2), sqrt(gap)*cos(E/2))")},
    ),
    Law("Radius from the eccentric anomaly", "r = a*(1 - e*cos(E))", gives="r", stable_form={"r": _radius}),
    Law("Radial speed", "v_r = sqrt(mu*a)*e*sin(E)/r", gives="v_r", stable_form={"v_r": _radial_speed}),
)

_NEAR_BRANCH = provided(
    "attracts",
    Law(f"{_KEPLER} for a hyperbola", "M = e*sinh(E) - E", gives="M E", stable_form=_KEPLERS),
    Law(
        "Radius from the hyperbolic anomaly",
        "r = a_abs*(e*cosh(E) - 1)",
        gives="r",
        stable_form={"r": _radius},
    ),
    Law(
        "True anomaly",
        "nu = 2*atan2(sqrt(e + 1)*sinh(E/2), sqrt(e - 1)*cosh(E/2))",
        "gap < 0",
        stable_form={"nu": (_true_if_open, "2*atan2(sqrt(e + 1)*sinh(E/2), sqrt(-gap)*cosh(E/2))")},
    ),
)
_FAR_BRANCH = provided(
    "not attracts",
    Law(f"{_KEPLER} for a hyperbola", "M = e*sinh(E) + E", gives="M E", stable_form=_KEPLERS),
    Law("Radius from the hyperbolic anomaly", "r = a*(e*cosh(E) + 1)", gives="r", stable_form={"r": _radius}),
    Law(
        "True anomaly",
        "nu = 2*atan2(sqrt(e - 1)*sinh(E/2), sqrt(e + 1)*cosh(E/2))",
        "h > 0",
        stable_form={"nu": _true},
    ),
)
_HYPERBOLA = provided(
    "hyperbolic",
    Law("Mean anomaly", "M = n*t_p", stable_form={"M": (mean_anomaly, ""), "t_p": ("tau", "")}),
    Law("Hyperbolic anomaly", "E = asinh(r*v_r/(e*sqrt(-mu*a)))", gives="E", stable_form={"E": _eccentric}),
    Law("Radial speed", "v_r = sqrt(-mu*a)*e*sinh(E)/r", gives="v_r", stable_form={"v_r": _radial_speed}),
    *_NEAR_BRANCH,
    *_FAR_BRANCH,
)

_PARABOLA = [
    *provided(
        "epsilon == 0 and h > 0",
        Law(
            "Barker's equation",
            "t_p = sqrt(p^3/mu)*(tan(nu/2) + tan(nu/2)^3/3)/2",
            gives="t_p nu",
            stable_form={"t_p": "tau", "nu": _true},
        ),
        Law("Orbit equation", "r = p/(1 + cos(nu))", gives="r", stable_form={"r": _radius}),
        Law("Radial speed", "v_r = mu*sin(nu)/h", gives="v_r", stable_form={"v_r": _radial_speed}),
    ),
    *provided(
        "epsilon == 0 and h == 0",
        Law("Radial motion at the escape speed", "t_p = 2*r/(3*v_r)"),
        Law("Radial motion at the escape speed", "r = cbrt(9*mu*t_p^2/2)", gives="r"),
    ),
]

TIMING_ON_ELLIPSE: list[Rule] = [*_UNIVERSAL, *_ELLIPSE, *shortcuts.TIMING]
TIMING: list[Rule] = [*TIMING_ON_ELLIPSE, *_HYPERBOLA, *_PARABOLA]
