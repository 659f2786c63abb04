"""A sheet of names and numbers of seats: the houses, or the groups."""

from dataclasses import dataclass, field, replace

import numpy as np

from pacha import limits
from pacha.arrays import NONE
from pacha.errors import Ask, InputError
from pacha.notes import Notes, stop
from pacha.reading.cells import words
from pacha.reading.cells.numbers import MARKS, could_be_grouped, decimal_mark, is_number, number
from pacha.reading.layouts.find_capacities import (
    IsMentioned,
    SeatLayout,
    find_capacities_header,
    find_columns,
    names_down,
)
from pacha.reading.layouts.headers import Header
from pacha.reading.options import Options
from pacha.reading.table import Table
from pacha.text import clean, key, quoted


@dataclass
class Capacities:
    names: list[str]
    seats: list[int]
    label: str = ""
    body: Table | None = None
    """The sheet's row for each name."""
    others: dict[str, int] = field(default_factory=dict)
    """The sheet's other columns, by label."""
    layout: SeatLayout | None = None


def read_capacities(table: Table, is_mentioned: IsMentioned, options: Options, notes: Notes) -> Capacities:
    table, row = names_down(table), options.houses_header_row
    header = find_capacities_header(table, is_mentioned) if row is None else Header.given(table, row)
    if header.row is not None and table.width == 1 and not words.HOUSE.occur_in(header.labels[0]):
        notes.notice(f"{quoted(header.labels[0])} is taken as the header, not as a name.", table.place([header.row]))
    name, seats = find_columns(_body(table, header, notes), header.labels, is_mentioned, options)
    if seats is None and options.capacity is None:
        text = "No column holds capacities. Add one, or give one capacity for all."
        stop(text, table.name, "--capacity N", Ask("capacity"))
    if seats is not None and options.capacity is not None and table.cells[header.first :, seats].all():
        notes.notice(f"It gives every capacity, so the one capacity of {options.capacity} is not used.", table.name)
    return _rows(table, header, name, seats, options.capacity, is_mentioned, options, notes)


def read_group_limits(table: Table, is_mentioned: IsMentioned, options: Options, notes: Notes) -> Capacities:
    """Here a blank means no limit."""
    table = names_down(table)
    header = find_capacities_header(table, is_mentioned)
    try:
        name, seats = find_columns(_body(table, header, notes), header.labels, is_mentioned, Options())
    except InputError as error:
        problem = error.problems[0]
        text = problem.text.replace("Say which.", 'Head the right one "limit".')
        raise InputError(replace(problem, text=text, flag="", ask=None)) from error
    if seats is None:
        stop("No column holds limits. Add one.", table.name)
    return _rows(table, header, name, seats, NONE, is_mentioned, options, notes)


def _body(table: Table, header: Header, notes: Notes) -> Table:
    header.report(table, notes)
    if header.first >= table.height:
        stop("There is nothing under the header. Add a row for each, with its capacity.", table.name)
    return table.below(header.first)


def _rows(
    table: Table,
    header: Header,
    name: int,
    seats: int | None,
    blank: int | None,
    is_mentioned: IsMentioned,
    options: Options,
    notes: Notes,
) -> Capacities:
    body = table.below(header.first)
    names, cells = body.lines(name), [""] * body.height if seats is None else body.column(seats)
    read = SeatReader(body, cells, blank, options, notes)
    kept: dict[str, tuple[int, int | None]] = {}
    for r in _without_totals(body, names, cells, is_mentioned, notes):
        if not names[r]:
            notes.problem(
                f"There is a capacity of {quoted(cells[r])} with no name. Add one or delete the row.", body.place([r])
            )
            continue
        value = read(r, names[r], cells[r])
        first, earlier = kept.setdefault(key(names[r]), (r, value))
        if first != r and earlier == value:
            notes.notice(
                f"{quoted(names[r])} is listed twice with one capacity, and counts once.", body.place([first, r])
            )
        elif first != r and None not in (earlier, value):
            text = f"{quoted(names[r])} is listed twice, with capacities {earlier} and {value}. Keep one."
            ask = Ask("seats", (str(earlier), str(value)), names[r])
            notes.problem(text, body.place([first, r]), f'--seats "{names[r]}=N"', ask)
    if not kept:
        stop("It lists nothing. Add a row for each, with its capacity.", table.name)
    return Capacities(
        [names[r] for r, _ in kept.values()],
        [value or 0 for _, value in kept.values()],
        "" if header.row is None else header.labels[name],
        body.rows(np.array([r for r, _ in kept.values()])),
        {label: c for c, label in enumerate(header.labels) if c not in (name, seats)},
        SeatLayout(table, header, name, seats),
    )


def _without_totals(
    body: Table, names: list[str], cells: list[str], is_mentioned: IsMentioned, notes: Notes
) -> list[int]:
    """The rows that are not totals or remarks. What somebody chose is never one, whatever it is called."""
    figure = {text: number(text) or 0 for text in set(cells)}
    has_seats = any(cells)

    def is_outsize(r: int) -> bool:
        return figure[cells[r]] > 5 * max(figure[text] for text in cells[:r])

    def is_aside(r: int) -> bool:
        name, is_last = names[r], r == len(names) - 1
        is_sum = is_last and r > 1 and 0 < figure[cells[r]] == sum(figure[text] for text in cells[:r])
        if not name:
            return is_sum or not is_number(cells[r])
        is_remark = is_last and has_seats and not cells[r] and (name.count(" ") > 4 or name[0] in "#*")
        is_worded = len(names) < 5000 or is_last
        is_total = (is_worded and words.TOTAL.are(name)) or (is_sum and (is_outsize(r) or words.TOTAL.occur_in(name)))
        return (is_total or is_remark) and not (is_mentioned(name) and not (is_sum and key(name) == "total"))

    aside = set(filter(is_aside, range(len(names))))
    if aside:
        notes.notice("Taken as a total or a remark, not as data.", body.place(sorted(aside)))
    return [r for r in range(len(names)) if r not in aside]


class SeatReader:
    """Reads one column's cells as whole numbers of seats. None stands for a cell that was reported."""

    def __init__(self, body: Table, cells: list[str], blank: int | None, options: Options, notes: Notes) -> None:
        self.body, self.blank, self.notes = body, blank, notes
        self.given = {key(clean(name)): clean(value) for name, value in options.seats.items()}
        distinct = set(cells)
        self.mark = MARKS.get(options.decimal) or decimal_mark(distinct)
        self.has_plain = any(text.isdecimal() for text in distinct)

    def __call__(self, row: int, name: str, text: str) -> int | None:
        text = self.given.get(key(name), text) if self.given else text
        if text.isdecimal() and len(text) < 12:
            return int(text)
        if self.blank is not None and (not text or (self.blank == NONE and words.is_no_answer(text))):
            return self.blank
        if words.UNLIMITED.are(text):
            return NONE if self.blank == NONE else limits.AGENTS
        figure, _, unit = text.partition(" ")
        text = figure if words.CAPACITY.are(unit) or words.PERSON.are(unit) else text
        value, place = number(text, self.mark), self.body.place([row])
        if could_be_grouped(text) and not self.mark:
            # Beside plain whole numbers, "1,200" is not a decimal. "1.200" is also how a decimal is stored.
            if "," not in text or not self.has_plain:
                doubt = f"{name} has capacity {quoted(text)}. Say whether decimals are written with a point or a comma."
                self.notes.problem(doubt, place, "--decimal point|comma", Ask("decimal", tuple(MARKS)))
                return None
            self.notes.notice(f"{quoted(text)} is read as {value:.0f}.", place)
        if value is not None and 0 <= value <= limits.CAPACITY and value == int(value):
            return int(value)
        has = f"capacity {quoted(text)}" if text else "no capacity"
        fix = "Give a whole number, or 0 to close it."
        self.notes.problem(f"{name} has {has}. {fix}", place, f'--seats "{name}=N"', Ask("seats", subject=name))
        return None
