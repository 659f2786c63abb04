"""A first allocation that keeps every promise to a tenant, or the reason that there is none."""

import numpy as np

from pacha.arrays import NONE
from pacha.errors import InputError
from pacha.mechanisms.mincost import minimise
from pacha.mechanisms.network import UNPLACED, Flow, Network
from pacha.mechanisms.shortages import Shortage, shortages
from pacha.model.instance import Instance
from pacha.text import count, named


def feasible(network: Network) -> Flow:
    """Every allocation that keeps the rules. Raises InputError, naming who clashes, if there is none."""
    blank, instance = network.blank, network.instance
    if not network.is_tenant.any():
        return blank
    housed = minimise(blank, network.evictions.astype(np.int32))
    homeless = network.is_tenant & (housed.rank[housed.seat] == UNPLACED)
    flow = network.holding(network.houses(housed))
    if not homeless.any():
        return flow

    stranded = network.agent[homeless & (np.diff(blank.start) == 1)]
    raise InputError(
        *(
            f"{instance.agents[a]} is promised {instance.houses[instance.current[a]]} or better, but is barred from "
            f"all of those. Lift a bar or clear the current {instance.nouns.house}."
            for a in stranded
        ),
        *(_clash(instance, shortage) for shortage in shortages(network, flow, homeless)),
    )


def require_feasible(instance: Instance) -> None:
    if instance.has_tenants:
        feasible(Network.build(instance, np.arange(len(instance.agents), dtype=np.int32)))


def _clash(instance: Instance, shortage: Shortage) -> str:
    nouns = instance.nouns
    limits = f" within the limit of {named(instance.groups, shortage.groups)}" if len(shortage.groups) else ""
    pin_group = np.where(instance.pinned == NONE, NONE, instance.group_of[instance.pinned])
    pinned = np.flatnonzero(np.isin(instance.pinned, shortage.houses) | np.isin(pin_group, shortage.groups))
    pins = f" after pinning {named(instance.agents, pinned)}" if len(pinned) else ""
    return (
        f"{named(instance.agents, shortage.agents)} must have their current {nouns.house} or better, which means "
        f"{named(instance.houses, shortage.houses)}. That leaves {count(shortage.seats, 'seat')}{limits}{pins} for "
        f"{count(len(shortage.agents), nouns.agent)}. Add seats, or clear a current {nouns.house} or a pin."
    )
