"""Voyages on real dates, and launch windows."""

import re
import shlex
import warnings
from datetime import date, datetime, timedelta, timezone

import astropy.units as u
import numpy as np
import pytest
from astropy.time import Time
from support import DAY, expect, process, record, refused, results, run, warned

import orbitcalc
from orbitcalc.cli.request import request_from
from orbitcalc.core.progress import WATCHER
from orbitcalc.output import waiting
from orbitcalc.pictures import picture_of
from orbitcalc.reading.series import batches_of
from orbitcalc.solver.batch import solve_batch

TO_MARS = "voyage --from earth --to mars"
MARS_2020 = f"{TO_MARS} --depart 2020-07-30 --arrive 2021-02-18"
WINDOW = f"{TO_MARS} --depart 2026-06-01..2027-06-01 --flight-time 100d..400d"


def test_excess_speeds_agree_with_jpl_s_de421_and_another_lambert_solver():
    expect(MARS_2020, rel=1e-3, from_excess_speed=3802.142, to_excess_speed=2559.981, flight_time=203 * DAY)
    new_horizons = "voyage --from earth --to jupiter --depart 2006-01-19 --arrive 2007-02-28"
    expect(new_horizons, rel=1e-3, c3=12610.041**2, to_excess_speed=18518.793, conic="hyperbola")


@pytest.mark.parametrize("ends, days", [("earth mars", 203), ("earth venus", 290), ("mars neptune", 3000)])
def test_the_departure_state_propagates_to_the_destination(ends, days):
    from astropy.coordinates import get_body_barycentric
    from astropy.coordinates.matrix_utilities import rotation_matrix

    origin, destination = ends.split()
    trip = orbitcalc.voyage(
        origin=origin, destination=destination, depart="2005-08-12", flight_time=days * u.d
    )
    flown = orbitcalc.propagate(
        body="sun", position=trip.initial_position, velocity=trip.initial_velocity, time=trip.flight_time
    )
    # TT is ahead of UTC by 32.184 s and the leap seconds up to the arrival.
    moment = Time("2005-08-12", scale="tt") + days * u.d + (32.184 + {203: 33, 290: 33, 3000: 35}[days]) * u.s
    place = get_body_barycentric(destination, moment, "builtin") - get_body_barycentric(
        "sun", moment, "builtin"
    )
    ecliptic = place.transform(rotation_matrix(84381.448 * u.arcsec, "x")).xyz
    assert np.linalg.norm(flown.position - ecliptic) < 0.1 * u.km


def test_any_two_of_the_dates_and_the_flight_time_serve():
    c3 = results(MARS_2020)["c3"]
    expect(f"{TO_MARS} --depart 2020-07-30 --flight-time 203d", c3=c3, arrive="2021-02-18")
    expect(f"{TO_MARS} --arrive 2021-02-18 --flight-time 203d", c3=c3, depart="2020-07-30")
    expect(f"{TO_MARS} --depart 2020-07-30 --arrive 2020-07-30+203d", c3=c3)
    expect(f"{TO_MARS} --depart 2020-07-30T02:00+02:00 --arrive '2021-02-18 00:00 UTC'", c3=c3)
    refused(f"{MARS_2020} --flight-time 210d", "--flight-time", "conflicts")


def test_a_result_gives_the_flight_time():
    speed = results(MARS_2020)["to_excess_speed"]
    expect(f"{TO_MARS} --depart 2020-07-30 --to-excess-speed {speed}m/s", rel=1e-8, flight_time=203 * DAY)


def test_dates_in_python():
    east = timezone(timedelta(hours=2))
    days = [
        "2020-07-30",
        date(2020, 7, 30),
        datetime(2020, 7, 30, 2, tzinfo=east),
        np.datetime64("2020-07-30"),
    ]
    trip = orbitcalc.voyage(
        origin="earth", destination="mars", depart=[*days, Time(days[0])], flight_time="203d"
    )
    assert trip.arrive.tolist() == ["2021-02-18"] * 5
    assert trip.c3.value == pytest.approx(results(MARS_2020)["c3"], rel=1e-12)
    with pytest.raises(orbitcalc.InputError, match="needs a date"):
        orbitcalc.voyage(origin="earth", destination="mars", depart=2020, flight_time="203d")


def test_dates_in_ranges_and_tables(tmp_path):
    ranged = run(f"{TO_MARS} --depart 2020-07-30..2020-07-31:3 --flight-time 203d --get depart")
    assert ranged.out.split() == ["2020-07-30", "2020-07-30T12:00", "2020-07-31"]
    table = tmp_path / "trips.csv"
    table.write_text(
        "origin,destination,depart,flight_time [d]\nearth,mars,2020-07-30,203\nearth,venus,03/04/2031,150\n"
        "earth,mars,2026-06-01..2027-06-01,100..400\n"
    )
    status, _, _ = outcome = run(f"voyage --input {table} --get arrive")
    assert status == 3 and "ambiguous" in outcome.rows[1]["error"]
    assert [outcome.rows[n]["arrive"] for n in (0, 2)] == ["2021-02-18", results(WINDOW)["arrive"]]


def test_a_date_can_be_checked():
    line = f"{TO_MARS} --depart 2020-07-30 --flight-time 203.5d --check arrive="
    assert [run(line + day).status for day in ("2021-02-18", "2021-02-18T12:00", "2021-02-19")] == [0, 0, 1]


def test_far_dates_bring_no_library_s_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for year in (1000, 1950, 2150, 2998):
            assert record(f"{TO_MARS} --depart {year}-01-01 --flight-time 300d")["warnings"] == []
    assert process(f"{TO_MARS} --depart 2150-01-01 --flight-time 300d").err == ""


def test_no_socket_is_opened(monkeypatch):
    def forbidden(*_, **__):
        pytest.fail("the network was used")

    import ssl  # noqa: F401  astropy loads it, and it cannot subclass the stand-in

    monkeypatch.setattr("socket.socket", forbidden)
    monkeypatch.setattr("socket.getaddrinfo", forbidden)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # astropy doubts the year
        far = Time("2150-01-01", scale="tt")
    assert orbitcalc.voyage(origin="earth", destination="mars", depart=far, flight_time="300d").c3.value > 0


def test_the_best_c3_of_the_2026_window_agrees_with_de421():
    expect(f"{WINDOW} --best c3", rel=1e-3, c3=9182140.5)


@pytest.mark.parametrize(
    "parking", [{}, {"from_altitude": "200km", "to_altitude": "300km", "to_period": "1d"}]
)
def test_no_point_of_a_fine_grid_beats_the_best(parking):
    def cost(**dates):
        trip = orbitcalc.voyage(origin="earth", destination="venus", **dates, **parking)
        return trip, (trip.delta_v if parking else trip.from_excess_speed + trip.to_excess_speed).value

    best, least = cost(depart="2028-01-01..2028-07-01", flight_time="80d..220d")
    days = np.arange("2028-01-01", "2028-07-01", dtype="datetime64[D]")
    grid = cost(depart=days[:, None], flight_time=np.arange(80, 221) * u.d)[1]
    assert grid.min() * 0.999 < least <= grid.min()
    assert cost(depart=best.depart, arrive=best.arrive)[1] == pytest.approx(least, rel=1e-13)


def test_a_window_with_the_cheapest_capture_of_a_period():
    found = results(f"{WINDOW} --to-period 7h --best delta-v")
    expect(
        f"{TO_MARS} --depart {found['depart']} --arrive {found['arrive']} --to-period 7h",
        burn2=found["burn2"],
    )
    assert found["to_excess_speed"] <= results(WINDOW)["to_excess_speed"]


def test_a_long_range_lists_each_window():
    found = record(f"{TO_MARS} --depart 2020-01-01..2029-06-01 --best c3")
    rows = [{name: cell["value"] for name, cell in row.items()} for row in found["windows"]]
    assert [row["depart"][:4] for row in rows] == ["2020", "2022", "2024", "2026", "2028"]
    assert min(row["c3"] for row in rows) == pytest.approx(found["results"]["c3"]["value"], rel=1e-12)
    expect(f"{TO_MARS} --depart {rows[1]['depart']} --arrive {rows[1]['arrive']}", c3=rows[1]["c3"])


def test_what_is_fixed_stays_fixed_in_a_search():
    expect(f"{TO_MARS} --depart 2026-11-01", depart="2026-11-01")
    expect(f"{TO_MARS} --depart 2026-06-01..2027-06-01 --flight-time 250d", flight_time=250 * DAY)
    expect(f"{TO_MARS} --depart 2026-06-01..2027-06-01 --arrive 2027-08-01", arrive="2027-08-01")
    expect(
        f"{TO_MARS} --depart 2026-09-01..2027-01-01 --arrive 2027-06-01..2027-12-01",
        rel=1e-4,
        c3=results(WINDOW)["c3"],
    )


def test_a_best_on_the_edge_of_its_range_is_warned_of():
    assert "edge of --flight-time" in warned(
        f"{TO_MARS} --depart 2026-06-01..2027-06-01 --flight-time 100..150d"
    )
    assert warned(WINDOW) == ""


def test_a_search_reports_its_progress():
    parts = []
    token = WATCHER.set(parts.append)
    orbitcalc.voyage(origin="earth", destination="mars", depart="2040-01-01..2046-01-01")
    WATCHER.reset(token)
    assert len(parts) > 2 and parts == sorted(parts) and parts[-1] == 1


@pytest.mark.parametrize(
    "line, words",
    [
        ("--to mars --depart 2021-02-18 --arrive 2020-07-30", ["--arrive", "2020-07-30", "later"]),
        ("--to mars --depart 03/04/2031", ["--depart", "ambiguous", "YYYY-MM-DD"]),
        ("--to mars --depart 2031-02-30", ["--depart", "calendar"]),
        ("--to mars --depart 2031", ["--depart", "YYYY-MM-DD"]),
        ("--to mars --depart 2031-01-01±3d", ["--depart", "±"]),
        ("--to mars --depart 3500-01-01 --flight-time 200d", ["--depart", "1000 to 2999"]),
        ("--to mars --depart 2999-12-01 --flight-time 200d", ["--flight-time", "1000 to 2999"]),
        ("--to mars --depart 2999-01-01..2999-12-01", ["--depart", "1000 to 2999"]),
        ("--to mars --depart 2030-01-01 --flight-time 1e30s", ["--flight-time"]),
        ("--to mars --depart 2030-01-01 --flight-time 1e-30s", ["--flight-time"]),
        ("--to mars --depart 2026-06-01..2027-06-01 --to-period 70h", ["--to-period", "--to-altitude"]),
        ("--to pluto --depart 2030-01-01", ["Pluto", "--depart"]),
        ("--to moon --depart 2030-01-01 --from-altitude 200km", ["Moon", "--depart"]),
        ("--to mars --depart 2000-01-01..2101-01-01", ["--depart", "100 years"]),
        ("--to mars --depart 2027-01-01..2026-01-01", ["--depart", "Swap"]),
        ("--to mars --depart 2027-01-01..2028-01-01 --arrive 2026-01-01", ["--depart", "--arrive"]),
        ("--to mars --flight-time 100d..400d", ["--depart"]),
        ("--to mars --best c3", ["--best", "window"]),
        ("--to mars --depart 2030-01-01 --best time", ["--best", "c3"]),
        ("--to mars --depart 2030-01-01 --arrive 2031-01-01 --stay-time 1yr", ["--stay-time"]),
    ],
)
def test_bad_input(line, words):
    refused(f"voyage --from earth {line}", *words)


def test_only_a_voyage_takes_a_window():
    refused("transfer --from-altitude 300km --flight-time 1h..2h", "--flight-time", "COUNT")


def test_a_porkchop_s_contours_pass_through_voyages_of_that_cost():
    request = request_from(shlex.split(f"{WINDOW} --best c3"))
    (solution,) = solve_batch(request.command, next(batches_of(request.flags, 1)), request.settings).solutions
    contours = [item for item in picture_of([solution], [""]).items if item.role == "contour"]
    assert len(contours) == 6
    for item in contours:
        depart, arrive = item.points[:, ~np.isnan(item.points[0])][:, ::20].astype("datetime64[s]")
        c3 = orbitcalc.voyage(origin="earth", destination="mars", depart=depart, arrive=arrive).c3
        assert np.median(c3.to_value("km2/s2")) == pytest.approx(float(item.label), rel=1e-3)


def test_a_porkchop_has_dates_on_its_axes_in_both_back_ends(tmp_path):
    out = run(f"{WINDOW} --best c3 --get c3 --plot --plot-file {tmp_path / 'window.svg'}").err
    for drawn in (out, (tmp_path / "window.svg").read_text(encoding="utf-8")):
        assert "best: 9.182 km²/s² from 2026-10-31 to 2027-08-19" in drawn
        assert len(set(re.findall(r"20\d\d-\d\d-\d\d", drawn))) >= 8
    refused(f"{MARS_2020} --view porkchop", "--depart")


def test_the_bar_shows_only_on_a_terminal_after_a_second(monkeypatch, capsys):
    clock, started = iter([0, 0.5, 1.5, 2.5]), []
    monkeypatch.setattr(waiting, "monotonic", lambda: next(clock))
    monkeypatch.setattr(waiting, "_started", started.append)
    bar = waiting.SearchBar()
    for part, on_terminal in ((0, True), (0.2, True), (0.4, False), (0.6, True)):
        monkeypatch.setattr("sys.stderr.isatty", lambda on_terminal=on_terminal: on_terminal)
        bar(part)
    assert started == [0.6]


@pytest.mark.parametrize("form", ["table", "latex", "json"])
def test_the_working_of_a_window_starts_from_its_search(form):
    out = run(f"{WINDOW} --best c3 --steps --format {form}").out
    assert "The least C3 in the window" in out and "tried on a grid" in out
