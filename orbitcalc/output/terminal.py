"""What a terminal can display, and messages on stderr.

rich is imported only by the functions that return its objects, because --get and --version do without it.
"""

import os
import re
import sys
from typing import TYPE_CHECKING, Literal, TextIO

from orbitcalc.core.greek import GREEK

if TYPE_CHECKING:
    from rich.console import Console
    from rich.progress import Progress

_IN_ASCII = {
    **{letter: name for name, letter in GREEK.items()},
    "±": "+/-",
    "×": "*",
    "√": "sqrt",
    "∛": "cbrt",
    "°": " deg",
    "−": "-",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "⇒": "=>",
    "→": "->",
    "∞": "inf",
    "∫": "integral",
    "″": '"',
    "′": "'",
    "…": "...",
    "·": ".",
    "\N{COMBINING RIGHT ARROW ABOVE}": "",
    "\N{COMBINING DOT ABOVE}": "'",
    **dict(zip("╭╮╰╯─│", "++++-|", strict=True)),
}
_SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-", strict=True))

_LEVEL_COLOURS = {"error": 31, "warning": 33, "note": 36}  # ANSI red, yellow and cyan


def to_ascii(text: str) -> str:
    """Return text with its mathematical signs spelled out, so that "μ²" becomes "mu^2"."""
    pieces = []
    for previous, character in zip(" " + text, text, strict=False):
        if character in _SUPERSCRIPTS:
            if previous not in _SUPERSCRIPTS:
                pieces.append("^")
            pieces.append(_SUPERSCRIPTS[character])
        else:
            pieces.append(_IN_ASCII.get(character, character))
    return "".join(pieces)


def has_unicode(stream: TextIO) -> bool:
    # Python switches to UTF-8 by itself under LANG=C, but the terminal has not.
    locale = os.environ.get("LC_ALL") or os.environ.get("LANG")
    if (
        locale in ("C", "POSIX")
        and not os.environ.get("PYTHONUTF8")
        and not os.environ.get("PYTHONIOENCODING")
    ):
        return False
    return (stream.encoding or "utf-8").lower().replace("-", "").startswith("utf")


def has_colour(stream: TextIO) -> bool:
    if os.environ.get("NO_COLOR"):
        return False
    if os.environ.get("FORCE_COLOR", "") not in ("", "0"):
        return True
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def colour_system(stream: TextIO) -> Literal["auto", "standard"] | None:
    """Return the colour system for rich, which alone would not colour a dumb terminal even when forced."""
    if not has_colour(stream):
        return None
    return "standard" if os.environ.get("TERM") in ("dumb", "unknown") else "auto"


def displayable(text: str, stream: TextIO | None = None) -> str:
    """Return text as the stream, by default stdout, can show it."""
    return text if text.isascii() or has_unicode(stream or sys.stdout) else to_ascii(text)


def single_line(text: str) -> str:
    """Return a user's text on one line, with no control character that could steer the terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def without_controls(text: str) -> str:
    """Return text with a space for each control character, other than tabs and line ends."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", " ", text)


def console(stream: TextIO | None = None) -> "Console":
    from rich.console import Console

    stream = stream or sys.stdout
    return Console(
        file=stream,
        force_terminal=stream.isatty() or has_colour(stream),
        color_system=colour_system(stream),
        markup=False,
        emoji=False,
        highlight=False,
    )


def progress_display() -> "Progress":
    """Return a progress bar for stderr, which leaves nothing behind when it stops."""
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    columns = (BarColumn(), TaskProgressColumn(), TextColumn("{task.description}"))
    return Progress(*columns, console=console(sys.stderr), transient=True, redirect_stdout=False)


def say(level: str, *messages: str) -> None:
    """Write messages to stderr, a line each. The level is "error", "warning" or "note"."""
    colour = _LEVEL_COLOURS[level]
    prefix = f"\x1b[1;{colour}m{level}:\x1b[0m" if has_colour(sys.stderr) else f"{level}:"
    sys.stdout.flush()
    for message in messages:
        text = displayable(without_controls(message), sys.stderr)
        if sys.stderr.isatty():  # a terminal would break the line inside a word
            text = _wrapped_after(f"{level}: ", text)
        sys.stderr.write(f"{prefix} {text}\n")


def _wrapped_after(prefix: str, text: str) -> str:
    """Wrap a message that follows a prefix. A command in backticks stays whole, so that it can be copied."""
    import shutil
    import textwrap

    unbreakable = re.sub(r"`[^`]*`", lambda command: command[0].replace(" ", "\0"), text)
    wrapper = textwrap.TextWrapper(
        shutil.get_terminal_size().columns,
        subsequent_indent="  ",
        break_long_words=False,
        break_on_hyphens=False,
    )
    lines = (prefix + unbreakable).split("\n")
    return "\n".join(map(wrapper.fill, lines)).removeprefix(prefix).replace("\0", " ")
