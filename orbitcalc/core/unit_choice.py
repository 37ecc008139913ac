"""Choosing units to suit the masses in a problem: no MeV for steel balls, and no kg for a star's planet."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, having
from orbitcalc.core.kinds import Kind
from orbitcalc.core.traits import Trait

LIGHTEST_EVERYDAY_MASS = 1e-18  # kg; a body heavier than a virus is not measured in a nucleus's units
LIGHTEST_STAR = 1e29  # kg; from here up, a mass is shown in solar masses
_ATOMIC_UNITS = {"fm", "pm", "nm", "u", "eV", "keV", "MeV", "MeV fm", "barn/sr"}
_BESIDE_A_STAR = kinds.MASS._replace(ladder=((1e22, "Mearth"), (1.8e26, "Mjup"), (LIGHTEST_STAR, "Msun")))
_MASSES = [name for name in having(Trait.BODY) if QUANTITIES[name].kind is kinds.MASS]


def _without_atomic_units(kind: Kind) -> Kind:
    return kind._replace(ladder=tuple(rung for rung in kind.ladder if rung[1] not in _ATOMIC_UNITS))


_EVERYDAY = {kind: plain for kind in kinds.NUMERIC_KINDS if (plain := _without_atomic_units(kind)) != kind}


def kinds_in_scene(problems: Iterable[Mapping[str, Any]]) -> Mapping[Kind, Kind]:
    """Return the kinds whose usual units would not suit these bodies, each with the kind to use instead."""
    known = [values[name] for values in problems for name in _MASSES if name in values]
    masses = np.concatenate([np.zeros(0), *known])
    masses = masses[masses > 0]
    if not len(masses) or masses.min() < LIGHTEST_EVERYDAY_MASS:
        return {}
    if masses.max() >= LIGHTEST_STAR:
        return {**_EVERYDAY, kinds.MASS: _BESIDE_A_STAR}
    return _EVERYDAY
