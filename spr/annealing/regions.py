"""Lets several workers share one chain. For a generation each has the routes of one region, and leaves the rest alone.

Chains of their own would each cool the whole map, and only the best would count.
"""

import numpy as np

from spr.annealing.chains import PENALTIES, Chains
from spr.annealing.opening import settling_ticks
from spr.jit.spans import Ints
from spr.kernel.editions import PLAIN
from spr.kernel.packing import count_routes, tour_of
from spr.moves.built_in import STRING_REMOVAL
from spr.moves.move_set import MoveSet
from spr.problems.routing import Routing

FEWEST_CUSTOMERS = 400
FEWEST_ROUTES_EACH = 4
SETTLINGS_WORTH_DIVIDING = 3  # a longer chain gains less from more steps than from a second try
# Of the chain. In the rest it works on the whole plan, since only a whole plan can enter the archive.
DIVIDED_SHARE = 0.96


def suit_regions(moves: MoveSet) -> bool:
    """A user's move is promised a whole plan. Without string removal, grafts might be all that is left to do."""
    return not moves.own and STRING_REMOVAL in moves.kinds


def is_worth_dividing(routing: Routing, chain: Chains, plan: Ints, workers: int, quota: float) -> bool:
    """A band, a graft or a free vehicle of some kind would concern all regions at once."""
    if workers < 2 or routing.data.edition > PLAIN or routing.n_customers < FEWEST_CUSTOMERS:
        return False
    if chain["pull"] or chain["weight"] or chain["grafting"]:
        return False
    return bool(
        0 < chain["spent"] < DIVIDED_SHARE * chain["length"] - quota
        and chain["length"] < SETTLINGS_WORTH_DIVIDING * settling_ticks(routing)
        and chain["fewest_routes"] <= count_routes(plan) <= chain["most_routes"]
        and count_routes(plan) >= FEWEST_ROUTES_EACH * workers
    )


def divided(
    routing: Routing, chain: Chains, plan: Ints, workers: int, generator: np.random.Generator
) -> tuple[Chains, Ints]:
    """A copy of the chain for each worker, and its routes as a packed plan that ends in zeros."""
    routes = count_routes(plan)
    route_of_entry = np.cumsum(plan < 0) - 1
    chains = np.repeat(chain, workers)
    plans = np.zeros((workers, len(plan)), dtype=np.int32)
    may_open = chain["most_routes"] - routes
    may_close = routes - chain["fewest_routes"]
    for worker, region in enumerate(np.array_split(_across_the_map(routing, plan, generator), workers)):
        entries = plan[np.isin(route_of_entry, region)]
        plans[worker, : len(entries)] = entries
        chains["most_routes"][worker] = len(region) + (may_open + worker) // workers
        chains["fewest_routes"][worker] = max(len(region) - (may_close + worker) // workers, 1)
    return chains, plans


def reunited(chain: Chains, chains: Chains, plans: Ints) -> tuple[Chains, Ints]:
    """The chain that was divided and its plan, after the workers have run their parts."""
    whole = chain.copy()
    whole["spent"] = chains["spent"].max()
    for name in PENALTIES:
        whole[name] = np.exp(np.log(chains[name]).mean())
    return whole, plans[plans != 0]


def _across_the_map(routing: Routing, plan: Ints, generator: np.random.Generator) -> Ints:
    """The routes in a random direction, so that the borders move. It needs no coordinates."""
    one, other = 1 + generator.choice(len(plan), 2, replace=False)
    tour = tour_of(plan)
    with np.errstate(invalid="ignore"):  # legs may be blocked
        leanings = routing.instance.distance(one, tour) - routing.instance.distance(other, tour)
    starts = np.flatnonzero(plan < 0)
    totals = np.add.reduceat(np.nan_to_num(leanings, posinf=0.0, neginf=0.0), starts)
    return np.argsort(totals / np.diff(starts, append=len(plan))).astype(np.int32)
