"""Whose published place still stands."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from pacha.arrays import NONE, Ints, Mask, positions, tally
from pacha.mechanisms.feasible import feasible
from pacha.mechanisms.methods import METHODS
from pacha.mechanisms.network import Network
from pacha.model.instance import Instance
from pacha.model.lists import Lists
from pacha.model.terms import stays_shut
from pacha.planning.plans import Result
from pacha.text import key


def _numbers(names: Sequence[str], index: Mapping[str, int]) -> Ints:
    return np.array([index.get(key(name), NONE) for name in names], np.int32)


class Succession:
    """A published result, seen from the input after the changes. People and houses are known by their names."""

    def __init__(self, before: Result, instance: Instance) -> None:
        self.before, self.instance = before, instance
        old, seated = before.matching.instance, before.matching.seated
        self.earlier = _numbers(instance.agents, old.agent_index)
        """Each agent's number as published, or NONE for a latecomer."""
        self.is_new = self.earlier == NONE
        self.was_in = np.append(seated, NONE)[self.earlier]
        """Each agent's published seat, as the published input numbers the houses."""
        self.had = np.append(_numbers(old.houses, instance.house_index), NONE)[self.was_in].astype(np.int32)
        """The same as they are numbered now, or NONE if that house is gone."""
        ran = (tally(seated, len(old.houses)) > 0) | old.must_run
        self.ran: Mask = np.append(ran, False)[_numbers(instance.houses, old.house_index)]

    @property
    def published_queue(self) -> Ints:
        """Those who are still there in their published turns, then the latecomers in sheet order."""
        turn = np.append(positions(self.before.queue), len(self.before.queue))[self.earlier]
        return np.argsort(turn, kind="stable").astype(np.int32)

    def claims(self) -> Ints:
        """Each agent's published house, if they still want it or were given it, and may have it."""
        instance, had, published = self.instance, self.had, self.before.matching
        everyone = np.arange(len(had))
        was_given = (published.rank == 0) | (published.instance.pinned != NONE)
        rank, promised = instance.lists.rank_of(had), instance.lists.rank_of(instance.current)
        stands = (rank > 0) | was_given[self.earlier] | (instance.pinned == had)
        stands &= ~instance.bars(everyone, had) & ~instance.shuts(everyone, had)
        stands &= (instance.pinned == NONE) | (instance.pinned == had)
        stands &= (promised == 0) | ((rank > 0) & (rank <= promised))
        return np.where(stands, had, np.int32(NONE))

    def held(self) -> Ints:
        """Each holder's house. Down the published queue, a claim stands if the rules leave room beside earlier ones.

        So where seats were cut the last give way, and pins and promises to tenants come before any claim.
        """
        instance, claims = self.instance, self.claims()
        seated = np.maximum(claims, instance.pinned)
        if not instance.overflows(seated) and (seated[instance.current != NONE] != NONE).all():
            return claims
        queue, nothing = self.published_queue, np.empty(0, np.int64)
        capacity = np.where(stays_shut(instance, self.ran), 0, instance.capacity)
        floorless = replace(instance, capacity=capacity, minimum=nothing, must_run=nothing.astype(bool))
        feasible(Network.build(floorless, queue))
        served = METHODS["greedy"].allocate(_claim_first(floorless, claims), queue)
        return np.where(served == claims, claims, np.int32(NONE))


def _claim_first(instance: Instance, claims: Ints) -> Instance:
    """Everybody lists only their claim. A tenant goes on to whatever else keeps their promise, and must get one."""
    lists = instance.lists
    is_tenant = (instance.current != NONE) & (instance.pinned == NONE)
    keeps_promise = is_tenant[lists.agent] & (lists.rank <= lists.rank_of(instance.current)[lists.agent])
    claimants = np.flatnonzero(claims != NONE)
    wishes = Lists.from_pairs(
        len(claims),
        np.append(claimants, lists.agent[keeps_promise]),
        np.append(claims[claimants], lists.house[keeps_promise]),
        np.append(np.zeros(len(claimants)), np.ones(keeps_promise.sum())),
    )
    current = np.full(len(claims), NONE, np.int32)
    current[is_tenant] = wishes.house[wishes.start[1:][is_tenant] - 1]
    return replace(instance, stated=wishes, current=current)
