"""A plan as a solution in VROOM's format."""

import json
import math
import re
from pathlib import Path

from spr.front.front import Front
from spr.io.vroom.solution import solution_of
from spr.model.atomic import PathLike
from spr.model.errors import SprError
from spr.model.plan import Plan

_SAVED_FRONT = re.compile(rb'\s*\{\s*"format"\s*:\s*\d')


def vroom_solution(front: Front, plan: Plan) -> str:
    """The plan as JSON, with a line for each route.

    Parameters
    ----------
    front
        The front.
    plan
        One of the front's plans.
    """
    if not math.isfinite(plan.cost + sum(plan.workloads)):
        raise SprError("The plan uses a leg that no plan may use, so it has no times.\nWrite it as .csv.")
    solution = solution_of(front.instance, plan)
    routes = ",\n".join(map(_compact, solution.pop("routes")))
    return f'{_compact(solution).removesuffix("}")},\n"routes":[\n{routes}\n]}}\n'


def require_no_saved_front(path: PathLike) -> None:
    """Refuse to put one plan in the place of a whole front, whose name also ends in .json.

    Parameters
    ----------
    path
        The file that is to be written.
    """
    try:
        if not Path(path).is_file():
            return
        with Path(path).open("rb") as file:
            opening = file.read(100)
    except OSError:
        return  # writing says what is wrong with it
    if _SAVED_FRONT.match(opening):
        raise SprError(
            f"{path}: cannot be written: it is a saved front.\nChoose another path; nothing was changed."
        )


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)
