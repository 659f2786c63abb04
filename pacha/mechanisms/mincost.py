"""Narrow a flow to its cheapest allocations, by the primal-dual method.

Every node has a price, and every agent sits where cost plus price is least. Moving agents there at once overfills
some nodes. Dijkstra's algorithm then adjusts the prices, and Dinic's algorithm drains the excess along moves that
cost nothing, until none is left. Starting from the flow in hand makes a stage cheap when it changes little, which
is what lets the profile methods run hundreds of stages.
"""

import heapq
from typing import NamedTuple

import numpy as np

from pacha.arrays import Ints, Longs, Mask, kernel
from pacha.mechanisms.network import DOWN, UP, Flow


class Residual(NamedTuple):
    """The steps out of node v are `start[v]:start[v + 1]`. Each moves `row` onto `arc`, or is UP or DOWN."""

    start: Ints
    head: Ints
    row: Ints
    arc: Ints


def minimise(flow: Flow, cost: Ints) -> Flow:
    """All of the flow's allocations that have the least total cost, given a cost for each arc."""
    flow = flow._replace(seat=flow.seat.copy(), load=flow.load.copy())
    price = np.zeros(len(flow.parent), np.int64)
    _settle(flow, cost, price, _buffers(flow))
    # By complementary slackness, the optima are the allocations that use only tight arcs.
    return flow._replace(fixed=flow.fixed | (price != price[flow.parent])).keep(_tight(flow, cost, price))


def residual(flow: Flow) -> Residual:
    graph = _buffers(flow)
    _fill(flow, np.zeros(len(flow.node), np.int32), np.zeros(len(flow.parent), np.int64), graph, np.bool_(False))
    steps = graph.start[-1]
    return Residual(graph.start, graph.head[:steps], graph.row[:steps], graph.arc[:steps])


def _buffers(flow: Flow) -> Residual:
    steps = len(flow.node) + 2 * len(flow.parent)
    return Residual(np.empty(len(flow.parent) + 1, np.int32), *(np.empty(steps, np.int32) for _ in range(3)))


@kernel
def _tight(flow: Flow, cost: Ints, price: Longs) -> Mask:
    tight = np.empty(len(flow.node), np.bool_)
    for r in range(len(flow.seat)):
        paid = cost[flow.seat[r]] + price[flow.node[flow.seat[r]]]
        for e in range(flow.start[r], flow.start[r + 1]):
            tight[e] = cost[e] + price[flow.node[e]] == paid
    return tight


@kernel
def _fill(flow: Flow, cost: Ints, price: Longs, graph: Residual, tight_only: np.bool_) -> None:
    """Write out the residual network, or only its steps of reduced cost zero."""
    start, node, _, seat, parent, capacity, load, fixed, floor = flow
    out, head, row, arc = graph
    nodes = len(parent)
    first_row, next_row = np.full(nodes, -1, np.int32), np.empty(len(seat), np.int32)
    for r in range(len(seat) - 1, -1, -1):
        if start[r + 1] - start[r] > 1:
            next_row[r], first_row[node[seat[r]]] = first_row[node[seat[r]]], r
    first_child, next_child = np.full(nodes, -1, np.int32), np.empty(nodes, np.int32)
    for v in range(nodes):
        if not fixed[v] and load[v] > floor[v] and (not tight_only or price[v] == price[parent[v]]):
            next_child[v], first_child[parent[v]] = first_child[parent[v]], v

    size = 0
    for v in range(nodes):
        out[v] = size
        if not fixed[v] and load[v] < capacity[v] and (not tight_only or price[v] == price[parent[v]]):
            head[size], row[size] = parent[v], UP
            size += 1
        child = first_child[v]
        while child >= 0:
            head[size], row[size] = child, DOWN
            size += 1
            child = next_child[child]
        r = first_row[v]
        while r >= 0:
            paid = cost[seat[r]] + price[v]
            for e in range(start[r], start[r + 1]):
                if e != seat[r] and (not tight_only or cost[e] + price[node[e]] == paid):
                    head[size], row[size], arc[size] = node[e], r, e
                    size += 1
            r = next_row[r]
    out[nodes] = size


@kernel
def _settle(flow: Flow, cost: Ints, price: Longs, graph: Residual) -> None:
    """Change the flow and the prices, in place, until the prices prove the flow optimal."""
    start, node, _, seat, parent, capacity, load, fixed, _ = flow
    excess = np.zeros(len(parent), np.int32)
    for r in range(len(seat)):
        was, least = seat[r], cost[seat[r]] + price[node[seat[r]]]
        for e in range(start[r], start[r + 1]):
            if cost[e] + price[node[e]] < least:
                seat[r], least = e, cost[e] + price[node[e]]
        if seat[r] != was:
            # Among the cheapest arcs, one with room saves a search later.
            for e in range(seat[r], start[r + 1]):
                v = node[e]
                if cost[e] + price[v] == least and load[v] + excess[v] < (load[v] if fixed[v] else capacity[v]):
                    seat[r] = e
                    break
            excess[node[was]] -= 1
            excess[node[seat[r]]] += 1
    left = int(np.maximum(excess, 0).sum())
    while left:
        _fill(flow, cost, price, graph, np.bool_(True))
        drained = _drain(flow, graph, excess)
        left -= drained
        if not drained:
            _fill(flow, cost, price, graph, np.bool_(False))
            _reprice(seat, cost, price, graph, excess)


@kernel
def _reprice(seat: Ints, cost: Ints, price: Longs, graph: Residual, excess: Ints) -> None:
    """Lower each price by the node's distance from the excess, which makes every shortest path tight."""
    out, head, row, arc = graph
    far = np.int64(1) << 60
    distance = np.full(len(price), far, np.int64)
    heap = [(np.int64(0), v) for v in range(len(price)) if excess[v] > 0]
    for _, v in heap:
        distance[v] = 0
    furthest = np.int64(0)
    while heap:
        reached, v = heapq.heappop(heap)
        if reached > distance[v]:
            continue
        furthest = reached
        for step in range(out[v], out[v + 1]):
            w = int(head[step])
            through = reached + price[w] - price[v]
            if row[step] >= 0:
                through += cost[arc[step]] - cost[seat[row[step]]]
            if through < distance[w]:
                distance[w] = through
                heapq.heappush(heap, (through, np.int64(w)))  # type: ignore[misc]
    for v in range(len(price)):
        price[v] -= min(distance[v], furthest)


@kernel
def _drain(flow: Flow, graph: Residual, excess: Ints) -> int:
    """One blocking flow from the nodes with an excess to those with a lack. Returns how much it moved."""
    _, node, _, seat, _, capacity, load, _, floor = flow
    out, head, row, arc = graph
    nodes = len(excess)
    level = np.zeros(nodes, np.int32)
    frontier = np.empty(nodes, np.int32)
    size = 0
    for v in range(nodes):
        if excess[v] > 0:
            level[v], frontier[size] = 1, v
            size += 1
    sources, done = size, 0
    while done < size:
        v = frontier[done]
        done += 1
        for step in range(out[v], out[v + 1]):
            if level[head[step]] == 0:
                level[head[step]], frontier[size] = level[v] + 1, head[step]
                size += 1

    cursor = out.copy()
    path = np.empty(nodes, np.int32)
    drained = 0
    for source in frontier[:sources]:
        depth, path[0] = 0, source
        while depth >= 0 and excess[source] > 0:
            v = path[depth]
            if excess[v] < 0:
                excess[v] += 1
                excess[source] -= 1
                drained += 1
                for u in path[:depth]:
                    step = cursor[u]
                    if row[step] == UP:
                        load[u] += 1
                    elif row[step] == DOWN:
                        load[head[step]] -= 1
                    else:
                        seat[row[step]] = arc[step]
                depth = 0
            elif cursor[v] == out[v + 1]:
                level[v] = 0
                depth -= 1
            else:
                w, r = head[cursor[v]], row[cursor[v]]
                if level[w] == level[v] + 1 and (
                    load[v] < capacity[v] if r == UP else load[w] > floor[w] if r == DOWN else node[seat[r]] == v
                ):
                    depth += 1
                    path[depth] = w
                else:
                    cursor[v] += 1
    return drained
