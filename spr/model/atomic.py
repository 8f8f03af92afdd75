"""Writes a file whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path

from spr.model.errors import SprError

PathLike = str | os.PathLike[str]


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Write a file whole or not at all. A file that is replaced keeps its permissions.

    Parameters
    ----------
    path
        The file.
    content
        Bytes, or a text to be written as UTF-8.
    """
    target = Path(path).resolve()
    draft = _draft_beside(target)
    try:
        with draft.open("xb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():  # asked first, since another process may write the file between two questions
            if not target.is_file():
                raise OSError("it is not an ordinary file")
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as fault:
        raise _unwritable(path, fault) from None
    finally:
        if os.path.lexists(draft):
            draft.unlink()


def require_writable(path: PathLike, inputs: Iterable[PathLike] = ()) -> None:
    """Refuse an output path now, so that no work is lost to it later.

    Parameters
    ----------
    path
        The file.
    inputs
        Files that it must not be.
    """
    target = Path(path).resolve()
    try:
        if target.exists():
            if not target.is_file():
                raise OSError("it is a folder" if target.is_dir() else "it is not an ordinary file")
            if any(Path(source).exists() and target.samefile(source) for source in inputs):
                raise OSError("it is one of the inputs")
            if not os.access(target, os.W_OK):
                raise OSError("it is read-only")
        draft = _draft_beside(target)
        draft.touch(exist_ok=False)
        draft.unlink()
    except OSError as fault:
        raise _unwritable(path, fault) from None


def _draft_beside(target: Path) -> Path:
    return target.parent / f".spr-{secrets.token_hex(6)}.tmp"


def _unwritable(path: PathLike, fault: OSError) -> SprError:
    cause = "its folder does not exist" if isinstance(fault, FileNotFoundError) else fault.strerror or fault
    return SprError(f"{path}: cannot be written: {cause}.\nChoose another path; nothing was changed.")
