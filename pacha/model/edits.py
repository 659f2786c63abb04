"""Changes that the officer makes by clicking, kept by name so that they survive reading the files again."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from pacha import limits
from pacha.errors import InputError
from pacha.model.instance import NONE, Instance
from pacha.text import clean, key, one_line


@dataclass(frozen=True)
class Edits:
    """Each mapping goes from a name to its new value. "" and None clear a rule."""

    capacity: Mapping[str, float | None] = field(default_factory=dict)
    group: Mapping[str, str] = field(default_factory=dict)
    limit: Mapping[str, float | None] = field(default_factory=dict)
    current: Mapping[str, str] = field(default_factory=dict)
    pinned: Mapping[str, str] = field(default_factory=dict)
    barred: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    def __len__(self) -> int:
        return sum(len(getattr(self, part.name)) for part in fields(self))

    def plus(self, later: "Edits") -> "Edits":
        return Edits(*({**getattr(self, part.name), **getattr(later, part.name)} for part in fields(self)))

    def without_superseded(self, old: Instance, new: Instance) -> tuple["Edits", list[str]]:
        """Drop each edit whose value the files have since changed. Also returns the names that this concerns."""
        kept, dropped = [], []
        for part in fields(self):
            edits = getattr(self, part.name)
            was, now = (_stated(instance, part.name) if edits else {} for instance in (old, new))
            superseded = [name for name in edits if key(name) in now and now[key(name)] != was.get(key(name))]
            kept.append({name: value for name, value in edits.items() if name not in superseded})
            dropped += superseded
        return Edits(*kept), dropped

    def applied_to(self, instance: Instance) -> Instance:
        """The edited instance. An edit whose agent, house or group is gone has no effect."""
        if not len(self):
            return instance
        house_index = {**instance.house_index, "": NONE}
        groups = {key(name): name for name in instance.groups}
        moved = {house: one_line(clean(name)) for house, name in self.group.items()}
        for name in filter(None, moved.values()):
            groups.setdefault(key(name), name)
        group_index = {**{name: g for g, name in enumerate(groups)}, "": NONE}

        def changed(values: Any, index: Mapping[str, int], edits: Mapping[str, int | None]) -> Any:
            values = values.copy()
            for name, value in edits.items():
                if key(name) in index and value is not None:
                    values[index[key(name)]] = value
            return values

        def rule(values: Any, edits: Mapping[str, str]) -> Any:
            return changed(values, instance.agent_index, {a: house_index.get(key(h)) for a, h in edits.items()})

        houses = len(instance.houses)
        barred = {instance.agent_index[key(a)]: hs for a, hs in self.barred.items() if key(a) in instance.agent_index}
        kept = instance.barred[~np.isin(instance.barred // houses, list(barred))]
        added = [a * houses + house_index[key(h)] for a, hs in barred.items() for h in hs if key(h) in house_index]
        limit = np.append(instance.limit, np.full(len(groups) - len(instance.groups), NONE))
        return replace(
            instance,
            capacity=changed(instance.capacity, house_index, {h: _seats(h, n) for h, n in self.capacity.items()}),
            groups=tuple(groups.values()),
            group_of=changed(instance.group_of, house_index, {h: group_index[key(g)] for h, g in moved.items()}),
            limit=changed(limit, group_index, {g: NONE if n is None else _seats(g, n) for g, n in self.limit.items()}),
            current=rule(instance.current, self.current),
            pinned=rule(instance.pinned, self.pinned),
            barred=np.append(kept, np.array(added, np.int64)),
        )


def _stated(instance: Instance, part: str) -> dict[str, object]:
    """What the files say about one of the things that can be edited, by the key of each name."""
    names, values = instance.agents, list[Any]()
    if part == "capacity":
        names, values = instance.houses, instance.capacity.tolist()
    elif part == "group":
        names, values = instance.houses, [instance.groups[g] if g != NONE else "" for g in instance.group_of]
    elif part == "limit":
        names, values = instance.groups, [None if limit == NONE else limit for limit in instance.limit.tolist()]
    elif part == "barred":
        barred = instance.barred_by_agent()
        values = [{instance.houses[h] for h in barred.get(a, ())} for a in range(len(names))]
    else:
        values = instance.house_names(getattr(instance, part))
    return dict(zip(map(key, names), values))


def _seats(name: str, number: float | None) -> int:
    if number is None or not 0 <= number <= limits.CAPACITY or number % 1:
        raise InputError(f"{name} needs a whole number of seats. Type 0 to close it.")
    return int(number)
