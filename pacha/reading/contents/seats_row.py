"""The seats that a grid may give in a row of its own, above or below the people."""

from dataclasses import replace

import numpy as np

from pacha.errors import Ask
from pacha.notes import Notes
from pacha.reading.cells import words
from pacha.reading.cells.numbers import number
from pacha.reading.cells.ranks import share_ranked
from pacha.reading.layouts.layout import Layout
from pacha.reading.options import Options
from pacha.reading.table import Table
from pacha.text import key, quoted

_ADVICE = 'If they are seats, call it "Capacity". Otherwise correct it or leave it out.'


def without_seats_row(layout: Layout, options: Options, notes: Notes) -> tuple[Layout, Table | None]:
    """The layout without that row, and the row."""
    body = layout.body
    edges = sorted({*range(min(2, body.height)), *range(max(0, body.height - 3), body.height)})
    for row in edges if layout.is_grid else ():
        texts = body.words[body.cells[row]].tolist()
        label = next((text for c, text in enumerate(texts) if text and c not in layout.choices), "")
        if _says_seats(label) or (key(label) == "max" and _is_off_scale(layout, row)):
            table = layout.table.rows(np.arange(layout.table.height) != layout.header.first + row)
            return replace(layout, table=table), body.rows(slice(row, row + 1))
        is_settled = {key(label), body.row_name(row).lower()} & set(map(key, options.leave_out))
        if row in (0, body.height - 1) and not is_settled and not words.TOTAL.are(label) and _is_off_scale(layout, row):
            text = f"{quoted(label)} has other numbers than everybody else's ranks. {_ADVICE}"
            where = body.row_name(row)
            notes.problem(text, body.place([row]), f'--leave-out "{where}"', Ask("leave_out", (where,)))
    return layout, None


def _says_seats(label: str) -> bool:
    """True of "Seats" and "Max. students", but not of somebody called Max."""
    is_a_name = (
        label.isalpha() and key(label).startswith("max") and key(label) not in ("maximum", "maximal", "maximaal")
    )
    is_worded = words.CAPACITY.occur_in(label) and words.consists_of(label, words.CAPACITY, words.PERSON, words.ID)
    return is_worded and not is_a_name


def _is_off_scale(layout: Layout, row: int) -> bool:
    body, columns = layout.body, list(layout.choices)
    others = [r for r in range(min(body.height, 60)) if r != row]
    block = body.cells[[row, *others]][:, columns]
    own, *rest = body.lookup(block, lambda text: number(text) or 0, 0, np.float64)[block].tolist()
    is_full = len(rest) >= 5 and all(own) and share_ranked(rest) == 1 and not share_ranked([own])
    is_sum = np.allclose(own, np.sum(rest, axis=0)) if rest else False
    return is_full and not is_sum and 2 * sum(value > np.max(rest) for value in own) >= len(own)
