"""What is known of a worksheet before it runs: where each name is set, and how later lines use it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from orbitcalc.reading.results import UNCERTAINTY
from orbitcalc.worksheets.syntax import NAME, Line
from orbitcalc.worksheets.withholding import withheld_lines

# A number, which is skipped, or a name. What follows the dot is left, since its hyphen may be a minus.
_MENTION = re.compile(rf"\d[\d.]*(?:[eE][-+]?\d+)?|π|({NAME})(?=\.({NAME}(?:-{NAME})*)|)")


class Schedule(NamedTuple):
    first_set: dict[str, int]  # each name's first line
    # By line:
    needs: dict[int, set[str]]  # the names in it
    used: dict[int, list[str]]  # the results that later lines ask of it, as they were typed
    last_needed: dict[int, set[str]]  # the names whose values nothing after it needs
    withheld: set[int]  # the lines that could give away the answer of one with --hint-only


def make_schedule(lines: Sequence[Line], gets: Sequence[Line] = ()) -> Schedule:
    """Scan the lines from last to first. The arithmetic of the `gets` is calculated after them all."""
    schedule = Schedule({}, {}, {}, {}, set())
    names = {line.name for line in lines}
    later: dict[str, list[str]] = {}  # the results asked of each name after this line, the last first
    for line in reversed([*lines, *(Line(0, get.body) for get in gets)]):
        name = line.name
        found = _MENTION.findall(line.body)
        found += [(each.removesuffix(UNCERTAINTY), "") for each, _ in found if each.endswith(UNCERTAINTY)]
        mentions = [(each, result) for each, result in found if each in names]
        needs = {each for each, _ in mentions}
        schedule.needs.setdefault(line.number, set()).update(needs)  # every --get is line 0
        schedule.last_needed[line.number] = {each for each in (*needs, name) if each and each not in later}
        if name:
            schedule.first_set[name] = line.number
            results = [result for result in reversed(later.pop(name, [])) if result]
            schedule.used[line.number] = list(dict.fromkeys(results))
        for each, result in reversed(mentions):
            later.setdefault(each, []).append(result)
    schedule.withheld.update(withheld_lines(lines, schedule.needs))
    return schedule
