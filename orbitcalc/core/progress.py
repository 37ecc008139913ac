"""How a long search tells whoever started it how far it has got."""

from collections.abc import Callable
from contextvars import ContextVar

# Called with the fraction that is done, and with 1 at the end.
WATCHER: ContextVar[Callable[[float], None]] = ContextVar("watcher", default=lambda _: None)
