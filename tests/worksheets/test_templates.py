"""A worksheet whose names are set from outside: by --set, by a file's columns, or from Python."""

import json
import math
from pathlib import Path

import astropy.units as u
import pytest
from support import MU, R, run

import orbitcalc
from worksheets.running import sheet, value

LINES = ("h = 400km", "low = circular --altitude h")


def speed(altitude):
    return math.sqrt(MU / (R + 1000 * altitude))


def numbers(*flags, lines=LINES):
    outcome = sheet(*lines, flags=flags)
    assert outcome.status == 0, outcome.err
    return [float(each) for each in outcome.out.split()]


def with_file(table, *flags, lines=LINES):
    Path("rows.csv").write_text(table, encoding="utf-8")
    return sheet(*lines, flags=["--input", "rows.csv", *flags])


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("lines", [LINES, LINES[1:]])
@pytest.mark.parametrize(
    ("values", "altitudes"),
    [
        (["500km"], [500]),
        (["500km", "0.6Mm"], [500, 600]),
        (["400..800km:200km"], [400, 600, 800]),
        (["200km..20000km:3:log"], [200, 2000, 20000]),
    ],
)
def test_set_replaces_or_supplies_a_name(lines, values, altitudes):
    flags = [f"--set=h={each}" for each in values]
    assert numbers(*flags, "--get", "low.speed", lines=lines) == pytest.approx(list(map(speed, altitudes)))


def test_grid_ratio_and_round():
    both = ["--set", "a=1..2:2", "--set", "b=10", "--set", "b=20", "--get", "x"]
    assert numbers(*both, lines=["x = a + b"]) == [11, 22]
    assert numbers(*both, "--grid", lines=["x = a + b"]) == [11, 21, 12, 22]
    flags = ["--set", "r=7000km", "--set", "r=14000km", "--get", "a.period:min", "--ratio", "--round", "3"]
    assert numbers(*flags, lines=["a = circular -r r"]) == [2.83]


def test_a_range_is_the_first_column():
    outcome = sheet(*LINES, flags=["--set", "h=400..600km:2", "--get", "v=low.speed", "--format", "csv"])
    assert [list(row) for row in outcome.rows] == [["h [km]", "v [m/s]", "error"]] * 2
    assert outcome.rows[1]["h [km]"] == "600"


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--set x=1km", 'never uses "x"'),
        ("--set altitude=1km", "never uses"),
        ("--set km=1km", "never uses"),
        ("--set h=500", "needs a unit"),
        ("--set h=oops", "--set h"),
        ("--set h", "NAME=VALUE"),
        ("--set h=1km --ratio --get h", "two runs"),
        ("--set h=0km..1km:2 --ratio --get h", "zero"),
        ("--set h=400±1km --set h=500km --ratio --get h", "exact"),
        ("--grid", "--set"),
        ("--column h=x", "--input"),
        ("--get a=h,a=2*h", "two results"),
    ],
)
def test_bad_flags(flags, message):
    status, out, err = sheet(*LINES, flags=flags.split())
    assert (status, out) == (2, "") and message in err


@pytest.mark.parametrize(
    ("table", "flags"),
    [
        ("student,h [km]\ns1,350.5\ns2,1900\n", []),
        ("Week 3\n\nstudent;h (km)\ns1;350,5\ns2;1.900\n", []),
        ("student,h\ns1,350.5 km\ns2,1.9Mm\n", []),
        ("student,height\ns1,350.5\ns2,1900\n", ["--column", "h=height:km"]),
        ('[{"student": "s1", "h [km]": 350.5}, {"student": "s2", "h [km]": 1900}]', []),
    ],
)
def test_an_answer_key(table, flags):
    outcome = with_file(table, "--get", "v=low.speed", *flags)
    assert outcome.status == 0, outcome.err
    assert [row["student"] for row in outcome.rows] == ["s1", "s2"]
    assert [float(row["v [m/s]"]) for row in outcome.rows] == pytest.approx([speed(350.5), speed(1900)])


def test_a_headers_unit_is_no_name():
    outcome = with_file("t [h]\n2±0.1\n", "--get", "t", lines=["h = 3km", "t = 1s"])
    assert float(outcome.rows[0]["t [s]"]) == 7200
    assert float(outcome.rows[0]["t_uncertainty [s]"]) == pytest.approx(360)


def test_a_bad_row_fails_alone():
    table = "name,h [km],error\n=a,,x\nb,-9000,\nc,circular -r 7000km,\nd,500,\n"
    outcome = with_file(table, "--get", "low.speed")
    assert outcome.status == 3 and "3 of 4 rows failed" in outcome.err
    assert [bool(row["error"]) for row in outcome.rows] == [True, True, True, False]
    assert (outcome.rows[0]["name"], outcome.rows[0]["input_error"]) == ("'=a", "x")
    last = json.loads(with_file(table, "--get", "v=low.speed", "--json").out)[-1]
    assert last["results"]["v"]["value"] == pytest.approx(speed(500)) and last["input"]["name"] == "d"


@pytest.mark.parametrize(
    ("table", "flags", "message"),
    [
        ("name,h\na,500\n", [], "needs a unit"),
        ("name,height [km]\na,500\n", [], "no column"),
        ("low,H [km]\n1,500\n", [], "keeps its case"),
        ("h [km],h [m]\n1,500\n", [], "both set h"),
        ("h [km]\n500\n", ["--set", "h=1km"], "both set h"),
        ("h [km]\n500\n", ["--column", "x=h"], "never uses"),
    ],
)
def test_bad_files(table, flags, message):
    status, out, err = with_file(table, "--get", "low.speed", *flags)
    assert (status, out) == (2, "") and message in err


def test_a_page_for_each_row():
    out = with_file("name,h [km]\nA_1,500\nB,600\n", "--format", "latex", "--steps").out
    assert out.count(r"\begin{document}") == out.count(r"\newpage") == 1
    assert r"\section*{A\_1}" in out and f"{speed(600) / 1000:.5f}" in out


def test_named_results_uncertainties_and_ratios_on_a_line():
    line = "a = circular --radius 7000±7km --get laps=1d/period --get speed"
    assert value(line, "a.laps") == pytest.approx(86400 / math.tau * math.sqrt(MU / 7e6**3))
    assert value(line, "a.speed_uncertainty/a.speed") == pytest.approx(0.0005, rel=1e-4)
    assert value("r = 5±2 m", "x = 1", "r_uncertainty") == 2
    (record,) = json.loads(run("worksheet --json -c 'circular -r 7000km -r 28000km --ratio'").out)
    assert record["results"]["period"]["value"] == pytest.approx(8)


def test_python_sets_names():
    text = "\n".join(LINES)
    for altitude in ("500km", 500 * u.km):
        assert orbitcalc.worksheet(text, set={"h": altitude}).low.speed.value == pytest.approx(speed(500))
    assert orbitcalc.worksheet("x = n*mu", set={"n": 2, "mu": 3 * u.km**3 / u.s**2}).x.si.value == 6e9
    with pytest.raises(orbitcalc.InputError, match="never uses"):
        orbitcalc.worksheet(text, set={"x": 1})
