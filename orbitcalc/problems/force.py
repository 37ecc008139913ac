"""Where the force comes from: a named body, masses, charges, the motion itself, or else the Earth."""

from collections.abc import Callable

from orbitcalc.core import kinds
from orbitcalc.core.bodies import Body, find_body
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import ConflictError, MissingError
from orbitcalc.core.units import CONSTANTS
from orbitcalc.laws.masses import ELECTRIC, GRAVITY, lost_in_subtraction
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.givens import take_givens

_STRENGTH = ("mu", "mass1", "total_mass", "surface_gravity")
_ELECTRIC = ("charge1", "charge2", "force_constant")
_SECOND_MASS = ("mass2", "mass_ratio", "reduced_mass")
_FORCE_GIVENS = [name for name, quantity in QUANTITIES.items() if quantity.group == "Masses and force"]
_TIMELESS = (kinds.LENGTH, kinds.AREA, kinds.NUMBER, kinds.ANGLE, kinds.MASS, kinds.GRAVITATIONAL_CONSTANT)
# Books give the Earth's radius as anything from 6357 to 6400 km.
EARTHLIKE_RADIUS = 0.005


def solve_under_force(attempt: Attempt, solve: Callable[[], None]) -> None:
    """Set up the force and run `solve`, which takes the other givens."""
    givens = attempt.question.givens
    mu = givens["mu"].value if "mu" in givens else None
    if attempt.asked(*_ELECTRIC) or (mu is not None and attempt.holds(mu < 0)):
        _electric(attempt)
        solve()
    elif attempt.asked("body", *_STRENGTH):
        gravity(attempt, find_body(givens["body"].word) if "body" in givens else None)
        solve()
    else:
        if _might_weigh(attempt):
            gravity(attempt, None)
            solve()
        if "mu" not in attempt:
            attempt.restart()
            _assume_earth(attempt)
            solve()
    lost_in_subtraction(attempt)


def _might_weigh(attempt: Attempt) -> bool:
    givens = attempt.question.givens
    if "body_radius" in givens and givens["body_radius"].word:
        return False
    return len(givens) > 1 and any(QUANTITIES[name].kind not in _TIMELESS for name in givens)


def _assume_earth(attempt: Attempt) -> None:
    earth = find_body("earth")
    gravity(attempt, earth, "Earth, assumed")
    if "body_radius" in attempt.given:
        attempt.warn_if(
            f"abs(R/{earth.mean_radius} - 1) > {EARTHLIKE_RADIUS}",
            "the Earth's gravity is assumed, but {R:named} is not the Earth's radius. "
            "Add --body, --mass1 or --surface-gravity.",
        )


def gravity(attempt: Attempt, body: Body | None, source: str = "", light: bool | None = None) -> None:
    """Take the masses, with the body's constants where no given overrides them."""
    if light is None:
        light = not attempt.asked(*_SECOND_MASS) and not (
            attempt.asked("mass1") and attempt.asked("total_mass")
        )
    for fact, truth in (("gravity", True), ("attracts", True), ("light", light)):
        attempt.assume(fact, truth)
    attempt.use(GRAVITY)
    take_givens(attempt, ["gravitational_constant"])
    if "gravitational_constant" not in attempt:
        attempt.assume("gravitational_constant", CONSTANTS["G"], "CODATA")
    _weigh_named_bodies(attempt)
    radius = attempt.question.givens.get("body_radius")
    if body:
        attempt.body, source = body.name, source or body.name
        if not radius or radius.word:
            which = radius.word if radius else "equatorial"
            attempt.assume("body_radius", getattr(body, f"{which}_radius"), f"{source}, {which}")
        if not attempt.asked(*_STRENGTH):
            if light:
                attempt.assume("mu", body.mu, source)
            else:
                attempt.assume("mass1", body.mu / attempt["gravitational_constant"], source)
            if body.hill_radius:
                attempt.assume("hill_radius", body.hill_radius)
    elif radius and radius.word:
        raise MissingError(
            f"{radius.label} {radius.word} needs a body to measure. Add --body, or give a length."
        )
    take_givens(attempt, _FORCE_GIVENS)


def _weigh_named_bodies(attempt: Attempt) -> None:
    """It is a body's GM that is measured, so its mass depends on the G in use."""
    for name, given in attempt.question.givens.items():
        if given.word and name in QUANTITIES and QUANTITIES[name].kind is kinds.MASS:
            mass = find_body(given.word).mu / attempt["gravitational_constant"]
            attempt.question = attempt.question.with_value(name, mass)


def _electric(attempt: Attempt) -> None:
    givens = attempt.question.givens
    if attempt.asked("body"):
        named = attempt.flags([name for name in (*_ELECTRIC, "mu") if name in givens])
        raise ConflictError(f"{attempt.label('body')} and {named} name two different forces. Leave one out.")
    if attempt.asked("charge1") != attempt.asked("charge2"):
        present, absent = ("charge1", "charge2") if attempt.asked("charge1") else ("charge2", "charge1")
        raise MissingError(
            f"{attempt.label(present)} needs the other charge too. Add {attempt.label(absent)}."
        )
    attempt.assume("gravity", False)
    attempt.assume("light", not attempt.asked("mass1", "total_mass", "mass_ratio", "reduced_mass"))
    if attempt.asked("charge1"):
        attempt.assume("coulomb_constant", CONSTANTS["coulomb"], "CODATA")
    attempt.use(ELECTRIC)
    take_givens(attempt, _FORCE_GIVENS)
    attempt.assume("attracts", attempt.holds("k > 0" if "force_constant" in attempt else "mu > 0"))
    if not attempt.holds("attracts"):
        attempt.assume("bound", False)
