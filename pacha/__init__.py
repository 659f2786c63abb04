"""Pacha allocates agents to houses from ranked choices.

What this module exports is the public interface. Every submodule is internal and may change.
"""

from pacha.api import check, read_instance, solve
from pacha.errors import InputError
from pacha.version import __version__

__all__ = ["InputError", "__version__", "check", "read_instance", "solve"]
