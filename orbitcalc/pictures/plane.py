"""A solution's conic, laid in the plane of the picture."""

import math

import numpy as np

from orbitcalc.core.kinds import ANGLE
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.physics.kepler import ROUND_ORBIT, Conic
from orbitcalc.pictures.picture import Axis, Item, circle, note, points, polar, value
from orbitcalc.solver.solution import Solution

POINTS = 721
OPEN_REACH = 6  # an open orbit is drawn out to this many times its nearest radius


class Plane:
    """Periapsis lies along the direction `turn`, and the motion is anticlockwise unless `mirrored`."""

    def __init__(self, solution: Solution) -> None:
        self.solution, values = solution, solution.values
        self.e, self.periapsis = value(solution, "eccentricity"), value(solution, "periapsis")
        attracts = bool(values["attracts"][0])
        # A shape needs no masses: without them, any strength of the right sign will do.
        mu = value(solution, "mu", 1.0 if attracts else -1.0)
        parabola = value(solution, "specific_energy", 1.0) == 0 or (
            self.e == 1 and "semi_major_axis" not in values
        )
        self.a = math.inf if parabola else value(solution, "semi_major_axis")
        self.p = value(solution, "semi_latus_rectum", self.periapsis * (self.e + (1 if attracts else -1)))
        self.conic = Conic(*(np.array([x]) for x in (mu, -mu / (2 * self.a) + 0.0, self.e, self.periapsis)))
        self.h = np.array([math.sqrt(abs(mu) * self.p)])
        self.closed = attracts and 0 < self.a < math.inf
        self.apoapsis = 2 * self.a - self.periapsis if self.closed else math.inf
        self.lap = 2 * math.pi / float(self.conic.rate[0]) if self.closed else math.inf  # of the anomaly
        self.turn, self.mirrored = 0.0, False
        self.axes = (Axis("x"), Axis("y"))

    def oriented(self) -> "Plane":
        """As seen from +z if the orbit is flat, and else in its own plane with the node on +x."""
        if "argument_of_periapsis" in self.solution.values:
            tilt = value(self.solution, "inclination", 0.0)
            self.turn, self.mirrored = value(self.solution, "argument_of_periapsis"), tilt > math.pi / 2
            if tilt in (0, math.pi):
                self.turn += value(self.solution, "ascending_node", 0.0) * (-1 if self.mirrored else 1)
            else:
                self.axes = (Axis("along the line of nodes"), Axis("across it, in the orbit's plane"))
        return self

    def placed(self, xy: Array) -> Array:
        cos, sin = math.cos(self.turn), math.sin(self.turn)
        x, y = xy
        return np.array([x * cos - y * sin, (x * sin + y * cos) * (-1 if self.mirrored else 1)])

    def at(self, anomaly: Array | float) -> Array:
        return self.placed(np.array(self.conic.coordinates(np.atleast_1d(anomaly), self.h)))

    def arc(self, start: float, end: float) -> Array:
        # The points crowd towards the ends and the middle, where a long ellipse bends most.
        even = np.linspace(0, 4 * np.pi, POINTS)
        return self.at(start + (end - start) * (even - 0.9 * np.sin(even)) / (4 * np.pi))

    def anomaly_of(self, radius: float) -> float:
        """Outbound; half a lap if the orbit does not get that far."""
        if radius >= self.apoapsis:
            return self.lap / 2
        mu, energy = float(self.conic.mu[0]), float(self.conic.energy[0])
        climb = math.sqrt(max(2 * (radius - self.periapsis) * (energy * (radius + self.periapsis) + mu), 0))
        return float(self.conic.anomaly_at(np.array([radius]), np.array([climb / radius]))[0])

    def anomaly_towards(self, true_anomaly: float, radius: float) -> float:
        if self.e < ROUND_ORBIT:
            return float(self.conic.anomaly_towards(np.array([true_anomaly]))[0])
        return math.copysign(self.anomaly_of(radius), math.sin(true_anomaly))

    def reach(self, *radii: float) -> float:
        """How far out to draw, so as to show these radii."""
        if self.closed:
            return self.apoapsis
        nearest = self.periapsis or (abs(self.a) if math.isfinite(self.a) else 0.0)
        surface = value(self.solution, "body_radius", 0.0)
        return max(OPEN_REACH * nearest, 2 * surface, *(1.3 * radius for radius in radii)) or 1.0

    def whole(self, reach: float) -> Array:
        end = self.anomaly_of(reach)
        return self.arc(-end, end)

    def onward(self, anomaly: float, reach: float, label: str) -> list[Item]:
        """The orbit from a point on. If it leaves the view, what would have come before is only dashed."""
        end = self.anomaly_of(reach)
        if reach >= self.apoapsis or abs(anomaly) >= end:
            return [Item("path", self.whole(reach), label)]
        return [Item("guide", self.arc(-end, anomaly)), Item("path", self.arc(anomaly, end), label)]

    def velocity(self, anomaly: float, note: Message | None = None) -> list[Item]:
        s, position = np.array([anomaly]), self.at(anomaly)
        radius = self.conic.radius(s)
        outward = position / radius
        forward = np.array([-outward[1], outward[0]]) * (-1 if self.mirrored else 1)
        direction = self.conic.radial_speed(s, radius) * outward + self.h / radius * forward
        return (
            [Item("arrow", np.hstack([position, direction]), "velocity", note=note)]
            if np.hypot(*direction)[0] > 0
            else []
        )

    @property
    def asymptote_angle(self) -> float:
        return math.atan2(math.sqrt(self.p / abs(self.a)), -float(np.sign(self.conic.mu[0])))

    def asymptotes(self, reach: float) -> list[Item]:
        if self.closed or math.isinf(self.a) or not self.p:
            return []
        centre = points((self.periapsis - self.a, 0))
        ends = (
            centre + polar(2 * reach + abs(centre[0, 0]), side * self.asymptote_angle) for side in (-1, 1)
        )
        return [Item("guide", self.placed(np.hstack([next(ends), centre, next(ends)])), "asymptotes")]

    def apsides(self) -> list[Item]:
        if self.e == 0:
            return []
        items = []
        if self.periapsis > 0:
            items.append(Item("periapsis", self.at(0.0), "periapsis", note=note("", self.periapsis)))
        if self.closed:
            items.append(Item("apoapsis", self.at(self.lap / 2), "apoapsis", note=note("", self.apoapsis)))
        return items

    def semi_axes(self, below: bool) -> list[Item]:
        """From an ellipse's centre: to apoapsis, and to the side."""
        if not (self.closed and self.e and self.p):
            return []
        centre, minor = self.periapsis - self.a, math.sqrt(self.a * self.p)
        ends = {"a = ": (-self.apoapsis, 0.0), "b = ": (centre, -minor if below else minor)}
        return [
            Item("dimension", self.placed(points((centre, 0), end)), note=note(words, size))
            for (words, end), size in zip(ends.items(), (self.a, minor), strict=True)
        ]

    def true_anomaly(self, angle: float, radius: float) -> list[Item]:
        """An arc about the focus from periapsis, inside a point at this radius."""
        if not (self.e and self.p and angle):
            return []
        swept = angle if self.closed or angle < math.pi else angle - 2 * math.pi
        size = min(0.45 * radius, 0.6 * self.periapsis)
        return [
            Item("guide", self.placed(points((0, 0), (self.periapsis, 0)))),
            Item(
                "dimension",
                self.placed(polar(size, np.linspace(0, swept, 91))),
                note=note("ν = ", angle, ANGLE),
            ),
        ]


def radius_to(point: Array, note: Message | None) -> Item:
    return Item("dimension", np.hstack([points((0, 0)), point]), note=note)


def centre_of(solution: Solution) -> list[Item]:
    """The central body to scale, and the focus."""
    radius = value(solution, "body_radius", 0.0)
    body = [Item("body", circle(radius), solution.body or "central body")] if radius else []
    return [*body, Item("focus", points((0, 0)), "focus")]


def frame_of(*items: Item) -> Array:
    shown = np.hstack([item.points for item in items if item.role not in ("arrow", "guide")])
    return np.asarray(shown[:, ~np.isnan(shown).any(axis=0)])
