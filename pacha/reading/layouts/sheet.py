"""A table under one supposed header, as the recognisers look at it."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

from pacha.reading.cells import words
from pacha.reading.cells.labels import choice_number, is_choice_label, stem
from pacha.reading.cells.names import Names
from pacha.reading.layouts.headers import Header, has_an_id
from pacha.reading.layouts.identity import named_ids
from pacha.reading.layouts.layout import Layout, rule_columns
from pacha.reading.options import Options
from pacha.reading.table import Table

_SAMPLE_ROWS = 2000


class Sheet:
    def __init__(self, table: Table, header: Header, known: Names | None, options: Options) -> None:
        self.table, self.header, self.labels = table.spread(header.first), header, header.labels
        self.body = self.table.below(header.first)
        self.known, self.options = known, options
        """`known` are the houses that a sheet of capacities lists, if there is one."""

    @cached_property
    def sample(self) -> Table:
        return self.body.spaced_out(_SAMPLE_ROWS)

    @cached_property
    def taken(self) -> set[int]:
        """The columns that hold a rule, or that the officer gave another role than choices."""
        table, labels, options = self.table, self.labels, self.options
        rank = [options.rank_column] if options.rank_column else []
        return {
            *rule_columns(self.body, labels, self.known, options).values(),
            *named_ids(table, labels, options),
            *(table.column_index(labels, name) for name in rank),
        }

    @cached_property
    def has_worded_header(self) -> bool:
        labels = self.labels[:200]
        counts = any((choice_number(a), choice_number(b), stem(a)) == (1, 2, stem(b)) for a, b in pairwise(labels))
        counts = counts and not has_an_id(self.table, self.header.row or 0)
        return counts or any(words.is_header_word(label) or is_choice_label(label) for label in labels)

    @property
    def free(self) -> list[int]:
        return [c for c in range(self.table.width) if c not in self.taken]

    def wants(self, kind: str) -> bool:
        """Whether what the officer stated leaves room for this kind of layout."""
        return (self.options.layout or ("long" if self.options.rank_column else kind)) == kind

    def layout(self, kind: str, choices: Sequence[int], **more: Any) -> Layout:
        more.setdefault("question", self.labels[choices[0]])
        more["doubt"] = more.get("doubt") or self.header.doubt
        return Layout(kind, self.table, self.header, choices, **more)
