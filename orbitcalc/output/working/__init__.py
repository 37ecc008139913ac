"""The working: what is given, the steps from there, and the answer.

`route` chooses the steps. This module decides which of them get a number, `steps` writes each one,
and `text` or `output.markup` lays the result out.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.quantity import Derived
from orbitcalc.output.display import Display
from orbitcalc.output.working.angles import as_ratio
from orbitcalc.output.working.maths import MathsWriter
from orbitcalc.output.working.potentials import BINET_INPUTS, binet
from orbitcalc.output.working.route import SOLAR_DIGITS, SOLAR_UNITS, Route
from orbitcalc.output.working.steps import StepWriter
from orbitcalc.output.working.text import working_text
from orbitcalc.output.written import Known, Working, WrittenStep
from orbitcalc.solver.algebra import ZERO, named
from orbitcalc.solver.derivation import Deduction
from orbitcalc.solver.rules import names_in
from orbitcalc.solver.solution import Solution
from orbitcalc.solver.special_cases import AllValues

__all__ = ["Working", "working_text", "write_working"]


def write_working(
    solution: Solution, targets: Sequence[str], display: Display, latex: bool = False
) -> Working:
    """Return the working that leads to the targets, or to the answer if there are none."""
    wanted = [name for name in targets or solution.answer if name in solution.values]
    wanted = [name for name in wanted if QUANTITIES[name].kind is not kinds.SENTENCE]
    derived = [name for name in solution.question.derived if name in solution.values]
    from_shape = "shape" in solution.extras  # the user gave an orbit's shape, to find its force
    ends = [*BINET_INPUTS, *wanted] if from_shape else wanted
    with np.errstate(all="ignore"):
        route = Route(solution, ends, display)
        derivation = route.derivation
        names = {*ends, *_mentioned(route.steps, solution)}
        values = {name: derivation.values[name] for name in (*solution.values, *names)}
        shown = replace(solution, values=values, assumed=route.sources)
        maths = as_given = MathsWriter(shown, [*sorted(names), *derived], display, latex)
        if route.in_solar_units:
            display = display._replace(digits=min(display.digits, SOLAR_DIGITS))
            maths = MathsWriter(shown, [*sorted(names), *derived], display, latex)
        starts = names & (derivation.givens | derivation.known)
        known = [name for name, quantity in QUANTITIES.items() if name in starts and quantity.may_be_given]
        steps = list(_steps(route, wanted, maths, known))
    answers = [_answer(name, maths) for name in (*wanted, *derived)]
    if from_shape:
        step, force = binet(maths)
        steps = [*(each for each in steps if each.name != step.name), step]
        answers.insert(0, force)
    givens = [name for name in known if name not in route.sources and solution.origins[name]]
    in_solar_units = as_given.working_in(SOLAR_UNITS)
    lines = {name: _known(name, as_given if route.needs_si(name) else in_solar_units) for name in known}
    definitions = [Known(title, maths.symbols.formula(written)) for title, written in solution.definitions]
    return Working(
        givens=[*definitions, *(lines[name] for name in givens)],
        constants=[lines[name] for name in known if name not in givens],
        steps=steps,
        answers=answers,
        solution=maths.solution,
    )


def _mentioned(deductions: Sequence[Deduction], solution: Solution) -> Iterator[str]:
    for step in deductions:
        yield step.gives
        yield from _mentioned(step.through, solution)
        yield from solution.plan.steps[step.gives].inputs if step.form == "search" else step.inputs


def _steps(
    route: Route, wanted: Sequence[str], maths: MathsWriter, known: Sequence[str]
) -> Iterator[WrittenStep]:
    """Yield the numbered steps. A constant or a copy gets no number, unless it is what was sought."""
    derivation, deductions = route.derivation, route.steps
    ends = {*wanted, *derivation.givens}
    substantial = [step for step in deductions if step.inputs and step.tree != ZERO]
    copies = {
        source.gives: step
        for source, step in pairwise(substantial)
        if source.gives not in ends and _renames(step, source, derivation.values, step.gives in ends)
    }
    roots = [step.gives for step in deductions if step.form == "search"]
    checked = [step.gives for step in deductions if step.gives in derivation.givens]
    deductions = [step for step in deductions if step.form != "search" and step not in copies.values()]
    folded = {step.gives: step for step in deductions if step.idle and step.gives not in ends}
    writer = StepWriter(route, maths, folded, known)
    if roots:
        yield writer.search(roots, checked)
    for step in deductions:
        if step.gives not in folded and (step.law or step.form == "formula"):
            yield writer.step(step, copies.get(step.gives))


def _renames(step: Deduction, source: Deduction, values: AllValues, is_answer: bool) -> bool:
    """Return whether a step only renames the result of `source`, so that one line can have both."""
    if step.form != "formula" or step.tree != named(QUANTITIES[source.gives].symbol):
        return False
    if source.form != "formula" or source.idle or source.tree.text == "argmin":
        return False
    # The law may have other factors, which are 1 in this problem.
    factors = {*names_in(step.stated)} - {step.gives, source.gives}
    if not (is_answer or factors) or any((values[name] != 1).any() for name in factors):
        return False
    return bool(source.law) and not as_ratio(step.tree.text, source.tree, values)


def _known(name: str, maths: MathsWriter) -> Known:
    solution = maths.solution
    if QUANTITIES[name].kind is kinds.WORD:
        return Known(maths.title(name), maths.readable(name), solution.assumed.get(name, ""))
    sides = [maths.symbol(name), *reversed(maths.forms(name))]
    if QUANTITIES[name].kind is kinds.GRAVITATIONAL_PARAMETER and solution.values.get("gravity", [False])[0]:
        sides.insert(1, "GM")
    return Known(maths.title(name), " = ".join(sides), solution.assumed.get(name, ""))


def _answer(name: str, maths: MathsWriter) -> Known:
    if isinstance(name, Derived):
        return Known(name, maths.readable(name))
    if not QUANTITIES[name].kind.numeric:
        return Known(maths.title(name), maths.readable(name))
    return Known(maths.title(name), f"{maths.symbol(name)} = {maths.readable(name)}")
