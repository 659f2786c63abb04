"""A house belongs to at most one group, whose limit caps the total across its houses."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from pacha import limits
from pacha.arrays import NONE, Array
from pacha.rules.capacity import whole_seats
from pacha.rules.rule import Fields, Rule, Setting, StoredSheet, changed
from pacha.text import clean, key, one_line

if TYPE_CHECKING:
    from pacha.model.instance import Instance, Nouns


class Membership(Setting):
    """Each house's group, or "". Naming a new group makes one, with no limit."""

    id = "group"

    def subjects(self, instance: Instance) -> Sequence[str]:
        return instance.houses

    def values(self, instance: Instance) -> list[str]:
        return [instance.groups[g] if g != NONE else "" for g in instance.group_of.tolist()]

    def edit(self, instance: Instance, edits: Mapping[str, str], fields: Fields) -> None:
        moved = {house: one_line(clean(name)) for house, name in edits.items()}
        groups = {key(name): name for name in instance.groups}
        for name in filter(None, moved.values()):
            groups.setdefault(key(name), name)
        index = {name: g for g, name in enumerate(groups)} | {"": NONE}
        fields["groups"] = tuple(groups.values())
        fields["limit"] = np.append(instance.limit, np.full(len(groups) - len(instance.groups), NONE))
        fields["group_of"] = changed(
            instance.group_of, instance.house_index, {house: index[key(name)] for house, name in moved.items()}
        )


class GroupLimit(Rule):
    """Each group's limit, or None."""

    id = "limit"
    sheet = "Groups"
    in_format_1 = True

    def noun(self, nouns: Nouns) -> str:
        return f"{nouns.group} limit"

    def subjects(self, instance: Instance) -> Sequence[str]:
        return instance.groups

    def values(self, instance: Instance) -> list[int | None]:
        return [None if limit == NONE else limit for limit in instance.limit.tolist()]

    def validated(self, instance: Instance) -> Array:
        return instance.in_range(self.id, len(instance.groups), NONE, limits.CAPACITY, np.int64)

    def edit(self, instance: Instance, edits: Mapping[str, float | None], fields: Fields) -> None:
        index = {key(name): g for g, name in enumerate(fields["groups"])}
        seats = {group: NONE if number is None else whole_seats(group, number) for group, number in edits.items()}
        fields[self.id] = changed(fields[self.id], index, seats)

    def stored(self, instance: Instance) -> dict[str, Any]:
        return {self.id: np.array(self.values(instance), object)}

    def restored(self, sheet: StoredSheet, agents: Sequence[str], houses: Sequence[str]) -> Array:
        return sheet.seats(self.id, optional=True)

    def in_effect(self, instance: Instance) -> set[str]:
        """The groups that have both a limit and a house."""
        used = set(instance.group_of.tolist()) - {NONE}
        return {instance.groups[g] for g in used if instance.limit[g] != NONE}
