"""Patched conics without dates."""

from math import e, pi, sqrt

import pytest
from support import DAY, MU, MU_SUN, R, expect, refused, results, run, warned

import orbitcalc

MU_MARS, R_MARS, MU_MOON, R_MOON = 4.282837362069909e13, 3396190.0, 4.90280011845755e12, 1737400.0
EARTH, MARS, MOON = 149598261e3, 227943822e3, 384400e3  # the radii of their orbits
TO_MARS = "voyage --from earth --to mars"


def hohmann(mu, start, end):
    """Both changes of speed."""
    return (
        abs(sqrt(mu / start) * (sqrt(2 * end / (start + end)) - 1)),
        abs(sqrt(mu / end) * (1 - sqrt(2 * start / (start + end)))),
    )


def burn(excess, mu, radius, eccentricity=0):
    return sqrt(excess**2 + 2 * mu / radius) - sqrt(mu * (1 + eccentricity) / radius)


def test_earth_to_mars_from_circle_to_circle():
    out, back = hohmann(MU_SUN, EARTH, MARS)
    first, second = burn(out, MU, R + 3e5), burn(back, MU_MARS, R_MARS + 4e5)
    expect(
        f"{TO_MARS} --from-altitude 300km --to-altitude 400km",
        from_excess_speed=out,
        c3=out**2,
        to_excess_speed=back,
        burn1=first,
        burn2=second,
        delta_v=first + second,
        flight_time=pi * sqrt(((EARTH + MARS) / 2) ** 3 / MU_SUN),
        origin="Earth",
        destination="Mars",
    )


def test_an_end_with_no_parking_orbit_has_no_burn():
    expect(TO_MARS, burn1=None, burn2=None, delta_v=None)
    found = expect(f"{TO_MARS} --to-altitude 400km", burn1=None)
    assert found["delta_v"] == found["burn2"]


@pytest.mark.parametrize(
    "ends", ["earth --to mars", "earth --to venus", "earth --to saturn", "callisto --to io"]
)
def test_the_stay_is_the_least_wait_until_the_way_home_opens(ends):
    found = results(f"voyage --from {ends}")
    home, away = (360 / found[f"{end}_period"] for end in ("origin", "destination"))
    flight, stay = found["flight_time"], found["stay_time"]
    assert (found["phase_angle"] + away * flight) % 360 == pytest.approx(180)
    # The return ends opposite the place that it leaves, and home must be there.
    miss = home * (2 * flight + stay) - (180 + away * stay + 180)
    assert (miss + 180) % 360 == pytest.approx(180)
    assert 0 <= stay < found["synodic_period"]


def test_a_period_alone_takes_the_periapsis_that_is_cheapest_for_its_eccentricity():
    found = expect(f"{TO_MARS} --to-period 7h", rel=1e-4, to_periapsis=5457116, burn2=1472.37)
    costs = [
        burn(found["to_excess_speed"], MU_MARS, found["to_periapsis"] * factor, found["to_eccentricity"])
        for factor in (0.99, 1, 1.01)
    ]
    assert min(costs) == costs[1] == pytest.approx(found["burn2"], rel=1e-12)
    assert "lower --to-altitude" in warned(f"{TO_MARS} --to-period 7h")
    refused(f"{TO_MARS} --to-period 24h", "--to-period", "--to-altitude")


def test_an_elliptical_capture_and_its_aiming_radius():
    low, high = R_MARS + 3e5, R_MARS + 3e7
    excess = hohmann(MU_SUN, EARTH, MARS)[1]
    found = expect(
        f"{TO_MARS} --to-altitude 300km --to-apoapsis-altitude 30000km",
        burn2=burn(excess, MU_MARS, low, (high - low) / (high + low)),
    )
    flown = orbitcalc.scatter(
        body="mars", excess_speed=excess, impact_parameter=found["impact_parameter"], si=True
    )
    assert flown.periapsis.value == pytest.approx(low, rel=1e-12)


def test_the_third_cosmic_speed():
    speed = sqrt(2 * MU / R + (sqrt(2) - 1) ** 2 * MU_SUN / EARTH)
    expect("voyage --from earth --to escape --from-altitude 0", injection_speed=speed, flight_time=None)


def test_to_the_moon_and_back_cost_the_same():
    out, back = hohmann(MU, R + 2e5, MOON)
    capture = burn(back, MU_MOON, R_MOON + 1e5)
    there = "voyage --from earth --to moon --from-altitude 200km --to-altitude 100km"
    expect(there, burn1=out, burn2=capture, c3=-2 * MU / (R + 2e5 + MOON), from_excess_speed=None)
    expect(
        "voyage --from moon --to earth --from-altitude 100km --to-altitude 200km", burn1=capture, burn2=out
    )


def test_a_burn_gives_the_parking_orbit():
    first = burn(hohmann(MU_SUN, EARTH, MARS)[0], MU, R + 3e5)
    expect(f"{TO_MARS} --burn1 {first}m/s", rel=1e-8, from_altitude=3e5)
    expect(f"{TO_MARS} --delta-v {first}m/s", rel=1e-8, from_altitude=3e5)
    expect(f"{TO_MARS} --exhaust-speed {first}m/s --wet-mass {e}t --dry-mass 1t", rel=1e-8, from_altitude=3e5)
    engine = f"--thrust 1000kN --burn-time {first * (e - 1) / 1000}s"  # the same exhaust speed
    expect(f"{TO_MARS} {engine} --wet-mass {e}t --dry-mass 1t", rel=1e-8, from_altitude=3e5)
    total = results(f"{TO_MARS} --from-altitude 300km --to-altitude 400km")["delta_v"]
    expect(f"{TO_MARS} --from-altitude 300km --delta-v {total}m/s", rel=1e-7, to_altitude=4e5)


def test_each_end_has_its_own_r_and_synchronous_orbit():
    expect(f"{TO_MARS} --from-radius 2R --to-radius 2R", from_radius=2 * R, to_radius=2 * R_MARS)
    expect(f"{TO_MARS} --to-altitude 300km --to-period synchronous", to_period=88642.664)
    refused(f"{TO_MARS} --to-radius geo", "--to-radius", "Mars")


def test_a_textbook_s_constants_override_the_built_in_ones():
    line = (
        f"{TO_MARS} --mu 1.327e11km3/s2 --origin-orbit-radius 149.6e6km --destination-orbit-radius 227.9e6km"
    )
    expect(line, from_excess_speed=hohmann(1.327e20, 149.6e9, 227.9e9)[0])


def test_the_working_reads_as_departure_cruise_and_arrival():
    working = run(f"{TO_MARS} --from-altitude 300km --to-altitude 400km --steps").out
    places = [
        working.index(law) for law in ("departure hyperbola", "Departure burn", "Cruise", "Capture burn")
    ]
    assert places == sorted(places)


def test_a_parking_orbit_that_patched_conics_cannot_hold_is_warned_of():
    assert "sphere of influence" in warned(f"{TO_MARS} --from-radius 2e6km")
    assert "below the surface" in warned(f"{TO_MARS} --to-radius 400km")


@pytest.mark.parametrize(
    "line, words",
    [
        ("--from earth --to titan", ["Saturn", "no primary"]),
        ("--from earth --to earth", ["both", "transfer"]),
        ("--from earth", ["--to"]),
        ("--from earth --to marz", ["--to", "mars"]),
        ("--from sun --to escape", ["--from"]),
        ("--from earth --to mars --get delta_v", ["--from-altitude"]),
        ("--from earth --to moon", ["--from-altitude"]),
        ("--from earth --to escape --to-altitude 100km", ["--to-altitude"]),
        ("--from earth --to mars --flight-time 200d", ["--depart", f"{22366452.84 / DAY:.6g} d"]),
        ("--from earth --to mars --inclination 5", ["--inclination"]),
        ("--from earth --to mars --c3 20km2/s2", ["--c3", "conflicts"]),
        ("--from earth --to mars --to-altitude 9000km --to-period 2h", ["--to-altitude", "--to-period"]),
        ("--from earth --to mars --to-altitude 300km --to-radius 9000km", ["conflicts"]),
    ],
)
def test_bad_input(line, words):
    refused(f"voyage {line}", *words)
