"""The sheet Earlier: each input that was amended, stored as how it differs from the next one.

A row is `[first, last]` for rows that the next input has too, or else one record, as JSON.
"""

import json
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from pacha import limits
from pacha.amending.records import Group, Heading, House, Person, Records
from pacha.arrays import NONE
from pacha.errors import InputError
from pacha.model.instance import Instance
from pacha.model.matching import Matching
from pacha.planning.plans import Result
from pacha.publishing.record import Columns

LABELS = ("line", "amendment", "part", "content")
_TIED = "format 1 seat"
_NOT_OURS = "The sheet Earlier was altered, so what was amended can no longer be read. Use an unedited copy."
_MALFORMED = (ValueError, TypeError, LookupError, OverflowError, RecursionError)


def earlier_columns(history: Sequence[Result]) -> Columns:
    records = [Records.of(result.matching.instance) for result in history]
    rows: list[tuple[int, str, object]] = []
    for number, (old, new) in enumerate(pairwise(records), 1):
        rows.append((number, "heading", old.heading))
        for part in ("people", "houses", "groups"):
            rows += [(number, part, item) for item in _against(getattr(old, part), getattr(new, part))]
    if history[0].has_older_ties:
        first = history[0].matching
        rows += [(1, _TIED, seat) for seat in zip(first.house.tolist(), first.seated.tolist())]
    # Reading a cell closes up its spaces, so two in a row are written as escapes.
    cells = [
        (str(line), str(number), part, json.dumps(item, separators=(",", ":")).replace("  ", " \\u0020"))
        for line, (number, part, item) in enumerate(rows, 1)
    ]
    return dict(zip(LABELS, zip(*cells)))


def _against(old: Sequence[object], new: Sequence[object]) -> list[Any]:
    position = {record: row for row, record in enumerate(new, 1)}
    items: list[Any] = []
    for record in old:
        row = position.get(record)
        if row is None:
            items.append(record)
        elif items and isinstance(items[-1], list) and items[-1][1] == row - 1:
            items[-1][1] = row
        else:
            items.append([row, row])
    return items


def _stored(columns: Columns, number: int, part: str) -> Iterator[Any]:
    for row in zip(columns["amendment"], columns["part"], columns["content"]):
        if row[:2] == (str(number), part):
            yield json.loads(row[2])


def earlier_input(columns: Columns, number: int, later: Instance) -> Instance:
    """The input that this amendment changed into `later`."""
    new = Records.of(later)

    def restored(part: str, record: Any) -> list[Any]:
        found: list[Any] = []
        for item in _stored(columns, number, part):
            found += getattr(new, part)[item[0] - 1 : item[1]] if isinstance(item[0], int) else [record(*item)]
            if len(found) > limits.AGENTS + len(getattr(new, part)):
                raise ValueError(part)
        if len({each.name for each in found}) < len(found):
            raise ValueError(part)
        return found

    try:
        [(id_header, nouns, details, pairings)] = _stored(columns, number, "heading")
        heading = Heading(_text(id_header), _texts(nouns), _texts(details), tuple(map(_texts, pairings)))
        people, houses, groups = restored("people", _person), restored("houses", _house), restored("groups", _group)
        return Records(heading, people, houses, groups).build()
    except _MALFORMED as error:
        raise InputError(_NOT_OURS) from error


def format_1_allocation(columns: Columns, replayed: Matching) -> Matching | None:
    """The first allocation, if its tied houses were not the replay's."""
    try:
        if not (seats := list(_stored(columns, 1, _TIED))):
            return None
        house, seated = np.array(seats, np.int32).T
        leftover = None if replayed.leftover is None else np.where(house == NONE, seated, NONE)
        return Matching(replayed.instance, house, leftover, replayed.seed)
    except _MALFORMED as error:
        raise InputError(_NOT_OURS) from error


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(value)
    value.encode()
    return value


def _texts(values: Any) -> Any:
    return tuple(map(_text, values))


def _person(name: str, choices: Any, current: str, pinned: str, barred: Any, details: Any) -> Person:
    listed = tuple((int(rank), _text(house)) for rank, house in choices)
    return Person(_text(name), listed, _text(current), _text(pinned), _texts(barred), _texts(details))


def _house(name: str, capacity: int, group: str, minimum: int, must_run: bool, admits: Any) -> House:
    return House(_text(name), int(capacity), _text(group), int(minimum), bool(must_run), _texts(admits))


def _group(name: str, limit: int) -> Group:
    return Group(_text(name), int(limit))
