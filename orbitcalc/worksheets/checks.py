"""Marking a line of the form `check ARITHMETIC = ANSWER`."""

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.homework.checking import check
from orbitcalc.homework.claims import claim_about
from orbitcalc.reading.conversion import split_unit
from orbitcalc.reading.text import Style, checked_text
from orbitcalc.worksheets.answers import Mark
from orbitcalc.worksheets.arithmetic import Calculation
from orbitcalc.worksheets.names import Names


def mark_check(
    found: Calculation, arithmetic: str, answer: str, names: Names, tolerance: float | None
) -> Mark:
    """Compare an answer with the arithmetic's value. After `: UNIT`, a bare answer is in that unit."""
    solution, name, _ = found.value
    style = Style(si=solution.natural, unit=found.unit.unit if found.unit else "", names=names)
    claim = claim_about(QUANTITIES[name], answer, "the answer", style)
    title, _ = split_unit(checked_text(arithmetic, "the check"))
    return Mark(solution, check(solution, claim, tolerance), title)
