"""A house that must run may not be empty, and so holds at least its minimum."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from pacha.arrays import NONE, Array, frozen
from pacha.rules.rule import Fields, Rule, StoredSheet, changed

if TYPE_CHECKING:
    from pacha.model.instance import Instance, Nouns

_STORED = ("no", "yes")


class MustRun(Rule):
    id = "must_run"
    sheet = "Capacities"
    columns = ("must run",)

    def noun(self, nouns: Nouns) -> str:
        return f"must-run {nouns.house}"

    def count(self, instance: Instance) -> int:
        return int(instance.must_run.sum())

    def subjects(self, instance: Instance) -> Sequence[str]:
        return instance.houses

    def values(self, instance: Instance) -> list[bool]:
        return instance.must_run.tolist()

    def validated(self, instance: Instance) -> Array:
        return frozen(instance.in_range(self.id, len(instance.houses), NONE, 1, np.int64) == 1, np.bool_)

    def clashes(self, instance: Instance) -> list[str]:
        return [
            f"{instance.houses[h]} must run, but has no seats. Add seats, or let it not run."
            for h in np.flatnonzero(instance.must_run & (instance.capacity == 0))
        ]

    def edit(self, instance: Instance, edits: Mapping[str, bool], fields: Fields) -> None:
        fields[self.id] = changed(fields[self.id], instance.house_index, edits)

    def stored(self, instance: Instance) -> dict[str, Any]:
        return {"must run": [_STORED[must] for must in self.values(instance)]}

    def restored(self, sheet: StoredSheet, agents: Sequence[str], houses: Sequence[str]) -> Array:
        return sheet.indices("must run", _STORED, optional=False)
