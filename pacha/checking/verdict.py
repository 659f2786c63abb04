"""The outcome of the Pareto check, and its witnesses in words."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from pacha.text import listing

Condition = Literal["maximal", "trade-in-free", "coalition-free"]

CONDITIONS: dict[Condition, tuple[str, str]] = {
    "maximal": ("Nobody is left out who could have a free seat.", "Somebody is left out who could have a free seat."),
    "trade-in-free": ("Nobody could move up into a free seat.", "Somebody could move up into a free seat."),
    "coalition-free": ("Nobody could gain by swapping.", "Some would gain by swapping."),
}
"""Each condition in words: when it holds, and when it fails."""


class Move(NamedTuple):
    agent: str
    source: str | None
    target: str
    gains: bool
    """False when the agent likes both houses alike, and moves only to make room."""


@dataclass(frozen=True)
class Witness:
    """Moves that, made together, keep every rule, help the first mover and hurt nobody."""

    condition: Condition
    moves: tuple[Move, ...]
    keeps_minimums: bool = False
    """Whether some of the others may move to keep a house at its minimum, and not to make room."""

    def __str__(self) -> str:
        first, *others = self.moves
        if self.condition == "coalition-free":
            who = listing([move.agent for move in self.moves])
            if all(move.gains for move in self.moves):
                opening = f"{who} would {'both rather swap' if len(others) == 1 else 'all rather trade in a ring'}"
            else:
                opening = f"{who} could trade so that {first.agent} gains and nobody loses"
            return f"{opening}: {listing([f'{m.agent} from {m.source} to {m.target}' for m in self.moves])}."
        if first.source is None:
            wish = f"{first.agent} has no place, but listed {first.target}"
        else:
            wish = f"{first.agent} is in {first.source}, but prefers {first.target}"
        if not others:
            return f"{wish}, which has a free seat."
        if self.keeps_minimums:
            also = listing([f"{move.agent} moves from {move.source} to {move.target}" for move in others])
            return f"{wish}. There is room, every minimum is kept and nobody loses, if {also}."
        room = listing([f"{move.agent} moves from {move.source} to {move.target}" for move in others])
        return f"{wish}. There is room if {room}, which they like as much."


@dataclass(frozen=True)
class Verdict:
    witnesses: tuple[Witness, ...]
    """Some witnesses for each condition that fails. Each stands alone: two may need the same seat."""

    @property
    def is_pareto_optimal(self) -> bool:
        return not self.witnesses
