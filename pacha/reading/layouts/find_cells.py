"""Recognising the layouts whose cells name houses: a column per choice, a list in one cell, and the long table."""

from collections import Counter
from itertools import islice

from pacha.notes import Notes
from pacha.reading.cells import words
from pacha.reading.cells.labels import choice_number, is_choice_label
from pacha.reading.cells.names import BLANK, Names
from pacha.reading.cells.numbers import number
from pacha.reading.layouts.choice_order import in_order, note_unused
from pacha.reading.layouts.find_header import find_header
from pacha.reading.layouts.find_long import find_long
from pacha.reading.layouts.headers import Header
from pacha.reading.layouts.identity import named_ids
from pacha.reading.layouts.layout import Layout, pick_question, rule_columns
from pacha.reading.options import Options
from pacha.reading.table import Table


def find_cells(table: Table, names: Names, house_label: str, options: Options, notes: Notes) -> Layout | None:
    header = find_header(table, names, notes) if options.header_row is None else Header.given(table, options.header_row)
    labels, body = header.labels, table.below(header.first)
    taken = {*rule_columns(body, labels, names, options).values(), *named_ids(table, labels, options)}
    taken |= {table.column_index(labels, options.rank_column)} if options.rank_column else set()
    free = [c for c in range(table.width) if c not in taken]

    if options.choice_columns:
        singles = [table.column_index(labels, wanted) for wanted in options.choice_columns]
        if options.layout == "list" or (
            not options.layout and any(_kind_of(body, c, names) == "list" for c in singles)
        ):
            return Layout("list", table, header, singles)
        lists = []
    else:
        kinds = {c: _kind_of(body, c, names) for c in free}
        singles, lists = ([c for c in free if kinds[c] == kind] for kind in ("single", "list"))
        singles = _without_accidents(body, header, singles)
        if not singles and not lists:
            singles = [c for c in free if is_choice_label(labels[c])]
    if not singles and not lists:
        return None

    numbered = [c for c in singles if choice_number(labels[c]) is not None]
    if options.layout == "list" or (lists and len(numbered) < 2 and not options.layout):
        asked = [c for c in lists or singles if words.CHOICE.occur_in(labels[c]) or words.RANK.occur_in(labels[c])]
        questions = {labels[c]: c for c in asked or lists or singles}
        column = pick_question(questions, table, options)
        first = [c for c in numbered if c != column and is_choice_label(labels[c]) and choice_number(labels[c]) == 1]
        first = first or [c for c in singles if c == column - 1 and words.FAVOURITE.occur_in(labels[c])]
        note_unused([c for c in (*singles, *lists) if c not in (*questions.values(), *first)], table, labels, notes)
        return Layout("list", table, header, [*first, column])
    if not singles:
        return None
    may_be_long = options.layout == "long" or not (options.layout or numbered)
    if may_be_long and (long := find_long(table, header, singles, taken, house_label, options)):
        return long
    if len(singles) == 1 and may_be_long and _has_a_list(body, singles[0], names):
        return Layout("list", table, header, singles)
    if not options.choice_columns:
        singles = in_order(table, header, singles, [c for c in free if c not in singles], names, options, notes)
    return Layout("columns", table, header, singles)


def _kind_of(body: Table, column: int, names: Names) -> str:
    """Whether a column's cells are mostly single houses, lists of houses, or neither."""
    cells = Counter(text for text in body.sample(column, 60) if names.find(text) != BLANK)
    found = {text: [names.has(item) for item in names.split(text)] for text in cells}
    with_houses = sum(n for text, n in cells.items() if 2 * sum(found[text]) >= len(found[text]) > 0)
    if not with_houses or 2 * with_houses < cells.total():
        return ""
    in_lists = sum(n for text, n in cells.items() if any(found[text]) and not names.has(text))
    return "list" if 5 * in_lists > with_houses else "single"


def _has_a_list(body: Table, column: int, names: Names) -> bool:
    unknown = (text for text in body.words[body.used(body.cells[:, column])] if not names.has(text))
    return any(all(map(names.has, names.split(text))) for text in islice(unknown, 1000))


def _without_accidents(body: Table, header: Header, columns: list[int]) -> list[int]:
    """An id can match a house by accident. Where houses are numbers, so can years and the like."""

    def is_accident(c: int) -> bool:
        label = header.labels[c]
        if words.PERSON.are(label) or words.NAME.are(label):
            return True
        if body.share(c, lambda text: number(text) is not None) < 1 or choice_number(label) is not None:
            return False
        if words.HOUSE.occur_in(label) or words.CHOICE.occur_in(label):
            return False
        is_fact = any(known.occur_in(label) for known in (words.PERSON, words.ID, words.SURVEY, words.FACT))
        return is_fact or (c == 0 and len(columns) == body.width > 1)

    return [c for c in columns if not is_accident(c)]
