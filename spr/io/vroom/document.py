"""The JSON of a VROOM file, within limits on its size."""

import json
import re
from collections import Counter
from typing import Any

import numpy as np

from spr.io.text import quoted
from spr.model.errors import SprError

# docs/limits.md states the same numbers.
MOST_DEPTH = 32
MOST_VALUES = 60_000_000  # two of the largest matrices, and the rest
MOST_CONTAINERS = 2_000_000

_TEXTS = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_ALL_BUT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def is_json(text: str, path: str) -> bool:
    """Whether a file is meant as JSON. A table's first title may also start with a bracket.

    Parameters
    ----------
    text
        The file's text, or its start.
    path
        Its path.
    """
    if path.lower().removesuffix(".gz").endswith(".json"):
        # With a comment or a Markdown fence on top it is no valid JSON, and is refused as that.
        return re.match(r"\s*([{\[]|//|/\*|```)", text) is not None
    return re.match(r'\s*\{\s*(["}]|$)', text) is not None


def parse(text: str, source: str) -> dict[str, Any]:
    """Return the object in a file.

    Parameters
    ----------
    text
        The whole file.
    source
        Names the file in messages.
    """
    is_cut_short = _open_brackets(text, source) > 0
    try:
        document = json.loads(text, object_pairs_hook=lambda pairs: _object(pairs, source))
    except json.JSONDecodeError as fault:
        cause = "it is cut short, or a bracket is not closed" if is_cut_short else "it is not valid JSON"
        raise SprError(
            f"{source}, line {fault.lineno}, column {fault.colno}: {cause} ({fault.msg}).\n"
            "Mend it there, or save the file again."
        ) from None
    except SprError:
        raise
    except ValueError:
        raise SprError(f"{source}: it has a number of thousands of digits.\nCheck what wrote it.") from None
    if not isinstance(document, dict):
        raise SprError(
            f"{source}: this JSON is not in VROOM's format.\nGive one object with vehicles, and jobs or shipments."
        )
    return document


def _open_brackets(text: str, source: str) -> int:
    """How many are left open at the end. A file past a limit is refused here, before it fills the memory."""
    bare = _TEXTS.sub("", text).encode(errors="replace")
    brackets = np.frombuffer(bare.translate(None, _ALL_BUT_BRACKETS), dtype=np.uint8)
    if bare.count(b",") > MOST_VALUES or len(brackets) > 2 * MOST_CONTAINERS:
        raise SprError(
            f"{source}: it has more than the limit of {MOST_VALUES:,} values, or of {MOST_CONTAINERS:,} arrays "
            "and objects.\nLeave out the matrices that no vehicle uses, or split it into regions."
        )
    depths = np.cumsum(np.where(np.isin(brackets, list(b"[{")), 1, -1))
    if depths.max(initial=0) > MOST_DEPTH:
        raise SprError(
            f"{source}: its arrays and objects are nested deeper than the limit of {MOST_DEPTH}.\n"
            "Check that it is the right file."
        )
    return int(depths[-1]) if len(depths) else 0


def _object(pairs: list[tuple[str, Any]], source: str) -> dict[str, Any]:
    """VROOM would take the first of two like keys, and most other programs the last."""
    record = dict(pairs)
    if len(record) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        whose = f"the object with id {record['id']}" if type(record.get("id")) is int else "an object"
        raise SprError(f"{source}: {whose} has the key {quoted(key)} twice.\nKeep one of them.")
    return record
