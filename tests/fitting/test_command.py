"""`fit` on the command line: its tables, its errors, its formats and its pictures."""

import pickle
from pathlib import Path

import astropy.units as u
import numpy as np
import pytest
from astropy.time import Time
from support import DAY, record, refused, results, run

import orbitcalc
from fitting.synthetic import Binary, as_csv, table
from orbitcalc.core.progress import WATCHER

BINARY = Binary(9 * DAY, 0.4, periapsis_time=20 * DAY)
TIMES = np.sort(np.random.default_rng(0).uniform(0, 40, 24)).round(2)
SEEN = BINARY.seen(TIMES * DAY)
NEAR = "--period 8d..10d"  # which keeps these quick
NEW_YEAR = 2460310.5  # the Julian date of 2024-01-01
MOONS = (
    "moon,Orbital radius (km),Period (days)\nIo,421800,1.769\nEuropa,671100,3.551\nCallisto,1882700,16.689\n"
)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, columns in (("rv", "rv1"), ("sky", "east north"), ("both", "east north rv1 rv2")):
        write(table(BINARY, TIMES * DAY, columns, 0.02, np.random.default_rng(0)), f"{name}.csv")
    Path("moons.csv").write_text(MOONS)


def write(columns, name="table.csv"):
    Path(name).write_text(as_csv(columns))
    return f"fit --input {name}"


def iso(days):
    return np.datetime64("2024-01-01T00:00:00") + np.rint(days * DAY).astype("timedelta64[s]")


@pytest.mark.parametrize(
    ("title", "times", "periapsis"),
    [
        ("time [JD]", NEW_YEAR + TIMES, NEW_YEAR + 20),
        ("MJD", 60310 + TIMES, 60330),
        ("time [BJD-2460000]", 310.5 + TIMES, 330.5),
        ("time [yr]", 2024 + TIMES / 365.25, 2024 * 365.25 + 20),
        ("date", iso(TIMES), NEW_YEAR + 20),
    ],
)
def test_the_periapsis_time_is_on_the_tables_scale(title, times, periapsis):
    found = results(f"{write({title: times, 'rv [km/s]': SEEN['rv1'] / 1e3})} {NEAR}")
    assert found["periapsis_time"] / DAY == pytest.approx(periapsis, abs=1e-5)
    assert found.get("periapsis_date") == ("2024-01-21" if title == "date" else None)


def test_each_instrument_and_each_file_has_its_own_offset():
    value = SEEN["rv1"] + np.repeat([0, 5e4, -7e4], 8)
    names = ["A"] * 7 + ["a"] + ["=B"] * 8
    write({"JD": NEW_YEAR + TIMES[:16], "rv [m/s]": value[:16], "instrument": names}, "one.csv")
    write({"time [MJD]": 60310 + TIMES[16:], "rv [m/s]": value[16:]}, "two.csv")
    found = record(f"fit --input one.csv --input two.csv {NEAR}")
    offsets = {
        each["instrument"]["value"]: each["systemic_velocity"]["value"] for each in found["instruments"]
    }
    assert offsets == pytest.approx({"one.csv A": 12e3, "one.csv =B": 62e3, "two.csv": -58e3}, rel=1e-6)
    refused("fit --input one.csv --input rv.csv", "unknown zero")


def test_a_mapped_column_leaves_the_others_in_use():
    Path("table.csv").write_text(Path("rv.csv").read_text().replace("time [d]", "when"))
    assert results(f"fit --input table.csv --column time=when:d {NEAR}") == results(
        f"fit --input rv.csv {NEAR}"
    )


def test_a_column_that_is_not_used_is_named():
    line = write({"time [d]": TIMES, "rv [m/s]": SEEN["rv1"], "errvel": np.ones(24)})
    assert 'does not use "errvel"' in run(f"{line} {NEAR} --get k1").err


def test_jupiters_moons_weigh_it():
    assert float(run("fit --input moons.csv --get mass").out) == pytest.approx(1.898e27, rel=2e-3)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time [d],rv [m/s]\n0,1\n1,5\n2,-3\n", "too few points"),
        ("period [d],radius [km]\n1,2\n", "too few points"),
        ("time [d],east [mas]\n0,1\n", "time, east and north"),
        ("time [d],rv [m/s],rv_err\n0,1,1\n1,5,0\n", 'line 3 of "table.csv": the uncertainty'),
        ("time [d],rv [m/s],rv_err\n0,1,1\n1,5,-2\n", 'above zero, but is "-2"'),
        ("time [d],rv [m/s],rv_err\n0,1,1\n1,5,\n", "is missing"),
        ("time [d],rv [m/s]\n0,1\n,5\n", "time is missing"),
        ("time [d],rv [m/s]\n0,1\n1,(5)\n", "brackets"),
        ("time [d],rv [m/s]\n01/02/2024,1\n", "ambiguous"),
        ("time [d],rv\n0,1\n", "needs a unit"),
        ("time [d],rv [m/s],rv1 [m/s]\n0,1,2\n", "both give"),
        ("period [d],radius [km]\n1,2\n-1,3\n", "above zero"),
        ("time [d],rv [m/s]\n" + "".join(f"{n},4\n" for n in range(9)), "never changes"),
        ("time [d],rv [m/s]\n" + "1,2\n" * 20_001, "20,000 rows"),
    ],
    ids=lambda each: each[:24],
)
def test_bad_tables(text, words):
    Path("table.csv").write_text(text)
    refused("fit --input table.csv", words)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("", "--input"),
        ("--input rv.csv --input rv.csv", "twice"),
        ("--input rv.csv --input moons.csv", "apart"),
        ("--input rv.csv -e 1", "under 1"),
        ("--input rv.csv --period 9+-1d", "no ±"),
        ("--input rv.csv --period 9d..1d", "must rise"),
        ("--input rv.csv --period 1s..9d", "Raise its start"),
        ("--input rv.csv --period 1e70s", "Check its unit"),
        ("--input rv.csv --mass1 1Msun..2Msun", "no range"),
        ("--input rv.csv --ascending-node 3", "needs positions"),
        ("--input rv.csv --steps", "has no --steps"),
        (f"--input rv.csv {NEAR} --view orbit", "no positions"),
        ("--input both.csv --parallax 50mas", "already"),
        ("--input moons.csv -e 0", "no part"),
    ],
)
def test_bad_flags(flags, words):
    refused(f"fit {flags}", words)


def test_results_are_shown_as_elsewhere():
    line = f"fit --input rv.csv {NEAR}"
    found = record(line)["results"]
    (row,) = run(f"{line} --get twice=2*k1:km/s,rms:km/s --format csv").rows
    assert float(row["twice_uncertainty [km/s]"]) == pytest.approx(found["k1"]["uncertainty"] / 500, rel=1e-6)
    assert float(row["rms [km/s]"]) == pytest.approx(found["rms"]["value"] / 1e3)
    assert run(f"{line} --get period:d --round 2").out == "9.0\n"
    assert "| chi-squared" in run(f"{line} --format markdown").out


@pytest.mark.parametrize(
    ("answer", "status"),
    [("period=9d", 0), ("period=18d", 1), ("periapsis_time=2460339.5d", 0), ("periapsis_time=2460335d", 1)],
)
def test_checks_take_any_passage_of_periapsis_and_nothing_between(answer, status):
    line = write({"time [JD]": NEW_YEAR + TIMES, "rv [m/s]": SEEN["rv1"]})
    assert run(f"{line} {NEAR} --check {answer}").status == status


@pytest.mark.parametrize(
    ("flags", "title"),
    [
        (f"rv.csv {NEAR}", "folded on the period"),
        (f"both.csv {NEAR}", "on the sky"),
        (f"both.csv {NEAR} --view velocity", "folded on the period"),
        ("moons.csv", "slope 3/2"),
    ],
)
def test_pictures_have_the_residuals(flags, title):
    status, out, _ = run(f"fit --input {flags} --plot --plot-file fit.svg")
    assert status == 0 and max(map(len, out.splitlines())) <= 90
    assert all(title in text and "residual" in text for text in (out, Path("fit.svg").read_text()))


def test_python_takes_quantities_and_times_and_reports_progress():
    fractions = []
    token = WATCHER.set(fractions.append)
    result = orbitcalc.fit({"time": Time(iso(TIMES)), "rv": SEEN["rv1"] * u.m / u.s}, mass1=1 * u.Msun)
    WATCHER.reset(token)
    assert result.k1.value == pytest.approx(BINARY.k1) and result.periapsis_date == "2024-01-21"
    assert pickle.loads(pickle.dumps(result)).rms == result.rms
    assert len(fractions) > 3 and fractions == sorted(fractions) and fractions[-1] == 1
    with pytest.raises(orbitcalc.InputError, match="a path, a table"):
        orbitcalc.fit(3)
