import json
import subprocess
import sys
from math import pi, sqrt

import pytest
from support import MU, R, process, refused, run

from interface.table_support import period, periods
from orbitcalc.cli import many

CLEAN = "name,a [km],e\nCafé Nine,26600.5,0.74\nB,7250,0.0003\n"
SAVED = {
    "clean": CLEAN,
    "no last line end": CLEAN.strip(),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": 'name,a [km],e\nCafé Nine,"26600,5","0,74"\nB,7250,"0,0003"\n',
    "grouped thousands": "name;a [km];e\nCafé Nine;26.600,5;0,74\nB;7.250;0,0003\n",
    "English thousands": 'name,a [km],e\nCafé Nine,"26,600.5",0.74\nB,"7,250",0.0003\n',
    "tabs": CLEAN.replace(",", "\t"),
    "spaces after commas": CLEAN.replace(",", " , "),
    "aligned": "name        a [km]   e\nCafé Nine  26600.5   0.74\nB             7250   0.0003\n",
    "single spaces": 'name a [km] e\n"Café Nine" 26600.5 0.74\nB 7250 0.0003\n',
    "markdown": "| name | a [km] | e |\n|---|---|---|\n| Café Nine | 26600.5 | 0.74 |\n|B|7250|0.0003|\n",
    "header spelling": CLEAN.replace("a [km],e", "Semi-Major Axis (KM), ECCENTRICITY"),
    "title and comments": "Period\n\n# a, e\n" + CLEAN.replace("\nB", "\n# left out,1,0\n,,\n\nB"),
    "commented header": "# " + CLEAN,
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "row of units": CLEAN.replace("a [km],e", "a,e\n,km,-"),
    "dashes for no unit": CLEAN.replace("a [km],e", "a,e\n–,km,---\n-----,----,---"),
    "only dashes for units": CLEAN.replace(",e\n", ",e\n-,-,-\n"),
    "full-width brackets": CLEAN.replace(" [km]", "（km）"),
    "a title that names givens": "Orbits with a period and eccentricity\n" + CLEAN,
    "unnamed columns with a note": CLEAN.replace("\n", ",,\n").replace("3,,", "3,,see note"),
    "units in cells": "name,a,e\nCafé Nine,26600.5 km,74%\nB,7250000m,.0003\n",
    "Fortran exponents": CLEAN.replace("26600.5", "2.66005D+04").replace("0.0003", "3.0d-4"),
    "trailing commas": CLEAN.replace("\n", ",\n"),
    **{f"line end {end!r}": CLEAN.replace("\n", end) for end in ("\r\n", "\r")},
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
}


@pytest.mark.parametrize("way", SAVED)
def test_files_as_people_save_them(way, table):
    outcome = run(f"ellipse {table(SAVED[way])} --get period,periapsis:km")
    assert outcome.status == 0, outcome.err
    assert periods(outcome) == [period(26600.5), period(7250)]
    assert [row["name"] for row in outcome.rows] == ["Café Nine", "B"]
    assert float(outcome.rows[1]["periapsis [km]"]) == pytest.approx(7250 * 0.9997, rel=1e-14)


def test_another_code_page(table):
    source = table("name,radius [km]\nМир,7000\n".encode("cp1251"))
    assert "--encoding" in run(f"circular {source}").err
    assert run(f"circular {source} --encoding cp1251").rows[0]["name"] == "Мир"


def test_a_comma_that_could_be_either_is_not_guessed(table):
    source = table("name;radius [km]\na;7,250\n")
    assert '"7250" or "7.250"' in run(f"circular {source}").err
    assert periods(run(f"circular {source} --decimal point")) == [period(7250)]


def test_rows_ask_different_questions(table):
    source = table("body,radius [km],period [s],speed [m/s]\nearth,9000,,\nmoon,,9000,n/a\n,2,,3")
    outcome = run(f"circular {source} --get mu,radius")
    assert [float(row["mu [m3/s2]"]) for row in outcome.rows] == pytest.approx(
        [MU, 4902.8e9, 18000], rel=1e-6
    )


def test_settings_and_constants_in_columns(table):
    source = table("from_position [m],to_position [m],retrograde\n1 0,0 1,yes\n1 0,0 1,no\n")
    rows = run(f"lambert {source} --si --mu 1 --flight-time 3").rows
    assert [float(row["transfer_angle [deg]"]) for row in rows] == [270, 90]
    for content, flags in (("k\n1\n4\n", "--potential harmonic"), ("potential\nr^2/2\n2*r^2\n", "")):
        rows = run(f"central {table(content)} {flags} --angular-momentum 1").rows
        assert [float(row["radial_period"]) for row in rows] == pytest.approx([pi, pi / 2])


def test_a_misspelt_column_is_pointed_out(table):
    source = table("from_radius [km],plane_chnage\n7000,20\n")
    assert "Did you mean plane_change?" in run(f"transfer {source} --to-radius 9000km").err


def test_a_header_stands_once(table):
    source = table("name,eccentricity,periapsis [m],apoapsis [m]\na,.50,1e7,")
    first = run(f"ellipse {source}")
    again = run(f"ellipse {table(first.out)}")
    for outcome in (first, again):
        titles = outcome.out.splitlines()[0].split(",")
        assert len(titles) == len(set(titles)) == len(first.rows[0])
        assert (outcome.rows[0]["eccentricity"], outcome.rows[0]["apoapsis [m]"]) == (".50", "30000000.0")


def test_mapped_columns(table):
    source = table("q,Q,a,x,y,z\n7000,9000,junk,8000,0,0\n")
    assert periods(run(f"ellipse {source} --column periapsis=q:km --column apoapsis=Q:km")) == [period(8000)]
    outcome = run(f"classify {source} --column position=x,y,z:km --velocity 0,{sqrt(MU / 8e6)!r}m/s")
    assert periods(outcome) == [period(8000)]
    refused(f"ellipse {source} --column periapsis=qq:km", '"qq"')


def test_bad_rows_keep_their_places(table):
    lines = ["name,a [km],e", "a,9000,0", "b,oops,0", "", "c,9000,1.5", "d,9000,0,1", '"e,9000,0', "f,8000,0"]
    source = table("\n".join(lines))
    outcome = run(f"ellipse {source} --get period")
    assert outcome.status == 3
    assert [(row["name"][-1], bool(row["error"])) for row in outcome.rows] == list(
        zip("abcdef", [0, 1, 1, 1, 0, 0], strict=True)
    )
    assert float(outcome.rows[-1]["period [s]"]) == period(8000)
    assert [line.split(":")[1] for line in outcome.err.splitlines()[:3]] == [" line 3", " line 5", " line 6"]


def test_batches_join_up(table, monkeypatch):
    monkeypatch.setattr(many, "FEW_RESULTS_BATCH", 7)
    names = [f"row\n{n}" if n % 3 == 0 else f"row {n}" for n in range(60)]
    source = table(
        "name,radius [km]\n" + "".join(f'"{name}",{5000 + 50 * n}\n' for n, name in enumerate(names))
    )
    outcome = run(f"circular {source} --get period")
    assert [row["name"] for row in outcome.rows] == names
    assert periods(outcome) == [period(5000 + 50 * n) for n in range(60)]
    assert outcome.err.count("\n") == 1 and "line 2 and 27 more" in outcome.err
    assert len(json.loads(run(f"circular {source} --get period --json").out)) == 60


def test_a_file_longer_than_one_read(table):
    source = table("name,radius [km]" + f"\r\n{'é' * 40},7000" * 30_000)
    outcome = run(f"circular {source} --get period")
    assert set(outcome.out.splitlines()[1:]) == {outcome.out.splitlines()[1]}
    assert outcome.out.count("\n") == 30_001


@pytest.mark.parametrize(
    ("content", "word"),
    [
        ("", "empty"),
        ("altitude [km]\n", "no rows"),
        ("x,y\n1,2\n", "--column"),
        ("name,altitude\na,400\nb,500\n", "unit"),
        ("name,altitude [kg]\na,400\n", "a mass"),
        ("radius [km],mass [kg]\n1,2\n", "mass1"),
        (bytes(range(256)) * 4, "binary"),
        (b"PK\x03\x04....", "spreadsheet"),
        ("altitude [km]\n" + "1" * 1_100_000 + "\n", "1 MB"),
    ],
    ids=range(9),
)
def test_a_fault_in_the_whole_file(content, word, table):
    refused(f"circular {table(content)}", word)


def test_text_stays_text(table):
    names = ["=1+1", "@x", "+cmd|x", "-2+3", "-5.5", "[bold]a[/bold]", "a|b_$"]
    source = table("name,radius [km]\n" + "".join(f"{name},7000\n" for name in names))
    assert [row["name"] for row in run(f"circular {source}").rows] == [
        "'" + name for name in names[:4]
    ] + names[4:]
    assert "[bold]a[/bold]" in run(f"circular {source} --format table").out
    assert r"| a\|b\_\$ |" in run(f"circular {source} --format markdown").out
    assert r"a$|$b\_\$ &" in run(f"circular {source} --format latex").out


def test_a_note_under_an_unnamed_column_passes_through(table):
    rows = run(f"circular {table('name,radius [km],,,' + chr(10) + 'a,7000,,late,')} --get period").rows
    assert list(rows[0].items())[2:4] == [("column 3", ""), ("column 4", "late")]
    assert len(rows[0]) == 6


def test_a_row_pushed_into_the_unnamed_columns_fails(table):
    source = table("name,a [km],e,\nwhole,7000,0.1,\nsplit,7000,0,1,\n")
    assert [bool(row["error"]) for row in run(f"ellipse {source}").rows] == [False, True]


def test_undefined_is_an_empty_cell(table):
    source = table("periapsis [km],e,apoapsis [km]\n7000,2,9.999999999999998E+99\n7000,3,9.999e99\n")
    rows = run(f"classify {source} --get semi_major_axis:km").rows
    assert [float(row["semi_major_axis [km]"]) for row in rows] == pytest.approx([-7000, -3500])


@pytest.mark.parametrize(
    "content",
    [
        "a|7000.5|x\nb|8000|y\n",
        "a,7000.5,x\nb,8000,y\n",
        "a;7000,5;x\nb;8000;y\n",
        "comet a e\t7000.5\ncomet b\t8000\n",
        "a  7000.5  x\nb    8000  y\n",
        "Survey of 2024\n# remark\na,7000.5,x\nb,8000,y\n",
        "who,far,what\na,7000.5,x\nb,8000,y\n",
    ],
)
def test_columns_by_number(content, table):
    outcome = run(f"circular {table(content)} --column radius=@2:km --get period")
    assert periods(outcome) == [period(7000.5), period(8000)]
    refused(f"circular {table(content)}", "--column")
    refused(f"circular {table(content)} --column radius=@9:km", "@1 to @")


def test_a_vector_by_number_and_a_first_row_that_is_empty(table):
    source = table("a,n/a,n/a\nb,0,8000\n")
    rows = run(f"classify {source} --column position=@2,@3:km --velocity 7,0km/s --get radius").rows
    assert [(row["column 1"], row["radius [m]"]) for row in rows] == [("a", ""), ("b", "8000000.0")]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("a,7000km\ne,8000km\n", "no header"),
        ("comet a e,7000\ncomet b,8000\n", "no header"),
        ("Who,Kind,Far\nCeres,rock,2.7\nSun,body,unknown\nVesta,rock,2.4\n", '"Kind"'),
        ("Name of a moon,Distance in km\nIo,421700\n", '"Name of a moon"'),
        ("fact,Io,Europa\nradius [km],421700,671000\nperiod [d],1.77,3.55\n", "sideways"),
        ("radius [km],421700\nperiod [d],1.77\n", "sideways"),
    ],
)
def test_a_row_is_never_the_header(content, words, table):
    refused(f"circular {table(content)}", words)


def test_a_header_may_hold_a_year(table):
    assert periods(run(f"circular {table('radius [km],2020' + chr(10) + '7000,5')}")) == [period(7000)]


def test_thousands_of_aligned_columns(table):
    names, cells = ([f"{letter}{n:<6}" for n in range(5000)] for letter in "cx")
    cells[17] = " " * 7
    lines = ["  ".join([*names, "radius [km]"]), "  ".join([*cells, "7000"])]
    (row,) = run(f"circular {table(chr(10).join(lines))} --get period").rows
    assert (row["c17"], row["c4999"], float(row["period [s]"])) == ("", "x4999", period(7000))


def test_ranges_and_lists():
    assert periods(run("circular --altitude 200..2000km:10")) == [
        period(R / 1e3 + 200 * n) for n in range(1, 11)
    ]
    assert (
        run("ellipse -a 8000km -a 9000km -e 0 -e 0.25 --get apoapsis:km,conic").out
        == "8000.0\tcircle\n11250.0\tellipse\n"
    )
    refused("ellipse -a 8000km -a 9000km -e 0..0.5:3", "--semi-major-axis has 2", "--eccentricity has 3")
    refused("circular --altitude 1km..2km:10000001", "ten million")


def test_a_few_stand_side_by_side_and_many_become_rows():
    assert ["radius", "7000", "8000", "km"] in [
        line.split()[:4] for line in run("circular -r 7000km -r 8000km --format table").out.splitlines()
    ]
    lines = run("circular -r 7000km..8000km:11 --format table").out.splitlines()
    assert [line.split()[0] for line in lines[-11:]] == [str(7000 + 100 * n) for n in range(11)]
    assert max(map(len, lines)) <= 80


def test_checks_on_several_problems():
    assert run("ellipse -a 9000km -a 8000km --check e=0.1").status == 1  # open, but no row is dropped
    assert run("ellipse -a 9000km -e 0.1 -e 0.2 --check conic=ellipse").status == 0
    assert run("ellipse -a 9000km -e 0.1 -e 0 --check conic=ellipse --json").status == 1


def test_standard_input():
    assert periods(process("circular --input -", input=b"radius [km]\n7000\n")) == [period(7000)]


def test_a_closed_pipe_ends_quietly():
    command = [
        sys.executable,
        "-m",
        "orbitcalc",
        "circular",
        "--altitude",
        "1km..2km:5000000",
        "--get",
        "period",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as running:
        running.stdout.readline()
        running.stdout.close()
        assert (running.stderr.read(), running.wait()) == (b"", 0)
