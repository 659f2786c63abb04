"""A digest of the input that can be announced before the draw."""

import hashlib
import json

from pacha.model.instance import NONE, Instance


def fingerprint(instance: Instance) -> str:
    """The SHA-256 of the input's content, whatever the order of its rows and columns.

    Published workbooks hold this value, so what is hashed must not change within a format version.
    """
    digest = hashlib.sha256()
    encode = json.JSONEncoder(separators=(",", ":")).encode

    def add(line: object) -> None:
        digest.update(encode(line).encode() + b"\n")

    houses, groups = [*instance.houses, ""], [*instance.groups, ""]
    headers = sorted(instance.details)
    add(sorted(zip(instance.houses, instance.capacity.tolist(), (groups[g] for g in instance.group_of))))
    add(sorted((name, None if n == NONE else n) for name, n in zip(instance.groups, instance.limit.tolist())))
    add(headers)
    start, barred = instance.stated.start.tolist(), instance.barred_by_agent()
    listed, rank = instance.house_names(instance.stated.house), instance.stated.rank.tolist()
    current, pinned = instance.house_names(instance.current), instance.house_names(instance.pinned)
    for a in sorted(range(len(instance.agents)), key=instance.agents.__getitem__):
        choices = sorted(zip(rank[start[a] : start[a + 1]], listed[start[a] : start[a + 1]]))
        bars = sorted(houses[h] for h in barred.get(a, ()))
        add([instance.agents[a], choices, current[a], pinned[a], bars, [instance.details[h][a] for h in headers]])
    return digest.hexdigest()
