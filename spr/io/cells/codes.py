"""Tells numbers that name something, as postcodes and invoice numbers do, from amounts and times."""

import re

from spr.io.cells.moments import DAY, UNIX_SECONDS, clock_without_colon

_GROUPED_DIGITS = re.compile(r"\+\d[\d ]{6,}|\d{2,}(?:[ .]\d{2,}){2,}|\d{3,} \d+")


def are_codes(sample: list[str], distinct: int, has_blanks: bool) -> bool:
    """Return whether a column's numbers are names.

    Parameters
    ----------
    sample
        Some of its cells, no two alike.
    distinct
        How many different cells it has.
    has_blanks
        Whether any cell is blank.
    """
    if sample and 2 * sum(bool(_GROUPED_DIGITS.fullmatch(cell)) for cell in sample) >= len(sample):
        return True
    digits = [cell for cell in sample if cell.isdecimal() and len(cell) < 30]
    if not digits or 2 * len(digits) < len(sample):
        return False
    numbers = list(map(int, digits))
    if _are_times(digits, numbers):
        return False
    lengths = set(map(len, digits))
    padded = any(len(cell) > 1 and cell.startswith("0") for cell in digits)
    if padded or min(lengths) >= 5:
        return True
    # Four digits may be kilograms. A depot has none of those, though it has a postcode.
    run_on = max(numbers) - min(numbers) <= 10 * distinct
    return lengths == {4} and ((run_on and len(numbers) > 1) or (max(numbers) > DAY and not has_blanks))


def _are_times(digits: list[str], numbers: list[int]) -> bool:
    """Unix times, times of day without their colon, or round minutes, as such or in seconds."""
    for scale in (1, 1000):
        first, last = min(numbers) / scale, max(numbers) / scale
        # Invoice numbers of ten digits follow each other more closely than times do.
        spread = last - first >= 20 * len(numbers) or len(numbers) == 1
        if UNIX_SECONDS[0] < first < UNIX_SECONDS[1] and last - first < 30 * 86_400 and spread:
            return True
    if all(clock_without_colon(cell) is not None and int(cell[-2:]) % 5 == 0 for cell in digits):
        return True
    is_padded = any(cell.startswith("0") for cell in digits)
    if not is_padded and all(number % 5 == 0 and number <= 2 * DAY for number in numbers):
        return True
    return all(number % 60 == 0 and number <= 2 * 86_400 for number in numbers)
