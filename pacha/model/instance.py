"""One allocation problem."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType

import numpy as np

from pacha import limits
from pacha.arrays import Array, Ints, Longs, Mask, frozen, tally
from pacha.errors import InputError
from pacha.model.lists import Lists
from pacha.text import count, key, named, plural

NONE = -1
"""No house, no group or no limit."""


@dataclass(frozen=True)
class Nouns:
    """What the officer's headers call things. Letters only, so they are safe in any markup."""

    agent: str = "person"
    house: str = "option"
    group: str = "group"

    def __post_init__(self) -> None:
        if not (self.agent.isalpha() and self.house.isalpha() and self.group.isalpha()):
            raise ValueError("A noun is one word.")

    @property
    def agents(self) -> str:
        return plural(self.agent)

    @property
    def houses(self) -> str:
        return plural(self.house)

    @property
    def groups(self) -> str:
        return plural(self.group)


def _empty() -> Array:
    return np.empty(0, np.int32)


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Agents, houses, choices and rules. Building one validates every index, which the kernels rely on."""

    agents: tuple[str, ...]
    houses: tuple[str, ...]
    capacity: Longs
    stated: Lists
    """The choices as given. Solvers and checks use `lists`."""
    groups: tuple[str, ...] = ()
    group_of: Ints = field(default_factory=_empty)
    limit: Longs = field(default_factory=_empty)
    current: Ints = field(default_factory=_empty)
    pinned: Ints = field(default_factory=_empty)
    barred: Longs = field(default_factory=_empty)
    """Pairs, each coded as `agent * len(houses) + house`."""
    details: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The officer's other columns, by header."""
    id_header: str = "agent"
    nouns: Nouns = Nouns()

    def __post_init__(self) -> None:
        agents, houses, groups = len(self.agents), len(self.houses), len(self.groups)
        if not agents or not houses:
            raise InputError(f"There are no {self.nouns.houses if agents else self.nouns.agents}. Add at least one.")
        for name, size, least, most, dtype in (
            ("capacity", houses, 0, limits.CAPACITY, np.int64),
            ("limit", groups, NONE, limits.CAPACITY, np.int64),
            ("group_of", houses, NONE, groups - 1, np.int32),
            ("current", agents, NONE, houses - 1, np.int32),
            ("pinned", agents, NONE, houses - 1, np.int32),
        ):
            given = getattr(self, name)
            values = frozen(given if len(given) else np.full(size, NONE), dtype)
            if len(values) != size or ((values < least) | (values > most)).any():
                raise ValueError(f"{name} is out of range.")
            object.__setattr__(self, name, values)
        object.__setattr__(self, "barred", frozen(np.unique(self.barred), np.int64))
        object.__setattr__(self, "details", MappingProxyType({k: tuple(v) for k, v in self.details.items()}))
        if (
            len(self.stated.start) != agents + 1
            or self.stated.house.max(initial=0) >= houses
            or ((self.barred < 0) | (self.barred >= agents * houses)).any()
            or any(len(column) != agents for column in self.details.values())
        ):
            raise ValueError("The lists, bars or details do not fit the agents and houses.")
        if clashes := self._pin_clashes():
            raise InputError(*clashes)

    def __repr__(self) -> str:
        return f"<Instance: {count(len(self.agents), 'agent')}, {count(len(self.houses), 'house')}>"

    @cached_property
    def lists(self) -> Lists:
        """The stated choices, with a tenant's unlisted home added as the last."""
        stated = self.stated
        if (self.current == NONE).all():
            return stated
        tenants = np.flatnonzero(self.current != NONE)
        return Lists.from_pairs(
            len(self.agents),
            np.concatenate([stated.agent, tenants]),
            np.concatenate([stated.house, self.current[tenants]]),
            np.concatenate([stated.rank, np.full(len(tenants), np.inf)]),
        )

    @cached_property
    def unbarred(self) -> Mask:
        """For each entry of `lists`, whether the agent may have that house."""
        if not len(self.barred):
            return frozen(np.ones(len(self.lists.house), bool), np.bool_)
        return frozen(~self.bars(self.lists.agent, self.lists.house), np.bool_)

    def bars(self, agent: Array, house: Array) -> Mask:
        return np.isin(agent.astype(np.int64) * len(self.houses) + house, self.barred) & (house != NONE)

    def barred_by_agent(self) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for pair in self.barred.tolist():
            found.setdefault(pair // len(self.houses), []).append(pair % len(self.houses))
        return found

    @cached_property
    def has_limits(self) -> bool:
        return bool((self.limit != NONE).any())

    @cached_property
    def has_tenants(self) -> bool:
        return bool((self.current != NONE).any())

    @cached_property
    def is_plain(self) -> bool:
        """Strict lists and no rules: the textbook problem."""
        ruled = self.has_limits or self.has_tenants or len(self.barred) or (self.pinned != NONE).any()
        return not (ruled or self.lists.has_ties)

    @cached_property
    def agent_index(self) -> Mapping[str, int]:
        """Each agent's number, by the `key` of its id."""
        return {key(name): i for i, name in enumerate(self.agents)}

    @cached_property
    def house_index(self) -> Mapping[str, int]:
        return {key(name): i for i, name in enumerate(self.houses)}

    def house_names(self, house: Array) -> list[str]:
        """Names for house numbers, with "" for none."""
        return np.array([*self.houses, ""], object)[house].tolist()

    def loads(self, house: Array) -> tuple[Longs, Longs]:
        """How many agents each house and each group holds, when agent a is in `house[a]`."""
        in_house = tally(house, len(self.houses))
        in_group = np.bincount(self.group_of + 1, in_house, len(self.groups) + 1)[1:] if self.groups else in_house[:0]
        return in_house, in_group.astype(np.int64)

    def overflows(self, house: Array) -> list[tuple[str, int, Array]]:
        """Each house or group that the placements overfill: its name, its seats and who is in it."""
        in_house, in_group = self.loads(house)
        if not ((in_house > self.capacity).any() or ((self.limit != NONE) & (in_group > self.limit)).any()):
            return []
        found = []
        group = np.where(house == NONE, NONE, self.group_of[house])
        for names, seats, load, where in (
            (self.houses, self.capacity, in_house, house),
            (self.groups, self.limit, in_group, group),
        ):
            members = np.argsort(where, kind="stable")
            first = np.searchsorted(where[members], np.arange(len(names)))
            for i in np.flatnonzero((seats != NONE) & (load > seats)):
                found.append((names[i], int(seats[i]), members[first[i] : first[i] + load[i]]))
        return found

    def _pin_clashes(self) -> list[str]:
        pinned = self.pinned
        if (pinned == NONE).all():
            return []
        clashes = [
            f"{name} has {count(seats, 'seat')}, but {named(self.agents, who)} {'are' if len(who) > 1 else 'is'} "
            "pinned there. Remove a pin or add seats."
            for name, seats, who in self.overflows(pinned)
        ]
        for a in np.flatnonzero(self.bars(np.arange(len(pinned)), pinned)):
            clashes.append(f"{self.agents[a]} is both pinned to and barred from {self.houses[pinned[a]]}. Remove one.")
        pin_rank, home_rank = self.lists.rank_of(pinned), self.lists.rank_of(self.current)
        for a in np.flatnonzero((pinned != NONE) & (home_rank > 0) & ((pin_rank == 0) | (pin_rank > home_rank))):
            clashes.append(
                f"{self.agents[a]} is pinned to {self.houses[pinned[a]]}, but is promised "
                f"{self.houses[self.current[a]]} or better. Clear the pin or the current {self.nouns.house}."
            )
        return clashes
