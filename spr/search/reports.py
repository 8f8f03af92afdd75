"""What the parts of a run report: their work, their row of `result.parts`, and their state."""

import dataclasses
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeAlias

from spr.kernel.archive import Gain

# What a part saves of itself: numbers, lists of them, arrays and further states, by name.
State: TypeAlias = dict[str, Any]


class Saved(Protocol):
    """A part that a checkpoint holds."""

    def state(self) -> State: ...

    def restore(self, state: State) -> None: ...


class Work(NamedTuple):
    """A part's turn in one generation, as the scheduler judges it."""

    ticks: float = 0.0
    hypervolume: float = 0.0


@dataclass
class Tally:
    part: str
    kind: str
    calls: int = 0
    seconds: float = 0.0
    plans: int = 0
    hypervolume: float = 0.0

    def add(self, calls: int, seconds: float, gain: Gain) -> None:
        self.calls += calls
        self.seconds += seconds
        self.plans += gain.plans
        self.hypervolume += gain.hypervolume

    def state(self) -> State:
        return dataclasses.asdict(self)

    def restore(self, state: State) -> None:
        self.calls = int(state["calls"])
        self.seconds = float(state["seconds"])
        self.plans = int(state["plans"])
        self.hypervolume = float(state["hypervolume"])
