"""The command line."""

from pacha.cli.entry import main

__all__ = ["main"]
