"""Array types, and the decorator that compiles a kernel."""

import contextlib
import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numpy.typing import NDArray

Ints = NDArray[np.int32]
Indices = NDArray[np.uint32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Array = NDArray[Any]

NONE = -1
"""No house, no group or no limit."""

F = TypeVar("F", bound=Callable[..., Any])


class _CheckedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """Each file of machine code ends in its own digest, since loading damaged code can abort the process."""

    def _dump(self, content: object) -> bytes:
        data = super()._dump(content)
        return data + hashlib.sha256(data).digest()

    def _load_data(self, name: str) -> object:
        data = Path(self._data_path(name)).read_bytes()
        if hashlib.sha256(data[:-32]).digest() != data[-32:]:
            raise ValueError(f"{name} is damaged.")
        return super()._load_data(name)


class _HealingCache(FunctionCache):  # type: ignore[misc]
    """What cannot be loaded is compiled and saved again. What cannot be saved is used all the same."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file.__class__ = _CheckedFiles

    def load_overload(self, *arguments: Any) -> object:
        try:
            return super().load_overload(*arguments)
        except Exception:  # Unpickling damaged bytes can raise anything.
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, *arguments: Any) -> None:
        with contextlib.suppress(Exception):  # Saving reads the index first, which may be damaged and read-only.
            super().save_overload(*arguments)


def kernel(function: F) -> F:
    """Compile on first call, release the GIL, and keep the machine code on disk where a folder is writable.

    Kernels check no bounds. A kernel may call only kernels in its own file, because Numba's cache does not
    notice a change in another file.
    """
    compiled = numba.njit(nogil=True)(function)
    with contextlib.suppress(RuntimeError):  # No folder is writable.
        compiled._cache = _HealingCache(function)
    return cast(F, compiled)


def frozen(values: Any, dtype: type = np.int32) -> Array:
    """A contiguous array that cannot be written to."""
    array: Array = np.ascontiguousarray(values, dtype)
    array.flags.writeable = False
    return array


def unsigned(indices: Ints) -> Indices:
    """The same memory. A kernel tests every signed index for a minus sign, which can double the time of a loop."""
    return indices.view(np.uint32)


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
