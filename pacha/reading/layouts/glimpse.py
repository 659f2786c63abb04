"""What some of the people would have listed under one layout. The judge weighs this, and a question shows it."""

from collections import Counter
from contextlib import suppress
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise

import numpy as np

from pacha.reading.cells.faults import is_fault
from pacha.reading.cells.lists import items
from pacha.reading.cells.names import BLANK, Names
from pacha.reading.cells.ranks import grid_value, tick_value
from pacha.reading.layouts.identity import id_columns, joined
from pacha.reading.layouts.layout import Layout
from pacha.reading.options import Options
from pacha.text import capital, key, ordinal, shorten

_PEOPLE, _CELLS = 300, 12_000


class Glimpse:
    def __init__(self, layout: Layout, known: Names | None, options: Options) -> None:
        self.layout, self.known = layout, known
        self.names = known or Names([], options.rename)
        self.body = layout.body
        self._rows = self._rows_by_person()

    def _rows_by_person(self) -> list[list[int]]:
        """The first few people, and more from all over the sheet."""
        body, layout = self.body, self.layout
        most = max(20, min(_PEOPLE, _CELLS // len(layout.choices)))
        if layout.kind != "long":
            rows = sorted({*range(min(6, body.height)), *range(0, body.height, max(1, body.height // most))})
            return [[row] for row in rows]
        who = body.cells[:, layout.ids[-1]]
        who = who[np.maximum.accumulate(np.where(who != 0, np.arange(len(who)), 0))]
        wanted = np.flatnonzero(np.isin(who, list(dict.fromkeys(who[:_CELLS].tolist()))[:most]))[:_CELLS]
        people: dict[tuple[int, ...], list[int]] = {}
        for row in wanted.tolist():
            people.setdefault((who[row], *body.cells[row, layout.ids[:-1]]), []).append(row)
        return list(people.values())

    def _texts(self, columns: list[int]) -> list[list[str]]:
        """Each person's cells in these columns, with "" for any way of saying none."""
        found = [self.body.words[self.body.cells[rows][:, columns]].ravel().tolist() for rows in self._rows]
        meant = {text: self._meant(text) for text in {text for texts in found for text in texts}}
        return [[meant[text] for text in texts] for texts in found]

    def _meant(self, text: str) -> str:
        found = self.names.find(text)
        if found >= 0 and not self.layout.is_grid:
            return self.names.names[found]
        return "" if found == BLANK or is_fault(text) else self.names.renamed(text)

    @cached_property
    def cells(self) -> list[list[str]]:
        return self._texts(list(self.layout.choices))

    @cached_property
    def values(self) -> list[list[float]]:
        """Each person's ranks or scores, with 0 for none. Empty if the layout has no numbers."""
        if not self.layout.is_grid and self.layout.value is None:
            return []
        rows = self.cells if self.layout.value is None else self._texts([self.layout.value])
        value = {text: grid_value(text) or tick_value(text) or 0 for text in {text for row in rows for text in row}}
        return [[value[text] for text in row] for row in rows]

    @cached_property
    def lists(self) -> list[list[str]]:
        """The houses that each person names, in the order written."""
        layout = self.layout
        if layout.is_grid:
            return [[h for h, text in zip(layout.houses, row) if text and tick_value(text) != 0] for row in self.cells]
        if layout.kind != "list":
            return [[text for text in row if text] for row in self.cells]
        split = self.known.split if self.known else lambda text: items(text, layout.separator)
        return [[item for text in row if text for item in map(self._meant, split(text)) if item] for row in self.cells]

    @cached_property
    def answers(self) -> list[list[str]]:
        """The lists of those who named anything, by key, and without padding."""
        keyed = [[key(name) for name in listed] for listed in self.lists]
        filler = padding(keyed)
        return [kept for listed in keyed if (kept := [name for name in listed if name not in filler])]

    @cached_property
    def signs_of_one_order(self) -> int | None:
        """How often two houses come again in the order that they had before. None if no one order fits all lists."""
        lists = [list(dict.fromkeys(listed)) for listed in self.answers]
        order: TopologicalSorter[str] = TopologicalSorter()
        for before, after in (pair for listed in lists for pair in pairwise(listed)):
            order.add(after, before)
        with suppress(CycleError):
            order.prepare()
            pairs = Counter(pair for listed in lists for pair in combinations(listed[:20], 2))
            return pairs.total() - len(pairs) if pairs else None
        return None

    def preview(self, people: int = 3, tied: bool = False) -> tuple[str, ...]:
        """Such as "Ada: 1st Oak, 2nd Elm", or "Ada: Oak 1, Elm 2" where the sheet gives numbers."""
        layout, body = self.layout, self.body
        ids = layout.ids or (
            () if layout.kind == "grid-down" else id_columns(body.rows(slice(200)), layout.header.labels, layout.taken)
        )
        figures = self.cells if layout.is_grid else None if layout.value is None else self._texts([layout.value])
        lines = []
        for person, rows in enumerate(self._rows[:people]):
            who = joined(body.rows(np.array(rows[:1])), ids)[0] if ids else capital(body.row_name(rows[0]))
            listed = [shorten(name, 40) for name in self.lists[person]]
            if figures is not None:
                pairs = zip(layout.houses or self.cells[person], figures[person])
                listed = [f"{shorten(house, 40)} = {shorten(figure, 20)}" for house, figure in pairs if figure]
            elif tied and listed:
                listed = [f"1st {' or '.join(listed[:5])}"]
            else:
                listed = [f"{ordinal(rank)} {name}" for rank, name in enumerate(listed, 1)]
            lines.append(f"{shorten(who, 40)}: {', '.join(listed[:5] + ['…'] * (len(listed) > 5)) or 'no choices'}")
        return tuple(lines)


def padding(lists: list[list[str]]) -> set[str]:
    """The values that fill up short lists: they repeat within one, and nothing else ever comes after them."""
    steps = {pair for listed in lists for pair in pairwise(listed)}
    repeated = {before for before, after in steps if before == after}
    leading = {before for before, after in steps if before != after}
    following = {after for before, after in steps if before != after}
    return (repeated & following) - leading
