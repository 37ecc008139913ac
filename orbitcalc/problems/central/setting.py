"""Setting up a `central` problem: its units, its mass and its start."""

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import AT_START, QUANTITIES
from orbitcalc.core.errors import InputError, MissingError, NumericalError
from orbitcalc.core.givens import take_givens
from orbitcalc.core.question import PARAMETER
from orbitcalc.core.reading.text import Style, bare_scale
from orbitcalc.core.rules import Formula, Limit, Rule, moved
from orbitcalc.core.user_formula import Parameter
from orbitcalc.core.work import Work
from orbitcalc.physics.central import Potential, Unsolvable
from orbitcalc.physics.central.work_done import potential_of
from orbitcalc.problems.central.law import Law
from orbitcalc.problems.central.shape import find_force
from orbitcalc.problems.laws.masses import TWO_MASSES
from orbitcalc.problems.orbit import warn_outside_model

_PARTS = "Parts of the velocity"
_MASSES = ("reduced_mass", "mass1", "mass2")
_POINT: list[Rule] = [
    Formula("Zenith angle", "gamma = pi/2 - zeta"),
    Formula("Angular momentum", "L = m*r*v*cos(gamma)"),
    Formula("Angular momentum", "L = m*r*v_t"),
    Formula("Conservation of angular momentum", "v_t = L/(m*r)"),
    Formula("At rest", "v_t = 0*v", "v == 0"),
    Formula(_PARTS, "v_r = v*sin(gamma)"),
    Formula(_PARTS, "v = sqrt(v_r^2 + v_t^2)"),
    Formula(_PARTS, "v = v_t/cos(gamma)"),
    Formula(_PARTS, "v_t = sqrt(v^2 - v_r^2)", fallback=True),
    Formula("Flight-path angle", "gamma = atan2(v_r, v_t)", "v_r != 0 or v_t != 0"),
    Formula("Zenith angle", "zeta = pi/2 - gamma"),
    Formula("Angular velocity", "nu_dot = L/(m*r^2)"),
]


def solve_central(work: Work) -> None:
    _one_orbit_at_a_time(work)
    law = Law(work.question.settings, _take_parameters(work))
    _choose_units(work, law)
    if work.asked("time"):
        work.rename_givens(AT_START)
    _take_mass(work)
    law.complete(work)
    try:
        if law.role == "orbit":
            find_force(work, law)
        else:
            _find_motion(work, law)
    except Unsolvable as failure:
        where = (np.array([failure.radius]), kinds.LENGTH)
        work.refuse_if(
            "true",
            f"--{law.role}: {failure.message}. Check it, or change the start.",
            NumericalError,
            r=where,
        )


def _one_orbit_at_a_time(work: Work) -> None:
    """Part the rows until they differ only in their times."""
    for name, given in work.question.givens.items():
        if name != "time" and given.value is not None and len(given.value) > 1:
            if not np.array_equal(given.value, np.full_like(given.value, given.value[0]), equal_nan=True):
                work.holds(np.arange(len(given.value)) < len(given.value) // 2)
            work.question = work.question._replace(
                givens={**work.question.givens, name: given.take(slice(1))}
            )


def _take_parameters(work: Work) -> dict[str, Parameter]:
    givens, parameters = dict(work.question.givens), {}
    for name in [name for name in givens if name.startswith(PARAMETER)]:
        given = givens.pop(name)
        if given.value is None or not np.isfinite(given.value).all():
            raise InputError(f"{given.label} is not a finite number. Give one.")
        parameters[name.removeprefix(PARAMETER)] = Parameter(float(given.value[0]), given.unit)
    work.question = work.question._replace(givens=givens)
    return parameters


def _choose_units(work: Work, law: Law) -> None:
    sized = [
        given for name, given in work.question.givens.items() if QUANTITIES[name].kind is not kinds.ANGLE
    ]
    si = work.question.settings.get("si")
    united = any(not given.bare for given in sized) or any(each.unit for each in law.parameters.values())
    work.natural = not (si or united)
    for given in sized:
        if united and not si and given.bare and given.value is not None and given.value.any():
            bare_scale(
                QUANTITIES[given.name], f"{given.label}, like the others,", Style(), f"{given.value[0]:g}"
            )


def _take_mass(work: Work) -> None:
    work.assume("light", False)
    work.use(TWO_MASSES, [Limit("m == 0", "{m:named} must be above zero.")])
    take_givens(work, _MASSES)
    if "reduced_mass" not in work:
        if not work.natural or work.asked(*_MASSES):
            raise MissingError(
                "the moving body needs a mass. Add --reduced-mass, or both --mass1 and --mass2."
            )
        work.assume("reduced_mass", 1.0, "default")


def _find_motion(work: Work, law: Law) -> None:
    from orbitcalc.problems.central.motion import follow

    work.use(moved(_POINT, work.renamed))
    take_givens(work, [name for name in work.question.givens if name != "energy"])
    if set(work.question.givens) - set(_MASSES) == {"radius"} and not law.needs_angular_momentum:
        _circle_through(work, law)
    settled = "angular_momentum" in work
    if not settled and (law.needs_angular_momentum or not ("radius" in work and "speed" in work)):
        raise MissingError(f"the angular momentum does not follow from these givens. {work.problem.needs}")
    potential = _potential(work, law)
    if (radius := work.values.get(work.own("radius"))) is not None:
        if not np.isfinite(potential(radius).value[0]):
            raise Unsolvable("it has no finite value at {r}", radius[0])
        energy = Formula(
            "Energy at a point",
            "E_tot = m*v^2/2 + V(r)",
            exactly=lambda m, v, r: m * v**2 / 2 + potential(r).value,
        )
        work.use(moved([energy], work.renamed))
    take_givens(work)
    if "energy" not in work and (unused := set(work.given) - {*_MASSES, "angular_momentum"}):
        raise InputError(f"{work.flags(unused)} needs an orbit to go with. {work.problem.needs}")
    if settled:
        follow(work, potential)
    else:
        work.warn_if("true", "the givens do not settle the orbit. Add --flight-path-angle.", suspect=False)
    if work.asked("time"):
        work.use(_POINT)
    work.use([Formula("Kinetic energy", "K = m*v^2/2")])
    if "radius" in work:
        work.record("Potential energy", "U", "U = V(r)", potential(work["radius"]).value)
    work.run()
    if not work.natural:
        warn_outside_model(work)


def _circle_through(work: Work, law: Law) -> None:
    radius = work["radius"]
    found = law.function(work)(radius)
    pull = found.slope if law.role == "potential" else -found.value
    work.refuse_if(
        ~(pull > 0),
        f"the force does not attract at {{r:named}}, so no circle passes there. {work.problem.needs}",
    )
    momentum = np.sqrt(work["reduced_mass"] * radius**3 * pull)
    work.record("The force supplies the centripetal force", "L", "L = sqrt(m*r^3*dV(r))", momentum)
    work.assume("radial_speed", 0.0, "a circle, by default")
    work.run()


def _potential(work: Work, law: Law) -> Potential:
    if law.role == "potential":
        return law.function(work)
    potential, zero = potential_of(law.function(work))
    where = "infinity" if np.isinf(zero) else "the centre" if zero == 0 else "r = {zero}"
    length = (np.array([zero]), kinds.LENGTH)
    work.store("potential_zero", work.phrase(f"V = 0 at {where}", zero=length))
    limit = "infinity" if np.isinf(zero) else f"{zero:g}"
    work.definitions.append(("potential", f"V(r) = integral(F(rho), r, {limit})"))
    return potential
