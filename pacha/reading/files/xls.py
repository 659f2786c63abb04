"""The markup of an XLS file, from its records. See Microsoft's [MS-XLS]."""

import struct
from collections.abc import Collection, Iterator

from pacha.reading.files import number_formats
from pacha.reading.files.compound import Compound
from pacha.reading.files.markup import Cell, Markup
from pacha.reading.table import Merge

_BOF, _EOF, _SHEET, _FORMAT, _STYLE = 0x809, 0x0A, 0x85, 0x41E, 0xE0
_ROW, _COLUMNS, _MERGES, _FORMULA, _BOOL_OR_ERROR = 0x208, 0x7D, 0xE5, 0x06, 0x205
_NUMBER, _PACKED, _MANY_PACKED = 0x203, 0x27E, 0xBD
_EXCEL_97 = 0x600
_HEAD = struct.Struct("<HH")
_ERRORS = {
    0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!", 0x2A: "#N/A",
    0x2B: "#GETTING_DATA",
}  # fmt: skip
_NO_NUMBER = b"\xff\xff"
_ERROR_RESULT = 2
_STAND_INS = (bytes(8), b"\x03\0\0\0\0\0\xff\xff")
"""The results that scripts store for every formula: 0, or the empty string."""


def read(data: bytes) -> dict[int, Markup]:
    """By the sheet's place in the workbook."""
    file = Compound(data)
    stream = file.read("workbook" if "workbook" in file.streams else "book")
    is_unicode = _HEAD.unpack_from(stream, 4)[0] >= _EXCEL_97
    starts, styles, codes = [], [], dict(number_formats.BUILT_IN)
    for kind, record in _records(stream, 0, {_SHEET, _FORMAT, _STYLE}):
        if kind == _SHEET:
            starts.append(int.from_bytes(record[:4], "little"))
        elif kind == _STYLE:
            styles.append(_HEAD.unpack_from(record)[1])
        else:
            codes[_HEAD.unpack_from(record)[0]] = _format_code(record, is_unicode)
    formats = {style: codes[n] for style, n in enumerate(styles) if number_formats.matters(codes.get(n, ""))}
    # Programs that calculate also write the document's properties, as streams of their own.
    uncalculated = len(file.streams) == 1
    sheets = {start: _sheet(stream, start, formats, uncalculated) for start in set(starts)}
    return {index: sheets[start] for index, start in enumerate(starts)}


def _records(stream: bytes, at: int, wanted: Collection[int]) -> Iterator[tuple[int, bytes]]:
    """Those of one sheet, or of the workbook as a whole, without those of any chart inside it."""
    depth, last, head = 0, len(stream) - 4, _HEAD.unpack_from
    while at <= last:
        kind, length = head(stream, at)
        at += 4 + length
        if kind in wanted:
            if depth == 1:
                yield kind, stream[at - length : at]
        elif kind == _BOF:
            depth += 1
        elif kind == _EOF:
            depth -= 1
            if depth <= 0:
                return


def _format_code(record: bytes, is_unicode: bool) -> str:
    if not is_unicode:
        return record[3:].decode("cp1252", "replace")
    is_wide = record[4:5] == b"\x01"
    return record[5:].decode("utf-16-le" if is_wide else "latin-1", "replace")


def _sheet(stream: bytes, start: int, formats: dict[int, str], uncalculated: bool) -> Markup:
    markup = Markup()
    stand_ins: list[Cell] = []
    calculated_columns = set()
    wanted = {_ROW, _COLUMNS, _MERGES, _FORMULA, _BOOL_OR_ERROR}
    if formats:
        wanted |= {_NUMBER, _PACKED, _MANY_PACKED}
    for kind, record in _records(stream, start, wanted):
        if kind == _ROW:
            row, height, flags = struct.unpack_from("<H4xH4xH", record)
            if flags & 0x20 or (flags & 0x40 and not height):
                markup.hidden_rows.append(range(row + 1, row + 2))
        elif kind == _COLUMNS:
            first, last, width, flags = struct.unpack_from("<3H2xB", record)
            if flags & 1 or not width:
                markup.hidden_columns.append(range(first, last + 1))
        elif kind == _MERGES:
            for top, bottom, left, right in struct.iter_unpack("<4H", record[2:]):
                markup.merges.append(Merge(top + 1, left, bottom + 1, right))
        else:
            row, column = _HEAD.unpack_from(record)
            for offset, text in enumerate(_texts(kind, record, formats)):
                if text is not None:
                    markup.shown[row + 1, column + offset] = text
            if kind == _FORMULA and uncalculated:
                if record[6:14] in _STAND_INS:
                    stand_ins.append((row + 1, column))
                else:
                    calculated_columns.add(column)
    markup.doubt(stand_ins, calculated_columns)
    return markup


def _texts(kind: int, record: bytes, formats: dict[int, str]) -> list[str | None]:
    """For each cell of a record: its error, its number under a format that matters, or None."""
    if kind == _BOOL_OR_ERROR:
        return [_ERRORS.get(record[6], "#VALUE!") if record[7] else None]
    if kind == _FORMULA and record[12:14] == _NO_NUMBER:
        return [_ERRORS.get(record[8], "#VALUE!") if record[6] == _ERROR_RESULT else None]
    if kind in (_FORMULA, _NUMBER):
        numbers = [struct.unpack_from("<Hd", record, 4)]
    else:
        cells = record[4:10] if kind == _PACKED else record[4:-2]
        numbers = [(style, _unpacked(packed)) for style, packed in struct.iter_unpack("<Hi", cells)]
    return [number_formats.shown(value, formats[style]) if style in formats else None for style, value in numbers]


def _unpacked(packed: int) -> float:
    """An RK number: 30 bits of an integer or of a float, which may stand for a hundredth of itself."""
    value = float(packed >> 2) if packed & 2 else struct.unpack("<d", struct.pack("<4xi", packed & ~3))[0]
    return value / 100 if packed & 1 else value
