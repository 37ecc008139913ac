"""Finding and reading the configuration file. docs/configuration.md states its format, which is a promise."""

import codecs
import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, TypeAlias

from orbitcalc.core.bodies import with_own_bodies
from orbitcalc.core.config import CONFIG, Config, default_path
from orbitcalc.core.errors import (
    InputError,
    OrbitError,
    OrbitWarning,
    did_you_mean,
    file_fault,
    listed,
    quoted,
)

FileName: TypeAlias = str | os.PathLike[str]

VARIABLE = "ORBITCALC_CONFIG"
VERSION = 1
MOST_DIGITS = 17
LARGEST_FILE = 1_000_000  # bytes
_KEYS = ("version", "digits", "units", "decimal", "bodies")
_MARKS = {"comma": ",", "point": "."}


@contextmanager
def configured(path: FileName | None, label: str = "--config") -> Iterator[Config]:
    """Use a file for the length of a call: the one named, or else the environment's, or else the default."""
    with using_config(_find(path, label)) as config:
        yield config


@contextmanager
def configured_call(path: FileName | None) -> Iterator[None]:
    """Do the same for a call from Python, whose keyword is `config`."""
    with configured(path, "config") as config:
        for text in config.warnings:
            warnings.warn(text, OrbitWarning, stacklevel=4)  # past the context manager and the function
        yield


@contextmanager
def using_config(config: Config) -> Iterator[Config]:
    """Put a file that was read already in force."""
    token = CONFIG.set(config)
    try:
        with with_own_bodies(config.bodies):
            yield config
    finally:
        CONFIG.reset(token)


def _find(path: FileName | None, label: str) -> Config:
    if path is None:
        if CONFIG.get().path:  # a call inside another, as at the prompt
            return CONFIG.get()._replace(warnings=())
        path, label = os.environ.get(VARIABLE), VARIABLE
        if not path:
            path, label = default_path(), "the configuration file"
            if not os.path.exists(path):
                return Config()
    if not isinstance(path, str | os.PathLike) or not path:
        raise InputError(f"{label} needs a file's name.")
    name = "".join(char if char.isprintable() else "?" for char in os.fsdecode(path))
    try:
        with open(os.path.expanduser(path), "rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except (OSError, ValueError) as error:
        raise InputError(f'{label}: cannot read "{name}": {file_fault(error)}. Check the path.') from None
    try:
        return _read(name, data) if data else Config(name)
    except OrbitError as error:
        raise type(error)(f"{name}: {error}") from None


@lru_cache(maxsize=8)  # each call from Python finds the file again
def _read(name: str, data: bytes) -> Config:
    from orbitcalc.reading.own_bodies import BODY_KEYS, read_bodies

    table = _parse(data)
    if (version := table.get("version", VERSION)) != VERSION or type(version) is not int:
        raise InputError(
            f"version is {quoted(version)}, but this orbitcalc reads only version = {VERSION}, unquoted."
        )
    for key in (key for key in table if key not in _KEYS):
        remedy = did_you_mean(key, _KEYS, f"The keys are {listed(_KEYS)}.")
        if key in BODY_KEYS or (isinstance(table[key], dict) and not table[key].keys().isdisjoint(BODY_KEYS)):
            remedy = "A body's figures go under [bodies.NAME]."
        raise InputError(f"{quoted(key)} is not a key. {remedy}")
    digits, units, decimal = table.get("digits"), table.get("units", []), table.get("decimal")
    if digits is not None and not (type(digits) is int and 1 <= digits <= MOST_DIGITS):
        raise InputError(f"digits needs a whole number from 1 to {MOST_DIGITS}, as in digits = 4.")
    units = [units] if isinstance(units, str) else units
    if not isinstance(units, list) or not all(isinstance(each, str) for each in units):
        raise InputError('units needs a list of texts, as in units = ["mi", "period=min"].')
    if decimal is not None and str(decimal).lower() not in _MARKS:
        raise InputError(f'decimal needs "comma" or "point", but has {quoted(decimal)}.')
    config = Config(
        name, digits=digits, units=tuple(units), decimal_mark=_MARKS.get(str(decimal).lower(), "")
    )
    with using_config(config):  # its decimal mark serves its own values too
        bodies, doubts = read_bodies(table.get("bodies", {}), name, _KEYS)
    return config._replace(bodies=bodies, warnings=tuple(f"{name}: {text}" for text in doubts))


def _parse(data: bytes) -> dict[str, Any]:
    import tomllib

    if len(data) > LARGEST_FILE:
        raise InputError("it is over 1 MB, so it is no configuration file. Check the path.")
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))  # as PowerShell writes
    text = data.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace")
    if "\0" in text:
        raise InputError("it is not a text file. Check the path, or save it as UTF-8.")
    lines = re.split(r"\r\n?|\n", text.replace("\xa0", " "))  # text from a web page has no-break spaces
    try:
        return tomllib.loads("\n".join(lines) + "\n")
    except (ValueError, RecursionError) as error:
        place = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error))
        if not place:
            raise InputError(
                "it is not valid TOML. Look for a quote or a bracket that is not closed."
            ) from None
        line, problem = lines[int(place[2]) - 1].strip(), place[1][0].lower() + place[1][1:]
        if re.fullmatch(r"\w+\s*=\s*[^\"'\[{\s].*", line) and "overwrite" not in problem:
            problem = 'a word, or a number with its unit, needs plain quotes, as in "600 km"'
        raise InputError(f"line {place[2]}, {quoted(line)}, is not valid TOML: {problem}.") from None
