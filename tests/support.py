"""Running the command line in this process, and the constants that tests work from."""

import contextlib
import csv
import io
import json
import shlex
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
import typer

from orbitcalc.cli import app

PROGRAM = typer.main.get_command(app)
ROOT = Path(__file__).resolve().parent.parent
MU, R = 3.986004418e14, 6378137.0  # the Earth, by WGS 84
G, AU, DAY, YEAR = 6.6743e-11, 149597870700.0, 86400.0, 31557600.0
MU_SUN = 1.3271244004127942e20  # DE440
MSUN = 1.3271244e20 / G  # IAU 2015


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out)))


def run(line):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = PROGRAM.main(shlex.split(line) if isinstance(line, str) else line, standalone_mode=False)
    return Outcome(status, out.getvalue(), err.getvalue())


def process(line, **options):
    done = subprocess.run(
        [sys.executable, "-m", "orbitcalc", *shlex.split(line)], capture_output=True, **options
    )
    return Outcome(done.returncode, done.stdout.decode(), done.stderr.decode())


def record(line):
    outcome = run(f"{line} --json")
    assert outcome.status == 0, outcome.err
    return json.loads(outcome.out)


def results(line):
    return {name: entry["value"] for name, entry in record(line)["results"].items()}


def expect(line, rel=1e-12, **expected):
    """Results in SI and degrees; None for one that must not exist."""
    found = results(line)
    for name, value in expected.items():
        if value is None or isinstance(value, str | bool):
            assert found.get(name) == value, name
        else:
            assert found[name] == pytest.approx(value, rel=rel, abs=0), name
    return found


def refused(line, *words):
    status, out, err = run(line)
    assert (status, out) == (2, ""), err
    assert err.startswith("error: ") and err.count("\n") <= 2
    for word in words:
        assert word in err


def warned(line):
    return " ".join(record(line)["warnings"])
