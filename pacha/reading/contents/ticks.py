"""Whether the order of a list means anything. A tick-box answer comes in the order of the form."""

from pacha.errors import Ask, Offer
from pacha.notes import Notes
from pacha.reading.cells import words
from pacha.reading.cells.labels import choice_number
from pacha.reading.cells.names import Names
from pacha.reading.layouts import evidence
from pacha.reading.layouts.glimpse import Glimpse
from pacha.reading.layouts.layout import Layout
from pacha.reading.options import Options

_AGAINST_THE_WORDING = 12, 7
"""The signs and the people that it takes to doubt a header that asks for a ranking."""


def ask_if_ticks(layout: Layout, names: Names, options: Options, notes: Notes) -> None:
    """A problem if every list follows one fixed order, and nothing states that this is people's own."""
    is_numbered = layout.kind == "columns" and any(choice_number(label) is not None for label in layout.labels)
    is_stated = options.unranked is not None or (layout.kind == "columns" and bool(options.choice_columns))
    if is_stated or layout.is_grid or layout.has_tiers or layout.value is not None:
        return
    glimpse = Glimpse(layout, names, options)
    is_one_each = all(len(set(filter(None, column))) < 2 for column in zip(*glimpse.cells)) and _has_gaps(glimpse)
    if is_numbered and not is_one_each:
        return
    needed, people = evidence.SIGNS_OF_TICKS, 3
    if words.TICK.occur_in(layout.question):
        needed, people = 0, 1
    elif words.RANK.occur_in(layout.question):
        needed, people = _AGAINST_THE_WORDING
    signs = glimpse.signs_of_one_order
    if signs is not None and signs >= needed and len(glimpse.answers) >= people:
        offers = (
            Offer("Ticks: all are equally welcome", (("unranked", True),), "--unranked", glimpse.preview(tied=True)),
            Offer("A ranking: the first is best", (("unranked", False),), "--ranked", glimpse.preview()),
        )
        text = "Every list follows one fixed order, as tick boxes do. Say whether these are ticks or a ranking."
        ask = Ask("unranked", ("ticks", "ranking"), offers=offers)
        notes.problem(text, layout.table.name, "--unranked or --ranked", ask)


def _has_gaps(glimpse: Glimpse) -> bool:
    return any(not all(row[: sum(map(bool, row))]) for row in glimpse.cells)
