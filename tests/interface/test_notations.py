"""Text that looks like arithmetic and is not: conversions, dates, unequal errors and an orbit's size."""

import random
import re
from datetime import date
from math import pi, radians

import pytest
from support import DAY, MSUN, MU, YEAR, expect, refused, run, warned
from worksheets.running import sheet, value

import orbitcalc
from orbitcalc.commands import load_command
from orbitcalc.core.catalogue import QUANTITIES, named
from orbitcalc.output.display import read_display
from orbitcalc.reading.conversion import split_unit
from orbitcalc.reading.text import Style, read_text

MILE, INCH = 1609.344, 0.0254
PERIOD = 2 * pi * (7e6**3 / MU) ** 0.5
SINCE_HALLEY = (date(2026, 12, 24) - date(1986, 2, 9)).days * DAY


def read(name, text):
    return read_text(name, text, "--x", Style())


def error_of(name, text):
    with pytest.raises(orbitcalc.OrbitError) as caught:
        read(name, text)
    return str(caught.value)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *((f"400km {word} mi", 400e3 / MILE) for word in ("in", "to", "into", "as", "IN")),
        ('"400km" in mi', 400e3 / MILE),
        ("12 in in cm", 30.48),
        ("5ft 3in to cm", 160.02),
        ("1m in in", 1 / INCH),
        ("1m/s in in s-1", 1 / INCH),
        ("3 in/s in cm/s", 7.62),
        ("x/2 in km", 2),
        ("(x + 1km) in km", 5),
        ("2 / 4s in 1/min", 30),
        ("pi/2 in deg", 90),
        ("x in thousand m", 4),
        ("1Hz in rpm", 60),
        ("2026-12-24 - 1986-02-09 in d", SINCE_HALLEY / DAY),
        ("low.period in min", PERIOD / 60),
        ("12 in", 12 * INCH),
        ("5ft 3in", 63 * INCH),
        *((text, 3 * INCH) for text in ("3 in/s", "3 in / s", "3 in s-1", "3 in per s")),
    ],
)
def test_a_worksheet_converts_with_in_and_keeps_inches(text, number):
    lines = ("x = 4km", "low = circular -r 7000km")
    assert value(*lines, text) == pytest.approx(number, rel=1e-12)
    if '"' not in text:
        assert float(sheet(*lines, flags=["--get", text]).out) == pytest.approx(number, rel=1e-12)


def test_get_converts_with_in():
    out = run("circular -r 7000km --get 'period in min, 2*radius to mi, period/2 in h'").out
    assert list(map(float, out.split())) == pytest.approx([PERIOD / 60, 14e6 / MILE, PERIOD / 7200])


def test_a_name_typed_with_spaces_is_no_conversion():
    names = [name.replace("_", " ") for name in QUANTITIES if named(name)]
    assert names
    for name in names:
        assert split_unit(name) == (name, None)
        assert split_unit(f"{name} in min") == (name, "min")
    assert (
        read_display(load_command("transfer"), ["to radius in km"], [], 6, False).wanted[0][0] == "to_radius"
    )


@pytest.mark.parametrize("name", ["altitude", "param k", "area"])
@pytest.mark.parametrize("text", ["400km in mi", "400km to mi", "2*(400km in mi)"])
def test_a_given_takes_no_conversion(name, text):
    assert "is a conversion" in error_of(name, text)


@pytest.mark.parametrize("text", ["(400km in mi)*2", "400 in mi", "400km in s", "400km in mi : km"])
def test_a_misplaced_conversion_is_never_a_product(text):
    assert re.search("is a conversion|does not measure", sheet(text).err)


@pytest.mark.parametrize(
    ("name", "text", "si"),
    [
        ("time", "2026-12-24 - 1986-02-09", SINCE_HALLEY),
        ("time", "2026-12-24 - 1986-02-09 d", SINCE_HALLEY),
        ("time", "(2026-12-24−1986-02-09) days", SINCE_HALLEY),
        ("time", "2026-12-24T12:00+02:00 - 2026-12-24 06:00 UTC + 1h", 5 * 3600),
        *(("period", text, 86164) for text in ("1d-3m56s", "1d-3m 56s", "1d-3min56s", "1.0d-03m56s")),
        ("period", "1d+1:30:00", 91800),
        ("mu", "4d+14m3s-2", 4e14),
        ("radius", "7d+6m", 7e6),
        ("radius", "6378-50-20 km", 6308e3),
        *(("radius", text, 6678e3) for text in ("6378 + 400 - 100 km", "6378+400-100 km")),
        ("radius", "10 + 6 / -2 km", 7e3),
        ("radius", "2 x 6378 km", 12756e3),
        ("radius", "400*420 km", 168e6),
        ("energy", "2 in lbf", 2 * INCH * 0.45359237 * 9.80665),
        ("true_anomaly", "30deg15arcmin", radians(30.25)),
        ("true_anomaly", "30deg15arcmin36arcsec", radians(30.26)),
    ],
)
def test_values_that_are_exact_and_need_no_warning(name, text, si):
    given = read(name, text)
    assert (given.value[0], given.sigma, given.warnings) == (pytest.approx(si, rel=1e-7), None, ())


@pytest.mark.parametrize("name", ["time", "radius", "eccentricity", "true_anomaly", "param k"])
@pytest.mark.parametrize(
    "text",
    [
        *("2026-12-24", "2026-12-24min", "2026-12-24 km", "2026-12-24 - 5d", "2026-12-24 + 1986-02-09"),
        *("2*2026-12-24", "sqrt(2026-12-24)", "2026-12-24±1", "2026-24-12", "2026-12-24 - 2026-02-30"),
        "2026-12-24 - 1986-02-09 km",
    ],
)
def test_a_date_is_refused_as_a_date(name, text):
    assert "date" in error_of(name, text)


@pytest.mark.parametrize(
    ("text", "mean", "sigma"),
    [
        *(
            (f"4.3{errors} Msun", 4.3 * MSUN, 0.2 * MSUN)
            for errors in (
                *("+0.3/-0.1", " +0.3 / -0.1", " + 0.3/−0.1", "-0.1/+0.3", " +0.3 -0.1", " -0.1 +0.3"),
                *("(+0.3/-0.1)", " (+0.3, -0.1)", "(+3/-1)", "^{+0.3}_{-0.1}", "Msun +0.3/-0.1"),
                " Msun +0.3 Msun/-0.1",
            )
        ),
        ("(4.3+0.3/-0.1)×10^30 kg", 4.3e30, 0.2e30),
        ("4.3e30 +3e29 -1e29 kg", 4.3e30, 0.2e30),
        ("50+3%/-1% kg", 50, 1),
        ("2*4.3+0.3/-0.1 kg + 1kg", 9.6, 0.4),
    ],
)
def test_unequal_errors_are_averaged_with_a_warning(text, mean, sigma):
    given = read("mass1", text)
    assert [*given.value, *given.sigma] == pytest.approx([mean, sigma], rel=1e-12)
    assert "the mean of the two" in given.warnings[0]


@pytest.mark.parametrize(
    ("text", "mean", "sigma"),
    [
        ("1.4408(3) kg", 1.4408, 3e-4),
        ("1,4408(12)kg", 1.4408, 12e-4),
        ("5.9720(6)×10^24 kg", 5.972e24, 6e20),
        ("1234(5) kg", 1234, 5),
        ("2*1.50(2) kg", 3, 0.04),
    ],
)
def test_a_bracket_holds_the_uncertainty_of_the_last_figures(text, mean, sigma):
    given = read("mass1", text)
    assert [*given.value, *given.sigma] == pytest.approx([mean, sigma], rel=1e-12)
    assert not given.warnings


@pytest.mark.parametrize("text", ["2(3) kg", "0.5(3)^2 kg", "9.8(2.5) kg", "0.5(30) kg", "1.5e3(2) kg"])
def test_a_bracket_that_may_be_a_factor_is_refused(text):
    assert "a product with *" in error_of("mass1", text)


@pytest.mark.parametrize(
    "text",
    ["5.97±0.01 10^24 kg", "5.97±0.01*1e24 kg", "5.97±1%×10^24 kg", "5.97±0.01 kg 10^24", "5+2/-1×10^24 kg"],
)
def test_a_power_of_ten_on_the_uncertainty_alone_is_refused(text):
    assert re.search("power of ten|one value", error_of("mass1", text))


@pytest.mark.parametrize(
    ("name", "text", "si", "words"),
    [
        *(("altitude", text, 168e6, "ellipse") for text in ("400 x 420 km", "400×420km", "(400 X 420) km")),
        ("period", "12.5+2.0-0.5 yr", 14 * YEAR, "terms of a sum"),
        ("period", "2024/12/2 d", 2024 / 24 * DAY, "YYYY-MM-DD"),
    ],
)
def test_doubtful_arithmetic_has_a_warning(name, text, si, words):
    given = read(name, text)
    assert given.value[0] == pytest.approx(si) and words in given.warnings[0]


@pytest.mark.parametrize("text", ["5ft 3.5(1)", "2 4.3+0.2/-0.1 km"])
def test_an_uncertain_number_is_never_a_silent_factor(text):
    assert sheet(text).status != 0


def test_the_notations_work_wherever_values_are_read(tmp_path):
    vector = read("position", "1.1(1), 2.2(2), 3.3(3) x10^3 km")
    assert [*vector.value.flat, *vector.sigma.flat] == pytest.approx([1.1e6, 2.2e6, 3.3e6, 1e5, 2e5, 3e5])
    expect("classify --position '7000 +200 -300 km' --velocity 0,7km/s", position=[7e6, 2e5, -3e5])
    assert run("circular --period 1d-3m56s..1d:2 --get period").out.split() == ["86164.0", "86400.0"]
    assert run("circular --period 86164s --check period=1d-3m56s").status == 0
    assert orbitcalc.circular(period="2026-12-24 - 2026-12-20").period.value == 4 * DAY
    assert "uncertainty" in sheet("12.5 +2.0 -0.5 yr").err
    assert "ellipse" in warned("circular --altitude '400 x 420 km'")
    refused("circular --altitude '400km x 420km'", "ellipse")
    (tmp_path / "in.csv").write_text("altitude [km]\n400 x 420\n400 +30 -10\n400.5(2)\n")
    outcome = run(f"circular --input {tmp_path / 'in.csv'} --get radius:km")
    assert [float(row["radius [km]"]) - 6378.137 for row in outcome.rows] == pytest.approx(
        [168000, 400, 400.5]
    )
    assert "ellipse" in outcome.err and "the mean of the two" in outcome.err


@pytest.mark.parametrize(
    ("line", "rate"),
    [
        ("n = 0.0001Hz", "n"),
        ("n = 0.05mHz", "2*n"),
        ("n = 2 * 0.02mHz + 0.06mHz", "abs(n)"),
        ("n = 1/(10000s) in Hz", "n"),
        ("n = circular --period 10000s --get 1/period:Hz", "n"),
        ("n = 0.0001Hz", "2*pi*n"),
        ("n = 2*pi*0.0001Hz", "n"),
        ("n = 0.0001Hz : rad/s", "n"),
    ],
)
def test_a_named_frequency_counts_turns(line, rate):
    outcome = sheet(line, f"a = circular --angular-velocity {rate}", flags=["--get", "a.period"])
    assert float(outcome.out) == pytest.approx(10000)


def test_advice_to_quote_has_the_whole_value():
    refused("circular --period 23h 56m 4s --get radius", '--period "23h 56m 4s"')


def bare_number(chance):
    """Return a text with no unit, and the number that it means."""
    a, b, power = chance.randrange(2, 99), chance.randrange(2, 9), chance.randrange(1, 9)
    return chance.choice(
        [
            *((f"{a}{mark}{power}", a * 10**power) for mark in ("e", "D", "d+", "D+0", "×10^", " 10^")),
            (f"{a}.5d-{power}", (a + 0.5) / 10**power),
            *((f"{a}{sign}{b}", a + b) for sign in ("+", " + ")),
            (f"{a}/{b}", a / b),
            (f"{a}^{b}", a**b),
            (f"{a}*pi", a * pi),
            (f"sqrt({a})", a**0.5),
            (f"{a} million", a * 1e6),
            (f"{a},{b}", a + b / 10),
            (f"{a}.{b}(2)", a + b / 10),
            *((f"{a}{errors}", a) for errors in ("±1", "±2%", "+2/-1", " +2 -1")),
            (f"2026-12-{a % 19 + 10}", None),
        ]
    )


# For each quantity: the size of its usual unit, and a slip for a unit with the size of the one meant.
SLIPS = {
    "period": (60, "m", 60),
    "radius": (1e3, "kilometrs", 1e3),
    "altitude": (1e3, "nm", 1852),
    "mass1": (1, "Msunn", MSUN),
    "speed": (1e3, "km/sx", 1e3),
    "charge1": (1.602176634e-19, "colomb", 1),
}
SUGGESTED = re.compile(r'(?:as in|Did you mean|type) "?([\d(s].*?)"?(?: \(or --si.*|[?.])$')


@pytest.mark.parametrize("name", SLIPS)
def test_a_suggested_value_reads_back_as_meant(name):
    chance, (usual, slip, meant), followed = random.Random(name), SLIPS[name], 0
    for _ in range(200):
        text, number = bare_number(chance)
        unit, scale = chance.choice([("", usual), (f" {slip}", meant)])
        if ("D" in text and unit == " m") or (text + unit).endswith("million nm"):
            continue  # these are values: 4D6 m is four days and six minutes
        if not (found := SUGGESTED.search(error_of(name, text + unit))):
            continue
        assert number, found[0]
        # A number that is not safe to repeat gives way to an example.
        expected = 7 if re.fullmatch("7[a-z/]+", found[1]) else number
        assert read(name, found[1]).value[0] == pytest.approx(expected * scale, rel=1e-12, abs=0), text
        followed += 1
    assert followed > 80


def test_a_suggested_power_of_ten_or_decimal_mark_reads_back_as_meant():
    chance = random.Random(2)
    for _ in range(100):
        mean, power = chance.randrange(100, 999) / 100, chance.randrange(3, 25)
        times = chance.choice([" ", "×", " x ", "*"])
        suggested = re.search('Type "(.*?)"', error_of("radius", f"{mean}±0.01{times}10^{power} km"))[1]
        given = read("radius", suggested)
        assert [*given.value, *given.sigma] == pytest.approx(
            [mean * 10.0 ** (power + 3), 10.0 ** (power + 1)]
        )
        small = chance.randrange(1, 9)
        error = error_of("radius", f"1{small},500.5+{small},250 km")
        meanings = [read("radius", text).value[0] / 1e3 for text in re.findall('"(.*?)"', error)[1:]]
        first = 10500.5 + 1000 * small
        assert meanings == pytest.approx([first + 1000 * small + 250, first + small + 0.25])
