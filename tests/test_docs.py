"""Every example in the README and the manual runs, and prints what is shown. `...` stands for any lines."""

import doctest
import json
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from support import ROOT, run

import orbitcalc

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def examples(page):
    for block in re.findall(r"```console\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL):
        for example in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
            yield example.split("\n", 1)


def rounded(text):
    """The last of seventeen digits depends on the machine's mathematics library, and e+ on orjson."""
    text = re.sub(r"(?<=\d)e\+", "e", text)
    return re.sub(r"\d+\.\d{10,}", lambda number: f"{float(number[0]):.11g}", text)


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.name)
def test_console_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("docs").mkdir()
    shutil.copytree(ROOT / "examples", "examples")
    for command, shown in examples(page):
        program, arguments = command.split(" ", 1)
        if program == "cat":
            if not arguments.startswith("examples/"):
                Path(arguments).write_text(shown, encoding="utf-8")
            assert Path(arguments).read_text(encoding="utf-8") == shown
            continue
        arguments, _, jq_arguments = arguments.partition(" | jq ")
        _, out, err = run(arguments)
        if jq_arguments and not shutil.which("jq"):
            assert json.loads(out)
            continue
        if jq_arguments:
            out = subprocess.check_output(["jq", *shlex.split(jq_arguments)], input=out, text=True)
        pattern = "(?:.*\n)*".join(map(re.escape, re.split(r"^\.\.\.\n", rounded(shown), flags=re.MULTILINE)))
        assert re.fullmatch(pattern, rounded(out + err)), f"$ {command}\n{out}{err}"


def test_python_examples():
    for failed, tried in (
        doctest.testfile(str(ROOT / "docs/python.md"), False, encoding="utf-8"),
        doctest.testmod(orbitcalc),
    ):
        assert tried and not failed


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^):#]*)(?:#([^)]*))?\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"
