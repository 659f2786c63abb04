"""The least rank sum among the largest allocations, by min-cost flow."""

import numpy as np

from pacha.arrays import Array, owners
from pacha.mechanisms.aims import Aim, largest
from pacha.mechanisms.distances import distances
from pacha.mechanisms.mincost import minimise
from pacha.mechanisms.network import Flow

_MOST_FOR_OR_TOOLS = 1500
"""Beyond this many rows `minimise` works alone. On large cohorts it takes about half the time of OR-Tools, whose
cost scaling is also quadratic on a long chain of houses."""


def min_rank(flow: Flow) -> Flow:
    """All of the flow's allocations that place the most and, among those, have the least rank sum."""
    flow = largest(flow)
    if len(flow.seat) > _MOST_FOR_OR_TOOLS:
        return minimise(flow, flow.rank)
    flow = flow.reseat(_cheapest_seats(flow))
    # OR-Tools gives one optimum and no prices. Distances in its residual network are prices, and yield all optima.
    ranks = np.arange(flow.rank.max(initial=0) + 1, dtype=np.int32)
    _, price = distances(flow, Aim(np.zeros_like(ranks), ranks), np.ones(len(flow.parent), bool))
    return minimise(flow, flow.rank, price[:, 0])


def _cheapest_seats(flow: Flow) -> Array:
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    nodes, rows = len(flow.parent), len(flow.seat)
    loose = np.flatnonzero(~flow.fixed)
    # A fixed load is no arc at all: it leaves its node and enters the parent, whatever else happens.
    settled = np.where(flow.fixed, flow.load, 0)
    settled[-1] = 0
    supply = np.bincount(flow.parent, settled, nodes).astype(np.int64) - settled
    supply[-1] -= rows

    solver = SimpleMinCostFlow()
    arcs = solver.add_arcs_with_capacity_and_unit_cost(
        owners(flow.start) + nodes, flow.node, np.ones(len(flow.node), np.int64), flow.rank
    )
    solver.add_arcs_with_capacity_and_unit_cost(
        loose, flow.parent[loose], flow.capacity[loose], np.zeros(len(loose), np.int64)
    )
    solver.set_nodes_supplies(np.arange(nodes + rows), np.concatenate([supply, np.ones(rows, np.int64)]))
    if (status := solver.solve()) != solver.OPTIMAL:
        raise RuntimeError(f"OR-Tools ended with status {status} on a feasible flow.")
    return np.flatnonzero(solver.flows(arcs))
