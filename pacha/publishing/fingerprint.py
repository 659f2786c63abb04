"""A digest of the input that can be announced before the draw."""

import hashlib
import json

from pacha.model.instance import Instance
from pacha.rules.table import PERSON_RULES, RULES, SETTINGS


def fingerprint(instance: Instance) -> str:
    """The SHA-256 of the input's content, whatever the order of its rows and columns.

    Published workbooks hold this value, so what is hashed must not change within a format version.
    """
    digest = hashlib.sha256()
    encode = json.JSONEncoder(separators=(",", ":")).encode

    def add(line: object) -> None:
        digest.update(encode(line).encode() + b"\n")

    headers = sorted(instance.details)
    add(sorted(zip(instance.houses, instance.capacity.tolist(), SETTINGS["group"].values(instance))))
    for rule in RULES:
        if rule.id not in PERSON_RULES:
            add(sorted(zip(rule.subjects(instance), rule.values(instance))))
    add(headers)
    start = instance.stated.start.tolist()
    listed, rank = instance.house_names(instance.stated.house), instance.stated.rank.tolist()
    rules = [rule.values(instance) for rule in PERSON_RULES.values()]
    for a in sorted(range(len(instance.agents)), key=instance.agents.__getitem__):
        choices = sorted(zip(rank[start[a] : start[a + 1]], listed[start[a] : start[a + 1]]))
        details = [instance.details[header][a] for header in headers]
        add([instance.agents[a], choices, *(values[a] for values in rules), details])
    return digest.hexdigest()
