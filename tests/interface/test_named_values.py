"""R, G and named orbits inside a value: which body they mean, and which givens override its figures."""

from math import pi, sqrt

import numpy as np
import pytest
from support import MU, G, R, expect, record, refused, results, run

import orbitcalc
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.question import Question
from orbitcalc.core.traits import Trait
from orbitcalc.reading.central_body import resolve_pending
from orbitcalc.reading.text import Style, read_text

SIDEREAL_DAY, MARS_DAY = 86164.0989, 88642.664
GEO = (MU * (SIDEREAL_DAY / (2 * pi)) ** 2) ** (1 / 3)
R_SUN, R_MARS, R_JUPITER = 695_700e3, 3396.19e3, 71_492e3
BOOK_G = 6.67e-11
TO_MARS = {"origin": "earth", "destination": "mars"}
VOYAGE = "voyage --from earth --to mars"
FLYBY = "flyby --planet jupiter --periapsis 1au --apoapsis 6au"


def value_of(name, text, **others):
    """Read and resolve one value, without solving anything."""
    givens = {key: read_text(key, each, f"--{key}", Style()) for key, each in {name: text, **others}.items()}
    return resolve_pending(Question(givens, {}), ["body"]).givens[name].value[0]


def synchronous(mu, day):
    return (mu * (day / (2 * pi)) ** 2) ** (1 / 3)


def column(line, name):
    outcome = run(f"{line} --get {name}")
    assert outcome.status == 0, outcome.err
    return [float(cell) for cell in outcome.out.split()]


@pytest.fixture
def declare(monkeypatch):
    def add(name, kind, traits, role=""):
        monkeypatch.setitem(QUANTITIES, name, Quantity(name, name, kind, "", traits=traits, role=role))

    return add


def test_a_named_orbit_follows_the_traits_and_not_the_name(declare):
    declare("reach", kinds.LENGTH, Trait.SIZE | Trait.ORBIT_RADIUS)
    declare("height", kinds.LENGTH, Trait.SHAPE | Trait.ALTITUDE)
    declare("lap", kinds.TIME, Trait.SIZE | Trait.ORBIT_PERIOD)
    declare("half_period", kinds.TIME, Trait.SIZE)
    declare("half_radius", kinds.LENGTH, Trait.SIZE)
    assert value_of("reach", "geo") == pytest.approx(GEO)
    assert value_of("height", "geo") == pytest.approx(GEO - R)
    assert value_of("lap", "geo") == pytest.approx(SIDEREAL_DAY)
    for name, text in (("half_period", "geo"), ("half_radius", "geo"), ("height", "100nm")):
        with pytest.raises(InputError, match=f"--{name}"):
            value_of(name, text)


def test_a_new_measure_of_strength_is_not_passed_over(declare):
    declare("pull", kinds.ACCELERATION, Trait.BODY | Trait.STRENGTH)
    with pytest.raises(InputError, match="--pull"):
        value_of("radius", "synchronous", body="earth", pull="3m/s2")


@pytest.mark.parametrize("orbit", ["geo", "synchronous", "moon", "the Moon", "(geo)", "geo±1km"])
@pytest.mark.parametrize("flag", ["circular --diameter", "ellipse --major-axis", "ellipse --focal-distance"])
def test_a_named_orbit_alone_is_no_other_length_of_an_orbit(flag, orbit):
    refused([*flag.split(), orbit], flag.split()[1], "2*")


def test_every_length_of_a_closed_orbit_reads_geo_rightly_or_refuses_it():
    as_radius = {"semi_major_axis", "periapsis", "apoapsis", "semi_latus_rectum", "semi_minor_axis"}
    expected = dict.fromkeys(as_radius, GEO) | dict.fromkeys(
        ["periapsis_altitude", "apoapsis_altitude"], GEO - R
    )
    for name, quantity in QUANTITIES.items():
        if quantity.plain in expected:
            assert value_of(name, "geo") == pytest.approx(expected[quantity.plain]), name
        elif (
            quantity.kind is kinds.LENGTH
            and quantity.has(Trait.ELEMENT)
            and not quantity.has(Trait.OPEN_ONLY)
        ):
            with pytest.raises(InputError):
                value_of(name, "geo")


def test_in_arithmetic_and_in_other_lengths_it_is_the_radius():
    expect("circular --diameter 2*geo", 1e-6, radius=GEO)
    expect("circular --diameter 2*moon", 1e-3, radius=384_400e3)
    for name in ("impact_parameter", "distance", "ground_range"):
        assert value_of(name, "geo") == pytest.approx(GEO)


@pytest.mark.parametrize(
    ("names", "bodies", "radius"),
    [
        ("from_radius from_apoapsis departure_periapsis origin_radius", TO_MARS, R),
        ("to_altitude arrival_periapsis destination_radius impact_parameter", TO_MARS, R_MARS),
        ("periapsis origin_orbit_radius destination_orbit_radius body_radius", TO_MARS, R_SUN),
        ("flyby_radius flyby_impact_parameter planet_radius", {"planet": "jupiter"}, R_JUPITER),
        ("initial_periapsis impact_parameter planet_orbit_radius", {"planet": "jupiter"}, R_SUN),
    ],
)
def test_the_role_says_whose_radius_r_is(names, bodies, radius):
    for name in names.split():
        assert value_of(name, "2R", **bodies) == pytest.approx(2 * radius), name


def test_a_new_quantity_belongs_to_the_body_of_its_role(declare):
    declare("standoff", kinds.LENGTH, Trait.SHAPE, role="arrival")
    declare("from_afar", kinds.LENGTH, Trait.NONE)
    assert value_of("standoff", "R", **TO_MARS) == pytest.approx(R_MARS)
    assert value_of("from_afar", "R", **TO_MARS) == pytest.approx(R_SUN)


@pytest.mark.parametrize(
    ("name", "text", "others", "expected"),
    [
        ("from_radius", "2R", {**TO_MARS, "origin_radius": "6000km", "body_radius": "1km"}, 12e6),
        ("from_radius", "2R", {**TO_MARS, "origin_radius": "0.5R"}, R),
        ("from_radius", "geo", {**TO_MARS, "origin_mu": "5e14m3/s2"}, synchronous(5e14, SIDEREAL_DAY)),
        ("from_radius", "geo", {**TO_MARS, "destination_mu": "1m3/s2", "mu": "1m3/s2"}, GEO),
        ("to_radius", "2R", {**TO_MARS, "destination_radius": "3000km", "origin_radius": "1km"}, 6e6),
        ("periapsis", "2R", {**TO_MARS, "body_radius": "7e5km", "origin_radius": "1km"}, 14e8),
        ("from_radius", "2R", {"origin": "earth", "destination": "moon", "body_radius": "6000km"}, 12e6),
        ("periapsis", "2R", {"planet": "moon", "body_diameter": "12000km", "planet_radius": "1km"}, 12e6),
        ("periapsis", "geo", {"planet": "moon", "mu": "5e14m3/s2"}, synchronous(5e14, SIDEREAL_DAY)),
        (
            "flyby_radius",
            "geo",
            {"planet": "earth", "planet_mu": "5e14m3/s2"},
            synchronous(5e14, SIDEREAL_DAY),
        ),
        ("flyby_altitude", "geo", {"planet": "earth", "planet_radius": "6000km"}, GEO - 6e6),
        (
            "to_radius",
            "synchronous",
            {**TO_MARS, "destination_mu": "G*6e23kg", "gravitational_constant": "1e-10"},
            synchronous(6e13, MARS_DAY),
        ),
        (
            "radius",
            "geo",
            {"schwarzschild_radius": "1cm"},
            synchronous(0.005 * 299792458**2, SIDEREAL_DAY),
        ),
    ],
)
def test_a_given_overrides_the_figure_of_its_own_body(name, text, others, expected):
    assert value_of(name, text, **others) == pytest.approx(expected)


def test_the_commands_use_the_overriding_figures():
    expect(f"{FLYBY} --planet-radius 70000km --flyby-radius 2R", flyby_radius=140e6)
    expect(f"{VOYAGE} --destination-mu 5e13m3/s2 --to-radius synchronous", 1e-8, to_period=MARS_DAY)
    assert column(f"{VOYAGE} --origin-radius 6000..7000km:2 --from-radius 2R", "from_radius") == [12e6, 14e6]
    refused(f"{VOYAGE} --to-radius geo", "belongs to Mars")


def test_an_answer_in_r_means_the_same_body_as_a_given_would():
    line = f"{FLYBY} --planet-radius 70000km --flyby-radius 140000km --check flyby_radius="
    assert (run(line + "2R").status, run(line + "3R").status) == (0, 1)


@pytest.mark.parametrize(("flag", "constant"), [("", G), (f"-G {BOOK_G}", BOOK_G), ("-G 2*G", 2 * G)])
def test_g_in_a_value_is_the_g_in_use(flag, constant):
    line = f"circular -r 7000km {flag}"
    expect(f"{line} --mu G*6e24kg", mu=constant * 6e24)
    expect(f"{line} --mu G*6e24kg+1e14m3/s2", mu=constant * 6e24 + 1e14)
    expect(f"gravity {flag} --surface-gravity G*6e24kg/R^2", surface_gravity=constant * 6e24 / R**2)
    expect(f"gravity {flag} --body earth --surface-gravity 3G", surface_gravity=3 * 9.80665)
    expect(
        f"classify {flag} --position 7000,0,0km --velocity 0,sqrt(G*6e24kg/7e6m),0",
        speed=sqrt(constant * 6e24 / 7e6),
    )
    assert column(f"{line} --mu G*1e24kg..G*3e24kg:3", "mu") == pytest.approx(
        constant * np.array([1e24, 2e24, 3e24])
    )
    assert column(f"{line} --mu 0.5e14m3/s2..G*3e24kg:2", "mu") == pytest.approx([5e13, constant * 3e24])
    for uncertain in ("G*(6±0.1)e24kg", "G*(6±0.1)e24kg..G*(7±0.1)e24kg:2"):
        first = run(f"{line} --mu {uncertain} --format csv").rows[0]
        assert float(first["mu_uncertainty [m3/s2]"]) == pytest.approx(constant * 1e23)
    assert run(f"{line} --mass1 6e24kg --check mu=G*6e24kg --tolerance 1e-9").status == 0


def test_g_may_differ_from_row_to_row(tmp_path):
    assert column("circular -r 7000km --mu G*6e24kg -G 1e-10..2e-10:2", "mu") == pytest.approx([6e14, 12e14])
    found = orbitcalc.circular(
        radius="7000km", mu=["G*1e24kg", "G*2e24kg"], gravitational_constant=[1e-10, 2e-10]
    )
    assert found.mu.si.value == pytest.approx([1e14, 4e14])
    table = tmp_path / "bodies.csv"
    table.write_text("mu,gravitational_constant\nG*1e24kg,1e-10\nG*2e24kg,\n4e14m3/s2,1e-10\n")
    rows = run(f"circular -r 7000km --input {table} --get mu").rows
    assert [float(row["mu [m3/s2]"]) for row in rows] == pytest.approx([1e14, 2e24 * G, 4e14])


def test_the_uncertainty_of_a_given_g_reaches_the_value():
    found = record("circular -r 7000km --mu G*6e24kg -G 1e-10±1%")["results"]["mu"]
    assert (found["value"], found["uncertainty"]) == pytest.approx((6e14, 6e12))


def test_a_worksheet_line_uses_its_own_g(tmp_path):
    sheet = tmp_path / "sheet.txt"
    sheet.write_text(
        "m = (6±0.06)e24kg\n"
        "a = circular -r 7000km --mu G*m -G 1e-10\n"
        "b = circular -r 7000km --mu G*m\n"
        f"check a.mu/b.mu = {1e-10 / G}\n"
    )
    assert run(f"worksheet {sheet}").status == 0


def test_g_alone_names_no_central_body():
    assert "body_radius" not in results("circular -r 7000km --mu G*6e24kg")
    mixed = run("circular -r 7000km --mu G*6e24kg --mu g0*R^2 --format csv").rows
    header = next(header for header in mixed[0] if header.startswith("altitude"))
    assert [bool(row[header]) for row in mixed] == [False, True]
    assert record("binary-mass --period 2*pi*sqrt((1au)^3/(G*2e30kg)) -a 1au")["results"]["total_mass"]


def test_g_is_no_obstacle_where_a_value_cannot_wait():
    time = "sqrt((1au)^3/(G*2e30kg))"
    seconds = sqrt(149597870700.0**3 / (G * 2e30))
    assert read_text("flight_time", f"{time}..400d", "", Style()).window[0] == pytest.approx(seconds)
    assert value_of("depart", f"1970-01-01+{time}") == pytest.approx(seconds)
    component = read_text("velocity", "sqrt(G*6e24kg/7e6m)", "", Style(), component=True)
    assert component.pending is None and component.value[0] == pytest.approx(sqrt(G * 6e24 / 7e6))
