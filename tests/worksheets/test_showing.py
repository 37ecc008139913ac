"""The formats, and the prompt."""

import json
import re
import shutil
import subprocess
from datetime import UTC, date, datetime
from pathlib import Path

import pytest
from markdown_it import MarkdownIt
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

from orbitcalc.cli.worksheet.completer import LineCompleter
from orbitcalc.cli.worksheet.prompt import Prompt
from orbitcalc.cli.worksheet.session import Options, Session
from orbitcalc.worksheets.syntax import Line

from .running import records, sheet

LOW = "low = circular --altitude 200km --mass2 10t"
COMMENTS = [
    r"100% of $x_1 & {y} \input{a} ~^ --flag <b>*c*</b> `d` [e](f)",
    "- not a list",
    "1. nor this",
    "[link]: nowhere",
    "===",
    "Δv ≈ 3 km/s², μ₀, é ő ß Ħ ж 中 🚀 “quoted” ½",
]


def test_the_answer_shows_what_later_lines_use_and_the_working_leads_to_it():
    assert "escape" not in sheet(LOW, "low.period").out
    assert re.search(r"\n +escape speed +11.0086 km/s", sheet(LOW, "low.escape_speed").out)
    first, second = records(LOW, "2*low.escape_speed", flags=["--steps"])
    assert "escape_speed" in [step["name"] for step in first["steps"]]
    assert second["substitution"] == "2*(11008.6 m/s)"
    assert "areal velocity" in sheet(LOW, flags=["--all"]).out


def test_json_has_a_record_for_each_line_but_a_comment():
    status, out, _ = sheet("# note", "a = 2km", "check a = 3km", "b = 1/0", flags=["--format", "jsonl"])
    total, check, failure = map(json.loads, out.splitlines())
    assert (total["name"], total["line"], total["results"]) == (
        "a",
        2,
        {"value": {"value": 2000, "unit": "m"}},
    )
    assert (check["line"], check["checks"][0]["name"], check["checks"][0]["correct"]) == (3, "a", False)
    assert (status, failure["name"], failure["error"]["kind"]) == (3, "b", "invalid")


def test_csv_has_a_row_for_each_result():
    rows = sheet(LOW, "v = [1,2] m", "check 1±0.1 = 2", "1/0", flags=["--format", "csv"]).rows
    found = {(row["line"], row["result"]): row for row in rows}
    assert (found["1", "radius"]["value"], found["2", "value_y"]["value"]) == ("6578137.0", "2.0")
    assert (found["3", "value"]["correct"], found["3", "value"]["uncertainty"]) == ("false", "0.1")
    assert "divides by zero" in found["4", ""]["error"]


def test_comments_stay_text_in_markdown():
    out = sheet(*(f"# {comment}" for comment in COMMENTS), flags=["--format", "markdown"]).out
    start, inline, _ = MarkdownIt().parse(out)
    assert start.type == "paragraph_open"
    assert [child.content for child in inline.children if child.type != "hardbreak"] == COMMENTS


def test_no_line_steers_the_terminal():
    assert "\x1b" not in "".join(sheet("# \x1b[2J", "a\x1b[2J", "1 # \x1b[2J")[1:])


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_as_it_is(tmp_path):
    every_letter = "".join(map(chr, [*range(0xA1, 0x250), *range(0x370, 0x400), *range(0x2010, 0x2300)]))
    stored = Path(__file__).with_name("stored.txt").read_text(encoding="utf-8")
    lines = [*(f"# {comment}" for comment in (*COMMENTS, every_letter)), stored, "low", "x_$ = {", "3 Å : µm"]
    (tmp_path / "a.tex").write_text(
        sheet(*lines, flags=["--steps", "--format", "latex"]).out, encoding="utf-8"
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-draftmode", "a.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-800:]


def test_the_prompt_outlives_errors_and_saves_the_lines_that_worked(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("old.txt").write_text("kept")
    prompt = Prompt(Options())
    typed = ["# start", "a = 2km", "a = 1/0", "help", "help nothing", "b = 3*a  # thrice", "save old.txt"]
    assert all(prompt.enter(text) for text in [*typed, "save no/where.txt", "save new.txt", "save new.txt"])
    assert Path("new.txt").read_text() == "# start\na = 2km\nb = 3*a  # thrice\n"
    assert Path("old.txt").read_text() == "kept" and len(list(tmp_path.iterdir())) == 2
    assert capsys.readouterr().err.count("error: ") == 4
    assert Prompt(Options()).enter("load new.txt\nb + 1m") and "6001 m" in capsys.readouterr().out
    assert not prompt.enter("quit")


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("x = circ", ["circular"]),
        ("circular --alt", ["--altitude"]),
        ("circular --body jup", ["jupiter"]),
        ("propagate --on ", ["low"]),
        ('circular --radius "2*low.rad', ["low.radial_speed", "low.radius"]),
        ("1 + lo", ["low", "log(", "log10("]),
        ("mars.mean", ["mars.mean_radius"]),
        ("help ell", ["ellipse"]),
        ("help eccentricity_v", ["eccentricity_vector"]),
        ("low --pl", ["--plot", "--plot-file"]),
        ("circular --ecl", ["--eclipse-time"]),
        ("circular --get speed,escape_s", ["escape_speed"]),
        ("# ell", []),
    ],
)
def test_completion(typed, offered):
    assert sorted(completions_of(typed)) == sorted(offered)


def completions_of(typed):
    session = Session(Options())
    session.run(Line(1, LOW))
    return [
        each.text for each in LineCompleter(session.names).get_completions(Document(typed), CompleteEvent())
    ]


def test_completion_starts_with_the_answer_and_the_main_flags():
    assert completions_of("low.")[:2] == ["low.period", "low.speed"]
    flags = completions_of("circular --")
    assert flags[0] == "--altitude" and "--on" in flags and "--eclipse-time" not in flags


def last_answer(prompt, text, capsys):
    prompt.enter(text)
    return capsys.readouterr().out.splitlines()[-1].strip()


def test_ans_is_the_last_line_that_worked_until_the_user_sets_it(capsys):
    prompt = Prompt(Options())
    assert last_answer(prompt, "2km\n1/0\n# note\ncheck 1 = 1\n3*ans", capsys) == "= 6000 m"
    assert last_answer(prompt, "circular --period 2h\nans.period : s", capsys) == "= 7200 s"
    assert last_answer(prompt, "names", capsys) == "No names are set yet."
    assert last_answer(prompt, "ans = 5\n7\nans + 1", capsys) == "= 6"


def test_lines_with_ans_can_be_saved_and_run_again(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Prompt(Options()).enter("2 # two\nh = 3*ans\n2ans\nans + h\nsave new.txt")
    assert sheet(*Path("new.txt").read_text().splitlines()).out.endswith("= 18\n")
    assert last_answer(Prompt(Options()), "load new.txt\nans + 1", capsys) == "= 19"
    Path("own.txt").write_text("ans = 4\n9\n")
    assert last_answer(Prompt(Options()), "load own.txt\nans + 1", capsys) == "= 5"


@pytest.mark.parametrize(
    ("name", "line", "flags"),
    [
        ("low", "circular --altitude 200km", "--plot"),
        ("transfer", "transfer --from 7000km --to geo", "--plot"),
        ("many", "circular -r 7000km..9000km:4 --get period", "--view graph --plot"),
    ],
)
def test_a_name_with_plot_draws_what_its_line_would(name, line, flags):
    again = sheet(f"{name} = {line}", f"{name} {flags}").out.partition(f"\n{name} {flags}\n")[2]
    assert again == sheet(f"{line} {flags}").out.partition("\n")[2] and len(again.splitlines()) > 15


def test_what_a_name_with_plot_refuses(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "no picture" in sheet("a = 2km", "a --plot").err
    assert "takes only --plot" in sheet(LOW, "low --plot --altitude 1km").err
    assert "current folder" in sheet(LOW, "low --plot-file ../orbit.png").err
    sheet(LOW, "low --plot-file orbit.svg", "check low.period = 1h --hint-only")
    assert not list(tmp_path.iterdir())
    assert sheet("gravity = 9.8m/s2", "gravity --plot").status == 0
    assert sheet("a = 2", "plot = 3", "a --plot").out.endswith("= 5\n")


def test_today_is_a_date_unless_the_worksheet_sets_it():
    before = datetime.now(UTC).date()
    (record,) = records("today - 1986-02-09")
    days = [(day - date(1986, 2, 9)).days for day in (before, datetime.now(UTC).date())]
    assert record["results"]["value"]["value"] / 86400 in days
    assert sheet("today = 3", "today + 1").out.endswith("= 4\n")
    assert "before line 2" in sheet("today + 1d", "today = 2020-01-01").err
