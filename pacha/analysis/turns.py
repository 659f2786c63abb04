"""One turn of Greedy: who chooses, what is already full, and what they get.

Pins are seated before the first turn. With ties, those who came earlier are counted in the houses that they end in.
"""

from dataclasses import dataclass

import numpy as np

from pacha.arrays import NONE, Ints
from pacha.model.instance import Instance
from pacha.planning.plans import Result
from pacha.text import listing, ordinal

TAKEN, AS_GOOD, NOT_NEEDED = "takes a seat", "as good", "not needed"
FULL, AT_LIMIT, HELD_BACK = "full", "limit reached", "would break a promise to a tenant, or a minimum"
BARRED, NOT_ELIGIBLE, CLOSED, NOT_RUNNING = "barred", "not eligible", "has no seats", "does not run"


@dataclass(frozen=True)
class Option:
    house: int
    rank: int
    taken: int
    """The seats that are gone before this turn."""
    state: str
    holders: tuple[int, ...]
    """The first few who took them."""


@dataclass(frozen=True)
class Turn:
    instance: Instance
    number: int
    agent: int
    options: list[Option]
    sentence: str


def turn(result: Result, number: int) -> Turn:
    """The turn of this number, counted from 1."""
    matching, instance = result.matching, result.matching.instance
    agent, earlier = int(result.queue[number - 1]), result.queue[: number - 1]
    seated = instance.pinned.copy()
    seated[earlier] = matching.house[earlier]
    in_house, in_group = instance.loads(seated)
    running, held = instance.running(matching.house), int(matching.standing[agent])

    def state(house: int, rank: int) -> str:
        pair, group = (np.array([agent]), np.array([house])), instance.group_of[house]
        states = {
            TAKEN: house == matching.house[agent],
            NOT_NEEDED: rank > held,
            BARRED: instance.bars(*pair)[0],
            NOT_ELIGIBLE: instance.shuts(*pair)[0],
            CLOSED: instance.capacity[house] == 0,
            NOT_RUNNING: not running[house],
            FULL: in_house[house] >= instance.capacity[house],
            AT_LIMIT: group != NONE and in_group[group] == instance.limit[group],
            AS_GOOD: rank == held,
        }
        return next((name for name, holds in states.items() if holds), HELD_BACK)

    options = [
        Option(h, rank, int(in_house[h]), state(h, rank), tuple(np.flatnonzero(seated == h)[:2].tolist()))
        for h, rank in (instance.lists.of(agent) if instance.pinned[agent] == NONE else ())
    ]
    return Turn(instance, number, agent, options, f"Turn {number:,}: {_sentence(result, agent, options)}")


def setbacks(result: Result) -> Ints:
    """The numbers of the turns that do not end in a first choice, pins apart."""
    matching = result.matching
    misses = (matching.rank != 1) & (matching.instance.pinned == NONE)
    return (np.flatnonzero(misses[result.queue]) + 1).astype(np.int32)


def _sentence(result: Result, agent: int, options: list[Option]) -> str:
    matching, instance = result.matching, result.matching.instance
    name, house, rank = instance.agents[agent], matching.house[agent], int(matching.rank[agent])
    if instance.pinned[agent] != NONE:
        return f"{name} was pinned to {instance.houses[house]} before the first turn."
    missed = [option for option in options if option.rank < matching.standing[agent]]
    names = listing([instance.houses[option.house] for option in missed], 3)
    obstacle = "full" if all(option.state == FULL for option in missed) else "out of reach"
    finds = f"finds {names} {obstacle}, and " * bool(missed)
    if house == NONE:
        later = f" Afterwards they get a leftover seat in {instance.houses[matching.seated[agent]]}."
        return f"{name} {finds or 'listed nothing, and '}is left out.{later * bool(matching.filled[agent])}"
    if house not in dict(instance.stated.of(agent)):
        return f"{name} {finds}keeps {instance.houses[house]}."
    return f"{name} {finds}takes {instance.houses[house]}, their {ordinal(rank)} choice."
