"""Recognising the layouts whose cells name houses: a column per choice, a list in one cell, and the long table."""

from collections import Counter
from dataclasses import replace
from itertools import islice

from pacha.reading.cells import words
from pacha.reading.cells.labels import choice_number, is_choice_label
from pacha.reading.cells.lists import separator_of
from pacha.reading.cells.names import BLANK, Names
from pacha.reading.cells.numbers import number
from pacha.reading.layouts.choice_order import in_order
from pacha.reading.layouts.find_long import find_long
from pacha.reading.layouts.guess_cells import Pool
from pacha.reading.layouts.layout import Layout, note_unused
from pacha.reading.layouts.sheet import Sheet
from pacha.reading.table import Table
from pacha.text import quoted


def find_cells(sheet: Sheet, names: Names, house_label: str) -> list[Layout]:
    """The layouts whose cells hold the names that a sheet of capacities lists."""
    kinds = {c: kind_of(sheet.body, c, names) for c in sheet.free}
    singles, lists = ([c for c in kinds if kinds[c] == kind] for kind in ("single", "list"))
    singles = _without_accidents(sheet, singles)
    if not singles and not lists:
        singles = [c for c in kinds if is_choice_label(sheet.labels[c])]
    if len(singles) == 1 and choice_number(sheet.labels[singles[0]]) is None and not sheet.options.layout:
        is_list = _has_a_list(sheet.body, singles[0], names) and not find_long(sheet, singles, house_label)
        singles, lists = ([], sorted(lists + singles)) if is_list and not lists else (singles, lists)
    return _layouts(sheet, singles, dict.fromkeys(lists, ""), names, house_label)


def find_cells_in(sheet: Sheet, pool: Pool) -> list[Layout]:
    """The layouts of some columns that draw on the same names, whatever those are."""
    lists = {c: separator for c, separator in sorted(pool.separators.items()) if separator}
    singles = _without_accidents(sheet, sorted(set(pool.separators) - set(lists)))
    found = _layouts(sheet, singles, lists, Names(list(pool.counts)), "")
    return [each for layout in found for each in _whole_or_parted(sheet, layout)]


def _whole_or_parted(sheet: Sheet, layout: Layout) -> list[Layout]:
    """Under "Ranking" or "Choices", "Oak, Elm" is a list unless it is one name, which too few cells may not show."""
    label = layout.question
    is_plural = words.RANK.occur_in(label) or (words.CHOICE.occur_in(label) and label.lower().endswith("s"))
    if layout.kind != "columns" or len(layout.choices) > 1 or choice_number(label) or not is_plural:
        return [layout]
    cells = sheet.sample.sample(layout.choices[0], 400)
    separator = separator_of(cells, is_list=True)
    if not separator.strip(" ") or not sheet.wants("list"):
        return [layout]
    parted = replace(layout, kind="list", separator=separator)
    if separator not in ",，、":
        return [parted]
    example = next(text for text in cells if separator in text)
    doubt = f"{quoted(example)} can be one name or a list."
    return [replace(parted, doubt=doubt), replace(layout, doubt=doubt)]


def _layouts(sheet: Sheet, singles: list[int], lists: dict[int, str], names: Names, house_label: str) -> list[Layout]:
    """`singles` hold one house in a cell. `lists` hold several, each with its separator where that is known."""
    numbered = [c for c in singles if choice_number(sheet.labels[c]) is not None]
    if tiers := _tiers(sheet, singles, lists, names):
        return [note_unused(layout, [*singles, *lists]) for layout in tiers]
    may_be_long = sheet.wants("long") and (not numbered or not sheet.wants("columns"))
    found = find_long(sheet, singles, house_label) if singles and may_be_long else []
    if singles and not found and sheet.wants("columns"):
        found = in_order(sheet, singles, [c for c in sheet.free if c not in singles], names)
    if sheet.wants("list"):
        in_series = {c for layout in found if len(numbered) > 1 for c in layout.choices}
        lists = lists or dict.fromkeys(singles if sheet.options.layout else (), "")
        found += _lists(sheet, singles, {c: mark for c, mark in lists.items() if c not in in_series})
    return [note_unused(layout, [*singles, *lists]) for layout in found]


def _tiers(sheet: Sheet, singles: list[int], lists: dict[int, str], names: Names) -> list[Layout]:
    """Numbered choices of which some often hold several houses, as a grid of tick boxes gives."""
    series = [c for c in lists if is_choice_label(sheet.labels[c])]
    if not series or not sheet.wants("list"):
        return []
    notices = ["Houses that share one choice's cell are tied."]
    ordered = in_order(sheet, sorted([*singles, *series]), [], names)
    found = [replace(layout, kind="list", separator=lists[series[0]], notices=notices) for layout in ordered]
    return found if all(layout.has_tiers for layout in found) else []


def _lists(sheet: Sheet, singles: list[int], lists: dict[int, str]) -> list[Layout]:
    """A layout for each column of lists. A first choice may stand before it in a column of its own."""
    labels = sheet.labels
    numbered = [c for c in singles if is_choice_label(labels[c])]
    found = []
    for column in [c for c in lists if words.CHOICE.occur_in(labels[c]) or words.RANK.occur_in(labels[c])] or lists:
        first = [c for c in numbered if c != column and len(numbered) == 1 and choice_number(labels[c]) == 1]
        first = first or [c for c in singles if c == column - 1 and words.FAVOURITE.occur_in(labels[c])]
        found.append(sheet.layout("list", [*first, column], question=labels[column], separator=lists[column]))
    return found


def kind_of(body: Table, column: int, names: Names) -> str:
    """Whether a column's cells are mostly single houses, lists of houses, or neither."""
    cells = Counter(text for text in body.sample(column, 60) if names.find(text) != BLANK)
    found = {text: [names.has(item) for item in names.split(text)] for text in cells}
    with_houses = sum(n for text, n in cells.items() if 2 * sum(found[text]) >= len(found[text]) > 0)
    if not with_houses or 2 * with_houses < cells.total():
        return ""
    in_lists = sum(n for text, n in cells.items() if any(found[text]) and not names.has(text))
    return "list" if 5 * in_lists > with_houses else "single"


def _has_a_list(body: Table, column: int, names: Names) -> bool:
    unknown = (text for text in body.words[body.used(body.cells[:, column])] if not names.has(text))
    return any(all(map(names.has, names.split(text))) for text in islice(unknown, 1000))


def _without_accidents(sheet: Sheet, columns: list[int]) -> list[int]:
    """An id can match a house by accident. Where houses are numbers, so can years and the like."""
    body = sheet.sample

    def is_accident(c: int) -> bool:
        label = sheet.labels[c]
        if words.PERSON.are(label) or words.NAME.are(label):
            return True
        if body.share(c, lambda text: number(text) is not None) < 1 or choice_number(label) is not None:
            return False
        if words.HOUSE.occur_in(label) or words.CHOICE.occur_in(label):
            return False
        is_fact = any(known.occur_in(label) for known in (words.PERSON, words.ID, words.SURVEY, words.FACT))
        return is_fact or (c == 0 and len(columns) == body.width > 1)

    return [c for c in columns if not is_accident(c)]
