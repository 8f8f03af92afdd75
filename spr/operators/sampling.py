"""Giant tours to start from."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pymoo.core.sampling import Sampling

from spr.jit.decorators import entry, jit, load_as_needed
from spr.jit.spans import Ints, ints
from spr.kernel.data import Data, distance, neighbours_of
from spr.kernel.random import Random, below, seeded
from spr.model.validation import count
from spr.operators.base import routing_of
from spr.problems.routing import Routing, RoutingProblem

MOST_SCANNED = 3000  # of the unvisited customers, where no neighbour is left


class TourSampling(Sampling):
    """A pymoo sampling that makes giant tours. SPR takes the `tours`; other algorithms one split of each."""

    def __init__(self) -> None:
        super().__init__()
        load_as_needed()

    def tours(self, routing: Routing, size: int, random_state: np.random.Generator) -> Ints:
        raise NotImplementedError

    def _do(self, problem: RoutingProblem, n_samples: int, *args: Any, **kwargs: Any) -> NDArray[Any]:
        routing = routing_of(problem)
        random_state = kwargs["random_state"]
        splits = (routing.split_packed(tour).plans for tour in self.tours(routing, n_samples, random_state))
        return np.array(
            [problem.encode(routing.forms.routes(random_state.choice(plans))) for plans in splits]
        )


class RandomSampling(TourSampling):
    """Customers in any order. It has no parameters."""

    def tours(self, routing: Routing, size: int, random_state: np.random.Generator) -> Ints:
        customers = np.arange(1, routing.n_customers + 1, dtype=np.int32)
        return random_state.permuted(np.tile(customers, (size, 1)), axis=1)


class NearestNeighbourSampling(TourSampling):
    """From a random customer, go on to a near one that is still to be visited, and so on.

    Parameters
    ----------
    choices
        Among how many of the nearest the next is drawn.
    """

    def __init__(self, *, choices: int = 2) -> None:
        super().__init__()
        self.choices = count(choices, "choices")

    def tours(self, routing: Routing, size: int, random_state: np.random.Generator) -> Ints:
        tours = np.tile(np.arange(1, routing.n_customers + 1, dtype=np.int32), (size, 1))
        random = seeded(random_state)
        for tour in tours:
            _order_by_nearness(routing.data, random, self.choices, tour, ints(routing.n_customers + 1))
        return tours


@jit
def _near_unvisited(data: Data, tour: Ints, places: Ints, done: int, skip: int) -> int:
    """The nearest but `skip` of the unvisited neighbours, or else the nearest of a wide sample of the rest."""
    here = tour[done - 1]
    chosen = 0
    neighbours = neighbours_of(data, here)
    for rank in range(len(neighbours)):
        if places[neighbours[rank]] >= done and skip >= 0:
            chosen = neighbours[rank]
            skip -= 1
    if chosen:
        return chosen
    least = math.inf
    left = len(tour) - done
    stride = 1 + left // MOST_SCANNED
    for place in range(done + done % stride, len(tour), stride):
        leg = distance(data, here, tour[place])
        if leg < least:
            chosen = tour[place]
            least = leg
    return chosen


@entry
def _order_by_nearness(data: Data, random: Random, choices: int, tour: Ints, places: Ints) -> None:
    for place in range(len(tour)):
        places[tour[place]] = place
    for done in range(len(tour)):
        if done:
            chosen = _near_unvisited(data, tour, places, done, below(random, choices))
        else:
            chosen = tour[below(random, len(tour))]
        displaced = tour[done]
        tour[places[chosen]] = displaced
        places[displaced] = places[chosen]
        tour[done] = chosen
        places[chosen] = done
