"""`central --orbit`: the force and the potential that the shape of a path needs, by Binet's equation."""

import numpy as np

from orbitcalc.commands.central.checking import check_givens
from orbitcalc.commands.central.findings import Findings
from orbitcalc.commands.central.force_law import MASSES, ForceLaw
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.core.wording import Message, number_text
from orbitcalc.physics.central.binet import (
    ForceTable,
    kinetic_energy,
    needed_force,
    potential_of_powers,
    power_law_exponent,
    two_powers,
)
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.solution import Listing
from orbitcalc.solver.state import SolveState

_NEEDED = {"angular_momentum", *MASSES}
_BINET = "-L^2/m*u(psi)^2*(ddu(psi) + u(psi)) = constant*r(psi)^n_F"


def find_force(state: SolveState, law: ForceLaw) -> Findings:
    """Fill in the state with a table of the force and the potential, and with any formulas for them."""
    _take_angular_momentum(state)
    shape = law.function(state)
    per_unit = needed_force(shape)
    table = per_unit._replace(force=per_unit.force * state.compute("L^2/m"))
    too_large = np.array([not (abs(table.force) < 1e300).all()])
    state.refuse_if(too_large, "the force is beyond the range of arithmetic.")
    if (power := power_law_exponent(per_unit)) is not None:
        state.record("Binet's equation", "n_F", _BINET, power)
        terms = {power: table.force[0] / table.radius[0] ** power}
    else:
        terms = two_powers(table)
    state.store("force_law", Message((_force_text(table, terms, state.natural),)))
    state.store("potential_law", Message((_potential_text(table, terms, state.natural),)))
    if terms or not table.force.any():
        potential = potential_of_powers(terms, table.radius)
    else:
        potential = -kinetic_energy(shape, table.angle) * state.compute("L^2/m")
    columns = {"polar_angle": table.angle, "radius": table.radius, "force": table.force}
    state.report.listings.append(Listing("force_table", {**columns, "potential_energy": potential}))
    check_givens(state)
    return Findings({"shape": shape, "force_terms": terms})


def _take_angular_momentum(state: SolveState) -> None:
    if extra := set(state.question.givens) - {*_NEEDED, "force_exponent"}:
        raise InputError(f"{state.flags(extra)} cannot go with --orbit, which needs only --angular-momentum.")
    take_givens(state, _NEEDED)
    if "angular_momentum" not in state:
        if not state.natural:
            raise MissingError("--orbit needs the pace of the motion too. Add --angular-momentum.")
        state.assume("angular_momentum", 1.0, "default")
    state.refuse_if("L == 0", "{L:named} must be above zero for the path to turn.")


def _force_text(table: ForceTable, terms: dict[float, float], natural: bool) -> str:
    """Return the force as a formula, or say why there is none. `terms` has the coefficient of each power."""
    if terms:
        return _sum_text("F", [_power_text(size, power) for power, size in terms.items()], natural)
    if not table.force.any():
        return "none: the path is straight"
    if table.radius.min() == table.radius.max():
        return "a circle shows the force at one radius only"
    return "not a power of r"


def _potential_text(table: ForceTable, terms: dict[float, float], natural: bool) -> str:
    """Return the integral of the force's terms, or say where the table's potential has its zero."""
    if not terms:
        return "no formula; the table's is for a total energy of zero" if table.force.any() else "V = 0"
    texts = [
        f"{number_text(-size)} ln(r)" if power == -1 else _power_text(-size / (power + 1), power + 1)
        for power, size in terms.items()
    ]
    return _sum_text("V", texts, natural)


def _power_text(size: float, power: float) -> str:
    return f"{number_text(size)} r^{number_text(power)}"


def _sum_text(letter: str, terms: list[str], natural: bool) -> str:
    return f"{letter} = {' + '.join(terms).replace('+ -', '- ')}{'' if natural else ', in SI'}"
