"""`flyby`: the orbit about the primary before and after a gravity assist."""

import numpy as np

from orbitcalc.commands import classify
from orbitcalc.commands.cautions import warn_outside_model
from orbitcalc.commands.force import assume_figures, gravity
from orbitcalc.commands.orbit import ORIENTATION, has_given_in, solve_orbit, use_conic
from orbitcalc.core import kinds
from orbitcalc.core.bodies import Body, find_body, with_article
from orbitcalc.core.catalogue import FLYBY, INITIAL, QUANTITIES, START
from orbitcalc.core.errors import ConflictError, InputError, MissingError, Suggestion
from orbitcalc.core.itinerary import primary_of
from orbitcalc.core.question import Given, Question
from orbitcalc.laws.flyby import (
    EITHER_SIDE,
    ENCOUNTER_OFF_A_CIRCLE,
    ENCOUNTER_ON_A_CIRCLE,
    MEETING,
    NEW_ORBIT,
    OLD_ORBIT_LAWS,
    PLANETS_CIRCLE,
)
from orbitcalc.laws.masses import GRAVITY
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import TOUCHING
from orbitcalc.solver.command import Command, Setting
from orbitcalc.solver.defaults import Premise
from orbitcalc.solver.free_variables import free
from orbitcalc.solver.givens import AGREEMENT, take_givens, validate
from orbitcalc.solver.restarts import Refusal
from orbitcalc.solver.solution import Solution
from orbitcalc.solver.solve import solve
from orbitcalc.solver.state import SolveState

SIDES = ("trailing", "leading")
_CONSTANTS = {"planet_mu": "mu", "planet_radius": "equatorial_radius", "planet_orbit_radius": "orbit_radius"}
_PLANETS_AIM = "planet_flight_path_angle"
_STATE = (INITIAL["position"], INITIAL["velocity"])
_HERE = "To put the planet where the craft is, set --planet-orbit-radius."
_NEEDS_ORBIT = "Give two elements, such as --periapsis and --apoapsis."
# Above the surface first, then outbound, then the wider pass.
_PREFERRED = ("H_fly < 0", "v_r_0 < 0", "-r_fly")


def _read(question: Question) -> Question:
    """Plain names are the old orbit's, unless that has givens of its own."""
    return question if has_given_in(INITIAL, question.givens) else question.in_roles(INITIAL)


def _premises(question: Question) -> list[Premise]:
    """The planet is on a circle, unless its velocity is given, or its speed is and the rest is found."""
    sides = _sides(question)
    if "planet_speed" not in question.givens or _PLANETS_AIM in question.givens:
        return sides
    return [*sides, *(each._replace(to_find=(_PLANETS_AIM,)) for each in sides)]


def _sides(question: Question) -> list[Premise]:
    """With no side named, both are solutions. A search, though, takes one side at a time."""
    side = question.settings.get("side")
    if side and side.lower() not in SIDES:
        raise InputError("--side must be trailing or leading.")
    if side:
        return [Premise({"trailing": side.lower() == "trailing"})]
    names = question.givens.keys()
    if "speed_gain" in names or not names.isdisjoint(INITIAL):
        return [Premise({"trailing": trailing}) for trailing in (True, False)]
    return [Premise()]


def _solve(state: SolveState) -> None:
    planet = _take_planet(state)
    _refuse_heights_above(state, planet)
    _lay_flat(state, planet)
    on_circle = not state.asked(_PLANETS_AIM) and _PLANETS_AIM not in state.premise.to_find
    state.use(MEETING, [PLANETS_CIRCLE] if on_circle else [])
    use_conic(state, OLD_ORBIT_LAWS, INITIAL)
    take_givens(state, INITIAL.values())
    state.assume(FLYBY["bound"], False)
    if on_circle:
        _refuse_another_speed(state)
    state.use(ENCOUNTER_ON_A_CIRCLE if on_circle else ENCOUNTER_OFF_A_CIRCLE)
    use_conic(state, NEW_ORBIT)
    if "trailing" in state.premise.presumed:
        state.assume("trailing", state.premise.presumed["trailing"])
    take_givens(state)
    free_variables = free(
        *_CONSTANTS, "initial_radial_speed", "initial_transverse_speed", "flyby_eccentricity"
    )
    if not on_circle:
        free_variables += free("planet_speed", _PLANETS_AIM)
        state.report.extras["note"] = "Patched conics."
    solve_orbit(state, free_variables, _PREFERRED)
    if "planet_speed" not in state:
        raise MissingError(
            f"{state.label(_PLANETS_AIM)} takes the planet off its circle. Add --planet-speed."
        )
    if "initial_radial_speed" not in state or "initial_transverse_speed" not in state:
        raise MissingError(f"the givens do not settle the craft's orbit. {_NEEDS_ORBIT}")
    if "flyby_radius" not in state:
        state.fall_short("the givens do not settle the new orbit. Add --flyby-altitude or --flyby-radius.")
    else:
        if "trailing" not in state:
            state.use([EITHER_SIDE])
            state.deduce()
        state.store("side", np.array([SIDES[not state.branch_on("trailing")]]))
        name_the_conic(state)
        _warn(state, planet)
    _list_givens(state)


def _refuse_another_speed(state: SolveState) -> None:
    given = state.question.givens.get("planet_speed")
    if given and given.value is not None and "planet_speed" in state:
        state.refuse_if(
            np.abs(given.value - state["planet_speed"])
            > AGREEMENT * np.maximum(given.value, state["planet_speed"]),
            "{flag} conflicts with the planet's circle, on which it is {V_P}. "
            "For another orbit, add --planet-flight-path-angle, which is 0 at an apsis.",
            ConflictError,
            flag=given.label,
        )


def _list_givens(state: SolveState) -> None:
    """List the givens that no law reads, so that the record asks the same question again."""
    state.given.append("planet")
    if state.question.settings.get("side") and "side" in state:
        state.given.append("side")
    if state.facts["initial_retrograde"]:
        state.store("initial_inclination", np.array([np.pi]))
        state.given.append("initial_inclination")


def _take_planet(state: SolveState) -> Body:
    givens = state.question.givens
    if "planet" not in givens:
        raise MissingError("a flyby needs the body to fly by. Add --planet, as in --planet venus.")
    planet, primary = find_body(givens["planet"].word), primary_of(givens["planet"], givens)
    if "body" in givens and givens["body"].word != primary.name:
        raise ConflictError(
            f"{with_article(planet.name)} orbits {with_article(primary.name)}, but {givens['body'].label} "
            f"puts the craft about {with_article(givens['body'].word)}. Change one of them."
        )
    gravity(state, primary)
    state.store("planet", np.array([planet.name]))
    assume_figures(state, planet, _CONSTANTS)
    take_givens(state, _CONSTANTS)
    return planet


def _refuse_heights_above(state: SolveState, planet: Body) -> None:
    """Refuse a small plain radius or altitude. It counts from the primary, but was meant from the planet."""
    for name in ("radius", "altitude"):
        given = state.question.givens.get(state.question.roles[name])
        if (
            given
            and given.value is not None
            and not state.asked("flyby_radius", "flyby_altitude", "planet_orbit_radius")
        ):
            state.refuse_if(
                given.value < planet.sphere_of_influence,
                f"{{flag}} counts from {with_article(str(state.report.body))}, "
                f"not from {with_article(planet.name)}.",
                InputError,
                [
                    Suggestion(
                        "For the closest approach, use {}.",
                        {f"--{name}": f"--flyby-{name}"},
                        "The closest approach is {}.",
                    )
                ],
                flag=given.label,
            )


def _lay_flat(state: SolveState, planet: Body) -> None:
    """Put the old orbit in the planet's plane, and its point at the planet."""
    givens = dict(state.question.givens)
    turned = {name: givens.pop(INITIAL[name]) for name in ORIENTATION if INITIAL[name] in givens}
    tilt: Array | None = np.zeros(1)
    if "inclination" in turned and (tilt := turned["inclination"].value) is not None:
        validate(state, QUANTITIES["initial_inclination"], tilt)
    if (alone := _orbit_alone(state)) is not None:
        tilt = alone.values.get("inclination", tilt)
        miss = alone.values["radius"] / state["planet_orbit_radius"] - 1
        elsewhere = state.branch_on(np.abs(miss) > AGREEMENT)
        if elsewhere or state.asked(*_STATE):
            label = state.flags([name for name in givens if name in INITIAL.values()])
            givens = {name: given for name, given in givens.items() if name not in INITIAL.values()}
            crossing = _crossing(state, alone, planet, elsewhere)
            givens |= {name: Given(name, label, value) for name, value in crossing.items()}
    elif state.asked(*_STATE):
        raise MissingError("--position and --velocity go together. Add the other, or give elements instead.")
    assert tilt is not None
    state.assume("initial_retrograde", state.branch_on(tilt > np.pi / 2))
    state.warn_if(
        np.sin(tilt) > TOUCHING,
        "the craft's orbit is inclined by {tilt}, but is laid in the planet's plane.",
        tilt=(tilt, kinds.ANGLE),
    )
    state.question = state.question._replace(givens=givens)


def _orbit_alone(state: SolveState) -> Solution | None:
    """Return the old orbit, if its own givens fix it and a point on it, with no help from the planet."""
    if not state.asked(*START.variables):
        return None
    asked = state.question.givens
    givens = {name: asked[old]._replace(name=name) for name, old in INITIAL.items() if old in asked}
    givens |= {name: Given(name, name, state[name]) for name in ("mu", "body_radius") if name in state}
    (rows, outcome), *_ = solve(classify.COMMAND, Question(givens, {}, state.question.size))
    state.branch_on(np.isin(np.arange(state.question.size), rows))
    if not isinstance(outcome, Solution):
        if state.asked(*_STATE):
            raise Refusal(outcome.error, outcome.message)
        return None
    return outcome if {"radius", "radial_speed", "periapsis"} <= outcome.values.keys() else None


def _crossing(state: SolveState, orbit: Solution, planet: Body, elsewhere: bool) -> dict[str, Array]:
    """Return the velocity where the craft next crosses the planet's orbit."""
    values, goal = orbit.values, state["planet_orbit_radius"]
    radius, climb = values["radius"], values["radial_speed"]
    across = values["specific_angular_momentum"] / goal
    squared = 2 * (values["specific_energy"] + values["mu"] / goal) - across**2
    outbound = climb >= 0
    if elsewhere:
        outbound = radius < goal
        never = f"the craft never meets {with_article(planet.name)}, whose orbit has radius {{D_P}}"
        state.refuse_if(
            squared < -TOUCHING * across**2,
            f"{never}: its own, by {{flags}}, does not cross that.",
            flags=state.flags([name for name in INITIAL.values() if name in state.question.givens]),
        )
        state.refuse_if(
            ~values["bound"] & ~outbound & (climb >= 0), f"{never}: it has passed that for good. {_HERE}"
        )
        state.warn_if(
            "true",
            f"the craft is at radius {{radius}}, and meets {with_article(planet.name)} where it next crosses "
            f"{{D_P}}. {_HERE}",
            radius=(radius, kinds.LENGTH),
        )
    return {
        "initial_radial_speed": np.where(outbound, 1, -1) * np.sqrt(np.maximum(squared, 0)),
        "initial_transverse_speed": across,
    }


def _warn(state: SolveState, planet: Body) -> None:
    if planet.sphere_of_influence:
        state.warn_if(
            f"r_fly > {planet.sphere_of_influence}",
            f"{{r_fly:named}} is outside {planet.name}'s sphere of influence, "
            "where patched conics do not hold.",
        )
    state.warn_if(
        f"r_p < R*(1 - {TOUCHING}) and (bound or v_r < 0)",
        f"the new orbit hits {with_article(str(state.report.body))}: its periapsis is {{r_p}}.",
    )
    if _PLANETS_AIM in state.premise.to_find:
        state.warn_if("true", "no planet on a circle fits these givens: this one climbs at {gamma_P}.")
    if state.branch_on("retrograde"):
        model = state.report.extras.get("note", state.command.note)
        state.report.extras["note"] = f"The new orbit is retrograde: it runs against the planet's. {model}"
    warn_outside_model(state)


COMMAND = Command(
    "flyby",
    "A gravity assist in one plane: the orbit about the planet's primary before and after.\n\n"
    "The results' plain names describe the new orbit, and initial_... the old.",
    _solve,
    laws=[
        *GRAVITY,
        *MEETING,
        PLANETS_CIRCLE,
        *ENCOUNTER_ON_A_CIRCLE,
        *ENCOUNTER_OFF_A_CIRCLE,
        *OLD_ORBIT_LAWS,
        *NEW_ORBIT,
    ],
    read=_read,
    premises=_premises,
    headline="conic flyby_altitude speed speed_gain periapsis apoapsis excess_speed flyby_excess_speed "
    "flyby_deflection",
    main="reason planet side flyby_impact_parameter velocity_change flyby_speed eccentricity semi_major_axis "
    "period true_anomaly flight_path_angle initial_speed initial_eccentricity initial_periapsis "
    "initial_apoapsis initial_true_anomaly initial_inclination position velocity "
    "planet_flight_path_angle",
    needs="Give --planet, two elements of the craft's orbit, and --flyby-altitude.",
    without="retrograde",
    settings=(Setting("side", str, "trailing, which leaves the craft faster, or leading", "Flyby", SIDES),),
    answers=8,
    note="Patched conics, with the planet on a circle.",
    title="Flyby",
    preposition="on an orbit about",
)
