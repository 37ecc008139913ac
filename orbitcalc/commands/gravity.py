"""`gravity`: the pull between two bodies, with no orbit."""

import numpy as np

from orbitcalc.commands.force import earthlike, force_variables, premises, take_force, warn_lost_mass
from orbitcalc.commands.heights import warn_of_heights
from orbitcalc.core.bodies import find_body
from orbitcalc.core.catalogue import QUANTITIES, having
from orbitcalc.core.errors import MissingError
from orbitcalc.core.question import Question
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import CONSTANTS
from orbitcalc.laws.gravity import (
    APPARENT,
    BALANCE,
    BLACK_HOLE,
    EITHER_SIDE,
    PULL,
    ROCHE,
    SPIN_LIMITS,
    TIDES,
    WITHOUT_G,
)
from orbitcalc.laws.masses import GRAVITY
from orbitcalc.laws.notation import title_of
from orbitcalc.physics.rounding import subtract
from orbitcalc.solver.advice import remedy, results_found
from orbitcalc.solver.command import Command
from orbitcalc.solver.defaults import Premise
from orbitcalc.solver.free_variables import FreeVariable, free
from orbitcalc.solver.givens import take_defaults, take_givens
from orbitcalc.solver.numerical import solve_numerically
from orbitcalc.solver.state import SolveState

_PLACES = ("radius", "altitude", "depth")  # the ways to say where the point is
_TIDES, _ROCHE, _BALANCE = having(Trait.TIDE), having(Trait.ROCHE), having(Trait.BALANCE)
_FELT = having(Trait.SPIN)
_SPIN = ("latitude", "rotation_period", *_FELT)
# At this mass ratio the Hill radius is already 14 % beyond the Lagrange point that it stands for.
MUCH_LIGHTER = 0.1
_SURFACE = {"altitude": 0.0}
_WEIGHED_AT_SURFACE = Premise(_SURFACE, ("mu",), provisional=True)


def _premises(question: Question) -> list[Premise]:
    """The point is on the surface, unless the givens put it elsewhere."""
    asked = question.givens.keys()
    forces = premises(question)
    if "body" in forces[0].presumed and asked >= {"surface_weight", "mass2"}:
        forces.append(Premise(to_find=("surface_gravity",)))  # of a body that need not be the Earth
    if not asked.isdisjoint(_PLACES):
        return forces
    found = [each._replace(to_find=(*each.to_find, "radius")) for each in forces]
    found += [each._replace(presumed={**each.presumed, **_SURFACE}) for each in forces]
    if "body" in forces[0].presumed and asked & {*having(Trait.BODY_SIZE)}:
        found.insert(0, _WEIGHED_AT_SURFACE)  # a body of another size is not likely to have the Earth's mass
    return found


def _solve(state: SolveState) -> None:
    named_mass2 = state.asked("mass2") and state.question.givens["mass2"].word
    state.assume_constant("speed_of_light", CONSTANTS["c"], "exact", needed_by=["schwarzschild_radius"])
    state.facts["speed_of_light"] = CONSTANTS["c"]  # or a search would take it for a typical speed
    state.use([BLACK_HOLE])
    take_force(state)
    state.refuse_if("not attracts", "{mu:named} must be above zero: gravity attracts.")
    if state.premise is _WEIGHED_AT_SURFACE:
        state.refuse_if(earthlike(), "{R:named} is the Earth's radius, so the Earth is assumed.")
    take_defaults(state, "altitude")
    _choose_side(state)
    if "gravitational_constant" not in state:
        state.use(WITHOUT_G)
    state.use(PULL, TIDES, ROCHE, BALANCE if state.asked(*_BALANCE) else ())
    spin_variables = _use_spin(state)
    take_givens(state)
    free_variables = free("speed_of_light", "altitude" if state.branch_on("H == 0") else "radius")
    free_variables += spin_variables
    if state.asked(*_TIDES):
        free_variables += free("size")
    if state.asked(*_ROCHE):
        free_variables += free("density2")
    solve_numerically(state, [*force_variables(state), *free_variables], preferred=("-r", "q"))
    if state.asked(*_FELT):  # of several points, one where things are flung outwards goes last
        state.report.cost = state.test("g_2 < a_c").astype(float)
    if not state.asked(*_BALANCE) and not state.branch_on("H <= 0"):  # the bodies are apart
        state.use(BALANCE)
        state.deduce()
    warn_lost_mass(state)
    _warn_of_heavy_body_2(state)
    if "altitude" in state.assumed and named_mass2:
        state.warn_if("r > 0", "--mass2 is taken as a point on the surface. For its distance, add --radius.")
    _say_what_is_open(state)
    warn_of_heights(state)
    state.report.highlights += _called_for(state)


def _choose_side(state: SolveState) -> None:
    """Decide whether the point is inside the body.

    With no radius, all the mass lies deeper than the point.
    """
    given = {name: state.question.givens[name].value for name in _PLACES if state.asked(name)}
    if (altitude := given.get("altitude")) is not None:
        inside = state.branch_on(altitude < 0)
    elif (depth := given.get("depth")) is not None:
        inside = state.branch_on(depth > 0)
    elif "body_radius" not in state or "altitude" in state:
        inside = False
    elif (radius := given.get("radius")) is not None:
        inside = state.branch_on(subtract(radius, state["body_radius"]) < 0)
    else:
        state.use([EITHER_SIDE])
        state.deduce()
        state.facts["inside"] = state.branch_on("inside")
        return
    state.assume("inside", inside)


def _use_spin(state: SolveState) -> list[FreeVariable]:
    """Add the laws of a spinning body if they are called for, and return their further free variables."""
    if not state.called_for(*_SPIN):
        return []
    if not state.asked("latitude") and state.called_for(*_FELT):
        title = QUANTITIES[next(filter(state.called_for, _FELT))].title
        raise MissingError(f"the {title} depends on the latitude. Add --latitude, which is 0 at the equator.")
    if _seeks_spin(state):
        state.use(SPIN_LIMITS)
    elif state.report.body and "rotation_period" not in state:
        body = find_body(state.report.body)
        state.assume("rotation_period", body.needed("rotation_period", "--rotation-period"), body.source)
    state.use(APPARENT)
    return free("latitude") if "rotation_period" in state else free("latitude", "rotation_period")


def _seeks_spin(state: SolveState) -> bool:
    """Return whether the givens take the place of the body's own rotation period.

    An apparent weight finds the mass instead, unless the mass is given, or the weight is zero.
    """
    felt, masses = state.givens_with(Trait.SPIN), state.givens_with(Trait.SECOND_MASS)
    if not felt or state.asked("rotation_period"):
        return False
    return felt != masses or state.branch_on(np.asarray(state.question.givens["apparent_weight"].value) == 0)


def _warn_of_heavy_body_2(state: SolveState) -> None:
    """Warn of the radii whose formulas need a light body 2, if the question is about them."""
    for name in filter(state.called_for, ("hill_radius", "sphere_of_influence")):
        state.warn_if(
            f"q > {MUCH_LIGHTER}",
            f"the formula for the {title_of(name)} needs body 2 to be much the lighter, "
            "but it has {q} times body 1's mass.",
        )


def _called_for(state: SolveState) -> list[str]:
    """Return the results that these givens most likely ask for."""
    names = [name for name in ("mass1", "body_radius") if state.plan.origins.get(name)]
    if "radius" in state.premise.to_find:
        names.append("depth" if state.facts["inside"] else "altitude")
    if state.asked(*_TIDES, *_ROCHE):
        names += [*_TIDES, *_ROCHE]
    elif state.asked(*_SPIN):
        names += _SPIN
    elif "altitude" in state.assumed and (state.facts["light"] or "radius" not in state):
        # The question is about body 1 alone.
        names += ["surface_gravity", "escape_speed", "density"]
        if "body_radius" not in state:
            names.append("schwarzschild_radius")
    return names


def _say_what_is_open(state: SolveState) -> None:
    goals = ["acceleration2"] if state.facts["light"] else ["force"]
    if _seeks_spin(state):
        goals = ["rotation_period"]
    elif state.asked(*_SPIN):
        goals.append("apparent_gravity")
    if state.asked(*_TIDES):
        goals.append("size")
    if state.asked(*_ROCHE):
        goals = ["roche_limit", *goals] if state.asked(*_PLACES, *_TIDES) else ["roche_limit"]
    missing = [goal for goal in goals if goal not in state]
    if not missing:
        return
    advice = remedy(state, missing) or state.command.needs
    if missing[0] == "apparent_gravity":
        advice = "Add --rotation-period, or --body." if state.asked("latitude") else "Add --latitude."
    if "mass1" in state and "radius" not in state and missing[0] != "roche_limit":
        if heights := list(filter(state.asked, _PLACES)):
            raise MissingError(
                f"{state.flags(heights)} needs the body's radius. Add --body-radius, or --body."
            )
        advice = "Add --radius, or for a point on the surface --body or --body-radius."
        if state.facts["light"] and not state.asked(*_TIDES, *_SPIN):  # all that was asked may be answered
            state.fall_short("for the pull at a point, add --radius, or on the surface --body-radius.")
            return
    if not results_found(state):
        raise MissingError(f"nothing follows from {state.flags(state.given)} alone. {advice}")
    state.fall_short(f"the givens do not settle the {title_of(missing[0])}. {advice}")


COMMAND = Command(
    "gravity",
    "The pull between two bodies: weight, g at a height or a depth, tides, and where the pulls balance.",
    _solve,
    laws=[*GRAVITY, BLACK_HOLE, *PULL, *APPARENT, *TIDES, *ROCHE, *BALANCE],
    premises=_premises,
    headline="force acceleration2 potential_energy null_point",
    main="radius altitude depth mass1 mass2 body_radius density surface_gravity escape_speed "
    "acceleration1 size density2 hill_radius sphere_of_influence "
    "l1_distance l2_distance gravitational_potential surface_weight latitude rotation_period "
    "apparent_gravity apparent_weight plumb_deflection",
    without="synchronous_radius",
    needs="Give --body or --mass1, and --radius or --altitude. For a force, add --mass2.",
    if_default={"altitude": "For the height at which gravity has some strength, give that as --g."},
    note="The bodies are spheres. Spin counts only with a latitude.",
    title="Gravity",
    preposition="of",
)
