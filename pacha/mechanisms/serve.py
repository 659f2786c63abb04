"""Serial dictatorship over a flow: each row in turn gets the best rank that the set of allocations still offers.

A row can move to a house exactly when the residual network has a path from that house back to its seat. The path is
sought from both ends, always growing the cheaper side. When one side runs out, its nodes become a part of their own,
and since the set of allocations only shrinks, no later path can cross between parts. A failed search is thus paid
for by the smaller side of a split.

One pass determines everybody's rank. Which of some tied houses a row ends in takes a second.
"""

import numpy as np

from pacha.arrays import Ints, kernel, offsets, owners
from pacha.mechanisms.network import DOWN, UP, Flow

FORWARD, BACKWARD = 0, 1


def serve(flow: Flow) -> Flow:
    """The one allocation that the rows choose in their own order: first their ranks, then among tied houses.

    The answer depends on the set of allocations alone, not on the member of it that the flow happens to hold.
    """
    in_order = np.arange(len(flow.seat), dtype=np.int32)[None]
    flow = flow.reseat(serve_each(flow, in_order)[0])
    flow = flow.keep(flow.rank == flow.rank[flow.seat][owners(flow.start)])
    if len(flow.node) == len(flow.seat):
        return flow
    # A row's tied arcs stand in name order. With a rank each, they make a strict list to serve again.
    by_name = flow._replace(rank=np.arange(len(flow.node), dtype=np.int32))
    return flow.reseat(serve_each(by_name, in_order)[0])


def serve_each(flow: Flow, queues: Ints) -> Ints:
    """Each row's seat under each of several queues of rows. Only its rank is determined."""
    nodes = len(flow.parent)
    loose = np.flatnonzero(~flow.fixed).astype(np.int32)
    child = loose[np.argsort(flow.parent[loose], kind="stable")]
    first_child = offsets(np.bincount(flow.parent[loose], minlength=nodes))
    first_in = offsets(np.bincount(flow.node, minlength=nodes))
    owner = owners(flow.start)
    seats = np.empty(queues.shape, np.int32)
    _serve_each(flow, owner, first_child, child, first_in, queues, seats)
    return seats


@kernel
def _serve_each(
    flow: Flow, owner: Ints, first_child: Ints, child: Ints, first_in: Ints, queues: Ints, seats: Ints
) -> None:
    for q in range(len(queues)):
        seat = _serve(flow, owner, first_child, child, first_in, queues[q])
        for r in range(len(seat)):
            seats[q, r] = seat[r]


@kernel
def _serve(flow: Flow, owner: Ints, first_child: Ints, child: Ints, first_in: Ints, queue: Ints) -> Ints:
    start, node, rank, _, parent, capacity, _, fixed, floor = flow
    seat, load = flow.seat.copy(), flow.load.copy()
    rows, nodes = len(seat), len(parent)
    low, high = start[:rows].copy(), start[1:].copy()

    # The live arcs into each node, and where each stands there, so that it can be removed in one step.
    arc_in, slot, end_in = np.empty(len(node), np.int32), np.empty(len(node), np.int32), first_in.copy()
    for e in range(len(node)):
        arc_in[end_in[node[e]]], slot[e] = e, end_in[node[e]]
        end_in[node[e]] += 1

    # The rows at each node that could still move, in a ring that is closed by the entry `rows + node`.
    after = np.arange(rows + nodes).astype(np.int32)
    before = after.copy()
    arcs_out = np.zeros(nodes, np.int32)

    def enter(r: int) -> None:
        if high[r] - low[r] > 1:
            ring = rows + node[seat[r]]
            after[r], before[r] = after[ring], ring
            before[after[ring]] = r
            after[ring] = r
            arcs_out[node[seat[r]]] += high[r] - low[r]

    def leave(r: int) -> None:
        if high[r] - low[r] > 1:
            after[before[r]], before[after[r]] = after[r], before[r]
            arcs_out[node[seat[r]]] -= high[r] - low[r]

    for r in range(rows):
        enter(r)

    part = np.zeros(nodes, np.int32)
    parts = 0
    mark = np.zeros(nodes, np.int64)
    stamp = 0
    reached = np.empty((2, nodes), np.int32)
    size, done, work = np.empty(2, np.int64), np.empty(2, np.int64), np.empty(2, np.int64)
    came_from, came_by = np.empty((2, nodes), np.int32), np.empty((2, nodes), np.int32)

    def visit(side: int, v: int, w: int, by: int) -> int:
        """Reach w from v. Returns w if the other side has been there, else -1."""
        met = -1
        if mark[w] != stamp + side and part[w] == part[v]:
            came_from[side, w], came_by[side, w] = v, by
            if mark[w] == stamp + 1 - side:
                met = w
            mark[w], reached[side, size[side]] = stamp + side, w
            size[side] += 1
        return met

    for served in queue:
        for wish in range(low[served], high[served]):
            goal, home = node[wish], node[seat[served]]
            if rank[wish] == rank[seat[served]]:
                break
            if part[goal] != part[home]:
                continue
            stamp += 2
            for side in range(2):
                v = home if side == BACKWARD else goal
                mark[v], reached[side, 0], size[side], done[side], work[side] = stamp + side, v, 1, 0, 0
            met = -1
            # Free seats are the usual way through, so the way down from the sink is marked before any search.
            v = home
            while met < 0 and not fixed[v] and load[v] > floor[v] and part[parent[v]] == part[v]:
                met = visit(BACKWARD, v, parent[v], DOWN)
                v = parent[v]
            while met < 0 and done[FORWARD] < size[FORWARD] and done[BACKWARD] < size[BACKWARD]:
                ahead, behind = reached[FORWARD, done[FORWARD]], reached[BACKWARD, done[BACKWARD]]
                ahead_work = work[FORWARD] + 1 + first_child[ahead + 1] - first_child[ahead] + arcs_out[ahead]
                behind_work = work[BACKWARD] + 1 + first_child[behind + 1] - first_child[behind]
                behind_work += end_in[behind] - first_in[behind]
                side = FORWARD if ahead_work <= behind_work else BACKWARD
                v, work[side] = (ahead, ahead_work) if side == FORWARD else (behind, behind_work)
                done[side] += 1

                if not fixed[v] and (load[v] < capacity[v] if side == FORWARD else load[v] > floor[v]):
                    met = visit(side, v, parent[v], UP if side == FORWARD else DOWN)
                i = first_child[v]
                while met < 0 and i < first_child[v + 1]:
                    w = child[i]
                    if load[w] > floor[w] if side == FORWARD else load[w] < capacity[w]:
                        met = visit(side, v, w, DOWN if side == FORWARD else UP)
                    i += 1
                if side == FORWARD:
                    r = after[rows + v]
                    while met < 0 and r < rows:
                        e = low[r]
                        while met < 0 and e < high[r]:
                            met = visit(side, v, node[e], e)
                            e += 1
                        r = after[r]
                else:
                    i = first_in[v]
                    while met < 0 and i < end_in[v]:
                        met = visit(side, v, node[seat[owner[arc_in[i]]]], arc_in[i])
                        i += 1

            if met < 0:
                side = FORWARD if done[FORWARD] == size[FORWARD] else BACKWARD
                parts += 1
                for i in range(size[side]):
                    part[reached[side, i]] = parts
                continue
            for side in range(2):
                v = met
                while v != reached[side, 0]:
                    by, w = came_by[side, v], came_from[side, v]
                    if by >= 0:
                        leave(owner[by])
                        seat[owner[by]] = by
                        enter(owner[by])
                    else:
                        load[v if parent[v] == w else w] += 1 if by == UP else -1
                    v = w
            leave(served)
            seat[served] = wish
            enter(served)
            break

        # From now on the row may move only among houses of the rank that it has.
        leave(served)
        tier_start, tier_end = high[served], low[served]
        for e in range(low[served], high[served]):
            if rank[e] == rank[seat[served]]:
                tier_start, tier_end = min(tier_start, e), e + 1
            else:
                end_in[node[e]] -= 1
                last = arc_in[end_in[node[e]]]
                arc_in[slot[e]], slot[last] = last, slot[e]
        low[served], high[served] = tier_start, tier_end
        enter(served)
    return seat
