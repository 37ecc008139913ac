"""What is known of a worksheet before it runs: where each name is set, and how later lines use it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from orbitcalc.sheets.syntax import NAME, Line

_MENTION = re.compile(rf"({NAME})(?=\.({NAME}(?:-{NAME})*)|)")  # a hyphen may also be a minus


class Plan(NamedTuple):
    first_set: dict[str, int]  # each name's first line
    used: dict[int, list[str]]  # by line, the results that later lines ask of it, as they were typed
    spent: dict[int, list[str]]  # by line, the names whose values nothing after it needs


def plan_for(lines: Sequence[Line], afterwards: Sequence[str] = ()) -> Plan:
    """`afterwards` is arithmetic to be worked out at the end."""
    plan = Plan({}, {}, {})
    names = {line.name for line in lines}
    needed: dict[str, list[str]] = {}

    def note(text: str) -> list[str]:
        fresh = []
        for name, result in reversed(_MENTION.findall(text)):
            if name in names:
                fresh += [name] if name not in needed else []
                needed.setdefault(name, []).append(result)
        return fresh

    for text in afterwards:
        note(text)
    for line in reversed(lines):
        name = line.name
        unused = [name] if name and name not in needed else []
        if name:
            plan.first_set[name] = line.number
            plan.used[line.number] = list(dict.fromkeys(filter(None, reversed(needed.pop(name, [])))))
        plan.spent[line.number] = [*unused, *(each for each in note(line.body) if each != name)]
    return plan
