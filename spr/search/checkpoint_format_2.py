"""Reads a checkpoint of format 2, whose annealer did not breed."""

from spr.annealing.chains import restored
from spr.search.reports import State

# Of a chain. Some files of format 2 have the first two.
LATER_FIELDS = ("overrating", "relaxed", "breeding", "centre", "patch", "mate", "copied_routes")


def migrated(old: State) -> State:
    """The same in format 3."""
    if annealer := old["parts"].get("annealer"):
        annealer["chains"] = restored(annealer["chains"], may_lack=LATER_FIELDS)
        annealer["parents"] = {"plans": annealer["plans"][:0]}
    return old
