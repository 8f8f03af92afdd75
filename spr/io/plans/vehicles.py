"""Which vehicle of the fleet drives each route of a file."""

import dataclasses
import warnings
from collections.abc import Sequence

from spr.io.plans.given import Given
from spr.io.plans.names import Names, first_few
from spr.io.text import quoted
from spr.model.errors import SprError, refuse
from spr.model.instance import Instance


def fleet_names(instance: Instance) -> Names:
    """The vehicles, to be found by name as stops are.

    Parameters
    ----------
    instance
        An instance with a fleet.
    """
    return Names([driver.name for driver in instance.drivers])


def by_name(given: Given, names: Sequence[str], instance: Instance, source: str, skip_absent: bool) -> Given:
    """The plan with the vehicles that its file names.

    Parameters
    ----------
    given
        The plan.
    names
        What the file calls the vehicle of each route.
    instance
        An instance with a fleet.
    source
        Names the file in messages.
    skip_absent
        Whether to pass over the routes of vehicles that the fleet lacks. Otherwise they are refused.
    """
    fleet = fleet_names(instance)
    found = [fleet.find(name) for name in names]
    absent = list(
        dict.fromkeys(name for name, vehicles in zip(names, found, strict=True) if len(vehicles) != 1)
    )
    kept = [place for place, vehicles in enumerate(found) if len(vehicles) == 1]
    if not skip_absent or not kept:
        refuse(
            [f"{source}: no one vehicle of the fleet is named {quoted(name)}." for name in absent],
            f"Name each route's vehicle as the fleet does: {first_few([each.name for each in instance.drivers])}.",
        )
    return dataclasses.replace(
        given,
        routes=[given.routes[place] for place in kept],
        labels=(),
        vehicles=[found[place][0] for place in kept],
        absent=absent,
    )


def by_number(given: Given, numbers: Sequence[int], instance: Instance, source: str) -> Given:
    """The plan in which route k is vehicle k's.

    Parameters
    ----------
    given
        The plan.
    numbers
        What the file numbers each route, from 1.
    instance
        An instance with a fleet.
    source
        Names the file in messages.
    """
    size = len(instance.drivers)
    if strays := [number for number in numbers if not 1 <= number <= size]:
        raise SprError(
            f"{source}: it has a route {strays[0]}, but the fleet's vehicles are 1 to {size}.\n"
            "Route k is vehicle k's. Number the routes so, or check that the plan belongs to this fleet."
        )
    return dataclasses.replace(given, labels=(), vehicles=[number - 1 for number in numbers])


def warn_of_numbers(source: str) -> None:
    """Say that `by_number` was a guess.

    Parameters
    ----------
    source
        Names a file that was not written for a fleet.
    """
    warnings.warn(
        f"{source} names no vehicle of the fleet, so route 1 is taken to be the first vehicle's, and so on. "
        "If it is not, name each route's vehicle in a column headed vehicle.",
        stacklevel=2,
    )


def in_fleet_order(given: Given, instance: Instance, source: str) -> list[list[int]]:
    """The routes as the search takes them: with a fleet, one for each vehicle in turn, and [] for those not in use.

    Parameters
    ----------
    given
        The plan.
    instance
        The instance whose stops and vehicles are meant.
    source
        Names the file in messages.
    """
    if given.vehicles is None:
        return given.routes
    routes: list[list[int]] = [[] for _ in instance.drivers]
    for route, vehicle in zip(given.routes, given.vehicles, strict=True):
        if routes[vehicle]:
            raise SprError(
                f"{source}: {quoted(instance.driver(vehicle).name)} has more than one route.\n"
                "Join them into one, or give one to another vehicle."
            )
        routes[vehicle] = route
    return routes
