"""Texts that are too long for an Excel cell. The cell holds a stub, and a sheet of their own holds them in parts."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable

import pandas as pd

from pacha.text import clean

SHEET = "Long texts"
COLUMNS = ("text", "part", "content")

_CELL = 32_767
"""Excel counts in UTF-16, where a character takes one unit or two."""
_PART = 16_000
_SHOWN = 200


def is_too_long(text: str) -> bool:
    return len(text) > _CELL // 2 and len(text.encode("utf-16-le", "surrogatepass")) > 2 * _CELL


def stub(text: str) -> str:
    """The text's beginning, and a digest of the whole by which to find the rest."""
    text = clean(text)
    return f"{text[:_SHOWN]}… [in full in the sheet {SHEET}, as {_digest(text)}]"


def in_parts(texts: Iterable[str]) -> pd.DataFrame:
    """Each part stands between bars, since reading a cell trims its ends."""
    rows = []
    for text in dict.fromkeys(map(clean, texts)):
        digest = _digest(text)
        for part, first in enumerate(range(0, len(text), _PART), 1):
            rows.append((digest, part, f"|{text[first : first + _PART]}|"))
    return pd.DataFrame(rows, columns=COLUMNS)


def by_stub(rows: Iterable[tuple[str, ...]]) -> dict[str, str]:
    """The whole texts. One that was altered no longer answers to the stub in its cell."""
    parts = defaultdict(list)
    for digest, part, content in rows:
        parts[digest].append((part.zfill(9), content[1:-1]))
    texts = ("".join(content for _, content in sorted(own)) for own in parts.values())
    return {stub(text): text for text in texts}


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]
