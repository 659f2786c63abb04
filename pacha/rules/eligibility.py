"""Eligibility pairs a column of the people with a column of the houses, whose cells say who may come.

Every pairing must hold. A house that is shut to somebody keeps its rank in their list.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from pacha.arrays import NONE, Array, Mask, tally
from pacha.errors import InputError
from pacha.rules.admission import admitted, is_blank
from pacha.rules.rule import Fields, Rule, StoredSheet
from pacha.text import clean, count, key, named, quoted

if TYPE_CHECKING:
    from pacha.model.instance import Instance, Nouns


@dataclass(frozen=True)
class Pairing:
    people_column: str
    """A key of the instance's `details`, or its id header."""
    houses_column: str
    admits: tuple[str, ...]
    """Each house's cell."""

    @property
    def in_force(self) -> bool:
        return not all(map(is_blank, self.admits))


def admits(cell: str, value: str) -> bool:
    """Whether a house with this cell is open to somebody with this value."""
    return bool(admitted([cell], [value])[0, 0])


class Gate:
    """A pairing, worked out once for each distinct value and each distinct cell."""

    def __init__(self, instance: Instance, pairing: Pairing) -> None:
        self.pairing = pairing
        self.values = _people_columns(instance)[pairing.people_column]
        values, self._row = _distinct(self.values)
        cells, self._column = _distinct(pairing.admits)
        self._table = admitted(cells, values)

    def shuts(self, agent: Array | int, house: Array | int) -> Mask:
        return ~self._table[self._row[agent], self._column[house]] & (house != NONE)

    def grounds(self, agent: int, house: int, whose: str) -> str:
        """Such as 'open only to Year "8-9", and yours is "7"'."""
        value = clean(self.values[agent])
        cell = quoted(self.pairing.admits[house])
        return f"open only to {self.pairing.people_column} {cell}, and {whose} is {quoted(value) if value else 'blank'}"


def grounds(instance: Instance, agent: int, house: int, whose: str = "theirs") -> str:
    """Why a house is shut to an agent, or "" if it is not."""
    return next((gate.grounds(agent, house, whose) for gate in instance.gates if gate.shuts(agent, house)), "")


@dataclass(frozen=True, eq=False)
class Effects:
    """What the pairings do to the lists."""

    agent: Array
    house: Array
    rank: Array
    """With `agent` and `house`: each listed choice that is shut."""
    blank: Mapping[str, Array]
    """By the people's column, those who have no value in it."""
    left_with_nothing: Array
    """Those who have no pin and lose every choice that was not barred already."""
    notices: list[str]


def effects(instance: Instance) -> Effects:
    lists, agents, nouns = instance.lists, len(instance.agents), instance.nouns
    shut = instance.shuts(lists.agent, lists.house)
    lost = tally(lists.agent[shut & ~instance.bars(lists.agent, lists.house)], agents)
    kept = tally(lists.agent[instance.allowed], agents)
    nothing = np.flatnonzero((lost > 0) & (kept == 0) & (instance.pinned == NONE))
    blank = {
        gate.pairing.people_column: np.flatnonzero([not clean(value) for value in gate.values])
        for gate in instance.gates
    }
    notices = [
        f"{column} is blank for {count(len(who), nouns.agent)}, who may have only {nouns.houses} that are open to "
        f"any {column}: {named(instance.agents, who)}."
        for column, who in blank.items()
        if len(who)
    ]
    if len(nothing):
        who = named(instance.agents, nothing)
        notices.append(f"{count(len(nothing), nouns.agent)} listed nothing that is open to them: {who}.")
    return Effects(lists.agent[shut], lists.house[shut], lists.rank[shut], blank, nothing, notices)


class Eligibility(Rule):
    """An edit gives all the cells of one people's column by house, the rest being blank; or None, to remove it."""

    id = "eligibility"
    sheet = "Eligibility"
    columns = ("people column", "houses column", "house", "admits")

    def noun(self, nouns: Nouns) -> str:
        return "eligibility rule"

    def count(self, instance: Instance) -> int:
        return len(_in_force(instance))

    def subjects(self, instance: Instance) -> Sequence[str]:
        return [pairing.people_column for pairing in _in_force(instance)]

    def values(self, instance: Instance) -> list[tuple[str, list[tuple[str, str]]]]:
        return [(pairing.houses_column, sorted(_cells(instance, pairing))) for pairing in _in_force(instance)]

    def validated(self, instance: Instance) -> tuple[Pairing, ...]:
        pairings: dict[str, Pairing] = {}
        for pairing in instance.eligibility:
            column = pairing.people_column
            if len(pairing.admits) != len(instance.houses):
                raise ValueError("eligibility does not fit the houses.")
            if column not in _people_columns(instance):
                text = f"The {instance.nouns.agents} have no column {quoted(column)} to say who is eligible."
                raise InputError(f"{text} Add it to their sheet.")
            if column in pairings:
                raise InputError(f"The column {quoted(column)} is paired twice to say who is eligible. Keep one.")
            pairings[column] = Pairing(column, clean(pairing.houses_column), tuple(map(clean, pairing.admits)))
        return tuple(pairings.values())

    def clashes(self, instance: Instance) -> list[str]:
        if not instance.gates:
            return []
        pinned = instance.pinned
        return [
            f"{instance.agents[a]} is pinned to {instance.houses[pinned[a]]}, which is "
            f"{grounds(instance, a, pinned[a])}. Clear the pin, or open it to them."
            for a in np.flatnonzero(instance.shuts(np.arange(len(pinned)), pinned)).tolist()
        ]

    def edit(self, instance: Instance, edits: Mapping[str, Mapping[str, str] | None], fields: Fields) -> None:
        headers = {key(header): header for header in _people_columns(instance)}
        pairings = {pairing.people_column: pairing for pairing in instance.eligibility}
        for name, cells in edits.items():
            if (column := headers.get(key(name))) is None:
                continue
            if cells is None:
                pairings.pop(column, None)
                continue
            by_key = {key(house): cell or "" for house, cell in cells.items()}
            label = pairings[column].houses_column if column in pairings else column
            pairings[column] = Pairing(column, label, tuple(by_key.get(key(house), "") for house in instance.houses))
        fields[self.id] = tuple(pairings.values())

    def stored(self, instance: Instance) -> dict[str, Any]:
        rows = [
            (pairing.people_column, pairing.houses_column, house, cell)
            for pairing in _in_force(instance)
            for house, cell in _cells(instance, pairing)
        ]
        return dict(zip(self.columns, map(list, zip(*rows))))

    def restored(self, sheet: StoredSheet, agents: Sequence[str], houses: Sequence[str]) -> tuple[Pairing, ...]:
        cells: dict[tuple[str, str], list[str]] = {}
        pairs = zip(sheet["people column"], sheet["houses column"])
        for pair, h, cell in zip(pairs, sheet.indices("house", houses, optional=False), sheet["admits"]):
            own = cells.setdefault(pair, [""] * len(houses))
            if own[h] or is_blank(cell):
                raise InputError(f"The sheet {self.sheet} has a row for {houses[h]} that Pacha did not write.")
            own[h] = cell
        return tuple(Pairing(*pair, tuple(own)) for pair, own in cells.items())

    def absent(self) -> tuple[Pairing, ...]:
        return ()


def _people_columns(instance: Instance) -> Mapping[str, Sequence[str]]:
    return {instance.id_header: instance.agents, **instance.details}


def _in_force(instance: Instance) -> list[Pairing]:
    return [pairing for pairing in instance.eligibility if pairing.in_force]


def _cells(instance: Instance, pairing: Pairing) -> list[tuple[str, str]]:
    return [(house, cell) for house, cell in zip(instance.houses, pairing.admits) if not is_blank(cell)]


def _distinct(texts: Sequence[str]) -> tuple[list[str], Array]:
    """The different texts, and which of them each one is."""
    number = {text: i for i, text in enumerate(dict.fromkeys(texts))}
    return list(number), np.array([number[text] for text in texts], np.int32)
