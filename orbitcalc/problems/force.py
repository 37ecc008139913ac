"""Where the force comes from: a named body, masses, charges, the motion itself, or else the Earth."""

from collections.abc import Callable

from orbitcalc.core import kinds
from orbitcalc.core.bodies import Body, find_body
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import ConflictError, MissingError
from orbitcalc.core.givens import take_givens
from orbitcalc.core.units import CONSTANTS
from orbitcalc.core.work import Work
from orbitcalc.problems.laws.masses import ELECTRIC, GRAVITY, lost_in_subtraction

_STRENGTH = ("mu", "mass1", "total_mass", "surface_gravity")
_ELECTRIC = ("charge1", "charge2", "force_constant")
_SECOND_MASS = ("mass2", "mass_ratio", "reduced_mass")
_FORCE_GIVENS = [name for name, quantity in QUANTITIES.items() if quantity.group == "Masses and force"]
_TIMELESS = (kinds.LENGTH, kinds.AREA, kinds.NUMBER, kinds.ANGLE, kinds.MASS, kinds.GRAVITATIONAL_CONSTANT)
# Books give the Earth's radius as anything from 6357 to 6400 km.
EARTHLIKE_RADIUS = 0.005


def solve_under_force(work: Work, solve: Callable[[], None]) -> None:
    """Set up the force and run `solve`, which takes the other givens."""
    givens = work.question.givens
    mu = givens["mu"].value if "mu" in givens else None
    if work.asked(*_ELECTRIC) or (mu is not None and work.holds(mu < 0)):
        _electric(work)
        solve()
    elif work.asked("body", *_STRENGTH):
        gravity(work, find_body(givens["body"].word) if "body" in givens else None)
        solve()
    else:
        if _might_weigh(work):
            gravity(work, None)
            solve()
        if "mu" not in work:
            work.restart()
            _assume_earth(work)
            solve()
    lost_in_subtraction(work)


def _might_weigh(work: Work) -> bool:
    givens = work.question.givens
    if "body_radius" in givens and givens["body_radius"].word:
        return False
    return len(givens) > 1 and any(QUANTITIES[name].kind not in _TIMELESS for name in givens)


def _assume_earth(work: Work) -> None:
    earth = find_body("earth")
    gravity(work, earth, "Earth, assumed")
    if "body_radius" in work.given:
        work.warn_if(
            f"abs(R/{earth.mean_radius} - 1) > {EARTHLIKE_RADIUS}",
            "the Earth's gravity is assumed, but {R:named} is not the Earth's radius. "
            "Add --body, --mass1 or --surface-gravity.",
        )


def gravity(work: Work, body: Body | None, source: str = "", light: bool | None = None) -> None:
    """Take the masses, with the body's constants where no given overrides them."""
    if light is None:
        light = not work.asked(*_SECOND_MASS) and not (work.asked("mass1") and work.asked("total_mass"))
    for fact, truth in (("gravity", True), ("attracts", True), ("light", light)):
        work.assume(fact, truth)
    work.use(GRAVITY)
    take_givens(work, ["gravitational_constant"])
    if "gravitational_constant" not in work:
        work.assume("gravitational_constant", CONSTANTS["G"], "CODATA")
    _weigh_named_bodies(work)
    radius = work.question.givens.get("body_radius")
    if body:
        work.body, source = body.name, source or body.name
        if not radius or radius.word:
            which = radius.word if radius else "equatorial"
            work.assume("body_radius", getattr(body, f"{which}_radius"), f"{source}, {which}")
        if not work.asked(*_STRENGTH):
            if light:
                work.assume("mu", body.mu, source)
            else:
                work.assume("mass1", body.mu / work["gravitational_constant"], source)
            if body.hill_radius:
                work.assume("hill_radius", body.hill_radius)
    elif radius and radius.word:
        raise MissingError(
            f"{radius.label} {radius.word} needs a body to measure. Add --body, or give a length."
        )
    take_givens(work, _FORCE_GIVENS)


def _weigh_named_bodies(work: Work) -> None:
    """It is a body's GM that is measured, so its mass depends on the G in use."""
    for name, given in work.question.givens.items():
        if given.word and name in QUANTITIES and QUANTITIES[name].kind is kinds.MASS:
            mass = find_body(given.word).mu / work["gravitational_constant"]
            work.question = work.question.with_value(name, mass)


def _electric(work: Work) -> None:
    givens = work.question.givens
    if work.asked("body"):
        named = work.flags([name for name in (*_ELECTRIC, "mu") if name in givens])
        raise ConflictError(f"{work.label('body')} and {named} name two different forces. Leave one out.")
    if work.asked("charge1") != work.asked("charge2"):
        present, absent = ("charge1", "charge2") if work.asked("charge1") else ("charge2", "charge1")
        raise MissingError(f"{work.label(present)} needs the other charge too. Add {work.label(absent)}.")
    work.assume("gravity", False)
    work.assume("light", not work.asked("mass1", "total_mass", "mass_ratio", "reduced_mass"))
    if work.asked("charge1"):
        work.assume("coulomb_constant", CONSTANTS["coulomb"], "CODATA")
    work.use(ELECTRIC)
    take_givens(work, _FORCE_GIVENS)
    work.assume("attracts", work.holds("k > 0" if "force_constant" in work else "mu > 0"))
    if not work.holds("attracts"):
        work.assume("bound", False)
