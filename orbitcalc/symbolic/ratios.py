"""A problem's formulas as multiples of another's."""

from orbitcalc.core.errors import InputError
from orbitcalc.symbolic.combining import simplified
from orbitcalc.symbolic.expressions import is_vector
from orbitcalc.symbolic.shared_letters import SharedLetters
from orbitcalc.symbolic.solution import Formula, SymbolicSolution


class Ratios(SymbolicSolution):
    """The later of two problems that share their letters. Each formula is divided by the first's."""

    def __init__(self, later: SymbolicSolution, first: SymbolicSolution, letters: SharedLetters) -> None:
        vars(self).update(vars(later), in_numbers=None)  # the values are not ratios, so none is shown
        self._later, self._first, self._letters = later, first, letters

    def formula(self, name: str) -> Formula:
        above = self._later.formula(name)
        if not above.tree:
            return above
        below = self._first.formula(name)
        if is_vector(below.expression) or below.expression == 0:
            what = "a vector" if is_vector(below.expression) else "zero"
            raise InputError(f"the first problem's {name} is {what}, so --ratio has no multiple of it.")
        conditions = list(dict.fromkeys([*below.conditions, *above.conditions]))
        return simplified(above.expression / below.expression, conditions, self._letters)
