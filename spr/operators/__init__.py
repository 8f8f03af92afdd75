"""Samplings, local searches, path relinking, and ruin and recreate, each a pymoo operator by itself."""

from spr.annealing import joining  # noqa: F401  # so that it is compiled with the rest, off the clock
from spr.operators.close_shortest import CloseShortestRoute
from spr.operators.improve_routes import ImproveRoutes
from spr.operators.path_relinking import PathRelinking, swap_distance
from spr.operators.route_mutation import RouteMutation
from spr.operators.ruin_recreate import RuinAndRecreate
from spr.operators.sampling import NearestNeighbourSampling, RandomSampling
from spr.operators.shorten_longest import ShortenLongestRoute

__all__ = [
    "CloseShortestRoute",
    "ImproveRoutes",
    "NearestNeighbourSampling",
    "PathRelinking",
    "RandomSampling",
    "RouteMutation",
    "RuinAndRecreate",
    "ShortenLongestRoute",
    "swap_distance",
]
