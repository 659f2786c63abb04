"""A house holds nobody, or from its minimum to its capacity."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from pacha import limits
from pacha.arrays import NONE, Array, frozen
from pacha.errors import InputError
from pacha.rules.rule import Fields, Rule, StoredSheet, changed
from pacha.text import count

if TYPE_CHECKING:
    from pacha.model.instance import Instance, Nouns


class Minimum(Rule):
    """Each house's minimum, or None. Its field holds 0 wherever nothing is asked, as with a minimum of 1."""

    id = "minimum"
    sheet = "Capacities"

    def noun(self, nouns: Nouns) -> str:
        return "minimum size"

    def count(self, instance: Instance) -> int:
        return int(np.count_nonzero(instance.minimum))

    def subjects(self, instance: Instance) -> Sequence[str]:
        return instance.houses

    def values(self, instance: Instance) -> list[int | None]:
        return [minimum or None for minimum in instance.minimum.tolist()]

    def validated(self, instance: Instance) -> Array:
        given = instance.in_range(self.id, len(instance.houses), NONE, limits.CAPACITY, np.int64)
        return frozen(np.where(given > 1, given, 0), np.int64)

    def clashes(self, instance: Instance) -> list[str]:
        minimum, capacity = instance.minimum, instance.capacity
        return [
            f"{instance.houses[h]} has a minimum of {minimum[h]:,}, but only {count(int(capacity[h]), 'seat')}. "
            "Lower the minimum or add seats."
            for h in np.flatnonzero((capacity > 0) & (minimum > capacity))
        ]

    def edit(self, instance: Instance, edits: Mapping[str, float | None], fields: Fields) -> None:
        minimums = {house: _whole(house, number or 0) for house, number in edits.items()}
        fields[self.id] = changed(fields[self.id], instance.house_index, minimums)

    def stored(self, instance: Instance) -> dict[str, Any]:
        return {self.id: np.array(self.values(instance), object)}

    def restored(self, sheet: StoredSheet, agents: Sequence[str], houses: Sequence[str]) -> Array:
        return sheet.seats(self.id, optional=True)


def _whole(house: str, number: float) -> int:
    if not 0 <= number <= limits.CAPACITY or number % 1:
        raise InputError(f"{house} needs a whole number as its minimum. Leave it blank for none.")
    return int(number)
