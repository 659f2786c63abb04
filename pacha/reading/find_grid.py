"""Recognising a grid: houses along one edge, ranks or scores in the cells."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pacha.errors import Ask
from pacha.reading import words
from pacha.reading.headers import Header, counts_up, is_choice_label, rule_named_by
from pacha.reading.layout import Layout, pick_question
from pacha.reading.names import BLANK, Names
from pacha.reading.numbers import number
from pacha.reading.options import Notes, Options, stop
from pacha.reading.ranks import numeric_value, ordinal_value, rank_shape, tick_value
from pacha.reading.table import Table
from pacha.text import key, listing, quoted

_SAMPLE_ROWS = 200


@dataclass
class _Question:
    pattern: str
    """The header, with * where the house's name stands."""
    names: dict[int, str] = field(default_factory=dict)
    """The name over each column."""
    houses: set[int] = field(default_factory=set)

    @property
    def columns(self) -> list[int]:
        return sorted(self.names)


def find_grid(table: Table, names: Names, options: Options, notes: Notes) -> Layout | None:
    """The grid with a column per house, if that is what the table is."""
    if options.header_row == 0:
        return None
    fixed_row = options.header_row and not table.transposed
    for row in [table.row_index(options.header_row or 0)] if fixed_row else range(len(table.top)):
        texts = table.words[table.cells[row]].tolist()
        if not (questions := _questions(texts, names)):
            continue
        header = Header.at(table, row)
        if options.choice_columns and not table.transposed:
            chosen = {table.column_index(header.labels, wanted) for wanted in options.choice_columns}
            questions = _questions([text if c in chosen else "" for c, text in enumerate(texts)], names)
        return _grid_under(table, header, questions, names, options, notes)
    return None


def find_grid_down(table: Table, names: Names, house_label: str, options: Options, notes: Notes) -> Layout | None:
    """The grid with a row per house, if that is what the table is."""
    forced = options.layout == "grid-down"
    for side in range(min(table.width, 3)):
        first = next((r for r, row in enumerate(table.top) if names.has(row[side])), 0)
        if not first or table.below(first).share(side, names.has) < 0.5:
            continue
        head = table.row_index(options.header_row) if options.header_row else first - 1
        # A misspelt first house has ranks beside it, where the header has names.
        while not options.header_row and head and all(map(_is_value, table.top[head][side + 1 :])):
            if sum(map(bool, table.top[head - 1])) < 2 or words.HOUSE.are(table.top[head][side]):
                break
            head -= 1
        corner, *across = table.words[table.cells[head, side:]].tolist()
        body = table.below(head + 1)
        if not forced:
            listed = [key(text) for text in body.column(side)[:5000] if text]
            sampled = range(side + 1, min(table.width, 200))
            numeric = [c for c in sampled if body.share(c, lambda text: not _is_value(text)) <= 0.5]
            calls_houses = key(corner) == key(house_label) or words.HOUSE.are(corner)
            if (
                len(set(listed)) < len(listed)
                or 2 * len(listed) <= min(body.height, 5000)
                or rule_named_by(corner)
                or any(names.in_header(text) and not re.search(r"\d", text) for text in across[:5] if not calls_houses)
                or len(numeric) < max(2, 0.8 * len(sampled))
                or any(map(is_choice_label, (corner, *across[:5])))
                or any(words.PERSON.are(text) or words.ID.are(text) for text in across[:5])
                or (number(listed[0]) is not None and not calls_houses)
            ):
                continue
        flipped = table.below(head).flipped().below(side)
        capacities = [r for r, text in enumerate(flipped.column(0)) if r and words.CAPACITY.are(text)]
        if capacities:
            notes.notice("This column holds capacities, and is not read as a person.", flipped.place(capacities))
            flipped = flipped.rows(np.delete(np.arange(flipped.height), capacities))
        if grid := find_grid(flipped, names, replace(options, layout="grid", header_row=None), notes):
            return replace(grid, kind="grid-down")
    return None


def _is_value(text: str) -> bool:
    return numeric_value(text) is not None or words.is_no_answer(text)


def _questions(headers: Sequence[str], names: Names) -> list[_Question]:
    """The columns whose headers name houses, grouped by their wording. A house that recurs starts a new group."""
    found: dict[str, list[_Question]] = {}
    for column, header in enumerate(headers):
        if match := names.in_header(header):
            name, pattern = match
            if number(name) is not None and is_choice_label(header) and not re.search(r"[\[(]\*[\])]|- \*", pattern):
                continue
            same = found.setdefault(key(pattern), [_Question(pattern)])
            if names.find(name) in same[-1].houses:
                same.append(_Question(pattern))
            same[-1].names[column] = name
            same[-1].houses.add(names.find(name))
    groups = [question for same in found.values() for question in same]
    return groups if any(len(question.names) >= min(2, len(names.names)) for question in groups) else []


def _grid_under(
    table: Table, header: Header, groups: list[_Question], names: Names, options: Options, notes: Notes
) -> Layout | None:
    body = table.below(header.first)
    body = body.rows(slice(None, None, max(1, body.height // _SAMPLE_ROWS)))
    questions = [q for q in groups if len(q.names) >= min(2, len(names.names))]

    def answers(question: _Question) -> list[str]:
        texts = body.words[body.cells[:, question.columns[:100]]].ravel().tolist()
        return [text for text in texts if names.find(text) != BLANK]

    def share(question: _Question, test: Callable[[str], object]) -> float:
        texts = answers(question)
        verdicts = {text: test(names.renamed(text)) is not None for text in set(texts)}
        return sum(map(verdicts.__getitem__, texts)) / max(1, len(texts))

    def house_share(question: _Question) -> float:
        return share(question, lambda text: names.has(text) or None)

    above = table.words[table.cells[header.row - 1]] if header.row else None
    forced = options.layout == "grid"

    def is_labelled(question: _Question) -> bool:
        return above is not None and all(above[c] for c in question.names)

    def is_data_row(question: _Question) -> bool:
        """Whether the supposed header is really somebody's choices, over other people's."""
        are_numbers = all(number(name) is not None for name in question.names.values())
        is_bare = question.pattern == "*"
        if house_share(question) < 0.8:
            return are_numbers and is_bare and is_labelled(question)
        return not are_numbers or (is_bare and is_labelled(question)) or not _numbers_are_ranks(body, header, question)

    valid = [q for q in questions if share(q, numeric_value) >= 0.5]
    if not forced:
        valid = [q for q in valid if not is_data_row(q)]
    valid = valid or [q for q in questions if share(q, tick_value) >= 0.5 and house_share(q) < 0.2]
    if not valid:
        valid = [q for q in questions if forced or (answers(q) and house_share(q) < 0.2 and not is_labelled(q))]
    if not valid:
        return None

    # Moodle follows each house's number with a text and an allocation; the text tells which way the numbers run.
    best, ignored = "", []
    if bare := next((q for q in valid if q.pattern == "*"), None):
        for twins in ([c + shift for c in bare.columns] for shift in (1, 2)):
            if twin := next((q for q in questions if q.columns == twins), None):
                if not ignored and not _restates(body, bare.columns, twins):
                    break
                best = best or _direction_by_ordinals(body, bare.columns, twins) or "high"
                ignored += twins
                valid = [q for q in valid if q is not twin]

    def title(question: _Question) -> str:
        over = [] if above is None else [text for text in above[: question.columns[0] + 1] if text]
        wording = re.sub(r"[\[({]?\*[\])}]?", "", question.pattern).strip(" -:_") or "".join(over[-1:])
        return wording or f"from {table.column_name(question.columns[0])}"

    titled: dict[str, _Question] = {}
    for q in valid:
        titled[f"{title(q)} ({table.column_name(q.columns[0])})" if title(q) in titled else title(q)] = q
    question = pick_question(titled, table, options, notes)
    named = dict(question.names)
    if not options.choice_columns or table.transposed:
        spoken_for = {c for q in questions for c in q.names}
        named |= _misnamed(body, header, question, spoken_for, names, notes)
    columns = sorted(named)
    wording = " ".join(
        [title(question), *([] if above is None else [text for text in above if words.RANK.occur_in(text)])]
    )
    return Layout("grid", table, header, columns, [named[c] for c in columns], None, wording, best, ignored)


def _values(body: Table, columns: Sequence[int]) -> np.ndarray:
    block = body.cells[:, columns]
    return body.lookup(block, lambda text: max(numeric_value(text) or 0, 0), 0, np.float64)[block]


def _shape(values: np.ndarray) -> tuple[bool, bool]:
    return rank_shape(np.nonzero(values)[0], values[values > 0])


def _numbers_are_ranks(body: Table, header: Header, question: _Question) -> bool:
    """The houses are numbers, so a cell can be a rank under a house or a house under a choice number."""
    columns, values = question.columns, _values(body, question.columns)
    given = values > 0
    runs_from_one, _ = _shape(values)
    with_repeats = sum(len(set(row[row > 0])) < (row > 0).sum() for row in values)
    with_gaps = (given[:, 1:] & ~given[:, :-1]).any(axis=1).sum()
    if max(with_repeats, with_gaps) > (0 if runs_from_one else 0.3 * len(values)):
        return True
    if not runs_from_one:
        return words.SCORE.occur_in(question.pattern)
    if re.search(r"[\[(]\*[\])]|- \*", question.pattern):
        return True
    if not counts_up([question.names[c] for c in columns]):
        return any(
            words.is_header_word(label) for c, label in enumerate(header.labels) if not label.startswith("Column")
        )
    stop(
        f"The columns headed {listing([header.labels[c] for c in columns], 3)} can be the 1st, 2nd, ... choice, or "
        "can each hold the rank given to that number. Say which.",
        body.name,
        "--layout columns|grid",
        Ask("layout", ("columns", "grid")),
    )


def _restates(body: Table, columns: Sequence[int], twins: Sequence[int]) -> bool:
    pairs = set(zip(body.cells[:, columns].ravel().tolist(), body.cells[:, twins].ravel().tolist()))
    return len(pairs) == len({value for value, _ in pairs})


def _direction_by_ordinals(body: Table, columns: Sequence[int], twins: Sequence[int]) -> str:
    texts = set(zip(body.words[body.cells[:, columns]].ravel(), body.words[body.cells[:, twins]].ravel()))
    pairs = sorted((rank, numeric_value(value) or 0) for value, text in texts if (rank := ordinal_value(text)))
    return "" if len(pairs) < 2 else "high" if pairs[0][1] > pairs[-1][1] else "low"


def _misnamed(
    body: Table, header: Header, question: _Question, spoken_for: set[int], names: Names, notes: Notes
) -> dict[int, str]:
    """Columns that belong to the grid though they name no known house, which must be reported, not passed over."""
    before, _, after = question.pattern.rpartition("*")
    columns, found = question.columns, {}
    values = _values(body, columns)
    for c, label in enumerate(header.labels):
        if c in spoken_for or rule_named_by(label) or words.TOTAL.are(label):
            continue
        if before or after:
            if key(label).startswith(key(before)) and key(label).endswith(key(after)):
                found[c] = label[len(before) : len(label) - len(after)]
            continue
        if words.is_header_word(label) or words.FACT.occur_in(label) or body.share(c, _is_value) < 0.8:
            continue
        own = _values(body, [c])
        fills_gaps = not _shape(values)[0] and _shape(np.hstack([values, own]))[0]
        is_near = any(names.find(near) not in question.houses for near in names.nearest(label, 1, 80))
        on_scale = own.max() <= values.max() + 1
        if names.renamed(label) != label or fills_gaps or (on_scale and (is_near or columns[0] < c < columns[-1])):
            found[c] = label
        elif on_scale and c > columns[0]:
            notes.notice(f"Column {quoted(label)} is not in the list of capacities, so it is not a choice.", body.name)
    return found
