"""Uncertainties from line to line, with their correlations.

Each ± is an independent source of error, and every value keeps its first-order response to each source. So
errors that share a source cancel or add, as they should. The solver takes givens as independent, so this
module uses `solver.sensitivity` to find how the results respond to the givens, and applies the chain rule.
"""

import operator
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.question import Given
from orbitcalc.core.units import dimension_of
from orbitcalc.physics import Array
from orbitcalc.reading.amounts import Amount, components
from orbitcalc.reading.central_body import CentralBody
from orbitcalc.solver.sensitivity import Component, in_quadrature, responses, uncertain_components
from orbitcalc.solver.solution import Solution
from orbitcalc.solver.uncertainty import first_order_warnings

PRECISION = 1e-6  # responses are found by differences, and are good to about this fraction of themselves


class _Responses(NamedTuple):
    sources: list[Hashable]
    by_result: dict[str, Array]  # the change for one standard deviation of each source, along a last axis


class TrackedSolution:
    """One solved problem, which can give each result with its response to every source."""

    def __init__(self, solution: Solution, givens: Sequence[Given]) -> None:
        """If the `givens` share a source, `solution` was solved without their sigmas, and gains its own."""
        self.solution, self.givens = solution, {given.name: given for given in givens}
        self._is_correlated = share_a_source(givens)
        self._is_uncertain = self._is_correlated or bool(solution.sigmas)
        self._identity = object()  # it tells this problem's own sources from those of other problems
        if self._is_correlated:
            for name in solution.results:
                self.find_sigma(name)
            solution.notices = [*solution.notices, *first_order_warnings(solution)]

    def find_sigma(self, name: str) -> None:
        """Add a result's first-order sigma to the solution, if it has none.

        The solver finds those of the results that it shows, but a later line may use any other.
        """
        solution = self.solution
        if not self._is_uncertain or name in solution.sigmas:
            return
        if (response := self._responses.by_result.get(name)) is not None and response.any():
            solution.sigmas = {**solution.sigmas, name: in_quadrature(response)}

    def amount(self, name: str) -> Amount:
        """Return a numeric result as an operand for arithmetic."""

        def only_row(array: Array) -> Array | np.float64:
            return array if QUANTITIES[name].vector else np.float64(array[0])

        solution = self.solution
        self.find_sigma(name)
        errors = self._errors(name) if name in solution.sigmas else {}
        return Amount(
            only_row(solution.values[name]),
            dimension_of(solution.kind_of(name)),
            {source: only_row(error) for source, error in errors.items()},
        )

    def _errors(self, name: str) -> dict[Hashable, Array]:
        """Return a result's error from each source. In quadrature they make the solution's sigma."""
        response, sigma = self._responses.by_result[name], self.solution.sigmas[name]
        first_order = in_quadrature(response)
        # Where sampling found less than first order, every error shrinks alike.
        is_less = first_order > sigma * (1 + PRECISION)
        response = response * np.divide(sigma, first_order, out=np.ones_like(sigma), where=is_less)[..., None]
        errors = {source: response[..., index] for index, source in enumerate(self._responses.sources)}
        # Where it found more, the excess is a source of the result's own.
        is_more = sigma > first_order * (1 + PRECISION)
        errors[self._identity, name] = np.sqrt(np.where(is_more, sigma**2 - first_order**2, 0))
        return {source: error for source, error in errors.items() if error.any()}

    @cached_property
    def _responses(self) -> _Responses:
        solution = replace(self.solution, question=self.solution.question._replace(givens=self.givens))
        uncertain = uncertain_components(solution.question)
        shares = [self._shares(component) for component in uncertain]
        sources = list(dict.fromkeys(source for share in shares for source in share))
        matrix = np.array([[share.get(source, 0.0) for source in sources] for share in shares])
        directions, weights = np.eye(len(uncertain)), matrix
        if self._is_correlated:
            # However many sources there are, the givens move in no more directions than they have components.
            axes, sizes, weights = np.linalg.svd(matrix, full_matrices=False)
            kept = sizes > PRECISION**2
            directions, weights = (axes * sizes).T[kept], weights[kept]

        moves = [dict(zip(uncertain, direction, strict=True)) for direction in directions]
        names = [name for name in (*solution.command.results, *solution.results) if name in solution.values]
        by_result = {name: each @ weights for name, each in responses(solution, moves, names).items()}
        # A given's own response is known exactly, so that it cancels against its source.
        for component, row in zip(uncertain, matrix, strict=True):
            given, shown = self.givens[component.name], solution.values.get(component.name, ())
            if component.axis is None and np.array_equal(component.of(given.value), shown):
                by_result[component.name] = component.of(given.sigma)[:, None] * row
        return _Responses(sources, by_result)

    def _shares(self, component: Component) -> dict[Hashable, float]:
        """Return each source's error in a given, as a signed fraction of its standard deviation."""
        given = self.givens[component.name]
        errors = given.errors[component.axis or 0] if given.errors else {object(): 1.0}
        if callable(errors):  # it rests on the central body, as 3R does
            errors = errors(CentralBody(self.solution.question, given.label))
        numbers = {source: np.asarray(error).item() for source, error in errors.items()}
        sigma = float(in_quadrature(np.array(list(numbers.values())))) or 1.0
        return {source: number / sigma for source, number in numbers.items()}


def as_given(name: str, label: str, amount: Amount) -> Given:
    """Return an amount as the given of a later problem, with its sources."""
    parts = components(amount)
    shape = (3, 1) if amount.is_vector else (1,)
    sigma = np.array([part.sigma for part in parts]).reshape(shape)
    value = np.asarray(amount.value).reshape(shape)
    errors = tuple(part.errors for part in parts)
    return Given(name, label, value, sigma if sigma.any() else None, errors=errors)


def share_a_source(givens: Sequence[Given]) -> bool:
    """Return whether any two givens, or components of one, may be correlated."""
    uncertain = [errors for given in givens if given.sigma is not None for errors in given.errors if errors]
    if any(map(callable, uncertain)):  # its sources are not known until the central body is
        return len(uncertain) > 1
    sources = [source for errors in uncertain for source in errors]
    return len(set(sources)) < len(sources)


def without_cancelled_sources(amount: Amount, inputs: Sequence[Amount]) -> Amount:
    """Drop the errors that cancel to within their precision, as a mass's does in a ratio of energies."""

    def relative_error(each: Amount, source: Hashable) -> float:
        size = float(np.abs(each.value).max())
        return float(np.abs(each.errors[source]).max()) / size if size else np.inf

    def cancels(source: Hashable) -> bool:
        before = min(relative_error(each, source) for each in inputs if source in each.errors)
        return relative_error(amount, source) < PRECISION * before < np.inf

    # Only a source that two inputs share can cancel, and in a long chain of lines few are shared.
    counts = Counter(source for each in inputs for source in each.errors)
    cancelled = {source for source in amount.errors if counts[source] > 1 and cancels(source)}
    is_zero = (lambda error: not np.any(error)) if amount.is_vector else operator.not_
    kept = {
        source: error
        for source, error in amount.errors.items()
        if not (source in cancelled or is_zero(error))
    }
    return amount._replace(errors=kept)
