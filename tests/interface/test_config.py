"""The configuration file: your own bodies, preferences, and where it is found."""

import json
import os
import shlex
import subprocess
import sys
from math import pi, sqrt, tau
from pathlib import Path

import pytest
from support import AU, MU, G, R, expect, record, refused, results, run

import orbitcalc

STORED = Path(__file__).with_name("config_version_1.toml")
BOOK_G, BOOK_MASS, BOOK_R = 6.67e-11, 5.98e24, 6370e3
BOOK_MU, TERN_MU, EMBER_MU = BOOK_G * BOOK_MASS, 4e12, 1e18


def period(mu, a):
    return tau * sqrt(a**3 / mu)


@pytest.fixture
def stored(monkeypatch):
    monkeypatch.setenv("ORBITCALC_CONFIG", str(STORED))


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ORBITCALC_CONFIG", "c.toml")
    return lambda text: Path("c.toml").write_bytes(text.encode() if isinstance(text, str) else text)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("circular --body book --altitude 400km", {"period": period(BOOK_MU, 6770e3), "mass1": BOOK_MASS}),
        ("circular --mass1 book --radius 7000km", {"mu": BOOK_MU, "gravitational_constant": BOOK_G}),
        ("circular --body book --radius 2R -G 7e-11", {"period": period(7e-11 * BOOK_MASS, 2 * BOOK_R)}),
        ("circular --body tern --radius 2R -G 7e-11", {"mu": TERN_MU, "mass1": TERN_MU / 7e-11}),
        ("circular --body book --radius geo -G 7e-11", {"period": 86164.096}),
        ("circular --body book --mu G*6e24kg --radius 2R", {"mu": BOOK_G * 6e24}),
        ("circular --body book --radius moon", {"period": period(BOOK_MU, 384400e3)}),
        ("circular --mass1 book --radius moon", {"mu": BOOK_MU, "body_radius": BOOK_R}),
        ("circular --altitude 400km", {"period": period(MU, R + 400e3)}),
        ("circular --body TERN --radius synchronous", {"period": 8 * 3600}),
        ("circular --radius tern-1b", {"period": period(TERN_MU, 14e6)}),
        ("circular --body 'Tern 1B' --radius 2*tern-1b.radius", {"period": period(5e10, 350e3)}),
        ("circular --body bare_mass --radius 7000km", {"mu": G * 1e24, "altitude": None}),
        ("gravity --body book --mass2 70kg", {"force": BOOK_MU * 70 / BOOK_R**2}),
        ("gravity --body book", {"density": BOOK_MASS / (4 / 3 * pi * BOOK_R**3)}),
        ("gravity --body tern", {"density": TERN_MU / G / (4 / 3 * pi * 690e3**3)}),
        ("gravity --body sun --mass2 book --radius 1au", {"mass2": BOOK_MASS, "gravitational_constant": G}),
        ("binary-mass --mass1 book --mass2 1e24kg -a 1au", {"period": period(BOOK_G * 6.98e24, AU)}),
        ("voyage --from tern --to skua", {"flight_time": period(EMBER_MU, 19.5e9) / 2}),
        ("voyage --from tern --to tern-1b --from-radius 1000km", {"flight_time": period(TERN_MU, 7.5e6) / 2}),
        ("voyage --from book --to moon --from-radius 7000km", {"flight_time": period(BOOK_MU, 195.7e6) / 2}),
        ("voyage --from moon --to book --to-radius 7000km", {"flight_time": period(BOOK_MU, 195.7e6) / 2}),
        ("voyage --from book --to mars", {"origin_mu": BOOK_MU}),
        ("voyage --from book --to mars -G 7e-11", {"origin_mu": 7e-11 * BOOK_MASS}),
    ],
)
def test_an_own_body_works_where_a_built_in_one_does(stored, line, expected):
    expect(line, **expected)


def test_a_flyby_of_an_own_body_needs_no_radius_of_its_primary(write):
    write(STORED.read_text().replace('radius = "250000 km"', ""))
    orbit = "--periapsis 15e6km --apoapsis 30e6km --side leading --solution 1"
    found = results(f"flyby --planet skua {orbit} --flyby-altitude 50km")
    bend = 1 + 400e3 * found["flyby_excess_speed"] ** 2 / (G * 6e21)
    assert found["flyby_eccentricity"] == pytest.approx(bend)
    assert found["initial_speed"] == pytest.approx(sqrt(EMBER_MU * (2 / 24e9 - 1 / 22.5e9)))


def test_the_year_is_the_period_about_the_star(stored):
    line = "circular --body tern --altitude 100km --inclination sso --get node_rate:rad/s"
    assert float(run(line).out) == pytest.approx(tau / period(EMBER_MU + TERN_MU, 15e9))


def test_the_file_is_named_as_the_source(stored):
    assert run("circular --body book --altitude 400km --steps").out.count(STORED.name) >= 3


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("circular --body bare_mass --altitude 1km", ["no radius", STORED.name]),
        ("circular --body bare_mass --radius 2R", ["no radius", "--body-radius"]),
        ("circular --body skua --radius synchronous", ["no rotation_period", "--rotation-period"]),
        ("circular --body ember --altitude 1km --inclination sso", ["year", "primary"]),
        ("circular --body tern --radius geo", ["the Earth", "Tern"]),
        ("circular --radius bare_mass.radius", ["not known"]),
        ("circular --body terrn --altitude 1km", ["Did you mean tern?"]),
        ("voyage --from tern --to mars", ["different systems"]),
        ("voyage --from bare_mass --to ember", ["different systems"]),
        ("voyage --from ember --to escape", ["orbits nothing"]),
        ("voyage --from book --to mars --depart 2026-11-01", ["ephemeris", "book"]),
    ],
)
def test_what_a_body_lacks_is_an_error(stored, line, words):
    refused(line, *words)


def test_like_copies_only_what_still_holds(write):
    write(
        '[bodies.later]\nlike = "first"\nG = 7e-11\n'
        '[bodies.first]\nlike = "earth"\nmass = "6e24 kg"\nradius = "5000 km"\n'
        '[bodies.moved]\nlike = "moon"\nprimary = "mars"\nG = 7e-11\n'
        '[bodies.kept]\nlike = "moon"\nprimary = "later"\nG = 7e-11\nmu = "G*7e22kg"\n'
    )
    found = {
        name: {k: getattr(v, "value", v) for k, v in each.items()}
        for name, each in orbitcalc.bodies().items()
    }
    assert (found["later"]["mu"], found["later"]["mean_radius"]) == (7e-11 * 6e24, 5e6)
    assert (found["later"]["primary"], found["later"]["rotation_period"]) == ("Sun", 86164.096)
    assert found["moved"]["mu"] == found["Moon"]["mu"] and "orbit_radius" not in found["moved"]
    assert (found["kept"]["orbit_radius"], found["kept"]["mu"]) == (384400e3, pytest.approx(7e-11 * 7e22))
    refused("voyage --from phobos --to moved", "no orbit_radius", "--destination-orbit-radius")
    expect("voyage --from later --to kept --from-radius 7000km", mu=7e-11 * 6e24)


@pytest.mark.parametrize("form", ["json", "csv"])
@pytest.mark.parametrize("body", ["--body book", "--mass1 book", "--body tern", "--body tern-1b"])
def test_output_reads_back(stored, tmp_path, form, body):
    line = f"circular {body} --radius 7000km --mass2 1t"
    (tmp_path / "out").write_text(run(f"{line} --format {form}").out, encoding="utf-8")
    again = json.loads(run(["circular", "--input", str(tmp_path / "out"), "--format", "jsonl"]).out)[
        "results"
    ]
    for name in ("period", "force"):
        assert again[name]["value"] == pytest.approx(results(line)[name], rel=1e-12)


def test_a_column_of_bodies(stored, tmp_path):
    (tmp_path / "in.csv").write_text("body,radius [km]\nbook,7000\ntern,7000\nearth,7000\n")
    rows = run(["circular", "--input", str(tmp_path / "in.csv")]).rows
    expected = [period(mu, 7e6) for mu in (BOOK_MU, TERN_MU, MU)]
    assert [float(row["period [s]"]) for row in rows] == pytest.approx(expected)


def test_worksheets(stored):
    sheet = orbitcalc.worksheet(
        "size = tern.radius\n tern = 300km\n low = circular --altitude tern\n twice = 2*tern\n"
        "a = circular --mass1 book --radius 7000km\n b = propagate --on a --time 1h"
    )
    assert (sheet.size.value, sheet.low.radius.value, sheet.twice.value) == (700e3, R + 300e3, 600e3)
    assert sheet.b.mass1.value == pytest.approx(BOOK_MASS, rel=1e-12)
    assert "whole worksheet's" in run("worksheet -c 'circular -r 7000km --config x'").err


def test_a_name_never_changes_a_value(write):
    write('[bodies.stone]\nlike = "mars"\n[bodies.b]\nlike = "mars"\n[bodies.low-high]\nlike = "mars"\n')
    refused("gravity --mass2 '10 stone'", "unit", "c.toml")
    assert results("gravity --body stone") == results("gravity --body mars")
    sheet = orbitcalc.worksheet(
        "b = 2\n low = 5kg\n high = 3kg\n x = b*(low-high)\n y = gravity --mass2 low-high"
    )
    assert (sheet.x.value, sheet.y.mass2.value) == (4, 2)


def test_a_name_stays_text(stored):
    assert r"bare\_mass" in run("bodies --format latex").out
    latex = run("circular --body bare_mass --radius 7000km --format latex").out
    assert r"config\_version\_1.toml" in latex and "bare_mass" not in latex
    assert "tern-1b" in run("voyage --from tern --to tern-1b --from-altitude 90km --plot").out


@pytest.mark.parametrize("form", ["table", "markdown", "json", "jsonl", "csv"])
@pytest.mark.parametrize("name", ["", "bare_mass"])
def test_bodies_says_which_file_was_read(write, name, form):
    write(STORED.read_text())
    status, out, err = run(f"bodies {name} --format {form}")
    assert status == 0 and "mu" in out and "c.toml" in out + err


def test_completions_offer_own_bodies(stored):
    assert " tern_1b " in run("completions bash").out


PREFERENCES = 'digits = 3\nunits = ["mi", "period=h", "c3=km2/s2"]\n'


@pytest.mark.parametrize(
    "line",
    [
        "circular --altitude 400km",
        "circular --altitude 400km --format markdown",
        "circular --altitude 400km --format latex --steps",
        "circular --altitude 400km --altitude 500km --format table",
        "circular --altitude 400km --plot",
        "worksheet -c 'a = circular --altitude 400km' -c 2*a.radius",
    ],
)
def test_preferences_act_as_flags_for_people(write, line):
    write("")
    plain, flagged = run(line), run(f"{line} --digits 3 --unit mi --unit period=h")
    write(PREFERENCES)
    assert run(line) == flagged != plain


@pytest.mark.parametrize(
    "line",
    [
        "circular --altitude 400km --get period,radius",
        "circular --altitude 400km --json --steps --check period=1h",
        "circular --altitude 400km --format csv",
        "circular --altitude 400km..500km:3",
        "worksheet -c 'a = circular --altitude 400km' --get a.radius",
        "worksheet -c 'a = circular --altitude 400km' -c 2*a.radius --json --steps",
        "circular --altitude 400km --digits 6 --unit km --unit min",
        "worksheet -c 'circular --altitude 400km --digits 6 --unit km --unit min'",
        "central --potential kepler --energy -0.3 --angular-momentum 1 --digits 6 --plot",
    ],
)
def test_preferences_leave_the_rest_alone(write, line):
    write("")
    plain = run(line)
    write(PREFERENCES)
    assert run(line) == plain and plain.status < 2


@pytest.mark.parametrize(("mark", "size"), [("point", 1524), ("comma", 1.524)])
def test_decimal_settles_only_what_would_be_refused(write, mark, size):
    write(f'decimal = "{mark}"')
    for typed, expected in {"1,524": size, "1.524": 1.524, "1,5": 1.5, "1,524.5": 1524.5}.items():
        expect(f"circular --body sun --radius {typed}au", radius=expected * AU)
    expect("circular --body sun --radius 1,524au --decimal comma", radius=1.524 * AU)
    Path("in.csv").write_text("name;radius [au]\nx;1,524\ny;2,5\n")  # the file's own habit comes first
    assert float(run("circular --body sun --input in.csv").rows[0]["radius [au]"]) == 1.524


BODY = '[bodies.x]\nmass = "1e24 kg"\n'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("digits = = 4", ["line 1", "TOML"]),
        (BODY + "radius = 600 km", ["line 3", "radius", "quotes"]),
        (BODY + BODY, ["line 3", "twice"]),
        ('units = ["mi"', ["TOML"]),
        ("units = " + "[" * 5000, ["TOML"]),
        (b"\x89PNG\0\0", ["not a text file"]),
        ("version = 2", ["version"]),
        ("digit = 4", ['"digit"', "Did you mean digits?"]),
        ('[x]\nmass = "1 kg"', ["[bodies.NAME]"]),
        ("digits = 0", ["digits"]),
        ("digits = true", ["digits"]),
        ("units = [3]", ["units"]),
        ('units = ["perod=min"]', ["units", "period"]),
        ('units = ["period=km"]', ["units", "time"]),
        ('decimal = ","', ["decimal", "comma"]),
        ("bodies = 3", ["bodies"]),
        ("[bodies]\nx = 3", ["bodies.x"]),
        (BODY + 'radis = "1 km"', ["bodies.x", "Did you mean radius?"]),
        (BODY + "digits = 4", ["digits", "above"]),
        (BODY + "radius = 600", ["bodies.x.radius", '"600 km"']),
        (BODY + "radius = true", ["bodies.x.radius", "length"]),
        (BODY + 'radius = "3 kg"', ["bodies.x.radius", "length"]),
        (BODY + 'radius = "-3 km"', ["bodies.x.radius", "above zero"]),
        (BODY + 'radius = "2R"', ["bodies.x.radius", "central body"]),
        (BODY + 'radius = "600±1 km"', ["bodies.x.radius", "uncertainty"]),
        (BODY + 'radius = "1e200 km"', ["bodies.x", "too large"]),
        (BODY + "G = nan", ["bodies.x.G", "finite"]),
        (BODY + "G = 0", ["bodies.x.G", "above zero"]),
        (BODY + 'mu = "1 m3/s2"', ["bodies.x", "mass and mu"]),
        (BODY + 'orbit_radius = "1 au"', ["bodies.x.orbit_radius", "primary"]),
        (BODY + 'orbit_radius = "400 km"\nprimary = "earth"', ["bodies.x.orbit_radius", "inside"]),
        (BODY + 'primary = "erth"', ["bodies.x.primary", "Did you mean earth?"]),
        (BODY + "like = 3", ["bodies.x.like"]),
        (BODY + 'like = "x"', ["bodies.x.like", "circle"]),
        (BODY + 'primary = "y"\n[bodies.y]\nprimary = "x"', ["bodies.y.primary", "circle"]),
        (BODY + BODY.replace(".x", ".X"), ["same name"]),
        ('[bodies.x]\nradius = "1 km"', ["bodies.x", "mass or mu"]),
        (BODY.replace(".x", ".Earth"), ["bodies.Earth", "built-in", "like"]),
        (BODY.replace(".x", '."=cmd{0}"'), ["cannot be a name"]),
        *(
            (BODY.replace(".x", f".{name}"), [f"bodies.{name}", "already means"])
            for name in ("km", "geo", "G", "escape", "mean", "million", "none", "earth-moon")
        ),
    ],
    ids=lambda value: repr(value)[-40:],
)
def test_a_fault_names_the_file_and_the_key(write, text, words):
    write(text)
    refused("circular --altitude 400km --get period", "c.toml", *words)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_windows_saves_them(write, encoding):
    write(("# café\n" + BODY).replace("\n", "\r\n").encode(encoding))
    expect("circular --body x --radius 7000km", mass1=1e24)


def test_text_pasted_from_a_page(write):
    write(BODY.replace(" ", "\xa0"))
    expect("circular --body x --radius 7000km", mass1=1e24)


def test_a_doubtful_figure_is_reported(write):
    write('[bodies.x]\nmass = "1e21 tons"')
    assert "warning: c.toml: bodies.x.mass" in run("circular --body x --radius 7000km").err
    with pytest.warns(orbitcalc.OrbitWarning, match="bodies.x.mass"):
        orbitcalc.bodies()


def test_where_the_file_is_found(tmp_path, monkeypatch):
    (tmp_path / "orbitcalc").mkdir()
    for name, mass in {"orbitcalc/config.toml": 1, "variable": 2, "flag": 3}.items():
        (tmp_path / name).write_text(f'[bodies.x]\nmass = "{mass}e24 kg"')
    line, flag = "circular --body x --radius 7000km", f"--config {shlex.quote(str(tmp_path / 'flag'))}"
    expect(f"{line} {flag}", mass1=3e24)
    expect(f"{flag} {line}", mass1=3e24)
    assert orbitcalc.circular(body="x", radius="7000km", config=tmp_path / "flag").mass1.value == 3e24
    refused(line, "not a built-in body")  # nothing is left over from those calls
    assert "No configuration file" in run("bodies").out and "config" not in record("bodies")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    expect(line, mass1=1e24)
    monkeypatch.setenv("ORBITCALC_CONFIG", str(tmp_path / "variable"))
    expect(line, mass1=2e24)
    expect(f"{line} {flag}", mass1=3e24)
    monkeypatch.setenv("ORBITCALC_CONFIG", os.devnull)
    refused(line, "not a built-in body")
    monkeypatch.setenv("ORBITCALC_CONFIG", str(tmp_path / "absent"))
    refused(line, "ORBITCALC_CONFIG", "absent")
    refused(f"{line} --config {shlex.quote(str(tmp_path))}", "--config", "cannot read")


@pytest.mark.parametrize(
    ("platform", "folder"),
    [("linux", ".config"), ("darwin", "Library/Application Support"), ("win32", "App")],
)
def test_each_platforms_folder(tmp_path, monkeypatch, platform, folder):
    bodies = orbitcalc.bodies
    bodies()  # everything is imported before the platform changes
    (tmp_path / folder / "orbitcalc").mkdir(parents=True)
    (tmp_path / folder / "orbitcalc/config.toml").write_text(BODY)
    monkeypatch.delenv("XDG_CONFIG_HOME")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("APPDATA", str(tmp_path / "App"))
    monkeypatch.setattr(sys, "platform", platform)
    assert "x" in bodies()


@pytest.mark.parametrize(("flags", "spared"), [([], "tomllib"), (["--config", str(STORED)], "astropy")])
def test_start_up_stays_light(flags, spared):
    command = [sys.executable, "-X", "importtime", "-m", "orbitcalc", "circular", "-r", "7000km", *flags]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert spared not in {row.rpartition("|")[2].strip() for row in report.splitlines()}
