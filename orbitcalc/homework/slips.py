"""A slip is one mistake that a student may have made, with its rarity and the hint that names it."""

from enum import IntEnum
from typing import NamedTuple

from orbitcalc.homework.replay import Change

# Rarities add up, like negative logarithms of probabilities. One more is a slip made a few times less often.
CLASSIC, COMMON, OCCASIONAL, RARE = 1.0, 2.0, 3.0, 4.5


class Category(IntEnum):
    """The kind of a slip. Two hints are given together only if their categories differ."""

    ALGEBRA = 1
    QUANTITY = 2
    UNITS = 3
    PHYSICS = 4
    METHOD = 5
    ROUNDING = 6


class Hint(NamedTuple):
    """What the student is told. For a slip in one step it also has the step's law and formulas."""

    words: str  # a formula in it stands between backticks
    law: str = ""
    wrong: str = ""  # the formula with the slip
    right: str = ""
    vague: str = ""  # for --hint-only, where the words would say how to turn a wrong answer into the true one


class Slip(NamedTuple):
    rarity: float
    category: Category
    hint: Hint
    change: Change  # it is empty for a slip that comes after the working
