"""Whether fronts without detours are honest: their routes against LKH, and small ones against all partitions."""

import dataclasses
import itertools
import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import moocore
import numpy as np

from benchmarks.instances import CMT, load
from benchmarks.runner import Runner
from benchmarks.scoring import Result, grouped
from benchmarks.tables import conditions, markdown
from spr import Instance, SprError
from spr.model.metrics import Floats

# Up to 14 customers spr lists the plans itself, so those of 15 show what its chains find.
SMALL = tuple(f"three-{customers}-{draw}" for customers in (12, 13, 14, 15) for draw in (1, 2, 3, 4))
MOST_CUSTOMERS_LISTED = 15
LONGEST_LEG_FOR_LKH = 100_000  # it takes whole numbers
LKH_RUNS = 3
CLOSE = 1e-6


def honest_routes(runner: Runner, _: Path) -> str:
    results = _without_detours(runner).run(CMT, ["no-detours"], 10)
    cuts = {}
    for name, runs in grouped(results, lambda job: job.instance).items():
        instance = load(name)
        cuts[name] = [cut_by_lkh(instance, route) for route in _routes_of(runs)]
    cuts["All"] = list(itertools.chain(*cuts.values()))
    rows = [{"Instance": name} | _cut_figures(np.array(each)) for name, each in cuts.items()]
    return markdown(f"Routes that LKH can shorten ({conditions(results)})", rows)


def exact_fronts(runner: Runner, _: Path) -> str:
    results = _without_detours(runner).run(SMALL, ["no-detours"], 1)
    counts: dict[int, Any] = defaultdict(int)
    for name, runs in grouped(results, lambda job: job.instance).items():
        instance = load(name)
        exact = exact_front(instance)
        counts[instance.n_customers] += np.sum([against_exact(exact, run.points) for run in runs], axis=0)
    rows = [
        {"Customers": size, "Exact points": total, "Found": f"{found / total:.1%}", "Beyond them": beyond}
        for size, (total, found, beyond) in counts.items()
    ]
    return markdown(f"Exact fronts, with each route in its shortest order ({conditions(results)})", rows)


def _without_detours(runner: Runner) -> Runner:
    return dataclasses.replace(runner, methods=None)


def _routes_of(runs: Iterable[Result]) -> set[tuple[int, ...]]:
    plans = [plan for run in runs for plan in json.loads(run.path.read_text())["plans"]]
    return {tuple(route) for plan in plans for route in plan["routes"]}


def _cut_figures(cuts: Floats) -> dict[str, Any]:
    return {
        "Routes": len(cuts),
        "By over 0.1%": f"{np.mean(cuts > 0.001):.2%}",
        "By over 1%": int(np.sum(cuts > 0.01)),
        "Most": f"{cuts.max(initial=0):.2%}",
    }


def cut_by_lkh(instance: Instance, route: Sequence[int]) -> float:
    """The share of its distance that LKH's order saves. It knows no rule that depends on the order."""
    try:
        import elkai
    except ImportError:
        raise SprError("This suite needs elkai.\nInstall it with: pip install elkai") from None
    if len(route) < 3:
        return 0.0
    nodes = np.array([0, *route])
    legs = instance.distance(nodes[:, None], nodes)
    whole = np.round(legs * LONGEST_LEG_FOR_LKH / (legs.max() or 1)).astype(int)
    tour = elkai.DistanceMatrix(whole.tolist()).solve_tsp(runs=LKH_RUNS)
    length = np.trace(legs, 1) + legs[-1, 0]
    return max(float(1 - legs[tour[:-1], tour[1:]].sum() / length), 0.0) if length else 0.0


def against_exact(exact: Floats, points: Floats) -> tuple[int, int, int]:
    """How many exact points there are, how many of them were found, and how many points lie beyond them."""
    found = (np.abs(exact[:, None] - points) < CLOSE).all(axis=2).any(axis=1)
    covered = (exact[:, None] < points + CLOSE).all(axis=2).any(axis=0)
    return len(exact), int(found.sum()), int((~covered).sum())


def exact_front(instance: Instance) -> Floats:
    """Of cost and the range of distances, for a plain instance with no rules but its capacity and its fleet."""
    if instance.n_customers > MOST_CUSTOMERS_LISTED or not 0 < (instance.vehicles or 0) <= 3:
        raise SprError(
            f"{instance.name}: it has too many plans to list.\n"
            f"Take up to {MOST_CUSTOMERS_LISTED} customers on up to 3 vehicles, such as {SMALL[0]}."
        )
    routes = _shortest_tours(instance)
    # Each customer goes to one vehicle: the first to the first. A route is a set of bits.
    sets = np.zeros((1, instance.vehicles or 0), dtype=np.int32)
    sets[0, 0] = 1
    for customer in range(1, instance.n_customers):
        choices = np.eye(sets.shape[1], dtype=np.int32) << customer
        sets = (sets[:, None] + choices).reshape(-1, sets.shape[1])
    if instance.use_all_vehicles:
        sets = sets[sets.all(axis=1)]
    lengths = routes[sets]
    lengths[sets == 0] = np.nan
    lengths = lengths[~np.isinf(lengths).any(axis=1)]
    points = np.column_stack([np.nansum(lengths, axis=1), np.nanmax(lengths, 1) - np.nanmin(lengths, 1)])
    return np.unique(moocore.filter_dominated(points.round(9)), axis=0)


def _shortest_tours(instance: Instance) -> Floats:
    """For each set of customers, by Held and Karp's recursion. It is infinite if they do not fit a vehicle."""
    customers = instance.n_customers
    nodes = np.arange(customers + 1)
    legs = instance.distance(nodes[:, None], nodes)
    members = np.arange(1 << customers)[:, None] >> np.arange(customers) & 1
    paths = np.full(members.shape, np.inf)  # from the depot through the set, to each last customer
    paths[1 << np.arange(customers), np.arange(customers)] = legs[0, 1:]
    for size in range(2, customers + 1):
        for last in range(customers):
            sets = np.flatnonzero((members.sum(axis=1) == size) & (members[:, last] == 1))
            paths[sets, last] = (paths[sets ^ 1 << last] + legs[1:, last + 1]).min(axis=1)
    tours = (paths + legs[1:, 0]).min(axis=1)
    return np.where(members @ instance.demands[1:] <= instance.capacity, tours, np.inf)
