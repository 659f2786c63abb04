"""Serial dictatorship for strict lists and no rules, in O(m)."""

import numpy as np

from pacha.arrays import Ints, kernel
from pacha.model.instance import Instance


def seats(instance: Instance) -> Ints:
    """Capacities cut down to the number of agents, so that they fit 32 bits."""
    return np.minimum(instance.capacity, len(instance.agents)).astype(np.int32)


def one_pass(instance: Instance, queues: Ints) -> tuple[Ints, Ints]:
    """Each agent's house and rank under each row of `queues`."""
    return _one_pass(instance.lists.start, instance.lists.house, seats(instance), queues)


@kernel
def _one_pass(start: Ints, listed: Ints, capacity: Ints, queues: Ints) -> tuple[Ints, Ints]:
    house = np.full(queues.shape, -1, np.int32)
    rank = np.zeros(queues.shape, np.int32)
    for q in range(len(queues)):
        free = capacity.copy()
        for a in queues[q]:
            for entry in range(start[a], start[a + 1]):
                h = listed[entry]
                if free[h] > 0:
                    free[h] -= 1
                    house[q, a], rank[q, a] = h, entry - start[a] + 1
                    break
    return house, rank
