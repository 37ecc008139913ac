import json
import re

import pytest
from support import refused, run

LOW = "circular --altitude 900km"  # 7400.46 m/s, 103 min, 7278 km


@pytest.mark.parametrize("form", ["table", "json", "jsonl", "csv", "markdown", "latex"])
@pytest.mark.parametrize("more", ["", "--altitude 900km"])
def test_every_format_has_the_verdict_and_the_hint_and_no_result(form, more):
    status, out, err = run(f"{LOW} {more} --check speed=7910m/s --hint-only --format {form}")
    assert (status, err) == (1, "") and "altitude was left out" in out
    assert set(re.findall(r"\d+", out)) <= {"7910", "1", "2"} and "%" not in out


@pytest.mark.parametrize(
    "question",
    [
        f"{LOW} --check period=51.5min",  # half
        f"{LOW} --check radius=14556km",  # twice
        f"{LOW} --check speed=-7.4km/s",
        f"{LOW} --check speed=7400km/s",
        f"{LOW} --check speed=74km/s",
        "ellipse -a 10000km -e 0.3 --true-anomaly 50 --check true_anomaly=130",
        "ellipse --periapsis 7000km -e 0.998 --check e=1.002",
        "circular -T 90min --tolerance 1% --check altitude=284km",
        "circular --symbols --radius r --check speed=2*sqrt(G*M/r)",
        "circular --symbols --radius r --check speed=G*M/r",
    ],
)
def test_a_hint_does_not_say_how_to_fix_the_answer(question):
    (check,) = json.loads(run(f"{question} --hint-only --json").out)["checks"]
    assert set(check) == {"name", "correct", "hint"}
    assert not re.search(r"\d|[=√/]|times|twice|half|diameter|sign is|ellipse", check["hint"])


def test_warnings_and_reasons_that_quote_the_solution_are_held_back():
    line = "ellipse -a 7000km -e 0.5 --check periapsis=1km"
    assert run(line).err and run(f"{line} --hint-only")[1:] == ("wrong: periapsis = 1km.\n", "")
    assert (
        run("launch --speed 12km/s --elevation 20 --check period=3h --hint-only").out
        == "wrong: period = 3h.\n"
    )


def test_a_file_keeps_its_columns_and_its_failed_rows(tmp_path):
    (file := tmp_path / "rows.csv").write_text("name,altitude [km]\n=a,900\nb,oops\nc,0\n")
    outcome = run(f"circular --input {file} --check speed=7910m/s --hint-only")
    assert outcome.status == 3
    assert [(row["name"], row["verdict"]) for row in outcome.rows] == [
        ("'=a", "wrong"),
        ("b", "error"),
        ("c", "right"),
    ]


def test_a_right_answer_exits_with_zero():
    assert run(f"{LOW} --check speed=7.4km/s --hint-only") == (0, "right: speed = 7.4km/s.\n", "")


@pytest.mark.parametrize(
    "flag", ["--steps", "--get speed", "--plot", "--plot-file orbit.png", "--view orbit"]
)
def test_what_would_show_the_answer_is_refused(flag):
    refused(f"{LOW} --check speed=7km/s --hint-only {flag}", "--hint-only", flag.split()[0])


def test_it_needs_a_check():
    refused(f"{LOW} --hint-only", "--hint-only", "--check")
