"""The layouts of columns that the officer named. What else they left unsaid is still proposed and judged."""

from collections.abc import Sequence

from pacha.notes import stop
from pacha.reading.cells.labels import are_choice_labels, choice_number, stem
from pacha.reading.cells.ranks import grid_value, is_value, tick_value
from pacha.reading.layouts.find_cells import kind_of
from pacha.reading.layouts.find_grid import grids_under
from pacha.reading.layouts.find_long import find_long
from pacha.reading.layouts.guess_cells import pool_of
from pacha.reading.layouts.guess_grid import by_wording
from pacha.reading.layouts.layout import Layout, note_unused
from pacha.reading.layouts.sheet import Sheet


def stated_layouts(sheet: Sheet, house_label: str) -> list[Layout]:
    options, names = sheet.options, sheet.known
    columns = list(dict.fromkeys(sheet.table.column_index(sheet.labels, name) for name in options.choice_columns))
    if names:
        separators = {c: "" for c in columns if kind_of(sheet.body, c, names) == "list"}
    else:
        separators = {c: mark for c in columns if (mark := pool_of(sheet, c).separators[c])}

    found: list[Layout] = []
    may_be_long = len(columns) == 1 and choice_number(sheet.labels[columns[0]]) is None and not separators
    if sheet.wants("long") and (may_be_long or not sheet.wants("columns")):
        found += find_long(sheet, columns[:1], house_label)
    if sheet.wants("list") and (separators or options.layout):
        found.append(sheet.layout("list", columns, separator=next(reversed(separators.values()), "")))
    if sheet.wants("columns") and not found:
        found.append(sheet.layout("columns", columns))
    if sheet.wants("grid") and (options.layout or _could_be_grid(sheet, columns)):
        found.append(_grid(sheet, sorted(columns)))
    return [note_unused(layout, _alike(sheet, layout)) for layout in found]


def _could_be_grid(sheet: Sheet, columns: Sequence[int]) -> bool:
    labels = [sheet.labels[c] for c in columns]
    if sheet.header.row is None or len(columns) < 2:
        return False
    if sheet.known:
        return any(set(grid.choices) & set(columns) for grid in grids_under(sheet, sheet.known))

    def is_other(text: str) -> bool:
        return not is_value(text) and grid_value(text) is None and tick_value(text) is None

    return all(sheet.sample.share(c, is_other) < 0.5 for c in columns) and not are_choice_labels(labels)


def _grid(sheet: Sheet, columns: Sequence[int]) -> Layout:
    if sheet.header.row is None:
        stop("A grid needs a header that says what each column is for. Add that row.", sheet.table.name)
    labels = {c: sheet.labels[c] for c in columns}
    for grid in grids_under(sheet, sheet.known) if sheet.known else ():
        if named := {c: name for c, name in zip(grid.choices, grid.houses) if c in labels}:
            about = {"question": grid.question, "best": grid.best, "ignored": grid.ignored}
            return sheet.layout("grid", columns, houses=list((labels | named).values()), **about)
    named = {c: name for names in by_wording(labels) for c, name in names.items()}
    wording = labels[columns[0]].replace(named[columns[0]], "") if columns[0] in named else ""
    return sheet.layout("grid", columns, houses=list((labels | named).values()), question=wording)


def _alike(sheet: Sheet, layout: Layout) -> list[int]:
    """The columns that look like the named ones, so that a newer file's extra choice is not missed in silence."""
    labels, names = sheet.labels, sheet.known
    stems = {stem(label) for label in layout.labels if choice_number(label) is not None}
    in_series = [c for c in sheet.free if choice_number(labels[c]) is not None and stem(labels[c]) in stems]
    return in_series + [c for c in sheet.free if names and layout.is_grid and names.in_header(labels[c])]
