"""A fit, as a report shows it: the data with their error bars, the curve, and the residuals."""

from typing import TYPE_CHECKING

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.errors import InputError
from orbitcalc.output.display import DisplayUnit, shown_in
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import TURN
from orbitcalc.pictures.picture import Axis, Item, Line, Picture, frame_of, points
from orbitcalc.pictures.sweeps import error_bars, graph_panel
from orbitcalc.solver.solution import Solution

if TYPE_CHECKING:  # other commands' pictures need not load these
    from orbitcalc.fitting.orbit import FittedOrbit
    from orbitcalc.fitting.third_law import FittedBodies

_CURVE_POINTS = 721


def default_view(solution: Solution) -> Picture:
    if "period" not in solution.values:
        return _third_law(solution.extras["fit"])
    return sky(solution) if "ascending_node" in solution.values else velocities(solution)


def _orbit_with(solution: Solution, element: str, noun: str) -> "FittedOrbit":
    """Return the fitted orbit, if it has the element that only some kind of measurement gives."""
    if element not in solution.values:
        raise InputError(f"--view: the table has no {noun} to draw. Use --plot, with no --view.")
    fitted: FittedOrbit = solution.extras["fit"]
    return fitted


def _one_lap(fitted: "FittedOrbit") -> tuple[Array, dict[str, Array]]:
    """Return some phases, which crowd towards periapsis, and each column's curve at them."""
    model, elements = fitted
    anomaly = np.linspace(0, TURN, _CURVE_POINTS)
    phase = (anomaly - elements["eccentricity"] * np.sin(anomaly)) / TURN
    return phase, model.curves(elements, elements["periapsis_time"] + phase * elements["period"])


def _samples(xy: Array, sigmas: Array, axes: tuple[Axis, Axis], label: str, series: int | None) -> list[Item]:
    bars = [bar._replace(label="", series=series) for bar in error_bars(xy, sigmas, axes)]
    return [*bars, Item("sample", xy, label, series)]


def _residuals(items: list[Item], axes: tuple[Axis, Axis], x: Array) -> Picture:
    return graph_panel([Item("guide", points((x.min(), 0), (x.max(), 0))), *items], axes, x)


def velocities(solution: Solution) -> Picture:
    """Return the velocities folded on the period, each less its instrument's offset."""
    model, elements = fitted = _orbit_with(solution, "systemic_velocity", "velocities")
    data, (lap, curves) = model.data, _one_lap(fitted)
    phase = (data.time - elements["periapsis_time"]) / elements["period"] % 1
    along = Axis("phase from periapsis", kinds.NUMBER)
    axes = (along, Axis("radial velocity", kinds.SPEED))
    miss_axes = (along, Axis("residual", kinds.SPEED))
    bodies = [name for name in ("rv1", "rv2") if name in model.columns]
    # Colours tell the bodies apart if there are two, and otherwise the instruments.
    groups = [(f"body {name[-1]}", model.columns[name]) for name in bodies]
    if len(bodies) == 1:
        labels = data.instruments if len(data.instruments) > 1 else ["measured"]
        groups = [(label, data.instrument == n) for n, label in enumerate(labels)]
    role: Line = "second" if len(groups) == 1 else "faint"
    items, misses = [Item(role, np.array([lap, curves[name]]), "fit") for name in bodies], []
    value, miss = data.value - model.offset(elements), model.misses(elements)
    for number, (label, rows) in enumerate(groups):
        series = number if len(groups) > 1 else None
        sigmas = np.array([np.zeros(rows.sum()), data.sigma[rows]])
        items += _samples(np.array([phase[rows], value[rows]]), sigmas, axes, label, series)
        misses += _samples(np.array([phase[rows], miss[rows]]), sigmas, miss_axes, "", series)
    title = "Velocities about the centre of mass, folded on the period"
    return graph_panel(items, axes, lap)._replace(title=title, close_up=_residuals(misses, miss_axes, lap))


def sky(solution: Solution) -> Picture:
    """Return body 2's positions about body 1, with north up and east to the left, as on the sky."""
    model, elements = fitted = _orbit_with(solution, "ascending_node", "positions")
    data, curves = model.data, _one_lap(fitted)[1]
    east, north = (np.flatnonzero(model.columns[name]) for name in ("east", "north"))
    _, in_east, in_north = np.intersect1d(data.row[east], data.row[north], return_indices=True)
    pairs, to_the_left = np.array([east[in_east], north[in_north]]), np.array([[-1], [1]])
    axes = (Axis("west", kinds.SKY_ANGLE), Axis("north", kinds.SKY_ANGLE))
    path = to_the_left * np.array([curves["east"], curves["north"]])
    items = [
        Item("second", path, "fit"),
        Item("focus", points((0, 0)), "body 1"),
        Item("periapsis", path[:, :1], "periapsis"),
        *_samples(to_the_left * data.value[pairs], data.sigma[pairs], axes, "measured", None),
    ]
    time_axis = Axis(data.scale.name or "time", kinds.EPOCH, unit=shown_in(data.scale.unit))
    miss_axes, miss, misses = (time_axis, Axis("residual", kinds.SKY_ANGLE)), model.misses(elements), []
    for series, (label, rows) in enumerate((("east", east), ("north", north))):
        sigmas = np.array([np.zeros(len(rows)), data.sigma[rows]])
        misses += _samples(np.array([data.time[rows], miss[rows]]), sigmas, miss_axes, label, series)
    residuals = _residuals(misses, miss_axes, data.time[~data.is_velocity])._replace(title="Residuals")
    return Picture("The orbit on the sky", items, frame_of(*items), axes, close_up=residuals)


def _third_law(fitted: "FittedBodies") -> Picture:
    (size, period), sigmas = fitted.bodies
    along = Axis("semi-major axis", kinds.LENGTH, logarithmic=True)
    axes = (along, Axis("period", kinds.TIME, logarithmic=True))
    miss_axes = (along, Axis("residual in the period", kinds.NUMBER, unit=DisplayUnit("%", 0.01)))
    ends = np.array([size.min() / 1.2, size.max() * 1.2])
    line = Item("second", np.array([ends, np.sqrt(fitted.kepler_constant * ends**3)]), "fit, of slope 3/2")
    items = [line, *_samples(np.array([size, period]), sigmas, axes, "measured", None)]
    miss = np.log(period / np.sqrt(fitted.kepler_constant * size**3))
    miss_sigmas = np.array([np.zeros(len(size)), np.hypot(1.5 * sigmas[0] / size, sigmas[1] / period)])
    residuals = _residuals(
        _samples(np.array([size, miss]), miss_sigmas, miss_axes, "", None), miss_axes, ends
    )
    picture = graph_panel(items, axes, ends)
    residuals.frame[0] = picture.frame[0]
    return picture._replace(title="Kepler's third law", close_up=residuals)
