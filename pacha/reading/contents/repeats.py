"""Rows that share an id: one answer sent twice, a second answer, or namesakes."""

from collections.abc import Sequence

import numpy as np

from pacha.arrays import Array
from pacha.errors import Ask
from pacha.notes import Notes
from pacha.reading.cells import words
from pacha.reading.cells.dates import looks_like_date
from pacha.reading.layouts.identity import JOIN
from pacha.reading.layouts.layout import Layout
from pacha.reading.options import BOTH, Options
from pacha.text import clean, key, listing, quoted

_MOST_REPORTED = 500


def settle_repeats(
    layout: Layout,
    answer: list[int],
    id_columns: Sequence[int],
    ids: Array,
    rows: Array,
    agent: Array,
    options: Options,
    notes: Notes,
) -> Array:
    """One row for each id, or several under ids of their own. `answer` are the columns that a new answer may change.

    Rows that differ in anything else about the person may be two people, so only a word about that id merges them.
    """
    body, labels = layout.body, layout.header.labels
    others = [c for c in range(body.width) if c not in id_columns and c not in answer and not _is_stamp(layout, c)]
    personal = [c for c in others if not _is_comment(layout, c)]
    decided = {key(clean(who)): which for who, which in options.keep.items()}
    repeated = np.bincount(agent)[agent] > 1
    answers: dict[int, list[int]] = {}
    for a, r in zip(agent[repeated].tolist(), rows[repeated].tolist()):
        answers.setdefault(a, []).append(r)

    dropped: dict[str, list[int]] = {}
    room = len(notes.problems) + _MOST_REPORTED
    for own in answers.values():
        who = ids[own[0]]
        which = decided.get(key(who), options.duplicates)
        if which == BOTH:
            notes.notice(f"{quoted(who)} is taken as {len(own)} people, told apart by their rows.", body.place(own))
            ids[own] = [f"{ids[r]} ({body.row_name(r)})" for r in own]
            continue
        cells = body.words[body.cells[own]]
        is_exact = len({tuple(map(key, row)) for row in cells[:, answer + others]}) == 1
        differing = {c: values for c in personal if len(values := _distinct(cells[:, c])) > 1}
        if differing and key(who) not in decided and len(notes.problems) < room:
            told = listing(
                [f"{quoted(labels[c])} ({listing(list(map(quoted, v)), 3)})" for c, v in differing.items()], 3
            )
            text = (
                f"{quoted(who)} answered {len(own)} times, with differences in {told}. Say whether they are one person."
            )
            joint = JOIN.join(labels[c] for c in (*id_columns, next(iter(differing))))
            flag = f'--keep "{who}=both" or --id-column "{joint}" for different people, or --keep "{who}=last" for one'
            notes.problem(text, body.place(own), flag, Ask("keep", (BOTH, "first", "last"), who))
        elif not (which or is_exact) and len(notes.problems) < room:
            text = f"{quoted(who)} answered {len(own)} times, differently. Say which answer counts."
            flag = f'--duplicates first|last, or --keep "{who}=both" for different people'
            notes.problem(text, body.place(own), flag, Ask("keep", ("first", "last", BOTH), who, "last"))
        why = (
            "An exact repeat of an answer is counted once" if is_exact else f"Only the {which or 'first'} answer counts"
        )
        dropped.setdefault(why, []).extend(own[:-1] if which == "last" else own[1:])
    for why, gone in dropped.items():
        notes.notice(f"{why}, so this is dropped: {listing(list(dict.fromkeys(ids[gone])))}.", body.place(sorted(gone)))
    return np.setdiff1d(rows, [r for gone in dropped.values() for r in gone]).astype(np.int64)


def _distinct(texts: Array) -> list[str]:
    return list({key(text): text for text in texts if text}.values())


def _is_stamp(layout: Layout, column: int) -> bool:
    """Whether the survey tool filled the column in: a time or a counter, which differs from answer to answer."""
    label, body = layout.header.labels[column], layout.body
    if words.BIRTH.occur_in(label):
        return False
    return (
        words.SURVEY.occur_in(label)
        or words.ID.are(label)
        or label == "#"
        or body.share(column, looks_like_date) >= 0.5
    )


def _is_comment(layout: Layout, column: int) -> bool:
    is_prose = layout.body.share(column, lambda text: text.count(" ") > 4) > 0.5
    return is_prose or words.COMMENT.occur_in(layout.header.labels[column])
