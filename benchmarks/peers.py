"""Other ways to the same answers. Each function prepares its input and returns the call to be timed."""

import random
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from pacha.arrays import Array
from pacha.model.instance import Instance


def _arcs(instance: Instance) -> tuple[Array, Array, Array, Array, int]:
    """Tails, heads, capacities and costs of source → agent → house → sink, and the source. The sink follows it."""
    lists, agents, houses = instance.lists, len(instance.agents), len(instance.houses)
    source = agents + houses
    tail = np.concatenate([np.full(agents, source), lists.agent, agents + np.arange(houses)], dtype=np.int32)
    head = np.concatenate([np.arange(agents), agents + lists.house, np.full(houses, source + 1)], dtype=np.int32)
    capacity = np.concatenate([np.ones(agents + len(lists.house), int), instance.capacity])
    cost = np.concatenate([np.zeros(agents, int), lists.rank, np.zeros(houses, int)])
    return tail, head, capacity, cost, source


def scipy_max_flow(instance: Instance) -> Callable[[], object]:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    tail, head, capacity, _, source = _arcs(instance)
    graph = csr_array((capacity.astype(np.int32), (tail, head)), shape=(source + 2, source + 2))
    return lambda: int(maximum_flow(graph, source, source + 1, method="dinic").flow_value)


def ortools_max_flow(instance: Instance) -> Callable[[], object]:
    from ortools.graph.python.max_flow import SimpleMaxFlow

    tail, head, capacity, _, source = _arcs(instance)

    def solve() -> int:
        solver = SimpleMaxFlow()
        solver.add_arcs_with_capacity(tail, head, capacity)
        solver.solve(source, source + 1)
        return solver.optimal_flow()

    return solve


def ortools_min_cost(instance: Instance) -> Callable[[], object]:
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    *arcs, source = _arcs(instance)

    def solve() -> tuple[int, int]:
        solver = SimpleMinCostFlow()
        solver.add_arcs_with_capacity_and_unit_cost(*arcs)
        solver.set_nodes_supplies([source, source + 1], [len(instance.agents), -len(instance.agents)])
        solver.solve_max_flow_with_min_cost()
        return solver.maximum_flow(), solver.optimal_cost()

    return solve


def networkx_min_cost(instance: Instance) -> Callable[[], object]:
    import networkx as nx

    *arcs, source = _arcs(instance)
    graph = nx.DiGraph(
        (t, h, {"capacity": c, "weight": w}) for t, h, c, w in zip(*(column.tolist() for column in arcs))
    )

    def solve() -> tuple[int, int]:
        flow = nx.max_flow_min_cost(graph, source, source + 1)
        return sum(flow[source].values()), nx.cost_of_flow(graph, flow)

    return solve


def python_lottery(instance: Instance, draws: int) -> Callable[[], object]:
    """The mean number placed, by the loop that anybody would write."""
    lists = [[house for house, _ in instance.lists.of(a)] for a in range(len(instance.agents))]
    capacity = instance.capacity.tolist()

    def simulate() -> float:
        rng, queue = random.Random(0), list(range(len(lists)))
        placed, first = [0] * len(lists), [0] * len(lists)
        for _ in range(draws):
            rng.shuffle(queue)
            free = capacity.copy()
            for a in queue:
                for house in lists[a]:
                    if free[house]:
                        free[house] -= 1
                        placed[a] += 1
                        first[a] += house == lists[a][0]
                        break
        return sum(placed) / draws

    return simulate


def pandas_read(choices: Path, capacities: Path) -> Callable[[], object]:
    def read() -> int:
        pd.read_csv(capacities, dtype=str)
        return len(pd.read_csv(choices, dtype=str))

    return read
