"""Which column of a stop list has which role."""

from spr.io.cells.angles import parse_point
from spr.io.columns.choices import Choices
from spr.io.columns.roles import apply_choices, candidates, give_role
from spr.io.columns.schema import Fit, Role, schema_of
from spr.io.columns.sheet import Sheet
from spr.io.columns.titles import Title
from spr.io.request import Request
from spr.io.roster import Roster
from spr.io.stops.load_columns import Load, give_load_roles
from spr.io.stops.needs import give_need_roles
from spr.io.stops.shipment_columns import give_shipment_role
from spr.io.stops.window_columns import give_window_roles
from spr.io.stops.worth import give_worth_roles

POSITION_ROLES = (("lat", "lon"), ("coordinates",), ("x", "y"))


def give_roles(sheet: Sheet, choices: Choices, roster: Roster | None, request: Request) -> list[Load]:
    """Give each role to its column, and return the columns of each quantity.

    The marks of depots and pickups are looked for later.

    Parameters
    ----------
    sheet
        The stop list; its `roles` and `information` change.
    choices
        The caller's word, which comes first.
    roster
        The fleet, if there is one.
    request
        The caller's options, which say what is needed.
    """
    schema = schema_of("stops")
    apply_choices(sheet, schema, choices)
    open_roles = {name: role for name, role in schema.roles.items() if name not in choices.roles}
    _give_position(sheet, open_roles, bool(request.distances or request.durations))
    if "release" in open_roles:
        give_role(sheet, open_roles["release"])
    give_window_roles(sheet, open_roles)
    for name in ("setup", "service"):
        if name in open_roles:
            give_role(sheet, open_roles[name])
    give_need_roles(sheet, choices, roster)
    give_worth_roles(sheet, choices, serve_most=request.serve_most)
    loads = give_load_roles(sheet, choices, roster, has_capacity=request.capacity is not None)
    give_shipment_role(sheet, choices, position_columns(sheet))
    for name in ("id", "name"):
        if name in open_roles:
            _give_label(sheet, open_roles[name])
    return loads


def position_columns(sheet: Sheet) -> list[int]:
    """Return the columns that hold the coordinates.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    """
    return [sheet.roles[role] for group in POSITION_ROLES for role in group if role in sheet.roles]


def _give_position(sheet: Sheet, open_roles: dict[str, Role], has_matrix: bool) -> None:
    chosen = [group for group in POSITION_ROLES if any(name in sheet.roles for name in group)]
    # The plainest titles first, so that x and y are not passed over for a doubtful latitude.
    for least in (Fit.EXACT, Fit.PLAIN, Fit.LOOSE):
        for group in chosen or POSITION_ROLES:
            before = dict(sheet.roles)
            for name in group:
                if name in open_roles:
                    give_role(sheet, open_roles[name], needed=not has_matrix, least=least)
            found = [sheet.roles.get(name) for name in group]
            if all(column is not None and _is_usable(sheet, column, least, has_matrix) for column in found):
                return
            sheet.roles = before
    if "coordinates" in open_roles and not has_matrix and not chosen:
        points = [column for column in range(len(sheet.titles)) if _holds_points(sheet, column)]
        if len(points) == 1:
            sheet.roles["coordinates"] = points[0]


def _is_usable(sheet: Sheet, column: int, fit: Fit, has_matrix: bool) -> bool:
    filled = len(sheet.looks(column).filled)
    # With a matrix, coordinates only draw the map, and are no reason to refuse a list.
    return filled == len(sheet.rows) if has_matrix and fit < Fit.EXACT else filled > 0


def _holds_points(sheet: Sheet, column: int) -> bool:
    cells = sheet.looks(column)
    is_free = column not in sheet.information and column not in sheet.roles.values()
    return is_free and cells.fit("points", beyond_doubt=True) and cells.share(parse_point) > 0.8


def _give_label(sheet: Sheet, role: Role) -> None:
    """Of the columns that may name a stop, prefer one that tells all stops apart."""

    def order(column: int) -> int:
        fitting = [k for k, pattern in enumerate(role.weak) if sheet.meanings[column].has([pattern])]
        return fitting[-1] if fitting else 0

    found = sorted(candidates(sheet, role), key=lambda found: (-found.fit, order(found.column)))
    found = [each for each in found if each.fit == Fit.EXACT or sheet.looks(each.column).filled]
    apart = [column for _, column in found if _tells_most_apart(sheet, column)]
    likely = [
        column
        for fit, column in found
        if fit >= Fit.PLAIN or (fit == Fit.WEAK and _may_repeat(role, sheet.meanings[column]))
    ]
    # Names may repeat. An id is there to tell the rows apart.
    columns = [*apart, *likely] if role.name == "id" else [*likely, *apart]
    if role.name == "name" and found and found[0][0] < Fit.PLAIN:
        columns = [*(column for column in apart if column in likely), *columns]
    if columns:
        sheet.roles[role.name] = columns[0]


def _may_repeat(role: Role, title: Title) -> bool:
    """A customer or a shop may have several rows. An "Order" that repeats is a place in a route."""
    return title.has(role.weak[:1] if role.name == "id" else role.weak[:2])


def _tells_most_apart(sheet: Sheet, column: int) -> bool:
    """No two cells are alike, and few are blank: the depot's may be, or a total's."""
    cells = [cell for cell in sheet.column(column) if cell]
    return len(set(cells)) == len(cells) and 2 * len(cells) > len(sheet.rows)
