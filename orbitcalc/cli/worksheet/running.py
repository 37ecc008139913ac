"""Running a whole worksheet. The answers are those of one line after another, but come sooner.

Problems of one form cost little more to solve together than one does alone. So the lines go in blocks. Each
pass over a block reads every line whose names are ready, and then solves their problems together. A line that
needs one of those waits for the next pass.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from orbitcalc.cli.worksheet.session import ParsedCommand, Session
from orbitcalc.worksheets.answers import Answer
from orbitcalc.worksheets.names import Unavailable
from orbitcalc.worksheets.solving import solve_all
from orbitcalc.worksheets.syntax import Line

LINES_IN_BLOCK = 250
MOST_WAITING = 20  # a pass stops after so many waiting lines in a row, since they are likely a long chain
_ENDS_A_BLOCK = re.compile(r"plot|\.\.|-symbols|-formula")


def run_all(session: Session, lines: Sequence[Line]) -> Iterator[Answer]:
    """Yield the answer to each line, in order."""
    for block in _blocks(lines):
        remaining = deque(block)
        answers: dict[int, Answer] = {}  # by line number
        while remaining:
            _run_pass(session, remaining, answers)
            while remaining and remaining[0].number in answers:
                answer = answers.pop(remaining.popleft().number)
                _record(session, answer)
                yield answer


def _blocks(lines: Sequence[Line]) -> Iterator[list[Line]]:
    block: list[Line] = []
    for line in lines:
        block.append(line)
        # Plot files must be written in the order of their lines, and a range is a block's worth already.
        # A letter's first line settles its meaning, so lines in symbols keep their order too.
        if len(block) == LINES_IN_BLOCK or _ENDS_A_BLOCK.search(line.code.lower()):
            yield block
            block = []
    yield block


def _run_pass(session: Session, lines: Iterable[Line], answers: dict[int, Answer]) -> None:
    """Add the answers of the lines that are ready. The session's names are left as they were."""
    names = session.names.answers
    before: dict[str, Answer | Unavailable | None] = {}
    unsolved: list[ParsedCommand] = []
    unready: set[str] = set()
    waiting = 0
    for line in lines:
        if line.number in answers:
            waiting = 0
        elif unready.isdisjoint(session.schedule.needs[line.number]):
            waiting = 0
            if isinstance(begun := session.begin(line), ParsedCommand):
                unsolved.append(begun)
            else:
                answers[line.number] = begun
        elif (waiting := waiting + 1) > MOST_WAITING:
            break
        if name := line.name:
            before.setdefault(name, names.get(name))
            if line.number in answers:
                unready.discard(name)
                names[name] = _as_named(answers[line.number])
            else:
                unready.add(name)
                names[name] = Unavailable(line.number, failed=False)

    outcomes = iter(solve_all([problem for each in unsolved for problem in each.problems]))
    for each in unsolved:
        answers[each.line.number] = session.finish(each, list(islice(outcomes, len(each.problems))))
    for name, earlier in before.items():
        if earlier:
            names[name] = earlier
        else:
            del names[name]


def _record(session: Session, answer: Answer) -> None:
    """Set the line's name. Solved problems are large, so let go of those that no later line names."""
    names = session.names.answers
    if name := answer.line.name:
        names[name] = _as_named(answer)
    for name in session.schedule.last_needed[answer.line.number]:
        if isinstance(held := names.get(name), Answer) and held.problems:
            names[name] = Unavailable(held.line.number, failed=False)


def _as_named(answer: Answer) -> Answer | Unavailable:
    return Unavailable(answer.line.number, failed=True) if answer.error else answer
