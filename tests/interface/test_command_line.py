"""The Typer app: its parsing, its errors and suggestions, and its help."""

import dataclasses
import json
import math
import re
import shlex

import pytest
import typer
from support import MU, PROGRAM, refused, run
from typer.testing import CliRunner

from orbitcalc import OrbitError
from orbitcalc.cli import app, options
from orbitcalc.cli.command_list import CALCULATIONS, COMMANDS
from orbitcalc.cli.options import flags_of, options_of
from orbitcalc.cli.request import request_from
from orbitcalc.cli.trying import with_suggestions
from orbitcalc.commands import load_command
from orbitcalc.commands.listing import is_folded
from orbitcalc.core.catalogue import QUANTITIES

PERIOD = 2 * math.pi * math.sqrt(9e6**3 / MU)  # of a semi-major axis of 9000 km


def test_the_app_is_typers_and_has_every_command_and_flag():
    assert isinstance(app, typer.Typer)
    assert [command.name for command in app.registered_commands] == list(COMMANDS)
    for name, command in PROGRAM.commands.items():
        assert {flag for each in command.params for flag in each.opts} == set(flags_of(name))


@pytest.mark.parametrize(
    ("line", "stdin", "status", "out", "err"),
    [
        ("circular -r 9000km --get period", None, 0, f"{PERIOD:.6f}"[:-1], ""),
        ("circular -r 9000km --check period=1h", None, 1, "wrong", ""),
        ("circular -r 9000", None, 2, "", "error: --radius"),
        ("circular --input - --get period", "radius [km]\n9000\n", 0, f"{PERIOD:.6f}"[:-1], ""),
        ("circular --input -", "name,radius [km]\nÅ,9000\nb,x\n", 3, "Å,9000", "line 3"),
        ("", None, 0, "circular", ""),
        ("launch --help", None, 0, "--max-altitude", ""),
    ],
)
def test_with_typers_runner(line, stdin, status, out, err):
    done = CliRunner().invoke(app, line, input=stdin, catch_exceptions=False)
    assert done.exit_code == status
    assert out in done.stdout and err in done.stderr


@pytest.mark.parametrize(
    "line",
    [
        "ELLIPSE --Semi_Major_Axis 9000km --ECC=0.1",
        "ellipse -a9000km -e.1",
        "ellipse -a=9000km -e=0.1",
        "Binary_Mass --separation=9000km --mu 398600.4418km3/s2",
        "propagate -a 9000km -e 0.1 --time -1e3s",
    ],
)
def test_spellings_that_are_forgiven(line):
    assert float(run(f"{line} --get period").out) == pytest.approx(PERIOD, rel=1e-12)


def test_a_formula_may_look_like_a_flag():
    # A unit spring with L = 1 and E = 1.25 turns at r² = 1/2 and 2.
    found = run("central --force -r --angular-momentum 1 -r 1 --radial-speed 0.5 --get apoapsis").out
    assert float(found) == pytest.approx(math.sqrt(1.125 + math.sqrt(1.125**2 - 1)), rel=1e-9)


def test_a_flag_and_its_alias_keep_their_order():
    found = run("circular --height 1km --altitude 2km --height 3km --get altitude:km").out
    assert list(map(float, found.split())) == pytest.approx([1, 2, 3])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("circular --altitude", "--altitude needs a value"),
        ("circular --altitude --steps", "--altitude needs a value"),
        ("circular --radius -v -3", "--radius needs a value"),
        ("ellipse -a 9000km -e", "-e needs a value"),
        ("circular -r 9000km --all=yes", "--all takes no value"),
        ("circular --altitude 400 km", '--altitude "400 km"'),
        ("circular --altitude=400 km", '--altitude "400 km"'),
        ("circular —altitude 400km", "two plain hyphens"),
        ("circular 400km", '"400km" belongs to no flag'),
        ("ellipse -1e5", '"-1e5" belongs to no flag'),
        ("circular -- --altitude 400km", "belongs to no flag"),
        ("circular --Height=400", "--height"),
        ("circular --mass 1kg", "--mass1 for the central body"),
        ("transfer --mass 1t", "--wet-mass"),
        ("central --mass 1", "--reduced-mass"),
        ("central --potential r --mass2 1 -r 1", "just --reduced-mass"),
        ("classify --r 1,2,3km", "--position"),
        ("flyby --body jupiter --periapsis earth --apoapsis jupiter", "--planet"),
        ("flyby --planet jupiter --periapsis earth --apoapsis 6au --altitude 2e5km", "--flyby-altitude"),
        ("circular -x5", "circular has no -x."),
        ("reduce --parallax 1", "another command: binary-mass"),
        ("bodies --get x", "bodies has no --get"),
        ("--altitude 400km", "is not a command"),
    ],
)
def test_a_malformed_line_gets_its_remedy(line, message):
    refused(line, message)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("gravity --g 4.9m/s2 --solution 1", "gravity --acceleration2 4.9m/s2 --solution 1"),
        ("transfer --from earth --to venus", "transfer --from-radius earth --to-radius venus"),
        ("transfer --from 2R --to geo --get transfer_time", "transfer --from 2R --to geo --get flight_time"),
        ("burn --dv 1km/s --isp 300s --final-mass 1t", "burn --delta-v 1km/s --isp 300s --dry-mass 1t"),
        ("phasing -r geo --angle 20 --orbits 5", "phasing -r geo --phase-angle 20 --revolutions 5"),
        ("circular -r geo --mass2 1t --get total_energy", "circular -r geo --mass2 1t --get energy"),
    ],
)
def test_everyday_names(typed, meant):
    assert run(typed) == run(meant) and run(typed).status == 0


def test_a_name_that_is_only_for_typing_is_no_column(table):
    file = table("speed [km/s],max height\n5,tall\n")
    rows = run(f"launch {file} --get fate").rows
    assert rows == [{"speed [km/s]": "5", "max height": "tall", "fate": "impact", "error": ""}]


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("propagate -a 9000km -e 0.1 --true-anomaly 120 --get time", "--to-true-anomaly"),
        ("gravity --surface-gravity 2m/s2 --get altitude", "--g"),
        ("transfer --from 7000km --to geo --isp 300s --mass2 1t", "--wet-mass"),
    ],
)
def test_a_given_that_was_likely_meant_as_another(line, remedy):
    assert remedy in run(line).err


def test_words_become_a_request_that_holds_nothing_of_the_last_one():
    request_from(["circular", "--period", "2h", "--steps"])
    request = request_from(["Circular", "--height", "200km"])
    assert request.command is load_command("circular") and not request.steps
    assert [series.name for series in request.flags] == ["altitude"]


@pytest.mark.parametrize(
    "line", ["escape", "circular --planet mars", "circular -r", "circular -r 9000", "circular -r 9000 km"]
)
def test_a_request_raises_the_command_lines_errors_and_prints_nothing(line, capsys):
    with pytest.raises(OrbitError) as raised:
        request_from(line.split())
    assert capsys.readouterr() == ("", "")
    assert run(line).err == f"error: {with_suggestions(raised.value, line.split())}\n"


@pytest.mark.parametrize("line", ["", "bodies", "circular --help"])
def test_only_a_calculation_is_a_request(line):
    with pytest.raises(OrbitError):
        request_from(line.split())


def test_a_malformed_line_as_json():
    status, _, err = run("circular --format=JSON --bogus")
    assert status == 2 and "has no --bogus" in json.loads(err)["error"]["message"]


@pytest.mark.parametrize(
    ("line", "meant"),
    [
        ("escape", "launch"),
        ("Hohmann", "transfer"),
        ("elipse", "ellipse"),
        ("binary", "binary-mass"),
        ("circular --planet", "--body"),
        ("launch --angle", "--flight-path-angle"),
        ("scatter --angle", "--deflection"),
        ("lambert --duration", "--flight-time"),
        ("circular --raduis", "--radius"),
        ("circular --alt", "--altitude"),
        ("circular -altitude", "--altitude"),
        ("ellipse -speed", "--speed"),
        ("ellipse -height", "--height"),
        ("ellipse -t", "-T, for --period"),
        ("ellipse -m1", "--m1"),
        ("ellipse --semi-mayor-axis", "--semi-major-axis"),
        ("ellipse --perigee-velocity", "--perigee-speed"),
        ("launch --altitude-max", "--max-altitude"),
        ("circular --csv", "--format csv"),
    ],
)
def test_suggestions(line, meant):
    status, _, error = run(f"{line} 1")
    # A bare 1 fails with most flags, and then nothing is promised.
    assert status == 2 and (f"Did you mean {meant}" in error or f"The nearest is {meant}" in error)


@pytest.mark.parametrize(
    "line",
    [
        "binary-mass --major-axis",
        "binary-mass --semi-minor-axis",
        "launch --min-altitude",
        "classify --declination",
        "transfer --latitude",
        "reduce --mass3",
    ],
)
def test_nothing_of_another_meaning_is_suggested(line):
    assert not re.search("Did you mean|The nearest", run(f"{line} 1").err)


def test_a_settings_flag_wins_over_a_quantitys(monkeypatch):
    central = load_command("central")
    speed = central.settings[0]._replace(name="speed", help="a setting")
    monkeypatch.setattr(options, "load_command", lambda _: dataclasses.replace(central, settings=(speed,)))
    monkeypatch.setattr(options, "givens_of", options.givens_of.__wrapped__)
    found = [option.help for option in options_of.__wrapped__("central") if "--speed" in option.flags]
    assert found == ["a setting"]


def test_the_list_of_commands_is_grouped_and_opens_on_the_main_five():
    status, out, _ = run("")
    listed = re.findall(r"^│ ([a-z-]+)", out, re.MULTILINE)
    assert status == 0 and out.count("╭") > 2 and sorted(listed) == sorted(COMMANDS)
    assert listed[:5] == ["circular", "ellipse", "binary-mass", "launch", "classify"]
    assert run("help").out == run("-h").out == run("--help").out == out


@pytest.mark.parametrize("command", COMMANDS)
def test_help_is_short_and_opens_on_examples_that_can_be_pasted(command):
    out = run(f"{command} --help").out
    assert len(out.splitlines()) <= 62 and "…" not in out
    opening = out.partition("╭")[0].replace("\\\n", "")
    shown = [shlex.split(line)[2:] for line in opening.splitlines() if line.startswith(" orbitcalc ")]
    assert shown == [shlex.split(example) for example in COMMANDS[command].examples]


@pytest.mark.parametrize("command", CALCULATIONS)
def test_help_with_all_has_every_flag_whole_or_a_line_for_its_role(command):
    out = run(f"{command} --all --help").out
    shown = set(re.findall(r"-[\w-]+", out))
    assert not any("jove" in flag for flag in shown)
    prose = " ".join(out.replace("│", " ").split())
    for first, others in re.findall(r"(\w+gee) may be ([\w, ]+)", prose):
        for flag in re.findall(rf"(-[\w-]*{first}[\w-]*) etc\.", prose):
            shown.update(flag.replace(first, word) for word in re.split(", | or ", others))
    declared = load_command(command)
    for option in options_of(command):
        if is_folded(declared, option.name):
            assert f"--{QUANTITIES[option.name].role}-NAME" in shown
            assert not declared.is_released(option.name)
        else:
            assert set(option.flags) <= shown


def test_help_explains_a_quantity():
    page = run("help period")
    assert page == run("help T") == run("help --period") and page.status == 0
    assert re.search(r"(?s)one revolution.*Unit .* s\n +Symbol +T\n.*Given to +circular, ellipse", page.out)
    assert "gravity" not in page.out
    assert re.search(r"^periapsis: (?s:.*)perijove", run("help perigee").out)
    assert run("help semi major axis") == run("help sma")
    assert re.findall(r"(?m)^\w+", run("help --from").out) == ["from_radius", "origin"]
    refused("help perod", "Did you mean period?")
    refused("help elipse", "Did you mean ellipse?")


def test_a_folded_flag_works_but_is_not_listed():
    assert run("launch --impact-radial-speed=-2500m/s --elevation 30 --get speed").out.startswith(
        ("5000.0", "4999.9")
    )
    assert "--to-area" not in run("burn --help --all").out + run("completions bash").out
    assert "to_area" not in run("completions fish").out


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("burn --to-apo", "The nearest is --to-apoapsis."),
        ("burn --to-s", "The nearest is --to-semi-major-axis."),
        ("burn --to-aera", "The nearest is --to-area."),
        ("burn --to-direc", "The nearest is --to-directrix."),
        ("circular --impact-radius", "another command: launch."),
    ],
)
def test_a_folded_flag_is_suggested_only_when_no_usual_one_fits(line, remedy):
    refused(f"{line} 1", remedy)


@pytest.mark.parametrize("columns", [60, 80])
@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_fits_an_ascii_terminal(command, columns, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(columns))
    monkeypatch.setenv("LANG", "C")
    status, out, _ = run(f"{command} --help")
    assert status == 0 and f"orbitcalc {command}" in out
    assert out.isascii() and max(map(len, out.splitlines())) <= columns


def test_help_wins_over_a_fault():
    assert run("launch --bogus --speed -h") == run("help launch") == run("launch --help")
