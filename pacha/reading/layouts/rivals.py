"""Asking which of some readings is meant, with each shown on the first few people."""

from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from pacha.errors import Ask, Offer
from pacha.notes import stop
from pacha.reading.layouts.glimpse import Glimpse
from pacha.reading.layouts.layout import Layout
from pacha.reading.options import LAYOUTS, THEN
from pacha.text import key, listing, quoted

_MOST_OFFERS = 6

_DIFFERENCES: dict[str, tuple[str, Callable[[Layout], str]]] = {
    "question": ("--question TEXT or --choice-columns", lambda layout: layout.question),
    "layout": ("--layout or --choice-columns, as below", lambda layout: layout.kind),
    "rank_column": ("--rank-column NAME", lambda layout: layout.question if layout.value is not None else ""),
    "header_row": ("--header-row N", lambda layout: str(layout.header_row)),
    "choice_columns": ("--choice-columns, or the flags below", lambda layout: THEN.join(layout.labels)),
}
"""The options that can tell readings apart, each with its flag and a reading's value for it."""


def ask_which(rivals: Sequence[Glimpse], reason: str, proposed: Sequence[Layout]) -> NoReturn:
    rivals = sorted(rivals[:_MOST_OFFERS], key=lambda rival: min(rival.layout.choices))
    layouts = [rival.layout for rival in rivals]
    option = _difference(layouts)
    flag, value_of = _DIFFERENCES[option]
    answers = [value_of(layout) for layout in layouts]
    if len(set(answers)) < len(answers):
        answers = [f"{answer} ({n})" for n, answer in enumerate(answers, 1)]
    offers = []
    for rival in rivals:
        settings = _settings(rival.layout, option, proposed)
        offers.append(Offer(_label(rival.layout), tuple(settings.items()), _flags(settings), rival.preview()))
    advice = "Say which is meant." if len(rivals) > 1 else "Confirm this reading, or say which columns hold them."
    stop(f"{reason} {advice}", layouts[0].table.name, flag, Ask(option, tuple(answers), offers=tuple(offers)))


def _difference(layouts: Sequence[Layout]) -> str:
    columns = [c for layout in layouts for c in layout.choices]
    are_apart = len(set(columns)) == len(columns) and not any(layout.table.transposed for layout in layouts)
    for option, (_, value_of) in _DIFFERENCES.items():
        if len(set(map(value_of, layouts))) == len(layouts) > 1 and (are_apart or option != "question"):
            return option
    return "choice_columns"


def _settings(layout: Layout, option: str, proposed: Sequence[Layout]) -> dict[str, Any]:
    """Options that lead to just this reading: one, where that tells it from all that were proposed."""
    others = [other for other in proposed if other is not layout]
    if option == "question" and layout.question and all(key(o.question) != key(layout.question) for o in others):
        return {"question": layout.question}
    if layout.table.transposed or (option == "layout" and all(other.kind != layout.kind for other in others)):
        return {"layout": layout.kind}
    table, labels = layout.table, layout.header.labels
    settings = {
        "layout": layout.kind,
        "header_row": layout.header_row,
        "choice_columns": tuple(table.column_names(labels, layout.choices)),
    }
    if layout.value is not None:
        settings["rank_column"] = table.column_names(labels, [layout.value])[0]
    return settings


def _flags(settings: dict[str, Any]) -> str:
    def word(value: object) -> str:
        text = str(value)
        return text if text.replace("-", "").replace("_", "").isalnum() else '"' + text.replace('"', '\\"') + '"'

    return " ".join(
        " ".join([f"--{option.replace('_', '-')}", *map(word, value if isinstance(value, tuple) else [value])])
        for option, value in settings.items()
    )


def _label(layout: Layout) -> str:
    kind = LAYOUTS[layout.kind].format(house="option").capitalize()
    if layout.kind == "grid-down":
        return kind
    columns = [layout.header.labels[c] for c in layout.taken if c not in layout.ignored]
    return f"{kind}, from {listing([quoted(label) for label in columns], 4)}"
