"""The result workbook: the result, the input that it came from, and the record that ties the two together.

Every later release must open format 1. A change to any sheet's content needs a new FORMAT, and a way to read the old.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from pacha import limits
from pacha.errors import InputError
from pacha.mechanisms.methods import method_named
from pacha.model.instance import Instance
from pacha.notes import stop
from pacha.planning.orders import Order
from pacha.planning.plans import IMPROVED, Plan, Result
from pacha.publishing.files import to_xlsx
from pacha.publishing.fingerprint import fingerprint
from pacha.publishing.input_sheets import Sheet, input_sheets
from pacha.publishing.tables import result_sheets
from pacha.reading.files.source import Source
from pacha.reading.table import Table
from pacha.version import __version__

FORMAT = 1
_START = ("start agent", "start house", "start leftover")


def fits(instance: Instance) -> bool:
    """Whether the workbook would stay within what Excel holds and what we can open again."""
    rows, details = len(instance.agents) + len(instance.houses), len(instance.details)
    longest = int(np.diff(instance.stated.start).max())
    cells = rows * (longest + 3 * details + 24) + 2 * len(instance.barred)
    return (
        cells <= limits.WORKBOOK_CELLS // 2
        and max(rows, len(instance.barred)) < 2**20
        and max(longest, details) < 16_000
    )


def write(result: Result, compared: Sequence[Plan] = ()) -> bytes:
    """`compared` are the plans that stood side by side, which come back when the workbook is opened."""
    instance = result.matching.instance
    if not fits(instance):
        raise InputError("This is too large for an Excel workbook. Use CSV.")
    compared = [plan for plan in compared if plan.names_exactly(instance.agents)]
    plans = [result.plan, *compared]
    record = {
        "product": "Pacha",
        "format version": str(FORMAT),
        "product version": __version__,
        **_fields(result.plan),
        "input fingerprint": fingerprint(instance),
        "id header": instance.id_header,
        **{f"word for {thing}": getattr(instance.nouns, thing) for thing in ("agent", "house", "group")},
    }
    lists = {f"order {i}": plan.order.agents for i, plan in enumerate(plans) if plan.order.agents}
    for i, plan in enumerate(plans):
        if plan.start:
            lists |= dict(zip((f"{part} {i}" for part in _START), zip(*plan.start)))
    return to_xlsx(
        {
            **result_sheets(result.matching, result.queue),
            "Record": pd.DataFrame({"item": list(record), "value": list(record.values())}),
            **input_sheets(instance),
            "Compared": pd.DataFrame([_fields(plan) for plan in compared], columns=list(_fields(result.plan))),
            "Lists": pd.DataFrame(lists or {"no lists": ()}),
        }
    )


def is_result(source: Source) -> bool:
    return source.is_workbook and any(
        table.sheet == "Record" and ["product", "Pacha"] in (row[:2] for row in table.top) for table in source.tables()
    )


def read_record(source: Source) -> dict[str, str]:
    if not is_result(source):
        stop("This is not a result workbook: it has no Record sheet. Choose a file that Pacha published.", source.name)
    sheet = Sheet(source.tables(), "Record")
    record = dict(zip(sheet["item"], sheet["value"]))
    if record.get("format version") != str(FORMAT):
        text = f"Its format version is {record.get('format version') or 'missing'}, and this Pacha reads {FORMAT}."
        stop(f"{text} Install a newer Pacha, or use an unedited copy.", source.name)
    return record


def read_plans(tables: Sequence[Table], record: Mapping[str, str]) -> list[Plan]:
    """The published plan, then the compared ones."""
    compared, lists = Sheet(tables, "Compared"), Sheet(tables, "Lists")
    rows = [record, *(dict(zip(compared.labels, row)) for row in zip(*(compared[c] for c in compared.labels)))]
    plans = []
    for i, fields in enumerate(rows):
        method, kind = fields.get("method", ""), fields.get("order", "")
        order = Order(
            kind,
            fields.get("seed", ""),
            fields.get("order column", ""),
            fields.get("descending") == "yes",
            fields.get("dates", ""),
            fields.get("decimal", ""),
            tuple(lists[f"order {i}"]) if kind == "list" else (),
            fields.get("origin", ""),
        )
        start = tuple(zip(*(lists[f"{part} {i}"] for part in _START))) if method == IMPROVED.id else ()
        plans.append(Plan(method if start else method_named(method).id, order, fields.get("fill") == "yes", start))
    return _with_draw_numbers(plans)


def _with_draw_numbers(plans: list[Plan]) -> list[Plan]:
    """Format 1 stores whole seeds. One that ends in -2 is a second draw if another seed has the same beginning."""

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


def _fields(plan: Plan) -> dict[str, str]:
    order = plan.order
    return {
        "method": plan.method,
        "order": order.kind,
        "seed": order.seed,
        "fill": "yes" if plan.fill else "no",
        "order column": order.column,
        "descending": "yes" if order.descending else "no",
        "dates": order.dates,
        "decimal": order.decimal,
        "origin": order.origin,
    }
