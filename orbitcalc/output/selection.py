"""Which results a reader is shown, and which givens tell several problems apart."""

from collections.abc import Sequence

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.wording import unit_text
from orbitcalc.output.cells import cell_texts
from orbitcalc.output.display import Display
from orbitcalc.solver.solution import Solution


def shown_names(solutions: Sequence[Solution], display: Display) -> list[str]:
    """What a reader is shown: the answer first, then the givens and the main results."""
    if display.wanted:
        return list(dict.fromkeys(name for name, _ in display.wanted))
    command = solutions[0].command
    results = {name for each in solutions for name in each.results}
    found = [name for name in command.results if name in results]
    answer = dict.fromkeys(name for each in solutions for name in each.answer)
    usual = {
        *command.shown,
        *(name for each in solutions for name in each.answer),
        *(name for each in solutions for name in each.given),
    }
    usual |= {name for row in command.compared for name in row}
    if all(each.values.get("light", [False])[0] for each in solutions):  # then they only repeat mu
        usual -= {"mass1", "total_mass"} - {name for each in solutions for name in each.given}
    return [
        *answer,
        *(name for name in found if name not in answer and (display.everything or name in usual)),
    ]


def varies(solutions: Sequence[Solution], name: str) -> bool:
    if not all(name in each.values for each in solutions):
        return True
    values = np.concatenate([each.values[name] for each in solutions], axis=-1)
    return bool((values != values[..., :1]).any())


def varying_givens(solutions: Sequence[Solution]) -> list[str]:
    """The givens that tell the problems apart."""
    names = dict.fromkeys(name for each in solutions for name in each.given)
    return [n for n in names if varies(solutions, n) or not all(n in each.given for each in solutions)]


def problem_labels(solutions: Sequence[Solution], display: Display) -> list[str]:
    """A few words for each single problem, for a legend."""
    names = varying_givens(solutions)
    units = display.readable_units(solutions, names)
    bodies = len({each.body for each in solutions}) > 1

    def label(solution: Solution) -> str:
        givens = (
            f"{QUANTITIES[name].title} {', '.join(cell_texts(solution, name, units[name], 4))} "
            + unit_text(units[name].unit)
            for name in names
            if name in solution.given
        )
        body = [solution.body or "no body"] if bodies else []
        return ", ".join([*body, *map(str.strip, givens)])

    return list(map(label, solutions))
