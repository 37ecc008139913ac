"""Dates in `propagate` give what the times between them give."""

from datetime import UTC, date, datetime

import pytest
from support import DAY, expect, record, refused, results, run

ORBIT = "propagate -a 7500km -e 0.1"
NOON = "2026-01-01T12:00"


def test_halley():
    days = (date(2026, 12, 24) - date(1986, 2, 9)).days
    line = "propagate --body sun --periapsis 0.5871au -e 0.9673"
    dated = expect(
        f"{line} --periapsis-date 1986-02-09 --date 2026-12-24", time=days * DAY, epoch="1986-02-09"
    )
    assert dated["position"] == results(f"{line} --time {days}d")["position"]


@pytest.mark.parametrize(
    "flags",
    [
        "--periapsis-date {0} --epoch {0}+20min --date {0}+50min",
        "--periapsis-date {0} --epoch {0}+20min --time 30min",
        "--periapsis-date {0} --time 30min --date {0}+50min",
        "--periapsis-date {0} --time-since-periapsis 20min --date {0}+50min",
        "--epoch {0}+20min --time-since-periapsis 20min --date {0}+50min",
        "--date {0}+50min --time-since-periapsis 20min --time 30min",
        "--epoch {0}+20min --time-since-periapsis 20min --to-true-anomaly {1}",
        "--date {0}+50min --time-since-periapsis 20min --to-true-anomaly {1}",
        "--periapsis-date {0} --epoch {0}+20min --date {0}+50min --time 30min",
    ],
)
def test_any_direction(flags):
    anomaly = results(f"{ORBIT} --time 50min")["true_anomaly"]
    dates = {"periapsis_date": NOON, "epoch": "2026-01-01T12:20", "date": "2026-01-01T12:50"}
    expect(f"{ORBIT} {flags.format(NOON, anomaly)}", rel=1e-9, time=1800, true_anomaly=anomaly, **dates)


def test_dates_help_to_fix_an_orbit():
    radius = results(f"{ORBIT} --time 20min")["radius"]
    line = f"propagate --periapsis 6750km --initial-true-anomaly 0 --radius {radius}m --body earth"
    expect(f"{line} --epoch {NOON} --date {NOON}+20min", rel=1e-8, eccentricity=0.1)


def test_a_time_made_of_dates_is_a_result():
    line = f"{ORBIT} --epoch {NOON} --date 2026-01-02"
    assert record(line)["given"] == ["eccentricity", "semi_major_axis", "epoch", "date"]
    assert "Time between two dates" in run(f"{line} --steps").out


def test_today_and_julian_dates():
    before = datetime.now(UTC).date().isoformat()
    found = expect(f"{ORBIT} --epoch today-2d --date today", time=2 * DAY)
    assert found["date"] in (before, datetime.now(UTC).date().isoformat())
    expect(f"{ORBIT} --epoch JD2451545.0 --date 'MJD 51545'", epoch="2000-01-01T12:00", date="2000-01-02")


@pytest.mark.parametrize("form", ["csv", "json"])
def test_output_reads_back(tmp_path, form):
    line = f"{ORBIT} --periapsis-date {NOON} --true-anomaly 30 --date 2026-01-02"
    (path := tmp_path / f"out.{form}").write_text(run(f"{line} --format {form}").out)
    (again,) = record(f"propagate --input {path}")
    assert again["results"]["position"]["value"] == pytest.approx(results(line)["position"], abs=1e-2)


def test_small_bodies_start_from_their_own_epochs(tmp_path):
    """JD 2460000.5 is 2023-02-25 in TDB, which was 69.184 s ahead of UTC."""
    (path := tmp_path / "bodies.csv").write_text(
        "full_name,e,q,i,om,w,ma,epoch,tp\n"
        "1 Placed,0.1,2.5,10,80,70,30.000,2460000.5,2459000.5\n"
        "C/2020 A1,1.0,0.5,10,80,70,,2460000.5,2460010.5\n"
    )
    placed, comet = record(f"propagate --input {path} --date 2023-03-27")
    assert placed["results"]["time"]["value"] == pytest.approx(30 * DAY + 69.184, abs=1e-3)
    assert placed["results"]["initial_mean_anomaly"]["value"] == pytest.approx(30)
    assert comet["results"]["time_since_periapsis"]["value"] == pytest.approx(20 * DAY + 69.184, abs=1e-3)
    assert "epoch" not in record(f"propagate --input {path} --time 1d")[0]["results"]


def test_satellites_start_from_their_own_epochs(tmp_path):
    (path := tmp_path / "omm.csv").write_text(
        "OBJECT_NAME,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY\n"
        "A,2026-01-01T18:00:00.500000,15,0.001,51,10,20,30\n"
    )
    (row,) = record(f"propagate --input {path} --date 2026-01-02")
    assert row["results"]["time"]["value"] == 6 * 3600 - 0.5


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--date 2026-01-02", ["--epoch", "--periapsis-date"]),
        (f"--epoch {NOON} --date 2026-01-02 --time 13h", ["--time", "--date"]),
        (f"--epoch {NOON} --date 2026-01-02 --to-radius 8000km", ["where to stop"]),
        (f"--periapsis-date {NOON} --true-anomaly 9 --date 2026-01-02 --to-radius 8000km", ["where to stop"]),
        (f"--epoch {NOON} --date 2026-01-02..2026-01-03", ["--date", "count"]),
    ],
)
def test_bad_input(flags, words):
    refused(f"{ORBIT} {flags}", *words)
