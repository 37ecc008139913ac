"""More slips, and right answers in a book's conventions. All are model-labelled.

They are worked out from the textbook's formulas, as in slips.py. The entries at odd places in each list are
held out: do not tune the hints on them. For the shares in docs/accuracy.md, run:

    PYTHONPATH=.:tests python -m interface.fresh_answers
"""

from collections import Counter
from math import acos, asin, atan, cos, degrees, exp, log, pi, radians, sin, sqrt, tan

from .slips import (
    ANGLES,
    AU,
    FLAT,
    GM,
    POWER,
    QUADRANT,
    ROOT,
    SIGN,
    SUN,
    TWO,
    UNITS,
    G,
    R,
    hint_for,
    outcomes,
    period,
    vis_viva,
)

SLIPS, RIGHT = [], []
MARS, MOON, EARTH_G, HEIGHT = 42828, 4903, r"Earth's (g|surface|mass and)|9\.8", "altitude|height"


def slips(line, *entries):
    SLIPS.extend((line, *entry) for entry in entries)


def right(line, *entries):
    """An entry is a name, a value, its unit and the digits to type."""
    for name, value, unit, digits in entries:
        RIGHT.append((line, f"{name}={value:.{digits - 1}e}{unit}"))


r = R + 1400
slips(
    "circular --altitude 1400km --mass2 900kg",
    ("speed", sqrt(GM / (R - 1400)), "km/s", f"{SIGN}|altitude"),
    ("period", 2 * pi * R / sqrt(GM / r), "s", "body radius|surface|altitude"),
    ("energy", 900e6 * 1.5 * GM / r, "J", f"{SIGN}|potential"),
    ("force", 900 * 9.8, "N", "surface"),
    ("period", 2 * pi * 1400 / sqrt(GM / r), "s", HEIGHT),
    ("angular_momentum", 900e6 * 1400 * sqrt(GM / r), "kg m2/s", HEIGHT),
    ("potential_energy", -900e6 * GM / 1400, "J", HEIGHT),
    ("kinetic_energy", 450 * GM / r, "J", UNITS),
    ("speed", sqrt(G * 900 / (r * 1e3)), "m/s", "mass of body 2|orbiting|second mass"),
    ("speed", sqrt(9.8 * 5.97e24 / (r * 1e3)), "m/s", r"\bg\b"),
)
slips(
    "circular --radius 1.07e6km --period 7.155d",
    ("mass1", 4 * pi**2 * 1.07e9**3 / (9.8 * 618192**2), "kg", r"\bg\b"),
    ("mass1", 4 * pi**2 * 1.07e6**3 / (G * 618192**2), "kg", UNITS),
    ("mass1", 4 * pi**2 * 1.07e9**3 / (G * (7.155 * 24) ** 2), "kg", UNITS),
    ("mass1", 4 * pi * 1.07e9**3 / (G * 618192**2), "kg", "π"),
    ("speed", 1.07e9 / 618192, "m/s", "2 ?π"),
    ("speed", pi * 1.07e9**2 / 618192, "m/s", f"{POWER}|area"),
)
slips(
    "circular --body moon --altitude 150km",
    ("speed", sqrt(9.8 * 1887e3), "m/s", EARTH_G),
    ("period", period(1887), "s", "Earth's mass"),
    ("period", period(384400 + 150, MOON), "s", "distance|orbit"),
    ("speed", sqrt(9.8 * 1737e3**2 / 1887e3), "m/s", EARTH_G),
)
slips(
    "ellipse --body sun -a 5.8au -e 0.45",
    ("period", 5.8 ** (2 / 3), "yr", POWER),
    ("apoapsis", 5.8 * 0.45, "au", "focal"),
    ("period", 5.8**3, "yr", ROOT),
    ("period", (5.8 * 1.45) ** 1.5, "yr", "apoapsis"),
    ("periapsis", 5.8 - 0.45, "au", "eccentricity|focal"),
    ("apoapsis_speed", sqrt(SUN / (5.8 * 1.45 * AU)), "km/s", "circular"),
)
slips(
    "ellipse --body sun --period 64yr -e 0.8",
    ("semi_major_axis", 64**1.5, "au", POWER),
    ("semi_major_axis", 64**2, "au", ROOT),
    ("apoapsis", 32, "au", "major axis"),
    ("periapsis_speed", 2 * pi * 16 * AU / (64 * 3.156e7), "km/s", "circular|mean|average"),
)
low, high = R + 450, R + 12000
a = (low + high) / 2
fast = vis_viva(low, a)
slips(
    "ellipse --perigee-altitude 450km --apogee-altitude 12000km",
    ("apoapsis_speed", fast * 450 / 12000, "km/s", HEIGHT),
    ("eccentricity", low / high, "", "ratio"),
    ("eccentricity", (high - low) / high, "", "term|apoapsis"),
    ("apoapsis_speed", fast * high / low, "km/s", "upside down|swapped"),
    ("semi_major_axis", (450 + 12000 + R) / 2, "km", "radius|altitude"),
    ("period", period(6225), "s", HEIGHT),
    ("specific_angular_momentum", 450 * fast, "km2/s", HEIGHT),
    ("apoapsis_speed", fast * sqrt(low / high), "km/s", f"{ROOT}|circular"),
    ("specific_energy", -GM / (2 * low), "km2/s2", "periapsis"),
    ("eccentricity", (high - low) / a, "", TWO),
)
a, e, nu = 24000, 0.55, radians(75)
E = 2 * atan(sqrt((1 - e) / (1 + e)) * tan(nu / 2))
slips(
    "ellipse -a 24000km -e 0.55 --true-anomaly 75",
    ("radius", a / (1 + e * cos(nu)), "km", "semi-major|1 - e"),
    ("time_since_periapsis", period(a) * 75 / 360, "s", "true anomaly|uniform|steady"),
    ("time_since_periapsis", period(a) * E / (2 * pi), "s", "eccentric anomaly|term"),
    ("radius", a * (1 - e * cos(nu)), "km", "true anomaly"),
    ("speed", sqrt(GM * (1 + e * cos(nu)) / (a * (1 - e**2))), "km/s", "circular"),
    ("radius", a * (1 - e**2) / (1 + e * cos(75)), "km", ANGLES),
)
slips(
    "gravity --body mars --mass2 75kg",
    ("force", 75 * 9.8, "N", EARTH_G),
    ("escape_speed", sqrt(2 * 9.8 * 3396e3), "m/s", EARTH_G),
    ("force", 75e3 * MARS / R**2, "N", "Earth's radius"),
    ("escape_speed", sqrt(2e9 * MARS / 3396), "m/s", UNITS),
)
slips(
    "gravity --surface-gravity 12m/s2 --body-radius 8000km",
    ("mass1", 12 * 8e6 / G, "kg", POWER),
    ("mass1", 9.8 * 8e6**2 / G, "kg", EARTH_G),
    ("escape_speed", sqrt(12 * 8e6), "m/s", f"{TWO}|circular"),
)
slips(
    "gravity --mass1 500kg --mass2 40kg -r 30cm",
    ("force", 9.8 * 500 * 40 / 0.09, "N", r"\bg\b"),
    ("force", G * 500 * 40 / 900, "N", UNITS),
    ("potential_energy", G * 500 * 40 / 0.3, "J", f"{SIGN}|negative"),
)
slips(
    "launch --speed 7km/s --elevation 90",
    ("max_altitude", 7000**2 / 19.6, "m", FLAT),
    ("specific_energy", 24.5 + GM / R, "km2/s2", f"{SIGN}|potential"),
    ("max_altitude", GM / 24.5, "km", "infinity|potential|term"),
)
slips(
    "launch --speed 15km/s --elevation 90",
    ("excess_speed", 15 - 11.18, "km/s", "squares"),
    ("excess_speed", sqrt(225 + 2 * GM / R), "km/s", f"{SIGN}|potential"),
    ("excess_speed", sqrt(225 - GM / R), "km/s", f"{TWO}|circular"),
)
slips(
    "classify --altitude 1500km --speed 8.4km/s --flight-path-angle 12",
    ("specific_energy", 8.4**2 / 2 - GM / 1500, "km2/s2", HEIGHT),
    ("specific_angular_momentum", 1500 * 8.4 * cos(radians(12)), "km2/s", HEIGHT),
    ("specific_angular_momentum", 7878 * 8.4 * sin(radians(12)), "km2/s", "sine|zenith|radial"),
    ("semi_major_axis", GM / (8.4**2 - 2 * GM / 7878), "km", SIGN),
)
slips(
    "binary-mass --separation 9au --period 14yr --mass-ratio 0.4",
    ("total_mass", 9**1.5 / 14, "Msun", f"{ROOT}|{POWER}"),
    ("a1", 9 / 1.4, "au", "body 2|upside down|swapped"),
    ("mass1", 9**3 / 14**2 / 2, "Msun", "equal|mass ratio"),
    ("total_mass", 18**3 / 14**2, "Msun", "major axis"),
)
inner, outer = R + 500, R + 15000
a = (inner + outer) / 2
slips(
    "transfer --from-altitude 500km --to-altitude 15000km",
    ("delta_v", sqrt(GM / inner) - sqrt(GM / outer), "km/s", "circular speeds"),
    ("burn2", vis_viva(outer, a), "km/s", "speed at arrival|apoapsis speed|term"),
    ("flight_time", period(7750) / 2, "s", HEIGHT),
    ("burn1", sqrt(GM / inner) - sqrt(GM / outer), "km/s", "circular speed"),
    ("delta_v", vis_viva(inner, a) - vis_viva(outer, a), "km/s", "transfer orbit|periapsis|speeds"),
    ("flight_time", period((outer - inner) / 2) / 2, "s", SIGN),
)
slips(
    "burn --dry-mass 1500kg --delta-v 2.4km/s --isp 310s",
    ("propellant_mass", 1500 * exp(2400 / 3040), "kg", "wet mass"),
    ("propellant_mass", 1500 * (1 - exp(-2400 / 3040)), "kg", f"{SIGN}|wet mass|dry mass"),
    ("wet_mass", 1500 * exp(2.4 / 3040), "kg", UNITS),
)
slips(
    "scatter --body jupiter --excess-speed 9km/s --periapsis-altitude 200000km",
    ("eccentricity", 1 + 2e5 * 81 / 1.2669e8, "", HEIGHT),
    ("periapsis_speed", sqrt(2 * 1.2669e8 / 271492), "km/s", "escape|excess|term"),
    ("deflection", degrees(asin(1 / (1 + 271492 * 81 / 1.2669e8))), "deg", TWO),
)
slips(
    "reduce --mass1 6kg --mass2 4kg --spring-constant 50N/m",
    ("reduced_mass", 5, "kg", "mean|average"),
    ("period", 2 * pi * sqrt(10 / 50), "s", "total mass"),
)
slips(
    "voyage --from earth --to venus --from-altitude 250km",
    ("flight_time", 0.8617**1.5, "yr", "period"),
    ("from_excess_speed", sqrt(SUN / (0.7233 * AU)) - sqrt(SUN / AU), "km/s", "circular speeds|speed of"),
)
e = 1 + 9000 * 9 / 324859
slips(
    "scatter --body venus --excess-speed 3km/s --periapsis 9000km",
    ("asymptote_angle", degrees(acos(1 / e)), "deg", f"{QUADRANT}|{SIGN}"),
)

# Right answers: a book's constants, its roundings, and its signs.

BOOK, OLD = 6.67e-11 * 5.97e24 / 1e9, 6.67e-11 * 5.98e24 / 1e9
right(
    "circular --altitude 350km --mass2 1200kg",
    ("speed", sqrt(OLD / 6720), "km/s", 2),
    ("period", period(6750, 6.67e-11 * 6e15) / 60, "min", 3),
    ("period", period(6721, BOOK) / 3600, "h", 2),
    ("acceleration", 9.8 * (6400 / 6750) ** 2, "m/s2", 2),
    ("energy", -600e6 * OLD / 6730, "J", 3),
    ("force", 1200 * 9.81 * (6371 / 6721) ** 2, "N", 3),
)
cube = (86400 / (2 * pi)) ** 2
right(
    "circular --period 23.934h",
    ("altitude", (GM * cube) ** (1 / 3) - R, "km", 3),
    ("radius", (OLD * cube) ** (1 / 3), "km", 3),
    ("altitude", (OLD * cube) ** (1 / 3) - 6400, "km", 2),
    ("speed", 3.07, "km/s", 2),
)
right(
    "circular --period 95min",
    ("altitude", (BOOK * (5700 / (2 * pi)) ** 2) ** (1 / 3) - 6370, "km", 3),
    ("altitude", (OLD * (5700 / (2 * pi)) ** 2) ** (1 / 3) - 6380, "km", 2),
)
right("gravity --body moon --mass2 70kg", ("force", 112, "N", 3), ("force", 70 * 9.8 / 6, "N", 3))
right("gravity --body mars --mass2 90kg", ("force", 90 * 3.7, "N", 3), ("escape_speed", 5.0, "km/s", 2))
right("gravity --body jupiter --mass2 60kg", ("force", 1500, "N", 3), ("force", 60 * 24.8, "N", 3))
right("gravity --body venus --mass2 55kg", ("force", 55 * 8.9, "N", 3))
right("gravity --mass2 72kg", ("force", 72 * 9.81, "N", 3), ("escape_speed", 11, "km/s", 2))
right("launch --body moon", ("escape_speed", sqrt(2 * 1.6 * 1.74e6), "m/s", 3))
right("circular --body moon --altitude 110km", ("period", period(1850, 6.67e-11 * 7.35e13) / 60, "min", 3))
right("circular --body mars --altitude 300km", ("speed", sqrt(3.7 * 3.4e6**2 / 3.7e6), "m/s", 3))
a = GM / (11.5**2 - 2 * GM / 9000)
right(
    "classify --radius 9000km --speed 11.5km/s --flight-path-angle 0",
    ("semi_major_axis", a, "km", 4),
    ("eccentricity", 1 + 9000 / a, "", 2),
)
right("scatter --body mars --excess-speed 3km/s --periapsis 4000km", ("semi_major_axis", MARS / 9, "km", 3))
a, e = 18000, 0.4
E = 2 * atan(sqrt((1 - e) / (1 + e)) * tan(radians(-40)))
mean = E - e * sin(E)
right(
    "ellipse -a 18000km -e 0.4 --true-anomaly 280",
    ("time_since_periapsis", mean * period(a) / (2 * pi), "s", 4),
    ("mean_anomaly", mean, "rad", 3),
    ("eccentric_anomaly", degrees(E), "deg", 3),
    ("time_since_periapsis", mean * period(a) / (2 * pi) / 60, "min", 2),
)
right(
    "ellipse --body sun -a 17.8au -e 0.967",
    ("period", 17.8**1.5, "yr", 2),
    ("periapsis", 17.8 * 0.033, "au", 2),
    ("periapsis_speed", vis_viva(0.5874 * 1.5e8, 17.8 * 1.5e8, 6.67e-11 * 2e21), "km/s", 3),
    ("apoapsis", 17.8 * 1.967 * 1.5e11, "m", 3),
)
right("binary-mass --separation 23au --period 80yr", ("total_mass", 23**3 / 6400 * 2e30, "kg", 3))
right("binary-mass --separation 4au --period 2.5yr", ("total_mass", 64 / 6.25, "Msun", 2))
right(
    "circular --radius 1.5e11m --period 1yr", ("mass1", 4 * pi**2 * 1.5e11**3 / 6.67e-11 / 3.15e7**2, "kg", 3)
)
a = (6700 + 26600) / 2
first, second = vis_viva(6700, a) - sqrt(GM / 6700), sqrt(GM / 26600) - vis_viva(26600, a)
right(
    "transfer --from-radius 26600km --to-radius 6700km",
    ("burn1", -second, "km/s", 3),
    ("delta_v", round(first, 2) + round(second, 2), "km/s", 3),
    ("flight_time", period(a) / 7200, "h", 2),
)
right(
    "transfer --body sun --from-radius 1au --to-radius 0.723au",
    ("phase_angle", 180 - 180 * (0.8615 / 0.723) ** 1.5, "deg", 3),
    ("phase_angle", 540 - 180 * (0.8615 / 0.723) ** 1.5, "deg", 3),
    ("flight_time", 365 * 0.8615**1.5 / 2, "d", 3),
)
right("burn --wet-mass 9t --dry-mass 2t --isp 350s", ("delta_v", 350 * 9.8 * log(4.5), "m/s", 3))
right("burn --dry-mass 800kg --delta-v 9km/s --isp 300s", ("wet_mass", 800 * exp(9000 / 2940), "kg", 4))
right("burn --altitude 200km --to escape", ("delta_v", 0.414 * sqrt(OLD / 6570), "km/s", 3))
right("launch --speed 9km/s --elevation 90", ("max_altitude", 1 / (1 / 6370 - 40.5 / OLD) - 6370, "km", 3))
right(
    "scatter --charge1 79e --charge2 2e --energy 5MeV --deflection 60",
    ("impact_parameter", 158 * 9e9 * 1.6e-19 / 1e7 * sqrt(3), "m", 3),
)
right("voyage --from earth --to mars", ("flight_time", 8.5 * 30.4, "d", 2))
right("reduce --mass1 1.008u --mass2 35u", ("reduced_mass", 35 / 36 * 1.66e-27, "kg", 2))

if __name__ == "__main__":
    for half, start in (("tuning", 0), ("held-out", 1)):
        named = Counter(outcome for outcome, *_ in outcomes(entries=SLIPS[start::2]))
        accepted = [hint_for(*each) == "right" for each in RIGHT[start::2]]
        print(f"{half} half: {dict(named)}; {sum(accepted)} of {len(accepted)} right answers accepted")
