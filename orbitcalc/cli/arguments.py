"""A command's words once they are parsed, and the checks that Typer's parser does not make."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import Any

from orbitcalc.cli.command_list import COMMANDS
from orbitcalc.cli.options import FORMATS, Option, flags_of, normalised, option_named
from orbitcalc.cli.suggestions import missing_value, stray_word, unknown_flag, unwanted_value
from orbitcalc.core.errors import InputError, did_you_mean, listed, quoted


class Arguments:
    """The options that were typed after a command, by name. Values are still text."""

    def __init__(
        self, command_name: str, values: Mapping[str, Any], words: Sequence[str], operands: Sequence[str] = ()
    ) -> None:
        self.command_name = command_name
        self.values = values  # for each option that was typed, its texts, or True for a switch
        self.operands = operands  # the words that follow no flag
        self._typed_flags = [normalised(word.partition("=")[0]) for word in words if word.startswith("--")]

    def every(self, name: str) -> list[str]:
        """Return all the values of an option that may be repeated."""
        return list(self.values.get(name, ()))

    def with_values(self, values: Mapping[str, Any]) -> "Arguments":
        """Return the same arguments with other values for some options."""
        return Arguments(self.command_name, {**self.values, **values}, self._typed_flags, self.operands)

    def switch(self, name: str) -> bool:
        return bool(self.values.get(name))

    def label(self, name: str) -> str:
        """Return the flag to name in a message: the long one that was typed, or else the main one."""
        flags = option_named(self.command_name, name).flags
        return next((flag for flag in flags if flag in self._typed_flags), flags[0])

    def one(self, name: str) -> str | None:
        """Return the value of an option that takes only one, or None if it was not typed."""
        texts = list(dict.fromkeys(self.every(name)))
        if len(texts) > 1:
            raise InputError(f"{self.label(name)} is given more than once. Keep one.")
        return texts[0] if texts else None

    def integer(self, name: str) -> int | None:
        text = self.one(name)
        if text is not None and not re.fullmatch(r"[-+]?[0-9]{1,9}", text.strip()):
            raise InputError(f"{self.label(name)} needs a whole number, but got {quoted(text)}.")
        return None if text is None else int(text)

    def choice(self, name: str, choices: Collection[str]) -> str | None:
        text = self.one(name)
        return None if text is None else chosen(text, choices, self.label(name))

    @property
    def format(self) -> str | None:
        """The output format that --format or --json asks for, if either does."""
        format_name = self.choice("format", FORMATS)
        if self.switch("json") and format_name not in (None, "json"):
            raise InputError(f"--json and --format {format_name} ask for different formats. Keep one.")
        return "json" if self.switch("json") else format_name


def chosen(text: str, choices: Collection[str], label: str) -> str:
    """Return the choice that a text names in any letter case, or raise an error that lists the choices."""
    if text.lower() not in choices:
        remedy = did_you_mean(text, choices, f"Use {listed(choices, 'or')}.")
        raise InputError(f"{label}: {quoted(text)} is not one of the choices. {remedy}")
    return text.lower()


def parsed_arguments(
    command_name: str, parsed: Mapping[str, Any], unclaimed: Sequence[str], words: Sequence[str]
) -> Arguments:
    """Check what the parser made of the `words`, and return it as Arguments.

    `parsed` has the values by option name, and `unclaimed` has the words that no option took.
    """
    values: dict[str, Any] = {}
    for name, texts in parsed.items():
        option = option_named(command_name, name)
        if option.value:
            values[name] = [_checked_value(command_name, option, text, words) for text in texts]
        else:
            values[name] = True
    for word in unclaimed:
        if word.startswith("-") and word != "-":
            # Of -speed, a parser takes -e and its value, and leaves only -sp.
            if word not in words:
                word = next((whole for whole in words if whole.startswith(word)), word)
            raise _unclaimed_error(command_name, word, words)
        if not COMMANDS[command_name].operands:
            raise stray_word(command_name, word, words)
    return Arguments(command_name, values, words, unclaimed)


def misused_flag(command_name: str, words: Sequence[str]) -> InputError:
    """Return the error for a switch with a value, or for a flag that ends the line without one."""
    options = flags_of(command_name)
    for flag in (normalised(word.partition("=")[0]) for word in words if "=" in word):
        if flag in options and not options[flag].value:
            return unwanted_value(flag)
    last = normalised(words[-1])
    if last not in options:
        return _unclaimed_error(command_name, words[-1], words)
    return missing_value(last, options[last])


def _unclaimed_error(command_name: str, word: str, words: Sequence[str]) -> InputError:
    """Return the error for a word that no option took, which is an unknown flag or a stray word."""
    flag = word.partition("=")[0]
    if re.match(r"-[a-zA-Z][-+.\d]", flag) and f"-{flag}" not in flags_of(command_name):  # -x5, but not -m1
        flag = flag[:2]
    if re.match("--|-[a-zA-Z]", flag) and normalised(flag) not in flags_of(command_name):
        return unknown_flag(command_name, normalised(flag))
    return stray_word(command_name, word, words)


def _checked_value(command_name: str, option: Option, text: str, words: Sequence[str]) -> str:
    """Return an option's value, unless it is really the next flag or the rest of a misspelt one.

    The parser gives a flag whatever follows it, so it takes -speed for -e with the value ed.
    """
    is_short_flag = text in flags_of(command_name) and option.value != "FORMULA"  # -r is a spring's force
    if is_short_flag or re.match("--[a-zA-Z]", text):
        for before, word in pairwise(words):
            if word == text and normalised(before) in option.flags:
                raise missing_value(normalised(before), option)
    if option.short and text and option.short + text in words:
        if text.startswith("="):
            return text[1:]
        if not re.match(r"[-+.\d]", text):
            raise _unclaimed_error(command_name, option.short + text, words)
    return text
