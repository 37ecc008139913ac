"""`transfer`: from one orbit to another, by half ellipses, a one-tangent arc or a spiral."""

import numpy as np

from orbitcalc.commands.cautions import warn_dips_below, warn_outside_model
from orbitcalc.commands.force import premises, take_force
from orbitcalc.commands.orbit import assume_closed, solve_orbit, use_conic
from orbitcalc.commands.rocket import ROCKET_ANSWERS, ROCKET_NAMES, ROCKET_RESULTS, finish_rocket, use_rocket
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import FROM, HOHMANN, QUANTITIES, SECOND, TO, VIA, has, having, part_of
from orbitcalc.core.errors import InputError, MissingError, listed
from orbitcalc.core.quantity import HALF_TURN
from orbitcalc.core.question import Question
from orbitcalc.core.roles import PLAIN, Role
from orbitcalc.core.traits import Trait
from orbitcalc.laws.masses import GRAVITY
from orbitcalc.laws.one_tangent import one_tangent_laws
from orbitcalc.laws.rocket import ROCKET
from orbitcalc.laws.roles import with_mass_in
from orbitcalc.laws.transfer import CIRCLE_LEFT, CIRCLE_REACHED, End, Route, spiral_laws, transfer_laws
from orbitcalc.physics.burns import burn_size, speeds_between
from orbitcalc.physics.rounding import TOUCHING
from orbitcalc.solver.command import Command, Setting
from orbitcalc.solver.defaults import Premise, giving_way
from orbitcalc.solver.free_variables import FreeVariable, free
from orbitcalc.solver.givens import take_defaults, take_givens
from orbitcalc.solver.restarts import PremiseFails
from orbitcalc.solver.rules import Rule, variables_of
from orbitcalc.solver.state import SolveState

# Far points to try for a cheaper route, as multiples of the larger orbit.
_DETOURS = 2.0 ** np.array([0.25, 0.5, 0.75, *range(1, 11), 14, 20])[:, None]
_SHARES = {number: f"plane_change{number}" for number in (1, 2, 3)}
_TURNS = having(Trait.TURN)
_OF_A_DETOUR = {*having(Trait.DETOUR), *VIA.variables, *SECOND.variables, *HOHMANN.variables}
_OF_HOHMANNS = {"hohmann_delta_v", "hohmann_flight_time", *HOHMANN.variables}
_CIRCLES = (CIRCLE_LEFT, CIRCLE_REACHED)
_CHOSEN = "chosen split"  # the premise that the shares of the turn are as given, and not the cheapest
_ONE_TANGENT = "one tangent"  # the premise that the transfer orbit crosses the final one
# No half ellipse has these: they describe the point of arrival, or an open orbit.
_OF_A_CROSSING = {*having(Trait.MOTION | Trait.OPEN_ONLY), "c3", "transfer_angle"}
_OF_THE_PACE = {"from_speed", "to_speed", *having(Trait.BURN_COST)}
# Above the surface first, then outwards, then the nearer orbit, then the first crossing.
_PREFERRED = ("min(r_from, r_to) < R", "r_to < r_from", "abs(ln(r_to/r_from))", "theta")


def _premises(question: Question) -> list[Premise]:
    """The ends are circles and share a plane, unless the givens need otherwise.

    A share of the turn fixes the split. If that leaves the transfer open, it is the cheapest split's share.
    """
    asked, defaults = question.givens.keys(), _circle_defaults(question)
    if asked & {*having(Trait.BURN_COST)} and asked.isdisjoint(_TURNS):
        defaults = {"plane_change": 0.0, **defaults}
    found = giving_way(defaults, premises(question))
    if not asked.isdisjoint(_SHARES.values()):
        found = [*(each._replace(presumed={**each.presumed, _CHOSEN: True}) for each in found), *found]
    return _with_one_tangent(question, found)


def _with_one_tangent(question: Question, usual: list[Premise]) -> list[Premise]:
    """Return the premises for each kind of route. It is one-tangent only if no half ellipse fits."""
    asked = question.givens.keys()
    other_route = question.settings.get("spiral") or not asked.isdisjoint(_OF_A_DETOUR - _OF_HOHMANNS)
    crossing = [
        each._replace(presumed={**each.presumed, _ONE_TANGENT: True})
        for each in usual
        if TO["eccentricity"] not in each.to_find
    ]
    if other_route or _is_ellipse(question, TO):
        return usual
    if not asked.isdisjoint(_OF_A_CROSSING):
        return crossing
    if not asked.isdisjoint({"flight_time", *having(Trait.ELEMENT)}):
        return [*usual, *(each._replace(explains=True) for each in crossing)]
    if not asked.isdisjoint(_OF_THE_PACE):
        return [*usual, *(each._replace(provisional=True) for each in crossing)]
    return usual


def _solve(state: SolveState) -> None:
    take_force(state)
    state.refuse_if("not attracts", "{mu:named} repels, so there are no circular orbits. Make it positive.")
    turning = state.asked(*_TURNS) or "plane_change" in state.premise.to_find
    if _ONE_TANGENT not in state.premise.presumed and (strays := list(filter(state.asked, _OF_A_CROSSING))):
        raise InputError(
            f"{state.flags(strays)} belongs to a one-tangent transfer, which has two burns and ends on a "
            "circle. Leave it out."
        )
    if state.question.settings.get("spiral"):
        _spiral(state, turning)
    else:
        _by_impulses(state, _route(state, turning))
    if "plane_change" in state.premise.to_find:
        state.warn_if("true", "no transfer in one plane fits these givens: this one turns by {Delta_i}.")
    warn_outside_model(state)


def _elements(role: Role) -> list[str]:
    """Return the givens by which an ellipse is usually stated, and a circle is not."""
    heights = [name for name in having(Trait.ALTITUDE) if has(name, Trait.SHAPE)]
    return [role[name] for name in ("semi_major_axis", "eccentricity", "periapsis", "apoapsis", *heights)]


def _is_ellipse(question: Question, role: Role) -> bool:
    """Return whether the givens of an end say that it is an ellipse."""
    asked = question.givens.keys()
    figures = asked & part_of(role, Trait.ELEMENT | Trait.PLACE).variables
    return bool(asked & {*_elements(role)} or (len(figures) > 1 and asked & {*having(Trait.SHAPE, role)}))


def _circle_defaults(question: Question) -> dict[str, float]:
    """Return the default eccentricity of each end whose one figure, such as an area, fits either shape."""
    roles = [role for role in (FROM, TO) if not question.givens.keys().isdisjoint(having(Trait.SHAPE, role))]
    return {role["eccentricity"]: 0.0 for role in roles if not _is_ellipse(question, role)}


def _route(state: SolveState, turning: bool) -> Route:
    def shaped(end: End) -> End:
        gave_way = end.role["eccentricity"] in state.premise.to_find
        return end._replace(is_ellipse=gave_way or _is_ellipse(state.question, end.role))

    start, end = map(shaped, _CIRCLES)
    shares = [number for number, name in _SHARES.items() if state.asked(name)]
    chosen = tuple(shares) if _CHOSEN in state.premise.presumed else ()
    if _ONE_TANGENT in state.premise.presumed:
        return Route(start, end, turning=turning, chosen=chosen, one_tangent=True)
    return Route(start, end, state.asked(*_OF_A_DETOUR), turning, chosen)


def _assume_ends(state: SolveState, *ends: End) -> None:
    for end in ends:
        assume_closed(state, end.role)
        if not end.is_ellipse:
            state.assume(end.role["eccentricity"], 0.0)
            take_defaults(state, end.role["eccentricity"])  # which lists it, if it might have been otherwise
            # Its other elements only repeat its radius.
            state.report.on_request |= part_of(end.role, Trait.ORBIT).variables - {end.role["period"]}


def _by_impulses(state: SolveState, route: Route) -> None:
    ellipses = [end.role for end in (route.start, route.end) if end.is_ellipse]
    state.use(transfer_laws(route))
    _assume_ends(state, route.start, route.end)
    for role in route.half_ellipses:
        assume_closed(state, role)
    rocket = use_rocket(state)
    if route.one_tangent:
        use_conic(state, with_mass_in(PLAIN))
        take_givens(state, having(Trait.MOTION))  # which may name the second crossing, so it goes first
    if ellipses:
        _refuse_unused(state, "a transfer between circles")
    if ellipses or route.one_tangent:
        take_givens(state, FROM.variables | TO.variables)
    take_givens(state)
    free_variables = free("from_radius", "to_radius", *(role["other_apsis"] for role in ellipses))
    if route.bi_elliptic:
        free_variables += free("via_radius")
    if route.one_tangent:
        free_variables += free("true_anomaly")
    if route.turning:
        free_variables += free("plane_change")
        free_variables += [
            FreeVariable(_SHARES[number], HALF_TURN) for number in route.chosen[: len(route.stops) - 1]
        ]
    if state.asked("current_phase", "wait_time"):
        free_variables += free("current_phase")
    solve_orbit(state, [*free_variables, *rocket], _PREFERRED)
    if route.one_tangent and "true_anomaly" not in state and not state.asked(*_OF_A_CROSSING):
        raise PremiseFails
    _require(state, route.stops, ellipses, route.turning)
    if route.one_tangent:
        _report_crossing(state)
    if ellipses:
        state.report.cost = state["delta_v"]
        _refuse_opposed(state, route)
    if state.asked(*_SHARES.values()) and not route.chosen:
        state.warn_if(
            "true",
            "these givens are too few to choose a split, so {shares} is taken to be the cheapest split's.",
            suspect=False,
            shares=state.flags([name for name in _SHARES.values() if state.asked(name)]),
        )
    if route.bi_elliptic:
        state.warn_if(
            f"Delta_v_H < Delta_v*(1 - {TOUCHING})",
            "a Hohmann transfer is cheaper here, at {Delta_v_H}.",
            suspect=False,
        )
    elif not ellipses and not route.chosen and not route.one_tangent:
        _compare_with_detours(state)
    _say_which_way(state, route)
    if route.turning:
        _explain_the_turn(state, route)
    finish_rocket(
        state,
        *((f"Delta_v_{n}", "mu", QUANTITIES[stop["radius"]].symbol) for n, stop in enumerate(route.stops, 1)),
    )


def _report_crossing(state: SolveState) -> None:
    if "flight_time" not in state:
        raise MissingError("the givens do not settle the transfer orbit. Add --semi-major-axis or -e.")
    state.report.highlights += ["true_anomaly", "flight_path_angle"]
    state.report.extras["note"] = f"A one-tangent transfer. {state.command.note}"
    if not state.asked(*_OF_A_CROSSING, *having(Trait.ELEMENT)):
        state.warn_if("true", "no Hohmann transfer fits these givens: this one is one-tangent.")
    if "body_radius" in state and state.branch_on("not low and theta > pi"):
        warn_dips_below(state, state["periapsis"])


def _explain_the_turn(state: SolveState, route: Route) -> None:
    """Say how a change of plane was shared out, and what a wait for phase leaves out."""
    state.warn_if(
        "Delta_i > 0 and t_wait >= 0",
        "the wait is for the phase alone. It ignores that a burn which turns the plane must be at a node.",
        suspect=False,
    )
    numbers = range(1, len(route.stops) + 1)
    if route.chosen or sum(state.branch_on(f"Delta_i_{number} > 0") for number in numbers) < 2:
        return
    main = 2 if route.bi_elliptic or state.branch_on("r_to > r_from") else 1
    flags = " ".join(f"--plane-change{number} 0" for number in numbers if number != main)
    state.report.extras["note"] = (
        f"The plane change is split between the burns in the cheapest way. To make it all at burn {main}, "
        f"add {flags}. {state.command.note}"
    )


def _spiral(state: SolveState, turning: bool) -> None:
    state.assume("spiral", True)
    state.use(spiral_laws(turning))
    _assume_ends(state, *_CIRCLES)
    rocket = use_rocket(state, timed=state.asked("flight_time"))
    _refuse_unused(state, "a transfer by impulses, and --spiral is a slow one between circles")
    take_givens(state)
    free_variables = (
        free("from_radius", "to_radius", "plane_change") if turning else free("from_radius", "to_radius")
    )
    solve_orbit(state, [*free_variables, *rocket], _PREFERRED)
    _require(state, [FROM, TO], [], turning)
    if state.asked("flight_time") and not state.asked("thrust") and "thrust" not in state:
        state.fall_short("the givens do not settle the thrust. Add --isp and --wet-mass.")
    else:
        finish_rocket(state)
    if not turning and state.branch_on("r_to - r_from != 0"):
        way = "prograde" if state.branch_on("r_to > r_from") else "retrograde"
        state.store("direction", state.message(f"{way} all the way"))
    state.warn_if(
        "max(r_from, r_to) > r_Hill",
        "the spiral leaves the Hill sphere ({r_Hill}), where another body's pull takes over.",
    )
    state.report.extras["note"] = "The thrust is low, and never stops."


def _refuse_unused(state: SolveState, where: str) -> None:
    """Refuse a given that no law of this route mentions, which would be passed over in silence."""
    used = {"body"} | variables_of(state.plan.laws)
    if "spiral" in state:
        used -= {*_elements(FROM), *_elements(TO)}
    if unused := [state.label(name) for name in state.question.givens if name not in used]:
        raise InputError(f"{listed(unused)} belongs to {where}. Leave it out.")


def _require(state: SolveState, stops: list[Role], ellipses: list[Role], turning: bool) -> None:
    for stop in stops:
        radius, altitude, near, far = (
            state.label(stop[n]) for n in ("radius", "altitude", "periapsis", "apoapsis")
        )
        if stop in ellipses and stop["other_apsis"] not in state:
            raise MissingError(
                f"an ellipse needs two figures, such as {near} and {far}. For a circle, give {radius}."
            )
        if stop["radius"] not in state:
            raise MissingError(f"a transfer needs both orbits. Add {altitude} or {radius}.")
    if turning and "plane_change" not in state:
        raise MissingError("the givens do not settle the change of plane. Add --plane-change.")
    if "mu" not in state:
        raise MissingError("the givens do not settle the central body's pull. Add --body, --mu or --mass1.")


def _refuse_opposed(state: SolveState, route: Route) -> None:
    """Refuse two ellipses with periapses on opposite sides, which a search may find, unless asked for."""
    if not state.asked("to_radius", "to_altitude"):
        state.refuse_if(
            f"(r_from - r_far_from)*(r_to - r_far_to) {'<' if route.bi_elliptic else '>'} 0",
            "these givens fit only ellipses with periapses on opposite sides. For those, add --to-radius.",
        )


def _compare_with_detours(state: SolveState) -> None:
    """Say so if a bi-elliptic route would be cheaper."""
    start, end, total = state["from_radius"], state["to_radius"], state["delta_v"]
    far = _DETOURS * np.maximum(start, end) + 0 * total
    first, middle, last = speeds_between(state["mu"], [start, far, end])
    costs = burn_size(first, 0) + burn_size(middle, state.get("plane_change", 0)) + burn_size(last, 0)
    saving = np.where(far < state.get("body_hill_radius", np.inf), total - costs, 0)
    # The nearest far point that gets half of what can be saved.
    best = np.argmax(saving >= saving.max(axis=0) / 2, axis=0), np.arange(far.shape[1])
    state.warn_if(
        saving.max(axis=0) > TOUCHING * state["from_circular_speed"],
        "a bi-elliptic route is cheaper, though slower: with --via-radius {far} it takes at most {cost}.",
        far=(far[best], kinds.LENGTH),
        cost=(costs[best], kinds.SPEED),
    )


def _say_which_way(state: SolveState, route: Route) -> None:
    ways = {
        number: "prograde" if state.branch_on(f"{after} > {before}") else "retrograde"
        for number, (before, after) in enumerate(route.speeds, 1)
        if state.branch_on(f"{after} - {before} != 0")
    }
    if route.one_tangent and state.branch_on("gamma != 0"):
        level = "down" if state.branch_on("gamma > 0") else "up"
        first = f"burn 1 is {ways[1]}, and " if 1 in ways else ""
        words = f"{first}burn 2 turns the velocity {level} to the horizontal"
    elif not route.bi_elliptic and len(ways) == 2 and ways[1] == ways[2]:
        words = f"both burns are {ways[1]}"
    else:
        words = listed(f"burn {number} is {way}" for number, way in ways.items())
    state.store("direction", state.message(words or "no burn changes the speed"))


_ROUTES = [
    Route(
        CIRCLE_LEFT._replace(is_ellipse=shape),
        CIRCLE_REACHED._replace(is_ellipse=shape),
        bi_elliptic=True,
        turning=True,
    )
    for shape in (False, True)
]
_LAWS: list[Rule] = [
    *(rule for route in _ROUTES for rule in transfer_laws(route)),
    *one_tangent_laws(Route().speeds, False, ()),
    *(rule for role in (FROM, TO, *_ROUTES[0].half_ellipses) for rule in with_mass_in(role)),
]

COMMAND = Command(
    "transfer",
    "A Hohmann or bi-elliptic transfer between circles or coaxial ellipses, with the cheapest change of "
    "plane; a faster, one-tangent transfer to a circle; or a low-thrust spiral.",
    _solve,
    laws=[*GRAVITY, *_LAWS, *ROCKET],
    premises=_premises,
    headline="delta_v burn1 burn2 burn3 flight_time true_anomaly flight_path_angle hohmann_delta_v wait_time "
    "energy_change " + ROCKET_ANSWERS,
    main=f"direction {ROCKET_RESULTS} plane_change1 plane_change2 plane_change3 phase_angle synodic_period "
    "hohmann_flight_time semi_major_axis eccentricity periapsis apoapsis period "
    "second_semi_major_axis second_eccentricity from_radius from_circular_speed from_speed to_radius "
    "to_circular_speed to_speed spiral transfer_angle excess_speed",
    needs="Give --from-altitude or --from-radius, and --to-altitude or --to-radius.",
    settings=(Setting("spiral", bool, "thrust gently all the way, between circles", "Transfer"),),
    tentative={*_elements(FROM), *_elements(TO), *ROCKET_NAMES, "current_phase"},
    answers=12,
    note="Burns are instantaneous.",
    title="Transfer",
)
