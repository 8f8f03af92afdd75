"""Where a front comes from: the files that it was solved from, and when."""

import datetime
import hashlib
from pathlib import Path
from typing import NamedTuple, Self


class InputFile(NamedTuple):
    """A file that a front was solved from.

    Parameters
    ----------
    path
        Its absolute path at the time.
    sha256
        The digest of its bytes at the time.
    start
        Whether it held today's plan, and not the stops or their distances.
    """

    path: str
    sha256: str
    start: bool = False

    @classmethod
    def of(cls, path: Path, *, start: bool = False) -> Self:
        """Record a file as it is now.

        Parameters
        ----------
        path
            The file.
        start
            Whether it holds today's plan.
        """
        return cls(str(path.resolve()), digest_of(path) or "", start)

    @property
    def name(self) -> str:
        """Its name without the folder, whichever system wrote the path."""
        return self.path.replace("\\", "/").rpartition("/")[2]


def digest_of(path: Path) -> str | None:
    """The SHA-256 of an ordinary file, or None if there is none that can be read.

    Parameters
    ----------
    path
        The file.
    """
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except (OSError, ValueError):
        return None


def now() -> datetime.datetime:
    """The local time, to the second and with its offset from UTC."""
    return datetime.datetime.now().astimezone().replace(microsecond=0)


def moment_text(moment: datetime.datetime) -> str:
    """A time such as `2025-03-04 08:30 UTC+01:00`.

    Parameters
    ----------
    moment
        A time that knows its offset from UTC.
    """
    zone = datetime.timezone(moment.utcoffset() or datetime.timedelta())
    return f"{moment:%Y-%m-%d %H:%M} {zone.tzname(None)}"
