"""Hands out one plan of a front: route sheets, a map layer or a benchmark solution."""

from collections.abc import Callable
from pathlib import Path

from spr.front.front import Front
from spr.io.exports.geojson import geojson
from spr.io.exports.gpx import gpx
from spr.io.exports.text import route_csv, solution
from spr.io.exports.vroom import require_no_saved_front, vroom_solution
from spr.io.exports.workbook import workbook
from spr.model.atomic import PathLike, write_atomically
from spr.model.errors import SprError
from spr.model.plan import Plan

__all__ = ["write_plan"]

_FORMATS: dict[str, Callable[[Front, Plan], str | bytes]] = {
    ".csv": route_csv,
    ".xlsx": workbook,
    ".geojson": geojson,
    ".gpx": gpx,
    ".sol": solution,
    ".json": vroom_solution,
}
EXTENSIONS = tuple(_FORMATS)


def write_plan(front: Front, path: PathLike, plan: Plan | None = None) -> None:
    """Write one of a front's plans as route sheets, a map layer or a benchmark solution.

    Parameters
    ----------
    front
        The front.
    path
        The file. Its extension chooses the format: .csv, .xlsx, .geojson, .gpx, .sol or .json.
    plan
        One of the front's plans. By default the suggested one.
    """
    render = _FORMATS.get(Path(path).suffix.lower())
    if render is None:
        raise SprError(
            f"{path}: the extension names no format.\nEnd the name in one of {', '.join(_FORMATS)}."
        )
    if plan is None:
        plan = front.pick()
    elif plan not in front:
        raise SprError(f"{plan!r} is not a plan of this front. Give one such as front[0] or front.pick().")
    require_no_saved_front(path)
    write_atomically(path, render(front, plan))
