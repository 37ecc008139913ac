"""A command's words once they are parsed, and what can be wrong with them."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from orbitcalc.cli.command_list import COMMANDS
from orbitcalc.cli.options import FORMATS, Option, flags_of, normalised, option_named
from orbitcalc.cli.suggestions import missing_value, stray_word, unknown_flag, unwanted_value
from orbitcalc.core.errors import InputError, did_you_mean, listed, quoted


class Arguments:
    def __init__(
        self, command: str, values: Mapping[str, Any], words: Sequence[str], operands: Sequence[str] = ()
    ) -> None:
        """`values` has each typed option's texts, or True. `operands` are the `words` that follow no flag."""
        self.command, self.values, self.operands = command, values, operands
        self._typed = [normalised(word.partition("=")[0]) for word in words if word.startswith("--")]

    def every(self, name: str) -> list[str]:
        return list(self.values.get(name, ()))

    def switch(self, name: str) -> bool:
        return bool(self.values.get(name))

    def label(self, name: str) -> str:
        """The flag as it was typed, unless that was its short form."""
        flags = option_named(self.command, name).flags
        return next((flag for flag in flags if flag in self._typed), flags[0])

    def one(self, name: str) -> str | None:
        texts = list(dict.fromkeys(self.every(name)))
        if len(texts) > 1:
            raise InputError(f"{self.label(name)} is given more than once. Keep one.")
        return texts[0] if texts else None

    def integer(self, name: str) -> int | None:
        text = self.one(name)
        if text is not None and not re.fullmatch(r"[-+]?[0-9]{1,9}", text.strip()):
            raise InputError(f"{self.label(name)} needs a whole number, but got {quoted(text)}.")
        return None if text is None else int(text)

    def choice(self, name: str, choices: Sequence[str]) -> str | None:
        text = self.one(name)
        return None if text is None else chosen(text, choices, self.label(name))

    @property
    def format(self) -> str | None:
        form = self.choice("format", FORMATS)
        if self.switch("json") and form not in (None, "json"):
            raise InputError(f"--json and --format {form} ask for different formats. Keep one.")
        return "json" if self.switch("json") else form


def chosen(text: str, choices: Sequence[str], label: str) -> str:
    if text.lower() not in choices:
        remedy = did_you_mean(text, choices, f"Use {listed(choices, 'or')}.")
        raise InputError(f"{label}: {quoted(text)} is not one of the choices. {remedy}")
    return text.lower()


def parsed_arguments(
    command: str, parsed: Mapping[str, Any], unclaimed: Sequence[str], words: Sequence[str]
) -> Arguments:
    """From what a parser made of the `words`: values by option's name, and the words that no option took."""
    values: dict[str, Any] = {}
    for name, texts in parsed.items():
        option = option_named(command, name)
        values[name] = [_value(command, option, text, words) for text in texts] if option.value else True
    for word in unclaimed:
        if word.startswith("-") and word != "-":
            # Of -speed, a parser takes -e and its value, and leaves only -sp.
            whole = word if word in words else next((w for w in words if w.startswith(word)), word)
            raise _unclaimed(command, whole, words)
        if not COMMANDS[command].operands:
            raise stray_word(command, word, words)
    return Arguments(command, values, words, unclaimed)


def misused_flag(command: str, flag: str, words: Sequence[str]) -> InputError:
    """For a switch with a value, or a flag that ends the line without one."""
    option = flags_of(command)[flag]
    if not option.value:
        return unwanted_value(flag)
    if normalised(words[-1]) != flag:
        return _unclaimed(command, words[-1], words)
    return missing_value(flag, option)


def _unclaimed(command: str, word: str, words: Sequence[str]) -> InputError:
    flag = word.partition("=")[0]
    if re.match(r"-[a-zA-Z][-+.\d]", flag) and f"-{flag}" not in flags_of(command):  # -x5, but not -m1
        flag = flag[:2]
    if re.match("--|-[a-zA-Z]", flag) and normalised(flag) not in flags_of(command):
        return unknown_flag(command, normalised(flag))
    return stray_word(command, word, words)


def _value(command: str, option: Option, text: str, words: Sequence[str]) -> str:
    """A parser gives a flag whatever follows it, even the next flag or the rest of a word."""
    is_short_flag = text in flags_of(command) and option.value != "FORMULA"  # -r is a spring's force
    if is_short_flag or re.match("--[a-zA-Z]", text):
        for before, word in pairwise(words):
            if word == text and normalised(before) in option.flags:
                raise missing_value(normalised(before), option)
    if option.short and text and option.short + text in words:
        if text.startswith("="):
            return text[1:]
        if not re.match(r"[-+.\d]", text):
            raise _unclaimed(command, option.short + text, words)
    return text
