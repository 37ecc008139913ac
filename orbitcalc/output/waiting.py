"""A bar on the terminal for a search that keeps its user waiting."""

import sys
from time import monotonic
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

PATIENCE = 1.0  # seconds


class SearchBar:
    """Called with the part that is done. It clears itself at 1."""

    def __init__(self) -> None:
        self._start: float | None = None
        self._bar: Progress | None = None

    def __call__(self, part: float) -> None:
        if part >= 1:
            if self._bar:
                self._bar.stop()
            self._start = self._bar = None
        elif self._bar:
            self._bar.update(self._bar.task_ids[0], completed=part)
        elif self._start is None:
            self._start = monotonic()
        elif monotonic() - self._start >= PATIENCE and sys.stderr.isatty():
            self._bar = _started(part)


def _started(part: float) -> "Progress":
    from rich import progress

    from orbitcalc.output.terminal import console

    columns = (progress.BarColumn(), progress.TaskProgressColumn(), progress.TextColumn("{task.description}"))
    bar = progress.Progress(*columns, console=console(sys.stderr), transient=True, redirect_stdout=False)
    bar.add_task("searching the window", total=1, completed=part)  # type: ignore[arg-type]
    bar.start()
    return bar
