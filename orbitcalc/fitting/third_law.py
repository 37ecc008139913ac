"""Kepler's third law, fitted as a straight line of log T against log a, with errors in both."""

from typing import NamedTuple

import numpy as np

from orbitcalc.core.errors import InputError
from orbitcalc.fitting.measurements import Bodies
from orbitcalc.fitting.result import Fit, scatter_remarks, warning
from orbitcalc.physics import Array

SLOPE = 1.5
LEAST_SCATTER = 1e-15  # the rounding of a logarithm, for rows that fit exactly
# The free slope contradicts the law if it misses by so many standard deviations, and by so much.
SUSPECT_SIGMAS, SUSPECT_MISS = 3, 0.05


class FittedBodies(NamedTuple):
    bodies: Bodies
    kepler_constant: float


def fit_third_law(bodies: Bodies) -> Fit:
    """Return Kepler's constant, with the slope held at 3/2, and then the slope itself as `exponent`."""
    count = bodies.value.shape[1]
    if count < 2:
        raise InputError(
            "--input: too few points. Kepler's law needs two rows or more; for one body, use binary-mass."
        )
    (x, y), sigmas = np.log(bodies.value), bodies.sigma / bodies.value
    has_sigmas = bool(sigmas.any())
    if not has_sigmas:
        sigmas[1] = max(np.std(y - SLOPE * x, ddof=1), LEAST_SCATTER)
    if not sigmas.any(axis=0).all():
        raise InputError("--input: only some of the tables have uncertainties. Give them in all, or none.")

    weights = 1 / (sigmas[1] ** 2 + (SLOPE * sigmas[0]) ** 2)
    intercept = np.average(y - SLOPE * x, weights=weights)
    misses = y - SLOPE * x - intercept
    chi_squared = float(weights @ misses**2)
    factor = np.sqrt(max(chi_squared / (count - 1), 1))
    notices = scatter_remarks("rows", chi_squared if has_sigmas else None, count - 1)
    values = {"kepler_constant": float(np.exp(2 * intercept))}
    errors = {
        "kepler_constant": np.array([2 * values["kepler_constant"] * factor / np.sqrt(weights.sum()), 0])
    }

    if np.ptp(x):
        slope, sigma, free_chi_squared = _free_slope(x - np.average(x, weights=weights), y - y.mean(), sigmas)
        if count > 2:  # or else the line passes through both points, which says nothing of their scatter
            factor = max(np.sqrt(free_chi_squared / (count - 2)), 1 if has_sigmas else 0)
        values["exponent"], errors["exponent"] = slope, np.array([0, sigma * factor])
        if (
            abs(slope - SLOPE) > max(SUSPECT_SIGMAS * sigma * factor, SUSPECT_MISS)
            or abs(slope - SLOPE) > 0.5
        ):
            text = f"the exponent is {slope:.3g}, where Kepler's law has 1.5, so the mass may mean little."
            notices.append(warning(f"{text} Do all these bodies orbit the same one?"))
    statistics = {"points": count, "chi_squared": chi_squared, "period_rms": np.sqrt(np.mean(misses**2))}
    drawn = FittedBodies(bodies, values["kepler_constant"])
    note = "The mass holds the exponent at 3/2. The rms is relative to the period."
    return Fit("Kepler's third law, fitted", values, errors, statistics, notices, drawn, note=note)


def _free_slope(x: Array, y: Array, sigmas: Array) -> tuple[float, float, float]:
    """Return the slope, its standard deviation and χ². An error in x counts times the slope."""
    from scipy.optimize import least_squares

    def residuals(line: Array) -> Array:
        return np.asarray((y - line[0] * x - line[1]) / np.hypot(sigmas[1], line[0] * sigmas[0]))

    found = least_squares(residuals, [SLOPE, np.mean(y - SLOPE * x)], jac="3-point")
    return float(found.x[0]), float(np.linalg.norm(np.linalg.pinv(found.jac)[0])), float(2 * found.cost)
