"""Slips that students make, each worked out here from the textbook's formulas, by no part of the program.

An entry is the question, the wrong answer, and a pattern that a hint naming that slip must match. The
slips and their patterns are model-labelled. For the shares in docs/accuracy.md, run:

    PYTHONPATH=.:tests python tests/interface/slips.py
"""

import json
import random
import re
import shlex
from collections import Counter
from functools import cache
from math import acos, asin, atan, cos, degrees, exp, log, log10, pi, radians, sin, sqrt, tan

from support import run

GM, R, G = 398600.0, 6378.0, 6.674e-11  # km and s, to the digits that a student keeps
SUN, AU, KE = 1.327e11, 1.496e8, 1.44  # KE is e²/4πε₀ in MeV fm
SLIPS = []

SIGN, ROOT, POWER = "sign|minus|subtraction", "root", "squared|cubed|power"
TWO, FLAT, ANGLES = r"factor of (1/)?2\b|half|halved", "constant|surface value", "degree|radian"
QUADRANT, UNITS = "quadrant|supplement", "mixed up|converted|power of ten"


def slips(line, *entries):
    for name, value, unit, pattern in entries:
        SLIPS.append((line, name, value, unit, pattern))


def period(a, mu=GM):
    return 2 * pi * sqrt(a**3 / mu)


def vis_viva(r, a, mu=GM):
    return sqrt(mu * (2 / r - 1 / a))


def eccentric(mean, e):
    anomaly = mean
    for _ in range(200):
        anomaly = mean + e * sin(anomaly)
    return anomaly


r = R + 650
slips(
    "circular --altitude 650km",
    ("speed", sqrt(GM / 650), "km/s", "altitude was used as the radius"),
    ("speed", sqrt(GM / R), "km/s", "left out"),
    ("speed", sqrt(2 * GM / r), "km/s", "escape"),
    ("speed", sqrt(9.8e-3 * r), "km/s", FLAT),
    ("speed", GM / r, "km/s", ROOT),
    ("speed", sqrt(GM * 1e9 / r), "m/s", UNITS),
    ("speed", sqrt(GM / (2 * R + 650)), "km/s", "diameter"),
    ("speed", sqrt(GM * 1e9) / (r * 1e3), "m/s", "squared|acceleration"),
    ("period", sqrt(r**3 / GM), "s", "2 ?π"),
    ("period", period(r) / 2, "s", TWO),
    ("period", 2 * pi * sqrt((r * 1e3) ** 2 / (GM * 1e9)), "s", POWER),
    ("period", period(R), "s", "left out"),
    ("acceleration", 9.8, "m/s2", "surface"),
    ("acceleration", GM * 1e6 / r, "m/s2", POWER),
    ("specific_energy", -GM / r, "km2/s2", TWO),
    ("specific_energy", GM / (2 * r), "km2/s2", SIGN),
    ("angular_velocity", 1 / period(r), "rad/s", "2 ?π"),
)
cube = GM * (43200 / (2 * pi)) ** 2
slips(
    "circular --period 12h",
    ("altitude", cube ** (1 / 3), "km", "radius from the centre"),
    ("radius", cube ** (1 / 3) - R, "km", "altitude"),
    ("radius", sqrt(cube * 1e9), "m", ROOT),
    ("radius", (GM * (12 / (2 * pi)) ** 2) ** (1 / 3), "km", UNITS),
    ("radius", (GM * 43200**2 / (2 * pi)) ** (1 / 3), "km", "π"),
    ("radius", (GM * 43200 / (4 * pi**2)) ** (1 / 3), "km", POWER),
    ("altitude", cube ** (1 / 3) + R, "km", SIGN),
)
slips(
    "circular --body mars --altitude 400km",
    ("speed", sqrt(GM / 3796), "km/s", "Earth's mass"),
    ("speed", sqrt(42828 / 6778), "km/s", "Earth's radius"),
    ("period", period(3796, SUN), "s", "Sun's mass"),
)
r = R + 800
slips(
    "circular --altitude 800km --mass2 500kg",
    ("kinetic_energy", 500e6 * GM / r, "J", TWO),
    ("energy", -500e6 * GM / r, "J", f"{TWO}|potential"),
    ("potential_energy", 500 * 9.8 * 800e3, "J", "mgh"),
    ("potential_energy", 500e6 * GM / r, "J", SIGN),
    ("kinetic_energy", 250e3 * sqrt(GM / r), "J", POWER),
)
a, e = 20000, 0.6
slips(
    "ellipse -a 20000km -e 0.6",
    ("periapsis", a * (1 + e), "km", f"apoapsis|{SIGN}"),
    ("periapsis", a * (1 - e**2), "km", "latus|squared"),
    ("periapsis", a * e, "km", "focal"),
    ("semi_minor_axis", a * (1 - e**2), "km", f"{ROOT}|latus"),
    ("semi_minor_axis", a * sqrt(1 - e), "km", POWER),
    ("semi_minor_axis", a * sqrt(1 + e**2), "km", SIGN),
    ("periapsis_speed", sqrt(GM / 8000), "km/s", "circular"),
    ("periapsis_speed", sqrt(GM * (2 / 8000 + 1 / a)), "km/s", SIGN),
    ("periapsis_speed", sqrt(GM * (1 / 8000 - 1 / a)), "km/s", TWO),
    ("apoapsis_speed", vis_viva(8000, a), "km/s", "periapsis"),
    ("period", period(2 * a), "s", "major axis"),
    ("period", period(a + R), "s", "altitude"),
    ("specific_energy", -GM / a, "km2/s2", TWO),
    ("specific_angular_momentum", sqrt(GM * a), "km2/s", r"semi-major|1 - e"),
    ("area", pi * a * a, "km2", "semi-major"),
    ("areal_velocity", sqrt(GM * a * (1 - e**2)), "km2/s", f"{TWO}|angular momentum"),
)
low, high = R + 300, R + 3000
slips(
    "ellipse --periapsis-altitude 300km --apoapsis-altitude 3000km",
    ("eccentricity", 2700 / 3300, "", "altitude"),
    ("semi_major_axis", 1650, "km", "altitude"),
    ("semi_major_axis", low + high, "km", f"major axis|{TWO}"),
    ("eccentricity", low / high, "", "ratio"),
    ("eccentricity", (high + low) / (high - low), "", "upside down"),
    ("period", period(high), "s", "apoapsis"),
    ("period", period(low + high), "s", f"major axis|{TWO}"),
)
a, e, nu = 15000, 0.4, radians(110)
p, E = a * (1 - e**2), 2 * atan(sqrt((1 - e) / (1 + e)) * tan(nu / 2))
n, r = sqrt(GM / a**3), p / (1 + e * cos(nu))
upside_down = 2 * atan(sqrt((1 + e) / (1 - e)) * tan(nu / 2))
slips(
    "ellipse -a 15000km -e 0.4 --true-anomaly 110",
    ("radius", p / (1 - e * cos(nu)), "km", SIGN),
    ("radius", p / (1 + e * sin(nu)), "km", "sine"),
    ("radius", p / (1 + e * cos(110)), "km", ANGLES),
    ("radius", a / (1 + e * cos(nu)), "km", r"semi-major|1 - e"),
    ("speed", sqrt(GM / r), "km/s", "circular"),
    ("time_since_periapsis", nu / n, "s", "true anomaly"),
    ("time_since_periapsis", E / n, "s", r"eccentric anomaly|sin"),
    ("time_since_periapsis", (E + e * sin(E)) / n, "s", SIGN),
    ("time_since_periapsis", radians(degrees(E) - e * sin(E)) / n, "s", ANGLES),
    ("time_since_periapsis", (nu - e * sin(nu)) / n, "s", "true anomaly"),
    ("eccentric_anomaly", degrees(E / 2), "deg", TWO),
    ("eccentric_anomaly", degrees(upside_down), "deg", "upside down|swapped"),
    ("flight_path_angle", 90 - degrees(atan(e * sin(nu) / (1 + e * cos(nu)))), "deg", "zenith|complement"),
)
slips(
    "binary-mass --separation 12au --period 30yr",
    ("total_mass", 12**2 / 30**3, "Msun", POWER),
    ("total_mass", 12**3 / 30, "Msun", POWER),
    ("total_mass", 12**2 / 30**2, "Msun", POWER),
    ("total_mass", 30**2 / 12**3, "Msun", "upside down"),
    ("total_mass", 6**3 / 30**2, "Msun", "major axis"),
    ("total_mass", (12 * AU * 1e3) ** 3 / (G * (30 * 3.156e7) ** 2), "kg", "π"),
    ("total_mass", 4 * pi**2 * (12 * AU * 1e3) ** 3 / (G * 30**2), "kg", UNITS),
)
total = (7.5 / 0.379) ** 3 / 50.1**2
slips(
    "binary-mass --period 50.1yr --angular-separation 7.5arcsec --parallax 0.379arcsec --mass-ratio 0.5",
    ("mass1", total / 3, "Msun", "mass of body 2"),
    ("mass1", total, "Msun", "total mass"),
    ("total_mass", (7.5 * 0.379) ** 3 / 50.1**2, "Msun", "multipl|upside down"),
    ("total_mass", 7.5**3 / 50.1**2, "Msun", "distance|parallax|factor of D"),
)
slips(
    "binary-mass --period 8d --k1 40km/s --k2 90km/s --inclination 60",
    ("mass_ratio", 90 / 40, "", "upside down"),
    ("total_mass", 8 * 86400 * 130e3**3 / (2 * pi * G), "kg", "sin|inclination"),
)
slips(
    "launch --speed 4km/s --elevation 90",
    ("max_altitude", 4000**2 / (2 * 9.8), "m", FLAT),
    ("max_altitude", 1 / (1 / R - 16 / (2 * GM)), "km", "radius from the centre"),
    ("max_altitude", 1 / (1 / R - 16 / GM) - R, "km", TWO),
    ("flight_time", 2 * 4000 / 9.8, "s", FLAT),
)
slips(
    "launch --speed 3km/s --elevation 35",
    ("ground_range", 3000**2 * sin(radians(70)) / 9.8, "m", FLAT),
    ("max_altitude", (3000 * sin(radians(35))) ** 2 / (2 * 9.8), "m", FLAT),
    ("specific_angular_momentum", R * 3 * sin(radians(35)), "km2/s", "sine|zenith|radial"),
)
slips(
    "launch --body moon --max-altitude 500km --elevation 90",
    ("speed", sqrt(2 * 1.624 * 500e3), "m/s", FLAT),
    ("speed", sqrt(4903 * (1 / 1737 - 1 / 2237)), "km/s", TWO),
)
slips(
    "launch --altitude 1000km",
    ("escape_speed", sqrt(GM / (R + 1000)), "km/s", f"circular|{TWO}"),
    ("escape_speed", sqrt(2 * GM / R), "km/s", "surface"),
)
r, v, gamma = 8000, 8.2, radians(-15)
h, energy = r * v * cos(gamma), v**2 / 2 - GM / r
e = sqrt(1 + 2 * energy * h**2 / GM**2)
slips(
    "classify --radius 8000km --speed 8.2km/s --flight-path-angle -15",
    ("specific_energy", v**2 / 2 + GM / r, "km2/s2", SIGN),
    ("specific_energy", v**2 - GM / r, "km2/s2", TWO),
    ("specific_angular_momentum", r * v, "km2/s", "cos"),
    ("semi_major_axis", -GM / energy, "km", f"{TWO}|major axis"),
    ("eccentricity", e**2, "", ROOT),
    ("eccentricity", r * v**2 / GM - 1, "", "cos|horizontal|angle"),
    ("true_anomaly", degrees(acos((h**2 / (GM * r) - 1) / e)), "deg", QUADRANT),
    ("periapsis", h**2 / GM / (1 - e), "km", f"apoapsis|{SIGN}"),
)
slips(
    'classify --position "-6045,-3490,2500 km" --velocity "-3.457,6.618,2.533 km/s"',
    ("inclination", 180 - 153.25, "deg", QUADRANT),
    ("ascending_node", 360 - 255.28, "deg", QUADRANT),
    ("specific_angular_momentum", 7414.3 * 7.8845, "km2/s", "cos|right angles"),
)
slips(
    "classify --periapsis 7000km -e 1.8",
    ("excess_speed", sqrt(GM * 2.8 / 7000), "km/s", "periapsis speed"),
    ("excess_speed", sqrt(GM * 2.8 / 7000) - sqrt(2 * GM / 7000), "km/s", "squares"),
    ("deflection", degrees(asin(1 / 1.8)), "deg", TWO),
    ("deflection", 2 * degrees(acos(1 / 1.8)), "deg", "cosine|supplement"),
)
a, e = 12000, 0.35
M = sqrt(GM / a**3) * 2400
E = eccentric(M, e)
slips(
    "propagate -a 12000km -e 0.35 --time 40min",
    ("true_anomaly", degrees(M), "deg", "mean anomaly"),
    ("true_anomaly", degrees(E), "deg", "eccentric anomaly"),
    ("eccentric_anomaly", degrees(eccentric(M, -e)), "deg", SIGN),
    ("radius", a * (1 + e * cos(E)), "km", SIGN),
    ("radius", a * (1 - e * cos(M)), "km", "mean anomaly"),
    ("mean_anomaly", degrees(M / 60), "deg", UNITS),
    ("true_anomaly", degrees(atan(sqrt((1 + e) / (1 - e)) * tan(E / 2))), "deg", TWO),
)
k = 79 * 2 * KE
slips(
    "scatter --charge1 79e --charge2 2e --energy 6MeV --deflection 40",
    ("impact_parameter", k / 12 / tan(radians(40)), "fm", "half angle"),
    ("impact_parameter", k / 12 * tan(radians(20)), "fm", "multipl|upside down"),
    ("impact_parameter", k / 6 / tan(radians(20)), "fm", TWO),
    ("impact_parameter", k / 24 / tan(radians(20)), "fm", f"charge|q_?2|{TWO}"),
    ("periapsis", k / 6, "fm", "head-on"),
    ("cross_section", (k / 24) ** 2 / sin(radians(20)) ** 2 / 100, "barn/sr", POWER),
)
e = 1 + 7000 * 16 / 324859
slips(
    "scatter --body venus --excess-speed 4km/s --periapsis 7000km",
    ("deflection", degrees(asin(1 / e)), "deg", TWO),
    ("deflection", 2 * degrees(asin(1 / (1 + 7000 * 16 / GM))), "deg", "Earth's mass"),
    ("periapsis_speed", 4 + sqrt(2 * 324859 / 7000), "km/s", "squares"),
    ("impact_parameter", 7000, "km", "periapsis"),
)
slips(
    "reduce --mass1 5kg --mass2 2kg --spring-constant 30N/m",
    ("reduced_mass", 7 / 10, "kg", "upside down"),
    ("reduced_mass", 10 / 3, "kg", SIGN),
    ("angular_frequency", sqrt(30 / 7), "rad/s", "total mass"),
    ("angular_frequency", sqrt(30 / 2), "rad/s", "reduced mass"),
    ("angular_frequency", 30 * 0.7, "rad/s", ROOT),
    ("period", 2 * pi * sqrt(30 * 0.7), "s", "upside down|multipl"),
)
slips(
    "reduce --si --mass1 3 --mass2 2 --position1 0,0 --velocity1 0,1 --position2 4,0 --velocity2 0,6",
    ("relative_kinetic_energy", 5 * 25 / 2, "J", "total mass"),
    ("relative_kinetic_energy", 1.2 * 49 / 2, "J", SIGN),
    ("cm_kinetic_energy", 5 * 9, "J", TWO),
)
slips(
    "central --potential kepler --energy -0.3 --angular-momentum 0.9",
    ("periapsis", (1 + sqrt(1 - 0.6 * 0.81)) / 0.6, "", "apoapsis"),
    ("radial_period", pi * (1 / 0.6) ** 1.5, "", TWO),
    ("apsidal_angle", 360, "deg", TWO),
    ("circular_radius", 0.9, "", POWER),
)
inner, outer = R + 250, R + 20200
a = (inner + outer) / 2
first, second = vis_viva(inner, a) - sqrt(GM / inner), sqrt(GM / outer) - vis_viva(outer, a)
slips(
    "transfer --from-altitude 250km --to-altitude 20200km",
    ("delta_v", first, "km/s", "burn 1|Δv_?2"),
    ("delta_v", first - second, "km/s", SIGN),
    ("delta_v", sqrt(GM / inner) - sqrt(GM / outer), "km/s", "circular speeds"),
    ("burn1", vis_viva(inner, a), "km/s", "speed at departure|periapsis speed|term"),
    ("burn1", vis_viva(250, 10225) - sqrt(GM / 250), "km/s", "altitude"),
    ("burn1", vis_viva(inner, 2 * a) - sqrt(GM / inner), "km/s", f"{TWO}|major axis"),
    ("flight_time", period(a), "s", "period"),
    ("flight_time", period(outer) / 2, "s", "radius at arrival|apoapsis"),
    ("phase_angle", 180 * (a / outer) ** 1.5, "deg", "180"),
)
apogee, circle, turn = vis_viva(outer, a), sqrt(GM / outer), radians(30)
slips(
    "transfer --from-altitude 250km --to-altitude 20200km --plane-change 30",
    (
        "delta_v",
        first + sqrt(apogee**2 + circle**2 - 2 * apogee * circle * cos(turn)),
        "km/s",
        "plane-change1",
    ),
    ("delta_v", first + second + 2 * circle * sin(turn / 2), "km/s", "burn of its own"),
    ("delta_v", first + second, "km/s", "plane change"),
)
slips(
    "transfer --body sun --from-radius 1au --to-radius 5.2au",
    ("flight_time", 3.1**1.5, "yr", "period"),
    ("synodic_period", 1 / (1 + 5.2**-1.5), "yr", SIGN),
    ("burn1", vis_viva(AU, 3.1 * AU) - sqrt(GM / AU), "km/s", "Earth's mass"),
)
slips(
    'lambert --from-position "5000,10000,2100 km" --to-position "-14600,2500,7000 km" --flight-time 1h',
    ("transfer_angle", 360 - 100.29, "deg", "quadrant|long way"),
    ("transfer_angle", 180 - 100.29, "deg", QUADRANT),
    ("from_speed", sqrt(19600**2 + 7500**2 + 4900**2) / 3600, "km/s", "straight"),
)
slips(
    "gravity --mass1 80kg --mass2 1200kg -r 2.5m",
    ("force", G * 80 * 1200 / 2.5, "N", POWER),
    ("force", G * 1280 / 2.5**2, "N", "added|total"),
    ("force", 80 * 1200 / 2.5**2, "N", "factor of G"),
    ("potential_energy", -G * 80 * 1200 / 2.5**2, "J", POWER),
    ("acceleration2", G * 1200 / 2.5**2, "m/s2", "acceleration of body 1|mass of body 2"),
)
slips(
    "gravity --altitude 2000km --mass2 70kg",
    ("force", 70 * 9.8, "N", "surface"),
    ("force", 70e3 * GM / 2000**2, "N", "altitude was used"),
    ("force", 70 * 9.8 * R / (R + 2000), "N", POWER),
    ("force", 70e9 * GM / (R + 2000) ** 2, "N", UNITS),
    ("escape_speed", sqrt(GM / (R + 2000)), "km/s", TWO),
)
slips(
    "gravity --mass1 6e23kg --body-diameter 6000km",
    ("surface_gravity", G * 6e23 / 6e6**2, "m/s2", "diameter"),
    ("density", 6e23 / (4 * pi * 3e6**3), "kg/m3", r"factor of (1/)?3"),
    ("density", 6e23 / (4 / 3 * pi * 3e6**2), "kg/m3", POWER),
    ("schwarzschild_radius", 2 * G * 6e23 / 2.998e8, "m", POWER),
)
slips(
    "gravity --body earth --mass2 moon -r 384400km",
    ("null_point", 384400 / 1.0123, "km", ROOT),
    ("null_point", 384400 - 384400 / (1 + sqrt(0.0123)), "km", "other body|upside down"),
    ("hill_radius", 384400 * 0.0123 ** (1 / 3), "km", r"factor of (1/)?3"),
    ("sphere_of_influence", 384400 * 0.0123**2.5, "km", POWER),
)
slips(
    "burn --wet-mass 12t --dry-mass 4t --isp 320s",
    ("delta_v", 320 * log(3), "m/s", "g_?0|g₀|standard gravity|impulse"),
    ("delta_v", 320 * 9.81 * log10(3), "m/s", "base 10"),
    ("delta_v", 320 * 9.81 * log(12 / 8), "m/s", "propellant"),
    ("delta_v", 320 * 9.81 * 3, "m/s", "logarithm"),
)
slips(
    "burn --wet-mass 2000kg --delta-v 1.8km/s --isp 300s",
    ("propellant_mass", 2000 * exp(-1800 / 2943), "kg", "dry mass"),
    ("propellant_mass", 2000 * (exp(1800 / 2943) - 1), "kg", f"{SIGN}|dry mass"),
    ("dry_mass", 2000 * exp(-1800 / 300), "kg", "g_?0|g₀|standard gravity|impulse"),
)
r = R + 300
slips(
    "burn --altitude 300km --to escape",
    ("delta_v", sqrt(2 * GM / r), "km/s", "that is the (escape )?speed|term"),
    ("delta_v", (sqrt(2) - 1) * sqrt(GM / R), "km/s", "left out"),
    ("delta_v", (sqrt(2) + 1) * sqrt(GM / r), "km/s", SIGN),
)
slips(
    "burn --altitude 300km --plane-change 40",
    ("delta_v", 2 * sqrt(GM / r) * sin(radians(40)), "km/s", "half angle"),
    ("delta_v", sqrt(GM / r) * sin(radians(20)), "km/s", TWO),
    ("delta_v", 2 * sqrt(GM / r) * sin(20), "km/s", ANGLES),
)
v = sqrt(GM / r) + 0.9
a = 1 / (2 / r - v**2 / GM)
slips(
    "burn --altitude 300km --prograde 900m/s",
    ("apoapsis_altitude", 2 * a - r, "km", "radius from the centre"),
    ("apoapsis", 2 * a, "km", "major axis|term"),
    ("semi_major_axis", 1 / (2 / r - (v - 1.8) ** 2 / GM), "km", SIGN),
)
slips(
    "phasing --radius 42164km --phase-angle 20 --revolutions 2",
    ("phasing_period", period(42164) * (1 + 20 / 720), "s", SIGN),
    ("phasing_period", period(42164) * (1 - 20 / 360), "s", "revolutions|lap|1/N"),
    ("delta_v", sqrt(GM / 42164) - vis_viva(42164, 42164 * (1 - 20 / 720) ** (2 / 3)), "km/s", f"{TWO}|burn"),
)
MARS = 2.2794e8
a = (AU + MARS) / 2
excess, r = vis_viva(AU, a, SUN) - sqrt(SUN / AU), R + 300
arrival = sqrt(SUN / MARS) - vis_viva(MARS, a, SUN)
slips(
    "voyage --from earth --to mars --from-altitude 300km --to-altitude 500km",
    ("burn1", excess, "km/s", "excess speed"),
    ("burn1", excess + (sqrt(2) - 1) * sqrt(GM / r), "km/s", "squares"),
    ("burn1", sqrt(excess**2 + 2 * GM / r), "km/s", "injection|term"),
    ("burn1", sqrt(excess**2 + GM / r) - sqrt(GM / r), "km/s", TWO),
    ("burn2", sqrt(arrival**2 + 2 * GM / 3896) - sqrt(GM / 3896), "km/s", "Earth's mass|origin"),
    ("burn2", sqrt(arrival**2 + 2 * 42828 / 500) - sqrt(42828 / 500), "km/s", "altitude was used"),
    ("c3", excess, "km2/s2", POWER),
    ("flight_time", period(a, SUN), "s", "period"),
    ("from_excess_speed", vis_viva(AU, a, SUN), "km/s", "initial speed|term"),
)
planet, craft = sqrt(SUN / 7.7834e8), vis_viva(7.7834e8, (AU + 9e8) / 2, SUN)
across = sqrt(2 * SUN * AU * 9e8 / (AU + 9e8)) / 7.7834e8
excess = sqrt(craft**2 + planet**2 - 2 * planet * across)
e = 1 + 3e5 * excess**2 / 1.2669e8
slips(
    "flyby --planet jupiter --periapsis 1au --apoapsis 9e8km --flyby-radius 300000km",
    ("flyby_excess_speed", planet - craft, "km/s", "cos|direction|angle"),
    ("flyby_deflection", degrees(asin(1 / e)), "deg", TWO),
    (
        "flyby_deflection",
        2 * degrees(asin(1 / (1 + 3e5 * craft**2 / 1.2669e8))),
        "deg",
        "initial speed was used",
    ),
    ("velocity_change", 2 * excess, "km/s", r"sin|1/e"),
)


def hint_for(line, claim):
    """None if there is no hint, and "right" if the answer is marked right."""
    outcome = run(f"{line} --check {shlex.quote(claim)} --json")
    assert outcome.status < 2, (line, claim, outcome.out)
    (check,) = json.loads(outcome.out)["checks"]
    return "right" if check["correct"] else check["hint"]


def outcomes(digits=3, entries=SLIPS):
    for line, name, value, unit, pattern in entries:
        claim = f"{name}={value:.{digits - 1}e}{unit}"
        hint = hint_for(line, claim)
        # The formulas that follow the words could match by accident.
        words = " ".join(each.partition(". ")[0] for each in (hint or "").split("; or else "))
        named = re.search(pattern, words) or (pattern.startswith("plane-") and pattern in (hint or ""))
        yield "none" if hint is None else "named" if named else "misleading", line, claim, hint


@cache
def results_of(line):
    return json.loads(run(f"{line} --json").out)["results"]


def chance_rate(count, digits=3, most=10.0):
    """The share of wrong answers, off by a random factor of 1.02 or more, that get a hint."""
    chance, hinted = random.Random(4), []
    while len(hinted) < count:
        line, name, *_ = chance.choice(SLIPS)
        truth = results_of(line)[name]
        factor = (1.02 * (most / 1.02) ** chance.random()) ** chance.choice([-1, 1])
        hint = hint_for(line, f"{name}={truth['value'] * factor:.{digits - 1}e} {truth.get('unit', '')}")
        if hint != "right":
            hinted.append(hint is not None)
    return sum(hinted) / count


if __name__ == "__main__":
    print(f"{len(SLIPS)} slips:", dict(Counter(each[0] for each in outcomes())))
    for digits, most in ((2, 10), (3, 10), (3, 1.5)):
        print(
            f"by chance, to {digits} digits and up to {most} times off: {chance_rate(300, digits, most):.1%}"
        )
