"""The list of commands, with the examples that --help shows."""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from orbitcalc.solver.solution import Problem


class Command(NamedTuple):
    summary: str
    examples: tuple[str, ...]


CALCULATIONS = {
    "circular": Command(
        "A circular orbit from any one of its quantities; two weigh the central body.",
        (
            "--altitude 409km",
            '--period "23h 56m 4s" --get altitude:km',
            '--radius 384400km --period "27.3 days"',
        ),
    ),
    "ellipse": Command(
        "A bound orbit from any two quantities; a true anomaly or radius picks a point.",
        (
            "-a 26600km -e 0.74",
            "--body sun --period 75.3yr --periapsis 0.586au",
            "--perigee-altitude 250km --apogee-altitude 500km --true-anomaly 90",
        ),
    ),
    "binary-mass": Command(
        "Kepler's third law in any direction: weigh stars and exoplanets.",
        (
            "--separation 20au --period 50yr",
            "--period 50.13yr --angular-separation 7.496arcsec --parallax 378.9mas --mass-ratio 0.5",
            "--period 4.21d --k1 51m/s --mass1 1Msun --unit minimum_mass2=Mjup",
        ),
    ),
    "launch": Command(
        "Whether a launch ends in impact, orbit or escape. No air, no rotation.",
        (
            "--speed circular --elevation 30deg",
            "--altitude 1000km",
            "--body moon --max-altitude 100km --elevation 90",
        ),
    ),
    "classify": Command(
        "Which conic it is and why, with all its elements. Gravity or electric force.",
        (
            "--periapsis 7000km -e 2",
            "--radius 7000km --speed 9km/s --flight-path-angle 10",
            '--position "-6045,-3490,2500 km" --velocity "-3.457,6.618,2.533 km/s"',
        ),
    ),
    "propagate": Command(
        "Follow any conic to a time, a true anomaly or a radius.",
        (
            "-a 7500km -e 0.1 --time 20min",
            '--position "7000,0,0 km" --velocity "0,9,1 km/s" --to-radius 12000km',
            "--body sun --periapsis 0.26au -e 1.2 --to-true-anomaly 120 --get time:d",
        ),
    ),
    "scatter": Command(
        "A gravitational flyby, or Rutherford scattering.",
        (
            "--body venus --excess-speed 3.7km/s --periapsis 6400km",
            "--charge1 79e --charge2 2e --energy 5MeV --deflection 10",
            "--charge1 79e --charge2 2e --mass1 197u --mass2 4u --lab-energy 5MeV --impact-parameter 50fm",
        ),
    ),
    "reduce": Command(
        "Two bodies as a centre of mass and one relative motion.",
        (
            "--mass1 3kg --mass2 1kg --spring-constant 12N/m",
            "--si --mass1 3 --mass2 1 --position1 0,0 --velocity1 0,1 --position2 4,0 --velocity2 0,5",
        ),
    ),
    "central": Command(
        "Motion under any central force, or the force that an orbit's shape needs.",
        (
            '--potential "-exp(-r/5)/r" --energy -0.2 --angular-momentum 0.8',
            "--potential harmonic --param k=4N/m --reduced-mass 2kg -r 1m -v 3m/s --flight-path-angle 0",
            '--orbit "exp(0.2*phi)" --angular-momentum 1',
        ),
    ),
    "transfer": Command(
        "A Hohmann or bi-elliptic transfer between circular orbits.",
        (
            "--from-altitude 300km --to-altitude 35786km --plane-change 28.5",
            "--body sun --from-radius 1au --to-radius 1.524au",
            "--from-radius 7000km --via-radius 210000km --to-radius 105000km",
        ),
    ),
    "lambert": Command(
        "The orbit through two positions in a given time.",
        (
            '--from-position "5000,10000,2100 km" --to-position "-14600,2500,7000 km" --flight-time 1h',
            '--from-position "7000,0 km" --to-position "0,9000 km" --flight-time 4h --revolutions 1',
        ),
    ),
}
OTHERS = {
    "bodies": Command("The built-in bodies and constants, with their sources.", ("mars", "--json")),
    "completions": Command("Print the completion script for bash, zsh or fish.", ("bash", "fish")),
}
COMMANDS = CALCULATIONS | OTHERS


def problem_of(command: str) -> "Problem":
    problem: Problem = import_module(f"orbitcalc.problems.{command.replace('-', '_')}").PROBLEM
    return problem
