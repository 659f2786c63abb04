"""Telling the layouts apart."""

from pacha.notes import Notes, stop
from pacha.reading.cells.names import Names
from pacha.reading.layouts.find_cells import find_cells
from pacha.reading.layouts.find_grid import find_grid
from pacha.reading.layouts.find_grid_down import find_grid_down
from pacha.reading.layouts.find_header import upright
from pacha.reading.layouts.layout import Layout
from pacha.reading.options import LAYOUTS, Options
from pacha.reading.table import Table
from pacha.text import listing, quoted


def detect(table: Table, house_label: str, names: Names, options: Options, notes: Notes) -> Layout:
    layout, table = None, upright(table) if options.header_row is None else table
    if options.layout in ("", "grid-down"):
        layout = find_grid_down(table, names, house_label, options, notes)
    if not layout and options.layout in ("", "grid"):
        layout = find_grid(table, names, options, notes)
    if not layout and not options.layout.startswith("grid"):
        layout = find_cells(table, names, house_label, options, notes)
    if layout:
        return layout
    examples = listing([quoted(name) for name in names.names[:3]], joiner="or")
    if options.layout:
        shape = LAYOUTS[options.layout].format(house="name")
        stop(f"It is not {shape} with names like {examples}. Choose another layout.", table.name)
    if table.height == 1:
        stop("There is nobody under the header. Add a row for each person.", table.name)
    stop(
        f"No choices were found: no column or header has names like {examples}. Check that the two sheets belong "
        "together, or say which columns hold the choices.",
        table.name,
        "--choice-columns NAME ...",
    )
