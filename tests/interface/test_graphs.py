"""Graphs of results against what varies."""

import numpy as np
import pytest
from support import MU, R, refused, run

from orbitcalc.cli import drawing
from orbitcalc.pictures.drawing.figure import make_figure


@pytest.fixture
def graph(monkeypatch):
    """The axes of each panel of the figure that a call saves."""

    def drawn(line, status=0):
        figures = []
        monkeypatch.setattr(drawing, "save", lambda panels, _: figures.append(make_figure(*panels)))
        assert run(f"{line} --plot-file unused.png").status == status
        return figures[0].axes

    return drawn


def curves(axes):
    return [np.array(line.get_data()) for line in axes.lines if line.get_linestyle() != "None"]


def dots(axes):
    return np.hstack([line.get_data() for line in axes.lines if line.get_linestyle() == "None"])


def legend(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def ticks(axis):
    return {
        label.get_text(): place
        for place, label in zip(axis.get_ticklocs(), axis.get_ticklabels(), strict=True)
    }


def test_more_than_ten_problems_make_a_graph_in_the_chosen_units(graph):
    (axes,) = graph("circular --altitude 400km..800km:11 --get period:h --unit mi")
    ((x, y),) = curves(axes)
    altitudes = np.linspace(400e3, 800e3, 11)
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("altitude [mi]", "period [h]")
    assert x == pytest.approx(altitudes / 1609.344)
    assert y == pytest.approx(2 * np.pi * np.sqrt((R + altitudes) ** 3 / MU) / 3600)
    assert graph("circular --altitude 400km..800km:10 --get period")[0].get_ylabel() == "y [km]"


def test_keplers_third_law_is_straight_on_logarithmic_axes(graph):
    (axes,) = graph("circular --body sun -r 0.1au..100au:20:log --get period:yr")
    ((x, y),) = curves(axes)
    along, up = ticks(axes.xaxis), ticks(axes.yaxis)
    assert along["100"] - along["10"] == pytest.approx(along["10"] - along["1"])
    assert np.interp([along["1"], along["100"]], x, y) == pytest.approx([up["1"], up["1000"]], abs=1e-3)


def test_each_dimension_has_a_panel_over_one_x_axis(graph):
    speeds, period = graph("circular -r 7000km..9000km:20 --get speed,period,escape_speed")
    circular, escape = curves(speeds)
    assert legend(speeds) == ["speed", "escape speed"] and escape[1] == pytest.approx(2**0.5 * circular[1])
    assert period.get_ylabel() == "period [min]" and period.get_xlim() == speeds.get_xlim()


@pytest.mark.parametrize("flags", ["-a 2e4km..3e4km:2 -e 0..0.5:6", "-e 0..0.5:6 -a 2e4km..3e4km:2"])
def test_a_grid_is_a_family_of_curves(flags, graph):
    (axes,) = graph(f"ellipse {flags} --grid --get periapsis:km")
    assert legend(axes) == ["semi-major axis 20000 km", "semi-major axis 30000 km"]
    for a, (e, periapsis) in zip((2e4, 3e4), curves(axes), strict=True):
        assert e == pytest.approx(np.linspace(0, 0.5, 6)) and periapsis == pytest.approx(a * (1 - e))


@pytest.mark.parametrize(
    ("flags", "x"),
    [
        ("-a 2e4km..3e4km:12 -e 0..0.5:12", "semi-major axis [km]"),
        ("-e 0..0.5:12 -a 2e4km..3e4km:12", "eccentricity"),
    ],
)
def test_of_paired_ranges_the_first_goes_along_x(flags, x, graph):
    assert graph(f"ellipse {flags} --get periapsis")[0].get_xlabel() == x


def test_a_large_grid_draws_a_few_of_its_curves_from_every_batch(graph):
    (axes,) = graph("ellipse -a 20000km..40000km:201 -e 0..0.5:300 --grid --get periapsis:km")
    assert "6 of 201 curves" in axes.get_title()
    for a, (e, periapsis) in zip(range(20000, 40001, 4000), curves(axes), strict=True):
        assert f"semi-major axis {a} km" in legend(axes) and periapsis == pytest.approx(a * (1 - e))


def test_a_long_curve_is_thinned_but_keeps_its_peak(graph):
    (axes,) = graph("ellipse -a 30000km -e 0.5 --true-anomaly 1..359:50001 --get radius:km")
    ((x, y),) = curves(axes)
    assert x.size < 5000 and (x[0], x[-1], y.max()) == pytest.approx((1, 359, 45000), rel=1e-12)


def test_a_failed_row_leaves_a_gap(graph):
    (axes,) = graph(
        "ellipse -a 7000km..9000km:3 --periapsis 7e6m --periapsis 9e6m --periapsis 7e6m --get e --view graph",
        3,
    )
    ((x, y),) = curves(axes)
    assert x == pytest.approx([7000, 8000, 9000]) and np.isnan(y).tolist() == [False, True, False]


def test_bodies_and_words_are_categories(graph):
    (axes,) = graph("gravity --body mars --body moon --get surface_gravity --view graph")
    assert ticks(axes.xaxis) == {"Mars": 0, "Moon": 1} and not curves(axes)
    assert dots(axes) == pytest.approx(np.array([[0, 1], [3.71, 1.62]]), abs=0.02)
    (axes,) = graph("classify -r 7000km -v 8km/s..12km/s:3 --elevation 0 --get conic --view graph")
    assert dots(axes)[1].tolist() == [ticks(axes.yaxis)[each] for each in ("ellipse", "ellipse", "hyperbola")]


def test_a_value_that_rests_on_the_body_follows_it(graph):
    (axes,) = graph("circular --body earth --body moon -r 2R..4R:9 --grid --get speed")
    assert [x[0] for x, _ in curves(axes)] == pytest.approx([2 * 6378.137, 2 * 1737.4], rel=1e-3)


def test_uncertainties_are_bars_or_a_band(graph):
    line = "circular --mu 4e14+-4e13m3/s2 --get speed:m/s --view graph -r 1e7m..4e7m"
    bars, _ = curves(graph(f"{line}:2")[0])
    assert bars[1, :2] == pytest.approx(np.sqrt(4e7) * np.array([0.95, 1.05]), rel=1e-3)
    (band,) = graph(f"{line}:50")[0].patches
    assert band.get_xy()[:, 1].max() == pytest.approx(1.05 * np.sqrt(4e7), rel=1e-3)


def test_ratios_are_drawn(graph):
    (axes,) = graph("circular -r 2R..8R:12 --ratio --get period,speed")
    (x, period), (_, speed) = curves(axes)
    assert period == pytest.approx((x / x[0]) ** 1.5) and speed == pytest.approx((x / x[0]) ** -0.5)


def test_dates_can_be_an_axis(graph):
    (axes,) = graph(
        "voyage --from earth --to mars --depart 2026-09-15..2026-12-15:12 --flight-time 300d --get c3"
    )
    assert "2026-11-01" in ticks(axes.xaxis)


def test_a_file_gives_a_scatter_plot(graph, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rows.csv").write_text("radius [km]\n9000\n-1\n7000\n")
    (axes,) = graph("circular --input rows.csv --get radius:km,speed:m/s --view graph", status=3)
    assert not curves(axes)
    assert dots(axes) == pytest.approx(np.array([[9000, 7000], np.sqrt(MU / np.array([9e6, 7e6]))]))


def test_the_terminal_names_every_category_within_its_width(monkeypatch):
    monkeypatch.setenv("COLUMNS", "50")
    planets = ["Mercury", "Venus", "Earth", "Mars", "Jupiter", "Saturn", "Uranus", "Neptune"]
    text = run(f"gravity --body {' --body '.join(planets)} --get escape_speed --view graph").err
    assert all(each in text for each in planets) and max(map(len, text.splitlines())) <= 50


def test_a_worksheets_line_draws_a_graph(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sheet.txt").write_text("circular -r 7000km..9000km:20 --get period --plot\n")
    assert "Period against radius" in run("worksheet sheet.txt").out


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("-r 7000km --get period", "varies"),
        ("-r 7000km -r 7000km --get period", "varies"),
        ("-r 7000km..8000km:3 --get energy", "--mass2"),
        ("-r 7000km..8000km:50000 --get period --plot-file graph.bmp", ".png"),
    ],
)
def test_bad_graphs(flags, words):
    refused(f"circular {flags} --view graph", words)
