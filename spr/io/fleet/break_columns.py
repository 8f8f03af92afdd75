"""Which columns of a fleet table hold breaks. One break may take a column, or one for each of its parts."""

from collections import defaultdict

from spr.io.cells.breaks import is_relative, parse_breaks
from spr.io.cells.moments import is_bare, parse_length
from spr.io.columns.choices import Choices, numbered
from spr.io.columns.roles import free_columns
from spr.io.columns.sheet import Sheet
from spr.io.vocabulary import cell_words, plain
from spr.model.breaks import MOST_BREAKS

BREAK_ROLES = ("break", "break_length", "break_start", "break_end")
_LONGEST_BREAK = 180  # minutes; 12:00 is a time of day
# The words that tell the parts of one break apart. Any other, such as "lunch", tells the breaks apart.
_PARTS = frozenset(
    {"rest", "from", "to", "earliest", "latest", "window", "time", "duration", "span", "hours", "minutes"}
    | {"seconds", "link", "vehicle"}
)
_NO_BREAK = ("money", "cost", "past", "note", "site", "position", "address", "most", "driving", "status")


def break_keys(sheet: Sheet) -> list[dict[str, str]]:
    """Return for each break the keys in `sheet.roles` of its columns, by their role.

    Parameters
    ----------
    sheet
        The fleet table, with its roles given.
    """
    groups = (
        {role: key for role in BREAK_ROLES if (key := numbered(role, place)) in sheet.roles}
        for place in range(MOST_BREAKS)
    )
    return [group for group in groups if group]


def give_break_roles(sheet: Sheet, choices: Choices) -> None:
    """Give the roles of each break whose columns say both how long and when.

    Parameters
    ----------
    sheet
        The fleet table, with the caller's choices applied; its `roles` change.
    choices
        The caller's word.
    """
    groups: dict[tuple[object, ...], list[tuple[str, int]]] = defaultdict(list)
    for column in free_columns(sheet):
        title = sheet.meanings[column]
        is_break = not title.ideas.isdisjoint(("pause", "rest")) and title.ideas.isdisjoint(_NO_BREAK)
        if is_break and (role := _role_of(sheet, column)) and choices.roles.get(role) != "":
            name = [
                text for text, ideas in zip(title.texts, title.words, strict=True) if _PARTS.isdisjoint(ideas)
            ]
            groups[title.number, *name].append((role, column))
    lengths = []
    for group in groups.values():
        columns = dict(group)
        place = len(break_keys(sheet))
        if list(columns) == ["break_length"]:
            lengths += [column for _, column in group]
        elif len(columns) == len(group) and place < MOST_BREAKS and _is_whole(sheet, columns):
            sheet.roles |= {numbered(role, place): column for role, column in columns.items()}
    # "Lunch (min)" belongs to "Break window", or to the times that the caller names.
    lacking = [
        place
        for place, keys in enumerate(break_keys(sheet))
        if "break_length" not in keys
        and (holds_a_window(sheet, keys) or not choices.roles.keys().isdisjoint(keys.values()))
        and not ("break" in keys and sheet.looks(sheet.roles[keys["break"]]).share(_has_length))
    ]
    if len(lengths) == len(lacking) == 1:
        sheet.roles[numbered("break_length", lacking[0])] = lengths[0]


def holds_a_window(sheet: Sheet, keys: dict[str, str]) -> bool:
    """Return whether a break's titles say that its times are the earliest and the latest for its start.

    Parameters
    ----------
    sheet
        The fleet table, with its roles given.
    keys
        One entry of `break_keys`.
    """
    titles = [sheet.meanings[sheet.roles[key]] for role, key in keys.items() if role != "break_length"]
    return any(not title.ideas.isdisjoint(("earliest", "latest", "window")) for title in titles)


def says_no_break(cell: str) -> bool:
    """Return whether a cell says that a driver takes none.

    Parameters
    ----------
    cell
        Any cell.
    """
    return cell == "0" or (plain(cell) in cell_words("no") | cell_words("nowhere") and plain(cell) != "0")


def _role_of(sheet: Sheet, column: int) -> str:
    ideas, cells = sheet.meanings[column].ideas, sheet.looks(column)
    if not cells.say_something() or cells.are_flags():
        return ""
    is_start = not ideas.isdisjoint(("from", "earliest"))
    is_end = not ideas.isdisjoint(("to", "latest"))
    if is_start != is_end and cells.fit("moments", beyond_doubt=False):
        return "break_start" if is_start else "break_end"
    is_length = not ideas.isdisjoint(("duration", "span"))
    if cells.share(lambda cell: says_no_break(cell) or _is_length(cell)) == 1 or is_length:
        return "break_length"
    return "break" if cells.share(parse_breaks) else ""


def _is_length(cell: str) -> bool:
    return is_bare(cell) or parse_length(cell) < _LONGEST_BREAK


def _has_length(cell: str) -> bool:
    return any(each.length for each in parse_breaks(cell))


def _is_whole(sheet: Sheet, columns: dict[str, int]) -> bool:
    if "break" in columns:
        # "12:00" alone is not.
        says_length = sheet.looks(columns["break"]).share(
            lambda cell: any(
                each.length or each.windows[0].start != each.windows[0].end for each in parse_breaks(cell)
            )
        )
        return columns.keys() <= {"break", "break_length"} and ("break_length" in columns or says_length > 0)
    if "break_start" not in columns:
        return False
    counts_hours = is_relative(sheet.meanings[columns["break_start"]].texts)
    return "break_end" in columns or ("break_length" in columns and not counts_hours)
