"""Reads plans from a .sol file, a saved front, a route sheet, or a stop list with a route column."""

from spr.front.front import Front
from spr.io.plans.reading import read_given
from spr.model.atomic import PathLike
from spr.model.instance import Instance

__all__ = ["read_plans", "read_start"]


def read_plans(path: PathLike, instance: Instance) -> list[list[list[int]]]:
    """Each plan's routes, in the instance's customer numbers. Only a saved front holds more than one plan."""
    return [plan.routes for plan in read_given(path, instance)]


def read_start(path: PathLike, instance: Instance) -> list[list[int]]:
    """The routes of the one plan that counts as today's; of a saved front, its suggested plan."""
    given = read_given(path, instance)
    saved = [plan.saved for plan in given if plan.saved]
    if not saved:
        return given[0].routes
    return given[saved.index(Front.load(path).pick())].routes
