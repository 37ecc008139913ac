"""Formats other than plain CSV. Every file is made here, by astropy or sgp4 where they can write it."""

import io
import json
from math import pi, radians

import astropy.units as u
import numpy as np
import pytest
from astropy.io import fits
from astropy.table import MaskedColumn, QTable, Table
from astropy.time import Time, TimeDelta
from sgp4.api import WGS72, Satrec
from sgp4.exporter import export_omm, export_tle
from sgp4.io import fix_checksum
from support import AU, MU, MU_SUN, refused, run

from interface.table_support import period, periods
from orbitcalc.tables import json_tables, text


def numbers(outcome, title):
    return [float(row[title]) if row[title] else None for row in outcome.rows]


def written(table, form, **options):
    stream = io.StringIO() if form.startswith("ascii") else io.BytesIO()
    table.write(stream, format=form, **options)
    return stream.getvalue()


ORBITS = Table(
    {
        "name": ["far one", "near"],
        "semi_major_axis": [9.0, 8.0] * u.Unit("1000 km"),
        "eccentricity": np.array([0.5, 0.1], "f4"),
        "true_anomaly": MaskedColumn([pi, 1.0], unit="rad", mask=[False, True]),
    }
)


@pytest.mark.parametrize(
    ("form", "options"),
    [
        ("ascii.ecsv", {}),
        ("ascii.ecsv", {"delimiter": ","}),
        ("ascii.ipac", {}),
        ("votable", {}),
        ("votable", {"tabledata_format": "binary2"}),
        ("fits", {}),
    ],
)
def test_astropys_formats_keep_their_units(form, options, table):
    outcome = run(f"ellipse {table(written(ORBITS, form, **options))} --get radius:km,periapsis:km")
    assert outcome.status == 0, outcome.err
    assert [row["name"] for row in outcome.rows] == ["far one", "near"]
    assert numbers(outcome, "radius [km]") == [pytest.approx(13500, rel=1e-14), None]
    assert numbers(outcome, "periapsis [km]") == pytest.approx([4500, 7200], rel=1e-8)


@pytest.mark.parametrize("form", ["ascii.ecsv", "votable", "fits"])
def test_vectors_in_one_column(form, table):
    speed = (MU / AU) ** 0.5
    states = Table({"position": [[0, 1.0, 0]] * u.au, "v": [[speed, 0, 0]] * u.Unit("m/s")})
    states.rename_column("v", "velocity")
    if form == "ascii.ecsv":
        states["when"] = Time(["2020-01-01"])
    assert periods(run(f"classify {table(written(states, form))}")) == [period(AU / 1e3)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("form", ["ascii.ecsv", "ascii.ipac", "votable"])
def test_astropys_text_saved_on_windows(form, encoding, table):
    content = written(ORBITS, form)
    content = (content if isinstance(content, str) else content.decode()).replace("\n", "\r\n")
    outcome = run(f"ellipse {table(content.encode(encoding))} --get radius:km")
    assert numbers(outcome, "radius [km]")[0] == pytest.approx(13500)


def test_a_logarithm_is_not_a_unit(table):
    source = table(written(Table({"radius": [4.0] * u.dex(u.km)}), "ascii.ecsv"))
    refused(f"circular {source}", "dex")


@pytest.mark.parametrize("form", ["ascii.ecsv", "votable", "fits"])
def test_a_damaged_file_is_named(form, table):
    content = written(ORBITS, form)
    cut = content[: 5770 if form == "fits" else len(content) // 2]
    refused(f"ellipse {table(cut)}", "cannot be read as")


def test_fits_without_a_table_and_with_two(table):
    for units, word in (([], "image"), ([fits.table_to_hdu(ORBITS) for _ in range(2)], "only the first")):
        stream = io.BytesIO()
        fits.HDUList([fits.PrimaryHDU(np.zeros((2, 2))), *units]).writeto(stream)
        assert word in run(f"ellipse {table(stream.getvalue())}").err


def fits_with(column, kind=fits.BinTableHDU, **cards):
    """The cards are added to the finished file, so that the column's values are the stored ones."""
    stream = io.BytesIO()
    kind.from_columns([column]).writeto(stream)
    end = b"END".ljust(80)
    added = b"".join(str(fits.Card(*card)).encode() for card in cards.items()) + end
    before, _, after = stream.getvalue().rpartition(end.ljust(len(added)))
    return before + added + after


@pytest.mark.parametrize(
    ("kind", "form", "stored", "cards", "radii"),
    [
        (fits.BinTableHDU, "J", [1000, -99], {"TSCAL1": 0.5, "TZERO1": 7000, "TNULL1": -99}, [7500, None]),
        (fits.BinTableHDU, "J", [4000, 8000], {"TSCAL1": 2, "TNULL1": 8000}, [8000, None]),
        (fits.BinTableHDU, "I", [-1, 32767], {"TZERO1": 32768, "TNULL1": 32767}, [32767, None]),
        (fits.BinTableHDU, "J", [7000, 9999], {"TNULL1": 9999}, [7000, None]),
        (fits.TableHDU, "I6", [500, 99], {"TSCAL1": 2, "TZERO1": 7000, "TNULL1": "99"}, [8000, None]),
        (fits.TableHDU, "F8.1", [8000, 9999], {"TNULL1": "9999.0"}, [8000, None]),
    ],
)
def test_a_fits_null_is_a_stored_value(kind, form, stored, cards, radii, table):
    content = fits_with(fits.Column("radius", form, unit="km", array=stored), kind, **cards)
    assert numbers(run(f"circular {table(content)} --get radius:m"), "radius [m]") == [radii[0] * 1e3, None]


def test_a_fits_null_in_one_component(table):
    column = fits.Column("spot", "3J", array=[[1, -9, 3]])
    outcome = run(f"circular {table(fits_with(column, TSCAL1=2, TNULL1=-9))} --column period=spot_x:d")
    assert [numbers(outcome, f"spot_{axis}") for axis in "xyz"] == [[2], [None], [6]]


def one_cell(name, unit, value, version="1.3", before="", after=""):
    field = f'<FIELD name="{name}" datatype="double" unit="{unit}"/>'
    body = f"<TABLE>{field}<DATA><TABLEDATA><TR><TD>{value}</TD></TR></TABLEDATA></DATA></TABLE>"
    return f'<VOTABLE version="{version}"><RESOURCE>{before}{body}{after}</RESOURCE></VOTABLE>'


@pytest.mark.parametrize("version", ["1.3", "1.4"])
@pytest.mark.parametrize(
    ("name", "unit", "size"),
    [
        ("mass1", "Mjup", 1.2668653e17 / 6.6743e-11),  # IAU 2015
        ("mass1", "Mgeo", 3.986004e14 / 6.6743e-11),
        ("radius", "jovRad", 71492e3),
        ("radius", "Rgeo", 6378.1e3),
        ("speed", "0.1km/s", 100),
        ("period", "2.5h", 9000),
    ],
)
def test_any_unit_that_a_votable_declares(name, unit, size, version, table):
    flags = "-r 1e9m" if name == "mass1" else ""
    outcome = run(f"circular {table(one_cell(name, unit, 3, version))} {flags} --get {name} --json")
    assert json.loads(outcome.out)[0]["results"][name]["value"] == pytest.approx(3 * size, rel=1e-12)


@pytest.mark.parametrize(
    ("column", "form"),
    [
        (TimeDelta([0.125], format="jd"), "ascii.ecsv"),
        (TimeDelta([0.125], format="jd"), "fits"),
        (TimeDelta([10800], format="sec"), "ascii.ecsv"),
        ([2] * u.Unit(1.5 * u.h), "ascii.ecsv"),
        ([0.125 / 0.36525] * u.myr, "ascii.ecsv"),  # typed, myr is a million years
    ],
)
@pytest.mark.parametrize(
    ("name", "flags"), [("period", ""), ("period", "--si"), ("lap", "--column period=lap")]
)
def test_a_time_in_any_unit_of_astropys(column, form, name, flags, table):
    outcome = run(f"circular {table(written(QTable({name: column}), form))} {flags} --get period:min")
    assert numbers(outcome, "period [min]") == [pytest.approx(180, rel=1e-12)]


def test_only_a_given_in_the_files_own_unit_is_converted(table):
    columns = {"lap": [3.0] * u.Unit(1.5 * u.h), "exposure": TimeDelta([0.5], format="jd")}
    source = table(written(QTable(columns), "ascii.ecsv"))
    (row,) = run(f"circular {source} --column period=lap:h --get period").rows
    assert row == {"lap [1.5 h]": "3.0", "exposure": "0.5", "period [s]": "10800.0", "error": ""}


@pytest.mark.parametrize("place", ["before", "after"])
@pytest.mark.parametrize(
    ("name", "value", "is_cut"),
    [
        ("QUERY_STATUS", "OVERFLOW", True),
        ("QUERY_STATUS", "ERROR", True),
        ("Warning", "truncated result (maxtup=50)", True),
        ("QUERY_STATUS", "OK", False),
    ],
)
def test_a_votable_that_is_cut_short_says_so(place, name, value, is_cut, table):
    content = one_cell("radius", "km", 7000, **{place: f'<INFO name="{name}" value="{value}"/>'})
    outcome = run(f"circular {table(content)}")
    assert periods(outcome) == [period(7000)]
    assert outcome.err.count("cut short") == is_cut


def votable(data, prologue="", rows=""):
    field = '<FIELD name="radius" datatype="double" unit="km"/>'
    body = f"<RESOURCE><TABLE {rows}>{field}<DATA>{data}</DATA></TABLE></RESOURCE>"
    return f'<?xml version="1.0"?>{prologue}<VOTABLE version="1.4">{body}</VOTABLE>'


def test_a_votable_reaches_nothing_outside_itself(table, tmp_path):
    cell = "<TABLEDATA><TR><TD>{}</TD></TR></TABLEDATA>"
    assert periods(run(f"circular {table(votable(cell.format(7000)))}")) == [period(7000)]
    entity = '<!DOCTYPE VOTABLE [<!ENTITY far "7000">]>'
    refused(f"circular {table(votable(cell.format('&far;'), entity))}", "entities")
    linked = tmp_path / "linked.bin"
    linked.write_bytes(np.array([7000.0], ">f8").tobytes())
    stream = f'<BINARY><STREAM href="{linked.as_uri()}"/></BINARY>'
    refused(f"circular {table(votable(stream))}", "nothing is fetched")
    huge = votable(cell.format(7000), rows='nrows="9000000000"')
    refused(f"circular {table(huge)}", "declares more")


OBJECTS = [
    {"name": "a", "radius": "7000 km", "tags": {"seen": [1, True]}},
    {"name": "b", "radius [km]": 8000.125, "period": None},
    {"name": "c", "radius": {"value": 9e6, "unit": "m"}},
]


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(OBJECTS),
        json.dumps(OBJECTS, indent=2).encode("utf-16"),
        "\r\n".join(map(json.dumps, OBJECTS)),
        "\n".join(json.dumps(each, indent=2) for each in OBJECTS),
    ],
    ids=["array", "indented", "lines", "as jq prints"],
)
def test_json(content, table):
    outcome = run(f"circular {table(content)} --get period:s")
    assert periods(outcome) == [period(7000), period(8000.125), period(9000)]
    assert json.loads(outcome.rows[0]["tags"]) == {"seen": [1, True]}


def test_a_json_number_has_no_decimal_comma(table):
    source = table('[{"radius [Mm]": 7.125}, {"radius [Mm]": "7,5"}]')
    for flags in ("", "--decimal comma"):
        assert periods(run(f"circular {source} {flags}")) == [period(7125), period(7500)]


def test_one_object_with_vectors(table):
    source = table(json.dumps({"position [km]": [8000, 0, 0], "velocity [m/s]": [0, (MU / 8e6) ** 0.5]}))
    assert periods(run(f"classify {source}")) == [period(8000)]


def test_an_array_on_one_long_line(table):
    source = table(json.dumps([{"note": "x" * 500, "radius [km]": 7000}] * 3000))
    assert periods(run(f"circular {source} --get period")) == [period(7000)] * 3000


def test_a_bad_json_line_keeps_its_place(table, monkeypatch):
    monkeypatch.setattr(json_tables, "KEYS_FROM", 2)
    good = '{"radius [km]": 7000}'
    lines = [good, '{"radius [km]": 70', "[1]", good[:-1] + ', "body": "mars"}', good[:-1] + ', "x": 1}']
    outcome = run(f"circular {table(chr(10).join(lines))} --get period")
    assert numbers(outcome, "period [s]") == [period(7000), None, None, None, period(7000)]
    assert 'line 4: the key "body"' in outcome.err and "left out" in outcome.err


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('[{"radius": "7000 km"},', "not valid JSON"),
        ("[]", "no rows"),
        ("[1, 2]", "object"),
        ('{"rows": [{"radius": "7000 km"}]}', "jq '.rows[]'"),
        ("[" * 100_000, "32 deep"),
        ('{"radius": ' + "[" * 40 + "]" * 40 + "}", "32 deep"),
        (json.dumps([{f"k{n}": 1} for n in range(3000)]), "share few keys"),
    ],
    ids=range(7),
)
def test_json_that_is_no_table(content, words, table):
    refused(f"circular {table(content)}", words)


def test_the_limit_on_what_is_held_whole(table, monkeypatch):
    monkeypatch.setattr(text, "LARGEST_WHOLE", 100)
    for content in (json.dumps(OBJECTS), written(ORBITS, "fits"), written(ORBITS, "ascii.ecsv")):
        refused(f"ellipse {table(content)}", "over the limit")
    assert run(f"circular {table(chr(10).join(map(json.dumps, OBJECTS)))}").status == 0


def satellite(number, turns_a_day, e):
    found = Satrec()
    argument, tilt, anomaly, node = map(radians, (270, 63.4, 12.5, 200.25))
    rate = turns_a_day * 2 * pi / 1440
    found.sgp4init(WGS72, "i", number, 27000.25, 1e-4, 0.0, 0.0, e, argument, tilt, anomaly, rate, node)
    found.intldesg, found.classification = "23001A", "U"
    return found


SATELLITES = {"SLOW 1": satellite(90001, 2.00612345, 0.7212345), "1 QUICK": satellite(100_002, 15.5, 0.0004)}
SETS = [line for name, each in SATELLITES.items() for line in (name, *export_tle(each))]
# As Space-Track writes it, with heights under the names of the apsides.
OMM = [export_omm(each, name) | {"PERIAPSIS": 400.0, "PERIOD": 92.9} for name, each in SATELLITES.items()]
SATELLITE_FILES = {
    "named": "\r\n".join(SETS),
    "unnamed": "\n".join(line for line in SETS if line not in SATELLITES),
    "numbered names": "A title\n\n" + "\n".join(f"0 {x}" if x in SATELLITES else f"  {x} " for x in SETS),
    "OMM as JSON": json.dumps(OMM),
    "OMM as CSV": "\n".join(",".join(map(str, row)) for row in (OMM[0], *(each.values() for each in OMM))),
}
SATELLITE_FILES["lower case"] = SATELLITE_FILES["OMM as CSV"].lower().replace(",", ";")


@pytest.mark.parametrize("form", SATELLITE_FILES)
def test_satellites(form, table):
    source = table(SATELLITE_FILES[form])
    outcome = run(f"classify {source} --json")
    found = [{name: x["value"] for name, x in each["results"].items()} for each in json.loads(outcome.out)]
    assert [each["period"] for each in found] == pytest.approx([86400 / 2.00612345, 86400 / 15.5], rel=1e-13)
    names = ("eccentricity", "inclination", "ascending_node", "argument_of_periapsis", "mean_anomaly", "mu")
    assert [found[0][name] for name in names] == pytest.approx([0.7212345, 63.4, 200.25, 270, 12.5, MU])
    assert "plain ellipse" in outcome.err
    assert "warning: these are mean elements" in run(f"propagate {source} --time 1h").err
    assert "not SGP4" in run(f"propagate {source} --time 1h --get radius").err


def test_a_sets_name_and_epoch(table):
    rows = run(f"classify {table(SATELLITE_FILES['numbered names'])}").rows
    assert [row["OBJECT_NAME"] for row in rows] == list(SATELLITES)
    assert rows[0]["EPOCH"] == "2023-12-03T06:00:00.000000"


@pytest.mark.parametrize(
    ("lines", "word"),
    [
        ([SETS[1], SETS[2].replace("63.4", "63.5")], "checksum"),
        ([SETS[1]], "line 2 of"),
        ([SETS[2]], "line 1 of"),
        ([SETS[1], SETS[5]], "catalogue numbers"),
        ([" ".join(line.split()) for line in SETS[1:3]], "space"),
    ],
)
def test_a_damaged_set_fails_alone(lines, word, table):
    outcome = run(f"classify {table(chr(10).join([*SETS[3:], 'BAD', *lines, *SETS[3:]]))}")
    assert outcome.status == 3
    assert [word in row["error"] for row in outcome.rows] == [False, True, False]


def blanked(line, *spans):
    for start, stop in spans:
        line = line[:start] + " " * (stop - start) + line[stop:]
    return fix_checksum(line)


UNUSED = [(7, 8), (9, 17), (33, 43), (44, 52), (50, 52), (53, 61), (62, 63), (64, 68)]


@pytest.mark.parametrize(
    "lines",
    [
        *([blanked(SETS[1], span), SETS[2]] for span in UNUSED),
        [blanked(SETS[1], *UNUSED), blanked(SETS[2], (63, 68))],
        [SETS[1][:32], SETS[2][:63]],
    ],
)
def test_a_sets_unused_fields_may_be_blank(lines, table):
    outcome = run(f"classify {table(chr(10).join(lines))} --get period,inclination")
    assert periods(outcome) == [pytest.approx(86400 / 2.00612345, rel=1e-13)]
    assert numbers(outcome, "inclination [deg]") == [pytest.approx(63.4)]


@pytest.mark.parametrize(
    "second", [SETS[2][:60], *(blanked(SETS[2], span) for span in [(8, 16), (43, 51), (52, 63)])]
)
def test_an_element_may_not_be_blank_or_cut(second, table):
    outcome = run(f"classify {table(chr(10).join([SETS[1], second]))}")
    assert outcome.status == 3 and "not valid" in outcome.err


def test_a_catalogue_names_its_centre_and_keeps_to_its_commands(table):
    source = table(SATELLITE_FILES["named"])
    assert "about the Earth, but are solved about Mars" in run(f"classify {source} --body mars").err
    refused(f"launch {source}", "classify")


COMETS = [
    ["full_name", "e", "a", "q", "i", "om", "w", "ma", "GM", "M1"],
    ["  9001P/Short", "0.5000", "2.5", "1.250", "10.00", "20.00", "30.00", "180.00", "1e-9", "5.5"],
    ["  C/2099 A1", "1.0000", "", "0.400", "100.00", "200.00", "300.00", "", "", ""],
    ["  C/2099 B2", "0.9990", "3000", "3.000", "1.00", "2.00", "3.00", "0.00", "", "9"],
]


@pytest.mark.parametrize(
    "content", ["\n".join(map(",".join, COMETS)), json.dumps({"fields": COMETS[0], "data": COMETS[1:]})]
)
def test_small_bodies(content, table):
    outcome = run(f"classify {table(content)} --get mu,periapsis:au,ascending_node,radius:au")
    assert outcome.status == 0, outcome.err
    assert numbers(outcome, "mu [m3/s2]") == pytest.approx([MU_SUN] * 3, rel=1e-15)
    assert numbers(outcome, "periapsis [au]") == [1.25, 0.4, 3.0]
    assert numbers(outcome, "ascending_node [deg]") == [20, 200, 2]
    # A mean anomaly of 0.00 on so long an orbit does not say where the comet is.
    assert numbers(outcome, "radius [au]") == [pytest.approx(3.75), None, None]


@pytest.mark.parametrize("flags", ["", "--get periapsis"])
@pytest.mark.parametrize("content", ["\n".join(map(",".join, COMETS)), SATELLITE_FILES["named"]])
def test_a_catalogues_results_read_back(content, flags, table):
    first = run(f"classify {table(content)} {flags}")
    again = run(f"classify {table(first.out)} {flags}")
    assert numbers(again, "periapsis [m]") == pytest.approx(numbers(first, "periapsis [m]"), rel=1e-12)
    assert "warning" not in again.err


def test_a_column_added_to_a_catalogue(table):
    source = table("full_name,e,q,ma,time [d]\nx,0.5,1.25,0.000,12\n")
    assert numbers(run(f"propagate {source} --get time_since_periapsis:d"), "time_since_periapsis [d]") == [
        12
    ]


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (
            "    CK99A010  2099 01  2.5000  1.250000  0.990000   10.0000   20.0000   30.0000  20990101",
            "MPC",
        ),
        ("99999    9.00  0.15 K2555 100.00000   70.00000   80.00000   10.00000  0.0700000  0.2", "MPCORB"),
        ("CCSDS_OMM_VERS = 2.0\nMEAN_MOTION = 15.5\nECCENTRICITY = 0.1\n", "CCSDS"),
        ('<?xml version="1.0"?>\n<ndm><omm id="CCSDS_OMM_VERS"/></ndm>', "CCSDS"),
        ("<!DOCTYPE html>\n<html><p>a period</p></html>", "HTML"),
        ('<?xml version="1.0"?>\n<orbits/>', "XML"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\x1f\x8b\x08", "zcat"),
        ("pl_name,pl_orbper,st_metratio\nx e,3.5,[Fe/H]\n", "Exoplanet Archive"),
    ],
)
def test_what_cannot_be_read_is_named(content, name, table):
    refused(f"classify {table(content)}", name)


LOOK_UP = {"object": {"fullname": "9001P/Short"}, "orbit": {"elements": [{"name": "e", "value": ".5"}]}}
SIGNED = {"signature": {"source": "NASA/JPL Small-Body Database (SBDB) API", "version": "1.3"}}


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(LOOK_UP),
        json.dumps(LOOK_UP | SIGNED | {"phys_par": [{"name": "H"}]}, indent=1),
        json.dumps(SIGNED | {"code": 300, "list": [{"pdes": "9001P"}]}),
        json.dumps([LOOK_UP, LOOK_UP]),
        f"{json.dumps(LOOK_UP)}\n" * 2,
    ],
    ids=["bare", "signed", "ambiguous", "array", "lines"],
)
def test_a_small_body_look_up_is_named(content, table):
    refused(f"classify {table(content)}", "Small-Body Database", "one object", "Query")


PULSARS = "#;PSRJ;PB;A1;ECC;\n;;(days);(lt sec);;\n1;J9901+0101;0.5;1.25;0.1;\n"
PULSARS_ALIGNED = (
    f"{'-' * 40}\n#  PSRJ        PB      A1\n               (days)  (lt sec)\n1  J9901+0101  0.5  1.25\n"
)


@pytest.mark.parametrize(
    "content",
    [
        PULSARS,
        PULSARS.replace(";", ","),
        PULSARS_ALIGNED,
        "#CATALOGUE 2.6.1\n#\nPSRJ     J9901+0101    abc+99\nPB       0.5    4    abc+99\n@-----\n",
    ],
)
def test_the_pulsar_catalogue_is_named(content, table):
    refused(f"binary-mass {table(content)}", "ATNF pulsar catalogue", "period=PB:d")


def test_pulsars_are_read_only_from_columns_that_line_up(table):
    flags = "--column period=PB:d --separation 1e6km --get period"
    assert periods(run(f"binary-mass {table(PULSARS)} {flags}")) == [43200]
    refused(f"binary-mass {table(PULSARS_ALIGNED)} {flags}", "ATNF")


def test_prose_is_no_table(table):
    prose = "Notes on orbits\nIt has a planet in each column\nso it runs sideways\n"
    refused(f"ellipse {table(prose)}", "no table")


@pytest.mark.parametrize("content", [json.dumps(OBJECTS, indent=1), "\n".join(map(json.dumps, OBJECTS))])
@pytest.mark.parametrize("wrapping", ["```json\n{}\n```\n", "// exported\n{}", "# exported\n{}"])
def test_json_copied_from_a_page(content, wrapping, table):
    outcome = run(f"circular {table(wrapping.format(content))}")
    assert periods(outcome) == [period(7000), period(8000.125), period(9000)]


def test_full_width_cells(table):
    content = "name,radius（ｋｍ）\na,７０００．５\n"
    assert periods(run(f"circular {table(content)}")) == [period(7000.5)]


def test_a_spreadsheets_total_is_doubted(table):
    content = "name,radius [km]\na,7000\nb,8000\nTotal,15000\n"
    assert 'line 4, "Total"' in run(f"circular {table(content)}").err


def test_a_stray_nul_is_placed(table):
    content = "name,radius [km]\nfirst,7000\nsec\0ond,8000\n"
    refused(f"circular {table(content)}", "line 3")


def test_cells_in_one_unit_read_as_each_would_alone(table):
    cells = [
        "0 km",
        "7000 km",
        "8000.5 km",
        "9e3 km",
        "2R",
        "3R",
        "5000mi",
        "6000mi",
        "7000+-5 km",
        "7100 km",
    ]
    outcome = run(f"circular {table(chr(10).join(['radius', *cells]))} --format jsonl --get radius")
    found = [json.loads(line).get("results", {}).get("radius", {}) for line in outcome.out.splitlines()]
    kilometres = [7000, 8000.5, 9000, 12756.274, 19134.411, 8046.72, 9656.064, 7000, 7100]
    assert [each["value"] / 1e3 for each in found[1:]] == pytest.approx(kilometres, rel=1e-14)
    assert [each.get("uncertainty", 0) for each in found] == [0] * 8 + [pytest.approx(5000), 0]


@pytest.mark.parametrize("odd", ["true", "null", '"7000,80,1"', "1e999", "7e", "-"])
def test_a_column_of_numbers_is_not_read_as_json(odd, table):
    outcome = run(
        f"circular {table(chr(10).join(['name,radius [km]', 'a,7000.5', f'b,{odd}']))} --get period"
    )
    assert numbers(outcome, "period [s]") == [period(7000.5), None]


@pytest.mark.parametrize(
    "document",
    [
        {"name": ["a", "b"], "radius [km]": [7000, 8000]},
        {"name": {"0": "a", "1": "b"}, "radius [km]": {"1": 8000, "0": 7000}},
        {"columns": ["name", "radius [km]"], "index": [0, 1], "data": [["a", 7000], ["b", 8000]]},
    ],
)
def test_json_by_columns(document, table):
    assert periods(run(f"circular {table(json.dumps(document))}")) == [period(7000), period(8000)]


def test_two_vectors_are_not_two_columns(table):
    state = {"position [km]": [7000, 0, 0], "velocity [m/s]": [0, (MU / 7e6) ** 0.5, 0]}
    assert periods(run(f"classify {table(json.dumps(state))}")) == [period(7000)]


@pytest.mark.parametrize("mark", ",;\t")
def test_lines_that_end_in_different_numbers_of_empty_cells(mark, table):
    content = "name,radius (km),,,\na,7000,,,,,\nb c,8000,,,note\nd,9000\n".replace(",", mark)
    assert periods(run(f"circular {table(content)}")) == [period(7000), period(8000), period(9000)]
