"""Random problems in symbols give what the same problems give in numbers, wherever their conditions hold."""

import json
import math
import random

import pytest
from support import record, run

from symbolic.formulas import evaluated

# For each flag, the range of its values in SI. They are not the ones that formulas are verified at.
RANGES = {
    "semi-major-axis": (7e6, 5e7), "eccentricity": (0.02, 0.95), "periapsis": (6.5e6, 2e7),
    "apoapsis": (1e7, 9e7), "period": (6e3, 9e4), "semi-latus-rectum": (7e6, 3e7), "radius": (6.5e6, 4e7),
    "altitude": (1e4, 2e7), "speed": (1e3, 1.3e4), "true-anomaly": (0.1, 6.2), "elevation": (0.05, 1.5),
    "periapsis-speed": (6e3, 1.1e4), "max-altitude": (1e4, 3e7), "mass1": (1e23, 1e26), "mass2": (1e22, 1e25),
    "excess-speed": (5e2, 2e4), "impact-parameter": (1e6, 1e8), "from-radius": (7e6, 5e7),
    "to-radius": (7e6, 5e7), "prograde": (10, 4e3), "flight-path-angle": (0.05, 1.5), "depth": (1e3, 9e6),
}  # fmt: skip
CONSTANTS = {"G": ("-G", 5e-11, 8e-11), "M": ("--mass1", 4e24, 8e24), "R": ("--body-radius", 5e6, 6.4e6)}
ELEMENTS = ["semi-major-axis", "eccentricity", "periapsis", "apoapsis", "period", "semi-latus-rectum"]
# Each kind is a command, and groups of flags with how many to take from each.
KINDS = [
    ("circular", [(["radius", "altitude", "period", "speed"], 1)]),
    ("circular", [(["radius", "period"], 1), (["mass2"], 1)]),
    ("ellipse", [(ELEMENTS[1:4], 1), (["semi-major-axis", "period", "semi-latus-rectum"], 1)]),
    ("ellipse", [(["eccentricity"], 1), (["semi-major-axis", "periapsis"], 1), (["true-anomaly"], 1)]),
    ("launch", [(["speed"], 1), (["altitude", "elevation"], 1)]),
    ("classify", [(["radius", "altitude"], 1), (["speed"], 1), (["flight-path-angle"], 1)]),
    ("binary-mass", [(["mass1", "mass2"], 2), (["semi-major-axis", "period"], 1)]),
    ("scatter", [(["excess-speed"], 1), (["impact-parameter", "periapsis"], 1)]),
    ("transfer", [(["from-radius", "to-radius"], 2)]),
    ("gravity", [(["altitude", "depth"], 1), (["mass2"], 1)]),
]
DRAWS = 12


def meets(entry, values):
    try:
        return all(evaluated(condition["formula"], values) for condition in entry.get("conditions", ()))
    except ValueError:  # a condition with no real value is not met
        return False


@pytest.mark.parametrize("seed", range(2 * len(KINDS)))
def test_formulas_agree_with_numbers(seed):
    chance = random.Random(seed)
    command, groups = KINDS[seed % len(KINDS)]
    flags = dict(
        zip("xyz", (flag for group, size in groups for flag in chance.sample(group, size)), strict=False)
    )
    answer = record(
        f"{command} --symbols " + " ".join(f"--{flag} {letter}" for letter, flag in flags.items())
    )
    compared = 0
    for _ in range(DRAWS):
        values = {letter: chance.uniform(*RANGES[flag]) for letter, flag in flags.items()}
        words = [
            f"--{flag} {values[letter]}{'rad' * (RANGES[flag][0] in (0.05, 0.1))}"
            for letter, flag in flags.items()
        ]
        values["c"] = 299792458
        for letter in CONSTANTS.keys() & answer["symbols"].keys():
            flag, low, high = CONSTANTS[letter]
            values[letter] = chance.uniform(low, high)
            words.append(f"{flag} {values[letter]}")
        status, out, _ = run(f"{command} {' '.join(words)} --si --json")
        for name, number in json.loads(out)["results"].items() if status == 0 else ():
            entry = answer["results"].get(name)
            if not entry or not meets(entry, values):
                continue
            compared += 1
            if "formula" not in entry:
                assert entry["value"] == number["value"], name
            elif number.get("unit") == "deg":
                gap = math.degrees(evaluated(entry["formula"], values)) - number["value"]
                assert math.remainder(gap, 360) == pytest.approx(0, abs=1e-6), name
            elif not isinstance(entry["formula"], list):
                assert evaluated(entry["formula"], values) == pytest.approx(number["value"], rel=1e-8), name
    assert compared > 5 * DRAWS
