"""A fleet as a saved front holds it."""

from collections.abc import Collection

from spr.front.json_values import Record, limit_from, plain
from spr.front.metric_record import metric_from, metric_record
from spr.model.instance import Instance
from spr.model.metrics import Metric
from spr.model.plan import Route
from spr.model.vehicle import Vehicle

# These names are part of the saved format, so they are listed rather than taken from the class.
_ALWAYS = (
    "name",
    "start",
    "end",
    "skills",
    "fixed_cost",
    "cost_per_distance",
    "cost_per_time",
    "share",
    "carried",
)
_IF_GIVEN = ("capacity", "shift", "max_duration", "max_distance", "max_stops", "speed")
_METRICS = ("distances", "durations")


def fleet_record(instance: Instance, driven: Collection[tuple[Route, int]]) -> Record:
    """Return the keys `fleet` and `fleet_metrics`. Vehicles that share a matrix go on sharing it.

    Parameters
    ----------
    instance
        An instance with a fleet.
    driven
        The routes whose legs are kept, each with its vehicle.
    """
    places: dict[Metric, int] = {}
    vehicles = []
    for vehicle in instance.fleet or ():
        given = [name for name in _IF_GIVEN if getattr(vehicle, name) is not None]
        record = {name: plain(getattr(vehicle, name)) for name in (*_ALWAYS, *given)}
        for name in _METRICS:
            if (metric := getattr(vehicle, name)) is not None:
                record[name] = places.setdefault(metric, len(places))
        vehicles.append(record)
    metrics = [metric_record(metric, instance, driven) for metric in places]
    return {"fleet": vehicles, "fleet_metrics": metrics}


def fleet_from(instance: Record) -> list[Vehicle]:
    """Return the vehicles in a record. Raise KeyError, TypeError or ValueError if it is damaged.

    Parameters
    ----------
    instance
        The record of an instance with a fleet.
    """
    metrics = [metric_from(record, instance) for record in instance["fleet_metrics"]]
    return [_vehicle(record, metrics) for record in instance["fleet"]]


def fleet_table_from(instance: Record) -> tuple[tuple[str, ...], ...]:
    """Return the user's fleet table. Raise KeyError, TypeError or ValueError if it is damaged.

    Parameters
    ----------
    instance
        The record of an instance with such a table.
    """
    table = tuple(map(tuple, instance["fleet_table"]))
    if not all(isinstance(cell, str) for row in table for cell in row) or len(set(map(len, table))) != 1:
        raise ValueError("the fleet table is no table of texts")
    if len(table) != 1 + len(instance["fleet"]) or "carried" not in (
        title.strip().casefold() for title in table[0]
    ):
        raise ValueError("the fleet table lacks the column carried, or has not one row for each vehicle")
    return table


def _vehicle(record: Record, metrics: list[Metric]) -> Vehicle:
    fields = {name: record[name] for name in _ALWAYS}
    if not all(isinstance(fields[name], int | str | None) for name in ("start", "end")):
        raise ValueError(f"the start or the end of vehicle {fields['name']!r} is no node")
    fields |= {name: limit_from(record[name]) for name in _IF_GIVEN if name in record}
    if isinstance(fields.get("capacity"), dict):
        fields["capacity"] = {name: limit_from(value) for name, value in fields["capacity"].items()}
    if "shift" in fields:
        fields["shift"] = tuple(map(limit_from, fields["shift"]))
    for name in _METRICS:
        if name in record:
            if record[name] not in range(len(metrics)):
                raise ValueError(f"the {name} of vehicle {fields['name']!r} are missing")
            fields[name] = metrics[record[name]]
    return Vehicle(**fields)
