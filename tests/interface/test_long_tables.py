"""Rows are written a column at a time, and must come out as each problem would alone."""

import json
import re

import numpy as np
import pytest
from support import record, run

from orbitcalc.core.wording import number_text
from orbitcalc.output.markup import Markdown
from orbitcalc.output.text_columns import rounded_texts
from orbitcalc.tables.floats import floats

NAMES = ['say "hi"', "back\\slash", "Müller ☉", "a|b_c", "[x](y)", "tab\there"]
STATES = [
    ("7000,0,0 km", "0,8,1 km/s"),
    ("7000,100,0 km", "0,6,1 km/s"),  # passes below the surface
    ("7100,0,0 km", "0,8.1,1 km/s"),
    ("7000,0,0 km", "0,6.5,0 km/s"),
    ("7000+-2,0,0 km", "0,12,0 km/s"),
    ("7000,0,0 km", "0,0,0 kg"),
]


@pytest.mark.parametrize("digits", [1, 2, 6, 9, 12, 13, 17])
def test_rounding_a_column(digits):
    random = np.random.default_rng(digits)
    powers = 10.0 ** np.arange(-25, 26)
    values = np.concatenate(
        [
            random.normal(size=3000) * 10 ** random.uniform(-12, 20, 3000),
            np.round(random.uniform(0, 100, 1000), digits),  # many are ties
            *(powers * near for near in (1, 1 - 2e-16, 1 - 5e-7, 1 - 1e-13, 1 + 3e-16, -2.5)),
            [0.0, -0.0, 5e-324, 1e-310, 1.7e308, np.inf],
        ]
    )
    assert rounded_texts(values, digits) == [number_text(value, digits) for value in values.tolist()]
    assert rounded_texts(np.array([np.nan, 20000.0]), digits) == ["", "20000"]


def rounded(results):
    return re.sub(r"\d+\.\d+(e[-+]?\d+)?", lambda number: f"{float(number[0]):.9g}", json.dumps(results))


@pytest.mark.parametrize("form", ["json", "jsonl"])
def test_records_are_those_of_single_problems(form, table):
    rows = [{"name": name, "position": r, "velocity": v} for name, (r, v) in zip(NAMES, STATES, strict=True)]
    out = run(f"classify {table(json.dumps(rows))} --format {form}").out
    found = json.loads(out) if form == "json" else list(map(json.loads, out.splitlines()))
    assert [each["input"] for each in found] == rows
    assert found[-1]["error"]["kind"] == "unit"
    for each, (position, velocity) in zip(found[:-1], STATES, strict=False):
        alone = record(f"classify --position '{position}' --velocity '{velocity}'")
        assert rounded(each["results"]) == rounded(alone["results"])
        assert len(each["warnings"]) == len(alone["warnings"])
    assert [bool(each["warnings"]) for each in found[:4]] == [False, True, False, True]


def test_markdown_rows():
    assert "".join(Markdown().rows([NAMES[1:], list("12345")], 5)).splitlines() == [
        r"| back\\slash | 1 |",
        "| Müller ☉ | 2 |",
        r"| a\|b\_c | 3 |",
        r"| [x\](y) | 4 |",
        "| tab here | 5 |",
    ]


def test_markdown_keeps_uncertainties_and_a_near_parabola(table):
    source = table("periapsis [km],e\n7000,0.5\n7000,0.99999999\n7000+-10,0.1\n7000,oops\n")
    lines = run(f"classify {source} --get eccentricity,periapsis:km,conic,bound --format markdown").out
    assert [line.split(" | ")[2:6] for line in lines.splitlines()[2:]] == [
        ["0.5", "7000", "ellipse", "yes"],
        ["0.99999999", "7000", "ellipse", "yes"],
        ["0.1", "7000 ± 10", "ellipse", "yes"],
        ["", "", "", ""],
    ]


@pytest.mark.parametrize(
    ("cell", "written"),
    [
        ("two words", "two words"),
        (" padded ", "padded"),
        ("-1.5e-3", "-1.5e-3"),
        ("-cmd", "'-cmd"),
        ("=1+1", "'=1+1"),
        ("@x", "'@x"),
        ("#x", '"#x"'),
        ("", ""),
    ],
)
def test_lines_that_are_passed_through_whole(cell, written, table):
    source = table(f"radius [km],note,e\n7000,plain,0\n8000.5,{cell},0.0\n")
    assert run(f"ellipse {source} --column a=radius --column e=e --get periapsis:km").out.splitlines()[
        1:
    ] == [
        "7000,plain,0,7000.0,",
        f"8000.5,{written},0.0,8000.5,",
    ]


def test_odd_lines_among_many_plain_ones(table):
    """Each with what is written for it. So few are they that the others are never split."""
    odd = {
        '"a,b",7100,0': '"a,b",7100,0,7100.0,',
        'quoted,"7200",0': "quoted,7200,0,7200.0,",
        '"two\nlines",7300,0': '"two\nlines",7300,0,7300.0,',
        "=1+1,7400,0.5": "'=1+1,7400,0.5,3700.0,",
        "united,7.5e6m,0": "united,7.5e6m,0,7500.0,",
        "long,7600,0,9": 'long,7600,"0,9",,"the row has 4 cells, and the header 3. '
        'Quote a cell that holds a comma."',
        "word,oops,0": 'word,oops,0,,"column ""a [km]"": ""oops"" is not a length. '
        'Give a number and a unit, such as 7km."',
    }
    plain = {f"o{n},{8000 + n},0": f"o{n},{8000 + n},0,{8000 + n}.0," for n in range(20)}
    rows = [row for each in odd.items() for row in (*plain.items(), each)]
    source = table("name,a [km],e\n" + "".join(f"{line}\n" for line, _ in rows))
    status, out, err = run(f"ellipse {source} --get periapsis:km --format csv")
    assert out.partition("\n")[2] == "".join(f"{written}\n" for _, written in rows)
    assert (status, re.findall(r"error: line (\d+)", err)) == (3, ["128", "149"])


@pytest.mark.parametrize("other", ["", "n/a", "é", "1_0", "inf", ".5", "+2", "1e", "1,5", "--", "1e999"])
@pytest.mark.parametrize("place", [0, 2, 4])
def test_a_column_of_numbers_reads_as_float_reads_each(other, place):
    def read(cell):
        try:
            return float(cell)
        except ValueError:
            return np.nan

    cells = ["1", "-2.5e-3", "0.1", "7E+20"]
    cells.insert(place, other)
    np.testing.assert_array_equal(floats(cells), [read(cell) for cell in cells])
    np.testing.assert_array_equal(floats([other]), [read(other)])
