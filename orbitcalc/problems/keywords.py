"""The givens that commands share. A command's TypedDict is its one list of keywords and flags."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeAlias, TypedDict

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# Text such as "409 km", an astropy Quantity, a number, or an array of them. None is as if left out.
Value: TypeAlias = "str | ArrayLike | Sequence[str] | None"


class Options(TypedDict, total=False):
    si: bool
    solution: int | None


class Masses(TypedDict, total=False):
    mass1: Value
    mass2: Value
    mass_ratio: Value
    total_mass: Value
    reduced_mass: Value
    mu: Value
    gravitational_constant: Value


class _Body(TypedDict, total=False):
    body: str | None
    body_radius: Value
    surface_gravity: Value


class Gravity(_Body, Masses, Options):
    pass


class Electric(TypedDict, total=False):
    charge1: Value
    charge2: Value
    force_constant: Value


class Shape(TypedDict, total=False):
    eccentricity: Value
    semi_major_axis: Value
    periapsis: Value
    apoapsis: Value
    period: Value
    periapsis_altitude: Value
    apoapsis_altitude: Value
    semi_minor_axis: Value
    semi_latus_rectum: Value
    focal_distance: Value
    directrix: Value
    area: Value
    mean_motion: Value
    specific_energy: Value
    specific_angular_momentum: Value
    areal_velocity: Value
    periapsis_speed: Value
    apoapsis_speed: Value
    angular_velocity_ratio: Value
    energy: Value
    angular_momentum: Value


class Open(TypedDict, total=False):
    excess_speed: Value
    c3: Value
    impact_parameter: Value
    deflection: Value
    asymptote_angle: Value


class Point(TypedDict, total=False):
    flight_path_angle: Value
    elevation: Value
    true_anomaly: Value
    radius: Value
    altitude: Value
    speed: Value
    zenith_angle: Value
    radial_speed: Value
    transverse_speed: Value
    angular_velocity: Value
    acceleration: Value
    circular_speed: Value
    escape_speed: Value
    mean_anomaly: Value
    eccentric_anomaly: Value
    time_since_periapsis: Value


class Space(TypedDict, total=False):
    position: Value
    velocity: Value
    inclination: Value
    ascending_node: Value
    argument_of_periapsis: Value
