"""The command line as a process of its own."""

import atexit
import os

from orbitcalc.cli import main


def start() -> None:
    # Taking the interpreter apart is a fiftieth of a call, and the streams are flushed by then.
    # This handler is the first to be registered, so it runs after those of any library.
    status = 1
    atexit.register(lambda: os._exit(status))
    try:
        main()
    except SystemExit as end:
        status = end.code if isinstance(end.code, int) else 1
        raise


if __name__ == "__main__":
    start()
