"""Weighing the proposed readings of a sheet. A clear winner is used; anything else becomes a question."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pacha.reading.cells.labels import choice_number, stem
from pacha.reading.cells.names import Names
from pacha.reading.cells.numbers import is_number
from pacha.reading.layouts import evidence
from pacha.reading.layouts.glimpse import Glimpse
from pacha.reading.layouts.layout import Layout, note_unused
from pacha.reading.layouts.rivals import ask_which
from pacha.reading.options import Options
from pacha.text import clean, key, listing, quoted

_FLAW = 5
"""What each flaw costs: more than the wording or the shape alone can make up for."""
_CONVINCING = 3
"""The score of a ranking under numbered headers, or of bare ranks."""


@dataclass(frozen=True, eq=False)
class Weighed:
    glimpse: Glimpse
    wording: int
    shape: int
    flaws: list[str]
    score: int

    @classmethod
    def of(cls, layout: Layout, known: Names | None, options: Options) -> "Weighed":
        glimpse = Glimpse(layout, known, options)
        wording, shape, flaws = evidence.wording(glimpse), evidence.shape(glimpse), evidence.flaws(glimpse)
        # Whoever says which way the numbers run expects numbers.
        is_expected = bool(glimpse.values and (options.best or options.zero))
        return cls(glimpse, wording, shape, flaws, wording + shape + is_expected - _FLAW * len(flaws))

    @property
    def layout(self) -> Layout:
        return self.glimpse.layout

    def overlaps(self, other: "Weighed") -> bool:
        """Whether the two read the same cells in different ways, as against reading different questions."""
        ours, theirs = self.layout, other.layout
        return ours.table.transposed != theirs.table.transposed or bool({*ours.taken, *ours.ids} & set(theirs.taken))


def judge(proposals: Sequence[Layout], known: Names | None, options: Options) -> Layout:
    """Raises InputError, with a question, if there is no clear winner."""
    weighed = [each for layout in proposals for each in _with_variant(layout, known, options)]
    weighed = [_beside_ranks(each, weighed) for each in weighed]
    asked_for = _matching(weighed, options.question)
    ranked = sorted(asked_for or weighed, key=lambda each: -each.score)
    best = ranked[0]
    rivals = [best]
    for other in ranked[1:]:
        if _is_rival(other, best, known) and not any(_loses_to(other, rival) for rival in rivals):
            rivals.append(other)
    if branches := _branches(rivals):
        return branches
    is_stated = options.layout or options.choice_columns or options.rank_column
    is_unmarked = best.score < 1 and not (len(weighed) == 1 and evidence.leaves_nothing_open(best.glimpse))
    is_implausible = not (known or is_stated) and (best.flaws or is_unmarked)
    if is_implausible:
        rivals += [each for each in ranked if each not in rivals and each.wording + each.shape >= _CONVINCING]
    if len(rivals) > 1 or is_implausible or (best.layout.doubt and not is_stated and not known):
        ask_which([rival.glimpse for rival in rivals], _reason(rivals), [each.layout for each in weighed])

    plausible = [each for each in weighed if not each.flaws and not each.overlaps(best)]
    others = [each for each in plausible if known or each.shape >= evidence.RANKING]
    layout = note_unused(best.layout, [c for each in others for c in each.layout.choices])
    if options.question and not asked_for:
        layout = replace(layout, notices=[*layout.notices, f"No question is worded {quoted(options.question)}."])
    return layout


def _branches(rivals: list[Weighed]) -> Layout | None:
    """The rivals as one, if nobody answered two of them: a form that asks each year its own question."""
    layouts = [rival.layout for rival in rivals]
    first = layouts[0]
    are_alike = all((each.kind, each.header, each.best) == (first.kind, first.header, first.best) for each in layouts)
    if (
        len(rivals) < 2
        or not are_alike
        or first.kind == "long"
        or any(each.flaws or each.layout.doubt for each in rivals)
    ):
        return None
    if np.sum([each.body.cells[:, list(each.choices)].any(axis=1) for each in layouts], axis=0).max() > 1:
        return None
    notice = (
        f"Nobody answered more than one of {listing([quoted(each.question) for each in layouts])}, so all are read."
    )
    choices, houses = [c for each in layouts for c in each.choices], [name for each in layouts for name in each.houses]
    return note_unused(replace(first, choices=choices, houses=houses, notices=[*first.notices, notice]), ())


def _with_variant(layout: Layout, known: Names | None, options: Options) -> Iterator[Weighed]:
    """The proposal, and the same without any columns that are unlike the rest."""
    whole = Weighed.of(layout, known, options)
    odd = [] if options.choice_columns else evidence.strangers(whole.glimpse)
    kept = [c for c in layout.choices if c not in odd]
    if not odd or len(kept) < 2:
        yield whole
        return
    labels, body = layout.header.labels, layout.body
    is_figures = {c: body.share(c, is_number) > 0.5 for c in layout.choices}
    is_in_series = choice_number(labels[odd[0]]) is not None and stem(labels[odd[0]]) == stem(labels[kept[0]])
    # Text among numbers is plainly something else. Otherwise only the officer knows.
    is_plain = all(is_figures[c] != is_figures[kept[0]] for c in odd) or not (is_in_series or is_figures[odd[0]])
    doubt = "" if is_plain else f"{listing([quoted(labels[c]) for c in odd])} may or may not hold choices."
    yield Weighed.of(replace(layout, doubt=doubt or layout.doubt), known, options)
    yield Weighed.of(note_unused(replace(layout, choices=kept, doubt=doubt or layout.doubt), odd), known, options)


def _beside_ranks(each: Weighed, weighed: list[Weighed]) -> Weighed:
    """A few columns of a grid, or the ranks of a long table, can look like choices among small numbers."""
    own = set(each.layout.choices)
    for other in weighed if not each.layout.table.transposed else ():
        layout = other.layout
        is_in_grid = layout.kind == "grid" and other.shape == evidence.RANKS and own < set(layout.choices)
        is_rank_column = own == {layout.value} and evidence.counts_from_one(other.glimpse)
        if not other.flaws and (is_in_grid or is_rank_column):
            return replace(each, flaws=[*each.flaws, "its columns hold the ranks"], score=each.score - _FLAW)
    return each


def _matching(weighed: list[Weighed], question: str) -> list[Weighed]:
    wanted = key(clean(question))
    exact = [each for each in weighed if wanted and key(each.layout.question) == wanted]
    return exact or [each for each in weighed if wanted and wanted in key(each.layout.question)]


def _is_rival(other: Weighed, best: Weighed, known: Names | None) -> bool:
    if best.layout.doubt and other.layout.doubt == best.layout.doubt:
        return True
    if other.overlaps(best):
        return other.score == best.score or bool(best.flaws and len(other.flaws) <= len(best.flaws))
    if len(other.flaws) > len(best.flaws):
        return False
    if (
        known
        and other.layout.kind == best.layout.kind
        and len(other.layout.choices) + (other.layout.kind == "list") > 1
    ):
        return True
    # Another question is a rival only if it could stand as the choices by itself.
    is_question = other.shape >= evidence.RANKING or other.layout.is_grid or other.wording == evidence.SAYS_CHOICES
    is_close = other.shape >= evidence.RANKING and other.score >= best.score - 1
    return other.score == best.score or is_close or (is_question and other.shape > 0 and other.score >= _CONVINCING)


def _loses_to(other: Weighed, rival: Weighed) -> bool:
    """Whether it is only a worse reading of the cells that a rival reads."""
    is_doubted = other.layout.doubt and other.layout.doubt == rival.layout.doubt
    return other.overlaps(rival) and other.score < rival.score and not rival.flaws and not is_doubted


def _reason(rivals: list[Weighed]) -> str:
    best = rivals[0]
    if best.layout.doubt:
        return best.layout.doubt
    if flaws := list(dict.fromkeys(flaw for rival in rivals for flaw in rival.flaws)):
        return f"It is not clear where the choices are: {'; '.join(flaws[:3])}."
    if len(rivals) == 1:
        return "Nothing marks any column as the choices."
    if any(rival.overlaps(best) for rival in rivals[1:]):
        return "It can be read in more than one way."
    return f"There is more than one set of choices: {listing([quoted(rival.layout.question) for rival in rivals])}."
