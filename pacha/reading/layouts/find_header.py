"""Finding the header of a sheet whose cells name houses."""

import re
from dataclasses import replace
from itertools import takewhile

import numpy as np

from pacha.reading.cells import words
from pacha.reading.cells.labels import choice_number, counts_up, is_choice_label, ordinal_in, stem
from pacha.reading.cells.names import BLANK, Names
from pacha.reading.cells.numbers import number
from pacha.reading.cells.ranks import numeric_value
from pacha.reading.layouts.headers import Header, has_an_id, is_annotation, row_over_codes
from pacha.reading.table import Table
from pacha.text import key, quoted

_WIDEST = 200


def upright(table: Table) -> Table:
    """The table flipped, if it has a column per person under a side of "1st", "2nd" and so on."""
    side = [row[0] for row in table.top[1:]]
    corner = table.top[0][0]
    is_ranks = all(is_choice_label(text) or len(text) < 8 for text in side)
    counts = len(side) > 1 and [choice_number(text) for text in side] == list(range(1, len(side) + 1))
    is_worded = counts and (is_choice_label(side[0]) or ordinal_in(side[0]) or words.CHOICE.are(corner))
    has_names = not any(map(is_choice_label, table.top[0])) and not words.names_a_person(corner)
    return table.flipped() if is_ranks and is_worded and has_names and not words.HOUSE.are(corner) else table


def likely_headers(table: Table) -> list[Header]:
    """With no names to go by: the first row that reads like a header, and the rows under it that may continue it."""
    top = table.top[:12]
    if (questions := row_over_codes(table)) is not None:
        return [Header.at(table, questions)]
    rows = [r for r, row in enumerate(top) if sum(map(bool, row)) > 1]
    worded = [r for r in rows if any(_is_label(top, r, c) for c in range(table.width)) or _has_numbered_choices(top[r])]
    first, *under = (rows[rows.index(worded[0]) :] if worded else rows)[:3] or [0]

    def continues(r: int) -> bool:
        has_figures = any(numeric_value(text) is not None for text in top[r])
        return not top[r][0] or not has_figures or any(map(words.names_a_person, top[r]))

    headers = (Header.at(table, r) for r in (first, *takewhile(continues, under)))
    return [header for header in headers if header.first < table.height]


def _has_numbered_choices(row: list[str]) -> bool:
    """Whether a row has two labels like "Choice 1" and "Choice 2". Answers, too, may hold "choice" and a number."""
    labels = [text for text in set(row) if len(text) < 400 and is_choice_label(text) and not words.says_none(text)]
    return len(set(map(choice_number, labels))) > 1


def _is_label(top: list[list[str]], row: int, column: int) -> bool:
    """Whether a cell reads like a column's name, and is not an answer that others gave too."""
    text = top[row][column]
    is_answer = any(other[column] == text and other != top[row] for other in top)
    return words.is_header_word(text) and not is_answer and not words.says_none(text) and not (row and len(text) > 40)


def find_headers(table: Table, names: Names) -> list[Header]:
    """The header over the first row that names a house, or two that it could be."""
    header = _header(table, names)
    if header.row is None or not header.doubt:
        return [header]
    return [header, replace(Header.at(table, None, header.row), doubt=header.doubt)]


def _header(table: Table, names: Names) -> Header:
    """Rows between the header and the first house are people, and so get checked."""
    if (questions := row_over_codes(table)) is not None:
        return Header.at(table, questions)
    top = [row[:_WIDEST] for row in table.top]

    def has_house(text: str) -> bool:
        return bool(text) and any(map(names.has, names.split(text)))

    def choice_labels(r: int) -> int:
        return sum(is_choice_label(text) and not names.has(text) for text in set(top[r]) if len(text) < 400)

    def is_worded(r: int) -> bool:
        ordinals = [text for text in top[r] if ordinal_in(text) and not stem(text) and not names.has(text)]
        has_word = any(words.is_header_word(text) or words.HOUSE.are(text) for text in top[r])
        return has_word or bool(choice_labels(r)) or len(set(ordinals)) > 1

    hit = next((r for r, row in enumerate(top) if any(map(has_house, row))), len(top))
    if hit < len(top) and _heads_choices_by_their_names(table, hit, names):
        return Header.at(table, hit)
    # Where houses are numbers, a title's figure or a header of 1, 2, 3 names a house by accident.
    while hit < len(top) and all(number(text) is not None for text in top[hit] if has_house(text)):
        figures = [text for text in top[hit] if text.isdecimal()]
        is_first = not any(sum(map(bool, row)) > len(figures) for row in top[:hit])
        if counts_up(figures) and is_first and (header := _counting_header(table, hit)):
            return header
        if not any(_has_numbered_choices(row) for row in top[hit:]):
            break
        hit += 1

    columns = [c for c in range(len(top[0])) if any(has_house(row[c]) for row in top[hit:])]
    full = [r for r in range(hit) if sum(map(bool, top[r])) > (table.width > 1) and not is_annotation(top[r])]
    over_all = [r for r in full if 2 * sum(bool(top[r][c]) for c in columns) > len(columns)]

    def is_slip(text: str) -> bool:
        return any(key(near)[0] == key(text)[0] for near in names.nearest(text, 3, 65))

    def could_be_choices(r: int) -> bool:
        return any(top[r][c] and (names.find(top[r][c]) == BLANK or is_slip(top[r][c])) for c in columns[:5])

    if worded := [r for r in over_all if is_worded(r)] or [r for r in full if is_worded(r)]:
        row = max(worded, key=lambda r: (choice_labels(r), not could_be_choices(r), bool(top[r][0]), r))
        # A second header row leaves the first column blank, where a person's row would not.
        if row + 1 < hit and not top[row + 1][0]:
            under = [top[row + 1][c] for c in columns]
            if len(set(under)) == 1:
                return Header.at(table, row, row + 2)
            row += all(map(choice_number, under))
        return Header.at(table, row)
    start = _after_titles(table, hit)
    labelled = [r for r in over_all if not could_be_choices(r) and not has_an_id(table, r)]
    if not labelled:
        is_title = start < hit and sum(map(bool, top[start])) == 1 and words.CHOICE.occur_in(top[start][0])
        return Header.at(table, None, start + is_title)
    row = next((r for r in labelled if r >= start), labelled[-1])
    if not any(choice_number(top[row][c]) for c in columns):
        return replace(
            Header.at(table, row), notice=f"Taken as the header, not as a person called {quoted(top[row][0])}."
        )
    return Header.at(table, row)


def _heads_choices_by_their_names(table: Table, row: int, names: Names) -> bool:
    """Whether "Student, Project 1, Project 2" heads the choices, though two of the houses are called so too."""
    corner, *rest = table.top[row]
    numbers = [choice_number(text) for text in rest if names.has(text)]
    if not corner or not numbers or numbers != list(range(1, len(numbers) + 1)):
        return False
    are_coded = table.below(row + 1).share(0, lambda text: bool(re.search(r"[\d@]", text))) == 1
    is_first = not any(sum(map(bool, above)) > 1 for above in table.top[:row])
    return is_first and (words.is_header_word(corner) or (are_coded and not re.search(r"[\d@]", corner)))


def _after_titles(table: Table, hit: int) -> int:
    """Where the block of rows that leads to the first house starts."""
    gaps = np.flatnonzero(np.diff(table.row_numbers[: hit + 1]) > 1)
    return int(gaps[-1]) + 1 if len(gaps) else 0


def _counting_header(table: Table, row: int) -> Header | None:
    """A row like "students, 1, 2, 3" as the header, unless it is plainly somebody who chose 1, 2 and 3."""
    header, texts = Header.at(table, row), table.top[row]
    corner = [text for text in texts if text and not text.isdecimal()]
    if not corner or any(map(words.is_header_word, corner)):
        return header if corner or not texts[0] else None
    if any(map(str.isdigit, corner[0])):
        return None
    if table.below(row + 1).share(texts.index(corner[0]), lambda text: any(map(str.isdigit, text))) == 1:
        return header
    where = table.row_name(row).capitalize()
    return replace(header, doubt=f"{where} can be a header, or the choices of {quoted(corner[0])}.")
