"""What can be wrong with a question, and the wording that error messages share."""

import difflib
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple, Self

QUOTED_LENGTH = 40
THE_COMMAND = "command"  # stands for the command's name, among a suggestion's changes


class Suggestion(NamedTuple):
    """A change to the typed line. An error offers it only once `cli/trying.py` has solved the new line."""

    sentence: str  # {} stands for the new flag or command, and {line} for the whole new line
    # What takes each flag's place: another flag, a flag and a value ({} is the typed one), or nothing.
    changes: Mapping[str, str]
    otherwise: str = ""  # something true to say if the new line fails too


class OrbitError(ValueError):
    """A question that cannot be answered. The message says what to change."""

    kind = "invalid"
    suggestions: tuple[Suggestion, ...] = ()

    def suggesting(self, *suggestions: Suggestion) -> Self:
        self.suggestions = suggestions
        return self

    def record(self) -> dict[str, dict[str, str]]:
        """Return the error as the JSON formats show it."""
        return {"error": {"kind": self.kind, "message": str(self)}}


class InputError(OrbitError):
    """A value, name or file that cannot be read."""


class UnitError(InputError):
    """A unit that is missing, unknown or of the wrong dimension."""

    kind = "unit"


class MissingError(OrbitError):
    """Too few givens."""

    kind = "missing"


class ConflictError(OrbitError):
    """Givens that contradict each other."""

    kind = "conflict"


class ImpossibleError(OrbitError):
    """Givens that no orbit has."""

    kind = "impossible"


class NumericalError(OrbitError):
    """A calculation that overflowed or did not converge."""

    kind = "numerical"


class OrbitWarning(UserWarning):
    """An answer that is legal but suspect."""


def quoted(text: object) -> str:
    """Quote a user's text for a one-line message: cut short, and with control characters escaped."""
    shown = str(text)
    if len(shown) > QUOTED_LENGTH:
        shown = shown[: QUOTED_LENGTH - 3] + "..."
    escaped = "".join(char if char.isprintable() else repr(char)[1:-1] for char in shown)
    return f'"{escaped}"'


def file_fault(error: OSError | ValueError) -> str:
    """Return the reason why a file could not be opened."""
    return (getattr(error, "strerror", None) or "that is not a file's name").lower()


def listed(words: Iterable[str], last: str = "and") -> str:
    """Join words as a sentence does: "a, b and c"."""
    *others, final = list(words) or [""]
    return f"{', '.join(others)} {last} {final}" if others else final


def nearest(word: str, choices: Iterable[str], count: int = 1, cutoff: float = 0.6) -> list[str]:
    """Return the choices that are spelt most like the word, whatever the letter case."""
    by_lower = {choice.lower(): choice for choice in choices}
    return [by_lower[match] for match in difflib.get_close_matches(word.lower(), by_lower, count, cutoff)]


def did_you_mean(word: str, choices: Iterable[str], otherwise: str, count: int = 1) -> str:
    """Return a question that suggests the nearest choices, or `otherwise` if none is near."""
    close = nearest(word, choices, count)
    return f"Did you mean {listed(close, 'or')}?" if close else otherwise


def which_mass(takes: Collection[str]) -> InputError:
    """Return the error for a plain --mass, worded for a command that takes these givens."""
    text = "--mass could be either body's. Use --mass1 for the central body, or --mass2 for the orbiting one."
    if "wet_mass" in takes:
        text += " For propellant, the craft's is --wet-mass."
    elif "apsidal_angle" in takes:
        text += " About a fixed centre, use --reduced-mass."
    return InputError(text)
