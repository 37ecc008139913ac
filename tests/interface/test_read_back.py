"""orbitcalc's own CSV and JSON as its input."""

import csv
import json
import re
from math import pi
from pathlib import Path

import pytest
from support import AU, MU_SUN, record, refused, run

from interface.table_support import period, periods
from orbitcalc.cli.command_list import CALCULATIONS

EXAMPLES = [
    (name, flags.partition(" --get")[0].partition(" --unit")[0])
    for name, command in CALCULATIONS.items()
    for flags in command.examples
    if "--orbit" not in flags
]


def titles(outcome):
    return outcome.out.splitlines()[0].split(",")


def only_record(outcome):
    assert outcome.status == 0, outcome.err
    return json.loads(outcome.out)["results"]


@pytest.mark.parametrize("form", ["csv", "json"])
@pytest.mark.parametrize(("command", "flags"), EXAMPLES)
def test_every_command_reads_back(command, flags, form, table):
    law = flags.partition(" --energy")[0].partition(" --reduced")[0] if command == "central" else ""
    before = record(f"{command} {flags}")["results"]
    written = run(f"{command} {flags} --format {form}").out
    after = only_record(run(f"{command} {law} {table(written)} --format jsonl"))
    for name, entry in before.items():
        if "unit" in entry and not name.startswith("to_"):
            near_zero = 1e-6 if entry["unit"] == "m" else 1e-9  # a length's noise goes with the orbit's size
            assert after[name]["value"] == pytest.approx(entry["value"], rel=1e-9, abs=near_zero), name
            assert after[name].get("uncertainty") == pytest.approx(entry.get("uncertainty")), name


@pytest.mark.parametrize("form", ["csv", "jsonl"])
@pytest.mark.parametrize(
    "line",
    [
        "ellipse --periapsis 7000+-10km --apoapsis 9000km",
        "classify --position 7000+-5,100,0km --velocity 0,8+-0.01,1km/s --unit km",
        "propagate -a 9000+-1km -e 0.1 --true-anomaly 30 --time 10min",
    ],
)
def test_uncertainties_are_kept(line, form, table):
    command, before = line.split()[0], record(line.removesuffix(" --unit km"))["results"]
    written = run(f"{line} --format {form}").out
    for _ in range(2):
        after = only_record(run(f"{command} {table(written)} --format jsonl"))
        for name, entry in before.items():
            assert after[name].get("uncertainty", 0) == pytest.approx(entry.get("uncertainty", 0), abs=0), (
                name
            )
        again = run(f"{command} {table(written)} --format {form}")
        written = again.out
        assert form != "csv" or len(titles(again)) == len(set(titles(again)))


def test_a_new_result_from_correlated_columns_is_doubted(table):
    written = run("ellipse --periapsis 7000+-10km --apoapsis 9000km --format csv").out
    assert "independent" not in run(f"ellipse {table(written)}").err
    assert "independent" in run(f"ellipse {table(written)} --true-anomaly 30").err


def test_a_passed_through_column_is_no_given(table):
    for form in ("csv", "jsonl"):
        source = table("body,far,radius [km],a,mass,M1,e\nVenus,1.5,6052,7,3,5.5,0.3\n")
        written = run(f"circular --body sun {source} --column radius=far:au --format {form}").out
        again = run(f"circular {table(written)}")
        assert periods(again) == pytest.approx([2 * pi * ((1.5 * AU) ** 3 / MU_SUN) ** 0.5], rel=1e-12)
        assert again.rows[0]["radius [km]"] == "6052"


def test_an_edited_given_is_not_ignored_in_silence(table):
    written = run(f"circular {table('radius [km]' + chr(10) + '7000')}").out
    assert "--column" in run(f"circular {table(written.replace(chr(10) + '7000', chr(10) + '8000'))}").err


def test_a_mended_row_is_solved(table):
    written = run(f"circular {table(chr(10).join(['radius [km]', '7000', '8ooo']))}").out
    assert periods(run(f"circular {table(written.replace('8ooo', '8000'))}")) == [period(7000), period(8000)]


@pytest.mark.parametrize("flags", ["", "--get period,radius,true_anomaly"])
@pytest.mark.parametrize("command", ["ellipse", "propagate"])
def test_no_header_is_doubled(command, flags, table):
    content = "a [km],eccentricity,true_anomaly [deg]" + ",time [s]" * (command == "propagate")
    first = run(
        f"{command} {table(content + chr(10) + '9000,0.1,30' + ',600' * (command == 'propagate'))} {flags}"
    )
    written = first.out
    for _ in range(3):
        again = run(f"{command} {table(written)} {flags}")
        assert len(titles(again)) == len(set(titles(again)))
        assert float(again.rows[0]["radius [m]"]) == pytest.approx(float(first.rows[0]["radius [m]"]))
        written = again.out


def test_a_record_goes_on_to_another_command(table):
    written = run("circular --body moon --body-radius mean --altitude 100km --json").out
    found = only_record(run(f"launch {table(written)} --speed circular --format jsonl"))
    assert found["radius"]["value"] == pytest.approx(1837.4e3)
    found = only_record(run(f"ellipse {table(written)} --column periapsis=radius -e 0.5 --format jsonl"))
    assert found["apoapsis"]["value"] == pytest.approx(3 * 1837.4e3)


def test_records_that_cannot_be_asked_again(table):
    refused(f"circular {table(run('circular --radius=-1km --json').err)}", "failed before")
    cut = run("circular -r 7000km -r 8000km --get speed --format jsonl").out
    assert "without --get" in run(f"circular {table(cut)}").err
    outcome = run(f"circular {table(run('circular -r 7000km --radius=-1km --json').out)}")
    assert [bool(row["error"]) for row in outcome.rows] == [False, True]


def test_a_measurements_error_is_not_ours(table):
    outcome = run(f"circular {table(chr(10).join(['radius [km],error', '7000,0.5']))} --get period")
    assert outcome.out.splitlines()[1].startswith("7000,0.5,5828.5")


def test_few_results_leave_the_givens_in_doubt(table):
    source = table("far,speed,period [d]\n1.5,fast,225\n")
    written = run(f"circular --body sun {source} --column radius=far:au --get radius").out
    again = run(f"circular {table(written)}")
    assert again.status == 0
    assert 'solved from "period [d]" and "radius [m]"' in again.err
    plain = run(f"circular {table('name,radius [km]' + chr(10) + 'a,7000')} --get period,speed").out
    assert run(f"circular {table(plain)}").err == ""


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).with_name("written_by_1_0_0").iterdir()), ids=lambda p: p.stem
)
def test_what_release_1_0_0_wrote_reads_back_whole(path):
    """Each file is that release's own output, and is named for its command."""
    before = list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
    command = next(name for name in CALCULATIONS if path.stem.startswith(name))
    again = run(f"{command} --input '{path}'")
    assert len(titles(again)) == len(set(titles(again)))
    for old, new in zip(before, again.rows, strict=True):
        assert bool(old.pop("error")) == bool(new["error"])
        for title, cell in old.items():
            if re.fullmatch(r"-?[\d.]+(e[-+]?\d+)?", cell):
                assert float(new[title]) == pytest.approx(float(cell), rel=1e-7, abs=1e-9), title
            elif cell and title != "reason" and not title.endswith("equation"):
                assert new[title] == cell, title
