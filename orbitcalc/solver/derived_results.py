"""Arithmetic on results, such as `--get 2*period`, which is added to a solution as further results."""

from dataclasses import replace

import numpy as np

from orbitcalc.core.quantity import Derived
from orbitcalc.reading.results import UNCERTAINTY
from orbitcalc.solver.restarts import unanimous
from orbitcalc.solver.solution import Solution


def with_derived_results(solution: Solution) -> Solution:
    if not solution.question.derived:
        return solution
    values = dict(solution.values)
    for name in solution.question.derived:
        if all(each in values for each in name.needs):
            value = name.evaluate(values, solution.natural)
            if not name.quantity.kind.numeric:
                values[name] = value
            elif unanimous(np.asarray(np.isfinite(np.atleast_2d(value)).all(axis=0))):
                values[name] = value + 0.0

    def remedy(name: str) -> str:
        if not isinstance(name, Derived):
            return solution.remedy(name)
        return next((solution.remedy(each) for each in name.needs if each not in values), "")

    return replace(solution, values=values, remedy=remedy)


def add_uncertainties_asked_for(solution: Solution) -> None:
    """Compute again the results such as speed_uncertainty, now that the uncertainties are known."""
    values = {**solution.values, **{name + UNCERTAINTY: sigma for name, sigma in solution.sigmas.items()}}
    for name in solution.question.derived:
        if name.uses_uncertainties and all(each in values for each in name.needs):
            with np.errstate(all="ignore"):
                value = name.evaluate(values, solution.natural)
            solution.values[name] = np.where(np.isfinite(value), value, np.nan)
            solution.sigmas.pop(name, None)
            if np.isnan(solution.values[name]).all():
                del solution.values[name]
