"""The parameters of an orbit, the measurements that they predict, and their least-squares values."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from orbitcalc.fitting.columns import POSITIONS, VELOCITIES
from orbitcalc.fitting.measurements import TimeSeries
from orbitcalc.physics import Array
from orbitcalc.physics.observed import position_terms, thiele_innes, velocity_terms
from orbitcalc.physics.rounding import TURN

Elements = dict[str, float]
Limits = Mapping[str, tuple[float, float]]  # the least and greatest value, which are equal if it is fixed

SHAPE = ("period", "eccentricity", "periapsis_time")  # the measurements are linear in all but these
ON_THE_SKY = ("angular_separation", "inclination", "ascending_node")
AMPLITUDES = {"rv1": "k1", "rv2": "k2"}
MOST_ECCENTRIC = 0.99
LONGEST_PERIOD = 100  # times the span of the data
MOST_STEPS = 100


class Minimum(NamedTuple):
    """Where a least-squares search ended."""

    elements: Elements
    residuals: Array  # in standard deviations
    slopes: Array  # of the residuals, with a column for each free parameter

    @property
    def chi_squared(self) -> float:
        return float(self.residuals @ self.residuals)


def parameters_of(data: TimeSeries) -> list[str]:
    """Return what these data can fix. Each instrument after the first has an offset such as "offset 2"."""
    amplitudes = [amplitude for column, amplitude in AMPLITUDES.items() if data.has(column)]
    on_the_sky = ON_THE_SKY if data.has(*POSITIONS) else ()
    return [*SHAPE, "argument_of_periapsis", *amplitudes, *on_the_sky, *offsets_of(data)]


def offsets_of(data: TimeSeries) -> list[str]:
    return [f"offset {n + 1}" if n else "systemic_velocity" for n in range(len(data.instruments))]


class Model:
    """An orbit to fit to some data, within the user's limits."""

    def __init__(self, data: TimeSeries, limits: Limits) -> None:
        self.data, self.limits, self.offsets = data, limits, offsets_of(data)
        self.columns = {name: data.column == name for name in (*VELOCITIES, *POSITIONS) if data.has(name)}
        # Catalogues give the argument of periapsis of body 1 for a spectroscopic orbit, and that of body 2
        # for a visual one. The other body's is half a turn on, which reverses its velocity.
        self.body = 1 if data.has("rv1") and not data.has(*POSITIONS) else 2
        self.signs = {"rv1": 1, "rv2": -1} if self.body == 1 else {"rv1": -1, "rv2": 1}
        natural = {
            "period": (0.0, LONGEST_PERIOD * data.span),
            "eccentricity": (0.0, MOST_ECCENTRIC),
            "inclination": (0.0, np.pi),
            **dict.fromkeys(("k1", "k2", "angular_separation"), (0.0, np.inf)),
        }
        self.bounds = {n: limits.get(n) or natural.get(n, (-np.inf, np.inf)) for n in parameters_of(data)}
        self.free = [name for name, (low, high) in self.bounds.items() if low < high]
        self.middle = float(data.time.mean())

    def terms(self, elements: Elements, time: Array) -> tuple[Array, Array]:
        """Return the two terms of the position at some times, and the two of the velocity."""
        period, e, periapsis_time = (elements[name] for name in SHAPE)
        position = position_terms(TURN * (time - periapsis_time) / period, e)
        return position, velocity_terms(position, e)

    def curves(self, elements: Elements, time: Array) -> dict[str, Array]:
        """Return what each column would hold at some times, without the offsets."""
        position, velocity = self.terms(elements, time)
        argument = elements["argument_of_periapsis"]
        wave = np.cos(argument) * velocity[0] + np.sin(argument) * velocity[1]
        found = {
            name: self.signs[name] * elements[k] * wave for name, k in AMPLITUDES.items() if k in elements
        }
        if "inclination" in elements:
            size, inclination, node = (elements[name] for name in ON_THE_SKY)
            found["north"], found["east"] = thiele_innes(size, inclination, node, argument) @ position
        return found

    def offset(self, elements: Elements) -> Array:
        """Return each measurement's velocity offset, which is zero for a position."""
        return np.asarray(np.array([*(elements[name] for name in self.offsets), 0.0])[self.data.instrument])

    def misses(self, elements: Elements) -> Array:
        """Return the measurements less what the orbit predicts."""
        misses = self.data.value - self.offset(elements)
        for name, curve in self.curves(elements, self.data.time).items():
            misses -= curve * self.columns[name]
        return np.asarray(misses)

    def polished(self, start: Elements, sigma: Array) -> Minimum:
        """Return the nearest minimum of χ² over all the free parameters."""
        return self.minimised(lambda elements: self.misses(elements) / sigma, start, self.free, precise=True)

    def minimised(
        self, residuals: Callable[[Elements], Array], start: Elements, names: list[str], precise: bool
    ) -> Minimum:
        """Return the nearest minimum over some parameters. SciPy moves each by steps that suit it."""
        from scipy.optimize import least_squares

        start = {name: float(np.clip(value, *self.bounds[name])) for name, value in start.items()}
        if not names:
            return Minimum(start, residuals(start), np.zeros((len(self.data.time), 0)))
        origin = np.array([start[name] for name in names])
        steps = np.array([self._step(name, start) for name in names])
        low, high = (np.array([self.bounds[name] for name in names]).T - origin) / steps

        def moved(counts: Array) -> Elements:
            # SciPy's first step is no longer than its start is far from zero, so it starts from ones.
            return start | dict(zip(names, (origin + (counts - 1) * steps).tolist(), strict=True))

        tolerance = 1e-12 if precise else 1e-4
        found = least_squares(
            lambda counts: residuals(moved(counts)),
            np.ones(len(names)),
            jac="3-point" if precise else "2-point",
            bounds=(low + 1, high + 1),
            ftol=tolerance,
            xtol=1e-10,
            diff_step=1e-4 if precise else 1e-5,
            max_nfev=MOST_STEPS if precise else MOST_STEPS // 4,
        )
        return Minimum(moved(found.x), found.fun, found.jac / steps)

    def _step(self, name: str, elements: Elements) -> float:
        """Return a change in a parameter that alters the curve by a small part of its size."""
        period, data = elements["period"], self.data
        if name == "period":
            return 0.02 * period * min(period / data.span, 1)
        if name == "periapsis_time":
            return 0.02 * period
        if name == "angular_separation":
            return 0.1 * elements[name]
        if name in ("k1", "k2", *self.offsets):
            return 0.1 * float(data.value[data.is_velocity].std())
        return 0.1
