"""Where the header ends, and what its labels say about the order of choices."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from pacha.notes import Notes
from pacha.reading.cells import words
from pacha.reading.table import Table
from pacha.text import quoted


@dataclass(frozen=True)
class Header:
    labels: list[str]
    first: int
    """The index of the first row of data."""
    row: int | None
    """The index of the row that the labels come from."""
    notice: str = ""
    """What to say if it is only a guess."""
    doubt: str = ""
    """Why another row, or none, could as well be the header."""

    @classmethod
    def at(cls, table: Table, row: int | None, first: int | None = None) -> "Header":
        """The header in this row. Neighbouring header rows supply the labels that it lacks."""
        if row is None:
            return cls(table.labels([]), first or 0, None)
        first = row + 1 if first is None else first
        while first < table.height and is_annotation(table.words[table.cells[first]].tolist()):
            first += 1
        above = [r for r in (row - 1, row - 2) if r >= 0 and (table.cells[r] != 0).sum() > 1]
        texts = table.words[table.cells[[row, *above, *range(row + 1, first)]]].tolist()
        texts[0] = ["" if len(text) < 20 and words.SUB_HEADING.are(text) else text for text in texts[0]]
        return cls(table.labels(texts), first, row)

    @classmethod
    def given(cls, table: Table, number: int) -> "Header":
        return cls.at(table, table.row_index(number) if number else None)

    def number(self, table: Table) -> int:
        """The header's row as Excel numbers it, or 0."""
        return 0 if self.row is None or table.transposed else int(table.row_numbers[self.row])

    def report(self, table: Table, notes: Notes) -> None:
        for notice in table.notices:
            notes.notice(notice, table.name)
        if self.notice and self.row is not None:
            notes.notice(self.notice, table.place([self.row]))
        if skipped := [r for r in range(self.first) if r != self.row]:
            opening = quoted(next(text for text in table.words[table.cells[skipped[0]]] if text))
            notes.notice(
                f"Taken as a title or a further header, not as data (it starts {opening}).", table.place(skipped)
            )


def is_annotation(row: Sequence[str]) -> bool:
    """A row under the header that holds units, or a survey tool's field codes."""
    filled = [text for text in row if text]
    marked = [text for text in filled if text[0] + text[-1] in ("{}", "()") or re.fullmatch(r"\[[^,;]*\]", text)]
    return bool(filled) and (len(marked) == len(filled) or all(map(words.SUB_HEADING.are, filled)))


def row_over_codes(table: Table) -> int | None:
    """The row of questions in an export that follows it with field codes in braces, as Qualtrics does."""
    return next((r - 1 for r, row in enumerate(table.top[:6]) if r and row[0][:1] == "{" and is_annotation(row)), None)


def has_an_id(table: Table, row: int) -> bool:
    """Whether a row starts with something like S01 or an address, just as those under it do."""

    def pattern(text: str) -> str:
        return "@" if "@" in text else re.sub(r"\d+", "0", text)

    own = pattern(table.top[row][0])
    return bool(re.search("[0@]", own)) and table.below(row + 1).share(0, lambda text: pattern(text) == own) > 0.8
