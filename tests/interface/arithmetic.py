"""Arithmetic on its own, as a worksheet's line or --get reads it."""

from orbitcalc.core.reading.arithmetic import Arithmetic, checked_text
from orbitcalc.core.reading.conversion import converted, split_unit


def calculate(text, label, names=None):
    text, unit = split_unit(checked_text(text, label))
    return converted(Arithmetic(checked_text(text, label), label, names), unit)
