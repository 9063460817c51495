"""Array types and helpers that the core shares."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]
Indices = NDArray[np.integer[Any]]


def broadcast(*values: ArrayLike) -> tuple[Floats, ...]:
    """Float arrays of one shape, at least one-dimensional."""
    return np.broadcast_arrays(*(np.atleast_1d(np.asarray(v, dtype=float)) for v in values))


def blocks(length: int, size: int) -> Iterator[slice]:
    """Slices that cover `length` items, so that scratch arrays stay small."""
    return (slice(start, min(start + size, length)) for start in range(0, length, size))
