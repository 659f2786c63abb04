"""From XLSX, XLS and ODS files to tables, within bounded memory."""

import io
import pickle
import re
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pacha import limits
from pacha.notes import stop
from pacha.reading.files import workbook_worker
from pacha.reading.table import Table

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

_DAMAGED = "The workbook is damaged, or is not a spreadsheet. Open it in Excel and save a new copy as XLSX."
_LOCKED = "The workbook is protected by a password. Save a copy without one."
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d{1,8})"[^>]*(?<!/)>(?!</)')
_ERROR_CELL = re.compile(rb'(<(?:\w+:)?c [^>]*?\bt=)"e"')


def parse(file: str, data: bytes) -> list[Table]:
    if data.startswith(OLE) and "EncryptedPackage".encode("utf-16-le") in data:
        stop(_LOCKED, file)
    if data.startswith(ZIP):
        try:
            data = _inspected(file, data)
        except (zipfile.BadZipFile, zlib.error, EOFError, OSError, OverflowError, NotImplementedError, UnicodeError):
            stop(_DAMAGED, file)
    command = [sys.executable, "-P", workbook_worker.__file__, str(limits.WORKBOOK_CELLS)]
    try:
        worker = subprocess.run(command, input=data, capture_output=True, timeout=20 + len(data) / 500_000)
    except subprocess.TimeoutExpired:
        stop(_DAMAGED, file)
    vast = (
        f"It spans more than {limits.WORKBOOK_CELLS:,} cells. Delete any stray cell far from the data, or save as CSV."
    )
    if worker.returncode:
        stop(f"{_DAMAGED} If it opens, look for a stray cell far from the data (Ctrl+End).", file)
    sheets = pickle.loads(worker.stdout)
    if isinstance(sheets, str):
        stop(_LOCKED if sheets == "password" else vast, file)

    tables = []
    for name, hidden, (last_row, last_column), words, codes, widths in sheets:
        table = Table.from_rows(file, name, words, np.frombuffer(codes, np.intc), np.frombuffer(widths, np.intc))
        rows = table.row_numbers + last_row + 1 - len(widths)
        columns = table.column_numbers + last_column + 1 - max(widths, default=0)
        tables.append(replace(table, row_numbers=rows, column_numbers=columns, hidden=hidden))
    return tables


def _inspected(file: str, data: bytes) -> bytes:
    """Refuse a zipped workbook that would be vast once opened. Turn error cells, which read as blank, into text."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if any(member.flag_bits & 1 for member in members):
            stop(_LOCKED, file)
        if any(member.header_offset < 0 for member in members):
            stop(_DAMAGED, file)
        if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
            stop(f"It unpacks to more than {limits.UNPACKED_BYTES // 2**30} GB. Save the sheets as CSV.", file)
        sheets = [member for member in members if re.search(r"worksheets/[^/]+\.xml$", member.filename)]
        with_errors = [member for member in sheets if _scan(file, _pieces(archive, member))]
        if not with_errors:
            return data
        rewritten = io.BytesIO()
        with zipfile.ZipFile(rewritten, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
            for member in members:
                with copy.open(member.filename, "w") as target:
                    for piece in _pieces(archive, member):
                        target.write(_ERROR_CELL.sub(rb'\1"str"', piece) if member in with_errors else piece)
        return rewritten.getvalue()


def _pieces(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """A member's bytes, a few megabytes at a time, never cut inside a tag."""
    rest = b""
    with archive.open(member) as stream:
        while block := stream.read(4 * 2**20):
            piece, tag, tail = (rest + block).rpartition(b"<")
            rest = tag + tail if len(tail) < 2**16 else b""
            yield piece if rest else piece + tag + tail
    yield rest


def _scan(file: str, pieces: Iterator[bytes]) -> bool:
    """Refuse a sheet with a stray far cell. Returns whether it has error cells."""
    columns: set[bytes] = set()
    rows: set[bytes] = set()
    has_errors = False
    for piece in pieces:
        has_errors = has_errors or b't="e"' in piece
        if cells := _FILLED_CELL.findall(piece):
            columns.update(cell[0] for cell in cells)
            rows.update(cell[1] for cell in cells)
    if columns:
        last_column, last_row = max(columns, key=lambda name: (len(name), name)), max(map(int, rows))
        area = last_row * sum((c - 64) * 26**i for i, c in enumerate(reversed(last_column)))
        if area > 5_000_000 and area > 20 * len(rows) * len(columns):
            stop(
                f"A sheet reaches to cell {last_column.decode()}{last_row}, far beyond its data. Press Ctrl+End in "
                "Excel, delete the stray rows and columns, and save it again.",
                file,
            )
    return has_errors
