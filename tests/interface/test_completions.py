import os
import re
import select
import shutil
import subprocess
import sys

import pytest
from support import ROOT, refused, run

from orbitcalc.cli.command_list import COMMANDS

TYPED = [
    ("ci", ["circular"]),
    ("circular --alt", ["--altitude"]),
    ("circular --body ven", ["venus"]),
    ("transfer --get syno", ["synodic_period"]),
    ("ellipse --format j", ["json", "jsonl"]),
    ("bodies ura", ["uranus"]),
    ("ellipse --apoj", ["--apojove", "--apojove-altitude", "--apojove-speed"]),
    ("reduce --get synodic", []),
    ("reduce --alt", []),
    ("circular --ecl", ["--eclipse-time"]),
    ("circular --get speed,radius,escape_s", ["speed,radius,escape_speed"]),
    ("circular --get=speed,escape_s", ["speed,escape_speed"]),
    ("circular --body mars,ven", []),
    ("completions m", ["man"]),
]
ASK = {
    "bash": 'source "$0"; COMP_WORDS=(orbitcalc $1); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _orbitcalc; '
    'printf "%s\\n" "${COMPREPLY[@]}"',
    "fish": 'source $argv[1]; complete -C "orbitcalc $argv[2]"',
}


def in_shell(shell, *arguments):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    return subprocess.run([shell, *arguments], capture_output=True, text=True)


@pytest.mark.parametrize("shell", ASK)
@pytest.mark.parametrize(("typed", "offered"), TYPED)
def test_in_the_real_shell(shell, typed, offered):
    done = in_shell(shell, "-c", ASK[shell], ROOT / f"completions/orbitcalc.{shell}", typed)
    words = [line.partition("\t")[0].removeprefix("--get=") for line in done.stdout.splitlines() if line]
    assert sorted(words) == offered


def screen_after(keys, shell, home, environment):
    """What an interactive shell shows, once it has run these keys."""
    ours, theirs = pytest.importorskip("pty").openpty()
    command = [sys.executable, "-c", "import os, sys; os.login_tty(0); os.execvp(sys.argv[1], sys.argv[1:])"]
    with subprocess.Popen([*command, shell, "-i"], stdin=theirs, cwd=home, env=environment) as running:
        os.close(theirs)
        screen = ""
        try:
            # Keys typed before the line editor starts would be taken as they stand.
            for typed, awaited in (
                ("printf 'ready%s\\n' 1\n", "ready1"),
                (keys + "printf 'done%s\\n' 1\n", "done1"),
            ):
                os.write(ours, typed.encode())
                while awaited not in screen:
                    assert select.select([ours], [], [], 60)[0], screen
                    screen += os.read(ours, 4096).decode(errors="replace")
        finally:
            running.kill()
            os.close(ours)
    return screen


@pytest.mark.parametrize(
    ("shell", "first"), [("bash", ""), ("bash", "enable -n compopt"), ("zsh", ""), ("fish", "")]
)
def test_the_manuals_install_works_in_a_fresh_home(shell, first, tmp_path):
    in_shell(shell, "--version")
    program = tmp_path / "bin/orbitcalc"
    program.parent.mkdir()
    # It prints the real script, and shows the words of any other call.
    script = ROOT / "completions" / ("_orbitcalc" if shell == "zsh" else f"orbitcalc.{shell}")
    program.write_text(f'#!/bin/sh\nif [ "$1" = completions ]; then cat "{script}"; else echo "<$*>"; fi\n')
    program.chmod(0o755)
    environment = {"HOME": str(tmp_path), "PATH": f"{program.parent}:{os.environ['PATH']}", "TERM": "dumb"}
    (tmp_path / ".bashrc").write_text(first + "\n")
    (tmp_path / "orbits.csv").touch()
    (tmp_path / ".local/share/fish/generated_completions").mkdir(parents=True)  # or fish reads every manual
    manual = (ROOT / "docs/scripting.md").read_text(encoding="utf-8")
    install = re.search(rf"^# {shell}\b.*\n((?:[^#`\n].*\n)+)", manual, re.MULTILINE)[1]
    subprocess.run([shell, "-c", install], env=environment, check=True)
    lines = {
        "ellipse --perijove-a\t1 --body ven\t--format=mark\t": (
            "ellipse --perijove-altitude 1 --body venus --format markdown"
        ),
        "transfer --input orbi\t --get syno\t": "transfer --input orbits.csv --get synodic_period",
        "bod\tura\t": "bodies uranus",
        "circular --get speed,escape_s\t": "circular --get speed,escape_speed",
        "circular --get radius:km,escape_s\t": "circular --get radius:km,escape_speed",
        "circular --view pork\t": "circular --view porkchop",
    }
    if shell != "fish":
        lines["transfer --check syno\t1h"] = "transfer --check synodic_period=1h"
    screen = screen_after("".join(f"orbitcalc {keys}\n" for keys in lines), shell, tmp_path, environment)
    screen = re.sub(r"(--[\w-]+)=", r"\1 ", screen)  # zsh joins a flag to its value
    assert re.findall("<([a-z].*)>", screen) == list(lines.values())


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
@pytest.mark.parametrize("command", ["circular", "voyage"])
def test_two_dashes_offer_the_flags_of_the_short_help(shell, command, tmp_path):
    if shell == "zsh":  # which completes only in a terminal
        in_shell(shell, "--version")
        (tmp_path / ".zshrc").write_text(f"source {ROOT}/completions/_orbitcalc; LISTMAX=999\n")
        environment = {"HOME": str(tmp_path), "PATH": os.environ["PATH"], "TERM": "vt100"}
        # Ctrl-A and a colon discard the line. Ctrl-U could be taken by the terminal before zsh reads it.
        screen = screen_after(f"orbitcalc {command} --\t\x01: \n", shell, tmp_path, environment)
        offered = re.sub(r"\x1b\[\w+|\x00", "", screen)
    else:
        script = ROOT / f"completions/orbitcalc.{shell}"
        offered = in_shell(shell, "-c", ASK[shell], script, f"{command} --").stdout
    in_help = re.findall(r"^│ (--[\w-]+)", run(f"{command} --help").out, re.MULTILINE)
    assert set(re.findall(r"^--[\w-]+", offered, re.MULTILINE)) == {*in_help, "--help"}


def test_the_man_page_renders_with_every_command_and_flags_that_can_be_copied(tmp_path):
    (tmp_path / "orbitcalc.1").write_text(run("completions man").out, encoding="ascii")
    done = in_shell("mandoc", "-Tutf8", "-Owidth=400", "-Werror", tmp_path / "orbitcalc.1")
    assert (done.returncode, done.stderr) == (0, "")
    page = re.sub(".\b", "", done.stdout)
    for name, entry in COMMANDS.items():
        assert all(f"orbitcalc {name} {example}" in page for example in entry.examples)
    assert page.count("--eclipse-time TIME") == 1
    assert page.count("--check NAME=VALUE") == 2  # once for all the calculations, and once for fit


def test_an_installed_copy_prints_them():
    assert run("completions zsh").out == (ROOT / "completions/_orbitcalc").read_text(encoding="utf-8")
    refused("completions tcsh", "bash")
