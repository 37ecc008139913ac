"""A solution's conic, laid in the plane of the picture.

A point on it is named by its universal anomaly, which is zero at periapsis and serves for every kind of
conic, including a radial path.
"""

import math

import numpy as np

from orbitcalc.core.kinds import ANGLE
from orbitcalc.core.roles import PLAIN, Role
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.physics.kepler import ROUND_ORBIT, Conic
from orbitcalc.pictures.picture import Axis, Item, points, polar
from orbitcalc.pictures.values import note, value
from orbitcalc.solver.solution import Solution

POINTS = 721
OPEN_REACH = 6  # an open orbit is drawn out to this many times its nearest radius


class DrawnOrbit:
    """An orbit with its focus at the origin.

    It is turned so that periapsis lies at `periapsis_angle` from +x. Then, if it is `mirrored`, it is
    reflected in the x axis, which makes the motion clockwise.
    """

    def __init__(self, solution: Solution, role: Role = PLAIN) -> None:
        self._solution, self._role = solution, role
        self.e, self.periapsis = self._value("eccentricity"), self._value("periapsis")
        attracts = bool(solution.values["attracts"][0])
        sign = 1.0 if attracts else -1.0
        mu = self._value("mu", sign)  # a shape needs no masses: any strength of the right sign will do
        self.a = self._semi_major_axis()
        self.p = self._value("semi_latus_rectum", self.periapsis * (self.e + sign))
        energy = -mu / (2 * self.a) + 0.0  # adding zero turns a parabola's -0.0 into 0.0
        self.conic = Conic(*(np.array([x]) for x in (mu, energy, self.e, self.periapsis)))
        self.h = np.array([math.sqrt(abs(mu) * self.p)])
        self.closed = attracts and 0 < self.a < math.inf
        self.apoapsis = 2 * self.a - self.periapsis if self.closed else math.inf
        self.lap = 2 * math.pi / float(self.conic.rate[0]) if self.closed else math.inf  # of the anomaly
        self.periapsis_angle, self.mirrored = 0.0, False
        self.axes = (Axis("x"), Axis("y"))

    def _value(self, name: str, default: float | None = None) -> float:
        return value(self._solution, name, default, self._role)

    def _semi_major_axis(self) -> float:
        """Return the semi-major axis, which is infinite for a parabola."""
        if self._value("specific_energy", math.nan) == 0:
            return math.inf
        # A radial path also has e = 1, but it has a finite axis.
        return self._value("semi_major_axis", math.inf if self.e == 1 else None)

    def oriented(self) -> "DrawnOrbit":
        """Turn the orbit as seen from +z if it is flat, or else in its own plane with the node on +x."""
        if self._role["argument_of_periapsis"] not in self._solution.values:
            return self
        inclination = self._value("inclination", 0.0)
        self.periapsis_angle = self._value("argument_of_periapsis")
        self.mirrored = inclination > math.pi / 2
        if inclination in (0, math.pi):
            self.periapsis_angle += self._sense * self._value("ascending_node", 0.0)
        else:
            self.axes = (Axis("along the line of nodes"), Axis("across it, in the orbit's plane"))
        return self

    def with_point_at(self, anomaly: float, angle: float, mirrored: bool = False) -> "DrawnOrbit":
        """Turn an orbit that has not been turned yet, so that one of its points lies at this polar angle."""
        x, y = self.at(anomaly)[:, 0]
        self.mirrored = mirrored
        self.periapsis_angle = self._sense * angle - math.atan2(y, x)
        return self

    @property
    def _sense(self) -> int:
        return -1 if self.mirrored else 1

    def placed(self, xy: Array) -> Array:
        """Return points in the picture, from coordinates that have periapsis on +x."""
        cos, sin = math.cos(self.periapsis_angle), math.sin(self.periapsis_angle)
        x, y = xy
        return np.array([x * cos - y * sin, self._sense * (x * sin + y * cos)])

    def at(self, anomaly: Array | float) -> Array:
        return self.placed(np.array(self.conic.coordinates(np.atleast_1d(anomaly), self.h)))

    def arc(self, start: float, end: float) -> Array:
        """Return the points from one anomaly to another."""
        # They crowd towards the ends and the middle, where a long ellipse bends most.
        even = np.linspace(0, 4 * np.pi, POINTS)
        return self.at(start + (end - start) * (even - 0.9 * np.sin(even)) / (4 * np.pi))

    def anomaly_of(self, radius: float) -> float:
        """Return the outbound anomaly at a radius, or at apoapsis if the orbit turns back sooner."""
        if radius >= self.apoapsis:
            return self.lap / 2
        mu, energy = float(self.conic.mu[0]), float(self.conic.energy[0])
        r_dot_v_squared = 2 * (radius - self.periapsis) * (energy * (radius + self.periapsis) + mu)
        radial_speed = math.sqrt(max(r_dot_v_squared, 0)) / radius
        return float(self.conic.anomaly_at(np.array([radius]), np.array([radial_speed]))[0])

    def anomaly_towards(self, true_anomaly: float, radius: float) -> float:
        """Return the anomaly of the point with this true anomaly and radius."""
        if self.e < ROUND_ORBIT:
            return float(self.conic.anomaly_towards(np.array([true_anomaly]))[0])
        return math.copysign(self.anomaly_of(radius), math.sin(true_anomaly))

    def reach(self, *radii: float) -> float:
        """Return how far out to draw the orbit, so as to show these radii."""
        if self.closed:
            return self.apoapsis
        nearest = self.periapsis or (abs(self.a) if math.isfinite(self.a) else 0.0)
        surface = self._value("body_radius", 0.0)
        return max(OPEN_REACH * nearest, 2 * surface, *(1.3 * radius for radius in radii)) or 1.0

    def whole(self, reach: float) -> Array:
        """Return all of the orbit that lies within this radius."""
        end = self.anomaly_of(reach)
        return self.arc(-end, end)

    def onward(self, anomaly: float, reach: float, label: str) -> list[Item]:
        """Return the orbit from a point on. If it leaves the view, the part before the point is dashed."""
        end = self.anomaly_of(reach)
        if reach >= self.apoapsis or abs(anomaly) >= end:
            return [Item("path", self.whole(reach), label)]
        return [Item("guide", self.arc(-end, anomaly)), Item("path", self.arc(anomaly, end), label)]

    def velocity(self, anomaly: float, note: Message | None = None) -> list[Item]:
        """Return an arrow for the velocity at a point, or nothing if the body is at rest there."""
        anomalies, position = np.array([anomaly]), self.at(anomaly)
        radius = self.conic.radius(anomalies)
        outward = position / radius
        forward = self._sense * np.array([-outward[1], outward[0]])
        velocity = self.conic.radial_speed(anomalies, radius) * outward + self.h / radius * forward
        if np.hypot(*velocity)[0] > 0:
            return [Item("arrow", np.hstack([position, velocity]), "velocity", note=note)]
        return []

    @property
    def asymptote_angle(self) -> float:
        """The true anomaly of a hyperbola's outgoing asymptote."""
        return math.atan2(math.sqrt(self.p / abs(self.a)), -float(np.sign(self.conic.mu[0])))

    def asymptotes(self, reach: float) -> list[Item]:
        if self.closed or math.isinf(self.a) or not self.p:
            return []
        centre = points((self.periapsis - self.a, 0))
        length = 2 * reach + abs(centre[0, 0])
        incoming = centre + polar(length, -self.asymptote_angle)
        outgoing = centre + polar(length, self.asymptote_angle)
        return [Item("guide", self.placed(np.hstack([incoming, centre, outgoing])), "asymptotes")]

    def apsides(self) -> list[Item]:
        if self.e == 0:
            return []
        items = []
        if self.periapsis > 0:
            items.append(Item("periapsis", self.at(0.0), "periapsis", note=note("r_p = ", self.periapsis)))
        if self.closed:
            items.append(
                Item("apoapsis", self.at(self.lap / 2), "apoapsis", note=note("r_a = ", self.apoapsis))
            )
        return items

    def semi_axes(self, below: bool) -> list[Item]:
        """Return lines from an ellipse's centre to apoapsis, and to the side that is above it or `below`."""
        if not (self.closed and self.e and self.p):
            return []
        centre, b = self.periapsis - self.a, math.sqrt(self.a * self.p)
        major = points((centre, 0), (-self.apoapsis, 0))
        minor = points((centre, 0), (centre, -b if below else b))
        return [
            Item("dimension", self.placed(major), note=note("a = ", self.a)),
            Item("dimension", self.placed(minor), note=note("b = ", b)),
        ]

    def true_anomaly(self, angle: float, radius: float) -> list[Item]:
        """Return an arc about the focus that shows the true anomaly of a point at this radius."""
        if not (self.e and self.p and angle):
            return []
        swept = angle if self.closed or angle < math.pi else angle - 2 * math.pi
        arc = polar(min(0.45 * radius, 0.6 * self.periapsis), np.linspace(0, swept, 91))
        return [
            Item("guide", self.placed(points((0, 0), (self.periapsis, 0)))),
            Item("dimension", self.placed(arc), note=note("ν = ", angle, ANGLE)),
        ]
