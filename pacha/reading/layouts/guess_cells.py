"""With no sheet of capacities: which columns could hold the choices, going by the names that they share."""

import re
from collections import Counter
from dataclasses import dataclass

from pacha.reading.cells import words
from pacha.reading.cells.dates import looks_like_date
from pacha.reading.cells.labels import choice_number, is_choice_label, is_lettered_choice, ordinal_in, stem
from pacha.reading.cells.lists import items, separator_of
from pacha.reading.cells.names import BLANK, Names
from pacha.reading.cells.ranks import is_value, tick_value
from pacha.reading.layouts.sheet import Sheet
from pacha.text import key

_WIDEST = 500
_FEW = 5
"""Fewer rows, with no header, may share no name at all. Then columns of one kind belong together."""


@dataclass
class Pool:
    """Columns that draw on the same names."""

    separators: dict[int, str]
    """For each column, what parts its lists, or "" if it holds single names."""
    counts: Counter[str]
    series: set[str]

    def joins(self, other: "Pool") -> bool:
        shared = len(self.counts.keys() & other.counts.keys())
        return bool(self.series & other.series) or 3 * shared >= min(len(self.counts), len(other.counts)) > 0

    def absorb(self, other: "Pool") -> None:
        self.separators |= other.separators
        self.counts.update(other.counts)
        self.series |= other.series

    @property
    def names(self) -> Names:
        """Enough of the names to find the header by. What occurs only once may be a second row of headers."""
        return Names([name for name, times in self.counts.items() if times > 1] or list(self.counts))


def pools(sheet: Sheet) -> list[Pool]:
    found: list[Pool] = []
    for column in sheet.free[:_WIDEST]:
        if pool := pool_of(sheet, column) if _could_hold_houses(sheet, column) else None:
            first, *others = [other for other in found if other.joins(pool)] or [pool]
            for other in others if first is pool else (*others, pool):
                first.absorb(other)
            found = [each for each in found if all(each is not other for other in others)] + [pool] * (first is pool)
    return [pool for pool in found if pool.counts]


def pool_of(sheet: Sheet, column: int) -> Pool:
    nothing_known, label = Names([], sheet.options.rename), sheet.labels[column]
    cells = [text for text in sheet.sample.sample(column, 400) if nothing_known.find(text) != BLANK]
    is_bare = sheet.table.height < _FEW and not sheet.has_worded_header
    kind = {"figures" if all(map(is_value, cells or [label])) else "words"} if is_bare else set()
    # A header may be repeated further down, and what stands for one may be the first person.
    if sheet.has_worded_header:
        cells = [text for text in cells if text != label or not is_choice_label(label)]
    elif sheet.header.row is not None and sheet.table.cells[sheet.header.row, column] and (cells or is_bare):
        cells.append(label)
    separator = separator_of(cells[:100], is_list=sheet.options.layout == "list")
    counts = Counter(key(item) for text in cells for item in items(text, separator))
    series = _series(label) or kind or _tick_box(sheet, column, counts)
    return Pool({column: separator}, counts, series)


def _tick_box(sheet: Sheet, column: int, counts: Counter[str]) -> set[str]:
    """Some surveys give each tick box a column, which holds that one name or nothing."""
    names = [name for name, times in counts.items() if times > 1 or len(counts) == 1]
    if len(names) != 1 or len(counts) > 2 or is_value(names[0]) or tick_value(names[0]) is not None:
        return set()
    is_headed_so = names[0] in key(sheet.labels[column]) or not sheet.table.cells[sheet.header.row or 0, column]
    is_first = column + 1 < sheet.table.width and not sheet.table.cells[sheet.header.row or 0, column + 1]
    return {"tick boxes"} if is_headed_so or is_first or not sheet.sample.cells[:, column].all() else set()


def _series(label: str) -> set[str]:
    """What ties a column to others by its header alone, since a small cohort's choices may share no name."""
    if is_choice_label(label) or (ordinal_in(label) and not stem(label)):
        return {stem(label), *["choice"] * words.consists_of(stem(label), words.CHOICE, words.HOUSE)}
    if is_lettered_choice(label):
        return {"choice"}
    if choice_number(label) is not None and words.HOUSE.are(stem(label)):
        return {stem(label)}
    is_end = words.RESERVE.occur_in(label) or words.FAVOURITE.occur_in(label)
    return {"choice"} if is_end and words.consists_of(label, words.RESERVE, words.FAVOURITE, words.CHOICE) else set()


def _could_hold_houses(sheet: Sheet, column: int) -> bool:
    label, sample = sheet.labels[column], sheet.sample
    if words.CHOICE.occur_in(label) or words.HOUSE.occur_in(label):
        return True
    if words.names_a_person(label):
        return False
    cells = sample.sample(column, 12)
    is_id = column == 0 and len(sample.used(sample.cells[:, 0])) == sample.height and sample.width > 1
    is_stamp = 2 * sum(bool(re.fullmatch(r"\S+@\S+", text)) or looks_like_date(text) for text in cells) > len(cells)
    return not (is_id or is_stamp)
