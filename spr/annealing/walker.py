"""What an annealing chain is set to do, how far it has come, and its state while it runs."""

import math
from typing import NamedTuple

from spr.annealing.move_table import MoveTable
from spr.jit.spans import Ints
from spr.jit.structs import Struct
from spr.kernel.archive import Archive
from spr.kernel.random import Random
from spr.moves.grafting import Donors
from spr.moves.place import NOWHERE
from spr.problems.pricing import Aim


# These two are rows of float arrays, so that Python plans many chains at once. Checkpoints store their fields.
class Chain(NamedTuple):
    length: float  # in ticks of effort
    hot: float  # its first temperature
    cold: float  # and its last
    share: float  # of its first plan's imbalance, which the band allows
    pull: float
    pull_growth: float  # the factor by which the pull rises over the chain
    hanging: float  # 1 if the band hangs from the greatest workload, and narrows as the chain goes
    relaxed: float  # the share of the chain in which it drives no detours, but pays for them
    weight: float  # λ in cost + λ * balance
    removal: float  # about how many customers a string removal takes out
    scatter: float  # the chance that a customer goes back to a random place
    grafting: float  # scales the share of grafts
    overrating: float  # prizes count for so much more at first, as a share
    fewest_routes: float
    most_routes: float
    # Only for breeding
    breeding: float = 0.0  # 1 if its cheapest plan may become a parent
    centre: float = 0.0  # a customer
    patch: float = 0.0  # its steps start among so many of the centre's neighbours; with 0, anywhere
    mate: float = 0.0  # the donor from which it first copies routes, beginning with the centre's
    copied_routes: float = 0.0


class Progress(NamedTuple):
    spent: float  # in ticks
    width: float  # of the band, once the chain has started
    load_penalty: float
    time_penalty: float
    rule_penalty: float
    excess_penalty: float


class Walker(Struct):
    """The state of the chain that is running."""

    aim: Aim
    strict: Aim  # its penalties bound the steering of the aim's
    random: Random
    archive: Archive
    donors: Donors
    moves: MoveTable
    stop_flag: (
        Ints  # one number, which the first of several threads to finish sets, so that the rest stop too
    )
    strained: Ints  # the routes that lie outside the band or break a rule
    n_strained: int = 0
    least_load_penalty: float = 0.0
    has_whole_plan: bool = True  # or only some of its routes, while other workers have the rest
    samples: Ints  # room for plans that hot chains pass through
    n_samples: int = 0
    offspring: Ints  # room for the cheapest feasible plan of each breeding chain
    n_offspring: int = 0
    offspring_cost: float = math.inf  # of the running chain's
    best_relaxed_plan: Ints
    best_relaxed_cost: float = math.inf  # with the detours that it needs
    levelled_plans: int = 0  # what the archive has gained from such plans
    levelled_hypervolume: float = 0.0
    weight: float = 0.0  # of the plan's balance in its price, where no band can state that
    balance: float = 0.0  # of the current plan, if it has a weight
    lightest: int = 0  # routes, as of the last survey
    heaviest: int = 0
    focus: int = 0  # the customer around whom the last step was
    strained_focus: int = NOWHERE  # or the route in which it was
