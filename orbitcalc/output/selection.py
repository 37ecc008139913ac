"""Which results a reader is shown, and which givens tell several problems apart."""

from collections.abc import Sequence

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.wording import unit_text
from orbitcalc.output.cells import cell_texts
from orbitcalc.output.display import Display
from orbitcalc.solver.solution import Solution

LABEL_DIGITS = 4


def shown_names(solutions: Sequence[Solution], display: Display) -> list[str]:
    """Return the results to show to a reader: the answer first, then the givens and the main results."""
    if display.wanted:
        return list(dict.fromkeys(name for name, _ in display.wanted))
    shown = {name for each in solutions for name in each.results}
    if not display.everything:
        shown &= _usual_names(solutions)
    answer = [name for each in solutions for name in each.answer]
    others = [name for name in solutions[0].command.results if name in shown]
    return list(dict.fromkeys([*answer, *others]))


def _usual_names(solutions: Sequence[Solution]) -> set[str]:
    """Return what the table shows without --all."""
    command = solutions[0].command
    usual = {*command.shown, *(name for row in command.compared for name in row)}
    if all(each.values.get("light", [False])[0] for each in solutions):
        usual -= {"mass1", "total_mass"}  # beside a negligible second mass, these only repeat mu
    return usual | {name for each in solutions for name in each.given}


def varies(solutions: Sequence[Solution], name: str) -> bool:
    """Return whether a result differs between the problems, or is missing from some."""
    if not all(name in each.values for each in solutions):
        return True
    values = np.concatenate([each.values[name] for each in solutions], axis=-1)
    return bool((values != values[..., :1]).any())


def varying_givens(solutions: Sequence[Solution]) -> list[str]:
    """Return the givens that tell the problems apart."""
    names = dict.fromkeys(name for each in solutions for name in each.given)
    return [
        name for name in names if varies(solutions, name) or not all(name in each.given for each in solutions)
    ]


def problem_labels(solutions: Sequence[Solution], display: Display) -> list[str]:
    """Return a few words for a legend about each solution, which must hold a single problem."""
    names = varying_givens(solutions)
    units = display.readable_units(solutions, names)
    bodies_differ = len({each.body for each in solutions}) > 1

    def label(solution: Solution) -> str:
        parts = [solution.body or "no body"] if bodies_differ else []
        for name in names:
            if name in solution.given:
                value = ", ".join(cell_texts(solution, name, units[name], LABEL_DIGITS))
                parts.append(f"{QUANTITIES[name].title} {value} {unit_text(units[name].unit)}".strip())
        return ", ".join(parts)

    return [label(each) for each in solutions]
