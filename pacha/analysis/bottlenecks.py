"""Why the maximum leaves people out, and where one more seat would help."""

from dataclasses import dataclass

import numpy as np

from pacha.arrays import NONE, Array, tally
from pacha.mechanisms.aims import largest
from pacha.mechanisms.network import UNPLACED, Network
from pacha.mechanisms.shortages import Shortage, crowded, roomy, shortages
from pacha.mechanisms.tenants import feasible
from pacha.model.instance import Instance
from pacha.text import count, named


@dataclass(frozen=True, eq=False)
class Bottlenecks:
    """Those left out number exactly the shortfalls of the shortages, plus the agents with no choice."""

    maximum: int
    shortages: list[Shortage]
    without_choices: Array
    helpful_houses: Array
    """Exactly the houses where one more seat, by itself, places one more agent."""
    helpful_groups: Array
    unwanted: Array


def bottlenecks(instance: Instance) -> Bottlenecks:
    network = Network.build(instance, np.arange(len(instance.agents), dtype=np.int32))
    best = network.houses(largest(feasible(network)))
    flow = network.holding(best)
    left_out = flow.rank[flow.seat] == UNPLACED
    helps = crowded(network, flow, left_out) & roomy(network, flow)[flow.parent]
    listed = tally(instance.lists.house, len(instance.houses)) + tally(instance.pinned, len(instance.houses))
    return Bottlenecks(
        int((best != NONE).sum()),
        shortages(network, flow, left_out),
        network.agent[flow.rank[flow.start[:-1]] == UNPLACED],
        np.flatnonzero(helps[network.house_node]),
        np.flatnonzero(helps[network.group_node]),
        np.flatnonzero(listed == 0),
    )


def proof(instance: Instance, shortage: Shortage) -> str:
    """A shortage in one sentence that anybody can check by counting."""
    nouns, agents, houses = instance.nouns, len(shortage.agents), len(shortage.houses)
    who = f"These {count(agents, nouns.agent)}" if agents > 1 else f"This {nouns.agent}"
    ruled = instance.has_tenants or len(instance.barred)
    where = f"these {count(houses, nouns.house)}, which have" if houses > 1 else f"this {nouns.house}, which has"
    limits = f" within the limits of {named(instance.groups, shortage.groups, 3)}" if len(shortage.groups) else ""
    pins = " after the pins" if (instance.pinned != NONE).any() else ""
    return (
        f"{who} {'may have' if ruled else 'listed'} only {where} {count(shortage.seats, 'seat')}{limits}{pins}. "
        f"So {agents - shortage.seats:,} must go without."
    )
