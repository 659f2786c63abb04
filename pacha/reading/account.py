"""The account of a reading: what each stage made of the files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from pacha.reading.layouts.find_capacities import SeatLayout
from pacha.reading.layouts.identity import JOIN
from pacha.reading.layouts.layout import Layout
from pacha.reading.options import Options
from pacha.reading.table import Table


@dataclass
class Account:
    """Only `reader.py` writes it. A reading that stops at a problem leaves the later stages blank."""

    tables: Sequence[Table] = ()
    """Every sheet of the files of choices and capacities. Empty if a file could not be opened."""
    choices: Table | None = None
    capacities: Table | None = None
    seats: SeatLayout | None = None
    group_column: str = ""
    layout: Layout | None = None
    """None for a PrefLib file too, which has no columns."""
    rules: Mapping[str, int] = field(default_factory=dict)
    ids: Sequence[int] = ()
    best: str = ""

    @property
    def labels(self) -> list[str]:
        """The headers of the choices, as far as they are known."""
        if self.layout:
            return self.layout.header.labels
        return self.choices.labels(self.choices.top[:1]) if self.choices else []

    @property
    def seat_labels(self) -> list[str]:
        if self.seats:
            return self.seats.header.labels
        return self.capacities.labels(self.capacities.top[:1]) if self.capacities else []

    @property
    def id_label(self) -> str:
        return JOIN.join(self.labels[c] for c in self.ids)

    def sheets_beside(self, table: Table | None) -> list[str]:
        """The sheets of the file that holds this one."""
        return [other.sheet for other in self.tables if table and other.file == table.file and other.sheet]

    def as_options(self) -> Options:
        """The options that would state what was found."""
        layout, seats, labels = self.layout, self.seats, self.labels
        return Options(
            sheet=self.choices.sheet if self.choices else "",
            header_row=layout.header.number(layout.table) if layout else None,
            layout=layout.kind if layout else "",
            id_column=self.id_label,
            choice_columns=tuple(labels[c] for c in layout.choices) if layout else (),
            rank_column=labels[layout.value] if layout and layout.value is not None else "",
            best=self.best,
            rule_columns={rule: labels[c] for rule, c in self.rules.items()},
            houses_sheet=self.capacities.sheet if self.capacities else "",
            houses_header_row=seats.header.number(seats.table) if seats else None,
            house_column=seats.header.labels[seats.name] if seats else "",
            capacity_column=seats.header.labels[seats.seats] if seats and seats.seats is not None else "",
            group_column=self.group_column,
        )
