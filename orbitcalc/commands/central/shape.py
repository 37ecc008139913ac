"""`central --orbit`: the force from the shape of the path."""

from orbitcalc.commands.central.checking import check_givens
from orbitcalc.commands.central.force_law import MASSES, ForceLaw
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.core.wording import Message, number_text
from orbitcalc.physics.central.binet import exponent, needed_force, two_powers
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.solution import Listing
from orbitcalc.solver.state import SolveState

_NEEDED = {"angular_momentum", *MASSES}


def find_force(state: SolveState, law: ForceLaw) -> None:
    if extra := set(state.question.givens) - {*_NEEDED, "force_exponent"}:
        raise InputError(f"{state.flags(extra)} cannot go with --orbit, which needs only --angular-momentum.")
    take_givens(state, _NEEDED)
    if "angular_momentum" not in state:
        if not state.report.natural:
            raise MissingError("--orbit needs the pace of the motion too. Add --angular-momentum.")
        state.assume("angular_momentum", 1.0, "default")
    state.refuse_if("L == 0", "{L:named} must be above zero for the path to turn.")
    state.report.extras["shape"] = shape = law.function(state)
    needed = needed_force(shape)
    force = needed.force * state.compute("L^2/m")
    state.refuse_if(~(abs(force) < 1e300).all(keepdims=True), "the force is beyond the range of arithmetic.")
    columns = {"polar_angle": needed.angle, "radius": needed.radius, "force": force}
    state.report.listings.append(Listing("force_table", columns))
    if (power := exponent(needed)) is not None:
        written = "-L^2/m*u(psi)^2*(ddu(psi) + u(psi)) = constant*r(psi)^n_F"
        state.record("Binet's equation", "n_F", written, power)
        found = _written(state, {power: force[0] / needed.radius[0] ** power})
    elif terms := two_powers(needed._replace(force=force)):
        found = _written(state, terms)
    elif not force.any():
        found = Message(("none: the path is straight",))
    elif needed.radius.min() == needed.radius.max():
        found = Message(("a circle shows the force at one radius only",))
    else:
        found = Message(("not a power of r",))
    state.store("force_law", found)
    check_givens(state)


def _written(state: SolveState, terms: dict[float, float]) -> Message:
    state.report.extras["force_terms"] = terms
    text = " + ".join(f"{number_text(size)} r^{number_text(power)}" for power, size in terms.items())
    units = "" if state.report.natural else ", in SI"
    return Message((f"F = {text.replace('+ -', '- ')}{units}",))
