"""A plan: routes, and what the plain evaluator found them to be worth."""

from dataclasses import dataclass

Route = tuple[int, ...]


@dataclass(frozen=True, repr=False)
class Plan:
    """Routes that serve the customers, with their figures.

    Parameters
    ----------
    routes
        The customers of each route in use, in driving order. They count from 1; the depot is left out.
    cost
        The total distance, unless vehicles have rates, stops have prizes, or a user gives a cost function.
    balance
        The balance measure of the fair workloads. Lower is better.
    workloads
        The workload of each route, without its vehicle's share and carried work.
    detour
        The cost that reordering the routes could still save.
    faults
        The rules that it breaks. A front's plans have none.
    costs
        The cost of each route. Empty where cost is distance.
    vehicles
        Each route's place in the instance's fleet. Without a fleet, the routes are simply counted from 0.
    unserved
        The customers that it leaves out.
    reloads
        For each route its reloads, each as (the number of customers before it, its depot). Empty if none has any.
    """

    routes: tuple[Route, ...]
    cost: float
    balance: float
    workloads: tuple[float, ...]
    detour: float = 0.0
    faults: tuple[str, ...] = ()
    costs: tuple[float, ...] = ()
    vehicles: tuple[int, ...] = ()
    unserved: tuple[int, ...] = ()
    reloads: tuple[tuple[tuple[int, int], ...], ...] = ()

    def __post_init__(self) -> None:
        if not self.vehicles:
            object.__setattr__(self, "vehicles", tuple(range(len(self.routes))))

    @property
    def visits(self) -> tuple[Route, ...]:
        """The routes, with the node of a depot wherever one reloads."""
        if not self.reloads:
            return self.routes
        routes = list(map(list, self.routes))
        for route, reloads in zip(routes, self.reloads, strict=True):
            for position, depot in reversed(reloads):
                route.insert(position, depot)
        return tuple(map(tuple, routes))

    @property
    def feasible(self) -> bool:
        """Whether it breaks no rule."""
        return not self.faults

    def __repr__(self) -> str:
        detour = f", detour={self.detour:.2f}" if self.detour else ""
        faults = ", infeasible" if self.faults else ""
        routes = f"{len(self.routes)} route{'s' * (len(self.routes) != 1)}"
        left_out = f", {len(self.unserved)} left out" if self.unserved else ""
        return f"Plan(cost={self.cost:.2f}, balance={self.balance:.2f}, {routes}{left_out}{detour}{faults})"
