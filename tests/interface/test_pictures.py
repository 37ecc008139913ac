import json
import re
import shlex
from math import radians

import numpy as np
import pytest
from support import R, refused, results, run

from orbitcalc import pictures
from orbitcalc.cli import drawing
from orbitcalc.cli.command_list import CALCULATIONS
from orbitcalc.output.display import Display
from orbitcalc.pictures import picture_of
from orbitcalc.pictures.drawing import prepared
from orbitcalc.pictures.drawing.figure import make_figure
from orbitcalc.pictures.drawing.layout import Layout
from orbitcalc.pictures.drawing.ticks import round_ticks


@pytest.fixture
def picture(monkeypatch):
    """The description that a call draws, in SI."""

    def drawn(line):
        seen = []
        monkeypatch.setattr(pictures, "picture_of", lambda *given: seen.append(picture_of(*given)) or seen[0])
        assert run(f"{line} --plot").status == 0
        return seen[0]

    return drawn


def of(picture, role):
    return [item.points[0] + 1j * item.points[1] for item in picture.items if item.role == role]


def only(picture, role):
    (found,) = of(picture, role)
    return found if len(found) > 1 else found[0]


@pytest.mark.parametrize(("e", "mu"), [(0, 1), (0.6, 1), (0.999, 1), (1, 1), (2.5, 1), (2.5, -1)])
def test_the_points_lie_on_the_conic(e, mu, picture):
    drawn = picture(f"classify --si --mu {mu} --semi-latus-rectum 3 -e {e} --true-anomaly 40")
    path, point = only(drawn, "path"), only(drawn, "point")
    assert mu * abs(path) + e * path.real == pytest.approx(3, rel=1e-10)
    assert point == pytest.approx(3 / (mu + e * np.cos(radians(40))) * np.exp(1j * radians(40)))
    velocity = -mu * np.sin(radians(40)) + 1j * (e + mu * np.cos(radians(40)))
    assert np.angle(only(drawn, "arrow")[1]) == pytest.approx(np.angle(velocity))
    assert np.degrees(abs(np.angle(np.diff(path)[1:] / np.diff(path)[:-1]))).max() < 3  # smooth
    if e > 1:
        _, centre, end = of(drawn, "guide")[0]
        assert (centre, np.angle(end - centre)) == pytest.approx((3 * e / (e**2 - 1), np.arccos(-mu / e)))


def test_the_body_and_the_apsides(picture):
    drawn = picture("ellipse --periapsis 7000km --apoapsis 30000km")
    assert abs(only(drawn, "body")) == pytest.approx(R)
    assert [only(drawn, role) for role in ("focus", "periapsis", "apoapsis")] == pytest.approx(
        [0, 7e6, -30e6]
    )


@pytest.mark.parametrize("speed", ["30m/s", "7km/s"])
def test_a_launch(speed, picture):
    line = f"launch --speed {speed} --elevation 45"
    drawn, found = picture(line), results(line)
    start, top, impact = (only(drawn, role) + 1j * R for role in ("start", "top", "impact"))
    assert start == pytest.approx(1j * R)
    assert abs(top) - R == pytest.approx(found["max_altitude"], rel=1e-6)
    assert impact == pytest.approx(1j * R * np.exp(-1j * found["ground_range"] / R), rel=1e-12)
    assert np.ptp(drawn.limits[0]) < 4 * found["ground_range"]


def test_a_binary_balances(picture):
    drawn = picture("binary-mass -a 1au -T 1yr --mass-ratio 0.25 -e 0.5")
    assert only(drawn, "second") == pytest.approx(-0.25 * only(drawn, "path"))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_scattering(sign, picture):
    drawn = picture(f"scatter --si --mu {sign} --excess-speed 1 --impact-parameter 1")
    path = only(drawn, "path")
    assert np.diff(only(drawn, "measure")) == pytest.approx(1j)
    # The eccentricity is √2, and periapsis lies halfway between the two asymptotes.
    along = (path * np.exp(-1j * radians(90 - 45 * sign))).real
    assert sign * abs(path) + np.sqrt(2) * along == pytest.approx(1)
    assert path[0].real < 0 < path[0].imag and sign * path[-1].imag < 0


@pytest.mark.parametrize("velocity", ["-0.3,1.1", "0.3,-1.1", "0.5,1.5"])
def test_a_flat_propagation_is_drawn_as_seen_from_above(velocity, picture):
    line = f"propagate --si --mu 1 --position 1,0.4 --velocity {velocity} --time 3"
    drawn, (x, y, _) = picture(line), results(line)["position"]
    assert only(drawn, "path")[[0, -1]] == pytest.approx([1 + 0.4j, x + 1j * y])
    assert [only(drawn, "start"), only(drawn, "end")] == pytest.approx([1 + 0.4j, x + 1j * y])


def test_lambert_and_transfer(picture):
    for flags in ("--flight-time 0.5", "--flight-time 9 --retrograde"):
        drawn = picture(f"lambert --si --mu 1 --from-position 1,1 --to-position -2,1 {flags}")
        assert only(drawn, "path")[[0, -1]] == pytest.approx([1 + 1j, -2 + 1j])
    path = only(picture("transfer --si --mu 1 --from-radius 1 --to-radius 3"), "path")
    assert abs(path) + abs(path + 2) == pytest.approx(4)


def test_the_areas_are_equal(picture):
    sectors = of(picture("ellipse --si --mu 1 -a 5 -e 0.6 --view areas"), "sector")
    assert [(z[:-1].conj() * z[1:]).imag.sum() / 2 for z in sectors] == pytest.approx(
        [20 * np.pi / 12] * 6, rel=1e-4
    )


@pytest.mark.parametrize(
    "line",
    ["ellipse --si --mu 1 -a 1 -e 0.6", "central --potential kepler --energy -0.5 --angular-momentum 0.8"],
)
def test_the_effective_potential(line, picture):
    drawn = picture(f"{line} --view potential")
    curve = only(drawn, "path")
    assert curve.imag == pytest.approx(0.32 / curve.real**2 - 1 / curve.real)
    assert only(drawn, "second").imag == pytest.approx(-1 / curve.real)
    assert only(drawn, "third").imag == pytest.approx(0.32 / curve.real**2)
    assert drawn.limits[1, 0] < -1 / (2 * 0.64) < 0 < drawn.limits[1, 1]
    assert np.concatenate(of(drawn, "point")) == pytest.approx([0.4 - 0.5j, 1.6 - 0.5j])


def test_radial_velocities(picture):
    drawn = picture("binary-mass -T 10d --k1 50km/s --k2 100km/s -e 0.4 --view velocity")
    assert [np.ptp(only(drawn, role).imag) / 2 for role in ("second", "path")] == pytest.approx(
        [50e3, 100e3], rel=1e-4
    )


def test_the_oscillators_rosette_is_a_centred_ellipse(picture):
    path = only(picture("central --potential harmonic -r 1 -v 2 --elevation 0"), "path")
    assert path.real**2 + path.imag**2 / 4 == pytest.approx(1, rel=1e-3)
    assert np.ptp(np.unwrap(np.angle(path))) == pytest.approx(2 * np.pi)


@pytest.mark.parametrize(
    ("line", "notes"),
    [
        (
            "ellipse -a 20000km -e 0.6 --true-anomaly 90",
            ["a = 20000 km", "b = 16000 km", "r = 12800 km", "ν = 90°", "r_p = 8000 km", "r_a = 32000 km"],
        ),
        ("circular -r 16093.44km --unit mi", ["r = 10000 mi"]),
        (
            'lambert --from-position "7000,0 km" --to-position "0,9000 km" --flight-time 30min',
            ["r1 = 7000 km", "r2 = 9000 km", "v1 = "],
        ),
        (
            "ellipse -a 20000km -e 0.6 --view potential",
            ["E = -9.965 km²/s²", "r_p = 8000 km", "r_c = 12800 km"],
        ),
        # A textbook's transfer from a low orbit to a geostationary one.
        (
            "transfer --from-altitude 191.34411km --to-altitude 35781.34857km --unit m/s",
            ["r1 = 6569 km", "r2 = 42159 km", "t = 5.257 h", "Δv1 = 2457 m/s", "Δv2 = 1478 m/s", "Earth"],
        ),
        (
            "phasing --altitude 400km --phase-angle 30 --revolutions 3",
            ["φ = 30°", "Given: altitude = 400 km"],
        ),
        ("transfer --from earth --to mars", ["Sun", "Mars: φ = 44.35°"]),
    ],
)
def test_both_back_ends_carry_the_numbers(line, notes, monkeypatch):
    figures = []
    monkeypatch.setattr(drawing, "save", lambda panels, _: figures.append(make_figure(*panels)))
    terminal = run(f"{line} --json --plot --plot-file unused.png").err
    (axes,) = figures[0].axes
    texts = [text for text in axes.texts if text.get_text()]
    plain = [re.sub(r"\$_\{\\mathregular\{(\w+)\}\}\$", r"\1", text.get_text()) for text in texts]
    for each in notes:
        assert each in terminal and any(text.startswith(each.replace("_", "")) for text in plain)
    boxes = [text.get_window_extent().padded(-1) for text in texts]
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)
    curves = [axes.transData.transform(line.get_xydata()) for line in axes.lines if len(line.get_xdata()) > 9]
    notes_only = [box for box, text in zip(boxes, plain, strict=True) if not text.startswith("Given")]
    assert not any(box.count_contains(curve) for box in notes_only for curve in curves)


def test_arrows_are_to_scale(picture):
    drawn = picture("transfer --si --mu 1 --from-radius 1 --to-radius 3")
    first, second = (np.hypot(*np.diff(drawn.arrow(item))) for item in drawn.items if item.role == "arrow")
    assert first / second == pytest.approx((1.5**0.5 - 1) / (3**-0.5 - 6**-0.5))


def test_a_distant_field_has_logarithmic_axes(picture):
    (axes,) = make_figure(prepared(picture("gravity --body earth --radius 100R"), Display())).axes
    places = dict(zip((each.get_text() for each in axes.get_yticklabels()), axes.get_yticks(), strict=True))
    assert axes.get_ylabel() == "g [m/s²]"
    assert places["10"] - places["1"] == pytest.approx(places["0.01"] - places["0.001"])


@pytest.mark.parametrize("side", ["leading", "trailing"])
def test_a_flybys_close_up_joins_its_orbits(side, picture):
    line = f"flyby --planet venus --apoapsis earth --true-anomaly -30 --flyby-radius 7000km --side {side}"
    close_up, found = picture(line).close_up, results(line)
    path, (arriving, leaving) = only(close_up, "path"), (arrow[1] for arrow in of(close_up, "arrow"))
    assert abs(path).min() == pytest.approx(7e6)
    assert found["speed_gain"] * only(close_up, "periapsis").imag < 0  # passing behind gains speed
    # The planet moves along +y, so adding its velocity must give the speeds about the Sun.
    speeds = abs(np.array([arriving, leaving]) + 1j * found["planet_speed"])
    assert speeds == pytest.approx([found["initial_speed"], found["speed"]])
    assert np.angle(np.diff(path)[[0, -1]] / [arriving, leaving]) == pytest.approx([0, 0], abs=0.15)


def test_a_shared_orbit_does_not_show_one_problems_period():
    assert "T = " not in run("circular -r 9000km --mu 4e14m3/s2 --mu 5e14m3/s2 --get speed --plot").err


def test_the_semi_axes_and_the_radius_are_as_long_as_they_say(picture):
    drawn = picture("ellipse -a 20000km -e 0.6 --true-anomaly 90")
    a, b, r, angle = of(drawn, "dimension")
    assert np.array([a, b, r]) == pytest.approx(np.array([[-12, -32], [-12, -12 - 16j], [0, 12.8j]]) * 1e6)
    assert np.angle(angle[[0, -1]]) == pytest.approx([0, np.pi / 2])


@pytest.mark.parametrize(
    ("line", "sense"),
    [
        ("ellipse -a 20000km -e 0.6", 1),
        ("classify --si --mu 1 --position 1,0 --velocity 0,-1.1", -1),
        ("propagate -a 20000km -e 0.6 --time -3h", 1),
        ("central --potential kepler -r 1 -v 1.2 --elevation 20 --time -3", 1),
        ("launch --speed circular --altitude 500km", -1),
    ],
)
def test_arrowheads_run_with_the_motion(line, sense, picture):
    drawn = picture(line)
    heads = Layout(drawn, drawn.limits, np.ptp(drawn.limits, axis=1) * 30 / np.ptp(drawn.limits[0])).heads
    centre = only(drawn, "body")[1:].mean() if line.startswith("launch") else 0
    turning = [np.sin(angle - np.angle(complex(*place) - centre)) for _, place, angle in heads]
    assert heads and all(sense * each > 0 for each in turning)


@pytest.mark.parametrize("start", ["-r 1.5 -v 0.7 --elevation -30", "-r 3 -v 1.2 --elevation -60"])
def test_a_central_path_begins_at_its_start(start, picture):
    drawn = picture(f"central --potential kepler {start}")
    path, (_, radius, _, speed, _, aim) = only(drawn, "path"), start.split()
    assert path[0] == only(drawn, "start") == float(radius)
    assert np.angle(only(drawn, "arrow")[1]) == pytest.approx(radians(90 - float(aim)), abs=0.02)
    # Kepler's orbit through that state, with k = m = 1.
    velocity = float(speed) * np.exp(1j * radians(90 - float(aim)))
    h = float(radius) * velocity.imag
    assert abs(path) + (path * np.conj(-1j * h * velocity - 1)).real == pytest.approx(h**2, rel=1e-3)


def test_a_launch_from_a_height_is_measured_from_the_ground(picture):
    drawn = picture("launch --altitude 1000km --speed 5km/s")
    assert only(drawn, "start") == pytest.approx(1e6j) and "ground" in drawn.axes[1].title


def test_the_thresholds_of_a_launch(picture):
    drawn = picture("launch --altitude 1000km")
    grazing, circular, escape = (only(drawn, role) + 1j * R for role in ("third", "path", "second"))
    assert abs(grazing).min() == pytest.approx(R) and abs(circular) == pytest.approx(R + 1e6)
    assert abs(escape) + escape.imag == pytest.approx(2 * (R + 1e6))


@pytest.mark.parametrize(
    ("low", "high", "texts"),
    [
        (-22100, 22900, ["-20000", "-10000", "0", "10000", "20000"]),
        (0.13, 0.34, ["0.15", "0.2", "0.25", "0.3"]),
        (6778130, 6778171, ["6778130", "6778140", "6778150", "6778160", "6778170"]),
        (-3e12, 2e11, ["-3e12", "-2e12", "-1e12", "0"]),
    ],
)
def test_round_ticks(low, high, texts):
    assert list(round_ticks(low, high, 6).values()) == texts


def test_terminal_ticks_stand_where_their_numbers_are():
    lines = run("circular -r 30000km --json --plot").err.splitlines()
    (rule,) = (n for n, line in enumerate(lines) if "└" in line)
    columns = dict(
        zip(lines[rule + 1].split(), (m.start() for m in re.finditer("┬", lines[rule])), strict=True)
    )
    (focus,) = (line for line in lines[:rule] if "+" in line)
    assert focus.split()[0] == "0" and focus.index("+") == columns["0"]
    assert (focus.index("O") - columns["0"]) == pytest.approx(
        1.5 * (columns["20000"] - columns["0"]), abs=1.5
    )


def test_a_family_is_overlaid_with_a_legend(picture):
    drawn = picture("ellipse -a 30000km -e 0.1 -e 0.5")
    assert [item.label for item in drawn.items if item.role == "path"] == [
        "eccentricity 0.1",
        "eccentricity 0.5",
    ]
    assert len(of(drawn, "body")) == 1


def test_a_figure_is_to_scale_and_names_its_units(picture):
    (axes,) = make_figure(prepared(picture("circular --radius 9000km"), Display())).axes
    assert (axes.get_aspect(), axes.get_xlabel(), axes.get_ylabel()) == (1, "x [km]", "y [km]")
    orbit = max(axes.lines, key=lambda line: len(line.get_xdata()))
    assert np.hypot(*orbit.get_data()) == pytest.approx(9000)


@pytest.mark.parametrize("width", [40, 60, 120])
def test_a_circle_is_round_in_an_ascii_terminal(width, monkeypatch):
    monkeypatch.setenv("LANG", "C")
    monkeypatch.setenv("COLUMNS", str(width))
    status, out, err = run("circular --radius 30000km --plot --json")
    assert status == 0 and json.loads(out) and err.isascii()
    assert max(map(len, err.splitlines())) <= width
    cells = np.array(
        [
            (x, y)
            for y, line in enumerate(err.splitlines())
            for x, c in enumerate(line)
            if c == "*" and "|" in line
        ]
    )
    wide, tall = np.ptp(cells, axis=0) + 1
    assert wide == pytest.approx(2 * tall, abs=2)


@pytest.mark.parametrize("command", CALCULATIONS)
def test_every_command_draws(command):
    example = CALCULATIONS[command].examples[0].partition(" --get")[0]
    assert sum("⠁" <= c <= "⣿" for c in run(f"{command} {example} --plot").out) > 20


@pytest.mark.parametrize(("kind", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("PDF", b"%PDF")])
def test_files(kind, start, tmp_path):
    path, source = tmp_path / f"orbit.{kind}", tmp_path / "names.csv"
    source.write_text("name,radius [km]\n$\\bad{$,9000\n_b,12000\n")
    assert (
        run(f"circular --input {shlex.quote(str(source))} --plot-file {shlex.quote(str(path))}").status == 0
    )
    assert path.read_bytes().startswith(start)


def test_a_failure_leaves_no_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken.png").mkdir()
    refused("circular -r 9000km --plot-file orbit.bmp", "--plot-file", ".png")
    refused("circular -r 9000km --plot-file missing/orbit.png", "--plot-file", "cannot write")
    refused("circular -r 9000km --plot-file taken.png", "--plot-file", "cannot write")
    refused("ellipse --period 2h --plot-file orbit.png", "--eccentricity")
    refused("launch --speed 1km/s --view velocity", "--view")
    assert [path.name for path in tmp_path.rglob("*")] == ["taken.png"]


def test_a_one_tangent_transfer_ends_where_it_crosses_the_circle(picture):
    drawn = picture("transfer --from 7000km --to 40000km --true-anomaly 160")
    (x, y) = next(item.points for item in drawn.items if item.label == "transfer")
    assert (x[0] + 1j * y[0], x[-1] + 1j * y[-1]) == pytest.approx((7e6, 4e7 * np.exp(1j * radians(160))))
