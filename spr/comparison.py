"""Runs algorithms on one problem for equal time, and scores their fronts against each other."""

import math
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import moocore
import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.optimize import minimize

from spr.front.front import Front
from spr.model.errors import SprError
from spr.model.metrics import Floats
from spr.model.validation import count
from spr.problems.vrprb import VRPRB

CORNER = (1.1, 1.1)  # a little beyond the joint front's ends, so that they count too


def compare(
    problem: VRPRB, algorithms: Mapping[str, Algorithm], time: float, seeds: Iterable[int] = (1, 2, 3)
) -> list[dict[str, Any]]:
    """Run algorithms on one problem for equal time, and score their fronts against each other.

    Parameters
    ----------
    problem
        The problem that they all solve.
    algorithms
        pymoo algorithms that have not been run yet, by name.
    time
        The seconds of each run.
    seeds
        Each algorithm runs once on each.

    Returns
    -------
    One row a run, for `pandas.DataFrame`. It holds `algorithm`, `seed`, the real `seconds`, the number of
    `plans`, the best `cost` and `balance`, `hypervolume_ratio` (1 is best), `igd_plus` and `epsilon` (additive;
    0 is best for both), and the `front`, which is None if the run found nothing feasible. The indicators are
    taken against the joint front of all the runs, scaled so that its ends are 0 and 1.
    """
    if not isinstance(problem, VRPRB):
        raise SprError(f"compare takes a VRPRB, not {type(problem).__name__}. Use VRPRB(instance).")
    named = algorithms.values() if isinstance(algorithms, Mapping) else ()
    if not named or not all(isinstance(each, Algorithm) and each.problem is None for each in named):
        raise SprError('compare takes unused algorithms by name: {"SPR": SPR(), "NSGA-II": NSGA2()}.')
    if not (isinstance(time, Real) and 0 < time < math.inf):
        raise SprError(f"time must be a number of seconds above 0, not {time!r}.")
    seeds = [count(seed, "A seed", least=0) for seed in seeds] if isinstance(seeds, Iterable) else []
    if not seeds:
        raise SprError("seeds must list one seed or more, such as [1, 2, 3].")
    # The algorithms take turns, so that a machine's slow spell falls on them all.
    runs = [
        (name, seed, *_run(problem, algorithms[name], time, seed)) for seed in seeds for name in algorithms
    ]
    joint = np.concatenate([_points(front) for *_, front in runs])
    return [
        {
            "algorithm": name,
            "seed": seed,
            "seconds": seconds,
            **_figures(_points(front), joint),
            "front": front,
        }
        for name, seed, seconds, front in runs
    ]


def _run(problem: VRPRB, algorithm: Algorithm, time: float, seed: int) -> tuple[float, Front | None]:
    result = minimize(problem, algorithm, ("time", time), seed=seed)
    found = result.opt is not None and result.opt.get("feas").any()
    return result.exec_time, Front.from_result(result) if found else None


def _points(front: Front | None) -> Floats:
    return np.array([(plan.cost, plan.balance) for plan in front or ()]).reshape(-1, 2)


def _figures(points: Floats, joint: Floats) -> dict[str, float]:
    cost, balance = points.min(axis=0, initial=math.inf).tolist()
    figures = {"plans": len(points), "cost": cost, "balance": balance}
    if not len(points):
        return figures | {"hypervolume_ratio": 0.0, "igd_plus": math.inf, "epsilon": math.inf}
    best = moocore.filter_dominated(joint)
    low, span = best.min(axis=0), np.ptp(best, axis=0)
    points, best = ((each - low) / np.where(span > 0, span, 1) for each in (points, best))
    return figures | {
        "hypervolume_ratio": moocore.hypervolume(points, ref=CORNER) / moocore.hypervolume(best, ref=CORNER),
        "igd_plus": moocore.igd_plus(points, ref=best),
        "epsilon": moocore.epsilon_additive(points, ref=best),
    }
