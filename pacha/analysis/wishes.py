"""Who would rather be where, the unplaced included, laid out alike for several allocations."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pacha.arrays import NONE, Array, Ints, Longs, tally
from pacha.model.matching import Matching
from pacha.text import count, natural

MOST_ROWS, MOST_ARROWS = 60, 170
MOST_IN_MAP = 40


@dataclass(frozen=True, eq=False)
class Wishes:
    """Pairs of an agent and a house that it prefers to its own and may have. The pinned wish for nothing.

    A wish for a house that somebody holds is envy. Of the other wishes, only those of the unplaced are kept.
    """

    matching: Matching
    agent: Ints
    house: Ints
    rank: Ints
    envious: int
    """How many envy somebody."""
    envious_unplaced: int

    @classmethod
    def of(cls, matching: Matching) -> "Wishes":
        instance, lists = matching.instance, matching.instance.lists
        standing = np.where(instance.pinned == NONE, matching.standing, np.int32(0))
        entry = np.flatnonzero((lists.rank < np.repeat(standing, np.diff(lists.start))) & instance.allowed)
        agent, house = lists.agent[entry], lists.house[entry]
        is_held, is_out = (matching.loads[0] > 0)[house], matching.house == NONE
        envies = np.zeros(len(standing), bool)
        envies[agent[is_held]] = True
        kept = is_held | is_out[agent]
        rank = lists.rank[entry[kept]]
        return cls(matching, agent[kept], house[kept], rank, int(envies.sum()), int((envies & is_out).sum()))

    def sentence(self) -> str:
        if not self.envious:
            return "Nobody envies anybody."
        who = count(self.envious, self.matching.instance.nouns.agent)
        unplaced = f", {self.envious_unplaced:,} of them unplaced" * bool(self.envious_unplaced)
        return f"{who} {'envies' if self.envious == 1 else 'envy'} somebody{unplaced}."


def graph_rows(wishes: Sequence[Wishes]) -> tuple[Array, Array] | None:
    """The agents and the houses of all these graphs, in an order with few crossings. None if too many to read."""
    if max(len(each.agent) for each in wishes) > MOST_ARROWS:
        return None
    agents, left = np.unique(np.concatenate([each.agent for each in wishes]), return_inverse=True)
    houses, right = np.unique(np.concatenate([each.house for each in wishes]), return_inverse=True)
    if max(len(agents), len(houses)) > MOST_ROWS:
        return None
    # Moving each towards the mean of its neighbours removes most crossings.
    agent_order, house_order = np.arange(len(agents)), np.argsort(-np.bincount(right), kind="stable")
    for _ in range(12):
        agent_order = np.argsort(np.bincount(left, np.argsort(house_order)[right]) / np.bincount(left), kind="stable")
        house_order = np.argsort(np.bincount(right, np.argsort(agent_order)[left]) / np.bincount(right), kind="stable")
    return agents[agent_order], houses[house_order]


def map_houses(wishes: Sequence[Wishes]) -> list[int]:
    """The houses that a heat map names: those with most wishes into or out of them, by name."""
    names = wishes[0].matching.instance.houses
    traffic = np.zeros(len(names), np.int64)
    for each in wishes:
        traffic += tally(each.house, len(names)) + tally(each.matching.house[each.agent], len(names))
    busiest = np.argsort(-traffic, kind="stable")[: min(MOST_IN_MAP, np.count_nonzero(traffic))]
    return sorted(busiest.tolist(), key=lambda house: natural(names[house]))


def heat(wishes: Wishes, houses: Sequence[int]) -> Longs:
    """Every wish, by the house held (rows) and the house wanted (columns).

    After `houses` comes a row and a column for all the others, and then a row for the unplaced.
    """
    size = len(houses)
    place = np.full(len(wishes.matching.instance.houses) + 1, size)
    place[list(houses)], place[NONE] = np.arange(size), size + 1
    cell = place[wishes.matching.house[wishes.agent]] * (size + 1) + place[wishes.house]
    return tally(cell, (size + 2) * (size + 1)).reshape(size + 2, size + 1)
