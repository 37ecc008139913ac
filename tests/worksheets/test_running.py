"""Lines, names and their faults."""

import io
import json
import math
import sys
from pathlib import Path

import pytest
from support import DAY, MU, R, refused, run

import orbitcalc
from orbitcalc.cli.command_list import CALCULATIONS
from orbitcalc.cli.worksheet.running import run_all
from orbitcalc.cli.worksheet.session import Options, Session
from orbitcalc.worksheets import syntax
from orbitcalc.worksheets.records import line_records
from orbitcalc.worksheets.schedule import make_schedule

from .running import last, records, sheet, value

STORED = Path(__file__).with_name("stored.txt")
LOW = "low = circular --altitude 200km --mass2 10t"


def period(radius):
    return math.tau * math.sqrt(radius**3 / MU)


def radius_for(period):
    return (MU * (period / math.tau) ** 2) ** (1 / 3)


def test_a_stored_worksheet_keeps_its_meaning():
    near, geo, start = R + 300e3, radius_for(86164.0905), R + 200e3
    middle = (start + geo) / 2
    burns = math.sqrt(MU / start) * (math.sqrt(geo / middle) - 1)
    burns += math.sqrt(MU / geo) * (1 - math.sqrt(start / middle))
    expected = {
        "lift": 1e4 * MU / 2 * (1 / start - 1 / radius_for(DAY)),
        "far": geo,
        "across": -geo,
        "axis": (near + geo) / 2,
        "shape": abs(8 * near / (near + geo) - 1),
        "work": 80 * 9.80665 * 1500,
        "pace": 12,
        "month": period(384400e3),
        "cost": burns,
        "laps": DAY / period(R + 409e3),
        "size": 5,
        "h": 3000,
        "ratio": 8,
    }
    status, out, err = run(["worksheet", str(STORED), "--get", ",".join(expected)])
    assert status == 0 and "3 of 3 checks right" in err
    assert dict(zip(expected, map(float, out.split("\t")), strict=True)) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("command", CALCULATIONS)
def test_every_command_gives_what_it_gives_alone(command):
    line = f"{command} {CALCULATIONS[command].examples[0]}"
    alone = run(f"{line} --json").out
    (inside,) = records(f"x = {line}")
    assert inside == {"name": "x", "line": 1, **json.loads(alone)}
    assert sheet(line).status == 0


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["m = 2kg", "3 m"], 3),
        (["m = 2kg", "3*m"], 6),
        (["m = 2kg", "3 kg m/s"], 3),
        (["h = 2s", "36km/h"], 10),
        (["h = 2s", "36km / h"], 18000),
        (["c = 2", "c*c"], 4),
        (["R = 1km", "a = circular --mu earth.mu --radius 7000*R", "a.radius"], 7e6),
        (["mars = circular -r 9000km", "mars.radius"], 9e6),
        (["mars = 3", "a = circular --body mars --altitude 0", "a.body_radius - a.radius"], 0),
        (["ellipse = 5", "ellipse -2"], 3),
        (["ellipse = 5", "a = 2", "ellipse -a"], 3),
        (["ellipse = 5", "x = ellipse -a 9000km -e 0", "x.a"], 9e6),
        (["Δv = 3km/s", "2*Δv"], 6000),
        (['x = "409 km"', "x"], 409e3),
        (["a = circular -r 9000km", "b = a", "b.radius"], 9e6),
        (["a = circular -r 9000km", "b = circular -r 8000km", "a.radius-b.radius"], 1e6),
        (["turn = 30", "a = launch -v 1km/s --elevation turn", "a.flight_path_angle"], pytest.approx(30)),
        (["k = 2", "a = central --potential k*r^2 --param k=k -r 1 -v 1 --elevation 0", "a.energy"], 2.5),
    ],
)
def test_a_name_hides_a_unit_body_or_command_only_where_it_stands_alone(lines, expected):
    assert value(*lines) == expected


def test_a_unit_that_could_be_a_name_gets_a_warning():
    assert "read as a unit" in sheet("t = 2s", "400km/t").err
    assert "read as a unit" in sheet("h = 2km", "1d + 2h").err
    assert sheet("h = 2km", "t = 2h").err == ""


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("lwo.period", '"lwo" is not a name that has been set. Did you mean low?'),
        ("circular --radius 2*lwo.radius", "Did you mean low?"),
        ("classify --position lwo.position", "Did you mean low?"),
        ("propagate --on lwo", "Did you mean low?"),
        ("low.perod", "Did you mean low.period?"),
        ("low.excess_speed", 'low has no result called "excess_speed". Add --all'),
        ("low.period + low.radius", "mixes a time with a length"),
        ("low.period : km", "does not measure"),
        ("circular --radius low.period", "--radius needs a length"),
        ("2*d", "d is used before line 3 sets it"),
        ("circular --period 2*d", "d is used before line 3 sets it"),
        ("5kg*g0*h", '"h" is not a name'),
        ("2*low", "Pick a result"),
        ("2*low.conic", "takes no arithmetic"),
        ("elipse -a 7000km", "Did you mean ellipse?"),
        ("circular --input orbits.csv", "takes no --input"),
        ("circular --INPUT=orbits.csv", "takes no --input"),
        ("circular -r 7000km --plot-file ../a.png", "bare name"),
        ("circular -r 7000km --plot-file /tmp/a.png", "bare name"),
        ('circular --period "2 h', "not closed"),
        ("circular -r 7000km..9000km:5000", "at most 1,000"),
        ("worksheet other.txt", "calculates nothing"),
        ("part a = 3", "cannot be a name"),
        ("x =", "nothing follows"),
        ("x = y = 3", "one name"),
        ("check low.period", "ARITHMETIC = VALUE"),
        ("check low.period = 3km", "needs a time"),
        ("1/0", "divides by zero"),
        ("1+" * 6000, "The limit is 10,000"),
    ],
    ids=lambda text: text[:40],
)
def test_a_bad_line_is_named_and_the_rest_still_run(line, words):
    status, out, err = sheet(LOW, line, "d = 3 * 14")
    assert status == 3 and "= 42" in out
    assert err.startswith("error: line 2: ") and err.count("\n") == 1 and words in err


def test_a_line_that_needs_a_failed_line_says_so_and_gets_no_stale_value():
    status, out, err = sheet("a = 2km", "a = circular --altitude 400", "b = 2*a", "b", "propagate --on a")
    assert status == 3 and "4000" not in out
    assert "line 3: it needs a, and line 2 failed" in err and "line 4: it needs b, and line 3 failed" in err
    assert "line 5: it needs a" in err


def test_a_result_that_does_not_follow_says_what_would_settle_it():
    assert "does not follow" in sheet("a = ellipse --period 2h", "a.eccentricity").err


def test_a_plot_file_may_not_be_a_link_out_of_the_folder(tmp_path, monkeypatch):
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")
    Path("a.png").symlink_to(tmp_path / "a.png")
    assert sheet("circular -r 7000km --plot-file a.png").status == 3
    assert not (tmp_path / "a.png").exists()


def test_checks_are_tallied_and_a_wrong_one_gets_the_hint_of_the_command_line():
    hint = json.loads(run("circular --altitude 900km --check speed=7910m/s --json").out)["checks"][0]["hint"]
    lines = ["a = circular --altitude 900km", "v = a.speed", "check v = 7910m/s", "check 2*v = 14.8km/s"]
    status, out, _ = sheet(*lines)
    assert status == 1 and hint in out and out.endswith("1 of 2 checks right; see line 3.\n")
    assert sheet(*lines, flags=["--tolerance", "10%"]).status == 0
    assert sheet(*lines, "1/0").status == 3
    assert "sign" in sheet("check 2km - 5km = 3km").out
    assert sheet("circular --altitude 900km --check speed=7910m/s").status == 1


def test_get_prints_only_its_values_or_none():
    assert sheet("a = 2km", flags=["--get", "a:km,a^2", "--get", "[1,2] m"]).out == (
        "2.0\t4000000.0\t1.0\t2.0\t0.0\n"
    )
    assert sheet("a = 2km", flags=["--get", "a,b"])[:2] == (2, "")
    assert sheet("a = 2km + 1s", flags=["--get", "a"])[:2] == (3, "")
    assert sheet("a = 2km", "1/0", flags=["--get", "a"])[:2] == (3, "2000.0\n")


def test_a_unit_after_the_colon_is_the_unit_shown():
    assert last("1.5km : m") == {"value": 1500, "unit": "m"}
    assert last("90min : h") == {"value": 1.5, "unit": "h"}
    assert "= 1 mi" in sheet("1609.344 m", flags=["--unit", "mi"]).out


TYPED = '# Δv\na = circular --period "2 h" \\\n  --mass2 1t # note\n\nx = a.period : h\n'


@pytest.mark.parametrize(
    "content",
    [
        *(TYPED.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        TYPED.replace("\n", "\r\n").encode(),
        TYPED.replace("\n", "\r").encode(),
        TYPED.replace("\n", " \t\n").rstrip().encode(),
        TYPED.replace(" ", "\u00a0").encode(),
        TYPED.replace("\\", "\\ # why").encode(),
        TYPED.replace('"2 h"', "“2 h”").replace("--", "–").encode(),
        TYPED.replace('"2 h"', "‘2 h’").replace("--", "—").replace("Δ", "é").encode("cp1252"),
        TYPED.replace('"2 h"', "„2 h“").replace("x =", "\u200bx=").encode(),
        TYPED.replace("circular", "\x1b[1;32mcircular\x1b[0m").encode(),
    ],
    ids=range(13),
)
def test_files_as_people_save_them(content, tmp_path):
    (tmp_path / "a.txt").write_bytes(content)
    status, out, _ = run(["worksheet", str(tmp_path / "a.txt"), "--json"])
    first, second = json.loads(out)
    assert (status, first["line"], first["results"]["mass2"]["value"]) == (0, 2, 1000)
    assert (second["line"], second["results"]) == (5, {"value": {"value": 2, "unit": "h"}})


def test_what_is_no_worksheet_is_refused(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(syntax, "MOST_LINES", 5)
    for content, words in ((b"PK\x03\x04", "plain text"), (b"\n", "empty"), (b"1\n" * 6, "limit")):
        Path("a").write_bytes(content)
        refused("worksheet a", words)
    refused("worksheet missing.txt", "cannot read")
    refused("worksheet '2 + 2'", "-c")
    refused("worksheet a b", "one file")


def test_a_pipe_needs_no_dash(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"a = 6*7")))
    assert run("worksheet --get a").out == "42.0\n"


def test_the_python_function_gives_the_named_results():
    found = orbitcalc.worksheet(STORED.read_text(encoding="utf-8"))
    assert str(found.lift.unit) == "GJ" and found.lift.value == pytest.approx(255.7920612585217, rel=1e-12)
    assert found["low"].radius.value == R + 200e3
    assert found.push.value.tolist() == [3, 4, 0]
    assert found.uncertainty("r").to_value("km") == pytest.approx(10)
    assert [(check["line"], check["correct"]) for check in found.checks] == [(7, True), (8, True), (9, True)]
    assert "lift" in found and "lfit" not in found
    with pytest.raises(orbitcalc.UnitError, match="line 2: "):
        orbitcalc.worksheet("a = 1km\r\na + 1s")
    with pytest.warns(orbitcalc.OrbitWarning, match="line 1: "):
        orbitcalc.worksheet("circular -r 100km")


def test_lines_that_are_solved_together_get_what_each_gets_alone():
    lines = []
    for height in ("200km", "-100km", "9000±5km", "-7000km", "8000km", "500±9km"):
        lines += [
            f"h = {height}",
            "a = circular --radius R+h --mass2 1t",
            "b = burn --on a --prograde 2.5km/s",
            "h = 2*h",
            "c = propagate --on b --time 1h",
            "c.radius - a.radius + h",
            "check b.delta_v = a.speed",
        ]
    lines = syntax.read_lines(lines)
    together = [
        list(line_records(answer)) for answer in run_all(Session(Options(), make_schedule(lines)), lines)
    ]
    session = Session(Options(), make_schedule(lines))
    alone = [list(line_records(answer)) for line in lines for answer in run_all(session, [line])]
    assert together == alone and sum("error" in record for (record,) in alone) == 5
