"""Array types, and the decorator that compiles a kernel."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Array = NDArray[Any]

NONE = -1
"""No house, no group or no limit."""

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    """Compile on first call, release the GIL, and keep the machine code on disk where a folder is writable.

    Kernels check no bounds. A kernel may call only kernels in its own file, because Numba's cache does not
    notice a change in another file.
    """
    try:
        return cast(F, numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:
        return cast(F, numba.njit(nogil=True)(function))


def frozen(values: Any, dtype: type = np.int32) -> Array:
    """A contiguous array that cannot be written to."""
    array: Array = np.ascontiguousarray(values, dtype)
    array.flags.writeable = False
    return array


def offsets(counts: Array) -> Ints:
    """Where each of some consecutive segments starts, and where the last one ends."""
    start = np.zeros(len(counts) + 1, np.int32)
    np.cumsum(counts, out=start[1:])
    return start


def owners(start: Ints) -> Ints:
    """The segment that each entry belongs to: the inverse of `offsets`."""
    return np.repeat(np.arange(len(start) - 1, dtype=np.int32), np.diff(start))


def positions(order: Array) -> Ints:
    """Where each item stands in a permutation."""
    position = np.empty(len(order), np.int32)
    position[order] = np.arange(len(order), dtype=np.int32)
    return position


def tally(indices: Array, size: int) -> Longs:
    """How often each of 0 .. size - 1 occurs. Negative entries mean "none" and are not counted."""
    return np.bincount(indices + 1, minlength=size + 1)[1:]
