"""What the working calls things, where a book would not use the catalogue's name or symbol."""

import re

from orbitcalc.core.catalogue import QUANTITIES

# No book goes through these on the way to something else.
ASIDES = (
    "angular_velocity_ratio",
    "areal_velocity",
    "area",
    "directrix",
    "focal_distance",
    "c3",
    "force_constant",
    "minimum_specific_energy",
    "kepler_constant",
    "zenith_angle",
    "acceleration",
    "angular_velocity",
    "asymptote_angle",
    "radial_direction",
    "transverse_direction",
)

SYMBOLS = {"f_L": "f", "g_L": "g", "alpha_L": "alpha", "beta_L": "beta", "c_12": "c", "s_12": "s"}
SYMBOLS |= {"g_L_dot": "g_dot", "c_light": "c"}

_TITLES = {
    "mu": "gravitational parameter",
    "a1": "orbit of body 1",
    "a2": "orbit of body 2",
    "k1": "velocity amplitude of body 1",
    "k2": "velocity amplitude of body 2",
    "minimum_mass2": "least mass of body 2",
    "c3": "characteristic energy",
    "delta_v": "delta-v",
    "depart": "date of departure",
    "arrive": "date of arrival",
    "prograde": "prograde burn",
    "outward": "outward burn",
    "normal": "normal burn",
    "lead_anomaly": "eccentric anomaly",
    "isp": "specific impulse",
    "flight_path_angle": "flight-path angle",
    "max_altitude": "greatest altitude",
    "max_radius": "greatest radius",
    "circular_fraction": "part of circular speed",
    "escape_fraction": "part of escape speed",
    "grazing_fraction": "part of grazing speed",
    "impact_parameter": "impact parameter",
    "coefficient_f": "f",
    "coefficient_g": "g",
    "first_lagrange_angle": "the first",
    "second_lagrange_angle": "the second",
    "speed_before_via": "speed reaching the far point",
    "speed_after_via": "speed leaving the far point",
    "circular_stable": "stable",
    "coulomb_constant": "Coulomb's constant",
    "kepler_constant": "Kepler's constant",
}
_PEOPLE = re.compile(r"\b(roche|hill|hohmann|schwarzschild|lagrange|lambert|l[12])\b")
_NUMBERED = ("burn", "plane_change")  # any other final digit is a body's
_PLACES = {
    "from": "{} at departure",
    "to": "{} at arrival",
    "via": "{} of the far point",
    "impact": "{} at impact",
    "initial": "initial {}",
    "cm": "{} of the centre of mass",
    "lab": "{} in the laboratory",
}

# What a truth means: if it is false, and if it is true.
TRUTHS = {
    "bound": ("the orbit is open", "the orbit is bound"),
    "attracts": ("the force repels", "the force attracts"),
    "circular_stable": ("the circular orbit is unstable", "the circular orbit is stable"),
    "closes": ("the orbit does not close", "the orbit closes"),
    "hits": ("it misses the ground", "it hits the ground"),
    "retrograde": ("the flight is prograde", "the flight is retrograde"),
}
WORDS = {
    "circle": "the path is a circle",
    "ellipse": "the path is an ellipse",
    "parabola": "the path is a parabola",
    "hyperbola": "the path is a hyperbola",
    "radial": "the path is radial",
    "impact": "it hits the ground",
    "orbit": "it stays in orbit",
    "escape": "it escapes",
}


def title_of(name: str) -> str:
    if name in _TITLES:
        return _TITLES[name]
    place, _, rest = name.partition("_")
    if place in _PLACES and rest:
        return _PLACES[place].format(title_of(rest) if rest in QUANTITIES else rest.replace("_", " "))
    words = name.replace("semi_", "semi-").replace("_", " ")
    words = _PEOPLE.sub(lambda found: found[0].capitalize(), words)
    return re.sub(r"(?<=[a-z]{2})(?=\d$)", " " if name.startswith(_NUMBERED) else " of body ", words)


def meaning_of(name: str, value: object) -> str:
    """A truth or a word, as a clause."""
    if isinstance(value, str):
        return WORDS.get(value, f"the {title_of(name)} is {value}")
    plain = (f"the answer to '{title_of(name)}' is no", f"the answer to '{title_of(name)}' is yes")
    return TRUTHS.get(name, plain)[bool(value)]
