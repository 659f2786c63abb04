"""Taking a list in one cell apart when no sheet of capacities says what the names are."""

import re
from collections.abc import Sequence
from itertools import combinations

from pacha.reading.cells.names import LIST_SEPARATORS, TIE, unbraced, unnumbered
from pacha.reading.cells.numbers import is_number
from pacha.text import key


def items(text: str, separator: str) -> list[str]:
    """The cell's items, without the brackets, quotation marks or running numbers that only mark them as a list."""
    if not separator:
        return [text] if text else []
    if (bare := unbraced(text)) != text:
        text, separator = bare, "\n"
    elif text.startswith("[") and text.endswith("]"):
        return [item.strip("'\"") for item in items(text[1:-1], separator)]
    found = [item.strip() for item in text.replace(TIE, separator).split(separator) if item.strip()]
    is_counted = all(re.match(rf"{n}[.)]", item) for n, item in enumerate(found, 1))
    return list(map(unnumbered, found)) if is_counted else found


def separator_of(cells: Sequence[str], is_list: bool = False) -> str:
    """What parts these cells' lists, or "" if they hold single names. `is_list` says that they do hold lists."""
    is_figures = all(
        re.fullmatch(r"\d{1,6}(?: \d{1,6})*", text) and (text.isdecimal() or not is_number(text)) for text in cells
    )
    for separator in LIST_SEPARATORS if is_figures or is_list or _are_shuffled_words(cells) else LIST_SEPARATORS[:-1]:
        if not any(separator in text or unbraced(text) != text for text in cells):
            continue
        lists = [[key(item) for item in items(text, separator)] for text in cells]
        several = [listed for listed in lists if len(listed) > 1]
        # "Maps, Myths" may be one name. In a list, the same name turns up in different company.
        company = {(item, i, len(listed)) for listed in lists for i, item in enumerate(listed)}
        varies = len(company) > len({item for item, _, _ in company})
        is_usual = 2 * len(several) >= len(lists) > 0
        if several and (is_list or (is_usual and (varies or separator in ";>→")) or _are_also_alone(several, lists)):
            return separator
    return ""


def _are_shuffled_words(cells: Sequence[str]) -> bool:
    """Whether the cells are a few codes in differing orders, as against names or sentences of several words."""
    lists = [text.split() for text in set(cells)]
    pairs = {pair for listed in lists for pair in combinations(listed[:10], 2)}
    is_shuffled = 4 * sum((after, before) in pairs for before, after in pairs) > len(pairs)
    return is_shuffled and 2 * len({word for listed in lists for word in listed}) < sum(map(len, lists))


def _are_also_alone(several: list[list[str]], lists: list[list[str]]) -> bool:
    """Whether a fair share of the cells list several names, most of which others give by themselves."""
    alone = {listed[0] for listed in lists if len(listed) == 1}
    named = [item for listed in several for item in listed]
    return 5 * len(several) > len(lists) and 2 * sum(item in alone for item in named) > len(named)
