"""Writes the samples beside this file. The stops are fictional; the seed fixes them."""

import random
from pathlib import Path

from spr.model.atomic import write_atomically

TREES = ["Alder", "Ash", "Beech", "Birch", "Cedar", "Elm", "Hazel", "Linden", "Maple", "Willow"]
SHOPS = ["Bakery", "Books", "Café", "Deli", "Florist", "Grocer", "Hardware", "Pharmacy"]
DRIVERS = ["Anna", "Bram", "Carla", "Daan", "Emma", "Farid", "Greta", "Hugo"]
# Latitude, longitude and spread: a town and three villages, so that the cheapest plan is an unfair one.
DISTRICTS = [
    (52.09, 5.12, 0.02),
    (52.09, 5.12, 0.04),
    (52.2, 5.3, 0.02),
    (51.99, 5.24, 0.02),
    (52.14, 4.9, 0.03),
]


def stop_list(chance: random.Random) -> list[str]:
    lines = ["name,lat,lon,demand", "Depot,52.10000,5.08000,0"]
    for name in (f"{tree} {shop}" for tree in TREES for shop in SHOPS):
        lat, lon, spread = chance.choice(DISTRICTS)
        lat, lon = chance.gauss(lat, spread), chance.gauss(lon, 1.6 * spread)
        lines.append(f"{name},{lat:.5f},{lon:.5f},{chance.randint(1, 12)}")
    return lines


def fleet_table(chance: random.Random) -> list[str]:
    """Two large vans and three small ones. The last driver works mornings, and is owed half the work."""
    names = chance.sample(DRIVERS, 5)
    vans = ["large,160,8:00-16:30,1"] * 2 + ["small,110,8:00-16:30,1"] * 2 + ["small,110,8:00-12:30,0.5"]
    return [
        "name,van,capacity,shift,share",
        *(f"{name},{van}" for name, van in zip(sorted(names), vans, strict=True)),
    ]


def courier_list(chance: random.Random) -> list[str]:
    """Six parcels from one shop to another, and six from the depot to shops that close for lunch."""
    names = chance.sample([f"{tree} {shop}" for tree in TREES for shop in SHOPS], 18)
    lines = ["name,lat,lon,type,shipment,demand,window", "Depot,52.10000,5.08000,depot,,0,8:00-17:00"]
    rows = []
    for number in range(1, 7):
        amount = chance.randint(1, 6)
        rows += [f"pickup,S{number},{amount},9:00-12:00", f"delivery,S{number},{amount},10:00-16:00"]
    rows += [f'delivery,,{chance.randint(1, 6)},"9:00-12:00, 13:30-16:00"' for _ in range(6)]
    for name, row in zip(names, rows, strict=True):
        lat, lon, spread = chance.choice(DISTRICTS)
        lines.append(f"{name},{chance.gauss(lat, spread):.5f},{chance.gauss(lon, 1.6 * spread):.5f},{row}")
    return lines


def vrplib_file(chance: random.Random, customers: int = 60) -> list[str]:
    nodes = range(2, customers + 2)
    return [
        *("NAME : sample", "COMMENT : Written by make_samples.py", "TYPE : CVRP"),
        *(f"DIMENSION : {customers + 1}", "EDGE_WEIGHT_TYPE : EUC_2D", "CAPACITY : 140"),
        *("NODE_COORD_SECTION", "1 40 45"),
        *(f"{node} {chance.randint(0, 100)} {chance.randint(0, 100)}" for node in nodes),
        *("DEMAND_SECTION", "1 0"),
        *(f"{node} {chance.randint(1, 25)}" for node in nodes),
        *("DEPOT_SECTION", "1", "-1", "EOF"),
    ]


if __name__ == "__main__":
    samples = {
        "stops.csv": stop_list,
        "drivers.csv": fleet_table,
        "couriers.csv": courier_list,
        "sample.vrp": vrplib_file,
    }
    for name, make in samples.items():
        write_atomically(Path(__file__).with_name(name), "\n".join(make(random.Random(1))) + "\n")
