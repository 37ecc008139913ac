"""From an energy and an angular momentum to the circular orbits, the turning points and the kind of path."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from orbitcalc.commands.central.choice import Chooser, measure
from orbitcalc.commands.central.region import Clues, choose_region, starts_outwards
from orbitcalc.commands.central.starting_point import known, start_symbol
from orbitcalc.core.errors import ImpossibleError, MissingError
from orbitcalc.core.wording import number_text
from orbitcalc.laws.central import ANGLE_RATE, FROM_THE_PATH, TIME_RATE, radial_speed_at
from orbitcalc.physics.central import DISTANT, RADII, Potential, Unsolvable
from orbitcalc.physics.central.legs import ACCEPTED
from orbitcalc.physics.central.motion import ANGLE_NOISE, SMALL_OSCILLATION, Oscillation, Path, Start
from orbitcalc.physics.central.potential import limit_at_infinity, with_smooth_core
from orbitcalc.physics.central.well import ASYMPTOTIC, Circle, Level, Region, Well
from orbitcalc.physics.rounding import subtract
from orbitcalc.solver.rules import Law
from orbitcalc.solver.solution import Listing
from orbitcalc.solver.state import SolveState

MOST_LAPS = 100  # an orbit that takes more radial periods to repeat is not said to close
_ONE_LAP = Law("One lap", "T = 2*pi*m*r_c^2/L")


class Trajectory(NamedTuple):
    """A path that can be followed in time."""

    well: Well
    path: Oscillation | Path
    region: Region
    start: Start


def effective_potential(state: SolveState, potential: Potential) -> Well:
    """Return the effective potential, and list its circular orbits if it has several."""
    momentum = float(state["angular_momentum"][0])
    if momentum == 0:  # only then can the path reach the core
        potential = with_smooth_core(potential)
    well = Well(potential, float(state["reduced_mass"][0]), momentum)
    if len(well.circles) > 1:
        radius, energy, stiffness = np.array(well.circles).T
        columns = {"circular_radius": radius, "circular_energy": energy, "circular_stable": stiffness > 0}
        state.report.listings.append(Listing("circular_orbits", columns))
    return well


def describe_circle(state: SolveState, well: Well, clues: Clues, chooser: Chooser) -> None:
    """Record a circular orbit and its small oscillations, which is all that follows without an energy."""
    if not well.circles:
        raise ImpossibleError(
            f"no circular orbit has this {state.label('angular_momentum')}. Add --energy for the motion."
        )
    circle = clues.circle_in(well)
    if circle is None:
        circles = _stable_first(well.circles)
        options = [
            ("stable" if each.stiffness > 0 else "unstable", ", at ", measure(state, each.radius))
            for each in circles
        ]
        circle = circles[chooser.choose(options, "circular orbits have this angular momentum")]
    chooser.finish()
    _record_circle(state, circle)
    _record_oscillation(state, Oscillation(well, Region(circle.radius, circle.radius), circle.stiffness))
    message = (
        "with no energy, this is the circular orbit and its small oscillations. Add --energy for another."
    )
    state.warn_if("true", message, suspect=False)
    state.use(FROM_THE_PATH)


def describe_motion(state: SolveState, well: Well, clues: Clues, chooser: Chooser) -> Trajectory | None:
    """Record what the path does, and return it unless it cannot be followed."""
    radius, radial_speed = known(state, "radius"), state.get(state.question.roles["radial_speed"])
    level = Level(float(state["energy"][0]))
    if radius is not None and radial_speed is not None:
        level = Level(level.energy, radius, float(well.mass * radial_speed[0] ** 2 / 2))
    region = choose_region(state, well, level, radius, clues, chooser)
    if radius is None:  # then there is no direction to choose
        chooser.finish()
    if region.fault and (region.fault != ASYMPTOTIC or state.asked("time")):
        raise Unsolvable(region.fault, region.fault_radius)

    inside = [circle for circle in well.circles if region.inner <= circle.radius <= region.outer]
    circles = _stable_first(inside or well.circles)
    if circles:
        _record_circle(state, clues.circle_in(well) or circles[0])
    if region.fault:
        _record_verdict(state, "asymptotic", ASYMPTOTIC, bound=region.outer < math.inf)
        return None

    first_radius = (region.inner or region.outer) if radius is None else radius
    if math.isinf(first_radius):
        reason = "nothing turns the body back: inbound it reaches the centre, and outbound it escapes"
        state.refuse_if(np.array([state.asked("time")]), reason + ". Add --radius.", MissingError)
        _record_verdict(state, "falling", reason, bound=False)
        return None

    outbound = starts_outwards(region, radius, radial_speed, clues, chooser)
    chooser.finish()
    start = Start(first_radius, outbound, None if level.radius is None else level.radial_energy)
    path: Oscillation | Path
    if inside and region.outer <= region.inner * (1 + SMALL_OSCILLATION):
        path = Oscillation(well, region, circles[0].stiffness, start)
    else:
        path = Path(well, level.energy, region, start)
    _describe_path(state, well, path, region)
    if radius is not None and radial_speed is None:
        _record_radial_speed(state, well, level, start)
    state.use(FROM_THE_PATH)
    return Trajectory(well, path, region, start)


def _stable_first(circles: list[Circle]) -> list[Circle]:
    return sorted(circles, key=lambda circle: circle.stiffness <= 0)


def _record_circle(state: SolveState, circle: Circle) -> None:
    state.record("The force supplies the centripetal force", "r_c", "dV(r_c) = L^2/(m*r_c^3)", circle.radius)
    state.record("Energy of the circular orbit", "E_c", "E_c = V(r_c) + L^2/(2*m*r_c^2)", circle.energy)
    stable = circle.stiffness > 0
    written = f"ddV(r_c) + 3*L^2/(m*r_c^4) {'>' if stable else '<='} 0"
    state.record("A minimum of the effective potential is stable", "stable", written, stable, "verdict")


def _record_radial_speed(state: SolveState, well: Well, level: Level, start: Start) -> None:
    radial_energy = np.maximum(well.radial_energy(level, np.array([start.radius])), 0)
    speed = np.sqrt(2 * radial_energy / well.mass)
    symbol, size = start_symbol(state, "radial_speed"), radial_speed_at(start_symbol(state, "radius"))
    if start.outbound:
        state.record("Radial speed", symbol, f"{symbol} = {size}", speed)
    else:
        state.record("Radial speed", symbol, f"{symbol} = -{size}", -speed)


def _record_oscillation(state: SolveState, path: Oscillation) -> None:
    if state["angular_momentum"][0] > 0:
        state.use([_ONE_LAP])
    if math.isfinite(path.half_time):
        law = "Small oscillations"
        state.record(law, "T_r", "T_r = 2*pi*sqrt(m/(ddV(r_c) + 3*L^2/(m*r_c^4)))", 2 * path.half_time)
        state.record(law, "Phi", "Phi = L*T_r/(2*m*r_c^2)", path.half_angle, "formula")
        _record_precession(state, path.half_angle)


def _record_precession(state: SolveState, apsidal_angle: float) -> None:
    if not apsidal_angle:  # a radial path has none
        return
    precession = 2 * (apsidal_angle - math.pi)
    if abs(precession) <= ANGLE_NOISE:
        precession = 0.0
    state.record("Precession", "Delta_phi", "Delta_phi = 2*Phi - 2*pi", precession, "formula")


def _record_verdict(state: SolveState, verdict: str, reason: str, bound: bool) -> None:
    state.assume("verdict", verdict)
    state.assume("bound", bound)
    state.store("reason", state.message(reason))


def _describe_path(state: SolveState, well: Well, path: Oscillation | Path, region: Region) -> None:
    for symbol, radius in (("r_p", region.inner), ("r_a", region.outer)):
        if 0 < radius < math.inf:
            state.record("Turning point", symbol, f"E_tot = V({symbol}) + L^2/(2*m*{symbol}^2)", radius)
    if isinstance(path, Oscillation):
        _record_oscillation(state, path)
        _describe_closure(state, region, path.half_angle)
    elif path.closed:
        state.record("Out and back", "T_r", f"T_r = 2*integral({TIME_RATE}, r_p, r_a)", 2 * path.half_time)
        state.record("Angle swept", "Phi", f"Phi = integral({ANGLE_RATE}, r_p, r_a)", path.half_angle)
        _record_precession(state, path.half_angle)
        _describe_closure(state, region, path.half_angle)
    elif math.isinf(region.outer) and _turns_out_of_range(state, well):
        _describe_distant_turn(state, path)
    elif region.inner:
        _describe_scattering(state, well, path)
    else:
        _describe_fall(state, path)


def _describe_closure(state: SolveState, region: Region, apsidal_angle: float) -> None:
    """Record that the path is bound. It closes if the apsidal angle is a simple fraction of π."""
    if region.inner == region.outer:
        closes = True
        reason = f"it stays at r = {{r_c}}, which is {'stable' if state.branch_on('stable') else 'unstable'}"
    else:
        turns = Fraction(apsidal_angle / math.pi).limit_denominator(MOST_LAPS)
        closes = abs(turns * math.pi - apsidal_angle) <= ACCEPTED * apsidal_angle
        laps = _counted(turns.denominator, "radial period")
        ending = f"closes after {laps} and {_counted(turns.numerator, 'turn')}"
        reason = (
            f"it swings between two turning points, and the orbit {ending if closes else 'does not close'}"
        )
    state.assume("closes", closes)
    _record_verdict(state, "bound", reason, bound=True)


def _counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def _turns_out_of_range(state: SolveState, well: Well) -> bool:
    """Return whether the path turns back beyond the radii that are searched."""
    ceiling = limit_at_infinity(well.potential)
    last = well.potential(RADII[-1:]).value[0]
    return bool(ceiling - state["energy"][0] > ACCEPTED * abs(last))


def _describe_distant_turn(state: SolveState, path: Path) -> None:
    reason = f"it cannot escape, but its apoapsis is beyond {number_text(RADII[-1])}, too far to find"
    _record_verdict(state, "bound" if path.region.inner else "falling", reason, bound=True)
    if path.one_way and not path.start.outbound:
        _record_fall_time(state, path)


def _describe_scattering(state: SolveState, well: Well, path: Path) -> None:
    if not path.angle_converges:
        raise Unsolvable(
            "the angle does not converge: the path spirals outwards from {r} for ever", path.region.inner
        )
    _record_verdict(state, "scattered", "it turns once, at {r_p}, and leaves for ever", bound=False)
    state.record(
        "Angle swept", "Phi_inf", f"Phi_inf = integral({ANGLE_RATE}, r_p, infinity)", path.half_angle
    )
    state.record("Deflection", "delta", "delta = acos(-cos(2*Phi_inf))", path.deflection(), "formula")
    # There is an excess speed only if the kinetic energy has stopped changing.
    distant, farthest = subtract(state["energy"], well.potential(np.array([DISTANT, RADII[-1]])).value)
    if farthest > 0 and abs(distant / farthest - 1) < ACCEPTED:
        written = "v_inf = sqrt(2*(E_tot - V(infinity))/m)"
        state.record("Energy far away", "v_inf", written, math.sqrt(2 * farthest / well.mass))


def _describe_fall(state: SolveState, path: Path) -> None:
    if path.one_way and path.start.outbound:
        _record_verdict(state, "escaping", "it is moving outwards, and nothing turns it back", bound=False)
        return
    reason = "nothing holds it off, so it reaches the centre"
    if path.repeats:
        reason += ", passes through, and swings between {r_a} on either side"
    elif path.through_centre:
        reason += ", passes through, and leaves for ever"
    elif not path.time_converges:
        reason = "it closes in on the centre for ever"
    _record_verdict(state, "falling", reason, bound=not path.one_way)
    _record_fall_time(state, path)


def _record_fall_time(state: SolveState, path: Path) -> None:
    if not path.time_converges:
        return
    start = "r_a" if known(state, "radius") is None else start_symbol(state, "radius")
    rise = f"2*integral({TIME_RATE}, {start}, r_a) + " if path.start.outbound else ""
    written = f"t_fall = {rise}integral({TIME_RATE}, 0, {start})"
    state.record("Time to fall", "t_fall", written, path.fall_time())
