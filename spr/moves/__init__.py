"""Compiled changes to a plan, which operators and annealing chains share.

The names here are for `SPR(moves=[...])`: spr's own moves, and what a move of yours is given.
"""

from spr.moves.built_in import Graft, Stretch, StringRemoval, TailSwap, VehicleSwap, default_moves
from spr.moves.plan_view import PlanView, RandomNumbers

__all__ = [
    "Graft",
    "PlanView",
    "RandomNumbers",
    "Stretch",
    "StringRemoval",
    "TailSwap",
    "VehicleSwap",
    "default_moves",
]
