"""The working: what is given, the steps from there, and the answer."""

import shutil
import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.quantity import Derived
from orbitcalc.output.display import Display
from orbitcalc.output.line_breaks import text_lines, text_width
from orbitcalc.output.working.angles import as_ratio
from orbitcalc.output.working.maths import Figures
from orbitcalc.output.working.potentials import BINET_READS, binet
from orbitcalc.output.working.steps import StepWriter
from orbitcalc.output.written import Chain, Known, Line, WrittenStep
from orbitcalc.output.written import Working as Working
from orbitcalc.solver.algebra import ZERO, named
from orbitcalc.solver.derivation import Deduction, Derivation
from orbitcalc.solver.rules import names_in
from orbitcalc.solver.solution import Solution
from orbitcalc.solver.special_cases import AllValues

_NARROWEST = 40


def write_working(
    solution: Solution, targets: Sequence[str], display: Display, latex: bool = False
) -> Working:
    """What leads to the targets, or else to the answer."""
    wanted = [name for name in targets or solution.answer if name in solution.values]
    wanted = [name for name in wanted if QUANTITIES[name].kind is not kinds.SENTENCE]
    derived = [name for name in solution.question.derived if name in solution.values]
    from_shape = "shape" in solution.extras
    ends = [*BINET_READS, *wanted] if from_shape else wanted
    with np.errstate(all="ignore"):
        derivation = Derivation(solution)
        route = derivation.steps_to(ends)
        names = {*ends, *_mentioned(route, solution)}
        values = {name: derivation.values[name] for name in (*solution.values, *names)}
        figures = Figures(replace(solution, values=values), [*sorted(names), *derived], display, latex)
        steps = list(_steps(derivation, route, wanted, figures))
    answers = [_answer(name, figures) for name in (*wanted, *derived)]
    if from_shape:
        step, force = binet(figures)
        steps, answers = [*(each for each in steps if each.name != step.name), step], [force, *answers]
    starts = names & (derivation.givens | (solution.values.keys() - solution.plan.steps.keys()))
    known = [name for name, quantity in QUANTITIES.items() if name in starts and quantity.may_be_given]
    givens = [name for name in known if name not in solution.assumed and solution.origins[name]]
    definitions = [Known(title, figures.symbols.formula(written)) for title, written in solution.definitions]
    return Working(
        givens=[*definitions, *(_known(name, figures) for name in givens)],
        constants=[_known(name, figures) for name in known if name not in givens],
        steps=steps,
        answers=answers,
        solution=figures.solution,
    )


def _mentioned(route: list[Deduction], solution: Solution) -> Iterator[str]:
    for step in route:
        yield step.gives
        yield from solution.plan.steps[step.gives].inputs if step.form == "search" else step.inputs


def _steps(
    derivation: Derivation, route: list[Deduction], wanted: Sequence[str], figures: Figures
) -> Iterator[WrittenStep]:
    """A step that only makes a constant or a copy has no number of its own, unless it is the answer."""
    ends = {*wanted, *derivation.givens}
    copies = {
        source.gives: step
        for source, step in pairwise(each for each in route if each.inputs and each.tree != ZERO)
        if source.gives not in ends and _renames(step, source, derivation.values, step.gives in ends)
    }
    roots = [step.gives for step in route if step.form == "search"]
    checked = [step.gives for step in route if step.gives in derivation.givens]
    route = [step for step in route if step.form != "search" and step not in copies.values()]
    folded = {step.gives: step for step in route if step.idle and step.gives not in ends}
    writer = StepWriter(derivation, figures, folded)
    if roots:
        yield writer.search(roots, checked)
    for step in route:
        if step.gives not in folded and (step.law or step.form == "formula"):
            yield writer.step(step, copies.get(step.gives))


def _renames(step: Deduction, source: Deduction, values: AllValues, is_answer: bool) -> bool:
    """Whether it only gives the step before it another name, so that one line can have both."""
    if step.form != "formula" or step.tree != named(QUANTITIES[source.gives].symbol):
        return False
    if source.form != "formula" or source.idle or source.tree.text == "argmin":
        return False
    factors = {*names_in(step.stated)} - {step.gives, source.gives}
    if not (is_answer or factors) or any((values[name] != 1).any() for name in factors):
        return False
    return bool(source.law) and not as_ratio(step.tree.text, source.tree, values)


def _known(name: str, figures: Figures) -> Known:
    solution = figures.solution
    if QUANTITIES[name].kind is kinds.WORD:
        return Known(figures.title(name), figures.readable(name), solution.assumed.get(name, ""))
    sides = [figures.symbol(name), *reversed(figures.forms(name))]
    if QUANTITIES[name].kind is kinds.GRAVITATIONAL_PARAMETER and solution.values.get("gravity", [False])[0]:
        sides.insert(1, "GM")
    return Known(figures.title(name), " = ".join(sides), solution.assumed.get(name, ""))


def _answer(name: str, figures: Figures) -> Known:
    if isinstance(name, Derived):
        return Known(name, figures.readable(name))
    if not QUANTITIES[name].kind.numeric:
        return Known(figures.title(name), figures.readable(name))
    return Known(figures.title(name), f"{figures.symbol(name)} = {figures.readable(name)}")


def sections(working: Working) -> list[tuple[str, list[Known]]]:
    """Those that stand before the steps."""
    both = (("Given", working.givens), ("Constants and defaults", working.constants))
    return [(title, knowns) for title, knowns in both if knowns]


def working_text(working: Working, shown: Callable[[str], str] = str, indent: int = 0) -> str:
    """As wide as the terminal, less `indent`. `shown` turns text into what the stream can display."""
    width = max(shutil.get_terminal_size().columns - indent, _NARROWEST)
    blocks = [[title, *_listed(knowns, width, shown)] for title, knowns in sections(working)]
    for number, step in enumerate(working.steps, 1):
        margin = " " * len(f"{number}. ")
        lines = (row for line in step.lines for row in _rows(line, width - len(margin), shown))
        heading = textwrap.wrap(f"{number}. {shown(step.title)}", width, subsequent_indent=margin)
        blocks.append([*heading, *(margin + row for row in lines)])
    if working.answers:
        blocks.append(["Answer", *_listed(working.answers, width, shown)])
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def _listed(knowns: list[Known], width: int, shown: Callable[[str], str]) -> Iterator[str]:
    column = min(max(len(known.title) for known in knowns), width // 2 - 4) + 4
    room = width - column
    for known in knowns:
        first, *rest = text_lines(shown(known.statement), room, room - 2)
        rows = [first, *("  " + row for row in rest)]
        if known.source and len(source := f"{rows[-1]}  ({shown(known.source)})") <= room:
            rows[-1] = source
        elif known.source:
            rows += textwrap.wrap(f"({shown(known.source)})", room)
        title = f"  {shown(known.title)}  "
        if len(title) > column:
            yield from textwrap.wrap(title, width, subsequent_indent="  ")
            title = ""
        for row in rows:
            yield title.ljust(column) + row
            title = ""


def _rows(line: Line, width: int, shown: Callable[[str], str]) -> Iterator[str]:
    if not isinstance(line, Chain):
        # No line ends inside a short formula.
        parts = shown(line).split("$")
        tied = "".join(
            part.replace(" ", "\0") if index % 2 and len(part) < width - 4 else part
            for index, part in enumerate(parts)
        )
        yield from (row.replace("\0", " ") for row in textwrap.wrap(tied, width, break_on_hyphens=False))
        return
    left = shown(line.left)
    if not line.rights or len(left) > width // 3:
        first, *rest = text_lines(left, width, width - 4)
        yield from (first, *("    " + row for row in rest))
        left = " "
    for right in line.rights:
        room = width - len(left) - 3
        first, *rest = text_lines(shown(right), room, room - 2)
        yield f"{left} = {first}" if left else f"= {first}"
        left = " " * text_width(left)
        yield from (left + (" " if row.startswith("= ") else "     ") + row for row in rest)
