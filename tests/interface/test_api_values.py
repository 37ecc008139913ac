"""What the Python functions take besides Quantities, and what can be done with their results."""

import copy
import multiprocessing
import pickle
from collections.abc import Mapping
from datetime import timedelta
from functools import partial

import astropy.units as u
import numpy as np
import pytest
from astropy.table import Column, MaskedColumn
from astropy.time import TimeDelta
from support import DAY, MU, YEAR, R

import orbitcalc

pytestmark = pytest.mark.filterwarnings("ignore::orbitcalc.OrbitWarning")
ARC = {"from_position": "7000,0,0 km", "to_position": "0,9000,0 km", "flight_time": "4h"}
KM_S = u.km / u.s
LISTS = [
    ("launch", {"altitude": "200km"}, "speed", ["circular", "escape", "0.9*escape", "5km/s", 9 * KM_S, None]),
    ("circular", {}, "radius", ["9000±90 km", 8000 * u.km, "2R", "geo", "mars", "7000km±1%"]),
    ("circular", {"altitude": "100km"}, "body", ["earth", "Mars", "moon", None]),
    ("circular", {"altitude": "100km"}, "body_radius", ["mean", "equatorial", 6000 * u.km]),
    ("circular", {"radius": "1e6km"}, "mass1", ["sun", "jupiter", "2Msun", 1e25 * u.kg]),
    ("circular", {"si": True}, "radius", [9e6, "8000km", "7e6", 1e4 * u.km]),
    ("classify", {"periapsis": "7000km"}, "eccentricity", ["0.5±0.01", 1, "2", 0 * u.one]),
    ("ellipse", {"periapsis": "7000km", "eccentricity": 0.1}, "true_anomaly", [90, "pi/2", 1 * u.rad]),
    ("ellipse", {"periapsis": "7000km", "eccentricity": 0.5, "radius": "9000km"}, "solution", [1, 2, "2"]),
    ("classify", {"velocity": "0,8,1 km/s"}, "position", ["7000,0 km", [8000, 10] * u.km, [9 * u.Mm, 0, 0]]),
    ("classify", {"velocity": "0,8,1 km/s"}, "position", [[8000, 10] * u.km, [8000, 10, 5] * u.km]),
    ("propagate", {"periapsis": "7000km", "eccentricity": 0}, "time", [np.timedelta64(2, "h"), "1h", 0]),
    ("lambert", ARC, "retrograde", [True, "false", "yes", np.False_, 1.0, None]),
    ("central", {"energy": -0.2, "angular_momentum": 0.8}, "potential", ["-1/r", "-exp(-r/5)/r"]),
]


def assert_same(one, other, name):
    if isinstance(other, u.Quantity):
        assert not np.any(getattr(one, "mask", False)), name
        assert one.unit == other.unit, name
        assert np.asarray(one.value) == pytest.approx(other.value, rel=1e-9, abs=0), name
    else:
        assert one == other, name


@pytest.mark.parametrize(("command", "others", "keyword", "elements"), LISTS)
def test_an_element_behaves_as_it_does_alone(command, others, keyword, elements):
    function = partial(getattr(orbitcalc, command), **others)
    together = function(**{keyword: elements})
    for index, element in enumerate(elements):
        alone = function(**{keyword: element})
        assert set(alone) <= set(together)
        assert alone.body == np.broadcast_to(together.body, len(elements))[index]
        for name, values in together.items():
            if name not in alone:
                assert values[index] is None or values.mask[index].all(), name
                continue
            assert_same(values[index], alone[name], name)
            if isinstance(values, u.Quantity):
                assert_same(together.uncertainty(name)[index], alone.uncertainty(name), name)


@pytest.mark.parametrize("holder", [list, tuple, np.array, Column, partial(np.array, dtype="S")])
def test_words_keep_their_meaning_in_any_array(holder):
    speeds = orbitcalc.launch(speed=holder(["circular", "escape"])).speed
    assert speeds.value == pytest.approx(np.sqrt([MU / R, 2 * MU / R]), rel=1e-14)


def test_texts_broadcast_and_keep_their_uncertainties():
    orbits = orbitcalc.ellipse(semi_major_axis=[["2e4±10 km"], ["3e4 km"]], eccentricity=[0, "0.1", 0.5])
    assert orbits.apoapsis.value == pytest.approx(np.outer([2e7, 3e7], [1, 1.1, 1.5]), rel=1e-14)
    assert orbits.uncertainty("apoapsis").value == pytest.approx(np.outer([1e4, 0], [1, 1.1, 1.5]), rel=1e-6)


def test_what_does_not_exist_has_no_uncertainty():
    orbits = orbitcalc.classify(periapsis="7000±7 km", eccentricity=[0.5, 2])
    assert orbits.uncertainty("apoapsis").mask.tolist() == [False, True]


def test_a_list_of_parameters():
    found = orbitcalc.central(potential="-k/r", param={"k": [1, "2", "4±0.1"]}, angular_momentum=2)
    assert found.circular_radius.value == pytest.approx([4, 2, 1], rel=1e-10)


def test_each_problem_has_its_tables():
    found = orbitcalc.central(potential="schwarzschild", angular_momentum=[4, 4.5 / np.sqrt(1.5)])
    radii = np.array([table["circular_radius"].value for table in found.tables["circular_orbits"]])
    assert radii == pytest.approx(np.array([[4, 12], [4.5, 9]]), rel=1e-10)


def test_a_list_of_quantities_has_units_in_a_central_force():
    spring = {"potential": "harmonic", "reduced_mass": "2kg", "speed": "3m/s", "flight_path_angle": 0}
    found = orbitcalc.central(**spring, radius=[1 * u.m, 50 * u.cm], param={"k": [8 * u.N / u.m, "2N/m"]})
    assert found.radial_period.to_value(u.s) == pytest.approx([np.pi / 2, np.pi], rel=1e-10)
    with pytest.raises(orbitcalc.OrbitError, match=r"index 1: .*unit"):
        orbitcalc.central(**spring, radius=["1m", 2], param="k=8N/m")


@pytest.mark.parametrize(
    ("retrograde", "inclination"),
    [("false", 0), ("No", 0), (0, 0), (np.False_, 0), ("TRUE", 180), (np.array([False, True]), [0, 180])],
)
def test_booleans(retrograde, inclination):
    assert orbitcalc.lambert(**ARC, retrograde=retrograde).inclination.value == pytest.approx(inclination)


@pytest.mark.parametrize(
    ("time", "seconds"),
    [
        (np.timedelta64(2, "h"), 7200),
        (np.timedelta64(3, "15m"), 2700),
        (np.timedelta64(1, "W"), 7 * DAY),
        (np.timedelta64(1500, "ms"), 1.5),
        (np.timedelta64(2, "Y"), 2 * YEAR),
        (np.timedelta64(6, "M"), YEAR / 2),
        (np.array([1, 2], "timedelta64[D]"), [DAY, 2 * DAY]),
        (np.array([7200 * 10**9], "timedelta64[ns]"), [7200]),
        ([np.timedelta64(1, "h"), timedelta(minutes=3), 2 * u.s], [3600, 180, 2]),
        (timedelta(days=1, seconds=1), DAY + 1),
        (TimeDelta([1, 2], format="jd"), [DAY, 2 * DAY]),
    ],
)
@pytest.mark.parametrize("si", [False, True])
def test_durations(time, seconds, si):
    found = orbitcalc.propagate(periapsis="7000km", eccentricity=0.1, time=time, si=si)
    assert found.time.value == pytest.approx(seconds, rel=1e-14)


class Foreign(np.ndarray):
    units = "km"


ENDLESS = []
ENDLESS.append(ENDLESS)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"radius": 7e6, "si": "false"}, "needs a unit"),
        ({"radius": 7e6, "si": "perhaps"}, "True or False"),
        ({"radius": 7e6, "si": [True, False]}, "whole call"),
        ({"radius": ["7000km", 7000]}, "index 1: radius needs a unit"),
        ({"radius": [["7000km"], ["7kg"]]}, "index 1, 0: radius needs a length"),
        ({"radius": [7 * u.km, 7 * u.kg]}, "index 1: radius needs a length"),
        ({"altitude": "1km", "height": "1km"}, "as altitude and height"),
        ({"radius": ["7000km", None]}, "index 1"),
        ({"radius": ["7000km", ["8000km"]]}, "even array"),
        ({"radius": ENDLESS}, "even array"),
        ({"radius": {"7000km"}}, "even array"),
        ({"radius": []}, "empty"),
        ({"radius": MaskedColumn(["7000km", "1km"], mask=[False, True])}, "masked"),
        ({"radius": np.array([7e6]).view(Foreign), "si": True}, "another library"),
        ({"radius": np.timedelta64(2, "h"), "si": True}, "needs a length"),
        ({"period": np.timedelta64(2), "si": True}, "needs a unit"),
        ({"period": np.timedelta64("NaT", "h")}, "not a number"),
        ({"period": np.datetime64("2020-01-01"), "si": True}, "date"),
        ({"radius": "9000km", "body": ["earth", 3]}, "index 1: body needs a name"),
        ({"radius": "9000km", "solution": 1.5}, "whole number"),
    ],
)
def test_what_is_refused(keywords, words):
    with pytest.raises(orbitcalc.OrbitError, match=words):
        orbitcalc.circular(**keywords)


def test_a_result_is_a_mapping():
    orbit = orbitcalc.classify(periapsis="7000 km", eccentricity=2)
    assert isinstance(orbit, Mapping) and list(orbit) == orbit.keys() == list({**orbit})
    assert len(orbit) == len(orbit.items()) == len(list(orbit.values()))
    assert dict(orbit)["semi_major_axis"].value == pytest.approx(-7e6, rel=1e-14)
    assert orbit.get("period") is None and orbit.get(0, 1) == 1 and 0 not in orbit
    assert orbit in {orbit}
    with pytest.raises(KeyError, match=r"^there is no period"):
        orbit["period"]


@pytest.mark.parametrize(("command", "others", "keyword", "elements"), LISTS)
def test_a_result_survives_pickling(command, others, keyword, elements):
    result = getattr(orbitcalc, command)(**others, **{keyword: elements})
    copied = copy.deepcopy(pickle.loads(pickle.dumps(result)))
    assert repr(dict(copied)) == repr(dict(result)) and repr(copied) == repr(result)
    assert (copied.warnings, copied.given) == (result.warnings, result.given)
    assert repr(copied.tables) == repr(result.tables)


def test_results_and_errors_cross_between_processes():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        orbit = pool.apply(orbitcalc.ellipse, kwds={"semi_major_axis": "9000±9 km"})
        with pytest.raises(orbitcalc.UnitError):
            pool.apply(orbitcalc.circular, kwds={"radius": 7})
    period = 2 * np.pi * np.sqrt(9e6**3 / MU)
    assert orbit.period.value == pytest.approx(period, rel=1e-14)
    assert orbit.uncertainty("period").value == pytest.approx(1.5e-3 * period, rel=1e-5)
    with pytest.raises(orbitcalc.MissingError, match=r"does not follow.*eccentricity"):
        _ = orbit.apoapsis
