"""The working, ready to lay out. Its maths is plain text or LaTeX throughout."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from orbitcalc.solver.solution import Solution


class Chain(NamedTuple):
    """A left side, and what it equals, a line each. With none, the left side is the whole line."""

    left: str
    rights: Sequence[str] = ()


# A sentence has its maths between dollar signs.
Line: TypeAlias = Chain | str


class Known(NamedTuple):
    title: str
    statement: str
    source: str = ""


class WrittenStep(NamedTuple):
    name: str
    law: str
    title: str
    lines: list[Line]
    equation: str  # the law as a book states it
    formula: str  # as it is used
    substitution: str
    also: Sequence[str] = ()  # what a search found beside it


class Working(NamedTuple):
    givens: list[Known]
    constants: list[Known]
    steps: list[WrittenStep]
    answers: list[Known]
    solution: Solution  # with every value that the steps reach
