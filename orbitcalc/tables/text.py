"""Reading a file's bytes as text, whatever its encoding and line ends."""

import codecs
import io
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import chain
from typing import BinaryIO

from orbitcalc.core.errors import InputError, file_fault, quoted

LONGEST_LINE = 1_000_000  # characters; also how much is read at a time
LARGEST_WHOLE = 128_000_000  # bytes, of a format that cannot be read a line at a time
MOST_BLOCKS_IN_A_RUN = 4
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


class InputFile:
    """A file or a pipe, with the warnings and notes that reading it gives rise to.

    Look at `start`, `opening` or `head` freely. Then read it once: by lines, or whole.
    """

    def __init__(self, stream: BinaryIO, path: str, encoding: str | None) -> None:
        self.name = "standard input" if path == "-" else quoted(os.path.basename(path) or path)
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self._bytes, self._encoding = stream, encoding
        self._size = 0
        with suppress(io.UnsupportedOperation):  # a stream in memory has no descriptor
            self._size = os.fstat(stream.fileno()).st_size if stream.seekable() else 0
        self.start = stream.read(LONGEST_LINE)
        self._count = 0  # of the lines read so far
        self._blocks = self._blocks_of_lines()

    @cached_property
    def opening(self) -> str:
        """The text of the first block."""
        return self._decoded(self._new_decoder(), self.start, final=False)

    @cached_property
    def head(self) -> list[str]:
        """The whole lines of the first block."""
        return next(self._blocks, [])

    @property
    def progress(self) -> float | None:
        """The fraction that has been read, if the size is known."""
        return self._bytes.tell() / self._size if self._size else None

    def warn(self, warning: str) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)

    def whole_bytes(self, form: str) -> bytes:
        """Return all the bytes, up to a limit. `form` names the format for the error."""
        if self._size <= LARGEST_WHOLE:
            content = self.start + self._bytes.read(max(LARGEST_WHOLE + 1 - len(self.start), 0))
            if len(content) <= LARGEST_WHOLE:
                return content
        raise InputError(
            f"--input: {self.name} is over the limit of {LARGEST_WHOLE / 1e6:g} MB for {form}. "
            "Convert it to CSV or JSON lines, which may have any length."
        )

    def whole_text(self, form: str) -> str:
        return self._decoded(self._new_decoder(), self.whole_bytes(form), final=True).rstrip("\x1a")

    def lines(self, skip: int, run_length: int) -> Iterator[tuple[int, list[str]]]:
        """Yield runs of lines after the first `skip`, each run with the number of its first line."""
        number, pending = skip + 1, self.head[skip:]
        blocks = 1
        for block in chain(self._blocks, [[]]):  # the empty block marks the end
            pending += block
            blocks += 1
            # Long lines make short runs, so that a run's memory is bounded too.
            while len(pending) >= run_length or (pending and (not block or blocks > MOST_BLOCKS_IN_A_RUN)):
                run, pending = pending[:run_length], pending[run_length:]
                yield number, run
                number, blocks = number + len(run), 1

    def numbered_lines(self, skip: int = 0) -> Iterator[tuple[int, str]]:
        for first, lines in self.lines(skip, 10_000):
            yield from enumerate(lines, first)

    def _blocks_of_lines(self) -> Iterator[list[str]]:
        """Yield the whole lines in each block. A line that is cut off is carried into the next."""
        decoder, data, unfinished = self._new_decoder(), self.start, ""
        while True:
            last = len(data) < LONGEST_LINE
            text = unfinished + self._decoded(decoder, data, last)
            lines = (text.rstrip("\x1a") if last else text).split("\n")  # DOS marks the end of a file
            # Only a line that began in the last block can be longer than a block.
            if len(lines[0]) > LONGEST_LINE:
                raise InputError(
                    f"--input: line {self._count + 1} is over the limit of 1 MB. Is {self.name} a table?"
                )
            unfinished = "" if last and lines[-1] else lines.pop()
            self._count += len(lines)
            if lines:
                yield lines
            if last:
                return
            data = self._bytes.read(LONGEST_LINE)

    def _decoded(self, decoder: io.IncrementalNewlineDecoder, data: bytes, final: bool) -> str:
        try:
            return decoder.decode(data, final)
        except UnicodeError:
            raise InputError(
                f"--input: {self.name} cannot be decoded after line {self._count}. "
                "Name its encoding with --encoding, or save it as UTF-8."
            ) from None

    def _new_decoder(self) -> io.IncrementalNewlineDecoder:
        """Return a decoder for the encoding that the file shows, or else --encoding, or else UTF-8."""
        if encoding := _evident_encoding(self.start[:200]) or self._encoding:
            try:
                b"".decode(encoding), "".encode(encoding)  # these refuse a codec that is not for text
                decoder = codecs.getincrementaldecoder(encoding)()
            except (LookupError, ValueError):
                raise InputError(
                    f"--encoding: {quoted(encoding)} is not one I know. Use a name such as cp1252 or utf-16."
                ) from None
        else:
            codecs.register_error("orbitcalc.windows", self._as_windows)
            decoder = codecs.getincrementaldecoder("utf-8")("orbitcalc.windows")
        return io.IncrementalNewlineDecoder(decoder, translate=True)

    def _as_windows(self, error: UnicodeError) -> tuple[str, int]:
        """Decode bytes that are not UTF-8 as Windows-1252, with a warning."""
        assert isinstance(error, UnicodeDecodeError)
        self.warn(
            f"{self.name} is not UTF-8, so it is read as Windows-1252. If names look wrong, add --encoding."
        )
        return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


def _evident_encoding(start: bytes) -> str | None:
    """Return the encoding that a byte order mark shows, or that the zero bytes of UTF-16 do."""
    if marked := next((name for mark, name in _BYTE_ORDER_MARKS if start.startswith(mark)), None):
        return marked
    for name, high, low in (("utf-16-le", start[1::2], start[::2]), ("utf-16-be", start[::2], start[1::2])):
        if high.count(0) > 0.7 * len(high) and 0 not in low:
            return name
    return None


def opened(path: str) -> BinaryIO:
    """Return the bytes of a file, or of standard input for "-"."""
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
