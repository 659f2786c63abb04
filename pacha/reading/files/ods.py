"""The markup of an ODS file."""

import re
import zipfile
from bisect import bisect_right

from pacha.reading.cells.faults import NO_VALUE, is_fault
from pacha.reading.files import number_formats
from pacha.reading.files.markup import Markup, TooVast
from pacha.reading.files.ods_styles import formats_in
from pacha.reading.files.zipped import attributes, pieces, text_of
from pacha.reading.table import Merge

_PART = re.compile(rb"<table:table(-row|-column|)(\s[^>]*|/|)>")
_NO_ROW = re.compile(rb"<table:table(?:\s|-column)")
_ROW_GROUP = re.compile(rb"<table:table-row[-s]")
_REPEATED_ROW = re.compile(rb""":number-rows-repeated=["'](\d+)""")
_CELL = re.compile(
    rb"<table:(?:covered-)?table-cell\b([^>]*)(?:(?<=/)>|>(.*?)(?:</table:(?:covered-)?table-cell>|\Z))", re.DOTALL
)
_COMMENT = re.compile(rb"<office:annotation\b.*?(?:</office:annotation>|\Z)", re.DOTALL)
_TAG = re.compile(rb"<[^>]*>")
_TIME = re.compile(rb"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?")
_SIGNS = (b":formula=", b"-spanned=", b":time-value=", b'"error"')
_HIDDEN = (b"collapse", b"filter")
_MOST_MERGES = 2**20


def read(archive: zipfile.ZipFile) -> dict[str, Markup]:
    """By the name of the sheet."""
    shared_styles = archive.read("styles.xml") if "styles.xml" in archive.namelist() else b""
    book = None
    for piece in pieces(archive, "content.xml"):
        book = book or _Book(formats_in(shared_styles + piece.partition(b"<office:body")[0]))
        book.take(piece)
    return book.sheets if book else {}


def _days(time: bytes) -> float | None:
    if not (parts := _TIME.fullmatch(time)):
        return None
    days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
    return (-1 if parts[1] else 1) * (days + hours / 24 + minutes / 1440 + seconds / 86_400)


def _fault(tag: dict[bytes, bytes], body: bytes) -> str | None:
    """LibreOffice stores an error as an empty string or as 0, and has its text only in the paragraph."""
    if b"formula" not in tag and tag.get(b"value-type") != b"error":
        return None
    text = text_of(_TAG.sub(b"", _COMMENT.sub(b"", body))).strip()
    if is_fault(text):
        return text
    if tag.get(b"value-type") == b"error":
        return "#VALUE!"
    has_value = any(name.endswith(b"value") for name in tag) or tag.get(b"value-type") == b"string"
    if has_value:
        return None
    # An empty paragraph is how it stores the empty string.
    return text if b"<text:p" in _COMMENT.sub(b"", body) else NO_VALUE


class _Book:
    """Only counts the rows of a piece with no sign of markup, and looks at cells only in a row that has one."""

    def __init__(self, formats: dict[bytes, str]) -> None:
        self.formats = formats
        self.signs = [*_SIGNS, *(b'"%s"' % style for style in formats)]
        self.sheets: dict[str, Markup] = {}
        self._start(Markup())

    def _start(self, markup: Markup) -> None:
        self.markup, self.row = markup, 1
        self.column_starts = [0]
        self.column_styles: list[bytes] = []
        self.has_column_format = False

    def take(self, piece: bytes) -> None:
        signs = [sign for sign in self.signs if sign in piece]
        if not (signs or self.has_column_format or b":visibility=" in piece or _NO_ROW.search(piece)):
            self.row += piece.count(b"<table:table-row") - len(_ROW_GROUP.findall(piece))
            self.row += sum(int(repeats) - 1 for repeats in _REPEATED_ROW.findall(piece))
            return
        parts = _PART.split(piece)
        tags = {tag: attributes(tag) for tag in set(parts[2::3])}
        for kind, tag, cells in zip(parts[1::3], map(tags.__getitem__, parts[2::3]), parts[3::3]):
            if kind == b"-row":
                rows = range(self.row, self.row + int(tag.get(b"number-rows-repeated", 1)))
                self.row = rows.stop
                if tag.get(b"visibility") in _HIDDEN:
                    self.markup.hidden_rows.append(rows)
                style = tag.get(b"default-cell-style-name")
                if self.has_column_format or style in self.formats or (signs and any(s in cells for s in signs)):
                    self._take_cells(rows, style, cells)
            elif kind == b"-column":
                self._take_column(tag)
            else:
                self._start(self.sheets.setdefault(text_of(tag.get(b"name", b"")), Markup()))

    def _take_column(self, tag: dict[bytes, bytes]) -> None:
        first = self.column_starts[-1]
        self.column_starts.append(first + int(tag.get(b"number-columns-repeated", 1)))
        self.column_styles.append(tag.get(b"default-cell-style-name", b""))
        self.has_column_format |= self.column_styles[-1] in self.formats
        if tag.get(b"visibility") in _HIDDEN:
            self.markup.hidden_columns.append(range(first, self.column_starts[-1]))

    def _take_cells(self, rows: range, row_style: bytes | None, cells: bytes) -> None:
        columns = range(0)
        for opening, body in _CELL.findall(cells):
            tag = attributes(opening)
            columns = range(columns.stop, columns.stop + int(tag.get(b"number-columns-repeated", 1)))
            self._take_merge(rows, columns.start, tag)
            if (fault := _fault(tag, body)) is not None:
                self.markup.fill(rows, columns, fault)
            elif b"value" in tag or b"time-value" in tag:
                for column in columns[: 2**14]:
                    style = tag.get(b"style-name") or row_style or self._column_style(column)
                    if (text := self._formatted(tag, style)) is not None:
                        self.markup.fill(rows, range(column, column + 1), text)

    def _take_merge(self, rows: range, column: int, tag: dict[bytes, bytes]) -> None:
        down, across = int(tag.get(b"number-rows-spanned", 1)), int(tag.get(b"number-columns-spanned", 1))
        if down > 1 or across > 1:
            if len(self.markup.merges) + len(rows) > _MOST_MERGES:
                raise TooVast
            self.markup.merges += (Merge(row, column, row + down - 1, column + across - 1) for row in rows)

    def _column_style(self, column: int) -> bytes:
        index = bisect_right(self.column_starts, column) - 1
        return self.column_styles[index] if index < len(self.column_styles) else b""

    def _formatted(self, tag: dict[bytes, bytes], style: bytes) -> str | None:
        code = self.formats.get(style)
        if b"value" in tag:
            return number_formats.shown(float(tag[b"value"]), code) if code else None
        days = _days(tag[b"time-value"])
        if days is None or (not code and 0 <= days < 1):
            return None
        return number_formats.shown(days, code or "[h]:mm:ss")
