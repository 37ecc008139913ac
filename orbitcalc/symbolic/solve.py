"""From givens in letters to a sample at which the problem has a solution, with the body's own letters."""

from collections.abc import Mapping, Sequence
from typing import Any

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.question import Given
from orbitcalc.reading.results import plain_names
from orbitcalc.solver.command import Command
from orbitcalc.solver.solution import ASSUMED_BODY, DEFAULT, Solution
from orbitcalc.symbolic.expressions import value_of
from orbitcalc.symbolic.givens import InLetters
from orbitcalc.symbolic.problem import BODY_LETTERS, Problem
from orbitcalc.symbolic.sampling import (
    at_real_values,
    best_sample,
    faults_of,
    nudged,
    sample_at,
    solution_of,
)
from orbitcalc.symbolic.shared_letters import SharedLetters
from orbitcalc.symbolic.solution import SymbolicSolution


def solve_in_symbols(
    command: Command,
    givens: Sequence[InLetters | Given],
    settings: Mapping[str, Any],
    earlier: SharedLetters | None = None,
) -> SymbolicSolution:
    """Solve one problem whose givens may be letters. `settings` are a question's."""
    settings = {name: value for name, value in settings.items() if name != "wanted"}
    wanted = plain_names(settings.get("named", ()))
    if command.parameters:  # it has a user's formula in place of laws
        from orbitcalc.symbolic.central.solution import solve_central

        return solve_central(command, givens, settings, wanted, earlier)
    problem = Problem(command, givens, settings, earlier)
    sample = best_sample(problem, wanted)
    if (
        "body_radius" in command.takes
        and "body_radius" not in problem.formulas
        and any(faults_of(sample, wanted)[:3])
    ):
        # The givens may set the body's mass, and still need its radius.
        with_radius = Problem(command, givens, settings, earlier)
        with_radius.add_figure("body_radius")
        other = best_sample(with_radius, wanted)
        if not problem.has_real_values and faults_of(other, wanted)[:3] < faults_of(sample, wanted)[:3]:
            problem, sample = with_radius, other
    if problem.has_real_values:
        at_real_values(problem)  # so that an error has the user's own numbers
    probe = solution_of(problem, sample)

    added = [name for name in BODY_LETTERS if name in problem.formulas.keys() - problem.typed]
    sources = dict.fromkeys(added, ASSUMED_BODY if probe.assumes_the_body else probe.body or "")
    for name, (value, source) in _assumed_figures(problem, probe).items():
        problem.add_figure(name, value)
        sources[name] = source
    if probe.body and "body" in command.takes:  # a given mass would otherwise keep its other figures away
        problem.words.setdefault("body", Given("body", "--body", word=probe.body))
    sample = sample_at(problem, {**nudged(problem), **sample.values})
    return SymbolicSolution(problem, sample._replace(outcome=solution_of(problem, sample)), sources)


def _assumed_figures(problem: Problem, solution: Solution) -> dict[str, tuple[float, str]]:
    """Return the value and source of each constant that the solver assumed, and can take as a given."""
    assumed = {name: (solution.values[name].flat[0], source) for name, source in solution.assumed.items()}
    if "mu" in assumed and "gravitational_constant" in solution.values:
        mu, source = assumed.pop("mu")
        constant = solution.values["gravitational_constant"].flat[0]
        if formula := problem.formulas.get("gravitational_constant"):  # which the sample has nudged
            constant = value_of(formula.expression, problem.values)
        assumed["mass1"] = mu / constant, source
    return {
        name: (value, source)
        for name, (value, source) in assumed.items()
        if name in problem.command.takes and value > 0 and not source.startswith(DEFAULT) and _is_figure(name)
    }


def _is_figure(name: str) -> bool:
    return QUANTITIES[name].kind.numeric and not QUANTITIES[name].vector
