"""A comma before a digit and two zeros separates thousands. Any other doubtful comma is refused."""

import pytest

import orbitcalc
from tests.support import AU, R, expect, refused, run, warned


@pytest.mark.parametrize(
    ("typed", "metres", "as_read"),
    [
        ("400,000km", 4e8, "400000"),
        ("27,500 km", 2.75e7, "27500"),
        ("R + 1,500km", R + 1.5e6, "1500"),
        ("2*(4,000 km)", 8e6, "4000"),
        ("27,000±1,500 km", 2.7e7, "1500"),
    ],
)
def test_a_round_figure_has_a_thousands_comma(typed, metres, as_read):
    line = f"circular --radius '{typed}'"
    expect(line, radius=metres)
    assert f"read as {as_read}." in warned(line)


@pytest.mark.parametrize(
    ("value", "au"),
    [("0,500au", 0.5), ("1,500au --decimal comma", 1.5), ("1,500au --decimal point", 1500), ("1,50au", 1.5)],
)
def test_a_comma_that_is_not_in_doubt_gets_no_warning(value, au):
    line = f"circular --body sun --radius {value}"
    expect(line, radius=au * AU)
    assert not warned(line)


@pytest.mark.parametrize("typed", ["1,524au", "1,520au", "1,500e11m", "1,500±0,005au", "0,5..1,500au:3"])
def test_a_comma_that_may_well_be_decimal_is_refused(typed):
    refused(f"circular --body sun --radius {typed}", "--radius", "--decimal")


def test_a_vector_takes_no_guess():
    line = "classify --velocity 0,8,0km/s --position"
    for typed in ("7,000, 0, 0 km", "7,000,0 km", "7,000; 0; 0 km"):
        refused(f"{line} '{typed}'", "--position", "--decimal")
    expect(f"{line} '7,000; 0; 0 km' --decimal point", radius=7e6)
    assert "unclear" in run("worksheet -c '[7,000, 0] km'").err


def test_a_function_takes_no_thousands_comma():
    refused("circular --radius 'sqrt(49,000) km'", "no comma")


def test_the_guess_is_reported_wherever_it_is_made():
    assert run("circular -r 7,000..9,000km:2 --get radius:km").out.split() == ["7000.0", "9000.0"]
    for line in (
        "circular -r 7,000..9000km:2 --get radius",
        "circular -r 7000km --get radius --check radius=7,000km",
        "circular -r 7000km --json --check radius=7,000km",
        "worksheet -c 'r = 7,000 km'",
        "voyage --from earth --to mars --depart 2026-11-01 --flight-time 4000..7,000h",
    ):
        status, out, err = run(line)
        assert status == 0 and "read as 7000." in out + err, line


def test_python_reads_it_too_and_is_offered_no_flag():
    with pytest.warns(orbitcalc.OrbitWarning, match="27000"):
        assert orbitcalc.circular(radius="27,000 km").radius.value == 2.7e7
    with pytest.raises(orbitcalc.OrbitError, match=r"Type the one you mean\.$"):
        orbitcalc.circular(radius="27,123 km")


def test_a_file_that_does_not_show_its_mark_is_not_guessed_at(tmp_path):
    path = tmp_path / "radii.csv"
    path.write_text('radius [km]\n"27,000"\n8000\n')
    doubtful, plain = run(f"circular --input {path} --get radius").rows
    assert "could be" in doubtful["error"] and not plain["error"]
