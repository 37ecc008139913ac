"""Ranges with a step or a ratio, grids, ratios between problems, and the names and rounding of --get."""

import json
import math

import pytest
from support import MU, R, record, refused, run


def numbers(line):
    status, out, err = run(line)
    assert status == 0, err
    return [float(word) for word in out.split()]


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("circular --altitude 400km..800km:100km --get altitude:km", [400, 500, 600, 700, 800]),
        ("circular --altitude 400..800km:150km --get altitude:km", [400, 550, 700]),
        ("circular --altitude 800km..400km:-200km --get altitude:km", [800, 600, 400]),
        ("ellipse -a 1e5km -e 0..0.3:0.1 --get eccentricity", [0, 0.1, 0.2, 0.3]),
        ("ellipse -a 1e5km -e 0..0.95:0.3 --get eccentricity", [0, 0.3, 0.6, 0.9]),
        ("ellipse -a 1e5km -e 0.5 --true-anomaly 0..90:45deg --get true_anomaly", [0, 45, 90]),
        ("circular --body moon --radius R..4R:1.5R --get radius/R", [1, 2.5, 4]),
        ("circular --body moon --radius R..5R:1.5R --get radius/R", [1, 2.5, 4]),
        ("circular --body sun --radius 1au..1000au:4:log --get radius:au", [1, 10, 100, 1000]),
        ("circular --radius R..4R:3:log --get radius/R", [1, 2, 4]),
        ("circular --specific-energy=-1..-100km2/s2:3:log --get specific_energy:km2/s2", [-1, -10, -100]),
        ("circular -r 1e4km..4e4km:3:log -r 1e4km..4e4km:3 --get radius:Mm", [10, 20, 40, 10, 25, 40]),
    ],
)
def test_ranges(line, values):
    assert numbers(line) == pytest.approx(values, rel=1e-15)


def test_dates_have_steps():
    line = "voyage --from earth --to mars --flight-time 200d --depart 2026-10-01..2026-10-25:10d --get depart"
    assert run(line).out.split() == ["2026-10-01", "2026-10-11", "2026-10-21"]


def test_the_last_flag_of_a_grid_varies_fastest():
    a, e, get = "-a 20000km -a 30000km", "-e 0..0.5:3", "--grid --get periapsis:Mm"
    assert numbers(f"ellipse {a} {e} {get}") == [20, 15, 10, 30, 22.5, 15]
    assert numbers(f"ellipse {e} {a} {get}") == [20, 30, 15, 22.5, 10, 15]


def test_a_grid_longer_than_a_batch():
    found = numbers("ellipse -a 1e5km..3e5km:201 -e 0..0.5:251 --grid --get periapsis")
    expected = [(1e8 + 1e6 * row) * (1 - 0.002 * column) for row in range(201) for column in range(251)]
    assert found == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize("form", ["table", "markdown", "latex"])
@pytest.mark.parametrize("bodies", [2, 5])
def test_a_table_shows_what_varies_first(form, bodies):
    flags = " ".join(f"--body {name}" for name in ["earth", "mars", "venus", "moon", "jupiter"][:bodies])
    out = run(f"circular {flags} --altitude 321km --altitude 654km --grid --get period --format {form}").out
    assert out.index("body") < out.index("altitude") < out.index("period")
    assert all(word in out for word in ("Mars", "321", "654"))


def test_ratios():
    line = "circular --radius 7000km --radius 28000km --radius 63000km --ratio"
    assert numbers(f"{line} --get period,speed:km/s") == pytest.approx([8, 1 / 2, 27, 1 / 3], rel=1e-15)
    assert [float(row["period"]) for row in run(f"{line} --format csv").rows] == pytest.approx([8, 27])
    later = json.loads(run(f"{line} --json").out)
    assert [each["results"]["radius"] for each in later] == [{"value": 4}, {"value": 9}]
    assert numbers("gravity --body earth --body mars --ratio --get g") == pytest.approx([0.379], abs=5e-4)


def test_ratios_of_a_file_s_rows(tmp_path):
    path = tmp_path / "orbits.csv"
    path.write_text("name,a [km],e\nlow,10000,0.1\nhigh,40000,0.3\n")
    (row,) = run(f"ellipse --input {path} --ratio --get period,eccentricity").rows
    assert (row["name"], row["e"]) == ("high", "0.3")
    assert [float(row["period"]), float(row["eccentricity"])] == pytest.approx([8, 3])


def test_a_shared_uncertainty_cancels_in_a_ratio():
    line = "circular --radius 7000+-7km --radius 28000+-56km --mass1 6e24+-1e23kg --ratio --get period"
    (later,) = record(line)
    assert later["results"]["period"]["uncertainty"] == pytest.approx(
        8 * 1.5 * math.hypot(1e-3, 2e-3), rel=1e-4
    )


def test_ratios_in_symbols():
    assert run("circular -r r -r 2*r -r n*r --symbols --ratio --get period").out == "2*sqrt(2)\nsqrt(n^3)\n"
    assert run("gravity --altitude 0 --altitude h --symbols --ratio --get g").out == "R^2/(R + h)^2\n"


def test_two_problems_get_a_ratio_column():
    out = run("circular --radius 7000km --radius 28000km --format table").out
    assert "ratio" in out
    assert next(line for line in out.splitlines() if "period" in line).endswith("× 8")


def test_results_take_the_user_s_names():
    period = 2 * math.pi * math.sqrt((R + 4e5) ** 3 / MU)
    line = "circular --altitude 400km --get laps=1d/period --get half=period/2:min,time=period,kind=conic"
    (row,) = run(f"{line} --format csv").rows
    assert list(row) == ["laps", "half [min]", "time [s]", "kind", "error"]
    assert [float(cell) for cell in list(row.values())[:3]] == pytest.approx(
        [86400 / period, period / 120, period]
    )
    assert record(line)["results"]["kind"] == {"value": "circle"}
    assert numbers("circular --altitude 400km --get period=2*period") == pytest.approx([2 * period])
    assert record("circular -r 1au -T 1yr --get mass=mass/1Msun")["results"]["mass"][
        "value"
    ] == pytest.approx(1, 1e-4)


def test_an_uncertainty_can_be_asked_for():
    speed = math.sqrt(MU / 7e6)
    line = "circular --radius 7000+-7km --get speed,speed_uncertainty"
    assert numbers(f"{line},speed_uncertainty/speed") == pytest.approx([speed, speed * 5e-4, 5e-4], rel=1e-6)
    assert list(run(f"{line} --format csv").rows[0]) == ["speed [m/s]", "speed_uncertainty [m/s]", "error"]
    assert numbers("circular --radius 7000km --get speed_uncertainty") == [0]


def test_rounding():
    assert run("circular --altitude 409km --get period:min --round 4").out == "92.74\n"
    assert numbers("circular --altitude 409km --altitude 1km --get period --round 2") == [5600, 5100]
    assert record("circular -r 7000+-7km --round 3")["results"]["speed"] == {
        "value": 7550,
        "unit": "m/s",
        "uncertainty": 3.77,
    }
    _, out, err = run("circular --altitude 409km --get period --digits 3")
    assert len(out) > 15 and "--round" in err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("circular --altitude 400km..800km:0km", ["--altitude", "zero"]),
        ("circular --altitude 400km..800km:-1km", ["--altitude", "sign"]),
        ("circular --altitude 400km..800km:10min", ["step of --altitude", "length"]),
        ("circular --altitude 400km..800km:0.5", ["step of --altitude", "unit"]),
        ("circular --altitude 400km..800km:900km", ["longer than the range"]),
        ("circular --altitude 400km..800km:1e-30km", ["ten million"]),
        ("circular --radius R..geo:1000km", ["count"]),
        ("circular --altitude 0km..800km:5:log", ["--altitude", "zero"]),
        ("circular --altitude=-1km..800km:5:log", ["--altitude", "zero"]),
        ("circular --altitude 1km..800km:5km:log", ["count"]),
        ("ellipse -a 1e4km..2e4km:10000 -e 0..0.5:10000 --grid", ["--grid", "100,000,000"]),
        ("ellipse -a 1e4km..2e4km:2 -e 0..0.5:3", ["--grid"]),
        ("ellipse -a 1e4km -e 0 -e 0.5 --ratio --get eccentricity", ["--ratio", "zero"]),
        ("ellipse -a a -e 0 -e 0.5 --ratio --get eccentricity --symbols", ["--ratio", "zero"]),
        ("ellipse -a 1e4km -e 2 -e 0.5 --ratio", ["--ratio", "first problem"]),
        ("circular --radius 1e4km --ratio", ["--ratio", "two problems"]),
        ("circular -r 1e4km --get a=period,a=speed", ["two results"]),
        ("circular -r 1e4km --get '=1+1=period'", ["--get"]),
        ("circular -r 1e4km --get period --round 0", ["--round"]),
    ],
)
def test_bad_input(line, words):
    refused(line, *words)
