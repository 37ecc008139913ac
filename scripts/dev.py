"""Run, test, lint or benchmark orbitcalc from a clone, with nothing installed but Python 3.11 or later.

    python3 scripts/dev.py run circular --altitude 409km
    python3 scripts/dev.py test [PYTEST OPTIONS]
    python3 scripts/dev.py lint
    python3 scripts/dev.py versions [lowest | newest]
    python3 scripts/dev.py benchmark
        [startup|symbols|table|propagate|lambert|window|worksheet|marking|uncertainty]

Each installs what it needs into .venv, the first time and whenever pyproject.toml changes.
`versions` runs a short selection of tests on the lowest versions that pyproject.toml allows, and on the
newest there are, whatever its caps. Those have environments of their own inside .venv.
"""

import hashlib
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
INTERPRETER = "Scripts/python.exe" if os.name == "nt" else "bin/python"
PYTHON = VENV / INTERPRETER
PIP_INSTALL = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
TASKS = {
    "run": [["-m", "orbitcalc"]],
    "test": [["-m", "pytest", "-n", "auto"]],
    "lint": [["-m", "ruff", "check"], ["-m", "ruff", "format", "--check"], ["-m", "mypy"]],
    "benchmark": [["benchmarks/run.py"]],
}
ENDS = ("lowest", "newest")
# Between them, these use every dependency.
SHORT_SELECTION = [
    "tests/interface/test_api.py",
    "tests/interface/test_command_line.py",
    "tests/interface/test_formats.py",
    "tests/interface/test_output.py",
    "tests/interface/test_pictures.py",
    "tests/interface/test_streams.py",
    "tests/physics/test_central.py",
    "tests/symbolic/test_course.py",
    "tests/test_docs.py",
    "tests/test_project.py",
    "tests/worksheets/test_running.py",
]


def set_up(task: str) -> None:
    """Install what a task needs into .venv, unless a stamp shows that this has been done."""
    stamp = VENV / f"installed-{task}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing into .venv; this happens once.", file=sys.stderr)
    project = str(ROOT) + ("" if task == "run" else f"[{task}]")
    steps = [[str(PYTHON), *PIP_INSTALL, "-e", project]]
    if not PYTHON.exists() or not any(VENV.glob("installed-*")):
        steps.insert(0, [sys.executable, "-m", "venv", str(VENV)])
    for step in steps:
        if subprocess.run(step, stdout=sys.stderr).returncode:
            sys.exit("The set-up failed, for the reason above.")
    stamp.write_text(wanted)


def requirements(end: str) -> list[str]:
    """Return what the program and its tests need, pinned to the lowest versions or free of all bounds."""
    import tomllib  # here, so that an older Python reaches the message in main

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    found = []
    for requirement in (*project["dependencies"], *project["optional-dependencies"]["test"]):
        if not (match := re.fullmatch(r"([\w.-]+)>=([\d.]+)(,<[\d.]+)?", requirement)):
            sys.exit(f"pyproject.toml: write {requirement} as NAME>=LOWEST or NAME>=LOWEST,<CAP.")
        found.append(f"{match[1]}=={match[2]}" if end == "lowest" else match[1])
    return found


def try_versions(end: str) -> tuple[int, str]:
    """Run the short selection at one end of the ranges. Return the exit status, and what was printed."""
    python = VENV / end / INTERPRETER
    upgrade = ["--upgrade", "--upgrade-strategy=eager"] if end == "newest" else []
    steps = [
        [sys.executable, "-m", "venv", VENV / end],
        [python, *PIP_INSTALL, "--no-compile", *upgrade, *requirements(end)],
        [python, "-m", "pip", "freeze"],
        [python, "-m", "pytest", "-q", "-p", "no:cacheprovider", *SHORT_SELECTION],
    ]
    # The project itself is not installed, since pip would then hold to its caps.
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    printed = f"On the {end} versions:\n"
    for step in steps:
        done = subprocess.run(
            step, cwd=ROOT, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        )
        printed += done.stdout
        if done.returncode:
            return 1, f"{printed}The {end} versions failed, for the reason above.\n"
    return 0, printed


def versions(ends: tuple[str, ...]) -> int:
    """Try the ends side by side, and print their reports one after the other."""
    with ThreadPoolExecutor() as pool:
        outcomes = list(pool.map(try_versions, ends))
    print(*(printed for _, printed in outcomes), sep="\n")
    return max(status for status, _ in outcomes)


def main(task: str = "", *arguments: str) -> int:
    if tuple(sys.version_info) < (3, 11):
        sys.exit("orbitcalc needs Python 3.11 or later.")
    if task == "versions" and set(arguments) <= set(ENDS):
        return versions(arguments or ENDS)
    if task not in TASKS:
        sys.exit(__doc__)
    set_up(task)
    folder = None if task == "run" else ROOT  # a calculation's file names are relative to the caller
    return max(subprocess.run([PYTHON, *step, *arguments], cwd=folder).returncode for step in TASKS[task])


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
