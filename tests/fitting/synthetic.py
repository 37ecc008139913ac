"""Seeded tables of measurements, from the textbook's formulas and with none of orbitcalc's own.

Run it for the figures in docs/accuracy.md: PYTHONPATH=.:tests python tests/fitting/synthetic.py 100
"""

import sys
import warnings
from typing import NamedTuple

import numpy as np
from support import AU, DAY, MSUN, YEAR, G

import orbitcalc

ARCSEC = np.pi / 648_000
PARSEC = AU / ARCSEC


class Binary(NamedTuple):
    """In SI and radians. The argument of periapsis is body 2's, and the node is where body 2 recedes."""

    period: float
    eccentricity: float
    mass1: float = 1.2 * MSUN
    mass2: float = 0.7 * MSUN
    inclination: float = 1.0
    ascending_node: float = 4.0
    argument_of_periapsis: float = 2.0
    periapsis_time: float = 0.0
    distance: float = 20 * PARSEC
    systemic_velocity: float = 12e3

    @property
    def total_mass(self):
        return self.mass1 + self.mass2

    @property
    def semi_major_axis(self):
        return np.cbrt(G * self.total_mass * (self.period / (2 * np.pi)) ** 2)

    @property
    def angular_separation(self):
        return self.semi_major_axis / self.distance

    @property
    def k2(self):
        a2 = self.semi_major_axis * self.mass1 / self.total_mass
        return 2 * np.pi * a2 * np.sin(self.inclination) / (self.period * np.sqrt(1 - self.eccentricity**2))

    @property
    def k1(self):
        return self.k2 * self.mass2 / self.mass1

    def seen(self, time):
        """Return each column's true values."""
        e, node, i = self.eccentricity, self.ascending_node, self.inclination
        mean = 2 * np.pi * ((time - self.periapsis_time) / self.period % 1)
        anomaly = np.full_like(mean, np.pi)  # from here Newton's method always converges
        for _ in range(40):
            anomaly -= (anomaly - e * np.sin(anomaly) - mean) / (1 - e * np.cos(anomaly))
        u = self.argument_of_periapsis + 2 * np.arctan(np.sqrt((1 + e) / (1 - e)) * np.tan(anomaly / 2))
        r = self.angular_separation * (1 - e * np.cos(anomaly))
        wave = np.cos(u) + e * np.cos(self.argument_of_periapsis)
        return {
            "rv1": self.systemic_velocity - self.k1 * wave,
            "rv2": self.systemic_velocity + self.k2 * wave,
            "north": r * (np.cos(u) * np.cos(node) - np.sin(u) * np.sin(node) * np.cos(i)),
            "east": r * (np.cos(u) * np.sin(node) + np.sin(u) * np.cos(node) * np.cos(i)),
        }


def table(binary, time, columns, noise, random, stated=1.0):
    """Return columns by title. `noise` is a fraction of the amplitude, and `stated` of it is declared."""
    found, seen = {"time [d]": time / DAY}, binary.seen(time)
    for name in columns.split():
        size = {"rv1": binary.k1, "rv2": binary.k2}.get(name, binary.angular_separation)
        unit, scale = ("m/s", 1) if name.startswith("rv") else ("arcsec", ARCSEC)
        sigma = noise * size * (random.uniform(0.7, 1.3, len(time)) if stated else np.ones(len(time)))
        found[f"{name} [{unit}]"] = (seen[name] + sigma * random.normal(size=len(time))) / scale
        if stated:
            found[f"{name}_uncertainty [{unit}]"] = stated * sigma / scale
    return found


def as_csv(columns):
    return "".join(",".join(map(str, row)) + "\n" for row in [columns, *zip(*columns.values(), strict=True)])


def nights(count, span, random):
    """Return times as an observer gets them: within six hours each night, for eight months a year."""
    days = np.arange(int(span / DAY))
    return np.sort(random.choice(days[days % 365.25 < 245], count) + random.uniform(0, 0.25, count)) * DAY


class Survey(NamedTuple):
    """A kind of data set. Periods, in days, are drawn evenly in their logarithm."""

    columns: str
    periods: tuple[float, float]
    eccentricities: tuple[float, float]
    count: int
    span: float
    noise: float
    stated: float = 1.0

    def draw(self, seed):
        random = np.random.default_rng(seed)
        period = DAY * np.exp(random.uniform(*np.log(self.periods)))
        binary = Binary(
            period,
            random.uniform(*self.eccentricities),
            inclination=np.arccos(random.uniform(-0.9, 0.9)),
            ascending_node=random.uniform(0, 2 * np.pi),
            argument_of_periapsis=random.uniform(0, 2 * np.pi),
            periapsis_time=random.uniform(0, period),
        )
        time = nights(self.count, self.span, random)
        return binary, table(binary, time, self.columns, self.noise, random, self.stated)


SURVEYS = {
    "planets": Survey("rv1", (0.5, 700), (0.1, 0.6), 50, 3 * YEAR, 0.1),
    "0.8 days": Survey("rv1", (0.75, 0.85), (0, 0.1), 50, 3 * YEAR, 0.2),
    "e = 0.85": Survey("rv1", (5, 300), (0.85, 0.85), 80, 3 * YEAR, 0.03),
    "sparse": Survey("rv1", (2, 300), (0.1, 0.6), 15, YEAR, 0.05),
    "double-lined": Survey("rv1 rv2", (1, 100), (0.1, 0.6), 20, YEAR, 0.02, stated=0),
    "50 years": Survey("east north", (45 * 365, 55 * 365), (0.1, 0.8), 40, 70 * YEAR, 0.02),
    "combined": Survey("east north rv1 rv2", (700, 5000), (0.1, 0.8), 30, 15 * YEAR, 0.03, stated=0.5),
}
COMPARED = ("period", "eccentricity", "k1", "k2", "angular_separation", "inclination", "total_mass", "mass2")


def misses(binary, result):
    """Return how far each fitted result is from the truth, in its own standard deviations."""
    names = [name for name in COMPARED if name in result and name not in result.given]
    return {n: (result[n].si.value - getattr(binary, n)) / result.uncertainty(n).si.value for n in names}


def measure(name, count):
    survey, found, warned, refused, gaps = SURVEYS[name], 0, 0, 0, []
    for seed in range(1000, 1000 + count):
        binary, columns = survey.draw(seed)
        try:
            result = orbitcalc.fit(columns)
        except orbitcalc.OrbitError:
            refused += 1
            continue
        if abs(survey.span / binary.period - survey.span / result.period.si.value) < 0.25:
            found += 1
            gaps += misses(binary, result).values()
        else:
            warned += bool(result.cautions)
    within = [f"{np.mean(np.abs(gaps) < reach):.0%}" for reach in (1, 2)]
    wrong = count - found - refused
    print(f"{name}: found {found}, refused {refused}, wrong {wrong} ({warned} warned), within", *within)


def measure_noise(count):
    passed = 0
    for seed in range(count):
        random = np.random.default_rng(seed)
        size = (12, 20, 40, 80)[seed % 4]
        columns = {"time [d]": nights(size, YEAR, random) / DAY, "rv [m/s]": random.normal(size=size)}
        try:
            passed += bool(orbitcalc.fit(columns))
        except orbitcalc.OrbitError:
            continue
    print(f"noise: {passed} of {count} taken for orbits")


if __name__ == "__main__":
    warnings.simplefilter("ignore", orbitcalc.OrbitWarning)
    for each in sys.argv[2:] or [*SURVEYS, "noise"]:
        measure_noise(4 * int(sys.argv[1])) if each == "noise" else measure(each, int(sys.argv[1]))
