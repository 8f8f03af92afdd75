"""Finds all the depots and homes of a stop list, and which of them each vehicle starts and ends at."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from spr.io.cells.angles import parse_point
from spr.io.columns.sheet import Sheet
from spr.io.request import Request
from spr.io.roster import Base, Roster
from spr.io.stops.depot import Depot, find_depot, rows_like_depots, warn_of_others
from spr.io.stops.nodes import Added, Spot
from spr.io.stops.positions import Positions, given_position
from spr.io.text import folded, quoted
from spr.io.vocabulary import ideas_by_word, plain, words_in
from spr.model.errors import SprError, refuse

NO_DEPOT = "No depot"


@dataclass
class Bases:
    """The depots and homes.

    Parameters
    ----------
    spots
        All of them. The first is the depot of a vehicle that names none.
    reason
        How the first was found, for the summary.
    of_vehicles
        For each vehicle, the "start" and the "end" that it names.
    """

    spots: list[Spot]
    reason: str
    of_vehicles: list[dict[str, Spot]] = field(default_factory=list)


def find_bases(
    sheet: Sheet,
    keys: list[list[str]],
    delivered: Sequence[bool],
    positions: Positions,
    roster: Roster | None,
    request: Request,
) -> Bases:
    """Return the depots and homes. Any doubt about them is added to the sheet's warnings.

    Parameters
    ----------
    sheet
        The stop list, with its stops named.
    keys
        The cells of its name and id columns.
    delivered
        For each row, whether it has a demand or a pickup.
    positions
        The rows' coordinates.
    roster
        The fleet, if there is one. Without it there is one depot.
    request
        The caller's options.
    """
    wanted = request.depot_as_text()

    def the_depot(known: Sequence[int] = ()) -> tuple[Spot, str]:
        depot = find_depot(
            sheet, keys, wanted, delivered, may_be_absent=positions.points is None, known=known
        )
        return _as_spot(depot, wanted or "", positions.geographic), depot.reason

    if roster is None:
        first, reason = the_depot()
        return Bases([first], reason)
    sure, likely = rows_like_depots(sheet, keys, delivered)
    asked = []
    if wanted is not None:
        warnings = list(sheet.warnings)
        asked = [the_depot()[0]]
        sheet.warnings[:] = warnings  # they are given below, once the fleet's own depots are known
    finder = _Finder(
        sheet, keys, delivered, positions, roster, [*asked, *sure, *likely], bool(request.distances)
    )
    of_vehicles = finder.spots_of_vehicles()
    named = list(dict.fromkeys(spot for spots in of_vehicles for spot in spots.values()))
    named_rows = sorted(spot for spot in named if isinstance(spot, int))
    homeless = [number for number, spots in enumerate(of_vehicles) if _needs_depot(roster, number, spots)]
    if wanted is None and len(sure) > 1:
        first, reason = sure[0], "by their names or marks"
        warn_of_others(sheet, sorted(set(likely).difference(sure, named_rows)))
    elif wanted is not None or sure or homeless:
        first, reason = the_depot(named_rows)
    else:
        first, reason = [*named_rows, *named, _stand_in(sheet, positions)][0], "as the fleet says"
        warn_of_others(sheet, sorted(set(likely).difference(named_rows)))
    further = sorted({*named_rows, *(sure if wanted is None else ())})
    bases = Bases(list(dict.fromkeys([first, *further, *named])), reason, of_vehicles)
    if wanted is None and len(sure) > 1:
        _warn_of_open_choices(sheet, roster, bases, homeless, sure)
    return bases


def _as_spot(depot: Depot, wanted: str, geographic: bool) -> Spot:
    if depot.stop is not None:
        return depot.stop
    point = given_position(depot.point, wanted, geographic) if depot.point else None
    return Added(depot.name, depot.name, point, f"--depot ({depot.name})")


def _needs_depot(roster: Roster, number: int, spots: dict[str, Spot]) -> bool:
    vehicle = roster.vehicles[number]
    sides = {"start": vehicle.start, "end": vehicle.end}
    return any(isinstance(place, int) and side not in spots for side, place in sides.items())


def _stand_in(sheet: Sheet, positions: Positions) -> Added:
    """An instance has a node 0, even where no vehicle starts or ends anywhere. It lies at the first stop."""
    point = None if positions.points is None else tuple(positions.points[0].tolist())
    label = sheet.cells("place")[0] if "place" in sheet.roles else sheet.names[0]
    return Added(NO_DEPOT, label, point, "none", is_home=True)


def _warn_of_open_choices(
    sheet: Sheet, roster: Roster, bases: Bases, homeless: list[int], sure: list[int]
) -> None:
    if homeless and roster.is_table:
        more = f" and {len(homeless) - 1:,} more" if homeless[1:] else ""
        sheet.warnings.append(
            f"{roster.places[homeless[0]]}{more}: it has no start, and leaves from the first depot, "
            f"{sheet.place(sure[0])}. Name each vehicle's depot in a column headed start."
        )
    used = {spot for spots in bases.of_vehicles for spot in spots.values()} | set(
        sure[:1] if homeless else ()
    )
    if roster.is_table and (unused := [row for row in sure if row not in used]):
        sheet.warnings.append(
            f"{sheet.source}, {sheet.place(unused[0])}: it is a depot, but no vehicle starts or ends there."
        )


class _Finder:
    """Looks up the places that a fleet names."""

    def __init__(
        self,
        sheet: Sheet,
        keys: list[list[str]],
        delivered: Sequence[bool],
        positions: Positions,
        roster: Roster,
        depots: list[Spot],
        has_matrix: bool,
    ) -> None:
        self._sheet, self._delivered, self._positions, self._roster = sheet, delivered, positions, roster
        self._may_be_absent = has_matrix or positions.points is None
        self._depots = {
            spot: [spot.name] if isinstance(spot, Added) else [cells[spot] for cells in keys]
            for spot in depots
        }
        self._rows: dict[str, set[int]] = {}
        if any(base.name for bases in roster.bases for base in bases.values()):
            for cells in keys:
                for row, cell in enumerate(cells):
                    self._rows.setdefault(folded(cell), set()).add(row)
        self._depots_called: dict[str, list[Spot]] = {}
        for spot, names in self._depots.items():
            for name in set(map(folded, names)):
                self._depots_called.setdefault(name, []).append(spot)
        self._homes: dict[object, Added] = {}
        self._labels: set[str] = set()

    def spots_of_vehicles(self) -> list[dict[str, Spot]]:
        roster = self._roster
        if roster.geographic not in (None, self._positions.geographic) and self._positions.points is not None:
            theirs = "lat and lon" if self._positions.geographic else "x and y"
            raise SprError(
                f"{roster.source}: its coordinates are not {theirs}, as the stops' are.\nUse those."
            )
        found: list[dict[str, Spot]] = []
        faults = []
        for number, (vehicle, bases) in enumerate(zip(roster.vehicles, roster.bases, strict=True)):
            found.append({})
            for side, base in bases.items():
                try:
                    found[-1][side] = self._spot(base, number, side)
                except SprError as fault:
                    faults.append(f"{roster.places[number]}: its {side} {fault}")
            # Riders who start from home may be in the list as depots, under their own names.
            own = self._depots_called.get(folded(vehicle.name), [])
            if roster.is_table and vehicle.start == 0 and "start" not in bases and len(own) == 1:
                found[-1]["start"] = own[0]
        depots = ", ".join(quoted(names[0]) for names in list(self._depots.values())[:10] if names)
        refuse(
            list(dict.fromkeys(faults)),
            f"Give the name of a depot{f' ({depots})' if depots else ''}, the coordinates of a home, or none."
            + (" If the column is no place, give --fleet-column info=HEADER." if roster.is_table else ""),
        )
        return found

    def _spot(self, base: Base, number: int, side: str) -> Spot:
        is_home = "home" in ideas_by_word().get(plain(base.name), ()) and base.point is not None
        spot = self._called(base.name) if base.name and not is_home else None
        if spot is not None:
            self._warn_of_other_point(spot, base, number, side)
            return spot
        name, point = "" if is_home else base.name, base.point
        if point is None and self._positions.points is not None and _is_point(name):
            point = given_position(parse_point(name), name, self._positions.geographic, "coordinates")
            name = ""
        if point is None and not self._may_be_absent:
            hint = " If it is a time, write it like 8:00." if name.isdecimal() else ""
            raise SprError(f"{quoted(name)} is not in {self._sheet.source}.{hint}")
        if point and self._positions.geographic and (abs(point[0]) > 90 or abs(point[1]) > 180):
            raise SprError(f"{point} is no latitude and longitude.")
        if (
            point
            and (depot := next((each for each in self._depots if self._point_of(each) == point), None))
            is not None
        ):
            return depot
        return self._home(name, point, number, side)

    def _home(self, name: str, point: tuple[float, float] | None, number: int, side: str) -> Added:
        key = point or folded(name)
        if key not in self._homes:
            owner = self._roster.vehicles[number].name
            own_name = f"{owner}'s {side}"
            label = name or (own_name if owner in self._labels else owner)
            self._labels.add(label)
            place = f"the {side} of {self._roster.places[number]}"
            self._homes[key] = Added(name or own_name, label, point, place, is_home=True)
        return self._homes[key]

    def _called(self, name: str) -> Spot | None:
        """A depot of that name, any row of that name, or the one depot with it in its name, as "North" is."""
        found: list[Spot] = self._depots_called.get(folded(name)) or sorted(self._rows.get(folded(name), ()))
        words = set(words_in(name))
        if words and (not found or (name.isdecimal() and folded(name) not in self._depots_called)):
            within = [
                spot for spot, names in self._depots.items() if words <= set(words_in(" ".join(names[:1])))
            ]
            found = within or found
        if len(found) > 1:
            raise SprError(f"{quoted(name)} could be {' or '.join(map(self._describe, found[:3]))}.")
        if found and found[0] not in self._depots and isinstance(row := found[0], int):
            if self._delivered[row]:
                raise SprError(f"{quoted(name)} is a stop with a demand, in {self._sheet.place(row)}.")
            if name.isdecimal():
                self._sheet.warnings.append(
                    f"{self._sheet.source}, {self._sheet.place(row)}: it is not served, since a vehicle starts "
                    f"or ends at {name}. If that is a time, write it like 8:00."
                )
        return found[0] if found else None

    def _describe(self, spot: Spot) -> str:
        return spot.place if isinstance(spot, Added) else self._sheet.place(spot)

    def _point_of(self, spot: Spot) -> tuple[float, ...] | None:
        if isinstance(spot, Added):
            return spot.point
        return None if self._positions.points is None else tuple(self._positions.points[spot].tolist())

    def _warn_of_other_point(self, spot: Spot, base: Base, number: int, side: str) -> None:
        own = self._point_of(spot)
        is_used = [each.point for each in self._roster.bases[number].values()].count(base.point) > 1
        if base.point and own and math.dist(own, base.point) > 1e-4 and not is_used:
            self._sheet.warnings.append(
                f"{self._roster.places[number]}: its {side} is {self._describe(spot)} of {self._sheet.source}, "
                "and its own coordinates are not used. To use them, leave the name out."
            )


def _is_point(text: str) -> bool:
    try:
        return bool(parse_point(text))
    except SprError:
        return False
