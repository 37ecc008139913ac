"""A plan says which step gives each variable, and a run computes its values.

A plan holds no values. It depends only on the laws, on which variables are known, and on the outcomes of a
few conditions such as `e == 0`. So the same plan serves many rows, and `planner` can cache it.

Everything that computes is a `Run` of a plan. An answer checks each value (`checked_run`), a search runs on
guesses (`forward`), the working reads what no result needed (`special_cases`), and a hint replaces a step.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from orbitcalc.solver.rules import Law
from orbitcalc.solver.solved_forms import SolvedForm


class Step(NamedTuple):
    """How one variable is found: by a solved form of a law, or in a way that a command has recorded."""

    gives: str
    law: str  # its name; empty for an auxiliary law
    inputs: Sequence[str]
    recorded: str = ""  # the equation that a value satisfies, if the command found it by itself
    recorded_form: str = ""
    solved_form: SolvedForm | None = None
    branch: int = 0

    @property
    def written(self) -> str:
        """The formula, the equation that was solved, or a verdict's condition."""
        if self.solved_form is None:
            return self.recorded
        return self.solved_form.written(self.branch) or self.solved_form.law.equation

    @property
    def form(self) -> str:
        """What kind of step it is: "formula", "equation", "verdict", "search" or "chosen"."""
        if self.solved_form is None:
            return self.recorded_form
        return "formula" if self.solved_form.written(self.branch) else "equation"


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """An immutable list of steps, with the conditions under which it holds."""

    steps: Mapping[str, Step] = field(default_factory=dict)  # by the variable that each gives, in order
    origins: Mapping[str, frozenset[str]] = field(default_factory=dict)  # the givens behind each variable
    outcomes: Mapping[str, bool] = field(default_factory=dict)  # of the conditions that chose the steps
    forks: Mapping[str, str] = field(default_factory=dict)  # what had several solutions, and this one's name
    forked: frozenset[str] = frozenset()  # those variables, and all that rest on them
    laws: tuple[Law, ...] = ()  # all that are in force, whether or not a step uses them
    shortcuts: tuple[Law, ...] = ()

    def knows(self, name: str) -> bool:
        return name in self.origins

    def origins_of(self, names: Iterable[str]) -> frozenset[str]:
        return frozenset().union(*(self.origins[name] for name in names))


class HasInputs(Protocol):
    @property
    def inputs(self) -> Sequence[str]: ...


def behind(steps: Mapping[str, HasInputs], names: Iterable[str]) -> set[str]:
    """Return these variables, and all those that the steps use on the way to them."""
    found: set[str] = set()
    pending = list(names)
    while pending:
        if (name := pending.pop()) not in found:
            found.add(name)
            pending += steps[name].inputs if name in steps else ()
    return found


class Run(dict[str, Any]):
    """The values of a plan's variables. Each is computed when it is first read, and no sooner."""

    def __init__(self, plan: Plan, known: Mapping[str, Any]) -> None:
        super().__init__(known)
        self.plan = plan

    def __missing__(self, name: str) -> Any:
        self[name] = value = self.compute(self.plan.steps[name])
        return value

    def compute(self, step: Step) -> Any:
        """Return the value of one step. A subclass may check, mask or replace it."""
        if step.solved_form is None:
            raise KeyError(step.gives)
        return step.solved_form.solutions(self)[step.branch]
