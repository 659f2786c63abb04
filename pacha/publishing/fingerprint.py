"""Digests that can be announced before the draw. Published workbooks hold them, so what is hashed never changes."""

import hashlib
import json
from collections.abc import Iterable, Iterator

from pacha.arrays import Ints
from pacha.model.instance import Instance
from pacha.rules.rule import PersonRule
from pacha.rules.table import RULES, SETTINGS


def digest(lines: Iterable[object]) -> str:
    """The SHA-256 of some lines of compact JSON."""
    found = hashlib.sha256()
    encode = json.JSONEncoder(separators=(",", ":")).encode
    for line in lines:
        found.update(encode(line).encode() + b"\n")
    return found.hexdigest()


def fingerprint(instance: Instance) -> str:
    """Of the input's content, whatever the order of its rows and columns."""
    return digest(_content(instance))


def queue_fingerprint(instance: Instance, queue: Ints) -> str:
    """Of an order that no seed determines."""
    return digest([[instance.agents[a] for a in queue.tolist()]])


def _content(instance: Instance) -> Iterator[object]:
    first_rules = [rule for rule in RULES if rule.in_format_1]
    headers = sorted(instance.details)
    yield sorted(zip(instance.houses, instance.capacity.tolist(), SETTINGS["group"].values(instance)))
    for rule in first_rules:
        if not isinstance(rule, PersonRule):
            yield sorted(zip(rule.subjects(instance), rule.values(instance)))
    yield headers

    start = instance.stated.start.tolist()
    listed, rank = instance.house_names(instance.stated.house), instance.stated.rank.tolist()
    personal = [rule.values(instance) for rule in first_rules if isinstance(rule, PersonRule)]
    for a in sorted(range(len(instance.agents)), key=instance.agents.__getitem__):
        choices = sorted(zip(rank[start[a] : start[a + 1]], listed[start[a] : start[a + 1]]))
        details = [instance.details[header][a] for header in headers]
        yield [instance.agents[a], choices, *(values[a] for values in personal), details]

    for rule in sorted(RULES, key=lambda rule: rule.id):
        if not rule.in_format_1 and rule.count(instance):
            yield [rule.id, sorted(zip(rule.subjects(instance), rule.values(instance)))]
