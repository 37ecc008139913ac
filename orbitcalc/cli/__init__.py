"""The command line. It starts anew for every sum, so each part is imported only by the calls that need it."""

from orbitcalc.cli.application import app

__all__ = ["app"]
