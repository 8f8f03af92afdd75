"""A value of a JSON file that knows where it stands, so that each refusal names the path and the id."""

import difflib
import json
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from spr.io.text import quoted
from spr.model.errors import SprError
from spr.model.windows import MOST_WINDOWS

LARGEST = 2**32 - 1  # of VROOM's whole numbers
LARGEST_ID = 2**64 - 1
_LONGEST_SHOWN = 40

Window = tuple[int, int]  # in the file's seconds
Point = tuple[float, float]  # longitude and latitude


@dataclass(frozen=True)
class Value:
    """Any JSON value. `value[key]` is a key that must be there, and `value.get(key)` one that may be.

    Parameters
    ----------
    raw
        As `json.loads` gives it.
    source
        Names the file in messages.
    path
        Such as `jobs[17].time_windows`. Empty for the whole file.
    owner
        Such as "id 42", of the nearest object around it that has an id.
    unknown
        A warning for each kind of unknown key that was met. All values of a file share it.
    """

    raw: Any
    source: str
    path: str = ""
    owner: str = ""
    unknown: dict[tuple[str, str], str] = field(default_factory=dict)

    @property
    def place(self) -> str:
        """The path with the id."""
        return f"{self.path} ({self.owner})" if self.owner else self.path

    def message(self, cause: str) -> str:
        """Return a sentence about this value."""
        return f"{self.source}{', ' if self.path else ''}{self.place}: {cause}."

    def fault(self, cause: str, way_out: str) -> SprError:
        """Return an error about this value."""
        return SprError(f"{self.message(cause)}\n{way_out}")

    def wrong(self, wanted: str) -> SprError:
        """Return the error that it is not what is wanted."""
        shown = json.dumps(self.raw)
        shown = shown if len(shown) <= _LONGEST_SHOWN else shown[:_LONGEST_SHOWN] + "..."
        return self.fault(f"it is {shown}", f"Give {wanted}.")

    def _inner(self, raw: Any, path: str) -> "Value":
        own_id = raw.get("id") if isinstance(raw, dict) else None
        owner = f"id {own_id}" if type(own_id) is int and 0 <= own_id <= LARGEST_ID else self.owner
        return Value(raw, self.source, path, owner, self.unknown)

    def called(self, owner: str) -> "Value":
        """Return the same value, with other words for its id."""
        return replace(self, owner=owner)

    def own_keys(self) -> Collection[str]:
        """Return the keys of an object."""
        if not isinstance(self.raw, dict):
            raise self.wrong("an object, in braces")
        return self.raw.keys()

    def get(self, key: str) -> "Value | None":
        """Return an object's value for a key, if it has one."""
        if key not in self.own_keys():
            return None
        name = key if key.isidentifier() and len(key) <= _LONGEST_SHOWN else quoted(key)
        return self._inner(self.raw[key], f"{self.path}.{name}" if self.path else name)

    def __getitem__(self, key: str) -> "Value":
        if (value := self.get(key)) is None:
            raise self.fault(f"it has no {key}", f'Add the key "{key}".')
        return value

    def note_unknown_keys(self, known: Collection[str], kind: str) -> None:
        """Keep a warning for each key that an object of this kind does not have in VROOM's format."""
        for key in self.own_keys():
            if key not in known and (kind, key) not in self.unknown:
                alike = difflib.get_close_matches(key, known, 1, 0.75) if len(self.unknown) < 100 else []
                warning = self.message(f"the key {quoted(key)} is unknown, and is not used in any {kind}")
                self.unknown[kind, key] = warning + (f" Is it meant to be {alike[0]}?" if alike else "")

    def elements(self) -> list["Value"]:
        """Return the elements of an array."""
        if not isinstance(self.raw, list):
            raise self.wrong("an array, in square brackets")
        return [self._inner(raw, f"{self.path}[{index}]") for index, raw in enumerate(self.raw)]

    def elements_of(self, key: str) -> list["Value"]:
        """Return the elements of an object's array, which may be left out."""
        value = self.get(key)
        return value.elements() if value else []

    def whole(self, most: int = LARGEST) -> int:
        """Return a whole number."""
        if type(self.raw) not in (int, float) or not 0 <= self.raw <= most or self.raw % 1:
            raise self.wrong(f"a whole number from 0 to {most:,}")
        return int(self.raw)

    def whole_of(self, key: str, default: int = 0, most: int = LARGEST) -> int:
        """Return an object's whole number, which may be left out."""
        value = self.get(key)
        return value.whole(most) if value else default

    def number(self) -> float:
        """Return any finite number."""
        if type(self.raw) not in (int, float) or not abs(self.raw) < 1e300:
            raise self.wrong("a number")
        return float(self.raw)

    def id(self) -> int:
        """Return an object's id."""
        return self["id"].whole(LARGEST_ID)

    def text_of(self, key: str) -> str:
        """Return an object's string, which may be left out."""
        value = self.get(key)
        if value is None:
            return ""
        if not isinstance(value.raw, str):
            raise value.wrong("a string, in quotes")
        return value.raw.encode(errors="replace").decode()  # no output could hold half a surrogate pair

    def point(self) -> Point:
        """Return coordinates. A third number is a height, which VROOM passes over too."""
        elements = self.elements()
        if len(elements) not in (2, 3):
            raise self.wrong("[longitude, latitude]")
        return elements[0].number(), elements[1].number()

    def amount(self, size: int) -> list[int]:
        """Return a number for each of the quantities that the first vehicle's capacity has."""
        elements = self.elements()
        if len(elements) != size:
            raise self.fault(
                f"its length is {len(elements)}, but that of the capacity of vehicles[0] is {size}",
                "Give every vehicle a capacity, and all capacities and amounts one length.",
            )
        return [element.whole() for element in elements]

    def skills(self) -> frozenset[str]:
        """Return an object's skills."""
        return frozenset(str(skill.whole()) for skill in self.elements_of("skills"))

    def window(self) -> Window:
        """Return a time window."""
        elements = self.elements()
        if len(elements) != 2:
            raise self.wrong("[start, end], in seconds")
        opens, closes = (element.whole() for element in elements)
        if opens > closes:
            raise self.wrong("a window that does not end before it starts")
        return opens, closes

    def windows(self) -> list[Window]:
        """Return an object's time windows in order. It has none if it may be at any time."""
        value = self.get("time_windows")
        if value is None:
            return []
        elements = value.elements()
        if not 1 <= len(elements) <= MOST_WINDOWS or not isinstance(elements[0].raw, list):
            raise value.wrong(f"[[start, end], ...] with 1 to {MOST_WINDOWS} windows, or leave the key out")
        return sorted(element.window() for element in elements)


def require_distinct_ids(objects: Iterable[Value]) -> None:
    """Refuse two objects of one kind with one id.

    Parameters
    ----------
    objects
        All of one kind.
    """
    first: dict[int, Value] = {}
    for each in objects:
        other = first.setdefault(each.id(), each)
        if other is not each:
            raise each.fault(f"its id is also that of {other.path}", "Give each its own id.")
