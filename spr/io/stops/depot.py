"""Which row of a stop list is the depot. It is never a silent guess."""

import re
import shlex
from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import chain
from typing import NamedTuple

from spr.io.cells.angles import Point, parse_point
from spr.io.columns.roles import candidates
from spr.io.columns.schema import schema_of
from spr.io.columns.sheet import Sheet
from spr.io.stops.columns import position_columns
from spr.io.stops.shipment_columns import shipment_ids
from spr.io.text import folded, quoted
from spr.io.vocabulary import cell_words, plain, words_in
from spr.model.errors import SprError

_ROWS_NAMED = 4


class Depot(NamedTuple):
    """The depot, and how it was found.

    Parameters
    ----------
    stop
        Its place among the rows, or None if the list holds only deliveries.
    reason
        How it was found, for the summary.
    name, point
        What a depot that is not in the list is called, and where it is.
    """

    stop: int | None
    reason: str
    name: str = "Depot"
    point: Point | None = None


class _Signs(NamedTuple):
    """The rows that some sign makes out to be depots."""

    marked: list[int]  # in a column of types
    called: dict[str, list[int]]  # "Depot", "Main warehouse", "Lager 2", by the word that says so
    leading: dict[str, list[int]]  # "Depot Utrecht"
    trailing: dict[str, list[int]]  # "Utrecht depot"
    perhaps: list[int]  # "Yard", "Old Depot Inn"
    vaguely_called: list[int]  # "Yard", "Main hub"


def find_depot(
    sheet: Sheet,
    keys: list[list[str]],
    wanted: str | None,
    delivered: Sequence[bool],
    *,
    may_be_absent: bool,
    known: Collection[int] = (),
) -> Depot:
    """Return the depot. Any doubt about it is added to the sheet's warnings.

    Parameters
    ----------
    sheet
        The stop list, with its stops named.
    keys
        The cells of its name and id columns.
    wanted
        What `--depot` says: a name, an id, "row 7", or coordinates.
    delivered
        For each row, whether it has a demand. A "Warehouse" with one is a customer.
    may_be_absent
        Whether `wanted` may name a place that only a matrix holds.
    known
        The rows at which a fleet starts or ends. They are depots beyond doubt.
    """
    signs = _signs(sheet, keys, delivered)
    if wanted is None:
        return _by_signs(sheet, signs, delivered, known)
    depot = _as_asked(sheet, keys, wanted.strip(), may_be_absent)
    others = signs.marked or sorted(chain(*(signs.called or signs.leading).values()))
    if depot.stop is None or depot.stop in others:
        warn_of_others(sheet, [stop for stop in others if stop != depot.stop], known)
    return depot


def rows_like_depots(
    sheet: Sheet, keys: list[list[str]], delivered: Sequence[bool]
) -> tuple[list[int], list[int]]:
    """Return the rows that are depots beyond doubt, and the others that may well be.

    Parameters
    ----------
    sheet, keys, delivered
        As for `find_depot`.
    """
    signs = _signs(sheet, keys, delivered)
    word = _surest_word(signs)
    sure = signs.marked or ((signs.called or signs.leading)[word] if word else [])
    if signs.marked:
        return sure, []
    others = chain(
        *signs.called.values(), *signs.leading.values(), *signs.trailing.values(), signs.vaguely_called
    )
    return sure, sorted(set(others).difference(sure))


def _surest_word(signs: _Signs) -> str:
    """The word, such as "warehouse", by which the depots are called."""
    groups = signs.called or signs.leading
    # In a list that starts with "Main yard", a "Warehouse" may well be a customer.
    if groups and ("depot" in signs.called or signs.vaguely_called[:1] != [0]):
        return min(groups, key=lambda word: (word != "depot", len(groups[word]), groups[word]))
    return ""


def _as_asked(sheet: Sheet, keys: list[list[str]], wanted: str, may_be_absent: bool) -> Depot:
    rows = [f"row {row.number}" for row in sheet.rows]
    for same in (str, folded):
        for cells in [*reversed(keys), rows]:
            found = [stop for stop, cell in enumerate(cells) if same(cell) == same(wanted)]
            if len(found) > 1:
                raise SprError(
                    f"{sheet.source}: {_listed(sheet, found)} are all called {quoted(wanted)}.\n"
                    f"Choose one, as in --depot {shlex.quote(rows[found[0]])}."
                )
            if found:
                return Depot(found[0], "as asked")
    if may_be_absent and wanted:
        return Depot(None, "a place of the matrix", wanted)
    try:
        return Depot(None, "as asked", point=parse_point(wanted))
    except SprError:
        raise SprError(
            f"{sheet.source}: no stop is called {quoted(wanted)}.\n"
            "Give --depot a stop's name or id, or coordinates such as 52.1,5.08."
        ) from None


def _by_signs(sheet: Sheet, signs: _Signs, delivered: Sequence[bool], known: Collection[int]) -> Depot:
    if signs.marked:
        return Depot(_only(sheet, signs.marked), f"marked in {quoted(sheet.title('type'))}")
    groups = signs.called or signs.leading
    if word := _surest_word(signs):
        stop = _only(sheet, groups[word])
        alike = {*chain(*signs.called.values()), *signs.leading[word], *signs.trailing[word]}
        warn_of_others(sheet, sorted(alike - {stop}), known)
        if stop and not signs.called and stop not in known:
            _warn_of_guess(sheet, stop, "its name", [])
        return Depot(stop, "by its name")
    if (found := _marked_anywhere(sheet, delivered)) is not None:
        return found
    if signs.vaguely_called[:1] == [0] or (signs.perhaps == [0] and not delivered[0]):
        ends = [len(sheet.rows) - 1] if plain(sheet.names[-1]) in cell_words("route_end") else []
        warn_of_others(sheet, sorted({*signs.vaguely_called[1:], *chain(*groups.values()), *ends}), known)
        return Depot(0, "the first row, and by its name")
    if len(signs.vaguely_called) == 1:
        _warn_of_guess(sheet, signs.vaguely_called[0], "its name", [])
        return Depot(signs.vaguely_called[0], "a guess from its name")
    idle = [stop for stop, has_demand in enumerate(delivered) if not has_demand]
    likelier = signs.perhaps or (idle if len(idle) == 1 else [])
    _warn_of_guess(sheet, 0, "its being the first row", [stop for stop in likelier if stop])
    return Depot(0, "the first row")


def _signs(sheet: Sheet, keys: list[list[str]], delivered: Sequence[bool]) -> _Signs:
    signs = _Signs(_marked(sheet, delivered), defaultdict(list), defaultdict(list), defaultdict(list), [], [])
    sure, vague = cell_words("depot"), cell_words("maybe_depot")
    telling = re.compile("|".join(sure | vague))
    shipments = shipment_ids(sheet)  # a shipment may be picked up at the depot, in a row of its own
    for stop, cells in enumerate(zip(*keys, strict=True)):
        if shipments[stop] or not telling.search(plain("".join(cells))):
            continue
        names = [words for cell in cells if len(cell) < 100 and (words := words_in(cell))]
        cores = ["".join(word for word in words if not _is_qualifier(word)) for words in names]
        cores += ["".join(words) for words in names]
        word = next((core for core in cores if core in sure), "")
        if ["depot"] in names or (word and not delivered[stop]):
            signs.called[word].append(stop)
        elif not delivered[stop] and (first := [words[0] for words in names if words[0] in sure]):
            signs.leading[first[0]].append(stop)
        elif not delivered[stop] and not vague.isdisjoint(cores):
            signs.vaguely_called.append(stop)
            signs.perhaps.append(stop)
        elif any(not sure.isdisjoint(words) for words in names) and cell_words("shops").isdisjoint(cores):
            signs.perhaps.append(stop)
            if not delivered[stop]:
                signs.trailing[names[0][-1]].append(stop)
    return signs


def _is_qualifier(word: str) -> bool:
    """The "main" of Main depot, the "2" of Depot 2, the "north" of Depot North."""
    return word.isdecimal() or len(word) == 1 or word in cell_words("main") or word in cell_words("compass")


def _marked(sheet: Sheet, delivered: Sequence[bool]) -> list[int]:
    """The rows that a column of types marks. That column then has the role."""
    if "type" in sheet.roles:
        columns = [sheet.roles["type"]]
    else:
        columns = [column for _, column in candidates(sheet, schema_of("stops").roles["type"])]
        columns += [sheet.roles["direction"]] if "direction" in sheet.roles else []
    for column in columns:
        types = [plain(cell) for cell in sheet.column(column)]
        is_flag = "depot" in sheet.meanings[column].ideas
        marks = {"depot"}
        # Under "Depot", 1 and 2 are the depots that serve the stops.
        if is_flag and set(types) <= {"", "depot", *cell_words("yes"), *cell_words("no")}:
            marks |= cell_words("yes")
        found = [stop for stop, cell in enumerate(types) if cell in marks]
        if not found:
            found = [k for k, cell in enumerate(types) if cell in cell_words("depot") and not delivered[k]]
            # A customer may be a warehouse too.
            found = [] if "depot" in map(plain, sheet.names) else found
        if found and len(found) < len(types):
            sheet.roles["type"] = column
            return found
    return []


def _marked_anywhere(sheet: Sheet, delivered: Sequence[bool]) -> Depot | None:
    """A column with an unknown title, in which one row alone says "depot"."""
    for column, title in enumerate(sheet.titles):
        if column in sheet.information or column in position_columns(sheet):
            continue
        if sheet.looks(column).words.isdisjoint(cell_words("depot")):
            continue
        found = [k for k, cell in enumerate(sheet.column(column)) if plain(cell) in cell_words("depot")]
        if (
            len(found) == 1
            and not delivered[found[0]]
            and not sheet.meanings[column].ideas & {"note", "detail"}
        ):
            return Depot(found[0], f"marked in {quoted(title)}")
    return None


def _only(sheet: Sheet, found: list[int]) -> int:
    if len(found) > 1:
        raise SprError(
            f"{sheet.source}: {_listed(sheet, found)} are depots, and several depots need a fleet table.\n"
            "List the vehicles in a table with the columns name and start, and give it with --fleet. Keep one "
            "depot in the list if all start there. If the others are stops to serve, "
            f"give {_depot_option(sheet, found[0])}."
        )
    return found[0]


def warn_of_others(sheet: Sheet, others: list[int], known: Collection[int] = ()) -> None:
    """Warn of rows that look like depots, and are served as stops.

    Parameters
    ----------
    sheet
        The stop list, which takes the warning.
    others
        Their places among the rows.
    known
        Those among them that are depots after all.
    """
    if others := [stop for stop in others if stop not in known]:
        sheet.warnings.append(
            f"{sheet.source}: {_listed(sheet, others)} may be meant as a depot too, but will be served as a "
            "stop. To make it a depot, let a vehicle of a --fleet table start there. Or remove the row."
        )


def _warn_of_guess(sheet: Sheet, stop: int, sign: str, likelier: list[int]) -> None:
    other = ""
    if likelier:
        other = f" If it should be {sheet.place(likelier[0])}, give {_depot_option(sheet, likelier[0])}."
    sheet.warnings.append(
        f"{sheet.source}: the depot is a guess: {sheet.place(stop)}, from {sign}.{other} To confirm it, give "
        f"{_depot_option(sheet, stop)}. If the list holds only deliveries, give --depot the depot's coordinates."
    )


def _depot_option(sheet: Sheet, stop: int) -> str:
    name = sheet.names[stop]
    if not re.fullmatch(r".{1,60}", name) or sheet.names.count(name) > 1:
        name = f"row {sheet.rows[stop].number}"
    return f"--depot {shlex.quote(name)}"


def _listed(sheet: Sheet, stops: list[int]) -> str:
    places = [sheet.place(stop) for stop in stops[:_ROWS_NAMED]]
    if len(stops) > _ROWS_NAMED:
        places.append(f"{len(stops) - _ROWS_NAMED:,} more")
    return " and ".join(filter(None, [", ".join(places[:-1]), places[-1]]))
