"""The answer to one line of a worksheet, as every output format receives it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, TextIO

from orbitcalc.core.catalogue import is_vector
from orbitcalc.core.errors import OrbitError
from orbitcalc.core.quantity import Renamed
from orbitcalc.output.display import Display
from orbitcalc.output.selection import varying_givens
from orbitcalc.reading.amounts import Amount
from orbitcalc.solver.solution import Solution
from orbitcalc.worksheets.correlation import TrackedSolution
from orbitcalc.worksheets.syntax import Line

if TYPE_CHECKING:
    from orbitcalc.homework.checking import Check
    from orbitcalc.output.written import Working
    from orbitcalc.worksheets.formula_answers import FormulaAnswer


class Value(NamedTuple):
    """One result of a solution. Arithmetic is the one result of a solution made for it."""

    solution: Solution
    name: str
    amount: Amount | None  # None for a word


class Mark(NamedTuple):
    """The verdict on one check."""

    solution: Solution
    check: "Check"
    title: str = ""  # what was checked, as a check line has it
    hint_only: bool = False


class Response(NamedTuple):
    """A student's answer to one question, from a column of --input."""

    question: str  # the name on the right of the check
    text: str  # as it was typed
    unit: str = ""  # of its column
    decimal_mark: str = ""
    verdict: str = ""  # right, wrong, blank or unreadable, once it is marked
    hint: str = ""  # if it could not be compared with the result
    is_about_units: bool = False


class Remark(NamedTuple):
    level: str  # warning or note
    text: str


def own_name(display: Display, typed: str) -> str | None:
    """Return the result that a line gave this name, as in --get laps=1d/period."""
    return next(
        (name for name, _ in display.wanted if isinstance(name, Renamed) and str(name) == typed), None
    )


@dataclass
class Answer:
    """All that one line came to. Which fields are set depends on its `kind`."""

    line: Line
    display: Display
    kind: str = "comment"  # or command, value, check, formula or error
    problems: Sequence[TrackedSolution] = ()  # a command's; several if it has a range or a repeated flag
    value: Value | None = None  # of arithmetic, or of a command with one --get
    targets: Sequence[str] = ()  # the results that it asks for, or that later lines do
    marks: Sequence[Mark] = ()
    error: OrbitError | None = None
    remarks: list[Remark] = field(default_factory=list)
    steps: bool = False
    substitution: str = ""  # the working of arithmetic
    shows_table: bool = False  # it shows the command's whole table
    picture: Callable[[TextIO], None] | None = None
    plot_file: str | None = None
    # Draws a command's problems, given the values of --plot, --plot-file and --view.
    draw: Callable[[bool, str | None, str | None], Callable[[TextIO], None] | None] | None = None
    is_carried: bool = False  # it has --on
    craft_mass: Amount | None = None  # what the burns so far have left
    in_symbols: "FormulaAnswer | None" = None  # which stands in for the problems, the value and the marks
    response: Response | None = None  # to a check that is a question
    is_withheld: bool = False  # by --hint-only

    @property
    def is_value(self) -> bool:
        """Whether the line's name alone stands for a value, and not for a whole command."""
        return bool(self.in_symbols.value if self.in_symbols else self.value)

    @property
    def verdicts(self) -> list[bool]:
        """Whether each check on the line is right."""
        if self.response:
            return [self.response.verdict == "right"]
        return self.in_symbols.verdicts if self.in_symbols else [mark.check.correct for mark in self.marks]

    @property
    def solutions(self) -> list[Solution]:
        return [problem.solution for problem in self.problems]

    @cached_property
    def varying(self) -> list[str]:
        """The givens that tell several problems apart."""
        return varying_givens(self.solutions) if len(self.problems) > 1 else []

    def brief_names(self, solution: Solution) -> list[str]:
        """Return the results that the line shows: its answer, and those that later lines use."""
        asked = [name for name, _ in self.display.wanted]
        usual = solution.answer
        if self.is_carried:  # --on gives a frame, but the user has not asked for vectors
            usual = [name for name in usual if not (name in solution.highlights and is_vector(name))]
        names = dict.fromkeys([*(asked or usual), *self.targets])
        return [name for name in names if name in solution.values] or solution.results[:4]

    def working(self, solution: Solution, latex: bool = False) -> "Working":
        """Return the working without its list of answers, since the line's own answer follows it."""
        from orbitcalc.output.working import write_working

        return write_working(solution, self.brief_names(solution), self.display, latex)._replace(answers=[])
