"""The suites by name. Each takes the runner and a stem for its pictures' names, and returns Markdown."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks import (
    days,
    fleets,
    honest,
    large,
    limits,
    longest,
    merging,
    shares_of_time,
    speed,
    startup,
    variants,
    vroom,
)
from benchmarks.instances import CMT
from benchmarks.methods import ABLATIONS, PLUG_INS
from benchmarks.plots import write_plots
from benchmarks.runner import Runner
from benchmarks.scoring import Result
from benchmarks.tables import beside_the_paper, cheapest_costs, standings

X = ("X-n101-k25", "X-n200-k36", "X-n303-k21", "X-n502-k39", "X-n1001-k43")
FURTHER_X = ("X-n214-k11", "X-n331-k15", "X-n459-k26", "X-n586-k159", "X-n716-k35", "X-n837-k142")
PEERS = ("spr", "paper", "nsga2-pymoo", "nsga2-spr", "pyvrp", "pyvrp-sweep", "ortools-sweep")
FIVE_SEEDS = (1, 2, 3, 4, 5)


@dataclass(frozen=True)
class Grid:
    instances: Sequence[str]
    methods: Sequence[str]
    time: float | None
    seeds: Sequence[int] = (1, 2, 3)
    tables: Sequence[Callable[[Sequence[Result]], str]] = (standings,)

    def __call__(self, runner: Runner, stem: Path) -> str:
        results = runner.run(self.instances, self.methods, self.time, self.seeds)
        write_plots(results, stem)
        return "\n".join(table(results) for table in self.tables)


SUITES: dict[str, Callable[[Runner, Path], str]] = {
    "cmt": Grid(CMT, ["spr"], 10, FIVE_SEEDS),
    "cmt-1s": Grid(CMT, ["spr"], 1),
    "peers": Grid(CMT, [*PEERS, "hgs", "pyvroom-on-matrix", "vrp-cli"], 10),
    "x": Grid(X, ["spr", "pyvrp"], 60),
    "further-x": Grid(FURTHER_X, ["spr", "pyvrp", "hgs", "filo2", "pyvroom-on-matrix"], 30),
    "large": large.large,
    "windows": fleets.windows,
    "longest-route": longest.longest,
    "limits": limits.limits,
    "any-time": shares_of_time.any_time,
    "threads": shares_of_time.threads,
    "ablation": Grid(CMT, ["spr", *ABLATIONS], 10),
    "paper": Grid(CMT, ["paper"], None, FIVE_SEEDS, (beside_the_paper, standings)),
    "plug-ins": Grid(CMT, ["spr", *PLUG_INS], 10),
    "cumulative": Grid(["CMT1@5", "CMT3@8", "CMT12@10"], ["cumulative"], 20, tables=(cheapest_costs,)),
    "xxl": Grid(["Leuven1", "Ghent1"], ["two-threads"], 300),
    "quick": Grid(["random-30"], PEERS, 0.5, [1]),
    "scale": speed.scale,
    "parallel": speed.parallel,
    "profile": speed.profile,
    "measures": speed.measures,
    "merge": merging.merge,
    "startup": startup.startup,
    "solomon": Grid(["C101", "R101", "RC101", "R201"], ["spr"], 10),
    "ortec": Grid(["ORTEC-VRPTW-ASYM-00c5356f-d1-n258-k12"], ["spr"], 30),
    "full-fleet": Grid(["X-n101-k25@25"], ["spr"], 60),
    "fleets": fleets.fleets,
    "large-fleet": Grid(["fleet-2000"], ["spr"], 60),
    "days": days.days,
    "vroom": vroom.vroom,
    "detours": variants.detours,
    "honest-routes": honest.honest_routes,
    "exact-fronts": honest.exact_fronts,
}
GROUPS = {
    "speed": ("scale", "parallel", "profile", "measures", "merge"),
    "variants": ("solomon", "ortec", "full-fleet", "detours"),
}
