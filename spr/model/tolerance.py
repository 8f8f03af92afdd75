"""When two sums of floats count as equal, and what counts as a detour."""

from typing import Any

# Far above the error of summing a route (0.1 + 0.2 fits 0.3), far below any real overload.
LIMIT_TOLERANCE = 1e-10
# A move that saves less than this share of its route's distance is no saving.
DETOUR_TOLERANCE = 1e-9
LONGEST_MOVED_STRING = 3  # in the moves that define a detour
# A detour's size is found by making the best move again and again. In a longer route, any good one will do.
MOST_STOPS_FOR_STEEPEST = 60


def exceeds(amount: Any, limit: Any) -> Any:
    return amount > limit + LIMIT_TOLERANCE * (1 + limit)
