"""A result at the Python prompt and in a notebook: its table, working, figure and names."""

import io
import pickle
import re
from xml.etree import ElementTree

import astropy.units as u
import numpy as np
import pytest
import sympy
from support import ROOT

import orbitcalc

MU, RADIUS = 3.986004418e14, 6378137.0


def period(radius):
    return 2 * np.pi * np.sqrt(radius**3 / MU)


def eclipse(radius):
    return period(radius) * np.arcsin(RADIUS / radius) / np.pi


def pickled(result):
    return pickle.loads(pickle.dumps(result))


def html_rows(result):
    page = ElementTree.fromstring(f"<div>{result._repr_html_()}</div>")
    return [["".join(cell.itertext()) for cell in row] for row in page.iter("tr")]


def test_the_repr_is_the_answer_with_its_uncertainties():
    text = repr(orbitcalc.circular(radius="7000±10 km"))
    assert re.search(r"Answer\n +period +97\.14 (±|\+/-) 0\.21 +min", text) and "Given" not in text


def test_a_long_array_shows_its_first_problems_and_its_last():
    text = repr(orbitcalc.circular(radius=np.linspace(7000, 9000, 2001) * u.km))
    assert "2,001 problems" in text and re.search(r"radius +7000 +7001 +\.\.\. +9000 +km", text)
    assert re.search(r"period +97\.14\d+ +97\.16\d+ +\.\.\. +141\.62 +min", text)


def test_a_notebook_gets_a_table_in_which_a_users_text_stays_text(tmp_path):
    config = tmp_path / "<b>$x$&.toml"
    config.write_text('[bodies.kerbin]\nmu = "3531.6 km3/s2"\nradius = "600 km"\n')
    orbit = orbitcalc.circular(radius="700 km", body="kerbin", config=config)
    assert ["speed", "2.24614", "km/s", ""] in html_rows(orbit)
    assert any("<b>$x$&" in row[-1] for row in html_rows(orbit)) and "$x$" not in orbit._repr_html_()
    assert orbit.slant_range.to_value(u.km) == pytest.approx(np.sqrt(700**2 - 600**2))


def test_results_on_request_are_attributes_but_not_keys():
    radii = np.array([7e6, 9e6])
    orbit = orbitcalc.circular(radius=radii * u.m)
    assert orbit.eclipse_time.to_value(u.s) == pytest.approx(eclipse(radii))
    assert orbit["slant_range"].to_value(u.m) == pytest.approx(np.sqrt(radii**2 - RADIUS**2))
    assert "eclipse_time" not in orbit
    with pytest.raises(orbitcalc.MissingError, match=r"does not follow.*inclination"):
        _ = orbit.node_rate
    with pytest.warns(orbitcalc.OrbitWarning, match="only a default"):
        _ = orbit.beta_angle


def test_results_that_are_not_keys_have_their_uncertainties():
    slant = orbitcalc.circular(radius="7000±1 km").uncertainty("slant_range")
    assert slant.to_value(u.km) == pytest.approx(7e6 / np.sqrt(7e6**2 - RADIUS**2), rel=1e-4)
    shot = orbitcalc.launch(speed="5±0.1 km/s", elevation="30 deg")
    assert shot.uncertainty("impact_radial_speed").value == pytest.approx(50, rel=1e-4)


def test_a_result_on_request_never_drops_a_worksheets_correlations():
    text = "r = 7000±5km\norbit = ellipse --periapsis r --apoapsis 2*r --true-anomaly 0"
    with pytest.raises(orbitcalc.MissingError, match="correlated"):
        _ = orbitcalc.worksheet(text).orbit.slant_range


def test_steps_are_text_that_a_notebook_typesets():
    steps = orbitcalc.circular(radius="7000 km").steps
    assert "Kepler's third law" in steps and "5828.52 s" in repr(steps)
    assert r"\sqrt" in steps._repr_markdown_()
    assert "Problem [1]" in orbitcalc.circular(radius=[7000, 8000] * u.km).steps


def test_a_figure_has_the_orbit_and_holds_its_legend():
    figure = orbitcalc.ellipse(periapsis="7000 km", apoapsis="21000 km").plot()
    (axes,) = figure.axes
    assert max(np.ptp(line.get_xdata()) for line in axes.lines if len(line.get_xdata())) == pytest.approx(
        28000, rel=1e-3
    )
    figure.savefig(io.BytesIO())
    assert all(figure.bbox.contains(*corner) for corner in axes.get_tightbbox().corners())
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_a_grid_is_graphed_as_a_family_of_curves():
    radii = np.linspace(7000, 9000, 30)
    orbits = orbitcalc.circular(radius=radii[:, None] * u.km, body=["earth", "mars"])
    (axes,) = orbits.plot(get="eclipse_time").axes
    assert [text.get_text().lower() for text in axes.get_legend().get_texts()] == ["earth", "mars"]
    x, y = axes.lines[0].get_data()
    assert x == pytest.approx(radii) and y == pytest.approx(eclipse(radii * 1e3) / 60)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"view": "field"}, "has no field picture"),
        ({"view": "graph"}, "varies"),
        ({"get": "perod"}, "period"),
    ],
)
def test_a_picture_that_cannot_be_drawn_says_why(keywords, message):
    with pytest.raises(orbitcalc.OrbitError, match=message):
        orbitcalc.circular(radius="7000 km").plot(**keywords)


def test_a_table_has_units_masks_and_uncertainties():
    table = orbitcalc.classify(periapsis="7000±7 km", eccentricity=[0.5, 2]).to_table()
    assert table["apoapsis"].unmasked[0].to_value(u.km) == pytest.approx(21000)
    assert table["apoapsis_uncertainty"].unmasked[0].to_value(u.km) == pytest.approx(21, rel=1e-5)
    assert table["apoapsis"].mask.tolist() == [False, True]
    assert table["conic"].tolist() == ["ellipse", "hyperbola"]


def test_a_table_suits_pandas():
    path = orbitcalc.propagate(position="7000,0,0 km", velocity="0,9,1 km/s", time=[0, 1] * u.h)
    assert all(column.ndim == 1 for column in path.to_table().itercols())
    table = path.to_table("time", "position")
    assert table.colnames == ["time", "position_x", "position_y", "position_z"]
    pytest.importorskip("pandas")
    assert table.to_pandas()["position_x"][0] == pytest.approx(7e6)


def test_a_pickled_result_keeps_its_tables_and_what_was_read():
    orbit = orbitcalc.circular(radius="7000 km")
    _ = orbit.eclipse_time
    copied = pickled(orbit)
    assert html_rows(copied) == html_rows(orbit) and len(copied.to_table()) == 1
    assert copied.eclipse_time.value == pytest.approx(eclipse(7e6))
    for read in (lambda: copied.slant_range, lambda: copied.steps, copied.plot):
        with pytest.raises(orbitcalc.OrbitError, match="pickled"):
            read()


def test_a_result_in_symbols_has_formulas_and_refuses_what_needs_numbers():
    r, R = sympy.symbols("r R", positive=True)
    orbit = orbitcalc.circular(radius=r, mu="mu", body_radius=R)
    assert "sqrt(mu/r)" in repr(orbit) and "v = √(μ/r)" in orbit.steps
    assert any(row[0] == "speed" and row[1].startswith(r"$\sqrt") for row in html_rows(orbit))
    assert sympy.expand(orbit.slant_range**2) == r**2 - R**2
    assert pickled(orbit).slant_range == orbit.slant_range
    for needs_numbers in (orbit.plot, orbit.to_table):
        with pytest.raises(orbitcalc.InputError, match="needs numbers"):
            needs_numbers()


def test_mypy_catches_a_misspelt_result(monkeypatch, tmp_path):
    api = pytest.importorskip("mypy.api")
    program = (
        "import orbitcalc\n"
        "orbit: orbitcalc.Result = orbitcalc.circular(altitude='409 km')\n"
        "print(orbit.period.to('h'), orbit.perihelion, orbit.eclipse_time, orbit.impact_radial_speed)\n"
        "print(orbit['period'], dict(orbit), orbit.body, orbit.plot().savefig, orbit.steps.upper())\n"
        "print(orbit.perod)\n"
    )
    (tmp_path / "use.py").write_text(program)
    monkeypatch.chdir(ROOT)
    report, _, _ = api.run([str(tmp_path / "use.py")])
    (error,) = [line for line in report.splitlines() if "error:" in line]
    assert ":5:" in error and '"perod"' in error
