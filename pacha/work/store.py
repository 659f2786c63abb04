"""Every browser's workspace, kept between visits under a key that only that browser has.

One tab at a time holds a workspace. When another takes it, or the work is dropped, the holder is *released*: whoever
runs the tabs must then make that one let go of everything. So no tab can write back what it showed earlier.
"""

import hmac
import secrets
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

from pacha.work.footprint import footprint
from pacha.work.retention import Retention
from pacha.work.workspace import Workspace

Lapse = Literal["time", "memory", "restart"]

IN_USE_SECONDS = 600
"""Work that was used this recently is never dropped to make room."""
MOST_LAPSES = 10_000
"""How many browsers can be waiting to hear that their work has lapsed."""


def has_data(work: Workspace) -> bool:
    return bool(work.study or work.files.draft)


@dataclass
class _Kept:
    work: Workspace
    holder: str
    used: float
    runs: list[str] = field(default_factory=list)
    """The tab of each page that is being worked out now."""
    size: int = 0
    is_measured: bool = False


class Store:
    """Safe to call from any thread. `release` and `is_open` take a tab, and must not call the store."""

    def __init__(
        self,
        retention: Retention,
        release: Callable[[str], None],
        is_open: Callable[[str], bool],
        # Not the monotonic clock, which can stand still while a laptop sleeps.
        clock: Callable[[], float] = time.time,
        measure: Callable[[Workspace], int] = footprint,
    ) -> None:
        self.retention = retention
        self._release = release
        self._is_open = is_open
        self._clock = clock
        self._measure = measure
        self._secret = secrets.token_bytes(32)
        self._kept: dict[str, _Kept] = {}
        self._lapses: dict[str, Lapse] = {}
        self._lock = threading.RLock()

    def admit(self, offered: str, had_data: bool = False) -> str:
        """The offered key if this store issued it, and otherwise a new one."""
        if offered.isascii() and hmac.compare_digest(offered, self._signed(offered.partition("-")[0])):
            return offered
        key = self._signed(secrets.token_hex(32))
        if had_data:
            self._note(key, "restart")
        return key

    @contextmanager
    def using(self, key: str, tab: str) -> Iterator[Workspace]:
        """The key's workspace, for one run of a page. The tab becomes its holder."""
        with self._lock:
            kept = self._take(key, tab)
            kept.runs.append(tab)
        try:
            yield kept.work
        finally:
            with self._lock:
                kept.runs.remove(tab)
                kept.used = self._clock()
                kept.is_measured = False
                if self._kept.get(key) is kept and has_data(kept.work):
                    self.dismiss_lapse(key)

    def is_held_elsewhere(self, key: str, tab: str) -> bool:
        with self._lock:
            return key in self._kept and self._kept[key].holder != tab

    def is_busy_elsewhere(self, key: str, tab: str) -> bool:
        """Whether an earlier holder is still in the middle of a step, which cannot be interrupted."""
        with self._lock:
            return key in self._kept and any(other != tab for other in self._kept[key].runs)

    def lapse(self, key: str) -> Lapse | None:
        """Why this key's work is gone, until that is dismissed or there is new data."""
        return self._lapses.get(key)

    def dismiss_lapse(self, key: str) -> None:
        with self._lock:
            self._lapses.pop(key, None)

    def forget(self, key: str) -> None:
        with self._lock:
            self.dismiss_lapse(key)
            if kept := self._kept.pop(key, None):
                self._release(kept.holder)

    def sweep(self) -> None:
        """Drop what is too old, and then what does not fit."""
        self._measure_changed()
        with self._lock:
            for key in list(self._kept):
                self._expire(key)
            self._make_room()

    def _signed(self, token: str) -> str:
        return f"{token}-{hmac.digest(self._secret, token.encode(), 'sha256').hex()}"

    def _take(self, key: str, tab: str) -> _Kept:
        self._expire(key)
        if key not in self._kept:
            self._kept[key] = _Kept(Workspace(), tab, self._clock())
        kept = self._kept[key]
        if kept.holder != tab:
            self._release(kept.holder)
            kept.holder = tab
            # A tab that slept through its release still has edits in its tables. A number that it cannot have seen,
            # even in an earlier workspace, renews them.
            kept.work.generation += 1 + secrets.randbits(32)
        return kept

    def _measure_changed(self) -> None:
        with self._lock:
            changed = [kept for kept in self._kept.values() if not kept.is_measured and not kept.runs]
        # Large work takes a while to measure, and nobody's click should wait for that.
        for kept in changed:
            kept.is_measured = True
            kept.size = self._measure(kept.work)

    def _expire(self, key: str) -> None:
        kept = self._kept.get(key)
        if kept and not kept.runs and self._clock() - kept.used >= self.retention.seconds:
            self._drop(key, "time")

    def _make_room(self) -> None:
        """Closed tabs go before open ones, and the longest unused first. The latest work stays, however large."""
        excess = sum(kept.size for kept in self._kept.values()) - self.retention.megabytes * 2**20
        if excess <= 0:
            return
        by_age = sorted(self._kept, key=lambda key: self._kept[key].used)
        latest = [key for key in by_age if has_data(self._kept[key].work)][-1:]
        idle = [key for key in by_age if key not in latest and self._is_idle(self._kept[key])]
        for key in sorted(idle, key=lambda key: self._is_open(self._kept[key].holder)):
            if excess > 0:
                excess -= self._kept[key].size
                self._drop(key, "memory")

    def _is_idle(self, kept: _Kept) -> bool:
        return not kept.runs and self._clock() - kept.used >= IN_USE_SECONDS

    def _drop(self, key: str, why: Lapse) -> None:
        kept = self._kept.pop(key)
        if has_data(kept.work):
            self._note(key, why)
        self._release(kept.holder)

    def _note(self, key: str, why: Lapse) -> None:
        with self._lock:
            self._lapses[key] = why
            if len(self._lapses) > MOST_LAPSES:
                del self._lapses[next(iter(self._lapses))]
