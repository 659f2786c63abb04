"""Saying why a first run is slow."""

import sys
from contextlib import AbstractContextManager

from numba.core import event

NOTICE = "Compiling the solvers for this computer. This takes some seconds, on the first run only."


class _Teller(event.Listener):  # type: ignore[misc]
    has_told = False

    def on_start(self, _: object) -> None:
        if not self.has_told:
            self.has_told = True
            print(NOTICE, file=sys.stderr, flush=True)

    def on_end(self, _: object) -> None:
        pass


def telling_of_compiling() -> AbstractContextManager[object]:
    """Numba sends this event only for a kernel that its cache lacks."""
    return event.install_listener("numba:compile", _Teller())
