"""The built-in central bodies."""

import os
from functools import cache
from typing import NamedTuple

from orbitcalc.core.errors import InputError, did_you_mean, quoted
from orbitcalc.core.units import CONSTANTS

SOURCES = {
    "GM": "NASA/JPL NAIF gm_de440.tpc (Park et al. 2021), without the body's moons; Earth: WGS 84",
    "radii, rotation": "NASA/JPL NAIF pck00011.tpc (IAU WGCCRE 2015, Archinal et al. 2018); "
    "Earth's equatorial radius: WGS 84; Ceres' mean radius: JPL Horizons",
    "mass": "GM / G",
    "Hill radius": "from the mean distance to the primary, to three digits; used only for a warning",
    "G, units": "astropy (CODATA 2022, IAU 2015)",
}
# The label of a central body that a file fixes, and that no flag can change.
FILE_CENTRE = "the file's centre"


class Body(NamedTuple):
    """A body's constants, in SI."""

    name: str
    primary: str | None
    mu: float
    equatorial_radius: float
    mean_radius: float
    rotation_period: float  # sidereal
    distance: float | None  # from the primary

    @property
    def mass(self) -> float:
        return self.mu / CONSTANTS["G"]

    @property
    def hill_radius(self) -> float | None:
        """Beyond this, the primary's pull takes a satellite away."""
        if self.primary is None or self.distance is None:
            return None
        return float(self.distance * (self.mu / (3 * find_body(self.primary).mu)) ** (1 / 3))


@cache
def all_bodies() -> dict[str, Body]:
    """By lower-case name."""
    with open(os.path.join(os.path.dirname(__file__), "bodies.csv"), encoding="utf-8") as file:
        rows = [line.split(",") for line in file.read().splitlines()[1:]]
    return {
        name.lower(): Body(
            name,
            primary or None,
            float(gm) * 1e9,
            float(equatorial + "e3"),
            float(mean + "e3"),
            float(rotation),
            float(distance) * 1e3 if distance else None,
        )
        for name, primary, gm, equatorial, mean, rotation, distance in rows
    }


def with_article(name: str) -> str:
    """A body's name as it stands in a sentence."""
    return f"the {name}" if name in ("Sun", "Earth", "Moon") else name


def find_body(name: str, label: str = "--body") -> Body:
    bodies = all_bodies()
    if body := bodies.get(name.strip().lower().removeprefix("the ")):
        return body
    remedy = did_you_mean(name, bodies, "`orbitcalc bodies` lists them; for another, give its mass.")
    raise InputError(f"{label}: {quoted(name)} is not a built-in body. {remedy}")
