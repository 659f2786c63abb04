"""Finding a sheet's layout: every recogniser proposes its readings, and the judge chooses."""

from collections import Counter
from collections.abc import Iterator

from pacha.notes import stop
from pacha.reading.cells.names import Names
from pacha.reading.cells.numbers import is_number
from pacha.reading.layouts.find_cells import find_cells, find_cells_in
from pacha.reading.layouts.find_grid import find_grids, grids_under
from pacha.reading.layouts.find_grid_down import find_grids_down
from pacha.reading.layouts.find_header import find_headers, likely_headers, upright
from pacha.reading.layouts.guess_cells import Pool, pool_of, pools
from pacha.reading.layouts.guess_grid import grid_headings
from pacha.reading.layouts.headers import Header
from pacha.reading.layouts.judge import judge
from pacha.reading.layouts.layout import Layout
from pacha.reading.layouts.sheet import Sheet
from pacha.reading.layouts.stated import stated_layouts
from pacha.reading.options import LAYOUTS, Options
from pacha.reading.table import Table
from pacha.text import key, listing, quoted


def detect(table: Table, known: Names | None, house_label: str, options: Options) -> Layout:
    """`known` are the houses that a sheet of capacities lists, if there is one, and `house_label` is their header."""
    if proposals := propose(table, known, house_label, options):
        return judge(proposals, known, options)
    like = f" with names like {listing([quoted(name) for name in known.names[:3]], joiner='or')}" if known else ""
    if options.layout:
        stop(f"It is not {LAYOUTS[options.layout].format(house='name')}{like}. Choose another layout.", table.name)
    if table.height == 1:
        stop("There is nobody under the header. Add a row for each person.", table.name)
    check = "Check that the two sheets belong together" if known else "Add a sheet of capacities"
    text = f"No choices were found{like}. {check}, or say which columns hold the choices."
    stop(text, table.name, "--choice-columns NAME ...")


def propose(table: Table, known: Names | None, house_label: str, options: Options) -> list[Layout]:
    found: list[Layout] = []
    if options.layout == "grid-down" or not (options.layout or options.choice_columns or options.rank_column):
        found += find_grids_down(table, known, house_label, options)
    if options.layout != "grid-down":
        table = upright(table) if options.header_row is None else table
        if options.choice_columns:
            found += _stated(table, known, house_label, options)
        else:
            found += _with_capacities(table, known, house_label, options) if known else _without(table, options)
    distinct: dict[object, Layout] = {}
    for layout in found:
        distinct.setdefault((layout.kind, layout.header.first, *layout.taken), layout)
    return [layout for layout in distinct.values() if layout.body.height]


def _sheets(table: Table, names: Names | None, known: Names | None, options: Options) -> list[Sheet]:
    """The table under each header that it may have, going by some names if there are any."""
    if options.header_row is not None:
        headers = [Header.given(table, options.header_row)]
    else:
        headers = find_headers(table, names) if names else likely_headers(table)
    return [Sheet(table, header, known, options) for header in headers]


def _with_capacities(table: Table, known: Names, house_label: str, options: Options) -> Iterator[Layout]:
    grids = find_grids(table, known, options) if options.layout in ("", "grid") and not options.rank_column else []
    yield from grids
    # A row of names is the header for any other question too. A row of numbers may be somebody's choices.
    if grids and not all(map(is_number, grids[0].houses)):
        sheets = [Sheet(table, grids[0].header, known, options)]
    else:
        sheets = _sheets(table, known, known, options)
    for sheet in sheets if options.layout != "grid" else ():
        yield from find_cells(sheet, known, house_label)


def _without(table: Table, options: Options) -> Iterator[Layout]:
    sheets = _sheets(table, None, None, options)
    shared = pools(sheets[0]) if sheets else []
    for sheet in sheets:
        for headings in grid_headings(sheet, shared) if sheet.wants("grid") else ():
            # A house that the officer struck out or merged is still a column of the grid.
            names = list(headings.values())
            scale = {old: new for old, new in options.rename.items() if key(old) not in map(key, names)}
            yield from (grid for grid in grids_under(sheet, Names(names, scale)) if set(grid.choices) & set(headings))
    for pool in shared if options.layout != "grid" else ():
        for sheet in _sheets(table, pool.names, None, options):
            yield from find_cells_in(sheet, pool)


def _stated(table: Table, known: Names | None, house_label: str, options: Options) -> Iterator[Layout]:
    for sheet in _sheets_with_stated_columns(table, known, options):
        yield from stated_layouts(sheet, house_label)


def _sheets_with_stated_columns(table: Table, known: Names | None, options: Options) -> list[Sheet]:
    """Columns that are named by their headers show the header row. Letters leave it to be found as usual."""
    wanted = options.choice_columns
    if options.header_row is not None:
        return _sheets(table, None, known, options)
    for row in range(len(table.top)):
        header = Header.at(table, row)
        if set(map(key, wanted)) <= set(map(key, table.top[row])) and header.first < table.height:
            return [Sheet(table, header, known, options)]
    likely = likely_headers(table) or [Header.at(table, 0)]
    if known:
        grids = [Sheet(table, grid.header, known, options) for grid in find_grids(table, known, options)[:1]]
        is_named = grids and not all(is_number(text) for text in grids[0].labels[1:])
        return grids if is_named else _sheets(table, known, known, options)
    first = Sheet(table, likely[0], None, options)
    columns = {table.column_index(first.labels, name) for name in wanted}
    for sheet in (Sheet(table, header, None, options) for header in likely):
        if any(columns <= set(headings) for headings in grid_headings(sheet)) and not is_number(
            sheet.labels[min(columns)]
        ):
            return [sheet]
    pool = Pool({}, Counter(), set())
    for column in columns:
        pool.absorb(pool_of(first, column))
    return _sheets(table, pool.names, None, options)
