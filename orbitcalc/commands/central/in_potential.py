"""`central --potential` and `--force`: from the givens to a path.

A path follows from the constants of the motion, which are the energy and the angular momentum, and from a
start. If the givens state those, or a point and its velocity, the path is followed straight away. Other
givens are first traced back to them (`constants_of_motion.py`), and then compared with the path
(`checking.py`).
"""

from collections.abc import Collection

import numpy as np

from orbitcalc.commands.cautions import warn_outside_model
from orbitcalc.commands.central.arrival import find_time, record_end
from orbitcalc.commands.central.checking import check_givens
from orbitcalc.commands.central.choice import Chooser
from orbitcalc.commands.central.constants_of_motion import Recovered, recover_constants
from orbitcalc.commands.central.findings import Findings
from orbitcalc.commands.central.force_law import MASSES, ForceLaw
from orbitcalc.commands.central.motion import describe_circle, describe_motion, effective_potential
from orbitcalc.commands.central.region import Clues
from orbitcalc.core import kinds
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.core.question import Given
from orbitcalc.laws.central import AT_A_POINT, KINETIC_ENERGY
from orbitcalc.laws.point import VELOCITY_PARTS
from orbitcalc.physics.central import Potential, Unsolvable
from orbitcalc.physics.central.families import Potentials
from orbitcalc.physics.central.potential import potential_of
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.plan import behind
from orbitcalc.solver.rules import Law, in_role, variables_of
from orbitcalc.solver.state import SolveState

_VELOCITY = variables_of(VELOCITY_PARTS)


def find_motion(state: SolveState, law: ForceLaw, chooser: Chooser) -> Findings:
    """Fill in the state with the motion in the law's potential."""
    if _leads_forwards(state):
        findings = _go_forwards(state, law, chooser, state.question.givens.keys() - set(MASSES), Clues())
    else:
        findings = _go_back_first(state, law, chooser)
    if not state.natural:
        warn_outside_model(state)
    return findings


def _leads_forwards(state: SolveState) -> bool:
    """Return whether the path follows from the givens as they stand, as far as they go."""
    givens, roles = state.question.givens, state.question.roles
    direct = {roles[name] for name in (*MASSES, *_VELOCITY, "energy", "angular_momentum", "radius", "time")}
    if not givens.keys() <= direct or (roles and not state.asked("time")):
        return False
    if not state.asked(*_VELOCITY):
        return True
    speed_is_from_energy = state.asked("energy") and not state.asked(
        "speed", "transverse_speed", "angular_momentum"
    )
    return state.asked("radius") and not speed_is_from_energy


# Going back


def _go_back_first(state: SolveState, law: ForceLaw, chooser: Chooser) -> Findings:
    givens = state.question.givens
    recovered = recover_constants(state, _potentials(state, law), law.needs_angular_momentum, chooser)
    scratch = recovered.state
    others = givens.keys() - set(MASSES)
    if "angular_momentum" not in scratch and len(others) > 2:  # they may fix it, but not by any route here
        raise MissingError(f"no way was found from {state.flags(others)} to an orbit. {state.command.needs}")
    found, used = _adopt_constants(state, recovered)

    target = givens.get("polar_angle") or givens.get("radius")
    findings = _go_forwards(state, law, chooser, givens.keys() & {"time"}, recovered.clues, target)
    matched = recovered.matched
    if target and "time" in state.plan.steps:  # a search found the time at which the target is reached
        used, matched = used | {target.name}, (*matched, target.name)
    check_givens(state, used & givens.keys())

    shared = {name: step for name, step in scratch.plan.steps.items() if name in state}
    needed = behind(shared, found)
    steps_back = {name: step for name, step in shared.items() if name in needed}
    state.values.update({name: scratch[name] for name in steps_back})
    return findings._replace(steps_back=steps_back, matched=matched)


def _adopt_constants(state: SolveState, recovered: Recovered) -> tuple[list[str], frozenset[str]]:
    """Enter the constants of the motion and the start. Return their names, and the givens behind them."""
    scratch, origins = recovered.state, recovered.state.plan.origins
    radius, radial_speed = state.question.roles["radius"], state.question.roles["radial_speed"]
    found = [name for name in ("angular_momentum", "energy", radius) if name in scratch]
    used = scratch.plan.origins_of(found)
    if "energy" not in scratch:  # then only the circular orbits can be found, and they need no start
        if "angular_momentum" in scratch:
            used = origins["angular_momentum"]
            state.store("angular_momentum", scratch["angular_momentum"], used)
        return found, used
    # The radial speed keeps digits that the energy has lost, but only if the energy came from it.
    if radial_speed in scratch and origins[radial_speed] <= origins["energy"] and not recovered.matched:
        found.append(radial_speed)
    for name in found:
        state.store(name, scratch[name], origins[name])
    if radial_speed not in state and _starts_at_an_apsis(scratch, used):
        state.store(radial_speed, np.zeros(1), origins[radius])
    return found, used


def _starts_at_an_apsis(scratch: SolveState, used: frozenset[str]) -> bool:
    """Return whether a given puts the start exactly at an apsis. The energy would leave it a little aside."""
    roles = scratch.question.roles
    if (radius := scratch.get(roles["radius"])) is None:
        return False
    at_an_apsis = {
        "periapsis": radius,
        "apoapsis": radius,
        roles["flight_path_angle"]: 0,
        roles["radial_speed"]: 0,
        roles["zenith_angle"]: np.pi / 2,
    }
    return any(name in used and scratch[name] == value for name, value in at_an_apsis.items())


def _potentials(state: SolveState, law: ForceLaw) -> Potentials:
    """Return the potential as a function of the angular momentum too, since the formula may contain that."""
    momentum = None
    if law.needs_angular_momentum:
        if law.flag == "potential":
            return lambda radius, momenta: law.function(state, momenta)(radius + 0 * momenta)
        if not state.asked("angular_momentum"):
            raise MissingError(
                "a --force with L in it needs --angular-momentum. Add it, or give the --potential."
            )
        momentum = state.question.givens["angular_momentum"].value
    function = law.function(state, momentum)
    potential = function if law.flag == "potential" else potential_of(function)[0]
    return lambda radius, _: potential(radius)


# Going forwards


def _go_forwards(
    state: SolveState,
    law: ForceLaw,
    chooser: Chooser,
    givens: Collection[str],
    clues: Clues,
    target: Given | None = None,
) -> Findings:
    """Follow the path from what the state holds and these givens. The target says where, if no time does."""
    roles = state.question.roles
    state.use(in_role(AT_A_POINT, roles))
    # The energy waits for the potential, by which the other givens may imply it.
    take_givens(state, [name for name in givens if name != "energy"])
    if set(givens) == {"radius"} and not law.needs_angular_momentum:
        _assume_circle(state, law)
    has_momentum = "angular_momentum" in state
    has_energy_at_a_point = "radius" in state and "speed" in state and not law.needs_angular_momentum
    if not has_momentum and not has_energy_at_a_point:
        raise MissingError(f"the angular momentum does not follow from these givens. {state.command.needs}")
    potential, definitions = _potential(state, law)
    _use_energy_at_the_start(state, potential)
    take_givens(state, givens)
    if "energy" not in state and (unused := set(state.given) - {*MASSES, "angular_momentum"}):
        raise InputError(f"{state.flags(unused)} needs an orbit to go with. {state.command.needs}")

    if has_momentum:
        extras = _follow(state, potential, chooser, clues, target)
    else:
        extras = {}
        chooser.finish()
        state.warn_if("true", "the givens do not settle the orbit. Add --flight-path-angle.", suspect=False)
    state.use(AT_A_POINT if roles else [], [KINETIC_ENERGY])
    if "radius" in state:
        state.record("Potential energy", "U", "U = V(r)", potential(state["radius"]).value)
    state.deduce()
    return Findings(extras, definitions)


def _follow(
    state: SolveState, potential: Potential, chooser: Chooser, clues: Clues, target: Given | None
) -> dict[str, object]:
    """Record the path and its end, and return what a picture of it needs."""
    well = effective_potential(state, potential)
    if "energy" not in state:
        describe_circle(state, well, clues, chooser)
        return {"well": well}
    trajectory = describe_motion(state, well, clues, chooser)
    if trajectory is None:
        return {"well": well}
    if state.question.roles:
        if "time" not in state:
            find_time(state, trajectory, target)
        record_end(state, trajectory)
    return trajectory._asdict()


def _assume_circle(state: SolveState, law: ForceLaw) -> None:
    """Take a radius that is given alone to be a circular orbit's."""
    radius = state["radius"]
    found = law.function(state)(radius)
    pull = found.slope if law.flag == "potential" else -found.value
    state.refuse_if(
        ~(pull > 0),
        f"the force does not attract at {{r:named}}, so no circle passes there. {state.command.needs}",
    )
    momentum = np.sqrt(state["reduced_mass"] * radius**3 * pull)
    state.record("The force supplies the centripetal force", "L", "L = sqrt(m*r^3*dV(r))", momentum)
    state.assume("radial_speed", 0.0, "a circle, by default")
    state.deduce()


def _potential(state: SolveState, law: ForceLaw) -> tuple[Potential, list[tuple[str, str]]]:
    """Return the potential, with its definition if it had to be integrated from a force."""
    if law.flag == "potential":
        return law.function(state), []
    potential, zero = potential_of(law.function(state))
    where = {np.inf: "infinity", 0.0: "the centre"}.get(zero, "r = {zero}")
    state.store("potential_zero", state.message(f"V = 0 at {where}", zero=(np.array([zero]), kinds.LENGTH)))
    limit = "infinity" if np.isinf(zero) else f"{zero:g}"
    return potential, [("potential", f"V(r) = integral(F(rho), r, {limit})")]


def _use_energy_at_the_start(state: SolveState, potential: Potential) -> None:
    if (radius := state.get(state.question.roles["radius"])) is None:
        return
    if not np.isfinite(potential(radius).value[0]):
        raise Unsolvable("it has no finite value at {r}", radius[0])
    energy = Law(
        "Energy at a point",
        "E_tot = m*v^2/2 + V(r)",
        gives="E_tot",
        stable_form={"E_tot": lambda m, v, r: m * v**2 / 2 + potential(r).value},
    )
    state.use(in_role([energy], state.question.roles))
