"""An instance as the sheets of a result workbook, and back. Nothing here is guessed."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from pacha import limits
from pacha.arrays import NONE, Array
from pacha.model.instance import Instance, Nouns
from pacha.model.lists import Lists
from pacha.notes import stop
from pacha.reading.table import Table
from pacha.rules.table import RULES, SETTINGS
from pacha.text import key, quoted


class Sheet:
    """One of our own sheets: a header in the first row, and columns found by their exact labels."""

    def __init__(self, tables: Sequence[Table], name: str) -> None:
        found = [table for table in tables if table.sheet == name]
        if not found:
            stop(f"The sheet {quoted(name)} is missing.", tables[0].file)
        self.labels, self.body = found[0].top[0], found[0].below(1)

    def __getitem__(self, label: str) -> list[str]:
        if label not in self.labels:
            stop(f"The column {quoted(label)} is missing.", self.body.name)
        return self.body.column(self.labels.index(label))

    def names(self, label: str) -> tuple[str, ...]:
        seen = {""}
        for row, name in enumerate(self[label]):
            if key(name) in seen:
                stop(f"The {label} is {'repeated' if name else 'missing'}.", self.body.place([row]))
            seen.add(key(name))
        return tuple(self[label])

    def indices(self, label: str, names: Sequence[str], optional: bool = True) -> Array:
        index = {name: i for i, name in enumerate(names)} | ({"": NONE} if optional else {})
        found = np.array([index.get(text, -2) for text in self[label]], np.int64)
        if len(unknown := np.flatnonzero(found == -2)):
            stop(f"{quoted(self[label][unknown[0]])} is not a known name.", self.body.place(unknown))
        return found

    def seats(self, label: str, optional: bool) -> Array:
        for row, text in enumerate(self[label]):
            if not ((text.isdecimal() and len(text) < 20 and int(text) <= limits.CAPACITY) or (optional and not text)):
                stop(f"{quoted(text)} is not a number of seats.", self.body.place([row]))
        return np.array([int(text or NONE) for text in self[label]], np.int64)


def input_sheets(instance: Instance) -> dict[str, pd.DataFrame]:
    lists, agents = instance.stated, len(instance.agents)
    longest = int(np.diff(lists.start).max())
    grid = np.full((agents, longest), NONE, np.int32)
    grid[lists.agent, np.arange(len(lists.house)) - lists.start[lists.agent]] = lists.house
    sheets: dict[str, dict[str, Any]] = {
        "Choices": {"agent": list(instance.agents)},
        "Capacities": {
            "house": list(instance.houses),
            "capacity": instance.capacity,
            "group": SETTINGS["group"].values(instance),
        },
        "Groups": {"group": list(instance.groups)},
    }
    for rule in RULES:
        sheets.setdefault(rule.sheet, {}).update(rule.stored(instance))
    if lists.has_ties:
        sheets["Choices"]["ranks"] = [" ".join(str(rank) for _, rank in lists.of(a)) for a in range(agents)]
    sheets["Choices"] |= {f"choice {c + 1}": instance.house_names(grid[:, c]) for c in range(longest)}
    details = pd.DataFrame(dict(instance.details), index=range(agents))
    details.insert(0, "agent", instance.agents, allow_duplicates=True)
    return {name: pd.DataFrame(columns) for name, columns in sheets.items()} | {"Details": details}


def read_input(tables: Sequence[Table], record: Mapping[str, str]) -> Instance:
    choices, capacities, limit, details = (
        Sheet(tables, name) for name in ("Choices", "Capacities", "Groups", "Details")
    )
    agents, houses, groups = choices.names("agent"), capacities.names("house"), limit.names("group")
    labels = [label for label in choices.labels if label.startswith("choice ")]
    grid = np.array([choices.indices(label, houses) for label in labels], np.int32).reshape(len(labels), len(agents)).T
    agent, level = np.nonzero(grid != NONE)
    if "ranks" in choices.labels:
        ranks = [text.split() for text in choices["ranks"]]
        for row, (own, listed) in enumerate(zip(ranks, (grid != NONE).sum(axis=1))):
            if len(own) != listed or not all(rank.isdecimal() and len(rank) < 9 for rank in own):
                stop("The ranks do not fit the choices.", choices.body.place([row]))
        level = np.array([int(rank) for own in ranks for rank in own])

    rows = details.indices("agent", agents, optional=False)
    if not np.array_equal(np.sort(rows), np.arange(len(agents))):
        stop("It does not list everybody exactly once.", details.body.name)
    in_order = details.body.rows(np.argsort(rows))
    nouns = [record.get(f"word for {thing}", "") for thing in ("agent", "house", "group")]
    return Instance(
        agents,
        houses,
        capacities.seats("capacity", optional=False),
        Lists.from_pairs(len(agents), agent, grid[grid != NONE], level),
        groups,
        capacities.indices("group", groups),
        details={label: in_order.column(c) for c, label in enumerate(details.labels) if c},
        id_header=record.get("id header") or "agent",
        nouns=Nouns(*nouns) if all(noun.isalpha() for noun in nouns) else Nouns(),
        **{rule.id: rule.restored(Sheet(tables, rule.sheet), agents, houses) for rule in RULES},
    )
