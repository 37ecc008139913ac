"""Choosing among several orbits, regions or directions by --solution."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.wording import Message
from orbitcalc.solver.messages import Field
from orbitcalc.solver.multiple_solutions import MOST_NAMED, wanted_solution
from orbitcalc.solver.solution import Notice, shown_kind
from orbitcalc.solver.state import SolveState

Description: TypeAlias = tuple[Field, ...]  # the words and values that tell one option from the others


def measure(state: SolveState, value: float, kind: kinds.Kind = kinds.LENGTH) -> Field:
    """Return a value as a part of a message, in the problem's units."""
    return np.array([value]), shown_kind(kind, state.natural)


class Chooser:
    """The choices of one problem. --solution answers the first real one. Later ones take their default."""

    def __init__(self, state: SolveState) -> None:
        self._state, self._has_chosen = state, False

    def choose(self, options: Sequence[Description], what: str) -> int:
        """Return the index of an option. Without --solution it is 0, and a notice names the others."""
        if len(options) == 1 or self._has_chosen:
            return 0
        self._has_chosen = True
        question = self._state.question
        if question.settings.get("solution") is None:
            parts = [f"{len(options)} {what}. This one is ", *options[0]]
            for number, option in enumerate(options[1:MOST_NAMED], 2):
                parts += [f"; --solution {number} is ", *option]
            self._state.report.notices.append(Notice(np.array([True]), Message((*parts, "."))))
        return wanted_solution(question, len(options))

    def finish(self) -> None:
        """Mark that no choice is left. If there has been none, a --solution other than 1 is refused."""
        if not self._has_chosen:
            wanted_solution(self._state.question, 1)
