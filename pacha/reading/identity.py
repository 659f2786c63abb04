"""Which column says who each row is."""

import re
from collections.abc import Collection, Sequence

import numpy as np

from pacha.reading import words
from pacha.reading.dates import looks_like_date
from pacha.reading.numbers import number
from pacha.reading.table import Table

_MAIL = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
_STRONG, _OWN_ID, _NAME, _ADDRESS, _TEXT, _SERIAL, _UNLIKELY = 7, 6, 5, 4, 3, 2, 0


def _likelihood(body: Table, column: int, label: str, is_survey: bool) -> int:
    """How well a column would serve as the id, by its header and its content."""
    if body.share(column, looks_like_date) > 0.5 and not words.PERSON.occur_in(label):
        return _UNLIKELY
    sample = body.sample(column)
    is_numeric = all(number(text) is not None for text in sample)
    is_fact = words.FACT.occur_in(label) or len(label) > 40
    if body.share(column, _MAIL.fullmatch) > 0.5:
        return _UNLIKELY if words.FACT.occur_in(label) else _ADDRESS
    if words.SURVEY.occur_in(label):
        return _SERIAL if words.ID.occur_in(label) and not re.search("(?i)collector", label) else _UNLIKELY
    if words.NAME_PART.occur_in(label):
        return _SERIAL
    if words.PERSON.occur_in(label) and not is_fact:
        return _NAME if words.NAME.occur_in(label) else _STRONG
    if words.ID.occur_in(label) and not is_fact:
        counts_rows = is_numeric and max(map(len, sample), default=0) <= len(str(body.height)) + 1
        return _SERIAL if counts_rows and (is_survey or _says_row_number(label)) else _OWN_ID
    if words.NAME.occur_in(label) and not is_fact:
        return _NAME
    if is_fact or words.RANK.occur_in(label) or words.SCORE.occur_in(label):
        return _UNLIKELY
    if not is_numeric:
        return _TEXT if sum(map(len, sample)) < 40 * len(sample) else _UNLIKELY
    is_code = len({len(text) for text in sample}) == 1 and len(sample[0]) >= 5 and sample[0].isdecimal()
    return _ADDRESS if is_code else _SERIAL if column == 0 else _UNLIKELY + 1


def _says_row_number(label: str) -> bool:
    return words.fold(label).strip(". ") in ("no", "nr", "num")


def _distinct(codes: np.ndarray) -> int:
    return len(np.unique(codes[codes != 0]))


def id_column(body: Table, labels: Sequence[str], taken: Collection[int]) -> int | None:
    """The id column of a sheet with a row per answer.

    A timestamp or a survey's own counter is unique even when somebody answers twice, so it is the last resort.
    """
    free = [c for c in range(body.width) if c not in taken and body.cells[:, c].any()]
    is_survey = any(body.share(c, looks_like_date) > 0.5 for c in free)
    likelihood = {c: _likelihood(body, c, labels[c], is_survey) for c in free}
    distinct = {c: _distinct(body.cells[:, c]) for c in free}
    first_choice = min(taken, default=body.width)

    def is_usable(c: int) -> bool:
        if likelihood[c] == _STRONG or len(free) == 1:
            return likelihood[c] > _UNLIKELY and (distinct[c] > 1 or len(free) == 1 or body.height <= 2)
        is_filled = 2 * np.count_nonzero(body.cells[:, c]) > body.height
        return likelihood[c] > _UNLIKELY + 1 and is_filled and 2 * distinct[c] >= body.height

    def merit(c: int) -> tuple[float, int, int]:
        # Unlabelled text after the choices is more likely a comment than a name.
        is_comment = likelihood[c] == _TEXT and c > first_choice
        varies = 2 * distinct[c] >= body.height
        return (likelihood[c] - 1.5 * is_comment if varies else _SERIAL - 1), distinct[c], -c

    usable = sorted(filter(is_usable, free), key=merit, reverse=True)
    if not usable:
        return None
    best = usable[0]
    for c in usable[1:]:
        is_whole = bool(body.cells[:, c].all())
        # Two people can share a name, and one person can type theirs in two ways. An address settles both.
        if likelihood[c] in (_ADDRESS, _OWN_ID, _STRONG) and is_whole:
            tells_apart = distinct[c] > distinct[best] and likelihood[best] != _OWN_ID
            shows_repeat = likelihood[c] == _ADDRESS and likelihood[best] < _OWN_ID and distinct[c] < distinct[best]
            if shows_repeat or (tells_apart and not words.ID.occur_in(labels[best])):
                return c
    return best


def long_id_column(body: Table, labels: Sequence[str], house: int, taken: Collection[int]) -> int | None:
    """The id column of a sheet with a row per choice: ids repeat, but not with the same house."""
    free = [c for c in range(body.width) if c != house and c not in taken and body.cells[:, c].any()]

    def merit(c: int) -> tuple[int, int, int]:
        likelihood = _likelihood(body, c, labels[c], is_survey=False)
        distinct = _distinct(body.cells[:, c])
        counts_rows = distinct == body.height and likelihood in (_OWN_ID, _SERIAL)
        pairs = len(np.unique(body.cells[:, c].astype(np.int64) << 32 | body.cells[:, house]))
        return (
            (_UNLIKELY + 1 if counts_rows else likelihood if likelihood <= _SERIAL else _TEXT),
            pairs * 10 + likelihood,
            -c,
        )

    return max(free, key=merit, default=None)
