"""What any fit yields."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.solver.solution import Listing, Notice


class Fit(NamedTuple):
    """Fitted values with their errors, and what to say about them."""

    title: str
    values: Mapping[str, float]  # in SI
    # Each value's response to some independent errors of one standard deviation. The dot product of two of
    # these is their covariance.
    errors: Mapping[str, Array]
    statistics: Mapping[str, float]  # such as chi_squared
    notices: Sequence[Notice]
    drawn: object  # what the picture needs
    assumed: Mapping[str, tuple[float, str]] = {}  # each value with its reason
    listings: Sequence[Listing] = ()
    note: str = ""  # the conventions, for under the table


def warning(*parts: object) -> Notice:
    """Return a warning made of texts, and of pairs of a number and its kind."""
    pieces = [(np.array([part[0]]), part[1]) if isinstance(part, tuple) else str(part) for part in parts]
    return Notice(np.array([True]), Message(tuple(pieces)))


def remark(*parts: object) -> Notice:
    return warning(*parts)._replace(suspect=False, always=True)


def scatter_remarks(noun: str, chi_squared: float | None, freedom: float) -> list[Notice]:
    """Say so if the scatter set some uncertainties. `chi_squared` is None if the table states none."""
    if chi_squared is None:
        text = f"{noun} with no uncertainty have equal weights, set by their scatter about the fit."
        return [remark(f"{text} So chi-squared does not test the fit.")]
    factor = np.sqrt(chi_squared / freedom)
    if round(factor, 2) <= 1:
        return []
    text = f"the {noun} have chi-squared {chi_squared:.1f} for {freedom:.0f} degrees of freedom"
    return [remark(f"{text}, so their uncertainties are scaled up by sqrt(chi2/dof) = {factor:.2f}.")]
