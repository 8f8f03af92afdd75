"""What the caller asks of a reading, and what the reading has to tell the caller."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from spr.model.atomic import PathLike
from spr.model.breaks import Break
from spr.model.metrics import Rounding


@dataclass(frozen=True, kw_only=True)
class Request:
    """The keywords of `read_instance`, which describes them.

    Parameters
    ----------
    matrix_alone
        The input file, once it has turned out to be a matrix. The caller does not set this.
    """

    rounding: Rounding | None = None
    capacity: float | None = None
    max_duration: float | str | None = None
    service_time: float | str | None = None
    speed: float | None = None
    vehicles: int | None = None
    use_all_vehicles: bool = False
    open_routes: bool = False
    detours: bool | None = None
    fleet: PathLike | Iterable[object] | None = None
    fleet_sheet: str | None = None
    fleet_columns: Mapping[str, str | Sequence[str]] | None = None
    count_idle: bool | None = None
    serve_most: bool = False
    backhauls: bool = False
    breaks: str | Break | Sequence[str | Break] | None = None
    setup_time: float | str | None = None
    reloads: bool | int | None = None
    loading_time: float | str | None = None
    margin: float | str | None = None
    start_time: float | str | None = None
    sheet: str | None = None
    columns: Mapping[str, str | Sequence[str]] | None = None
    depot: str | tuple[float, float] | None = None
    encoding: str | None = None
    decimal: str | None = None
    distances: PathLike | None = None
    durations: PathLike | None = None
    distance_unit: str | None = None
    duration_unit: str | None = None
    osrm: str | None = None
    skip_hidden: bool = False
    strict: bool = False
    matrix_alone: str | None = None

    def depot_as_text(self) -> str | None:
        """Return `depot` as it would be typed after --depot."""
        if isinstance(self.depot, Iterable) and not isinstance(self.depot, str):
            return "; ".join(map(str, self.depot))
        return None if self.depot is None else str(self.depot)


@dataclass
class Notes:
    """What a reading has to tell the caller.

    Parameters
    ----------
    understood
        Facts by their topic, such as "Depot".
    warnings
        Whole messages.
    on_progress
        Is called with the steps done and the steps in all, during a long wait.
    further_files
        Those that no option names: the vehicles' own matrices.
    carried_workloads
        What the units of a fleet table's carried work say that it is: "duration" or "distance".
    spreads_work
        Set by the caller: whether its measure of balance takes more vehicles of its own accord, as `max` does.
    """

    understood: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    on_progress: Callable[[int, int], None] = lambda done, total: None
    further_files: list[Path] = field(default_factory=list)
    carried_workloads: set[str] = field(default_factory=set)
    spreads_work: bool = False

    def warn_of(self, cases: list[str], most: int = 5) -> None:
        """Add the first few of some like warnings, and count the rest.

        Parameters
        ----------
        cases
            Whole messages.
        most
            How many of them to keep.
        """
        self.warnings += cases[:most]
        if len(cases) > most:
            self.warnings.append(f"... and {len(cases) - most} more like that.")
