"""Single numbers as the outputs word them."""

import math

from spr.model.units import number, span


def percent(share: float) -> str:
    """A share in percent, which never reads as 0 unless it is.

    Parameters
    ----------
    share
        A fraction of 0 or more.
    """
    if not math.isfinite(share):
        return "far"
    return "under 0.01%" if 0 < share < 5e-5 else f"{100 * share:,.{2 if 0 < share < 0.001 else 1}f}%"


def counted(amount: int, noun: str) -> str:
    """A number with its noun, such as "3 routes".

    Parameters
    ----------
    amount
        The number.
    noun
        The singular.
    """
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def bare_amount(value: float) -> str:
    """A value of a user's function, which may have any sign and size.

    Parameters
    ----------
    value
        The value.
    """
    if not math.isfinite(value):
        return "unknown"
    return f"{value + 0.0:.4g}" if abs(value) < 100 else number(value)  # adding 0 turns -0 into 0


def with_unit(value: float, unit: str) -> str:
    """A distance, a time or a load, with as many digits as are worth reading.

    Parameters
    ----------
    value
        The amount.
    unit
        Its unit, if it has one. Minutes are shown as hours and minutes.
    """
    if not math.isfinite(value):
        return "unknown"
    if unit == "min":
        return span(value, unit)
    if 0 < value < 0.005:
        return f"{value:.1g} {unit}".strip()
    return f"{number(round(value, 1) if unit and value >= 10 else value)} {unit}".strip()
