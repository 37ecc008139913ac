"""The rounded constants that books use, and whether a set of them gives a student's answer.

A set combines a figure for the central body's strength, one for its radius, and one for all the rest. The
result is computed again with every set.
"""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import Body, all_bodies, body_key, find_body
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import CONSTANTS, size_of
from orbitcalc.core.wording import number_text, unit_text
from orbitcalc.homework.comparing import Comparison
from orbitcalc.homework.replay import Change, Replay, body_constants
from orbitcalc.solver.solution import Solution

BOOK_G = 6.67e-11
# Older figures that are still printed, and that rounding today's does not give.
_OLDER_MASSES = {"Earth": (5.98e24,), "Moon": (7.36e22, 7.34e22), "Mars": (6.39e23,)}
_OLDER_RADII = {"Mars": (3.37e6,)}
_BOOK_UNITS = {"au": (1.5e11, "m"), "Msun": (2e30, "kg")}
COARSEST = 0.012  # no book's figure is further than this from the true one
COARSEST_GRAVITY = 0.025  # but for g, which is often given to two digits
NUDGE = 1e-3  # the relative step by which a result's sensitivity to a constant is found
AGREEMENT = 2e-4  # for an answer with more digits than the student's arithmetic kept
EXACT = 1e-9  # as 80 kg times 1.6 m/s² is 128 N
MOST_SEARCHED = 3  # sets to try, where each costs a search


class Figures(NamedTuple):
    """Some of a book's constants."""

    texts: tuple[str, ...]  # each as it is printed
    change: Change


_TRUE_FIGURES = Figures((), {})


class BookFit(NamedTuple):
    """A book's figures that give an answer."""

    figures: str  # as a list to print
    needs_rounding: bool  # the answer has so few digits that something else may round to it as well


def constants_behind(replay: Replay, comparison: Comparison) -> BookFit | None:
    """Return the fewest of a book's figures that give the answer."""
    sets = sorted((each for each in _sets(replay) if each.change), key=lambda each: len(each.change))
    with np.errstate(all="ignore"):
        if sets and not replay.is_explicit:
            sets = _most_promising(replay, comparison, sets)
        if not sets:
            return None
        values = replay.outcomes([each.change for each in sets])
        errors = comparison.errors(values)
        fits = comparison.rounded_from(values) | (errors <= AGREEMENT)
    if comparison.is_power_of_ten.any():  # two digits of 100 would add up to 5 % to what the figures allow
        fits &= errors <= COARSEST
    best = min(np.flatnonzero(fits), key=lambda n: (len(sets[n].change), errors[n]), default=None)
    if best is None:
        return None
    return BookFit(", ".join(sets[best].texts), comparison.digits < 4 and errors[best] > EXACT)


def _most_promising(replay: Replay, comparison: Comparison, sets: list[Figures]) -> list[Figures]:
    """Return the few sets that come nearest to the answer, to first order."""
    true = {name: replay.solution.values[name] for each in sets for name in each.change}
    nudged = replay.outcomes([{name: value * (1 + NUDGE)} for name, value in true.items()])
    slopes = np.nan_to_num(nudged - replay.truth) / NUDGE
    shifts = [
        [(each.change.get(name, value) / value - 1)[0] for each in sets] for name, value in true.items()
    ]
    estimates = replay.truth + slopes @ np.array(shifts)
    errors = comparison.errors(estimates)
    near = np.flatnonzero(comparison.rounded_from(estimates) | (errors < 10 * AGREEMENT))
    return [sets[n] for n in sorted(near, key=lambda n: errors[n])[:MOST_SEARCHED]]


def _sets(replay: Replay) -> Iterator[Figures]:
    others = [_TRUE_FIGURES, *_other_constants(replay), *_book_units(replay)]
    for (of_radius, radius), other in itertools.product(_radii(replay), others):
        for of_strength in _strengths(replay, radius):
            yield _together(of_strength, of_radius, other)


def _together(*parts: Figures) -> Figures:
    texts = dict.fromkeys(text for part in parts for text in part.texts)
    return Figures(tuple(texts), {name: value for part in parts for name, value in part.change.items()})


def _is_looked_up(solution: Solution, name: str) -> bool:
    """Return whether the question left it to the student to look this constant up."""
    if name not in solution.assumed or name in solution.question.givens:
        return False
    body = all_bodies().get(body_key(solution.assumed[name].partition(",")[0]))
    return not (body and body.file)  # the user's own figures are the book's already


def _may_vary(replay: Replay, name: str) -> bool:
    return name in replay.variables and _is_looked_up(replay.solution, name)


def _roundings(value: float, *digits: int, coarsest: float = COARSEST) -> list[float]:
    """Return the value to each number of digits, where that changes it by as little as a book would."""
    rounded = dict.fromkeys(float(f"{value:.{each - 1}e}") for each in digits)
    return [each for each in rounded if 0 < abs(each / value - 1) < coarsest]


def _radii(replay: Replay) -> Iterator[tuple[Figures, float]]:
    """Yield the figures for the central body's radius, each with its value. The true one is first."""
    solution = replay.solution
    yield _TRUE_FIGURES, float(solution.values.get("body_radius", [0.0])[0])
    if not solution.body or not _is_looked_up(solution, "body_radius"):
        return
    body = find_body(solution.body)
    assert body.radius and body.mean_radius
    rounded = [*_roundings(body.mean_radius, 3, 2), *_roundings(body.radius, 3, 2)]
    for radius in dict.fromkeys([body.mean_radius, *rounded, *_OLDER_RADII.get(body.name, ())]):
        if radius != body.radius:
            title = "the mean radius" if radius == body.mean_radius else "R ="
            # A radius that the result does not rest on may still enter by GM = g R².
            change = {"body_radius": np.array([radius])} if "body_radius" in replay.variables else {}
            yield Figures((f"{title} {number_text(radius / 1e3)} km",), change), radius


def _strengths(replay: Replay, radius: float) -> Iterator[Figures]:
    """Yield the figures for the central body's strength: GM, G with M, or g with this radius."""
    solution = replay.solution
    yield _TRUE_FIGURES
    g_is_given = "gravitational_constant" in solution.given
    constant = float(solution.values["gravitational_constant"][0]) if g_is_given else BOOK_G
    g_text = () if g_is_given else (f"G = {BOOK_G:g} N m²/kg²",)
    g_change = {}
    if _may_vary(replay, "gravitational_constant"):
        g_change["gravitational_constant"] = np.array([BOOK_G])
    names = [name for name in body_constants(solution, Trait.STRENGTH) if _may_vary(replay, name)]
    if not solution.body or not names:
        if g_change:
            yield Figures(g_text, g_change)
        return

    def figures(mu: float, *texts: str) -> Figures:
        mass = mu / (constant if g_change or g_is_given else CONSTANTS["G"])
        values = {name: np.array([mass if QUANTITIES[name].kind is kinds.MASS else mu]) for name in names}
        return Figures(texts, g_change | values)

    body = find_body(solution.body)
    for mu in _roundings(body.mu, 3, 2):
        yield figures(mu, f"GM = {number_text(mu)} m³/s²")
    for mass in dict.fromkeys([*_roundings(body.mass, 4, 3, 2), *_OLDER_MASSES.get(body.name, ())]):
        yield figures(constant * mass, *g_text, f"M = {number_text(mass)} kg")
    for gravity in _gravities(body) if radius else ():
        yield figures(gravity * radius**2, f"g = {gravity:g} m/s²")


def _gravities(body: Body) -> list[float]:
    """Return the figures that books give for a body's surface gravity."""
    if body.name == "Earth":
        return [9.8, 9.81]
    true = [body.mu / radius**2 for radius in (body.equatorial_radius, body.mean_radius) if radius]
    return sorted({each for value in true for each in _roundings(value, 3, 2, coarsest=COARSEST_GRAVITY)})


def _other_constants(replay: Replay) -> Iterator[Figures]:
    """Yield the remaining constants, all rounded to three digits, and then all to two."""
    solution = replay.solution
    varied_apart = {*body_constants(solution, Trait.STRENGTH | Trait.BODY_SIZE), "gravitational_constant"}
    names = [name for name in solution.assumed if _may_vary(replay, name) and name not in varied_apart]
    for digits in (3, 2):
        parts = [each for name in names for each in _rounded(solution, name, digits)]
        if parts:
            yield _together(*parts)


def _rounded(solution: Solution, name: str, digits: int) -> Iterator[Figures]:
    """Yield a constant rounded to so many digits, if it is one that a book would round in SI."""
    quantity, value = QUANTITIES[name], solution.values[name]
    if quantity.kind.si and quantity.kind is not kinds.ANGLE and not quantity.vector and value.all():
        for rounded in _roundings(float(value[0]), digits):
            text = f"{quantity.title} {number_text(rounded)} {unit_text(quantity.kind.si)}"
            yield Figures((text,), {name: np.array([rounded])})


def _book_units(replay: Replay) -> list[Figures]:
    """Return a book's au and solar mass for the givens that were typed in them, singly and together."""
    solution, found = replay.solution, []
    for unit, (size, si) in _BOOK_UNITS.items():
        change = {
            name: solution.values[name] * size / size_of(unit)
            for name, given in solution.question.givens.items()
            if given.scale == size_of(unit) and name in replay.variables
        }
        if change:
            found.append(Figures((f"1 {unit} = {number_text(size)} {si}",), change))
    return [*found, _together(*found)] if len(found) > 1 else found
