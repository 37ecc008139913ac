"""Running a whole worksheet. The answers are those of one line after another, but come sooner.

The lines go in blocks. Each pass over a block reads every line whose names are ready, and then solves their
problems together.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from orbitcalc.cli.worksheet.session import Session, Unsolved
from orbitcalc.worksheets.answers import Answer
from orbitcalc.worksheets.names import Gone
from orbitcalc.worksheets.solving import solve_all
from orbitcalc.worksheets.syntax import Line

LINES_IN_BLOCK = 250


def run_all(session: Session, lines: Sequence[Line]) -> Iterator[Answer]:
    names = session.names
    for block in _blocks(lines):
        for answer in _run_block(session, block):
            if answer.line.name:
                names.answers[answer.line.name] = _as_named(answer)
            # A solved problem is large, so it is let go after the last line that names it.
            for name in session.plan.spent[answer.line.number]:
                if isinstance(spent := names.answers.get(name), Answer) and spent.problems:
                    names.answers[name] = Gone(spent.line.number, failed=False)
            yield answer


def _blocks(lines: Sequence[Line]) -> Iterator[list[Line]]:
    block: list[Line] = []
    for line in lines:
        block.append(line)
        # Files are written in the order of their lines, and many problems are a block's worth already.
        if len(block) == LINES_IN_BLOCK or "plot" in line.code.lower() or ".." in line.code:
            yield block
            block = []
    yield block


def _run_block(session: Session, block: Sequence[Line]) -> list[Answer]:
    """Leaves the names as it found them."""
    names = session.names
    named = [(line, line.name) for line in block]
    before = {name: names.answers.get(name) for _, name in named if name}
    answers: dict[int, Answer] = {}
    while len(answers) < len(block):
        unsolved: list[Unsolved] = []
        waiting: set[str] = set()
        for line, name in named:
            if line.number not in answers and waiting.isdisjoint(session.plan.needs[line.number]):
                found = session.begin(line)
                if isinstance(found, Unsolved):
                    unsolved.append(found)
                else:
                    answers[line.number] = found
            if name and line.number in answers:
                waiting.discard(name)
                names.answers[name] = _as_named(answers[line.number])
            elif name:
                waiting.add(name)
                names.answers[name] = Gone(line.number, failed=False)
        outcomes = iter(solve_all([posed for each in unsolved for posed in each.posed]))
        for each in unsolved:
            answers[each.line.number] = session.finish(each, list(islice(outcomes, len(each.posed))))
        for name, earlier in before.items():
            if earlier:
                names.answers[name] = earlier
            else:
                del names.answers[name]
    return [answers[line.number] for line in block]


def _as_named(answer: Answer) -> Answer | Gone:
    return Gone(answer.line.number, failed=True) if answer.error else answer
