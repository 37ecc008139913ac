"""From any givens back to the energy, the angular momentum and the start.

This is rough work on an attempt of its own. The real one goes forwards from what it finds, and
`checking.py` then holds every given to the outcome.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from orbitcalc.commands.central.choice import length, pick_once
from orbitcalc.commands.central.matching import climb_of, known, match_givens
from orbitcalc.core.catalogue import QUANTITIES, START
from orbitcalc.core.errors import ImpossibleError
from orbitcalc.laws.central import BACK_TO_THE_ORBIT
from orbitcalc.physics import Array
from orbitcalc.physics.central import RADII
from orbitcalc.physics.central.legs import ACCEPTED
from orbitcalc.physics.central.potential import height_far_away
from orbitcalc.physics.central.sketch import Potentials, Scene, circular_momentum
from orbitcalc.physics.central.well import Level, Well, roots_of
from orbitcalc.physics.rounding import subtract
from orbitcalc.solver.givens import AGREEMENT, take_givens
from orbitcalc.solver.rules import in_role, names_in
from orbitcalc.solver.state import SolveState

# With a time, the energies at a point are the end's.
_AT_START = in_role([r for r in BACK_TO_THE_ORBIT if "K" not in getattr(r, "equation", "")], START)
_END = {*START, "kinetic_energy", "potential_energy"}


class Recovery:
    def __init__(self, state: SolveState, potentials: Potentials, holds_momentum: bool) -> None:
        """`holds_momentum` is whether the formula has L in it."""
        self._real, self._potentials, self._holds_momentum = state, potentials, holds_momentum
        self.work = work = SolveState(state.command, state.question, state.premise, state.choices)
        work.report.natural = state.report.natural
        work.assume("reduced_mass", state["reduced_mass"])
        self._mass, self._radius = float(state["reduced_mass"][0]), state.question.roles["radius"]
        self._r, self._v = ("r_0", "v_0") if state.question.roles else ("r", "v")

    def run(self) -> None:
        work = self.work
        work.use(_AT_START if work.question.roles else BACK_TO_THE_ORBIT)
        ignored = {*self._real.given, *self._real.spare, *(_END if work.question.roles else ())}
        take_givens(work, work.question.givens.keys() - ignored)
        self._from_a_circle()
        self._by_formulas()
        if self._radius not in work and "potential_energy" in work:
            self._place_start("U", "U = V(r)", 0.0, float(work["potential_energy"][0]))
            self._by_formulas()
        if not self._settled:
            match_givens(self._real, work, self._potentials)
        if self._settled and self._radius not in work:
            self._place_on_the_orbit()
        self._leave_hints()

    @property
    def _settled(self) -> bool:
        return "energy" in self.work and "angular_momentum" in self.work

    def _potential(self, radius: Array) -> Any:
        return self._potentials(radius, self.work.get("angular_momentum", np.zeros(1)))

    def _enter(self, law: str, written: str, value: Array, form: str = "formula", symbol: str = "") -> None:
        work = self.work
        symbol = symbol or written.partition(" ")[0]
        work.record(law, symbol, written, value, form)
        message = "no orbit in this potential fits {flags}. Check the values and units."
        work.refuse_if(~np.isfinite(value), message, flags=work.flags(work.plan.origins[names_in(symbol)[0]]))
        work.deduce()

    def _by_formulas(self) -> None:
        work, m, r, v = self.work, self._mass, self._r, self._v

        def V(radius: Array) -> Array:
            return np.asarray(self._potential(radius).value)

        def energy(radius: Array, speed: Array) -> Array:
            return np.asarray(m * speed**2 / 2 + V(radius))

        def speed(E: Array, radius: Array) -> Array:
            return np.asarray(np.sqrt(2 * subtract(E, V(radius)) / m))

        def between(inner: Array, outer: Array) -> Array:
            if inner == outer:
                return circular_momentum(Scene(self._potentials, m), inner)
            return np.asarray(np.sqrt(2 * m * (V(outer) - V(inner)) / (1 / inner**2 - 1 / outer**2)))

        # Each function takes the quantities in the order in which its formula names them, but for m.
        formulas: list[tuple[str, str, Callable[..., Array]]] = [
            ("Energy at a point", f"E_tot = V({r}) + m*{v}^2/2", energy),
            ("Equal energy at both apsides", "L = sqrt(2*m*(V(r_p) - V(r_a))/(1/r_a^2 - 1/r_p^2))", between),
            (
                "Energy far away",
                "E_tot = m*v_inf^2/2 + V(infinity)",
                lambda far: m * far**2 / 2 + self._far(),
            ),
        ]
        for apsis in ("r_a", "r_p"):
            formulas += [
                (
                    "Turning point",
                    f"E_tot = V({apsis}) + L^2/(2*m*{apsis}^2)",
                    lambda radius, L: energy(radius, L / m / radius),
                ),
                (
                    "Turning point",
                    f"L = {apsis}*sqrt(2*m*(E_tot - V({apsis})))",
                    lambda radius, E: m * radius * speed(E, radius),
                ),
            ]
        formulas.append(("Energy at a point", f"{v} = sqrt(2*(E_tot - V({r}))/m)", speed))
        for law, written, function in formulas * 2:
            name, *inputs = (each for each in names_in(written) if each != "reduced_mass")
            usable = "angular_momentum" in work or not self._holds_momentum
            if usable and not self._settled and name not in work and all(map(work.__contains__, inputs)):
                if function is between and work.branch_on("r_p == r_a"):
                    law, written = "Equal apsides make a circle", "L = sqrt(m*r_p^3*dV(r_a))"
                self._enter(law, written, function(*(work[each] for each in inputs)))

    def _far(self) -> float:
        far = height_far_away(self._potential)
        # What is left of a potential that dies away is rounding.
        return 0.0 if abs(far) < 1e-6 * abs(self._potential(RADII[[-500]]).value[0]) else far

    def _from_a_circle(self) -> None:
        work, scene = self.work, Scene(self._potentials, self._mass)

        def energy(radius: Array) -> Array:
            momentum = circular_momentum(scene, radius)
            return np.asarray(
                scene.potentials(radius, momentum).value + (momentum / radius) ** 2 / 2 / scene.mass
            )

        def period(radius: Array) -> Array:
            return np.asarray(2 * np.pi * scene.mass * radius**2 / circular_momentum(scene, radius))

        if "angular_momentum" in work:
            return
        if "period" in work and self._radius in work and "circular_radius" not in work:
            self._enter("Only a circle has a period", f"r_c = {self._r}", work[self._radius])
        for name, written, function in (
            ("circular_energy", "E_c = V(r_c) + r_c*dV(r_c)/2", energy),
            ("period", "T = 2*pi*sqrt(m*r_c/dV(r_c))", period),
        ):
            if name in work and "circular_radius" not in work:
                radii = _radii_at(function, work[name])
                if not radii:
                    raise ImpossibleError(
                        f"{work.label(name)} singles out no circular orbit in this potential."
                    )
                radius = self._pick_radius(radii, f"circular orbits have this {QUANTITIES[name].title}")
                self._enter("A circular orbit", written, radius, "equation", "r_c")
        if "circular_radius" in work:
            momentum = circular_momentum(scene, work["circular_radius"])
            self._enter("The force supplies the centripetal force", "L = sqrt(m*r_c^3*dV(r_c))", momentum)
            if "period" in work and self._radius in work and "energy" not in work:
                self._enter(
                    "A circular orbit", "E_tot = V(r_c) + L^2/(2*m*r_c^2)", energy(work["circular_radius"])
                )

    def _pick_radius(self, radii: list[float], what: str) -> Array:
        names: list[Any] = [("at ", length(self._real, radius)) for radius in radii]
        return np.array([radii[pick_once(self._real, names, what)]])

    def _place_start(self, symbol: str, written: str, momentum: float, level: float) -> None:
        """Where the effective potential of this angular momentum is at this level."""
        work = self.work
        if self._holds_momentum and "angular_momentum" not in work:
            return
        regions = Well(self._potential, self._mass, momentum).regions(Level(level), None)
        low = (known(work, "periapsis") or 0) * (1 - AGREEMENT)
        high = (known(work, "apoapsis") or math.inf) * (1 + AGREEMENT)
        radii = sorted({end for each in regions if not each.flaw for end in each[:2] if low < end < high})
        if self._settled:
            orbit = Well(self._potential, self._mass, float(work["angular_momentum"][0]))
            at = np.array(radii)
            radii = at[orbit.height(at) <= work["energy"] + ACCEPTED * orbit.size(at)].tolist()
        flags = work.flags(work.plan.origins[names_in(symbol)[0]])
        if not radii:
            raise ImpossibleError(f"no point of the path fits {flags}. Check the values and units.")
        self._enter(
            "Where that is", written, self._pick_radius(radii, f"radii fit {flags}"), "equation", self._r
        )

    def _place_on_the_orbit(self) -> None:
        work = self.work
        m, energy, momentum = self._mass, float(work["energy"][0]), float(work["angular_momentum"][0])
        r, start = self._r, "_0" if self.work.question.roles else ""
        if (speed := known(work, "speed")) is not None:
            self._place_start(self._v, f"E_tot = m*{self._v}^2/2 + V({r})", 0.0, energy - m * speed**2 / 2)
        elif (climb := known(work, "radial_speed")) is not None:
            written = f"E_tot = m*v_r{start}^2/2 + L^2/(2*m*{r}^2) + V({r})"
            self._place_start(f"v_r{start}", written, momentum, energy - m * climb**2 / 2)
        elif (angle := known(work, "flight_path_angle")) is not None and momentum:
            written = f"E_tot = L^2/(2*m*({r}*cos(gamma{start}))^2) + V({r})"
            self._place_start(f"gamma{start}", written, momentum / math.cos(angle), energy)

    def _leave_hints(self) -> None:
        """For `choice.py`: what the givens say of the region, the circle and the direction."""
        work, hints = self.work, self._real.report.extras
        if apsis := known(work, "periapsis") or known(work, "apoapsis"):
            hints.setdefault("within", apsis)
        elif work.asked("excess_speed", "impact_parameter", "deflection", "outgoing_angle"):
            hints.setdefault("within", RADII[-1])
        elif work.asked("fall_time"):
            hints.setdefault("within", RADII[0])
        if circle := known(work, "circular_radius"):
            hints["circle"] = circle
            hints.setdefault("within", circle)
        if (climb := climb_of(work)) is not None:
            hints.setdefault("outbound", climb >= 0)


def _radii_at(function: Callable[[Array], Array], value: Array) -> list[float]:
    return roots_of(lambda radius: subtract(function(radius), value), RADII)
