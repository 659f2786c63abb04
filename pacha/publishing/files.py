"""Writing tables as CSV and XLSX, so that text stays text."""

import csv
import io
import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from pacha.publishing import long_texts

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


def to_xlsx(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """A text that is too long for a cell continues in one more sheet."""
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True, "bottom": 1})
        cut_short: list[str] = []
        for name, table in sheets.items():
            cut_short += _write_sheet(book.add_worksheet(name), table, bold)
        if cut_short:
            _write_sheet(book.add_worksheet(long_texts.SHEET), long_texts.in_parts(cut_short), bold)
    return file.getvalue()


def _write_sheet(sheet: Any, table: pd.DataFrame, header_format: object) -> list[str]:
    """Returns the texts that had to be cut short."""
    sheet.freeze_panes(1, 0)
    sheet.set_row(0, None, header_format)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    cut_short = []
    for c, (header, column) in enumerate(table.items()):
        values = [header, *cells(column)]
        sheet.set_column(c, c, min(70, 3 + max(len(str(value)) for value in values[:200])))
        for r, value in enumerate(values):
            if not isinstance(value, str):
                sheet.write_number(r, c, value)
            elif long_texts.is_too_long(value):
                cut_short.append(value)
                sheet.write_string(r, c, long_texts.stub(value))
            elif value.startswith("<r>") and value.endswith("</r>"):
                # XlsxWriter would take this for its own markup, and write it unescaped.
                sheet.write_rich_string(r, c, value[:1], value[1:2], value[2:])
            elif value:
                sheet.write_string(r, c, value)
    return cut_short
