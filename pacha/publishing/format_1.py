"""Format 1: what it did not write down, worked out from what it did, and the one doubt that it is allowed."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from pacha.checking.feasibility import breaches
from pacha.model.matching import Matching
from pacha.notes import Notes
from pacha.planning.plans import IMPROVED, Plan, Result, leftover_seats
from pacha.publishing.plan_sheets import HEADERS
from pacha.publishing.record import ITEMS_SINCE_FORMAT_2, LABELS_SINCE_FORMAT_2, Columns, Record
from pacha.publishing.sheets import Book, Sheet
from pacha.text import key, quoted

_RENAMED = re.compile(r"( \(input\)| \(of the agent\))+$")
"""What a result sheet adds to a header that would clash with one of its own."""


def detail_headers(book: Book) -> list[str]:
    """The input's columns in Details. The result sheets repeat them, as they do not one that was added later."""
    repeated = [
        {*labels, *(_RENAMED.sub("", label) for label in labels)}
        for labels in map(book.header, ("Allocation", "Rosters", "Unplaced"))
        if labels
    ]
    header = list(book.header("Details"))
    if "agent" in header:
        header.remove("agent")
    return [label for label in dict.fromkeys(header) if label and all(label in labels for labels in repeated)]


def sheet_order(book: Book, record: Record, notes: Notes) -> Sequence[str]:
    """The ids in the order of the officer's sheet. Three sheets were written in it, and any may have been sorted."""
    choices = book.glance("Choices", ["agent"]).names("agent")
    others = (tuple(book.glance(name, ["agent"])["agent"]) for name in ("Details", "Allocation"))
    witnesses = [choices, *(ids for ids in others if sorted(ids) == sorted(choices))]
    if record["order"] not in ("file", "reverse"):
        if len(set(witnesses)) > 1:
            notes.notice("Format 1 does not number the input's rows, so compared plans in sheet order may differ now.")
        return max(witnesses, key=lambda ids: (_agreement_with_rosters(book, ids), witnesses.count(ids)))

    in_order = _turns(book)[:: -1 if record["order"] == "reverse" else 1]
    if in_order == choices or sorted(in_order) != sorted(choices):
        return choices
    if in_order not in witnesses[1:2]:
        if _is_exchange(choices, in_order):
            return choices
        notes.notice(
            "Neither Choices nor Details is in the order of Queue, so that sheet alone says what the sheet order was. "
            "Compare it with the sheet that was uploaded."
        )
    return in_order


def unsort_lists(book: Book, record: Record, lists: Sheet) -> None:
    """Queue numbers the turns of a published list, which puts the rows of Lists back in order."""
    if record["order"] == "list" and "order 0" in lists.labels:
        listed, turns = [key(name) for name in lists["order 0"]], [key(name) for name in _turns(book)]
        if sorted(listed) == sorted(turns) and not _is_exchange(listed, turns):
            turn = {name: i for i, name in enumerate(turns)}
            lists.unsort(np.array([turn[name] for name in listed]))


def plan_numbers(rows: Sequence[Mapping[str, str]], lists: Columns) -> list[str]:
    """A compared plan's number was its row. After sorting, one finds its list only if there is no other of its kind."""
    numbers = [str(row + 1) for row in range(len(rows))]
    for item, value, part in (("order", "list", "order "), ("method", IMPROVED.id, "start agent ")):
        needy = [r for r, row in enumerate(rows) if row.get(item) == value]
        stored = [label.removeprefix(part) for label in lists if label.startswith(part) and label != f"{part}0"]
        if {numbers[r] for r in needy} != set(stored):
            for r in needy:
                numbers[r] = stored[0] if len(needy) == len(stored) == 1 else ""
    return numbers


def with_draw_numbers(plans: Sequence[Plan]) -> list[Plan]:
    """A seed that ends in -2 is a second draw if another seed has the same beginning."""

    def parts(seed: str) -> tuple[str, int]:
        numbered = re.fullmatch(r"(.+)-([2-9]|[1-9]\d)", seed)
        return (numbered[1], int(numbered[2])) if numbered else (seed, 1)

    seeds = {plan.order.seed for plan in plans}
    numbered = []
    for plan in plans:
        announced, draw = parts(plan.order.seed)
        is_later = any(announced in (other, parts(other)[0]) for other in seeds - {plan.order.seed})
        numbered.append(replace(plan, order=plan.order.drawn(announced, draw)) if is_later else plan)
    return numbered


def never_written(plan: Plan) -> list[str]:
    """What release 1.0, which made every allocation in this format, could not have recorded."""
    found = []
    if plan.order.origin and not plan.order.has_our_origin:
        found.append(f"The order is a list, and Pacha did not label it {quoted(plan.order.origin)}.")
    if plan.start and plan.order.kind != "file":
        found.append(f"The allocation was made elsewhere, and did not follow the order {quoted(plan.order.name)}.")
    return found


def differs_only_in_ties(stored: Matching, replay: Result) -> bool:
    """Whether it keeps the rules, gives everybody the replay's rank, and hands out the leftover seats as it should."""
    if breaches(stored) or not np.array_equal(stored.rank, replay.matching.rank):
        return False
    leftover = leftover_seats(stored.instance, replay.plan, replay.queue, stored.house)
    return np.array_equal(stored.seated, replace(stored, leftover=leftover).seated)


def reduced(sheets: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """The sheets without what format 2 added."""
    kept = {name: table for name, table in sheets.items() if name != "Reading"}
    for name, label in LABELS_SINCE_FORMAT_2.items():
        kept[name] = kept[name].drop(columns=label)
    kept["Compared"] = kept["Compared"].drop(columns="draw")
    lists = kept["Lists"].drop(columns=HEADERS)
    kept["Lists"] = lists if len(lists.columns) else pd.DataFrame({"no lists": ()})
    items = {item: value for item, value in kept["Record"].to_numpy() if item not in ITEMS_SINCE_FORMAT_2}
    kept["Record"] = pd.DataFrame((items | {"format version": "1"}).items(), columns=["item", "value"])
    return kept


def _turns(book: Book) -> tuple[str, ...]:
    return tuple(book.glance("Queue", ["turn", "agent"]).unsort_by("turn")["agent"])


def _is_exchange(one: Sequence[str], other: Sequence[str]) -> bool:
    """Whether two orders differ by a few people who changed places in pairs, which is not what sorting does."""
    moved = {(here, there) for here, there in zip(one, other) if here != there}
    return 2 * len(moved) < len(one) and all((there, here) in moved for here, there in moved)


def _agreement_with_rosters(book: Book, ids: Sequence[str]) -> int:
    """Each house's roster was written in sheet order too."""
    position = {name: i for i, name in enumerate(ids)}
    seats = book.glance("Rosters", ["house", "agent"]).rows()
    neighbours = ((one[1], other[1]) for one, other in pairwise(seats) if one[0] == other[0])
    return sum(position.get(first, 0) < position.get(second, 0) for first, second in neighbours)
