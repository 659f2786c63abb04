"""A sheet of names and numbers of seats: the houses, or the groups."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from pacha import limits
from pacha.errors import Ask
from pacha.model.instance import NONE
from pacha.reading import words
from pacha.reading.headers import Header
from pacha.reading.names import unadorned
from pacha.reading.numbers import MARKS, could_be_grouped, decimal_mark, number
from pacha.reading.options import Notes, Options, stop
from pacha.reading.table import Table
from pacha.text import clean, key, listing, quoted

IsMentioned = Callable[[str], bool]


@dataclass
class Capacities:
    names: list[str]
    seats: list[int]
    label: str = ""
    body: Table | None = None
    """The sheet's row for each name."""
    others: dict[str, int] = field(default_factory=dict)
    """The sheet's other columns, by label."""


def mentions(table: Table) -> IsMentioned:
    """A test of whether a name occurs in the choices sheet. It tells the column of names from titles and notes."""
    texts = [key(text) for text in table.words[table.used(table.cells[:2000])][:20_000].tolist()]
    whole = {*texts, *map(unadorned, texts)}
    prose = "\n".join(texts[:2000])[:100_000]

    def is_mentioned(name: str) -> bool:
        bare = unadorned(key(name))
        if bare in whole:
            return bool(bare)
        return bool(bare) and bare in prose and re.search(rf"(?<!\w){re.escape(bare)}(?!\w)", prose) is not None

    return is_mentioned


def _is_number(text: str) -> bool:
    return number(text) is not None


def capacity_header(table: Table) -> int | None:
    """The last of the top rows that says "capacity" or the like and holds no figures."""
    found = None
    for r, row in enumerate(table.top):
        filled = [text for text in row if text]
        if found is not None and any(map(_is_number, filled)):
            break
        says_so = any(words.CAPACITY.occur_in(text) and len(text) < 50 and text[0] not in "([" for text in filled)
        if len(filled) > 1 and says_so and not any(map(_is_number, filled)):
            found = r if found is None or row[0] else found
    return found


def _find_header(table: Table, is_mentioned: IsMentioned) -> Header:
    top = table.top
    named = [r for r, row in enumerate(top) if any(not _is_number(t) and is_mentioned(t) for t in row)]
    with_figures = [r for r, row in enumerate(top) if any(map(_is_number, row)) and sum(map(bool, row)) > 1]
    worded = capacity_header(table)
    if worded is not None and not any(r < worded for r in named if r in with_figures):
        return Header.at(table, worded)
    if not with_figures:
        is_labelled = words.HOUSE.are(top[0][0]) or words.is_header_word(top[0][0]) or not is_mentioned(top[0][0])
        return Header.at(table, 0 if is_labelled else None)
    first = next((r for r in with_figures if r in named), with_figures[0])
    while first - 1 in with_figures or (first - 1 in named and first >= 2 and sum(map(bool, top[first - 2])) > 1):
        first -= 1
    return Header.at(table, first - 1 if first and sum(map(bool, top[first - 1])) > 1 else None, first)


def read_capacities(
    table: Table, is_mentioned: IsMentioned, options: Options, notes: Notes, *, groups: bool = False
) -> Capacities:
    """For `groups`, a blank means no limit, and the options that name the houses sheet's columns do not apply."""
    if (
        table.height == 2 < table.width
        and all(map(_is_number, table.top[1][1:]))
        and not _is_number(table.top[0][-1])
        and capacity_header(table) is None
    ):
        table = table.flipped()
    row = None if groups else options.houses_header_row
    header = _find_header(table, is_mentioned) if row is None else Header.given(table, row)
    header.report(table, notes)
    labels, body = header.labels, table.below(header.first)
    if not groups:
        notes.found["houses_header_row"] = header.number(table)
        notes.offered["house_column"] = labels
    if not body.height:
        stop("There is nothing under the header. Add a row for each, with its capacity.", table.name)
    name, seats = _columns(body, labels, is_mentioned, Options() if groups else options, groups)
    if not groups:
        notes.found |= {"house_column": labels[name], "capacity_column": "" if seats is None else labels[seats]}
    if seats is None and (groups or options.capacity is None):
        text = "No column holds capacities. Add one" + ("." if groups else ", or give one capacity for all.")
        stop(text, table.name, *(() if groups else ("--capacity N", Ask("capacity"))))  # type: ignore[arg-type]

    names, cells = body.lines(name), [""] * body.height if seats is None else body.column(seats)
    rows = _without_footers(body, names, cells, is_mentioned, notes)
    given = {key(clean(subject)): value for subject, value in options.seats.items()}
    read = _SeatReader(body, [cells[r] for r in rows], NONE if groups else options.capacity, options, notes)
    kept: dict[str, tuple[int, int | None]] = {}
    for r in rows:
        name_key = key(names[r])
        if not name_key:
            notes.problem(
                f"There is a capacity of {quoted(cells[r])} with no name. Add the name or delete the row.",
                body.place([r]),
            )
            continue
        value = read(r, names[r], clean(given.get(name_key, cells[r])))
        first, earlier = kept.setdefault(name_key, (r, value))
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
    if options.capacity is not None and not groups and all(cells[r] for r in rows):
        notes.notice(f"It gives every capacity, so the one capacity of {options.capacity} is not used.", table.name)
    return Capacities(
        [names[r] for r, _ in kept.values()],
        [value or 0 for _, value in kept.values()],
        "" if header.row is None else labels[name],
        body.rows([r for r, _ in kept.values()]),  # type: ignore[arg-type]
        {label: c for c, label in enumerate(labels) if c not in (name, seats)},
    )


def _columns(
    body: Table, labels: Sequence[str], is_mentioned: IsMentioned, options: Options, groups: bool
) -> tuple[int, int | None]:
    """The column of names and the column of seats."""
    columns = range(body.width)
    numeric = [c for c in columns if body.share(c, _is_number) >= 0.5 and not words.MINIMUM.occur_in(labels[c])]
    worded = [c for c in columns if words.CAPACITY.occur_in(labels[c]) and not words.MINIMUM.occur_in(labels[c])]
    worded = [c for c in worded if c in numeric] or [
        c for c in worded if c or (body.width > 1 and body.share(c, is_mentioned) == 0)
    ]
    if not groups:
        worded = [c for c in worded if not is_group_limit(labels[c])] or worded
    worded = [c for c in worded if words.MAXIMUM.occur_in(labels[c])] or worded
    if options.capacity_column:
        worded = [body.column_index(labels, options.capacity_column)]

    def name_merit(c: int) -> tuple[bool, bool, float, bool, bool, int]:
        sample = body.sample(c)
        is_distinct = bool(sample) and len(set(sample)) > 0.8 * len(sample)
        mentioned = body.share(c, is_mentioned)
        is_text = c not in numeric and bool(sample)
        return (
            is_text and mentioned > 0 and is_distinct,
            is_distinct or is_text,
            mentioned * is_distinct,
            is_text,
            words.HOUSE.occur_in(labels[c]),
            -c,
        )

    if options.house_column:
        name = body.column_index(labels, options.house_column)
    else:
        free = [c for c in columns if c not in worded] or list(columns)
        if len(numeric) == 1 < len(free) and not worded:
            free.remove(numeric[0])
        name = max(free, key=name_merit)
    if not body.cells[:, name].any():
        stop(f"Column {quoted(labels[name])} holds no names. Fill them in, or choose another column.", body.name)
    candidates = [c for c in worded or numeric if c != name]
    if len(candidates) > 1:
        candidates = [
            c for c in candidates if not words.ID.are(labels[c]) and not words.GROUP.are(labels[c])
        ] or candidates
    if len(candidates) > 1:
        names = tuple(labels[c] for c in candidates)
        text = f"The capacities could be in {listing([quoted(n) for n in names], joiner='or')}. Say which."
        if groups:
            stop(f"{text[:-11]} Keep only one column of limits.", body.name)
        stop(text, body.name, "--capacity-column NAME", Ask("capacity_column", names))
    return name, candidates[0] if candidates else None


def is_group_limit(label: str) -> bool:
    return words.GROUP.occur_in(label) and words.CAPACITY.occur_in(label)


def _without_footers(
    body: Table, names: list[str], cells: list[str], is_mentioned: IsMentioned, notes: Notes
) -> list[int]:
    rows = [r for r in range(body.height) if names[r] or _is_number(cells[r])]
    if dropped := sorted(set(range(body.height)) - set(rows)):
        notes.notice("No name and no capacity here, so it is passed over.", body.place(dropped))
    while (
        (len(rows) > 1
        and not is_mentioned(name := names[rows[-1]]))
        or (len(rows) > 1
        and words.TOTAL.are(names[rows[-1]]))
    ):
        name = names[rows[-1]]
        is_sum = number(cells[rows[-1]]) == sum(number(cells[r]) or 0 for r in rows[:-1])
        is_remark = not cells[rows[-1]] and any(cells) and (name.count(" ") > 4 or name[:1] in "#*")
        if not (words.TOTAL.are(name) or is_remark or (is_sum and (not name or words.TOTAL.occur_in(name)))):
            break
        notes.notice(f"Taken as a {'remark' if is_remark else 'total'}, not as data.", body.place([rows.pop()]))
    return rows


class _SeatReader:
    """Reads one column's cells as whole numbers of seats. None stands for a cell that was reported."""

    def __init__(self, body: Table, cells: list[str], blank: int | None, options: Options, notes: Notes) -> None:
        self.body, self.blank, self.notes = body, blank, notes
        distinct = set(cells)
        self.mark = MARKS.get(options.decimal) or decimal_mark(distinct)
        self.has_plain = any(text.isdecimal() for text in distinct)

    def __call__(self, row: int, name: str, text: str) -> int | None:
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
