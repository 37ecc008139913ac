"""Setting up a `central` problem: its units, its mass and its start."""

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import AT_START, QUANTITIES
from orbitcalc.core.errors import InputError, MissingError, NumericalError
from orbitcalc.core.question import PARAMETER
from orbitcalc.core.reading.text import Style, bare_scale
from orbitcalc.core.user_formula import Parameter
from orbitcalc.laws.masses import TWO_MASSES
from orbitcalc.laws.point import VELOCITY_PARTS
from orbitcalc.physics.central import Potential, Unsolvable
from orbitcalc.physics.central.potential import potential_of
from orbitcalc.problems.cautions import warn_outside_model
from orbitcalc.problems.central.force_law import ForceLaw
from orbitcalc.problems.central.shape import find_force
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.rules import Law, Limit, Rule, moved

_MASSES = ("reduced_mass", "mass1", "mass2")
_POINT: list[Rule] = [
    Law("Angular momentum", "L = m*r*v*cos(gamma)", gives="L"),
    Law("Angular momentum", "L = m*r*v_t", gives="L v_t"),
    Law("Angular velocity", "nu_dot = L/(m*r^2)", gives="nu_dot"),
    *VELOCITY_PARTS,
]


def solve_central(attempt: Attempt) -> None:
    _one_orbit_at_a_time(attempt)
    if unsupported := list(filter(attempt.problem.passes_through, attempt.question.givens)):
        raise InputError(f"central cannot start from {attempt.flags(unsupported)}. {attempt.problem.needs}")
    law = ForceLaw(attempt.question.settings, _take_parameters(attempt))
    _choose_units(attempt, law)
    if attempt.asked("time"):
        attempt.rename_givens(AT_START)
    _take_mass(attempt)
    law.complete(attempt)
    try:
        if law.role == "orbit":
            find_force(attempt, law)
        else:
            _find_motion(attempt, law)
    except Unsolvable as failure:
        where = (np.array([failure.radius]), kinds.LENGTH)
        attempt.refuse_if(
            "true",
            f"--{law.role}: {failure.message}. Check it, or change the start.",
            NumericalError,
            r=where,
        )


def _one_orbit_at_a_time(attempt: Attempt) -> None:
    """Split the rows until they differ only in their times."""
    for name, given in attempt.question.givens.items():
        if name != "time" and given.value is not None and len(given.value) > 1:
            if not np.array_equal(given.value, np.full_like(given.value, given.value[0]), equal_nan=True):
                attempt.holds(np.arange(len(given.value)) < len(given.value) // 2)
            attempt.question = attempt.question._replace(
                givens={**attempt.question.givens, name: given.take(slice(1))}
            )


def _take_parameters(attempt: Attempt) -> dict[str, Parameter]:
    givens, parameters = dict(attempt.question.givens), {}
    for name in [name for name in givens if name.startswith(PARAMETER)]:
        given = givens.pop(name)
        if given.value is None or not np.isfinite(given.value).all():
            raise InputError(f"{given.label} is not a finite number. Give one.")
        parameters[name.removeprefix(PARAMETER)] = Parameter(float(given.value[0]), given.unit)
    attempt.question = attempt.question._replace(givens=givens)
    return parameters


def _choose_units(attempt: Attempt, law: ForceLaw) -> None:
    sized = [
        given for name, given in attempt.question.givens.items() if QUANTITIES[name].kind is not kinds.ANGLE
    ]
    si = attempt.question.settings.get("si")
    united = any(not given.bare for given in sized) or any(each.unit for each in law.parameters.values())
    attempt.natural = not (si or united)
    for given in sized:
        if united and not si and given.bare and given.value is not None and given.value.any():
            bare_scale(
                QUANTITIES[given.name], f"{given.label}, like the others,", Style(), f"{given.value[0]:g}"
            )


def _take_mass(attempt: Attempt) -> None:
    attempt.assume("light", False)
    attempt.use(TWO_MASSES, [Limit("m == 0", "{m:named} must be above zero.")])
    take_givens(attempt, _MASSES)
    if "reduced_mass" not in attempt:
        if not attempt.natural or attempt.asked(*_MASSES):
            raise MissingError(
                "the moving body needs a mass. Add --reduced-mass, or both --mass1 and --mass2."
            )
        attempt.assume("reduced_mass", 1.0, "default")


def _find_motion(attempt: Attempt, law: ForceLaw) -> None:
    from orbitcalc.problems.central.motion import follow

    attempt.use(moved(_POINT, attempt.renamed))
    take_givens(attempt, [name for name in attempt.question.givens if name != "energy"])
    if set(attempt.question.givens) - set(_MASSES) == {"radius"} and not law.needs_angular_momentum:
        _circle_through(attempt, law)
    settled = "angular_momentum" in attempt
    if not settled and (law.needs_angular_momentum or not ("radius" in attempt and "speed" in attempt)):
        raise MissingError(f"the angular momentum does not follow from these givens. {attempt.problem.needs}")
    potential = _potential(attempt, law)
    if (radius := attempt.get(attempt.own("radius"))) is not None:
        if not np.isfinite(potential(radius).value[0]):
            raise Unsolvable("it has no finite value at {r}", radius[0])
        energy = Law(
            "Energy at a point",
            "E_tot = m*v^2/2 + V(r)",
            gives="E_tot",
            exactly={"E_tot": lambda m, v, r: m * v**2 / 2 + potential(r).value},
        )
        attempt.use(moved([energy], attempt.renamed))
    take_givens(attempt)
    if "energy" not in attempt and (unused := set(attempt.given) - {*_MASSES, "angular_momentum"}):
        raise InputError(f"{attempt.flags(unused)} needs an orbit to go with. {attempt.problem.needs}")
    if settled:
        follow(attempt, potential)
    else:
        attempt.warn_if("true", "the givens do not settle the orbit. Add --flight-path-angle.", suspect=False)
    if attempt.asked("time"):
        attempt.use(_POINT)
    attempt.use([Law("Kinetic energy", "K = m*v^2/2", gives="K")])
    if "radius" in attempt:
        attempt.record("Potential energy", "U", "U = V(r)", potential(attempt["radius"]).value)
    attempt.plan()
    if not attempt.natural:
        warn_outside_model(attempt)


def _circle_through(attempt: Attempt, law: ForceLaw) -> None:
    radius = attempt["radius"]
    found = law.function(attempt)(radius)
    pull = found.slope if law.role == "potential" else -found.value
    attempt.refuse_if(
        ~(pull > 0),
        f"the force does not attract at {{r:named}}, so no circle passes there. {attempt.problem.needs}",
    )
    momentum = np.sqrt(attempt["reduced_mass"] * radius**3 * pull)
    attempt.record("The force supplies the centripetal force", "L", "L = sqrt(m*r^3*dV(r))", momentum)
    attempt.assume("radial_speed", 0.0, "a circle, by default")
    attempt.plan()


def _potential(attempt: Attempt, law: ForceLaw) -> Potential:
    if law.role == "potential":
        return law.function(attempt)
    potential, zero = potential_of(law.function(attempt))
    where = "infinity" if np.isinf(zero) else "the centre" if zero == 0 else "r = {zero}"
    length = (np.array([zero]), kinds.LENGTH)
    attempt.store("potential_zero", attempt.message(f"V = 0 at {where}", zero=length))
    limit = "infinity" if np.isinf(zero) else f"{zero:g}"
    attempt.definitions.append(("potential", f"V(r) = integral(F(rho), r, {limit})"))
    return potential
