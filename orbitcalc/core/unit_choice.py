"""Systems of units, and units to suit the scene: no MeV for steel balls, and no kg for a star's planet."""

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


# The units of each system, the smallest first. A kind that a system leaves out keeps its usual units.
UNIT_SYSTEMS: dict[str, dict[Kind, tuple[str, ...]]] = {
    "si": {kind: (kind.machine,) for kind in kinds.NUMERIC_KINDS if kind.si not in ("", "rad")},
    "imperial": {
        kinds.LENGTH: ("ft", "mi"),
        kinds.AREA: ("ft2", "mi2"),
        kinds.MASS: ("lb",),
        kinds.DENSITY: ("lb/ft3",),
        kinds.SPEED: ("ft/s", "mi/s"),
        kinds.ACCELERATION: ("ft/s2",),
        kinds.ENERGY: ("ft lbf",),
        kinds.SPECIFIC_ENERGY: ("ft2/s2", "mi2/s2"),
        kinds.AREA_RATE: ("ft2/s", "mi2/s"),
        kinds.MOMENTUM: ("slug ft/s",),
        kinds.ANGULAR_MOMENTUM: ("slug ft2/s",),
        kinds.GRAVITATIONAL_PARAMETER: ("ft3/s2", "mi3/s2"),
        kinds.GRAVITATIONAL_CONSTANT: ("ft3/(slug s2)",),
        kinds.FORCE: ("lbf",),
        kinds.FORCE_CONSTANT: ("lbf ft2",),
        kinds.STIFFNESS: ("lbf/ft",),
    },
    "astronomical": {
        kinds.LENGTH: ("au",),
        kinds.AREA: ("au2",),
        kinds.TIME: ("yr",),
        kinds.MASS: ("Msun",),
        kinds.SPEED: ("au/yr",),
        kinds.ACCELERATION: ("au/yr2",),
        kinds.ANGULAR_RATE: ("deg/yr",),
        kinds.ENERGY: ("Msun au2/yr2",),
        kinds.SPECIFIC_ENERGY: ("au2/yr2",),
        kinds.AREA_RATE: ("au2/yr",),
        kinds.MOMENTUM: ("Msun au/yr",),
        kinds.ANGULAR_MOMENTUM: ("Msun au2/yr",),
        kinds.GRAVITATIONAL_PARAMETER: ("au3/yr2",),
        kinds.GRAVITATIONAL_CONSTANT: ("au3/(Msun yr2)",),
        kinds.KEPLER_CONSTANT: ("yr2/au3",),
        kinds.FORCE: ("Msun au/yr2",),
    },
}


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
