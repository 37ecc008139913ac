"""What an error suggests works: each suggestion is read from the message, as a user would, and run."""

import re
import shlex

import pytest

from tests.support import record, refused, run

FLAGS = r"-[-\w]+(?: [-\w.]+(?=[?.]| in its place))?(?:(?:, | or )--[-\w]+)*"
ORBIT = "--periapsis 7000km --apoapsis 8000km"
# Each wrong line, with the word at fault and something that the error should offer.
WRONG = [
    (
        "transfer --from-radius 12756km --to-radius 42159km --phase-angle 20",
        "--phase-angle",
        "--current-phase",
    ),
    ("circular --body earth --radius 400km --period 92.56min", "--radius", "--altitude"),
    ("ellipse --body earth --perigee 300km --apoapsis 7078km -a 6878km", "--perigee", "--periapsis-altitude"),
    ("circular --raduis 7000km", "--raduis", "--radius"),
    ("circular --distance 7000km..8000km:3", "--distance", "--radius"),
    ("circular -R 7000km", "-R", "-r"),
    ("circular -r 7000km --csv", "--csv", "--format csv"),
    ("circular -r 7000km --find period", "--find", "--get"),
    ("launch --speed 1km/s --angle 30", "--angle", "--flight-path-angle"),
    (f"ellipse {ORBIT} --anomaly 30", "--anomaly", "--mean-anomaly"),
    ("transfer --from-altitude 200km --r2 9000km", "--r2", "--to-radius"),
    ("elipse -a 8000km -e 0.1", "", "ellipse"),
    ("hohmann --from-radius 7000km --to-radius 9000km", "", "transfer"),
    ("escape --body mars", "", "launch"),
    (f"circular {ORBIT} --true-anomaly 10", "", "ellipse"),
    (f"ellipse {ORBIT} --time 1h", "", "propagate"),
    ("ellipse --periapsis 9000km -e 1.2", "", "classify"),
    ("ellipse -a 9000km -e 1.2", "", "-9000km"),
    ("ellipse -a R+900km -e 1.2", "", "-(R+900km)"),
    ("circular --specific-energy 1km2/s2", "", "classify"),
    ("scatter -e 0.5 --periapsis 7000km", "", "ellipse"),
    ("classify --altitude 400km --speed grazing --elevation 10", "--speed grazing", "launch"),
    ("lambert --from-position 7000,0km --to-position -9000,0km --flight-time 1h", "", "transfer"),
    ("transfer --from-radius 7000km --to-eccentricity 1.5", "", "burn"),
    ("transfer --from-radius 7000km --to-radius 7000km --current-phase 20", "", "phasing"),
    ("phasing --altitude 400km --phase-angle 300 --revolutions 1", "--revolutions 1", "--revolutions 19"),
    ("flyby --planet venus --periapsis 0.6au --apoapsis 1au --height 300km", "--height", "--flyby-altitude"),
    ("burn --altitude 400km --to-apogee-altitude 200km", "--to-apogee-altitude", "--to-periapsis-altitude"),
    ("burn --altitude 400km --to-periapsis 9000km", "--to-periapsis", "--to-apoapsis"),
    ("burn --altitude 400km --to-periapsis 9000km --to-apoapsis 10000km", "--to-periapsis", "transfer"),
    (f"burn {ORBIT} --to-periapsis 9000km --to-apoapsis 9900km --apse-rotation 20", "", "transfer"),
    (f"burn {ORBIT} --to-eccentricity 0 --to-period 5h", "", "transfer"),
    ("voyage --from earth --to earth --from-altitude 200km --to-altitude 900km", "", "transfer"),
]


def suggested_lines(line, at_fault, error):
    """Return the lines that a reader of the error would type next."""
    flags_only = line.partition(" ")[2]
    lines = [
        each if " " in each else f"{each} {flags_only}" for each in re.findall("`orbitcalc (.*?)`", error)
    ]
    for names in re.findall(r"(?:Did you mean|Use) ([a-z][-a-z, ]*?)(?:\?|, where)", error):
        lines += [f"{name} {flags_only}" for name in re.split(", | or ", names)]
    for flags, old in re.findall(rf"(?:Did you mean|use|give) ({FLAGS})(?: in place of (--[-\w]+))?", error):
        lines += [line.replace(old or at_fault, flag) for flag in re.split(", | or ", flags)]
    return lines


@pytest.mark.parametrize(("line", "at_fault", "offered"), WRONG)
def test_every_suggestion_solves_the_line(line, at_fault, offered):
    status, _, error = run(line)
    lines = suggested_lines(line, at_fault, error)
    assert status == 2 and any(offered in each for each in lines), error
    for each in lines:
        assert run(each).status == 0, (each, error)
        assert ".." in line or "--csv" in line or isinstance(record(each), dict)  # it is still one problem


@pytest.mark.parametrize(
    ("line", "absent"),
    [
        ("transfer --from-radius 7000km --to-radius 9000km --phase-angle 20 --current-phase 3", "use --"),
        ("circular --body earth --radius 400km --period 3h", "--altitude"),
        ("ellipse -a -9000km -e 0.2", "classify"),
        ("ellipse --periapsis 9000km -e 1.2 --get period", "classify"),
        ("burn --altitude 400km --to-periapsis 9000km --to-apoapsis 10000km", "use --to-apoapsis"),
        ("voyage --from earth --to earth", "use `"),
        ("circular --altitude 400km --time 1h", "Use "),
        ("circular --raduis 7000", "Did you mean"),
        ("circular -R7000km", "Did you mean"),
    ],
)
def test_a_change_that_fails_too_is_not_suggested(line, absent):
    status, _, error = run(line)
    assert status == 2 and absent not in error


def test_the_next_fault_is_named_in_place_of_a_promise():
    refused("circular --raduis 7000", "The nearest is --radius", "--radius needs a unit")
    refused("transfer --r1 7000km --r2 9000km", "The nearest is --from-radius", "Did you mean --to-radius?")


def test_a_trial_reads_a_file_but_writes_none(tmp_path):
    table, picture = tmp_path / "radii.csv", tmp_path / "orbit.svg"
    table.write_text("radius [km]\n7000\n")
    refused(f"circular --input {table} --find period", "Did you mean --get?")
    refused(f"circular --input {table} --find perod", "The nearest is --get")
    refused(f"circular --raduis 7000km --plot-file {picture}", "Did you mean --radius?")
    assert not picture.exists()


def test_a_worksheet_tries_its_lines_with_their_names():
    lines = ["r = 7000km", "low = circular -r r", "circular --raduis r", "burn --on low --to-apoapsis 0.99*r"]
    error = run(["worksheet", *(word for line in lines for word in ("-c", line))]).err
    assert "Did you mean --radius?" in error and "use --to-periapsis" in error


@pytest.mark.parametrize(
    ("line", "left_out", "wanted"),
    [
        ("ellipse -a 9000km", "-e 0.1", "apoapsis"),
        ("ellipse -a 9000km -e 0.1", "--true-anomaly 40", "speed"),
        ("classify --radius 7000km --speed 8km/s", "--flight-path-angle 10", "eccentricity"),
        ("scatter --excess-speed 3km/s", "--periapsis 9000km", "deflection"),
        ("binary-mass --period 3yr", "--separation 4au", "total_mass"),
        ("binary-mass --period 3yr --separation 4au", "--mass-ratio 0.5", "mass2"),
        ("gravity --mass1 1e24kg -r 9000km", "--mass2 9kg", "force"),
        ("burn -r 7000km --prograde 1km/s --wet-mass 9kg", "--isp 300s", "dry_mass"),
        ("circular --mu 1 -r 2", "-G 3", "mass1"),
    ],
)
def test_each_given_that_is_said_to_be_enough_is_enough(line, left_out, wanted):
    error = run(f"{line} --get {wanted}").err
    flags = re.findall(r"--[-\w]+", error.partition("Add ")[2])
    assert flags, error
    for flag in flags:
        ((_, true),) = record(f"{line} {left_out} --get {flag[2:]}")["results"].items()
        value = shlex.quote(f"{true['value']} {true.get('unit', '')}".strip())
        assert run(f"{line} {flag} {value} --get {wanted}").status == 0, flag
