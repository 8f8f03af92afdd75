"""The keywords that build or change an instance, with the types that a caller may give."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, TypeAlias, TypedDict, TypeVar

from numpy.typing import ArrayLike

from spr.model.breaks import Break
from spr.model.metrics import Floats, Metric
from spr.model.vehicle import Vehicle
from spr.model.windows import Window

Entry = TypeVar("Entry")
ByCustomer: TypeAlias = Sequence[Entry] | Mapping[int, Entry]
Amounts: TypeAlias = ArrayLike | Mapping[str, ArrayLike]


class Details(TypedDict, total=False):
    """The fields that the builders take by keyword."""

    service_times: ArrayLike
    name: str
    max_duration: float | None
    time_windows: ArrayLike | None
    vehicles: int | None
    use_all_vehicles: bool
    open_routes: bool
    detours: bool
    durations: ArrayLike | Metric | None
    speed: float
    names: Sequence[str] | None
    columns: Mapping[str, Sequence[str]]
    distance_unit: str
    time_unit: str
    warnings: Sequence[str]
    fleet: Sequence[Vehicle] | None
    fleet_table: Sequence[Sequence[str]]
    further_depots: int
    count_idle: bool | None
    quantities: Sequence[str]
    pickups: Amounts | None
    backhauls: bool
    pickups_alone: bool
    skills: ByCustomer[Collection[str] | None] | None
    allowed_vehicles: ByCustomer[Collection[str] | None] | None
    prizes: ByCustomer[float | None] | Floats | None
    priorities: ByCustomer[int] | Floats | None
    serve_most: bool
    more_windows: ByCustomer[Sequence[Window] | Window | None] | None
    margin: float
    start_time: float | None
    setup_times: ArrayLike | Mapping[int, float] | None
    places: Sequence[object] | None
    shipments: Sequence[tuple[int, int]]
    breaks: Sequence[Break]
    reloads: float
    loading_time: float
    release_times: ArrayLike | Mapping[int, float] | None
    source: Mapping[str, Any]


class MatrixDetails(Details, total=False):
    """With a matrix, coordinates only draw the map."""

    coordinates: ArrayLike | None
    geographic: bool


class Changes(MatrixDetails, total=False):
    distances: Metric
    demands: Amounts
    capacity: float | None
