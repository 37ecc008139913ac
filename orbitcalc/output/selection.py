"""Which results a reader is shown, and which givens tell several problems apart."""

from collections.abc import Sequence

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.relevance import without_repeats, without_superseded
from orbitcalc.core.wording import unit_text
from orbitcalc.laws.notation import title_of
from orbitcalc.output.cells import cell_texts
from orbitcalc.output.display import Display
from orbitcalc.solver.solution import Solution

LABEL_DIGITS = 4


def shown_names(solutions: Sequence[Solution], display: Display) -> list[str]:
    """Return the results to show to a reader: the answer first, then the givens and the main results."""
    if display.wanted:
        return list(dict.fromkeys(name for name, _ in display.wanted))
    select = (lambda each: each.results) if display.everything else _usual_names
    shown = {name for each in solutions for name in select(each)}
    answer = [name for each in solutions for name in each.answer]
    others = [name for name in solutions[0].command.results if name in shown]
    return list(dict.fromkeys([*answer, *others]))


def _usual_names(solution: Solution) -> list[str]:
    """Return the givens, and those of the command's main results that mean something in this problem."""
    command, values = solution.command, solution.values
    main = {*command.shown, *(name for row in command.compared for name in row), *solution.question.named}
    if values.get("light", [False])[0]:
        main -= {"mass1", "total_mass"}  # beside a negligible second mass, these only repeat mu
    given = [name for name in solution.results if name in solution.given]
    settled = {*given, *solution.answer}
    others = [name for name in solution.results if name in main - settled and solution.is_relevant(name)]
    beside = settled | (solution.assumed.keys() - others)
    return [*given, *without_superseded(without_repeats(others, values, beside), beside)]


def assumed_names(solutions: Sequence[Solution], names: Sequence[str]) -> list[str]:
    """Return the constants and defaults that these results rest on, and that every problem assumed."""
    used = {name for each in solutions for name in each.behind(names)} - {"astronomical_unit"}  # a mere unit
    return [name for name in QUANTITIES if name in used and all(name in each.assumed for each in solutions)]


def varies(solutions: Sequence[Solution], name: str) -> bool:
    """Return whether a result differs between the problems, or is missing from some."""
    if not all(name in each.values for each in solutions):
        return True
    values = np.concatenate([each.values[name] for each in solutions], axis=-1)
    return bool((values != values[..., :1]).any())


def varying_givens(solutions: Sequence[Solution], display: Display | None = None) -> list[str]:
    """Return the givens that tell the problems apart. Flags with several values lead, in the order typed."""
    names = dict.fromkeys(name for each in solutions for name in each.given)
    of_flag = {each.labels.get(name): name for each in solutions for name in each.given}
    swept = [typed.given.label for typed in display.typed if not typed.text] if display else []
    others = (
        name for name in names if varies(solutions, name) or not all(name in each.given for each in solutions)
    )
    return list(dict.fromkeys([*(of_flag[label] for label in swept if label in of_flag), *others]))


def body_varies(solutions: Sequence[Solution], display: Display) -> bool:
    is_swept = any(typed.given.name == "body" and not typed.text for typed in display.typed)
    return is_swept or len({each.body for each in solutions if "body" in each.labels}) > 1


def problem_labels(solutions: Sequence[Solution], display: Display) -> list[str]:
    """Return a few words for a legend about each solution, which must hold a single problem."""
    names = varying_givens(solutions, display)
    units = display.readable_units(solutions, names)
    bodies_differ = len({each.body for each in solutions}) > 1

    def label(solution: Solution) -> str:
        parts = [solution.body or "no body"] if bodies_differ else []
        for name in names:
            if name in solution.given:
                value = ", ".join(cell_texts(solution, name, units[name], LABEL_DIGITS))
                parts.append(f"{title_of(name)} {value} {unit_text(units[name].unit)}".strip())
        return ", ".join(parts)

    return [label(each) for each in solutions]
