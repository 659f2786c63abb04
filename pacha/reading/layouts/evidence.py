"""What speaks for and against one reading of a sheet. None of it depends on which recogniser proposed the reading."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from statistics import fmean

from pacha.reading.cells import words
from pacha.reading.cells.labels import are_choice_labels, choice_number, counts_up, is_choice_label, ordinal_in, stem
from pacha.reading.cells.numbers import is_number, number
from pacha.reading.cells.ranks import numeric_value, ordinal_value, share_ranked, tick_value
from pacha.reading.layouts.glimpse import Glimpse
from pacha.reading.layouts.guess_grid import by_wording
from pacha.text import key, listing, quoted

SAYS_CHOICES, SAYS_HOUSES, IN_SERIES = 3, 2, 1
"""How strongly the headers point to a reading."""
RANKS, RANKING, SELECTION = 3, 2, 1
"""How much the answers look like choices: numbers that run 1, 2, 3; lists in differing orders; any other lists."""
SIGNS_OF_TICKS = 4
"""How often pairs of houses must recur in one order before that is taken for the order of the form."""
_ENOUGH_PEOPLE = 6
_LONGEST_SCALE = 10


def wording(glimpse: Glimpse) -> int:
    layout = glimpse.layout
    if layout.kind == "grid-down":
        return SAYS_HOUSES * bool(layout.ids and words.HOUSE.occur_in(layout.header.labels[0]))
    if layout.header.row is None:
        return 0
    is_wrapped = layout.is_grid and list(layout.houses) != layout.labels
    texts = [layout.question] if layout.is_grid else layout.labels
    if layout.value is not None:
        texts = [f"{texts[0]} {layout.question}"]

    def say(*lists: words.Words) -> bool:
        return 2 * sum(any(known.occur_in(text) for known in lists) for text in texts) >= len(texts)

    if say(words.COMMENT):
        return 0
    if say(words.CHOICE, words.RANK) or (not layout.is_grid and all(ordinal_in(t) and not stem(t) for t in texts)):
        return SAYS_CHOICES
    if say(words.HOUSE, words.FAVOURITE) or (glimpse.values and say(words.SCORE, words.RATE)):
        return SAYS_HOUSES
    return IN_SERIES * (is_wrapped or (not layout.is_grid and _is_series(layout.labels)))


def shape(glimpse: Glimpse) -> int:
    layout = glimpse.layout
    if not any(len(set(listed)) > 1 for listed in glimpse.answers):
        return SELECTION * layout.is_grid
    if glimpse.values:
        if share_ranked(glimpse.values) > 0.7:
            return RANKS
        return RANKING if layout.kind == "long" else SELECTION * any(map(any, glimpse.values))
    # Under headers that say nothing, unknown numbers are as likely to be scores as houses.
    could_be_scores = layout.kind == "columns" and not glimpse.known and _are_figures(glimpse) and not wording(glimpse)
    is_fixed = (glimpse.signs_of_one_order or 0) >= SIGNS_OF_TICKS
    return SELECTION if is_fixed or (could_be_scores and layout.header.row is not None) else RANKING


def flaws(glimpse: Glimpse) -> list[str]:
    """Each thing that makes the reading implausible, in words."""
    if not glimpse.answers:
        return ["nobody chose anything"]
    tests = _GRID_TESTS if glimpse.layout.is_grid else _CELL_TESTS
    return [flaw for test in (*_GENERAL_TESTS, *tests) if (flaw := test(glimpse))]


def strangers(glimpse: Glimpse) -> list[int]:
    """The choice columns that draw on other names than the rest, or on far fewer numbers."""
    layout = glimpse.layout
    if layout.kind != "columns" or len(layout.choices) < 3 or (glimpse.known and not _are_figures(glimpse)):
        return []
    columns = [[key(text) for text in column if text] for column in zip(*glimpse.cells)]
    spread = Counter(name for column in columns for name in set(column))
    shared = [sum(spread[name] > 1 for name in column) for column in columns]
    variety = sorted(len(set(column)) for column in columns)[len(columns) // 2]
    found = []
    for c, column, own in zip(layout.choices, columns, shared):
        label = layout.header.labels[c]
        others_recur = 2 * (sum(shared) - own) > sum(map(len, columns)) - len(column)
        is_vouched_for = glimpse.known or (choice_number(label) == 1 and _is_series(layout.labels))
        is_expected = is_choice_label(label) or not stem(label) or layout.header.row is None
        is_apart = not own and len(column) >= (_ENOUGH_PEOPLE if is_expected else 3) and not is_vouched_for
        is_narrow = len(column) >= _ENOUGH_PEOPLE and 3 * len(set(column)) <= variety and all(map(is_number, column))
        if others_recur and (is_apart or (is_narrow and choice_number(label) is None)):
            found.append(c)
    return found


def counts_from_one(glimpse: Glimpse) -> bool:
    """Whether the numbers are ranks, even if nobody gave more than one."""
    return share_ranked(glimpse.values) > 0.7 or {value for row in glimpse.values for value in row} - {0} == {1}


def leaves_nothing_open(glimpse: Glimpse) -> bool:
    """Whether the reading takes every column but the ids, and the first row is plainly a header or a person."""
    layout, listers = glimpse.layout, _houses(glimpse)
    is_person = any(listers[key(name)] > 1 for name in glimpse.lists[0])
    return layout.table.width <= 1 + len(layout.taken) and (layout.header.row is not None or is_person)


def _is_series(labels: Sequence[str]) -> bool:
    return len(labels) > 1 and None not in map(choice_number, labels) and len(set(map(stem, labels))) == 1


def _is_worded(glimpse: Glimpse) -> bool:
    return glimpse.layout.header.row is not None and are_choice_labels(glimpse.layout.labels)


def _may_name_a_house(label: str) -> bool:
    """True of "Option 1" and of "Rank for room [1]", though they read like numbered choices too."""
    wrapped = re.search(r"\[(.*\d)\]|- (.*\d)$", label)
    return words.HOUSE.are(stem(label)) or bool(wrapped and not is_choice_label(wrapped[1] or wrapped[2]))


def _houses(glimpse: Glimpse) -> Counter[str]:
    return Counter(name for listed in glimpse.answers for name in set(listed))


def _are_figures(glimpse: Glimpse) -> bool:
    return all(numeric_value(name) is not None for name in _houses(glimpse))


def _share(rows: Iterable[object]) -> float:
    return fmean([bool(row) for row in rows] or [False])


def _with_repeats(glimpse: Glimpse) -> float:
    rows = [[text for text in row if text] for row in glimpse.cells] if glimpse.layout.is_grid else glimpse.answers
    return _share(len(set(row)) < len(row) for row in rows if row)


def _with_gaps(glimpse: Glimpse) -> float:
    return _share(not all(row[: sum(map(bool, row))]) for row in glimpse.cells if any(row))


def _examples(glimpse: Glimpse) -> str:
    return listing([quoted(name) for name in dict.fromkeys(name for row in glimpse.lists for name in row)], 3)


def _everybody_says_the_same(glimpse: Glimpse) -> str:
    rows = [row for row in glimpse.cells if any(row)]
    distinct = len(set(map(tuple, rows)))
    is_same = distinct == 1 or (distinct == 2 and len(_houses(glimpse)) > 2)
    is_telling = len(rows) >= _ENOUGH_PEOPLE and wording(glimpse) < SAYS_CHOICES and not glimpse.known
    return "nearly everybody gives the same answer" * (is_same and is_telling)


def _people_are_headed_as_houses(glimpse: Glimpse) -> str:
    layout = glimpse.layout
    if layout.kind == "long":
        label = layout.header.labels[layout.ids[0]]
        is_so = layout.header.row is not None and (words.HOUSE.are(label) or is_choice_label(label))
    elif layout.kind == "grid-down":
        people = glimpse.body.rows(slice(20)).column(0) if layout.ids else []
        label = people[0] if people else ""
        are_wrapped = [len(names) for names in by_wording(dict(enumerate(people)))] == [len(people)]
        return f"{quoted(label)} would be a person" * (are_wrapped and not wording(glimpse))
    else:
        label = layout.header.labels[0]
        is_so = layout.kind == "grid" and layout.choices[0] == 1 and words.HOUSE.are(label)
    return f"the people would stand under {quoted(label)}" * is_so


def _header_is_a_person(glimpse: Glimpse) -> str:
    corner = glimpse.body.words[glimpse.body.cells[0, 0]]
    is_so = glimpse.layout.header.row is None and not re.search(r"\d", corner) and words.names_a_person(corner)
    return f"{quoted(corner)} would be a person" * is_so


def _names_do_not_recur(glimpse: Glimpse) -> str:
    listers = _houses(glimpse)
    is_each_once = len(glimpse.layout.choices) == 1 < listers.total() == len(listers) and glimpse.layout.kind != "list"
    is_each_once = is_each_once and not (wording(glimpse) == SAYS_CHOICES and (glimpse.values or _is_worded(glimpse)))
    if glimpse.known or (is_each_once and len(listers) > 3):
        return "each name stands just once, as in a list of them" * is_each_once
    is_rare = sum(n for n in listers.values() if n > 1) < 0.3 * listers.total()
    is_vouched_for = (
        len(glimpse.layout.choices) > 1 and _is_worded(glimpse) and fmean(name.count(" ") for name in listers) < 3
    )
    is_so = len(glimpse.answers) >= _ENOUGH_PEOPLE and is_rare and not is_vouched_for
    return "hardly anything is named by two people" * is_so


def _names_are_people(glimpse: Glimpse) -> str:
    layout, body, listers = glimpse.layout, glimpse.body, _houses(glimpse)
    if glimpse.known or _are_figures(glimpse) or len(listers) < 3:
        return ""
    for c in (c for c in range(min(body.width, 12)) if c not in layout.taken):
        people = [key(text) for text in body.rows(slice(5000)).column(c) if text]
        if len(set(people)) > 0.9 * min(body.height, 5000) and 2 * len(listers.keys() & people) > len(listers):
            return f"the names are those of the people under {quoted(layout.header.labels[c])}"
    return ""


def _names_are_ranks_or_ticks(glimpse: Glimpse) -> str:
    listers, layout = _houses(glimpse), glimpse.layout
    if glimpse.known and not _are_figures(glimpse):
        return ""
    if all(tick_value(name) is not None or (ordinal_value(name) and len(name) < 20) for name in listers):
        return f"{_examples(glimpse)} read like ticks or ranks, not like names" * (not glimpse.known)
    if not _are_figures(glimpse) or layout.kind == "list" or layout.value is not None:
        return ""
    if len(listers) == 1 < len(layout.choices) and _with_gaps(glimpse):
        return f"{_examples(glimpse)} is the only answer, as a tick is"
    if _is_worded(glimpse) and (glimpse.known or not all(map(_may_name_a_house, layout.labels))):
        return ""
    named = by_wording(dict(enumerate(layout.labels)))
    if named and not any(map(choice_number, named[0].values())):
        return f"{_examples(glimpse)} stand under headers that name things, as ranks or scores do"
    figures = [[numeric_value(name) or 0 for name in listed] for listed in glimpse.answers]
    is_vouched_for = glimpse.known and layout.header.row is None and not _with_gaps(glimpse)
    if share_ranked(figures) > 0.9 and not is_vouched_for:
        advice = ", though no header says what each column is for" * (layout.header.row is None)
        return f"each row holds 1, 2, 3 and so on, as ranks do{advice}"
    has_fractions = any(figure % 1 for row in figures for figure in row) and not (
        glimpse.known or _is_series(layout.labels)
    )
    return f"{_examples(glimpse)} read like scores, not like names" * has_fractions


def _rows_repeat_or_skip(glimpse: Glimpse) -> str:
    """Choices are distinct, and fill their columns from the left. Ranks and scores need do neither."""
    are_figures = _are_figures(glimpse)
    if _is_worded(glimpse) or (glimpse.known and not are_figures):
        return ""
    # A scale has few words. Among many names, a repeat is a slip.
    could_be_scale = are_figures or len(_houses(glimpse)) <= _LONGEST_SCALE
    if could_be_scale and _with_repeats(glimpse) > (0.3 if are_figures else 0.5):
        return "many people name the same thing twice"
    is_so = are_figures and glimpse.layout.kind == "columns" and _with_gaps(glimpse) > 0.3
    return "many rows have gaps, as a grid of ranks does" * is_so


def _a_column_is_a_stranger(glimpse: Glimpse) -> str:
    labels = [quoted(glimpse.layout.header.labels[c]) for c in strangers(glimpse)]
    return f"{listing(labels)} holds other values than the rest" * bool(labels)


def _cells_are_not_the_houses(glimpse: Glimpse) -> str:
    known = glimpse.known
    is_so = known and _share(known.has(name) for listed in glimpse.lists for name in listed) < 0.5
    return "most of the names are not in the capacities" * bool(is_so)


def _header_is_like_the_rows(glimpse: Glimpse) -> str:
    layout = glimpse.layout
    figures = [number(name) for name in layout.labels]
    names = {name for name in layout.houses if not is_number(name)}
    if _share(text in names for row in glimpse.cells for text in row if text) > 0.2:
        return "its cells hold the same names as its header"
    if None in figures or any(map(words.is_header_word, layout.header.labels)) or layout.kind == "grid-down":
        return ""
    under = [value for row in glimpse.values for value in row if value] or [0]
    is_alike = _share(min(under) <= (figure or 0) <= max(under) for figure in figures) >= 0.5
    is_so = is_alike and not counts_up(layout.labels)
    return "its header looks just like the rows under it, so it may be a person" * is_so


def _headers_count_like_choices(glimpse: Glimpse) -> str:
    layout = glimpse.layout
    numbers = [str(choice_number(name)) for name in layout.houses]
    is_counted = layout.kind == "grid" and _is_series(layout.houses) and counts_up(numbers)
    says_values = words.RANK.occur_in(layout.question) or words.SCORE.occur_in(layout.question)
    are_named = not any(map(is_number, layout.houses))
    says_values = says_values and bool(glimpse.known or are_named or words.HOUSE.occur_in(layout.question))
    are_plain = all(text.isdecimal() for row in glimpse.cells for text in row if text)
    tolerance = 0 if share_ranked(glimpse.values) > 0.7 else 0.3
    is_like_choices = are_plain and max(_with_repeats(glimpse), _with_gaps(glimpse)) <= tolerance
    is_so = is_counted and is_like_choices and not says_values
    return f"the headers {listing([quoted(name) for name in layout.labels], 2)} may just count the choices" * is_so


def _columns_are_constant(glimpse: Glimpse) -> str:
    columns = [set(column) for column in zip(*glimpse.cells)]
    is_constant = _share(len(column) == 1 and "" not in column for column in columns) >= 0.5
    is_so = is_constant and len(glimpse.cells) >= _ENOUGH_PEOPLE and not glimpse.known
    return "half of the columns are the same for everybody" * is_so


Test = Callable[[Glimpse], str]
_GENERAL_TESTS: tuple[Test, ...] = (_everybody_says_the_same, _people_are_headed_as_houses, _header_is_a_person)
_GRID_TESTS: tuple[Test, ...] = (_header_is_like_the_rows, _headers_count_like_choices, _columns_are_constant)
_CELL_TESTS: tuple[Test, ...] = (
    _names_do_not_recur,
    _names_are_people,
    _names_are_ranks_or_ticks,
    _rows_repeat_or_skip,
    _a_column_is_a_stranger,
    _cells_are_not_the_houses,
)
