"""Marking a class from a file. At 500 km the speed is 7.6126 km/s, and the period 94.616 min."""

import csv
import json
import re
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from worksheets.running import sheet

LINES = ("low = circular --altitude 500km", "check low.speed = q1", "check low.period = q2")


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def marked(*rows, flags=(), lines=LINES, header=("q1", "q2")):
    with Path("class.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("name", *header), *((f"s{n}", *row) for n, row in enumerate(rows))])
    return sheet(*lines, flags=["--input", "class.csv", *flags])


@pytest.mark.parametrize(
    ("text", "verdict", "hint"),
    [
        ("v = 7.61 km/s", "right", ""),
        ("~7.6 km/s", "right", ""),
        ("7,613 m/s", "right", ""),
        ("7,613 km/s", "right", ""),
        ("v = sqrt(GM/r) ≈ about 7.6 km/s.", "right", ""),
        ("10.77 km/s", "wrong", "escape speed"),
        ("7613", "wrong", "number is right, but the unit is missing"),
        ("7.61 km", "wrong", "number is right"),
        ("9.2", "wrong", "number is wrong"),
        ("", "blank", ""),
        ("low.speed", "unreadable", ""),
        ("7.6 km/s or 7.9 km/s", "unreadable", ""),
        ("km/s", "unreadable", ""),
        ("1/0", "unreadable", ""),
        ("9" * 2000, "unreadable", ""),
    ],
    ids=lambda each: each[:20],
)
def test_an_answer_as_typed(text, verdict, hint):
    outcome = marked((text, "94.6 min"))
    (row,) = outcome.rows
    assert (row["q1_verdict"], row["q2_verdict"], row["error"]) == (verdict, "right", "")
    assert hint in row["q1_hint"]
    assert (outcome.status, row["score"]) == ((0, "2") if verdict == "right" else (1, "1"))


def test_columns_and_summary():
    rows = [("500", "7.61", "94.6min"), ("900", "7.40", "?"), ("500", "10.77", ""), ("x", "7.6", "")]
    lines = ("low = circular --altitude h", *LINES[1:])
    outcome = marked(*rows, lines=lines, header=("h [km]", "q1 [km/s]", "Q2"), flags=["--get", "h"])
    assert list(outcome.rows[0])[4:] == [
        "h [m]",
        "q1_verdict",
        "q1_hint",
        "q2_verdict",
        "q2_hint",
        "score",
        "error",
    ]
    assert [row["score"] for row in outcome.rows] == ["2", "1", "0", ""] and outcome.status == 3
    assert "q1: 2 of 3 right (67 %). Commonest slip (1): that is the escape speed" in outcome.err
    (record,) = json.loads(marked(("7.6 km/s", ""), flags=["--json"]).out)
    assert (record["q1_verdict"], record["q2_verdict"], record["score"]) == ("right", "blank", 1)


def test_the_same_worksheet_gives_the_key():
    outcome = marked(
        ["500"],
        header=["h [km]"],
        lines=("low = circular --altitude h", *LINES[1:]),
        flags=["--get", "v=low.speed", "--round", "3"],
    )
    assert (outcome.status, outcome.rows) == (
        0,
        [{"name": "s0", "h [km]": "500", "v [m/s]": "7610.0", "error": ""}],
    )


def test_formulas_and_words():
    lines = (
        "low = circular --radius r --symbols",
        "check low.speed = q1",
        "a = ellipse -a 2R -e 0.1",
        "check a.conic = q2",
    )
    rows = [("v = sqrt(GM/r)", "Elliptical"), ("sqrt(2GM/r)", "circle"), ("low.speed", "round")]
    found = [(row["q1_verdict"], row["q2_verdict"]) for row in marked(*rows, lines=lines).rows]
    assert found == [(verdict, verdict) for verdict in ("right", "wrong", "unreadable")]


def test_the_first_student_is_no_row_of_units():
    assert [row["name"] for row in marked(("km/s", "min"), ("", "")).rows] == ["s0", "s1"]


def test_students_text_stays_text():
    row = ("=HYPERLINK(1)", r"<b>x</b> [a](b) \input{x}")
    assert marked(row).rows[0]["q1"] == "'=HYPERLINK(1)"
    html = MarkdownIt().render(marked(row, flags=["--format", "markdown"]).out)
    assert "<h2>s0</h2>" in html and "&lt;b&gt;x" in html and "<a " not in html
    assert r"\input" not in marked(row, flags=["--format", "latex"]).out


def test_feedback_has_the_working():
    out = marked(("7.6 km/s", ""), ("", ""), flags=["--format", "markdown", "--steps"]).out
    assert out.count("\\sqrt") >= 2 and "1 of 2 checks right; see q2." in out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("check low.radius = q1", "both check q1"),
        ("check low.radius = q3", "no column"),
        ("check low.radius = 2*name", "stand alone"),
    ],
)
def test_a_worksheet_that_cannot_mark(line, message):
    status, out, err = marked(("", ""), lines=(*LINES, line))
    assert (status, out) == (2, "") and message in err


@pytest.mark.parametrize("form", ["table", "csv", "json", "jsonl", "markdown", "latex"])
@pytest.mark.parametrize("on_the_line", [False, True])
def test_hint_only_keeps_the_answer_back(form, on_the_line):
    flags = ["--format", form] + ["--hint-only"] * (not on_the_line)
    before = [LINES[0], "v = low.speed  # 7.61", "twin = circular --radius low.radius"]
    after = " --hint-only" * on_the_line
    for outcome in (
        sheet(*before, f"check v = 10.77 km/s{after}", flags=flags),
        sheet(f"circular --altitude 500km --check speed=10.77km/s{after}", flags=flags),
        marked(
            ["10.77 km/s"],
            header=["q1"],
            lines=[*before, "check v = 7.61km/s", f"check v = q1{after}"],
            flags=flags,
        ),
    ):
        text = outcome.out + outcome.err
        assert outcome.status == 1 and "escape speed" in outcome.out
        assert not re.search(r"7\.?61|\b41\b|94\.6|5676|6\.?878", text), text


def test_hint_only_in_symbols_and_beside_other_lines():
    lines = ["low = circular --radius r --symbols", "check 2*low.speed = sqrt(GM/r) --hint-only", "3km + 4km"]
    for flags in ([], ["--json"]):
        out = sheet(*lines, "check low.speed = GM/r", flags=flags).out
        assert "√" not in out and out.count("sqrt") <= 2 and "7000" in out
    assert sheet(*lines, flags=["--get", "low.speed"]).status == 2
    assert sheet(*LINES[:1], flags=["--hint-only"]).status == 2
