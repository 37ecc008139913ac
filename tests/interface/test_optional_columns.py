"""Columns that a release passed through are givens only in the rows that need them."""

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
        ("circular", "circumference [km]", "15329"),
        ("gravity", "latitude,rotation_period [h],apparent_gravity [m/s2]", "45,3,2"),
        ("gravity", "surface_weight [N],gravitational_potential,diameter [km]", "63,deep,4879"),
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
    source = table("speed [km/s],elevation,altitude [km],ground_range [km]\n3,45,0,100\n")
    for flags in ("", "--get ground_range"):
        assert "only passed through" in run(f"launch {source} {flags}").err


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
        "launch --impact-radial-speed=-2500m/s --elevation 30",
        "launch --elevation 30 --impact-true-anomaly 200",
        "burn --altitude 300km --to-area 3e8km2",
        "burn --altitude 300km --to-specific-energy=-20km2/s2",
        "transfer --from-altitude 300km --via-radius 2e5km --hohmann-semi-major-axis 50000km",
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


def without_column(outcome, title):
    return [{key: cell for key, cell in row.items() if key != title} for row in outcome.rows]


@pytest.mark.parametrize("cell", ["1", "-7", "far", "5+-1", "3R", "moon", "1..2", '"1,5"', "1e999", ""])
@pytest.mark.parametrize(
    ("command", "header", "cells", "title"),
    [
        ("burn", "altitude [km],prograde [m/s]", "300,100", "to_area [km2]"),
        ("burn", "altitude [km],prograde [m/s]", "300,100", "to_eccentricity_vector"),
        ("burn --get period", "altitude [km],prograde [m/s]", "300,100", "to_c3"),
        ("launch", "speed [km/s],elevation", "5,30", "impact_true_anomaly"),
        ("launch", "altitude [km]", "300", "impact_radial_speed [km/s]"),  # only the thresholds follow
        ("launch --elevation 30", "ground_range [km]", "5000", "impact_radius [km]"),  # none is required
    ],
)
def test_an_unreleased_column_never_changes_a_solved_row(command, header, cells, title, cell, table):
    plain = run(f"{command} " + table(f"name,{header}\na,{cells}\n"))
    extra = run(f"{command} " + table(f"name,{header},{title}\na,{cells},{cell}\n"))
    assert extra.status == plain.status == 0
    assert without_column(extra, title) == plain.rows
    assert extra.rows[0][title] == cell.strip('"')
    again = run(f"{command} {table(extra.out)}")
    assert again.status == 0 and again.rows[0][title] == cell.strip('"')
    assert without_column(again, title) == run(f"{command} {table(plain.out)}").rows


@pytest.mark.parametrize(
    "content",
    [
        "altitude [km],prograde [m/s],to_eccentricity_vector_x\n300,100,1\n",
        "altitude [km],prograde [m/s],to_eccentricity_vector_x,to_eccentricity_vector_x,"
        "to_eccentricity_vector_y\n300,100,1,2,3\n",
        "to_area,to_c3,to_speed\naltitude [km],prograde [m/s],note\n300,100,x\n",
    ],
)
def test_an_unreleased_name_does_not_spoil_the_header(content, table):
    (row,) = run(f"burn {table(content)} --get period").rows
    assert float(row["period [s]"]) == results("burn --altitude 300km --prograde 100m/s")["period"]


@pytest.mark.parametrize(
    "content",
    [
        "altitude [km],to_area [km2]\n300,3e8\n",
        "to_area [km2]\n3e8\n",
        "Targets\nname,to_area\nunit,km2\na,3e8\n",
        '[{"to_area [km2]": 3e8}]',
    ],
)
def test_an_unreleased_column_is_used_in_a_row_that_needs_it(content, table):
    flags = "" if "altitude" in content else "--altitude 300km"
    (row,) = run(f"burn {flags} {table(content)} --get area:km2").rows
    assert float(row["area [km2]"]) == pytest.approx(3e8)


@pytest.mark.parametrize(("unit", "cell"), [("km", "50000"), ("m", "5e7")])
def test_a_file_solved_from_an_unreleased_column_reads_back(unit, cell, table):
    content = f"from_radius [km],via_radius [km],hohmann_semi_major_axis [{unit}]\n7000,2e5,{cell}\n"
    written = run(f"transfer {table(content)}").out
    for _ in range(2):
        again = run(f"transfer {table(written)}")
        assert float(again.rows[0]["to_radius [m]"]) == pytest.approx(93e6)
        assert float(again.rows[0]["hohmann_semi_major_axis [m]"]) == pytest.approx(5e7)
        assert len(titles(again)) == len(set(titles(again)))
        written = again.out
