"""The settings of annealing chains, in the units of an instance."""

from typing import Any

import numpy as np

from spr.annealing.step import Chain
from spr.jit.spans import Floats
from spr.problems.balance import MAX, RANGE
from spr.problems.routing import Routing

CHAIN = np.dtype([(name, np.float64) for name in Chain._fields])
PENALTIES = ["load_penalty", "time_penalty", "rule_penalty"]
TICKS_PER_STEP = 2500  # about, on a plain instance


def log_uniform(generator: np.random.Generator, bounds: tuple[float, float], size: int) -> Floats:
    return np.exp(generator.uniform(np.log(bounds[0]), np.log(bounds[1]), size))


def new_chains(routing: Routing, size: int, length: Any) -> np.ndarray:
    """Mild chains that are after cost alone."""
    data = routing.data
    chains = np.zeros(size, dtype=CHAIN)
    chains["length"], chains["removal"] = length, 10
    chains["pull_growth"] = 1
    chains["hot"], chains["cold"] = 0.2 * data.short_edge, 0.02 * data.short_edge
    chains["fewest_routes"], chains["most_routes"] = data.fewest_routes, data.most_routes
    chains["load_penalty"] = 5 * data.short_edge / (data.demand.mean() or 1)
    chains["time_penalty"] = 2 / data.pace
    chains["rule_penalty"] = 20 * data.short_edge
    return chains


def weigh(routing: Routing, chains: np.ndarray, slopes: Floats, generator: np.random.Generator) -> None:
    """A band states a range or a maximum exactly, but only hints at other measures: price those too.

    `slopes` are the costs of one unit of balance around each chain's first plan.
    """
    data = routing.data
    if data.measure in (RANGE, MAX):
        return
    weighted = (generator.random(len(chains)) < 0.6) & (chains["pull"] > 0)
    chains["weight"] = weighted * slopes * log_uniform(generator, (0.5, 5), len(chains))
    chains["pull"] *= np.where(weighted, generator.choice([0, 0.3, 1], len(chains)), 1)


def aim_anywhere(
    routing: Routing, chains: np.ndarray, points: Floats, generator: np.random.Generator
) -> None:
    """Aim some chains at cost and the rest at more balance, knowing only the points that they start from."""
    size = len(chains)
    chains["share"] = generator.uniform(0.3, 1.0, size)
    chains["pull"] = routing.cost_per_workload * log_uniform(generator, (0.5, 5), size)
    chains["pull"] *= generator.random(size) < 0.6
    weigh(routing, chains, 0.05 * points[:, 0] / np.maximum(np.abs(points[:, 1]), 1e-9), generator)
