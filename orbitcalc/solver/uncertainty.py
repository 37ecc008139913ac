"""Each result's uncertainty, to first order where that holds, and by sampling where it does not.

Givens are taken as independent and normal. Every row gets first-order figures. A few probes across the
givens' ranges then find the rows that may not be linear, and only those are sampled. The draws are fixed, so
a row gives the same figures every time, alone or in a table.
"""

from collections.abc import Iterator, Sequence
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
from orbitcalc.solver.derived_results import add_uncertainties_asked_for
from orbitcalc.solver.optional_columns import as_used
from orbitcalc.solver.sensitivity import (
    Component,
    Samples,
    in_quadrature,
    responses,
    sample,
    uncertain_components,
)
from orbitcalc.solver.solution import Notice, RowGroup, Solution
from orbitcalc.solver.solve import solve

PROBES = 8
PROBE_REACH = 1.5  # it stretches the probes, so that the outermost lie 2.5 standard deviations out
CURVED = 0.4  # probes that miss the straight line by this fraction of the uncertainty call for sampling
DRAWS_FOR_ONE, DRAWS_FOR_SEVERAL = 128, 256  # by the number of uncertain components
FEWEST_DRAWS = 8  # if fewer than these have an answer, they say nothing of the scatter
AGREES = 1.4  # first order stands within this factor of sampling, which leaves room for sampling's error
# Draws with no answer narrow the scatter too. A bound on one side, as for e = 0, does so by at most 1.66.
AGREES_WHEN_CUT = 1.8
NOISE = 1e-10  # a smaller relative scatter may be the error of a quadrature
MOST_AT_ONCE = 32768  # rows times draws, which bounds the memory
TRUSTED = 0.2  # relative errors beyond this feel the curvature that first order leaves out
MOST_NAMED = 4  # results, in one warning


class _LinearModel(NamedTuple):
    """Some rows of a solution, and what first order says of them."""

    solution: Solution
    components: list[Component]
    slopes: dict[str, Array]  # each computed result's response to each component, along a last axis

    def take(self, rows: Array, components: Array) -> "_LinearModel":
        return _LinearModel(
            self.solution.take(rows),
            [self.components[index] for index in components],
            {name: slope[..., rows, :][..., components] for name, slope in self.slopes.items()},
        )

    def sample(self, draws: Array) -> Samples:
        return sample(self.solution, dict(zip(self.components, draws, strict=True)), self.slopes)


def solve_with_sigmas(command: Command, question: Question) -> list[RowGroup]:
    """Solve every row, and add the standard deviation of each result, with any warnings about them."""
    groups = solve(command, question)
    for rows, outcome in groups:
        if not isinstance(outcome, Solution):
            continue
        asked = as_used(question.take(rows), outcome)
        if uncertain_components(asked):
            outcome.sigmas, warnings = _sigmas(replace(outcome, question=asked))
            outcome.notices += warnings
            add_uncertainties_asked_for(outcome)
    return groups


def _sigmas(solution: Solution) -> tuple[dict[str, Array], list[Notice]]:
    components = uncertain_components(solution.question)
    shown = solution.results
    # Python may read a result that is not shown. That gets a first-order figure, and no warning.
    unshown = [name for name in solution.command.results if name in solution.values]
    slopes = responses(solution, [{each: 1.0} for each in components], [*shown, *unshown])
    sigmas = {name: in_quadrature(slope) for name, slope in slopes.items()}
    computed = {name: slope for name, slope in slopes.items() if name in shown and name not in solution.given}
    was_sampled = {name: np.zeros(solution.question.size, bool) for name in computed}
    with np.errstate(all="ignore"):  # draws without an answer are NaN
        for rows, figures in _corrections(_LinearModel(solution, components, computed)):
            for name, figure in figures.items():
                is_linear = np.isnan(figure)
                sigmas[name][..., rows] = np.where(is_linear, sigmas[name][..., rows], figure)
                was_sampled[name][rows] = ~np.atleast_2d(is_linear).all(axis=0)
    solution = replace(solution, sigmas={name: sigma for name, sigma in sigmas.items() if sigma.any()})
    nonlinear = list(_warn_not_first_order(solution, was_sampled))
    return solution.sigmas, [*nonlinear, *first_order_warnings(solution, nonlinear)]


def _corrections(linear: _LinearModel) -> Iterator[tuple[Array, dict[str, Array]]]:
    """Yield some rows, and each result's sampled uncertainty in them. It is NaN where first order stands."""
    question = linear.solution.question
    is_uncertain = [each.of(question.givens[each.name].sigma) > 0 for each in linear.components]
    for components, rows in _group_rows([np.broadcast_to(mask, question.size) for mask in is_uncertain]):
        curved = [chunk[_may_be_curved(linear.take(chunk, components))] for chunk in _chunks(rows, PROBES)]
        count = DRAWS_FOR_ONE if len(components) == 1 else DRAWS_FOR_SEVERAL
        for chunk in _chunks(np.concatenate(curved), count):
            yield chunk, _by_sampling(linear.take(chunk, components), count)


def _group_rows(masks: list[Array]) -> Iterator[tuple[Array, Array]]:
    """Group the rows by the masks that hold in them. Yield the indices of those masks, and of the rows."""
    table = np.array(masks)
    remaining = np.flatnonzero(table.any(axis=0))
    while remaining.size:
        pattern = table[:, remaining[0]]
        same = (table[:, remaining] == pattern[:, None]).all(axis=0)
        yield np.flatnonzero(pattern), remaining[same]
        remaining = remaining[~same]


def _chunks(rows: Array, draws: int) -> list[Array]:
    length = MOST_AT_ONCE // draws
    return [rows[start : start + length] for start in range(0, len(rows), length)]


@cache
def _draws(components: int, count: int) -> Array:
    """Return a Latin hypercube: for each component, the normal quantiles in an order of its own."""
    from statistics import NormalDist

    quantiles = np.array([NormalDist().inv_cdf((index + 0.5) / count) for index in range(count)])
    shuffler = np.random.RandomState(0)  # whose stream NumPy promises never to change
    draws = np.array([shuffler.permutation(quantiles) for _ in range(components)])
    if count < 2 * components:
        return draws
    # Without chance correlations, a linear result scatters by exactly its first-order uncertainty.
    return np.linalg.solve(np.linalg.cholesky(draws @ draws.T / count), draws)


def _may_be_curved(linear: _LinearModel) -> Array:
    """Return the rows in which the probes miss the first-order line, or mostly have no answer."""
    draws = PROBE_REACH * _draws(len(linear.components), PROBES)
    changes = linear.sample(draws).changes
    curved = np.zeros(linear.solution.question.size, bool)
    for name, slope in linear.slopes.items():
        misses = changes[name] - slope @ draws
        answered = PROBES - np.isnan(misses).sum(axis=-1)
        miss = np.sqrt(np.nansum(misses**2, axis=-1) / answered)
        allowed = CURVED * np.linalg.norm(slope, axis=-1) + _noise(linear.solution, name)
        curved |= np.atleast_2d((miss > allowed) | (answered <= PROBES / 2)).any(axis=0)
    return curved


def _by_sampling(linear: _LinearModel, count: int) -> dict[str, Array]:
    """Return each result's scatter over `count` draws, or NaN where that agrees with first order."""
    draws = _draws(len(linear.components), count)
    changes, conflicts = linear.sample(draws)
    figures = {}
    for name, slope in linear.slopes.items():
        answered = np.isfinite(changes[name])
        scatter, straight = _scatter(changes[name], answered), _scatter(slope @ draws, answered)
        curved = (scatter > AGREES * straight) | (straight > AGREES * scatter)
        # Redundant givens cannot move apart, so the draws that they rule out narrow nothing.
        cut = (np.linalg.norm(slope, axis=-1) > AGREES_WHEN_CUT * scatter) & ~conflicts.any(axis=-1)
        is_measured = (answered.sum(axis=-1) >= FEWEST_DRAWS) & (scatter > _noise(linear.solution, name))
        figures[name] = np.where((curved | cut) & is_measured & np.isfinite(scatter), scatter, np.nan)
    return figures


def _scatter(changes: Array, answered: Array) -> Array:
    """Return the standard deviation over the draws that have an answer."""
    count = answered.sum(axis=-1)
    mean = changes.sum(axis=-1, where=answered) / count
    return np.asarray(np.sqrt(((changes - mean[..., None]) ** 2).sum(axis=-1, where=answered) / count))


def _noise(solution: Solution, name: str) -> Array:
    """Return the scatter that arithmetic alone could give. A zero has that of the largest of its kind."""

    def size_of(name: str) -> Array:
        return np.asarray(np.abs(np.atleast_2d(solution.values[name])).max(axis=0))

    kind, size = QUANTITIES[name].kind, size_of(name)
    if kind in (kinds.ANGLE, kinds.NUMBER):
        return np.asarray(NOISE * np.maximum(size, 1))
    if not size.all():
        same_kind = [size_of(other) for other in solution.results if QUANTITIES[other].kind is kind]
        size = np.where(size > 0, size, np.max(np.broadcast_arrays(*same_kind), axis=0))
    return NOISE * size


def _warn_not_first_order(solution: Solution, was_sampled: dict[str, Array]) -> Iterator[Notice]:
    shown_first = dict.fromkeys([*solution.answer, *solution.command.shown, *was_sampled])
    names = [name for name in shown_first if name in was_sampled]
    for which, rows in _group_rows([was_sampled[name] for name in names]):
        titles = [QUANTITIES[names[index]].title for index in which]
        if len(titles) > MOST_NAMED + 1:
            titles[MOST_NAMED:] = [f"{len(titles) - MOST_NAMED} more results"]
        text = (
            f"the uncertainty is not first order in {listed(titles)}. There the figure is the scatter "
            "found by sampling the givens, and may lie mostly to one side of the value."
        )
        yield Notice(np.isin(np.arange(solution.question.size), rows), Message((text,)))


def first_order_warnings(solution: Solution, nonlinear: Sequence[Notice] = ()) -> list[Notice]:
    """Return the warnings about sigmas that may mislead. `nonlinear` are those that sampling has raised."""
    return [*_warn_across_escape(solution), *_warn_too_wide(solution, nonlinear)]


def _warn_across_escape(solution: Solution) -> Iterator[Notice]:
    name = next((name for name in ESCAPE_THRESHOLDS if name in solution.values), "")
    if name in solution.sigmas:
        crossing = np.abs(solution.values[name] - ESCAPE_THRESHOLDS[name]) < solution.sigmas[name]
        if crossing.any():
            text = "the uncertainty reaches across e = 1, so the orbit may be bound or not: "
            yield Notice(crossing, Message((text + "the uncertainties are only a rough guide.",)))


def _warn_too_wide(solution: Solution, nonlinear: Sequence[Notice]) -> Iterator[Notice]:
    """Warn of a large relative uncertainty, once a row, unless the row is already known to be nonlinear."""
    unwarned = np.ones(solution.question.size, bool)
    for notice in nonlinear:
        unwarned &= ~notice.rows
    for name in (*solution.given, *solution.answer):
        quantity = QUANTITIES[name]
        if name not in solution.sigmas or quantity.vector or quantity.has(Trait.ALTITUDE):
            continue
        # An angle's size says nothing about how linear its effects are; a radian does.
        size = np.ones(1) if quantity.kind is kinds.ANGLE else np.abs(solution.values[name])
        if (wide := unwarned & (solution.sigmas[name] > TRUSTED * size) & (size > 0)).any():
            text = f"the {quantity.title} is uncertain by more than {TRUSTED * 100:.0f} %, "
            yield Notice(wide, Message((text + "so first-order uncertainties are only a rough guide.",)))
            unwarned &= ~wide
