"""A result workbook's sheets as they are found: ours, with whatever the officer has added or sorted since."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from pacha import limits
from pacha.arrays import NONE, Array
from pacha.notes import stop
from pacha.publishing import long_texts
from pacha.reading.table import Table
from pacha.text import key, quoted

_WRONG = -2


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
        return self.body.column(self._place(label))

    def _place(self, label: str) -> int:
        if label not in self.labels:
            stop(f"The column {quoted(label)} is missing.", self.body.name)
        return self.places[self.labels.index(label)]

    def columns(self) -> list[list[str]]:
        """Our columns, in the order that they were asked for. All must be there."""
        if self.missing:
            stop(f"The column {quoted(self.missing[0])} is missing.", self.body.name)
        return [self.body.column(c) for c in self.places]

    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*self.columns()))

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
        names = self[label]
        if len(wrong := np.flatnonzero(pd.Index(["", *map(key, names)], object).duplicated()[1:])):
            stop(f"The {label} is {'repeated' if names[wrong[0]] else 'missing'}.", self.body.place(wrong[:1]))
        return tuple(names)

    def indices(self, label: str, names: Sequence[str], optional: bool = True) -> Array:
        index = {name: i for i, name in enumerate(names)} | ({"": NONE} if optional else {})
        found = self._each(label, lambda text: index.get(text, _WRONG))
        if len(unknown := np.flatnonzero(found == _WRONG)):
            stop(f"{quoted(self[label][unknown[0]])} is not a known name.", self.body.place(unknown))
        return found

    def seats(self, label: str, optional: bool) -> Array:
        return self._numbers(label, "a number of seats", optional)

    def _numbers(self, label: str, what: str, optional: bool) -> Array:
        def number(text: str) -> int:
            if text.isdecimal() and len(text) < 19:
                return int(text)
            return NONE if optional and not text else _WRONG

        found = self._each(label, number)
        if len(wrong := np.flatnonzero((found == _WRONG) | (found > limits.CAPACITY))):
            stop(f"{quoted(self[label][wrong[0]])} is not {what}.", self.body.place(wrong[:1]))
        return found

    def _each(self, label: str, convert: Callable[[str], int]) -> Array:
        codes = self.body.cells[:, self._place(label)]
        return self.body.lookup(codes, convert, convert(""), np.int64)[codes]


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
