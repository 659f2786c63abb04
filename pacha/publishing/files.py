"""Writing tables as CSV and XLSX, so that text stays text."""

import csv
import io
import re
from collections.abc import Mapping

import pandas as pd

from pacha.publishing import long_texts
from pacha.publishing.package import Package, Progress

_RUNNABLE = re.compile(r"(?!-[\d.]+$)'*[=+\-@]")


def cells(column: pd.Series) -> list[object]:
    return column.astype(object).where(column.notna(), "").tolist()


def to_csv(table: pd.DataFrame) -> str:
    """Text that a spreadsheet would run as a formula goes behind an apostrophe, which our reader takes off."""

    def guarded(values: list[object]) -> list[object]:
        risky = {v for v in set(values) if isinstance(v, str) and v[:1] in "'=+-@" and _RUNNABLE.match(v)}
        return [f"'{value}" if value in risky else value for value in values] if risky else values

    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(guarded(list(table.columns)))
    writer.writerows(zip(*(guarded(cells(column)) for _, column in table.items())))
    return text.getvalue()


def to_csv_file(table: pd.DataFrame) -> bytes:
    """With a byte-order mark, without which Excel garbles accents."""
    return to_csv(table).encode("utf-8-sig")


def to_xlsx(sheets: Mapping[str, pd.DataFrame], progress: Progress | None = None) -> bytes:
    """A text that is too long for a cell continues in one more sheet."""
    book = Package(progress, sum(table.size for table in sheets.values()))
    for name, table in sheets.items():
        book.add(name, table)
    if book.cut_short:
        book.add(long_texts.SHEET, long_texts.in_parts(book.cut_short))
    return book.finished()
