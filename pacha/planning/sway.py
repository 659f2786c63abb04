"""How many people an order holds back: they would have a better rank if they went first.

That is so exactly when a move to a better house lies on a cycle of the moves that lead from one optimum to another.
"""

import numpy as np

from pacha.arrays import NONE, Ints, owners
from pacha.checking.graph import adjacency, components
from pacha.mechanisms.methods import Method
from pacha.mechanisms.mincost import residual
from pacha.mechanisms.network import Flow
from pacha.mechanisms.search import Search
from pacha.mechanisms.serve import serve
from pacha.model.instance import Instance


def allocate_and_count(instance: Instance, method: Method, queue: Ints, search: Search) -> tuple[Ints, int]:
    """Each agent's house, and how many the queue held back. It solves only once."""
    if method.plain and instance.is_plain:
        house = method.plain(instance, queue)
        return house, _held_back_plainly(instance, house, method.places_most)
    network = method.network(instance, queue, search)
    optima = method.optima(network)
    served = serve(optima)
    seat = np.flatnonzero(optima.node == served.node[served.seat][owners(optima.start)])
    return network.houses(served), _held_back(optima.reseat(seat))


def _held_back(flow: Flow) -> int:
    graph = residual(flow)
    part = components(graph.start, graph.head)
    moves = np.flatnonzero(graph.row >= 0)
    row, arc = graph.row[moves], graph.arc[moves]
    seat = flow.seat[row]
    gains = (arc < seat) & (flow.rank[arc] != flow.rank[seat]) & (part[flow.node[arc]] == part[flow.node[seat]])
    return len(np.unique(row[gains]))


def _held_back_plainly(instance: Instance, house: Ints, keeps_size: bool) -> int:
    """The same for strict lists and no rules, without building the network."""
    lists, houses = instance.lists, len(instance.houses)
    home, rank = house[lists.agent], lists.rank_of(house)[lists.agent]
    gains = ((home == NONE) | (lists.rank < rank)) & (instance.capacity > 0)[lists.house]
    if keeps_size and (gains & (home != NONE)).any():
        # One more node stands for the free seats, and another for having no place.
        free, nowhere, load = houses, houses + 1, instance.loads(house)[0]
        roomy, held = np.flatnonzero(load < instance.capacity), np.flatnonzero(load)
        source = np.where(home == NONE, nowhere, home)
        tail = np.concatenate([source, roomy, np.full(len(held), free), held])
        head = np.concatenate([lists.house, np.full(len(roomy), free), held, np.full(len(held), nowhere)])
        part = components(*adjacency(houses + 2, tail, head)[:2])
        gains &= part[source] == part[lists.house]
    return int(np.count_nonzero(np.bincount(lists.agent[gains])))
