"""`gravity`: the pull between two bodies, with no orbit."""

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import MissingError
from orbitcalc.core.question import Question
from orbitcalc.core.units import CONSTANTS
from orbitcalc.laws.gravity import BALANCE, BLACK_HOLE, EITHER_SIDE, PULL, ROCHE, TIDES
from orbitcalc.laws.masses import GRAVITY
from orbitcalc.physics.rounding import subtract
from orbitcalc.problems.force import earthlike, force_freedoms, premises, take_force, warn_lost_mass
from orbitcalc.problems.heights import warn_of_heights
from orbitcalc.solver.advice import remedy
from orbitcalc.solver.attempt import Attempt, LeftOpen
from orbitcalc.solver.freedoms import free
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.problem import Premise, Problem
from orbitcalc.solver.settling import settle

_PLACES = ("radius", "altitude", "depth")
_TIDES = ("size", "tidal_acceleration", "tidal_force")
_ROCHE = ("density2", "roche_limit", "rigid_roche_limit")
_BALANCE = tuple(name for name, quantity in QUANTITIES.items() if quantity.group == "Balance")
_SURFACE = {"altitude": 0.0}
_WEIGHED_AT_SURFACE = Premise(_SURFACE, ("mu",), provisional=True)


def _premises(question: Question) -> list[Premise]:
    """The point is on the surface, unless the givens put it elsewhere."""
    asked = question.givens.keys()
    forces = premises(question)
    if not asked.isdisjoint(_PLACES):
        return forces
    found = [each._replace(to_find=(*each.to_find, "radius")) for each in forces]
    found += premises(question, [_SURFACE])
    if "body" in forces[0].presumed and asked & {"body_radius", "body_diameter"}:
        found.insert(0, _WEIGHED_AT_SURFACE)  # a body of another size is not likely to have the Earth's mass
    return found


def _solve(attempt: Attempt) -> None:
    named_mass2 = attempt.asked("mass2") and attempt.question.givens["mass2"].word
    attempt.assume("speed_of_light", CONSTANTS["c"], "exact")
    attempt.facts["speed_of_light"] = CONSTANTS["c"]  # or a search would take it for a typical speed
    attempt.use([BLACK_HOLE])
    take_force(attempt)
    attempt.refuse_if("not attracts", "{mu:named} must be above zero: gravity attracts.")
    if attempt.premise is _WEIGHED_AT_SURFACE and attempt.holds(earthlike()):
        raise LeftOpen
    attempt.presume("altitude")
    _choose_side(attempt)
    attempt.use(PULL, TIDES, ROCHE, BALANCE if attempt.asked(*_BALANCE) else ())
    take_givens(attempt)
    freedoms = free("speed_of_light", "altitude" if attempt.holds("H == 0") else "radius")
    if attempt.asked(*_TIDES):
        freedoms += free("size")
    if attempt.asked(*_ROCHE):
        freedoms += free("density2")
    settle(attempt, [*force_freedoms(attempt), *freedoms], preferred=("-r", "q"))
    if not attempt.asked(*_BALANCE) and not attempt.holds("H <= 0"):  # the bodies are apart
        attempt.use(BALANCE)
        attempt.plan()
    warn_lost_mass(attempt)
    if "altitude" in attempt.assumed and named_mass2:
        attempt.warn_if(
            "r > 0", "--mass2 is taken as a point on the surface. For its distance, add --radius."
        )
    _say_what_is_open(attempt)
    warn_of_heights(attempt)
    attempt.highlights += _called_for(attempt)


def _choose_side(attempt: Attempt) -> None:
    """Of the surface. With no radius for the body, all its mass lies deeper than the point."""
    given = {name: attempt.question.givens[name].value for name in _PLACES if attempt.asked(name)}
    if (altitude := given.get("altitude")) is not None:
        inside = attempt.holds(altitude < 0)
    elif (depth := given.get("depth")) is not None:
        inside = attempt.holds(depth > 0)
    elif "body_radius" not in attempt or "altitude" in attempt:
        inside = False
    elif (radius := given.get("radius")) is not None:
        inside = attempt.holds(subtract(radius, attempt["body_radius"]) < 0)
    else:
        attempt.use([EITHER_SIDE])
        attempt.plan()
        attempt.facts["inside"] = attempt.holds("inside")
        return
    attempt.assume("inside", inside)


def _called_for(attempt: Attempt) -> list[str]:
    names = [name for name in ("mass1", "body_radius") if attempt.origins.get(name)]
    if "radius" in attempt.premise.to_find:
        names.append("depth" if attempt.facts["inside"] else "altitude")
    if attempt.asked(*_TIDES, *_ROCHE):
        names += [*_TIDES, *_ROCHE]
    elif "altitude" in attempt.assumed and (attempt.facts["light"] or "radius" not in attempt):
        # The question is about body 1 alone.
        names += ["surface_gravity", "density", "escape_speed", "schwarzschild_radius"]
    return names


def _say_what_is_open(attempt: Attempt) -> None:
    goals = ["acceleration2"] if attempt.facts["light"] else ["force"]
    if attempt.asked(*_TIDES):
        goals.append("size")
    if attempt.asked(*_ROCHE):
        goals = ["roche_limit", *goals] if attempt.asked(*_PLACES, *_TIDES) else ["roche_limit"]
    missing = [goal for goal in goals if goal not in attempt]
    if not missing:
        return
    advice = remedy(attempt, missing) or attempt.problem.needs
    if "mass1" in attempt and "radius" not in attempt and missing[0] != "roche_limit":
        if heights := list(filter(attempt.asked, _PLACES)):
            raise MissingError(
                f"{attempt.flags(heights)} needs the body's radius. Add --body-radius, or --body."
            )
        advice = "Add --radius, or for a point on the surface --body or --body-radius."
    if not any(step.law and QUANTITIES[name].public for name, step in attempt.steps.items()):
        raise MissingError(f"nothing follows from {attempt.flags(attempt.given)} alone. {advice}")
    attempt.fall_short(f"the givens do not settle the {QUANTITIES[missing[0]].title}. {advice}")


PROBLEM = Problem(
    "gravity",
    "The pull between two bodies: weight, g at a height or a depth, tides, and where the pulls balance.",
    _solve,
    laws=[*GRAVITY, BLACK_HOLE, *PULL, *TIDES, *ROCHE, *BALANCE],
    premises=_premises,
    headline="force acceleration2 potential_energy",
    main="radius altitude depth mass1 mass2 body_radius density surface_gravity escape_speed "
    "acceleration1 size density2 null_point hill_radius sphere_of_influence "
    "l1_distance l2_distance",
    without="rotation_period synchronous_radius",
    needs="Give --body or --mass1, and --radius or --altitude. For a force, add --mass2.",
    if_default={"altitude": "For the height at which gravity has some strength, give that as --g."},
    note="The bodies are spheres, and do not spin.",
)
