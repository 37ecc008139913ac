"""The streams: what they can display, and messages on stderr."""

import codecs
import io
import os
import sys
from typing import TYPE_CHECKING, TextIO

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
}
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-", strict=True))


def to_ascii(text: str) -> str:
    pieces = []
    for previous, character in zip(" " + text, text, strict=False):
        if character in _RAISED:
            pieces.append("^" * (previous not in _RAISED) + _RAISED[character])
        else:
            pieces.append(_SPELLED.get(character, character))
    return "".join(pieces)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return to_ascii(error.object[error.start : error.end]).encode("ascii", "replace").decode(), error.end


def prepare_streams() -> None:
    """Let no character, ours or the user's, stop the output."""
    codecs.register_error("orbitcalc.spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="orbitcalc.spell_out")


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
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def displayable(text: str, stream: TextIO | None = None) -> str:
    return text if text.isascii() or has_unicode(stream or sys.stdout) else to_ascii(text)


def tame(text: str) -> str:
    """A user's text on one line, with no control character left to steer the terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def console(stream: TextIO | None = None) -> "Console":
    from rich.console import Console

    class QuietPipe(Console):
        def on_broken_pipe(self) -> None:
            raise BrokenPipeError  # rich would exit with 1, which here means a wrong answer

    return QuietPipe(file=stream or sys.stdout, markup=False, emoji=False, highlight=False)


def say(level: str, *messages: str) -> None:
    """Errors, warnings and notes, a line each."""
    colour = {"error": "31", "warning": "33", "note": "36"}[level]
    prefix = f"\x1b[1;{colour}m{level}:\x1b[0m" if has_colour(sys.stderr) else f"{level}:"
    sys.stdout.flush()
    sys.stderr.write(displayable("".join(f"{prefix} {message}\n" for message in messages), sys.stderr))
