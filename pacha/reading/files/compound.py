"""The streams of an OLE compound file, which is what holds an XLS workbook. See Microsoft's [MS-CFB]."""

import struct

_LAST_SECTOR = 0xFFFFFFFA
_SMALL_SECTOR = 64
_ENTRY = struct.Struct("<64sHB49xII4x")
_STREAM = 2


class Compound:
    def __init__(self, data: bytes) -> None:
        (shift,) = struct.unpack_from("<H", data, 30)
        if shift not in (9, 12):
            raise ValueError("no such sector size")
        self._size = 1 << shift
        self._body = memoryview(data)[self._size :]
        directory, _, self._small_below, self._small_table, _, more = struct.unpack_from("<6I", data, 48)
        self._table = self._read_table(list(_numbers(data[76:512])), more)
        listing = _chain(self._body, self._size, self._table, directory)
        entries = list(_ENTRY.iter_unpack(listing[: len(listing) // _ENTRY.size * _ENTRY.size]))
        self._small_body = entries[0][3]
        self.streams: dict[str, tuple[int, int]] = {}
        """The first sector and the length of each, by its name in lower case."""
        for name, length, kind, first, size in entries:
            if kind == _STREAM:
                self.streams.setdefault(name[: length - 2].decode("utf-16-le", "replace").lower(), (first, size))

    def read(self, name: str) -> bytes:
        first, size = self.streams[name]
        if size >= self._small_below:
            return _chain(self._body, self._size, self._table, first)[:size]
        body = _chain(self._body, self._size, self._table, self._small_body)
        table = _numbers(_chain(self._body, self._size, self._table, self._small_table))
        return _chain(memoryview(body), _SMALL_SECTOR, table, first)[:size]

    def _read_table(self, sectors: list[int], more: int) -> tuple[int, ...]:
        """The sector that follows each sector."""
        needed = len(self._body) // self._size // (self._size // 4) + 1
        while more <= _LAST_SECTOR and len(sectors) < needed:
            *listed, more = _numbers(self._sector(more))
            sectors += listed
        return _numbers(b"".join(self._sector(n) for n in sectors[:needed] if n <= _LAST_SECTOR))

    def _sector(self, number: int) -> bytes:
        return bytes(self._body[number * self._size : (number + 1) * self._size])


def _numbers(data: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)


def _chain(body: memoryview, size: int, table: tuple[int, ...], sector: int) -> bytes:
    parts: list[memoryview] = []
    while sector < len(table) and len(parts) * size <= len(body):
        parts.append(body[sector * size : (sector + 1) * size])
        sector = table[sector]
    return b"".join(parts)
