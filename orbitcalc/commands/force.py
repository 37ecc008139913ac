"""Where the force comes from: a named body, masses, charges, the motion itself, or else the Earth."""

from collections.abc import Mapping

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import Body, all_bodies, find_body
from orbitcalc.core.catalogue import QUANTITIES, has, having
from orbitcalc.core.errors import ConflictError, MissingError
from orbitcalc.core.itinerary import owner_of_g
from orbitcalc.core.quantity import NEGATIVE, POSITIVE
from orbitcalc.core.question import Question
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import CONSTANTS
from orbitcalc.laws.masses import ELECTRIC, GRAVITY, NEWTON, SMALLEST_REMAINDER
from orbitcalc.physics.rounding import ROUNDING
from orbitcalc.solver.defaults import Premise
from orbitcalc.solver.free_variables import FreeVariable, free
from orbitcalc.solver.givens import AGREEMENT, take_givens
from orbitcalc.solver.solution import ASSUMED_BODY
from orbitcalc.solver.state import SolveState

# Givens of these kinds cannot weigh a body, since that takes a time.
_TIMELESS = (kinds.LENGTH, kinds.AREA, kinds.NUMBER, kinds.ANGLE, kinds.MASS, kinds.GRAVITATIONAL_CONSTANT)
_CHARGES = tuple(name for name in having(Trait.ELECTRIC) if QUANTITIES[name].kind is kinds.CHARGE)
# Books give the Earth's radius as anything from 6357 to 6400 km.
EARTHLIKE_RADIUS = 0.005


def premises(question: Question) -> list[Premise]:
    """Return the ways to find the force.

    With none given it is the Earth's, unless the givens weigh a body.
    """
    givens = question.givens
    if sum(name in givens for name in _CHARGES) == 1:
        absent = tuple(name for name in _CHARGES if name not in givens)
        signs = [{"attracts": attracts} for attracts in (False, True)]
        return [*(Premise(sign, absent, provisional=True) for sign in signs), Premise()]
    if any(name in givens for name in ("body", *having(Trait.STRENGTH), *_CHARGES)):
        return [Premise()]
    earth, weighed = Premise({"body": "earth"}), Premise({}, ("mu",), unsought=("body_radius",))
    if len(givens) < 2 or ("body_radius" in givens and givens["body_radius"].word):
        return [earth]
    if all(QUANTITIES[name].kind in _TIMELESS and not has(name, Trait.BALANCE) for name in givens):
        # Two figures of the masses, such as one and their ratio, still give the central one.
        masses = [name for name in givens if has(name, Trait.BODY) and has(name, Trait.SECOND_MASS)]
        return [earth, weighed] if len(masses) > 1 else [earth]
    # If the Earth leaves no given to spare, the givens could not have weighed another body.
    return [earth._replace(provisional=True), weighed, earth]


def take_force(state: SolveState) -> None:
    """Take the givens that describe the force, or the constants of the body that the premise assumes."""
    givens = state.question.givens
    mu = givens["mu"].value if "mu" in givens else None
    own_constant = state.asked("force_constant") and "charge1" in state.command.takes
    if state.asked(*_CHARGES) or own_constant or (mu is not None and state.branch_on(mu < 0)):
        _electric(state)
    elif "body" in state.premise.presumed:
        _assume_earth(state)
    else:
        gravity(state, find_body(givens["body"].word) if "body" in givens else None)


def earthlike() -> str:
    """Return the condition that the body's radius is one that a book might give for the Earth."""
    return f"(abs(R/{find_body('earth').mean_radius} - 1) <= {EARTHLIKE_RADIUS})"


def _assume_earth(state: SolveState) -> None:
    gravity(state, find_body("earth"), ASSUMED_BODY)
    if any(has(name, Trait.BODY_SIZE) for name in state.given):
        state.warn_if(
            f"not {earthlike()}",
            "the Earth's gravity is assumed, but {R:named} is not the Earth's radius. "
            "Add --body, --mass1 or --surface-gravity.",
        )


def gravity(state: SolveState, body: Body | None, source: str = "", light: bool | None = None) -> None:
    """Take the masses, with the body's constants where no given overrides them."""
    if light is None:
        light = not state.givens_with(Trait.SECOND_MASS) and not (
            state.asked("mass1") and state.asked("total_mass")
        )
    for fact, truth in (("gravity", True), ("attracts", True), ("light", light)):
        state.assume(fact, truth)
    state.use(GRAVITY if "body" in state.command.takes else NEWTON)
    take_givens(state, ["gravitational_constant"])
    if "gravitational_constant" not in state:
        if owner := owner_of_g(state.question.givens):
            state.assume("gravitational_constant", owner.own_g, owner.source)
        else:
            state.assume_constant("gravitational_constant", CONSTANTS["G"], "CODATA")
    _weigh_named_bodies(state)
    radius = state.question.givens.get("body_radius")
    if body:
        state.report.body, source = body.name, source or body.source
        if radius.word if radius else body.radius and not state.asked("body_diameter"):
            which = radius.word if radius else "equatorial"
            figure = body.needed(f"{which}_radius", "a length")
            is_own_sphere = body.file and body.radius == body.mean_radius
            state.assume("body_radius", figure, source if is_own_sphere else f"{source}, {which}")
            if which != "mean":
                state.assume("mean_radius", body.mean_radius, source)
        if not state.asked(*having(Trait.STRENGTH)):
            if light and not body.stated_mass:
                state.assume("mu", body.mu, source)
            else:
                state.assume("mass1", body.mass_with(state["gravitational_constant"]), source)
            if body.hill_radius:
                state.assume("body_hill_radius", body.hill_radius)
    elif radius and radius.word:
        raise MissingError(
            f"{radius.label} {radius.word} needs a body to measure. Add --body, or give a length."
        )
    if not state.natural:
        _recognise_body(state)
    take_givens(state, having(Trait.BODY))


def assume_figures(state: SolveState, body: Body, figures: Mapping[str, str]) -> None:
    """Assume a body's figures, each as its variable, unless that is given. It is not the central body."""
    if state.asked("gravitational_constant"):
        body = body._replace(mu=body.mu_with(state["gravitational_constant"]))
    for name, figure in figures.items():
        if not state.asked(name):
            state.assume(name, body.needed(figure, state.label(name)), body.source)


def _recognise_body(state: SolveState) -> None:
    """Assume a known body's mean radius if its exact radius and mass are given, as in our own output."""
    if not state.asked("body_radius") or not state.asked("mass1") or "body_radius" in state:
        return
    radius, mass = (np.asarray(state.question.givens[name].value) for name in ("body_radius", "mass1"))
    radii = set(radius.tolist())
    for body in (each for each in all_bodies().values() if each.equatorial_radius in radii):
        same_mass = np.abs(state["gravitational_constant"] * mass / body.mu - 1) < ROUNDING
        if state.branch_on((radius == body.equatorial_radius) & same_mass):
            state.assume("mean_radius", body.mean_radius, body.source)
            return


def _weigh_named_bodies(state: SolveState) -> None:
    """Turn a body's name into its mass. Where GM is measured, the mass depends on the G in use."""
    for name, given in state.question.givens.items():
        if given.word and name in QUANTITIES and QUANTITIES[name].kind is kinds.MASS:
            mass = np.atleast_1d(find_body(given.word).mass_with(state["gravitational_constant"]))
            state.question = state.question.with_value(name, mass)


def _electric(state: SolveState) -> None:
    """Take an inverse-square force that is not gravity, and may repel."""
    if state.asked("body"):
        named = state.flags([name for name in (*having(Trait.ELECTRIC), "mu") if state.asked(name)])
        raise ConflictError(f"{state.label('body')} and {named} name two different forces. Leave one out.")
    attracts = state.premise.presumed.get("attracts")
    if attracts is None and state.asked("charge1") != state.asked("charge2"):
        present, absent = _CHARGES if state.asked("charge1") else reversed(_CHARGES)
        raise MissingError(f"{state.label(present)} needs the other charge too. Add {state.label(absent)}.")
    state.assume("gravity", False)
    state.assume("light", not state.asked("mass1", "total_mass", "mass_ratio", "reduced_mass"))
    if state.asked(*_CHARGES):
        state.assume_constant("coulomb_constant", CONSTANTS["coulomb"], "CODATA", needed_by=_CHARGES)
    state.use(ELECTRIC)
    take_givens(state, having(Trait.BODY))
    if state.asked("force_constant", "mu") or attracts is None:
        attracts = state.branch_on("k > 0") or state.branch_on("mu > 0")
    elif not attracts:
        state.warn_if("true", "with one charge given, the force is taken to repel.", suspect=False)
    state.assume("attracts", attracts)
    if not attracts:
        state.assume("bound", False)


def force_variables(state: SolveState) -> list[FreeVariable]:
    """Return the free variables that describe the force and the masses."""
    if state.facts["gravity"]:
        constants = free("gravitational_constant")
        if "body" in state.command.takes:
            constants += free("body_radius")
        # These are free only where they are known, since most questions have no use for them.
        constants += free(*(name for name in ("mean_radius", "rotation_period") if name in state))
        return constants + (free("mu") if state.facts["light"] else mass_variables(state))
    sign = POSITIVE if state.facts["attracts"] else NEGATIVE
    charge = [name for name in _CHARGES if state.asked(name)][:1]
    masses = free("mass2") if state.facts["light"] else mass_variables(state)
    charges = free(*charge, "coulomb_constant") if charge else []
    return [*charges, FreeVariable("force_constant", sign), *masses]


def mass_variables(state: SolveState) -> list[FreeVariable]:
    if lost_mass(state):
        return free("total_mass")
    if "reduced_mass" in state and "total_mass" not in state:
        return free("reduced_mass", "mass_ratio")
    return (
        free("mass1", "mass2") if "mass1" in state or "mass2" in state else free("total_mass", "mass_ratio")
    )


def lost_mass(state: SolveState) -> str | None:
    """Return the mass that is missing because it would be a small difference of large ones."""
    for wanted, other in (("mass2", "m_1"), ("mass1", "m_2")):
        close = f"not light and abs(M_tot - {other}) < {SMALLEST_REMAINDER}*M_tot"
        if wanted not in state and state.branch_on(close):
            return wanted
    return None


def warn_lost_mass(state: SolveState) -> None:
    if wanted := lost_mass(state):
        other = "m_1" if wanted == "mass2" else "m_2"
        message = f"{wanted} is left out: {{{other}:named}} is within 1 % of {{M_tot:named}}, "
        exact = state.asked("total_mass") & state.test(f"M_tot - {other} == 0")
        state.warn_if(~exact, message + "so their difference is only the givens' rounding.")


def warn_if_weighed(state: SolveState) -> None:
    """Warn that the givens have weighed the central body, where that is not what the command is for."""
    if "mu" in state.premise.to_find and "total_mass" not in state.command.headline.split():
        ratio = state["mu"] / find_body("earth").mu
        state.warn_if(
            np.abs(ratio - 1) > AGREEMENT,
            "these givens are one too many for the Earth, so they weigh the central body: its GM is {mu}, "
            "or {ratio} times the Earth's. If the Earth is meant, add --body earth.",
            ratio=(ratio, kinds.NUMBER),
        )
