"""The part of the envy graph that a person can read."""

from dataclasses import dataclass, field

import numpy as np

from pacha.analysis.comparison import outcome
from pacha.arrays import NONE, Mask, tally
from pacha.checking.graph import adjacency, components
from pacha.checking.pareto import wishes
from pacha.checking.verdict import Witness
from pacha.model.matching import Matching
from pacha.text import count, key, ordinal

MOST_AGENTS, MOST_AGENT_ARCS = 60, 130
MOST_EACH_WAY = 10
MOST_IN_RING = 30


@dataclass(frozen=True)
class Node:
    label: str
    state: str
    """The rank that an agent holds, or a house's load."""
    detail: str
    in_focus: bool = False


@dataclass(frozen=True)
class Arc:
    tail: int
    head: int
    detail: str
    on_ring: bool
    weight: int = 1


@dataclass(frozen=True)
class EnvyView:
    caption: str
    """What the nodes are, and what is left out."""
    nodes: list[Node] = field(default_factory=list)
    arcs: list[Arc] = field(default_factory=list)
    is_ring: bool = False


class Envy:
    """Envy as (agent, house) pairs. The pinned envy nobody, and nobody envies a house that it is barred from."""

    def __init__(self, matching: Matching) -> None:
        self.matching, self.instance = matching, matching.instance
        houses = len(self.instance.houses)
        self.load = tally(matching.house, houses)
        agent, target, gains = wishes(matching)
        strict = gains & (self.load[target] > 0)
        self.agent, self.target = agent[strict], target[strict]
        self.source = matching.house[self.agent]
        self.component = components(*adjacency(houses, self.source, self.target)[:2])
        self.on_ring: Mask = self.component[self.source] == self.component[self.target]
        self.in_ring = np.zeros(len(matching.house), bool)
        self.in_ring[self.agent[self.on_ring]] = True

    @property
    def most_envious(self) -> int:
        return int(tally(self.agent, 1).argmax())

    @property
    def most_envied(self) -> int:
        return int(tally(self.target, 1).argmax())

    def whole(self) -> EnvyView | None:
        """Everybody who has a place. None if that is too much to read."""
        if not len(self.agent):
            return EnvyView("Nobody who has a place envies anybody else.")
        return self._agents(np.ones(len(self.agent), bool))

    def around_house(self, house: int) -> EnvyView:
        pairs = (self.source == house) | (self.target == house)
        if not pairs.any():
            return EnvyView("Nobody in it envies anybody, and nobody with a place envies them.")
        return self._agents(pairs, self.matching.house == house) or self._houses(pairs, house)

    def around_agent(self, agent: int) -> EnvyView:
        """The agent, some occupants of each house that it prefers, and some of those who envy it."""
        house = self.matching.house
        if house[agent] == NONE:
            return EnvyView(f"The graph shows only {self.instance.nouns.agents} who have a place by choice.")
        targets = self.target[self.agent == agent]
        enviers = self.agent[self.target == house[agent]]
        each = max(1, 12 // max(1, len(targets)))
        envied = [b for h in targets[:20] for b in np.flatnonzero(house == h)[:each]]
        links = [(agent, b) for b in envied] + [(a, agent) for a in enviers[:12]]
        total = int(self.load[targets].sum()) + len(enviers)
        caption = f"{self.instance.agents[agent]} envies {total - len(enviers):,} and is envied by {len(enviers):,}."
        if total > len(links):
            caption += f" Left out: {count(total - len(links), 'arrow')}."
        return self._between(links, caption, np.arange(len(house)) == agent) if links else EnvyView(caption)

    def ring(self, witness: Witness) -> EnvyView:
        moves = witness.moves[:MOST_IN_RING]
        agents = [self.instance.agent_index[key(move.agent)] for move in moves]
        nodes = [self._agent_node(a) for a in agents]
        arcs = [
            Arc(
                i,
                (i + 1) % len(moves),
                f"{move.agent} {'prefers' if move.gains else 'would as gladly have'} {move.target}",
                True,
            )
            for i, move in enumerate(moves)
        ]
        if len(witness.moves) > len(moves):
            return EnvyView(
                f"The first {len(moves)} of the {len(witness.moves):,} in this ring.", nodes, arcs[:-1], True
            )
        return EnvyView("Each would take over from the one that they point to.", nodes, arcs, True)

    def _agent_node(self, agent: int, in_focus: bool = False) -> Node:
        name = self.instance.agents[agent]
        rank = int(self.matching.rank[agent])
        held = f"has {ordinal(rank)}" if rank else "pinned"
        return Node(name, held, f"{name} has {outcome(self.matching, agent)}", in_focus)

    def _agents(self, pairs: Mask, focus: Mask | None = None) -> EnvyView | None:
        if self.load[self.target[pairs]].sum() > MOST_AGENT_ARCS:
            return None
        house, nouns = self.matching.house, self.instance.nouns
        links = [(a, int(b)) for a, h in zip(self.agent[pairs], self.target[pairs]) for b in np.flatnonzero(house == h)]
        shown = len({agent for link in links for agent in link})
        caption = f"An arrow points from one {nouns.agent} to another whose {nouns.house} they would rather have."
        if focus is None and shown < len(house):
            caption += f" Left out: {len(house) - shown:,} with no arrow."
        return self._between(links, caption, focus) if shown <= MOST_AGENTS else None

    def _between(self, links: list[tuple[int, int]], caption: str, focus: Mask | None) -> EnvyView:
        instance, house = self.instance, self.matching.house
        index = {agent: i for i, agent in enumerate(sorted({agent for link in links for agent in link}))}
        arcs = []
        for a, b in links:
            rank = dict(instance.lists.of(a))[house[b]]
            wanted = f"{instance.houses[house[b]]}, their {ordinal(rank)} choice"
            detail = f"{instance.agents[a]} envies {instance.agents[b]}, who has {wanted}"
            on_ring = self.in_ring[b] and self.component[house[a]] == self.component[house[b]]
            arcs.append(Arc(index[a], index[b], detail, bool(on_ring)))
        return EnvyView(caption, [self._agent_node(a, focus is not None and bool(focus[a])) for a in index], arcs)

    def _houses(self, pairs: Mask, focus: int) -> EnvyView:
        """The heaviest arrows into and out of one house."""
        instance, nouns, houses = self.instance, self.instance.nouns, len(self.instance.houses)
        code, weight = np.unique(self.source[pairs].astype(np.int64) * houses + self.target[pairs], return_counts=True)
        tail, head = code // houses, code % houses
        heaviest = np.argsort(-weight, kind="stable")
        chosen = [i for end in (tail, head) for i in heaviest[end[heaviest] == focus][:MOST_EACH_WAY].tolist()]
        index = {h: i for i, h in enumerate(np.union1d(tail[chosen], head[chosen]).tolist())}
        names = instance.houses
        loads = {h: f"{self.load[h]:,}/{instance.capacity[h]:,}" for h in index}
        nodes = [Node(names[h], loads[h], f"{names[h]}: {loads[h]} seats taken", h == focus) for h in index]
        arcs = [
            Arc(
                index[tail[i]],
                index[head[i]],
                f"{count(int(weight[i]), nouns.agent)} in {names[tail[i]]} would rather have {names[head[i]]}",
                bool(self.component[tail[i]] == self.component[head[i]]),
                int(weight[i]),
            )
            for i in chosen
        ]
        caption = (
            f"Too many {nouns.agents} to draw, so these are {nouns.houses}. "
            "The thicker an arrow, the more would rather move along it."
        )
        if len(chosen) < len(code):
            caption += f" Left out: {count(len(code) - len(chosen), 'thinner arrow')}."
        return EnvyView(caption, nodes, arcs)
