"""What the commands about one conic have in common."""

from collections.abc import Iterable, Mapping

from orbitcalc.core import kinds
from orbitcalc.core.bodies import FILE_CENTRE, find_body, with_article
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.core.units import CONSTANTS
from orbitcalc.laws.any_pair import AnyPair
from orbitcalc.laws.conic import CONIC
from orbitcalc.laws.limits import CONIC_LIMITS
from orbitcalc.laws.masses import BOTH_BODIES
from orbitcalc.laws.point import SPEED_WORDS
from orbitcalc.physics import Array
from orbitcalc.problems.force import solve_under_force
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.rules import Rule, moved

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


def solve_orbit(attempt: Attempt, *rules: Iterable[Rule], facts: Mapping[str, object] | None = None) -> None:
    """Find the force and all that follows from the givens, by the conic's laws and the command's own."""

    def solve() -> None:
        for name, value in (facts or {}).items():
            if name not in attempt:
                attempt.assume(name, value)
        use_conic(attempt, *rules)
        take_givens(attempt)

    solve_under_force(attempt, solve)
    require_companions(attempt)


def use_conic(attempt: Attempt, *rules: Iterable[Rule]) -> None:
    closed = [name for name in _ONLY_IF_BOUND if attempt.asked(name)]
    open_ = [name for name in _ONLY_IF_OPEN if attempt.asked(name)]
    if closed and (open_ or attempt.holds("not bound")):
        other = f"{attempt.flags(open_)} to an open one" if open_ else "repulsion allows none"
        raise InputError(f"{attempt.flags(closed)} belongs to a bound orbit, and {other}. Leave it out.")
    if "bound" not in attempt and (closed or open_):
        attempt.assume("bound", bool(closed))
    attempt.use(*rules, CONIC_LIMITS, CONIC, BOTH_BODIES)
    if attempt.asked(*SPEED_FRACTIONS):
        attempt.use(moved(SPEED_WORDS, attempt.renamed))
    attempt.improvisers.append(AnyPair())


def require_companions(attempt: Attempt) -> None:
    for name, (companions, remedy) in _COMPANIONS.items():
        if attempt.asked(name) and not any(attempt.own(each) in attempt for each in companions):
            raise MissingError(f"{attempt.label(attempt.own(name))} needs {remedy}.")
    if attempt.asked("grazing_fraction") and attempt.problem.command != "launch":
        raise InputError("--speed grazing belongs to `orbitcalc launch`. Here, give --periapsis-altitude 0.")


def warn_below_surface(attempt: Attempt) -> None:
    lowest = next(
        (s for s, name in (("r_p", "periapsis"), ("r", "radius"), ("a", "period")) if name in attempt), None
    )
    if lowest is None:
        return
    remedy = ""
    if attempt.problem.command == "circular":
        lowest, remedy = "r", " For a height above the surface, use --altitude." * attempt.asked("radius")
    elif not attempt.asked("periapsis_altitude", "position", "position1"):
        remedy = " For a height above the surface, use --periapsis-altitude."
    attempt.warn_if(
        f"{lowest} < R*(1 - {TOUCHING})",
        f"the orbit passes below the surface: {{{lowest}:named}} is inside the body's radius, {{R}}.{remedy}",
    )


def warn_dips_below(attempt: Attempt, lowest: Array) -> None:
    """For a part of an orbit, whose least radius is known, about a body whose radius is."""
    attempt.warn_if(
        lowest < attempt["body_radius"] * (1 - TOUCHING),
        "the path goes below the surface on the way: it comes within {lowest} of the centre, "
        "and the body's radius is {R}.",
        lowest=(lowest, kinds.LENGTH),
    )


def warn_outside_model(attempt: Attempt) -> None:
    """Where a third body or relativity would matter."""
    if "hill_radius" in attempt and attempt.body:
        sizes = ("r_a", "a", "r") if attempt.holds("bound") else ("r_p", "r")
        reach = next((symbol for symbol in sizes if attempt.test(f"{symbol} >= 0").any()), "r")
        primary = str(find_body(attempt.body).primary)
        remedy = f"Did you mean --body {primary.lower()}?"
        if attempt.asked("body") and attempt.label("body") == FILE_CENTRE:
            remedy = f"Ask Horizons to export the table again about {with_article(primary)}."
        attempt.warn_if(
            f"{reach} > r_Hill",
            f"the orbit reaches {{{reach}}}, outside {attempt.body}'s Hill sphere ({{r_Hill}}), "
            f"where another body's pull takes over. {remedy}",
        )
    # A speed at a periapsis deep inside the body is never reached.
    real = "r_p > R" if "body_radius" in attempt else "true"
    fast = (attempt.test(f"{speed} > {RELATIVISTIC}") for speed in ("v", "v_from", "v_inf", "K_1", "K_2"))
    rows = attempt.test(f"v_p > {RELATIVISTIC} and {real}")
    for each in fast:
        rows = rows | each
    attempt.warn_if(
        rows, "the speed passes a tenth of the speed of light, where Newton's mechanics is not accurate."
    )
