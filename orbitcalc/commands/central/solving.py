"""From the givens of `central` to a path in its potential: straight on, or back to its constants first."""

import numpy as np

from orbitcalc.commands.cautions import warn_outside_model
from orbitcalc.commands.central.arrival import arrive
from orbitcalc.commands.central.checking import check_givens
from orbitcalc.commands.central.force_law import MASSES, ForceLaw
from orbitcalc.commands.central.motion import follow
from orbitcalc.commands.central.recovery import Recovery
from orbitcalc.core import kinds
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.core.question import Given
from orbitcalc.laws.central import AT_A_POINT, KINETIC_ENERGY
from orbitcalc.physics.central import Potential, Unsolvable
from orbitcalc.physics.central.potential import potential_of
from orbitcalc.physics.central.sketch import Potentials
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.plan import behind
from orbitcalc.solver.rules import Law, in_role
from orbitcalc.solver.state import SolveState

_MOTION = {"speed", "flight_path_angle", "zenith_angle", "radial_speed", "transverse_speed"}


def find_motion(state: SolveState, law: ForceLaw) -> None:
    if _leads_forwards(state):
        _go_forwards(state, law)
    else:
        _go_back_first(state, law)
    if not state.report.natural:
        warn_outside_model(state)


def _leads_forwards(state: SolveState) -> bool:
    """Whether the givens are only an energy, an angular momentum, a start and a time, as far as they go."""
    usual = map(
        state.question.roles.__getitem__, (*MASSES, *_MOTION, "energy", "angular_momentum", "radius", "time")
    )
    if state.question.givens.keys() - set(usual) or (state.question.roles and not state.asked("time")):
        return False
    if not state.asked(*_MOTION):
        return True
    paced = state.asked("speed", "transverse_speed", "angular_momentum") or not state.asked("energy")
    return state.asked("radius") and paced


def _go_back_first(state: SolveState, law: ForceLaw) -> None:
    givens = state.question.givens
    recovery = Recovery(state, _potentials(state, law), law.needs_angular_momentum)
    recovery.run()
    work = recovery.work
    unused = givens.keys() - set(MASSES)
    if "angular_momentum" not in work and len(unused) > 2:  # they may fix it, but not by any route here
        raise MissingError(f"no way was found from {state.flags(unused)} to an orbit. {state.command.needs}")
    found = [name for name in ("angular_momentum", "energy", state.question.roles["radius"]) if name in work]
    used = frozenset().union(*(work.plan.origins[name] for name in found))
    climb = state.question.roles["radial_speed"]
    # It keeps digits that the energy has lost, but only if the energy came from it.
    if climb in work and "energy" in work and work.plan.origins[climb] <= work.plan.origins["energy"]:
        found += [] if work.choices.matched else [climb]
    for name in found if "energy" in work else set(found) & {"angular_momentum"}:
        state.store(name, work[name], work.plan.origins[name])
    if "energy" in work and climb not in state and _starts_at_an_apsis(work, used):
        state.store(climb, np.zeros(1), work.plan.origins[state.question.roles["radius"]])
    if "energy" not in work:
        used = work.plan.origins.get("angular_momentum", used)

    kept = {name: given for name, given in givens.items() if name in (*MASSES, "time")}
    state.question = state.question._replace(givens=kept)
    target = givens.get("polar_angle") or givens.get("radius")
    _go_forwards(state, law, target)
    if target and "time" in state.plan.steps:
        used |= {target.name}
    state.question = state.question._replace(givens=givens)
    searched = (
        *work.choices.matched,
        *(state.plan.steps["time"].inputs if "time" in state.plan.steps else ()),
    )
    check_givens(state, used & givens.keys(), searched)
    _show_the_way_back(state, work, found)


def _starts_at_an_apsis(work: SolveState, used: frozenset[str]) -> bool:
    """Exactly. The energy alone would leave the start a little to one side."""
    if (radius := work.get(work.question.roles["radius"])) is None:
        return False
    zeros = {"flight_path_angle": 0, "radial_speed": 0, "zenith_angle": np.pi / 2}
    marks = {"periapsis": radius, "apoapsis": radius} | {
        work.question.roles[name]: zeros[name] for name in zeros
    }
    return any(name in used and work[name] == value for name, value in marks.items())


def _show_the_way_back(state: SolveState, work: SolveState, found: list[str]) -> None:
    """Put the steps that led to what was found before those that led on from it."""
    shown = {name: step for name, step in work.plan.steps.items() if name in state}
    first = {name: step for name, step in shown.items() if name in behind(shown, found)}
    for name in first:
        state.values[name] = work[name]
    masses = {name: step for name, step in state.plan.steps.items() if name in MASSES}
    state.rewrite_working({**masses, **first, **state.plan.steps} | first, state.plan.origins)


def _go_forwards(state: SolveState, law: ForceLaw, target: Given | None = None) -> None:
    """`target` says where to stop, if no time does."""
    state.use(in_role(AT_A_POINT, state.question.roles))
    take_givens(state, [name for name in state.question.givens if name != "energy"])
    if set(state.question.givens) - set(MASSES) == {"radius"} and not law.needs_angular_momentum:
        _circle_through(state, law)
    settled = "angular_momentum" in state
    if not settled and (law.needs_angular_momentum or not ("radius" in state and "speed" in state)):
        raise MissingError(f"the angular momentum does not follow from these givens. {state.command.needs}")
    potential = _potential(state, law)
    if (radius := state.get(state.question.roles["radius"])) is not None:
        if not np.isfinite(potential(radius).value[0]):
            raise Unsolvable("it has no finite value at {r}", radius[0])
        energy = Law(
            "Energy at a point",
            "E_tot = m*v^2/2 + V(r)",
            gives="E_tot",
            stable_form={"E_tot": lambda m, v, r: m * v**2 / 2 + potential(r).value},
        )
        state.use(in_role([energy], state.question.roles))
    take_givens(state)
    if "energy" not in state and (unused := set(state.given) - {*MASSES, "angular_momentum"}):
        raise InputError(f"{state.flags(unused)} needs an orbit to go with. {state.command.needs}")
    if settled:
        follow(state, potential)
    else:
        state.warn_if("true", "the givens do not settle the orbit. Add --flight-path-angle.", suspect=False)
    if state.question.roles:
        if "time" not in state and "path" in state.report.extras:
            arrive(state, target)
        state.use(AT_A_POINT)
    state.use([KINETIC_ENERGY])
    if "radius" in state:
        state.record("Potential energy", "U", "U = V(r)", potential(state["radius"]).value)
    state.deduce()


def _potentials(state: SolveState, law: ForceLaw) -> Potentials:
    """For any angular momentum, in case the formula holds it."""
    if not law.needs_angular_momentum:
        potential = law.function(state) if law.role == "potential" else potential_of(law.function(state))[0]
        return lambda radius, _: potential(radius)
    if law.role == "potential":
        return lambda radius, momentum: law.function(state, momentum)(radius + 0 * momentum)
    momentum = state.question.givens.get("angular_momentum")
    if momentum is None:
        raise MissingError(
            "a --force with L in it needs --angular-momentum. Add it, or give the --potential."
        )
    potential = potential_of(law.function(state, momentum.value))[0]
    return lambda radius, _: potential(radius)


def _circle_through(state: SolveState, law: ForceLaw) -> None:
    radius = state["radius"]
    found = law.function(state)(radius)
    pull = found.slope if law.role == "potential" else -found.value
    state.refuse_if(
        ~(pull > 0),
        f"the force does not attract at {{r:named}}, so no circle passes there. {state.command.needs}",
    )
    momentum = np.sqrt(state["reduced_mass"] * radius**3 * pull)
    state.record("The force supplies the centripetal force", "L", "L = sqrt(m*r^3*dV(r))", momentum)
    state.assume("radial_speed", 0.0, "a circle, by default")
    state.deduce()


def _potential(state: SolveState, law: ForceLaw) -> Potential:
    if law.role == "potential":
        return law.function(state)
    potential, zero = potential_of(law.function(state))
    where = "infinity" if np.isinf(zero) else "the centre" if zero == 0 else "r = {zero}"
    length = (np.array([zero]), kinds.LENGTH)
    state.store("potential_zero", state.message(f"V = 0 at {where}", zero=length))
    limit = "infinity" if np.isinf(zero) else f"{zero:g}"
    state.report.definitions.append(("potential", f"V(r) = integral(F(rho), r, {limit})"))
    return potential
