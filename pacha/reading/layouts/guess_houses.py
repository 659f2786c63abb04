"""Working out the houses from the choices alone, when there is one capacity for all.

Each guess here gives only names. The layout is then found from them, just as if a sheet had listed them.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import takewhile

from pacha.reading.cells import words
from pacha.reading.cells.dates import looks_like_date
from pacha.reading.cells.labels import choice_number, counts_up, is_choice_label, ordinal_in, rule_named_by, stem
from pacha.reading.cells.names import BLANK, LIST_SEPARATORS, Names
from pacha.reading.cells.numbers import number
from pacha.reading.cells.ranks import grid_value, is_value, numeric_value, tick_value
from pacha.reading.layouts.find_header import upright
from pacha.reading.layouts.headers import Header, row_over_codes
from pacha.reading.layouts.identity import long_id_columns
from pacha.reading.layouts.layout import ask_columns_or_grid, rule_columns
from pacha.reading.options import Options
from pacha.reading.table import Table
from pacha.text import key, one_line

_WIDEST = 500


def guess_houses(table: Table, options: Options) -> list[str]:
    """The distinct names, as first spelt. Empty if the sheet shows none."""
    if options.header_row is None:
        table = upright(table)
    headers = _possible_headers(table) if options.header_row is None else [Header.given(table, options.header_row)]
    sheets = [_Sheet(table, header, options) for header in headers if header.first < table.height]
    for guess, layouts in (
        (_Sheet.chosen, [options.layout]),
        (_Sheet.in_brackets, ["", "grid"]),
        (_Sheet.numbered, ["", "columns"]),
        (_Sheet.overlapping, ["", "columns"]),
        (_Sheet.listed, ["", "list"]),
        (_Sheet.in_one_column, ["", "long", "columns"]),
        (_Sheet.down_the_side, ["", "grid-down"]),
        (_Sheet.across_the_top, ["", "grid"]),
    ):
        for sheet in sheets if options.layout in layouts else ():
            if texts := guess(sheet):
                return _distinct([*texts, *sheet.in_rules()], options)
    return []


def _distinct(texts: Sequence[str], options: Options) -> list[str]:
    nothing_known = Names([], options.rename)
    names: dict[str, str] = {}
    for text in (nothing_known.renamed(one_line(text.strip())) for text in texts):
        if nothing_known.find(text) != BLANK or key(text) == "na":
            text = re.sub(r"^(\d+)\.0+$", r"\1", text)
            names.setdefault(key(text), text)
    return list(names.values())


def _possible_headers(table: Table) -> list[Header]:
    """The first row that reads like a header, and the rows under it that may continue it."""
    top = table.top[:12]
    if (questions := row_over_codes(table)) is not None:
        return [Header.at(table, questions)]
    rows = [r for r, row in enumerate(top) if sum(map(bool, row)) > 1]
    worded = [r for r in rows if any(map(words.is_header_word, top[r]))]
    first, *under = (rows[rows.index(worded[0]) :] if worded else rows)[:3] or [0]

    def continues(r: int) -> bool:
        return any(map(words.names_a_person, top[r])) or all(numeric_value(text) is None for text in top[r])

    under = list(takewhile(continues, under))
    return [Header.at(table, r) for r in (first, *under)]


class _Sheet:
    """The table under one supposed header."""

    def __init__(self, table: Table, header: Header, options: Options) -> None:
        self.table, self.header, self.options = table, header, options
        self.labels, self.body = header.labels, table.below(header.first)

    @cached_property
    def text(self) -> list[int]:
        """The columns that hold names of some kind."""

        def is_name(text: str) -> bool:
            return not (is_value(text) or looks_like_date(text) or (tick_value(text) is not None and len(text) > 1))

        columns = range(min(self.table.width, _WIDEST))
        return [c for c in columns if self.body.share(c, is_name) > 0.5 and not rule_named_by(self.labels[c])]

    def cells(self, columns: Sequence[int]) -> list[str]:
        texts = self.body.words[self.body.used(self.body.cells[:, columns])].tolist()
        return [text for text in texts if not (text in self.labels and is_choice_label(text))]

    def items(self, column: int) -> list[str]:
        """The items of a column of lists, or nothing if it is not one."""
        sample = self.body.sample(column)
        for separator in LIST_SEPARATORS[:-1]:
            lists = [[key(item.strip()) for item in text.split(separator) if item.strip()] for text in sample]
            places = {(item, i) for items in lists for i, item in enumerate(items)}
            # In a ranking, the same name turns up in different places.
            is_ranking = len(places) > len(dict(places)) or separator == ";" or self.options.layout == "list"
            if 2 * sum(len(items) > 1 for items in lists) >= len(lists) > 0 and is_ranking:
                return [item for text in self.cells([column]) for item in text.split(separator)]
        return []

    def in_rules(self) -> list[str]:
        rules = rule_columns(self.body, self.labels, None, self.options)
        exact = [c for rule, c in rules.items() if key(self.labels[c]) == rule or rule in self.options.rule_columns]
        return [item for text in self.cells(exact) for item in text.split(";")]

    def chosen(self) -> list[str]:
        wanted, layout = self.options.choice_columns, self.options.layout
        if not wanted or not all(self.table.has_column(self.labels, name) for name in wanted):
            return []
        columns = [self.table.column_index(self.labels, name) for name in wanted]
        labels = [self.labels[c] for c in columns]
        if layout == "grid" or not (layout or set(columns) & set(self.text) or any(map(is_choice_label, labels))):
            return _unwrapped(labels) or labels
        return [item for c in columns for item in self.items(c) or self.cells([c])]

    def in_brackets(self) -> list[str]:
        """The names in headers like "Rank these [Oak]", over ranks or scores."""

        def is_other(text: str) -> bool:
            return grid_value(text) is None and not words.is_no_answer(text)

        labels = [label for c, label in enumerate(self.labels) if self.body.share(c, is_other) < 0.2]
        names = _unwrapped([label for label in labels if not words.SURVEY.occur_in(label.rpartition(" (")[0])])
        return (
            []
            if any(map(is_choice_label, names)) or counts_up(names) or any(ordinal_in(n) and len(n) < 5 for n in names)
            else names
        )

    def numbered(self) -> list[str]:
        """The cells under "Choice 1", "Choice 2" ..., under "1st", "2nd" ... or under 1, 2, 3."""
        labels = self.labels
        series: dict[str, list[int]] = {}
        for c, label in enumerate(labels):
            if is_choice_label(label) or (ordinal_in(label) and not stem(label)):
                series.setdefault(stem(label), []).append(c)
        worded = [
            c
            for same in series.values()
            for c in same
            if len(same) > 1 or words.consists_of(stem(labels[c]), words.CHOICE, words.RANK)
        ]
        if worded and not (len(worded) == 1 and self.items(worded[0])):
            numbers = {str(choice_number(labels[c])) for c in worded}
            if (
                not self.options.layout
                and words.HOUSE.occur_in(labels[worded[0]])
                and set(self.cells(worded)) == numbers
            ):
                ask_columns_or_grid(self.table, [labels[c] for c in worded])
            beside = [
                c for c in self.text if words.consists_of(labels[c], words.RESERVE, words.FAVOURITE, words.CHOICE)
            ]
            return self.cells(sorted({*worded, *beside}))
        bare = [c for c, label in enumerate(labels) if label.isdecimal()]
        if not counts_up([labels[c] for c in bare]):
            return []
        rows = [
            [text for text in row if text and number(text) != 0] for row in self.body.words[self.body.cells[:200, bare]]
        ]
        has_ties = sum(len(set(row)) < len(row) for row in rows) > 0.3 * len(rows)
        return self.cells(bare) if bare[0] in self.text or self.options.layout or not has_ties else []

    def overlapping(self) -> list[str]:
        """The cells of text columns that draw on the same names, and of the first row if that is no header."""
        labels = self.labels
        columns = [c for c in self.text if not words.names_a_person(labels[c]) and not words.SURVEY.occur_in(labels[c])]
        values = {c: {key(text) for text in self.body.sample(c, 2000)} for c in columns}
        spread = Counter(value for found in values.values() for value in found)
        first_row = self.table.top[self.header.row or 0]
        if not any(map(words.is_header_word, first_row)) and any(key(text) in spread for text in first_row[1:]):
            others = range(1, self.table.width)
            return [] if any(map(self.items, others)) else [*first_row[1:], *self.cells(others)]
        shared = [c for c, found in values.items() if 3 * sum(spread[value] > 1 for value in found) >= len(found)]
        if len(shared) < 2 or self.items(shared[0]):
            return []
        series = {stem(labels[c]) for c in shared if choice_number(labels[c]) is not None}
        return self.cells(
            shared + [c for c in columns if choice_number(labels[c]) is not None and stem(labels[c]) in series]
        )

    def listed(self) -> list[str]:
        columns = [
            c
            for c, label in enumerate(self.labels[:_WIDEST])
            if not (rule_named_by(label) or words.NAME.occur_in(label))
        ]
        return [item for c in columns for item in self.items(c)]

    def in_one_column(self) -> list[str]:
        """The houses of a long table, or of a single choice."""
        labels, text = self.labels, self.text
        worded = [
            c
            for c, label in enumerate(labels)
            if words.HOUSE.occur_in(label) and words.consists_of(label, words.HOUSE, words.ID, words.NAME)
        ]
        worded += [c for c in text if words.CHOICE.are(labels[c])]
        house = worded[0] if worded else text[1] if len(text) == 2 and self.table.width == 3 else None
        if house is None or self.table.width > 12:
            return []
        ids = long_id_columns(self.body, labels, house, [])
        return self.cells([house]) if ids and (ids[0] in text or words.is_header_word(labels[ids[0]])) else []

    def down_the_side(self) -> list[str]:
        if self.options.layout or words.HOUSE.are(self.labels[0]):
            return [text for text in self.body.column(0) if not words.TOTAL.are(text)]
        return []

    def across_the_top(self) -> list[str]:
        """The plain headers over columns of ranks or scores."""
        own = self.table.top[self.header.row or 0]
        columns = [
            c
            for c in range(1, self.table.width)
            if own[c] and self.body.share(c, lambda text: not is_value(text)) < 0.2
        ]
        if self.header.row is None or any(not is_value(self.body.top[0][c]) for c in columns):
            return []
        facts = (words.FACT.are, words.names_a_person, words.SURVEY.occur_in, words.RANK.are, rule_named_by)
        # A column with nothing in it counts only among the others, and one between two houses is a house too.
        plain = [c for c in columns if self.body.cells[:, c].any() and not any(is_fact(own[c]) for is_fact in facts)]
        inner = [c for c in columns if plain and c >= plain[0] and not rule_named_by(own[c])]
        labels = [own[c] for c in inner if c <= plain[-1] or not any(is_fact(own[c]) for is_fact in facts)]
        labels = [label for label in labels if label.rpartition(" - ")[0] not in labels]
        return labels if len(labels) > 1 else []


def _unwrapped(labels: Sequence[str]) -> list[str]:
    """The names in those labels that share their wording, as "Rank [Oak]", "Rank - Oak" or "Oak (rank)" do."""
    parts = [re.fullmatch(r"(.*?) ?\[(.+)\]|(.+?)(?: - |: )(.+)|(.+) (\(.+\))", label, re.DOTALL) for label in labels]
    pairs = [(part[1] or part[3] or part[6] or "", part[2] or part[4] or part[5]) for part in parts if part]
    wordings = Counter(wording for wording, _ in pairs if wording not in labels)
    return [name for wording, name in pairs if wordings[wording] > 1]
