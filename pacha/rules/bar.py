"""A bar keeps one agent out of one house. The house keeps its rank in their list."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from pacha.arrays import Array, frozen
from pacha.rules.rule import Fields, PersonRule, StoredSheet
from pacha.text import key

if TYPE_CHECKING:
    from pacha.model.instance import Instance, Nouns


class Bar(PersonRule):
    """Its field holds pairs, each coded as `agent * len(houses) + house`. An edit gives all of an agent's bars."""

    id = "barred"
    heading = "Barred from"
    help = "They may not have these, even as a leftover seat."
    spellings = "barred bar banned excluded forbidden not_allowed gesperrt"
    several = True
    sheet = "Barred"
    columns = ("agent", "house")
    in_format_1 = True

    def noun(self, nouns: Nouns) -> str:
        return "bar"

    def values(self, instance: Instance) -> list[Sequence[str]]:
        values: list[Sequence[str]] = [()] * len(instance.agents)
        for agent, houses in instance.barred_by_agent().items():
            values[agent] = sorted(instance.houses[h] for h in houses)
        return values

    def houses_by_agent(self, instance: Instance) -> dict[int, list[int]]:
        return instance.barred_by_agent()

    def from_pairs(self, agent: Array, house: Array, agents: int, houses: int) -> Array:
        return agent.astype(np.int64) * houses + house

    def validated(self, instance: Instance) -> Array:
        pairs = frozen(np.unique(instance.barred), np.int64)
        if ((pairs < 0) | (pairs >= len(instance.agents) * len(instance.houses))).any():
            raise ValueError("barred is out of range.")
        return pairs

    def edit(self, instance: Instance, edits: Mapping[str, Sequence[str]], fields: Fields) -> None:
        agent_index, house_index, houses = instance.agent_index, instance.house_index, len(instance.houses)
        bars = {agent_index[key(agent)]: names for agent, names in edits.items() if key(agent) in agent_index}
        kept = instance.barred[~np.isin(instance.barred // houses, list(bars))]
        added = [a * houses + house_index[key(h)] for a, names in bars.items() for h in names if key(h) in house_index]
        fields[self.id] = np.append(kept, np.array(added, np.int64))

    def stored(self, instance: Instance) -> dict[str, Any]:
        agent, house = np.divmod(instance.barred, len(instance.houses))
        return {"agent": [instance.agents[a] for a in agent], "house": instance.house_names(house)}

    def restored(self, sheet: StoredSheet, agents: Sequence[str], houses: Sequence[str]) -> Array:
        agent, house = sheet.indices("agent", agents, optional=False), sheet.indices("house", houses, optional=False)
        return self.from_pairs(agent, house, len(agents), len(houses))
