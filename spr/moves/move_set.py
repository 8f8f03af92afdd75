"""The moves of a run: spr's own and a user's, in one list."""

import functools
from collections.abc import Callable, Iterable
from typing import Any, Self

import numpy as np
from numba import cloudpickle

from spr.jit.spans import Floats
from spr.model.errors import SprError
from spr.model.user_functions import name_of
from spr.moves.built_in import OWN_MOVE, BuiltInMove, default_moves
from spr.moves.own_move import MoveFunction, OwnMove

Move = BuiltInMove | MoveFunction

OWN_MOVE_SHARE = 0.25  # beside string removal's 1, until results say otherwise
SETS_KEPT = 8  # by a worker process


class MoveSet:
    """A deep copy shares the compiled moves. A pickle compiles them anew, once in each process."""

    def __init__(self, moves: Iterable[Move] | None = None) -> None:
        if moves is not None and not isinstance(moves, Iterable):
            raise SprError(f"moves must be a list, such as moves=[{name_of(moves)}].")
        self.moves = default_moves() if moves is None else list(moves)
        if not self.moves:
            raise SprError("moves is empty. List one or more, or pass ruin_and_recreate=False.")
        self.own = {
            index: OwnMove(_checked(move))
            for index, move in enumerate(self.moves)
            if not isinstance(move, BuiltInMove)
        }

    def __len__(self) -> int:
        return len(self.moves)

    @property
    def names(self) -> list[str]:
        return [name_of(move) for move in self.moves]

    @property
    def kinds(self) -> list[int]:
        return [move.kind if isinstance(move, BuiltInMove) else OWN_MOVE for move in self.moves]

    @property
    def usual_shares(self) -> Floats:
        shares = [
            move.usual_share if isinstance(move, BuiltInMove) else OWN_MOVE_SHARE for move in self.moves
        ]
        return np.array(shares) / sum(shares)

    @functools.cached_property
    def _pickled(self) -> bytes:
        return cloudpickle.dumps(self.moves)  # a move may be a closure, or live in __main__

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return self

    def __reduce__(self) -> tuple[Callable[[bytes], "MoveSet"], tuple[bytes]]:
        return _unpickled, (self._pickled,)


@functools.lru_cache(SETS_KEPT)
def _unpickled(pickled: bytes) -> MoveSet:
    return MoveSet(cloudpickle.loads(pickled))


def _checked(move: MoveFunction) -> MoveFunction:
    if not callable(move) or isinstance(move, type):
        raise SprError(
            f"{move!r} is no move. Give one of spr.moves, with its brackets, such as StringRemoval(), "
            "or a function (plan, customer, random) -> customers to take out."
        )
    return move
