"""Lines that a new user types before reading the manual."""

import pytest
from support import expect, record, refused, run, warned


@pytest.mark.parametrize(
    "date",
    ["26 Nov 2011", "26th November 2011", "November 26, 2011", "Nov. 26 2011", "2011-Nov-26", "26-NOV-2011"],
)
def test_a_date_may_name_its_month(date):
    line = f"voyage --from earth --to mars --depart '{date}' --arrive '6 Aug 2012' --get depart,flight_time:d"
    assert run(line).out == "2011-11-26\t254.0\n"


@pytest.mark.parametrize(
    "date, fault", [("31 Nov 2011", "not in the calendar"), ("26 Nox 2011", "not a date")]
)
def test_a_false_date_with_a_named_month_is_refused(date, fault):
    refused(f"voyage --from earth --to mars --depart '{date}' --flight-time 254d", "--depart", fault)


def test_a_list_of_bodies_is_told_to_repeat_the_flag():
    refused("launch --body moon,mars,venus", "repeat --body")


def test_a_lone_g_is_said_to_be_standard_gravity():
    assert "g as 9.80665" in warned("gravity --body mars --g g/3")
    assert "9.80665" not in warned("gravity --body mars --g 0.3g")
    assert "9.80665" not in warned("gravity --surface-gravity g/6 --body-radius 1737km")
    expect("gravity --body mars --g mars/3", altitude=3396190 * (3**0.5 - 1))


def test_a_fast_shot_straight_up_is_not_said_to_miss_the_ground():
    assert "straight up" in run("launch --speed 15km/s --elevation 90").out
    assert (
        record("launch --speed 15km/s --elevation -90 --altitude 1km")["results"]["fate"]["value"] == "impact"
    )


def test_what_needs_a_default_for_body_2_follows_the_other_columns():
    header = list(run("binary-mass --period 290d --mass1 sun --format csv").rows[0])
    assert header[1:6] == ["mass1 [kg]", "eccentricity", "period [s]", "mean_motion [rad/s]", "mass2 [kg]"]
