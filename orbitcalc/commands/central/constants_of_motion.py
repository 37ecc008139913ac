"""From any givens back to the constants of the motion, the energy and the angular momentum, and the start.

The laws at a point go first, then formulas that need the potential, and last a numerical search. All this is
done in a scratch state. The path is then followed from what was found, and `checking.py` compares it with
every given.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from orbitcalc.commands.central.choice import Chooser, measure
from orbitcalc.commands.central.matching import Match, match_givens
from orbitcalc.commands.central.region import Clues
from orbitcalc.commands.central.starting_point import climb_of, known, start_symbol
from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES, START, having
from orbitcalc.core.errors import ImpossibleError
from orbitcalc.core.traits import Trait
from orbitcalc.laws.central import BACK_TO_THE_ORBIT, BACK_TO_THE_START
from orbitcalc.physics import Array
from orbitcalc.physics.central import DISTANT, RADII
from orbitcalc.physics.central.families import Potentials, Setup, circular_momentum
from orbitcalc.physics.central.legs import ACCEPTED
from orbitcalc.physics.central.potential import limit_at_infinity
from orbitcalc.physics.central.well import Level, Well, roots_of
from orbitcalc.physics.jets import Jet
from orbitcalc.physics.rounding import subtract
from orbitcalc.solver.givens import AGREEMENT, take_givens
from orbitcalc.solver.plan import Step
from orbitcalc.solver.rules import in_role, names_in
from orbitcalc.solver.state import SolveState


class Recovered(NamedTuple):
    """What was found. It may be less than both constants and the start, if the givens are too few."""

    state: SolveState  # the scratch state
    matched: tuple[str, ...]  # the givens that a search matched, if there was one
    clues: Clues


class _Formula(NamedTuple):
    """A formula that needs the potential."""

    law: str
    written: str
    function: Callable[..., Array]  # of the quantities on the right in the order written, but for the mass


def recover_constants(
    state: SolveState, potentials: Potentials, needs_momentum: bool, chooser: Chooser
) -> Recovered:
    """Trace back the givens that the state has not taken. `needs_momentum` is whether the formula has L."""
    scratch = SolveState(state.command, state.question, state.premise, state.choices)
    scratch.assume("reduced_mass", state["reduced_mass"])
    givens = state.question.givens.keys() - {*state.given, *state.spare}
    if state.question.roles:
        scratch.use(in_role(BACK_TO_THE_START, START))
        givens -= set(having(Trait.POINT))  # these are the end's
    else:
        scratch.use(BACK_TO_THE_ORBIT)
    take_givens(scratch, givens)
    match = _Recovery(scratch, potentials, needs_momentum, chooser).run()
    return Recovered(scratch, match.givens if match else (), _clues(scratch, match))


def _clues(scratch: SolveState, match: Match | None) -> Clues:
    circle = known(scratch, "circular_radius")
    if match:
        reaches: float | None = match.root.anchor
    elif apsis := known(scratch, "periapsis") or known(scratch, "apoapsis"):
        reaches = apsis
    elif scratch.givens_with(Trait.OPEN_ONLY):
        reaches = RADII[-1]
    elif scratch.asked("fall_time"):
        reaches = RADII[0]
    else:
        reaches = circle
    outbound = match.root.outbound if match else None
    if outbound is None and (climb := climb_of(scratch)) is not None:
        outbound = climb >= 0
    return Clues(reaches, circle, outbound)


class _Recovery:
    """The steps that need the potential. Each enters what it finds in the scratch state."""

    def __init__(
        self, scratch: SolveState, potentials: Potentials, needs_momentum: bool, chooser: Chooser
    ) -> None:
        self._state, self._needs_momentum, self._chooser = scratch, needs_momentum, chooser
        self._setup = Setup(potentials, float(scratch["reduced_mass"][0]))
        self._radius = scratch.question.roles["radius"]

    def run(self) -> Match | None:
        """Find as much as the givens allow. Return the search's match, if a search was needed."""
        state, match = self._state, None
        if "angular_momentum" not in state:
            self._from_a_circle()
        self._by_formulas()
        if self._radius not in state and "potential_energy" in state:
            self._place_start("potential_energy", "U = V(r)", 0.0, float(state["potential_energy"][0]))
            self._by_formulas()
        if not self._has_constants and (match := match_givens(state, self._setup.potentials, self._chooser)):
            self._enter_match(match)
        if self._has_constants and self._radius not in state:
            self._place_start_by_velocity()
        return match

    @property
    def _has_constants(self) -> bool:
        return "energy" in self._state and "angular_momentum" in self._state

    @property
    def _has_potential(self) -> bool:
        return "angular_momentum" in self._state or not self._needs_momentum

    def _potential(self, radius: Array) -> Jet:
        return self._setup.potentials(radius, self._state.get("angular_momentum", np.zeros(1)))

    def _enter(self, law: str, written: str, value: Array, solved_for: str = "") -> None:
        """Record a value by its formula, or by an equation and the symbol that was solved for."""
        state, symbol = self._state, solved_for or written.partition(" ")[0]
        state.record(law, symbol, written, value, "equation" if solved_for else "formula")
        flags = state.flags(state.plan.origins[BY_SYMBOL[symbol].name])
        message = "no orbit in this potential fits {flags}. Check the values and units."
        state.refuse_if(~np.isfinite(value), message, flags=flags)
        state.deduce()

    def _enter_match(self, match: Match) -> None:
        root, givens = match
        for name, value in (("energy", root.energy), ("angular_momentum", root.angular_momentum)):
            if name not in self._state:
                step = Step(name, "Numerical search", givens, recorded_form="search")
                self._state.store(name, np.array([value]), givens, step)
        self._state.deduce()

    def _choose_radius(self, radii: list[float], what: str) -> Array:
        options = [("at ", measure(self._state, radius)) for radius in radii]
        return np.array([radii[self._chooser.choose(options, what)]])

    # From a circular orbit

    def _from_a_circle(self) -> None:
        """Find the angular momentum from the radius, the energy or the period of a circular orbit."""
        state = self._state
        is_on_the_circle = "period" in state and self._radius in state
        if is_on_the_circle and "circular_radius" not in state:
            written = f"r_c = {start_symbol(state, 'radius')}"
            self._enter("Only a circle has a period", written, state[self._radius])
        self._find_circle("circular_energy", "E_c = V(r_c) + r_c*dV(r_c)/2", self._circular_energy)
        self._find_circle("period", "T = 2*pi*sqrt(m*r_c/dV(r_c))", self._circular_period)
        if "circular_radius" not in state:
            return
        radius = state["circular_radius"]
        momentum = circular_momentum(self._setup, radius)
        self._enter("The force supplies the centripetal force", "L = sqrt(m*r_c^3*dV(r_c))", momentum)
        if "period" in state and self._radius in state and "energy" not in state:
            self._enter("A circular orbit", "E_tot = V(r_c) + L^2/(2*m*r_c^2)", self._circular_energy(radius))

    def _find_circle(self, name: str, written: str, of_radius: Callable[[Array], Array]) -> None:
        """Find the circular orbit on which a quantity has its known value, unless the circle is known."""
        state = self._state
        if name not in state or "circular_radius" in state:
            return
        radii = roots_of(lambda radius: subtract(of_radius(radius), state[name]), RADII)
        if not radii:
            raise ImpossibleError(f"{state.label(name)} singles out no circular orbit in this potential.")
        radius = self._choose_radius(radii, f"circular orbits have this {QUANTITIES[name].title}")
        self._enter("A circular orbit", written, radius, solved_for="r_c")

    def _circular_energy(self, radius: Array) -> Array:
        momentum = circular_momentum(self._setup, radius)
        potential = self._setup.potentials(radius, momentum).value
        return np.asarray(potential + (momentum / radius) ** 2 / 2 / self._setup.mass)

    def _circular_period(self, radius: Array) -> Array:
        return np.asarray(2 * np.pi * self._setup.mass * radius**2 / circular_momentum(self._setup, radius))

    # By conservation of energy

    def _by_formulas(self) -> None:
        """Apply each formula whose inputs are known. A second pass uses what the first has found."""
        state = self._state
        for law, written, function in self._formulas() * 2:
            name, *inputs = (each for each in names_in(written) if each != "reduced_mass")
            if not self._has_potential or self._has_constants:
                return
            if name in state or not all(each in state for each in inputs):
                continue
            if function == self._momentum_between and state.branch_on("r_p == r_a"):
                law, written = "Equal apsides make a circle", "L = sqrt(m*r_p^3*dV(r_a))"
            self._enter(law, written, function(*(state[each] for each in inputs)))

    def _formulas(self) -> list[_Formula]:
        r, v = start_symbol(self._state, "radius"), start_symbol(self._state, "speed")
        between_apsides = "L = sqrt(2*m*(V(r_p) - V(r_a))/(1/r_a^2 - 1/r_p^2))"
        formulas = [
            _Formula("Energy at a point", f"E_tot = V({r}) + m*{v}^2/2", self._energy),
            _Formula("Equal energy at both apsides", between_apsides, self._momentum_between),
            _Formula("Energy far away", "E_tot = m*v_inf^2/2 + V(infinity)", self._energy_far_away),
        ]
        for apsis in ("r_a", "r_p"):
            energy = f"E_tot = V({apsis}) + L^2/(2*m*{apsis}^2)"
            momentum = f"L = {apsis}*sqrt(2*m*(E_tot - V({apsis})))"
            formulas.append(_Formula("Turning point", energy, self._energy_at_apsis))
            formulas.append(_Formula("Turning point", momentum, self._momentum_at_apsis))
        return [*formulas, _Formula("Energy at a point", f"{v} = sqrt(2*(E_tot - V({r}))/m)", self._speed)]

    def _energy(self, radius: Array, speed: Array) -> Array:
        return np.asarray(self._setup.mass * speed**2 / 2 + self._potential(radius).value)

    def _speed(self, energy: Array, radius: Array) -> Array:
        return np.asarray(np.sqrt(2 * subtract(energy, self._potential(radius).value) / self._setup.mass))

    def _energy_at_apsis(self, radius: Array, momentum: Array) -> Array:
        return self._energy(radius, momentum / self._setup.mass / radius)

    def _momentum_at_apsis(self, radius: Array, energy: Array) -> Array:
        return np.asarray(self._setup.mass * radius * self._speed(energy, radius))

    def _momentum_between(self, inner: Array, outer: Array) -> Array:
        if inner == outer:
            return circular_momentum(self._setup, inner)
        rise = self._potential(outer).value - self._potential(inner).value
        return np.asarray(np.sqrt(2 * self._setup.mass * rise / (1 / inner**2 - 1 / outer**2)))

    def _energy_far_away(self, excess_speed: Array) -> Array:
        potential = limit_at_infinity(self._potential)
        if abs(potential) < 1e-6 * abs(self._potential(np.array([DISTANT])).value[0]):
            potential = 0.0  # what is left of a potential that dies away is rounding
        return np.asarray(self._setup.mass * excess_speed**2 / 2 + potential)

    # Where the start is

    def _place_start_by_velocity(self) -> None:
        """Find the radius at which the orbit has the start's speed, radial speed or flight-path angle."""
        state, mass = self._state, self._setup.mass
        energy, momentum = float(state["energy"][0]), float(state["angular_momentum"][0])
        r, v, v_r, gamma = (
            start_symbol(state, name) for name in ("radius", "speed", "radial_speed", "flight_path_angle")
        )
        if (speed := known(state, "speed")) is not None:
            self._place_start("speed", f"E_tot = m*{v}^2/2 + V({r})", 0.0, energy - mass * speed**2 / 2)
        elif (speed := known(state, "radial_speed")) is not None:
            written = f"E_tot = m*{v_r}^2/2 + L^2/(2*m*{r}^2) + V({r})"
            self._place_start("radial_speed", written, momentum, energy - mass * speed**2 / 2)
        elif (angle := known(state, "flight_path_angle")) is not None and momentum:
            written = f"E_tot = L^2/(2*m*({r}*cos({gamma}))^2) + V({r})"
            self._place_start("flight_path_angle", written, momentum / math.cos(angle), energy)

    def _place_start(self, source: str, written: str, momentum: float, level: float) -> None:
        """Put the start where the effective potential of this angular momentum is at this level.

        Each equation for the radius has that form. `source` is the quantity that led to this one.
        """
        state, mass = self._state, self._setup.mass
        if not self._has_potential:
            return
        regions = Well(self._potential, mass, momentum).regions(Level(level), None)
        ends = {end for region in regions if not region.fault for end in (region.inner, region.outer)}
        low = (known(state, "periapsis") or 0) * (1 - AGREEMENT)
        high = (known(state, "apoapsis") or math.inf) * (1 + AGREEMENT)
        radii = np.array(sorted(end for end in ends if low < end < high))
        if self._has_constants:
            well = Well(self._potential, mass, float(state["angular_momentum"][0]))
            radii = radii[well.height(radii) <= state["energy"] + ACCEPTED * well.scale(radii)]
        flags = state.flags(state.plan.origins[state.question.roles[source]])
        if not radii.size:
            raise ImpossibleError(f"no point of the path fits {flags}. Check the values and units.")
        radius = self._choose_radius(radii.tolist(), f"radii fit {flags}")
        self._enter("Where that is", written, radius, solved_for=start_symbol(state, "radius"))
