"""SPR: split-based path relinking (Lacomme and others, 2014), with ruin and recreate."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import Any, NamedTuple, Self

import numpy as np
from pymoo.core.crossover import Crossover

from spr.jit.spans import Ints
from spr.kernel.archive import Archive
from spr.model.errors import SprError
from spr.model.validation import count
from spr.moves.move_set import Move, MoveSet
from spr.operators import (
    CloseShortestRoute,
    ImproveRoutes,
    NearestNeighbourSampling,
    PathRelinking,
    RandomSampling,
    ShortenLongestRoute,
)
from spr.parallel.workers import Workers
from spr.problems.vrprb import VRPRB
from spr.search.annealer import Annealer
from spr.search.base import ArchiveAlgorithm
from spr.search.budget import Budget
from spr.search.findings import Findings
from spr.search.local_search import LocalSearch, Search, as_operator
from spr.search.parts import Parts
from spr.search.start import Start, completed
from spr.search.tour_search import Step, TourSearch
from spr.search.tours import TourSource, relink, sample

__all__ = ["SPR"]

_DEFAULT: Any = object()  # None already means "without"
CUSTOMERS_PER_TOUR = 5  # the paper starts with n/5 tours
MOST_CUSTOMERS_SAMPLED = 1_000_000  # in all of them together, since making them cannot be cut short


class PaperSettings(NamedTuple):
    samplings: list[TourSource]
    relinking: Crossover | None
    restarts: int
    tours_per_restart: int | None
    partners: int
    pop_size: int


class PaperProcedure(TourSearch):
    """The paper's procedure 1. Each step gives giant tours, which are split and improved before the next."""

    def __init__(
        self,
        problem: VRPRB,
        findings: Findings,
        searches: Sequence[LocalSearch],
        settings: PaperSettings,
        generator: np.random.Generator,
    ) -> None:
        super().__init__(problem, findings, searches, settings.pop_size, generator)
        self.settings = settings

    def steps(self) -> Iterator[Step]:
        for _ in range(self.settings.restarts):
            yield self.generate_new_population
            for _ in range(self.settings.partners):
                yield self.relink_from_the_cheapest
            for _ in range(self.settings.partners):
                yield self.relink_from_the_most_balanced
        for rank in range(len(self.findings.archive) // 2):
            yield partial(self.post_optimise, rank)

    def generate_new_population(self) -> Ints:
        self.population.clear()
        customers = self.problem.routing.n_customers
        usual = min(customers // CUSTOMERS_PER_TOUR, MOST_CUSTOMERS_SAMPLED // customers)
        size = self.settings.tours_per_restart or max(usual, 2)
        return sample(self.problem, self.settings.samplings, size, self.generator)

    def relink_from_the_cheapest(self) -> Ints:
        partner = 1 + self._random_member_but_the_last()
        return self._relink(self.population, 0, partner)

    def relink_from_the_most_balanced(self) -> Ints:
        partner = self._random_member_but_the_last()
        return self._relink(self.population, len(self.population) - 1, partner)

    def post_optimise(self, rank: int) -> Ints:
        """Relink two plans from opposite ends of the whole front."""
        front = self.findings.archive
        return self._relink(front, rank, len(front) - 1 - rank)

    def _random_member_but_the_last(self) -> int:
        return int(self.generator.integers(max(len(self.population) - 1, 1)))

    def _relink(self, members: Archive, start: int, guide: int) -> Ints:
        return relink(self.problem, self.settings.relinking, members, (start, guide), self.generator)


class SPR(ArchiveAlgorithm):
    """Finds the front of a `VRPRB`: the paper's procedure, and beside it annealed ruin and recreate.

    The procedure, the annealer, each move and each local search get effort by the hypervolume that they gain.
    The result's `parts` tells what each has done.

    Parameters
    ----------
    sampling
        Makes the first giant tours: a pymoo sampling, an array of rows of X, or a list of these.
        The default is `NearestNeighbourSampling()`.
    local_searches
        pymoo mutations, or plain functions `(problem, routes, random_state) -> routes`. They are applied in
        turn to each tour's splits, and beside annealing also to plans from the front. The default is the
        paper's three.
    relinking
        Any permutation crossover, or None. The default is `PathRelinking()`.
    ruin_and_recreate
        Whether to anneal.
    moves
        The ways in which a step of annealing takes customers out: those of `spr.moves`, and functions
        `(plan, customer, random) -> customers`, which numba compiles. None is `spr.moves.default_moves()`.
    restarts
        How often the procedure starts from new tours, before it relinks the whole front.
    tours_per_restart
        How many tours it starts from. None is a fifth of the customers, or fewer beyond 2,000 of them.
    partners
        With how many members each end of the population is relinked.
    pop_size
        The most plans in the population of a restart.
    front_size
        The most plans in the result.
    effort
        Without a termination, multiplies the work. Without annealing, it is the rounds of the procedure.
    start
        A plan or routes to start from. They may be infeasible or incomplete. With a fleet, route k is vehicle k's.
    workers
        How many chains run at once. None is 1, or the size of the executor's pool.
    executor
        Runs the chains in place of threads: any `concurrent.futures.Executor`, such as Dask's.
    **kwargs
        Those of any pymoo algorithm, such as `callback` and `verbose`.

    Examples
    --------
    >>> result = minimize(VRPRB(instance), SPR(), ("time", 10), seed=1)
    >>> front = Front.from_result(result)
    >>> pandas.DataFrame(result.parts)
    """

    def __init__(
        self,
        *,
        sampling: TourSource | Sequence[TourSource] = _DEFAULT,
        local_searches: Sequence[Search] = _DEFAULT,
        relinking: Crossover | None = _DEFAULT,
        ruin_and_recreate: bool = True,
        moves: Iterable[Move] | None = None,
        restarts: int = 1,
        tours_per_restart: int | None = 4,
        partners: int = 1,
        pop_size: int = 100,
        front_size: int = 200,
        effort: float = 1.0,
        start: Start | None = None,
        workers: int | None = None,
        executor: Executor | None = None,
        **kwargs: Any,
    ) -> None:
        super().__init__(effort, Workers(workers, executor), **kwargs)
        if sampling is _DEFAULT:
            sampling = NearestNeighbourSampling()
        if local_searches is _DEFAULT:
            local_searches = [ImproveRoutes(), CloseShortestRoute(), ShortenLongestRoute()]
        if tours_per_restart is not None:
            tours_per_restart = count(tours_per_restart, "tours_per_restart")
        if moves is not None and not ruin_and_recreate:
            raise SprError("moves are steps of annealing, which is off. Add ruin_and_recreate=True.")
        self.samplings = list(sampling) if isinstance(sampling, list | tuple) else [sampling]
        self.relinking = PathRelinking() if relinking is _DEFAULT else relinking
        self.restarts = count(restarts, "restarts")
        self.tours_per_restart = tours_per_restart
        self.partners = count(partners, "partners", least=0)
        self.pop_size = count(pop_size, "pop_size", least=2)
        self.ruin_and_recreate = ruin_and_recreate
        self.local_searches = [as_operator(search) for search in local_searches]
        self.moves = MoveSet(moves) if ruin_and_recreate else None
        self.front_size = count(front_size, "front_size", least=2)
        self.start = start

    @classmethod
    def paper(cls, **changes: Any) -> Self:
        """The method of the paper's section 2, and nothing else. docs/algorithm.md gives our reading of it.

        Parameters
        ----------
        **changes
            Any of the keywords of `SPR`, in place of the paper's settings.
        """
        paper: dict[str, Any] = {
            "sampling": [NearestNeighbourSampling(choices=1), RandomSampling()],
            "local_searches": [
                # These two undo balance. Applied to every plan, they would keep transfers from building on it.
                ImproveRoutes(between_routes=True, prob=0.1),
                CloseShortestRoute(prob=0.5),
                ShortenLongestRoute(by_balance=True),
            ],
            "relinking": PathRelinking(stop_probability=0.3),
            "ruin_and_recreate": False,
            "restarts": 2,
            "tours_per_restart": None,
            "partners": 5,
        }
        algorithm = cls(**paper | changes)
        algorithm.name = "paper"
        return algorithm

    def _new_parts(self, problem: VRPRB, budget: Budget) -> Parts:
        routing = problem.routing
        generator = self.random_state
        findings = Findings(problem, self.front_size)
        if self.start is not None:
            findings.offer(routing.scored([completed(self.start, routing.instance)]))
        searches = [LocalSearch(problem, each, findings, budget, generator) for each in self.local_searches]
        settings = PaperSettings(
            self.samplings,
            self.relinking,
            self.restarts,
            self.tours_per_restart,
            self.partners,
            self.pop_size,
        )
        procedure = PaperProcedure(problem, findings, searches, settings, generator)
        annealer = None
        if self.moves:
            self.workers.warm_up(routing, self.moves)
            annealer = Annealer(problem, self.moves, self.workers, findings, budget, generator)
        return Parts(findings, budget, procedure, searches, annealer)
