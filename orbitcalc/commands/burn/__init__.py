"""`burn`: the orbit that one impulse gives, or the impulse that an orbit needs."""

from orbitcalc.commands.burn.defaults import CHECKING, Assumptions, assumptions
from orbitcalc.commands.burn.reach import (
    OUT_OF_REACH,
    refuse_mismatch,
    refuse_off_the_crossing,
    refuse_out_of_reach,
    refuse_uncrossed,
)
from orbitcalc.commands.burn.reading import (
    AIMS,
    NAMED_AIMS,
    in_usual_form,
    moves_the_node,
    read,
    sorted_givens,
)
from orbitcalc.commands.cautions import warn_outside_model
from orbitcalc.commands.force import premises, take_force
from orbitcalc.commands.orbit import ORIENTATION, in_space, orbit_and_point_variables, solve_orbit, use_conic
from orbitcalc.commands.rocket import ROCKET_ANSWERS, ROCKET_NAMES, ROCKET_RESULTS, finish_rocket, use_rocket
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import INITIAL, QUANTITIES, has, having
from orbitcalc.core.errors import MissingError, listed
from orbitcalc.core.question import Question
from orbitcalc.core.traits import Trait
from orbitcalc.laws.burn import (
    APSE_LINE,
    EITHER_WAY,
    IMPULSE,
    NEW,
    OLD,
    ORIENTED,
    SIZE,
    UNORIENTED,
    WITH_MASS,
)
from orbitcalc.laws.masses import GRAVITY
from orbitcalc.laws.rocket import ROCKET
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.physics.rounding import TOUCHING
from orbitcalc.solver.command import Command, Setting
from orbitcalc.solver.defaults import Premise
from orbitcalc.solver.free_variables import FreeVariable, free
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.numerical import solve_numerically
from orbitcalc.solver.rules import auxiliary, variables_of
from orbitcalc.solver.state import SolveState

# Each part of the impulse, with the words for its two signs.
_WAYS = {
    "prograde": ("prograde (along the velocity)", "retrograde (against the velocity)"),
    "outward": ("outward", "inward"),
    "normal": ("normal (along the angular momentum)", "anti-normal (against the angular momentum)"),
}
_IMPULSE = set(having(Trait.IMPULSE))
_NEW_VARIABLES = variables_of([*NEW, *WITH_MASS])
_AIMS_AS_RESULTS = {
    aim: auxiliary(QUANTITIES[aim].symbol, QUANTITIES[name].symbol)
    for aim, name in AIMS.items()
    if name in _NEW_VARIABLES
}
_NEEDS_ORBIT = "Add --altitude for a circle, or two elements such as --periapsis and --apoapsis."
_NEEDS_BURN = "Add an impulse such as --prograde, or an aim such as --to-apoapsis or --to circular."
_PREFERRED = ("Delta_v", "Delta_v_pro < 0", "Delta_v_out < 0", "Delta_v_n < 0")  # the cheapest first
DEEP = 0.9  # a periapsis aimed below this part of the body's radius was more likely meant as a height


def _premises(question: Question) -> list[Premise]:
    """An impulse beside an aim is first checked against it, and only then used to find something."""
    givens, force = sorted_givens(question), premises(question)
    if in_usual_form(question) and len(givens.old_orbit) < 3 and len(givens.old) < 4:
        force = force[-1:]  # it is the old orbit that may weigh the body, and not a burn that misses its aim
    is_aimed = givens.aims or any(name != "normal" for name in givens.turns)
    if givens.old and givens.impulse and (is_aimed or len(givens.impulse) > 2):
        return [force[0]._replace(presumed={**force[0].presumed, CHECKING: True}), *force]
    return force


def _solve(state: SolveState) -> None:
    givens = state.question.givens
    if all(name in (*_WAYS, "delta_v", *ROCKET_NAMES) or _of_force(name) for name in givens):
        _solve_rocket(state)
        return
    take_force(state)
    state.refuse_if("not attracts", "{mu:named} repels, and a burn is about a body that attracts.")
    rocket = use_rocket(state)
    oriented = in_space(state) or state.asked(*ORIENTATION, *(INITIAL[name] for name in ORIENTATION))
    _use_laws(state, oriented)
    defaults = assumptions(state, rocket, oriented)
    _take_givens(state, defaults)
    free_variables = orbit_and_point_variables(state, INITIAL)
    free_variables += free(*(INITIAL[name] for name in ORIENTATION if INITIAL[name] in state.assumed))
    if defaults.keeps_inclination(state):
        free_variables.remove(FreeVariable(INITIAL["true_anomaly"]))
    free_variables = [*dict.fromkeys(free_variables), *defaults.impulse_variables(state, oriented), *rocket]
    # Special values, or a body still to be weighed, may leave more free than the names of the givens show.
    spare = (
        {}
        if in_usual_form(state.question) or defaults.along
        else {"outward": 0.0, "initial_true_anomaly": 0.0}
    )
    solve_orbit(state, free_variables, _PREFERRED, spare)
    _require_both_orbits(state)
    refuse_mismatch(state)
    state.report.cost = state["delta_v"]
    state.report.highlights += _called_for(state, defaults)
    name_the_conic(state)
    _say_which_way(state)
    _warn(state, defaults)
    finish_rocket(state, ("Delta_v", "mu", "r_0"))


def _of_force(name: str) -> bool:
    return name == "body" or has(name, Trait.BODY)


def _solve_rocket(state: SolveState) -> None:
    """Solve the rocket equation alone, for a question with no orbit."""
    if not state.asked(*ROCKET_NAMES):
        raise MissingError(f"a burn needs an orbit, or a rocket's --isp and --wet-mass. {_NEEDS_ORBIT}")
    if unused := [state.label(name) for name in state.question.givens if _of_force(name)]:
        raise MissingError(f"{listed(unused)} needs an orbit; the craft's mass is --wet-mass. {_NEEDS_ORBIT}")
    free_variables = use_rocket(state)
    if state.asked(*_WAYS):
        state.use([SIZE])
        for name in (name for name in _WAYS if not state.asked(name)):
            state.assume(name, 0.0, "default")
    take_givens(state)
    solve_numerically(state, [*free(*(_WAYS if state.asked(*_WAYS) else ["delta_v"])), *free_variables])
    if not state.plan.steps:
        raise MissingError(
            f"nothing follows from {state.flags(state.given)} alone. "
            "Give all but one of --delta-v, --isp, --wet-mass and --dry-mass."
        )
    finish_rocket(state)


def _use_laws(state: SolveState, oriented: bool) -> None:
    use_conic(state, OLD, INITIAL)
    state.use(OUT_OF_REACH)
    use_conic(state, NEW)
    state.use(IMPULSE, APSE_LINE)
    if oriented and not moves_the_node(state.question):  # a new node says which way the plane turns
        state.use([EITHER_WAY])
    state.use(ORIENTED if oriented else UNORIENTED)
    state.use(law for name, law in _AIMS_AS_RESULTS.items() if name in state.question.named)
    if not state.facts["light"]:
        state.use(WITH_MASS)
    if oriented and not state.asked("initial_position", "initial_velocity"):
        for name in (INITIAL[name] for name in ORIENTATION if not state.asked(INITIAL[name])):
            state.assume(name, 0.0, "default")


def _take_givens(state: SolveState, defaults: Assumptions) -> None:
    """Take the givens that fix the burn before those that must then agree with it."""
    defaults.take(state)
    take_givens(state, INITIAL.values())
    if defaults.at_crossing:
        take_givens(state, ORIENTATION)
    elif moves_the_node(state.question):
        refuse_off_the_crossing(state)
    if state.branch_on("v_0 == 0") and "initial_flight_path_angle" not in state:
        state.assume("initial_flight_path_angle", 0.0, "default")
    refuse_out_of_reach(state, defaults.along)
    take_givens(state, state.choices.searched.keys())
    if (
        len(sorted_givens(state.question).impulse) > 1
        or state.asked("burn_vector")
        or not _WAYS.keys().isdisjoint(state.choices.searched)
    ):
        take_givens(state, {*_IMPULSE, *ROCKET_NAMES})
    if defaults.finds_point:
        take_givens(state, INITIAL.keys())
        refuse_uncrossed(state)
    take_givens(state, QUANTITIES.keys() - _IMPULSE - {*ROCKET_NAMES})
    take_givens(state)


def _require_both_orbits(state: SolveState) -> None:
    if state.asked("initial_position") != state.asked("initial_velocity") and "velocity" not in state:
        raise MissingError("--position and --velocity go together. Add the other, or give elements instead.")
    if not all(f"initial_{name}" in state for name in ("eccentricity", "periapsis", "specific_energy")):
        raise MissingError(f"the givens do not settle the orbit before the burn. {_NEEDS_ORBIT}")
    if "initial_radius" not in state or "initial_radial_speed" not in state:
        raise MissingError("the givens do not settle the point of the burn. Add --true-anomaly or --radius.")
    if state.asked("initial_position") and state.branch_on("h_0 == 0") and "velocity" not in state:
        raise MissingError("a radial path has no plane to burn in. Give --prograde or --burn-vector.")
    if not all(name in state for name in ("delta_v", "eccentricity", "specific_energy")):
        advice = "Add --delta-v, or an aim." if state.asked("burn_angle") else _NEEDS_BURN
        raise MissingError(f"the givens do not settle the burn. {advice}")


def _called_for(state: SolveState, defaults: Assumptions) -> list[str]:
    """Return the likeliest answers. An impulse asks for the new orbit, and an aim for the impulse."""
    if not defaults.aims and not defaults.same_shape:
        return ["periapsis", "apoapsis", "excess_speed", "eccentricity", "velocity"]
    names = ["delta_v"]
    if state.branch_on("Delta_v_out != 0 and Delta_i == 0"):
        names.append("burn_angle")
    if defaults.finds_point:
        names.append("initial_true_anomaly")
    if state.asked("ascending_node"):
        names += ["plane_change", "inclination"]
    return [*names, "velocity"]


def _say_which_way(state: SolveState) -> None:
    if not all(name in state for name in _WAYS):
        return
    parts = [name for name in _WAYS if state.branch_on(abs(state[name]) > TOUCHING * state["delta_v"])]
    words = [f"{{{name}}} {_WAYS[name][state.branch_on(state[name] < 0)]}" for name in parts]
    sizes = {name: (abs(state[name]), kinds.SPEED) for name in parts}
    state.store("direction", state.message(listed(words) or "no burn is needed", **sizes))


def _warn(state: SolveState, defaults: Assumptions) -> None:
    below = f"< R*(1 - {TOUCHING})"
    state.warn_if(
        f"r_0 {below}", "the burn is below the surface, at radius {r_0}. For a height, use --altitude."
    )
    ahead = f"r_p {below} and not r_0 {below} and (bound or v_r < 0)"
    hits = "the new orbit hits the surface: its periapsis, {r_p}, is inside the body's radius, {R}."
    if state.asked("periapsis"):
        state.warn_if(f"{ahead} and r_p < {DEEP}*R", f"{hits} For a height, use --to-periapsis-altitude.")
    elif not state.asked("periapsis_altitude"):
        state.warn_if(ahead, hits)
    givens = sorted_givens(state.question)
    if not state.asked("eccentricity", *having(Trait.SIZE)):
        state.warn_if("bound_0 and not bound", "the new orbit escapes, with {v_inf} to spare.")
    if defaults.finds_point and defaults.aims < 3 and givens.impulse and not state.asked("ascending_node"):
        state.warn_if("true", "no burn at periapsis fits these givens: this one is at true anomaly {nu_0}.")
    if givens.impulse == ["delta_v"] and defaults.aims == 1:
        state.warn_if(
            "Delta_v_out != 0 and Delta_i == 0",
            "no burn along the velocity fits these givens: this one has burn angle {beta_b}.",
        )
    if moves_the_node(state.question) and not defaults.at_crossing and not state.asked("inclination"):
        state.warn_if(
            "i - i_0 != 0",
            "from this point the inclination changes too, to {i}. To keep it, leave out the point.",
        )
    if not givens.turns:
        state.warn_if(
            "Delta_v_n != 0", "no burn in the plane fits these givens: this one turns by {Delta_i}."
        )
        state.warn_if("cos(Delta_i) == -1", "the burn reverses the motion round the body.")
    warn_outside_model(state)


COMMAND = Command(
    "burn",
    "One impulse: the orbit that it gives, or the impulse that an orbit needs.\n\n"
    "The results' plain names describe the new orbit, and initial_... the old. "
    "With no orbit, it is the rocket equation alone.",
    _solve,
    laws=[
        *GRAVITY,
        *OLD,
        *NEW,
        *WITH_MASS,
        *IMPULSE,
        *APSE_LINE,
        EITHER_WAY,
        *ORIENTED,
        *ROCKET,
        *_AIMS_AS_RESULTS.values(),
    ],
    read=read,
    premises=_premises,
    headline=f"delta_v {ROCKET_ANSWERS}",
    main="conic periapsis apoapsis excess_speed velocity "
    "reason direction prograde outward normal burn_angle plane_change apse_rotation eccentricity "
    "semi_major_axis periapsis_altitude apoapsis_altitude period inclination position speed true_anomaly "
    f"initial_radius initial_speed initial_true_anomaly energy_change {ROCKET_RESULTS}",
    needs="Give an orbit, such as --altitude, and an impulse or an aim, such as --prograde or --to-apoapsis.",
    settings=(Setting("to", str, "the aim, circular or escape", "Arrival", tuple(NAMED_AIMS)),),
    answers=12,
    title="Burn",
)
