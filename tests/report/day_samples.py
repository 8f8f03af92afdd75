"""Fronts with the rules of a whole day, made without the solver."""

import numpy as np

from spr import Front, Instance
from spr.front.checked import CheckedPlan
from spr.model.breaks import Break
from spr.model.evaluator import Evaluator
from spr.model.vehicle import Vehicle

ANY_TIME = (0, np.inf)


def workday():
    """Times that can be worked out on paper, at a unit of distance a minute.

    Ann sets out at 8:00, picks up at the farm (8:30 to 8:40), waits at the mill from 9:20 for its second window and
    delivers (10:00 to 10:10), reloads (11:00 to 11:15), has lunch on the way (12:00 to 12:30), serves the inn
    (13:15 to 13:25) and is back at 14:55. Bo reaches the lab at 8:20, five minutes before it closes. Cy is idle.
    """
    lunch = Break(30, (720, 720), name="Lunch")
    return Instance.from_coordinates(
        [(0, 0), (30, 0), (30, 40), (0, 90), (-20, 0)],
        [0, 6, 8, 2],
        names=["Yard", "Farm", "Mill", "Inn", "Lab"],
        fleet=[Vehicle(name, capacity=10, breaks=[lunch], reloads=1) for name in ("Ann", "Bo", "Cy")],
        time_windows=[ANY_TIME, ANY_TIME, (480, 500), ANY_TIME, (480, 505)],
        more_windows={2: [(600, 660)]},
        shipments=[(1, 2)],
        loading_time=15,
        start_time=480,
        service_times=10,
        time_unit="min",
        detours=True,
    )


def workday_front():
    instance = workday()
    return Front([Evaluator(instance).evaluate([[1, 2, 0, 3], [4], []])], instance)


def checked(instance, routes):
    return CheckedPlan([Evaluator(instance).evaluate(routes)], instance)


def deliveries(names, routes=2, **details):
    """Routes of equal length round a town. Each stop has an address, a phone and a note, and every other a window."""
    stops = len(names)
    turns = np.linspace(0, 2 * np.pi, stops, endpoint=False)
    points = np.vstack([[52, 5], np.column_stack([52 + np.sin(turns) / 20, 5 + np.cos(turns) / 12])]).round(5)
    columns = {
        "address": [
            "Main Road 1",
            *(f"Burgemeester van Tuyllkade {k}, 3553 AB Utrecht" for k in range(stops)),
        ],
        "phone": ["", *(f"+31 6 1234 {k:04}" for k in range(stops))],
        "notes": ["", *["Ring twice, then take the back door by the bicycle shed; code 1234"] * stops],
    }
    defaults = {
        "names": ["Depot", *names],
        "columns": columns,
        "time_windows": [(480, 1200), *((480, 1080) if k % 2 else ANY_TIME for k in range(stops))],
        "demands": 1,
        "service_times": 5,
        "speed": 40 / 60,
        "time_unit": "min",
        "detours": True,
    }
    instance = Instance.from_coordinates(points, geographic=True, **defaults | details)
    parts = [part.tolist() for part in np.array_split(np.arange(1, stops + 1), routes)]
    return Front([Evaluator(instance).evaluate(parts)], instance)
