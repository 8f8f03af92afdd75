"""What the cells of a column look like, whatever its header says."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property

from spr.io.cell_faults import cell_fault
from spr.io.cells.amounts import is_unit, split_unit
from spr.io.cells.angles import parse_angle, parse_point
from spr.io.cells.codes import are_codes
from spr.io.cells.dates import split_date
from spr.io.cells.moments import DAY, UNIX_SECONDS, clock_without_colon, is_bare, parse_length, tidied
from spr.io.cells.windows import parse_end, parse_windows
from spr.io.numerals import BLANKS
from spr.io.vocabulary import cell_words, plain, words_in
from spr.model.errors import SprError

SERIAL_DAYS = (40_000, 50_000)  # a spreadsheet's days from 2009 to 2036
_SAMPLE = 200
_DIGIT = re.compile(r"\d")
_RANGE_OF_LENGTHS = re.compile(r"\d\d?(?:[.,]\d)? ?(?:[-\u2013]|to) ?\d+(?:[.,]\d)? ?(?!am|pm|uhr)[a-z]*\.?")
_CLOCK_MARK = re.compile(r"\d(?:[:h]\d\d| ?[ap]\.?m| ?uhr|h ?[-a\u00e0])", re.IGNORECASE)
# A time in any words: "od 8:00", or a range with one word after both of its numbers.
_TIME_IN_TEXT = re.compile(
    r"(?<!\d)\d\d?(?::[0-5]\d| ?[ap]m\b|([^\W\d]{1,6}) ?[-~\u2013] ?\d\d?\1)", re.IGNORECASE
)


class Cells:
    """The filled cells of a column. Questions about their form are answered from a sample.

    Parameters
    ----------
    cells
        The column's cells, blank or not.
    """

    def __init__(self, cells: Sequence[str]) -> None:
        self.words_for_nothing = {cell for cell in set(cells) if cell.lower() in BLANKS}
        self.filled = [cell for cell in cells if cell not in self.words_for_nothing]
        self.blanks = len(cells) - len(self.filled)
        self.distinct = list(dict.fromkeys(self.filled))
        step = len(self.distinct) // _SAMPLE + 1
        self.sample = [cell for cell in self.distinct[::step] if not cell_fault(cell)]

    def share(self, test: Callable[[str], object]) -> float:
        """Return the share of the sample that passes a test.

        Parameters
        ----------
        test
            A cell passes if this returns something true, and raises no `SprError`.
        """
        passed = 0
        for cell in self.sample:
            try:
                passed += bool(test(cell))
            except SprError:
                continue
        return passed / max(len(self.sample), 1)

    def mostly(self, test: Callable[[str], object]) -> bool:
        """Return whether half of the sample passes a test.

        Parameters
        ----------
        test
            As for `share`.
        """
        return self.share(test) >= 0.5

    @cached_property
    def words(self) -> set[str]:
        """The short cells, each in its plain form."""
        return {plain(cell) for cell in self.distinct if len(cell) < 30}

    @cached_property
    def inner_words(self) -> set[str]:
        """The words in all cells, each in its plain form."""
        return set(words_in("\n".join(self.distinct)))

    def fit(self, form: str, *, beyond_doubt: bool) -> bool:
        """Return whether the cells suit a role.

        Parameters
        ----------
        form
            The role's `cells` in the vocabulary.
        beyond_doubt
            Whether the cells must speak for themselves, since the header does not.
        """
        if not self.sample:  # error cells are refused by row, once the column has its role
            return bool(self.filled) and not beyond_doubt
        if form == "text":
            return True
        if form == "places":  # "Available" may be read as "from", but not over yes and no
            return not self.are_flags() and not self.plain_look()
        suits, proves = _FORMS[form]
        return self.mostly(suits) and (not beyond_doubt or self.share(proves) > 0)

    def plain_look(self) -> str | None:
        """Return "windows", "moments", "lengths" or "amounts" if units or colons show it, or else None."""
        if not self.share(lambda cell: not is_bare(cell) and re.search(r"\d", cell)):
            return None
        if self.mostly(_is_short_length):
            return "lengths"
        # The house number 12a and the vehicle "Van 1" can be read as times too.
        if self.share(_CLOCK_MARK.search):
            if self.mostly(_is_window) and self.share(_is_clock_window):
                return "windows"
            if self.mostly(_is_moment) and self.share(_is_clock):
                return "moments"
        return "amounts" if self.mostly(_has_unit) else None

    def faint_look(self) -> str | None:
        """Return "days", "windows", "moments", "flags" or "numbers" if the cells may be such, or else None."""
        if self.mostly(_is_day):
            return "days" if len(self.distinct) > 1 else None
        if self.share(_is_likely_window) > 0.7 and not self.words <= cell_words("no_limit"):
            return "windows"
        # Hours among words that are not known, such as those for "closed".
        if self.mostly(_is_numbered_window) and self.share(_is_numbered_window) == self.share(_DIGIT.search):
            return "windows"
        if self.mostly(_TIME_IN_TEXT.search) or (self.mostly(_is_moment) and self.share(_is_worded_clock)):
            return "moments"
        if (self.are_flags() or self.words == {"p", "d"}) and self.say_something():
            return "flags"
        if self.mostly(is_bare) and self.say_something() and not self.are_codes():
            return "numbers"
        # Numbers with one unit that is not known. The postcode 3511 AB has capitals.
        units = {split_unit(cell)[1] for cell in self.sample} - {""}
        if (
            len(units) == 1
            and units.pop().islower()
            and self.mostly(lambda cell: len(split_unit(cell)[1]) > 1)
        ):
            return "numbers"
        return None

    def say_something(self) -> bool:
        """Return whether any cell says more than no or 0."""
        return any(plain(cell).strip("0") not in {"", *cell_words("no")} for cell in self.distinct)

    def are_flags(self) -> bool:
        """Return whether the cells all say yes or no."""
        return bool(self.words) and self.words <= cell_words("yes") | cell_words("no")

    def are_codes(self) -> bool:
        """Return whether the cells are numbers that name something, as postcodes and invoice numbers do."""
        return are_codes(self.sample, len(self.distinct), self.blanks > 0)

    def may_be_ranges_of_lengths(self) -> bool:
        """Return whether the cells are like 10-15 or 1-2 h, which need not be times of day."""
        return self.mostly(lambda cell: _RANGE_OF_LENGTHS.fullmatch(tidied(cell)))

    def are_day_numbers(self) -> bool:
        """Return whether the cells are dates that have lost their format, as 46380 and 20261224 have."""
        return self.share(lambda cell: _is_day(cell) or _is_serial_day(cell)) == 1


def _is_serial_day(cell: str) -> bool:
    return bool(re.fullmatch(r"\d{5}", cell)) and SERIAL_DAYS[0] < int(cell) < SERIAL_DAYS[1]


def _is_day(cell: str) -> bool:
    date, rest = split_date(tidied(cell))
    if date is not None:
        return rest in ("", "00:00", "00:00:00")
    if re.fullmatch(r"20[2-3]\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])|\d\d?/\d\d?|\d\d?\.\d\d?\.", cell):
        return True
    words = words_in(cell)
    if len(words) == 2 and any(word.isdecimal() and len(word) <= 2 for word in words):
        return split_date(f"{tidied(cell)} 2000")[0] is not None  # 24 Dec
    return bool(words) and cell_words("weekday").issuperset(words)


def _is_moment(cell: str) -> bool:
    for side in ("start", "end"):
        try:
            parse_end(cell, side)
        except SprError:
            continue
        return is_bare(cell) or not _is_day(cell)
    return False


def _is_unix_time(cell: str) -> bool:
    first, last = UNIX_SECONDS
    return bool(re.fullmatch(r"\d{10}(?:\d{3})?", cell)) and first < int(cell[:10]) < last


def _is_timestamp(cell: str) -> bool:
    """A Unix time, or a spreadsheet's date and time that has lost its format."""
    day, _, part = cell.replace(",", ".").partition(".")
    return _is_unix_time(cell) or (_is_serial_day(day) and part.isdecimal())


def _is_clock(cell: str) -> bool:
    if is_bare(cell):
        return bool(re.fullmatch(r"0\d[0-5]\d|\d\d?\.[03]0", cell)) or _is_timestamp(cell)
    return _is_moment(cell) and plain(cell) not in cell_words("no_limit")


def _is_worded_clock(cell: str) -> bool:
    return not re.fullmatch(r"[\d.,]+ ?[a-gi-z]?", cell, re.IGNORECASE) and _is_clock(cell)


def _is_window(cell: str) -> bool:
    return not is_bare(cell) and not _is_day(cell) and bool(parse_windows(cell))


def _is_clock_window(cell: str) -> bool:
    return _is_window(cell) and any(end and end.minutes is not None for end in parse_windows(cell)[0])


def _is_likely_window(cell: str) -> bool:
    """8-12 and 480-720 are, and the postcode 00-950 and the phone number 555-0142 are not."""
    if not _is_window(cell):
        return False
    start, end = parse_windows(cell)[0]
    if not (start and end and start.bare.isdecimal() and end.bare.isdecimal()):
        return True
    if _is_unix_time(start.bare) and _is_unix_time(end.bare):
        return True
    if all(clock_without_colon(side.bare) is not None for side in (start, end)):
        return len(end.bare) <= 2 or int(start.bare) % 5 == int(end.bare) % 5 == 0
    return int(start.bare) < int(end.bare) <= DAY and (start.bare == "0" or start.bare[0] != "0")


def _is_numbered_window(cell: str) -> bool:
    return bool(_DIGIT.search(cell)) and _is_likely_window(cell)


def _is_length(cell: str) -> bool:
    return is_bare(cell) or parse_length(cell) >= 0


def _is_short_length(cell: str) -> bool:
    """8:30 and 8h30 are more likely times of day."""
    return not is_bare(cell) and parse_length(cell) < 180


def _has_unit(cell: str) -> bool:
    return is_unit(split_unit(cell)[1])


def _is_amount(cell: str) -> bool:
    return is_bare(split_unit(cell)[0])


def _is_point(cell: str) -> bool:
    return bool(parse_point(cell)) and not re.fullmatch(r"[-+]?\d+,\d+", cell)


def _is_fine_point(cell: str) -> bool:
    """52,1 is one number, and 12 14 may be anything."""
    point = parse_point(cell)
    return point.x_first is not None or bool(point.first.degrees % 1 and point.second.degrees % 1)


# For each form of cells: what half of them must be, and what one must be to leave no doubt.
_FORMS: dict[str, tuple[Callable[[str], object], Callable[[str], object]]] = {
    "angles": (parse_angle, lambda cell: parse_angle(cell).degrees % 1),
    "numbers": (is_bare, is_bare),
    "points": (_is_point, _is_fine_point),
    "amounts": (_is_amount, _is_amount),
    "lengths": (_is_length, lambda cell: is_bare(cell) or parse_length(cell) < 180),
    "moments": (_is_moment, _is_clock),
    "windows": (_is_window, _is_likely_window),
}
