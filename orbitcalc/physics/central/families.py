"""Families of paths, whose results are computed for many members at once: quickly enough to search among.

A member is named by two coordinates, x and y, from which its energy and angular momentum follow with no root
to find. Its integrals are taken on fixed nodes, and so are less accurate than those of `legs`. Each family's
`Y` holds the values of y to survey.
"""

from collections.abc import Callable
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.central import gauss
from orbitcalc.physics.jets import Jet

Potentials = Callable[[Array, Array], Jet]  # of r, and of L, which a user's formula may contain

FAR = 50.0  # in ln r: how far an open path is followed
SECANT_STEPS = 3  # the first is exact for a potential that is linear in L², as Schwarzschild's is
NEWTON_STEPS = 10  # towards a polar angle
REACHED = 1e-3  # the part of the whole angle that may be left after them
_gauss = cache(gauss)


class Setup(NamedTuple):
    """What all the paths share."""

    potentials: Potentials
    mass: float
    angular_momentum: float | None = None
    radius: float | None = None  # of the start
    at_apsis: bool = False  # the start is a turning point
    outbound: bool = True
    polar_angle: float = 0.0  # of the end


def _consistent_momentum(needed: Callable[[Array], Array], start: Array) -> Array:
    """Solve L² = needed(L) by the secant method. `needed` depends on L only if the potential does."""
    old, old_residual = start, needed(start)
    new = np.abs(old_residual)
    for _ in range(SECANT_STEPS):
        residual = needed(np.sqrt(new)) - new
        step = np.nan_to_num(residual * (new - old) / (residual - old_residual), posinf=0, neginf=0)
        old, old_residual, new = new, residual, new - step * (np.abs(residual) > 1e-15 * new)
    return np.sqrt(new)


def circular_momentum(setup: Setup, radius: Array) -> Array:
    """Return the angular momentum of the circular orbits of these radii."""
    return _consistent_momentum(
        lambda L: setup.mass * radius**3 * setup.potentials(radius, L).slope, 0 * radius
    )


class Paths:
    """Paths over the radii anchor × exp(span sin²(πw/2)), for w from 0 to 1. NaN where there is none.

    A property that is named for a result is that result, and the search reads it by that name.
    """

    def __init__(
        self,
        setup: Setup,
        nodes: int,
        anchor: Array,
        span: Array,
        momentum: Array,
        radial_energy: Array | float = 0.0,
    ) -> None:
        """Set up the paths. `radial_energy` is the radial kinetic energy at the anchor."""
        self.setup, self._nodes, self.anchor, self._span = setup, nodes, anchor, span
        self.angular_momentum, self._anchor_radial_energy = momentum, radial_energy

    @cached_property
    def energy(self) -> Array:
        return self._height(self.anchor) + self._anchor_radial_energy

    @property
    def far_end(self) -> Array:
        return np.asarray(self.anchor * np.exp(self._span))

    def _potential(self, radius: Array) -> Array:
        return self.setup.potentials(radius, self.angular_momentum).value

    def _height(self, radius: Array) -> Array:
        return np.asarray(
            self._potential(radius) + (self.angular_momentum / radius) ** 2 / 2 / self.setup.mass
        )

    def _rates(self, w: Array) -> Array:
        """Return the derivatives of the time and the angle by w."""
        radius = self.anchor * np.exp(self._span * np.sin(np.pi * w / 2) ** 2)
        speed = np.sqrt(2 * (self.energy - self._height(radius)) / self.setup.mass)
        time = radius * np.abs(self._span) * np.pi / 2 * np.sin(np.pi * w) / speed
        return np.array([time, time * self.angular_momentum / self.setup.mass / radius**2])

    @cached_property
    def whole(self) -> Array:
        """The time and the angle from end to end.

        The rates are even about both ends, so the midpoint rule converges fast.
        """
        return np.asarray(self._rates((np.arange(self._nodes)[:, None] + 0.5) / self._nodes).mean(axis=1))

    def _up_to(self, w: Array) -> Array:
        """Return the time and the angle from the anchor to w."""
        nodes, weights = _gauss(self._nodes // 4)
        return np.where(
            w < 1e-3, w * self._rates(0 * w + 1e-3), w * (weights @ self._rates(w * nodes[:, None]))
        )

    @cached_property
    def _start(self) -> Array:
        """The time and the angle from the anchor to the start."""
        share = np.clip(np.log((self.setup.radius or self.anchor) / self.anchor) / self._span, 0, 1)
        if self.setup.at_apsis:
            return np.where(share > 0.5, self.whole, 0.0)
        return self._up_to(2 / np.pi * np.arcsin(np.sqrt(share)))

    @property
    def _radius(self) -> Array:
        return np.full_like(self.anchor, self.setup.radius)

    @property
    def kinetic_energy(self) -> Array:
        """The kinetic energy at the start."""
        return np.asarray(self.energy - self._potential(self._radius))

    @property
    def radial_energy(self) -> Array:
        return np.asarray(self.energy - self._height(self._radius))

    @property
    def climb(self) -> Array:
        """The squared sine of the flight-path angle. Where the start is out of reach, it is negative."""
        return self.radial_energy / np.abs(self.kinetic_energy)

    @property
    def energy_scale(self) -> Array:
        """A typical energy, against which to measure one that should be zero."""
        return np.asarray(
            np.abs(self.anchor * self.setup.potentials(self.anchor, self.angular_momentum).slope)
        )

    @property
    def time(self) -> Array:
        """The time to sweep the setup's polar angle from the start, by Newton's method."""
        start = self._start * np.sign(self._span) * (1 if self.setup.outbound else -1)
        angle = start[1] + self.setup.polar_angle
        laps = np.rint(angle / (2 * self.whole[1])) if isinstance(self, Bound) else 0
        angle -= laps * 2 * self.whole[1]
        w = np.minimum(np.abs(angle) / self.whole[1], 0.02)
        for _ in range(NEWTON_STEPS):
            step = (np.abs(angle) - self._up_to(w)[1]) / self._rates(np.maximum(w, 1e-3))[1]
            w = np.clip(w + step, w / 4, (3 + w) / 4 - 1e-4)
        time, swept = self._up_to(w)
        rates = self._rates(np.maximum(w, 1e-3))
        time += (np.abs(angle) - swept) * rates[0] / rates[1]
        time = np.sign(angle) * time + laps * 2 * self.whole[0] - start[0]
        return np.where(np.abs(np.abs(angle) - swept) <= REACHED * self.whole[1], time, np.nan)


class _WithPeriapsis(Paths):
    @property
    def periapsis(self) -> Array:
        return self.anchor

    @property
    def periapsis_speed(self) -> Array:
        return np.asarray(self.angular_momentum / self.setup.mass / self.anchor)


class Bound(_WithPeriapsis):
    """Paths with two turning points. x is ln periapsis, and y is ln ln(apoapsis/periapsis)."""

    Y = np.linspace(-6.5, 3, 28)

    def __init__(self, setup: Setup, nodes: int, x: Array, y: Array) -> None:
        inner, span = np.exp(x), np.exp(y)

        def needed(momentum: Array) -> Array:
            low, high = (setup.potentials(end, momentum).value for end in (inner, inner * np.exp(span)))
            return np.asarray(2 * setup.mass * inner**2 * (high - low) / -np.expm1(-2 * span))

        super().__init__(setup, nodes, inner, span, _consistent_momentum(needed, 0 * inner))

    @property
    def apoapsis(self) -> Array:
        return self.far_end

    @property
    def apoapsis_speed(self) -> Array:
        return np.asarray(self.angular_momentum / self.setup.mass / self.far_end)

    @property
    def radial_period(self) -> Array:
        return np.asarray(2 * self.whole[0])

    @property
    def apsidal_angle(self) -> Array:
        return np.asarray(self.whole[1])

    @property
    def precession(self) -> Array:
        return np.asarray(2 * (self.whole[1] - np.pi))

    @property
    def precession_rate(self) -> Array:
        return self.precession / self.radial_period


class Scattered(_WithPeriapsis):
    """Paths that turn once and leave.

    x is ln periapsis, and y is ln of the energy beyond escape, on the scale of the force there.
    """

    Y = 4 * np.sinh(np.linspace(-2.2, 2.8, 40))

    def __init__(self, setup: Setup, nodes: int, x: Array, y: Array) -> None:
        inner = np.exp(x)
        near, far = (setup.potentials(end, 0 * inner) for end in (inner, inner * np.exp(FAR)))
        kinetic = np.maximum(far.value - near.value, 0) + np.abs(inner * near.slope) * np.exp(y)
        super().__init__(setup, nodes, inner, 0 * x + FAR, inner * np.sqrt(2 * setup.mass * kinetic))

    @property
    def excess_speed(self) -> Array:
        return np.asarray(np.sqrt(2 * (self.energy - self._potential(self.far_end)) / self.setup.mass))

    @property
    def impact_parameter(self) -> Array:
        return np.asarray(self.angular_momentum / self.setup.mass / self.excess_speed)

    @property
    def outgoing_angle(self) -> Array:
        return np.asarray(self.whole[1])

    @property
    def deflection(self) -> Array:
        return np.asarray(np.abs(np.mod(2 * self.whole[1], 2 * np.pi) - np.pi))


class Falling(Paths):
    """Paths from an apoapsis to the centre.

    x is ln apoapsis, and y sets L between zero and a circle's, unless it is known.
    """

    Y = np.linspace(-8, 8, 17)

    def __init__(self, setup: Setup, nodes: int, x: Array, y: Array) -> None:
        outer = np.exp(x)
        if setup.angular_momentum is None:
            momentum = circular_momentum(setup, outer) / (1 + np.exp(-y))
        else:
            momentum = np.full_like(x, setup.angular_momentum)
        super().__init__(setup, nodes, outer, 0 * x - FAR, momentum)

    @property
    def apoapsis(self) -> Array:
        return self.anchor

    @property
    def apoapsis_speed(self) -> Array:
        return np.asarray(self.angular_momentum / self.setup.mass / self.anchor)

    @property
    def fall_time(self) -> Array:
        return np.asarray(self.whole[0] + self._start[0] * (1 if self.setup.outbound else -1))


class Plunging(Paths):
    """Paths from the start in to the centre, with or without an apoapsis behind them.

    x sets the radial kinetic energy, and y sets L, unless it is known.
    """

    Y = Falling.Y

    def __init__(self, setup: Setup, nodes: int, x: Array, y: Array) -> None:
        start = np.full_like(x, setup.radius)
        scale = np.abs(start * setup.potentials(start, 0 * x).slope)
        if setup.angular_momentum is None:
            momentum = start * np.sqrt(setup.mass * scale) * np.exp(y)
        else:
            momentum = np.full_like(x, setup.angular_momentum)
        super().__init__(setup, nodes, start, 0 * x - FAR, momentum, scale * np.exp(x))

    @property
    def fall_time(self) -> Array:
        # With no turning point the rate is odd about the anchor, which the midpoint rule does not suit.
        return np.asarray(self._up_to(np.ones_like(self.anchor))[0])
