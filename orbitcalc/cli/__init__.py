"""The command line. It starts for every sum, so each part is imported only by the calls that need it."""

import gc
import os
import sys


def main() -> None:
    # No call multiplies matrices, and starting a pool of threads for that slows NumPy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage; long jobs turn the collector on again.
    gc.disable()
    try:
        from orbitcalc.cli.app import run

        status = run(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = 130
    except OSError as error:
        # Leave nothing for Python to flush, and complain of, on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 0 if isinstance(error, BrokenPipeError) else 2
        if status:
            print(f"error: cannot read or write: {error.strerror or error}.", file=sys.stderr)
    gc.freeze()  # spares the last collection at exit
    sys.exit(status)
