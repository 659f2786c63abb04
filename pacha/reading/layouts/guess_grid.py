"""With no sheet of capacities: which headers could be the houses of a grid."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from pacha.arrays import Floats
from pacha.reading.cells import words
from pacha.reading.cells.faults import is_fault
from pacha.reading.cells.labels import (
    choice_number,
    is_choice_label,
    is_lettered_choice,
    ordinal_in,
    rule_named_by,
    stem,
)
from pacha.reading.cells.ranks import grid_value, is_value, share_ranked, tick_value
from pacha.reading.layouts.guess_cells import Pool
from pacha.reading.layouts.sheet import Sheet
from pacha.text import key

_WRAPPED = re.compile(r"(.*?) ?\[(.+)\]|(.+?)(?: - |: )(.+)|(.+) (\(.+\))", re.DOTALL)
_LONGEST_SCALE = 7


def grid_headings(sheet: Sheet, pools: Sequence[Pool] = ()) -> Iterator[dict[int, str]]:
    """For each set of columns that could be one grid, the name over each column."""
    if sheet.header.row is None:
        return
    own = sheet.table.words[sheet.table.cells[sheet.header.row]].tolist()
    labels = {c: sheet.labels[c] for c in sheet.free if own[c] and not rule_named_by(own[c])}
    # "Other - Text" holds what was written in beside "Other".
    headers = set(labels.values())
    labels = {c: label for c, label in labels.items() if label.rpartition(" - ")[0] not in headers}
    questions = by_wording(labels)
    plain = [c for c in labels if c and not any(c in names for names in questions)]
    for holds in (_holds_figure, _holds_tick):
        questions += [{c: labels[c] for c in columns} for columns in _blocks(sheet, plain, holds)]
    # A few words that fill several columns may be a scale, such as "keen", "fine" and "rather not".
    scales = [pool for pool in pools if len(pool.counts) <= _LONGEST_SCALE and not any(map(is_value, pool.counts))]
    questions += [{c: labels[c] for c in plain if c in pool.separators} for pool in scales if len(pool.separators) > 2]
    for names in questions:
        if len(set(map(key, names.values()))) == len(names) > 1 and not any(map(_is_no_house, names.values())):
            yield names


def by_wording(labels: Mapping[int, str]) -> list[dict[int, str]]:
    """The names in labels that share their wording, as "Rank [Oak]", "Rank - Oak" or "Oak (rank)" do."""
    found: dict[str, dict[int, str]] = {}
    for column, label in labels.items():
        if (part := _WRAPPED.fullmatch(label)) and not (part[6] and part[6].startswith("(column ")):
            found.setdefault(part[1] or part[3] or part[6] or "", {})[column] = part[2] or part[4] or part[5]
    questions = []
    for names in (names for names in found.values() if len(names) > 1):
        # In "Q1: Rank these - Oak" the wording goes on after its first break, where in "Art - Design" the name does.
        deeper = by_wording(names)
        rest = {c: name for c, name in names.items() if not any(c in part for part in deeper)}
        is_deeper = "(" not in "".join(names.values()) and all(
            not rest or {*rest.values()} & {*part.values()} for part in deeper
        )
        questions += [part for part in (rest, *deeper) if part] if is_deeper else [names]
    return questions


def _is_no_house(name: str) -> bool:
    is_ordinal = ordinal_in(name) and (len(name) < 5 or not stem(name))
    is_choice = is_lettered_choice(name) or (is_choice_label(name) and not words.HOUSE.are(stem(name)))
    is_bare_word = (words.CHOICE.are(name) or words.RANK.are(name)) and not words.HOUSE.are(name)
    return bool(is_choice or is_ordinal or is_bare_word or (tick_value(name) is not None and len(name) > 1))


def _holds_figure(text: str) -> bool:
    return is_value(text) or is_fault(text)


def _holds_tick(text: str) -> bool:
    return tick_value(text) is not None or words.is_no_answer(text)


def _blocks(sheet: Sheet, plain: Sequence[int], holds: Callable[[str], bool]) -> list[list[int]]:
    """The plainly headed columns whose cells are all of one kind, without the facts at either end."""
    sample, labels = sheet.sample, sheet.labels
    columns = [c for c in plain if sample.share(c, lambda text: not holds(text)) < 0.2]
    if not columns or not all(holds(text) or not text for text in sheet.body.words[sheet.body.cells[0, columns]]):
        return []
    block = sheet.body.spaced_out(60).cells[:, columns]
    values = dict(zip(columns, sheet.body.lookup(block, lambda text: grid_value(text) or 0, 0, float)[block].T))
    top = max((values[c].max() for c in columns if not _may_be_fact(labels[c])), default=0)
    houses = [c for c in columns if not _is_fact(labels[c], values[c], top)]
    filled = [c for c in houses if sample.cells[:, c].any()]
    if not filled:
        return []
    # A column with nothing in it counts only beside the others, and one between two houses is a house too.
    first, last = filled[0], filled[-1]
    while first - 1 in houses:
        first -= 1
    while last + 1 in houses:
        last += 1
    return _ranked_parts(labels, [c for c in columns if first <= c <= last], values)


def _may_be_fact(label: str) -> bool:
    return words.FACT.occur_in(label) or words.SURVEY.occur_in(label) or words.names_a_person(label)


def _is_fact(label: str, values: Floats, top: float) -> bool:
    """Whether a column is about the person. "Sign language" is a house, unless its numbers are off the scale."""
    is_named = any(known.are(label) for known in (words.FACT, words.RANK, words.TOTAL)) or words.names_a_person(label)
    is_off_scale = values.max() > top + 1 or (len(values) > 2 and values.min() == values.max() > 0)
    return is_named or words.consists_of(label, words.SURVEY) or (_may_be_fact(label) and bool(is_off_scale))


def _ranked_parts(labels: Sequence[str], likely: list[int], values: Mapping[int, Floats]) -> list[list[int]]:
    """The likely columns, unless a few more or fewer hold everybody's 1, 2, 3 better."""
    columns = list(values)

    def fit(part: Sequence[int]) -> float:
        return share_ranked(np.transpose([values[c] for c in part]).tolist()) if len(part) > 1 else 0

    if len(values[likely[0]]) < 3 or len(columns) > 200 or fit(likely) == 1:
        return [likely]
    series: dict[str, list[int]] = {}
    for c in likely:
        series.setdefault("" if choice_number(labels[c]) is None else stem(labels[c]), []).append(c)
    start, end = columns.index(likely[0]), columns.index(likely[-1]) + 1
    shifted = [columns[max(0, start + left) : max(0, end - right)] for left in range(-1, 4) for right in range(-1, 4)]
    parts = [part for part in series.values() if fit(part) > 0.9] or [max(shifted, key=lambda p: (fit(p), len(p)))]
    return [part for part in parts if fit(part) > max(0.9, fit(likely) + 0.2)] or [likely]
