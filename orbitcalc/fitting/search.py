"""Finding the orbits that are worth a full fit, with no guess from the user.

The periodogram's highest peaks are refined in the period, the eccentricity and the phase alone, since linear
least squares gives the rest. Every factor of two in the period is taken as equally likely beforehand. A short
period has more ways to fit by chance, so it must fit a little better, and of exact aliases the longest wins.
"""

from collections.abc import Iterator

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.errors import InputError
from orbitcalc.core.progress import WATCHER
from orbitcalc.core.wording import value_text
from orbitcalc.fitting.columns import POSITIONS, VELOCITIES
from orbitcalc.fitting.model import AMPLITUDES, LONGEST_PERIOD, ON_THE_SKY, SHAPE, Elements, Minimum, Model
from orbitcalc.fitting.times import DAY
from orbitcalc.physics import Array
from orbitcalc.physics.observed import campbell
from orbitcalc.physics.periodogram import Signal, periodogram
from orbitcalc.physics.rounding import TURN

SHORTEST_PERIOD = 0.2 * DAY  # unless the data are denser than that
# The most cycles within the span of the data: unasked, for velocities and for positions, and when asked.
MOST_CYCLES, MOST_CYCLES_ON_THE_SKY, MOST_CYCLES_ASKED = 20_000, 2_000, 300_000
MOST_CYCLES_KEPT = 1e9  # beyond this, rounding loses the phase
FEWEST_CYCLES = 0.05  # on the grid. Refining may lengthen the period further
STEP = 0.1  # cycles over the span, so that a sharp periapsis stays within a bin or two
LONG_STEP = 0.03  # relative, where that is finer
MOST_PEAKS, LOWEST_PEAK = 16, 0.6  # the second is a fraction of the highest
START_ECCENTRICITY = 0.1  # at zero, the phase of periapsis would have no slope to follow


def period_range(model: Model) -> tuple[float, float]:
    """Return the shortest and the longest period on the grid."""
    data = model.data
    if limits := model.limits.get("period"):
        shortest, longest = limits
        if not data.span * LONGEST_PERIOD > shortest > data.span / MOST_CYCLES_KEPT:
            span = value_text(data.span, kinds.TIME, 3)
            raise InputError(
                f"--period is out of all proportion to the data, which span {span}. Check its unit."
            )
        if data.span / shortest - data.span / longest > MOST_CYCLES_ASKED:
            raise InputError(
                f"--period: this range has over {MOST_CYCLES_ASKED:,} periods to tell apart. Raise its start."
            )
        return shortest, max(shortest, min(longest, data.span / FEWEST_CYCLES))
    most = MOST_CYCLES_ON_THE_SKY if data.has(*POSITIONS) else MOST_CYCLES
    shortest = min(SHORTEST_PERIOD, 2 * data.span / len(np.unique(data.time)))
    return max(shortest, data.span / most), data.span / FEWEST_CYCLES


def cycles_in(model: Model, period: float | Array) -> Array:
    """Return how many distinct periods lie within a factor of e of this one."""
    return np.asarray(np.maximum(model.data.span / period, 1))


def candidates(model: Model, sigma: Array) -> list[Minimum]:
    """Return the shapes that the highest peaks lead to, each with its residuals."""
    data, frequencies = model.data, _frequencies(model)
    time, weight = data.time - model.middle, sigma**-2.0
    signals = [
        Signal(
            time[rows], data.value[rows], weight[rows], data.instrument[rows] if name in VELOCITIES else None
        )
        for name, rows in model.columns.items()
    ]
    watcher = WATCHER.get()
    falls, eccentricities, phases = periodogram(
        signals, frequencies, model.bounds["eccentricity"], lambda done: watcher(0.9 * done)
    )
    padded = np.pad(falls, 1, constant_values=-1)
    peaks = np.flatnonzero(
        (falls > padded[:-2]) & (falls >= padded[2:]) & (falls >= LOWEST_PEAK * falls.max())
    )
    # Aliases can crowd out the true peak, so the longest periods among the high peaks are tried as well.
    highest = peaks[np.argsort(-falls[peaks])[:MOST_PEAKS]]
    high = peaks[falls[peaks] >= (1 + LOWEST_PEAK) / 2 * falls.max()]
    chosen = list(dict.fromkeys([*highest, *high[: MOST_PEAKS // 4]]))

    free = [name for name in SHAPE if name in model.free]
    if model.bounds["eccentricity"][1] == 0:  # a circle's phase is among the linear coefficients
        free = [name for name in free if name == "period"]
    found = []
    for count, peak in enumerate(chosen):
        watcher(0.9 + 0.09 * count / len(chosen))
        period, e = 1 / frequencies[peak], max(eccentricities[peak], START_ECCENTRICITY)
        shape = {"period": period, "eccentricity": e, "periapsis_time": model.middle + phases[peak] * period}
        shape = _near_its_limits(model, shape)
        found.append(
            model.minimised(lambda shape: _linear(model, shape, sigma)[1], shape, free, precise=False)
        )
    return found


def _frequencies(model: Model) -> Array:
    shortest, longest = period_range(model)
    low, high = 1 / longest, 1 / shortest
    change = float(np.clip(STEP / LONG_STEP / model.data.span, low, high))
    slow = np.geomspace(low, change, int(np.log(change / low) / LONG_STEP) + 2)
    fast = np.linspace(change, high, int((high - change) * model.data.span / STEP) + 2)
    return np.unique(np.concatenate([slow, fast]))


def _near_its_limits(model: Model, shape: Elements) -> Elements:
    """Return a shape whose passage of periapsis is the one nearest to what the user allows."""
    if "periapsis_time" not in model.limits:
        return shape
    period, time = shape["period"], shape["periapsis_time"]
    low, high = model.limits["periapsis_time"]
    turns = round(((low + high) / 2 - time) / period)
    allowed = float(np.clip(time + turns * period, low, high))
    if abs(turns) * period > model.data.span:  # so far off, a slight change of period keeps the phase
        period = (allowed - time) / turns
    return shape | {"period": period, "periapsis_time": allowed}


def _linear(model: Model, shape: Elements, sigma: Array) -> tuple[Array, Array]:
    """Return a shape's best coefficients, two for each column and then the offsets, and the residuals."""
    data = model.data
    position, velocity = model.terms(shape, data.time)
    terms = [(velocity if name in VELOCITIES else position) * rows for name, rows in model.columns.items()]
    offsets = data.instrument == np.arange(len(model.offsets))[:, None]
    design = (np.vstack([*terms, offsets]) / sigma).T
    sizes = np.linalg.norm(design, axis=0) + np.finfo(float).tiny  # speeds and angles differ vastly
    coefficients = np.linalg.lstsq(design / sizes, data.value / sigma)[0] / sizes
    return coefficients, data.value / sigma - design @ coefficients


def starts(model: Model, shape: Elements, sigma: Array) -> Iterator[Elements]:
    """Yield all the elements that go with a shape. Positions leave two choices, half a turn apart."""
    coefficients = _linear(model, shape, sigma)[0]
    count = 2 * len(model.columns)
    pairs = dict(zip(model.columns, coefficients[:count].reshape(-1, 2), strict=True))
    elements = shape | dict(zip(model.offsets, coefficients[count:].tolist(), strict=True))
    waves = {name: model.signs[name] * complex(*pairs[name]) for name in VELOCITIES if name in pairs}
    elements |= {AMPLITUDES[name]: abs(wave) for name, wave in waves.items()}
    if "north" not in pairs:
        yield _turned(model, elements | {"argument_of_periapsis": float(np.angle(sum(waves.values())))})
        return
    size, inclination, node, argument = campbell(np.array([pairs["north"], pairs["east"]]))
    for turn in (0, np.pi):
        on_the_sky = dict(zip(ON_THE_SKY, (size, inclination, node + turn), strict=True))
        yield _turned(model, elements | on_the_sky | {"argument_of_periapsis": argument + turn})


def _turned(model: Model, elements: Elements) -> Elements:
    """Return elements whose angles are within their limits, with the body kept near to where it was."""
    for name, follower in (
        ("ascending_node", "argument_of_periapsis"),
        ("argument_of_periapsis", "periapsis_time"),
    ):
        if limits := model.limits.get(name):
            angle = elements[name] + TURN * round((sum(limits) / 2 - elements[name]) / TURN)
            elements[name] = float(np.clip(angle, *limits))
            if follower == "periapsis_time":
                elements[follower] += (elements[name] - angle) / TURN * elements["period"]
            else:
                elements[follower] -= (elements[name] - angle) * np.cos(elements["inclination"])
    return elements
