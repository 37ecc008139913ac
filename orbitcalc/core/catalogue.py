"""Every quantity, declared once, and the roles in which it is copied.

Order matters in one way. Givens are taken in this order, so when there are too many, a later one is
checked against the earlier ones and set aside.
"""

import re
from collections.abc import Collection, Container, Iterable
from functools import cache
from typing import NamedTuple

from orbitcalc.core import kinds as k
from orbitcalc.core.errors import InputError, did_you_mean, quoted
from orbitcalc.core.quantity import (
    AT_LEAST_ONE,
    FRACTION,
    HALF_TURN,
    NEGATIVE,
    NOT_NEGATIVE,
    NOT_ZERO,
    POSITIVE,
    QUARTER_TURN,
    SOME_TURN,
    UP_OR_DOWN,
    Catalogue,
)
from orbitcalc.core.quantity import Quantity as Q
from orbitcalc.core.roles import PLAIN, Irregular, Role, RoleNaming
from orbitcalc.core.traits import Trait as T

QUANTITIES = Catalogue()
BY_SYMBOL: dict[str, Q] = {}
ROLE_NAMINGS: dict[str, RoleNaming] = {}
SUN_SYNCHRONOUS = "sun-synchronous"
# A value that may be zero is known only as well as the larger one of its kind that it is a part of.
SCALE_OF_KIND = {k.LENGTH: "radius", k.SPEED: "speed", k.TIME: "period"}
# Where an orbit turns from bound to open. The energy goes first, since any radial path has e = 1.
ESCAPE_THRESHOLDS = {"specific_energy": 0.0, "eccentricity": 1.0}


def _add(quantity: Q) -> None:
    assert quantity.name not in QUANTITIES and quantity.symbol not in BY_SYMBOL, quantity
    QUANTITIES[quantity.name] = BY_SYMBOL[quantity.symbol] = quantity


def _declare(heading: str, *quantities: Q, traits: T = T.NONE) -> None:
    """Add quantities under one heading. They all have the `traits`, besides their own."""
    for each in quantities:
        _add(each._replace(heading=heading, traits=each.traits | traits, precedence=len(QUANTITIES)))


def _having(traits: T) -> list[str]:
    return [name for name, quantity in QUANTITIES.items() if not quantity.role and quantity.has(traits)]


def _role(naming: RoleNaming, names: Iterable[str], **irregular: Irregular) -> Role:
    """Add a copy of each quantity that is named or irregular, and return the role."""
    ROLE_NAMINGS[naming.prefix], copies = naming, {}
    for name in dict.fromkeys([*names, *irregular]):
        original = QUANTITIES[name]
        precedence = original.precedence if naming.keeps_precedence else len(QUANTITIES)
        _add(copy := naming.copy(original, irregular.get(name, Irregular()), precedence))
        copies[name] = copy.name
    return Role(copies)


APSIS_WORDS = {
    "peri": ("perigee", "perihelion", "periastron", "pericentre", "pericenter", "perilune", "perijove"),
    "apo": ("apogee", "aphelion", "apastron", "apocentre", "apocenter", "apolune", "apojove"),
}


def _apsis(which: str, suffix: str = "") -> tuple[str, ...]:
    return tuple(name + suffix for name in APSIS_WORDS[which])


def _apsis_aliases(prefix: str) -> dict[str, Irregular]:
    """Return the names such as to_apogee, for a role whose apsides are often typed."""
    return {
        f"{which}apsis{suffix}": Irregular(
            aliases=tuple(f"{prefix}_{name}" for name in _apsis(which, suffix))
        )
        for which in ("peri", "apo")
        for suffix in ("", "_altitude")
    }


# One declaration a line reads as the table it is.
# fmt: off
_declare(
    "Masses and force",
    Q("gravitational_constant", "G", k.GRAVITATIONAL_CONSTANT, "Newton's constant; a bare number is SI", POSITIVE, short="G"),
    Q("body_radius", "R", k.LENGTH, "the central body's radius, or mean, or equatorial", POSITIVE, words=("mean", "equatorial"), traits=T.RADIUS | T.BODY_SIZE, figure="radius"),
    Q("body_diameter", "D_1", k.LENGTH, "the central body's diameter", POSITIVE, traits=T.DIAMETER | T.BODY_SIZE, figure="diameter"),
    Q("mean_radius", "R_m", k.LENGTH, "that of a sphere with a built-in body's volume", POSITIVE, public=False, traits=T.RADIUS),
    Q("mass1", "m_1", k.MASS, "the central body's mass, or a body's name", POSITIVE, ("m1",), traits=T.STRENGTH),
    Q("mass2", "m_2", k.MASS, "the orbiting body's mass, or a body's name", NOT_NEGATIVE, ("m2",), traits=T.SECOND_MASS),
    Q("mass_ratio", "q", k.NUMBER, "mass2 / mass1", NOT_NEGATIVE, traits=T.SECOND_MASS),
    Q("total_mass", "M_tot", k.MASS, "mass1 + mass2", POSITIVE, traits=T.STRENGTH),
    Q("reduced_mass", "m", k.MASS, "mass1 mass2 / (mass1 + mass2)", NOT_NEGATIVE, traits=T.SECOND_MASS),
    Q("charge1", "q_1", k.CHARGE, "the central body's charge, such as 79e", NOT_ZERO, traits=T.ELECTRIC),
    Q("charge2", "q_2", k.CHARGE, "the moving body's charge", NOT_ZERO, traits=T.ELECTRIC),
    Q("force_constant", "k", k.FORCE_CONSTANT, "k in V = -k/r; negative repels", traits=T.ELECTRIC | T.SECOND_MASS | T.ASIDE),
    Q("mu", "mu", k.GRAVITATIONAL_PARAMETER, "G (mass1 + mass2); negative repels", NOT_ZERO, ("gm",), traits=T.STRENGTH, figure="mu"),
    Q("surface_gravity", "g", k.ACCELERATION, "gravity at the central body's surface", POSITIVE, traits=T.STRENGTH, figure="surface_gravity"),
    Q("density", "rho_1", k.DENSITY, "the central body's mean density", POSITIVE, ("density1",), traits=T.STRENGTH, figure="density"),
    Q("schwarzschild_radius", "r_S", k.LENGTH, "of a black hole with body 1's mass", POSITIVE, traits=T.RADIUS | T.STRENGTH, figure="schwarzschild_radius"),
    Q("speed_of_light", "c_light", k.SPEED, "in a vacuum", POSITIVE, public=False),
    Q("rotation_period", "T_rot", k.TIME, "the central body's sidereal day", POSITIVE, traits=T.DAY, figure="rotation_period"),
    Q("j2", "J_2", k.NUMBER, "the central body's equatorial bulge, for its body_radius", NOT_NEGATIVE, figure="j2"),
    Q("spring_constant", "k_s", k.STIFFNESS, "the stiffness of a spring between the bodies", POSITIVE),
    Q("coulomb_constant", "k_e", k.COULOMB_CONSTANT, "1/(4 pi epsilon_0)", public=False),
    Q("gravity", "gravity", k.TRUTH, "whether the force is gravity", public=False),
    Q("attracts", "attracts", k.TRUTH, "whether the force attracts", public=False),
    Q("light", "light", k.TRUTH, "whether mass2 is negligible", public=False),
    Q("body_hill_radius", "r_Hill", k.LENGTH, "how far the body's gravity holds a satellite", public=False, traits=T.RADIUS),
    traits=T.BODY,
)
_declare(
    "State",
    Q("position1", "r_1_vec", k.LENGTH, "body 1's position", vector=True),
    Q("velocity1", "v_1_vec", k.SPEED, "body 1's velocity", vector=True),
    Q("position2", "r_2_vec", k.LENGTH, "body 2's position", vector=True),
    Q("velocity2", "v_2_vec", k.SPEED, "body 2's velocity", vector=True),
    Q("position", "r_vec", k.LENGTH, 'body 2 from body 1, such as "7000,0,0 km"', vector=True, traits=T.PLACE),
    Q("velocity", "v_vec", k.SPEED, "body 2's velocity relative to body 1", vector=True, traits=T.MOTION | T.OUT_OF_PLANE),
    Q("barycentric_position1", "s_1_vec", k.LENGTH, "body 1 from the centre of mass", vector=True, traits=T.SECOND_MASS | T.REFLEX),
    Q("barycentric_position2", "s_2_vec", k.LENGTH, "body 2 from the centre of mass", vector=True, traits=T.SECOND_MASS),
    Q("radial_direction", "u_r_vec", k.NUMBER, "the unit vector outwards", vector=True, public=False, traits=T.MOTION | T.ASIDE),
    Q("transverse_direction", "u_t_vec", k.NUMBER, "the unit vector along the horizontal motion", vector=True, public=False, traits=T.MOTION | T.ASIDE),
)
_declare(
    "Shape",
    Q("conic", "conic", k.WORD, "the kind of path", words=("circle", "ellipse", "parabola", "hyperbola", "radial")),
    Q("bound", "bound", k.TRUTH, "whether the bodies stay together", traits=T.SHAPE),
    Q("reason", "reason", k.SENTENCE, "why the verdict is what it is"),
    Q("eccentricity", "e", k.NUMBER, "0 on a circle, 1 on a parabola", NOT_NEGATIVE, ("ecc",), "e", traits=T.SHAPE | T.ORBIT_COLUMN),
    Q("semi_major_axis", "a", k.LENGTH, "half the long axis; negative on an attractive hyperbola", NOT_ZERO, ("separation", "semimajor_axis", "sma"), "a", traits=T.SIZE | T.SEMI_AXIS | T.ORBIT_RADIUS | T.ORBIT_COLUMN),
    Q("eccentricity_gap", "gap", k.NUMBER, "1 - e, with the digits that e has lost near a parabola", public=False, traits=T.SHAPE | T.AUXILIARY),
    Q("semi_axis", "a_abs", k.LENGTH, "the size of the semi-major axis", POSITIVE, public=False, traits=T.SIZE),
    Q("hyperbolic", "hyperbolic", k.TRUTH, "whether the energy is positive", public=False, traits=T.SHAPE),
    Q("periapsis", "r_p", k.LENGTH, "the least distance from the centre of force", NOT_NEGATIVE, (*_apsis("peri"), "closest_approach"), traits=T.SHAPE | T.RADIUS | T.ORBIT_RADIUS | T.ORBIT_COLUMN),
    Q("apoapsis", "r_a", k.LENGTH, "the greatest distance from the centre of force", POSITIVE, _apsis("apo"), traits=T.SHAPE | T.RADIUS | T.ORBIT_RADIUS | T.BOUND_ONLY | T.ORBIT_COLUMN),
    Q("periapsis_altitude", "H_p", k.LENGTH, "the least height above the surface", aliases=_apsis("peri", "_altitude"), traits=T.SHAPE | T.ALTITUDE, height_of="periapsis"),
    Q("apoapsis_altitude", "H_a", k.LENGTH, "the greatest height above the surface", aliases=_apsis("apo", "_altitude"), traits=T.SHAPE | T.ALTITUDE | T.BOUND_ONLY, height_of="apoapsis"),
    Q("semi_latus_rectum", "p", k.LENGTH, "the radius a quarter turn from periapsis", NOT_NEGATIVE, also_typed=("p",), traits=T.SHAPE | T.ORBIT_RADIUS),
    Q("semi_minor_axis", "b", k.LENGTH, "half the short axis", NOT_NEGATIVE, ("semiminor_axis",), traits=T.SHAPE | T.SEMI_AXIS | T.ORBIT_RADIUS),
    Q("major_axis", "l_a", k.LENGTH, "the whole long axis of an ellipse", POSITIVE, traits=T.SIZE | T.BOUND_ONLY),
    Q("minor_axis", "l_b", k.LENGTH, "the whole short axis of an ellipse", NOT_NEGATIVE, traits=T.SHAPE | T.BOUND_ONLY),
    Q("diameter", "D_c", k.LENGTH, "of the circular orbit; the body's is --body-diameter", POSITIVE, traits=T.SIZE | T.DIAMETER | T.BODY_COLUMN),
    Q("focal_distance", "c", k.LENGTH, "from the conic's centre to a focus", NOT_NEGATIVE, traits=T.SHAPE | T.ASIDE),
    Q("directrix", "d", k.LENGTH, "from the focus to the directrix", NOT_NEGATIVE, traits=T.SHAPE | T.ASIDE),
    Q("area", "A", k.AREA, "the area inside the orbit", NOT_NEGATIVE, traits=T.SHAPE | T.BOUND_ONLY | T.ASIDE),
    Q("circumference", "C", k.LENGTH, "the length of one lap of the orbit", POSITIVE, also_typed=("perimeter",), traits=T.SHAPE | T.BOUND_ONLY | T.ASIDE | T.BODY_COLUMN),
    Q("polar_equation", "polar", k.SENTENCE, "the path about the focus"),
    Q("cartesian_equation", "cartesian", k.SENTENCE, "the path about its centre, or a parabola's vertex"),
)
_declare(
    "Motion",
    Q("period", "T", k.TIME, "the time of one revolution", POSITIVE, short="T", traits=T.SIZE | T.ORBIT_PERIOD | T.BOUND_ONLY | T.ORBIT_COLUMN, figure="period"),
    Q("mean_motion", "n", k.ANGULAR_RATE, "the average angular velocity", POSITIVE, traits=T.SIZE),
    Q("specific_energy", "epsilon", k.SPECIFIC_ENERGY, "the energy per unit of reduced mass", traits=T.SIZE),
    Q("specific_angular_momentum", "h", k.AREA_RATE, "the angular momentum per unit of reduced mass", NOT_NEGATIVE, traits=T.SHAPE),
    Q("areal_velocity", "A_dot", k.AREA_RATE, "the area swept per unit of time", NOT_NEGATIVE, traits=T.SHAPE | T.ASIDE),
    Q("periapsis_speed", "v_p", k.SPEED, "the speed at periapsis", NOT_NEGATIVE, _apsis("peri", "_speed"), traits=T.SHAPE),
    Q("apoapsis_speed", "v_a", k.SPEED, "the speed at apoapsis", NOT_NEGATIVE, _apsis("apo", "_speed"), traits=T.SHAPE | T.BOUND_ONLY),
    Q("angular_velocity_ratio", "eta", k.NUMBER, "the largest angular velocity over the smallest", AT_LEAST_ONE, traits=T.SHAPE | T.BOUND_ONLY | T.ASIDE),
    Q("path", "path", k.NUMBER, "what Kepler's equation needs to know of the conic", vector=True, public=False, traits=T.SHAPE),
    Q("minimum_specific_energy", "epsilon_min", k.SPECIFIC_ENERGY, "the least possible at this angular momentum: a circle's", traits=T.SHAPE | T.ASIDE),
)
_declare(
    "Open orbit",
    Q("excess_speed", "v_inf", k.SPEED, "the speed far away", NOT_NEGATIVE, ("v_infinity",), also_typed=("v_inf", "vinf"), traits=T.SIZE | T.OPEN_ONLY),
    Q("c3", "C_3", k.SPECIFIC_ENERGY, "the excess speed squared", traits=T.SIZE | T.ASIDE),
    Q("lab_energy", "E_lab", k.ENERGY, "the projectile's energy, with the target at rest", POSITIVE),
    Q("impact_parameter", "b_imp", k.LENGTH, "by how much a straight path would miss", NOT_NEGATIVE, traits=T.SHAPE | T.OPEN_ONLY),
    Q("deflection", "delta", k.ANGLE, "the angle through which the path turns", SOME_TURN, ("scattering_angle",), traits=T.SHAPE | T.OPEN_ONLY),
    Q("asymptote_angle", "nu_inf", k.ANGLE, "the true anomaly at infinity", HALF_TURN, traits=T.SHAPE | T.OPEN_ONLY | T.ASIDE),
    Q("lab_deflection", "delta_lab", k.ANGLE, "the projectile's deflection in the laboratory", HALF_TURN),
    Q("cross_section", "sigma", k.CROSS_SECTION, "the differential cross section at this deflection", NOT_NEGATIVE),
    Q("capture_impact_parameter", "b_cap", k.LENGTH, "paths aimed closer than this hit the surface", NOT_NEGATIVE),
    Q("velocity_change", "Delta_v_rel", k.SPEED, "the size of the change in the relative velocity", NOT_NEGATIVE),
    Q("recoil_angle", "delta_rec", k.ANGLE, "the target's direction afterwards, in the laboratory", HALF_TURN, traits=T.SECOND_MASS),
    Q("recoil_energy", "E_rec", k.ENERGY, "the energy that the target takes, in the laboratory", NOT_NEGATIVE, traits=T.SECOND_MASS),
)
_declare(
    "Orientation",
    Q("inclination", "i", k.ANGLE, "the tilt of the orbit's plane; over 90 is retrograde", HALF_TURN, short="i", words=(SUN_SYNCHRONOUS,), traits=T.ORBIT_COLUMN | T.OUT_OF_PLANE),
    Q("ascending_node", "Omega", k.ANGLE, "from +x to where the orbit rises through z = 0", aliases=("raan",), traits=T.DIRECTION | T.OUT_OF_PLANE),
    Q("argument_of_periapsis", "omega", k.ANGLE, "from the node to periapsis", aliases=tuple(f"argument_of_{name}" for name in _apsis("peri")), also_typed=("argp",), traits=T.DIRECTION),
    Q("eccentricity_vector", "e_vec", k.NUMBER, "points to periapsis", vector=True, traits=T.OUT_OF_PLANE),
    Q("angular_momentum_vector", "h_vec", k.AREA_RATE, "position cross velocity", vector=True, public=False),
    traits=T.ORIENTATION,
)
_declare(
    "At the point",
    Q("true_anomaly", "nu", k.ANGLE, "the angle from periapsis, seen from the focus", traits=T.MOTION | T.DIRECTION),
    Q("mean_anomaly", "M", k.ANGLE, "mean motion times the time since periapsis", traits=T.MOTION | T.PHASE),
    Q("eccentric_anomaly", "E", k.ANGLE, "the hyperbolic anomaly when e > 1", aliases=("hyperbolic_anomaly",), traits=T.MOTION | T.PHASE),
    Q("time_since_periapsis", "t_p", k.TIME, "negative before periapsis on an open orbit", traits=T.MOTION | T.PHASE),
    Q("radius", "r", k.LENGTH, "the distance from the centre of force", POSITIVE, short="r", traits=T.PLACE | T.RADIUS | T.ORBIT_RADIUS),
    Q("altitude", "H", k.LENGTH, "the height above the surface", aliases=("height",), traits=T.PLACE | T.ALTITUDE, height_of="radius"),
    Q("speed", "v", k.SPEED, "the speed of body 2 relative to body 1", NOT_NEGATIVE, short="v", also_typed=("velocity",), words=("circular", "escape", "grazing"), traits=T.MOTION),
    Q("circular_fraction", "f_c", k.NUMBER, "the speed over the circular speed", NOT_NEGATIVE, public=False, traits=T.MOTION | T.SPEED_FRACTION),
    Q("escape_fraction", "f_esc", k.NUMBER, "the speed over the escape speed", NOT_NEGATIVE, public=False, traits=T.MOTION | T.SPEED_FRACTION),
    Q("grazing_fraction", "f_graze", k.NUMBER, "the speed over the grazing speed", NOT_NEGATIVE, public=False, traits=T.MOTION | T.SPEED_FRACTION),
    Q("flight_path_angle", "gamma", k.ANGLE, "the velocity's angle above the horizontal", UP_OR_DOWN, ("elevation",), traits=T.MOTION),
    Q("zenith_angle", "zeta", k.ANGLE, "the velocity's angle from straight up", HALF_TURN, traits=T.MOTION | T.ASIDE),
    Q("radial_speed", "v_r", k.SPEED, "the outward part of the velocity", traits=T.MOTION),
    Q("transverse_speed", "v_t", k.SPEED, "the horizontal part of the velocity", NOT_NEGATIVE, traits=T.MOTION),
    Q("angular_velocity", "nu_dot", k.ANGULAR_RATE, "the rate of turning about the centre", NOT_NEGATIVE, traits=T.MOTION | T.ASIDE),
    Q("acceleration", "g_r", k.ACCELERATION, "the size of the relative acceleration", POSITIVE, traits=T.PLACE | T.ASIDE),
    Q("gravitational_potential", "Phi_g", k.SPECIFIC_ENERGY, "body 1's, per unit of mass; zero far away", NEGATIVE, traits=T.PLACE | T.ASIDE),
    Q("circular_speed", "v_c", k.SPEED, "the speed of a circular orbit at this radius", POSITIVE, traits=T.PLACE),
    Q("escape_speed", "v_esc", k.SPEED, "the least speed that escapes from this radius", POSITIVE, traits=T.PLACE | T.BODY_COLUMN, figure="escape_speed"),
    Q("other_apsis", "r_far", k.LENGTH, "for a point at an apsis, the radius of the opposite one", POSITIVE, public=False, traits=T.MOTION),
    Q("at_periapsis", "low", k.TRUTH, "for a point at an apsis, whether it is the nearer one", public=False, traits=T.MOTION),
    Q("argument_of_latitude", "u", k.ANGLE, "the angle from the node", public=False, traits=T.MOTION | T.DIRECTION),
    Q("universal_anomaly", "s", k.NUMBER, "the integral of dt/r from the nearest periapsis", public=False, traits=T.MOTION),
    Q("time_from_nearest_periapsis", "tau", k.TIME, "signed, so that it keeps its digits", public=False, traits=T.MOTION),
)
_declare(
    "Both bodies",
    Q("energy", "E_tot", k.ENERGY, "the energy of the relative motion", also_typed=("total_energy",), traits=T.SIZE),
    Q("kinetic_energy", "K", k.ENERGY, "the kinetic energy of the relative motion", NOT_NEGATIVE, traits=T.MOTION),
    Q("potential_energy", "U", k.ENERGY, "zero when far apart", traits=T.MOTION),
    Q("force", "F", k.FORCE, "the size of the force on each body; in `central`, negative attracts", aliases=("weight",), traits=T.MOTION),
    Q("angular_momentum", "L", k.ANGULAR_MOMENTUM, "about the centre of mass", NOT_NEGATIVE, traits=T.SHAPE),
    Q("a1", "a_1", k.LENGTH, "body 1's semi-major axis about the centre of mass", NOT_NEGATIVE, traits=T.SIZE | T.REFLEX),
    Q("a2", "a_2", k.LENGTH, "body 2's semi-major axis about the centre of mass", POSITIVE, traits=T.SIZE),
    Q("speed1", "v_1", k.SPEED, "body 1's speed about the centre of mass", NOT_NEGATIVE, traits=T.MOTION | T.REFLEX),
    Q("speed2", "v_2", k.SPEED, "body 2's speed about the centre of mass", NOT_NEGATIVE, traits=T.MOTION),
    traits=T.SECOND_MASS,
)
_declare(
    "Over the ground",
    Q("latitude", "phi_lat", k.ANGLE, "of the point, north of the equator", UP_OR_DOWN, traits=T.SITE),
    Q("azimuth", "A_z", k.ANGLE, "the inertial heading, east of north", aliases=("heading",), traits=T.SITE | T.DIRECTION),
    Q("synchronous_radius", "r_sync", k.LENGTH, "of the circle whose period is the body's day", POSITIVE, traits=T.RADIUS | T.ORBIT_RADIUS | T.DAY),
    Q("spin_speed", "v_spin", k.SPEED, "the eastward speed of the point, if it turned with the body", NOT_NEGATIVE, traits=T.SPIN),
    Q("surface_relative_speed", "v_rel", k.SPEED, "the speed in the frame that turns with the body", NOT_NEGATIVE, traits=T.SPIN),
    Q("overhead_period", "T_over", k.TIME, "between passes over one place, on an equatorial circle", POSITIVE, traits=T.ORBIT_PERIOD | T.SPIN),
)
_declare(
    "Drift",
    Q("node_rate", "Omega_dot", k.ANGULAR_RATE, "how fast J2 turns the ascending node eastwards", words=(SUN_SYNCHRONOUS,), traits=T.DRIFT),
    Q("periapsis_rate", "omega_dot", k.ANGULAR_RATE, "how fast J2 advances the argument of periapsis", aliases=_apsis("peri", "_rate"), traits=T.DRIFT),
    Q("fastest_node_rate", "k_J", k.ANGULAR_RATE, "that of an equatorial orbit of this size and shape", NOT_NEGATIVE, public=False),
    Q("largest_drifting_axis", "a_J", k.LENGTH, "the largest semi-major axis that can have this node rate", public=False),
    Q("highest_drifting_altitude", "H_J", k.LENGTH, "that axis, less the body's radius", public=False),
)
_declare(
    "Shadow",
    Q("beta_angle", "beta", k.ANGLE, "the Sun's angle above the orbit's plane", UP_OR_DOWN, traits=T.SHADOW),
    Q("sun_anomaly", "nu_sun", k.ANGLE, "the true anomaly that faces the Sun", traits=T.SHADOW | T.DIRECTION),
    Q("eclipse_time", "t_dark", k.TIME, "the time in the body's shadow, each orbit", NOT_NEGATIVE, traits=T.SHADOW),
    Q("shadow_edges", "edges", k.ANGLE, "the anomalies of entry and exit, and the angle between", vector=True, public=False),
    Q("entry_anomaly", "nu_in", k.ANGLE, "the true anomaly on entering the shadow", public=False, traits=T.DIRECTION),
    Q("exit_anomaly", "nu_out", k.ANGLE, "the true anomaly on leaving it", public=False, traits=T.DIRECTION),
    Q("entry_eccentric_anomaly", "E_in", k.ANGLE, "on entering the shadow", public=False, traits=T.DIRECTION),
    Q("exit_eccentric_anomaly", "E_out", k.ANGLE, "on leaving it", public=False, traits=T.DIRECTION),
    Q("longest_eclipse_time", "t_dark_max", k.TIME, "a circle's, with the Sun in its plane", public=False),
)
_declare(
    "Footprint",
    Q("min_elevation", "El", k.ANGLE, "how high over the horizon the satellite must be to be seen", QUARTER_TURN, also_typed=("minimum_elevation", "mask_angle"), traits=T.FOOTPRINT),
    Q("footprint_angle", "lambda_f", k.ANGLE, "at the body's centre, from the point below to the footprint's edge", QUARTER_TURN, public=False),
    Q("slant_range", "d_slant", k.LENGTH, "from the satellite to the footprint's edge", NOT_NEGATIVE, traits=T.FOOTPRINT),
    Q("footprint_radius", "s_foot", k.LENGTH, "along the ground, from the point below to the edge", NOT_NEGATIVE, traits=T.FOOTPRINT),
    Q("coverage_fraction", "f_cov", k.NUMBER, "the part of the sphere inside the footprint", FRACTION, traits=T.FOOTPRINT),
    Q("pass_time", "t_pass", k.TIME, "how long an overhead pass lasts, on a circle and with no spin", NOT_NEGATIVE, traits=T.FOOTPRINT),
    Q("ground_speed", "v_ground", k.SPEED, "of the point below, on a circle and with no spin", POSITIVE, traits=T.FOOTPRINT),
)
_declare(
    "Pull",
    Q("depth", "H_below", k.LENGTH, "the distance below the surface", NOT_NEGATIVE),
    Q("inside", "inside", k.TRUTH, "whether the point is below the surface", public=False),
    Q("acceleration2", "g_2", k.ACCELERATION, "body 2's own acceleration: the local g", POSITIVE, also_typed=("g",), figure="surface_gravity"),
    Q("acceleration1", "g_1", k.ACCELERATION, "body 1's own acceleration", NOT_NEGATIVE, traits=T.SECOND_MASS | T.REFLEX),
    Q("surface_weight", "W_s", k.FORCE, "the force on body 2 if it were on the surface", POSITIVE, traits=T.SECOND_MASS),
    Q("centrifugal_acceleration", "a_c", k.ACCELERATION, "of a point that turns with the body", NOT_NEGATIVE, public=False),
    Q("apparent_gravity", "g_app", k.ACCELERATION, "the g that is felt at a latitude, turning with the body", NOT_NEGATIVE, traits=T.SPIN),
    Q("apparent_weight", "W_app", k.FORCE, "what a scale reads there", NOT_NEGATIVE, traits=T.SECOND_MASS | T.SPIN),
    Q("plumb_deflection", "delta_p", k.ANGLE, "how far the spin swings a plumb line towards the equator", HALF_TURN, traits=T.SPIN),
)
_declare(
    "Tides",
    Q("size", "l", k.LENGTH, "body 2's length along the radius, centred on the point", POSITIVE, traits=T.TIDE),
    Q("tidal_acceleration", "Delta_g", k.ACCELERATION, "the difference in g between the ends of that length", NOT_NEGATIVE, traits=T.TIDE),
    Q("tidal_force", "Delta_F", k.FORCE, "mass2 times that difference", NOT_NEGATIVE, traits=T.SECOND_MASS | T.TIDE),
    Q("density2", "rho_2", k.DENSITY, "the satellite's density, for its Roche limit", POSITIVE, traits=T.ROCHE, figure="density"),
    Q("roche_limit", "d_fluid", k.LENGTH, "nearer than this, tides break up a fluid satellite", POSITIVE, traits=T.ROCHE),
    Q("rigid_roche_limit", "d_rigid", k.LENGTH, "nearer than this, tides lift stones off a rigid satellite", POSITIVE, traits=T.ROCHE),
)
_declare(
    "Balance",
    Q("null_point", "r_null", k.LENGTH, "from body 1 to where the two pulls cancel", POSITIVE),
    Q("hill_radius", "r_H", k.LENGTH, "how far a much lighter body 2 can hold a satellite", NOT_NEGATIVE, traits=T.RADIUS | T.DOMAIN, figure="hill_radius"),
    Q("sphere_of_influence", "r_SOI", k.LENGTH, "within this of a much lighter body 2, a path is a conic about it", NOT_NEGATIVE, traits=T.DOMAIN, figure="sphere_of_influence"),
    Q("l1_distance", "d_L1", k.LENGTH, "from body 2 to the Lagrange point between the bodies", NOT_NEGATIVE, traits=T.DOMAIN),
    Q("l2_distance", "d_L2", k.LENGTH, "from body 2 to the Lagrange point beyond it", NOT_NEGATIVE, traits=T.DOMAIN),
    traits=T.BALANCE | T.SECOND_MASS,
)
_declare(
    "Observed",
    Q("parallax", "varpi", k.SKY_ANGLE, "the system's annual parallax", POSITIVE),
    Q("distance", "D", k.LENGTH, "the system's distance from the observer", POSITIVE),
    Q("angular_separation", "alpha", k.SKY_ANGLE, "the semi-major axis as seen on the sky", POSITIVE),
    Q("wobble_angle", "alpha_1", k.SKY_ANGLE, "a1 as seen on the sky", NOT_NEGATIVE, traits=T.SECOND_MASS),
    Q("k1", "K_1", k.SPEED, "body 1's radial-velocity semi-amplitude", NOT_NEGATIVE, traits=T.SECOND_MASS),
    Q("k2", "K_2", k.SPEED, "body 2's radial-velocity semi-amplitude", NOT_NEGATIVE, traits=T.SECOND_MASS),
    Q("mass_function", "f", k.MASS, "(mass2 sin i)^3 / total_mass^2", NOT_NEGATIVE, traits=T.SECOND_MASS),
    Q("minimum_mass2", "m_min", k.MASS, "mass2 if the orbit is seen edge-on", NOT_NEGATIVE, traits=T.SECOND_MASS),
    Q("minimum_mass1", "m_min_1", k.MASS, "mass1 if the orbit is seen edge-on, where the mass ratio is known", NOT_NEGATIVE, traits=T.SECOND_MASS),
    Q("kepler_constant", "C_K", k.KEPLER_CONSTANT, "period^2 / semi_major_axis^3", POSITIVE, traits=T.ASIDE),
    Q("astronomical_unit", "au", k.LENGTH, "the baseline of a parallax", public=False),
)

# A quantity of an orbit or of a point that is declared above this line is copied into every role below.
_CLOSED_ORBIT = [name for name in _having(T.ELEMENT) if not QUANTITIES[name].has(T.OPEN_ONLY)]
_OPEN_ORBIT = [name for name in _having(T.ELEMENT) if not QUANTITIES[name].has(T.BOUND_ONLY)]

_declare(
    "Voyage",
    Q("origin", "origin", k.WORD, "the planet or moon to leave", names_body=True),
    Q("destination", "destination", k.WORD, "the planet or moon to reach, or escape", words=("escape",), names_body=True),
    Q("depart", "t_A", k.DATE, "the date of departure, in UTC; FIRST..LAST is a window to search", aliases=("departure",)),
    Q("arrive", "t_B", k.DATE, "the date of arrival, or a window", aliases=("arrival",)),
)
_declare(
    "Flight",
    Q("fate", "fate", k.WORD, "how the flight ends", words=("impact", "orbit", "escape")),
    Q("max_altitude", "H_max", k.LENGTH, "the greatest height reached", NOT_NEGATIVE, also_typed=("max_height",), traits=T.ALTITUDE, height_of="max_radius"),
    Q("max_radius", "r_max", k.LENGTH, "the greatest distance from the centre", POSITIVE, public=False, traits=T.RADIUS),
    Q("hits", "hits", k.TRUTH, "whether the path ahead meets the surface", public=False),
    Q("grazing_speed", "v_graze", k.SPEED, "the least speed that misses the ground", NOT_NEGATIVE),
    Q("ground_range", "x_ground", k.LENGTH, "the distance along the surface to the impact", NOT_NEGATIVE),
    Q("flight_time", "t_f", k.TIME, "the duration of the flight", NOT_NEGATIVE, ("time_of_flight",), also_typed=("tof", "transfer_time", "travel_time")),
    Q("time", "t", k.TIME, "the time to go forwards, or back if negative"),
    Q("epoch", "t_start", k.DATE, "the date of the start, in UTC"),
    Q("periapsis_date", "t_peri", k.DATE, "the date of a periapsis; as a result on an ellipse, the last before the start", aliases=_apsis("peri", "_date")),
    Q("date", "t_end", k.DATE, "the date of the end, or today"),
)
IMPACT = _role(
    RoleNaming("impact", "hit", "Flight", "on reaching the ground", "{} at impact"),
    _having(T.POINT),
    speed=Irregular(help="the speed on reaching the ground"),
)
FROM = _role(
    RoleNaming("from", "from", "Departure", "at the start, or of the orbit that is left", "{} at departure"),
    _having(T.POINT) + _CLOSED_ORBIT,
    position=Irregular(help='where the flight starts, such as "7000,0,0 km"'),
    radius=Irregular(help="the radius to start from"),
    altitude=Irregular(help="the altitude to start from"),
    speed=Irregular(help="the speed as the flight starts"),
    **_apsis_aliases("from"),
)
TO = _role(
    RoleNaming("to", "to", "Arrival", "at the end, or of the orbit that is reached", "{} at arrival"),
    _having(T.POINT) + _having(T.ORBIT),
    position=Irregular(help="where the flight ends"),
    radius=Irregular(help="the radius to go to"),
    altitude=Irregular(help="the altitude to go to"),
    true_anomaly=Irregular(help="the true anomaly to go to", traits=T.MOTION | T.SIGNED_DIRECTION),
    speed=Irregular(help="the speed as the flight ends"),
    **_apsis_aliases("to"),
    ascending_node=Irregular(aliases=("to_raan",)),
    excess_speed=Irregular(symbol="v_inf_B", help="the speed far from the body, on the orbit that is reached or flown in on"),
)
_declare(
    "Transfer",
    Q("burn1", "Delta_v_1", k.SPEED, "the size of the first burn", NOT_NEGATIVE, also_typed=("dv1", "delta_v1"), traits=T.BURN_COST),
    Q("burn2", "Delta_v_2", k.SPEED, "the size of the second burn", NOT_NEGATIVE, also_typed=("dv2", "delta_v2"), traits=T.BURN_COST),
    Q("burn3", "Delta_v_3", k.SPEED, "the size of a bi-elliptic route's third burn", NOT_NEGATIVE, traits=T.BURN_COST | T.DETOUR),
    Q("delta_v", "Delta_v", k.SPEED, "the sum of the burns", NOT_NEGATIVE, also_typed=("dv", "deltav"), traits=T.IMPULSE | T.BURN_COST),
    Q("plane_change", "Delta_i", k.ANGLE, "the angle between the two orbits' planes", HALF_TURN, traits=T.TURN | T.OUT_OF_PLANE),
    Q("plane_change1", "Delta_i_1", k.ANGLE, "the part of it turned by the first burn", traits=T.TURN),
    Q("plane_change2", "Delta_i_2", k.ANGLE, "the part of it turned by the second burn", traits=T.TURN),
    Q("plane_change3", "Delta_i_3", k.ANGLE, "the part of it turned by the third burn", traits=T.TURN | T.DETOUR),
    Q("phase_angle", "phi_lead", k.ANGLE, "by how much the target must lead at departure", traits=T.SIGNED_DIRECTION, mistaken_for="current_phase"),
    Q("synodic_period", "T_syn", k.TIME, "the time until that phase comes again", POSITIVE),
    Q("spiral", "spiral", k.TRUTH, "whether the thrust is low, and never stops"),
    Q("current_phase", "phi_now", k.ANGLE, "by how much the target leads now", traits=T.SIGNED_DIRECTION),
    Q("wait_time", "t_wait", k.TIME, "from now until the phase is right", NOT_NEGATIVE),
    Q("hohmann_delta_v", "Delta_v_H", k.SPEED, "of Hohmann's route, beside another", NOT_NEGATIVE, traits=T.DETOUR),
    Q("hohmann_flight_time", "t_H", k.TIME, "of that route", POSITIVE, traits=T.DETOUR),
    Q("hohmann_from_speed", "v_H_from", k.SPEED, "as it starts", public=False),
    Q("hohmann_to_speed", "v_H_to", k.SPEED, "as it ends", public=False),
    Q("hohmann_plane_change1", "Delta_i_H", k.ANGLE, "the part turned by its first burn", public=False),
    Q("speed_before_via", "v_in", k.SPEED, "on the first ellipse, at the far point", public=False),
    Q("speed_after_via", "v_out", k.SPEED, "on the second ellipse, at the far point", public=False),
    Q("least_true_anomaly", "nu_min", k.ANGLE, "at which a straight line from the start meets the final circle", public=False),
    Q("plane_split", "split", k.ANGLE, "each burn's part of the plane change", vector=True, public=False),
    Q("revolutions", "N", k.NUMBER, "whole turns to make on the way (0; in `phasing`, 1)", NOT_NEGATIVE),
    Q("retrograde", "retrograde", k.TRUTH, "whether the flight is clockwise, as seen from +z"),
    Q("transfer_angle", "theta", k.ANGLE, "the angle swept between the two positions, less whole turns"),
    Q("chord", "c_12", k.LENGTH, "the straight distance between the two positions", public=False),
    Q("semi_perimeter", "s_12", k.LENGTH, "of the triangle that they make with the focus", public=False),
    Q("long_way", "long", k.TRUTH, "whether the transfer angle is over half a turn", public=False),
    Q("lambert_root", "x_L", k.NUMBER, "Lancaster's variable", public=False),
    Q("lambert_time", "t_L", k.TIME, "the flight time that Lancaster's variable gives", public=False),
    Q("least_flight_time", "t_min", k.TIME, "the shortest time with this many turns", public=False),
    Q("first_lagrange_angle", "alpha_L", k.NUMBER, "in radians", public=False),
    Q("second_lagrange_angle", "beta_L", k.NUMBER, "in radians", public=False),
    Q("coefficient_f", "f_L", k.NUMBER, "Lagrange's f", public=False),
    Q("coefficient_g", "g_L", k.TIME, "Lagrange's g", public=False),
    Q("rate_of_g", "g_L_dot", k.NUMBER, "the rate of Lagrange's g", public=False),
    Q("middle_radius", "r_mid", k.LENGTH, "of the position on the way", POSITIVE, public=False),
    Q("middle_angle", "theta_mid", k.ANGLE, "swept from the start to that position", public=False),
    Q("middle_fraction", "f_mid", k.NUMBER, "that angle's part of the transfer angle", FRACTION, public=False),
    Q("out_of_plane_angle", "alpha_G", k.ANGLE, "of one position from the plane of the other two", public=False),
    Q("gibbs_n", "N_vec", k.VOLUME, "Gibbs's N", vector=True, public=False),
    Q("gibbs_d", "D_vec", k.AREA, "Gibbs's D", vector=True, public=False),
    Q("gibbs_s", "S_vec", k.AREA, "Gibbs's S", vector=True, public=False),
)
VIA = _role(
    RoleNaming("via", "via", "Transfer", "at the far point of a bi-elliptic route", "{} of the far point"),
    _having(T.PLACE),
    radius=Irregular(help="the far point of a bi-elliptic route"),
    position=Irregular(help="a third position, passed on the way, in place of a flight time"),
    velocity=Irregular(help="the velocity at that position"),
)
SECOND = _role(RoleNaming("second", "II", "Transfer", "of a bi-elliptic route's second ellipse"), _CLOSED_ORBIT)
HOHMANN = _role(RoleNaming("hohmann", "H", "Transfer", "of Hohmann's route, beside another"), _CLOSED_ORBIT)
PHASING = _role(
    RoleNaming("phasing", "ph", "Phasing", "of the orbit on which the chaser waits"),
    [*_CLOSED_ORBIT, "other_apsis"],
    speed=Irregular(help="the speed just after the first burn", allowed=POSITIVE),
)
_declare(
    "Phasing",
    Q("lead_time", "t_lead", k.TIME, "how long ago the target passed the chaser's place; negative if it trails"),
    Q("lead_anomaly", "E_lead", k.ANGLE, "the target's eccentric anomaly", public=False),
    Q("fewest_laps", "N_min", k.NUMBER, "with which the phasing orbit clears the surface", public=False),
)
_declare(
    "Rendezvous",
    Q("offset", "d_0_vec", k.LENGTH, "the chaser from the target: x outward, y along the motion, z along the angular momentum (0)", vector=True),
    Q("offset_velocity", "w_0_vec", k.SPEED, "the chaser's velocity in that turning frame (0)", vector=True),
    Q("final_offset", "d_vec", k.LENGTH, "where the chaser has drifted to after the time", vector=True),
    Q("final_offset_velocity", "w_vec", k.SPEED, "its velocity there, in the turning frame", vector=True),
    Q("required_velocity", "w_req_vec", k.SPEED, "the velocity at the start with which it meets the target instead", vector=True),
    Q("meeting_velocity", "w_meet_vec", k.SPEED, "its velocity as it reaches the target", vector=True, public=False),
    Q("angle_turned", "theta_n", k.ANGLE, "by the target, in the time", public=False),
    Q("meeting_determinant", "D_cw", k.NUMBER, "of the equations that aim the chaser within the plane", public=False),
)
_declare(
    "Burn",
    Q("apse_rotation", "Delta_omega", k.ANGLE, "how far the burn turns the line of apsides, with the motion", traits=T.SIGNED_DIRECTION),
    Q("burn_vector", "Delta_v_vec", k.SPEED, "the change in the velocity", vector=True, traits=T.IMPULSE | T.OUT_OF_PLANE),
    Q("prograde", "Delta_v_pro", k.SPEED, "the burn's part along the velocity; negative brakes", traits=T.IMPULSE),
    Q("outward", "Delta_v_out", k.SPEED, "its part square to the velocity, in the plane, away from the body", traits=T.IMPULSE),
    Q("normal", "Delta_v_n", k.SPEED, "its part along the angular momentum", traits=T.IMPULSE | T.OUT_OF_PLANE),
    Q("burn_angle", "beta_b", k.ANGLE, "its direction in the plane, from the forward horizontal towards up", traits=T.IMPULSE | T.SIGNED_DIRECTION),
    Q("direction", "way", k.SENTENCE, "which way to burn"),
    Q("specific_energy_change", "Delta_epsilon", k.SPECIFIC_ENERGY, "the new orbit's specific energy less the old one's"),
    Q("energy_change", "Delta_E", k.ENERGY, "the new orbit's energy less the old one's, for mass2"),
    Q("radial_burn", "Delta_v_r", k.SPEED, "the burn's upward part", public=False),
    Q("horizontal_burn", "Delta_v_t", k.SPEED, "the burn's part along the forward horizontal", public=False),
    Q("plane_tilt", "chi", k.ANGLE, "the change of plane, positive towards the angular momentum", public=False),
)
_declare(
    "Rocket",
    Q("isp", "I_sp", k.SPECIFIC_IMPULSE, "the engine's specific impulse, such as 300s", POSITIVE, ("specific_impulse",), traits=T.ENGINE),
    Q("exhaust_speed", "v_e", k.SPEED, "the effective speed of the exhaust", POSITIVE, ("exhaust_velocity",), traits=T.ENGINE),
    Q("wet_mass", "m_wet", k.MASS, "the craft's mass before it burns", POSITIVE, also_typed=("initial_mass",)),
    Q("dry_mass", "m_dry", k.MASS, "the craft's mass after it burns", POSITIVE, also_typed=("final_mass",)),
    Q("propellant_mass", "m_prop", k.MASS, "the mass that is burnt", NOT_NEGATIVE, ("fuel_mass",)),
    Q("propellant_fraction", "f_prop", k.NUMBER, "the part of the wet mass that is burnt", FRACTION),
    Q("thrust", "F_T", k.FORCE, "the engine's force", POSITIVE, traits=T.BURN_RATE),
    Q("burn_time", "t_burn", k.TIME, "how long the engine runs in all", NOT_NEGATIVE, traits=T.BURN_RATE),
    Q("standard_gravity", "g_0", k.ACCELERATION, "by which a specific impulse is defined", POSITIVE, public=False),
    traits=T.ROCKET,
)
# A body that is left, reached or flown by has a mass and a radius, and moves on a circle about the primary.
ORIGIN = _role(
    RoleNaming("origin", "A", "Bodies", "of the origin"),
    [],
    mu=Irregular(help="G times the origin's mass", allowed=POSITIVE),
    body_radius=Irregular("origin_radius", help="the origin's own radius"),
    radius=Irregular("origin_orbit_radius", "D_A", "the radius of the origin's orbit"),
    speed=Irregular(symbol="V_A", help="the origin's speed on that circle"),
    velocity=Irregular(symbol="V_A_vec", help="the origin's own velocity at departure, before any burn"),
    period=Irregular(help="the period of the origin's orbit"),
)
DESTINATION = _role(
    RoleNaming("destination", "B", "Bodies", "of the destination"),
    [],
    mu=Irregular(help="G times the destination's mass", allowed=POSITIVE),
    body_radius=Irregular("destination_radius", help="the destination's own radius"),
    radius=Irregular("destination_orbit_radius", "D_B", "the radius of the destination's orbit"),
    speed=Irregular(symbol="V_B", help="the destination's speed on that circle"),
    velocity=Irregular(symbol="V_B_vec", help="the destination's own velocity at arrival, to be matched"),
    period=Irregular(help="the period of the destination's orbit"),
)
PLANET = _role(
    RoleNaming("planet", "P", "Bodies", "of the planet that is flown by"),
    [],
    mu=Irregular(help="G times the mass of the planet that is flown by", allowed=POSITIVE),
    body_radius=Irregular("planet_radius", help="that planet's own radius"),
    radius=Irregular("planet_orbit_radius", "D_P", "the radius of that planet's orbit"),
    speed=Irregular(symbol="V_P", help="that planet's speed, by default a circle's"),
    flight_path_angle=Irregular(help="the angle of that planet's velocity above the horizontal, if it is on no circle"),
)
DEPARTURE = _role(
    RoleNaming("departure", "dep", "Departure", "of the hyperbola on which the origin is left"),
    _OPEN_ORBIT,
    excess_speed=Irregular("from_excess_speed", "v_inf_A", "the speed relative to the origin, once clear of it"),
    periapsis_speed=Irregular("injection_speed", "v_inj", "the speed just after the first burn"),
)
ARRIVAL = _role(
    RoleNaming("arrival", "arr", "Arrival", "of the hyperbola on which the destination is reached"),
    [name for name in _OPEN_ORBIT if name != "excess_speed"],  # which is to_excess_speed
    periapsis_speed=Irregular("approach_speed", "v_peri", "the speed just before the capture burn"),
)
_declare(
    "Departure",
    Q("from_parking_speed", "v_park_from", k.SPEED, "the speed just before the first burn", public=False),
)
_declare(
    "Arrival",
    Q("to_other_apsis_speed", "v_far_to", k.SPEED, "the speed there", public=False),
    Q("to_parking_speed", "v_park_to", k.SPEED, "the speed just after the capture burn", public=False),
    Q("stay_time", "t_stay", k.TIME, "the least wait before a Hohmann return", NOT_NEGATIVE),
)
FLYBY = _role(
    RoleNaming("flyby", "fly", "Flyby", "of the hyperbola about the planet"),
    _OPEN_ORBIT,
    periapsis=Irregular("flyby_radius", "r_fly", "the closest approach, from the planet's centre", allowed=POSITIVE),
    periapsis_altitude=Irregular("flyby_altitude", "H_fly", "the closest approach, from the planet's surface"),
    periapsis_speed=Irregular("flyby_speed", "v_fly", "the speed relative to the planet, at the closest approach", allowed=POSITIVE),
    excess_speed=Irregular(symbol="v_inf_P", help="the speed relative to the planet, far from it"),
    deflection=Irregular(help="the turn of the velocity relative to the planet"),
    impact_parameter=Irregular(symbol="b_fly", help="by how much a straight path would miss the planet's centre", allowed=POSITIVE),
    eccentricity=Irregular(allowed=AT_LEAST_ONE),
    semi_minor_axis=Irregular(symbol="b_min_fly"),
)
_declare(
    "Flyby",
    Q("planet", "planet", k.WORD, "the planet or moon to fly by", names_body=True),
    Q("side", "side", k.WORD, "the side of the planet that is passed", words=("trailing", "leading")),
    Q("speed_gain", "Delta_v_gain", k.SPEED, "the speed about the primary after the flyby, less that before"),
    Q("relative_transverse_speed", "u_in", k.SPEED, "relative to the planet, along its motion", public=False),
    Q("relative_sideways_speed", "w_in", k.SPEED, "relative to the planet, across its motion and outwards", public=False),
    Q("approach_angle", "phi_in", k.ANGLE, "from the planet's velocity to the relative one, before", public=False),
    Q("departure_angle", "phi_out", k.ANGLE, "from the planet's velocity to the relative one, after", public=False),
    Q("trailing", "trailing", k.TRUTH, "whether the craft passes behind the planet", public=False),
    Q("initial_retrograde", "retrograde_0", k.TRUTH, "whether the old orbit runs against the planet's", public=False),
)
_declare(
    "Central force",
    Q("verdict", "verdict", k.WORD, "what becomes of the body", words=("bound", "scattered", "falling", "escaping", "asymptotic")),
    Q("radial_period", "T_r", k.TIME, "the time from one periapsis to the next", traits=T.ORBIT_PERIOD),
    Q("apsidal_angle", "Phi", k.ANGLE, "the angle swept from periapsis to apoapsis"),
    Q("precession", "Delta_phi", k.ANGLE, "the advance of periapsis in one radial period"),
    Q("precession_rate", "varpi_dot", k.ANGULAR_RATE, "the advance of periapsis per unit of time"),
    Q("closes", "closes", k.TRUTH, "whether the orbit repeats within 100 radial periods"),
    Q("outgoing_angle", "Phi_inf", k.ANGLE, "the angle swept from periapsis to infinity", traits=T.OPEN_ONLY),
    Q("fall_time", "t_fall", k.TIME, "the time from the start to the centre"),
    Q("polar_angle", "phi", k.ANGLE, "the angle swept since the start, whole turns included"),
    Q("force_exponent", "n_F", k.NUMBER, "the n of a force that goes as r^n"),
    Q("force_law", "law", k.SENTENCE, "the potential or the force, as it was used or found"),
    Q("potential_law", "V_law", k.SENTENCE, "the potential that an --orbit needs", also_typed=("potential",)),
    Q("potential_zero", "zero", k.SENTENCE, "where the potential of a --force is zero"),
)
_declare(
    "Circular orbit",
    Q("circular_radius", "r_c", k.LENGTH, "of a circular orbit with this angular momentum", traits=T.RADIUS | T.ORBIT_RADIUS),
    Q("circular_energy", "E_c", k.ENERGY, "that circular orbit's energy"),
    Q("circular_stable", "stable", k.TRUTH, "whether that circular orbit is stable"),
)
_declare(
    "Measured",  # the columns that `fit` reads
    Q("rv1", "rv_1", k.SPEED, "body 1's radial velocity; positive recedes", aliases=("rv", "radial_velocity")),
    Q("rv2", "rv_2", k.SPEED, "body 2's radial velocity"),
    Q("east", "x_east", k.SKY_ANGLE, "body 2's offset to the east of body 1"),
    Q("north", "x_north", k.SKY_ANGLE, "body 2's offset to the north of body 1"),
    Q("instrument", "instrument", k.WORD, "what measured a velocity", public=False),
)
_declare(
    "Fit",
    Q("periapsis_time", "T_peri", k.EPOCH, "a passage of periapsis, on the scale of the table's times"),
    Q("systemic_velocity", "v_sys", k.SPEED, "the radial velocity of the centre of mass"),
    Q("exponent", "n_K", k.NUMBER, "the free slope of log period against log size"),
    Q("points", "N_fit", k.NUMBER, "how many rows were fitted"),
    Q("chi_squared", "chi2", k.NUMBER, "the sum of the squared residuals, in standard deviations"),
    Q("velocity_rms", "rms_v", k.SPEED, "the root mean square of the velocities' residuals"),
    Q("position_rms", "rms_x", k.SKY_ANGLE, "that of the residuals east and north"),
    Q("period_rms", "rms_T", k.NUMBER, "that of the periods' relative residuals"),
    Q("false_alarm_probability", "p_false", k.NUMBER, "the chance that noise would fit as well"),
)
_declare(
    "Reduction",
    Q("cm_position", "R_cm_vec", k.LENGTH, "the centre of mass", vector=True),
    Q("cm_velocity", "V_cm_vec", k.SPEED, "the centre of mass's velocity", vector=True),
    Q("momentum", "P_vec", k.MOMENTUM, "the total momentum", vector=True),
    Q("lab_kinetic_energy", "K_lab", k.ENERGY, "of both bodies, in the laboratory", NOT_NEGATIVE),
    Q("cm_kinetic_energy", "K_cm", k.ENERGY, "of the total mass moving with the centre of mass", NOT_NEGATIVE),
    Q("relative_kinetic_energy", "K_rel", k.ENERGY, "of the reduced mass in the relative motion", NOT_NEGATIVE),
    Q("lab_angular_momentum", "L_lab_vec", k.ANGULAR_MOMENTUM, "of both bodies, about the origin", vector=True),
    Q("cm_angular_momentum", "L_cm_vec", k.ANGULAR_MOMENTUM, "of the total mass at the centre of mass", vector=True),
    Q("relative_angular_momentum", "L_rel_vec", k.ANGULAR_MOMENTUM, "of the reduced mass in the relative motion", vector=True),
    Q("angular_frequency", "omega_s", k.ANGULAR_RATE, "of the two masses on the spring", POSITIVE),
    traits=T.FRAME,
)
# The start of a flight, or the orbit that a burn or a flyby leaves.
INITIAL = _role(RoleNaming("initial", "0", "Start", "at the start", "initial {}", keeps_precedence=True), _having(T.POINT | T.ORBIT))
# fmt: on
# The start of a flight along one orbit. The energies and the force are always those at the end.
START = Role({name: INITIAL[name] for name in _having(T.POINT) if not QUANTITIES[name].has(T.SECOND_MASS)})

_NAMED = {
    spelling: quantity
    for quantity in QUANTITIES.values()
    if quantity.public
    for spelling in (quantity.name, *quantity.aliases)
}
ALSO_TYPED = {spelling: quantity for quantity in QUANTITIES.values() for spelling in quantity.also_typed}
_SHORT = {quantity.short: quantity for quantity in QUANTITIES.values() if quantity.short}


@cache
def having(traits: T, role: Role = PLAIN) -> tuple[str, ...]:
    """Return the quantities that have any of these traits, in the order declared, by their names in a role."""
    return tuple(role[name] for name in _having(traits))


@cache
def part_of(role: Role, traits: T) -> Role:
    """Return the role cut down to the quantities with these traits, such as its point without its orbit."""
    return Role({plain: name for plain, name in role.items() if QUANTITIES[plain].has(traits)})


def has(name: str, traits: T) -> bool:
    """Return whether a name is a quantity's, in any role, and that has any of these traits."""
    return name in QUANTITIES and QUANTITIES[name].has(traits)


def plain_name(name: str) -> str:
    return QUANTITIES[name].plain if name in QUANTITIES else name


@cache
def altitude_for(radius: str) -> str | None:
    """Return the name of the altitude that goes with a radius, in the same role, if there is one."""
    of = QUANTITIES[radius]
    twins = (
        q for q in QUANTITIES.values() if q.role == of.role and QUANTITIES[q.plain].height_of == of.plain
    )
    return next((twin.name for twin in twins), None)


@cache
def counterpart(name: str, plain: str) -> str:
    """Return the variable for a quantity in the same role as `name`, or its plain name if the role has none."""
    role = QUANTITIES[name].role
    return next((q.name for q in QUANTITIES.values() if (q.role, q.plain) == (role, plain)), plain)


class Cycle(NamedTuple):
    """The variables that say whether a phase repeats, and after how long."""

    closed: str
    period: str


def cycle_of(name: str, variables: Container[str]) -> Cycle:
    """Return the cycle of a phase. A point whose role has no orbit among `variables` is on the plain orbit."""
    own = Cycle(counterpart(name, "bound"), counterpart(name, "period"))
    return own if own.closed in variables else Cycle("bound", "period")


def as_typed(name: str) -> str:
    """Return the name under which a given was typed. A fraction of the escape speed is typed as a speed."""
    return counterpart(name, "speed") if has(name, T.SPEED_FRACTION) else name


def is_vector(name: str) -> bool:
    return name in QUANTITIES and QUANTITIES[name].vector


def normal_name(typed: str) -> str:
    return re.sub(r"[\s_-]+", "_", typed.strip().lstrip("-")).lower()


def named(typed: str) -> Q | None:
    """Return the quantity meant by a name in any letter case, with hyphens or spaces, or by an alias."""
    short = typed.strip().lstrip("-")
    name = normal_name(typed)
    # T and G keep their case: t and g could as well be the time and the surface gravity.
    return (
        _SHORT.get(short) or _SHORT.get(name) or _NAMED.get(name) or _NAMED.get(re.sub(r"_(?=\d$)", "", name))
    )


def result_named(typed: str, results: Collection[str], label: str) -> Q:
    """Return the quantity that a flag's value names, which must be one of a command's results."""
    quantity = named(typed)
    if quantity is None or quantity.name not in results:
        remedy = did_you_mean(normal_name(typed), results, "--all shows the names.", count=3)
        raise InputError(f"{label}: {quoted(typed)} is not a result of this command. {remedy}")
    return quantity
