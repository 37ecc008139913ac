"""Later problems' results as multiples of the first problem's."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError
from orbitcalc.physics import Array
from orbitcalc.solver.sensitivity import Component, responses, uncertain_components
from orbitcalc.solver.solution import Solution

_NOISE = 1e-6  # what finite differences leave of an error that cancels, as a part of the ratio


def has_ratio(first: Solution, name: str) -> bool:
    """Return whether other problems' results can be multiples of this one."""
    quantity = QUANTITIES[name]
    return (
        name in first.values
        and quantity.kind.numeric
        and not quantity.vector
        and bool(first.values[name].all())
    )


def require_ratios(first: Solution, names: Sequence[str]) -> None:
    """Raise an error unless each result that is asked for has a ratio, or is a word."""
    for name in names:
        quantity = QUANTITIES[name]
        if name not in first.values:
            raise InputError(f"--ratio: in the first problem, {first.absence(name)}")
        if quantity.vector or quantity.kind in (kinds.DATE, kinds.SENTENCE):
            noun = "a vector" if quantity.vector else quantity.kind.noun
            raise InputError(f"--ratio: {name} is {noun}, which has no ratio. Ask for a number.")
        if quantity.kind.numeric and not has_ratio(first, name):
            raise InputError(
                f"--ratio: the first problem's {name} is zero, and has no multiples. Put another first."
            )


def as_ratios(
    later: Solution, first: Solution, shared: Collection[str], kept: Collection[str] = ()
) -> Solution:
    """Return a solution whose numeric results are multiples of the first's, but for those that are `kept`.

    The `shared` givens were typed once for all the problems, so their errors cancel as far as they can.
    """
    names = [name for name in later.results if has_ratio(first, name) and name not in kept]
    ratios = {name: later.values[name] / first.values[name] + 0.0 for name in names}
    words = {name for name in later.values if QUANTITIES[name].kind in (kinds.WORD, kinds.TRUTH)}
    values = {name: value for name, value in later.values.items() if name in words or name in kept}
    sigmas = {name: sigma for name, sigma in later.sigmas.items() if name in kept}
    if later.sigmas or first.sigmas:
        sigmas |= _sigmas_of(ratios, later, first, shared)
    absurd = {name for name in later.results if not later.is_relevant(name)}
    return replace(later, values=values | ratios, sigmas=sigmas, ratios={*names}, absurd=absurd, listings=[])


def _sigmas_of(
    ratios: dict[str, Array], later: Solution, first: Solution, shared: Collection[str]
) -> dict[str, Array]:
    """Return the standard deviation of each ratio, to first order."""
    ours, theirs = _responses(later, list(ratios)), _responses(first, list(ratios))
    sigmas = {}
    for name, ratio in ratios.items():
        variance = np.zeros_like(ratio)
        for component in dict.fromkeys([*ours, *theirs]):
            above = ours[component][name] if component in ours else 0
            below = ratio * theirs[component][name] if component in theirs else 0
            variance = variance + ((above - below) ** 2 if component.name in shared else above**2 + below**2)
        sigma = np.sqrt(variance) / np.abs(first.values[name])
        sigma = np.where(sigma > _NOISE * np.abs(ratio), sigma, 0.0)
        if sigma.any():
            sigmas[name] = sigma
    return sigmas


def _responses(solution: Solution, names: Sequence[str]) -> dict[Component, dict[str, Array]]:
    """Return each result's change for one standard deviation of each uncertain given."""
    components = uncertain_components(solution.question)
    return {
        component: {
            name: slope[..., 0] for name, slope in responses(solution, [{component: 1.0}], names).items()
        }
        for component in components
    }
