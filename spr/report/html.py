"""The report: one page that holds its own data, style and scripts. Its parts are in page/."""

import base64
import hashlib
import json
from importlib.resources import files
from types import ModuleType

from spr.front import choice
from spr.front.amounts import counted
from spr.front.checked import CheckedPlan
from spr.front.front import Front
from spr.front.itinerary import split_titles
from spr.front.origin import moment_text, now
from spr.front.remarks import close_calls, hidden_by_waiting, unused_vehicles
from spr.front.route_sheet import RouteSheet
from spr.front.setup_topics import setup_topics
from spr.front.wording import Wording
from spr.model.atomic import PathLike, write_atomically
from spr.model.errors import import_extra
from spr.model.plan import Plan
from spr.report.page_data import page_data
from spr.report.street_map import StreetMap, checked_street_map

STYLES = ("report.css", "timeline.css", "sheets.css")
SCRIPTS = (
    "common",
    "steps",
    "chart",
    "streets",
    "map",
    "timeline",
    "stop_table",
    "routes",
    "csv",
    "sheets",
    "main",
)


def require_report_extra() -> ModuleType:
    """Refuse now, rather than after a search, if a report can't be written. Returns jinja2."""
    return import_extra("jinja2", "report", "The report")


def write_report(
    front: Front, path: PathLike, *, tiles: str | None = None, attribution: str | None = None
) -> None:
    """Write a page for choosing among the front's plans. Without `tiles`, it loads nothing from the network.

    Parameters
    ----------
    front
        The front.
    path
        The HTML file. It is written whole or not at all.
    tiles
        The address of a street map's tiles, with {z}, {x} and {y} in it. The page draws them beneath the routes.
    attribution
        The credit that the map's provider asks for, as plain text. By default the server's name.
    """
    street_map = checked_street_map(tiles, attribution, front.instance)
    jinja2 = require_report_extra()
    words = Wording(front.instance, front.settings)
    facts = page_data(front) | {"tiles": street_map and street_map.template}
    data = json.dumps(facts, separators=(",", ":"), allow_nan=False)
    script = '(() => {\n"use strict";\n' + "\n".join(_part(f"{name}.js") for name in SCRIPTS) + "})();"
    template = jinja2.Template(_part("report.html"), autoescape=True, undefined=jinja2.StrictUndefined)
    page = template.render(
        front=front,
        street_map=street_map,
        words=words,
        counted=counted,
        topics=setup_topics(words),
        shows_on_board=RouteSheet(front.instance).shows_on_board,
        is_checked=isinstance(front, CheckedPlan),
        answer=_verdict(front[0]) if isinstance(front, CheckedPlan) else choice.answer(front, words),
        remarks=[remark(front.pick(), words) for remark in (unused_vehicles, hidden_by_waiting, close_calls)],
        split_titles=split_titles(front.instance),
        day=(front.solved_at or now()).date().isoformat(),
        inputs=[file.name for file in front.inputs if not file.start],
        solved_at=front.solved_at and moment_text(front.solved_at),
        own_titles=list(words.own_figures(front[0])),
        suggested=choice.suggested(front),
        standing=front.start and choice.standing(front, front.start, serve_most=front.instance.serve_most),
        has_detours=any(plan.detour for plan in front),
        data=data.replace("<", "\\u003c"),  # so that no name can end its script element
        style="\n".join(map(_part, STYLES)),
        script=script,
        policy=_content_policy(script, street_map),
    )
    write_atomically(path, page.encode(errors="replace"))


def _verdict(checked: Plan) -> str:
    if checked.feasible:
        return "This plan keeps every rule."
    return f"This plan has {counted(len(checked.faults), 'fault')}."


def _content_policy(script: str, street_map: StreetMap | None) -> str:
    """The browser runs no script but this one, and loads nothing but the street map's images."""
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    images = f"data: {street_map.origin}" if street_map else "data:"
    return (
        f"default-src 'none'; script-src 'sha256-{digest}'; style-src 'unsafe-inline'; img-src {images}; "
        "base-uri 'none'; form-action 'none'"
    )


def _part(name: str) -> str:
    return (files("spr.report") / "page" / name).read_text(encoding="utf-8")
