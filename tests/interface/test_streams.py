"""Exit statuses and output when a stream or file is closed, full, a terminal, or in another encoding."""

import contextlib
import errno
import io
import json
import os
import shlex
import subprocess
import sys

import pytest
from support import PROGRAM, ROOT, refused, run

from orbitcalc.cli import many

posix = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell and file system")
SOLVED = "circular -r 9000km"
WRONG = f"{SOLVED} --check period=1h"
WARNED = "ellipse -a 7000km -e 0.5 --get eccentricity"  # it passes below the surface
STEERING = "name,\x1b[2Jnote,radius [km]\n\x1b]0;title\x07a\x9b31m,b,9000\n"


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Failing(io.StringIO):
    def __init__(self, code):
        super().__init__()
        self.code = code

    def write(self, text):
        raise OSError(self.code, os.strerror(self.code))


def status_with(line, out, err):
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        return PROGRAM.main(shlex.split(line), standalone_mode=False)


@pytest.mark.parametrize("code", [errno.EPIPE, errno.EINVAL])
@pytest.mark.parametrize(
    ("line", "status"),
    [
        (SOLVED, 0),
        (f"{SOLVED} --plot --steps", 0),
        (WRONG, 1),
        (f"{WRONG} --json", 1),
        (f"{WRONG} --format csv", 1),
        ("circular -r 9000km -r -1km --format csv", 3),
        ("--help", 0),
        ("bodies", 0),
        ("completions bash", 0),
    ],
)
def test_a_reader_that_leaves_changes_no_status(line, status, code):
    err = io.StringIO()
    assert status_with(line, Failing(code), err) == status
    assert "cannot read or write" not in err.getvalue()


@pytest.mark.parametrize("form", ["csv", "jsonl", "table"])
def test_a_table_with_no_reader_stops_unless_it_has_checks_to_mark(form, monkeypatch):
    monkeypatch.setattr(many, "ALL_RESULTS_BATCH", 1)
    start = f"circular --format {form} -r 9000km -r 9000km"
    assert status_with(f"{start} -r -1km", Failing(errno.EPIPE), io.StringIO()) == 0
    assert status_with(f"{start} -r 8000km --check radius=9000km", Failing(errno.EPIPE), io.StringIO()) == 1


@pytest.mark.parametrize("line", [SOLVED, WRONG, f"{SOLVED} -r 8000km", "--version", "launch -h", "bodies"])
def test_results_that_cannot_be_written_are_an_error(line):
    for out in (None, Failing(errno.ENOSPC)):
        err = io.StringIO()
        assert status_with(line, out, err) == 2
        assert err.getvalue().startswith("error: cannot read or write") and err.getvalue().count("\n") == 1


@pytest.mark.parametrize(
    "line", [WARNED, f"{WRONG} --get period --plot", "circular", "circular --json", f"{SOLVED} -r -1km"]
)
def test_an_unwritable_stderr_changes_nothing(line):
    expected = run(line)
    assert expected.err
    for err in (None, Failing(errno.ENOSPC), Failing(errno.EPIPE)):
        out = io.StringIO()
        assert (status_with(line, out, err), out.getvalue()) == expected[:2]


@posix
@pytest.mark.parametrize(
    ("line", "status"),
    [(f"{SOLVED} >&-", 2), (f"{SOLVED} 1</dev/null", 2), (f"{WARNED} 2</dev/null", 0), (WRONG, 1)],
)
def test_as_a_process_whose_pipe_is_closed(line, status):
    reader, writer = os.pipe()
    os.close(reader)
    command = f"{shlex.quote(sys.executable)} -m orbitcalc {line}"
    done = subprocess.run(["sh", "-c", command], stdout=writer, stderr=subprocess.PIPE, text=True, cwd=ROOT)
    os.close(writer)
    assert done.returncode == status
    assert "Traceback" not in done.stderr and "Exception" not in done.stderr


@pytest.mark.parametrize("form", ["csv", "table", "markdown", "latex", "json", "jsonl"])
@pytest.mark.parametrize("last_row", ["", "c,d,\x1b[31m\n"])
def test_a_cell_cannot_steer_a_terminal(form, last_row, tmp_path, monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    table = tmp_path / "orbits.csv"
    table.write_text(STEERING + "x,y,8000\n" * 20 + last_row, encoding="utf-8")
    screen = Terminal()
    status_with(f"circular --input '{table}' --format {form}", screen, screen)
    assert "title" in screen.getvalue()
    assert not set(screen.getvalue()) & set("\x1b\x07\x9b")


def test_a_file_keeps_a_cell_as_it_was(tmp_path):
    table = tmp_path / "orbits.csv"
    table.write_text(STEERING + "x,y,8000\n" * 20, encoding="utf-8")
    assert run(["circular", "--input", str(table)]).rows[0]["name"] == "\x1b]0;title\x07a\x9b31m"


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "utf-16"])
@pytest.mark.parametrize("form", ["markdown", "latex", "json", "jsonl", "csv"])
def test_documents_are_utf8_in_any_locale(form, encoding, tmp_path, monkeypatch):
    table = tmp_path / "orbits.csv"
    table.write_text("name,radius [km]\nÅngström 星,9000\n", encoding="utf-8")
    lines = [
        f"{each} --format {form}" for each in (f"{SOLVED} --steps", f"circular --input '{table}'", "bodies")
    ]
    expected = [run(line).out for line in lines]
    monkeypatch.setenv("LANG", "C")
    for line, text in zip(lines, expected, strict=True):
        out = io.TextIOWrapper(io.BytesIO(), encoding, newline="\n")
        assert status_with(line, out, io.StringIO()) == 0
        assert out.buffer.getvalue().decode("utf-8") == text


def test_an_error_as_json_is_utf8_too():
    err = io.TextIOWrapper(io.BytesIO(), "utf-16")
    status_with("circular --json", io.StringIO(), err)
    assert json.loads(err.buffer.getvalue().decode("utf-8"))["error"]["kind"] == "missing"


@pytest.mark.parametrize("term", ["xterm", "dumb"])
@pytest.mark.parametrize(
    "line",
    [
        SOLVED,
        "circular -r 7000km..9000km:9 --format table",
        f"{SOLVED} --get period --plot",
        f"{WRONG} --get period",
        WARNED,
        "circular",
        "bodies",
        "--help",
        "launch --help",
    ],
)
def test_colour_can_be_forced_and_forbidden(line, term, monkeypatch):
    monkeypatch.setenv("TERM", term)
    assert "\x1b[" not in "".join(run(line)[1:])
    monkeypatch.setenv("FORCE_COLOR", "1")
    assert "\x1b[" in "".join(run(line)[1:])
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b[" not in "".join(run(line)[1:])


@pytest.mark.parametrize("form", ["json", "csv", "markdown", "latex"])
def test_forced_colour_stays_out_of_documents(form, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    assert "\x1b" not in run(f"{WRONG} --steps --format {form}").out


def plot_to(path):
    assert run([*SOLVED.split(), "--plot-file", str(path)]).status == 0


@posix
@pytest.mark.parametrize("exists", [True, False])
def test_a_plot_goes_through_a_symbolic_link(exists, tmp_path):
    link, target = tmp_path / "link.svg", tmp_path / "target.svg"
    link.symlink_to("target.svg")
    if exists:
        target.write_text("old")
    plot_to(link)
    assert link.is_symlink() and b"<svg" in target.read_bytes()
    assert sorted(tmp_path.iterdir()) == [link, target]


@posix
def test_a_plot_keeps_its_files_permissions_and_other_names(tmp_path):
    private, twin = tmp_path / ("p" * 250 + ".svg"), tmp_path / "twin.svg"
    private.touch(0o600)
    plot_to(private)
    assert private.stat().st_mode & 0o777 == 0o600
    private.write_text("old")
    twin.hardlink_to(private)
    plot_to(twin)
    assert b"<svg" in private.read_bytes()


@posix
def test_a_plot_goes_down_a_named_pipe(tmp_path):
    pipe = tmp_path / "pipe.pdf"
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        plot_to(pipe)
        assert pipe.is_fifo() and reader.read(4) == b"%PDF"


@posix
def test_a_link_that_leads_nowhere_is_left_alone(tmp_path):
    loop = tmp_path / "loop.svg"
    loop.symlink_to("loop.svg")
    refused([*SOLVED.split(), "--plot-file", str(loop)], "cannot write")
    assert loop.is_symlink()
