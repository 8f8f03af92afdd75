"""What each stop is called."""

from spr.io.columns.roles import candidates
from spr.io.columns.schema import Fit, schema_of
from spr.io.columns.sheet import Sheet
from spr.io.text import quoted
from spr.model.metrics import Floats


def name_stops(sheet: Sheet) -> list[list[str]]:
    """Set the sheet's names, and return the cells of its name and id columns.

    A customer may have several orders, so names may repeat. Ids stand in for them where those do not.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    """
    keys = {role: sheet.cells(role) for role in ("name", "id") if role in sheet.roles}
    names, ids = keys.get("name", []), keys.get("id", [])
    filled_ids = [cell for cell in ids if cell]
    if names and (_tells_apart(names) or not filled_ids or not _tells_apart(filled_ids)):
        sheet.names = names if any(names) or not ids else ids
    elif ids:
        sheet.names = [cell or name for cell, name in zip(ids, names or ids, strict=True)]
    for role in (*keys, *(["place"] if "place" in sheet.roles else [])):
        sheet.parsed(role, str)  # notes the error cells
    return list(keys.values())


def _tells_apart(cells: list[str]) -> bool:
    return all(cells) and len(set(cells)) == len(cells)


def matrix_labels(sheet: Sheet, keys: list[list[str]]) -> list[list[str]]:
    """Return the columns by which a matrix may name the stops, the likeliest first.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    keys
        The cells of its name and id columns.
    """
    if "place" in sheet.roles:
        return [sheet.cells("place")]
    # A column that tells all stops apart comes before one in which they share places.
    labels = sorted(keys, key=lambda cells: not _tells_apart(cells))
    if "id" in sheet.roles and not sheet.meanings[sheet.roles["id"]].ideas.isdisjoint(("order", "delivery")):
        # Orders 1, 2 and 3 would match places 1, 2 and 3 by chance.
        others = [
            column for fit, column in candidates(sheet, schema_of("stops").roles["id"]) if fit >= Fit.PLAIN
        ]
        places = [column for column in others if sheet.meanings[column].ideas & {"stop", "customer", "shop"}]
        labels = [*map(sheet.column, places), *labels]
    return labels


def check_ids(sheet: Sheet, points: Floats | None) -> None:
    """Note a fault where one stop's id is given to two positions. A customer's id may be.

    Parameters
    ----------
    sheet
        The stop list.
    points
        Each row's position, if there are any.
    """
    if "id" not in sheet.roles or points is None:
        return
    title = sheet.meanings[sheet.roles["id"]]
    if "customer" in title.ideas or schema_of("stops").roles["id"].fit(title) < Fit.EXACT:
        return
    seen: dict[str, int] = {}
    for stop, cell in enumerate(sheet.cells("id")):
        earlier = seen.setdefault(cell, stop)
        if cell and earlier != stop and (abs(points[earlier] - points[stop]) > 0).any():
            sheet.fault(
                stop,
                f"{sheet.title('id')} {quoted(cell)} is repeated from row {sheet.rows[earlier].number}, "
                "at another position; give each stop its own id",
            )
