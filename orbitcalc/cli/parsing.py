"""The Typer subcommands, made from the list of options. Only the one called is built."""

import inspect
import re
from collections.abc import Sequence
from typing import Any

import typer

from orbitcalc.cli.commands import CALCULATIONS, COMMANDS
from orbitcalc.cli.options import FORMATS, SHELLS, Option, options_of
from orbitcalc.core.errors import WHICH_MASS, InputError, did_you_mean, listed, nearest, quoted


class Arguments:
    """What was typed: each option's texts, or its switch, and the words that belong to no option."""

    def __init__(self, values: dict[str, Any], words: Sequence[str], options: Sequence[Option]) -> None:
        self.values, self.words = values, words
        self._flags = {option.name: option.flags for option in options}

    def every(self, name: str) -> list[str]:
        return self.values.get(name) or []

    def switch(self, name: str) -> bool:
        return bool(self.values.get(name))

    def label(self, name: str) -> str:
        """The flag as it was typed, unless that was its short form."""
        typed = {word.partition("=")[0] for word in self.words}
        flags = self._flags[name]
        alias = next((flag for flag in flags[1:] if flag in typed and flag.startswith("--")), None)
        return alias if alias and flags[0] not in typed else flags[0]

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


def invoke(command: str, words: list[str]) -> int:
    options = options_of(command)
    words = _checked(command, words, options)

    def subcommand(context: typer.Context, **values: Any) -> int:
        return _execute(command, Arguments(values, words, options), context.args)

    # Declaring an option costs Typer time, and one that was not typed has nothing to say.
    typed = {word.partition("=")[0] if word.startswith("--") else word[:2] for word in words}
    parameters = [inspect.Parameter("context", inspect.Parameter.KEYWORD_ONLY, annotation=typer.Context)]
    for option in (option for option in options if typed.intersection(option.flags)):
        default, annotation = (None, list[str] | None) if option.value else (False, bool)
        declared = typer.Option(default, *option.flags, help=option.help)
        parameters.append(
            inspect.Parameter(
                option.name, inspect.Parameter.KEYWORD_ONLY, default=declared, annotation=annotation
            )
        )
    vars(subcommand)["__signature__"] = inspect.Signature(parameters)
    subcommand.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
    app.command(command, help=COMMANDS[command].summary, context_settings={"allow_extra_args": True})(
        subcommand
    )
    # Not by main(), which would turn a closed pipe into exit status 1.
    built = typer.main.get_command(app)
    with built.make_context(command, list(words)) as context:
        status: int = built.invoke(context)
    return status


def _checked(command: str, words: list[str], options: Sequence[Option]) -> list[str]:
    """Meet a misspelt flag, a missing value or a stray word with its remedy. Forgive case and underscores."""
    by_flag = {flag: option for option in options for flag in option.flags}
    checked: list[str] = []
    pending = list(reversed(words))
    while pending:
        word = pending.pop()
        if not re.match(r"--|-[a-zA-Z]", word):
            if command in CALCULATIONS or (word.startswith("-") and word != "-"):
                raise InputError(_stray(word, checked))
            checked.append(word)
            continue
        flag, equals, value = word.partition("=")
        if flag.startswith("--"):
            flag = flag.lower().replace("_", "-")
        elif re.match(r"-[a-zA-Z][-+.\d]", word):
            flag, equals, value = word[:2], "=", word[2:]
        if flag not in by_flag:
            raise InputError(_unknown(command, flag, by_flag))
        option = by_flag[flag]
        if equals and not option.value:
            raise InputError(f"{flag} takes no value.")
        if option.value and not equals:
            short_flags = () if option.value == "FORMULA" else by_flag  # -r is a spring's force
            if not pending or pending[-1] in short_flags or re.match("--[a-zA-Z]", pending[-1]):
                raise InputError(f"{flag} needs a value: {option.help}.")
            value = pending.pop()
        checked += [flag, value] if option.value else [flag]
    return checked


def _stray(word: str, before: list[str]) -> str:
    if len(before) > 1 and before[-2].startswith("-") and not re.match("--[a-z]", before[-1]):
        meant = quoted(f"{before[-1]} {word}")
        return f"{quoted(word)} belongs to no flag. Quote a value that has spaces: {before[-2]} {meant}."
    return (
        f"{quoted(word)} belongs to no flag. Say what it is, as in --radius 7000km; --help lists the flags."
    )


def _unknown(command: str, flag: str, known: dict[str, Option]) -> str:
    if flag == "--mass" and "--mass1" in known:
        return WHICH_MASS
    start = f"{command} has no {quoted(flag)[1:-1]}."
    if flag == "--velocity" and "--speed" in known:
        return f"{start} Did you mean --speed?"
    close = (
        nearest(flag, known, cutoff=0.8)
        or [each for each in known if each.startswith(flag) and len(flag) > 3][:2]
    )
    owners = [name for name in CALCULATIONS if any(flag in option.flags for option in options_of(name))]
    if owners:
        return f"{start} It belongs to {listed(owners[:3])}; --help lists this command's flags."
    return (
        f"{start} Did you mean {listed(close, 'or')}?"
        if close
        else f"{start} `orbitcalc {command} --help` lists its flags."
    )


def _execute(command: str, arguments: Arguments, words: list[str]) -> int:
    if command == "completions":
        from orbitcalc.cli.completions import script

        if len(words) != 1:
            raise InputError(f"completions needs one shell: {listed(SHELLS, 'or')}.")
        print(script(chosen(words[0], SHELLS, "completions")), end="")
        return 0
    if command == "bodies":
        from orbitcalc.output.constants import print_bodies
        from orbitcalc.output.display import checked_digits
        from orbitcalc.problems.bodies import chosen_bodies

        digits = checked_digits(arguments.integer("digits"), default=10)
        print_bodies(chosen_bodies(" ".join(words) if words else None), arguments.format or "table", digits)
        return 0
    from orbitcalc.cli.calculate import calculate

    return calculate(command, arguments)
