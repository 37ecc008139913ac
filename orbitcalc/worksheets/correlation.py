"""Uncertainties from line to line. Each ± is a source, and every value keeps its response to each source."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.question import Given
from orbitcalc.core.units import dimension_of
from orbitcalc.physics import Array
from orbitcalc.reading.amounts import Amount
from orbitcalc.reading.central_body import CentralBody
from orbitcalc.solver.sensitivity import Source, numeric_results, response_to, sources_of
from orbitcalc.solver.solution import Solution
from orbitcalc.solver.uncertainty import first_order_doubts

# Responses are found by differences, and are good to about this part of themselves.
BLUR = 1e-6


class Tracked:
    """One solved problem. Where its givens share a source, it was solved without their spreads."""

    def __init__(self, solution: Solution, givens: Sequence[Given]) -> None:
        self.solution, self._givens = solution, {given.name: given for given in givens}
        self._correlated = share_a_source(givens)
        if self._correlated:
            sigmas = {
                name: np.hypot.reduce(np.abs(each), axis=-1) for name, each in self._responses[1].items()
            }
            solution.sigmas = {name: sigma for name, sigma in sigmas.items() if sigma.any()}
            solution.notices = [*solution.notices, *first_order_doubts(solution)]

    def amount(self, name: str) -> Amount:
        solution = self.solution
        shaped = (lambda array: array) if QUANTITIES[name].vector else (lambda array: np.float64(array[0]))
        errors = self._errors(name) if name in solution.sigmas else {}
        return Amount(
            shaped(solution.values[name]),
            dimension_of(solution.kind_of(name)),
            {source: shaped(error) for source, error in errors.items()},
        )

    def _errors(self, name: str) -> dict[Hashable, Array]:
        sources, responses = self._responses
        response, sigma = responses[name], self.solution.sigmas[name]
        # Where sampling overruled first order, the difference is a source of the result's own.
        first_order = np.hypot.reduce(np.abs(response), axis=-1)
        over = first_order > sigma * (1 + BLUR)
        response = response * np.divide(sigma, first_order, out=np.ones_like(sigma), where=over)[..., None]
        errors = {source: response[..., index] for index, source in enumerate(sources)}
        if (under := sigma > first_order * (1 + BLUR)).any():
            errors[self._own_source, name] = np.sqrt(np.where(under, sigma**2 - first_order**2, 0))
        return {source: error for source, error in errors.items() if error.any()}

    @cached_property
    def _own_source(self) -> object:
        return object()

    @cached_property
    def _responses(self) -> tuple[list[Hashable], dict[str, Array]]:
        """The sources, and each result's response to them, along a last axis."""
        solution = replace(self.solution, question=self.solution.question._replace(givens=self._givens))
        parts = sources_of(solution.question)
        shares = [self._shares(part) for part in parts]
        sources = list(dict.fromkeys(source for share in shares for source in share))
        matrix = np.array([[share.get(source, 0.0) for source in sources] for share in shares])
        # However many sources there are, the givens move in no more ways than they have components.
        moves, mixture = np.eye(len(parts)), matrix
        if self._correlated:
            axes, sizes, mixture = np.linalg.svd(matrix, full_matrices=False)
            moves, mixture = (axes * sizes).T[sizes > BLUR**2], mixture[sizes > BLUR**2]
        changes = [
            response_to(
                solution, {part: float(count) for part, count in zip(parts, move, strict=True) if count}
            )
            for move in moves
        ]
        found = {
            name: np.stack([change[name] for change in changes], axis=-1) @ mixture
            for name in numeric_results(solution)
        }
        # A given's own response is known exactly, so that it cancels against its source.
        for part, row in zip(parts, matrix, strict=True):
            given = self._givens[part.name]
            if part.axis is None and np.array_equal(
                part.part(given.value), solution.values.get(part.name, ())
            ):
                found[part.name] = part.part(given.sigma)[:, None] * row
        return sources, found

    def _shares(self, part: Source) -> dict[Hashable, float]:
        """How much of a given's standard deviation each source makes."""
        given = self._givens[part.name]
        errors = given.errors[part.axis or 0] if given.errors else {object(): 1.0}
        if callable(errors):
            errors = errors(CentralBody(self.solution.question, given.label))
        numbers = {source: np.asarray(error).item() for source, error in errors.items()}
        total = float(np.hypot.reduce(np.abs(list(numbers.values())))) or 1.0
        return {source: number / total for source, number in numbers.items()}


def share_a_source(givens: Sequence[Given]) -> bool:
    parts = [errors for given in givens if given.sigma is not None for errors in given.errors if errors]
    if any(map(callable, parts)):  # its sources are not known until the central body is
        return len(parts) > 1
    sources = [source for errors in parts for source in errors]
    return len(set(sources)) < len(sources)


def without_residue(amount: Amount, inputs: Sequence[Amount]) -> Amount:
    """Less the sources that have cancelled but for their blur, as the mass does in a ratio of energies."""

    def part_of(each: Amount, source: Hashable) -> float:
        size = float(np.abs(each.value).max())
        return float(np.abs(each.errors[source]).max()) / size if size else np.inf

    def remains(source: Hashable) -> bool:
        parts = [part_of(each, source) for each in inputs if source in each.errors]
        cancelled = len(parts) > 1 and part_of(amount, source) < BLUR * min(parts) < np.inf
        return bool(np.any(amount.errors[source])) and not cancelled

    return amount._replace(errors={source: each for source, each in amount.errors.items() if remains(source)})
