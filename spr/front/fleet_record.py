"""A fleet as a saved front holds it."""

from collections.abc import Collection, Mapping

from spr.front.day_record import breaks_from, breaks_record
from spr.front.json_values import Record, limit_from, limits_from, plain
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
_IF_GIVEN = (
    "capacity",
    "shift",
    "max_duration",
    "max_driving_time",
    "max_distance",
    "max_stops",
    "speed",
    "reloads",
    "loading_time",
)
_IF_NOT_DEFAULT = {"reload_at": (), "speed_factor": 1, "cost_per_driving_time": 0, "cost_per_service_time": 0}
_METRICS = ("distances", "durations", "costs")
_TIMES = ("service_times", "setup_times")


def fleet_record(instance: Instance, driven: Collection[tuple[Route, int]]) -> Record:
    """Return the keys `fleet`, `fleet_metrics` and `fleet_times`. Vehicles go on sharing what they shared.

    Parameters
    ----------
    instance
        An instance with a fleet.
    driven
        The visits of the routes whose legs are kept, each with its vehicle.
    """
    places: dict[Metric, int] = {}
    of_instance = {instance.durations: "durations", instance.distances: "distances"}
    times: dict[tuple[float, ...], int] = {}
    vehicles = []
    for vehicle in instance.fleet or ():
        given = [name for name in _IF_GIVEN if getattr(vehicle, name) is not None]
        given += [name for name, default in _IF_NOT_DEFAULT.items() if getattr(vehicle, name) != default]
        record = {name: plain(getattr(vehicle, name)) for name in (*_ALWAYS, *given)}
        for name in _METRICS:
            if (metric := getattr(vehicle, name)) is not None:
                record[name] = of_instance.get(metric) or places.setdefault(metric, len(places))
        for name in _TIMES:
            if (values := getattr(vehicle, name)) is not None:
                record[name] = times.setdefault(tuple(values.tolist()), len(times))
        if vehicle.breaks is not None:
            record["breaks"] = breaks_record(vehicle.breaks)
        vehicles.append(record)
    metrics = [metric_record(metric, instance, driven) for metric in places]
    return {"fleet": vehicles, "fleet_metrics": metrics} | ({"fleet_times": list(times)} if times else {})


def fleet_from(instance: Record, of_instance: Mapping[str, Metric | None]) -> list[Vehicle]:
    """Return the vehicles in a record. Raise KeyError, TypeError or ValueError if it is damaged.

    Parameters
    ----------
    instance
        The record of an instance with a fleet.
    of_instance
        Its `distances` and its `durations`, which a vehicle may name as its own.
    """
    metrics: dict[object, object] = {name: metric for name, metric in of_instance.items() if metric}
    metrics |= enumerate(metric_from(record, instance) for record in instance["fleet_metrics"])
    times: dict[object, object] = dict(enumerate(instance.get("fleet_times", ())))
    shared = dict.fromkeys(_METRICS, metrics) | dict.fromkeys(_TIMES, times)
    return [_vehicle(record, shared) for record in instance["fleet"]]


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


def _vehicle(record: Record, shared: Mapping[str, Mapping[object, object]]) -> Vehicle:
    """`shared` holds, for each field that a record only refers to, what it may refer to."""
    fields = {name: record[name] for name in _ALWAYS}
    if not all(isinstance(fields[name], int | str | None) for name in ("start", "end")):
        raise ValueError(f"the start or the end of vehicle {fields['name']!r} is no node")
    fields |= {name: limits_from(record[name]) for name in _IF_GIVEN if name in record}
    fields |= {name: record[name] for name in _IF_NOT_DEFAULT if name in record}
    if "breaks" in record:
        fields["breaks"] = breaks_from(record["breaks"])
    if "shift" in fields:
        fields["shift"] = tuple(map(limit_from, fields["shift"]))
    for name, known in shared.items():
        if name in record:
            if record[name] not in known:
                raise ValueError(f"the {name} of vehicle {fields['name']!r} are missing")
            fields[name] = known[record[name]]
    return Vehicle(**fields)
