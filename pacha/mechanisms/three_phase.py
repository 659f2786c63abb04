"""A maximum Pareto optimal matching for strict lists and no rules, in O(√C·m).

The three phases are those of Sng's thesis (Glasgow, 2008, chapter 2): make the matching maximum, then trade-in-free,
then free of rings. Neither later phase changes who is placed. The answer is not unique: it depends on the queue,
but never on how agents or houses are numbered. Published workbooks are replayed against it, so a change here may
alter the speed but no answer.

A matching is held as `held[a]`, the entry of a's list that it holds, or -1.
"""

import numpy as np

from pacha.arrays import Ints, kernel
from pacha.mechanisms.one_pass import seats
from pacha.model.instance import Instance


def three_phase(instance: Instance, queue: Ints) -> Ints:
    start, listed = instance.lists.start, instance.lists.house
    free = seats(instance)
    held = _hopcroft_karp(start, listed, free, queue)
    _trade_in(start, listed, free, queue, held)
    return _top_trading_cycles(start, listed, len(free), queue, held)


@kernel
def _hopcroft_karp(start: Ints, listed: Ints, free: Ints, queue: Ints) -> Ints:
    """Phase 1. Houses keep their capacities; `free` is left holding the spare seats."""
    agents, houses = len(queue), len(free)
    held = np.full(agents, -1, np.int32)
    home = np.full(agents, -1, np.int32)
    roots = np.empty(agents, np.int32)
    unplaced = 0
    for a in queue:
        for entry in range(start[a], start[a + 1]):
            h = listed[entry]
            if free[h] > 0:
                free[h] -= 1
                held[a], home[a] = entry, h
                break
        if held[a] < 0:
            roots[unplaced] = a
            unplaced += 1
    if unplaced == 0:
        return held

    # No house can come to hold more than list it, which bounds the seat table by m.
    room = np.zeros(houses, np.int32)
    for h in listed:
        room[h] += 1
    taken = np.zeros(houses, np.int32)
    for h in home:
        if h >= 0:
            taken[h] += 1
    first = np.zeros(houses + 1, np.int32)
    spare = 0
    for h in range(houses):
        usable = min(room[h], taken[h] + free[h])
        first[h + 1] = first[h] + usable
        spare += usable > taken[h]
        taken[h] = first[h]
    occupant = np.empty(first[houses], np.int32)
    for a in queue:
        if home[a] >= 0:
            occupant[taken[home[a]]] = a
            taken[home[a]] += 1

    level = np.empty(houses, np.int32)
    cursor = np.empty(houses, np.int32)
    path = np.empty(houses + 1, np.int32)
    path_entry = np.empty(houses + 1, np.int32)
    spans, steps = np.empty((agents, 3), np.int32), np.empty((len(listed) + 1, 2), np.int32)
    while unplaced and spare:
        if not _layer(start, listed, free, first, taken, occupant, roots[:unplaced], spare, level, spans, steps):
            break

        # Augment along disjoint paths through the layers until none is left. Longer paths are taken as well as
        # the shortest: that saves rounds, and the shortest length still grows in every round.
        cursor[:] = first[:houses]
        still_unplaced = 0
        for i in range(unplaced):
            depth, path[0], path_entry[0] = 0, roots[i], start[roots[i]]
            while depth >= 0:
                a, entry = path[depth], path_entry[depth]
                while entry < start[a + 1] and level[listed[entry]] != depth + 1:
                    entry += 1
                path_entry[depth] = entry
                if entry == start[a + 1]:
                    depth -= 1
                    continue
                h = listed[entry]
                if free[h] > 0:
                    free[h] -= 1
                    occupant[taken[h]], held[a] = a, entry
                    taken[h] += 1
                    spare -= taken[h] == first[h + 1]
                    cursor[h] = taken[h]
                    for step in range(depth):
                        held[path[step]] = path_entry[step]
                        occupant[cursor[listed[path_entry[step]]] - 1] = path[step]
                    break
                if cursor[h] == taken[h]:
                    level[h] = -1
                    continue
                depth += 1
                path[depth] = occupant[cursor[h]]
                path_entry[depth] = start[path[depth]]
                cursor[h] += 1
            if depth < 0:
                roots[still_unplaced] = roots[i]
                still_unplaced += 1
        unplaced = still_unplaced
    return held


@kernel
def _layer(
    start: Ints,
    listed: Ints,
    free: Ints,
    first: Ints,
    taken: Ints,
    occupant: Ints,
    roots: Ints,
    spare: int,
    level: Ints,
    spans: Ints,
    steps: Ints,
) -> bool:
    """Set `level` to each house's distance from the unplaced, or 0 if it leads to no free seat. True if any does.

    On a large instance the time goes on waiting for memory. So each layer's lists are located before any is read,
    which lets the waits overlap, and dead ends are removed here, in one sweep, to spare the depth-first search.
    """
    houses = len(free)
    level[:] = 0
    frontier = np.empty(houses + 1, np.int32)
    for i in range(len(roots)):
        spans[i, 0], spans[i, 2] = roots[i], houses
    waiting, depth = len(roots), 0
    size = done = found = stepped = 0
    useful = np.zeros(houses + 1, np.bool_)
    while waiting and found < spare:
        depth += 1
        for i in range(waiting):
            spans[i, 0], spans[i, 1] = start[spans[i, 0]], start[spans[i, 0] + 1]
        for i in range(waiting):
            if found == spare:
                # Every free seat has its level. The rest of this layer may still lead to one.
                useful[spans[i, 2]] = True
                continue
            for entry in range(spans[i, 0], spans[i, 1]):
                h = listed[entry]
                if level[h] == 0:
                    level[h], frontier[size], useful[h] = depth, h, free[h] > 0
                    size += 1
                    found += useful[h]
                if level[h] == depth:
                    steps[stepped, 0], steps[stepped, 1] = spans[i, 2], h
                    stepped += 1
        waiting = 0
        for h in frontier[done:size]:
            if not useful[h]:
                for seat in range(first[h], taken[h]):
                    spans[waiting, 0], spans[waiting, 2] = occupant[seat], h
                    waiting += 1
        done = size
    for i in range(stepped - 1, -1, -1):
        useful[steps[i, 0]] |= useful[steps[i, 1]]
    for h in range(houses):
        level[h] *= useful[h]
    return found > 0


@kernel
def _trade_in(start: Ints, listed: Ints, free: Ints, queue: Ints, held: Ints) -> None:
    """Phase 2. Move agents up into free seats. Each house goes once down the list of those who prefer it."""
    wishes = 0
    stack = np.empty(len(free), np.int32)
    stacked = np.zeros(len(free), np.bool_)
    size = 0
    for a in queue:
        for entry in range(start[a], held[a]):
            wishes += 1
            h = listed[entry]
            if free[h] > 0 and not stacked[h]:
                stack[size], stacked[h] = h, True
                size += 1
    if size == 0:
        return

    head = np.full(len(free), -1, np.int32)
    waiting = np.empty((wishes, 3), np.int32)
    for a in queue[::-1]:
        for entry in range(start[a], held[a]):
            wishes -= 1
            waiting[wishes, 0], waiting[wishes, 1], waiting[wishes, 2] = a, entry, head[listed[entry]]
            head[listed[entry]] = wishes
    while size:
        size -= 1
        h = stack[size]
        stacked[h] = False
        while free[h] > 0 and head[h] >= 0:
            a, entry = waiting[head[h], 0], waiting[head[h], 1]
            head[h] = waiting[head[h], 2]
            if entry < held[a]:
                left = listed[held[a]]
                held[a] = entry
                free[h] -= 1
                free[left] += 1
                if not stacked[left]:
                    stack[size], stacked[left] = left, True
                    size += 1


@kernel
def _top_trading_cycles(start: Ints, listed: Ints, houses: int, queue: Ints, held: Ints) -> Ints:
    """Phase 3. Each agent points at its best house that still has a trader; each house at its first trader."""
    agents = len(queue)
    house = np.full(agents, -1, np.int32)
    trader = np.full(houses, -1, np.int32)
    next_trader = np.empty(agents, np.int32)
    for a in queue[::-1]:
        if held[a] == start[a]:
            house[a] = listed[held[a]]
        elif held[a] >= 0:
            next_trader[a] = trader[listed[held[a]]]
            trader[listed[held[a]]] = a

    pointer = start[:agents].copy()
    path = np.empty(agents, np.int32)
    on_path = np.zeros(agents, np.bool_)
    for root in queue:
        while held[root] >= 0 and house[root] < 0:
            path[0] = trader[listed[held[root]]]
            on_path[path[0]] = True
            depth = 1
            while depth:
                a = path[depth - 1]
                while trader[listed[pointer[a]]] < 0:
                    pointer[a] += 1
                b = trader[listed[pointer[a]]]
                if not on_path[b]:
                    path[depth], on_path[b] = b, True
                    depth += 1
                    continue
                while house[b] < 0:
                    depth -= 1
                    a = path[depth]
                    house[a] = listed[pointer[a]]
                    trader[listed[held[a]]] = next_trader[a]
    return house
