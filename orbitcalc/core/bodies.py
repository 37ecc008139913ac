"""The bodies. Measured constants are in bodies.csv or the user's file, and the rest are derived here."""

import math
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, NamedTuple

from orbitcalc.core import kinds
from orbitcalc.core.errors import InputError, MissingError, did_you_mean, quoted
from orbitcalc.core.units import CONSTANTS
from orbitcalc.physics import Array

SOURCES = {
    "GM": "NASA/JPL NAIF gm_de440.tpc (Park et al. 2021), without the body's moons; Earth: WGS 84",
    "radii, rotation": "NASA/JPL NAIF pck00011.tpc (IAU WGCCRE 2015, Archinal et al. 2018); a mean radius is "
    "computed from the kernel's three axes, as the cube root of their product; Earth's equatorial radius: "
    "WGS 84; Ceres' mean radius: JPL Horizons",
    "orbit radius": "planets and Pluto: semi-major axes at J2000, from JPL's Keplerian Elements for "
    "Approximate Positions of the Major Planets (Standish), table 1; the Moon and Ceres: JPL Horizons; "
    "Galilean moons: JPL satellite mean elements; other moons: Kepler's third law and their synchronous "
    "rotation; Vesta: three digits, with no checked source",
    "J2": "for the equatorial radius, and at second hand; the four giants: JPL's outer-planet gravity fields "
    "(2015), with Saturn's rescaled from a radius of 60,330 km and Neptune's from 25,225 km; the rest: NASA "
    "NSSDCA planetary fact sheets",
    "mass": "GM / G",
    "derived": "density from the mean radius; surface gravity and escape speed from the equatorial, without "
    "spin; period, Hill radius and sphere of influence from the orbit radius",
    "G, units": "astropy (CODATA 2022, IAU 2015)",
}
# The label of a central body that a file fixes, and that no flag can change.
FILE_CENTRE = "the file's centre"


class Body(NamedTuple):
    """A body's constants, in SI. One of the user's own may lack any but its mass."""

    name: str
    primary: str | None
    mu: float
    equatorial_radius: float | None
    mean_radius: float | None
    rotation_period: float | None  # sidereal
    orbit_radius: float | None  # the semi-major axis about the primary
    j2: float | None
    file: str = ""  # the one that defines it, unless it is built in
    like: tuple[str, ...] = ()  # the bodies that it was copied from
    own_g: float | None = None  # the gravitational constant of problems about it, if not CODATA's
    stated_mass: float | None = None  # if this is the measured figure, and not mu

    @property
    def source(self) -> str:
        """What a table gives as the source of its figures."""
        return f"{self.name}, {os.path.basename(self.file)}" if self.file else self.name

    def stands_for(self, name: str | None) -> bool:
        """Return whether it is the named body or a copy of it, as a textbook's Earth is."""
        return name == self.name or name in self.like

    def mu_with(self, constant: Any) -> Any:
        """Return mu under this gravitational constant. Whichever of mu and the mass was measured is kept."""
        return constant * self.stated_mass if self.stated_mass else self.mu

    def mass_with(self, constant: Any) -> Any:
        return self.stated_mass or self.mu / constant

    def needed(self, figure: str, flag: str) -> float:
        """Return a figure, or raise an error if the body lacks it. The flag would give it."""
        value: float | None = getattr(self, figure)
        if value is None:
            key = figure.removeprefix("equatorial_")
            raise MissingError(f"{self.name} has no {key} in {self.file}. Set it there, or give {flag}.")
        return value

    @property
    def mass(self) -> float:
        return float(self.mass_with(self.own_g or CONSTANTS["G"]))

    @property
    def radius(self) -> float | None:
        return self.equatorial_radius

    @property
    def density(self) -> float | None:
        return self.mean_radius and self.mass / (4 / 3 * math.pi * self.mean_radius**3)

    @property
    def surface_gravity(self) -> float | None:
        return self.radius and self.mu / self.radius**2

    @property
    def escape_speed(self) -> float | None:
        return self.radius and math.sqrt(2 * self.mu / self.radius)

    @property
    def synchronous_radius(self) -> float | None:
        return self.rotation_period and float(radius_for_period(self.mu, self.rotation_period))

    @property
    def period(self) -> float | None:
        if self.primary is None or self.orbit_radius is None:
            return None
        return math.tau * math.sqrt(self.orbit_radius**3 / (self.mu + find_body(self.primary).mu))

    @property
    def year(self) -> float | None:
        """The time in which its star seems to go round the body. For a moon, it is its planet's period."""
        if self.primary is None or find_body(self.primary).primary is None:
            return self.period
        return find_body(self.primary).year

    @property
    def hill_radius(self) -> float | None:
        """The distance beyond which the primary's pull takes a satellite away."""
        if self.primary is None or self.orbit_radius is None:
            return None
        return self.orbit_radius * math.cbrt(self.mu / (3 * find_body(self.primary).mu))

    @property
    def sphere_of_influence(self) -> float | None:
        if self.primary is None or self.orbit_radius is None:
            return None
        return self.orbit_radius * math.pow(self.mu / find_body(self.primary).mu, 2 / 5)


# What `bodies` shows, in the order of its CSV columns. Each may be typed as BODY.PROPERTY.
PROPERTIES = {
    "mu": kinds.GRAVITATIONAL_PARAMETER,
    "mass": kinds.MASS,
    "equatorial_radius": kinds.LENGTH,
    "mean_radius": kinds.LENGTH,
    "rotation_period": kinds.TIME,
    "hill_radius": kinds.LENGTH,
    "radius": kinds.LENGTH,
    "density": kinds.DENSITY,
    "surface_gravity": kinds.ACCELERATION,
    "escape_speed": kinds.SPEED,
    "synchronous_radius": kinds.LENGTH,
    "orbit_radius": kinds.LENGTH,
    "period": kinds.TIME,
    "sphere_of_influence": kinds.LENGTH,
    "j2": kinds.NUMBER,
}


def known_properties(body: Body) -> Iterator[tuple[str, float, kinds.Kind]]:
    """Yield the name, value and kind of each figure that a body has."""
    for key, kind in PROPERTIES.items():
        if (value := getattr(body, key)) is not None:
            yield key, value, kind
    if body.own_g:
        yield "G", body.own_g, kinds.GRAVITATIONAL_CONSTANT


_KERNEL = "pck00011.tpc"
_SOURCE_OF = {
    "mu": "gm_de440.tpc",
    "mass": "GM / G",
    "equatorial_radius": _KERNEL,
    "mean_radius": _KERNEL,
    "rotation_period": _KERNEL,
    "hill_radius": "from orbit radius and GMs",
    "radius": "the equatorial radius",
    "density": "from mass and mean radius",
    "surface_gravity": "from GM and radius",
    "escape_speed": "from GM and radius",
    "synchronous_radius": "from GM and rotation",
    "orbit_radius": "from its locked rotation",
    "period": "from orbit radius and GMs",
    "sphere_of_influence": "from orbit radius and GMs",
    "j2": "NSSDCA, at second hand",
}
_SOURCE_EXCEPTIONS = {
    ("Earth", "mu"): "WGS 84",
    ("Earth", "equatorial_radius"): "WGS 84",
    ("Ceres", "mean_radius"): "JPL Horizons",
    ("Ceres", "orbit_radius"): "JPL Horizons",
    ("Moon", "orbit_radius"): "JPL Horizons",
    ("Vesta", "orbit_radius"): "no checked source",
    ("Jupiter", "j2"): "JPL, at second hand",
    ("Saturn", "j2"): "JPL, rescaled",
    ("Uranus", "j2"): "JPL, at second hand",
    ("Neptune", "j2"): "JPL, rescaled",
}


def source_of(body: Body, name: str) -> str:
    """Return the source of one property, in a few words. SOURCES has the full references."""
    if body.file:
        stated = "mass" if body.stated_mass else "mu"
        if name in (stated, "equatorial_radius", "mean_radius", "rotation_period", "orbit_radius", "j2", "G"):
            if body.like and getattr(find_body(body.like[0]), name, None) == getattr(body, name, 0):
                return f"like {body.like[0]}"
            return os.path.basename(body.file)
        return "G times the mass" if name == "mu" else _SOURCE_OF[name]
    if own := _SOURCE_EXCEPTIONS.get((body.name, name)):
        return own
    if name == "orbit_radius" and body.primary == "Sun":
        return "JPL Keplerian elements"
    if name == "orbit_radius" and body.primary == "Jupiter":
        return "JPL satellite elements"
    return _SOURCE_OF[name]


def radius_for_period(mu: "float | Array", period: "float | Array") -> "float | Array":
    """Return the radius of the circular orbit with this period, by Kepler's third law."""
    return (mu * (period / math.tau) ** 2) ** (1 / 3)


@cache
def built_in_bodies() -> dict[str, Body]:
    """Return the built-in bodies by their lower-case names."""
    with open(os.path.join(os.path.dirname(__file__), "bodies.csv"), encoding="utf-8") as file:
        rows = [line.split(",") for line in file.read().splitlines()[1:]]
    bodies: dict[str, Body] = {}
    for name, primary, gm, equatorial, mean, rotation, orbit, j2 in rows:
        mu = float(gm) * 1e9
        orbit_radius = float(orbit) * 1e3 if orbit else None
        if primary and not orbit:  # a tidally locked moon, whose day is its period
            orbit_radius = float(radius_for_period(mu + bodies[primary.lower()].mu, float(rotation)))
        bodies[name.lower()] = Body(
            name=name,
            primary=primary or None,
            mu=mu,
            equatorial_radius=float(equatorial + "e3"),
            mean_radius=float(mean + "e3"),
            rotation_period=float(rotation),
            orbit_radius=orbit_radius,
            j2=float(j2) if j2 else None,
        )
    return bodies


_IN_USE: ContextVar[Mapping[str, Body] | None] = ContextVar("bodies", default=None)


def all_bodies() -> Mapping[str, Body]:
    """Return the built-in bodies and then the user's own, each under its `body_key`."""
    return _IN_USE.get() or built_in_bodies()


def own_bodies() -> dict[str, Body]:
    return {key: body for key, body in (_IN_USE.get() or {}).items() if body.file}


@contextmanager
def with_own_bodies(own: Mapping[str, Body]) -> Iterator[None]:
    """Make these the user's own bodies, until the block ends."""
    token = _IN_USE.set({**built_in_bodies(), **own} if own else None)
    try:
        yield
    finally:
        _IN_USE.reset(token)


def body_key(name: str) -> str:
    """Return a body's name as one lower-case word."""
    return re.sub("[- ]", "_", name.strip().lower().removeprefix("the "))


def with_article(name: str) -> str:
    """Return a body's name as it stands in a sentence."""
    return f"the {name}" if name in ("Sun", "Earth", "Moon") else name


def find_body(name: str, label: str = "--body") -> Body:
    bodies = all_bodies()
    if body := bodies.get(body_key(name)):
        return body
    remedy = did_you_mean(name, bodies, "`orbitcalc bodies` lists them; for another, give its mass.")
    if all(body_key(part) in bodies for part in name.split(",")):
        remedy = f"For several bodies, repeat {label}."
    file = list(bodies.values())[-1].file
    nor = f", nor one in {file}" if file else ""
    raise InputError(f"{label}: {quoted(name)} is not a built-in body{nor}. {remedy}")
