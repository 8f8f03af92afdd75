"""A small stop list, to which a test adds the columns that it is about."""

import warnings

from spr import read_instance

TOWN = [
    {"name": "Depot", "lat": 48.2, "lon": 16.37},
    {"name": "Kiln", "lat": 48.25, "lon": 16.3},
    {"name": "Loft", "lat": 48.17, "lon": 16.41},
    {"name": "Moor", "lat": 48.22, "lon": 16.45},
    {"name": "Nook", "lat": 48.15, "lon": 16.33},
]


def town(columns):
    """Each column's cells are separated by bars, and repeat to fill the four stops. Five start at the depot."""
    stops = [dict(stop) for stop in TOWN]
    for title, written in columns.items():
        cells = written.split("|")
        cells = cells if len(cells) == 5 else ["", *(cells * 4)[:4]]
        for stop, cell in zip(stops, cells, strict=True):
            stop[title] = cell
    return stops


def read(source, **options):
    """The instance, whose `warnings` the test looks at."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        return read_instance(source, **{"vehicles": 1, "use_all_vehicles": True, **options})


def hours(instance):
    return (instance.time_windows / 60).tolist()
