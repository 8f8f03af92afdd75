"""Checks single numbers that a caller gave. `what` names the number in a message."""

import math
from collections.abc import Mapping
from numbers import Real

from spr.model import validation
from spr.model.errors import SprError


def amount(value: object, what: str) -> float:
    if not isinstance(value, Real) or not 0 <= float(value) < math.inf:
        raise SprError(f"{what} must be a finite number, 0 or more, not {value!r}.")
    return float(value)


def above_zero(value: object, what: str) -> float:
    if not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise SprError(f"{what} must be a finite number above 0, not {value!r}.")
    return float(value)


def capacities(given: object, what: str) -> float | dict[str, float] | None:
    """None, one number, or one for each quantity by name."""
    if isinstance(given, Mapping):
        return {str(name): _capacity(value, f"{what} in {name}") for name, value in given.items()}
    return None if given is None else _capacity(given, what)


def _capacity(value: object, what: str) -> float:
    """0 is a van that takes none of a quantity, and infinity one without a limit."""
    if not isinstance(value, Real) or not float(value) >= 0:
        raise SprError(f"{what} must be a number, 0 or more, not {value!r}.")
    return float(value)


def most_reloads(given: object) -> float:
    """True is any number of them."""
    if given is True or given == math.inf:
        return math.inf
    return float(validation.count(given, "reloads", least=0))
