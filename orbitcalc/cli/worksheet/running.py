"""Running a whole worksheet. The answers are those of one line after another, but come sooner.

Problems of one form cost little more to solve together than one does alone. So the lines go in blocks. Each
pass over a block reads every line whose names are ready, and then solves their problems together. A line that
needs one of those waits for the next pass. Many runs of one worksheet take each pass together.
"""

import re
from collections import deque
from collections.abc import Iterator, Sequence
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
    return (answer for _, answer in _run([_Progress(session, lines)]))


def run_together(sessions: Sequence[Session], lines: Sequence[Sequence[Line]]) -> list[list[Answer]]:
    """Run each session's lines, and return its answers."""
    answers: list[list[Answer]] = [[] for _ in sessions]
    for index, answer in _run(list(map(_Progress, sessions, lines))):
        answers[index].append(answer)
    return answers


class _Progress:
    """How far one session has got with its lines."""

    def __init__(self, session: Session, lines: Sequence[Line]) -> None:
        self.session, self._blocks = session, _blocks(lines)
        self.remaining: deque[Line] = deque()  # of the block
        self.answers: dict[int, Answer] = {}  # by line number
        self.before: dict[str, Answer | Unavailable | None] = {}  # the names that this pass has changed

    def has_lines(self) -> bool:
        self.remaining = self.remaining or deque(next(self._blocks, ()))
        return bool(self.remaining)

    def end_pass(self) -> None:
        """Put the session's names back as they were."""
        names = self.session.names.answers
        for name, earlier in self.before.items():
            if earlier:
                names[name] = earlier
            else:
                del names[name]
        self.before.clear()


def _run(runs: Sequence[_Progress]) -> Iterator[tuple[int, Answer]]:
    """Yield each answer after the index of its run. Those of one run are in order."""
    while going := [(index, run) for index, run in enumerate(runs) if run.has_lines()]:
        unsolved = [(run, each) for _, run in going for each in _begin_pass(run)]
        outcomes = iter(solve_all([problem for _, each in unsolved for problem in each.problems]))
        for run, each in unsolved:
            own = list(islice(outcomes, len(each.problems)))
            run.answers[each.line.number] = run.session.finish(each, own)
        for index, run in going:
            run.end_pass()
            while run.remaining and run.remaining[0].number in run.answers:
                answer = run.answers.pop(run.remaining.popleft().number)
                _record(run.session, answer)
                yield index, answer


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


def _begin_pass(run: _Progress) -> list[ParsedCommand]:
    """Add the answers of the lines that are ready, and return those that have a command to solve."""
    session, answers, before = run.session, run.answers, run.before
    names = session.names.answers
    unsolved: list[ParsedCommand] = []
    unready: set[str] = set()
    waiting = 0
    for line in run.remaining:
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
    return unsolved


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
