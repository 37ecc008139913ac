"""A bar on the terminal for a search that keeps its user waiting."""

import sys
from time import monotonic
from typing import TYPE_CHECKING

from orbitcalc.output.terminal import progress_display

if TYPE_CHECKING:
    from rich.progress import Progress

PATIENCE = 1.0  # seconds before the bar appears


class SearchBar:
    """A search calls this with the fraction of its work that is done. The bar clears itself at 1."""

    def __init__(self) -> None:
        self._start: float | None = None
        self._bar: Progress | None = None

    def __call__(self, fraction: float) -> None:
        if fraction >= 1:
            if self._bar:
                self._bar.stop()
            self._start = self._bar = None
        elif self._bar:
            self._bar.update(self._bar.task_ids[0], completed=fraction)
        elif self._start is None:
            self._start = monotonic()
        elif monotonic() - self._start >= PATIENCE and sys.stderr.isatty():
            self._bar = _started(fraction)


def _started(fraction: float) -> "Progress":
    bar = progress_display()
    bar.add_task("searching", total=1, completed=fraction)  # type: ignore[arg-type]
    bar.start()
    return bar
