"""Recognising a long table: a row for each choice."""

from collections.abc import Sequence

import numpy as np

from pacha.reading.cells import words
from pacha.reading.cells.ranks import numeric_value, rank_shape
from pacha.reading.layouts.identity import long_id_columns, named_ids
from pacha.reading.layouts.layout import Layout
from pacha.reading.layouts.sheet import Sheet
from pacha.text import key, listing, quoted


def find_long(sheet: Sheet, naming: list[int], house_label: str) -> list[Layout]:
    """`naming` are the columns that name houses. Where houses are numbers, the ranks and the ids may be among them."""
    table, labels, options, taken = sheet.table, sheet.labels, sheet.options, sheet.taken
    body, forced = sheet.body.rows(slice(20_000)), options.layout == "long"
    numeric = [c for c in range(table.width) if body.share(c, lambda text: numeric_value(text) is not None) >= 0.5]

    def says_value(c: int) -> bool:
        return words.RANK.occur_in(labels[c]) or words.SCORE.occur_in(labels[c])

    def house_merit(c: int) -> tuple[bool, ...]:
        return key(labels[c]) == key(house_label), c not in numeric, words.HOUSE.occur_in(labels[c]), not says_value(c)

    def distinct(columns: Sequence[int]) -> int:
        rows = body.cells[:, columns]
        return len(np.unique(rows[rows[:, 0] != 0], axis=0))

    def counts_each_persons_rows(c: int) -> bool:
        head = body.cells[:2000]
        value = body.lookup(head[:, c], lambda text: numeric_value(text) or 0, 0, np.float64)[head[:, c]]
        return rank_shape(head[:, ids[0]], value) == (True, False) and value.min() == 1

    house = max(naming, key=house_merit)
    if not (forced or options.rank_column) and any(c not in numeric for c in naming if c != house):
        return []
    values = [c for c in numeric if c != house and c not in taken]
    ids = named_ids(table, labels, options) or long_id_columns(
        body, labels, house, [*filter(says_value, values), *taken]
    )
    if not ids:
        return []
    values = [c for c in values if c not in ids]
    varying = [c for c in values if distinct([*ids, c]) > distinct(ids)]
    worded = [c for c in values if says_value(c) or words.CHOICE.occur_in(labels[c])]
    values = [c for c in worded if c in varying] or varying or worded
    is_labelled = bool(set(worded) & set(varying)) or (bool(worded) and not words.CHOICE.occur_in(labels[house]))
    ids_repeat = distinct(ids) < 0.7 * body.height and len(set(naming) - set(ids)) <= 2
    if not (forced or options.rank_column or is_labelled or ids_repeat or any(map(counts_each_persons_rows, varying))):
        return []

    if options.rank_column:
        values = [table.column_index(labels, options.rank_column)]
    if values:
        doubt = f"The ranks could be in {listing([quoted(labels[c]) for c in values], joiner='or')}." * (
            len(values) > 1
        )
        return [sheet.layout("long", [house], value=c, question=labels[c], ids=ids, doubt=doubt) for c in values]
    if forced:
        return [sheet.layout("long", [house], ids=ids)]
    if options.duplicates:
        return []
    doubt = "People have several rows and no ranks, so each row can be a further choice or a new answer."
    return [sheet.layout("long", [house], ids=ids, doubt=doubt), sheet.layout("columns", [house], doubt=doubt)]
