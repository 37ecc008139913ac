"""The table of commands, in the order that --help lists them.

A calculation is solved by the module of its name in `commands/`. Any other command is the `run` of the
module of its name in `cli/`.
"""

from collections.abc import Mapping
from typing import NamedTuple


class CommandEntry(NamedTuple):
    """What the command line knows of a command before it imports the command's physics."""

    summary: str
    examples: tuple[str, ...]
    group: str  # its panel in the list of commands
    main: str  # the options that its short --help shows; a command that is no calculation has only these
    topics: str = ""  # the words that someone might try in its place
    # For an option that this command spells in its own way: its main flag, then any further aliases.
    # The flags that its quantity declares work too.
    flags: Mapping[str, tuple[str, ...]] = {}
    operands: str = ""  # the words it takes that follow no flag, as its usage shows them
    note: str = ""  # the end of its --help
    rare: str = ""  # of a command that is no calculation, the options that only --help --all shows


ORBITS = "Orbits"
MOTION = "Motion and forces"
TRAVEL = "Getting there"
SEVERAL = "Several steps"
REFERENCE = "Reference"


CALCULATIONS = {
    "circular": CommandEntry(
        "A circular orbit from any one of its quantities; two weigh the central body.",
        (
            "--altitude 409km",
            '--period "23h 56m 4s" --get altitude:km',
            '--radius 384400km --period "27.3 days"',
        ),
        group=ORBITS,
        main="altitude radius period speed angular_velocity specific_energy body mass1 mass2 mu",
        topics="circle orbit satellite geostationary geosynchronous geo leo period speed velocity "
        "sun-synchronous j2 eclipse shadow",
    ),
    "ellipse": CommandEntry(
        "A bound orbit from any two quantities; a true anomaly or radius picks a point.",
        (
            "-a 26600km -e 0.74",
            "--body sun --period 75.3yr --periapsis 0.586au",
            "--perigee-altitude 250km --apogee-altitude 500km --true-anomaly 90",
        ),
        group=ORBITS,
        main="semi_major_axis eccentricity periapsis apoapsis periapsis_altitude "
        "apoapsis_altitude period true_anomaly radius body mass1",
        topics="elliptic elliptical orbit kepler comet vis-viva apogee perigee period",
    ),
    "binary-mass": CommandEntry(
        "Kepler's third law in any direction: weigh stars and exoplanets.",
        (
            "--separation 20au --period 50yr",
            "--period 50.13yr --angular-separation 7.496arcsec --parallax 378.9mas --mass-ratio 0.5",
            "--period 4.21d --k1 51m/s --mass1 1Msun --unit minimum_mass2=Mjup",
        ),
        group=ORBITS,
        main="period semi_major_axis total_mass mass1 mass2 mass_ratio angular_separation "
        "parallax k1 k2 inclination",
        topics="mass weigh kepler third-law star stars exoplanet radial-velocity",
    ),
    "launch": CommandEntry(
        "Whether a launch ends in impact, orbit or escape. No air, no rotation.",
        (
            "--speed circular --elevation 30deg",
            "--altitude 1000km",
            "--body moon --max-altitude 100km --elevation 90",
        ),
        group=ORBITS,
        main="speed flight_path_angle altitude max_altitude body mass1 body_radius",
        topics="escape escape-speed escape-velocity throw projectile ballistic cannon suborbital azimuth",
    ),
    "classify": CommandEntry(
        "Which conic it is and why, with all its elements. Gravity or electric force.",
        (
            "--periapsis 7000km -e 2",
            "--radius 7000km --speed 9km/s --flight-path-angle 10",
            '--position "-6045,-3490,2500 km" --velocity "-3.457,6.618,2.533 km/s"',
        ),
        group=ORBITS,
        main="position velocity radius speed flight_path_angle eccentricity periapsis "
        "semi_major_axis excess_speed body mu",
        topics="conic elements state hyperbola hyperbolic parabola parabolic",
    ),
    "gravity": CommandEntry(
        "The pull between two bodies: weight, g at a height or depth, tides, L1 and L2.",
        (
            "--mass1 5kg --mass2 5kg -r 15cm",
            "--body mars --mass2 70kg --altitude 400km",
            "--mass2 moon --radius moon --size 3475km --density2 3.34g/cm3",
        ),
        group=MOTION,
        main="mass1 mass2 radius altitude depth force acceleration2 body body_radius density size density2",
        topics="gravitation weight pull attraction newton g surface-gravity density tide tides tidal roche "
        "schwarzschild black-hole hill lagrange sphere-of-influence",
        flags={
            "radius": ("--radius", "--distance", "--separation"),
            "acceleration2": ("--acceleration2", "--acceleration", "-g"),
            "body_diameter": ("--body-diameter", "--diameter"),
        },
    ),
    "propagate": CommandEntry(
        "Follow any conic to a time, a true anomaly or a radius.",
        (
            "-a 7500km -e 0.1 --time 20min",
            '--position "7000,0,0 km" --velocity "0,9,1 km/s" --to-radius 12000km',
            "--body sun --periapsis 0.26au -e 1.2 --to-true-anomaly 120 --get time:d",
            "--body sun --periapsis 0.5871au -e 0.9673 --periapsis-date 1986-02-09 --date 2026-12-24",
        ),
        group=MOTION,
        main="time to_true_anomaly to_radius semi_major_axis eccentricity periapsis "
        "true_anomaly position velocity epoch periapsis_date date body",
        topics="predict position where when time anomaly kepler simulate",
    ),
    "scatter": CommandEntry(
        "A gravitational flyby, or Rutherford scattering.",
        (
            "--body venus --excess-speed 3.7km/s --periapsis 6400km",
            "--charge1 79e --charge2 2e --energy 5MeV --deflection 10",
            "--charge1 79e --charge2 2e --mass1 197u --mass2 4u --lab-energy 5MeV --impact-parameter 50fm",
        ),
        group=MOTION,
        main="excess_speed energy lab_energy impact_parameter deflection periapsis body "
        "charge1 charge2 mass1 mass2",
        topics="scattering rutherford coulomb deflection",
    ),
    "reduce": CommandEntry(
        "Two bodies as a centre of mass and one relative motion.",
        (
            "--mass1 3kg --mass2 1kg --spring-constant 12N/m",
            "--si --mass1 3 --mass2 1 --position1 0,0 --velocity1 0,1 --position2 4,0 --velocity2 0,5",
        ),
        group=MOTION,
        main="mass1 mass2 position1 velocity1 position2 velocity2 spring_constant",
        topics="reduced-mass two-body barycentre barycenter centre-of-mass center-of-mass spring",
    ),
    "central": CommandEntry(
        "Motion under any central force, or the force that an orbit's shape needs.",
        (
            '--potential "-exp(-r/5)/r" --energy -0.2 --angular-momentum 0.8',
            "--potential harmonic --param k=4N/m --reduced-mass 2kg -r 1m -v 3m/s --flight-path-angle 0",
            '--orbit "exp(0.2*phi)" --angular-momentum 1',
        ),
        group=MOTION,
        main="potential force orbit param energy angular_momentum radius speed flight_path_angle time",
        topics="potential effective-potential force central-force precession binet",
    ),
    "burn": CommandEntry(
        "One impulse: the orbit that it gives, or the impulse that an orbit needs.",
        (
            "--altitude 200km --to escape --isp 450s",
            "--altitude 300km --prograde 1km/s",
            "--perigee-altitude 300km --apogee geo --true-anomaly 180 --to circular --plane-change 28.5",
            "--altitude 500km --inclination 55 --raan 45 --to-raan 90 --solution 1",
        ),
        group=TRAVEL,
        main="altitude periapsis apoapsis true_anomaly prograde delta_v burn_angle to to_apoapsis "
        "to_periapsis plane_change isp wet_mass body",
        topics="impulse manoeuvre maneuver rocket tsiolkovsky propellant fuel deorbit circularise "
        "circularize plane-change delta-v node raan",
    ),
    "transfer": CommandEntry(
        "A Hohmann, bi-elliptic, one-tangent or spiral transfer between orbits.",
        (
            "--from-altitude 300km --to-altitude 35786km --plane-change 28.5",
            "--body sun --from-radius 1au --to-radius 1.524au",
            "--from-radius 7000km --via-radius 210000km --to-radius 105000km",
            "--from-perigee-altitude 480km --from-apogee-altitude 800km --to-altitude 16000km",
            "--from-altitude 300km --to-radius geo --spiral --thrust 2.5N --isp 3000s --wet-mass 1t",
            "--from-altitude 200km --to-radius geo --semi-major-axis 30000km",
        ),
        group=TRAVEL,
        main="from_altitude from_radius to_altitude to_radius via_radius plane_change spiral isp body mu",
        topics="spiral low-thrust edelbaum hohmann hohman bi-elliptic bielliptic delta-v deltav dv "
        "plane-change manoeuvre maneuver one-tangent",
        flags={
            "from_radius": ("--from-radius", "--from"),
            "to_radius": ("--to-radius", "--to"),
            "via_radius": ("--via-radius", "--via"),
            "plane_change": ("--plane-change", "--inclination-change"),
        },
    ),
    "phasing": CommandEntry(
        "Catch a target on one's own orbit, by waiting on a faster or slower one.",
        (
            "--radius geo --phase-angle -12 --revolutions 3",
            "--perigee 6800km --apogee 13600km --phase-angle 90",
        ),
        group=TRAVEL,
        main="altitude radius periapsis apoapsis phase_angle revolutions isp wet_mass body",
        topics="chase catch-up relocate longitude drift",
        flags={
            "revolutions": ("--revolutions", "--orbits", "--laps"),
            "phase_angle": ("--phase-angle", "--angle"),
        },
    ),
    "lambert": CommandEntry(
        "The orbit through two positions in a given time, or through three.",
        (
            '--from-position "5000,10000,2100 km" --to-position "-14600,2500,7000 km" --flight-time 1h',
            '--from-position "20000,0 km" --to-position "0,24000 km" --flight-time 12h --revolutions 1',
            '--from-position "7000,0 km" --via-position "6000,5000 km" --to-position "0,9500 km"',
            '--from-position "7000i km" --to-position "9000j km" --time 30min --origin-velocity "7.5j km/s"',
        ),
        group=TRAVEL,
        main="from_position to_position flight_time via_position origin_velocity destination_velocity "
        "revolutions retrograde body mu",
        topics="intercept targeting rendezvous gibbs",
        flags={"flight_time": ("--flight-time", "--time")},
    ),
    "rendezvous": CommandEntry(
        "Drift near a target on a circle, and the two burns that meet it.",
        (
            '--altitude 400km --offset "0,-2,0 km" --time 40min',
            '--radius 6600km --offset "1,1,1 km" --offset-velocity "0,0,5 m/s" --time 30min --get delta_v',
        ),
        group=TRAVEL,
        main="altitude radius period offset offset_velocity time body",
        topics="clohessy-wiltshire hill relative proximity docking chaser",
    ),
    "flyby": CommandEntry(
        "A gravity assist: the orbit about the Sun before and after.",
        (
            "--planet venus --apoapsis earth --true-anomaly -30 --flyby-altitude 300km --side leading",
            "--planet jupiter --periapsis earth --apoapsis jupiter --flyby-radius 6R --side trailing",
        ),
        group=TRAVEL,
        main="planet flyby_altitude flyby_radius side periapsis apoapsis semi_major_axis eccentricity "
        "true_anomaly",
        topics="slingshot gravity-assist assist swingby swing-by fly-by encounter",
    ),
    "voyage": CommandEntry(
        "Between planets or moons: Hohmann's, on real dates, or the best of a window.",
        (
            "--from earth --to mars --from-altitude 300km --to-altitude 400km",
            "--from earth --to mars --depart 2020-07-30 --arrive 2021-02-18",
            "--from earth --to mars --depart 2026-06-01..2027-06-01 --best c3",
        ),
        group=TRAVEL,
        main="origin destination from_altitude to_altitude to_period depart arrive flight_time best isp",
        topics="interplanetary mission porkchop window launch-window patched-conics trip travel ephemeris",
        flags={"origin": ("--from",), "destination": ("--to",)},
    ),
}
OTHERS = {
    "fit": CommandEntry(
        "Fit an orbit to measured velocities, positions or periods, and weigh it.",
        (
            "--input velocities.csv --mass1 1.12Msun --plot",
            "--input binary.csv -e 0 --period 1d..10d",
            "--input positions.csv --parallax 379+-2mas --get total_mass:Msun",
            "--input moons.csv --plot-file kepler.png",
        ),
        group=ORBITS,
        main="input column encoding decimal si solution config get unit all digits round format json "
        "plot plot_file view check tolerance",
        rare="total_mass mass2 k1 k2 angular_separation ascending_node argument_of_periapsis periapsis_time "
        "systemic_velocity semi_major_axis gravitational_constant wobble_angle encoding decimal si config "
        "all digits round json view tolerance",
        topics="fitting data measurements least-squares regression periodogram radvel rv astrometry lab",
        note="The columns choose the fit: time with rv, rv2 or both; time with east and north; all of those; "
        "or period with radius. Each may have its _uncertainty, and each instrument has its own offset. "
        "A flag fixes a parameter, and a range such as --period 1d..10d bounds it. No guess is needed.",
    ),
    "worksheet": CommandEntry(
        "Several steps in one go, from a file or at a prompt.",
        (
            "week3.txt",
            "week3.txt --steps --format latex",
            '-c "a = circular -v 3km/s" -c "b = circular -v 6km/s" --get b.period/a.period',
        ),
        group=SEVERAL,
        main="line set grid input column get unit all digits round ratio format json symbols steps "
        "hint_only tolerance encoding decimal config",
        topics="sheet script run repl prompt interactive shell calculator calc problem-set homework",
        operands="[FILE]",
        note="A line is a command, or arithmetic with an optional : UNIT, either after an optional NAME =; "
        "or check ARITHMETIC = VALUE; or a # comment. Later lines use NAME and NAME.RESULT, and a command "
        "takes --on NAME to start where that line ended. FILE may be -. With no lines, it is a prompt.",
    ),
    "bodies": CommandEntry(
        "The bodies and constants, with their sources.",
        ("mars", "--json"),
        group=REFERENCE,
        main="digits format json config",
        topics="body planet planets moons constants list config configuration",
        operands="[NAME]",
    ),
    "completions": CommandEntry(
        "Print the completion script for bash, zsh or fish, or the man page.",
        ("bash > ~/.orbitcalc.bash", "zsh > ~/.orbitcalc.zsh", "man > orbitcalc.1"),
        group=REFERENCE,
        main="config",
        topics="complete autocomplete install-completion show-completion bash zsh fish man manual",
        operands="SHELL|man",
        note="Then source that file in ~/.bashrc or ~/.zshrc. "
        "For fish, save it as orbitcalc.fish in ~/.config/fish/completions. "
        "Save the man page as orbitcalc.1 in ~/.local/share/man/man1.",
    ),
}
COMMANDS = CALCULATIONS | OTHERS
