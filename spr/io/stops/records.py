"""A data frame or a list of dicts, as a table."""

from collections.abc import Iterable, Mapping
from itertools import chain, islice
from numbers import Real
from typing import TypeAlias, TypeGuard

from spr.io import limits
from spr.io.columns.titles import read_title
from spr.io.rows import Row, cell_text, rows_of_values
from spr.io.tables import Table
from spr.model.errors import SprError

# Dicts or named tuples; or a data frame of pandas or polars, neither of which spr depends on.
Records: TypeAlias = Iterable[object]
_AXES = frozenset({"lat", "lon", "x", "y"})


def table_of(stops: Records, source: str = "the stop list") -> Table:
    """Return records as a table whose rows count from 1.

    Parameters
    ----------
    stops
        One record for each stop, or for each vehicle.
    source
        Names the table in messages.
    """
    records: Iterable[Iterable[object]]
    if hasattr(stops, "itertuples") and hasattr(stops, "index") and hasattr(stops, "columns"):  # pandas
        indexed = any(name is not None and name not in stops.columns for name in stops.index.names)
        header = [*stops.index.names, *stops.columns] if indexed else list(stops.columns)
        records = stops.itertuples(index=False, name=None)
        if indexed:
            keys = stops.index.to_frame().itertuples(index=False, name=None)
            records = ((*key, *values) for key, values in zip(keys, records, strict=True))
    elif hasattr(stops, "iter_rows") and hasattr(stops, "columns"):  # polars
        header, records = list(stops.columns), stops.iter_rows()
    else:
        given = islice(stops, limits.MOST_CUSTOMERS + 2) if isinstance(stops, Iterable) else [stops]
        dicts = [_as_dict(stop, source) for stop in given]
        header = list(dict.fromkeys(key for stop in dicts for key in stop))
        records = ([stop.get(key) for key in header] for stop in dicts)
    rows = chain([Row(0, list(map(_title, header)))] if header else [], rows_of_values(records))
    return Table(source, rows)


def _as_dict(stop: object, source: str) -> Mapping[object, object]:
    fields = stop._asdict() if hasattr(stop, "_asdict") else stop
    if not isinstance(fields, Mapping):
        raise SprError(
            f"{source.capitalize()} must be a path, a data frame, or a list of dicts such as "
            "{'name': 'Depot', 'lat': 52.1, 'lon': 5.1}."
        )
    if dict not in map(type, fields.values()):
        return fields
    flat: dict[object, object] = {}
    for key, value in fields.items():
        # {"capacity": {"kg": 800}} is a column "capacity kg".
        flat |= {(key, name): each for name, each in value.items()} if _is_amounts(value) else {key: value}
    return flat


def _is_amounts(value: object) -> TypeGuard[Mapping[object, object]]:
    """A position may be a dict too, and is read from its text."""
    if not isinstance(value, Mapping) or any(read_title(str(key)).ideas & _AXES for key in value):
        return False
    return all(isinstance(each, Real) for each in value.values())


def _title(key: object) -> str:
    """pandas gives a header of two rows as pairs, and calls a blank cell "Unnamed: 3_level_1"."""
    if not isinstance(key, tuple):
        return cell_text(key)
    return " ".join(part for part in map(cell_text, key) if part and not part.startswith("Unnamed: "))
