"""Time orbitcalc against its baselines, side by side, and print the ratios. Exits 1 if one is over its bar.

python3 scripts/dev.py benchmark
    [startup|symbols|table|propagate|lambert|window|fit|worksheet|marking|uncertainty]
"""

import compileall
import math
import os
import random
import shlex
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path
from statistics import median

import orbitcalc

PROGRAM = str(Path(sys.executable).with_name("orbitcalc"))
CALLS = [
    ("circular --altitude 409km", "period"),
    ("ellipse -a 26600km -e 0.74", "period"),
    ("binary-mass --separation 20au --period 50yr", "total_mass"),
    ("launch --speed circular --elevation 30deg", "ground_range"),
    ("classify --position 7000,-1212,50km --velocity 2.6,7.6,1km/s", "eccentricity"),
]
CALLS_IN_SYMBOLS = [
    "circular --altitude h",
    "ellipse -a a -e e",
    "binary-mass --mass1 m1 --mass2 m2 --separation d",
    "launch --speed v --elevation theta",
    "classify --radius r --speed v --flight-path-angle gamma",
]
GRID = "ellipse -a 20000km..50000km:1000 -e 0..0.6:1000 --grid --get period,periapsis,apoapsis --format csv"
IMPORT_UNITS = [sys.executable, "-c", "import astropy.units"]
PLAIN_SCRIPT = """
import sys, numpy as np, astropy.units as u
from astropy.table import Table
table = Table.read(sys.argv[1], format="ascii.csv")
a, e, mu = table["a [km]"].data * u.km, table["e"].data, 398600.4418 * u.km**3 / u.s**2
table["period"] = (2 * np.pi * np.sqrt(a**3 / mu)).to(u.s)
table["periapsis"], table["apoapsis"] = (a * (1 - e)).to(u.m), (a * (1 + e)).to(u.m)
table.write(sys.stdout, format="ascii.csv")
"""
# Five commands, four lines of arithmetic and a check.
WORKSHEET = """\
low{n} = circular --altitude {height}km --mass2 10t
wide{n} = ellipse --periapsis low{n}.radius --apoapsis 40000km --mass2 10t
lift{n} = wide{n}.energy - low{n}.energy : GJ
gto{n} = burn --on low{n} --to-apoapsis geo
top{n} = propagate --on gto{n} --to-true-anomaly 180
move{n} = transfer --from-altitude {height}km --to-radius geo
rest{n} = move{n}.delta_v - gto{n}.delta_v
top{n}.time/low{n}.period
sqrt(earth.mu/low{n}.radius) : mph
check rest{n} = move{n}.burn2
"""
WORKSHEET_BAR = 10  # of the time that importing astropy.units takes, for each thousand lines
CHAIN_LINES, CHAIN_BAR = 500, 8  # of the same, for the whole chain
UNCERTAIN_SEARCHES = [
    "launch --altitude 300+-5km -e 0.85+-0.01 --flight-time 14min",
    "launch --ground-range 1000+-200km --speed 3.2+-0.2km/s",
    "transfer --from-altitude 300+-10km --delta-v 3+-0.1km/s",
]
SEARCH_BAR = 5  # of the same, which is about two seconds
GROWTH_BAR = 15  # for 2,000 chained uncertain lines, of the time for 200
WINDOW_BAR, SYMBOLS_BAR, FIT_BAR = 4, 5, 10  # of the same
STUDENTS, MARKING_BAR = 1000, 25  # of the same
MOST_MEGABYTES = 300
TABLE_BAR, FLAWED_TABLE_BAR = 0.25, 0.4  # of the plain script's time
PROPAGATE_BAR, LAMBERT_BAR = 0.12, 0.1  # of Skyfield's time, and of lamberthub's
FORMAT_BAR = 2  # of the time for CSV
CALL_BAR, HELP_BAR = 0.65, 1.0  # of the time that importing astropy.units takes


def measured(command: list[str], status: int = 0) -> tuple[float, float]:
    """Return processor seconds and peak megabytes. A busy machine changes these less than the clock."""
    one_thread = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}  # NumPy's idle threads would count too
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=one_thread)
    _, code, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(code)
    if child.returncode != status:
        sys.exit(f"{shlex.join(command)} exited with {child.returncode}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def report(work: str, ours: float, baseline: float, bar: float, note: str = "") -> bool:
    """Print one comparison, and return whether it is within its bar."""
    within = ours / baseline <= bar
    print(
        f"{work:34} {ours:7.3f} s / {baseline:7.3f} s = {ours / baseline:5.3f}  (bar {bar}) {note}",
        "" if within else "OVER",
    )
    return within


def median_turn(turns: list[tuple[float, ...]]) -> tuple[float, ...]:
    """Return the turn with the median ratio of our seconds to the baseline's. A busy moment slows both."""
    return sorted(turns, key=lambda turn: turn[0] / turn[1])[len(turns) // 2]


def startup() -> list[bool]:
    calls = {"--help": ["--help"], "propagate --help": ["propagate", "--help"]}
    for call, result in CALLS:
        words = shlex.split(call)
        calls |= {words[0]: words, f"{words[0]} --get": [*words, "--get", result]}
    within = []
    for name, words in calls.items():
        pairs = [(measured([PROGRAM, *words])[0], measured(IMPORT_UNITS)[0]) for _ in range(41)]
        within.append(report(name, *median_turn(pairs), HELP_BAR if "--help" in name else CALL_BAR))
    return within


def symbols() -> list[bool]:
    within = []
    for call in CALLS_IN_SYMBOLS:
        words = [PROGRAM, *shlex.split(call), "--symbols"]
        pairs = [(measured(words)[0], measured(IMPORT_UNITS)[0]) for _ in range(7)]
        within.append(report(f"{words[1]} --symbols", *median_turn(pairs), SYMBOLS_BAR))
    return within


def write_table(path: Path, rows: int, bad_every: int = 0) -> str:
    with path.open("w") as file:
        file.write("name,a [km],e\n")
        for n in range(rows):
            a, e = f"{20000 + n * 0.6180339 % 1 * 30000:.3f}", f"{n * 0.7548777 % 1 * 0.6:.6f}"
            if bad_every and n % bad_every == 0:  # unreadable, impossible and misshapen in turn
                a, e = [(f"oops{n}", e), (a, "1.5"), (a, f"{e},9")][n // bad_every % 3]
            file.write(f"orbit{n},{a},{e}\n")
    return str(path)


def table() -> list[bool]:
    def ours(path: str, form: str = "csv", status: int = 0) -> tuple[float, float]:
        results = ["--get", "period,periapsis,apoapsis", "--format", form]
        return measured([PROGRAM, "ellipse", "--input", path, *results], status)

    with tempfile.TemporaryDirectory() as folder:
        clean = write_table(Path(folder, "clean.csv"), 10**6)
        flawed = write_table(Path(folder, "flawed.csv"), 10**6, bad_every=100)
        turns = [
            {
                "flawed": ours(flawed, status=3),
                "grid": measured([PROGRAM, *shlex.split(GRID)]),
                "plain": measured([sys.executable, "-c", PLAIN_SCRIPT, clean]),
                **{form: ours(clean, form) for form in ("csv", "jsonl", "markdown")},
            }
            for _ in range(5)
        ]
        seconds, memory = ours(write_table(Path(folder, "long.csv"), 10**7))
    print(f"The plain script takes {turns[0]['plain'][1]:.0f} MB.")

    def compare(work: str, run: str, baseline: str, bar: float) -> bool:
        *times, memory = median_turn([(turn[run][0], turn[baseline][0], turn[run][1]) for turn in turns])
        return report(work, *times, bar, f"{memory:.0f} MB") and memory <= MOST_MEGABYTES

    for turn in turns:
        turn["long"] = (seconds / 10, memory)
    return [
        compare("a million rows", "csv", "plain", TABLE_BAR),
        compare("with one bad row in a hundred", "flawed", "plain", FLAWED_TABLE_BAR),
        compare("ten million rows, per million", "long", "plain", TABLE_BAR),
        compare("JSON lines, against CSV", "jsonl", "csv", FORMAT_BAR),
        compare("Markdown, against CSV", "markdown", "csv", FORMAT_BAR),
        compare("a 1,000 by 1,000 grid, against CSV", "grid", "csv", 1),
    ]


def propagate() -> list[bool]:
    import numpy as np
    from skyfield import keplerlib

    mu, position, times = 3.986004418e14, np.array([7e6, -1e6, 2e5]), np.linspace(-1e5, 1e6, 100_000)
    outcomes = []
    for conic, velocity in (
        ("an ellipse", np.array([2e3, 8.5e3, 1e3])),
        ("a hyperbola", np.array([2e3, 12e3, 1e3])),
    ):
        turns = []
        for _ in range(22):
            start = time.process_time()
            state = orbitcalc.propagate(mu=mu, position=position, velocity=velocity, time=times, si=True)
            ours, _ = state.position.value, state.velocity
            middle = time.process_time()
            theirs, _ = keplerlib.propagate(position, velocity, 0.0, times, mu)
            turns.append((middle - start, time.process_time() - middle))
        np.testing.assert_allclose(ours, np.squeeze(theirs).T, atol=1e-9 * np.abs(ours).max())
        # The first turn also imports the program.
        outcomes.append(report(f"100,000 states on {conic}", *median_turn(turns[1:]), PROPAGATE_BAR))
    return outcomes


def lambert() -> list[bool]:
    import numpy as np
    from lamberthub import izzo2015

    warnings.simplefilter("ignore", orbitcalc.OrbitWarning)  # the grid crosses 180°
    # A launch window's grid, from an orbit like the Earth's to one like Mars'.
    leave, times = (each.ravel() for each in np.meshgrid(np.linspace(0, 12, 200), np.linspace(1, 8, 200)))
    arrive = 1 + (leave + times) / 1.88
    starts = np.column_stack([np.cos(leave), np.sin(leave), np.zeros_like(leave)])
    ends = 1.52 * np.column_stack([np.cos(arrive), 0.9995 * np.sin(arrive), 0.032 * np.sin(arrive)])
    turns = []
    for _ in range(6):
        start = time.process_time()
        arcs = orbitcalc.lambert(mu=1, from_position=starts, to_position=ends, flight_time=times, si=True)
        ours = np.stack([arcs.from_velocity.value, arcs.to_velocity.value], axis=1)
        middle = time.process_time()
        theirs = [izzo2015(1.0, *arc) for arc in zip(starts, ends, times, strict=True)]
        turns.append((middle - start, time.process_time() - middle))
    np.testing.assert_allclose(ours, theirs, atol=1e-6)
    # The first turn only compiles the baseline.
    return [report("40,000 Lambert arcs", *median_turn(turns[1:]), LAMBERT_BAR)]


def window() -> list[bool]:
    call = [PROGRAM, *shlex.split("voyage --from earth --to mars --depart 2026-01-01..2028-01-01")]
    pairs = [(measured(call)[0], measured(IMPORT_UNITS)[0]) for _ in range(7)]
    return [report("a two-year window to Mars", *median_turn(pairs), WINDOW_BAR)]


def fit() -> list[bool]:
    draw = random.Random(0)
    days = sorted(draw.randrange(2192) + draw.random() / 4 for _ in range(256))
    rows = (f"{day},{56 * math.sin(math.tau * day / 4.23) + draw.gauss(0, 7)},7\n" for day in days)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "velocities.csv")
        path.write_text("time [d],rv [m/s],rv_uncertainty [m/s]\n" + "".join(rows))
        call = [PROGRAM, "fit", "--input", str(path), "--mass1", "1.12Msun"]
        pairs = [(measured(call)[0], measured(IMPORT_UNITS)[0]) for _ in range(7)]
    return [report("256 velocities over six years", *median_turn(pairs), FIT_BAR)]


def problem_set(lines: int) -> str:
    """Return a worksheet of independent problems, whose commands can be solved together."""
    return "".join(WORKSHEET.format(n=n, height=200 + n) for n in range(lines // 10))


def chain(lines: int) -> str:
    """Return a worksheet of small burns and coasts, each of which needs the one before."""
    commands = ("propagate --time 10min", "burn --prograde 1m/s")
    steps = (f"step{n} = {commands[n % 2]} --on step{n - 1}\n" for n in range(1, lines))
    return "step0 = circular --altitude 400km\n" + "".join(steps)


def worksheet() -> list[bool]:
    def compare(work: str, text: str, turns: int, bar: float) -> bool:
        runs = []
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "lines.txt")
            path.write_text(text)
            for _ in range(turns):
                seconds, memory = measured([PROGRAM, "worksheet", str(path)])
                runs.append((seconds, median(measured(IMPORT_UNITS)[0] for _ in range(3)), memory))
        seconds, baseline, memory = median_turn(runs)
        return report(work, seconds, baseline, bar, f"{memory:.0f} MB")

    return [
        compare("a worksheet of 1,000 lines", problem_set(1000), 7, WORKSHEET_BAR),
        compare("a worksheet of 10,000 lines", problem_set(10_000), 3, 10 * WORKSHEET_BAR),
        compare(f"a chain of {CHAIN_LINES} commands", chain(CHAIN_LINES), 7, CHAIN_BAR),
    ]


def marking() -> list[bool]:
    def student(n: int, height: float) -> str:
        """Return a row with two answers. Every third answer is wrong, by a known slip or by none."""
        speed = (398600.4418 / (6378.137 + height)) ** 0.5
        minutes = 6.283185 * (6378.137 + height) / speed / 60
        factor = (2**0.5, 0.5, 1.1 + n % 50 / 100)[n // 3 % 3]
        speed, minutes = speed * factor ** (n % 3 == 0), minutes * factor ** (n % 3 == 1)
        return f"s{n},{height},v = {speed:.3f} km/s,{minutes:.1f} min\n"

    within = []
    with tempfile.TemporaryDirectory() as folder:
        lines, rows = Path(folder, "set.txt"), Path(folder, "class.csv")
        lines.write_text(
            "h = 400km\nlow = circular --altitude h\ncheck low.speed = q1\ncheck low.period = q2\n"
        )
        for work, step in (("the same", 0), ("their own", 1)):
            rows.write_text(
                "name,h [km],q1,q2\n" + "".join(student(n, 400 + step * n) for n in range(STUDENTS))
            )
            call = [PROGRAM, "worksheet", str(lines), "--input", str(rows)]
            pairs = [
                (measured(call, 1)[0], median(measured(IMPORT_UNITS)[0] for _ in range(3))) for _ in range(3)
            ]
            within.append(report(f"{STUDENTS:,} students, {work} numbers", *median_turn(pairs), MARKING_BAR))
    return within


def uncertain_sums(lines: int) -> str:
    """Return a worksheet in which each line adds one more source of uncertainty to the one before."""
    steps = (f"x{n} = sqrt(x{n - 1}^2 + (2+-0.1 km)^2)\n" for n in range(1, lines))
    return "x0 = 1+-0.1 km\n" + "".join(steps)


def uncertainty() -> list[bool]:
    with tempfile.TemporaryDirectory() as folder:
        rows, short, long = (Path(folder, name) for name in ("rows.csv", "short.txt", "long.txt"))
        cells = (
            f"{20000 + n % 30000}+-{100 + n % 700},{n % 600 / 1000}+-0.05,{n % 360}+-5\n"
            for n in range(40_000)
        )
        rows.write_text("a [km],e,true_anomaly\n" + "".join(cells))
        seconds, memory = measured([PROGRAM, "ellipse", "--input", str(rows), "--format", "csv"])
        print(f"{'40,000 uncertain rows':34} {seconds:7.3f} s, {memory:.0f} MB  (bar {MOST_MEGABYTES} MB)")
        short.write_text(uncertain_sums(200))
        long.write_text(uncertain_sums(2000))
        turns = [
            tuple(measured([PROGRAM, "worksheet", str(each)])[0] for each in (long, short)) for _ in range(5)
        ]
    within = [
        memory <= MOST_MEGABYTES,
        report("2,000 uncertain lines against 200", *median_turn(turns), GROWTH_BAR),
    ]
    for number, call in enumerate(UNCERTAIN_SEARCHES, 1):
        pairs = [(measured([PROGRAM, *shlex.split(call)])[0], measured(IMPORT_UNITS)[0]) for _ in range(5)]
        within.append(report(f"uncertain search {number}", *median_turn(pairs), SEARCH_BAR))
    return within


if __name__ == "__main__":
    # A child's peak memory starts from this process's, so the two that load large libraries here go last.
    benchmarks = {
        each.__name__: each
        for each in (
            startup,
            symbols,
            table,
            window,
            fit,
            worksheet,
            marking,
            uncertainty,
            propagate,
            lambert,
        )
    }
    if set(sys.argv[1:]) - set(benchmarks):
        sys.exit(__doc__)
    os.environ["ORBITCALC_CONFIG"] = os.devnull  # so that the developer's own file is not read
    compileall.compile_dir(Path(orbitcalc.__file__).parent, quiet=1)
    chosen = [run for name, run in benchmarks.items() if name in (sys.argv[1:] or benchmarks)]
    outcomes = [within for run in chosen for within in run()]
    sys.exit(not all(outcomes))
