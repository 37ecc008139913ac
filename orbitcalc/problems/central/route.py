"""From the givens of `central` to a path in its potential: straight on, or back to its constants first."""

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.core.question import Given
from orbitcalc.laws.central import AT_A_POINT, KINETIC_ENERGY
from orbitcalc.physics.central import Potential, Unsolvable
from orbitcalc.physics.central.potential import potential_of
from orbitcalc.physics.central.sketch import Potentials
from orbitcalc.problems.cautions import warn_outside_model
from orbitcalc.problems.central.arrival import arrive
from orbitcalc.problems.central.checking import check_givens
from orbitcalc.problems.central.force_law import MASSES, ForceLaw
from orbitcalc.problems.central.motion import follow
from orbitcalc.problems.central.recovery import Recovery
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.rules import Law, moved

_MOTION = {"speed", "flight_path_angle", "zenith_angle", "radial_speed", "transverse_speed"}


def find_motion(attempt: Attempt, law: ForceLaw) -> None:
    if _leads_forwards(attempt):
        _go_forwards(attempt, law)
    else:
        _go_back_first(attempt, law)
    if not attempt.natural:
        warn_outside_model(attempt)


def _leads_forwards(attempt: Attempt) -> bool:
    """Whether the givens are only an energy, an angular momentum, a start and a time, as far as they go."""
    usual = map(attempt.own, (*MASSES, *_MOTION, "energy", "angular_momentum", "radius", "time"))
    if attempt.question.givens.keys() - set(usual) or (attempt.renamed and not attempt.asked("time")):
        return False
    if not attempt.asked(*_MOTION):
        return True
    paced = attempt.asked("speed", "transverse_speed", "angular_momentum") or not attempt.asked("energy")
    return attempt.asked("radius") and paced


def _go_back_first(attempt: Attempt, law: ForceLaw) -> None:
    givens = attempt.question.givens
    recovery = Recovery(attempt, _potentials(attempt, law), law.needs_angular_momentum)
    recovery.run()
    work = recovery.work
    unused = givens.keys() - set(MASSES)
    if "angular_momentum" not in work and len(unused) > 2:  # they may fix it, but not by any route here
        raise MissingError(
            f"no way was found from {attempt.flags(unused)} to an orbit. {attempt.problem.needs}"
        )
    found = [name for name in ("angular_momentum", "energy", attempt.own("radius")) if name in work]
    used = frozenset().union(*(work.origins[name] for name in found))
    climb = attempt.own("radial_speed")
    # It keeps digits that the energy has lost, but only if the energy came from it.
    if climb in work and "energy" in work and work.origins[climb] <= work.origins["energy"]:
        found += [] if work.choices.matched else [climb]
    for name in found if "energy" in work else set(found) & {"angular_momentum"}:
        attempt.store(name, work[name], work.origins[name])
    if "energy" in work and climb not in attempt and _starts_at_an_apsis(work, used):
        attempt.store(climb, np.zeros(1), work.origins[attempt.own("radius")])
    if "energy" not in work:
        used = work.origins.get("angular_momentum", used)

    kept = {name: given for name, given in givens.items() if name in (*MASSES, "time")}
    attempt.question = attempt.question._replace(givens=kept)
    target = givens.get("polar_angle") or givens.get("radius")
    _go_forwards(attempt, law, target)
    if target and "time" in attempt.steps:
        used |= {target.name}
    attempt.question = attempt.question._replace(givens=givens)
    searched = (*work.choices.matched, *(attempt.steps["time"].inputs if "time" in attempt.steps else ()))
    check_givens(attempt, used & givens.keys(), searched)
    _show_the_way_back(attempt, work, found)


def _starts_at_an_apsis(work: Attempt, used: frozenset[str]) -> bool:
    """Exactly. The energy alone would leave the start a little to one side."""
    if (radius := work.get(work.own("radius"))) is None:
        return False
    zeros = {"flight_path_angle": 0, "radial_speed": 0, "zenith_angle": np.pi / 2}
    marks = {"periapsis": radius, "apoapsis": radius} | {work.own(name): zeros[name] for name in zeros}
    return any(name in used and work[name] == value for name, value in marks.items())


def _show_the_way_back(attempt: Attempt, work: Attempt, found: list[str]) -> None:
    """Put the steps that led to what was found before those that led on from it."""
    behind, pending = set(), list(found)
    while pending:
        if (name := pending.pop()) in work.steps and name in attempt and name not in behind:
            behind.add(name)
            pending += work.steps[name].inputs
    first = {name: step for name, step in work.steps.items() if name in behind}
    for name in first:
        attempt.values[name] = work[name]
    masses = {name: step for name, step in attempt.steps.items() if name in MASSES}
    attempt.steps = {**masses, **first, **attempt.steps} | first


def _go_forwards(attempt: Attempt, law: ForceLaw, target: Given | None = None) -> None:
    """`target` says where to stop, if no time does."""
    attempt.use(moved(AT_A_POINT, attempt.renamed))
    take_givens(attempt, [name for name in attempt.question.givens if name != "energy"])
    if set(attempt.question.givens) - set(MASSES) == {"radius"} and not law.needs_angular_momentum:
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
    if "energy" not in attempt and (unused := set(attempt.given) - {*MASSES, "angular_momentum"}):
        raise InputError(f"{attempt.flags(unused)} needs an orbit to go with. {attempt.problem.needs}")
    if settled:
        follow(attempt, potential)
    else:
        attempt.warn_if("true", "the givens do not settle the orbit. Add --flight-path-angle.", suspect=False)
    if attempt.renamed:
        if "time" not in attempt and "path" in attempt.extras:
            arrive(attempt, target)
        attempt.use(AT_A_POINT)
    attempt.use([KINETIC_ENERGY])
    if "radius" in attempt:
        attempt.record("Potential energy", "U", "U = V(r)", potential(attempt["radius"]).value)
    attempt.plan()


def _potentials(attempt: Attempt, law: ForceLaw) -> Potentials:
    """For any angular momentum, in case the formula holds it."""
    if not law.needs_angular_momentum:
        potential = (
            law.function(attempt) if law.role == "potential" else potential_of(law.function(attempt))[0]
        )
        return lambda radius, _: potential(radius)
    if law.role == "potential":
        return lambda radius, momentum: law.function(attempt, momentum)(radius + 0 * momentum)
    momentum = attempt.question.givens.get("angular_momentum")
    if momentum is None:
        raise MissingError(
            "a --force with L in it needs --angular-momentum. Add it, or give the --potential."
        )
    potential = potential_of(law.function(attempt, momentum.value))[0]
    return lambda radius, _: potential(radius)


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
