"""A set of routes that is emptied in constant time."""

from spr.jit.decorators import inline
from spr.kernel.routes import UNROUTED, Routes

LAST_STAMP = 2**31 - 1


@inline
def clear_marks(routes: Routes) -> None:
    if routes.stamp == LAST_STAMP:
        routes.stamp = 0
        for index in range(len(routes.marks)):
            routes.marks[index] = 0
    routes.stamp += 1


@inline
def mark(routes: Routes, route: int) -> None:
    routes.marks[route - UNROUTED] = routes.stamp


@inline
def is_marked(routes: Routes, route: int) -> bool:
    return routes.marks[route - UNROUTED] == routes.stamp
