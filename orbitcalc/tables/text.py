"""A file's bytes as lines of text, whatever its encoding and line ends."""

import codecs
import io
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import BinaryIO

from orbitcalc.core.errors import InputError, file_fault, quoted

LONGEST_LINE = 1_000_000  # characters; also how much is read at a time
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_NOT_TEXT = {
    b"PK\x03\x04": "a spreadsheet or a zip archive. Save it as CSV.",
    b"\xd0\xcf\x11\xe0": "a spreadsheet. Save it as CSV.",
    b"\x1f\x8b": "compressed. Unpack it, as with `zcat FILE | orbitcalc ... --input -`.",
}


class TextFile:
    def __init__(self, stream: BinaryIO, path: str, encoding: str | None) -> None:
        self.name = "standard input" if path == "-" else quoted(os.path.basename(path) or path)
        self.warnings: list[str] = []
        self._bytes = stream
        self._size = 0
        with suppress(io.UnsupportedOperation):  # a stream in memory has no descriptor
            self._size = os.fstat(stream.fileno()).st_size if stream.seekable() else 0
        self._unread = self._bytes.read(LONGEST_LINE)
        for magic, what in _NOT_TEXT.items():
            if self._unread.startswith(magic):
                raise InputError(f"--input: {self.name} is {what}")
        self._decoder = io.IncrementalNewlineDecoder(self._decoder_for(encoding), translate=True)
        self._unfinished, self._count = "", 0
        self.head = self._next_block() or []
        start = "".join(self.head)[:4096]
        if "\0" in start or sum(c < " " and c not in "\t\f\x1a" for c in start) > len(start) / 20:
            raise InputError(f"--input: {self.name} is binary, not text. Save it as CSV.")
        if not any(map(str.strip, self.head)):
            raise InputError(f"--input: {self.name} is empty. It needs a header, then a problem a line.")

    @property
    def progress(self) -> float | None:
        """The part that has been read, if the size is known."""
        return self._bytes.tell() / self._size if self._size else None

    def lines(self, skip: int, most: int) -> Iterator[tuple[int, list[str]]]:
        """Runs of lines, each with the number of its first."""
        number, pending = skip + 1, self.head[skip:]
        while True:
            block = self._next_block() if len(pending) < most else []
            pending += block or []
            if not pending and block is None:
                return
            # Long lines make short runs, so that a run's memory is bounded too.
            if len(pending) >= most or block is None or sum(map(len, pending)) > 4 * LONGEST_LINE:
                run, pending = pending[:most], pending[most:]
                yield number, run
                number += len(run)

    def _next_block(self) -> list[str] | None:
        lines: list[str] = []
        while not lines:
            data, self._unread = self._unread or self._bytes.read(LONGEST_LINE), b""
            try:
                text = self._unfinished + self._decoder.decode(data, final=not data)
            except UnicodeError:
                raise InputError(
                    f"--input: {self.name} cannot be decoded after line {self._count}. "
                    "Name its encoding with --encoding, or save it as UTF-8."
                ) from None
            if not data and not text.strip("\x1a"):
                return None
            lines = text.split("\n")
            # Only a line that began in the last block can be longer than a block.
            if len(lines[0]) > LONGEST_LINE:
                raise InputError(
                    f"--input: line {self._count + 1} is over the limit of 1 MB. Is {self.name} a table?"
                )
            self._unfinished = lines.pop() if len(data) == LONGEST_LINE or not lines[-1] else ""
        self._count += len(lines)
        if lines[-1].endswith("\x1a"):  # the end-of-file mark of DOS
            lines[-1] = lines[-1].rstrip("\x1a")
        return lines

    def _decoder_for(self, encoding: str | None) -> codecs.IncrementalDecoder:
        start = self._unread[:200]
        marked = next((name for mark, name in _MARKS if start.startswith(mark)), None)
        for name, high, low in (
            ("utf-16-le", start[1::2], start[::2]),
            ("utf-16-be", start[::2], start[1::2]),
        ):
            if not marked and high.count(0) > 0.7 * len(high) and 0 not in low:
                marked = name
        if marked or encoding:
            try:
                b"".decode(marked or str(encoding)), "".encode(marked or str(encoding))
                return codecs.getincrementaldecoder(marked or str(encoding))()
            except (LookupError, ValueError):
                raise InputError(
                    f"--encoding: {quoted(encoding)} is not one I know. Use a name such as cp1252 or utf-16."
                ) from None
        codecs.register_error("orbitcalc.windows", self._as_windows)
        return codecs.getincrementaldecoder("utf-8")("orbitcalc.windows")

    def _as_windows(self, error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeDecodeError)
        warning = (
            f"{self.name} is not UTF-8, so it is read as Windows-1252. If names look wrong, add --encoding."
        )
        self.warnings += [warning] * (warning not in self.warnings)
        return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


def opened(path: str) -> BinaryIO:
    if path == "-":
        if sys.stdin is None or sys.stdin.isatty():
            raise InputError("--input - reads a pipe, and there is none. Pipe a table in, or name a file.")
        return sys.stdin.buffer
    try:
        return open(path, "rb")
    except (OSError, ValueError) as error:
        raise InputError(
            f"--input: cannot read {quoted(path)}: {file_fault(error)}. Check the path."
        ) from None
