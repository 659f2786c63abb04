"""Recognising a grid with a row per house and a column per person."""

from dataclasses import replace

from pacha.notes import Notes
from pacha.reading.cells import words
from pacha.reading.cells.labels import is_choice_label, rule_named_by
from pacha.reading.cells.names import Names
from pacha.reading.cells.numbers import number
from pacha.reading.cells.ranks import is_value
from pacha.reading.layouts.find_grid import find_grid
from pacha.reading.layouts.layout import Layout
from pacha.reading.options import Options
from pacha.reading.table import Table
from pacha.text import key


def find_grid_down(table: Table, names: Names, house_label: str, options: Options, notes: Notes) -> Layout | None:
    for side in range(min(table.width, 3)):
        first = next((r for r, row in enumerate(table.top) if names.has(row[side])), 0)
        if not first or table.below(first).share(side, names.has) < 0.5:
            continue
        head = table.row_index(options.header_row) if options.header_row else _header_row(table, side, first)
        if options.layout == "grid-down" or _is_grid(table.below(head), side, names, house_label):
            flipped = table.below(head).flipped().below(side).trimmed()
            if grid := find_grid(flipped, names, replace(options, layout="grid", header_row=None), notes):
                return replace(grid, kind="grid-down")
    return None


def _header_row(table: Table, side: int, first_house: int) -> int:
    """A misspelt first house has ranks beside it, where the header has names."""
    head, top = first_house - 1, table.top
    while head and all(map(is_value, top[head][side + 1 :])):
        if sum(map(bool, top[head - 1])) < 2 or words.HOUSE.are(top[head][side]):
            break
        head -= 1
    return head


def _is_grid(table: Table, side: int, names: Names, house_label: str) -> bool:
    """Whether the side lists each house once, with ranks beside it, under a header of people."""
    corner, *across = table.words[table.cells[0, side : side + 6]].tolist()
    body = table.rows(slice(1, 5000))
    listed = [key(text) for text in body.column(side) if text]
    if len(set(listed)) < len(listed) or 2 * len(listed) <= body.height or rule_named_by(corner):
        return False
    if any(map(is_choice_label, (corner, *across))) or any(words.PERSON.are(t) or words.ID.are(t) for t in across):
        return False
    says_houses = key(corner) == key(house_label) or words.HOUSE.are(corner)
    if not says_houses and (number(listed[0]) is not None or any(map(names.in_header, across))):
        return False
    beside = range(side + 1, min(table.width, 200))
    return sum(body.share(c, lambda text: not is_value(text)) <= 0.5 for c in beside) >= max(2, 0.8 * len(beside))
