import shutil
import subprocess

import pytest
from support import ROOT, refused, run

TYPED = [
    ("ci", ["circular"]),
    ("circular --alt", ["--altitude"]),
    ("circular --body ven", ["venus"]),
    ("transfer --get syn", ["synodic_period"]),
    ("ellipse --format j", ["json", "jsonl"]),
    ("bodies ura", ["uranus"]),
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
    assert [line.partition("\t")[0] for line in done.stdout.splitlines()] == offered


def test_zsh_can_read_its_script():
    assert in_shell("zsh", "-n", ROOT / "completions/_orbitcalc").returncode == 0


def test_an_installed_copy_prints_them():
    assert run("completions zsh").out == (ROOT / "completions/_orbitcalc").read_text(encoding="utf-8")
    refused("completions tcsh", "bash")
