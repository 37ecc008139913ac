"""The command line. It starts for every sum, so each part is imported only by the calls that need it."""

import gc
import os
import sys
from typing import TYPE_CHECKING, Any

from orbitcalc.cli.status import INTERRUPTED

if TYPE_CHECKING:
    from orbitcalc.cli.application import app

__all__ = ["app", "main"]


def main() -> None:
    # No call multiplies matrices, and starting a pool of threads for that slows NumPy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage; long jobs collect their own.
    gc.disable()
    try:
        from orbitcalc.cli.command_list import CALCULATIONS

        if sys.argv[1:] and sys.argv[1] in CALCULATIONS:
            # Imported from deep in Typer's calls, it straddles two blocks of Python's stack, and the
            # second block is mapped and unmapped some 600 times.
            import numpy  # noqa: F401

        from orbitcalc.cli.application import app

        app()
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    finally:
        gc.freeze()  # spares the last collection at exit


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the list of commands and their options can be read without Typer.
    if name != "app":
        raise AttributeError(f"module 'orbitcalc.cli' has no attribute {name!r}")
    from orbitcalc.cli.application import app

    return app
