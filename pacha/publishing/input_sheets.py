"""An instance as the sheets of a result workbook, and back. Nothing here is guessed."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from pacha import limits
from pacha.analysis.figures import demand, group_seats
from pacha.arrays import Array
from pacha.model.instance import NONE, Instance, Nouns
from pacha.model.lists import Lists
from pacha.notes import stop
from pacha.reading.table import Table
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
    choices = {
        "agent": list(instance.agents),
        "current": instance.house_names(instance.current),
        "pinned": instance.house_names(instance.pinned),
    }
    if lists.has_ties:
        choices["ranks"] = [" ".join(str(rank) for _, rank in lists.of(a)) for a in range(agents)]
    choices |= {f"choice {c + 1}": instance.house_names(grid[:, c]) for c in range(longest)}
    barred_agent, barred_house = np.divmod(instance.barred, len(instance.houses))
    barred = {"agent": [instance.agents[a] for a in barred_agent], "house": instance.house_names(barred_house)}
    details = pd.DataFrame(dict(instance.details), index=range(agents))
    details.insert(0, "agent", instance.agents, allow_duplicates=True)
    return {
        "Choices": pd.DataFrame(choices),
        "Capacities": demand(instance)[["house", "capacity", "group"]],
        "Groups": group_seats(instance)[["group", "limit"]],
        "Barred": pd.DataFrame(barred),
        "Details": details,
    }


def read_input(tables: Sequence[Table], record: Mapping[str, str]) -> Instance:
    choices, capacities, limit, barred, details = (
        Sheet(tables, name) for name in ("Choices", "Capacities", "Groups", "Barred", "Details")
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
        limit.seats("limit", optional=True),
        choices.indices("current", houses),
        choices.indices("pinned", houses),
        barred.indices("agent", agents, optional=False) * len(houses) + barred.indices("house", houses, optional=False),
        {label: in_order.column(c) for c, label in enumerate(details.labels) if c},
        record.get("id header") or "agent",
        Nouns(*nouns) if all(noun.isalpha() for noun in nouns) else Nouns(),
    )
