"""The columns of a stop list that are not obeyed: they are carried, and some are warned of."""

from spr.io.columns.account import account_for_columns, suspicion_of
from spr.io.columns.choices import Choices, option
from spr.io.columns.roles import carried
from spr.io.columns.schema import schema_of
from spr.io.columns.sheet import Sheet
from spr.io.draft import Draft
from spr.io.request import Notes
from spr.io.roster import Roster
from spr.io.stops.needs import doubtful_columns
from spr.io.stops.nodes import Nodes

_LABELS = ("id", "name", "place", "type")  # roles whose cells may say more than is read from them
_SHOWN = (
    "direction",
    "shipment",
    "skills",
    "vehicles",
    "served_from",
    "prize",
    "priority",
    "rank",
)  # obeyed, and of use to a driver too


def add_other_columns(
    draft: Draft, sheet: Sheet, nodes: Nodes, choices: Choices, roster: Roster | None, notes: Notes
) -> None:
    """Carry the columns that are not obeyed, and warn of those that look like rules.

    Parameters
    ----------
    draft
        Takes the columns.
    sheet
        The stop list, with its roles given.
    nodes
        The order of the nodes.
    choices
        The caller's word on the columns.
    roster
        The fleet, if there is one.
    notes
        Takes the warnings.
    """
    schema = schema_of("stops")
    obeyed = {column for role, column in sheet.roles.items() if role not in _LABELS}
    labels = {role: sheet.roles[role] for role in _LABELS if role in sheet.roles}
    held = {column for column in labels.values() if sheet.column(column) == sheet.names}
    shown = {column for key, column in sheet.roles.items() if key.split()[0] in _SHOWN}
    draft.columns = {
        title: nodes.entries(cells, "") for title, cells in carried(sheet, (obeyed - shown) | held).items()
    }

    # A column of types may mark pickups as well as the depot, and an id that repeats may mark pairs.
    settled = obeyed | {labels[role] for role in ("name", "place") if role in labels}
    if "type" in labels and "depot" in sheet.meanings[labels["type"]].ideas:
        settled.add(labels["type"])
    if "id" in labels and "shipment" not in sheet.meanings[labels["id"]].ideas:
        settled.add(labels["id"])
    doubtful = doubtful_columns(sheet, roster) if roster else {}
    notes.warnings += account_for_columns(sheet, schema, settled.union(_unused_coordinates(sheet), doubtful))
    notes.warnings += doubtful.values()
    notes.warnings += _half_window(sheet, choices)

    for column, title in enumerate(sheet.titles):
        cells = sheet.looks(column) if column not in settled and column not in sheet.information else None
        if cells is None or not cells.filled:
            continue
        is_suspect = suspicion_of(sheet, schema, column) is not None
        if not is_suspect and "place" not in sheet.roles:
            draft.other_labels[title] = nodes.labels(sheet.column(column))
        is_unknown = not any(sheet.meanings[column].words)
        if (is_suspect or is_unknown) and cells.fit("amounts", beyond_doubt=True):
            draft.possible_demands.append(title)


def _unused_coordinates(sheet: Sheet) -> set[int]:
    """Lists often give each position twice, as degrees and on a national grid."""
    roles = schema_of("stops").roles
    free = [roles[name] for name in ("lat", "lon", "x", "y", "coordinates") if name not in sheet.roles]
    return {
        column
        for column, title in enumerate(sheet.meanings)
        if any(title.has(role.plain) and title.has_only(role.also.union(*role.plain)) for role in free)
        and not sheet.looks(column).plain_look()
    }


def _half_window(sheet: Sheet, choices: Choices) -> list[str]:
    for role, other, side in (("earliest", "latest", "end"), ("latest", "earliest", "start")):
        is_alone = role in sheet.roles and other not in sheet.roles and other not in choices.roles
        if is_alone and sheet.looks(sheet.roles[role]).filled:
            return [
                f"{sheet.source}: the column {sheet.title(role)!r} is obeyed as the {role} time, but no column "
                f"gives the {side} of the window. Name it with --column {other}=HEADER, or give "
                f"{option(other, '')} if there is none."
            ]
    return []
