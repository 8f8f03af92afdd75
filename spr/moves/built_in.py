"""spr's own moves, as they are listed in `moves=[...]`."""

from typing import ClassVar

STRING_REMOVAL, TAIL_SWAP, GRAFT, STRETCH, VEHICLE_SWAP, OWN_MOVE = range(6)


class BuiltInMove:
    """`usual_share` is its part of the chains' work, beside the other moves', until results say otherwise."""

    kind: ClassVar[int]
    usual_share: ClassVar[float]

    def __repr__(self) -> str:
        return f"{type(self).__name__}()"


class StringRemoval(BuiltInMove):
    """Take strings of consecutive customers out of a few neighbouring routes."""

    kind = STRING_REMOVAL
    usual_share = 1.0


class TailSwap(BuiltInMove):
    """Swap the tails of two neighbouring routes, then take out strings around the cut."""

    kind = TAIL_SWAP
    usual_share = 0.05  # what it opens up is credited to later steps, so it ends up with about half of this


class Graft(BuiltInMove):
    """Copy a few neighbouring routes from another good plan, and take out the customers that they displace."""

    kind = GRAFT
    usual_share = 0.06


class Stretch(BuiltInMove):
    """Lengthen a route with too little work by a detour. It rests where detours are forbidden."""

    kind = STRETCH
    usual_share = 0.03


class VehicleSwap(BuiltInMove):
    """Take out strings, and give a route a free vehicle or that of another. It rests where all are alike."""

    kind = VEHICLE_SWAP
    usual_share = 0.15


def default_moves() -> list[BuiltInMove]:
    """All of spr's own moves, as in `SPR(moves=[*default_moves(), my_move])`."""
    return [StringRemoval(), TailSwap(), Graft(), Stretch(), VehicleSwap()]
