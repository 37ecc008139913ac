"""`central --orbit`: the force from the shape of the path."""

from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.core.givens import take_givens
from orbitcalc.core.phrase import Phrase, number_text
from orbitcalc.core.solution import Listing
from orbitcalc.core.work import Work
from orbitcalc.physics.central.binet import exponent, needed_force, two_powers
from orbitcalc.problems.central.law import Law

_NEEDED = {"angular_momentum", "reduced_mass", "mass1", "mass2"}


def find_force(work: Work, law: Law) -> None:
    if extra := set(work.question.givens) - _NEEDED:
        raise InputError(f"{work.flags(extra)} cannot go with --orbit, which needs only --angular-momentum.")
    take_givens(work)
    if "angular_momentum" not in work:
        if not work.natural:
            raise MissingError("--orbit needs the pace of the motion too. Add --angular-momentum.")
        work.assume("angular_momentum", 1.0, "default")
    work.refuse_if("L == 0", "{L:named} must be above zero for the path to turn.")
    work.extras["shape"] = shape = law.function(work)
    needed = needed_force(shape)
    force = needed.force * work.compute("L^2/m")
    work.refuse_if(~(abs(force) < 1e300).all(keepdims=True), "the force is beyond the range of arithmetic.")
    columns = {"polar_angle": needed.angle, "radius": needed.radius, "force": force}
    work.listings.append(Listing("force_table", columns))
    if (power := exponent(needed)) is not None:
        written = "-L^2/m*u(psi)^2*(ddu(psi) + u(psi)) = constant*r(psi)^n_F"
        work.definitions.append(("inverse radius", "u(psi) = 1/r(psi)"))
        work.record("Binet's equation", "n_F", written, power)
        found = _written(work, {power: force[0] / needed.radius[0] ** power})
    elif terms := two_powers(needed._replace(force=force)):
        found = _written(work, terms)
    elif not force.any():
        found = Phrase(("none: the path is straight",))
    elif needed.radius.min() == needed.radius.max():
        found = Phrase(("a circle shows the force at one radius only",))
    else:
        found = Phrase(("not a power of r",))
    work.store("force_law", found)


def _written(work: Work, terms: dict[float, float]) -> Phrase:
    text = " + ".join(f"{number_text(size)} r^{number_text(power)}" for power, size in terms.items())
    return Phrase((f"F = {text.replace('+ -', '- ')}" + ", in SI" * (not work.natural),))
