"""Recognising a long table: a row for each choice."""

from collections.abc import Collection, Sequence

import numpy as np

from pacha.errors import Ask
from pacha.notes import stop
from pacha.reading.cells import words
from pacha.reading.cells.ranks import numeric_value, rank_shape
from pacha.reading.layouts.headers import Header
from pacha.reading.layouts.identity import long_id_columns, named_ids
from pacha.reading.layouts.layout import Layout
from pacha.reading.options import Options
from pacha.reading.table import Table
from pacha.text import key, listing, quoted


def find_long(
    table: Table,
    header: Header,
    naming: list[int],
    taken: Collection[int],
    house_label: str,
    options: Options,
) -> Layout | None:
    """`naming` are the columns that name houses. Where houses are numbers, the ranks and the ids may be among them."""
    labels, body, forced = header.labels, table.below(header.first), options.layout == "long"
    numeric = [c for c in range(table.width) if body.share(c, lambda text: numeric_value(text) is not None) >= 0.5]

    def says_value(c: int) -> bool:
        return words.RANK.occur_in(labels[c]) or words.SCORE.occur_in(labels[c])

    def house_merit(c: int) -> tuple[bool, ...]:
        return key(labels[c]) == key(house_label), c not in numeric, words.HOUSE.occur_in(labels[c]), not says_value(c)

    def distinct(columns: Sequence[int]) -> int:
        rows = body.cells[:20_000, columns]
        return len(np.unique(rows[rows[:, 0] != 0], axis=0))

    def counts_each_persons_rows(c: int) -> bool:
        head = body.cells[:2000]
        value = body.lookup(head[:, c], lambda text: numeric_value(text) or 0, 0, np.float64)[head[:, c]]
        return rank_shape(head[:, ids[0]], value) == (True, False) and value.min() == 1

    house = max(naming, key=house_merit)
    if not forced and any(c not in numeric for c in naming if c != house):
        return None
    values = [c for c in numeric if c != house and c not in taken]
    ids = named_ids(table, labels, options) or long_id_columns(
        body, labels, house, [*filter(says_value, values), *taken]
    )
    if not ids:
        return None
    values = [c for c in values if c not in ids]
    varying = [c for c in values if distinct([*ids, c]) > distinct(ids)]
    worded = [c for c in values if says_value(c) or words.CHOICE.occur_in(labels[c])]
    values = [c for c in worded if c in varying] or varying or worded
    is_labelled = bool(set(worded) & set(varying)) or (bool(worded) and not words.CHOICE.occur_in(labels[house]))
    ids_repeat = distinct(ids) < 0.7 * min(body.height, 20_000) and len(set(naming) - set(ids)) <= 2
    if not (forced or options.rank_column or is_labelled or ids_repeat or any(map(counts_each_persons_rows, varying))):
        return None

    if options.rank_column:
        values = [table.column_index(labels, options.rank_column)]
    if len(values) > 1:
        names = tuple(labels[c] for c in values)
        text = f"The ranks could be in {listing([quoted(name) for name in names], joiner='or')}. Say which."
        stop(text, table.name, "--rank-column NAME", Ask("rank_column", names))
    if not values and not (forced or options.duplicates):
        text = "People have several rows and no ranks. Say whether each row is a further choice or a new answer."
        stop(text, table.name, "--layout long|columns", Ask("layout", ("long", "columns")))
    if not values:
        return Layout("long", table, header, [house], ids=ids) if forced else None
    return Layout("long", table, header, [house], value=values[0], question=labels[values[0]], ids=ids)
