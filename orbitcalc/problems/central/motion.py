"""`central` in a potential: the circular orbits, and the motion in one region."""

import math
from fractions import Fraction

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.errors import ImpossibleError, MissingError
from orbitcalc.core.rules import Formula, Rule, provided
from orbitcalc.core.solution import Listing
from orbitcalc.core.work import Work
from orbitcalc.physics.central import RADII, Potential, Unsolvable
from orbitcalc.physics.central.motion import ACCEPTED, SMALL_OSCILLATION, Oscillation, Path
from orbitcalc.physics.central.well import CREEPS, Circle, Level, Region, Well
from orbitcalc.physics.rounding import subtract
from orbitcalc.problems.central.choice import chosen_region, goes_outwards, length, pick

MOST_LAPS = 100  # an orbit that takes more radial periods to repeat is not said to close
ANGLE_NOISE = 2e-10  # radians: what quadrature leaves of a zero precession or deflection
_RADIAL_SPEED = "sqrt(2/m*(E_tot - V(rho)) - (L/(m*rho))^2)"
_TIME = f"integral(1/{_RADIAL_SPEED}, %s, %s)"
_ANGLE = f"integral(L/(m*rho^2*{_RADIAL_SPEED}), %s, %s)"
_FOLLOWS: list[Rule] = [
    *provided(
        "L > 0",
        Formula("Angular momentum at an apsis", "v_p = L/(m*r_p)"),
        Formula("Angular momentum at an apsis", "v_a = L/(m*r_a)"),
    ),
    Formula("Rate of precession", "varpi_dot = Delta_phi/T_r"),
    Formula("Angular momentum far away", "b_imp = L/(m*v_inf)"),
]


def follow(work: Work, potential: Potential) -> None:
    work.chose_solution = True
    work.extras["well"] = well = Well(
        potential, float(work["reduced_mass"][0]), float(work["angular_momentum"][0])
    )
    if len(well.circles) > 1:
        radius, energy, stiffness = np.array(well.circles).T
        columns = {"circular_radius": radius, "circular_energy": energy, "circular_stable": stiffness > 0}
        work.listings.append(Listing("circular_orbits", columns))
    if "energy" not in work:
        _circles_alone(work, well)
        return
    start = work.values.get(work.own("radius"))
    climb = work.values.get(work.own("radial_speed"))
    level = Level(float(work["energy"][0]))
    if start is not None and climb is not None:
        level = Level(level.energy, float(start[0]), float(well.mass * climb[0] ** 2 / 2))
    region = chosen_region(work, well, level, start)
    if region.flaw and (region.flaw != CREEPS or work.asked("time")):
        raise Unsolvable(region.flaw, region.outer if region.outer < math.inf else region.inner)
    inside = [circle for circle in well.circles if region.inner <= circle.radius <= region.outer]
    circles = sorted(inside or well.circles, key=lambda circle: circle.stiffness <= 0)
    if circles:
        _record_circle(work, circles[0])
    if region.flaw:
        _judge(work, "asymptotic", CREEPS, bound=region.outer < math.inf)
        return
    radius = float(start[0]) if start is not None else region.inner or region.outer
    if math.isinf(radius):
        message = "nothing turns the body back: inbound it reaches the centre, and outbound it escapes"
        work.refuse_if(np.array([work.asked("time")]), message + ". Add --radius.", MissingError)
        _judge(work, "falling", message, bound=False)
        return
    small = inside and region.outer <= region.inner * (1 + SMALL_OSCILLATION)
    path = Oscillation(well, region, circles[0].stiffness) if small else Path(well, level, region, radius)
    outbound = goes_outwards(work, region, start, climb)
    since = path.time_at(radius, outbound)
    work.extras |= {"path": path, "region": region, "since": since, "outbound": outbound}
    _describe(work, well, path, region, since, outbound)
    if start is not None and climb is None:
        spare = np.maximum(well.radial_energy(level, start), 0)
        symbol, at = ("v_r_0", "r_0") if work.renamed else ("v_r", "r")
        written = f"{symbol} = {'' if outbound else '-'}{_RADIAL_SPEED.replace('rho', at)}"
        work.record("Radial speed", symbol, written, np.sqrt(2 * spare / well.mass) * (1 if outbound else -1))
    if work.asked("time"):
        _advance(work, path, radius, since, outbound)
    work.use(_FOLLOWS)


def _circles_alone(work: Work, well: Well) -> None:
    if not well.circles:
        raise ImpossibleError(
            f"no circular orbit has this {work.label('angular_momentum')}. Add --energy for the motion."
        )
    circles = sorted(well.circles, key=lambda circle: circle.stiffness <= 0)
    names = [("stable" if c.stiffness > 0 else "unstable", ", at ", length(work, c.radius)) for c in circles]
    circle = circles[pick(work, list(names), "circular orbits have this angular momentum")]
    _record_circle(work, circle)
    _record_oscillation(work, Oscillation(well, Region(circle.radius, circle.radius), circle.stiffness))
    message = (
        "with no energy, this is the circular orbit and its small oscillations. Add --energy for another."
    )
    work.warn_if("true", message, suspect=False)
    work.use(_FOLLOWS)


def _record_circle(work: Work, circle: Circle) -> None:
    work.record("The force supplies the centripetal force", "r_c", "dV(r_c) = L^2/(m*r_c^3)", circle.radius)
    work.record("Energy of the circular orbit", "E_c", "E_c = V(r_c) + L^2/(2*m*r_c^2)", circle.energy)
    stable = circle.stiffness > 0
    written = f"ddV(r_c) + 3*L^2/(m*r_c^4) {'>' if stable else '<='} 0"
    work.record("A minimum of the effective potential is stable", "stable", written, stable, "verdict")


def _record_oscillation(work: Work, path: Oscillation) -> None:
    if work["angular_momentum"][0] > 0:
        work.use([Formula("One lap", "T = 2*pi*m*r_c^2/L")])
    if math.isfinite(path.half_time):
        law = "Small oscillations"
        work.record(law, "T_r", "T_r = 2*pi*sqrt(m/(ddV(r_c) + 3*L^2/(m*r_c^4)))", 2 * path.half_time)
        work.record(law, "Phi", "Phi = L*T_r/(2*m*r_c^2)", path.half_angle, "formula")
        _record_precession(work, path.half_angle)


def _record_precession(work: Work, apsidal_angle: float) -> None:
    if apsidal_angle:
        advance = 2 * (apsidal_angle - math.pi)
        work.record(
            "Precession",
            "Delta_phi",
            "Delta_phi = 2*Phi - 2*pi",
            advance * (abs(advance) > ANGLE_NOISE),
            "formula",
        )


def _judge(work: Work, verdict: str, reason: str, bound: bool) -> None:
    work.assume("verdict", verdict)
    work.assume("bound", bound)
    work.store("reason", work.phrase(reason))


def _describe(
    work: Work, well: Well, path: Oscillation | Path, region: Region, since: float, outbound: bool
) -> None:
    for symbol, radius in (("r_p", region.inner), ("r_a", region.outer)):
        if 0 < radius < math.inf:
            work.record("Turning point", symbol, f"E_tot = V({symbol}) + L^2/(2*m*{symbol}^2)", radius)
    if isinstance(path, Oscillation):
        _record_oscillation(work, path)
    elif path.closed:
        work.record("Out and back", "T_r", "T_r = 2*" + _TIME % ("r_p", "r_a"), 2 * path.half_time)
        work.record("Angle swept", "Phi", "Phi = " + _ANGLE % ("r_p", "r_a"), path.half_angle)
        _record_precession(work, path.half_angle)
    elif region.inner:
        _describe_scattering(work, well, path)
        return
    else:
        _describe_fall(work, path, since, outbound)
        return
    _judge(work, "bound", _closure(work, region, path.half_angle), bound=True)


def _closure(work: Work, region: Region, apsidal_angle: float) -> str:
    if region.inner == region.outer:
        work.assume("closes", True)
        return f"it stays at r = {{r_c}}, which is {'stable' if work.holds('stable') else 'unstable'}"
    turns = Fraction(apsidal_angle / math.pi).limit_denominator(MOST_LAPS)
    closes = abs(turns * math.pi - apsidal_angle) <= ACCEPTED * apsidal_angle
    work.assume("closes", closes)
    laps = f"{turns.denominator} radial period{'s' * (turns.denominator != 1)}"
    ending = f"closes after {laps} and {turns.numerator} turn{'s' * (turns.numerator != 1)}"
    return f"it swings between two turning points, and the orbit {ending if closes else 'does not close'}"


def _describe_scattering(work: Work, well: Well, path: Path) -> None:
    if not path.settles(1):
        raise Unsolvable(
            "the angle does not converge: the path spirals outwards from {r} for ever", path.region.inner
        )
    _judge(work, "scattered", "it turns once, at {r_p}, and leaves for ever", bound=False)
    work.record("Angle swept", "Phi_inf", "Phi_inf = " + _ANGLE % ("r_p", "infinity"), path.half_angle)
    bend = abs(math.remainder(math.pi - 2 * path.half_angle, 2 * math.pi))
    work.record(
        "Deflection", "delta", "delta = acos(-cos(2*Phi_inf))", bend * (bend > ANGLE_NOISE), "formula"
    )
    before, far = subtract(work["energy"], well.potential(RADII[[-500, -1]]).value)
    if far > 0 and abs(before / far - 1) < ACCEPTED:
        work.record(
            "Energy far away",
            "v_inf",
            "v_inf = sqrt(2*(E_tot - V(infinity))/m)",
            math.sqrt(2 * far / well.mass),
        )


def _describe_fall(work: Work, path: Path, since: float, outbound: bool) -> None:
    if path.one_way and outbound:
        _judge(work, "escaping", "it is moving outwards, and nothing turns it back", bound=False)
        return
    _judge(work, "falling", "nothing holds it off, so it reaches the centre", bound=not path.one_way)
    if path.settles(0):
        start = "r_0" if "initial_radius" in work else "r" if "radius" in work else "r_a"
        rise = f"2*{_TIME % (start, 'r_a')} + " if since < 0 else ""
        work.record("Time to fall", "t_fall", f"t_fall = {rise}{_TIME % (0, start)}", path.half_time - since)


def _along(integral: str) -> str:
    """From the start to the end, through any turning points."""
    return integral.replace("integral", "along") % ("r_0", "r")


def _advance(work: Work, path: Oscillation | Path, start: float, since: float, outbound: bool) -> None:
    if "initial_radius" not in work:
        work.assume(
            "initial_radius", start, "default: " + ("periapsis" if "periapsis" in work else "apoapsis")
        )
    way = -1 if isinstance(path, Path) and path.one_way and not outbound else 1
    time = since + way * work["time"]
    if isinstance(path, Path):
        for limit, passed in zip(path.times, (time <= path.times[0], time >= path.times[1]), strict=True):
            end = "the centre" if path.region.inner == 0 and (limit < 0 or not path.one_way) else "infinity"
            shown = (np.array([way * (limit - since)]), kinds.TIME)
            work.refuse_if(
                passed,
                f"{{t:named}} is past {{limit}}, when the path is at {end}. Stop short of that.",
                limit=shown,
            )
    state, first = path.state(time), path.state(np.array([since]))
    work.record("Time along the path", "r", "t = " + _along(_TIME), state.radius)
    work.record("Angle along the path", "phi", "phi = " + _along(_ANGLE), way * (state.angle - first.angle))
    work.record(
        "Radial speed",
        "v_r",
        f"abs(v_r) = {_RADIAL_SPEED.replace('rho', 'r')}",
        way * state.radial_speed + 0.0,
    )
