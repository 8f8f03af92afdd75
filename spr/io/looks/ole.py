"""The workbook's stream in an OLE compound file, the container of XLS, after Microsoft's [MS-CFB]."""

import struct
from collections.abc import Sequence

_NO_SECTOR = 0xFFFFFFFA  # and above: the end of a chain, or a free sector
_ENTRY_BYTES = 128
_SMALL_SECTOR_BYTES = 64
_SMALL_STREAM_BYTES = 4096  # a shorter stream is kept in small sectors, inside the root entry's stream


def workbook_stream(content: bytes) -> bytes:
    """The records of the workbook in an XLS file's bytes. Raises ValueError or struct.error if it has none.

    Parameters
    ----------
    content
        The file's bytes.
    """
    (shift,) = struct.unpack_from("<H", content, 30)
    directory_start, _, _, small_table_start, _, more_listed = struct.unpack_from("<6I", content, 48)
    sector_bytes = 1 << shift
    sectors = _cut(content, sector_bytes)[1:]  # the header fills the first

    # The header lists the first sectors of the table that links all sectors, and a chain lists the others.
    listed = list(struct.unpack_from("<109I", content, 76))
    for _ in sectors:
        if more_listed >= len(sectors):
            break
        *more, more_listed = _numbers(sectors[more_listed])
        listed += more
    table = _numbers(b"".join(sectors[number] for number in listed[: len(sectors)] if number < len(sectors)))

    entries = _cut(_chain(sectors, table, directory_start), _ENTRY_BYTES)
    for entry in entries:
        name = entry[:64].decode("utf-16-le", errors="replace").partition("\0")[0]
        if name.lower() in ("workbook", "book"):
            start, size = struct.unpack_from("<II", entry, 116)
            if size < _SMALL_STREAM_BYTES:
                (root_start,) = struct.unpack_from("<I", entries[0], 116)
                small_sectors = _cut(_chain(sectors, table, root_start), _SMALL_SECTOR_BYTES)
                small_table = _numbers(_chain(sectors, table, small_table_start))
                return _chain(small_sectors, small_table, start)[:size]
            return _chain(sectors, table, start)[:size]
    raise ValueError("it holds no workbook")


def _cut(content: bytes, size: int) -> list[bytes]:
    return [content[start : start + size] for start in range(0, len(content), size)]


def _numbers(content: bytes) -> Sequence[int]:
    return struct.unpack_from(f"<{len(content) // 4}I", content)


def _chain(sectors: list[bytes], table: Sequence[int], number: int) -> bytes:
    parts: list[bytes] = []
    while number < _NO_SECTOR:
        if len(parts) > len(sectors):
            raise ValueError("a chain of sectors runs in a circle")
        parts.append(sectors[number])
        number = table[number]
    return b"".join(parts)
