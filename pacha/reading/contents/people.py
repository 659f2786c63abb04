"""Who answered: one agent per id, with repeated answers settled."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from pacha import limits
from pacha.arrays import Array
from pacha.errors import Ask
from pacha.notes import Notes, stop
from pacha.reading.cells import words
from pacha.reading.cells.dates import looks_like_date
from pacha.reading.cells.names import Names
from pacha.reading.cells.numbers import number
from pacha.reading.layouts.headers import Header
from pacha.reading.layouts.identity import id_columns, joined, named_ids, rows_sharing_an_address
from pacha.reading.layouts.layout import Layout
from pacha.reading.options import BOTH, Options
from pacha.reading.table import Table
from pacha.text import clean, key, listing, quoted

_MOST_REPORTED = 500
_REMARK = re.compile(r"^[#*]|: |\w \w+ \w.*[.!]$|\w \w+ .*\d{4}")


@dataclass
class People:
    ids: list[str]
    agent: Array
    """The agent on each row of `layout.body`."""
    layout: Layout
    """The layout, cut down to the rows that count."""
    id_columns: Sequence[int]
    left_out: set[str]
    """The entries of `Options.leave_out` that were found."""


def read_people(layout: Layout, rules: Sequence[int], names: Names, options: Options, notes: Notes) -> People:
    labels, body = layout.header.labels, layout.body
    if not body.height:
        stop("There is nobody under the header. Add a row for each person.", body.name)
    if layout.kind != "long" and body.height > limits.AGENTS + 1000:
        stop(too_many(body.height), body.name)
    columns = _id_columns(layout, rules, options, notes)
    if columns:
        ids = np.array(joined(body, columns), object)
    else:
        ids = np.array([body.row_name(r).capitalize() for r in range(body.height)], object)
        notes.notice("No column says who each row is, so people are called by their row.", body.name)
    if layout.kind == "long" and ids[0] and (ids == "").any():
        notes.notice("A row with no id continues the one above it.", body.place(np.flatnonzero(ids == "")))
        ids = ids[np.maximum.accumulate(np.where(ids != "", np.arange(len(ids)), 0))]

    keys = np.array([key(text) for text in ids.tolist()], object)
    kept, left_out = _rows_of_people(layout, ids, keys, names, options, notes)
    rows = np.flatnonzero(kept)
    agent, distinct = pd.factorize(keys[rows])
    if layout.kind != "long" and len(distinct) < len(rows):
        rows = _settle_repeats(layout, [*layout.choices, *rules], columns, ids, rows, agent, options, notes)
        agent = np.arange(len(rows))
    if not len(rows):
        stop("There is nobody under the header. Add a row for each person.", body.name)
    if agent.max() >= limits.AGENTS:
        stop(too_many(agent.max() + 1), body.name)
    first = rows if layout.kind != "long" else rows[np.unique(agent, return_index=True)[1]]
    counted = body if len(rows) == body.height else body.rows(rows)
    return People(
        ids[first].tolist(), agent, replace(layout, table=counted, header=Header(labels, 0, None)), columns, left_out
    )


def too_many(people: int) -> str:
    return f"It has {people:,} people, and the most that Pacha takes is {limits.AGENTS:,}. Split it."


def _id_columns(layout: Layout, rules: Sequence[int], options: Options, notes: Notes) -> Sequence[int]:
    labels, body = layout.header.labels, layout.body
    if layout.kind == "grid-down":
        return [0]
    columns = layout.ids or named_ids(body, labels, options) or id_columns(body, labels, [*layout.taken, *rules])
    if layout.kind != "long" and columns and len(shared := rows_sharing_an_address(body, columns)):
        notes.notice(
            "These have one e-mail address but different ids. They count as different people.", body.place(shared)
        )
    return columns


def _is_footer(layout: Layout, row: int, who: str, names: Names) -> bool:
    """Whether a last row is a remark or sums up the others. Somebody may be called Suma, so figures decide."""
    body, choices = layout.body, list(layout.choices)
    texts = body.words[body.cells[row]].tolist()
    opening = next(text for text in texts if text)
    if not any(texts[c] for c in choices):
        return words.fold(opening).startswith("total") or (sum(map(bool, texts)) == 1 and bool(_REMARK.search(opening)))
    is_worded = any(words.TOTAL.are(text) or words.CHOICE.occur_in(text) for text in (opening, who))
    if not layout.kind.startswith("grid"):
        is_plain = words.fold(opening).startswith("total")
        return is_worded and all(
            number(texts[c] or "0") is not None and (is_plain or not names.has(texts[c])) for c in choices
        )
    block = body.cells[: row + 1, choices]
    *others, own = body.lookup(block, lambda text: number(text) or 0, 0, np.float64)[block]
    is_beyond_scale = own.max() > max(np.max(others), np.count_nonzero(own))
    is_sum = row > 2 and is_beyond_scale and np.allclose(own, np.sum(others, axis=0))
    is_like_others = np.isin(own, others).all() and len(set(own[own > 0])) == (own > 0).sum()
    return bool(is_sum or (is_worded and (not is_like_others or key(opening).startswith("total"))))


def _rows_of_people(
    layout: Layout, ids: Array, keys: Array, names: Names, options: Options, notes: Notes
) -> tuple[Array, set[str]]:
    """Which rows count, and who was left out as asked. Totals, repeated headers and rows with nobody do not count."""
    body, choices = layout.body, list(layout.choices)
    kept = np.ones(body.height, bool)

    def drop(rows: Array, why: str) -> None:
        if len(rows := rows[kept[rows]]):
            kept[rows] = False
            notes.notice(why, body.place(rows))

    found: set[str] = set()
    for who in options.leave_out:
        rows = np.flatnonzero(keys == key(clean(who)))
        if not len(rows) and who.lower().startswith(("row ", "column ")):
            rows = np.array([r for r in range(body.height) if body.row_name(r).lower() == who.lower()], int)
        found |= {who} if len(rows) else set()
        drop(rows, f"{quoted(who)} is left out, as asked.")
    if layout.header.row is not None:
        header = layout.table.cells[layout.header.row]
        alike = np.flatnonzero(body.cells[:, choices[0]] == header[choices[0]])
        drop(alike[(body.cells[alike] == header).all(axis=1)], "The header is repeated here, and is passed over.")

    for r in range(body.height - 1, max(body.height - 4, 0), -1):
        if not _is_footer(layout, r, ids[r], names):
            break
        drop(np.array([r]), "Taken as a total or a remark, not as a person.")
    if layout.kind.startswith("grid"):
        edges = sorted({*range(min(2, body.height)), *range(max(0, body.height - 3), body.height)})
        capacities = [r for r in edges if words.CAPACITY.are(ids[r]) and not key(ids[r]).startswith("max")]
        drop(np.array(capacities, int), "Taken as capacities, not as a person.")

    nameless = np.flatnonzero((keys == "") & kept)
    answered = body.cells[nameless][:, choices].any(axis=1)
    drop(nameless[~answered], "No id and no choices here, so it is passed over.")
    for r in nameless[answered][:_MOST_REPORTED]:
        text = "There are choices here but no id. Fill it in, choose another id column, or leave the row out."
        row = body.row_name(r)
        notes.problem(text, body.place([r]), f'--id-column NAME or --leave-out "{row}"', Ask("leave_out", (row,)))
    kept[nameless] = False
    return kept, found


def _settle_repeats(
    layout: Layout,
    answer: list[int],
    id_columns: Sequence[int],
    ids: Array,
    rows: Array,
    agent: Array,
    options: Options,
    notes: Notes,
) -> Array:
    """One row for each id. Rows that differ only in a time or a counter are one answer sent twice."""
    body: Table = layout.body
    labels = layout.header.labels
    personal = [
        c
        for c in range(body.width)
        if c not in id_columns
        and c not in answer
        and not words.SURVEY.occur_in(labels[c])
        and not words.ID.are(labels[c])
        and body.share(c, looks_like_date) < 0.5
    ]
    decided = {key(clean(who)): which for who, which in options.keep.items()}
    repeated = np.bincount(agent)[agent] > 1
    answers: dict[int, list[int]] = {}
    for a, r in zip(agent[repeated].tolist(), rows[repeated].tolist()):
        answers.setdefault(a, []).append(r)

    dropped: dict[str, list[int]] = {}
    reported = 0
    for own in answers.values():
        who = ids[own[0]]
        which = decided.get(key(who), options.duplicates)
        if which == BOTH:
            notes.notice(f"{quoted(who)} is taken as {len(own)} people, told apart by their rows.", body.place(own))
            ids[own] = [f"{ids[r]} ({body.row_name(r)})" for r in own]
            continue
        contents = {tuple(map(key, body.words[body.cells[r, answer + personal]])) for r in own}
        if not which and len(contents) > 1 and (reported := reported + 1) <= _MOST_REPORTED:
            text = f"{quoted(who)} answered {len(own)} times, differently. Say which answer counts."
            notes.problem(
                text,
                body.place(own),
                f'--duplicates first|last, or --keep "{who}=both" for different people',
                Ask("keep", ("first", "last", BOTH), who, "last"),
            )
        if len(contents) == 1:
            why = "An exact repeat of an answer is counted once"
        else:
            why = f"Only the {which} answer counts" if which else ""
        dropped.setdefault(why, []).extend(own[:-1] if which == "last" else own[1:])
    for why, gone in dropped.items():
        if why:
            notes.notice(
                f"{why}, so this is dropped: {listing(list(dict.fromkeys(ids[gone])))}.", body.place(sorted(gone))
            )
    return np.setdiff1d(rows, [r for gone in dropped.values() for r in gone]).astype(np.int64)
