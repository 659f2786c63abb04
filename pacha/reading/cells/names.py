"""Finding the houses' names in cells and headers."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from rapidfuzz import fuzz, process

from pacha.reading.cells.numbers import number
from pacha.reading.cells.words import is_no_answer
from pacha.text import clean, key

UNKNOWN, BLANK = -2, -1
TIE = " = "

LIST_SEPARATORS = (";", "；", "\n", "|", "→", ">", "、", "，", ",", " ")
_NUMBERING = re.compile(r"^\(?(?:\d{1,3}|[a-z])(?:[.):]| -) +|^\d{1,3}[.)](?=[^\W\d])")
_HEADER_BREAK = re.compile(r" - |[:?.] |[ _/:.>-]")
_BRACKETS = re.compile(r"[\[({](.+)[\])}]")


class Tied(str):
    """An item of a list that is as good as the one before it."""


def unbraced(text: str) -> str:
    """A list written as {Oak} {Elm} or [Oak][Elm], with a line for each item. Other text is left alone."""
    for opening, closing in ("{}", "[]"):
        if text.startswith(opening) and text.endswith(closing):
            items = re.split(rf"\{closing}[ ,;]*\{opening}", text[1:-1])
            if len(items) > 1 or (opening == "{" and not re.search("[,;]", text)):
                return "\n".join(items)
    return text


def unnumbered(text: str) -> str:
    return _NUMBERING.sub("", text)


def unadorned(name_key: str) -> str:
    """A key without a leading "3. ", a final full stop or a needless ".0"."""
    return re.sub(r"(?<=\d)[.,]0+$|\.$", "", _NUMBERING.sub("", name_key))


def tags(name: str) -> list[str]:
    """What tells "Supervisor 12" from "Supervisor 13" and "Block A" from "Block B". Neither is a slip for the other."""
    parts = key(name).split()
    return [part for part in parts if len(part) == 1 or re.search(r"\d|^[ivx]+$", part)]


class Names:
    """The known names. A text matches by its `key`, or failing that by its unadorned key if only one name has it."""

    def __init__(self, names: Sequence[str], rename: Mapping[str, str] | None = None) -> None:
        self.names = names
        self._exact = {key(name): i for i, name in enumerate(names)}
        self._rename = {key(clean(old)): clean(new) for old, new in (rename or {}).items()}

    @cached_property
    def _loose(self) -> dict[str, int]:
        loose: dict[str, int] = {}
        for name_key, i in self._exact.items():
            bare = unadorned(name_key)
            loose[bare] = UNKNOWN if bare in loose else i
        return loose

    def renamed(self, text: str) -> str:
        return self._rename.get(key(text), text) if self._rename else text

    def find(self, text: str) -> int:
        """The name's index, BLANK for any way of saying "none", or UNKNOWN."""
        text = self.renamed(text)
        text_key = key(text)
        if (found := self._exact.get(text_key)) is not None:
            return found
        bare = unadorned(text_key)
        found = self._loose.get(bare, UNKNOWN) if len(text) < 400 else UNKNOWN
        # "3. Lab" is not "2. Lab".
        if found >= 0 and not (_NUMBERING.match(text_key) and _NUMBERING.match(key(self.names[found]))):
            return found
        return BLANK if is_no_answer(text) or number(text) in (0, -1, -9, -99, -999) else UNKNOWN

    def has(self, text: str) -> bool:
        return self.find(text) >= 0

    def is_exact(self, text: str) -> bool:
        return key(text) in self._exact

    def nearest(self, text: str, most: int = 3, least_score: int = 60) -> list[str]:
        keys = list(self._exact)
        found = process.extract(key(text[:200]), keys, scorer=fuzz.ratio, limit=most, score_cutoff=least_score)
        if not found and least_score <= 60:
            found = process.extract(key(text[:200]), keys, scorer=fuzz.WRatio, limit=most, score_cutoff=86)
        return [self.names[self._exact[match]] for match, _, _ in found]

    def in_header(self, header: str) -> tuple[str, str] | None:
        """A header like "Rank these [Oak]" as the part that names a house, and the rest with * in that place."""
        if not header or len(header) > 1000:
            return None
        for start, end in sorted(header_parts(header), key=lambda span: span[0] - span[1]):
            if self.has(part := header[start:end].strip()):
                return part, f"{header[:start]}*{header[end:]}"
        return None

    def split(self, text: str, usual: str = ";") -> list[str]:
        """A cell's list of names, even where a name holds the separator."""
        if self.find(text) != UNKNOWN:
            return [text]
        if TIE in text and not any(TIE in name for name in self.names):
            return self._split_with_ties(text, usual)
        if (bare := unbraced(text)) != text:
            return [item.strip() for item in bare.split("\n") if item.strip()]
        best: tuple[int, list[str]] = (0, [text])
        for separator in dict.fromkeys((usual, *LIST_SEPARATORS)):
            if separator in text:
                items, known = self._split_on(text, separator)
                if known == len(items):
                    return items
                if separator != " " and (known > best[0] or (separator == usual and len(best[1]) == 1)):
                    best = known, items
        return best[1]

    def _split_with_ties(self, text: str, usual: str) -> list[str]:
        """The items of "Oak = Elm > Ash". One that is tied with the one before it is a `Tied`."""
        items: list[str] = []
        for piece in filter(None, map(str.strip, text.split(TIE))):
            first, *others = self.split(piece, usual) or [""]
            items += [Tied(first) if items else first, *others]
        return items

    def _split_on(self, text: str, separator: str) -> tuple[list[str], int]:
        pieces = text.removeprefix("[").removesuffix("]").split(separator) if text[0] == "[" else text.split(separator)
        longest = self._most_pieces[separator]
        items, known, at = [], 0, 0
        while at < len(pieces):
            for end in range(min(len(pieces), at + longest), at, -1):
                item = separator.join(pieces[at:end]).strip()
                if (found := self.find(item)) == UNKNOWN and item[:1] in "'\"" and self.has(item[1:-1]):
                    item, found = item[1:-1], 0
                if found != UNKNOWN:
                    break
            if item:
                items.append(item)
                known += found != UNKNOWN
            at = end
        return items, known

    @cached_property
    def _most_pieces(self) -> dict[str, int]:
        spellings = (*self.names, *self._rename)
        return {s: 1 + max((name.count(s) for name in spellings), default=0) for s in LIST_SEPARATORS}

    def is_two_names(self, item: str, separator: str) -> bool:
        """Whether a list's item, such as "Art, Design", could as well be several names."""
        return separator in item and all(self.has(piece.strip()) for piece in item.split(separator))


def header_parts(header: str) -> Iterator[tuple[int, int]]:
    """The spans of a header that might be a name: all of it, what is in brackets, and each side of a break."""
    yield 0, len(header)
    for opening in re.finditer(r"[\[({]", header):
        if inside := _BRACKETS.match(header, opening.start()):
            yield inside.span(1)
        yield 0, opening.start()
    for gap in _HEADER_BREAK.finditer(header):
        yield gap.end(), len(header)
        if gap[0] != " ":
            yield 0, gap.start()
