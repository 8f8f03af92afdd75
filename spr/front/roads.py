"""The course of the roads between stops, as a front keeps it: an encoded polyline for each leg."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise

from spr.front.json_values import Record
from spr.model.instance import Instance
from spr.model.plan import Plan

Leg = tuple[int, int]  # from one node to another
Roads = Mapping[Leg, str]
Position = tuple[float, float]  # latitude, longitude

# A polyline lists the steps from point to point in 1e-5 degrees. A number takes a letter for each five bits.
_STEPS_PER_DEGREE = 100_000
_FIRST_LETTER = ord("?")
_BASE = 32  # added to a letter, it says that the number goes on
_NUMBER = re.compile(r"[_-~]{0,5}[?-^]")
_POLYLINE = re.compile(f"(?:{_NUMBER.pattern * 2})*")


def encoded(line: Iterable[Sequence[float]]) -> str:
    """A line as an encoded polyline of precision 5.

    Parameters
    ----------
    line
        (latitude, longitude) for each point.
    """
    points = [[round(degrees * _STEPS_PER_DEGREE) for degrees in point] for point in line]
    steps = (point[axis] - before[axis] for before, point in pairwise([[0, 0], *points]) for axis in (0, 1))
    return "".join(map(letters_of, steps))


@lru_cache(maxsize=2**14)
def letters_of(number: int) -> str:
    """A whole number as a polyline writes it.

    Parameters
    ----------
    number
        It may be negative.
    """
    rest = 2 * number if number >= 0 else -2 * number - 1
    letters = ""
    while rest >= _BASE:
        rest, digit = divmod(rest, _BASE)
        letters += chr(_FIRST_LETTER + _BASE + digit)
    return letters + chr(_FIRST_LETTER + rest)


def is_polyline(text: object) -> bool:
    """Whether `decoded` can read it.

    Parameters
    ----------
    text
        Any value.
    """
    return isinstance(text, str) and _POLYLINE.fullmatch(text) is not None


def decoded(polyline: str) -> list[Position]:
    """The points of an encoded polyline of precision 5.

    Parameters
    ----------
    polyline
        Its text.
    """
    steps = []
    for letters in _NUMBER.findall(polyline):
        value = sum((ord(letter) - _FIRST_LETTER) % _BASE * _BASE**k for k, letter in enumerate(letters))
        steps.append(-(value + 1) // 2 if value % 2 else value // 2)
    north = east = 0
    line = []
    for step_north, step_east in zip(steps[::2], steps[1::2], strict=True):
        north += step_north
        east += step_east
        line.append((north / _STEPS_PER_DEGREE, east / _STEPS_PER_DEGREE))
    return line


def legs_of(instance: Instance, plans: Iterable[Plan]) -> list[Leg]:
    """Each distinct leg that the plans drive, in the order in which they come up.

    Parameters
    ----------
    instance
        The instance.
    plans
        Some of its plans.
    """
    legs: dict[Leg, None] = {}
    for plan in plans:
        for visits, vehicle in zip(plan.visits, plan.vehicles, strict=True):
            driver = instance.driver(vehicle)
            nodes = [node for node in (driver.start, *visits, driver.end) if node is not None]
            legs.update(dict.fromkeys(pairwise(nodes)))
    return list(legs)


def along_roads(instance: Instance, roads: Roads, nodes: Sequence[int]) -> list[Position]:
    """The line through some nodes, in the instance's coordinates. A leg without a known road is straight.

    Parameters
    ----------
    instance
        An instance with coordinates.
    roads
        The roads of a front.
    nodes
        A route from its start to its end.
    """
    assert instance.coordinates is not None
    line = []
    for before, node in zip([None, *nodes], nodes, strict=False):
        if before is not None:
            line += decoded(roads.get((before, node), ""))
        line.append(tuple(instance.coordinates[node].tolist()))
    return line


def roads_record(roads: Roads) -> Record:
    """The roads as the saved front holds them.

    Parameters
    ----------
    roads
        The roads of a front.
    """
    return {"from": [leg[0] for leg in roads], "to": [leg[1] for leg in roads], "lines": list(roads.values())}


def roads_from_record(record: Record | None, instance: Instance) -> Roads:
    """Read them back. Raises ValueError if they are damaged.

    Parameters
    ----------
    record
        What `roads_record` gave, or None for a front without roads.
    instance
        The front's instance.
    """
    if record is None:
        return {}
    origins, destinations, lines = (list(record[key]) for key in ("from", "to", "lines"))
    if not instance.geographic:
        raise ValueError("it has roads, but its stops have no latitude and longitude")
    if not len(origins) == len(destinations) == len(lines):
        raise ValueError("its roads and their ends differ in number")
    if not all(type(node) is int and 0 <= node < len(instance.demands) for node in origins + destinations):
        raise ValueError("a road ends at no stop")
    if not all(map(is_polyline, lines)):
        raise ValueError("a road is no encoded polyline")
    return dict(zip(zip(origins, destinations, strict=True), lines, strict=True))
