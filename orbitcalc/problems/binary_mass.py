"""`binary-mass`: Kepler's third law in any direction."""

from orbitcalc.core.quantity import POSITIVE, Range
from orbitcalc.core.question import Question
from orbitcalc.core.units import size_of
from orbitcalc.laws.binary import BINARY, DOUBLE_LINED, LEAST_MASS
from orbitcalc.laws.conic import MAJOR_AXIS
from orbitcalc.laws.masses import NEWTON
from orbitcalc.problems.cautions import warn_outside_model
from orbitcalc.problems.force import force_freedoms, gravity, lost_mass, warn_lost_mass
from orbitcalc.solver.advice import expect
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.freedoms import Freedom, free
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.problem import Premise, Problem
from orbitcalc.solver.settling import settle

_FREEDOMS = [
    Freedom("semi_major_axis", POSITIVE),
    Freedom("eccentricity", Range("under 1", 0, 1)),
    *free("inclination", "distance", "astronomical_unit"),
]


def _premises(question: Question) -> list[Premise]:
    if "eccentricity" in question.givens:
        return [Premise()]
    return [Premise({"eccentricity": 0.0}), Premise(to_find=("eccentricity",))]


def _held(attempt: Attempt) -> str | None:
    """What stays as given while the orbit is turned edge-on."""
    if attempt.asked("mass1") and not attempt.asked("minimum_mass1"):
        return "mass1"
    return "mass_ratio" if attempt.asked("k2", "mass_ratio", "minimum_mass1") else None


def _solve(attempt: Attempt) -> None:
    attempt.use(BINARY, [MAJOR_AXIS])
    attempt.assume("astronomical_unit", size_of("au"), "IAU")
    attempt.presume("eccentricity")
    gravity(attempt, None, light=False)
    held = _held(attempt)
    if held == "mass_ratio":
        attempt.use(DOUBLE_LINED)
    elif attempt.asked("minimum_mass2"):
        attempt.use([LEAST_MASS[held or ("total_mass" if attempt.asked("total_mass") else "mass1")]])
    take_givens(attempt)
    settle(attempt, [*force_freedoms(attempt), *_FREEDOMS], preferred=("e", "i", "q"))
    attempt.use([LEAST_MASS[held]] if held else LEAST_MASS.values())
    attempt.plan()
    if "mass1" in attempt.steps and set(attempt.steps["mass1"].inputs) == {"total_mass", "reduced_mass"}:
        attempt.warn_if(
            "m_1 - m_2 > 0", "a reduced mass does not say which body is which: 1 is taken as the heavier."
        )
    if attempt.premise.to_find:
        attempt.warn_if("e > 0", "no circular orbit fits these givens: this one has eccentricity {e}.")
    warn_lost_mass(attempt)
    goals = ("total_mass", "semi_major_axis", "period")
    settled = all(goal in attempt for goal in goals)
    expect(
        attempt,
        *(("mass1", "mass2") if settled and not lost_mass(attempt) else goals),
        subjects=attempt.given,
    )
    warn_outside_model(attempt)


PROBLEM = Problem(
    "binary-mass",
    "Weigh a binary from its orbit, or find its orbit from its masses.",
    _solve,
    laws=[*NEWTON, *BINARY, MAJOR_AXIS],
    premises=_premises,
    headline="total_mass mass1 mass2 period semi_major_axis minimum_mass1 minimum_mass2 mass_function",
    main="mass_ratio reduced_mass mu a1 a2 speed1 speed2 inclination distance angular_separation "
    "wobble_angle k1 k2 kepler_constant",
    needs="Give two of --period, --separation and --total-mass; or --period and --k1.",
)
