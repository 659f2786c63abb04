"""Where in a sheet the choices are."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NoReturn, TypeVar

from pacha.errors import Ask
from pacha.notes import stop
from pacha.reading.cells.labels import rule_named_by
from pacha.reading.cells.names import Names
from pacha.reading.cells.words import CHOICE, FACT, RULES
from pacha.reading.layouts.headers import Header
from pacha.reading.options import Options
from pacha.reading.table import Table
from pacha.text import clean, key, listing, quoted

T = TypeVar("T")
NO_COLUMN = "-"


@dataclass(frozen=True)
class Layout:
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
    """The wording over the ranks or scores."""
    best: str = ""
    """Which end is best, where the layout itself shows it."""
    ignored: Sequence[int] = ()
    """Columns that only repeat the choices."""
    ids: Sequence[int] = ()
    """The id columns, where finding the layout took finding them."""

    @property
    def body(self) -> Table:
        return self.table.below(self.header.first)

    @property
    def taken(self) -> list[int]:
        return [*self.choices, *self.ignored, *([] if self.value is None else [self.value])]


def rule_columns(body: Table, labels: Sequence[str], names: Names | None, options: Options) -> dict[str, int]:
    """The column that holds each rule: by the officer's word, by its exact name, or by its header and its cells."""

    def names_houses(c: int) -> bool:
        return names is None or body.share(c, lambda text: any(map(names.has, names.split(text)))) > 0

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


def ask_columns_or_grid(table: Table, labels: Sequence[str]) -> NoReturn:
    text = (
        f"The columns headed {listing([quoted(label) for label in labels], 3)} can be the 1st, 2nd and later "
        "choices, or can each hold the rank given to that number. Say which."
    )
    stop(text, table.name, "--layout columns|grid", Ask("layout", ("columns", "grid")))


def pick_question(questions: dict[str, T], table: Table, options: Options) -> T:
    """The one ranking question, or the one of several that the officer named."""
    if len(questions) == 1:
        return next(iter(questions.values()))
    wanted = key(clean(options.question))
    matches = [name for name in questions if key(name) == wanted]
    matches = matches or [name for name in questions if wanted and wanted in key(name)]
    if len(matches) != 1:
        names = listing([quoted(name) for name in questions])
        text = f"There is more than one set of choices: {names}. Say which to use."
        stop(text, table.name, "--question TEXT or --choice-columns", Ask("question", tuple(questions)))
    return questions[matches[0]]
