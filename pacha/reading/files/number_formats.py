"""The number formats that change what a cell means: padded ids, and durations.

Every other format only rounds or decorates, so it is ignored. No format makes a number less exact.
"""

import math
import operator
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from pacha.reading.files.workbook_worker import as_shown

BUILT_IN = {46: "[h]:mm:ss"}
"""Those that matter of the formats which a workbook names by number alone."""

_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|h+|m+|s+|\.0+|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d+)?)\]")
_COMPARE = {
    "<": operator.lt, "<=": operator.le, "=": operator.eq, "<>": operator.ne, ">=": operator.ge, ">": operator.gt,
}  # fmt: skip
_ELAPSED = re.compile(r"\[(?:h+|m+|s+)\]", re.IGNORECASE)
_UNIT = re.compile(r"\[?([hms])+\]?", re.IGNORECASE)
_NO_ID = re.compile(r"[.,%/@dmyhseg]", re.IGNORECASE)
_DIGITS = ("0", "#", "?")
_MILLISECONDS = {"h": 3_600_000, "m": 60_000, "s": 1000}


class _Section(NamedTuple):
    """One of the parts that semicolons divide a format into."""

    tokens: tuple[str, ...]
    condition: tuple[str, float] | None
    is_duration: bool
    is_padded: bool


def matters(code: str) -> bool:
    return any(section.is_duration or section.is_padded for section in _sections(code))


def shown(value: float, code: str) -> str | None:
    """The number under this format, or None where the format is to be ignored."""
    section = _section_for(value, _sections(code))
    if section is None or not math.isfinite(value) or abs(value) >= 1e30:
        return None
    if section.is_duration:
        return ("-" if value < 0 else "") + _duration(round(abs(value) * 86_400_000), section.tokens)
    if section.is_padded and (digits := as_shown(value)).isdigit():
        return _padded(digits, section.tokens)
    return None


@lru_cache(maxsize=256)
def _sections(code: str) -> tuple[_Section, ...]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return tuple(_section(tokens) for tokens in parts[:3])


def _section(tokens: list[str]) -> _Section:
    conditions = [(found[1], float(found[2])) for found in map(_CONDITION.fullmatch, tokens) if found]
    is_money = any(unicodedata.category(c) == "Sc" for token in tokens for c in _literal(token))
    is_padded = tokens.count("0") > 1 and not is_money and not any(map(_NO_ID.match, tokens))
    is_duration = any(map(_ELAPSED.fullmatch, tokens))
    return _Section(tuple(tokens), conditions[0] if conditions else None, is_duration, is_padded)


def _section_for(value: float, sections: tuple[_Section, ...]) -> _Section | None:
    if sections[0].condition is None:
        return sections[2] if value == 0 and len(sections) == 3 else sections[0]
    for section in sections:
        if section.condition is None or _COMPARE[section.condition[0]](value, section.condition[1]):
            return section
    return None


def _literal(token: str) -> str:
    """What a token prints, if it is no placeholder. Colours, locales and spacing print nothing."""
    if token.startswith("[$"):
        return "¤" if token[2] not in "-]" else ""
    if token[0] in "[_*":
        return ""
    return token[1:-1] if token[0] == '"' else token.removeprefix("\\")


def _padded(digits: str, tokens: tuple[str, ...]) -> str:
    """Digits fill their places from the right, and the first place takes all that are left."""
    first = next(i for i, token in enumerate(tokens) if token in _DIGITS)
    text = ""
    for i in reversed(range(len(tokens))):
        if tokens[i] not in _DIGITS:
            text = _literal(tokens[i]) + text
            continue
        cut = 0 if i == first else -1
        text = (digits[cut:] or ("0" if tokens[i] == "0" else "")) + text
        digits = digits[:cut]
    return text


def _duration(milliseconds: int, tokens: tuple[str, ...]) -> str:
    """What the format would round away follows its last unit: as seconds after h:mm, or else as decimals."""
    parts: list[str] = []
    units, last, decimals = "", 0, 0
    for token in tokens:
        if unit := _UNIT.fullmatch(token):
            units += unit[1].lower()
            whole, milliseconds = divmod(milliseconds, _MILLISECONDS[units[-1]])
            last = len(parts)
            parts.append(str(whole).zfill(len(token.strip("[]"))))
        elif token.startswith(".0"):
            decimals = len(token) - 1
        else:
            parts.append(_literal(token))
    if milliseconds and units == "hm":
        seconds, milliseconds = divmod(milliseconds, 1000)
        parts[last] += f":{seconds:02}"
        units += "s"
    fraction = f"{milliseconds / _MILLISECONDS[units[-1]]:.7f}"[2:].rstrip("0").ljust(decimals, "0")
    if fraction:
        parts[last] += f".{fraction}"
    return "".join(parts)
