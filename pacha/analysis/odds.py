"""What Greedy, or a maximum, gives over many shuffles."""

import hashlib
import os
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pacha import limits
from pacha.arrays import NONE, Array, Floats, Ints, Longs, kernel, offsets
from pacha.errors import InputError
from pacha.mechanisms.methods import METHODS, Method
from pacha.mechanisms.one_pass import one_pass
from pacha.mechanisms.search import Search
from pacha.mechanisms.serve import serve_each
from pacha.model.instance import Instance
from pacha.planning.orders import by_level

_BATCH = 200_000
"""Agents times draws in one piece of work. Memory follows this, not the number of draws."""


@dataclass(frozen=True, eq=False)
class Shuffles:
    """A seeded run of queues. Draw i depends on the seed and i alone, not on the sheet's order or on the threads."""

    movable: Ints
    """The agents who are not pinned, by tier and then by ticket."""
    pinned: Ints
    tier_start: Ints
    stream: np.uint64

    @classmethod
    def of(cls, instance: Instance, seed: str, tiers: Floats) -> "Shuffles":
        queue = by_level(instance, tiers, seed)
        is_free = instance.pinned[queue] == NONE
        sizes = np.unique(tiers[queue[is_free]], return_counts=True)[1]
        stream = np.uint64(int.from_bytes(hashlib.sha256(seed.encode()).digest()[:8], "big"))
        return cls(queue[is_free], queue[~is_free], offsets(sizes), stream)

    def of_items(self, items: Ints, first: int, draws: int) -> Ints:
        """A row per draw: the items, one for each of `movable`, shuffled within the tiers."""
        return _shuffle(items, self.tier_start, self.stream, first, draws)

    def queue(self, draw: int) -> Ints:
        return np.concatenate([self.pinned, self.of_items(self.movable, draw, 1)[0]])


@dataclass(frozen=True, eq=False)
class Odds:
    instance: Instance
    shuffles: Shuffles
    sizes: Longs
    """How many each draw placed."""
    placed: Floats
    """Each agent's share of the draws in which it had a place."""
    first: Floats

    def margin(self, share: Array) -> Floats:
        """How far the true chance may lie from a share, with 95% confidence: the longer arm of Wilson's interval."""
        n, z2 = len(self.sizes), 1.96**2
        centre = (share + z2 / (2 * n)) / (1 + z2 / n)
        return np.abs(centre - share) + np.sqrt(z2 * (share * (1 - share) / n + z2 / (4 * n * n))) / (1 + z2 / n)

    def to_frame(self) -> pd.DataFrame:
        margins = {"placed_margin": self.margin(self.placed), "first_choice_margin": self.margin(self.first)}
        shares = {"agent": self.instance.agents, "placed": self.placed, "first_choice": self.first}
        return pd.DataFrame(shares | margins).round(6)

    def summary(self, maximum: int) -> str:
        draws, low, high = len(self.sizes), int(self.sizes.min()), int(self.sizes.max())
        reached = int((self.sizes == maximum).sum())
        spread = f"{low:,}" if low == high else f"{low:,} to {high:,}"
        return (
            f"A lottery places {spread} of {len(self.placed):,}, {self.sizes.mean():,.1f} on average. It reached "
            f"the maximum of {maximum:,} in {f'{reached:,}' if reached else 'none'} of {draws:,} draws."
        )


def contrast(greedy: Odds, maximum: Odds) -> str:
    """What a lottery under a maximum does to people's chances."""
    return (
        f"Under this maximum, every draw places {maximum.sizes.min():,}. The lowest chance of a place is "
        f"{maximum.placed.min():.0%}, against {greedy.placed.min():.0%} under Greedy. On average "
        f"{maximum.first.sum():,.1f} get their first choice, against {greedy.first.sum():,.1f}."
    )


def default_draws(instance: Instance, method: str = "greedy") -> int:
    work = len(instance.agents) * (1 if instance.is_plain and method == "greedy" else 40)
    return next((draws for draws in (1000, 300, 100, 30) if draws * work <= 150_000_000), 10)


def simulate(
    instance: Instance,
    draws: int,
    seed: str,
    tiers: Floats,
    progress: Callable[[float], object] | None = None,
    search: Search | None = None,
    method: str = "greedy",
) -> Odds:
    """With minimums, every draw uses the same houses: those that the method is given."""
    if not 1 <= draws <= limits.DRAWS:
        raise InputError(f"The number of draws must be from 1 to {limits.DRAWS:,}.")
    shuffles = Shuffles.of(instance, seed, tiers)
    ranks, agent = _ranks_by_draw(instance, METHODS[method], shuffles, search)
    batch = max(1, _BATCH // len(instance.agents))
    sizes = np.empty(draws, np.int64)
    placed, first = np.zeros((2, len(instance.agents)), np.int64)

    def work(start: int) -> tuple[int, Ints, Ints, Ints]:
        return (start, *_count(ranks(start, min(batch, draws - start))))

    cores = os.cpu_count() or 1
    starts = deque(range(0, draws, batch))
    running: deque[Future[tuple[int, Ints, Ints, Ints]]] = deque()
    with ThreadPoolExecutor(cores) as pool:
        while starts or running:
            while starts and len(running) < 2 * cores:
                running.append(pool.submit(work, starts.popleft()))
            start, size, times_placed, times_first = running.popleft().result()
            sizes[start : start + batch] = size + len(shuffles.pinned)
            placed[agent] += times_placed
            first[agent] += times_first
            if progress:
                progress((start + len(size)) / draws)
    placed[shuffles.pinned] = draws
    first[instance.lists.rank_of(instance.pinned) == 1] = draws
    first *= instance.stated.has_any
    return Odds(instance, shuffles, sizes, placed / draws, first / draws)


def _ranks_by_draw(
    instance: Instance, method: Method, shuffles: Shuffles, search: Search | None
) -> tuple[Callable[[int, int], Ints], Ints | slice]:
    """A function from a run of draws to a row of ranks for each, and the agents that its columns stand for."""
    if instance.is_plain and not method.places_most:
        return lambda first, n: one_pass(instance, shuffles.of_items(shuffles.movable, first, n))[1], slice(None)
    if instance.is_plain and (plain := method.plain):

        def solve_each(first: int, draws: int) -> Ints:
            queues = shuffles.of_items(shuffles.movable, first, draws)
            return np.array([instance.lists.rank_of(plain(instance, queue)) for queue in queues])

        return solve_each, slice(None)
    flow = method.optima(method.network(instance, shuffles.movable, search))
    rows = np.arange(len(flow.seat), dtype=np.int32)
    return lambda first, n: flow.rank[serve_each(flow, shuffles.of_items(rows, first, n))], shuffles.movable


@kernel
def _shuffle(items: Ints, tier_start: Ints, stream: np.uint64, first: int, draws: int) -> Ints:
    """Fisher and Yates's shuffle, driven by SplitMix64. Each draw has 2^32 steps of the stream to itself."""
    step = np.uint64(0x9E3779B97F4A7C15)
    queues = np.empty((draws, len(items)), np.int32)
    for d in range(draws):
        state = stream + (np.uint64(first + d) << np.uint64(32)) * step
        for tier in range(len(tier_start) - 1):
            low = tier_start[tier]
            for i in range(low, tier_start[tier + 1]):
                state += step
                z = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
                z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
                z ^= z >> np.uint64(31)
                j = low + np.int64(((z >> np.uint64(22)) * np.uint64(i - low + 1)) >> np.uint64(42))
                queues[d, i] = queues[d, j]
                queues[d, j] = items[i]
    return queues


@kernel
def _count(rank: Ints) -> tuple[Ints, Ints, Ints]:
    draws, agents = rank.shape
    size, placed, first = np.zeros(draws, np.int32), np.zeros(agents, np.int32), np.zeros(agents, np.int32)
    for d in range(draws):
        total = 0
        for a in range(agents):
            total += rank[d, a] > 0
            placed[a] += rank[d, a] > 0
            first[a] += rank[d, a] == 1
        size[d] = total
    return size, placed, first
