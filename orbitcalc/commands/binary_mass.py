"""`binary-mass`: Kepler's third law in any direction."""

from orbitcalc.commands.cautions import warn_outside_model
from orbitcalc.commands.force import force_variables, gravity, lost_mass, warn_lost_mass
from orbitcalc.core.catalogue import having
from orbitcalc.core.quantity import POSITIVE, Range
from orbitcalc.core.question import Question
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import size_of
from orbitcalc.laws.binary import BINARY, DOUBLE_LINED, LEAST_MASS
from orbitcalc.laws.masses import NEWTON
from orbitcalc.solver.advice import expect
from orbitcalc.solver.command import Command
from orbitcalc.solver.defaults import Premise, giving_way, untaken
from orbitcalc.solver.free_variables import FreeVariable, free
from orbitcalc.solver.givens import take_defaults, take_givens
from orbitcalc.solver.numerical import solve_numerically
from orbitcalc.solver.restarts import PremiseFails
from orbitcalc.solver.state import SolveState

_FREE = [
    FreeVariable("semi_major_axis", POSITIVE),
    FreeVariable("eccentricity", Range("under 1", 0, 1)),
    *free("inclination", "distance", "astronomical_unit"),
]
_OF_BODY_2 = frozenset(having(Trait.SECOND_MASS))
_GOALS = ("total_mass", "semi_major_axis", "period")


def _premises(question: Question) -> list[Premise]:
    """The orbit is a circle. Beside mass1, a body 2 of which nothing is said or asked is negligible."""
    ways = [Premise()]
    if "mass1" in question.givens and _OF_BODY_2.isdisjoint([*question.givens, *question.named]):
        # This yields if it leaves a given to spare, since the givens then weigh body 2.
        ways.insert(0, Premise({"mass2": 0.0}, provisional=True))
    return giving_way(untaken({"eccentricity": 0.0}, question), ways)


def _held(state: SolveState) -> str | None:
    """Return what stays as given while the orbit is turned edge-on."""
    if state.asked("mass1") and not state.asked("minimum_mass1"):
        return "mass1"
    return "mass_ratio" if state.asked("k2", "mass_ratio", "minimum_mass1") else None


def _solve(state: SolveState) -> None:
    state.use(BINARY)
    state.assume("bound", True)
    state.assume_constant("astronomical_unit", size_of("au"), "IAU", needed_by=["parallax"])
    take_defaults(state, "eccentricity", "mass2")
    gravity(state, None, light=False)
    held = _held(state)
    if held == "mass_ratio":
        state.use(DOUBLE_LINED)
    elif state.asked("minimum_mass2"):
        state.use([LEAST_MASS[held or ("total_mass" if state.asked("total_mass") else "mass1")]])
    take_givens(state)
    solve_numerically(state, [*force_variables(state), *_FREE], preferred=("e", "i", "q"))
    state.use([LEAST_MASS[held]] if held else LEAST_MASS.values())
    state.deduce()
    if "mass1" in state.plan.steps and set(state.plan.steps["mass1"].inputs) == {
        "total_mass",
        "reduced_mass",
    }:
        state.warn_if(
            "m_1 - m_2 > 0", "a reduced mass does not say which body is which: 1 is taken as the heavier."
        )
    if state.premise.to_find:
        state.warn_if("e > 0", "no circular orbit fits these givens: this one has eccentricity {e}.")
    warn_lost_mass(state)
    if "mass2" in state.assumed:
        if "period" not in state:  # the default has settled no orbit
            raise PremiseFails
        state.report.on_request |= _OF_BODY_2 - {"mass2"}  # they would only restate the default
    _say_what_is_open(state)
    warn_outside_model(state)


def _say_what_is_open(state: SolveState) -> None:
    if all(goal in state for goal in _GOALS):
        # The answer is complete, and needs no note. A file's optional columns may still divide the mass.
        state.report.settled = ("mass1" in state and "mass2" in state) or bool(lost_mass(state))
    elif "mass_function" in state and "period" in state and not state.asked("inclination", "mass2"):
        if "minimum_mass2" in state:
            state.fall_short("a least mass is that of an edge-on orbit. For the true one, add --inclination.")
        else:
            state.fall_short("for the least mass of body 2, add --mass1 or --k2.")
    else:
        expect(state, *_GOALS, subjects=state.given)


COMMAND = Command(
    "binary-mass",
    "Weigh a binary from its orbit, or find its orbit from its masses.",
    _solve,
    laws=[*NEWTON, *BINARY],
    without="body_radius periapsis_altitude apoapsis_altitude bound",
    premises=_premises,
    headline="total_mass mass1 mass2 period semi_major_axis minimum_mass1 minimum_mass2 mass_function",
    main="mass_ratio reduced_mass a1 a2 speed1 speed2 inclination distance angular_separation "
    "wobble_angle k1 k2",
    needs="Give two of --period, --separation and --total-mass; or --period and --k1.",
    title="Binary system",
)
