"""Run, test, lint or benchmark orbitcalc from a clone, with nothing installed but Python 3.11 or later.

    python3 scripts/dev.py run circular --altitude 409km
    python3 scripts/dev.py test [PYTEST OPTIONS]
    python3 scripts/dev.py lint
    python3 scripts/dev.py benchmark [startup | table | propagate | lambert | window | worksheet]

Each installs what it needs into .venv, the first time and whenever pyproject.toml changes.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
TASKS = {
    "run": [["-m", "orbitcalc"]],
    "test": [["-m", "pytest", "-n", "auto"]],
    "lint": [["-m", "ruff", "check"], ["-m", "ruff", "format", "--check"], ["-m", "mypy"]],
    "benchmark": [["benchmarks/run.py"]],
}


def set_up(task: str) -> None:
    """Install what a task needs into .venv, unless a stamp shows that this has been done."""
    stamp = VENV / f"installed-{task}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing into .venv; this happens once.", file=sys.stderr)
    project = str(ROOT) + ("" if task == "run" else f"[{task}]")
    steps = [[str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", project]]
    if not PYTHON.exists() or not any(VENV.glob("installed-*")):
        steps.insert(0, [sys.executable, "-m", "venv", str(VENV)])
    for step in steps:
        if subprocess.run(step, stdout=sys.stderr).returncode:
            sys.exit("The set-up failed, for the reason above.")
    stamp.write_text(wanted)


def main(task: str = "", *arguments: str) -> int:
    if tuple(sys.version_info) < (3, 11):
        sys.exit("orbitcalc needs Python 3.11 or later.")
    if task not in TASKS:
        sys.exit(__doc__)
    set_up(task)
    folder = None if task == "run" else ROOT  # a calculation's file names are relative to the caller
    return max(subprocess.run([PYTHON, *step, *arguments], cwd=folder).returncode for step in TASKS[task])


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
