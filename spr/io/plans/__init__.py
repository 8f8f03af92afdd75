"""Reads plans from a .sol file, a saved front, VROOM's JSON, a route sheet, or a stop list with a route column."""

import warnings

from spr.front.amounts import counted
from spr.front.front import Front
from spr.io.plans.names import first_few
from spr.io.plans.reading import read_given
from spr.io.plans.vehicles import in_fleet_order
from spr.model.atomic import PathLike
from spr.model.errors import SprError
from spr.model.instance import Instance

__all__ = ["read_plans", "read_start"]


def read_plans(path: PathLike, instance: Instance) -> list[list[list[int]]]:
    """Read the routes of each plan in a file. Only a saved front holds more than one plan.

    With a fleet, a plan has a route for each vehicle in turn, and [] for those not in use. The node of a depot
    within a route is a reload.

    Parameters
    ----------
    path
        A .sol file, a saved front, VROOM's JSON, a route sheet, or a stop list with a route column.
    instance
        The routes are given in its customer numbers. A stop that it lacks raises `SprError`.
    """
    return [in_fleet_order(plan, instance, str(path)) for plan in read_given(path, instance)]


def read_start(path: PathLike, instance: Instance) -> list[list[int]]:
    """Read the routes of the one plan that counts as today's; of a saved front, its suggested plan.

    With a fleet, there is a route for each vehicle in turn, and [] for those not in use.

    Parameters
    ----------
    path
        A file that `read_plans` takes.
    instance
        The routes are given in its customer numbers. A named stop that it lacks is taken to have been
        cancelled, and is passed over with a `UserWarning`. So is the route of a vehicle that the fleet lacks.
    """
    given = read_given(path, instance, skip_cancelled=True)
    saved = [plan.saved for plan in given if plan.saved]
    today = given[saved.index(Front.load(path).pick())] if saved else given[0]
    if not today.routes and not today.cancelled:
        raise SprError(
            f"{path}: its plan serves no stop, so there is nothing to start from.\nGive another plan."
        )
    if not today.routes:
        raise SprError(
            f"{path}: none of its stops is in the stop list.\nCheck that it belongs to these stops."
        )
    if today.cancelled:
        warnings.warn(
            f"{path}: today's plan passes over {counted(len(today.cancelled), 'stop')} that the stop list "
            f"does not have: {first_few(today.cancelled)}. If one is not cancelled, name it as the stop list does.",
            stacklevel=2,
        )
    if today.absent:
        warnings.warn(
            f"{path}: today's plan passes over the routes of vehicles that the fleet does not have: "
            f"{first_few(today.absent)}. If one is at work, name it as the fleet does.",
            stacklevel=2,
        )
    return in_fleet_order(today, instance, str(path))
