"""A result workbook's sheets as they are found: ours, with whatever the officer has added or sorted since."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pacha import limits
from pacha.arrays import NONE, Array
from pacha.notes import stop
from pacha.publishing import long_texts
from pacha.reading.table import Table
from pacha.text import key, quoted


class Sheet:
    """The columns of a table that have these exact labels in its first row. Any other column is the officer's."""

    def __init__(self, table: Table, labels: Sequence[str]) -> None:
        self.table, self.header = table, table.top[0]
        self.labels: list[str] = []
        """Those that were found. One that is asked for twice is found twice."""
        self.places: list[int] = []
        """The table's column for each of `labels`."""
        self.missing: list[str] = []
        unclaimed: dict[str, list[int]] = {}
        for c, label in enumerate(self.header):
            unclaimed.setdefault(label, []).append(c)
        for label in labels:
            if unclaimed.get(label):
                self.labels.append(label)
                self.places.append(unclaimed[label].pop(0))
            else:
                self.missing.append(label)
        self.added = sorted(c for columns in unclaimed.values() for c in columns)
        below = table.below(1)
        self.body = below.rows(np.flatnonzero(below.cells[:, self.places].any(axis=1)))
        """The rows with anything in our columns."""
        self.was_sorted = False

    def __getitem__(self, label: str) -> list[str]:
        if label not in self.labels:
            stop(f"The column {quoted(label)} is missing.", self.body.name)
        return self.body.column(self.places[self.labels.index(label)])

    def rows(self) -> list[tuple[str, ...]]:
        """Our columns, in the order that they were asked for. All must be there."""
        if self.missing:
            stop(f"The column {quoted(self.missing[0])} is missing.", self.body.name)
        return list(map(tuple, self.body.words[self.body.cells[:, self.places]].tolist()))

    def unsort(self, position: Array) -> None:
        """Put the rows back in the order in which they were written, given each one's position then."""
        order = np.argsort(position, kind="stable")
        self.was_sorted |= bool((order != np.arange(len(order))).any())
        self.body = self.body.rows(order)

    def unsort_by(self, label: str) -> "Sheet":
        """Likewise, by a column that numbers them."""
        self.names(label)
        self.unsort(self._numbers(label, "a row's number", optional=False))
        return self

    def names(self, label: str) -> tuple[str, ...]:
        seen = {""}
        for row, name in enumerate(self[label]):
            if key(name) in seen:
                stop(f"The {label} is {'repeated' if name else 'missing'}.", self.body.place([row]))
            seen.add(key(name))
        return tuple(self[label])

    def indices(self, label: str, names: Sequence[str], optional: bool = True) -> Array:
        index = {name: i for i, name in enumerate(names)} | ({"": NONE} if optional else {})
        found = np.array([index.get(text, -2) for text in self[label]], np.int64)
        if len(unknown := np.flatnonzero(found == -2)):
            stop(f"{quoted(self[label][unknown[0]])} is not a known name.", self.body.place(unknown))
        return found

    def seats(self, label: str, optional: bool) -> Array:
        return self._numbers(label, "a number of seats", optional)

    def _numbers(self, label: str, what: str, optional: bool) -> Array:
        for row, text in enumerate(self[label]):
            if not ((text.isdecimal() and len(text) < 20 and int(text) <= limits.CAPACITY) or (optional and not text)):
                stop(f"{quoted(text)} is not {what}.", self.body.place([row]))
        return np.array([int(text or NONE) for text in self[label]], np.int64)


class Book:
    """It remembers which sheets and columns were asked for. What nobody asked for is not Pacha's."""

    def __init__(self, tables: Sequence[Table]) -> None:
        self.tables = list(tables)
        self.opened: dict[str, Sheet] = {}
        if self.header(long_texts.SHEET) and not self.glance(long_texts.SHEET, long_texts.COLUMNS).missing:
            whole = long_texts.by_stub(self.glance(long_texts.SHEET, long_texts.COLUMNS).rows())
            self.tables = [
                replace(table, words=np.array([whole.get(word, word) for word in table.words], object))
                for table in tables
            ]
            self.open(long_texts.SHEET, long_texts.COLUMNS)

    def header(self, name: str) -> list[str]:
        """A sheet's first row. Empty if there is no such sheet."""
        return next((table.top[0] for table in self.tables if table.sheet == name), [])

    def glance(self, name: str, labels: Sequence[str]) -> Sheet:
        """Some of a sheet's columns, with no claim that the rest are the officer's."""
        table = next((table for table in self.tables if table.sheet == name), None)
        if table is None:
            stop(f"The sheet {quoted(name)} is missing.", self.tables[0].file)
        return Sheet(table, labels)

    def open(self, name: str, labels: Sequence[str]) -> Sheet:
        """A sheet of ours, given every label that Pacha may have written in it."""
        self.opened[name] = self.glance(name, labels)
        return self.opened[name]
