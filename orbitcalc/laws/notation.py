"""What the table and the working call things, where a book would not use the catalogue's name or symbol."""

import math
import re
from collections.abc import Mapping
from typing import Any

from orbitcalc.core.catalogue import QUANTITIES, ROLE_NAMINGS
from orbitcalc.core.quantity import Renamed
from orbitcalc.core.relevance import is_relevant
from orbitcalc.core.traits import Trait

SYMBOLS = {"f_L": "f", "g_L": "g", "alpha_L": "alpha", "beta_L": "beta", "c_12": "c", "s_12": "s"}
SYMBOLS |= {
    "g_L_dot": "g_dot",
    "c_light": "c",
    "lambda_f": "lambda",
    "theta_n": "theta",
    "D_cw": "D",
    "Phi_g": "Phi",
    "r_mid": "r_via",
    "theta_mid": "theta_via",
}

_TITLES = {
    "mu": "gravitational parameter",
    "acceleration2": "g",
    "acceleration1": "acceleration of body 1",
    "a1": "orbit of body 1",
    "a2": "orbit of body 2",
    "k1": "velocity amplitude of body 1",
    "k2": "velocity amplitude of body 2",
    "minimum_mass1": "minimum mass of body 1",
    "minimum_mass2": "minimum mass of body 2",
    "j2": "J2",
    "chi_squared": "chi-squared",
    "false_alarm_probability": "false-alarm probability",
    "min_elevation": "least elevation",
    "periapsis_date": "date of periapsis",
    "injection_speed": "launch speed",
    "origin_mu": "GM of the origin",
    "destination_mu": "GM of the destination",
    "planet_mu": "GM of the planet",
    "planet_flight_path_angle": "planet's flight-path angle",
    "relative_sideways_speed": "sideways speed",
    "plane_change1": "plane change at burn 1",
    "plane_change2": "plane change at burn 2",
    "plane_change3": "plane change at burn 3",
    "hohmann_delta_v": "Hohmann delta-v",
    "barycentric_position1": "position of body 1",
    "barycentric_position2": "position of body 2",
    "polar_equation": "polar equation",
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
    "coefficient_f": "f",
    "coefficient_g": "g",
    "first_lagrange_angle": "the first",
    "second_lagrange_angle": "the second",
    "via_position": "position on the way",
    "via_velocity": "velocity on the way",
    "middle_radius": "radius on the way",
    "middle_angle": "angle from the start",
    "middle_fraction": "part of the transfer angle",
    "gibbs_n": "the vector N",
    "gibbs_d": "the vector D",
    "gibbs_s": "the vector S",
    "speed_before_via": "speed reaching the far point",
    "speed_after_via": "speed leaving the far point",
    "circular_stable": "stable",
    "coulomb_constant": "Coulomb's constant",
    "kepler_constant": "Kepler's constant",
    "cm_position": "centre of mass",
    "cm_velocity": "centre-of-mass velocity",
    "cm_kinetic_energy": "kinetic energy of the centre of mass",
    "cm_angular_momentum": "angular momentum of the centre of mass",
    "lab_energy": "energy in the laboratory",
    "lab_deflection": "deflection in the laboratory",
    "lab_kinetic_energy": "kinetic energy in the laboratory",
    "lab_angular_momentum": "angular momentum in the laboratory",
    "from_excess_speed": "excess speed at departure",
    "from_parking_speed": "parking speed at departure",
    "to_parking_speed": "parking speed at arrival",
    "from_other_apsis": "other apsis at departure",
    "to_other_apsis": "other apsis at arrival",
    "to_other_apsis_speed": "speed at the other apsis",
}
# What a result is measured from, or what else its title leaves open.
_REMARKS = {
    "null_point": "from body 1",
    "depth": "below the surface",
    "ground_range": "along the surface",
    "flight_path_angle": "above the horizontal",
    "zenith_angle": "from the vertical",
    "true_anomaly": "from periapsis",
    "excess_speed": "when far away",
    "injection_speed": "relative to the origin",
    "c3": "C3",
    "circular_stable": "the circular orbit",
    "grazing_speed": "just misses the ground",
    "flyby_radius": "from the planet's centre",
    "phase_angle": "the target's lead",
    "total_mass": "of both bodies",
    "mu": "GM",
    "min_elevation": "above the horizon",
    "slant_range": "to the footprint's edge",
    "footprint_radius": "along the surface",
    "coverage_fraction": "of the sphere",
    "pass_time": "overhead, with no spin",
    "ground_speed": "with no spin",
    "epoch": "at the start",
    "required_velocity": "to meet the target",
    "final_offset": "with no burn",
    "plumb_deflection": "from the line to the centre",
    "apparent_gravity": "with the spin",
    "apparent_weight": "with the spin",
    **dict.fromkeys(("a1", "a2", "speed1", "speed2"), "about centre of mass"),
    **dict.fromkeys(("barycentric_position1", "barycentric_position2"), "from centre of mass"),
    **dict.fromkeys(
        ("specific_energy", "specific_angular_momentum", "gravitational_potential"), "per unit mass"
    ),
}
_PEOPLE = re.compile(r"\b(roche|hill|hohmann|schwarzschild|lagrange|lambert|l[12])\b")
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
    """Return what people call a variable, such as "speed at departure" for from_speed."""
    if isinstance(name, Renamed):
        return str(name)
    if name in _TITLES:
        return _TITLES[name]
    quantity = QUANTITIES[name]
    if quantity.role and (template := ROLE_NAMINGS[quantity.role].title):
        return template.format(title_of(quantity.plain))
    words = _PEOPLE.sub(lambda found: found[0].capitalize(), quantity.title)
    # A final digit numbers a burn or a body.
    return re.sub(
        r"(?<=[a-z]{2})(?=\d$)", " " if quantity.has(Trait.BURN_COST | Trait.TURN) else " of body ", words
    )


def remark_on(name: str, values: Mapping[str, Any]) -> str:
    """Return a few words to go beside a result, such as what a distance is measured from."""
    quantity = QUANTITIES[name]
    if remark := _REMARKS.get(name) or _REMARKS.get(quantity.plain):
        return remark
    if name == "acceleration2" and "mass2" in values:
        return "body 2's acceleration"
    if name == "force" and "acceleration2" in values and "body_radius" in values:
        return "the weight" if is_relevant("surface_weight", values) else ""
    if quantity.plain == "inclination" and name in values and (values[name] > math.pi / 2).all():
        return "retrograde"
    if name == "burn1" and "injection_speed" in values:
        return "from a parking orbit"
    if quantity.has(Trait.DOMAIN):
        return "from body 2"
    if quantity.has(Trait.ALTITUDE):
        return "above the surface"
    if quantity.has(Trait.RADIUS) and not quantity.has(Trait.BODY):
        return "centre to centre" if "mass2" in values and "body_radius" not in values else "from the centre"
    return ""


def meaning_of(name: str, value: object) -> str:
    """Return a truth or a word as a clause."""
    if isinstance(value, str):
        return WORDS.get(value, f"the {title_of(name)} is {value}")
    plain = (f"the answer to '{title_of(name)}' is no", f"the answer to '{title_of(name)}' is yes")
    return TRUTHS.get(name, plain)[bool(value)]
