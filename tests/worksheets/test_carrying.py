"""What passes from line to line: orbits by --on, and uncertainties with their correlations."""

import math

import pytest
from support import MU, R, results

from .running import last, records, sheet, value


def ending(*lines):
    return {name: entry["value"] for name, entry in records(*lines)[-1]["results"].items()}


@pytest.mark.parametrize(
    "orbit",
    [
        "-a 9000km -e 0.2",
        "-a 9000km -e 0.2 --inclination 130 --raan 40 --argument-of-periapsis 70 --true-anomaly 200",
        "--position 0,7000,0km --velocity 7.546053290107541,0,0km/s",
        "--body mars --body-radius mean --periapsis-altitude 500km -e 2 --true-anomaly -60",
        "--mass1 2Msun --mass2 1Msun -a 1au -e 0.5 -G 6e-11",
        "--mu 4e14m3/s2 --periapsis 7000km -e 1",
        "--periapsis 7000km -e 0.9999999999",
        "--position 7000,0,0km --velocity 12,0,0km/s",
        "--charge1 1mC --charge2 1mC --mass2 1kg --position 1,0,0km --velocity -1,2,0m/s",
        "--period 3h -a 20000km -e 0.1",
    ],
)
def test_two_coasts_end_where_one_does(orbit):
    whole = results(f"propagate {orbit} --time 50min")
    found = ending(f"a = propagate {orbit} --time 20min", "propagate --on a --time 30min")
    for name in ("position", "velocity"):
        assert math.dist(found[name], whole[name]) <= 1e-11 * math.hypot(*whole[name])
    for name in ("specific_energy", "mu", "altitude", "mass2"):
        assert found.get(name, 0) == pytest.approx(whole.get(name, 0), rel=1e-5 if "0.99" in orbit else 1e-11)


def test_a_line_may_choose_another_point_or_mass_but_not_another_orbit_or_body():
    start = "a = propagate -a 9000km -e 0.2 --time 20min --mass2 1t"
    found = ending(start, "ellipse --on a --true-anomaly 180 --mass2 2t")
    assert (found["radius"], found["energy"]) == pytest.approx((10800e3, -2000 * MU / 18000e3), rel=1e-12)
    for flags in ("-e 0.5", "--apoapsis 20000km", "--body mars"):
        status, _, err = sheet(start, f"ellipse --on a {flags}")
        assert status == 3 and "Leave one out" in err


def test_a_transfer_starts_from_a_circle_and_ends_on_one_with_less_mass():
    lines = [
        "a = circular --body moon --altitude 100km",
        "b = transfer --on a --to-radius 5000km --isp 300s --wet-mass 2t",
        "c = propagate --on b --time 1h",
        "transfer --on c --to-altitude 100km --isp 300s",
    ]
    cost = results("transfer --body moon --from-altitude 100km --to-radius 5000km")["delta_v"]
    found = ending(*lines)
    assert found["delta_v"] == pytest.approx(cost, rel=1e-12)
    assert found["dry_mass"] == pytest.approx(2000 * math.exp(-2 * cost / (300 * 9.80665)), rel=1e-12)


def test_lambert_starts_at_the_position_and_ends_on_its_arc():
    lines = [
        "a = propagate -a 9000km -e 0.1 --inclination 20 --time 10min",
        "b = lambert --on a --to-position -9000,5000,1000km --flight-time 1h",
        "c = propagate --on b --time -1h",
    ]
    assert value(*lines, "norm(c.position - a.position)") < 1e-5


def test_what_cannot_be_carried_is_said():
    assert "is a value" in sheet("a = 2km", "propagate --on a").err
    assert "holds 2 problems" in sheet("a = circular -r 7000km -r 8000km", "propagate --on a").err
    assert (
        "no inclination"
        in sheet("a = propagate -a 9000km -e 0 --inclination 9", "transfer --on a --to-radius geo").err
    )


def test_shared_sources_cancel_and_separate_ones_add_in_quadrature():
    assert last("a = 10±1 km", "a - a") == {"value": 0, "unit": "m"}
    assert last("a = 10±1 km", "a + a")["uncertainty"] == 2000
    assert last("a = 10±3 km", "b = 10±4 km", "a - b")["uncertainty"] == 5000
    assert "uncertainty" not in last("a = circular -r 7000±10km --mass2 1±0.1t", "a.speed^2*a.radius")


def test_a_source_is_followed_through_several_commands():
    lines = ["r = 7000±7 km", "a = circular -r r", "b = circular --period 8*a.period", "b.radius - a.radius"]
    assert (value(*lines), last(*lines)["uncertainty"]) == pytest.approx((21000e3, 21e3), rel=1e-7)


@pytest.mark.parametrize(
    "apsides", ["--periapsis k*7000km --apoapsis k*14000km", "--periapsis k*R --apoapsis 2*k*R"]
)
def test_givens_that_share_a_source_move_together(apsides):
    found = records("k = 1.5±0.015", f"ellipse {apsides}")[-1]["results"]
    assert found["eccentricity"].get("uncertainty", 0) < 1e-9
    assert found["period"]["uncertainty"] / found["period"]["value"] == pytest.approx(0.015, rel=1e-6)


@pytest.mark.parametrize(
    "orbit", ["-a 9000±5km -e 0.2±0.001", "--position 7000±1,0,0km --velocity 0,8±0.001,1km/s"]
)
@pytest.mark.parametrize("start", ["--on a", "--position a.position --velocity a.velocity"])
def test_a_state_is_carried_with_its_covariance(orbit, start):
    whole = records(f"propagate {orbit} --time 50min")[0]["results"]["position"]
    parts = records(f"a = propagate {orbit} --time 20min", f"propagate {start} --time 30min")
    assert parts[1]["results"]["position"]["uncertainty"] == pytest.approx(whole["uncertainty"], rel=1e-5)


def test_a_sampled_uncertainty_is_carried_too():
    first, second = records("a = launch -v 100m/s --elevation 45±3", "a.ground_range + 0m")
    sampled = first["results"]["ground_range"]["uncertainty"]
    assert sampled > 1 and second["results"]["value"]["uncertainty"] == pytest.approx(sampled)


def test_a_transfer_to_the_geostationary_orbit_by_parts():
    near, far = R + 300e3, 42164e3
    slow, round_ = math.sqrt(2 * MU * near / (far * (near + far))), math.sqrt(MU / far)
    turn = math.radians(28.5)
    lines = [
        "gto = burn --altitude 300km --to-apoapsis 42164km",
        "top = propagate --on gto --to-true-anomaly 180",
        "end = burn --on top --to circular --plane-change 28.5",
    ]
    cost = math.sqrt(slow**2 + round_**2 - 2 * slow * round_ * math.cos(turn))
    assert value(*lines, "end.delta_v") == pytest.approx(cost, rel=1e-12)
    height = value(*lines, "later = propagate --on end --time end.period/4", "abs(later.position.z)")
    assert height == pytest.approx(far * math.sin(turn), rel=1e-12)


def test_a_burn_leaves_the_craft_where_it_was():
    lines = ["a = circular -r 9000km", "b = burn --on a --outward 1km/s", "c = propagate --on b"]
    assert ending(*lines)["position"] == pytest.approx([9000e3, 0, 0], abs=1e-5)


def test_stages_need_no_orbit():
    burn = "burn --delta-v 1km/s --exhaust-speed 2km/s"
    assert ending(f"a = {burn} --wet-mass 1t", f"{burn} --on a")["dry_mass"] == pytest.approx(1000 / math.e)


def test_a_voyage_leaves_the_body_and_ends_in_its_capture_orbit_or_on_its_cruise():
    trip = "voyage --to mars --to-altitude 400km --to-period 10h"
    lines = ["park = circular --altitude 300km", f"trip = {trip} --on park"]
    assert ending(*lines)["delta_v"] == results(f"{trip} --from earth --from-altitude 300km")["delta_v"]
    (*_, captured) = records(*lines, "ellipse --on trip")
    assert (captured["body"], captured["results"]["period"]["value"]) == ("Mars", pytest.approx(36000))
    radius = value(
        "trip = voyage --from earth --to venus", "a = classify --on trip", "a.radius/venus.orbit_radius"
    )
    assert radius == pytest.approx(1)


def test_dates_take_a_time_or_another_date():
    trip = "a = voyage --from earth --to mars --depart 2020-07-30 --arrive 2021-02-18"
    assert value(trip, "a.arrive - a.depart : d") == 203
    assert value(trip, "day = 2021-02-18 + 11d", "day") == "2021-03-01"
    back = "voyage --from mars --to earth --depart a.arrive+365d --flight-time 250d"
    assert ending(trip, back)["depart"] == "2022-02-18"
    assert "misuses a date" in sheet(trip, "2*a.arrive").err


def test_a_line_that_leaves_its_orbit_open_passes_none_on():
    assert (
        "does not settle an orbit" in sheet("a = ellipse -a 9000km -r 8000km", "burn --on a --to escape").err
    )


def test_a_flyby_meets_the_cruise_and_passes_on_the_new_orbit():
    lines = [
        "a = voyage --from earth --to jupiter",
        "b = flyby --on a --planet jupiter --flyby-altitude 200000km",
        "c = propagate --on b",
    ]
    assert value(*lines, "b.flyby_excess_speed/a.to_excess_speed") == pytest.approx(1, rel=1e-9)
    assert value(*lines, "c.radius/jupiter.orbit_radius") == pytest.approx(1, rel=1e-12)
    assert value(*lines, "c.speed/b.speed") == pytest.approx(1, rel=1e-12)


def test_a_transfer_to_an_ellipse_ends_at_the_apsis_that_it_reached():
    move = "a = transfer --from-altitude 300km --to-periapsis 20000km --to-apoapsis 30000km --solution"
    for number, radius in ((1, 30e6), (2, 20e6)):
        found = ending(f"{move} {number}", "ellipse --on a")
        assert (found["radius"], found["eccentricity"]) == pytest.approx((radius, 0.2), rel=1e-12)


@pytest.mark.parametrize(
    ("burn", "inclination"),
    [
        ("-r 7000km --plane-change 30", 30),
        ("-r 7000km --plane-change 120", 120),
        ("-r 7000km --normal 1km/s", math.degrees(math.atan(1000 / math.sqrt(MU / 7e6)))),
        ("-r 7000km --prograde -15km/s", 180),
        ("-r 7000km --inclination 20 --plane-change 30 --solution 1", 50),
        ("-r 7000km --inclination 20 --prograde -15km/s", 160),
    ],
)
@pytest.mark.parametrize("command", ["propagate --time 1000s", "classify", "burn --prograde 1m/s"])
def test_a_burn_passes_on_its_new_plane(burn, inclination, command):
    assert ending(f"a = burn {burn}", f"{command} --on a")["inclination"] == pytest.approx(inclination)


@pytest.mark.parametrize("orbit", ["-r 9000km", "-a 12000km -e 0.2 --true-anomaly 50"])
@pytest.mark.parametrize(
    "impulse",
    [
        "--prograde -500m/s",
        "--outward 1km/s",
        "--normal 1km/s",
        "--normal -1km/s --outward -300m/s",
        "--prograde -14km/s",
        "--prograde -14km/s --normal 1km/s",
        "--to circular --plane-change 40 --solution 1",
        "--to-speed 1km/s --to-flight-path-angle 90",
    ],
)
def test_a_burn_with_no_orientation_ends_as_one_in_the_default_frame_does(orbit, impulse):
    def coast(frame):
        return ending(f"a = burn {orbit} {impulse} {frame}", "propagate --on a --time 100s")

    found, expected = coast(""), coast("--inclination 0")
    for name in ("position", "velocity"):
        assert math.dist(found[name], expected[name]) <= 1e-9 * math.hypot(*expected[name])


def test_a_plane_change_is_carried_with_its_uncertainty_and_is_no_result_of_the_burn():
    burn, coast = records("a = burn -r 7000km --plane-change 30±1", "propagate --on a --time 1000s")
    assert "inclination" not in burn["results"]
    assert coast["results"]["inclination"]["uncertainty"] == pytest.approx(1)


def test_a_plane_change_that_is_not_carried_is_said():
    move = "a = transfer --from-radius 7000km --to-radius geo --plane-change 28.5"
    assert "its plane change is not carried on" in sheet(move, "propagate --on a").err
    assert not sheet(move, "propagate --on a --inclination 5").err
    turn = "a = burn -r 7000km --plane-change 30"
    assert "takes no inclination" in sheet(turn, "transfer --on a --to-radius geo").err


def test_a_retrograde_flyby_passes_on_a_retrograde_orbit():
    lines = [
        "a = ellipse --body sun --periapsis 1au --apoapsis 9au --inclination 180",
        "b = flyby --on a --planet mars --flyby-altitude 1000km --solution 1",
    ]
    assert ending(*lines, "propagate --on b --time 1d")["inclination"] == 180


@pytest.mark.parametrize(
    "body",
    ["--mass1 1Msun", "--mass1 sun", "--body sun", "--mu 1e20m3/s2", "--body sun --mu 1e20m3/s2 -G 6e-11"],
)
@pytest.mark.parametrize("before", ["", "--mass2 0kg"])
@pytest.mark.parametrize("second", ["--mass2 0.5Msun", "--mass-ratio 0.5"])
def test_a_second_mass_leaves_the_central_mass_as_it_was(body, before, second):
    first, found = (
        each["results"]
        for each in records(f"a = circular -r 1au {body} {before}", f"circular --on a {second}")
    )
    assert found["mass1"]["value"] == pytest.approx(first["mass1"]["value"], rel=1e-12)
    assert found["mu"]["value"] > 1.4 * first["mu"]["value"]


def test_a_second_mass_leaves_the_mass_of_a_destination_as_it_was():
    trip = "a = voyage --from earth --to mars --to-altitude 400km --destination-mu 4e13m3/s2"
    assert value(trip, "b = circular --on a --mass2 1e23kg", "G*b.mass1") == pytest.approx(4e13, rel=1e-12)


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("transfer --from-radius 7000km --to-radius 20000±10km", "to_area"),
        ("transfer --from-radius 7000±10km --to-radius 20000km", "from_period"),
        ("voyage --from earth --to mars --from-altitude 300±10km", "departure_eccentricity"),
        ("phasing -r 7000±10km --phase-angle 20", "phasing_area"),
    ],
)
def test_a_result_that_is_shown_only_on_request_can_be_used_with_its_uncertainty(command, name):
    expected = records(f"{command} --get {name}")[0]["results"][name]
    for use in (f"a.{name}", f"1*a.{name}"):
        found = last(f"a = {command}", use)
        for key in ("value", "uncertainty"):
            assert found[key] == pytest.approx(expected[key], rel=1e-6)
    assert sheet(f"a = {command}", f"check a.{name} = a.{name}").status == 0


def test_the_final_orbit_of_a_transfer_is_carried_with_its_uncertainty():
    found = records("a = transfer --from-radius 7000km --to-radius 20000±10km", "circular --on a")[-1]
    assert found["results"]["radius"]["uncertainty"] == pytest.approx(10e3)


@pytest.mark.parametrize("capture", ["", "--to-period 10h"])
def test_a_capture_ends_at_periapsis(capture):
    trip = f"a = voyage --from earth --to mars --to-altitude 400km {capture}"
    assert ending(trip, "ellipse --on a")["true_anomaly"] == 0
    assert ending(trip, "gravity --on a")["altitude"] == pytest.approx(400e3)
