"""The matrices that the rows of a fleet table name as their own."""

from pathlib import Path

from spr.io.draft import Draft
from spr.io.fleet.table import FleetTable
from spr.io.matrices.reading import read_matrix
from spr.io.request import Notes, Request
from spr.io.text import quoted
from spr.io.travel import KM_IN
from spr.model import validation
from spr.model.errors import SprError
from spr.model.fleet import most_own_matrices
from spr.model.metrics import Matrix
from spr.model.units import MINUTES_IN

KINDS = ("distances", "durations")


def matrix_paths(table: FleetTable) -> dict[str, list[Path | None]]:
    """Return each row's file of distances, and of durations. Faults go to the sheet.

    Parameters
    ----------
    table
        The fleet table.
    """

    def find(cell: str) -> Path:
        for path in (table.folder / cell, Path(cell)):
            try:
                if path.is_file():
                    return path.resolve()
            except (OSError, ValueError):  # a name that is too long, or holds a NUL
                continue
        raise SprError(f"{quoted(cell)} is no file; give the path of a matrix, from the table's own folder")

    return {kind: table.sheet.parsed(kind, find) for kind in KINDS if kind in table.sheet.roles}


def read_matrices(
    table: FleetTable, paths: dict[str, list[Path | None]], draft: Draft, request: Request, notes: Notes
) -> dict[str, list[Matrix | None]]:
    """Return each row's distances and durations in the instance's units. Rows that name one file share it.

    Parameters
    ----------
    table
        The fleet table.
    paths
        What `matrix_paths` gave.
    draft
        The stops, with their depots and homes, and their units settled.
    request
        The caller's options.
    notes
        Takes the warnings.
    """
    files = dict.fromkeys((kind, path) for kind in paths for row in table.rows if (path := paths[kind][row]))
    nodes = len(draft.places)
    most = most_own_matrices(nodes)
    if len(files) > most:
        raise SprError(
            f"{table.sheet.source}: it names {len(files)} matrices, and with {nodes:,} places spr takes {most}.\n"
            "Let like vehicles share one, or give them a speed."
        )
    notes.further_files += dict.fromkeys(path for _, path in files)
    read: dict[tuple[str, Path | None], Matrix] = {
        (kind, path): _read(path, kind, table.sheet.unit(kind), draft, request, notes) for kind, path in files
    }
    return {kind: [read.get((kind, path)) for path in column] for kind, column in paths.items()}


def _read(path: Path, kind: str, headed: str, draft: Draft, request: Request, notes: Notes) -> Matrix:
    if kind == "distances":
        sizes, given, wanted = KM_IN, request.distance_unit, draft.distance_unit
        flag, example = "--distance-unit", "km"
    else:
        sizes, given, wanted = MINUTES_IN, request.duration_unit, draft.time_unit
        flag, example = "--duration-unit", "min"
    if headed in sizes:
        given = headed if kind == "distances" else {60.0: "h", 1.0: "min"}.get(sizes[headed], "s")
    values, unit = read_matrix(path, kind, given, draft, request, notes)
    if unit in sizes and wanted in sizes:
        values *= sizes[unit] / sizes[wanted]
    elif wanted:
        raise SprError(
            f"{path}: the unit of its {kind} is not known.\n"
            f"Head its column of the fleet table like '{kind} ({example})', or give {flag}."
        )
    elif unit in sizes:
        raise SprError(
            f"{path}: its {kind} are in {unit}, but those of the other vehicles are plain numbers.\n"
            "Give --distance-unit m, km or mi for the stops, or no unit for this matrix."
        )
    return Matrix(validation.frozen(values))
