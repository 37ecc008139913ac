"""An orbit about a spinning, flattened, sunlit body. Its laws join an attempt only when called for."""

from collections.abc import Sequence
from math import pi

import numpy as np

from orbitcalc.core.bodies import find_body, with_article
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.core.quantity import NOT_NEGATIVE
from orbitcalc.laws.flattening import DRIFT
from orbitcalc.laws.shadow import SHADOW
from orbitcalc.laws.spin import OVERHEAD, PERIAPSIS_FROM_SITE, SITE, TURNING
from orbitcalc.problems.force import force_freedoms
from orbitcalc.problems.orbit import settle_orbit
from orbitcalc.solver.advice import remedy
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.freedoms import Freedom, free

SURROUNDINGS = [*SITE, *PERIAPSIS_FROM_SITE, *TURNING, *OVERHEAD, *DRIFT, *SHADOW]
SURROUNDINGS_SHOWN = (
    "inclination argument_of_periapsis latitude azimuth spin_speed surface_relative_speed overhead_period "
    "eclipse_time"
)

_SITE = ("latitude", "azimuth")
_SPIN = ("surface_relative_speed", "overhead_period", "spin_speed")
_DAY = ("rotation_period", "synchronous_radius")
_RATES = ("node_rate", "periapsis_rate")
_SHADOW = ("eclipse_time", "beta_angle", "sun_anomaly")
_TILT = ("inclination", "argument_of_periapsis", *_SITE, *_RATES, "j2")
_STATE = ("position", "velocity")
# Guesses crowd towards the plane, since steep ones miss the shadow and show a search no way to go.
_BETA = Freedom("beta_angle", chart=lambda x, _: {"beta_angle": np.arctan(x / 8)})


def _called(attempt: Attempt, *names: str) -> bool:
    return attempt.asked(*names) or any(name in attempt.question.named for name in names)


def _tilted(attempt: Attempt) -> bool:
    """Whether the orbit's place over the body matters. A state's own angles do not call for it."""
    return attempt.asked(*_TILT) or _called(attempt, *_SITE, *_SPIN, *_DAY, *_RATES, "j2")


def use_surroundings(attempt: Attempt) -> None:
    if _tilted(attempt):
        _assume_figures(attempt)
        if attempt.asked(*_SPIN, *_DAY) and not attempt.asked(*_TILT, *_STATE):
            attempt.assume("inclination", 0.0, "default")
        attempt.use(SITE, TURNING, OVERHEAD, DRIFT)
        if "argument_of_periapsis" in attempt.problem.takes:
            attempt.use(PERIAPSIS_FROM_SITE)
    if _called(attempt, *_SHADOW):
        attempt.use(SHADOW)


def _assume_figures(attempt: Attempt) -> None:
    if not attempt.body:
        return
    body = find_body(attempt.body)
    if not attempt.asked(*_DAY):
        attempt.assume("rotation_period", body.rotation_period, body.name)
    if body.j2 and not attempt.asked("j2"):
        radius = attempt.question.givens.get("body_radius")
        if radius and radius.word == "mean":  # it is J2 R² that is measured
            scaled = body.j2 * (body.equatorial_radius / body.mean_radius) ** 2
            attempt.assume("j2", scaled, f"{body.name}, for the mean radius")
        else:
            attempt.assume("j2", body.j2, body.name)


def settle_surrounded(attempt: Attempt, freedoms: Sequence[Freedom], preferred: Sequence[str] = ()) -> None:
    """As `settle_orbit`, with the freedoms of whichever laws were called for."""
    names, defaults = [], {}
    if _tilted(attempt):
        names += ["rotation_period", "j2"]
        if not any(QUANTITIES[name].vector for name in attempt.given):
            placed = attempt.asked("argument_of_periapsis")
            names += ["inclination", "argument_of_periapsis" if placed else "argument_of_latitude"]
        if attempt.holds("sin(i) == 0"):  # a special case, in which the latitude is known all the way round
            attempt.facts["inclination"] = 0.0 if attempt.holds("cos(i) > 0") else pi
        if attempt.problem.command == "launch" and attempt.asked("latitude"):
            defaults["azimuth"] = pi / 2
        preferred = [*preferred, "i", "cos(A_z) < 0", "phi_lat < 0"]
    if attempt.asked(*_SHADOW):
        names.append("sun_anomaly")
        freedoms = [*(_above_surface(attempt, each) for each in freedoms), _BETA]
        defaults["beta_angle"] = 0.0
        preferred = [*preferred, "beta < 0", "nu_sun"]
    if names:
        taken = {each.name for each in (*force_freedoms(attempt), *freedoms)}
        freedoms = [*freedoms, *free(*(name for name in names if name not in taken))]
    settle_orbit(attempt, freedoms, preferred, defaults)
    if names:
        _refuse_the_meaningless(attempt)


def _above_surface(attempt: Attempt, freedom: Freedom) -> Freedom:
    """Only an orbit that clears the surface has an eclipse time, so a search for one keeps to those."""
    height = {"radius": "altitude", "periapsis": "periapsis_altitude"}.get(freedom.name)
    return Freedom(height, NOT_NEGATIVE) if height and attempt.asked("eclipse_time") else freedom


def _refuse_the_meaningless(attempt: Attempt) -> None:
    def flags(*names: str) -> str:
        return attempt.flags(list(filter(attempt.asked, names)))

    if attempt.asked(*_RATES, *_SHADOW) and attempt.holds("not bound"):
        raise InputError(f"{flags(*_RATES, *_SHADOW)} belongs to a bound orbit, and this one is open.")
    unknown = f"{with_article(attempt.body)} has none built in" if attempt.body else "no --body is named"
    for users, needed, what in (
        (_RATES, "j2", "J2"),
        (_SPIN, "rotation_period", "spin"),
        ((*_RATES, *_SHADOW), "body_radius", "radius"),
    ):
        if attempt.asked(*users) and needed not in attempt:
            flag = QUANTITIES[needed].flag
            raise MissingError(f"{flags(*users)} needs the body's {what}, and {unknown}. Add {flag}.")


def report_surroundings(attempt: Attempt) -> None:
    """Put what was called for among the answers, and say what it still lacks."""
    if not _tilted(attempt) and not attempt.asked(*_SHADOW):
        return
    # `classify` lists the elements, so there an inclination asks for nothing more.
    tilt_alone = attempt.asked("inclination") and attempt.problem.command != "classify"
    over_equator = attempt.holds("sin(i) == 0")
    goals = []
    if attempt.asked(*_SITE):
        attempt.highlights += ["inclination", *_SITE, "surface_relative_speed"]
        goals += ["inclination"]
    elif tilt_alone and not over_equator:
        attempt.highlights += _RATES
    if attempt.asked(*_RATES, "j2"):
        attempt.highlights += ["inclination", "j2", *_RATES]
        goals += ["node_rate"]
    if attempt.asked(*_SPIN, *_DAY) or (tilt_alone and over_equator):
        attempt.highlights += ["rotation_period", "surface_relative_speed", "overhead_period"]
    if attempt.asked(*_SHADOW):
        attempt.highlights += _SHADOW
        goals += ["eclipse_time"]
        if attempt.asked("eclipse_time") and not attempt.asked("beta_angle"):
            attempt.warn_if("t_dark == 0 and e == 0", "any --beta-angle beyond {beta} misses the shadow too.")
        if "eclipse_time" not in attempt:
            attempt.warn_if("r_p < R", "there is no eclipse time, since the orbit meets the surface.")
    for goal in goals:
        if attempt.settled and goal not in attempt and (advice := remedy(attempt, [goal])):
            attempt.fall_short(f"the givens do not settle the {QUANTITIES[goal].title}. {advice}")
