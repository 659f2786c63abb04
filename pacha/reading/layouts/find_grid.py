"""Recognising a grid with a column per house, and ranks or scores in the cells."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from pacha.arrays import Floats
from pacha.reading.cells import words
from pacha.reading.cells.labels import is_choice_label, rule_named_by
from pacha.reading.cells.names import BLANK, Names
from pacha.reading.cells.numbers import is_number, number
from pacha.reading.cells.ranks import grid_value, is_value, ordinal_value, rank_shape, tick_value
from pacha.reading.layouts.headers import Header, row_over_codes
from pacha.reading.layouts.layout import Layout
from pacha.reading.layouts.sheet import Sheet
from pacha.reading.options import Options
from pacha.reading.table import Table
from pacha.text import key, quoted

_SAMPLE_ROWS = 200
_SET_APART = re.compile(r"[\[(]\*[\])]|- (?:\w+ )?\*")


@dataclass(eq=False)
class _Question:
    pattern: str
    """The header, with * where the house's name stands."""
    names: dict[int, str] = field(default_factory=dict)
    """The name over each column."""
    houses: set[int] = field(default_factory=set)

    @property
    def columns(self) -> list[int]:
        return sorted(self.names)


def find_grids(table: Table, names: Names, options: Options) -> list[Layout]:
    """A layout for each question. Only the first row that names several houses can be a grid's header."""
    if options.header_row is None:
        rows: Sequence[int] = range(row_over_codes(table) or 0, len(table.top))
    else:
        rows = [table.row_index(options.header_row)] if options.header_row else []
    for row in rows:
        if _questions(table.words[table.cells[row]].tolist(), names):
            return grids_under(Sheet(table, Header.at(table, row), names, options), names)
    return []


def grids_under(sheet: Sheet, names: Names) -> list[Layout]:
    return _Grid(sheet, names).layouts()


def _questions(headers: Sequence[str], names: Names) -> list[_Question]:
    """The columns whose headers name houses, grouped by their wording. A house that recurs starts a new group."""
    found: dict[str, list[_Question]] = {}
    for column, header in enumerate(headers):
        if match := names.in_header(header):
            # A remark that differs from house to house, as in "Oak (2 beds)", is no part of the question.
            name, pattern = match[0], re.sub(r"\* ?\(\d[^)]*\)", "*", match[1])
            if number(name) is not None and is_choice_label(header) and not _SET_APART.search(pattern):
                continue
            same = found.setdefault(key(pattern), [_Question(pattern)])
            if names.find(name) in same[-1].houses:
                same.append(_Question(pattern))
            same[-1].names[column] = name
            same[-1].houses.add(names.find(name))
    return [question for same in found.values() for question in same if len(question.names) >= min(2, len(names.names))]


class _Grid:
    """A supposed header, and a sample of the rows under it."""

    def __init__(self, sheet: Sheet, names: Names) -> None:
        self.sheet, self.names, self.labels = sheet, names, sheet.labels
        self.body = sheet.body.spaced_out(_SAMPLE_ROWS)
        table, row = sheet.table, sheet.header.row or 0
        self.questions = _questions(table.words[table.cells[row]].tolist(), names)
        self.above = table.words[table.cells[row - 1]].tolist() if row else []

    def layouts(self) -> list[Layout]:
        valid = self._answered(self.questions, forced=self.sheet.options.layout.startswith("grid"))
        best, twins = self._twins(valid, self.questions)
        ignored = [c for twin in twins for c in twin.columns]
        found = []
        for question in (question for question in valid if question not in twins):
            misnamed, notices = self._misnamed(question) if self.sheet.known else ({}, [])
            columns, houses = zip(*sorted((question.names | misnamed).items()))
            about = {"question": self._title(question), "best": best, "ignored": ignored, "notices": notices}
            found.append(self.sheet.layout("grid", columns, houses=houses, **about))
        return found

    def _share(self, question: _Question, test: Callable[[str], object]) -> float:
        """The share of a question's answers for which the test gives something other than None."""
        texts = self.body.words[self.body.cells[:, question.columns[:100]]].ravel().tolist()
        passes = {t: test(self.names.renamed(t)) is not None for t in set(texts) if self.names.find(t) != BLANK}
        verdicts = [passes[text] for text in texts if text in passes]
        return sum(verdicts) / max(1, len(verdicts))

    def _answered(self, questions: list[_Question], forced: bool) -> list[_Question]:
        """The questions with numbers under them; failing that with ticks; failing that with any words."""
        houses = {q: self._share(q, lambda text: self.names.has(text) or None) for q in questions}
        if not forced:
            questions = [q for q in questions if not words.DISPLAY_ORDER.occur_in(q.pattern)]
            questions = [q for q in questions if houses[q] < 0.8 or all(map(is_number, q.names.values()))]
        numeric = [q for q in questions if self._share(q, grid_value) >= 0.5]
        if forced:
            return numeric or questions
        worded = [q for q in questions if houses[q] < 0.2 and q not in numeric and self._share(q, str)]
        return (
            [q for q in numeric if not self._is_data_row(q)]
            or [q for q in worded if self._share(q, tick_value) >= 0.5]
            or [q for q in worded if not self._is_labelled(q)]
        )

    def _is_labelled(self, question: _Question) -> bool:
        return bool(self.above) and all(self.above[c] for c in question.names)

    def _is_data_row(self, question: _Question) -> bool:
        """Whether the supposed header is somebody's choices among numbered houses, under the real header."""
        return question.pattern == "*" and all(map(is_number, question.names.values())) and self._is_labelled(question)

    def _values(self, columns: Sequence[int]) -> Floats:
        block = self.body.cells[:, columns]
        return self.body.lookup(block, lambda text: max(grid_value(text) or 0, 0), 0, np.float64)[block]

    def _twins(self, valid: list[_Question], questions: list[_Question]) -> tuple[str, list[_Question]]:
        """The direction and the extra questions, where each house's rating is followed by its text, as in Moodle."""
        bare = next((q for q in valid if q.pattern == "*"), None)
        twins = [q for shift in (1, 2) for q in questions if bare and q.columns == [c + shift for c in bare.columns]]
        if not bare or not twins:
            return "", []
        cells = self.body.words[self.body.cells]
        pairs = set(zip(cells[:, bare.columns].ravel(), cells[:, twins[0].columns].ravel()))
        if len(pairs) > len(dict(pairs)):
            return "", []
        ranked = sorted((rank, grid_value(value) or 0) for value, text in pairs if (rank := ordinal_value(text)))
        return "low" if ranked and ranked[0][1] < ranked[-1][1] else "high", twins

    def _title(self, question: _Question) -> str:
        over = [text for text in self.above[: question.columns[0] + 1] if text]
        wording = re.sub(r"[\[({]?\*[\])}]?", "", question.pattern).strip(" -:_") or "".join(over[-1:])
        return wording or f"from {self.sheet.table.column_name(question.columns[0])}"

    def _misnamed(self, question: _Question) -> tuple[dict[int, str], list[str]]:
        """Columns that belong to the grid though they name no known house, which must be reported, not passed over.

        Columns that may or may not belong get a notice.
        """
        before, _, after = question.pattern.rpartition("*")
        columns, values = question.columns, self._values(question.columns)
        found: dict[int, str] = {}
        notices: list[str] = []
        spoken_for = {c for each in self.questions for c in each.names}
        for c, label in enumerate(self.labels):
            is_written_in = label.rpartition(" - ")[0] in self.labels
            if c in spoken_for or rule_named_by(label) or words.TOTAL.are(label) or is_written_in:
                continue
            if before or after:
                if key(label).startswith(key(before)) and key(label).endswith(key(after)):
                    found[c] = label[len(before) : len(label) - len(after)]
                continue
            if words.is_header_word(label) or words.FACT.occur_in(label) or self.body.share(c, is_value) < 0.8:
                continue
            own = self._values([c])
            on_scale = own.max() <= values.max() + 1
            fills_gaps = not _runs_from_one(values) and _runs_from_one(np.hstack([values, own]))
            is_near = any(self.names.find(near) not in question.houses for near in self.names.nearest(label, 1, 80))
            if (
                self.names.renamed(label) != label
                or fills_gaps
                or (on_scale and (is_near or columns[0] < c < columns[-1]))
            ):
                found[c] = label
            elif on_scale and c > columns[0]:
                notices.append(f"{quoted(label)} is not in the list of capacities, so it is not a choice.")
        return found, notices


def _runs_from_one(values: Floats) -> bool:
    return rank_shape(np.nonzero(values)[0], values[values > 0])[0]
