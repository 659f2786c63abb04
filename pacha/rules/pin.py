"""A pin is the officer's own placement: made first, and never moved."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from pacha.arrays import NONE
from pacha.rules.rule import OneHouseRule
from pacha.text import count, named

if TYPE_CHECKING:
    from pacha.model.instance import Instance, Nouns


class Pin(OneHouseRule):
    id = "pinned"
    heading = "Pinned to"
    help = "Your own placement: made first, and never moved."
    spellings = "pinned pin preassigned pre-assigned fixed locked"
    in_format_1 = True

    def noun(self, nouns: Nouns) -> str:
        return "pin"

    def clashes(self, instance: Instance) -> list[str]:
        agents, houses, pinned = instance.agents, instance.houses, instance.pinned
        if (pinned == NONE).all():
            return []
        clashes = [
            f"{name} has {count(seats, 'seat')}, but {named(agents, who)} {'are' if len(who) > 1 else 'is'} "
            "pinned there. Remove a pin or add seats."
            for name, seats, who in instance.overflows(pinned)
        ]
        for a in np.flatnonzero(instance.bars(np.arange(len(pinned)), pinned)):
            clashes.append(f"{agents[a]} is both pinned to and barred from {houses[pinned[a]]}. Remove one.")
        pin_rank, home_rank = instance.lists.rank_of(pinned), instance.lists.rank_of(instance.current)
        for a in np.flatnonzero((pinned != NONE) & (home_rank > 0) & ((pin_rank == 0) | (pin_rank > home_rank))):
            clashes.append(
                f"{agents[a]} is pinned to {houses[pinned[a]]}, but is promised {houses[instance.current[a]]} or "
                f"better. Clear the pin or the current {instance.nouns.house}."
            )
        return clashes
