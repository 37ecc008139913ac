"""What the user's configuration file says, for the length of one call. `reading/config.py` reads it."""

import os
import sys
from collections.abc import Mapping
from contextvars import ContextVar
from types import MappingProxyType
from typing import NamedTuple

from orbitcalc.core.bodies import Body


class Config(NamedTuple):
    """The contents of a configuration file."""

    path: str = ""  # empty if no file was read
    bodies: Mapping[str, Body] = MappingProxyType({})
    digits: int | None = None
    units: tuple[str, ...] = ()  # each as --unit takes it
    decimal_mark: str = ""  # only for a number that would otherwise be refused
    warnings: tuple[str, ...] = ()  # about how its values were read


NO_CONFIG = Config()
CONFIG: ContextVar[Config] = ContextVar("config", default=NO_CONFIG)


def default_path() -> str:
    """Return the place of the file that is read if none is named."""
    folder = os.environ.get("XDG_CONFIG_HOME", "")
    if not os.path.isabs(folder):
        usual = {"darwin": "~/Library/Application Support", "win32": os.environ.get("APPDATA")}
        folder = os.path.expanduser(usual.get(sys.platform) or "~/.config")
    return os.path.join(folder, "orbitcalc", "config.toml")
