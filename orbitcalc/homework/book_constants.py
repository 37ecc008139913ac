"""The rounded constants that books use, and whether a set of them gives an answer."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import find_body
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.units import CONSTANTS, size_of
from orbitcalc.core.wording import number_text, unit_text
from orbitcalc.homework.comparing import Comparison
from orbitcalc.homework.replay import Change, Replay

BOOK_G = 6.67e-11
# Older figures that are still printed, and that rounding today's does not give.
_OLDER_MASSES = {"Earth": (5.98e24,), "Moon": (7.36e22, 7.34e22), "Mars": (6.39e23,)}
_OLDER_RADII = {"Mars": (3.37e6,)}
_EARTH_GRAVITIES = (9.8, 9.81)
_BOOK_UNITS = {"au": (1.5e11, "m"), "Msun": (2e30, "kg")}
COARSEST = 0.012  # no book's figure is further than this from the true one
NUDGE = 1e-3
AGREEMENT = 2e-4  # for an answer with more digits than the student's arithmetic kept


class Figures(NamedTuple):
    named: tuple[str, ...]
    change: Change


def constants_behind(replay: Replay, comparison: Comparison) -> str | None:
    """The fewest of a book's figures that give the answer, as a list to print."""
    sets = sorted(filter(lambda each: each.change, _sets(replay)), key=lambda each: len(each.change))
    with np.errstate(all="ignore"):
        if sets and not replay.unbroken:
            sets = _promising(replay, comparison, sets)
        if not sets:
            return None
        values = replay.outcomes([each.change for each in sets])
        errors = comparison.errors(values)
        fits = comparison.rounded_from(values) | (errors <= AGREEMENT)
    best = min(np.flatnonzero(fits), key=lambda n: (len(sets[n].change), errors[n]), default=None)
    return None if best is None else ", ".join(sets[best].named)


def _promising(replay: Replay, comparison: Comparison, sets: list[Figures]) -> list[Figures]:
    """Where each set would cost a search: the few that come nearest, to first order."""
    true = {name: replay.solution.values[name] for each in sets for name in each.change}
    nudged = replay.outcomes([{name: value * (1 + NUDGE)} for name, value in true.items()])
    slopes = np.nan_to_num(nudged - replay.truth) / NUDGE
    shifts = [
        [(each.change.get(name, value) / value - 1)[0] for each in sets] for name, value in true.items()
    ]
    estimates = replay.truth + slopes @ np.array(shifts)
    errors = comparison.errors(estimates)
    near = np.flatnonzero(comparison.rounded_from(estimates) | (errors < 10 * AGREEMENT))
    return [sets[n] for n in sorted(near, key=errors.__getitem__)[:3]]


def _sets(replay: Replay) -> Iterator[Figures]:
    for (radius, size), rest in itertools.product(_radii(replay), [Figures((), {}), *_others(replay)]):
        for strength in _strengths(replay, size):
            parts = (strength, radius, rest)
            named = tuple(dict.fromkeys(text for part in parts for text in part.named))
            yield Figures(named, {name: value for part in parts for name, value in part.change.items()})


def _is_free(replay: Replay, name: str) -> bool:
    """Whether the answer rests on it, and the question left it to the student."""
    solution = replay.solution
    return name in replay.names and name in solution.assumed and name not in solution.question.givens


def _roundings(value: float, *digits: int) -> list[float]:
    rounded = dict.fromkeys(float(f"{value:.{each - 1}e}") for each in digits)
    return [each for each in rounded if 0 < abs(each / value - 1) < COARSEST]


def _radii(replay: Replay) -> Iterator[tuple[Figures, float]]:
    solution = replay.solution
    yield Figures((), {}), float(solution.values.get("body_radius", [0.0])[0])
    if solution.body and "body_radius" in solution.assumed and "body_radius" not in solution.question.givens:
        body = find_body(solution.body)
        rounded = [*_roundings(body.mean_radius, 3, 2), *_roundings(body.radius, 3, 2)]
        for radius in dict.fromkeys([body.mean_radius, *rounded, *_OLDER_RADII.get(body.name, ())]):
            text = (
                f"{'the mean radius' if radius == body.mean_radius else 'R ='} {number_text(radius / 1e3)} km"
            )
            change = {"body_radius": np.array([radius])} if "body_radius" in replay.names else {}
            if radius != body.radius:
                yield Figures((text,), change), radius


def _strengths(replay: Replay, radius: float) -> Iterator[Figures]:
    solution = replay.solution
    yield Figures((), {})
    names = [name for name in ("mu", "mass1") if _is_free(replay, name) and solution.body]
    own_g = "gravitational_constant" in solution.given
    constant = float(solution.values["gravitational_constant"][0]) if own_g else BOOK_G
    book_g = () if own_g else (f"G = {BOOK_G:g} N m²/kg²",)
    with_g = (
        {"gravitational_constant": np.array([BOOK_G])} if _is_free(replay, "gravitational_constant") else {}
    )
    if not names:
        yield from [Figures(book_g, with_g)] if with_g else []
        return

    def figures(mu: float, *named: str) -> Figures:
        values = {"mu": mu, "mass1": mu / (constant if with_g or own_g else CONSTANTS["G"])}
        return Figures(named, {**with_g, **{name: np.array([values[name]]) for name in names}})

    body = find_body(solution.body or "")
    for mu in _roundings(body.mu, 3, 2):
        yield figures(mu, f"GM = {number_text(mu)} m³/s²")
    for mass in dict.fromkeys([*_roundings(body.mass, 4, 3, 2), *_OLDER_MASSES.get(body.name, ())]):
        yield figures(constant * mass, *book_g, f"M = {number_text(mass)} kg")
    for gravity in _EARTH_GRAVITIES if body.name == "Earth" else ():
        yield figures(gravity * radius**2, f"g = {gravity} m/s²")


def _others(replay: Replay) -> Iterator[Figures]:
    """The remaining constants, all rounded to three digits or to two; and a book's au and solar mass."""
    solution = replay.solution
    apart = ("mu", "mass1", "body_radius", "gravitational_constant")
    names = [name for name in solution.assumed if _is_free(replay, name) and name not in apart]
    names = [name for name in names if QUANTITIES[name].kind.si and not QUANTITIES[name].vector]
    for digits in (3, 2):
        named, change = [], {}
        for name in (
            name for name in names if solution.values[name].all() and QUANTITIES[name].kind is not kinds.ANGLE
        ):
            for value in _roundings(float(solution.values[name][0]), digits):
                named.append(
                    f"{QUANTITIES[name].title} {number_text(value)} {unit_text(QUANTITIES[name].kind.si)}"
                )
                change[name] = np.array([value])
        yield from [Figures(tuple(named), change)] if change else []
    units = []
    for unit, (size, si) in _BOOK_UNITS.items():
        typed = [name for name, given in solution.question.givens.items() if given.scale == size_of(unit)]
        if change := {
            name: solution.values[name] * size / size_of(unit) for name in typed if name in replay.names
        }:
            units.append(Figures((f"1 {unit} = {number_text(size)} {si}",), change))
    yield from units
    if len(units) > 1:
        yield Figures(units[0].named + units[1].named, {**units[0].change, **units[1].change})
