"""The number styles of an ODS file, as Excel's format codes."""

import re

from pacha.reading.files import number_formats
from pacha.reading.files.zipped import TRUE, attributes, text_of

_DATA_STYLE = re.compile(rb"<number:(number|time)-style\b([^>]*)(?<!/)>(.*?)(?:</number:\1-style>|\Z)", re.DOTALL)
_PART = re.compile(rb"<number:([\w-]+)([^>]*)>([^<]*)")
_MAP = re.compile(rb"""<style:map\s((?:"[^"]*"|'[^']*'|[^>"'])*)>""")
_CELL_STYLE = re.compile(rb"<style:style\s([^>]*)>")
_UNITS = {b"hours": "h", b"minutes": "m", b"seconds": "s"}
_MOST_DIGITS = 100


def formats_in(xml: bytes) -> dict[bytes, str]:
    """The formats that matter, by the name of the cell style."""
    codes = _codes(xml)
    styles = {tag.get(b"name", b""): tag for tag in map(attributes, _CELL_STYLE.findall(xml))}
    formats = {}
    for name, style in styles.items():
        # The count ends a circle of parents.
        for _ in range(20):
            if b"data-style-name" not in style:
                style = styles.get(style.get(b"parent-style-name", b""), {})
        code = codes.get(style.get(b"data-style-name", b""), "")
        if number_formats.matters(code):
            formats[name] = code
    return formats


def _codes(xml: bytes) -> dict[bytes, str]:
    styles = [(attributes(tag), body) for _, tag, body in _DATA_STYLE.findall(xml)]
    plain = {tag.get(b"name", b""): _code(tag, body) for tag, body in styles}
    codes = {}
    for tag, body in styles:
        sections = []
        for case in map(attributes, _MAP.findall(body)):
            condition = text_of(case.get(b"condition", b"")).removeprefix("value()").replace("!=", "<>")
            sections.append(f"[{condition}]{plain.get(case.get(b'apply-style-name', b''), '')}")
        name = tag.get(b"name", b"")
        codes[name] = ";".join([*sections, plain[name]])
    return codes


def _code(style: dict[bytes, bytes], body: bytes) -> str:
    tokens: list[str] = []
    is_elapsed = style.get(b"truncate-on-overflow") == b"false"
    digits: list[str] = []
    digits_at = 0
    for kind, opening, text in _PART.findall(body):
        tag = attributes(opening)
        literal = "".join(f"\\{c}" for c in text_of(text))
        decimals = min(int(tag.get(b"decimal-places", 0)), _MOST_DIGITS)
        if kind == b"text":
            tokens.append(literal)
        elif kind == b"number" and not decimals and tag.get(b"grouping") not in TRUE:
            digits = ["0"] * min(int(tag.get(b"min-integer-digits", 1)), _MOST_DIGITS)
            digits_at = len(tokens)
        elif kind == b"embedded-text":
            position = min(int(tag.get(b"position", 0)), _MOST_DIGITS)
            digits = ["#"] * (position + 1 - len(digits)) + digits
            digits[-1 - position] += literal
        elif kind in _UNITS:
            unit = _UNITS[kind] * (2 if tag.get(b"style") == b"long" else 1)
            tokens.append(f"[{unit}]" if is_elapsed else unit)
            tokens.append("." + "0" * decimals if decimals else "")
            is_elapsed = False
        elif kind != b"fill-character":
            return ""
    return "".join([*tokens[:digits_at], *digits, *tokens[digits_at:]])
