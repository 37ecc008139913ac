"""With a bare --mu and no unit anywhere, a command works in the user's own consistent units."""

import math
import re

import pytest

import orbitcalc
from tests.support import expect, record, refused, run

TAU = math.tau
# Each line, with results worked by hand.
PROBLEMS = {
    "circular --mu 4 -r 1 -i 30deg": {"period": math.pi, "angular_velocity": 2, "inclination": 30},
    "circular --mu 1e20 -r 1": {"speed": 1e10},
    "circular --mu 1 -G 0.5 --mass2 1 -r 1": {"mass1": 1, "energy": -0.25},
    "ellipse --mu 1 -a 1 -e 0.5 --radius 1": {"speed": 1, "true_anomaly": 120},
    "classify --mu 2 --radius 1 --speed 1 --flight-path-angle 0": {"periapsis": 1 / 3, "mass1": None},
    "launch --mu 2 --body-radius 1 --speed 0.5*escape --elevation 60": {"speed": 1},
    "propagate --mu 1 --position 1,0,0 --velocity 0,1,0 --time pi/2": {"position": [0, 1, 0]},
    "scatter --mu -1 --excess-speed 1 --impact-parameter 1": {"deflection": 90},
    "burn --mu 1 -r 1 --to escape --exhaust-speed 1 --wet-mass 1": {"dry_mass": math.exp(1 - 2**0.5)},
    "phasing --mu 1 -r 1 --phase-angle 36": {"flight_time": 0.9 * TAU},
    "transfer --mu 1 --from-radius 1 --to-radius 3": {"flight_time": math.pi * 8**0.5},
    "lambert --mu 1 --from-position 1,0,0 --to-position 0,1,0 --flight-time pi/2": {"semi_major_axis": 1},
    "gravity --mu 8 -r 2": {"acceleration2": 2, "escape_speed": 8**0.5, "schwarzschild_radius": None},
    "gravity --mu 1e20 --body-radius 1 --depth 0.5": {"acceleration2": 5e19, "density": None},
    "binary-mass --mu 1 -G 2 --period 2*pi": {"total_mass": 0.5, "semi_major_axis": 1},
    "reduce --mu 1 --mass1 1 --mass2 3 -a 1 -e 0.1": {"reduced_mass": 0.75, "period": TAU},
}
DIMENSIONAL = re.compile(r"[\d\[] ?(?:k?m|s|min|kg|au|J|yr)\b(?! ?[=(²])|CODATA|Earth|\bSI\b|of light")


@pytest.mark.parametrize("line", PROBLEMS)
def test_every_command_works_in_natural_units(line):
    found = record(line)
    for name, value in PROBLEMS[line].items():
        if value is None:
            assert name not in found["results"]
        else:
            assert found["results"][name]["value"] == pytest.approx(value, rel=1e-9, abs=1e-12), name
    assert {entry.get("unit", "") for entry in found["results"].values()} <= {"", "deg"}
    assert "consistent units" in " ".join(found["warnings"])


@pytest.mark.parametrize("line", PROBLEMS)
def test_nothing_shown_has_a_unit(line):
    status, out, err = run(f"{line} --all --steps --plot")
    assert status == 0, err
    assert not DIMENSIONAL.findall(out + err)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("-r 7000km", ["--mu needs a unit", "--radius has a unit"]),
        ("-r 1 --body earth", ["--mu needs a unit", "--body names a body"]),
        ("-r 1 --mass2 moon", ["--mass2 names a body"]),
        ("-r geo", ["--mu needs a unit", "--radius"]),
        ("-r 3R", ["--mu needs a unit", "--radius"]),
        ("--speed 0.1c", ["--speed has a unit"]),
        ("-r 1 --get period:min", ["natural units"]),
        ("-r 1 --get period/1h", ["natural units"]),
        ("-r 1 --get speed/c", ["natural units"]),
        ("-r 1 --check period=6.28s", ["natural units"]),
        ("-r 1 --get mass1", ["--gravitational-constant"]),
        ("-r 1 --speed 3", ["--speed (3) conflicts", "it is 1."]),
        ("--altitude 1", ["--body-radius"]),
    ],
)
def test_what_needs_real_units_is_refused(more, words):
    refused(f"circular --mu 1 {more}", *words)


def test_a_given_that_needs_a_constant_is_refused():
    refused("burn --mu 1 -r 1 --prograde 0.1 --isp 300", "--isp", "natural units")
    refused("gravity --mu 1 --schwarzschild-radius 2", "speed of light")
    refused("binary-mass --mu 1 --period 1 --parallax 1mas", "--parallax")
    refused("voyage --mu 1 --from earth --to mars", "--mu needs a unit")


def test_ranges_checks_and_arithmetic_are_bare_and_noted():
    status, out, err = run("circular --mu 1 -r 1..4:2 --get 'radius - 1' --get speed")
    assert (status, out.split()) == (0, ["0.0", "1.0", "3.0", "0.5"]) and "consistent units" in err
    assert run("circular --mu 1 -r 1 --check period=6.28").status == 0
    status, out, err = run("circular --mu 1 -r 1 --get period --check period=0.1047 --check speed=1000")
    assert status == 1 and "minutes" not in err and "km" not in err


def test_si_still_means_si():
    found = record("circular --mu 1 -r 1 --si")
    assert found["results"]["period"]["unit"] == "s"
    expect("circular --mu 1 -r 1 --si", rel=1e-9, mass1=1 / 6.6743e-11)


def test_a_file_needs_the_bare_flag(tmp_path):
    path = tmp_path / "orbits.csv"
    path.write_text("radius\n4\n")
    assert float(run(f"circular --mu 1 --input {path} --get speed").rows[0]["speed"]) == 0.5
    path.write_text("radius [km]\n7000\n")
    refused(f"circular --mu 398600 --input {path}", "--mu needs a unit")
    path.write_text("radius,mu\n4,1\n")
    refused(f"circular --input {path}", "needs a unit")


def test_python_returns_plain_numbers():
    found = orbitcalc.circular(mu=1, radius=[1, 4])
    assert found.speed.unit == "" and found.speed.value.tolist() == [1, 0.5]
    assert orbitcalc.circular(mu=1, radius=4, si=True).speed.unit == "m/s"
    for keywords in ({"mu": 1, "radius": "4km"}, {"radius": 4}, {"mu": [1, None], "radius": 4}):
        with pytest.raises(orbitcalc.UnitError):
            orbitcalc.circular(**keywords)


def test_a_worksheet_carries_natural_units_on():
    lines = [
        "a = circular --mu 1 -r 1",
        "b = burn --on a --to-apoapsis 3",
        "c = circular --mu a.mu -r b.apoapsis",
    ]
    sheet = ["worksheet", *(word for line in lines for word in ("-c", line))]
    assert float(run([*sheet, "--get", "c.period"]).out) == pytest.approx(TAU * 27**0.5)
    assert "needs a unit" in run([*sheet, "-c", "burn --on a --prograde 1km/s"]).err
