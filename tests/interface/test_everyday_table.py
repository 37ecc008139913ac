"""The table for people: its four blocks, its units, and what it leaves out."""

import contextlib
import io
import math
import re
import shlex

import pytest
from support import PROGRAM, record, refused, run

MU, R = 3.986004418e14, 6378137.0
MILE, FOOT, POUND_FORCE = 1609.344, 0.3048, 4.4482216152605
AU, YEAR = 149597870700.0, 365.25 * 86400


def blocks(line):
    """Each block's rows by their labels, as the cells that follow the label."""
    outcome = run(line)
    assert outcome.status == 0, outcome.err
    found = {}
    for text in outcome.out.split("\n\n")[1:]:
        title, *rows = text.splitlines()
        cells = [re.split(r"  +", row.strip()) for row in rows]
        found[title] = {label: rest for label, *rest in cells}
    return found


def shows(row, number, unit):
    return float(row[0]) == pytest.approx(number, rel=6e-6) and row[1] == unit


def test_there_are_four_blocks_in_order():
    found = blocks("circular --altitude 409km")
    assert list(found)[:4] == ["Answer", "Given", "The orbit", "Assumed"]
    assert shows(found["Answer"]["period"], math.tau * math.sqrt((R + 409e3) ** 3 / MU) / 60, "min")
    assert found["Answer"]["radius"] == ["6787.14", "km", "from the centre"]
    assert found["Given"] == {"altitude": ["409", "km", "above the surface"]}
    assert found["Assumed"]["gravitational parameter"] == ["398600", "km³/s²", "Earth"]


def test_the_title_says_whether_the_body_was_assumed():
    assert run("circular -r 9000km").out.startswith("Circular orbit about the Earth (assumed)\n")
    assert run("launch --body mars").out.startswith("Launch from Mars\n")


@pytest.mark.parametrize(
    ("line", "labels"),
    [
        ("ellipse -a 26600km -e 0.74", "periapsis altitude,apoapsis altitude,periapsis speed,apoapsis speed"),
        ("ellipse -a 26600km -e 0.74 --true-anomaly 40", "flight-path angle,radius,speed"),
        ("classify --position 7000,0,100km --velocity 0,8,1km/s", "flight-path angle"),
        ("propagate -a 26600km -e 0.74 --time 3h", "flight-path angle"),
        ("gravity --mass1 earth --mass2 moon -r 384400km", "force,g,null point"),
    ],
)
def test_the_answer_has_what_the_question_likely_asks(line, labels):
    assert set(labels.split(",")) <= blocks(line)["Answer"].keys()


def test_a_launch_leads_with_the_speed_that_it_needs():
    label, row = next(iter(blocks("launch")["Answer"].items()))
    assert label == "escape speed" and shows(row, math.sqrt(2 * MU / R) / 1e3, "km/s")
    label, row = next(iter(blocks("voyage --from earth --to escape --from-altitude 0km")["Answer"].items()))
    assert label == "launch speed" and float(row[0]) == pytest.approx(16.65, abs=0.01)


def test_a_thrown_ball_is_in_metres_and_seconds_and_has_no_orbit():
    found = blocks("launch --speed 100m/s --elevation 45")
    g = MU / R**2
    assert found["Answer"]["greatest altitude"][1] == "m" and found["Answer"]["flight time"][1] == "s"
    assert float(found["Answer"]["greatest altitude"][0]) == pytest.approx(100**2 / (4 * g), rel=2e-4)
    assert float(found["Answer"]["flight time"][0]) == pytest.approx(100 * math.sqrt(2) / g, rel=2e-4)
    assert "The orbit" not in found
    assert "eccentricity" in blocks("launch --speed 6km/s --elevation 30")["The orbit"]


def test_a_transfer_has_its_period_and_an_arc_its_semi_latus_rectum():
    axis = (7000e3 + 42000e3) / 2
    period = blocks("transfer --from-radius 7000km --to-radius 42000km")["The orbit"]["period"]
    assert shows(period, math.tau * math.sqrt(axis**3 / MU) / 3600, "h")
    quarter = math.pi / 2 * math.sqrt(9000e3**3 / MU)
    arc = blocks(f"lambert --from-position 9000,0,0km --to-position 0,9000,0km --flight-time {quarter}s")
    assert shows(arc["The orbit"]["semi-latus rectum"], 9000, "km")


@pytest.mark.parametrize(
    ("line", "absurd"),
    [
        ("circular --body sun --radius 1au", "altitude"),
        ("ellipse --body sun --period 76yr --perihelion 0.586au", "altitude"),
        ("classify --body sun -r 1au -v 50km/s --elevation 0", "altitude"),
        ("gravity --mass1 4kg --mass2 100kg -r 20cm", "Hill|influence|L1|L2|escape"),
        ("gravity --mass1 100kg --mass2 4kg -r 20cm", "Hill|influence|L1|L2"),
        ("gravity --mass1 moon --mass2 earth -r 384400km", "Hill|influence"),
        ("gravity --altitude 400km --mass2 70kg", "null point|Hill|acceleration of body 1"),
        ("circular --altitude 400km --mass2 1t", "orbit of body|speed of body|reduced mass"),
        ("binary-mass --separation 20au --period 50yr", "Kepler"),
        ("launch --speed 6km/s --elevation 30", r"period|periapsis altitude"),
    ],
)
def test_what_is_true_but_absurd_is_only_in_all(line, absurd):
    assert not re.search(absurd, run(line).out)
    assert re.search(absurd, run(f"{line} --all").out)


def test_the_same_rows_stay_where_they_mean_something():
    assert "periapsis altitude" in blocks("ellipse --body sun --periapsis 2Rsun -e 0.9999")["Answer"]
    assert "Hill radius" in blocks("gravity --mass1 sun --mass2 earth -r 1au")["Also"]
    assert "speed of body 1" in blocks("circular --mass1 sun --mass2 earth -r 1au")["The orbit"]
    assert "altitude" in record("circular --body sun --radius 1au")["results"]


@pytest.mark.parametrize(
    ("line", "label", "row"),
    [
        ("circular -r 6778.137km", "radius", ["6778.137", "km", "from the centre"]),
        ("circular --period 1.769days", "period", ["1.769", "days"]),
        ("circular --period 1d-3m56s", "period", ["23.9344", "h", "typed as 1d-3m56s"]),
        ("circular -r 3R", "radius", ["19134.4", "km", "typed as 3R"]),
        ("circular --altitude 250mi --unit km", "altitude", ["402.336", "km", "typed as 250mi"]),
        ("circular --mass1 sun -r 1au", "mass of body 1", ["1.98841e30", "kg", "typed as sun"]),
        ("circular --body mars -r 9000km", "central body", ["Mars"]),
        ("circular -r 9000±5km", "radius", ["9000 ± 5", "km", "from the centre"]),
        ("ellipse --body sun --perihelion 1au -e 0.5", "perihelion", ["1", "au", "from the centre"]),
        ("ellipse -a 9000km -e 0.1 --true-anomaly -30", "true anomaly", ["330", "deg", "typed as -30"]),
        ("launch --speed 0.5*escape", "speed", ["5.58994", "km/s", "typed as 0.5*escape"]),
        ("phasing --altitude 900km --phase-angle 0.1rad", "phase angle", ["0.1", "rad", "the target's lead"]),
        ("classify --position 7000.1234,0,1km --velocity 0,8,1km/s", "position x", ["7000.1234", "km"]),
        ("circular -r 7000000 --si", "radius", ["7000000", "m", "from the centre"]),
        ("central --potential -k/r --param k=2 --energy -0.5 --angular-momentum 1", "k", ["2"]),
    ],
)
def test_a_given_is_shown_as_typed_and_as_read(line, label, row):
    assert blocks(line)["Given"][label] == row


def test_the_answer_is_in_the_units_that_were_typed():
    radius = R + 250 * MILE
    found = blocks("circular --altitude 250mi")["Answer"]
    assert shows(found["radius"], radius / MILE, "mi")
    assert shows(found["speed"], math.sqrt(MU / radius) / MILE, "mi/s")
    assert shows(blocks("circular --speed 17000mph")["The orbit"]["escape speed"], 17000 * 2**0.5, "mph")
    assert shows(blocks("ellipse --mass1 4e6Msun -a 2ly -e 0.5")["Answer"]["apoapsis"], 3, "ly")
    assert shows(blocks("ellipse --body sun -a 1.5e11m -e 0.5")["Answer"]["apoapsis"], 2.25e11, "m")
    assert blocks("propagate -a 42000km -e 0.1 --time 0.3d")["The orbit"]["period"][1] == "d"
    weight = blocks("gravity --mass2 150lb")["Answer"]["force"]
    assert shows(weight, 150 * 0.45359237 * MU / R**2 / POUND_FORCE, "lbf")
    assert "mi/s" in run("classify -r 5000mi -v 5mi/s --elevation 0").out.splitlines()[1]


def test_a_typed_unit_gives_way_where_it_would_bury_the_number():
    found = blocks("binary-mass --period 4.21d --k1 51m/s --mass1 1Msun")
    assert found["Answer"]["minimum mass of body 2"][1] == "Mjup"
    assert blocks("gravity --altitude 30000ft")["Assumed"]["body radius"][1] == "mi"
    assert blocks("circular --altitude 250mi --mass2 1000kg")["Answer"]["energy"][1] == "J"


def test_typed_units_leave_the_machine_formats_alone():
    assert float(run("circular --altitude 250mi --get radius").out) == R + 250 * MILE
    assert record("circular --altitude 250mi")["results"]["speed"]["unit"] == "m/s"


def test_a_system_of_units_serves_every_result():
    found = blocks("circular -r 7000km --unit si")
    assert shows(found["Answer"]["period"], math.tau * math.sqrt(7e6**3 / MU), "s")
    assert found["Given"]["radius"] == ["7e6", "m", "typed as 7000km"]
    found = blocks("circular -r 7000km --unit imperial")
    assert shows(found["Answer"]["altitude"], (7e6 - R) / MILE, "mi")
    assert shows(found["The orbit"]["acceleration"], MU / 7e6**2 / FOOT, "ft/s²")
    found = blocks("circular --period 2yr -r 3e8km --unit astronomical")
    assert shows(found["Answer"]["speed"], math.pi * 3e11 / AU, "au/yr")
    assert found["Answer"]["total mass"][1] == "Msun"
    assert blocks("circular -r 7000km --unit imperial --unit km/s")["Answer"]["speed"][1] == "km/s"


def test_a_script_gets_one_imperial_unit_whatever_the_size():
    ball = "launch --speed 100m/s --elevation 45 --unit imperial"
    feet = blocks(ball)["Answer"]["greatest altitude"]
    assert shows(feet, float(run(f"{ball} --get max_altitude").out) * 5280, "ft")


@pytest.mark.parametrize("system", ["si", "imperial", "astronomical"])
@pytest.mark.parametrize(
    "line",
    [
        "reduce --mass1 2kg --mass2 3kg --position1 0,0,0m --velocity1 0,0,0m/s --position2 1,0,0m "
        "--velocity2 0,1,0m/s",
        "gravity --altitude 400km --mass2 70kg",
        "ellipse -a 9000km -e 0.1 --mass2 1t --true-anomaly 20",
    ],
)
def test_a_system_changes_no_quantity(line, system):
    import astropy.units as u

    plain, converted = (record(f"{line} {more}")["results"] for more in ("", f"--unit {system}"))
    with u.imperial.enable():
        for name, entry in plain.items():
            if entry.get("unit"):
                back = u.Quantity(converted[name]["value"], converted[name]["unit"]).to_value(entry["unit"])
                assert back == pytest.approx(entry["value"], rel=1e-12), name


def test_a_misspelt_system_is_named():
    refused("circular -r 7000km --unit imperal", "--unit", "imperial")


def test_all_gives_each_results_name_for_get():
    line = "gravity --altitude 400km --mass2 70kg"
    assert "acceleration2" not in run(line).out and "--all" in run(line).out
    found = blocks(f"{line} --all")
    rows = [row for title in ("Answer", "Pull", "Balance", "At the point") for row in found[title].values()]
    assert {row[-1] for row in rows} <= record(line)["results"].keys()
    assert found["Answer"]["g"][-1] == "acceleration2"


def test_problems_side_by_side_say_whose_they_are():
    found = run("circular --body earth --body mars --altitude 400km --format table").out
    assert re.search(r"central body +Earth +Mars", found)


def test_markdown_and_latex_have_the_blocks():
    assert (
        "| **Given** | | | |\n| altitude | 400 | km |"
        in run("circular --altitude 400km --format markdown").out
    )
    assert "\\textbf{Assumed} & & & \\\\\n" in run("circular --altitude 400km --format latex").out


class Terminal(io.StringIO):
    def isatty(self):
        return True


def on_a_terminal(line, monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    monkeypatch.setenv("NO_COLOR", "1")
    out, err = Terminal(), Terminal()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        PROGRAM.main(shlex.split(line), standalone_mode=False)
    return out.getvalue().splitlines(), err.getvalue().splitlines()


@pytest.mark.parametrize("width", [120, 80, 60])
@pytest.mark.parametrize("more", ["", "--all", "-r 400000km"])
def test_a_terminal_gets_a_frame_that_fits(width, more, monkeypatch):
    out, _ = on_a_terminal(f"circular --mass1 earth --mass2 moon -r 384400km {more}", monkeypatch, width)
    framed = [line for line in out if line[:1] in ("╭", "│", "├", "╰")]
    assert len(framed) > 20 or width == 60
    assert len(set(map(len, framed))) <= 1 and max(map(len, out)) <= width


def test_a_warning_wraps_at_words_on_a_terminal(monkeypatch):
    line = "phasing --altitude 400km --phase-angle 20"
    _, err = on_a_terminal(line, monkeypatch, 50)
    assert max(map(len, err)) <= 50 and " ".join(err).split() == run(line).err.split()
