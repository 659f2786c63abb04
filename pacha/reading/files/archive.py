"""Making a zipped workbook safe to hand to the parser of values."""

import io
import re
import zipfile
from collections.abc import Iterator

from pacha import limits
from pacha.notes import stop
from pacha.reading.files.xlsx import column_number
from pacha.reading.files.zipped import pieces

LOCKED = "The workbook is protected by a password. Save a copy without one."

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d{1,8})"[^>]*(?<!/)>(?!</)')
_ERROR_CELL = re.compile(rb"""(<(?:\w+:)?c\s[^>]*?\bt=)["']e["']""")


def inspected(file: str, data: bytes) -> bytes:
    """Refuse a workbook that would be vast once opened. Turn error cells, which read as blank, into text."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if any(member.flag_bits & 1 for member in members):
            stop(LOCKED, file)
        if any(member.header_offset < 0 for member in members):
            raise zipfile.BadZipFile
        if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
            stop(f"It unpacks to more than {limits.UNPACKED_BYTES // 2**30} GB. Save the sheets as CSV.", file)
        names = list(dict.fromkeys(archive.namelist()))
        sheets = [name for name in names if re.search(r"worksheets/[^/]+\.xml$", name)]
        with_errors = [name for name in sheets if _scan(file, pieces(archive, name))]
        if not with_errors:
            return data
        rewritten = io.BytesIO()
        with zipfile.ZipFile(rewritten, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
            for name in names:
                with copy.open(name, "w") as target:
                    for piece in pieces(archive, name):
                        target.write(_ERROR_CELL.sub(rb'\1"str"', piece) if name in with_errors else piece)
        return rewritten.getvalue()


def _scan(file: str, sheet: Iterator[bytes]) -> bool:
    """Refuse a sheet with a stray far cell. Returns whether it has error cells."""
    columns: set[bytes] = set()
    rows: set[bytes] = set()
    has_errors = False
    for piece in sheet:
        has_errors = has_errors or b't="e"' in piece or b"t='e'" in piece
        if cells := _FILLED_CELL.findall(piece):
            columns.update(cell[0] for cell in cells)
            rows.update(cell[1] for cell in cells)
    if columns:
        last_column, last_row = max(columns, key=column_number), max(map(int, rows))
        area = last_row * (column_number(last_column) + 1)
        if area > 5_000_000 and area > 20 * len(rows) * len(columns):
            stop(
                f"A sheet reaches to cell {last_column.decode()}{last_row}, far beyond its data. Press Ctrl+End in "
                "Excel, delete the stray rows and columns, and save it again.",
                file,
            )
    return has_errors
