"""Working out the houses from the choices alone, when there is one capacity for all."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile

from pacha.reading import words
from pacha.reading.dates import looks_like_date
from pacha.reading.headers import Header, choice_number, counts_up, is_choice_label, rule_named_by, stem
from pacha.reading.identity import long_id_column
from pacha.reading.layout import rule_columns
from pacha.reading.names import BLANK, LIST_SEPARATORS, Names
from pacha.reading.numbers import number
from pacha.reading.options import Options
from pacha.reading.ranks import numeric_value
from pacha.reading.table import Table
from pacha.text import key, one_line


def guess_houses(table: Table, options: Options) -> list[str]:
    """The distinct names, as first spelt. Empty if the sheet shows none."""
    known = Names([], options.rename)
    headers = _possible_headers(table) if options.header_row is None else [Header.given(table, options.header_row)]
    for find in (_chosen, _numbered, _overlapping, _listed, _long, _down_the_side, _across_the_top):
        for header in headers:
            body = table.below(header.first)
            texts = list(find(table, header, options)) if body.height else []
            texts = [text for text in texts if not (text in header.labels and is_choice_label(text))]
            if texts:
                for column in rule_columns(table, header.labels, options).values():
                    texts += (item for text in _cells(body, [column]) for item in text.split(";"))
                names: dict[str, str] = {}
                for text in map(known.renamed, (one_line(text.strip()) for text in texts)):
                    if known.find(text) != BLANK or words.fold(text) == "na":
                        text = re.sub(r"^(\d+)\.0+$", r"\1", text)
                        names.setdefault(key(text), text)
                return list(names.values())
    return []


def _possible_headers(table: Table) -> list[Header]:
    """The first row that reads like a header, and the rows under it that may continue it."""
    rows = [r for r, row in enumerate(table.top[:12]) if sum(map(bool, row)) > 1]
    worded = [r for r in rows if any(map(words.is_header_word, table.top[r]))]
    first, *under = (rows[rows.index(worded[0]) :] if worded else rows)[:3] or [0]
    under = list(takewhile(lambda r: r in worded or all(number(text) is None for text in table.top[r]), under))
    return [Header.at(table, r) for r in (first, *under)]


def _cells(body: Table, columns: Sequence[int]) -> list[str]:
    return body.words[body.used(body.cells[:, columns])].tolist()


def _is_value(text: str) -> bool:
    return numeric_value(text) is not None or words.is_no_answer(text)


def _text_columns(table: Table, header: Header) -> list[int]:
    body = table.below(header.first)
    return [
        c
        for c in range(min(table.width, 500))
        if body.share(c, lambda text: not _is_value(text) and not looks_like_date(text)) > 0.5
        and not rule_named_by(header.labels[c])
    ]


def _chosen(table: Table, header: Header, options: Options) -> Iterable[str]:
    labels = {key(label) for label in header.labels}
    if not options.choice_columns or (
        options.header_row is None
        and key(options.choice_columns[0]) not in labels
        and len(options.choice_columns[0]) > 2
    ):
        return ()
    body = table.below(header.first)
    columns = [table.column_index(header.labels, wanted) for wanted in options.choice_columns]
    if options.layout == "grid" or (
        not options.layout
        and not set(columns) & set(_text_columns(table, header))
        and not any(is_choice_label(header.labels[c]) for c in columns)
    ):
        return _without_wording([header.labels[c] for c in columns])
    return (
        _items(body, columns[0], options.layout == "list") or _cells(body, columns)
        if len(columns) == 1
        else _cells(body, columns)
    )


def _numbered(table: Table, header: Header, options: Options) -> Iterable[str]:
    """The cells under "Choice 1", "Choice 2" ... or under 1, 2, 3."""
    if options.layout not in ("", "columns"):
        return ()
    labels, body = header.labels, table.below(header.first)
    text = _text_columns(table, header)
    worded = [c for c, label in enumerate(labels) if is_choice_label(label) and not re.search(r"\[\d+\]", label)]
    in_series = Counter(stem(labels[c]) for c in worded)
    if any(c in text for c in worded) or (
        worded and max(in_series.values()) == len(worded) and not body.share(worded[0], lambda t: number(t) is None)
    ):
        return (
            ()
            if len(worded) == 1 and _items(body, worded[0])
            else _cells(body, [c for c in worded if c in text or not set(worded) & set(text)])
        )
    bare = [c for c, label in enumerate(labels) if label.isdecimal()]
    if counts_up([labels[c] for c in bare]):
        rows = [
            [code for code in row if number(body.words[code]) != 0 and code] for row in body.cells[:200, bare].tolist()
        ]
        repeats = sum(len(set(row)) < len(row) for row in rows) > 0.3 * len(rows)
        if bare[0] in text or options.layout or not repeats:
            return _cells(body, bare)
    return ()


def _overlapping(table: Table, header: Header, options: Options) -> Iterable[str]:
    """The cells of text columns that draw on the same names."""
    if options.layout not in ("", "columns"):
        return ()
    body = table.below(header.first)
    values = {c: {key(text) for text in body.sample(c, 2000)} for c in _text_columns(table, header)}
    values = {
        c: v
        for c, v in values.items()
        if not words.NAME_PART.occur_in(header.labels[c]) and not v <= {"yes", "no", "true", "false"}
    }
    spread = Counter(value for found in values.values() for value in found)
    shared = [c for c, found in values.items() if 3 * sum(spread[value] > 1 for value in found) >= len(found)]
    if len(shared) < 2 or _items(body, shared[0]):
        return ()
    series = {stem(header.labels[c]) for c in shared if choice_number(header.labels[c]) is not None}
    shared += [
        c
        for c in values
        if c not in shared and choice_number(header.labels[c]) is not None and stem(header.labels[c]) in series
    ]
    above = [header.labels[c] for c in shared] if header.row is not None else []
    is_data = any(key(label) in spread for label in above)
    return [*(table.top[header.row or 0][c] for c in shared if is_data), *_cells(body, shared)]


def _items(body: Table, column: int, forced: bool = False) -> list[str]:
    """The items of a column of lists, or nothing if it is not one."""
    sample = body.sample(column)
    for separator in LIST_SEPARATORS[:-1]:
        lists = [[key(item.strip()) for item in text.split(separator) if item.strip()] for text in sample]
        places = {(item, i) for items in lists for i, item in enumerate(items)}
        # In a ranking, the same name turns up in different places.
        reordered = len(places) > len({item for item, _ in places})
        if 2 * sum(len(items) > 1 for items in lists) >= len(lists) > 0 and (reordered or forced or separator == ";"):
            return [item for text in _cells(body, [column]) for item in text.split(separator)]
    return []


def _listed(table: Table, header: Header, options: Options) -> Iterator[str]:
    if options.layout in ("", "list"):
        for c, label in enumerate(header.labels[:500]):
            if not rule_named_by(label) and not words.NAME.occur_in(label):
                yield from _items(table.below(header.first), c, options.layout == "list")


def _long(table: Table, header: Header, options: Options) -> Iterable[str]:
    labels, body = header.labels, table.below(header.first)
    if options.layout not in ("", "long", "columns") or table.width > 12:
        return ()
    text = _text_columns(table, header)
    worded = [
        c
        for c, label in enumerate(labels)
        if words.HOUSE.are(re.sub("(?i) ?(id|name)$", "", label)) or (words.CHOICE.are(label) and c in text)
    ]
    house = worded[0] if worded else text[1] if len(text) == 2 and table.width == 3 else None
    if house is None:
        return ()
    agent = long_id_column(body, labels, house, [])
    is_person = agent is not None and (agent in text or words.is_header_word(labels[agent]))
    return _cells(body, [house]) if is_person else ()


def _down_the_side(table: Table, header: Header, options: Options) -> Iterable[str]:
    if options.layout == "grid-down" or (not options.layout and words.HOUSE.are(header.labels[0])):
        return [text for text in table.below(header.first).column(0) if not words.TOTAL.are(text)]
    return ()


def _across_the_top(table: Table, header: Header, options: Options) -> Iterable[str]:
    """The headers over columns of ranks or scores."""
    body = table.below(header.first)
    if header.row is None or options.layout not in ("", "grid"):
        return ()
    first_row, own = body.top[0], table.words[table.cells[header.row]]
    columns = [c for c in range(table.width) if own[c] and body.share(c, lambda text: not _is_value(text)) < 0.2]
    if any(not _is_value(first_row[c]) for c in columns):
        return ()
    labels = [own[c] for c in columns if c]
    if wrapped := _without_wording(labels, bare_too=False):
        return wrapped
    facts = (words.FACT.are, words.is_header_word, rule_named_by)
    labels = [label for label in labels if not any(test(label) for test in facts)]
    labels = [label for label in labels if label.rpartition(" - ")[0] not in labels]
    return labels if len(labels) > 1 else ()


def _without_wording(labels: Sequence[str], bare_too: bool = True) -> list[str]:
    """The names in headers like "Rank these [Oak]" and "Rank these - Oak"."""
    parts = [re.fullmatch(r"(.*?) ?\[(.+)\]|(.+?)(?: - |: )(.+)|(.+) (\(.+\))", label, re.DOTALL) for label in labels]
    pairs = [(part[1] or part[3] or part[6] or "", part[2] or part[4] or part[5]) for part in parts if part]
    wordings = Counter(wording for wording, _ in pairs if wording not in labels)
    return [name for wording, name in pairs if wordings[wording] > 1] or (list(labels) if bare_too else [])
