"""A data frame or a list of dicts, as a table."""

from collections.abc import Iterable, Mapping
from itertools import chain, islice
from typing import TypeAlias

from spr.io import limits
from spr.io.rows import Row, cell_text, rows_of_values
from spr.io.tables import Table
from spr.model.errors import SprError

# Dicts or named tuples; or a data frame of pandas or polars, neither of which spr depends on.
Records: TypeAlias = Iterable[object]


def table_of(stops: Records) -> Table:
    """Return records as a table whose rows count from 1.

    Parameters
    ----------
    stops
        One record for each stop.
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
        dicts = list(map(_as_dict, given))
        header = list(dict.fromkeys(key for stop in dicts for key in stop))
        records = ([stop.get(key) for key in header] for stop in dicts)
    rows = chain([Row(0, list(map(_title, header)))] if header else [], rows_of_values(records))
    return Table("the stop list", rows)


def _as_dict(stop: object) -> Mapping[object, object]:
    fields = stop._asdict() if hasattr(stop, "_asdict") else stop
    if not isinstance(fields, Mapping):
        raise SprError(
            "The stops must be a path, a data frame, or a list of dicts such as "
            "{'name': 'Depot', 'lat': 52.1, 'lon': 5.1}."
        )
    return fields


def _title(key: object) -> str:
    """pandas gives a header of two rows as pairs, and calls a blank cell "Unnamed: 3_level_1"."""
    if not isinstance(key, tuple):
        return cell_text(key)
    return " ".join(part for part in map(cell_text, key) if part and not part.startswith("Unnamed: "))
