"""Write a file so that a failure does not leave half of it."""

import contextlib
import os
import stat


def write_atomically(path: str, content: bytes) -> None:
    """Write to the file that a path leads to. Where a new file can take its place, this is all or nothing."""
    target = os.path.realpath(path)
    try:
        old = os.stat(path)
    except FileNotFoundError:
        old = None
    if old and not _is_replaceable(target, old):
        with open(path, "wb") as file:
            file.write(content)
        return
    partial = os.path.join(os.path.dirname(target), f".orbitcalc-{os.getpid()}.part")
    try:
        with open(partial, "xb") as file:
            file.write(content)
        if old:
            os.chmod(partial, stat.S_IMODE(old.st_mode))
        os.replace(partial, target)
    finally:
        with contextlib.suppress(OSError):
            os.remove(partial)


def _is_replaceable(target: str, old: os.stat_result) -> bool:
    """Return False for a pipe, a device, a file with hard links or a protected one."""
    writable = os.access(target, os.W_OK) and os.access(os.path.dirname(target), os.W_OK)
    return stat.S_ISREG(old.st_mode) and old.st_nlink == 1 and writable
