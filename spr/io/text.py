"""The bytes of a file, unpacked, and its text in whatever encoding it was saved."""

import codecs
import gzip
import io
import os
import unicodedata
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from spr.io import limits
from spr.io.code_pages import guess_code_page
from spr.model.atomic import PathLike
from spr.model.errors import SprError

CHUNK = 1 << 16  # small enough for its cells to stay in the processor's cache

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


class Decoded(NamedTuple):
    """A file's text.

    Parameters
    ----------
    text
        The text, with every line end as a line feed.
    guess
        The code page, where nothing in the file told it.
    """

    text: str
    guess: str = ""


def read_text(path: PathLike, encoding: str | None = None) -> str:
    """A file's text, with every line end as a line feed.

    Parameters
    ----------
    path
        The file.
    encoding
        The encoding of a text file. By default it is told by its mark, or guessed.
    """
    return decode(read_bytes(path), str(path), encoding).text


def read_bytes(path: PathLike) -> bytes:
    """A file's bytes, unpacked if it is a gzip file.

    Parameters
    ----------
    path
        The file.
    """
    try:
        with Path(path).open("rb") as file:
            limits.require_size(os.fstat(file.fileno()).st_size, limits.MOST_FILE_BYTES, str(path))
            content = b"".join(_chunks(file, str(path)))
    except FileNotFoundError:
        raise SprError(f"{path}: there is no such file.\nCheck the name and the folder.") from None
    except OSError as fault:
        cause = "it is a folder" if os.path.isdir(path) else fault.strerror  # noqa: PTH112 (never raises)
        raise SprError(f"{path}: cannot be read: {cause}.\nGive a file that you may read.") from None
    return _gunzipped(content, str(path)) if content.startswith(b"\x1f\x8b") else content


def _chunks(file: io.BufferedIOBase, source: str, *, unpacked: bool = False) -> Iterator[bytes]:
    size = 0
    while chunk := file.read(CHUNK):
        size += len(chunk)
        limits.require_size(size, limits.MOST_FILE_BYTES, source, unpacked=unpacked)
        yield chunk


def _gunzipped(packed: bytes, source: str) -> bytes:
    try:
        # Measured before it is kept, so that a file past the limit takes no memory.
        for _ in _chunks(gzip.GzipFile(fileobj=io.BytesIO(packed)), source, unpacked=True):
            pass
        return gzip.decompress(packed)
    except (OSError, EOFError, zlib.error):
        raise SprError(f"{source}: the gzip file is damaged or cut short.\nGet it again.") from None


def decode(content: bytes, source: str, encoding: str | None = None) -> Decoded:
    """The text in a file's bytes. A file that is empty or no text is refused.

    Parameters
    ----------
    content
        The file's bytes.
    source
        Names the file in messages.
    encoding
        The encoding of a text file. By default it is told by its mark, or guessed.
    """
    encoding, guess = _marked_encoding(content) or encoding, ""
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise SprError(f"Unknown encoding {encoding!r}. Use a name such as utf-8 or cp1252.") from None
    except UnicodeError:
        if encoding:
            raise SprError(
                f"{source}: it is not valid {encoding} text, or it is cut short.\nSave it again as UTF-8."
            ) from None
        guess = guess_code_page(content)
        text = content.decode(guess, errors="replace")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise SprError(f"{source}: it is neither text nor a workbook.\nSave it as CSV or XLSX.")
    if not text or text.isspace():
        raise SprError(f"{source}: the file is empty.\nCheck that it was saved.")
    return Decoded(text.replace("\r\n", "\n").replace("\r", "\n"), guess)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # UTF-16 without a mark: digits and separators have a zero as every second byte.
    head = content[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def blocks(text: str, separator: str = "\n") -> Iterator[str]:
    """A long text in pieces that end at a separator, so that it is never split all at once.

    Parameters
    ----------
    text
        The whole text.
    separator
        What a piece ends with.
    """
    start = 0
    while start < len(text):
        end = text.find(separator, start + CHUNK) + 1 or len(text)
        yield text[start:end]
        start = end


def folded(text: str) -> str:
    """A name without regard to case, spacing, or how its accents are composed.

    Parameters
    ----------
    text
        The name.
    """
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def quoted(text: str) -> str:
    """A user's text, short enough for a message.

    Parameters
    ----------
    text
        The text, of any length.
    """
    return repr(text if len(text) <= 40 else text[:37] + "...")
