"""Standard output and error, guarded so that their faults cannot change an answer or its exit status."""

import codecs
import errno
import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO

from orbitcalc.output.terminal import to_ascii, without_controls

_SPELL_OUT = "orbitcalc.spell_out"
# Windows reports a closed pipe as EINVAL, and a socket's reader may leave with a reset.
_READER_LEFT = (errno.EPIPE, errno.EINVAL, errno.ECONNRESET, errno.ESHUTDOWN)


class _Closed(io.TextIOBase):
    """A stand-in for a stream that was closed before the program began, which Python gives as None."""

    def write(self, text: str) -> int:
        raise OSError(errno.EBADF, "standard output is closed")


class _Guard:
    """A stream that drops what cannot be written. It raises only if a waiting reader loses results."""

    def __init__(self, stream: TextIO | None, holds_results: bool) -> None:
        self._stream = stream or _Closed()
        self._holds_results = holds_results
        self.lost = False
        self.plain_text = False  # it has no colours of ours, so any control character is the user's
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_SPELL_OUT)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            if not self.lost:
                self._stream.write(without_controls(text) if self.plain_text else text)
        except OSError as error:
            self._give_up(error)
        return len(text)

    def writelines(self, texts: Iterable[str]) -> None:
        for text in texts:
            self.write(text)

    def flush(self) -> None:
        try:
            if not self.lost:
                self._stream.flush()
        except OSError as error:
            self._give_up(error)

    def use_utf8(self) -> None:
        self.flush()
        if isinstance(self._stream, io.TextIOWrapper):
            self._stream.reconfigure(encoding="utf-8", errors=_SPELL_OUT)

    def _give_up(self, error: OSError) -> None:
        self.lost = True
        # Leave nothing for Python to flush, and fail on, on its way out.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), self._stream.fileno())
        if self._holds_results and error.errno not in _READER_LEFT:
            raise error


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """Replace the characters that a stream cannot encode by their spellings in ASCII."""
    assert isinstance(error, UnicodeEncodeError)
    return to_ascii(error.object[error.start : error.end]).encode("ascii", "replace").decode(), error.end


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Guard stdout and stderr for the length of a call."""
    codecs.register_error(_SPELL_OUT, _spell_out)  # no character may stop the output
    out, err = _Guard(sys.stdout, holds_results=True), _Guard(sys.stderr, holds_results=False)
    with redirect_stdout(out), redirect_stderr(err):
        try:
            yield
        finally:
            with suppress(OSError):  # the call has failed already, or it would have flushed
                out.flush()
            err.flush()


def prepare_for(form: str, stream: TextIO) -> None:
    """Set a stream up for a format.

    Every format but the table is meant for a file, so it is UTF-8 in any locale and cannot steer a terminal.
    """
    if form == "table" or not isinstance(stream, _Guard):
        return
    stream.plain_text = stream.isatty()
    if form != "csv" or not stream.isatty():
        stream.use_utf8()


def reader_has_left() -> bool:
    """Return whether the reader of stdout has closed it, as `head` does once it has its lines."""
    return isinstance(sys.stdout, _Guard) and sys.stdout.lost
