"""A script that unpacks one workbook: its bytes on standard input, its sheets pickled on standard output.

It runs as a process of its own, because a damaged workbook can make the parser ask for more memory than there is,
which ends the process that asked. It imports nothing from Pacha, so that it starts quickly.
"""

import contextlib
import io
import pickle
import sys
from array import array
from collections import defaultdict
from itertools import count

MEMORY = 4 * 2**30


def as_text(value: object) -> str:
    """A cell as Excel shows it under the General format; dates in ISO form."""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e18 else f"{value:.15g}"
    return str(value).upper() if isinstance(value, bool) else str(value)


def main() -> None:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    except PasswordError:
        sys.stdout.buffer.write(pickle.dumps("password"))
        return
    sheets, cells = [], 0
    for index, about in enumerate(book.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_index(index)
        cells += sheet.height * sheet.width
        if cells > int(sys.argv[1]):
            sys.stdout.buffer.write(pickle.dumps("vast"))
            return
        number: defaultdict[str, int] = defaultdict(count(1).__next__, {"": 0})
        codes, widths = array("i"), array("i")
        for row in sheet.iter_rows() if sheet.start else ():
            codes.extend([number[cell if isinstance(cell, str) else as_text(cell)] for cell in row])
            widths.append(len(row))
        hidden = about.visible != SheetVisibleEnum.Visible
        sheets.append((about.name, hidden, sheet.end or (0, 0), list(number), codes, widths))
    sys.stdout.buffer.write(pickle.dumps(sheets))


if __name__ == "__main__":
    main()
