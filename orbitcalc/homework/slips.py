"""What a slip is, and how likely each sort is."""

from enum import IntEnum
from typing import NamedTuple

from orbitcalc.homework.replay import Change

# Rarities. They add up, and each step of one stands for a slip that is made a few times less often.
CLASSIC, COMMON, OCCASIONAL, RARE = 1.0, 2.0, 3.0, 4.5


class Sort(IntEnum):
    """Two hints are given only if their sorts differ."""

    ALGEBRA = 1
    QUANTITY = 2
    UNITS = 3
    PHYSICS = 4
    METHOD = 5


class Hint(NamedTuple):
    words: str  # a formula in it stands between backticks
    law: str = ""  # the step's name, and its formula with and without the slip
    wrong: str = ""
    right: str = ""


class Slip(NamedTuple):
    rarity: float
    sort: Sort
    hint: Hint
    change: Change
