"""Root finding on whole arrays, with a fixed bound on the work."""

from collections.abc import Callable

import numpy as np

from orbitcalc.physics import Array

# Narrows a bracket by 1e-22: to the last bit, for any root above 1e-6 of the bracket's width.
HALVINGS = 74
CONVERGED = 1e-11  # the digits grow by 70 % a step, so the step after one this small would be rounding


def bisect(function: Callable[[Array], Array], low: Array | float, high: Array | float) -> Array:
    """Return the root of a function that rises through zero between low and high, which are not evaluated."""
    below, above = np.asarray(low, float), np.asarray(high, float)
    for _ in range(HALVINGS):
        middle = (below + above) / 2
        past = function(middle) > 0
        below, above = np.where(past, below, middle), np.where(past, middle, above)
    return np.asarray((below + above) / 2)


def false_position(function: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """Return a root as `bisect` does, but in far fewer steps if the function is smooth.

    This is Anderson and Björck's method. It evaluates the ends too. Where they do not bracket a root, it
    returns the one at which the function is nearer to zero.
    """
    older, at_older, newer, at_newer = low, function(low), high, function(high)
    done = ~(at_older * at_newer < 0)
    root = np.where(np.abs(at_older) < np.abs(at_newer), older, newer)
    for _ in range(HALVINGS):
        if done.all():
            break
        guess = np.where(done, root, (older * at_newer - newer * at_older) / (at_newer - at_older))
        at_guess = function(guess)
        done |= (np.abs(guess - newer) <= CONVERGED * np.abs(guess)) | (at_guess == 0)
        crossed, shrink = at_guess * at_newer < 0, 1 - at_guess / at_newer
        older = np.where(crossed, newer, older)
        at_older = np.where(crossed, at_newer, at_older * np.where(shrink > 0, shrink, 0.5))
        root, newer, at_newer = guess, guess, at_guess
    return root


def companion_mass(other_mass: Array, mass_function: Array) -> Array:
    """Return the m for which m³/(other_mass + m)² equals the mass function."""
    # The root lies between this and four times it, whichever body is the heavier.
    least = np.maximum(mass_function, np.cbrt(mass_function) * np.cbrt(other_mass) ** 2)
    return bisect(lambda mass: mass * (mass / (other_mass + mass)) ** 2 - mass_function, least, 4 * least)
