"""Values in strict JSON's terms, where null stands for "no limit"."""

import math
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

Json: TypeAlias = bool | int | float | str | list["Json"] | dict[str, "Json"] | None
# As `json.load` gives it from a file that may be damaged: a value of the wrong type raises where it is used.
Record: TypeAlias = dict[str, Any]


def plain(value: object) -> Json:
    """Return a value in strict JSON's terms.

    Parameters
    ----------
    value
        Numbers, texts, arrays, sets of texts, and lists and dicts of them. Anything else becomes its text.
    """
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {str(key): plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [plain(entry) for entry in value]
    if isinstance(value, frozenset):
        return plain(sorted(value, key=str))
    return value if isinstance(value, str | int | None) else str(value)


def limit_from(value: float | None) -> float:
    """Return a limit that `plain` wrote.

    Parameters
    ----------
    value
        A number, or None for no limit.
    """
    return math.inf if value is None else value


def limits_from(value: float | dict[str, float] | None) -> float | dict[str, float]:
    """Return a limit that `plain` wrote, or one for each quantity.

    Parameters
    ----------
    value
        As for `limit_from`, or a dict of those by name.
    """
    if isinstance(value, dict):
        return {name: limit_from(limit) for name, limit in value.items()}
    return limit_from(value)
