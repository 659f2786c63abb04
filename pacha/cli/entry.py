"""The `pacha` command, as far as it can go without loading pandas or Numba."""

import io
import os
import sys
from collections.abc import Sequence

from pacha.cli.arguments import parser
from pacha.cli.launch import open_app


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or words[0].startswith(("--server.", "--browser.")):
        return open_app(words)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # Under an ASCII locale Python cannot decode the arguments, though names and seeds in them are UTF-8.
    arguments = parser().parse_args([os.fsencode(word).decode("utf-8", "replace") for word in words])

    from pacha.cli.commands import carry_out

    return carry_out(arguments)
