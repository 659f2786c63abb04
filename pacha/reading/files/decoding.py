"""From bytes to text."""

import codecs
import re
import unicodedata
from collections.abc import Collection

from charset_normalizer import from_bytes

from pacha.errors import Ask
from pacha.notes import stop
from pacha.text import key

CODE_PAGES = (
    "cp1252", "cp1250", "mac_roman", "cp1251", "cp1254", "cp1253", "cp1257", "cp1255", "cp1256", "cp850", "cp874",
    "cp932", "gb18030", "cp949", "cp950", "koi8_r", "iso8859_2", "cp866",
)  # fmt: skip
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN = ("cp1252", "cp1250", "mac_roman", "cp850")
"""Tried in this order: too alike for statistics to tell apart in a short file."""
_SAMPLE = 200_000
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_USUAL_SYMBOLS = "‘’“”„–—…•€£§°ºª«»×\xa0"
_ASK = Ask("encoding", ("utf-8", "utf-16", *CODE_PAGES))


def foreign_words(text: str) -> set[str]:
    """The words with letters beyond ASCII, which only the right code page spells right."""
    return {key(word) for word in _WORD.findall(unicodedata.normalize("NFC", text)) if not word.isascii()}


def certain_text(data: bytes) -> str | None:
    """The text, if the bytes themselves say how they are encoded."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    head = data[:2000]
    if encoding == "utf-8-sig" and head.count(0) > len(head) / 5:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def decode(file: str, data: bytes, encoding: str, known_words: Collection[str]) -> tuple[str, str]:
    """The text, and a notice if its encoding was a guess. `known_words` are `foreign_words` of the other files."""
    text, notice = certain_text(data), ""
    if text is None:
        text, used = _legacy(file, data, encoding, known_words)
        if not encoding:
            notice = f"It is not UTF-8 and was read as {used}. If any letters look wrong, set the encoding."
    head = text[:4000]
    if len(re.findall(r"[\x01-\x08\x0e-\x1a]", head)) > 1 + len(head) / 100 or head.startswith("%PDF"):
        stop("This is not a spreadsheet, or it is damaged. Save it from Excel as XLSX or CSV.", file)
    return text, notice


def _legacy(file: str, data: bytes, encoding: str, known_words: Collection[str]) -> tuple[str, str]:
    if encoding:
        try:
            return data.decode(encoding), encoding
        except (LookupError, ValueError):
            stop(f"It cannot be read as {encoding}. Choose another encoding.", file, "--encoding NAME", _ASK)
    if any(data.startswith(mark) for mark, _ in _MARKS):
        stop("It is cut short or damaged. Export it again.", file)

    lines = b"\n".join(line for line in data[: 50 * _SAMPLE].splitlines() if not line.isascii())
    sample = (lines or data[-_SAMPLE:])[:_SAMPLE].rsplit(b"\n", len(lines) > _SAMPLE)[0]
    readings = {name: text for name in CODE_PAGES if (text := _attempt(sample, name)) is not None}
    mended = _mend_utf8(sample)
    if re.search("[^\x00-\x7f]", sample.decode("utf-8", "ignore")) and _oddness(mended) == 0:
        return _mend_utf8(data), "UTF-8 with stray Windows-1252 letters"

    def agreement(name: str) -> int:
        return sum(word in known_words for word in foreign_words(readings[name]))

    agreeing = [name for name in sorted(readings, key=agreement, reverse=True) if agreement(name)]
    latin = [name for name in _LATIN if name in readings and _oddness(readings[name]) == 0]
    # Turkish ş and ğ come out in Windows-1252 as þ and ð, which only Icelandic uses.
    if "cp1254" in readings and re.search("[þðÞÐ]", readings.get("cp1252", "")) and latin[:1] == ["cp1252"]:
        latin = ["cp1254"]
    guessed = [] if agreeing or latin else [m.encoding for m in from_bytes(sample, cp_isolation=list(readings))]
    for name in (*agreeing, *latin, *guessed, *sorted(readings, key=lambda name: _oddness(readings[name]))):
        if (text := _attempt(data, name)) is not None:
            return text, name
    stop("Its encoding is unknown. Save it from Excel as XLSX or as CSV UTF-8.", file, "--encoding NAME", _ASK)


def _attempt(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _mend_utf8(data: bytes) -> str:
    def as_windows(stray: re.Match[str]) -> str:
        return bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace")

    return re.sub("[\udc80-\udcff]", as_windows, data.decode("utf-8-sig", "surrogateescape"))


def _oddness(text: str) -> int:
    """How many words are unlike any in a Latin alphabet: with a symbol in them, mostly accents, or a stray capital."""
    odd = 0
    for word in set(_WORD.findall(re.sub(f"[{_USUAL_SYMBOLS}]", " ", text))):
        if not word.isascii():
            foreign = [c for c in word if not c.isascii()]
            odd += (
                not word.isalpha()
                or max(foreign) > "\u024f"
                or (len(foreign) > 2 and len(foreign) > 0.6 * len(word))
                or (not word.isupper() and any(c.isupper() and not c.isascii() for c in word[1:]))
            )
    return odd
