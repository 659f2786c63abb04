"""Pacha allocates agents to houses from ranked choices.

What this module exports is the public interface. Every submodule is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from pacha.errors import InputError
from pacha.version import __version__

__all__ = ["InputError", "__version__", "check", "read_instance", "solve"]

if TYPE_CHECKING:
    from pacha.api import check, read_instance, solve
else:
    # The functions need pandas and Numba, which `pacha --help` should not wait for.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'pacha' has no attribute {name!r}")
        return getattr(import_module("pacha.api"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
