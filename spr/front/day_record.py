"""The rules of a working day as a saved front holds them: breaks, windows, setup, shipments and reloads."""

from collections.abc import Sequence
from types import UnionType
from typing import Any

from spr.front.json_values import Json, Record, limit_from, limits_from, plain
from spr.model.breaks import Break
from spr.model.instance import Instance
from spr.model.metrics import Euclidean, GreatCircle
from spr.model.windows import Window

# Each of these is saved only where it differs from the default beside it. Format 1 has none of them.
_FIELDS: dict[str, tuple[type | UnionType, object]] = {
    "more_windows": (list, None),
    "margin": (float | int, 0),
    "start_time": (float | int, None),
    "setup_times": (list, None),
    "places": (list, None),
    "shipments": (list, []),
    "reloads": (float | int | None, 0),
    "loading_time": (float | int, 0),
    "release_times": (list, None),
    "source": (dict, {}),
}


def day_record(instance: Instance) -> Record:
    """Return the keys for the rules that an instance has.

    Parameters
    ----------
    instance
        The instance.
    """
    values = {name: plain(getattr(instance, name)) for name in _FIELDS}
    record: Record = {name: value for name, value in values.items() if value != _FIELDS[name][1]}
    if instance.breaks:
        record["breaks"] = breaks_record(instance.breaks)
    has_setup = any(driver.setup_times is not None for driver in instance.drivers)
    if has_setup and not instance.places and not isinstance(instance.distances, Euclidean | GreatCircle):
        # The legs that are kept of a matrix no longer tell which nodes lie at one place.
        record["places"] = list(map(str, instance.place_numbers))
    return record


def day_fields(record: Record) -> dict[str, Any]:
    """Return those rules as fields of an instance. Raise KeyError, TypeError or ValueError if they are damaged.

    Parameters
    ----------
    record
        The record of an instance.
    """
    fields = {name: record[name] for name in _FIELDS if name in record}
    for name, value in fields.items():
        if not isinstance(value, _FIELDS[name][0]):
            raise ValueError(f"the instance's {name} is {value!r}")
    if "more_windows" in fields:
        fields["more_windows"] = list(map(_windows, fields["more_windows"]))
    if "reloads" in fields:
        fields["reloads"] = limit_from(fields["reloads"])
    if "breaks" in record:
        fields["breaks"] = breaks_from(record["breaks"])
    return fields


def breaks_record(breaks: Sequence[Break]) -> Json:
    """Return breaks as plain values.

    Parameters
    ----------
    breaks
        Those of an instance or a vehicle.
    """
    names = ("length", "windows", "always", "max_load", "name")
    return [{name: plain(getattr(each, name)) for name in names} for each in breaks]


def breaks_from(records: list[Record]) -> list[Break]:
    """Return the breaks in a record. Raise KeyError, TypeError or ValueError if it is damaged.

    Parameters
    ----------
    records
        As `breaks_record` gives them.
    """
    return [
        Break(
            record["length"],
            _windows(record["windows"]),
            always=bool(record["always"]),
            max_load=None if record["max_load"] is None else limits_from(record["max_load"]),
            name=str(record["name"]),
        )
        for record in records
    ]


def _windows(pairs: list[list[float]]) -> list[Window]:
    return [(opens, limit_from(closes)) for opens, closes in pairs]
