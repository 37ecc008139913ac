"""The entry point of the `orbitcalc` program."""

import gc
import os
import sys

INTERRUPTED = 130  # the status that a shell reports after Ctrl-C
# Imports and long tables make many objects and little garbage, so the collector need seldom run.
OBJECTS_BETWEEN_COLLECTIONS = 100_000


def start() -> None:
    """Set the process up for a short run, run the command line, and exit with its status."""
    # No call multiplies matrices, and starting a pool of threads for that slows NumPy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    try:
        from orbitcalc.cli import app

        app()
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    finally:
        gc.freeze()  # Python would otherwise collect once more on its way out


if __name__ == "__main__":
    start()
