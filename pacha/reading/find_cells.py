"""Recognising the layouts whose cells name houses: a column per choice, a list in one cell, and the long table."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice

import numpy as np

from pacha.errors import Ask
from pacha.reading import headers, words
from pacha.reading.headers import Header, choice_number, choice_numbers, is_choice_label
from pacha.reading.identity import long_id_column
from pacha.reading.layout import Layout, pick_question, rule_columns
from pacha.reading.names import BLANK, Names
from pacha.reading.numbers import number
from pacha.reading.options import Notes, Options, stop
from pacha.reading.ranks import numeric_value
from pacha.reading.table import Table
from pacha.text import key, listing, quoted


def find_cells(table: Table, names: Names, house_label: str, options: Options, notes: Notes) -> Layout | None:
    header = find_header(table, names) if options.header_row is None else Header.given(table, options.header_row)
    labels, body = header.labels, table.below(header.first)
    notes.found["header_row"] = header.number(table)
    notes.offered["id_column"] = labels
    spoken_for = set(rule_columns(table, labels, options).values())
    spoken_for |= {table.column_index(labels, wanted) for wanted in (options.id_column, options.rank_column) if wanted}

    if options.choice_columns:
        singles = [table.column_index(labels, wanted) for wanted in options.choice_columns]
        lists = [c for c in singles if len(singles) == 1 and _kind_of(body, c, names) == "list"]
    else:
        kinds = {c: _kind_of(body, c, names) for c in range(table.width) if c not in spoken_for}
        singles, lists = ([c for c in kinds if kinds[c] == kind] for kind in ("single", "list"))
        singles = _without_ids(body, header, singles)
        if not singles and not lists:
            singles = [c for c in kinds if is_choice_label(labels[c])]

    numbered = [c for c in singles if choice_number(labels[c]) is not None]
    if options.layout == "list" or (lists and len(numbered) < 2 and not options.layout):
        asked = [c for c in lists or singles if words.CHOICE.occur_in(labels[c]) or words.RANK.occur_in(labels[c])]
        questions = {labels[c]: c for c in asked or lists or singles}
        if not questions:
            return None
        column = pick_question(questions, table, options, notes)
        _note_unused([c for c in (*singles, *lists) if c not in questions.values()], table, labels, notes)
        return Layout("list", table, header, [column])
    if not singles:
        return None
    may_be_long = options.layout == "long" or (not options.layout and not numbered)
    if may_be_long and (long := _long(table, header, singles, spoken_for, house_label, options, notes)):
        return long
    if len(singles) == 1 and not numbered and not options.layout and _has_a_list(body, singles[0], names):
        return Layout("list", table, header, singles)
    if not options.choice_columns:
        others = [c for c in range(table.width) if c not in spoken_for and c not in singles]
        singles = _in_order(table, header, singles, others, options, notes)
    return Layout("columns", table, header, singles)


def find_header(table: Table, names: Names) -> Header:
    """The header over the first row that names a house."""
    top = table.top

    def has_house(text: str) -> bool:
        return bool(text) and any(map(names.has, names.split(text)))

    def choice_labels(row: Sequence[str]) -> int:
        return sum(is_choice_label(text) and not names.has(text) for text in row[:200] if len(text) < 400)

    hit = next((r for r, row in enumerate(top) if any(map(has_house, row[:200]))), len(top))
    # Where houses are numbers, a title's figure or a header of 1, 2, 3 names a house by accident.
    while hit < len(top) and all(number(text) is not None for text in top[hit] if has_house(text)):
        figures = [text for text in top[hit] if text.isdecimal()]
        rest = [text for text in top[hit] if text and not text.isdecimal()]
        is_first = not any(sum(map(bool, row)) > len(figures) for row in top[:hit])
        if headers.counts_up(figures) and is_first and _heads_its_column(table, hit, rest):
            return Header.at(table, hit)
        if not any(choice_labels(row) > 1 for row in top[hit:]):
            break
        hit += 1

    columns = [c for c in range(min(table.width, 200)) if any(has_house(row[c]) for row in top[hit:])]
    full = [r for r in range(hit) if sum(map(bool, top[r])) > (table.width > 1) or choice_labels(top[r])]
    full = [r for r in full if not headers.is_annotation(top[r])]
    over_all = [r for r in full if 2 * sum(bool(top[r][c]) for c in columns) > len(columns)]
    if not over_all:
        # One heading may span the choice columns. Otherwise, rows above the first house are people without choices.
        worded = [r for r in range(hit) if any(map(words.is_header_word, top[r])) and r in full]
        return Header.at(table, worded[-1]) if worded else Header.at(table, None, _after_titles(table, hit))

    def merit(r: int) -> tuple[int, bool, bool, int]:
        near_misses = any(names.nearest(top[r][c], 1, 80) and not is_choice_label(top[r][c]) for c in columns[:5])
        follows_gap = r > 0 and table.row_numbers[r] > table.row_numbers[r - 1] + 1
        return (
            choice_labels(top[r]),
            not near_misses and any(map(words.is_header_word, top[r])),
            not near_misses and (follows_gap or not top[r][0] or sum(map(bool, top[r - 1])) < sum(map(bool, top[r]))),
            r if choice_labels(top[r]) or any(map(words.is_header_word, top[r])) else -r,
        )

    return Header.at(table, max(over_all, key=merit))


def _after_titles(table: Table, hit: int) -> int:
    """In a sheet with no header, the data starts after the last blank row above the first house."""
    gaps = np.flatnonzero(np.diff(table.row_numbers[: hit + 1]) > 1)
    return int(gaps[-1]) + 1 if len(gaps) else 0


def _heads_its_column(table: Table, row: int, corner: Sequence[str]) -> bool:
    """Whether a row like "students, 1, 2, 3" is a header, as against somebody who chose 1, 2 and 3."""
    if not corner or any(map(words.is_header_word, corner)):
        return bool(corner) or not table.top[row][0]
    column = table.top[row].index(corner[0])
    if not any(map(str.isdigit, corner[0])) and table.below(row + 1).share(column, lambda t: not t.isalpha()) == 1:
        return True
    if any(map(str.isdigit, corner[0])):
        return False
    text = (
        f"This row can be a header, or the choices of {quoted(corner[0])}. Give the header's row number, or 0 for none."
    )
    stop(text, table.place([row]), "--header-row N", Ask("header_row", (str(table.row_numbers[row]), "0")))


def _kind_of(body: Table, column: int, names: Names) -> str:
    """Whether a column's cells are mostly single houses, lists of houses, or neither."""
    cells = Counter(text for text in body.sample(column, 60) if names.find(text) != BLANK)
    found = {text: [names.has(item) for item in names.split(text)] for text in cells}
    with_houses = sum(n for text, n in cells.items() if 2 * sum(found[text]) >= len(found[text]) > 0)
    if not with_houses or 2 * with_houses < cells.total():
        return ""
    in_lists = sum(n for text, n in cells.items() if any(found[text]) and (len(found[text]) > 1 or not names.has(text)))
    return "list" if 5 * in_lists > with_houses else "single"


def _has_a_list(body: Table, column: int, names: Names) -> bool:
    unknown = (text for text in body.words[body.used(body.cells[:, column])] if not names.has(text))
    return any(all(map(names.has, names.split(text))) for text in islice(unknown, 1000))


def _without_ids(body: Table, header: Header, columns: list[int]) -> list[int]:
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


def _long(
    table: Table, header: Header, singles: list[int], taken: set[int], house_label: str, options: Options, notes: Notes
) -> Layout | None:
    labels, body = header.labels, table.below(header.first)

    def says_value(c: int) -> bool:
        return words.RANK.occur_in(labels[c]) or words.SCORE.occur_in(labels[c])

    def is_numeric(c: int) -> bool:
        return body.share(c, lambda text: numeric_value(text) is not None) >= 0.5

    def house_merit(c: int) -> tuple[bool, ...]:
        return key(labels[c]) == key(house_label), not is_numeric(c), words.HOUSE.occur_in(labels[c]), not says_value(c)

    house = max(singles, key=house_merit)
    forced = options.layout == "long"
    if not forced and any(not is_numeric(c) for c in singles if c != house):
        return None
    values = [c for c in range(table.width) if c != house and c not in taken and is_numeric(c)]
    if options.id_column:
        agent: int | None = table.column_index(labels, options.id_column)
    else:
        agent = long_id_column(body, labels, house, [c for c in values if says_value(c)] + list(taken))
    if agent is None:
        return None
    ids = body.cells[:, agent]
    values = [c for c in values if c != agent]
    varying = [c for c in values if len(np.unique(ids.astype(np.int64) << 32 | body.cells[:, c])) > len(np.unique(ids))]
    worded = [c for c in values if says_value(c) or words.CHOICE.occur_in(labels[c])]
    values = [c for c in worded if c in varying] or varying or worded
    repeated = 1 - len(np.unique(ids[ids != 0])) / max(1, len(ids))
    has_value_header = bool(options.rank_column) or (bool(worded) and not words.CHOICE.occur_in(labels[house]))
    if not (forced or has_value_header or repeated > 0.3):
        return None
    if not forced and len(singles) > 1 and not has_value_header and len(singles) - (agent in singles) > 2:
        return None

    notes.offered["rank_column"] = labels
    if options.rank_column:
        values = [table.column_index(labels, options.rank_column)]
    if len(values) > 1:
        names = tuple(labels[c] for c in values)
        text = f"The ranks could be in {listing([quoted(name) for name in names], joiner='or')}. Say which."
        stop(text, table.name, "--rank-column NAME", Ask("rank_column", names))
    if not values and not forced:
        text = "People have several rows and no ranks. Say whether each row is a further choice or a new answer."
        stop(text, table.name, "--layout long|columns", Ask("layout", ("long", "columns")))
    notes.found["id_column"] = labels[agent]
    value = values[0] if values else None
    return Layout("long", table, header, [house], value=value, question="" if value is None else labels[value])


def _in_order(
    table: Table, header: Header, found: list[int], others: list[int], options: Options, notes: Notes
) -> list[int]:
    """The choice columns, best first."""
    labels = header.labels
    numbered = [c for c in found if choice_number(labels[c]) is not None]
    stems = {headers.stem(labels[c]) for c in numbered}
    # A column of the same series is a choice even if it is empty or every cell is misspelt.
    numbered += [c for c in others if choice_number(labels[c]) is not None and headers.stem(labels[c]) in stems]
    numbered.sort()
    if not numbered:
        if header.row is not None:
            found += [c for c in others if found[0] < c < found[-1] and not words.is_header_word(labels[c])]
        else:
            found += [c for c in others if found[0] < c < found[-1]]
        if len(found) > 1:
            notes.notice("The choice columns are not numbered, so they are read from left to right.", table.name)
        return sorted(found)

    unnumbered = [c for c in found if c not in numbered]
    series: dict[str, list[int]] = {}
    for c in numbered:
        series.setdefault(headers.stem(labels[c]), []).append(c)
    worded = [c for c in numbered if is_choice_label(labels[c])]
    if worded and len(series) > 1:
        unnumbered += [c for c in numbered if c not in worded and len(series[headers.stem(labels[c])]) == 1]
        numbered = [c for c in numbered if c not in unnumbered]
    runs = [run for run in _runs(labels, series) if len(run) > 1]
    repeats = len({choice_number(labels[c]) for c in numbered}) < len(numbered)
    if repeats and len(runs) > 1:
        numbered = pick_question({labels[run[0]]: run for run in runs}, table, options, notes)
    numbers = choice_numbers([labels[c] for c in numbered])
    if numbers is None:
        notes.notice("The choice columns' numbers repeat, so they are read from left to right.", table.name)
        numbers = list(range(1, len(numbered) + 1))
    ordered = [c for _, c in sorted(zip(numbers, numbered))]

    def is_choice(c: int) -> bool:
        return headers.stem(labels[c]) in stems or words.CHOICE.occur_in(labels[c])

    lacks_first = min(numbers) == 2
    firsts = [
        c
        for c in unnumbered
        if lacks_first and (len(unnumbered) == 1 or is_choice(c) or words.FAVOURITE.occur_in(labels[c]))
    ]
    firsts = firsts or [c for c in unnumbered if c < ordered[0] and headers.stem(labels[c]) in stems]
    lasts = [
        c
        for c in unnumbered
        if c not in firsts[:1]
        and ((words.RESERVE.occur_in(labels[c]) and not words.FACT.occur_in(labels[c])) or is_choice(c))
        and c > min(ordered)
    ]
    ordered = firsts[:1] + ordered + lasts
    _note_unused([c for c in unnumbered if c not in ordered], table, labels, notes)
    return ordered


def _runs(labels: Sequence[str], series: dict[str, list[int]]) -> list[list[int]]:
    """Each series, cut wherever its numbering starts again."""
    runs: list[list[int]] = []
    for columns in series.values():
        runs.append([])
        for c in columns:
            if choice_number(labels[c]) in [choice_number(labels[other]) for other in runs[-1]]:
                runs.append([])
            runs[-1].append(c)
    return runs


def _note_unused(columns: Sequence[int], table: Table, labels: Sequence[str], notes: Notes) -> None:
    for c in columns:
        notes.notice(f"Column {quoted(labels[c])} looks like choices but is not read as one.", table.name)
