"""The parts of a working that is ready to lay out. Its maths is either all plain text or all LaTeX."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from orbitcalc.solver.solution import Solution


class Chain(NamedTuple):
    """A chain of equalities, with a line for each right side. If it has none, `left` is the whole line."""

    left: str
    rights: Sequence[str] = ()


# A line of a step is a chain, or a sentence with its maths between dollar signs.
Line: TypeAlias = Chain | str


class Known(NamedTuple):
    """A given, a constant or an answer."""

    title: str
    statement: str
    source: str = ""


class WrittenStep(NamedTuple):
    name: str  # the variable that it finds
    law: str
    title: str
    lines: list[Line]
    equation: str  # the law as a book states it
    formula: str  # the law as it is used here
    substitution: str  # the formula with its numbers
    also: Sequence[str] = ()  # the other variables that the same search found


class Working(NamedTuple):
    givens: list[Known]
    constants: list[Known]
    steps: list[WrittenStep]
    answers: list[Known]
    solution: Solution  # with every value that the steps reach

    @property
    def preamble(self) -> list[tuple[str, list[Known]]]:
        """The lists that stand before the steps, each with its title."""
        lists = (("Given", self.givens), ("Constants and defaults", self.constants))
        return [(title, knowns) for title, knowns in lists if knowns]
