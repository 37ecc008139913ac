"""Units that suit the scene: steel balls have no MeV, and a star's planet no kg."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.kinds import Kind

SPECK = 1e-18  # kg; a body heavier than a virus is not measured in a nucleus's units
STAR = 1e29  # kg, from where a mass is shown in the Sun's
_ATOMIC = {"fm", "pm", "nm", "u", "eV", "keV", "MeV", "MeV fm", "barn/sr"}
_BESIDE_A_STAR = kinds.MASS._replace(ladder=((1e22, "Mearth"), (1.8e26, "Mjup"), (STAR, "Msun")))
_MASSES = ("mass1", "mass2", "total_mass", "reduced_mass")


def _everyday(kind: Kind) -> Kind:
    return kind._replace(ladder=tuple(rung for rung in kind.ladder if rung[1] not in _ATOMIC))


_EVERYDAY = {kind: _everyday(kind) for kind in kinds.NUMERIC_KINDS if _everyday(kind) != kind}


def kinds_in_scene(problems: Iterable[Mapping[str, Any]]) -> Mapping[Kind, Kind]:
    """The kinds whose usual ladder of units would not suit these bodies, each with the one to use."""
    known = [values[name] for values in problems for name in _MASSES if name in values]
    masses = np.concatenate([np.zeros(0), *known])
    masses = masses[masses > 0]
    if not len(masses) or masses.min() < SPECK:
        return {}
    if masses.max() >= STAR:
        return {**_EVERYDAY, kinds.MASS: _BESIDE_A_STAR}
    return _EVERYDAY
