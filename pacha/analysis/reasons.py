"""Why an agent did not get a house that it liked better. The wording names nobody else."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pacha.analysis.not_running import why_not_running
from pacha.arrays import NONE, Longs, Mask, positions
from pacha.mechanisms.aims import Aim, no_aim
from pacha.mechanisms.distances import distances
from pacha.mechanisms.methods import METHODS
from pacha.mechanisms.network import Flow, Network
from pacha.planning.plans import Result
from pacha.rules.eligibility import grounds
from pacha.text import count, ordinal


@dataclass(frozen=True)
class Reason:
    house: int
    rank: int
    kind: str
    text: str
    amount: int = 0
    """The turn at which it filled, or by how much the aim would suffer."""


def reasons(result: Result, agent: int) -> list[Reason]:
    """A reason for each house that the agent ranked above its own."""
    inquiry, standing = _Inquiry(result, agent), result.matching.standing[agent]
    better = [(house, rank) for house, rank in result.matching.instance.lists.of(agent) if rank < standing]
    return [Reason(house, rank, *inquiry.why_not(house, rank)) for house, rank in better]


def letter(result: Result, agent: int, found: list[Reason]) -> str:
    """The outcome and the reasons, addressed to the agent."""
    matching, instance = result.matching, result.matching.instance
    house, rank = matching.seated[agent], int(matching.rank[agent])
    if house == NONE:
        opening = "You were not placed."
    elif rank and house not in dict(instance.stated.of(agent)):
        opening = f"You keep {instance.houses[house]}, your current {instance.nouns.house}."
    elif rank:
        opening = f"You were placed in {instance.houses[house]}, your {ordinal(rank)} choice."
    elif matching.filled[agent]:
        opening = f"You were given a leftover seat in {instance.houses[house]}."
    else:
        opening = f"You were placed in {instance.houses[house]}."
    if not instance.stated.of(agent):
        opening += " We have no choices from you."
    lines = [f"{instance.houses[r.house]} (your {ordinal(r.rank)} choice): {r.text}" for r in found]
    return "\n\n".join([opening, *lines])


class _Inquiry:
    def __init__(self, result: Result, agent: int) -> None:
        self.result, self.agent = result, agent
        self.matching, self.instance = result.matching, result.matching.instance
        self.method = METHODS.get(result.plan.method)
        self.aim = self.method.aim_for(self.instance) if self.method else None
        self.turn = positions(result.queue) + 1
        self.in_house, self.in_group = self.matching.loads
        self.own = int(self.matching.house[agent])
        self.pins_in_house, self.pins_in_group = self.instance.loads(self.instance.pinned)

    def why_not(self, house: int, rank: int) -> tuple[str, str, int]:
        if ruled_out := self._by_rule(house):
            return (*ruled_out, 0)
        if self.method is None:
            text = "This was decided elsewhere, so we cannot say why. You could now have it only at another's cost."
            return "elsewhere", text, 0
        return self._by_aim(self.aim, house, rank) if self.aim else self._by_queue(house)

    def _by_rule(self, house: int) -> tuple[str, str] | None:
        instance, nouns = self.instance, self.instance.nouns
        group = instance.group_of[house]
        limit = NONE if group == NONE else instance.limit[group]
        if instance.pinned[self.agent] != NONE:
            return "pinned", "The office placed you directly, before choices were considered."
        if instance.bars(np.array([self.agent]), np.array([house]))[0]:
            return "barred", "The office's rules do not allow it for you."
        if why := grounds(instance, self.agent, house, "yours"):
            return "ineligible", f"It is {why}."
        if instance.capacity[house] == 0:
            return "closed", "It was closed: it had no seats."
        if limit == 0:
            return "closed", f"Its {nouns.group} could take nobody."
        if self.pins_in_house[house] == instance.capacity[house]:
            return "pins", "All its seats went to people whom the office placed directly."
        if limit != NONE and self.pins_in_group[group] == limit:
            return "pins", f"Its {nouns.group} was full with people whom the office placed directly."
        if self.in_house[house] < instance.minimum[house]:
            return why_not_running(self.result, house, int(self._network.takers[house]))
        if (instance.has_tenants or instance.has_floors) and not self._ways_back[0][house]:
            return self._by_promise(house)
        return None

    def _by_promise(self, house: int) -> tuple[str, str]:
        """No allocation with these houses gives it to the agent. What would have to give way?"""
        noun = self.instance.nouns.house
        if self._is_needed and self._reached_without_own_floor[house]:
            return "needed", f"{self._needed} Nobody else could take your seat."
        if self.instance.has_floors and self._reached_without_floors[house]:
            return "minimums", f"{self._giving} would leave some {noun} that runs with fewer than it needs."
        return "tenants", f"{self._giving} would cost somebody the {noun} that they are entitled to keep."

    @property
    def _giving(self) -> str:
        if self.instance.has_minimums:
            return f"With the {self.instance.nouns.houses} that run, giving it to you"
        return "Giving it to you"

    @property
    def _is_needed(self) -> bool:
        """Whether the agent's own house has nobody to spare."""
        return self.own != NONE and self.in_house[self.own] == self.instance.needs[self.own]

    @property
    def _needed(self) -> str:
        name, needs = self.instance.houses[self.own], self.instance.needs[self.own]
        return f"You were needed to keep {name} going: it needs {needs:,}, and has no more than that."

    def _has_room(self, house: int) -> bool:
        """Whether it has a free seat that its group would let the agent take."""
        instance, group = self.instance, self.instance.group_of[house]
        if self.in_house[house] == instance.capacity[house]:
            return False
        is_within = self.own != NONE and instance.group_of[self.own] == group
        return group == NONE or is_within or self.in_group[group] != instance.limit[group]

    @cached_property
    def _network(self) -> Network:
        return Network.build(self.instance, self.result.queue).running(self.instance.running(self.matching.house))

    @cached_property
    def _flow(self) -> Flow:
        return self._network.holding(self.matching.house)

    @cached_property
    def _reached_without_own_floor(self) -> Mask:
        floor = self._flow.floor.copy()
        floor[self._network.house_node[self.own]] = 0
        return self._search(self._flow._replace(floor=floor), None)[0]

    @cached_property
    def _reached_without_floors(self) -> Mask:
        return self._search(self._flow._replace(floor=np.zeros_like(self._flow.floor)), None)[0]

    @cached_property
    def _ways_back(self) -> tuple[Mask, Longs]:
        """For each house: can others make room there once the agent gives up its seat, and at what least cost."""
        return self._search(self._flow, self.aim)

    def _search(self, flow: Flow, aim: Aim | None) -> tuple[Mask, Longs]:
        network = self._network
        seat = flow.node[flow.seat[network.agent == self.agent][0]]
        aim = aim or no_aim(int(self.instance.lists.rank.max()))
        reached, cost = distances(flow, aim, np.arange(len(flow.parent)) == seat)
        return reached[network.house_node], cost[network.house_node]

    def _by_queue(self, house: int) -> tuple[str, str, int]:
        instance, held, own_turn = self.instance, self.matching.house, int(self.turn[self.agent])
        is_full = self.in_house[house] == instance.capacity[house]
        inside = held == house if is_full else (held != NONE) & (instance.group_of[held] == instance.group_of[house])
        kind, subject = ("full", "It") if is_full else ("group full", f"Its {instance.nouns.group}")
        queued = inside & (instance.pinned == NONE)
        ahead = queued & (self.turn < own_turn)
        last = int(self.turn[ahead].max(initial=0))
        # Only a minimum can leave a seat free, or let it go to somebody later who was promised nothing.
        if self._has_room(house) or (queued & ~ahead & (instance.current == NONE)).any():
            cost = "would have cost somebody ahead of you."
            if self._is_needed:
                return "needed", f"{self._needed} {self._giving} {cost}", 0
            kept = f"some of those seats were needed to keep other {instance.nouns.houses} going"
            return "kept going", f"{subject} was full, and {kept}. {self._giving} {cost}", 0
        if not instance.has_tenants and not instance.lists.has_ties:
            return kind, f"{subject} filled at turn {last:,}, and your turn was {own_turn:,}.", last
        takers = [f"people ahead of you (the last at turn {last:,})"] * bool(last)
        takers += [f"people promised their current {instance.nouns.house} or better"] * int((queued & ~ahead).any())
        takers += ["people whom the office placed directly"] * int((inside & ~queued).any())
        text = f"{subject} was filled by {' and '.join(takers)}. Your turn was {own_turn:,}, and making room"
        return kind, f"{text} would have cost somebody with a prior claim.", last

    def _by_aim(self, aim: Aim, house: int, rank: int) -> tuple[str, str, int]:
        assert self.method
        own = self.matching.rank[self.agent : self.agent + 1]
        change = self._ways_back[1][house] + aim.score(np.array([rank])) - aim.score(own)
        is_full = self.in_house[house] == self.instance.capacity[house]
        fact = "It was full." if is_full else f"Its {self.instance.nouns.group} was full."
        if self._has_room(house):
            fact = self._needed
        if not change.any():
            if self.method.id == "maximum":
                return "trade", f"{fact} As many could be placed with you in it, but only at somebody else's cost.", 0
            return "order", (
                f"{fact} An equally good allocation gives it to you, and the order decided between them: somebody "
                "ahead of you would have lost out."
            ), 0  # fmt: skip
        stage = int(np.flatnonzero(change)[0])
        amount = int(change[stage])
        people = count(amount, "more person")
        if stage == 0:
            return "fewer", f"{fact} {self._giving} would leave {people} without a place.", amount
        ranks = np.flatnonzero(aim.stage == stage)
        if self.method.id == "min-rank":
            harm = f"cost others more than you would gain: the sum of everybody's ranks would worsen by {amount:,}"
        elif aim.weight[ranks[0]] < 0:
            harm = f"mean that {amount:,} fewer get their {ordinal(int(ranks[0]))} choice"
        else:
            harm = f"put {people} at their {ordinal(int(ranks[0]))} choice"
        return "aim", f"{fact} {self._giving} would {harm}.", amount
