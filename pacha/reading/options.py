"""The officer's answers and overrides, and the notes that a reading keeps."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NoReturn

from pacha.errors import Ask, InputError, Problem

LAYOUTS = {
    "columns": "a column per choice",
    "grid": "a grid with a column per {house}",
    "grid-down": "a grid with a row per {house}",
    "list": "a list in one cell",
    "long": "a row per choice",
}
BOTH = "both"
THEN = " → "
"""Joins the columns in an answer about the choice columns."""


@dataclass(frozen=True)
class Options:
    """Whatever is left empty is worked out from the files. A column is named by its header or its letter."""

    sheet: str = ""
    header_row: int | None = None
    """As Excel numbers it; 0 when there is no header."""
    layout: str = ""
    id_column: str = ""
    choice_columns: tuple[str, ...] = ()
    question: str = ""
    rank_column: str = ""
    best: str = ""
    zero: str = ""
    current_column: str = ""
    pinned_column: str = ""
    barred_column: str = ""
    houses_sheet: str = ""
    houses_header_row: int | None = None
    house_column: str = ""
    capacity_column: str = ""
    group_column: str = ""
    capacity: int | None = None
    encoding: str = ""
    separator: str = ""
    decimal: str = ""
    duplicates: str = ""
    drop_unknown: bool = False
    rename: Mapping[str, str] = field(default_factory=dict)
    """Read a cell's text as another text; as nothing, if that is empty."""
    keep: Mapping[str, str] = field(default_factory=dict)
    """Which of one agent's answers counts: first, last or both."""
    seats: Mapping[str, str] = field(default_factory=dict)
    """A capacity or limit to use instead of the sheet's, by name."""
    leave_out: tuple[str, ...] = ()
    """Agents, by id or as "row 7"."""

    def answer(self, ask: Ask, value: str) -> "Options":
        """These options with one problem settled."""
        present = getattr(self, ask.option)
        changed: Any = value
        if isinstance(present, Mapping):
            changed = {**present, ask.subject: value}
        elif ask.option == "choice_columns":
            changed = tuple(value.split(THEN))
        elif isinstance(present, tuple):
            changed = (*present, value)
        elif ask.option in ("capacity", "header_row"):
            if not value.strip().isdecimal() or len(value) > 12:
                raise InputError("Type a whole number, 0 or more.")
            changed = int(value)
        return replace(self, **{ask.option: changed})


@dataclass
class Notes:
    """What a reading met on its way. It goes on after a problem wherever it can, so that all are told at once."""

    problems: list[Problem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    found: dict[str, Any] = field(default_factory=dict)
    """The value in force for each option that the reading got to."""
    offered: dict[str, list[str]] = field(default_factory=dict)
    """The values that each option could take instead."""
    left_out: set[str] = field(default_factory=set)
    """The entries of `Options.leave_out` that were found."""

    def problem(self, text: str, place: str = "", flag: str = "", ask: Ask | None = None) -> None:
        self.problems.append(Problem(text, place, flag, ask))

    def notice(self, text: str, place: str = "") -> None:
        if (line := f"{place}: {text}" if place else text) not in self.notices:
            self.notices.append(line)


def stop(text: str, place: str = "", flag: str = "", ask: Ask | None = None) -> NoReturn:
    """Raise a problem that leaves nothing more to read."""
    raise InputError(Problem(text, place, flag, ask))
