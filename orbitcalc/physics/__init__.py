"""Pure functions on SI NumPy arrays.

Problems run along the last axis. A vector has its components on the first, shape (3, N), so that
it broadcasts against scalars of shape (N,).
"""

from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

if TYPE_CHECKING:
    Array: TypeAlias = np.ndarray[tuple[Any, ...], np.dtype[Any]]
else:
    Array = np.ndarray
