"""`central` in a potential: the circular orbits, and the motion in one region."""

import math
from fractions import Fraction

import numpy as np

from orbitcalc.commands.central.choice import chosen_region, goes_outwards, length, named_circle, pick
from orbitcalc.core import kinds
from orbitcalc.core.errors import ImpossibleError, MissingError
from orbitcalc.core.wording import number_text
from orbitcalc.physics.central import RADII, Potential, Unsolvable
from orbitcalc.physics.central.legs import ACCEPTED
from orbitcalc.physics.central.motion import ANGLE_NOISE, SMALL_OSCILLATION, Oscillation, Path, Start
from orbitcalc.physics.central.potential import height_far_away, with_smooth_core
from orbitcalc.physics.central.well import CREEPS, Circle, Level, Region, Well
from orbitcalc.physics.rounding import subtract
from orbitcalc.solver.rules import Law, Rule, provided
from orbitcalc.solver.solution import Listing
from orbitcalc.solver.state import SolveState

MOST_LAPS = 100  # an orbit that takes more radial periods to repeat is not said to close
# A period errs by up to 1e-10, so after this many the sixth digit of the phase is in doubt.
SURE_LAPS = 1e5
_RADIAL_SPEED = "sqrt(2/m*(E_tot - V(rho)) - (L/(m*rho))^2)"
_TIME = f"integral(1/{_RADIAL_SPEED}, %s, %s)"
_ANGLE = f"integral(L/(m*rho^2*{_RADIAL_SPEED}), %s, %s)"
_FOLLOWS: list[Rule] = [
    *provided(
        "L > 0",
        Law("Angular momentum at an apsis", "v_p = L/(m*r_p)"),
        Law("Angular momentum at an apsis", "v_a = L/(m*r_a)"),
    ),
    Law("Rate of precession", "varpi_dot = Delta_phi/T_r"),
    Law("Angular momentum far away", "b_imp = L/(m*v_inf)"),
]


def follow(state: SolveState, potential: Potential) -> None:
    state.report.chose_solution = True
    if state["angular_momentum"][0] == 0:
        potential = with_smooth_core(potential)
    state.report.extras["well"] = well = Well(
        potential, float(state["reduced_mass"][0]), float(state["angular_momentum"][0])
    )
    if len(well.circles) > 1:
        radius, energy, stiffness = np.array(well.circles).T
        columns = {"circular_radius": radius, "circular_energy": energy, "circular_stable": stiffness > 0}
        state.report.listings.append(Listing("circular_orbits", columns))
    if "energy" not in state:
        _circles_alone(state, well)
        return
    start = state.get(state.question.roles["radius"])
    climb = state.get(state.question.roles["radial_speed"])
    level = Level(float(state["energy"][0]))
    if start is not None and climb is not None:
        level = Level(level.energy, float(start[0]), float(well.mass * climb[0] ** 2 / 2))
    region = chosen_region(state, well, level, start)
    if region.flaw and (region.flaw != CREEPS or state.asked("time")):
        raise Unsolvable(region.flaw, region.flaw_radius)
    inside = [circle for circle in well.circles if region.inner <= circle.radius <= region.outer]
    circles = sorted(inside or well.circles, key=lambda circle: circle.stiffness <= 0)
    if circles:
        _record_circle(state, named_circle(state, well) or circles[0])
    if region.flaw:
        _judge(state, "asymptotic", CREEPS, bound=region.outer < math.inf)
        return
    radius = float(start[0]) if start is not None else region.inner or region.outer
    if math.isinf(radius):
        message = "nothing turns the body back: inbound it reaches the centre, and outbound it escapes"
        state.refuse_if(np.array([state.asked("time")]), message + ". Add --radius.", MissingError)
        _judge(state, "falling", message, bound=False)
        return
    small = inside and region.outer <= region.inner * (1 + SMALL_OSCILLATION)
    outbound = goes_outwards(state, region, start, climb)
    first = Start(radius, outbound, None if level.radius is None else level.radial_energy)
    path: Oscillation | Path
    if small:
        path = Oscillation(well, region, circles[0].stiffness, first)
    else:
        path = Path(well, level.energy, region, first)
    state.report.extras |= {"path": path, "region": region, "start": first}
    _describe(state, well, path, region)
    if start is not None and climb is None:
        spare = np.maximum(well.radial_energy(level, start), 0)
        symbol, at = ("v_r_0", "r_0") if state.question.roles else ("v_r", "r")
        written = f"{symbol} = {'' if outbound else '-'}{_RADIAL_SPEED.replace('rho', at)}"
        state.record(
            "Radial speed", symbol, written, np.sqrt(2 * spare / well.mass) * (1 if outbound else -1)
        )
    if state.asked("time"):
        advance(state, path, radius)
    state.use(_FOLLOWS)


def _circles_alone(state: SolveState, well: Well) -> None:
    if not well.circles:
        raise ImpossibleError(
            f"no circular orbit has this {state.label('angular_momentum')}. Add --energy for the motion."
        )
    circles = sorted(well.circles, key=lambda circle: circle.stiffness <= 0)
    names = [("stable" if c.stiffness > 0 else "unstable", ", at ", length(state, c.radius)) for c in circles]
    what = "circular orbits have this angular momentum"
    circle = named_circle(state, well) or circles[pick(state, list(names), what)]
    _record_circle(state, circle)
    _record_oscillation(state, Oscillation(well, Region(circle.radius, circle.radius), circle.stiffness))
    message = (
        "with no energy, this is the circular orbit and its small oscillations. Add --energy for another."
    )
    state.warn_if("true", message, suspect=False)
    state.use(_FOLLOWS)


def _record_circle(state: SolveState, circle: Circle) -> None:
    state.record("The force supplies the centripetal force", "r_c", "dV(r_c) = L^2/(m*r_c^3)", circle.radius)
    state.record("Energy of the circular orbit", "E_c", "E_c = V(r_c) + L^2/(2*m*r_c^2)", circle.energy)
    stable = circle.stiffness > 0
    written = f"ddV(r_c) + 3*L^2/(m*r_c^4) {'>' if stable else '<='} 0"
    state.record("A minimum of the effective potential is stable", "stable", written, stable, "verdict")


def _record_oscillation(state: SolveState, path: Oscillation) -> None:
    if state["angular_momentum"][0] > 0:
        state.use([Law("One lap", "T = 2*pi*m*r_c^2/L")])
    if math.isfinite(path.half_time):
        law = "Small oscillations"
        state.record(law, "T_r", "T_r = 2*pi*sqrt(m/(ddV(r_c) + 3*L^2/(m*r_c^4)))", 2 * path.half_time)
        state.record(law, "Phi", "Phi = L*T_r/(2*m*r_c^2)", path.half_angle, "formula")
        _record_precession(state, path.half_angle)


def _record_precession(state: SolveState, apsidal_angle: float) -> None:
    if apsidal_angle:
        advance = 2 * (apsidal_angle - math.pi)
        state.record(
            "Precession",
            "Delta_phi",
            "Delta_phi = 2*Phi - 2*pi",
            advance * (abs(advance) > ANGLE_NOISE),
            "formula",
        )


def _judge(state: SolveState, verdict: str, reason: str, bound: bool) -> None:
    state.assume("verdict", verdict)
    state.assume("bound", bound)
    state.store("reason", state.message(reason))


def _describe(state: SolveState, well: Well, path: Oscillation | Path, region: Region) -> None:
    for symbol, radius in (("r_p", region.inner), ("r_a", region.outer)):
        if 0 < radius < math.inf:
            state.record("Turning point", symbol, f"E_tot = V({symbol}) + L^2/(2*m*{symbol}^2)", radius)
    if isinstance(path, Oscillation):
        _record_oscillation(state, path)
    elif path.closed:
        state.record("Out and back", "T_r", "T_r = 2*" + _TIME % ("r_p", "r_a"), 2 * path.half_time)
        state.record("Angle swept", "Phi", "Phi = " + _ANGLE % ("r_p", "r_a"), path.half_angle)
        _record_precession(state, path.half_angle)
    elif math.isinf(region.outer) and _held_from_afar(state, well):
        _describe_distant_turn(state, path)
        return
    elif region.inner:
        _describe_scattering(state, well, path)
        return
    else:
        _describe_fall(state, path)
        return
    _judge(state, "bound", _closure(state, region, path.half_angle), bound=True)


def _closure(state: SolveState, region: Region, apsidal_angle: float) -> str:
    if region.inner == region.outer:
        state.assume("closes", True)
        return f"it stays at r = {{r_c}}, which is {'stable' if state.branch_on('stable') else 'unstable'}"
    turns = Fraction(apsidal_angle / math.pi).limit_denominator(MOST_LAPS)
    closes = abs(turns * math.pi - apsidal_angle) <= ACCEPTED * apsidal_angle
    state.assume("closes", closes)
    laps = _counted(turns.denominator, "radial period")
    ending = f"closes after {laps} and {_counted(turns.numerator, 'turn')}"
    return f"it swings between two turning points, and the orbit {ending if closes else 'does not close'}"


def _counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def _held_from_afar(state: SolveState, well: Well) -> bool:
    """Whether the path turns back beyond the radii that are searched."""
    ceiling = height_far_away(well.potential)
    last = well.potential(RADII[-1:]).value[0]
    return bool(ceiling - state["energy"][0] > ACCEPTED * abs(last))


def _describe_distant_turn(state: SolveState, path: Path) -> None:
    reason = f"it cannot escape, but its apoapsis is beyond {number_text(RADII[-1])}, too far to find"
    _judge(state, "bound" if path.region.inner else "falling", reason, bound=True)
    if path.one_way and not path.start.outbound:
        _record_fall(state, path)


def _describe_scattering(state: SolveState, well: Well, path: Path) -> None:
    if not path.settles(1):
        raise Unsolvable(
            "the angle does not converge: the path spirals outwards from {r} for ever", path.region.inner
        )
    _judge(state, "scattered", "it turns once, at {r_p}, and leaves for ever", bound=False)
    state.record("Angle swept", "Phi_inf", "Phi_inf = " + _ANGLE % ("r_p", "infinity"), path.half_angle)
    state.record("Deflection", "delta", "delta = acos(-cos(2*Phi_inf))", path.deflection(), "formula")
    before, far = subtract(state["energy"], well.potential(RADII[[-500, -1]]).value)
    if far > 0 and abs(before / far - 1) < ACCEPTED:
        state.record(
            "Energy far away",
            "v_inf",
            "v_inf = sqrt(2*(E_tot - V(infinity))/m)",
            math.sqrt(2 * far / well.mass),
        )


def _describe_fall(state: SolveState, path: Path) -> None:
    if path.one_way and path.start.outbound:
        _judge(state, "escaping", "it is moving outwards, and nothing turns it back", bound=False)
        return
    reason = "nothing holds it off, so it reaches the centre"
    if path.repeats:
        reason += ", passes through, and swings between {r_a} on either side"
    elif path.through_centre:
        reason += ", passes through, and leaves for ever"
    elif not path.settles(0):
        reason = "it closes in on the centre for ever"
    _judge(state, "falling", reason, bound=not path.one_way)
    _record_fall(state, path)


def _record_fall(state: SolveState, path: Path) -> None:
    if path.settles(0):
        start = "r_0" if "initial_radius" in state else "r" if "radius" in state else "r_a"
        rise = f"2*{_TIME % (start, 'r_a')} + " if path.start.outbound else ""
        state.record("Time to fall", "t_fall", f"t_fall = {rise}{_TIME % (0, start)}", path.fall_time())


def _along(integral: str) -> str:
    """From the start to the end, through any turning points."""
    return integral.replace("integral", "along") % ("r_0", "r")


def advance(state: SolveState, path: Oscillation | Path, start: float) -> None:
    if "initial_radius" not in state:
        state.assume(
            "initial_radius", start, "default: " + ("periapsis" if "periapsis" in state else "apoapsis")
        )
    time = state["time"]
    if isinstance(path, Path):
        _refuse_past_the_end(state, path)
    if isinstance(path, Oscillation) or path.repeats:
        state.warn_if(
            np.abs(time) > SURE_LAPS * 2 * path.half_time,
            f"{{t:named}} is over {SURE_LAPS:,.0f} radial periods, so rounding blurs the phase: "
            "the last digits of the point reached, or all of them, are not to be trusted.",
        )
    end = path.state(time)
    state.record("Time along the path", "r", "t = " + _along(_TIME), end.radius)
    state.record("Angle along the path", "phi", "phi = " + _along(_ANGLE), end.angle)
    state.record(
        "Radial speed",
        "v_r",
        f"abs(v_r) = {_RADIAL_SPEED.replace('rho', 'r')}",
        end.radial_speed + 0.0,
    )


def _refuse_past_the_end(state: SolveState, path: Path) -> None:
    for sign in (-1, 1):
        span = sign * state["time"]
        if (span > 0).any():
            limit, at_infinity = path.end(future=sign > 0)
            end = "infinity" if at_infinity else "the centre"
            state.refuse_if(
                span >= limit,
                f"{{t:named}} is past {{limit}}, when the path is at {end}. Stop short of that.",
                limit=(np.array([sign * limit]), kinds.TIME),
            )
