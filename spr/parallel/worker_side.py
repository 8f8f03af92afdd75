"""What runs in an executor's worker processes, and the messages that reach and leave them."""

import os
import pickle
import threading
import time
from collections import OrderedDict
from typing import NamedTuple

from spr.annealing.tasks import Outcome, Task, anneal, new_stop_flag
from spr.model.errors import SprError
from spr.model.version import __version__
from spr.parallel import cluster
from spr.problems.routing import Routing

ROUTINGS_KEPT = 4  # by each worker process
DWELL_SECONDS = 0.05  # a greeting holds its process this long, so that the next one goes to another


class Parcel(NamedTuple):
    """A problem and the moves for it, on their way to a worker."""

    version: str
    pickled: bytes


class Unprepared(NamedTuple):
    """A worker's answer to a task on a problem that it does not have."""

    address: str | None


_routings: OrderedDict[str, Routing] = OrderedDict()
_routings_lock = threading.Lock()


def prepare(key: str, parcel: Parcel | None) -> Routing | None:
    """Return the problem if this process has it or is given it now. Opening it loads the kernel."""
    with _routings_lock:
        if key not in _routings:
            if parcel is None:
                return None
            _routings[key] = _opened(parcel)
        _routings.move_to_end(key)
        if len(_routings) > ROUTINGS_KEPT:
            _routings.popitem(last=False)
        return _routings[key]


def _opened(parcel: Parcel) -> Routing:
    if parcel.version != __version__:
        raise SprError(f"A worker has spr {__version__}, not {parcel.version}.\nInstall the same on each.")
    try:
        routing, _ = pickle.loads(parcel.pickled)  # the moves are compiled too, and kept for the tasks
    except (ImportError, AttributeError) as fault:
        raise SprError(
            f"A worker cannot load one of your functions: {fault}.\n"
            "Install its module on each worker, or define the function in the script that you run."
        ) from None
    return routing


def greet(key: str, parcel: Parcel | None) -> int:
    prepare(key, parcel)
    time.sleep(DWELL_SECONDS)
    return os.getpid()


def run_remotely(key: str, task: Task, parcel: Parcel | None, seconds: float | None) -> Outcome | Unprepared:
    """Anneal until the quota is spent, or the seconds are."""
    routing = prepare(key, parcel)
    if routing is None:
        return Unprepared(cluster.own_address())
    stop_flag = new_stop_flag()
    alarm = threading.Timer(seconds or 0, stop_flag.fill, [1])
    if seconds is not None:
        alarm.start()
    try:
        return anneal(routing, task, stop_flag)
    finally:
        alarm.cancel()
