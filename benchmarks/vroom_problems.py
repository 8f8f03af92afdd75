"""Seeded problems in VROOM's format: a working day in a town with some villages around it.

python -m benchmarks.vroom_problems FLAVOUR TASKS [SEED] > problem.json
"""

import json
import math
import sys
from collections.abc import Collection
from typing import Any

import numpy as np

Record = dict[str, Any]

RULES = ("windows", "shipments", "breaks", "setup", "loads", "skills", "homes", "costs", "profiles", "limits")
FLAVOURS = {
    "capacity": (),
    "windows": ("windows",),
    "shipments": ("windows", "shipments"),
    "breaks": ("windows", "breaks", "setup"),
    "fleet": ("windows", "loads", "skills", "homes", "costs", "profiles", "limits"),
    "short": ("windows", "short"),  # too few vehicles for all tasks, which then have priorities
    "all": RULES,
    "all-short": (*RULES, "short"),
}
HOUR = 3600
MIDNIGHT = 1_748_822_400  # of a Monday, as a timestamp
CENTRE = (5.1, 52.1)  # longitude and latitude
KM_PER_DEGREE = (68.3, 111.2)
TASKS_PER_VEHICLE = 10
TASKS_PER_VEHICLE_IF_SHORT = 25


def problem(flavour: str, tasks: int, seed: int = 0) -> Record:
    return with_rules(FLAVOURS[flavour], tasks, seed)


def with_rules(rules: Collection[str], tasks: int, seed: int = 0) -> Record:
    """`rules` are any of RULES, and "short"."""
    day = _Day(rules, np.random.default_rng([tasks, seed]))
    shipments = tasks // 4 if "shipments" in rules else 0
    vehicles = math.ceil(tasks / (TASKS_PER_VEHICLE_IF_SHORT if "short" in rules else TASKS_PER_VEHICLE))
    least = 2 if "short" in rules else 4
    document: Record = {
        "vehicles": [day.vehicle(number) for number in range(max(vehicles, least))],
        "jobs": [day.job(number) for number in range(tasks - 2 * shipments)],
    }
    if shipments:
        document["shipments"] = [day.shipment(number) for number in range(shipments)]
    return document | {"matrices": day.matrices()}


class _Day:
    def __init__(self, rules: Collection[str], random: np.random.Generator) -> None:
        self.rules = rules
        self.random = random
        self.villages = random.uniform(-20, 20, (6, 2))
        self.points = [np.zeros(2)]  # in km from the depot

    def chance(self, rule: str, share: float) -> bool:
        return rule in self.rules and self.random.random() < share

    def whole(self, least: int, most: int) -> int:
        return int(self.random.integers(least, most + 1))

    def place(self) -> int:
        if self.chance("setup", 0.2):  # a further order of a customer, or a task at the depot
            return self.whole(0, len(self.points) - 1)
        if self.random.random() < 0.5:
            self.points.append(self.random.normal(0, 7, 2))
        else:
            self.points.append(self.random.normal(self.villages[self.whole(0, 5)], 2))
        return len(self.points) - 1

    def located(self, key: str, index: int) -> Record:
        location = (CENTRE + self.points[index] / KM_PER_DEGREE).round(5).tolist()
        return {key: location, f"{key}_index": index}

    def amount(self) -> list[int]:
        return [self.whole(5, 60), self.whole(0, 3)] if "loads" in self.rules else [self.whole(5, 60)]

    def task(self, number: int, first_hour: int, last_hour: int) -> Record:
        task = {"id": number + 1, **self.located("location", self.place()), "service": 60 * self.whole(3, 15)}
        if self.chance("windows", 0.7):
            opens = self.whole(first_hour, last_hour)
            task["time_windows"] = [_hours(opens, opens + self.whole(1, 3))]
            if self.chance("breaks", 0.4):
                task["time_windows"] = [
                    _hours(first_hour, first_hour + 1.5),
                    _hours(last_hour, last_hour + 2),
                ]
        if self.chance("setup", 0.6):
            task["setup"] = 60 * self.whole(2, 5)
            if self.chance("skills", 0.5):
                task["setup_per_type"] = {"truck": task["setup"] + 120}
        if self.chance("skills", 0.3):
            task["service_per_type"] = {"truck": task["service"] // 2}
        if self.random.random() < 0.5:
            task["description"] = f"Order {self.whole(1000, 9999)}"
        return task

    def needs(self) -> Record:
        needs: Record = {}
        if self.chance("skills", 0.2):
            needs["skills"] = [self.whole(1, 2)]
        if self.chance("short", 0.3):
            needs["priority"] = int(self.random.choice([1, 10, 100]))
        return needs

    def job(self, number: int) -> Record:
        job = self.task(number, 8, 14) | self.needs()
        if self.chance("loads", 0.25):
            job["pickup"] = self.amount()
        if "pickup" not in job or self.random.random() < 0.5:
            job["delivery"] = self.amount()
        return job

    def shipment(self, number: int) -> Record:
        ends = {"pickup": self.task(number, 8, 11), "delivery": self.task(number, 11, 14)}
        return {"amount": self.amount(), **ends, **self.needs()}

    def vehicle(self, number: int) -> Record:
        is_truck = number % 3 == 1
        vehicle = {"id": number + 1, "description": f"Van {number + 1}", "capacity": [600]}
        vehicle |= self.located("start", 0) | self.located("end", 0)
        if "windows" in self.rules:
            vehicle["time_window"] = _hours(7.5, 16.5) if number % 2 else _hours(8, 17)
        if "loads" in self.rules:
            vehicle["capacity"] = [900, 40] if is_truck else [500, 24]
        if "skills" in self.rules:
            vehicle |= {"type": "truck" if is_truck else "van", "skills": [[1], [1, 2], [2], []][number % 4]}
        if "homes" in self.rules and number % 2:
            key = ("start", "end")[self.whole(0, 1)]
            vehicle |= self.located(key, self.place())
            if self.random.random() < 0.4:
                del vehicle[key], vehicle[f"{key}_index"]
        if "breaks" in self.rules:
            vehicle["breaks"] = self.breaks(number, vehicle["capacity"])
        if "costs" in self.rules:
            rates = (6000, 3200, 2500, 45) if is_truck else (4000, 2700, 2500, 25)
            vehicle["costs"] = dict(zip(("fixed", "per_hour", "per_task_hour", "per_km"), rates, strict=True))
        if "profiles" in self.rules:
            vehicle |= self.profile(number, is_truck, vehicle.get("costs", {}))
        if "limits" in self.rules:
            limits = ({"max_tasks": 18}, {"max_travel_time": 4 * HOUR}, {"max_distance": 150_000})
            vehicle |= limits[number % 3]
        return vehicle

    def breaks(self, number: int, capacity: list[int]) -> list[Record]:
        lunch = {"id": 1, "description": "Lunch", "service": 1800, "time_windows": [_hours(11.5, 13.5)]}
        tea = {"id": 2, "service": 600, "time_windows": [_hours(9.5, 10.5), _hours(11, 11.25)]}
        if self.chance("loads", 0.3):
            lunch["max_load"] = [3 * amount // 4 for amount in capacity]
        return [lunch, tea] if number % 2 else [lunch]

    def profile(self, number: int, is_truck: bool, costs: Record) -> Record:
        if is_truck:
            return {"profile": "truck"}
        if number % 6 == 2:  # a carrier with a price list, which takes the place of the rates for travel
            own = {key: rate for key, rate in costs.items() if key in ("fixed", "per_task_hour")}
            return {"profile": "carrier", "costs": own}
        return {"speed_factor": 0.9} if number % 6 == 3 else {}

    def matrices(self) -> Record:
        points = np.array(self.points)
        straight = np.linalg.norm(points[:, None] - points, axis=2)
        km = straight * self.random.uniform(1.25, 1.35, straight.shape)
        # The first kilometres of a leg are slow.
        seconds = HOUR * (np.minimum(km, 3) / 25 + np.maximum(km - 3, 0) / 55)
        matrices = {"car": {"durations": seconds}}
        if "profiles" in self.rules:
            matrices["truck"] = {"durations": 1.2 * seconds}
            matrices["carrier"] = {"durations": seconds, "costs": 75 * km + 60 * (km > 0)}
        for profile in matrices.values():
            if {"costs", "limits"} & set(self.rules):
                profile["distances"] = 1000 * km
            profile.update({key: values.round().astype(int).tolist() for key, values in profile.items()})
        return matrices


def _hours(opens: float, closes: float) -> list[int]:
    return [MIDNIGHT + round(opens * HOUR), MIDNIGHT + round(closes * HOUR)]


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4) or sys.argv[1] not in FLAVOURS:
        sys.exit(f"{__doc__}\nThe flavours are {', '.join(FLAVOURS)}.")
    json.dump(problem(sys.argv[1], *map(int, sys.argv[2:])), sys.stdout)
