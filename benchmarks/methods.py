"""The methods by name."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling

from benchmarks import peers, plug_ins, specialists
from spr import SPR, Instance
from spr.model.metrics import Floats
from spr.moves import default_moves
from spr.nsga2 import nsga2
from spr.operators import CloseShortestRoute, ImproveRoutes, ShortenLongestRoute


@dataclass(frozen=True)
class Method:
    """A pymoo algorithm on a `VRPRB` with these options."""

    algorithm: Callable[..., Any] = SPR
    problem: Mapping[str, Any] = field(default_factory=dict)
    cost: Callable[[Instance], Callable[..., float]] | None = None  # makes a user's cost for an instance
    cores: int = 1
    dask: bool = False  # `algorithm` then takes an executor, with a worker process for each core
    profiled: bool = False  # whether to time the calls of compiled code
    stopped_at: float = 1.0  # the run's time is this share of the limit that the algorithm is told


@dataclass(frozen=True)
class Peer:
    solve: Callable[[Instance, Any, int], peers.Found]  # takes the seconds and the seed
    package: str | None  # None for a program that the user has built
    cores: int = 1
    ends_by_itself: bool = False  # if its seconds are None


@dataclass(frozen=True)
class CostPeer:
    """It reads the instance of that name by itself, and gives one cost."""

    solve: Callable[[str, float | None, int], peers.Cheapest]
    package: str
    cores: int = 1
    ends_by_itself: bool = False


def _nsga2_of_pymoo() -> NSGA2:
    """As pymoo's page on permutations sets it up."""
    return NSGA2(
        sampling=PermutationRandomSampling(),
        crossover=OrderCrossover(),
        mutation=InversionMutation(),
        eliminate_duplicates=True,
    )


def _without(kind: type) -> Method:
    return Method(lambda: SPR(local_searches=[s for s in SPR().local_searches if not isinstance(s, kind)]))


def _own_range(workloads: Floats) -> float:
    return workloads.max() - workloads.min()


def _own_std(workloads: Floats) -> float:
    return workloads.std()


ABLATIONS = {
    "no-relinking": Method(lambda: SPR(relinking=None)),
    "one-label": Method(problem={"labels": 1}),
    "no-improve-routes": _without(ImproveRoutes),
    "no-close-shortest": _without(CloseShortestRoute),
    "no-shorten-longest": _without(ShortenLongestRoute),
    "no-ruin-recreate": Method(lambda: SPR(ruin_and_recreate=False)),
}

PLUG_INS = {
    "own-strings": Method(lambda: SPR(moves=[plug_ins.strings])),
    "useless-move": Method(lambda: SPR(moves=[*default_moves(), plug_ins.nobody])),
    "idle-search": Method(lambda: SPR(local_searches=[*SPR().local_searches, plug_ins.idle])),
}

STOPPED = {"stopped-at-a-tenth": Method(stopped_at=0.1), "stopped-at-a-quarter": Method(stopped_at=0.25)}

METHODS: dict[str, Method | Peer | CostPeer] = {
    "spr": Method(),
    "paper": Method(SPR.paper),
    "nsga2-pymoo": Method(_nsga2_of_pymoo),
    "nsga2-spr": Method(nsga2),
    "pyvrp": Peer(peers.pyvrp_on_cost, "pyvrp"),
    "pyvrp-on-file": CostPeer(peers.pyvrp_on_file, "pyvrp"),
    "pyvrp-sweep": Peer(peers.pyvrp_sweep, "pyvrp"),
    "pyvroom": CostPeer(peers.pyvroom, "pyvroom", ends_by_itself=True),
    "ortools-sweep": Peer(peers.ortools_sweep, "ortools"),
    "hgs": Peer(specialists.hgs, "hygese"),
    "filo2": Peer(specialists.filo2, None, ends_by_itself=True),
    "pyvroom-on-matrix": Peer(specialists.vroom_on_matrix, "pyvroom"),
    "vrp-cli": Peer(specialists.vrp_cli_balanced, "vrp-cli"),
    "longest-route": Method(problem={"balance": "max"}),
    "cost-alone": Method(problem={"max_extra_cost": 0}),
    **STOPPED,
    **ABLATIONS,
    **PLUG_INS,
    "cumulative": Method(cost=plug_ins.sum_of_arrivals),
    "two-threads": Method(lambda: SPR(workers=2), cores=2),
    "two-dask-workers": Method(lambda executor: SPR(workers=2, executor=executor), cores=2, dask=True),
    "profiled": Method(profiled=True),
    "no-detours": Method(problem={"detours": False}),
    "custom-range": Method(problem={"balance": _own_range}),
    "std": Method(problem={"balance": "std"}),
    "custom-std": Method(problem={"balance": _own_std}),
}
