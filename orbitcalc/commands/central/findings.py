"""What either kind of `central` problem finds besides its values."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from orbitcalc.solver.plan import Step


class Findings(NamedTuple):
    extras: Mapping[str, Any]  # what the pictures and the working need, such as the path itself
    definitions: Sequence[tuple[str, str]] = ()  # formulas that follow from the user's, each titled
    steps_back: Mapping[str, Step] = {}  # from the givens to the constants of the motion and the start
    matched: Collection[str] = ()  # the givens that a numerical search matched
