"""What is known of a worksheet before it runs: where each name is set, and how later lines use it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from orbitcalc.worksheets.syntax import NAME, Line

# A number, which is skipped, or a name. What follows the dot is left, since its hyphen may be a minus.
_MENTION = re.compile(rf"\d[\d.]*(?:[eE][-+]?\d+)?|π|({NAME})(?=\.({NAME}(?:-{NAME})*)|)")


class Schedule(NamedTuple):
    first_set: dict[str, int]  # each name's first line
    # By line:
    needs: dict[int, set[str]]  # the names in it
    used: dict[int, list[str]]  # the results that later lines ask of it, as they were typed
    spent: dict[int, set[str]]  # the names whose values nothing after it needs


def plan_for(lines: Sequence[Line], afterwards: Sequence[str] = ()) -> Schedule:
    """`afterwards` is arithmetic to be worked out at the end."""
    plan = Schedule({}, {}, {}, {})
    names = {line.name for line in lines}
    later: dict[str, list[str]] = {}  # each name's uses in the lines after this one, the last first
    for line in reversed([*lines, *(Line(0, text) for text in afterwards)]):
        name = line.name
        mentions = [(each, result) for each, result in _MENTION.findall(line.body) if each in names]
        plan.needs[line.number] = needs = {each for each, _ in mentions}
        plan.spent[line.number] = {each for each in (*needs, name) if each and each not in later}
        if name:
            plan.first_set[name] = line.number
            plan.used[line.number] = list(dict.fromkeys(filter(None, reversed(later.pop(name, [])))))
        for each, result in reversed(mentions):
            later.setdefault(each, []).append(result)
    return plan
