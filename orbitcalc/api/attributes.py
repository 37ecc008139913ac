"""Results as attributes. Type checkers read the generated stub instead, which lists every name."""

from collections.abc import Mapping
from typing import Any


class ResultAttributes(Mapping[str, Any]):
    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return self[name]
