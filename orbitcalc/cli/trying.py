"""Trying the changes that an error suggests, so that it offers only those that work.

An error comes with `Suggestion`s, each a change to the typed line. Here each changed line is solved, with
nothing printed or written, and the error gains a sentence for those that have an answer.
"""

import os
import re
import shlex
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from orbitcalc.cli.command_list import CALCULATIONS
from orbitcalc.cli.options import flags_of, normalised
from orbitcalc.cli.parsing import command_named, parse
from orbitcalc.cli.request import Request, read_request
from orbitcalc.core.columns import Batch
from orbitcalc.core.errors import THE_COMMAND, OrbitError, Suggestion, listed
from orbitcalc.reading.config import configured
from orbitcalc.reading.series import batches_of
from orbitcalc.solver.batch import solve_batch

MOST_OFFERED = 4  # flags or commands, in one sentence
ROWS_TRIED = 20  # of a range or a file, in search of one that has an answer
# It solves a line, and raises the error if there is one. It returns False if the line cannot be tried.
Attempt = Callable[[Sequence[str]], bool]


def attempt_command_line(words: Sequence[str]) -> bool:
    name = command_named(words[0])
    arguments = parse(name, words[1:])
    if name not in CALCULATIONS:
        return True  # it has nothing to solve, or else it has files to write
    with configured(arguments.one("config")):
        return _attempt(read_request(arguments))


def _attempt(request: Request) -> bool:
    if request.in_symbols:
        from orbitcalc.cli.symbols import solve_each

        solve_each(request)
        return True
    if request.input is not None and not os.path.isfile(request.input):
        return False  # a pipe can be read only once
    batch = _first_problems(request)
    request = request.for_batch(batch)
    solved = solve_batch(request.command, batch, request.settings)
    if not solved.solutions:
        raise solved.errors[0]
    request.require_asked(solved.solutions[0])
    return True


def _first_problems(request: Request) -> Batch:
    if request.input is None:
        return next(batches_of(request.flags, ROWS_TRIED))
    from orbitcalc.cli.many import opened_table

    with opened_table(request, request.input, ROWS_TRIED) as (_, table):
        return next(table.batches)


class _Trial(NamedTuple):
    suggestion: Suggestion
    line: list[str]
    new: str  # the first flag or command that is new in the line
    works: bool = False
    fault: OrbitError | None = None


def with_suggestions(
    error: OrbitError, words: Sequence[str], attempt: Attempt = attempt_command_line, is_first: bool = True
) -> OrbitError:
    """Return the error of a line, with those of its suggestions that work."""
    trials: list[_Trial] = []
    for suggestion in error.suggestions:
        line, new = _changed(words, suggestion.changes)
        if line == list(words):  # there is nothing to try
            trials.append(_Trial(suggestion, line, next(iter(suggestion.changes.values()))))
        elif all(line != trial.line for trial in trials):
            trials.append(_tried(_Trial(suggestion, line, new), attempt))
    working = [trial for trial in trials if trial.works]
    sentences = []
    for sentence in dict.fromkeys(trial.suggestion.sentence for trial in working):
        alike = [trial for trial in working if trial.suggestion.sentence == sentence]
        sentences.append(sentence.format(_news(alike), line=shlex.join(["orbitcalc", *alike[0].line])))
    if trials and not working and (first := trials[0]).suggestion.otherwise:
        sentences.append(first.suggestion.otherwise.format(_news(trials)))
        if first.fault and len(trials) == 1 and is_first:
            fault = with_suggestions(first.fault, first.line, attempt, is_first=False)
            sentences.append(f"That leaves another fault: {fault}")
        elif first.fault:
            sentences.append("That alone does not solve the line.")
    return type(error)(" ".join([str(error), *sentences]))


def _tried(trial: _Trial, attempt: Attempt) -> _Trial:
    # With no flags after a command, or with a call for help, only the command's name is in question.
    if len(trial.line) == 1 or "--help" in trial.line:
        return trial._replace(works=True)
    try:
        return trial._replace(works=attempt(trial.line))
    except OrbitError as fault:
        return trial._replace(fault=fault)


def _news(trials: Sequence[_Trial]) -> str:
    return listed(list(dict.fromkeys(trial.new for trial in trials))[:MOST_OFFERED], "or")


def _changed(words: Sequence[str], changes: Mapping[str, str]) -> tuple[list[str], str]:
    """Return the line with the changes made, and the first thing that is new in it.

    It is left as it is if a given would be repeated, since that would pose two problems in place of one.
    """
    name = normalised(words[0])
    options = flags_of(name) if name in CALCULATIONS else {}

    def main_flag(word: str) -> str:
        flag = normalised(word.partition("=")[0]) if word.startswith("-") else ""
        return options[flag].flags[0] if flag in options else flag

    by_flag = {main_flag(old): new for old, new in changes.items() if old != THE_COMMAND}
    typed = set(map(main_flag, words[1:]))
    # A switch, or a flag that is only to be given a value, is added if it was not typed.
    added = [
        old
        for old, new in by_flag.items()
        if old not in typed and f"{new} ".startswith(f"{old} ") and "{}" not in new
    ]
    line, rest = [changes.get(THE_COMMAND, words[0])], [*words[1:], *added]
    news = line[:] if THE_COMMAND in changes else []
    while rest:
        word = rest.pop(0)
        if (flag := main_flag(word)) not in by_flag:
            line.append(word)
            continue
        new_flag, _, new_value = by_flag[flag].partition(" ")
        if flag in options and main_flag(new_flag) in typed - {"", *by_flag}:
            return list(words), ""
        values = word.split("=", 1)[1:] if flag not in added else []
        if not values and rest and flag not in added and flag in options and options[flag].value:
            values = [rest.pop(0)]
        if new_value:
            values = [
                new_value.format(*(f"({each})" if re.search("[-+]", each) else each for each in values))
            ]
        if new_flag:
            line += [new_flag, *values]
            news.append(shlex.join([new_flag, *values]) if new_value else new_flag)
    return line, next(iter(news), "")
