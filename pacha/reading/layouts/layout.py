"""Where in a sheet the choices are."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from pacha.reading.cells.faults import is_fault
from pacha.reading.cells.labels import is_choice_label, rule_named_by, stem
from pacha.reading.cells.names import Names
from pacha.reading.cells.words import CHOICE, FACT, RULES
from pacha.reading.layouts.headers import Header
from pacha.reading.options import NO_COLUMN, Options
from pacha.reading.table import Table
from pacha.text import key


@dataclass(frozen=True)
class Layout:
    """One way to read a sheet."""

    kind: str
    table: Table
    """Flipped if need be, so that its rows are the agents."""
    header: Header
    choices: Sequence[int]
    """The columns that hold the choices; best first where there is a column per choice."""
    houses: Sequence[str] = ()
    """In a grid, the name over each of those columns."""
    value: int | None = None
    """In a long table, the column of ranks or scores."""
    question: str = ""
    """The wording over the choices, by which `--question` picks among several."""
    best: str = ""
    """Which end is best, where the layout itself shows it."""
    ignored: Sequence[int] = ()
    """Columns that only repeat the choices."""
    ids: Sequence[int] = ()
    """The id columns, where finding the layout took finding them."""
    separator: str = ""
    """What parts a list, where no capacities show that."""
    notices: Sequence[str] = ()
    """What to tell the officer if this reading is used."""
    unread: Sequence[int] = ()
    """Other columns that look like choices."""
    doubt: str = ""
    """Why its recogniser cannot tell it from the other readings that have the same doubt."""

    @property
    def body(self) -> Table:
        return self.table.below(self.header.first)

    @property
    def labels(self) -> list[str]:
        return [self.header.labels[c] for c in self.choices]

    @property
    def is_grid(self) -> bool:
        return self.kind.startswith("grid")

    @property
    def has_tiers(self) -> bool:
        """Whether it is a column per choice after all, with houses that share a cell tied."""
        is_series = all(map(is_choice_label, self.labels)) and len(set(map(stem, self.labels))) == 1
        return self.kind == "list" and len(self.choices) > 1 and is_series

    @property
    def header_row(self) -> int | None:
        """As `--header-row` would state it. None where that flag cannot."""
        if self.kind == "grid-down":
            return int(self.table.column_numbers[0]) if self.ids else 0
        return None if self.table.transposed else self.header.number(self.table)

    @property
    def taken(self) -> list[int]:
        return [*self.choices, *self.ignored, *([] if self.value is None else [self.value])]


def rule_columns(body: Table, labels: Sequence[str], names: Names | None, options: Options) -> dict[str, int]:
    """The column that holds each rule: by the officer's word, by its exact name, or by its header and its cells."""

    def names_houses(c: int) -> bool:
        return names is None or body.share(c, lambda text: is_fault(text) or any(map(names.has, names.split(text)))) > 0

    found: dict[str, int] = {}
    for rule, spellings in RULES.items():
        worded = [c for c, label in enumerate(labels) if spellings.occur_in(label)]
        exact = [c for c in worded if key(labels[c]) == rule]
        plain = [c for c in worded if rule_named_by(labels[c]) and names_houses(c)]
        loose = [
            c
            for c in worded
            if names and names_houses(c) and not FACT.occur_in(labels[c]) and not CHOICE.occur_in(labels[c])
        ]
        if columns := exact or plain or loose:
            found[rule] = columns[0]
    for rule in RULES:
        if (wanted := options.rule_columns.get(rule)) == NO_COLUMN:
            found.pop(rule, None)
        elif wanted:
            found[rule] = body.column_index(labels, wanted)
    return found


def note_unused(layout: Layout, columns: Iterable[int]) -> Layout:
    """The layout, with a record of those of these columns that it leaves unread."""
    return replace(layout, unread=sorted({*layout.unread, *columns} - {*layout.taken, *layout.ids}))
