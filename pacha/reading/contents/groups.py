"""Which group each house is in, and the groups' limits."""

from dataclasses import dataclass, field, replace

import numpy as np

from pacha.arrays import NONE
from pacha.errors import Ask
from pacha.notes import Notes, stop
from pacha.reading.cells import words
from pacha.reading.cells.names import Names
from pacha.reading.contents.capacities import Capacities, SeatReader, read_group_limits
from pacha.reading.layouts.find_capacities import is_group_limit, mentions
from pacha.reading.layouts.layout import NO_COLUMN
from pacha.reading.options import Options
from pacha.reading.table import Table
from pacha.text import key, listing, quoted


@dataclass
class Groups:
    names: list[str] = field(default_factory=list)
    group_of: list[int] = field(default_factory=list)
    limit: list[int] = field(default_factory=list)
    label: str = ""


def read_limits(houses: Capacities, table: Table, options: Options, notes: Notes) -> Capacities:
    if houses.body is None or not houses.others:
        stop(
            "The limits have nothing to apply to. Add a column beside the capacities that names each one's group.",
            table.name,
        )
    beside = replace(houses.body, cells=houses.body.cells[:, list(houses.others.values())])
    return read_group_limits(table, mentions(beside), options, notes)


def matching_column(houses: Capacities, limits: Capacities) -> str:
    """The column of the houses sheet that names the groups of a limits sheet, if one does."""
    body, known = houses.body, Names(limits.names)
    if body is None:
        return ""
    shares = {label: body.share(c, known.has) for label, c in houses.others.items()}
    best = max(
        shares, key=lambda label: (shares[label] > 0, key(label) == key(limits.label), shares[label]), default=""
    )
    return best if best and shares[best] else ""


def read_groups(houses: Capacities, limits: Capacities | None, options: Options, notes: Notes) -> Groups:
    body = houses.body
    if body is None or options.group_column == NO_COLUMN:
        return Groups()
    if options.group_column:
        labels = [next((label for label, c in houses.others.items() if c == i), "") for i in range(body.width)]
        label = labels[body.column_index(labels, options.group_column)]
    elif limits:
        label = matching_column(houses, limits)
    else:
        worded = [label for label in houses.others if words.GROUP.occur_in(label) and not is_group_limit(label)]
        worded = [label for label in worded if not words.MAIL.occur_in(label)]
        limited = [
            label for label in worded for other in houses.others if is_group_limit(other) and key(label) in key(other)
        ]
        label = next(iter(limited or worded), "")
    if not label:
        if limits and limits.body:
            text = f"None of its names ({listing(limits.names, 3)}) occurs beside the capacities. Check their spelling."
            stop(text, limits.body.name)
        return Groups()

    groups = Groups(list(limits.names) if limits else [], [], list(limits.seats) if limits else [], label)
    stated = Names(tuple(groups.names), options.rename)
    added: dict[str, int] = {}
    for text in map(stated.renamed, body.lines(houses.others[label])):
        group = stated.find(text) if text else NONE
        if group < NONE and (group := added.setdefault(key(text), len(groups.names))) == len(groups.names):
            groups.names.append(text)
            groups.limit.append(NONE)
        groups.group_of.append(group)
    if limits:
        _report_unmatched(body, groups, stated, options, notes)
    elif column := next((c for label, c in houses.others.items() if is_group_limit(label)), None):
        _limits_beside(body, column, groups, options, notes)
    return groups


def _report_unmatched(body: Table, groups: Groups, stated: Names, options: Options, notes: Notes) -> None:
    """A misspelt group would silently escape its limit."""
    confirmed = {key(name) for name in options.rename}
    unlimited = []
    for g in range(len(stated.names), len(groups.names)):
        name = groups.names[g]
        near = [] if key(name) in confirmed else stated.nearest(name, 3, 85)
        # "Supervisor 12" is not a slip for "Supervisor 13", nor "Block A" for "Block B".
        near = [n for n in near if _tags(n) == _tags(name)]
        if near:
            text = f"{quoted(name)} has no limit. Did you mean {quoted(near[0])}?"
            place = body.place(np.flatnonzero(np.array(groups.group_of) == g))
            notes.problem(text, place, f'--rename "{name}={near[0]}"', Ask("rename", (*near, name), name, near[0]))
        else:
            unlimited.append(name)
    if unlimited:
        notes.notice(f"No limit is given for {listing(unlimited)}, so none applies.", body.name)
    used = set(groups.group_of)
    if idle := [name for g, name in enumerate(stated.names) if g not in used]:
        notes.notice(f"Nothing belongs to {listing(idle)}, so the limit has no effect.", body.name)


def _tags(name: str) -> list[str]:
    return [part for part in key(name).split() if len(part) == 1 or any(map(str.isdigit, part))]


def _limits_beside(body: Table, column: int, groups: Groups, options: Options, notes: Notes) -> None:
    """Limits that are repeated on each house's row."""
    cells = body.column(column)
    read = SeatReader(body, cells, NONE, options, notes)
    for row, (group, text) in enumerate(zip(groups.group_of, cells)):
        limit = None if group == NONE else read(row, groups.names[group], text)
        if limit is None or limit == NONE:
            continue
        name, earlier = groups.names[group], groups.limit[group]
        if earlier not in (NONE, limit):
            ask = Ask("seats", (str(earlier), str(limit)), name)
            notes.problem(
                f"{name} has limits {earlier} and {limit}. Keep one.", body.place([row]), f'--seats "{name}=N"', ask
            )
        groups.limit[group] = limit
