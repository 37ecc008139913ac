"""Fitting one orbit to velocities and positions, and judging whether it is real, unique and determined."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import ImpossibleError, InputError, MissingError, listed, quoted
from orbitcalc.core.progress import WATCHER
from orbitcalc.core.quantity import flag_for
from orbitcalc.core.wording import value_text
from orbitcalc.fitting.columns import POSITIONS, VELOCITIES
from orbitcalc.fitting.measurements import TimeSeries
from orbitcalc.fitting.model import Elements, Limits, Minimum, Model
from orbitcalc.fitting.result import Fit, remark, scatter_remarks, warning
from orbitcalc.fitting.search import candidates, cycles_in, period_range, starts
from orbitcalc.fitting.times import UNIX_ZERO
from orbitcalc.physics import Array
from orbitcalc.solver.solution import Listing, Notice

MOST_FALSE_ALARMS = 0.01
TRIALS_PER_PEAK = 30  # the shapes and frequencies tried in each. docs/accuracy.md has the rate on pure noise
RIVAL = 2 * np.log(100)  # in χ². Another period is listed if it is a hundredth as likely as the best
MOST_SOLUTIONS, MOST_REWEIGHTINGS = 5, 8
SAME_PEAK = 0.3  # cycles over the span
FIRST_SCATTER, LEAST_SCATTER = 0.1, 1e-9  # of the data's own, for measurements with no uncertainty
SINGULAR = 1e-7  # a combination of parameters that moves the curve this little is not determined
# A parameter this near to zero leaves an angle undefined, and that is then set to zero.
DEGENERATE = {"eccentricity": 1e-4, "inclination": 1e-2}
AT_A_LIMIT = 0.01  # standard deviations
FEW_TO_SPARE = 5  # degrees of freedom


class FittedOrbit(NamedTuple):
    model: Model
    elements: Elements


def fit_orbit(data: TimeSeries, limits: Limits, number: int | None = None) -> tuple[Fit, int]:
    """Return the best orbit, or the one that --solution numbers, and how many fit nearly as well."""
    conventions = _conventions(limits)
    model = Model(data, {**limits, **dict.fromkeys(conventions, (0.0, 0.0))})
    _require_enough(model)
    try:
        with np.errstate(all="ignore"):  # a hopeless candidate may overflow
            minima, sigma = _best_orbits(model)
    finally:
        WATCHER.get()(1)
    if number and len(minima) > 1 and not 1 <= number <= len(minima):
        raise InputError(f"--solution must be from 1 to {len(minima)} here.")
    found = minima[number - 1 if number and len(minima) > 1 else 0]
    is_best = found is minima[0]
    found, sigma = _reweighted(model, _in_usual_ranges(model, found.elements), sigma)
    statistics = _statistics(model, found.elements, sigma)
    if "period" in model.free:
        statistics["false_alarm_probability"] = _false_alarm_probability(model, found, sigma)
        if is_best:
            _refuse_chance(model, found, statistics["false_alarm_probability"])
    if undetermined := _undetermined(model, found):
        for name, least in DEGENERATE.items():
            if name in model.free and found.elements[name] < least:
                fit, count = fit_orbit(data, {**limits, name: (0.0, 0.0)}, number)
                return fit._replace(assumed={**fit.assumed, name: (0.0, "as the data show")}), count
        raise MissingError(
            f"these data do not determine {listed(undetermined)}. Measure more of the orbit, "
            "or fix a parameter, as with -e 0 or --period."
        )
    sizes, singular, axes = _principal_axes(found)
    errors = dict(zip(model.free, (axes / singular[:, None] / sizes).T, strict=True))
    notices = list(_scatter_remarks(data, found, sigma))
    if len(minima) > 1 and not number:
        notices.append(_rivals(model, minima, sigma))
    values = {name: found.elements[name] for name in model.free if name in QUANTITIES}
    if data.scale.is_iso:
        values["periapsis_date"] = found.elements["periapsis_time"] - UNIX_ZERO
    fit = Fit(
        _title(data),
        values,
        errors={name: error for name, error in errors.items() if name in QUANTITIES},
        statistics=statistics,
        notices=[*notices, *_cautions(model, found.elements, errors)],
        drawn=FittedOrbit(model, found.elements),
        assumed={name: (0.0, reason) for name, reason in conventions.items()},
        listings=[_offsets(model, found.elements, errors)] if len(model.offsets) > 1 else [],
        note=_note(model),
    )
    return fit, len(minima)


def _conventions(limits: Limits) -> dict[str, str]:
    """Return the angles that the fixed parameters leave undefined, each with the reason."""
    conventions = {}
    if limits.get("eccentricity") == (0, 0) and not {"argument_of_periapsis", "periapsis_time"} & set(limits):
        conventions["argument_of_periapsis"] = "for a circle"
    if limits.get("inclination") in ((0, 0), (np.pi, np.pi)) and "ascending_node" not in limits:
        conventions["ascending_node"] = "if face-on"
    return conventions


def _require_enough(model: Model) -> None:
    data, count = model.data, len(model.free)
    if len(data.time) <= count:
        remedy = "Add rows, or fix some, as with -e 0 or --period."
        raise InputError(
            f"--input: too few points: {len(data.time)} measurements for {count} unknowns. {remedy}"
        )
    if not data.span:
        raise InputError("--input: every row has the same time. Check that column.")
    # Each kind of measurement has parameters of its own, and needs one to spare for its scatter.
    own = sum(name in model.free for name in ("k1", "k2", *model.offsets))
    needed = [("velocities", int(data.is_velocity.sum()), own + 1)] if data.has(*VELOCITIES) else []
    if data.has(*POSITIONS):
        needed.append(("positions", min(int((data.column == name).sum()) for name in POSITIONS), 3))
    for noun, found, least in needed:
        if found < least:
            raise InputError(f"--input: too few points: {found} {noun}, where {least} are needed. Add rows.")
    for name, rows in model.columns.items():
        if (
            rows.sum() > 1
            and not np.ptp(data.value[rows])
            and not (name in POSITIONS and data.value[rows][0] == 0)
        ):
            raise ImpossibleError(f"--input: {name} never changes, so it shows no orbit. Check that column.")


def _best_orbits(model: Model) -> tuple[list[Minimum], Array]:
    """Return the orbits that fit about as well as any, the best first, and each measurement's uncertainty."""
    data = model.data
    sigma = np.where(data.sigma > 0, data.sigma, FIRST_SCATTER * _spread(data))

    def completed(shape: Minimum) -> Minimum:
        choices = list(starts(model, shape.elements, sigma))
        misfits = [np.linalg.norm(model.misses(start) / sigma) for start in choices]
        hopeful = [
            start for start, misfit in zip(choices, misfits, strict=True) if misfit <= 2 * min(misfits) + 1
        ]
        first, *others = (model.polished(start, sigma) for start in hopeful)
        # Where the data cannot choose between the two nodes, the first stands.
        return min([first, *others], key=lambda each: each.chi_squared + (each is not first) * 1e-3)

    shapes = _distinct(model, candidates(model, sigma), 3 * RIVAL)
    # A limit on a linear coefficient does not bind the shapes, so any of them may turn out the best.
    minima = _distinct(model, [completed(shape) for shape in shapes], 3 * RIVAL)
    best, sigma = _reweighted(model, minima[0].elements, sigma)
    minima = [best, *(model.polished(each.elements, sigma) for each in minima[1:])]
    return _distinct(model, minima, RIVAL)[:MOST_SOLUTIONS], sigma


def _spread(data: TimeSeries) -> Array:
    """Return, for each measurement, the standard deviation of all the velocities or of all the positions."""
    spread = np.zeros(len(data.time))
    for kind in (data.is_velocity, ~data.is_velocity):
        spread[kind] = data.value[kind].std() if kind.any() else 0
    return spread


def _groups(data: TimeSeries, found: Minimum) -> Iterator[tuple[str, Array, float]]:
    """Yield the measurements whose uncertainties are scaled together, and their degrees of freedom."""
    sizes = np.linalg.norm(found.slopes, axis=0) + np.finfo(float).tiny
    leverage = (np.linalg.qr(found.slopes / sizes)[0] ** 2).sum(axis=1)  # these add up to the parameters
    for noun, kind in (("velocities", data.is_velocity), ("positions", ~data.is_velocity)):
        for rows in (kind & (data.sigma > 0), kind & (data.sigma == 0)):
            if rows.any():
                yield noun, rows, max(float((1 - leverage[rows]).sum()), 1)


def _reweighted(model: Model, start: Elements, sigma: Array) -> tuple[Minimum, Array]:
    """Return the fit, and the uncertainties that agree with its scatter but are no less than those stated.

    Velocities and positions are scaled apart, so that optimism about one does not outweigh the other.
    """
    data, found = model.data, model.polished(start, sigma)
    least = np.where(data.sigma > 0, data.sigma, LEAST_SCATTER * _spread(data))
    for _ in range(MOST_REWEIGHTINGS):
        scaled = sigma.copy()
        for _, rows, freedom in _groups(data, found):
            scaled[rows] *= np.sqrt((found.residuals[rows] ** 2).sum() / freedom)
        scaled = np.maximum(scaled, least)
        if np.allclose(scaled, sigma, rtol=1e-4, atol=0):
            break
        found, sigma = model.polished(found.elements, scaled), scaled
    return found, sigma


def _scatter_remarks(data: TimeSeries, found: Minimum, sigma: Array) -> Iterator[Notice]:
    for noun, rows, freedom in _groups(data, found):
        stated = data.sigma[rows]
        misses = found.residuals[rows] * sigma[rows]
        chi_squared = float(((misses / stated) ** 2).sum()) if stated.any() else None
        yield from scatter_remarks(noun, chi_squared, freedom)


def _distinct(model: Model, minima: Sequence[Minimum], reach: float) -> list[Minimum]:
    """Return the best at each period, the likeliest first, if it is within `reach` of that one in χ²."""
    data = model.data
    variance = min(each.chi_squared for each in minima) / (len(data.time) - len(model.free))
    variance = max(variance, 1 if data.sigma.all() else 1e-6)  # stated uncertainties never shrink

    def score(each: Minimum) -> float:
        return each.chi_squared / variance + 2 * float(np.log(cycles_in(model, each.elements["period"])))

    kept: dict[float, Minimum] = {}
    for each in sorted(minima, key=score):
        cycles = data.span / each.elements["period"]
        if score(each) <= min(map(score, minima)) + reach and all(abs(cycles - n) > SAME_PEAK for n in kept):
            kept[cycles] = each
    return list(kept.values())


def _false_alarm_probability(model: Model, found: Minimum, sigma: Array) -> float:
    """Return the chance that noise would fit as well: an F-test against no motion, times the trials."""
    from scipy.special import betainc

    data, weight = model.data, sigma**-2.0
    labels = np.where(data.is_velocity, data.instrument + 2, data.column == "east")
    group = np.unique(labels, return_inverse=True)[1]
    means = np.bincount(group, weight * data.value) / np.bincount(group, weight)
    left = min(found.chi_squared / float(weight @ (data.value - means[group]) ** 2), 1.0)
    added = max(len(model.free) - len(model.offsets) - 1, 1)
    single = betainc((len(data.time) - len(model.free)) / 2, added / 2, left)
    shortest, longest = period_range(model)
    trials = TRIALS_PER_PEAK * cycles_in(model, found.elements["period"]) * np.log(longest / shortest)
    return float(-np.expm1(-single * max(trials, 1))) if left < 1 else 1.0


def _refuse_chance(model: Model, found: Minimum, probability: float) -> None:
    if probability > MOST_FALSE_ALARMS:
        shortest, longest = (value_text(period, kinds.TIME, 3) for period in period_range(model))
        within = " within these flags' limits" if model.limits else ""
        raise ImpossibleError(
            f"chance would explain these data: the best orbit{within}, of period "
            f"{value_text(found.elements['period'], kinds.TIME, 4)}, has a false-alarm probability of "
            f"{probability:.2g}. Periods from {shortest} to {longest} were searched. "
            "Add measurements, or fix the period with --period if you know it."
        )


def _in_usual_ranges(model: Model, elements: Elements) -> Elements:
    """Return the elements with the periapsis nearest the middle of the data, where it is known best."""
    if "periapsis_time" in model.limits:
        return elements
    turns = round((model.middle - elements["periapsis_time"]) / elements["period"])
    return elements | {"periapsis_time": elements["periapsis_time"] + turns * elements["period"]}


def _principal_axes(found: Minimum) -> tuple[Array, Array, Array]:
    """Return the size of each column of slopes, and the singular values and axes once all are of size 1."""
    sizes = np.linalg.norm(found.slopes, axis=0) + np.finfo(float).tiny
    _, singular, axes = np.linalg.svd(found.slopes / sizes, full_matrices=False)
    return sizes, singular, axes


def _undetermined(model: Model, found: Minimum) -> list[str]:
    """Return the parameters that can move together without changing the fit."""
    _, singular, axes = _principal_axes(found)
    shares = np.abs(axes[singular < SINGULAR]).max(axis=0, initial=0)
    return [name for name, share in zip(model.free, shares, strict=True) if share > 0.1]


def _statistics(model: Model, elements: Elements, sigma: Array) -> dict[str, float]:
    """Return the figures of merit. χ² takes the uncertainties as the table states them, if it does."""
    data, misses = model.data, model.misses(elements)
    chi_squared = ((misses / np.where(data.sigma > 0, data.sigma, sigma)) ** 2).sum()
    statistics = {"points": len(np.unique(data.row)), "chi_squared": chi_squared}
    for name, kind in (("velocity_rms", data.is_velocity), ("position_rms", ~data.is_velocity)):
        if kind.any():
            statistics[name] = float(np.sqrt(np.mean(misses[kind] ** 2)))
    return statistics


def _rivals(model: Model, minima: Sequence[Minimum], sigma: Array) -> Notice:
    parts: list[object] = [f"{len(minima)} solutions fit."]
    for number, each in enumerate(minima, 1):
        parts.append(f"; --solution {number} has period " if number > 1 else " This one has period ")
        chi_squared = _statistics(model, each.elements, sigma)["chi_squared"]
        parts += [(each.elements["period"], kinds.TIME), f" (chi-squared {chi_squared:.4g})"]
    return warning(*parts, ".")


def _cautions(model: Model, elements: Elements, errors: dict[str, Array]) -> Iterator[Notice]:
    span, freedom = model.data.span, len(model.data.time) - len(model.free)
    if elements["period"] > span:
        yield warning(
            "the period is longer than the data, which span ",
            (span, kinds.TIME),
            ". The orbit is extrapolated, and may be further off than its uncertainties say.",
        )
    if freedom < FEW_TO_SPARE and not model.data.sigma.all():
        yield warning(f"only {freedom} measurements are to spare, so the uncertainties are a rough guide.")
    for index, instrument in enumerate(model.data.instruments):
        if (model.data.instrument == index).sum() == 1:
            yield warning(
                f"instrument {quoted(instrument)} has one velocity, which only sets its own offset."
            )
    sigmas = {name: float(np.linalg.norm(error)) for name, error in errors.items()}
    if sigmas.get("period", 0) > elements["period"]:
        yield warning(
            "the data cover too little of the orbit to fix it. If you know the period, add --period."
        )
        return
    for name in model.free:
        bounds = [bound for bound in model.bounds[name] if bound or name != "eccentricity"]
        if any(abs(elements[name] - bound) < AT_A_LIMIT * sigmas[name] for bound in bounds):
            remedy = f"Widen {flag_for(name)}." if name in model.limits else "Check the data, or fix it."
            yield warning(
                f"the {QUANTITIES[name].title} is at the end of its range, so it is not a best fit. {remedy}"
            )
    if elements["eccentricity"] < 2 * sigmas.get("eccentricity", 0):
        yield remark("the orbit may be a circle, so its periapsis means little. To assume one, add -e 0.")


def _offsets(model: Model, elements: Elements, errors: dict[str, Array]) -> Listing:
    data = model.data
    columns = {
        "instrument": np.array(data.instruments),
        "points": np.array([len(set(data.row[data.instrument == n])) for n in range(len(model.offsets))]),
        "systemic_velocity": np.array([elements[name] for name in model.offsets]),
    }
    sigmas = np.array([np.linalg.norm(errors.get(name, 0.0)) for name in model.offsets])
    return Listing("instruments", columns, {"systemic_velocity": sigmas})


def _title(data: TimeSeries) -> str:
    if not data.has(*POSITIONS):
        return "Spectroscopic orbit, fitted"
    return "Visual and spectroscopic orbit, fitted" if data.has(*VELOCITIES) else "Visual orbit, fitted"


def _note(model: Model) -> str:
    sentences = [f"The argument of periapsis is body {model.body}'s."]
    if model.data.scale.name:
        sentences.append(f"The periapsis time is in {model.data.scale.name}.")
    if not model.data.has(*VELOCITIES):
        sentences.append("Positions alone also allow 180° more in both the argument and the node.")
    if len(model.offsets) > 1:
        sentences.append("The systemic velocity is the first instrument's.")
    return " ".join(sentences)
