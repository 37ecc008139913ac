"""Arithmetic on its own, as a worksheet's line or --get reads it."""

from orbitcalc.reading.arithmetic import Arithmetic, checked_text
from orbitcalc.reading.conversion import converted, split_unit


def calculate(text, label, names=None):
    text, unit = split_unit(checked_text(text, label))
    return converted(Arithmetic(checked_text(text, label), label, names), unit)
