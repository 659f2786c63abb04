"""The command line."""

from pacha.cli.commands import main

__all__ = ["main"]
