"""From the words typed to an exit status."""

import sys
from collections.abc import Sequence

from orbitcalc import __version__
from orbitcalc.cli.commands import COMMANDS
from orbitcalc.core.errors import InputError, OrbitError, did_you_mean, listed, quoted
from orbitcalc.output.terminal import prepare_streams, say

SOLVED, WRONG_ANSWER, BAD_INPUT, FAILED_ROWS = 0, 1, 2, 3


def run(words: Sequence[str]) -> int:
    prepare_streams()
    try:
        return _dispatch(list(words))
    except OrbitError as error:
        if _wants_json(words):
            import json

            print(json.dumps(error.record()), file=sys.stderr)
        else:
            say("error", str(error))
        return BAD_INPUT


def _wants_json(words: Sequence[str]) -> bool:
    """Read from the raw words, since the error may be that they cannot be parsed."""
    line = " ".join(words).lower().replace("=", " ") + " "
    return "--json" in words or "--format json " in line or "--format jsonl " in line


def _dispatch(words: list[str]) -> int:
    if words[:1] == ["help"]:
        words = [*words[1:], "--help"]
    if "--version" in words:
        print(f"orbitcalc {__version__}")
        return SOLVED
    if not words or words[0] in ("--help", "-h"):
        from orbitcalc.cli.help import overview

        sys.stdout.write(overview())
        return SOLVED
    command = words[0].replace("_", "-").lower()
    if command not in COMMANDS:
        remedy = did_you_mean(command, COMMANDS, f"Start with one of {listed(COMMANDS, 'or')}.")
        raise InputError(f"{quoted(words[0])} is not a command. {remedy}")
    if "--help" in words or "-h" in words:
        from orbitcalc.cli.help import command_help

        sys.stdout.write(command_help(command))
        return SOLVED
    from orbitcalc.cli.parsing import invoke

    return invoke(command, words[1:])
