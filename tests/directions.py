"""Draw a problem, pick results that fix it, and ask for it back from them.

At large scale: python tests/directions.py COUNT [COMMAND...]
"""

import re
import sys
import time
from math import pi
from typing import NamedTuple

import numpy as np

from orbitcalc.commands import load_command
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.question import Given, Question
from orbitcalc.solver.search import MOST_ROOTS
from orbitcalc.solver.solution import Solution
from orbitcalc.solver.solve import gather, solve

EARTH = {"body": "earth"}
ELLIPSE = {"periapsis": (7e6, 3e7), "eccentricity": (0.05, 0.8)}
HYPERBOLA = {"periapsis": (7e6, 3e7), "eccentricity": (1.1, 3)}
OLD_ELLIPSE = {f"initial_{name}": ends for name, ends in {**ELLIPSE, "true_anomaly": (0, 2 * pi)}.items()}
CIRCLES = {"from_radius": (7e6, 1e7), "to_radius": (1.5e7, 4e7)}
PLACE, VELOCITY = ([-2e7] * 3, [2e7] * 3), ([-5e3] * 3, [5e3] * 3)
STARS = {"mass1": (1e30, 4e30), "mass2": (3e29, 2e30), "semi_major_axis": (1e10, 1e12)}


class Kind(NamedTuple):
    command: str
    held: dict  # given every time
    drawn: dict  # the range of each of the rest, in SI
    marked_by: str = ""  # without a given that matches this, the same names pose another kind of problem
    settings: dict = {}  # noqa: RUF012
    among: tuple = ()  # the results to pick from, if any other would set a default aside


KINDS = {
    "circular": Kind("circular", EARTH, {"radius": (7e6, 4e7)}),
    "circular, weighing": Kind("circular", {}, {"radius": (7e6, 4e7), "mu": (1e13, 1e16)}),
    "circular, two masses": Kind(
        "circular", EARTH, {"radius": (7e6, 4e7), "mass2": (1e23, 1e24)}, "mass_ratio|reduced|force|[12]"
    ),
    "ellipse": Kind("ellipse", EARTH, {**ELLIPSE, "true_anomaly": (0, 2 * pi)}),
    "ellipse, weighing": Kind("ellipse", {}, {**ELLIPSE, "true_anomaly": (0, 2 * pi), "mu": (1e13, 1e16)}),
    "circular, over the ground": Kind(
        "circular",
        EARTH,
        {"radius": (7e6, 4e7), "latitude": (-1.2, 1.2), "azimuth": (0, 2 * pi)},
        "latitude|azimuth",
    ),
    "circular, equatorial": Kind("circular", {**EARTH, "inclination": 0.0}, {"radius": (7e6, 6e7)}),
    "circular, sunlit": Kind(
        "circular", EARTH, {"radius": (7e6, 1e7), "beta_angle": (-0.6, 0.6)}, "eclipse|beta"
    ),
    "circular, in view": Kind(
        "circular",
        EARTH,
        {"radius": (7e6, 3e7), "min_elevation": (0.05, 1)},
        "elevation|slant|foot|cover|pass",
    ),
    "ellipse, drifting": Kind("ellipse", EARTH, {**ELLIPSE, "inclination": (0.1, 3)}, "rate"),
    "ellipse, sunlit": Kind(
        "ellipse", {**EARTH, "beta_angle": 0.1}, {**ELLIPSE, "sun_anomaly": (0, 2 * pi)}, "eclipse"
    ),
    "gravity": Kind("gravity", {**EARTH, "mass1": 6e24}, {"radius": (7e6, 4e7), "mass2": (1e23, 1e24)}),
    "gravity, inside": Kind("gravity", {**EARTH, "mass2": 70.0}, {"radius": (1e6, 6e6)}),
    "gravity, spinning": Kind(
        "gravity",
        {**EARTH, "mass2": 1e23, "latitude": 0.7},
        {"radius": (7e6, 9e6), "rotation_period": (2e4, 9e4)},
    ),
    "gravity, weighing": Kind(
        "gravity", {}, {"radius": (7e6, 4e7), "mass1": (1e24, 1e25), "mass2": (1e23, 1e24)}
    ),
    "gravity, tides": Kind(
        "gravity", {**EARTH, "mass2": 1e23}, {"radius": (7e6, 4e7), "size": (1, 1e6)}, "tidal|size"
    ),
    "binary-mass": Kind("binary-mass", {}, {**STARS, "inclination": (0.2, 1.4), "distance": (1e17, 1e19)}),
    "launch": Kind("launch", EARTH, {"speed": (2e3, 7e3), "flight_path_angle": (0.1, 1.4)}),
    "launch, from a height": Kind(
        "launch", EARTH, {"speed": (2e3, 6e3), "flight_path_angle": (-1, 1.4), "altitude": (1e5, 3e6)}
    ),
    "classify": Kind("classify", EARTH, {**HYPERBOLA, "true_anomaly": (-1.5, 1.5)}),
    "classify, in space": Kind("classify", EARTH, {"position": PLACE, "velocity": VELOCITY}),
    "propagate": Kind(
        "propagate", EARTH, {**ELLIPSE, "initial_true_anomaly": (0, 6), "time": (100, 5000)}, "initial_"
    ),
    "scatter": Kind("scatter", EARTH, HYPERBOLA),
    "scatter, electric": Kind(
        "scatter",
        {"charge1": 1.3e-17, "charge2": 3.2e-19, "mass1": 3.3e-25, "mass2": 6.6e-27},
        {"lab_energy": (1e-13, 1e-12), "impact_parameter": (1e-14, 1e-13)},
    ),
    "reduce": Kind(
        "reduce", {}, {"mass1": (5, 9), "mass2": (1, 4), "spring_constant": (1, 99)}, "spring|frequency"
    ),
    "reduce, in space": Kind(
        "reduce",
        {"mass1": 4e24, "mass2": 1e24, "position1": [1e6, 0, 0], "velocity1": [0, 500, 0]},
        {"position2": PLACE, "velocity2": VELOCITY},
    ),
    "burn": Kind(
        "burn",
        EARTH,
        {**OLD_ELLIPSE, "prograde": (-800, 800), "outward": (-800, 800), "normal": (100, 800)},
        "initial_",
    ),
    "burn, in space": Kind(
        "burn",
        {**EARTH, "initial_position": [9e6, 1e6, 2e6], "initial_velocity": [500, 6000, 2000]},
        dict.fromkeys(("prograde", "outward", "normal"), (-800, 800)),
    ),
    "burn, to another plane": Kind(
        "burn",
        {
            **EARTH,
            "initial_periapsis": 8e6,
            "initial_eccentricity": 0.3,
            "initial_inclination": 0.9,
            "initial_ascending_node": 0.5,
            "initial_argument_of_periapsis": 1.0,
        },
        {"inclination": (0.2, 1.4), "ascending_node": (0.8, 2)},
        "ascending_node",
        among=("inclination", "ascending_node", "plane_change", "initial_true_anomaly"),
    ),
    "burn, rocket": Kind(
        "burn", {}, {"delta_v": (500, 5e3), "isp": (200, 450), "wet_mass": (1e3, 1e4), "thrust": (1e3, 1e5)}
    ),
    "transfer": Kind("transfer", EARTH, CIRCLES),
    "transfer, turning": Kind("transfer", EARTH, {**CIRCLES, "plane_change": (0.1, 1)}),
    # The target laps many times on the way, so a phase angle leaves more routes than a search lists.
    "transfer, bi-elliptic": Kind(
        "transfer", EARTH, {**CIRCLES, "via_radius": (5e7, 2e8)}, "^(?!.*phase).*(via|second|burn3)"
    ),
    "transfer, one-tangent": Kind(
        "transfer",
        EARTH,
        {**CIRCLES, "true_anomaly": (1.5, 3)},
        "^(?!.*phase).*(anomaly|angle|radial|transverse)",
    ),
    "transfer, one-tangent down": Kind(
        "transfer",
        EARTH,
        {"from_radius": (1.5e7, 4e7), "to_radius": (7e6, 1e7), "true_anomaly": (3.6, 6.1)},
        "^(?!.*phase).*(anomaly|angle|radial|transverse)",
    ),
    "transfer, one-tangent between given ends": Kind(
        "transfer",
        {**EARTH, "from_radius": 7e6, "to_radius": 3e7, "plane_change": 0.0},
        {"true_anomaly": (1.5, 3)},
        "^(?!.*phase)",  # a phase angle beside both ends is taken for a slip
    ),
    "voyage": Kind(
        "voyage",
        {"origin": "Earth", "destination": "Mars"},
        {"from_radius": (7e6, 3e7), "to_radius": (4e6, 1e7), "to_eccentricity": (0.1, 0.8)},
    ),
    "voyage, to a moon": Kind(
        "voyage",
        {"origin": "Earth", "destination": "Moon"},
        {"from_radius": (7e6, 3e7), "to_radius": (2e6, 5e6)},
        "^(?!.*stay).*(to_(radius|alt|peria|apo)|burn2|impact|delta_v)",  # a stay recurs every lap
    ),
    "transfer, from an ellipse": Kind(
        "transfer",
        EARTH,
        {"from_periapsis": (7e6, 9e6), "from_apoapsis": (1e7, 2e7), "to_radius": (3e7, 5e7)},
        "from_(periapsis|apo|ecc|semi)",
    ),
    "transfer, spiral": Kind(
        "transfer",
        {**EARTH, "isp": 3000},
        {**CIRCLES, "plane_change": (0.1, 1), "wet_mass": (500, 2000)},
        "plane_change",
        settings={"spiral": True},
    ),
    "rendezvous": Kind(
        "rendezvous",
        {**EARTH, "radius": 7e6, "time": 2000.0},
        {"offset": ([-2e3] * 3, [2e3] * 3), "offset_velocity": ([-3] * 3, [3] * 3)},
    ),
    "phasing": Kind(
        "phasing",
        {**EARTH, "revolutions": 2},
        {"radius": (2e7, 4e7), "phase_angle": (-2, 2)},
        r"\b(radius|altitude)",
    ),
    "phasing, on an ellipse": Kind(
        "phasing",
        {**EARTH, "revolutions": 2},
        {**ELLIPSE, "phase_angle": (-2, 2)},
        r"\b(periapsis|apoapsis|eccentricity)",
    ),
    "flyby": Kind(
        "flyby",
        {"planet": "Venus"},
        {"initial_periapsis": (6e10, 1e11), "initial_apoapsis": (1.2e11, 2e11), "flyby_radius": (7e6, 3e7)},
        "initial_",
        {"side": "trailing"},
    ),
    "flyby, off a circle": Kind(
        "flyby",
        {"planet": "Mars", "initial_periapsis": 1.5e11, "initial_apoapsis": 3e11},
        {"planet_speed": (2.2e4, 2.6e4), "planet_flight_path_angle": (-0.1, 0.1), "flyby_radius": (4e6, 2e7)},
        "planet_(speed|flight)",
        {"side": "trailing"},
    ),
    "lambert": Kind(
        "lambert",
        {**EARTH, "from_position": [9e6, 1e6, 2e6]},
        {"to_position": PLACE, "flight_time": (3e3, 2e4)},
    ),
    "lambert, three positions": Kind(
        "lambert",
        {"from_position": [9e6, 0, 9e6], "via_position": [7e6, 8e6, 7e6], "to_position": [-2e6, 1.3e7, -2e6]},
        {"mu": (1e13, 1e16)},
    ),
    "lambert, a point on the way": Kind(
        "lambert",
        {**EARTH, "from_position": [9e6, 1e6, 2e6]},
        {"to_position": PLACE, "flight_time": (3e3, 2e4), "middle_fraction": (0.1, 0.9)},
        "via_",
    ),
    "lambert, with burns": Kind(
        "lambert",
        {
            **EARTH,
            "from_position": [9e6, 1e6, 2e6],
            "origin_velocity": [-1e3, 6e3, 1e3],
            "destination_velocity": [-4e3, -2e3, 500],
        },
        {"to_position": PLACE, "flight_time": (3e3, 2e4)},
        "burn|delta_v",
    ),
}
STEP = 1e-6
WORST_CONDITION = 1e-3  # a set whose Jacobian is nearer singular than this does not count as fixing it


def question(kind, values, **settings):
    givens = {}
    for name, value in {**kind.held, **values}.items():
        if isinstance(value, str):
            givens[name] = Given(name, name, word=value)
        else:
            givens[name] = Given(
                name, name, np.reshape(value, (3, -1) if QUANTITIES[name].vector else -1) + 0.0
            )
    size = max(given.value.shape[-1] for given in givens.values() if given.value is not None)
    return Question(givens, {**kind.settings, **settings}, size)


def solved(kind, values, **settings):
    return solve(load_command(kind.command), question(kind, values, **settings))[0].outcome


def draw(kind, chance):
    while True:
        drawn = {name: chance.uniform(*ends) for name, ends in kind.drawn.items()}
        if isinstance(solved(kind, drawn), Solution):
            return drawn


def jacobians(kind, drawn):
    """Of each result, by relative changes in what was drawn, with rows of unit length."""
    sizes = [np.size(value) for value in drawn.values()]
    flat = np.hstack(list(drawn.values()))
    spans = np.hstack([np.subtract(high, low) for low, high in kind.drawn.values()])
    nudged = flat[:, None] + STEP * np.hstack([np.diag(spans), -np.diag(spans)])
    values = dict(zip(drawn, np.split(nudged, np.cumsum(sizes)[:-1]), strict=True))
    command = load_command(kind.command)
    parts = solve(command, question(kind, values))
    found = {}
    # A circle's apsides, given alone, would pose another problem: an ellipse's.
    for name in set(command.takes) & set(command.results) - {*kind.held, *solved(kind, drawn).on_request}:
        above, below = np.split(np.atleast_2d(gather(parts, name, 2 * len(flat))), 2, axis=1)
        lengths = np.linalg.norm(above - below, axis=1, keepdims=True)
        if (lengths > 1e-4 * STEP * np.abs(above).max()).all():
            found[name] = (above - below) / lengths
    return found


def pick(kind, drawn, chance):
    """Results that fix the problem, with none to spare. None, if this order of trying finds no such set."""
    slopes, chosen = jacobians(kind, drawn), []
    count = sum(np.size(value) for value in drawn.values())
    for name in chance.permutation(sorted(kind.among or slopes)).tolist():
        rows = np.vstack([slopes[each] for each in (*chosen, name)])
        if len(rows) <= count and np.linalg.svd(rows, compute_uv=False)[-1] > WORST_CONDITION:
            chosen.append(name)
            if len(rows) == count:
                return chosen if re.search(kind.marked_by, " ".join(chosen)) else None
    return None


def recovers(kind, drawn, givens):
    for number in range(1, 2 * MOST_ROOTS):
        outcome = solved(kind, givens, solution=number)
        if not isinstance(outcome, Solution):
            return False
        if all(_same(outcome.values.get(name), value, name) for name, value in drawn.items()):
            return True
    return False


def _same(found, value, name):
    if found is None:
        return False
    gap = found.reshape(-1) - value
    if QUANTITIES[name].kind.si == "rad":
        return abs((gap[0] + pi) % (2 * pi) - pi) < 1e-7
    return np.linalg.norm(gap) < 1e-7 * np.linalg.norm(value)


def trials(title, count, seed=0):
    """Each set of givens, and whether the problem came back from it."""
    kind, chance = KINDS[title], np.random.default_rng([seed, *title.encode()])
    while count:
        drawn = draw(kind, chance)
        if chosen := pick(kind, drawn, chance):
            values = solved(kind, drawn).values
            givens = {name: values[name].reshape(-1).tolist() for name in chosen}
            count -= 1
            yield givens, recovers(kind, drawn, givens)


if __name__ == "__main__":
    for title, kind in KINDS.items():
        if {kind.command, title} & set(sys.argv[2:]) or not sys.argv[2:]:
            count, start = int(sys.argv[1]), time.process_time()
            missed = [givens for givens, recovered in trials(title, count, seed=1) if not recovered]
            pace = (time.process_time() - start) / count
            print(
                f"{title}: {count - len(missed)} of {count}, {pace:.2f} s each",
                *missed,
                sep="\n    ",
                flush=True,
            )
