"""Each result's uncertainty: first order where that holds, and by sampling where it does not.

A few probes across the givens' ranges find the rows that may not be linear, and only those are sampled.
The draws are fixed, so a row gives the same figures every time, alone or in a table.
Givens are taken as independent and normal. Results that share a given are correlated through it.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import ESCAPE_THRESHOLDS, QUANTITIES
from orbitcalc.core.errors import listed
from orbitcalc.core.question import Question
from orbitcalc.core.traits import Trait
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.solver.command import Command
from orbitcalc.solver.optional_columns import as_used
from orbitcalc.solver.sensitivity import Source, numeric_results, responses, sampled, sources_of
from orbitcalc.solver.solution import Notice, RowGroup, Solution
from orbitcalc.solver.solve import solve

PROBES, PROBE_REACH = 8, 1.5  # stretched so that the outermost lie 2.5 standard deviations out
CURVED = 0.4  # probes that miss the straight line by this part of the uncertainty call for sampling
DRAWS_FOR_ONE, DRAWS_FOR_SEVERAL = 128, 256  # sources
FEWEST_DRAWS = 8  # with an answer; fewer say nothing of the scatter
AGREES = 1.4  # first order stands within this factor of sampling, which leaves room for sampling's error
# Draws with no answer narrow the scatter too. A bound on one side, as for e = 0, does so by at most 1.66.
AGREES_WHEN_CUT = 1.8
BLUR = 1e-10  # a smaller relative scatter may be the error of a quadrature
MOST_AT_ONCE = 32768  # rows times draws, which bounds the memory
TRUSTED = 0.2  # relative errors beyond this feel the curvature that first order leaves out
MOST_NAMED = 4


class _Linear(NamedTuple):
    """Some rows of a solution, and what first order says of them."""

    solution: Solution
    sources: list[Source]
    slopes: dict[str, Array]  # the responses of each result found, with the sources on a last axis

    def take(self, rows: Array, used: Array) -> "_Linear":
        return _Linear(
            self.solution.take(rows),
            [self.sources[index] for index in used],
            {name: slope[..., rows, :][..., used] for name, slope in self.slopes.items()},
        )


def solve_with_sigmas(command: Command, question: Question) -> list[RowGroup]:
    parts = solve(command, question)
    if sources_of(question):
        for rows, outcome in parts:
            if isinstance(outcome, Solution) and sources_of(asked := as_used(question.take(rows), outcome)):
                outcome.sigmas, doubts = _sigmas(replace(outcome, question=asked))
                outcome.notices += doubts
    return parts


def _sigmas(solution: Solution) -> tuple[dict[str, Array], list[Notice]]:
    by_source = responses(solution)
    slopes = {
        name: np.stack([each[name] for each in by_source.values()], axis=-1)
        for name in numeric_results(solution)
    }
    sigmas = {name: np.hypot.reduce(np.abs(slope), axis=-1) for name, slope in slopes.items()}
    found = {name: slope for name, slope in slopes.items() if name not in solution.given}
    resampled = {name: np.zeros(solution.question.size, bool) for name in found}
    with np.errstate(all="ignore"):  # draws without an answer are NaN
        for rows, figures in _corrections(_Linear(solution, list(by_source), found)):
            for name, figure in figures.items():
                stands = np.isnan(figure)
                sigmas[name][..., rows] = np.where(stands, sigmas[name][..., rows], figure)
                resampled[name][rows] = ~np.atleast_2d(stands).all(axis=0)
    solution = replace(solution, sigmas={name: sigma for name, sigma in sigmas.items() if sigma.any()})
    told = list(_not_first_order(solution, resampled))
    return solution.sigmas, [*told, *_crossing(solution), *_too_wide(solution, told)]


def _corrections(linear: _Linear) -> Iterator[tuple[Array, dict[str, Array]]]:
    """Some rows, and each result's sampled uncertainty in them; NaN where first order stands."""
    question = linear.solution.question
    uncertain = [source.part(question.givens[source.name].sigma) > 0 for source in linear.sources]
    for used, rows in _alike([np.broadcast_to(each, question.size) for each in uncertain]):
        curved = [some[_may_be_curved(linear.take(some, used))] for some in _runs(rows, PROBES)]
        count = DRAWS_FOR_ONE if len(used) == 1 else DRAWS_FOR_SEVERAL
        for some in _runs(np.concatenate(curved), count):
            yield some, _by_sampling(linear.take(some, used), count)


def _alike(marks: list[Array]) -> Iterator[tuple[Array, Array]]:
    """Each combination of the marks that some rows have: which marks, and which rows."""
    table = np.array(marks)
    left = np.flatnonzero(table.any(axis=0))
    while left.size:
        pattern = table[:, left[0]]
        same = (table[:, left] == pattern[:, None]).all(axis=0)
        yield np.flatnonzero(pattern), left[same]
        left = left[~same]


def _runs(rows: Array, draws: int) -> list[Array]:
    length = MOST_AT_ONCE // draws
    return [rows[start : start + length] for start in range(0, len(rows), length)]


@cache
def _draws(sources: int, count: int) -> Array:
    """A Latin hypercube: for each source the normal distribution's quantiles, in an order of its own."""
    from statistics import NormalDist

    quantiles = np.array([NormalDist().inv_cdf((index + 0.5) / count) for index in range(count)])
    shuffler = np.random.RandomState(0)  # whose stream NumPy promises never to change
    draws = np.array([shuffler.permutation(quantiles) for _ in range(sources)])
    if count < 2 * sources:
        return draws
    # Without chance correlations, a linear result scatters by exactly its first-order uncertainty.
    return np.linalg.solve(np.linalg.cholesky(draws @ draws.T / count), draws)


def _may_be_curved(linear: _Linear) -> Array:
    draws = PROBE_REACH * _draws(len(linear.sources), PROBES)
    changes = sampled(linear.solution, dict(zip(linear.sources, draws, strict=True))).changes
    curved = np.zeros(linear.solution.question.size, bool)
    for name, slope in linear.slopes.items():
        misses = changes[name] - slope @ draws
        answered = PROBES - np.isnan(misses).sum(axis=-1)
        miss = np.sqrt(np.nansum(misses**2, axis=-1) / answered)
        allowed = CURVED * np.linalg.norm(slope, axis=-1) + _blur(linear.solution, name)
        curved |= np.atleast_2d((miss > allowed) | (answered <= PROBES / 2)).any(axis=0)
    return curved


def _by_sampling(linear: _Linear, count: int) -> dict[str, Array]:
    draws = _draws(len(linear.sources), count)
    changes, conflicts = sampled(linear.solution, dict(zip(linear.sources, draws, strict=True)))
    figures = {}
    for name, slope in linear.slopes.items():
        answered = np.isfinite(changes[name])
        scatter, straight = _scatter(changes[name], answered), _scatter(slope @ draws, answered)
        curved = (scatter > AGREES * straight) | (straight > AGREES * scatter)
        # Redundant givens cannot move apart, so the draws that they rule out narrow nothing.
        cut = (np.linalg.norm(slope, axis=-1) > AGREES_WHEN_CUT * scatter) & ~conflicts.any(axis=-1)
        telling = (answered.sum(axis=-1) >= FEWEST_DRAWS) & (scatter > _blur(linear.solution, name))
        figures[name] = np.where((curved | cut) & telling & np.isfinite(scatter), scatter, np.nan)
    return figures


def _scatter(changes: Array, answered: Array) -> Array:
    """The standard deviation over the draws that have an answer."""
    count = answered.sum(axis=-1)
    mean = changes.sum(axis=-1, where=answered) / count
    return np.asarray(np.sqrt(((changes - mean[..., None]) ** 2).sum(axis=-1, where=answered) / count))


def _blur(solution: Solution, name: str) -> Array:
    """The scatter that arithmetic alone could give. A zero is as blurred as the largest of its kind."""

    def size_of(name: str) -> Array:
        return np.asarray(np.abs(np.atleast_2d(solution.values[name])).max(axis=0))

    kind, size = QUANTITIES[name].kind, size_of(name)
    if kind in (kinds.ANGLE, kinds.NUMBER):
        return np.asarray(BLUR * np.maximum(size, 1))
    if not size.all():
        kin = [size_of(other) for other in solution.results if QUANTITIES[other].kind is kind]
        size = np.where(size > 0, size, np.max(np.broadcast_arrays(*kin), axis=0))
    return BLUR * size


def _not_first_order(solution: Solution, resampled: dict[str, Array]) -> Iterator[Notice]:
    shown_first = dict.fromkeys([*solution.answer, *solution.command.shown, *resampled])
    names = [name for name in shown_first if name in resampled]
    for which, rows in _alike([resampled[name] for name in names]):
        titles = [QUANTITIES[names[index]].title for index in which]
        if len(titles) > MOST_NAMED + 1:
            titles[MOST_NAMED:] = [f"{len(titles) - MOST_NAMED} more results"]
        text = (
            f"the uncertainty is not first order in {listed(titles)}. There the figure is the scatter "
            "found by sampling the givens, and may lie mostly to one side of the value."
        )
        yield Notice(np.isin(np.arange(solution.question.size), rows), Message((text,)))


def first_order_doubts(solution: Solution) -> list[Notice]:
    """The warnings about spreads that were found without sampling."""
    return [*_crossing(solution), *_too_wide(solution, [])]


def _crossing(solution: Solution) -> Iterator[Notice]:
    name = next((name for name in ESCAPE_THRESHOLDS if name in solution.values), "")
    if name in solution.sigmas:
        crossing = np.abs(solution.values[name] - ESCAPE_THRESHOLDS[name]) < solution.sigmas[name]
        if crossing.any():
            text = "the uncertainty reaches across e = 1, so the orbit may be bound or not: "
            yield Notice(crossing, Message((text + "the uncertainties are only a rough guide.",)))


def _too_wide(solution: Solution, told: list[Notice]) -> Iterator[Notice]:
    """For the rows that have not been told that first order fails."""
    untold = np.ones(solution.question.size, bool)
    for notice in told:
        untold &= ~notice.rows
    for name in (*solution.given, *solution.answer):
        quantity = QUANTITIES[name]
        if name not in solution.sigmas or quantity.vector or quantity.has(Trait.ALTITUDE):
            continue
        # An angle's size says nothing about how linear its effects are; a radian does.
        size = np.ones(1) if quantity.kind is kinds.ANGLE else np.abs(solution.values[name])
        if (wide := untold & (solution.sigmas[name] > TRUSTED * size) & (size > 0)).any():
            text = f"the {quantity.title} is uncertain by more than {TRUSTED * 100:.0f} %, "
            yield Notice(wide, Message((text + "so first-order uncertainties are only a rough guide.",)))
            untold &= ~wide
