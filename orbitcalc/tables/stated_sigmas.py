"""Keeping the uncertainties that orbitcalc's own CSV states.

Its columns came from the same few givens. Solved again as if they were independent, they would give other
uncertainties than the ones that were written.
"""

import numpy as np

from orbitcalc.core.columns import BLANK
from orbitcalc.solver.batch import Solved
from orbitcalc.solver.solution import Solution
from orbitcalc.tables.text import InputFile

SAME = 1e-9


def keep_stated_sigmas(solved: Solved, file: InputFile) -> None:
    """A result that comes out as the file has it takes the file's uncertainty."""
    for rows, solution in solved.parts:
        if not (solved.batch.stated and isinstance(solution, Solution)):
            continue
        unstated = set(solution.sigmas)
        for column in solved.batch.stated:
            if (variant := column.choice[rows[0]]) == BLANK:
                continue
            stated = column.variants[variant].take(rows)
            if stated.value is None or stated.name not in solution.values:
                continue
            sigma = np.zeros_like(stated.value) if stated.sigma is None else stated.sigma
            gap = np.abs(solution.values[stated.name] - stated.value)
            same = gap <= SAME * np.maximum(np.abs(np.atleast_2d(stated.value)).max(axis=0), 1e3 * sigma)
            sigma = np.where(same, sigma, solution.sigmas.pop(stated.name, 0.0))
            if sigma.any():
                solution.sigmas[stated.name] = sigma
            if same.all():
                unstated.discard(stated.name)
        if unstated:
            file.warn(
                "uncertainties that the file does not state take its columns as independent, which "
                "results are not. For true ones, solve from the first givens."
            )
