"""What the commands about one conic have in common."""

from collections.abc import Iterable, Mapping

from orbitcalc.core import kinds
from orbitcalc.core.bodies import find_body
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.core.givens import take_givens
from orbitcalc.core.rules import Rule, moved
from orbitcalc.core.units import CONSTANTS
from orbitcalc.core.work import Work
from orbitcalc.physics import Array
from orbitcalc.problems.force import solve_under_force
from orbitcalc.problems.laws.any_pair import AnyPair
from orbitcalc.problems.laws.conic import CONIC
from orbitcalc.problems.laws.limits import CONIC_LIMITS
from orbitcalc.problems.laws.masses import BOTH_BODIES
from orbitcalc.problems.laws.point import SPEED_WORDS

_ONLY_IF_BOUND = (
    "apoapsis",
    "apoapsis_altitude",
    "apoapsis_speed",
    "period",
    "area",
    "angular_velocity_ratio",
)
_ONLY_IF_OPEN = ("excess_speed", "impact_parameter", "deflection", "asymptote_angle")
SPEED_FRACTIONS = ("circular_fraction", "escape_fraction", "grazing_fraction")

_RADIUS = (("body_radius",), "the body's radius. Add --body-radius, or --body")
# A given that means nothing unless one of these is known.
_COMPANIONS = {
    **dict.fromkeys(("altitude", "periapsis_altitude", "apoapsis_altitude", "max_altitude"), _RADIUS),
    **dict.fromkeys(("from_altitude", "to_altitude", "via_altitude", "surface_gravity"), _RADIUS),
    "energy": (
        ("reduced_mass", "force_constant"),
        "the orbiting mass. Add --mass2, or give --specific-energy",
    ),
    "angular_momentum": (
        ("reduced_mass",),
        "the orbiting mass. Add --mass2, or give --specific-angular-momentum",
    ),
    "circular_fraction": (("circular_speed",), "a circular speed to refer to. Add --radius or --altitude"),
    "escape_fraction": (("escape_speed",), "an escape speed to refer to. Add --radius or --altitude"),
}
# Beyond this speed, relativity changes the answer by about a part in a hundred.
RELATIVISTIC = 0.1 * CONSTANTS["c"]
# A path that dips less than this part of the radius only touches the surface.
TOUCHING = 1e-12


def solve_orbit(work: Work, *rules: Iterable[Rule], facts: Mapping[str, object] | None = None) -> None:
    """Find the force and all that follows from the givens, by the conic's laws and the command's own."""

    def solve() -> None:
        for name, value in (facts or {}).items():
            if name not in work:
                work.assume(name, value)
        use_conic(work, *rules)
        take_givens(work)

    solve_under_force(work, solve)
    require_companions(work)


def use_conic(work: Work, *rules: Iterable[Rule]) -> None:
    closed = [name for name in _ONLY_IF_BOUND if work.asked(name)]
    open_ = [name for name in _ONLY_IF_OPEN if work.asked(name)]
    if closed and (open_ or work.holds("not bound")):
        other = f"{work.flags(open_)} to an open one" if open_ else "repulsion allows none"
        raise InputError(f"{work.flags(closed)} belongs to a bound orbit, and {other}. Leave it out.")
    if "bound" not in work and (closed or open_):
        work.assume("bound", bool(closed))
    work.use(*rules, CONIC_LIMITS, CONIC, BOTH_BODIES)
    if work.asked(*SPEED_FRACTIONS):
        work.use(moved(SPEED_WORDS, work.renamed))
    work.improvisers.append(AnyPair())


def require_companions(work: Work) -> None:
    for name, (companions, remedy) in _COMPANIONS.items():
        if work.asked(name) and not any(work.own(each) in work for each in companions):
            raise MissingError(f"{work.label(work.own(name))} needs {remedy}.")
    if work.asked("grazing_fraction") and work.problem.command != "launch":
        raise InputError("--speed grazing belongs to `orbitcalc launch`. Here, give --periapsis-altitude 0.")


def warn_below_surface(work: Work) -> None:
    lowest = next(
        (s for s, name in (("r_p", "periapsis"), ("r", "radius"), ("a", "period")) if name in work), None
    )
    if lowest is None:
        return
    remedy = ""
    if work.problem.command == "circular":
        lowest, remedy = "r", " For a height above the surface, use --altitude." * work.asked("radius")
    elif not work.asked("periapsis_altitude", "position", "position1"):
        remedy = " For a height above the surface, use --periapsis-altitude."
    work.warn_if(
        f"{lowest} < R*(1 - {TOUCHING})",
        f"the orbit passes below the surface: {{{lowest}:named}} is inside the body's radius, {{R}}.{remedy}",
    )


def warn_dips_below(work: Work, lowest: Array) -> None:
    """For a part of an orbit, whose least radius is known, about a body whose radius is."""
    work.warn_if(
        lowest < work["body_radius"] * (1 - TOUCHING),
        "the path goes below the surface on the way: it comes within {lowest} of the centre, "
        "and the body's radius is {R}.",
        lowest=(lowest, kinds.LENGTH),
    )


def warn_outside_model(work: Work) -> None:
    """Where a third body or relativity would matter."""
    if "hill_radius" in work and work.body:
        sizes = ("r_a", "a", "r") if work.holds("bound") else ("r_p", "r")
        reach = next((symbol for symbol in sizes if work.test(f"{symbol} >= 0").any()), "r")
        primary = str(find_body(work.body).primary)
        work.warn_if(
            f"{reach} > r_Hill",
            f"the orbit reaches {{{reach}}}, outside {work.body}'s Hill sphere ({{r_Hill}}), "
            f"where another body's pull takes over. Did you mean --body {primary.lower()}?",
        )
    # A speed at a periapsis deep inside the body is never reached.
    real = "r_p > R" if "body_radius" in work else "true"
    fast = (work.test(f"{speed} > {RELATIVISTIC}") for speed in ("v", "v_from", "v_inf", "K_1", "K_2"))
    rows = work.test(f"v_p > {RELATIVISTIC} and {real}")
    for each in fast:
        rows = rows | each
    work.warn_if(
        rows, "the speed passes a tenth of the speed of light, where Newton's mechanics is not accurate."
    )
