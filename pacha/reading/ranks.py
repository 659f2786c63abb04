"""The ranks or scores in a grid or a long table, and which way they run."""

import re

import numpy as np

from pacha.arrays import Array, Floats, Mask
from pacha.errors import Ask
from pacha.reading import words
from pacha.reading.headers import ordinal_in
from pacha.reading.layout import Layout
from pacha.reading.names import Names
from pacha.reading.numbers import MARKS, decimal_mark, number
from pacha.reading.options import Notes, Options
from pacha.text import listing, one_line, quoted

_LABELLED = re.compile(r"[^\W\d]*[ #]*(\d{1,4})[^\d]*")


def ordinal_value(text: str) -> int | None:
    """The rank that "2nd", "Second choice", "2. Wahl" or "Choice 2" states."""
    if len(text) > 60 or number(text) is not None:
        return None
    labelled = _LABELLED.fullmatch(text)
    if labelled and (words.CHOICE.occur_in(text) or words.RANK.occur_in(text) or text.startswith(("#", "第"))):
        return int(labelled[1])
    return ordinal_in(text)


def numeric_value(text: str, mark: str = "") -> float | None:
    """The number in "3", "2nd" or "4 - Very keen"."""
    if (value := number(text, mark)) is not None or (value := ordinal_value(text)) is not None:
        return value
    labelled = re.fullmatch(r"(\d{1,4})(?:\.?|[.:)]? \D+)|\D+ \((\d{1,4})\)", text)
    return float(labelled[1] or labelled[2]) if labelled else None


def tick_value(text: str) -> float | None:
    return 1.0 if words.YES.are(text) else 0.0 if words.NO.are(text) else None


def rank_shape(agent: Array, value: Floats) -> tuple[bool, bool]:
    """Whether everybody's values run 1, 2, 3 ... (or 1, 1, 3), and whether anybody gives one value twice."""
    order = np.lexsort((value, agent))
    agent, value = agent[order], value[order]
    is_first = np.diff(agent, prepend=-1) != 0
    position = np.arange(len(agent)) - np.flatnonzero(is_first)[np.cumsum(is_first) - 1] + 1
    step = np.where(is_first, value, np.diff(value, prepend=0))
    return bool(((step == 0) | (step == 1) | (value == position)).all()), bool((step == 0).any())


def read_levels(
    layout: Layout, block: Array, agent: Array, names: Names, options: Options, notes: Notes
) -> tuple[Array, Array, Floats]:
    """The row, column and level (lower is better) of each accepted cell of a block of ranks or scores."""
    table = layout.body
    texts = [names.renamed(text) for text in table.words[table.used(block)]]
    mark = MARKS.get(options.decimal) or decimal_mark(texts)

    def convert(text: str) -> float:
        text = names.renamed(text)
        value = numeric_value(text, mark)
        value = tick_value(text) if value is None else value
        return value if value is not None else np.nan if words.is_no_answer(text) else np.inf

    value_of = table.lookup(block, convert, np.nan, np.float64)
    for word in np.flatnonzero(np.isinf(value_of))[:100]:
        text = table.words[word]
        notes.problem(
            f"{quoted(text)} is not a rank or a score. Say what number it stands for, or clear it.",
            table.place(np.flatnonzero((block == word).any(axis=1))),
            f'--rename "{one_line(text[:200])}=NUMBER"',
            Ask("rename", subject=text),
        )
    row, column = np.nonzero(np.isfinite(value_of)[block])
    value = value_of[block[row, column]]
    stated = [text for text in texts if (numeric_value(text, mark) or 0) > 0]
    best = options.best or layout.best or ("low" if stated and all(map(ordinal_value, stated)) else "")
    best = best or _direction(layout, agent[row], value, block.shape[1], notes)
    notes.found["best"] = best

    accepted: Mask = value > 0
    if best == "low" and _zero_is_best(layout, agent[row], value, options, notes):
        accepted = value >= 0
    if not accepted.all():
        refusals = listing([f"{v:g}" for v in np.unique(value[~accepted])], joiner="or")
        notes.notice(f"A value of {refusals} is read as not wanting that one at all.", table.name)
    return row[accepted], column[accepted], value[accepted] * (1 if best == "low" else -1)


def _direction(layout: Layout, agent: Array, value: Floats, columns: int, notes: Notes) -> str:
    wording, place = words.fold(layout.question), layout.table.name
    if words.ONE_IS_BEST.search(wording) or words.ONE_IS_WORST.search(wording):
        return "low" if words.ONE_IS_BEST.search(wording) else "high"
    says_rank, says_score = words.RANK.occur_in(wording), words.SCORE.occur_in(wording)
    if says_rank != says_score:
        return "low" if says_rank else "high"

    has_zero = bool((value == 0).any())
    agent, value = agent[value > 0], value[value > 0]
    top, bottom = np.zeros(agent.max(initial=0) + 1), np.full(agent.max(initial=0) + 1, np.inf)
    np.maximum.at(top, agent, value)
    np.minimum.at(bottom, agent, value)
    if not (top > bottom).any():
        return "high"
    if value.max() <= 1:
        notes.notice("The values run from 0 to 1, so they are read as scores: the highest is best.", place)
        return "high"
    runs_from_one, has_ties = rank_shape(agent, value)
    # Ratings on a short scale can happen to run 1, 2, 3 too, but then everybody rates everything.
    could_be_ratings = has_ties and (has_zero or len(value) == (top > 0).sum() * columns)
    if runs_from_one and not could_be_ratings:
        notes.notice("Everybody's numbers run 1, 2, 3 and so on, so they are read as ranks: 1 is best.", place)
        return "low"
    text = (
        f"The numbers run from {value.min():g} to {value.max():g}, and nothing says whether they are ranks "
        "(low is best) or scores (high is best). Say which."
    )
    notes.problem(text, place, "--best low|high", Ask("best", ("low", "high")))
    return ""


def _zero_is_best(layout: Layout, agent: Array, value: Floats, options: Options, notes: Notes) -> bool:
    if options.zero or options.best or not (value == 0).any():
        return options.zero == "best"
    if np.array_equal(np.sort(agent[value == 0]), np.unique(agent[value >= 0])):
        text = "Everybody has exactly one rank of 0. Say whether 0 is the best rank or means not wanted."
        notes.problem(text, layout.table.name, "--zero best|refused", Ask("zero", ("best", "refused")))
    return False
