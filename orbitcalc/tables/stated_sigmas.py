"""Keeping the uncertainties that orbitcalc's own CSV states.

Its columns came from the same few givens. Solved again as if they were independent, they would give other
uncertainties than the ones that were written.
"""

import numpy as np

from orbitcalc.core.columns import BLANK
from orbitcalc.core.question import Given
from orbitcalc.solver.batch import Solved
from orbitcalc.solver.solution import Solution
from orbitcalc.tables.text import InputFile

SAME = 1e-9  # the relative gap within which a result has come out as the file has it


def keep_stated_sigmas(solved: Solved, file: InputFile) -> None:
    """Give each result that comes out as the file has it the file's uncertainty, and warn of any others."""
    if not solved.batch.stated:
        return
    for rows, solution in solved.parts:
        if not isinstance(solution, Solution):
            continue
        unstated = set(solution.sigmas)
        for column in solved.batch.stated:
            variant = column.choice[rows[0]]
            if variant != BLANK and _adopt_sigma(solution, stated := column.variants[variant].take(rows)):
                unstated.discard(stated.name)
        if unstated:
            file.warn(
                "uncertainties that the file does not state take its columns as independent, which "
                "results are not. For true ones, solve from the first givens."
            )


def _adopt_sigma(solution: Solution, stated: Given) -> bool:
    """Take a stated uncertainty in the rows where the values agree. Return whether they agree in all."""
    if stated.value is None or stated.name not in solution.values:
        return False
    sigma = np.zeros_like(stated.value) if stated.sigma is None else stated.sigma
    # A value near zero is judged against its uncertainty, since rounding is large beside the value itself.
    scale = np.maximum(np.abs(np.atleast_2d(stated.value)).max(axis=0), 1e3 * sigma)
    same = np.abs(solution.values[stated.name] - stated.value) <= SAME * scale
    sigma = np.where(same, sigma, solution.sigmas.pop(stated.name, 0.0))
    if sigma.any():
        solution.sigmas[stated.name] = sigma
    return bool(same.all())
