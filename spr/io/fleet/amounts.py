"""The numbers of a fleet table, brought into the instance's units."""

import math
import re
from collections.abc import Callable, Sequence

from spr.io.cells.moments import is_bare, parse_length
from spr.io.cells.money import split_amount
from spr.io.columns.sheet import Sheet
from spr.io.draft import Draft
from spr.io.text import quoted
from spr.io.travel import KM_IN
from spr.io.vocabulary import cell_words, ideas_by_word, km_in, minutes_in, plain
from spr.model.errors import SprError

LENGTHS_OF_TIME = ("max_duration", "max_driving_time", "loading_time")
_HOURS_IN_A_DAY = 24  # a limit up to this, without a unit, is more likely in hours than in minutes
_LONGEST_LOADING = 180  # minutes
_LARGEST_SHARE = 5  # above this, a number is a percentage or the hours of a week
_SLOWEST_KMH = 2.5  # below this, a speed is more likely a factor
_NEEDS_UNITS = "give --distance-unit or --duration-unit, or write plain numbers"


def number_reader(sheet: Sheet, role: str) -> Callable[[str], float]:
    """Return a reader for the numbers in a column, without their units.

    Parameters
    ----------
    sheet
        The fleet table.
    role
        The column's role.
    """
    return sheet.number_reader(split_amount(cell)[0] for cell in sheet.cells(role))


def unit_words(sheet: Sheet, role: str) -> list[str]:
    """Return the words of a column's title that may be its unit, the likeliest first.

    Parameters
    ----------
    sheet
        The fleet table.
    role
        The column's role.
    """
    title = sheet.meanings[sheet.roles[role]]
    # The s of "Driver's limit" is not seconds.
    words = [word for word in reversed(title.texts) if len(word) > 1]
    return [title.unit, *words] if title.unit else words


class Amounts:
    """Reads the numeric columns.

    Parameters
    ----------
    sheet
        The fleet table, with its roles given. It takes the faults.
    draft
        The stops, with their units settled.
    """

    def __init__(self, sheet: Sheet, draft: Draft) -> None:
        self._sheet = sheet
        self._draft = draft
        self.carried_workloads: set[str] = set()  # that the units of `carried` point to

    def by_field(self) -> dict[str, Sequence[float | None]]:
        """Return a value for each row, by the field of `Vehicle`. None stands for a blank."""
        readers = {
            "share": self._shares,
            "carried": self._carried,
            "max_duration": lambda role: self._limits(role, self._duration),
            "max_driving_time": lambda role: self._limits(role, self._duration),
            "loading_time": self._loading_times,
            "max_distance": lambda role: self._limits(role, self._distance),
            "max_stops": lambda role: self._limits(role, self._stops),
            "speed": lambda role: self._column(role, self._speed),
            "fixed_cost": lambda role: self._column(role, lambda value, words: value),
            "cost_per_distance": lambda role: self._column(role, self._per_distance),
            "cost_per_hour": lambda role: self._column(role, self._per_time),
        }
        values = {role: read(role) for role, read in readers.items() if role in self._sheet.roles}
        return {"cost_per_time" if role == "cost_per_hour" else role: each for role, each in values.items()}

    def _reader(self, role: str, convert: Callable[[float, list[str]], float]) -> Callable[[str], float]:
        number = number_reader(self._sheet, role)
        headed = unit_words(self._sheet, role)

        def read(cell: str) -> float:
            amount, words = split_amount(cell)
            if not all(_is_known_unit(word, role) for word in words):
                raise SprError(f"{quoted(cell)} has a unit that spr does not know here")
            value = number(amount)
            if value < 0:
                raise SprError(f"{quoted(cell)} is negative")
            return convert(value, words + headed)

        return read

    def _column(self, role: str, convert: Callable[[float, list[str]], float]) -> list[float | None]:
        self._require_known_unit(role)
        return self._sheet.parsed(role, self._reader(role, convert))

    def _require_known_unit(self, role: str) -> None:
        unit = self._sheet.unit(role)
        is_in_brackets = unit and unit not in self._sheet.meanings[self._sheet.roles[role]].texts
        if (
            role in ("speed", "max_distance", *LENGTHS_OF_TIME)
            and is_in_brackets
            and not _is_known_unit(unit, role)
        ):
            known = "h, min or s" if role in LENGTHS_OF_TIME else "km or mi"
            title = quoted(self._sheet.title(role))
            raise SprError(f"{self._sheet.source}: {title} has an unknown unit.\nUse {known}.")

    def _limits(self, role: str, convert: Callable[[float, list[str]], float]) -> list[float | None]:
        self._require_known_unit(role)
        read_number = self._reader(role, convert)

        def read(cell: str) -> float:
            if plain(cell) in cell_words("unlimited"):
                return math.inf
            is_length = role in LENGTHS_OF_TIME and not is_bare(cell)
            limit = self._timed(parse_length(cell)) if is_length else read_number(cell)
            if not limit:
                raise SprError("is 0, which allows no route; leave it blank for no limit")
            return limit

        limits = self._sheet.parsed(role, read)
        return [None if role == "max_stops" and limit == math.inf else limit for limit in limits]

    def _loading_times(self, role: str) -> list[float | None]:
        self._require_known_unit(role)

        def in_own_unit(value: float, words: list[str]) -> float:
            minutes = _first(minutes_in, words)
            return self._timed(value * minutes) if minutes else value

        read_number = self._reader(role, in_own_unit)

        def read(cell: str) -> float:
            time = read_number(cell) if is_bare(cell) else self._timed(parse_length(cell))
            if ":" in cell and time >= _LONGEST_LOADING:
                raise SprError(f"{cell} looks like a time of day; write what a reload takes like 20min or 3h")
            return time

        return self._sheet.parsed(role, read)

    def _timed(self, minutes: float) -> float:
        if not self._draft.time_unit:
            raise SprError(f"is in hours or minutes, but travel is in plain numbers; {_NEEDS_UNITS}")
        return minutes

    def _duration(self, value: float, words: list[str]) -> float:
        if minutes := _first(minutes_in, words):
            return self._timed(value * minutes)
        if self._draft.time_unit and 0 < value <= _HOURS_IN_A_DAY:
            raise SprError(f"{value:g} could be hours or minutes; write {value:g}h or {value:g}min")
        return value

    def _distance(self, value: float, words: list[str]) -> float:
        km = _first(km_in, words)
        if km is None:
            return value
        if self._draft.distance_unit not in KM_IN:
            raise SprError(f"is in km or miles, but the distances are not; {_NEEDS_UNITS}")
        return value * km / KM_IN[self._draft.distance_unit]

    def _stops(self, value: float, words: list[str]) -> float:
        if value % 1:
            raise SprError(f"{value:g} is no whole number")
        return value

    def _speed(self, value: float, words: list[str]) -> float:
        """As for --speed: km/h, or units an hour where distances have no unit."""
        draft = self._draft
        if not value:
            raise SprError("is 0; leave it blank for the usual speed")
        if draft.distance_unit not in KM_IN and draft.durations is not None:
            raise SprError("needs distances with a unit; give --distances and --distance-unit")
        if draft.distance_unit not in KM_IN:
            return self._distance(value, words) / (60 if draft.time_unit else 1)
        if value < _SLOWEST_KMH:
            raise SprError(f"{value:g} is too slow for km/h; give the speed itself, not a factor")
        return self._timed(self._distance(value, [*words, "km"]) / 60)

    def _per_distance(self, value: float, words: list[str]) -> float:
        return value / self._distance(1.0, words)

    def _per_time(self, value: float, words: list[str]) -> float:
        if minutes := _first(minutes_in, words):
            return value / self._timed(minutes)
        if not self._draft.time_unit:
            return value
        if "time" in words or "duration" in words:
            raise SprError("could be for an hour or a minute; head it cost per hour, or cost per minute")
        return value / 60

    def _shares(self, role: str) -> list[float | None]:
        sheet = self._sheet
        number = number_reader(sheet, role)

        def read(cell: str) -> tuple[float, bool]:
            amount, words = split_amount(cell)
            if words not in ([], ["%"]):
                raise SprError(f"{quoted(cell)} is no share; write it like 0.5 or 50%")
            return number(amount), bool(words)

        written = sheet.parsed(role, read)
        # Under "Share (%)", a spreadsheet may show 50% and hold 0.5.
        largest = max((value for value, has_sign in filter(None, written) if not has_sign), default=0)
        are_percentages = "%" in sheet.title(role) and largest > _LARGEST_SHARE
        shares = [each and (each[0] / 100 if each[1] or are_percentages else each[0]) for each in written]
        for row, share in enumerate(shares):
            if share is not None and share <= 0:
                sheet.fault(
                    row, f"its share is {share:g}; give a share above 0, or leave it out of the fleet"
                )
            elif share is not None and share > _LARGEST_SHARE:
                sheet.fault(row, f"its share {share:g} is {share:g} full workloads; write it like 0.5 or 50%")
        return shares

    def _carried(self, role: str) -> list[float | None]:
        sheet = self._sheet
        number = number_reader(sheet, role)
        headed = unit_words(sheet, role)[:1]
        # --next-fleet writes 123.456 with a point, whatever --decimal says of the stop list.
        has_points = sheet.separator != ";" and "," not in "".join(sheet.cells(role))

        def read(cell: str) -> float:
            amount, words = split_amount(cell)
            if not is_bare(cell) and not (_first(km_in, words) and not _first(minutes_in, words)):
                self.carried_workloads.add("duration")
                sign = -1 if cell.startswith("-") else 1
                return sign * self._timed(parse_length(cell.lstrip("-+")))
            value = (
                float(amount) if has_points and re.fullmatch(r"-?\d{1,3}\.\d{3}", amount) else number(amount)
            )
            minutes = None if words else _first(minutes_in, headed)
            if minutes or _first(km_in, words + headed):
                self.carried_workloads.add("duration" if minutes else "distance")
            return self._timed(value * minutes) if minutes else self._distance(value, words + headed)

        return sheet.parsed(role, read)


def _first(size_of: Callable[[str], float | None], words: list[str]) -> float | None:
    return next(filter(None, map(size_of, words)), None)


def _is_known_unit(word: str, role: str) -> bool:
    ideas = ideas_by_word().get(word, frozenset())
    if role in LENGTHS_OF_TIME:
        return minutes_in(word) is not None or word in ("hhmm", "hhmmss")
    if role == "max_stops":
        return not ideas.isdisjoint(("stop", "visits"))
    if role == "max_distance":
        return km_in(word) is not None
    if role == "speed":
        return km_in(word) is not None or "hours" in ideas
    if not ideas.isdisjoint(("money", "link")):
        return True
    if role == "fixed_cost":
        return "date" in ideas
    return (km_in if role == "cost_per_distance" else minutes_in)(word) is not None
