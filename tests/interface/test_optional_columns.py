"""Columns that release 1.0.0 passed through are givens only in the rows that need them."""

import json

import pytest
from support import record, results, run

SHOT = "launch --ground-range 5000km --elevation 30"


def titles(outcome):
    return outcome.out.splitlines()[0].split(",")


@pytest.mark.parametrize(
    ("command", "title", "cell"),
    [
        ("circular", "diameter [km],density [kg/m3]", "4879,5427"),
        ("circular", "diameter,density", "4879,5.4"),
        ("circular", "density [furlong],eccentricity", "rocky,0.2"),
        ("circular", "diameter [m],diameter [km]", "1,2"),
        ("launch", "period [d],density [g/cm3]", "88,5.4"),
        ("launch --speed 8km/s", "ground_range [m],period [s]", "7,8"),
        ("transfer --to-radius 42164km --column from_altitude=altitude:km", "delta_v", "x"),
    ],
)
def test_a_solved_row_is_left_alone(command, title, cell, table):
    plain = run(f"{command} " + table("name,altitude [km]\na,400\n"))
    extra = run(f"{command} " + table(f"name,altitude [km],{title}\na,400,{cell}\n"))
    assert extra.status == plain.status == 0
    assert extra.out.replace(f",{title}", "", 1).replace(f",{cell}", "", 1) == plain.out


def test_each_row_takes_what_it_needs(table):
    content = (
        "elevation,speed [km/s],ground_range [km],diameter [m]\n30,,5000,2\n45,3,far,2\n45,3,1,2\n30,,far,2\n"
    )
    outcome = run(f"launch {table(content)} --get flight_time")
    times = [row["flight_time [s]"] for row in outcome.rows]
    assert float(times[0]) == pytest.approx(results(SHOT)["flight_time"], rel=1e-12)
    assert float(times[1]) == float(times[2]) == results("launch -v 3km/s --elevation 45")["flight_time"]
    assert (times[3], outcome.status) == ("", 0) and 'line 5: column "ground_range [km]"' in outcome.err


def test_an_unused_column_that_differs_is_named(table):
    assert "only passed through" in run("launch " + table("speed [km/s],ground_range [km]\n3,100\n")).err


def test_a_row_that_needs_a_bad_column_says_why(table):
    outcome = run("transfer " + table("from_altitude [km],to_altitude [km],delta_v\n300,900,5\n300,,3\n"))
    assert [bool(row["error"]) for row in outcome.rows] == [False, True]
    assert "needs a unit" in outcome.rows[1]["error"]


def test_only_new_givens_and_mapped_ones_are_needed(table):
    outcome = run("central --potential=-1/r " + table("periapsis,apoapsis\n1,3\n1,x\n") + " --get energy")
    assert float(outcome.rows[0]["energy"]) == pytest.approx(-0.25) and outcome.rows[1]["error"]
    mapped = "--column speed=v:km/s --column ground_range=x:km --get ground_range:km"
    assert run("launch " + table("v,x\n6,3000\n") + f" {mapped}").rows[0]["ground_range [km]"] == "3000.0"


def test_a_used_column_shares_its_header_and_keeps_its_uncertainty(table):
    outcome = run("launch " + table("elevation,ground_range [m]\n30,5e6+-1e4\n"))
    assert titles(outcome).count("ground_range [m]") == 1
    assert float(outcome.rows[0]["speed_uncertainty [m/s]"]) > 0


@pytest.mark.parametrize("form", ["csv", "json"])
@pytest.mark.parametrize(
    "line",
    [
        SHOT,
        "launch --ground-range 5000km --max-altitude 1000km",
        "transfer --from-altitude 300km --flight-time 3h",
        "transfer --from-altitude 300km --to-altitude 900km --exhaust-speed 3km/s --wet-mass 1000kg",
        "circular --body-diameter 1000km --density 3g/cm3 --altitude 50km",
        "circular --diameter 20000km",
        "circular --altitude 700km --inclination 98",
        "central --potential=-1/r --periapsis 1 --apoapsis 3 --polar-angle 100",
    ],
)
def test_output_of_new_givens_reads_back_whole(line, form, table):
    command = " ".join(line.split()[: 2 if line.startswith("central") else 1])
    before = record(line)["results"]
    written = run(f"{line} --format {form}").out
    for _ in range(2):
        outcome = run(f"{command} {table(written)} --format jsonl")
        assert (outcome.status, outcome.err) == (0, "")
        after = json.loads(outcome.out)["results"]
        for name, entry in before.items():
            if "unit" in entry:
                assert after[name]["value"] == pytest.approx(entry["value"], rel=1e-9, abs=1e-9), name
        written = run(f"{command} {table(written)} --format {form}").out


def test_a_passed_column_survives_reading_back(table):
    written = run("circular " + table("altitude [km],diameter [km],density\n400,4879,rocky\n")).out
    again = run(f"circular {table(written)}")
    assert again.status == 0 and again.rows[0]["density"] == "rocky" and "4879" in again.out
