"""Reading the XML inside XLSX and ODS files a piece at a time, at the speed of a regular expression."""

import html
import re
import zipfile
from collections.abc import Iterator
from typing import IO

_ATTRIBUTE = re.compile(rb"""([\w.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_BLOCK = 4 * 2**20
_ROW_ENDS = (b"</row>", b"</x:row>", b"</table:table-row>")
_LONGEST_ROW = 16 * _BLOCK

TRUE = (b"1", b"true")


def attributes(tag: bytes) -> dict[bytes, bytes]:
    """By name, without any prefix."""
    return {name: double or single for name, double, single in _ATTRIBUTE.findall(tag)}


def text_of(xml: bytes) -> str:
    return html.unescape(xml.decode("utf-8", "replace"))


def pieces(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """A member's bytes, a few megabytes at a time, cut between rows."""
    with archive.open(name) as stream:
        yield from _cut(stream)


def _cut(stream: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    while block := stream.read(_BLOCK):
        rest += block
        cut = next((at + len(end) for end in _ROW_ENDS if (at := rest.rfind(end)) >= 0), 0)
        if not cut and len(rest) > _LONGEST_ROW:
            cut = rest.rfind(b"<", len(rest) - _BLOCK) % (len(rest) + 1)
        if cut:
            yield rest[:cut]
            rest = rest[cut:]
    yield rest
