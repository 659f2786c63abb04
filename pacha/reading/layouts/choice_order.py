"""Which of the columns that name houses are choices, and in what order."""

from collections.abc import Sequence

import numpy as np

from pacha.arrays import Array
from pacha.errors import Ask
from pacha.notes import Notes, stop
from pacha.reading.cells import words
from pacha.reading.cells.labels import choice_number, choice_numbers, is_choice_label, stem
from pacha.reading.cells.names import Names
from pacha.reading.layouts.headers import Header
from pacha.reading.layouts.layout import pick_question
from pacha.reading.options import THEN, Options
from pacha.reading.table import Table
from pacha.text import quoted


def in_order(
    table: Table, header: Header, naming: list[int], others: list[int], names: Names, options: Options, notes: Notes
) -> list[int]:
    """The choice columns, best first. `naming` mostly hold houses, and `others` do not."""
    labels = header.labels
    numbered = [c for c in naming if choice_number(labels[c]) is not None]
    if not numbered:
        return _left_to_right(table, header, naming, others, names, notes)

    # A column of the same series is a choice even if it is empty or every cell is misspelt.
    stems = {stem(labels[c]) for c in numbered}
    numbered = sorted(
        numbered + [c for c in others if choice_number(labels[c]) is not None and stem(labels[c]) in stems]
    )
    reserves = [c for c in numbered if words.RESERVE.occur_in(labels[c])]
    if 0 < len(reserves) < len(numbered):
        main = in_order(
            table,
            header,
            [c for c in naming if c not in reserves],
            [c for c in others if c not in reserves],
            names,
            options,
            notes,
        )
        return main + sorted(reserves, key=lambda c: choice_number(labels[c]) or 0)
    runs = _runs(labels, numbered)
    if any(is_choice_label(labels[c]) for c in numbered):
        runs = [run for run in runs if len(run) > 1 or is_choice_label(labels[run[0]])]
    numbered = sorted(c for run in runs for c in run)
    series = [run for run in runs if len(run) > 1]
    if len(series) > 1 and len({choice_number(labels[c]) for c in numbered}) < len(numbered):
        ordered = pick_question({labels[run[0]]: run for run in series}, table, options)
    else:
        ordered = numbered
    numbers = choice_numbers([labels[c] for c in ordered])
    if numbers is None:
        notes.notice("The choice columns' numbers repeat, so they are read from left to right.", table.name)
        numbers = list(range(1, len(ordered) + 1))
    ordered = [c for _, c in sorted(zip(numbers, ordered))]
    return _with_unnumbered(table, labels, ordered, min(numbers), [c for c in naming if c not in numbered], notes)


def _runs(labels: Sequence[str], columns: Sequence[int]) -> list[list[int]]:
    """The columns by their wording, cut wherever the numbering starts again."""
    runs: dict[str, list[list[int]]] = {}
    for c in columns:
        same = runs.setdefault(stem(labels[c]), [[]])
        if choice_number(labels[c]) in [choice_number(labels[other]) for other in same[-1]]:
            same.append([])
        same[-1].append(c)
    return [run for same in runs.values() for run in same]


def _with_unnumbered(
    table: Table, labels: Sequence[str], ordered: list[int], lowest: int, unnumbered: list[int], notes: Notes
) -> list[int]:
    """Add a "Top choice" before the numbered columns and a "Reserve" after them. Other columns are not choices."""

    def is_just(c: int, *more: words.Words) -> bool:
        return words.consists_of(labels[c], *more, words.CHOICE, words.HOUSE) and not words.HOUSE.are(labels[c])

    stems = {stem(labels[c]) for c in ordered}
    lasts = [c for c in unnumbered if words.RESERVE.occur_in(labels[c]) and is_just(c, words.RESERVE)]
    rest = [c for c in unnumbered if c not in lasts]
    firsts = [c for c in rest if is_just(c, words.FAVOURITE) or stem(labels[c]) in stems]
    lacks_first = lowest == 2 or all(words.RESERVE.occur_in(labels[c]) for c in ordered)
    if lacks_first:
        firsts = firsts or [c for c in rest if len(rest) == 1 or c == min(ordered) - 1]
    elif firsts and stem(labels[firsts[0]]) not in stems:
        columns = [labels[c] for c in (firsts[0], *ordered, *lasts)]
        text = f"Column {quoted(columns[0])} may or may not come before {quoted(columns[1])}. Say which are choices."
        answers = (THEN.join(columns), THEN.join(columns[1:]))
        stop(text, table.name, "--choice-columns NAME ...", Ask("choice_columns", answers))
    note_unused([c for c in rest if c not in firsts[:1]], table, labels, notes)
    return firsts[:1] + ordered + lasts


def _left_to_right(
    table: Table, header: Header, naming: list[int], others: list[int], names: Names, notes: Notes
) -> list[int]:
    labels, body = header.labels, table.below(header.first)
    favourite = next((c for c in naming if words.consists_of(labels[c], words.FAVOURITE, words.CHOICE)), 0)
    if words.FAVOURITE.occur_in(labels[favourite]) and favourite < naming[-1]:
        note_unused([c for c in naming if c < favourite], table, labels, notes)
        naming = [c for c in naming if c >= favourite]
    # People seldom list a house twice, so an end column that often repeats the others holds something else.
    cells = body.cells[:2000]
    for odd in (naming[0], naming[-1]) if len(naming) > 2 else ():
        rest = [c for c in naming if c != odd]
        if _rows_with_repeats(cells[:, naming]) >= max(2, 0.15 * len(cells)) and not _rows_with_repeats(cells[:, rest]):
            note_unused([odd], table, labels, notes)
            naming = rest

    def belongs(c: int) -> bool:
        """A column of misspelt choices must be reported, not passed over."""
        if naming[0] < c < naming[-1]:
            return not words.is_header_word(labels[c]) and not words.FACT.occur_in(labels[c])
        is_worded = words.consists_of(labels[c], words.RESERVE, words.CHOICE)
        return c == naming[-1] + 1 and (
            is_worded or body.share(c, lambda text: names.has(text) and not text.isdecimal()) > 0
        )

    ordered = sorted(naming + list(filter(belongs, others)))
    if len(ordered) > 1:
        notes.notice("The choice columns are not numbered, so they are read from left to right.", table.name)
    return ordered


def _rows_with_repeats(cells: Array) -> int:
    ordered = np.sort(cells, axis=1)
    return int(((ordered[:, 1:] == ordered[:, :-1]) & (ordered[:, 1:] != 0)).any(axis=1).sum())


def note_unused(columns: Sequence[int], table: Table, labels: Sequence[str], notes: Notes) -> None:
    for c in columns:
        notes.notice(f"Column {quoted(labels[c])} looks like choices but is not read as one.", table.name)
