"""Instances by name: public ones from the folder that SPR_DATA names, and generated ones.

"random-100" is generated, and "fleet-100" too, with unlike vehicles. "X-n101-k25@25" is X-n101-k25 with a fleet
of 25. "prizes/C1_10_1" names its folder, which a file of the FAMILIES must. "kroA200@3", of TSPLIB, uses all 3.
"three-13-1" is the first draw of 13 customers for three vehicles.
"vroom-all-100" is a generated problem in VROOM's format, of the flavour "all" and with 100 tasks.
"""

import json
import math
import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks import vroom_problems
from spr import Instance, SprError, Vehicle, read_instance
from spr.model.metrics import Rounding

CMT = tuple(f"CMT{number}" for number in range(1, 15))
# No header tells the rounding, so the folder does.
ROUNDINGS: dict[str, Rounding] = {"x": "nearest", "xxl": "nearest", "solomon": "truncate1"}


class Family(NamedTuple):
    rounding: Rounding
    solution_scale: float  # from the cost that a .sol states to the instance's own
    pyvrp_rounding: str
    pyvrp_scale: float  # from PyVRP's cost likewise


FAMILIES = {
    "windows": Family("truncate1", 1, "dimacs", 0.1),
    "mixed": Family("none", 100, "exact", 0.001),
    "depots": Family("none", 0.001, "exact", 0.001),
    "sites": Family("none", 0.001, "exact", 0.001),
    "prizes": Family("truncate1", 0.1, "dimacs", 0.1),
    "backhauls": Family("nearest", 1, "round", 1),
    "reloads": Family("truncate1", 0.1, "dimacs", 0.1),
}
ROUNDINGS |= {name: family.rounding for name, family in FAMILIES.items()}
STOPS_PER_VEHICLE = 100 / 3
SMALL_NAME = re.compile(r"three-([3-9]|[1-9]\d+)-(\d+)")
VROOM_NAME = re.compile(rf"vroom-({'|'.join(vroom_problems.FLAVOURS)})-([1-9]\d*)")


def data_folder() -> Path | None:
    folder = os.environ.get("SPR_DATA")
    return Path(folder).resolve() if folder and Path(folder).is_dir() else None


def file_of(name: str) -> Path | None:
    """None for a generated instance."""
    if SMALL_NAME.fullmatch(name):
        return None
    if re.fullmatch(r"(random|fleet)-[1-9]\d*(@\d+)?", name) or VROOM_NAME.fullmatch(name):
        return None
    folder, stem = data_folder(), re.sub(r"@\d+$", "", name)
    if folder is None:
        raise SprError(f"{name}: SPR_DATA names no folder.\nSet it to the folder of the public instances.")
    for path in sorted(folder.rglob("*")):
        called = f"{path.parent.name}/{path.stem}" if path.parent.name in FAMILIES else path.stem
        if called == stem and path.suffix in (".vrp", ".txt", ".tsp"):
            return path
    raise SprError(f"{folder}: it holds no {stem}.vrp, .txt or .tsp.\nAdd the file, or check --instances.")


@contextmanager
def vroom_file(name: str) -> Iterator[Path]:
    """A generated problem, for spr and pyvroom to read."""
    found = VROOM_NAME.fullmatch(name)
    if found is None:
        raise SprError(f"{name} is no problem in VROOM's format.\nName one such as vroom-all-100.")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"{name}.json")
        path.write_text(json.dumps(vroom_problems.problem(found[1], int(found[2]))))
        yield path


def load(name: str) -> Instance:
    if small := SMALL_NAME.fullmatch(name):
        return generated_for_three(int(small[1]), int(small[2]))
    if VROOM_NAME.fullmatch(name):
        with vroom_file(name) as problem:
            return read_instance(problem)
    path, (stem, _, fleet) = file_of(name), name.partition("@")
    if path is None:
        kind, _, customers = stem.partition("-")
        instance = generated_fleet(int(customers)) if kind == "fleet" else generated(int(customers))
    elif path.suffix == ".tsp" and fleet:
        return read_instance(path, rounding="none", vehicles=int(fleet), use_all_vehicles=True)
    else:
        instance = read_instance(path, rounding=ROUNDINGS.get(path.parent.name))
    return instance.replace(vehicles=int(fleet)) if fleet else instance


def generated(customers: int) -> Instance:
    """Evenly scattered, with about ten customers a route whatever the size."""
    generator = np.random.default_rng(customers)
    places = np.vstack([(500, 500), generator.uniform(0, 1000, (customers, 2))])
    demands = np.append(0, generator.integers(1, 20, customers))
    return Instance.from_coordinates(places, demands, 105, name=f"random-{customers}")


def generated_for_three(customers: int, draw: int) -> Instance:
    """Evenly scattered, for three vehicles of any capacity that must all be used."""
    places = np.random.default_rng([customers, draw]).uniform(0, 100, (customers + 1, 2))
    name = f"three-{customers}-{draw}"
    return Instance.from_coordinates(places, vehicles=3, use_all_vehicles=True, name=name)


def generated_fleet(customers: int) -> Instance:
    """No two vehicles are alike. There are homes, shifts, two quantities, pickups, skills and some windows."""
    generator = np.random.default_rng(customers)
    fleet = []
    for number in range(math.ceil(customers / STOPS_PER_VEHICLE)):
        share = 0.5 if number % 5 == 4 else 1.0
        size = float(generator.uniform(0.9, 1.6)) * share
        begins = float(generator.choice([360, 420, 480]))
        x, y = generator.uniform(0, 60, 2).tolist()
        vehicle = Vehicle(
            f"driver {number + 1}",
            end=(x, y) if number % 3 == 0 else 0,
            capacity={"kg": round(400 * size), "m3": round(80 * size)},
            shift=(begins, begins + 570 * share),
            skills=["cold"] if number % 4 == 0 else [],
            speed=float(generator.uniform(0.6, 0.8)),
            fixed_cost=round(20 * size),
            cost_per_distance=0.5 + size / 2,
            share=share,
            carried=float(generator.integers(0, 40)),
        )
        fleet.append(vehicle)
    windows = np.tile([0.0, math.inf], (customers + 1, 1))
    windows[5::10] = 480, 720
    windows[10::10] = 720, 960
    return Instance.from_coordinates(
        np.vstack([(30, 30), generator.uniform(0, 60, (customers, 2))]),
        {"kg": generator.integers(1, 20, customers), "m3": generator.integers(1, 4, customers)},
        pickups={"kg": generator.integers(1, 20, customers) * (generator.random(customers) < 0.2)},
        skills={stop: ["cold"] for stop in range(7, customers + 1, 25)},
        service_times=5,
        time_windows=windows,
        fleet=fleet,
        detours=False,
        name=f"fleet-{customers}",
    )
