"""Arithmetic in values and on results, and values that rest on the central body."""

from math import cos, pi, radians, sqrt

import astropy.units as u
import numpy as np
import pytest
from support import AU, DAY, MU, MU_SUN, YEAR, G, R, expect, record, refused, run, warned

import orbitcalc
from orbitcalc.cli.request import request_from
from orbitcalc.core.bodies import find_body
from orbitcalc.core.units.dimensions import Dimension
from orbitcalc.reading.amounts import Amount
from orbitcalc.reading.text import Style, read_text

from .arithmetic import calculate

LIGHT = 299792458
SIDEREAL_DAY = 86164.096
GEO = (MU * (SIDEREAL_DAY / (2 * pi)) ** 2) ** (1 / 3)
ELLIPSE = "ellipse -a 10000km -e 0.3"
PERIOD = 2 * pi * sqrt(1e21 / MU)


def printed(line):
    status, out, err = run(line)
    assert status == 0, err
    return [float(field) for field in out.split()]


@pytest.mark.parametrize(
    ("name", "text", "si"),
    [
        ("radius", "2*5.1 cm", 0.102),
        ("radius", "4.88e6/2 m", 2.44e6),
        ("radius", "6378+400 km", 6778e3),
        ("radius", "7km-1km", 6e3),
        ("radius", "7 km-1 km", 6e3),
        ("radius", "2^3 km", 8e3),
        ("radius", "7km*(1+5%)", 7350),
        ("radius", "150 million km", 150e9),
        ("radius", "149.6 10^6 km", 149.6e9),
        ("radius", "10^6 km", 1e9),
        ("radius", "1.5 A.U.", 1.5 * AU),
        ("radius", "2 earth radii", 2 * 6378100),
        ("radius", "5ft 3in", 63 * 0.0254),
        ("radius", "earth.radius + 400km", R + 4e5),
        ("radius", "earth.synchronous_radius", GEO),
        ("radius", "4*moon.orbit_radius", 4 * 384400e3),
        ("radius", "1au/1arcsec", AU * 648000 / pi),
        ("radius", "max(1km, 1mi)", 1609.344),
        ("radius", "1½ au", 1.5 * AU),
        ("radius", "2√3 km", 2000 * sqrt(3)),
        ("radius", "2x1000 km", 2e6),
        ("radius", "2.5 Mly", 2.5e6 * LIGHT * YEAR),
        ("radius", "4.2 l.y.", 4.2 * LIGHT * YEAR),
        ("period", "1d+02h", 26 * 3600),
        ("period", "1.5D+02 h", 150 * 3600),
        ("period", "23ʰ56ᵐ4ˢ", 86164),
        ("period", "7.75 hrs.", 27900),
        ("period", "2 Earth years", 2 * YEAR),
        ("period", "4.5 byr", 4.5e9 * YEAR),
        ("speed", "17500 m.p.h.", 17500 * 0.44704),
        ("speed", "√2×7.9km/s", sqrt(2) * 7900),
        ("mass1", "2 metric tons", 2000),
        ("mass1", "2 M_E", 2 * 3.986004e14 / G),
        ("charge1", "-e", -1.602176634e-19),
        ("acceleration", "g", 9.80665),
        ("true_anomaly", "pi*sin(30deg)", pi / 2),
        ("period", "1d+2h", 26 * 3600),
        ("period", "1.5d+12h", 2 * DAY),
        ("period", "1d - 2h 30min", 21.5 * 3600),
        ("period", "1h30min", 5400),
        ("period", "5.5D+03 s", 5500),
        ("period", "8.5 months", 8.5 * YEAR / 12),
        ("period", "225myr", 225e6 * YEAR),
        ("period", "1day/15.5", DAY / 15.5),
        ("speed", "sqrt(2)*7.9km/s", sqrt(2) * 7900),
        ("speed", "c/2", LIGHT / 2),
        ("speed", "100km/2h", 1e5 / 7200),
        ("speed", "7800 ms-1", 7800),
        ("speed", "7.8 kms⁻¹", 7800),
        ("speed", "7*km s-1", 7000),
        ("speed", "7km/s*cos(30)", 7000 * cos(radians(30))),
        ("speed", "sqrt(G*earth.mass/7000km)", sqrt(MU / 7e6)),
        ("speed", "7000km*15.5rev/day", 7e6 * 31 * pi / DAY),
        ("acceleration", "2g0", 2 * 9.80665),
        ("acceleration", "3G", 3 * 9.80665),
        ("acceleration", "0.99*earth.surface_gravity", 0.99 * MU / R**2),
        ("mu", "3.986e14 Nm2/kg", 3.986e14),
        ("gravitational_constant", "6.67×10⁻¹¹ Nm²kg⁻²", 6.67e-11),
        ("gravitational_constant", "6.67e-11 m3 kg-1 s-2", 6.67e-11),
        ("gravitational_constant", "6.67e-11 m3/(kg s2)", 6.67e-11),
        ("mass1", "earth/2", MU / G / 2),
        ("mean_motion", "2*pi/90min", 2 * pi / 5400),
        ("mean_motion", "360deg/90min", 2 * pi / 5400),
        ("mean_motion", "2*1Hz", 4 * pi),
        ("true_anomaly", "pi/2", pi / 2),
        ("true_anomaly", "2π/3", 2 * pi / 3),
        ("true_anomaly", "180/4", pi / 4),
        ("true_anomaly", "pi/2 + 30deg", 2 * pi / 3),
        ("true_anomaly", "acos(0.5)", pi / 3),
        ("true_anomaly", "400km/800km", 0.5),
        ("true_anomaly", "12d30m", radians(12.5)),
        ("eccentricity", "sin(pi/6)", 0.5),
        ("eccentricity", "-2^2 + 4.5", 0.5),
    ],
)
def test_arithmetic(name, text, si):
    given = read_text(name, text, "", Style())
    assert (given.value[0], given.warnings) == (pytest.approx(si, rel=1e-14, abs=0), ())


@pytest.mark.parametrize(
    ("text", "value", "sigma"),
    [
        ("(5.97±0.01)×10^24 kg", 5.97e24, 1e22),
        ("(5.97+-0.01)e24 kg", 5.97e24, 1e22),
        ("5.97±0.01 million kg", 5.97e6, 1e4),
        ("2*(3±0.1) kg", 6, 0.2),
        ("(10±3)kg + (20±4)kg", 30, 5),
        ("sqrt(4±0.4) kg", 2, 0.1),
    ],
)
def test_uncertainties_in_arithmetic(text, value, sigma):
    given = read_text("mass1", text, "", Style())
    assert (given.value[0], given.sigma[0]) == pytest.approx((value, sigma), rel=1e-9)


@pytest.mark.parametrize(
    "text", ["7,1,2 x10^3 km", "(7,1,2)×10^3 km", "[7, 1, 2]e3 km", "7e3,1e3,2e3 km", "7 1 2 thousand km"]
)
def test_a_power_of_ten_after_a_list(text):
    assert read_text("position", text, "", Style()).value[:, 0].tolist() == [7e6, 1e6, 2e6]


def test_a_power_of_ten_on_one_end_of_a_range_is_flagged():
    assert "last end" in run("circular -r 7000..9x10^3km:2 --get radius")[2]


def test_a_header_may_hold_a_power_of_ten():
    assert read_text("radius", "149.6", "", Style(unit="10^6 km")).value[0] == pytest.approx(
        149.6e9, rel=1e-15
    )


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("circular -r 3R", {"radius": 3 * R}),
        ("circular -r 'R + 400km'", {"altitude": 4e5}),
        ("circular --body mars --altitude R/2", {"radius": 1.5 * 3396190}),
        ("circular -r 3R --body-radius mean", {"radius": 3 * 6371e3}),
        ("circular -r 3/2R --body-radius 6400km", {"radius": 9600e3}),
        ("circular -r geo", {"period": SIDEREAL_DAY}),
        ("circular --altitude geo", {"radius": GEO}),
        ("circular -T synchronous", {"radius": GEO}),
        ("circular --body mars -r synchronous --mu 5e4km3/s2 --mass2 0", {"period": 88642.664}),
        ("circular -r synchronous --mass2 moon", {"period": SIDEREAL_DAY}),
        ("circular -r moon", {"radius": 384400e3, "mu": MU}),
        ("transfer --from-radius earth --to-radius mars", {"to_radius": 227943822e3, "mu": MU_SUN}),
        ("classify --position 2,0,0R --velocity 0,7km/s", {"radius": 2 * R}),
        ("launch -r 1Rearth --speed 9km/s --elevation 10", {"radius": R}),
        ("launch --speed escape/2", {"speed": sqrt(MU / R / 2)}),
        ("circular --velocity 5km/s", {"speed": 5000}),
    ],
)
def test_values_that_rest_on_the_central_body(line, expected):
    expect(line, **expected)


def test_lists_and_ranges_of_them():
    assert printed("circular -r 2..4R:3 --get radius") == pytest.approx([2 * R, 3 * R, 4 * R], rel=1e-15)
    assert printed("circular -r 7000km..geo:3 --get radius") == pytest.approx([7e6, (7e6 + GEO) / 2, GEO])
    assert printed("circular -r moon -r mars -r 7000km --get mu") == pytest.approx([MU, MU_SUN, MU])
    assert printed("circular -r 2R --body-radius 1km..3km:3 --get radius") == [2e3, 4e3, 6e3]


def test_cells_of_them(tmp_path):
    (tmp_path / "t.csv").write_text("body,radius\nearth,2R\nmars,2R\nearth,geo\nearth,9000km\nmars,3R\n")
    rows = run(["circular", "--input", str(tmp_path / "t.csv"), "--get", "radius/R"]).rows
    assert [float(row["radius/R"]) for row in rows] == pytest.approx([2, 2, GEO / R, 9e6 / R, 3])


def test_an_uncertain_radius_is_one_source():
    found = record("circular -r 3±0.1R --body-radius 6000±150km --get radius,radius/R")["results"]
    assert found["radius"]["uncertainty"] == pytest.approx(750e3, rel=1e-6)
    assert found["radius/R"]["uncertainty"] == pytest.approx(0.1, rel=1e-6)


def test_python_takes_the_same_text():
    assert orbitcalc.circular(radius="R + 400km").altitude.to_value(u.km) == pytest.approx(400)
    radii = orbitcalc.circular(radius=["2R", "9000 km", "geo"]).radius.to_value(u.m)
    assert radii == pytest.approx([2 * R, 9e6, GEO])
    with pytest.warns(orbitcalc.OrbitWarning, match="2000 lb"):
        orbitcalc.circular(radius="9000km", mass2="2 ton")
    assert orbitcalc.circular(radius=["moon", "mars"]).body.tolist() == ["Earth", "Sun"]


def test_derived_figures_match_published_ones():
    """Curtis, table A.2, for the sphere of influence; NSSDCA's fact sheets for the rest."""
    earth = find_body("earth")
    assert earth.sphere_of_influence == pytest.approx(925e6, rel=1e-3)
    assert earth.density == pytest.approx(5514, rel=2e-4)
    assert earth.period == pytest.approx(365.256 * DAY, rel=1e-5)
    assert find_body("titan").orbit_radius == pytest.approx(1221.87e6, rel=5e-4)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("circular -r 9000km --mass2 2ton", "2000 lb"),
        ("circular -r 1mpc --body sun", "Mpc"),
        ("circular -r 9000km --mass2 1M_e", "electron"),
        ("circular --mean-motion '15.5 per day'", "rev"),
        ("circular -T 9.5d+3s", "For days"),
        ("circular -T 9d+03s", "read as 9000"),
        ("circular -r 9000km --mass2 '2 Tons'", "2000 lb"),
        ("circular -r '9000*105 m'", "*10^5"),
        ("circular -r '9000km*cos(0.5)'", "degrees"),
        ("circular -r '9000km*log(10)'", "log10"),
        (f"{ELLIPSE} --true-anomaly 'pi/2 deg'", "1.5708°"),
        (f"{ELLIPSE} --get c/a", "focal_distance"),
        ("classify --position 7000,0,1±0.1km --velocity 0,8km/s", "last component"),
        ("circular -r '9e6/1*10^3 m'", "brackets"),
        ("classify --position 7,1,2x10^3km --velocity 0,7km/s", "every component"),
    ],
)
def test_doubtful_spellings_say_how_they_were_read(line, words):
    assert words in warned(line)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("circular -r '7000km + 1s'", ["a length", "a time"]),
        ("circular -r 400+2R", ["plain number"]),
        ("circular -r '7000km 5'", ["character 8"]),
        ("circular -r '7000km $'", ['at "$"']),
        ("circular -r '7000(5) km'", ["±"]),
        ("circular -r 7000km/0", ["divides by zero"]),
        ("circular -r 'sqrt(-1) km'", ['"sqrt(-1)"']),
        ("circular -r 9^9^9km", ["too large"]),
        ("circular -r km", ["only a unit"]),
        ("circular -r '149.6 x 106 km'", ["x10^6"]),
        ("circular -r '6.37×10e6 m'", ["×10^6"]),
        ("circular -r 9000km -G 6.67×10-11", ["×10^-11"]),
        ("circular -r '1/2(7000+9000)km'", ["multiply or divide"]),
        ("circular -r 1.5½au", ["not a unit"]),
        ("circular -r 2R_mars", ["mars.radius"]),
        ("circular -r 9000km --mass2 '2 lunar masses'", ["moon.mass"]),
        ("transfer --from LEO --to geo", ["range of orbits", "like R+400km"]),
        ("circular --altitude leo", ["like 400km"]),
        ("circular --period leo", ["like 90min"]),
        ("circular --altitude geo-R", ["altitude here already"]),
        ("circular -T 1:75:00", ["59"]),
        ("circular --mean-motion 2*pi*0.1mHz", ["both pi"]),
        ("circular -v 2*pi*R*15.5rev/day", ["both pi"]),
        ("classify --position 7,000,0km --velocity 0,7km/s", ["7000"]),
        (f"{ELLIPSE} --true-anomaly 60 --get mean_anomaly/360*period", ["360deg"]),
        (f"{ELLIPSE} --get mean_motion*180/pi:deg/s", ["converted twice"]),
        ("circular -r earth.radus", ["radius?"]),
        ("circular -r marz", ["mars"]),
        ("circular -r '2 earth'", ["earth.radius"]),
        ("circular -r moon --body sun", ["the Earth", "--body"]),
        ("circular -r moon --mass1 sun", ["the Earth", "--mass1"]),
        ("circular -r geo --body mars", ["the Earth"]),
        ("circular -r 3R --mass1 1Msun", ["--body-radius"]),
        ("circular -r 9000km --speed mars", ["mars.radius"]),
        ("transfer --from-radius moon --to-radius mars", ["the Sun", "the Earth"]),
        ("binary-mass -a 3R -T 1yr", ["no central body"]),
        ("launch -r 6371km -v 9km/s", ["below the surface"]),
        ("circular -T '1y 6m'", ["months or minutes"]),
        ("circular -T '1/(15.5rev/day)'", ["a time"]),
        ("circular -r 9000km --mass1 '5.97±0.01×10^24 kg'", ["(5.97±0.01)e24"]),
        (f"{ELLIPSE} --true-anomaly pi/2+30", ["radians"]),
        (f"{ELLIPSE} --true-anomaly 3/2pi", ["brackets"]),
        (f"{ELLIPSE} --true-anomaly 'asin(0.5)*180/pi'", ["180/pi"]),
        ("classify --position '[7,1,2]+1 km' --velocity 0,7km/s", ["mixes a vector"]),
        (f"{ELLIPSE} --get h^2/mu", ['"h" is not a result']),
        (f"{ELLIPSE} --get 2*perod", ["period"]),
        (f"{ELLIPSE} --get 'period (min)'", ["NAME:min"]),
        (f"{ELLIPSE} --get 'apoapsis km'", ["NAME:km"]),
        ("circular -r 9000km --get 'altitude radius'", ["operator"]),
        (f"{ELLIPSE} --get period+a", ["a time", "a length"]),
        (f"{ELLIPSE} --get 2*period:km", ["a time"]),
        (f"{ELLIPSE} --get 1/period:rev/day", ["1rev/period"]),
        (f"{ELLIPSE} --get 1/2a", ["brackets"]),
        (f"{ELLIPSE} --get 2*conic", ["no arithmetic"]),
        (f"{ELLIPSE} --get 2*speed", ["does not follow", "--true-anomaly"]),
        ("ellipse -a 9000km -e 0 --get 1/e", ["no 1/e"]),
    ],
)
def test_what_is_not_understood_is_pointed_at(line, words):
    refused(line, *words)


@pytest.mark.parametrize(
    ("get", "expected"),
    [
        ("periapsis_speed/apoapsis_speed", 13 / 7),
        ("apoapsis-periapsis:km", 6000),
        ("periapsis-altitude/2", (7e6 - R) / 2),
        ("2*semi-major-axis", 2e7),
        ("a*(1-e^2)", 9.1e6),
        ("1-2e", 0.4),
        ("a/R", 1e7 / R),
        ("a/au", 1e7 / AU),
        ("'mean_motion/(2*pi):Hz'", 1 / PERIOD),
        ("2*period:d", 2 * PERIOD / DAY),
        ("2*pi/mean_motion", PERIOD),
        ("1/period:Hz", 1 / PERIOD),
        ("1rev/period:rev/day", DAY / PERIOD),
        ("period*a", PERIOD * 1e7),
        ("asin(e)", 17.457603123722095),
        ("'max(periapsis, apoapsis)'", 1.3e7),
        ("periapsis_velocity", sqrt(MU / 1e7 * 13 / 7)),
    ],
)
def test_arithmetic_on_results(get, expected):
    assert printed(f"{ELLIPSE} --get {get}") == pytest.approx([expected], rel=1e-13)


def test_arithmetic_on_vectors():
    line = "classify --position 7000,0km --velocity 0,8km/s --get 'position_x/2,cross(position,velocity)'"
    assert printed(line) == [3.5e6, 0, 0, 5.6e10]


def test_a_row_where_the_arithmetic_has_no_value_is_blank():
    rows = run("ellipse -a 9000km -e 0..0.2:3 --get 1/e --format csv").rows
    assert [row["1/e"] for row in rows] == ["", "10.0", "5.0"]


def test_arithmetic_on_results_keeps_their_correlation():
    found = record("ellipse -a 10000±100km -e 0.3 --get apoapsis-periapsis,apoapsis/periapsis")["results"]
    assert found["apoapsis-periapsis"]["uncertainty"] == pytest.approx(60e3, rel=1e-6)
    assert "uncertainty" not in found["apoapsis/periapsis"]


def test_arithmetic_in_natural_units():
    line = "central --potential r^2/2 --energy 1.25 --angular-momentum 1 --get apoapsis+1"
    assert printed(line) == pytest.approx([sqrt(2) + 1], rel=1e-9)


@pytest.mark.parametrize(
    ("claim", "status"),
    [
        ("apoapsis/periapsis=1.86", 0),
        ("2*period=5h", 1),
        ("a=1.568R", 0),
        ("a=2R", 1),
        ("1/period=0.1mHz", 0),
    ],
)
def test_checks_take_arithmetic(claim, status):
    assert run(f"{ELLIPSE} --check {claim}").status == status


def test_a_request_lists_the_results_that_it_needs():
    request = request_from([*ELLIPSE.split(), "--get", "apoapsis/periapsis", "--check", "2*period=1h"])
    assert request.targets == ["apoapsis", "periapsis", "period"]


def test_further_names():
    known = {
        "low.energy": Amount(np.float64(-3e11), Dimension.of("kg1 m2 s-2"), {"mass": 1e9}),
        "h": Amount(np.float64(4e5), Dimension.of("m1")),
        "mars": Amount(np.float64(2.0)),
    }
    found = calculate("3*low.energy - low.energy : GJ", "", known.get)
    assert (found.value, found.unit, found.amount.sigma) == (-600, "GJ", 2e9)
    assert calculate("2*h : km", "", known.get).value == 800
    assert calculate("2 h * 3 km/h : km", "", known.get).value == pytest.approx(6)
    assert read_text("radius", "mars*h", "", Style(names=known.get)).value[0] == 8e5
    free = calculate("G*earth.mass/(7000km)^2", "")
    assert (free.value, free.kind.machine) == (pytest.approx(MU / 7e6**2, rel=1e-14), "m/s2")
