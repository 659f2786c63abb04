"""The short cut for large sheets and our own writer, each held against the general parsers."""

import io
import re
import zipfile

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pacha.errors import InputError
from pacha.publishing.files import to_xlsx
from pacha.reading.files import plain_sheets, workbook
from pacha.text import clean

AWKWARD = ["", "Ada", " Zoë ", "a & <b>", "_x0041_", "x\ny", "x\ry", "\x01", "=1+1", "007", "<r>x</r>", "&amp;", "王"]
CELLS = st.sampled_from(AWKWARD) | st.integers(0, 10**9 - 1) | st.none()
SHEET = "xl/worksheets/sheet1.xml"


def tables(content, large):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plain_sheets, "LARGE", large)
        was_taken = plain_sheets.PlainSheets(content).rest is not content
        try:
            found = workbook.parse("a.xlsx", content)
        except InputError as error:
            return was_taken, str(error)
    shown = [(t.sheet, t.words[t.cells].tolist(), t.row_numbers.tolist(), t.column_numbers.tolist()) for t in found]
    return was_taken, [shown, [(t.hidden, t.hidden_rows, t.hidden_columns, t.merges) for t in found]]


@settings(max_examples=settings().max_examples // 5)
@given(st.lists(st.tuples(CELLS, CELLS, CELLS), max_size=6))
def test_every_reader_gets_back_what_was_written(rows):
    content = to_xlsx(
        {"One": pd.DataFrame(rows, columns=["a", "", "c"], dtype=object), "Two": pd.DataFrame({"x": [1]})}
    )
    was_taken, quickly = tables(content, 0)
    assert was_taken
    assert (False, quickly) == tables(content, 2**30)
    sheet = openpyxl.load_workbook(io.BytesIO(content))["One"]
    assert sheet["A1"].font.b
    for r, row in enumerate(rows, 2):
        for c, value in enumerate(row, 1):
            if not (isinstance(value, str) and re.search("[\x01\r]", value)):  # openpyxl leaves these escaped.
                assert sheet.cell(r, c).value == (None if value == "" else value)
    wanted = {clean(str(value)) for row in rows for value in row if value is not None}
    assert {text for row in quickly[0][0][1][1:] for text in row} - {""} == wanted - {""}


def edited(part, old, new):
    content, file = to_xlsx({"One": pd.DataFrame({"who": ["Ada", "Bo"], "rank": [7, 8]})}), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as book, zipfile.ZipFile(file, "w") as copy:
        assert old.encode() in book.read(part)
        for name in book.namelist():
            copy.writestr(name, book.read(name).replace(old.encode(), new.encode(), int(name == part)))
    return file.getvalue()


@pytest.mark.parametrize(
    ("part", "old", "new", "is_plain"),
    [
        (SHEET, '<row r="2">', '<row r="2" spans="1:2">', True),
        (SHEET, "<cols>", '<cols><col min="2" max="2" hidden="1"/>', True),
        (SHEET, "</sheetData>", '</sheetData><mergeCells><mergeCell ref="A2:A3"/></mergeCells>', True),
        ("xl/workbook.xml", 'name="One"', 'name="One" state="hidden"', True),
        (SHEET, '<row r="2">', '<row r="2" hidden="1">', False),
        (SHEET, "<v>7</v>", "<f>1+6</f><v>7</v>", False),
        (SHEET, "<v>7</v>", "<v>7.5</v>", False),
        (SHEET, "<v>7</v>", "<v>12345678901</v>", False),
        (SHEET, '<c r="B2">', '<c r="B2" s="1">', False),
        (SHEET, '<c r="B2">', '<c r="A2">', False),
        (SHEET, '<c r="B2">', '<c r="B3">', False),
        (SHEET, '<c r="B3">', '<c r="XFD3">', False),
        (SHEET, 't="s"><v>0</v>', 't="s"><v>99</v>', False),
        (SHEET, "</row></sheetData>", "</sheetData>", False),
        ("xl/styles.xml", '<cellXfs count="2"><xf numFmtId="0"', '<cellXfs count="2"><xf numFmtId="14"', False),
        ("xl/sharedStrings.xml", "<t>Ada</t>", "<r><t>A</t></r><r><t>da</t></r>", False),
        ("xl/sharedStrings.xml", "<t>Ada</t>", "<t>A<!-- -->da</t>", False),
    ],
)
def test_an_edited_workbook_reads_the_same_either_way(part, old, new, is_plain):
    content = edited(part, old, new)
    assert tables(content, 0) == (is_plain, tables(content, 2**30)[1])
