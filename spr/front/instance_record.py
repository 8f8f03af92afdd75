"""An instance as a saved front holds it: plain JSON values, and of a matrix only the legs in use."""

from collections.abc import Collection
from types import UnionType

from spr.front.day_record import day_fields, day_record
from spr.front.fleet_record import fleet_from, fleet_record, fleet_table_from
from spr.front.json_values import Record, limit_from, plain
from spr.front.metric_record import metric_from, metric_record
from spr.model.instance import Instance
from spr.model.plan import Route

# These names are part of the saved format, so they are listed rather than taken from the class.
_SCALARS: dict[str, type | UnionType] = {
    "name": str,
    "distance_unit": str,
    "time_unit": str,
    "capacity": float | int | None,
    "max_duration": float | int | None,
    "vehicles": int | None,
    "use_all_vehicles": bool,
    "open_routes": bool,
    "detours": bool,
    "speed": float | int,
    "geographic": bool,
}
_ARRAYS = ("demands", "service_times", "time_windows", "coordinates")
# Each of these is saved only where it differs from the default beside it.
_OPTIONAL: dict[str, tuple[type, object]] = {
    "fleet_table": (list, []),
    "further_depots": (int, 0),
    "count_idle": (bool, None),
    "quantities": (list, []),
    "pickups": (list, None),
    "backhauls": (bool, False),
    "pickups_alone": (bool, True),
    "skills": (list, None),
    "allowed_vehicles": (list, None),
    "prizes": (list, None),
    "priorities": (list, None),
    "serve_most": (bool, False),
}
_AS_DISTANCES = {"kind": "distances"}


def to_record(instance: Instance, driven: Collection[tuple[Route, int]]) -> Record:
    """Return an instance as plain values.

    Parameters
    ----------
    instance
        The instance.
    driven
        The visits of the routes whose legs are kept, if it has a matrix, each with its vehicle.
    """
    record: Record = {name: plain(getattr(instance, name)) for name in (*_SCALARS, *_ARRAYS, "names")}
    # A list, since JSON does not promise to keep an object's keys in order.
    record["columns"] = [{"name": name, "values": list(cells)} for name, cells in instance.columns.items()]
    if instance.warnings:
        record["warnings"] = list(instance.warnings)
    for name in ("distances", "durations"):
        metric = getattr(instance, name)
        record[name] = metric and metric_record(metric, instance, driven)
    for name, (_, default) in _OPTIONAL.items():
        if (value := plain(getattr(instance, name))) != default:
            record[name] = value
    if instance.fleet:
        record |= fleet_record(instance, driven)
        if instance.durations is instance.distances:
            record["durations"] = _AS_DISTANCES
    return record | day_record(instance)


def from_record(record: Record) -> Instance:
    """Return the instance in a record. Raise KeyError, TypeError or ValueError if it is damaged.

    Parameters
    ----------
    record
        As `to_record` gives it.
    """
    for name, kind in _SCALARS.items():
        if not isinstance(record[name], kind):
            raise ValueError(f"the instance's {name} is {record[name]!r}")
    fields = {name: record[name] for name in (*_SCALARS, *_ARRAYS, "names")}
    if fields["time_windows"] is not None:
        fields["time_windows"] = [(opens, limit_from(closes)) for opens, closes in fields["time_windows"]]
    for name, (kind, _) in _OPTIONAL.items():
        if name in record:
            if not isinstance(record[name], kind):
                raise ValueError(f"the instance's {name} is {record[name]!r}")
            fields[name] = record[name]
    fields["distances"] = metric_from(record["distances"], record)
    fields["durations"] = None
    if record["durations"] == _AS_DISTANCES:
        fields["durations"] = fields["distances"]
    elif record["durations"] is not None:
        fields["durations"] = metric_from(record["durations"], record)
    if "fleet" in record:
        fields["fleet"] = fleet_from(record, {name: fields[name] for name in ("distances", "durations")})
    if "fleet_table" in record:
        fields["fleet_table"] = fleet_table_from(record)
    return Instance(
        **fields,
        **day_fields(record),
        columns={column["name"]: column["values"] for column in record["columns"]},
        warnings=record.get("warnings", ()),  # the key is optional
    )
