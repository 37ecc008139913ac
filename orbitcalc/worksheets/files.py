"""Reading a worksheet's file as lines of text."""

import sys
from itertools import islice
from typing import BinaryIO

from orbitcalc.core.errors import InputError, file_fault, quoted
from orbitcalc.tables.text import InputFile
from orbitcalc.worksheets.syntax import MOST_LINES

_NOT_TEXT = {b"PK\x03\x04": "an office document", b"%PDF": "a PDF", b"{\\rtf": "rich text"}


def read_file(path: str, encoding: str | None) -> tuple[list[str], list[str]]:
    """Return the lines, up to one past the limit, and any warnings. `-` is standard input."""
    if path == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed. Name a file.")
        return _read(sys.stdin.buffer, path, encoding)
    try:
        stream = open(path, "rb")  # noqa: SIM115
    except (OSError, ValueError) as error:
        remedy = "To run a line, put -c before it." if " " in path or "=" in path else "Check the path."
        raise InputError(f"cannot read {quoted(path)}: {file_fault(error)}. {remedy}") from None
    with stream:
        return _read(stream, path, encoding)


def _read(stream: BinaryIO, path: str, encoding: str | None) -> tuple[list[str], list[str]]:
    file = InputFile(stream, path, encoding)
    try:
        form = next((form for start, form in _NOT_TEXT.items() if file.start.startswith(start)), "")
        if form or "\0" in file.opening:
            raise InputError(f"{file.name} is {form or 'not text'}. Save it as plain text.")
        return [text for _, text in islice(file.numbered_lines(), MOST_LINES + 1)], file.warnings
    except InputError as error:  # worded for a table
        raise InputError(str(error).removeprefix("--input: ").replace("a table", "a worksheet")) from None
