"""Advice for a question with too few givens: which further one would do, read off the graph of laws."""

from collections.abc import Collection, Iterable

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, has
from orbitcalc.core.errors import MissingError, listed
from orbitcalc.core.quantity import flag_for
from orbitcalc.core.traits import Trait
from orbitcalc.solver.frontier import Frontier
from orbitcalc.solver.restarts import Refusal, Retry, Split
from orbitcalc.solver.rules import names_in
from orbitcalc.solver.solved_forms import SolvedForm, solved_forms
from orbitcalc.solver.state import SolveState

MOST_SUGGESTIONS = 5


def remedy(state: SolveState, goals: Collection[str]) -> str:
    """Return what to add so that all the goals follow, or nothing if no law that still applies gives them."""
    frontier: Frontier[SolvedForm] = Frontier(_numbers_needed, lambda *_: ())
    forms = (form for law in state.plan.laws for form in solved_forms(law))
    frontier.add([f for f in forms if not state.plan.knows(f.gives) and f.exists and _may_apply(state, f)])
    frontier = _after_learning(frontier, state.plan.origins)

    def is_enough(names: Iterable[str]) -> bool:
        return all(map(_after_learning(frontier, names).knows, goals))

    roles, command = state.question.roles, state.command
    unknown = [name for name in command.takes if name in QUANTITIES and not state.plan.knows(roles[name])]
    unknown = [name for name in unknown if [roles[name]] != list(goals) and name in command.columns]
    flags: list[str] = []
    for name in unknown:
        if len(flags) < MOST_SUGGESTIONS and is_enough([roles[name]]):
            flags.append(flag_for(name))
    if flags:
        return f"Add {'one of ' if len(flags) > 1 else ''}{listed(flags, 'or')}."
    return command.needs if is_enough(roles[name] for name in unknown) else ""


def _numbers_needed(form: SolvedForm) -> list[str]:
    """Leave out the truths that a form needs, since they follow once the numbers are known."""
    return [name for name in form.needs if QUANTITIES[name].kind is not kinds.TRUTH]


def _after_learning(frontier: Frontier[SolvedForm], names: Iterable[str]) -> Frontier[SolvedForm]:
    frontier = frontier.copy()
    for name in names:
        frontier.learn(name)
    while entry := frontier.pop():
        frontier.learn(entry[-1].gives)
    return frontier


def _may_apply(state: SolveState, form: SolvedForm) -> bool:
    """Return whether a form could still be used: it has not failed, and no condition is known to be false."""
    if form in state.choices.barred:
        return False
    parts = [part for each in form.conditions for part in ([each] if " or " in each else each.split(" and "))]
    try:
        return all(state.test(part).any() for part in parts if all(map(state.plan.knows, names_in(part))))
    except (Refusal, Retry, Split):  # a value that nothing asked for, and that does not exist
        return False


def require(state: SolveState, *goals: str) -> None:
    """Stop, and say what would do, unless the goals are known."""
    if any(goal not in state for goal in goals):
        advice = remedy(state, goals) or state.command.needs
        raise MissingError(f"the givens do not settle the orbit. {advice}")


def expect(state: SolveState, *goals: str, subjects: Collection[str] | None = None) -> None:
    """Say what would settle the goals, if they are open.

    It is an error if nothing follows from the subjects, which by default are the givens besides the body's.
    """
    missing = [goal for goal in goals if goal not in state]
    if not missing:
        return
    if subjects is None:
        subjects = [name for name in state.given if not has(name, Trait.BODY)]
    if not subjects:
        raise MissingError(f"too little is given. {state.command.needs}")
    advice = remedy(state, goals) or state.command.needs
    if all(state.plan.origins[name].isdisjoint(subjects) for name in results_found(state)):
        raise MissingError(f"nothing follows from {state.flags(subjects)} alone. {advice}")
    titles = listed(QUANTITIES[name].title for name in missing)
    state.fall_short(f"the givens do not settle the {titles}. {advice}")


def results_found(state: SolveState) -> list[str]:
    """Return the results that the laws have given so far, and that the user would see."""
    visible = {*state.command.columns, *state.question.named}
    return [name for name, step in state.plan.steps.items() if step.law and name in visible]
