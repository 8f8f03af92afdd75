"""A column that says which of several depots serves each stop. It allows the vehicles that start there."""

from spr.io.columns.choices import Choices
from spr.io.columns.roles import free_columns
from spr.io.columns.schema import schema_of
from spr.io.columns.sheet import Sheet
from spr.io.roster import Roster
from spr.io.stops.bases import Bases
from spr.io.stops.nodes import Added, Spot
from spr.io.text import quoted
from spr.io.vocabulary import words_in
from spr.model.errors import SprError

Allowed = frozenset[str] | None
_TITLE_IDEAS = frozenset({"depot", "from", "name", "id"})


def limited_to_depots(
    allowed: list[Allowed], sheet: Sheet, roster: Roster, bases: Bases, choices: Choices
) -> list[Allowed]:
    """Return each row's allowed vehicles, without those of other depots. Faults go to the sheet.

    Parameters
    ----------
    allowed
        The names of the vehicles that each row allows so far. None allows all.
    sheet
        The stop list; its `roles` change.
    roster
        The fleet.
    bases
        The depots, and where each vehicle starts.
    choices
        The caller's word on the columns.
    """
    words = {
        spot: words_in(spot.name if isinstance(spot, Added) else sheet.names[spot]) for spot in bases.spots
    }

    def depot_called(cell: str) -> Spot | None:
        """By its whole name, or by a part such as "North"."""
        said = words_in(cell)
        found = [spot for spot in words if words[spot] == said]
        found = found or [spot for spot in words if set(said) <= set(words[spot])]
        return found[0] if len(found) == 1 else None

    if "served_from" not in choices.roles and len(bases.spots) > 1:
        for column in filter(lambda column: _is_headed_depot(sheet, column), free_columns(sheet)):
            cells = sheet.looks(column)
            if cells.filled and all(depot_called(cell) is not None for cell in cells.distinct):
                sheet.roles.setdefault("served_from", column)
    if "served_from" not in sheet.roles:
        return allowed
    starts = {
        vehicle.name: spots.get("start", None if vehicle.start is None else bases.spots[0])
        for vehicle, spots in zip(roster.vehicles, bases.of_vehicles, strict=True)
    }

    def read(cell: str) -> frozenset[str]:
        depot = depot_called(cell)
        if depot is None:
            raise SprError(f"{quoted(cell)} is not one of the depots")
        return frozenset(name for name, start in starts.items() if start == depot)

    limited = list(allowed)
    for row, vehicles in enumerate(sheet.parsed("served_from", read)):
        if vehicles is None or row in words:
            continue
        if not vehicles:
            sheet.fault(row, f"no vehicle starts at its {sheet.title('served_from')}")
        own = allowed[row]
        limited[row] = vehicles if own is None else own & vehicles
    return limited


def _is_headed_depot(sheet: Sheet, column: int) -> bool:
    title = sheet.meanings[column]
    return "depot" in title.ideas and title.has_only(_TITLE_IDEAS | schema_of("stops").fillers)
