"""Values as people type them."""

from math import pi

import pytest
from support import AU, DAY, MSUN, YEAR, G, expect, refused

from orbitcalc.reading.text import Style, read_text

LIGHT = 299792458


@pytest.mark.parametrize(
    ("name", "text", "si"),
    [
        *(
            ("altitude", text, 409e3)
            for text in ("409km", "409 km", "409KM", "409 kilometres", "4.09D+02 km")
        ),
        ("period", "27.3 days", 27.3 * DAY),
        ("period", "90 mins", 5400),
        ("period", "23h 56m 4s", 86164),
        ("period", "1:30:00", 5400),
        ("speed", "17500mph", 17500 * 0.44704),
        ("speed", "7 km s-1", 7e3),
        ("speed", "7km/sec", 7e3),
        ("speed", "7,67 km/s", 7670),
        ("radius", "100mi", 160934.4),
        ("radius", "100nmi", 185200),
        ("radius", "20 light-days", 20 * DAY * LIGHT),
        ("radius", "2.5e6ly", 2.5e6 * YEAR * LIGHT),
        ("radius", "2Rearth", 2 * 6378100),
        ("radius", "1,950,100 km", 1950100e3),
        ("radius", "1,234.5au", 1234.5 * AU),
        ("radius", "3 Angstrom", 3e-10),
        ("mu", "398600 km³/s²", 3.986e14),
        ("mean_motion", "15.5rev/day", 31 * pi / DAY),
        ("mean_motion", "2Hz", 4 * pi),
        ("mean_motion", "60rpm", 2 * pi),
        ("mean_motion", "2 1/s", 2),
        *(("mass1", text, 2 * MSUN) for text in ("2Msun", "2 solar masses", "2M☉")),
        ("mass1", "1Mjup", 1.2668653e17 / G),
        ("mass1", "1slug", 14.5939),
        ("mass1", "4u", 4 * 1.66053907e-27),
        *(("mass1", text, 5.96e24) for text in ("5.96×10^24 kg", "5.96x10^24kg", "5.96×10²⁴ kg")),
        *(("true_anomaly", text, pi / 6) for text in ("30°", "30", "pi/6 rad")),
        ("parallax", "7.5″", 7.5 * pi / 648000),
        ("energy", "5MeV", 5 * 1.602176634e-13),
        ("charge1", "79e", 79 * 1.602176634e-19),
        ("specific_energy", "−29 km2/s2", -29e6),
        ("eccentricity", "0,017", 0.017),
        ("eccentricity", ".0003466", 0.0003466),
        ("gravitational_constant", "6.67e-11", 6.67e-11),
        ("altitude", "0", 0),
    ],
)
def test_spellings(name, text, si):
    rough = text in ("1slug", "4u")
    assert read_text(name, text, "", Style()).value[0] == pytest.approx(
        si, rel=1e-6 if rough else 1e-14, abs=0
    )


@pytest.mark.parametrize("text", ["1,2,3 km", "[1, 2, 3] km", "1 2 3 km", "1km,2km,3km", "(1;2;3)km"])
def test_vectors(text):
    assert read_text("position", text, "", Style()).value[:, 0].tolist() == [1e3, 2e3, 3e3]


@pytest.mark.parametrize("text", ["50±1 yr", "50+-1yr", "50+/-1 yr", "50yr±2%", "(50 ± 1) yr"])
def test_uncertainties(text):
    given = read_text("period", text, "", Style())
    assert (given.value[0], given.sigma[0]) == pytest.approx((50 * YEAR, YEAR), rel=1e-15)


def test_an_ambiguous_comma_can_be_settled():
    expect("circular --radius 384,000km --decimal point", radius=384e6)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("circular", ["--altitude"]),
        ("circular --altitude 409", ["--altitude", "409km"]),
        ("circular --altitude 100nm", ["nmi"]),
        ("circular --radius 384,399km", ["384399km", "384.399km", "--decimal"]),
        ("circular --period '90 m'", ["--period", "a length", "90 min"]),
        ("circular --altitude 409kilometrs", ["--altitude", "Did you mean"]),
        ("circular --altitude nan", ["--altitude", "finite"]),
        ("circular --altitude infkm", ["--altitude", "finite"]),
        ("circular --altitude 1e999km", ["--altitude", "too large"]),
        ("circular --radius 1e300pc", ["--radius", "too large"]),
        ("circular --altitude ''", ["--altitude", "empty"]),
        (f"circular --altitude {'1' * 1001}", ["--altitude", "1,000"]),
        ("circular --radius -5km", ["--radius", "above zero"]),
        ("circular --altitude 409 km", ['"409 km"']),
        ("circular --altitude", ["--altitude", "needs a value"]),
        ("circular --altitde 4km", ["--altitude"]),
        ("circular --mass 1kg -r 1m", ["--mass1", "--mass2"]),
        ("circular --body marz -r 9000km", ["--body", "mars"]),
        ("circular -r 9000km --get perod", ["--get", "period"]),
        ("circular -r 9000km --digits 0", ["--digits"]),
        ("circlar", ["circular"]),
        ("binary-mass -T 1yr --angular-separation 3 --parallax 1mas", ["--angular-separation", "unit"]),
        ("ellipse --periapsis 9000km --apoapsis 7000km", ["--periapsis", "--apoapsis", "Swap"]),
        ("ellipse -a 9000km -e 1.2", ["--eccentricity", "classify"]),
    ],
)
def test_errors_name_the_flag_and_the_remedy(line, words):
    refused(line, *words)
