"""What a plain `mass` means among the results: the one mass that was solved for."""

from collections.abc import Sequence

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, having
from orbitcalc.core.errors import InputError, listed
from orbitcalc.core.traits import Trait
from orbitcalc.solver.solution import Solution

_BODIES = ("mass1", "mass2")
_OF_THE_CRAFT = [name for name in having(Trait.ROCKET) if QUANTITIES[name].kind is kinds.MASS]


def solved_mass(solutions: Sequence[Solution], label: str) -> str:
    """Return the one mass that these problems find, or raise an error that lists the choices."""
    found = list(dict.fromkeys(name for solution in solutions for name in _solved_masses(solution)))
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(f"{label}: more than one mass is solved for here. Name {listed(found, 'or')}.")
    known = [name for name in solutions[0].results if QUANTITIES[name].kind is kinds.MASS]
    choices = known or [name for name in _BODIES if name in solutions[0].command.results]
    raise InputError(f"{label}: no body's mass is solved for here. Name {listed(choices, 'or')}.")


def _solved_masses(solution: Solution) -> list[str]:
    """Return the masses that the givens lead to. The total counts only if neither of its parts is known."""

    def is_solved(name: str) -> bool:
        if name not in solution.steps or name in solution.question.givens:
            return False
        return bool(solution.origins[name] - {"gravitational_constant"})  # or it is only a body's own figure

    total = ["total_mass"] if solution.values.keys().isdisjoint(_BODIES) else []
    return list(filter(is_solved, [*_BODIES, *total, *_OF_THE_CRAFT]))
