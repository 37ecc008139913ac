"""Defaults, such as a level launch or the Earth as the central body, and when they give way.

The rule is that a default applies unless the givens say otherwise. They can say so in two ways.

- They contradict it. A `Premise` is a set of defaults. The solver tries a command's premises in turn and
  takes the first that has a solution, in which the givens must fix every default that was dropped.
- They fix it. `rank.left_free` finds which defaults the givens leave free, whatever their values. A
  provisional premise gives way for the same reason: with its defaults, a given would be to spare.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from orbitcalc.core.question import Question


class Premise(NamedTuple):
    """One way to read a question: the defaults to take, and those that the givens must then replace."""

    presumed: Mapping[str, Any] = {}
    to_find: tuple[str, ...] = ()
    unsought: tuple[str, ...] = ()  # if a search would have to find one of these, another premise goes first
    provisional: bool = False  # it yields to the next if it fails, or leaves a given to spare
    explains: bool = False  # if all fail, its error is reported, and not that of an earlier premise


def giving_way(defaults: Mapping[str, float], premises: Sequence[Premise] = (Premise(),)) -> list[Premise]:
    """Return the premises with all the defaults, then with fewer and fewer. The last default goes first."""
    found = []
    for count in range(len(defaults), -1, -1):
        for kept in combinations(defaults, count):
            presumed = {name: defaults[name] for name in kept}
            dropped = tuple(name for name in defaults if name not in kept)
            found += [
                each._replace(presumed={**each.presumed, **presumed}, to_find=each.to_find + dropped)
                for each in premises
            ]
    return found


def untaken(defaults: Mapping[str, float], question: Question) -> dict[str, float]:
    """Return the defaults of those variables that are not given."""
    return {name: value for name, value in defaults.items() if name not in question.givens}
