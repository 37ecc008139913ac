"""The streams: what they can display, and messages on stderr."""

import os
import re
import sys
from typing import TYPE_CHECKING, Literal, TextIO

if TYPE_CHECKING:
    from rich.console import Console

GREEK = {
    "alpha": "α", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ", "eta": "η",
    "mu": "μ", "nu": "ν", "pi": "π", "sigma": "σ", "tau": "τ", "phi": "φ", "omega": "ω", "varpi": "ϖ",
    "beta": "β", "rho": "ρ", "psi": "ψ", "Omega": "Ω", "Delta": "Δ", "Phi": "Φ", "theta": "θ",
}  # fmt: skip
_SPELLED = {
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
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-", strict=True))


def to_ascii(text: str) -> str:
    pieces = []
    for previous, character in zip(" " + text, text, strict=False):
        if character in _RAISED:
            if previous not in _RAISED:
                pieces.append("^")
            pieces.append(_RAISED[character])
        else:
            pieces.append(_SPELLED.get(character, character))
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
    """For rich, which by itself would not colour a dumb terminal even when forced."""
    if not has_colour(stream):
        return None
    return "standard" if os.environ.get("TERM") in ("dumb", "unknown") else "auto"


def displayable(text: str, stream: TextIO | None = None) -> str:
    return text if text.isascii() or has_unicode(stream or sys.stdout) else to_ascii(text)


def tame(text: str) -> str:
    """A user's text on one line, with no control character left to steer the terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def without_controls(text: str) -> str:
    """Lines of text, with nothing left to steer the terminal but tabs and line ends."""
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


def say(level: str, *messages: str) -> None:
    """Errors, warnings and notes, a line each."""
    colour = {"error": "31", "warning": "33", "note": "36"}[level]
    prefix = f"\x1b[1;{colour}m{level}:\x1b[0m" if has_colour(sys.stderr) else f"{level}:"
    lines = "".join(f"{prefix} {without_controls(message)}\n" for message in messages)
    sys.stdout.flush()
    sys.stderr.write(displayable(lines, sys.stderr))
