"""The solver of `central`: it sets up the mass and the formula, and assembles the solution.

With --orbit the work is done in `shape.py`, and with --potential or --force in `in_potential.py`. Both keep
their values in a private SolveState, which applies the laws at a point and words the messages.
"""

from dataclasses import replace

import numpy as np

from orbitcalc.commands.central.choice import Chooser
from orbitcalc.commands.central.findings import Findings
from orbitcalc.commands.central.force_law import MASSES, ForceLaw
from orbitcalc.commands.central.shape import find_force
from orbitcalc.core import kinds
from orbitcalc.core.errors import InputError, MissingError, NumericalError
from orbitcalc.core.question import PARAMETER, Question
from orbitcalc.laws.masses import TWO_MASSES
from orbitcalc.physics.central import Unsolvable
from orbitcalc.reading.user_formula import Parameter
from orbitcalc.solver.command import Command
from orbitcalc.solver.defaults import Premise
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.plan import Plan
from orbitcalc.solver.restarts import Choices, Refusal
from orbitcalc.solver.rules import Limit
from orbitcalc.solver.solution import Solution
from orbitcalc.solver.solve import verified_solution, with_retries
from orbitcalc.solver.state import SolveState

_HAS_MASS = Limit("m == 0", "{m:named} must be above zero.")


def solve_central(command: Command, question: Question) -> Solution:
    """Solve for one orbit. The question's rows differ at most in their times."""
    question, parameters = _split_off_parameters(question)

    def attempt(choices: Choices) -> Solution:
        law = ForceLaw(question.settings, parameters)
        state = SolveState(command, question, Premise(), choices)
        _take_mass(state)
        law.supply_defaults(state)
        return _solution(state, law, _find(state, law))

    return with_retries(attempt)


def _split_off_parameters(question: Question) -> tuple[Question, dict[str, Parameter]]:
    """Return the question without the constants of the user's formula, and those constants."""
    givens, parameters = {}, {}
    for name, given in question.givens.items():
        if not name.startswith(PARAMETER):
            givens[name] = given
        elif given.value is None or not np.isfinite(given.value).all():
            raise InputError(f"{given.label} is not a finite number. Give one.")
        else:
            parameters[name.removeprefix(PARAMETER)] = Parameter(float(given.value[0]), given.unit)
    return question._replace(givens=givens), parameters


def _take_mass(state: SolveState) -> None:
    state.assume("light", False)
    state.use(TWO_MASSES, [_HAS_MASS])
    take_givens(state, MASSES)
    if "reduced_mass" in state:
        return
    if state.asked(*MASSES):
        raise MissingError(
            f"{state.flags(state.given)} alone leaves the reduced mass open. "
            "Give both --mass1 and --mass2, or about a fixed centre just --reduced-mass."
        )
    if not state.natural:
        raise MissingError("the moving body needs a mass. Add --reduced-mass, or both --mass1 and --mass2.")
    state.assume("reduced_mass", 1.0, "default")


def _find(state: SolveState, law: ForceLaw) -> Findings:
    """Find the force behind a shape, or the motion in a potential."""
    chooser = Chooser(state)
    try:
        if law.flag == "orbit":
            findings = find_force(state, law)
            chooser.finish()
            return findings
        from orbitcalc.commands.central.in_potential import find_motion  # which loads SciPy

        return find_motion(state, law, chooser)
    except Unsolvable as failure:
        template = f"--{law.flag}: {failure.message}. Check it, or change the start."
        where = (np.array([failure.radius]), kinds.LENGTH)
        raise Refusal(NumericalError, state.message(template, r=where)) from None


def _solution(state: SolveState, law: ForceLaw, findings: Findings) -> Solution:
    solution = verified_solution(state)
    plan = _plan_from_the_givens(state, findings)
    return replace(
        solution,
        plan=plan,
        steps={name: step for name, step in plan.steps.items() if name in solution.values},
        origins=plan.origins,
        definitions=[*law.definitions(state.natural), *findings.definitions],
        extras=dict(findings.extras),
    )


def _plan_from_the_givens(state: SolveState, findings: Findings) -> Plan:
    """Return a plan that starts at the givens. The state's own starts at the constants of the motion.

    The masses come first, then the steps back to those constants, then the steps on from them. A given that
    a search matched keeps its step, which shows that the search succeeded.
    """
    onward = {
        name: step
        for name, step in state.plan.steps.items()
        if name not in findings.steps_back and (name not in state.given or name in findings.matched)
    }
    masses = {name: step for name, step in onward.items() if name in MASSES}
    origins = {**state.plan.origins, **{name: frozenset([name]) for name in state.given}}
    return replace(state.plan, steps={**masses, **findings.steps_back, **onward}, origins=origins)
