"""The pieces of an answer as plain text, which the terminal and the documents share."""

from dataclasses import dataclass, field

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import listed
from orbitcalc.output.cells import text_with_unit
from orbitcalc.output.display import Display
from orbitcalc.solver.solution import Solution
from orbitcalc.worksheets.answers import Answer, Mark, Value

MOST_LISTED = 10  # wrong checks, in the tally
LONGEST_SHOWN = 300  # characters, of an answer that cannot be read


def value_text(value: Value, display: Display) -> str:
    solution, name, _ = value
    return text_with_unit(solution, name, display.readable_units([solution], [name])[name], display.digits)


def with_values_put_in(pieces: tuple[str | Value, ...], digits: int) -> str:
    """Return arithmetic with its names' values put in. They are in SI, so that it is true as written."""

    def number(value: Value) -> str:
        solution, name, _ = value
        unit = Display().machine_unit(name, solution.kind_of(name))
        text = text_with_unit(solution, name, unit, digits)
        return text if text.replace(".", "").isdigit() else f"({text})"

    if len(pieces) < 2:
        return ""
    return "".join(piece if isinstance(piece, str) else number(piece) for piece in pieces)


def brief_rows(answer: Answer, solution: Solution) -> list[tuple[str, str]]:
    """Return each result's title and value. One of several problems leads with what tells it apart."""
    names = list(dict.fromkeys([*answer.varying, *answer.brief_names(solution)]))
    names = [name for name in names if name in solution.values]
    units = answer.display.readable_units([solution], names)
    digits = answer.display.digits
    return [(QUANTITIES[name].title, text_with_unit(solution, name, units[name], digits)) for name in names]


def unstated_body(solution: Solution) -> str:
    """Return a remark such as "about Earth" if the body was assumed, and otherwise nothing."""
    return f"about {solution.body}" if solution.body and "body" not in solution.question.givens else ""


def mark_lines(mark: Mark, digits: int) -> list[str]:
    """Return the verdict on a check and its hints, titled with the arithmetic that was checked."""
    from orbitcalc.output.marking import check_lines

    first, *rest = check_lines(mark.solution, mark.check, digits, mark.hint_only)
    title = QUANTITIES[mark.check.claim.name].title
    return [first.replace(f": {title} =", f": {mark.title or title} =", 1), *rest]


def response_lines(answer: Answer) -> list[str]:
    """Return the verdict on a student's answer that could not be compared with the result."""
    response = answer.response
    if not response or answer.marks or answer.in_symbols:
        return []
    if response.verdict == "blank":
        return [f"blank: {response.question} has no answer."]
    return [
        f"{response.verdict}: {response.question} = {response.text[:LONGEST_SHOWN]}",
        f"  hint: {response.hint}.",
    ]


@dataclass
class Tally:
    """The count of checks and failed lines, for the summary and the exit status."""

    checks: int = 0
    wrong: list[int] = field(default_factory=list)  # the line of each wrong check
    unmarked: int = 0  # checks on lines that failed
    failures: int = 0
    questions: list[str] = field(default_factory=list)  # those of the wrong checks that are a class's

    def add(self, answer: Answer) -> None:
        self.checks += len(answer.verdicts)
        self.wrong += [answer.line.number for correct in answer.verdicts if not correct]
        if answer.response and not all(answer.verdicts):
            self.questions.append(answer.response.question)
        if answer.error:
            self.failures += 1
            if answer.line.code.lower().startswith("check "):
                self.unmarked += 1

    def text(self) -> str:
        total = self.checks + self.unmarked
        if not total:
            return ""
        right = self.checks - len(self.wrong)
        parts = [f"{right:,} of {total:,} {'check' if total == 1 else 'checks'} right"]
        if self.questions:  # a student has not seen the lines
            parts.append(f"see {listed(self.questions)}")
        elif lines := list(dict.fromkeys(self.wrong)):
            shown = [str(line) for line in lines[:MOST_LISTED]]
            if len(lines) > MOST_LISTED:
                shown.append("more")
            parts.append(f"see {'line' if len(lines) == 1 else 'lines'} {listed(shown)}")
        if self.unmarked:
            parts.append(f"{self.unmarked:,} could not be marked")
        return "; ".join(parts) + "."
