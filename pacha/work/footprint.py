"""How much memory an object keeps alive, whatever its fields are."""

import gc
import sys
from types import BuiltinFunctionType, FunctionType, ModuleType

import numpy as np
import pandas as pd

_PROGRAM = (type, ModuleType, FunctionType, BuiltinFunctionType)
"""Code is shared by everybody, and leads to the whole process."""


def footprint(root: object) -> int:
    """An estimate of the bytes reachable from `root`. What is reached twice counts once."""
    seen: set[int] = set()
    waiting = [root]
    total = 0
    while waiting:
        item = waiting.pop()
        if id(item) in seen or isinstance(item, _PROGRAM):
            continue
        seen.add(id(item))
        size, parts = _look_at(item)
        total += size
        waiting += parts
    return total


def _look_at(item: object) -> tuple[int, list[object]]:
    """Its own bytes, and the objects that those leave out."""
    if isinstance(item, str):
        return sys.getsizeof(item), []
    if isinstance(item, np.ndarray):
        if isinstance(item.base, np.ndarray | bytes):
            return sys.getsizeof(item), [item.base]
        # An array from a Numba kernel does not own its data, so `getsizeof` would miss it.
        return item.nbytes, list(item.flat) if item.dtype == object else []
    if isinstance(item, pd.DataFrame | pd.Series | pd.Index):
        return sys.getsizeof(item), []
    if isinstance(item, dict):
        # The collector does not report keys that are all strings.
        return sys.getsizeof(item), [*item, *gc.get_referents(item)]
    return sys.getsizeof(item), gc.get_referents(item)
