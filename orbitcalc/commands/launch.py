"""`launch`: what becomes of something thrown from, or above, a surface."""

import numpy as np

from orbitcalc.commands.cautions import warn_outside_model
from orbitcalc.commands.force import premises, take_force
from orbitcalc.commands.orbit import use_conic
from orbitcalc.commands.surroundings import (
    SURROUNDINGS,
    SURROUNDINGS_SHOWN,
    report_surroundings,
    solve_with_surroundings,
    use_surroundings,
)
from orbitcalc.core.catalogue import IMPACT, having
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.core.quantity import NOT_NEGATIVE
from orbitcalc.core.question import Question
from orbitcalc.core.traits import Trait
from orbitcalc.laws.conic import CONIC
from orbitcalc.laws.flight import FLIGHT, LANDING
from orbitcalc.laws.masses import BOTH_AT_POINT, BOTH_BODIES, GRAVITY, OWN_ORBITS
from orbitcalc.laws.point import POINT
from orbitcalc.laws.timing import TIMING
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.physics.rounding import TOUCHING
from orbitcalc.reading.central_body import CentralBody
from orbitcalc.solver.command import Command
from orbitcalc.solver.defaults import Premise, giving_way
from orbitcalc.solver.free_variables import FreeVariable, free
from orbitcalc.solver.givens import take_defaults, take_givens
from orbitcalc.solver.rules import Verdict
from orbitcalc.solver.state import SolveState

_LAWS = [*FLIGHT, *POINT, *TIMING, *CONIC, *BOTH_BODIES, *OWN_ORBITS, *BOTH_AT_POINT, *LANDING]
_FREE = [FreeVariable("altitude", NOT_NEGATIVE), *free("speed", "flight_path_angle")]
_OF_A_FLIGHT = {"ground_range", "flight_time", *IMPACT.variables} - {IMPACT["speed"]}
_FATES = [
    Verdict("not bound and hits", "it is fast enough to escape, but is aimed at the ground", "impact"),
    Verdict("h == 0 and bound", "it moves straight up or down, too slowly to escape", "impact"),
    Verdict("h == 0 and not bound", "it rises straight up, with at least the escape speed", "escape"),
    Verdict("hits", "its periapsis, {r_p} from the centre, is below the surface", "impact"),
    Verdict(f"bound and r_p < R*(1 + {TOUCHING})", "it is bound, and only touches the surface", "orbit"),
    Verdict("bound and not hits", "it is bound, and clears the surface by {H_p}", "orbit"),
    Verdict(
        "not bound and not hits", "it has at least the escape speed, {v_esc}, and misses the ground", "escape"
    ),
]


# A start this little under the surface is the same radius, rounded: 1Rearth, or 6378 km.
ON_THE_SURFACE = 1e-4


def _read(question: Question) -> Question:
    """Move a start that is under the surface only by rounding onto it."""
    given = question.givens.get("radius")
    if given is None or given.value is None:
        return question
    try:
        surface = CentralBody(question, given.label).radius
    except MissingError:
        return question
    barely_under = (given.value < surface) & (given.value >= surface * (1 - ON_THE_SURFACE))
    if not barely_under.any():
        return question
    warning = (
        f"a {given.label} under the surface by less than {ON_THE_SURFACE * 100:g} % starts on the surface."
    )
    moved = given._replace(
        value=np.where(barely_under, surface, given.value), warnings=(*given.warnings, warning)
    )
    return question._replace(givens={**question.givens, "radius": moved})


def _premises(question: Question) -> list[Premise]:
    """A launch starts level, on the surface. The elevation gives way before the altitude."""
    asked = question.givens.keys()
    defaults = {} if asked & {"altitude", "radius"} else {"altitude": 0.0}
    asks_for_aim = "max_altitude" in asked and asked & {"speed", *having(Trait.SPEED_FRACTION)}
    if not asked & {"flight_path_angle", "zenith_angle"} and not asks_for_aim:
        defaults["flight_path_angle"] = 0.0
    found = giving_way(defaults, premises(question))
    if len(defaults) == 2 and asked & _OF_A_FLIGHT:  # a level start there has no flight
        return [premise for premise in found if not premise.presumed.keys() >= defaults.keys()]
    return found


def _solve(state: SolveState) -> None:
    take_force(state)
    take_defaults(state, "altitude", "flight_path_angle")
    use_conic(state, _LAWS)
    use_surroundings(state)
    take_givens(state)
    solve_with_surroundings(state, _FREE, preferred=("gamma < 0", "e"), eastward=True)
    if "body_radius" not in state:
        raise MissingError("a launch needs the body's radius. Add --body-radius, or --body.")
    if state.asked("grazing_fraction") and "grazing_speed" not in state:
        raise InputError(
            "--speed grazing: at this elevation no orbit just grazes. Aim nearer level, or start higher."
        )
    if "speed" not in state:
        state.fall_short(
            "with no speed, these are the thresholds. Add --speed or --max-altitude for a flight."
        )
        state.report.highlights += ["escape_speed", "circular_speed", "grazing_speed"]
        report_surroundings(state)
        return
    if "altitude" in state.premise.to_find:
        state.warn_if(
            "H > 0", "no launch from the surface fits these givens: this one starts at altitude {H}."
        )
    name_the_conic(state)
    state.decide("fate", _FATES)
    report_surroundings(state)
    warn_outside_model(state)


COMMAND = Command(
    "launch",
    "Whether a launch ends in impact, orbit or escape. No air, and no rotation.",
    _solve,
    laws=[*GRAVITY, *_LAWS, *SURROUNDINGS],
    read=_read,
    premises=_premises,
    headline="fate speed max_altitude ground_range flight_time impact_speed excess_speed period energy",
    answers=6,
    main="reason grazing_speed circular_speed escape_speed total_mass conic eccentricity semi_major_axis "
    "periapsis_altitude apoapsis specific_energy specific_angular_momentum radius flight_path_angle "
    + SURROUNDINGS_SHOWN,
    needs="Give --speed or --max-altitude; or two of --speed, --elevation and --ground-range.",
    note="No air, and the body does not rotate under the flight.",
    title="Launch",
    preposition="from",
)
