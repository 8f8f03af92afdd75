"""`spr pick`: choose one plan of a saved front and hand it out."""

import math
from pathlib import Path
from typing import Annotated

import typer

from spr.cli.progress import busy
from spr.cli.saved import open_front
from spr.cli.summary import say, say_left_out, say_vehicles, showing_warnings
from spr.front import choice
from spr.front.front import Front
from spr.front.wording import Wording
from spr.io.exports import write_plan
from spr.io.exports.next_fleet import fleet_for_next_day
from spr.model.atomic import write_atomically
from spr.model.errors import SprError
from spr.model.units import parse_span


def pick(
    front_file: Annotated[Path, typer.Argument(metavar="FRONT", help="A front saved by `spr solve --out`.")],
    plan: Annotated[int | None, typer.Option(metavar="N", help="Plan number N; 1 is the cheapest.")] = None,
    max_extra_cost: Annotated[
        str | None, typer.Option(metavar="2%", help="The best balance within this much of the cheapest plan.")
    ] = None,
    max_balance: Annotated[
        str | None, typer.Option(metavar="30min", help="The cheapest plan with this balance or better.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the plan as .csv, .xlsx, .geojson, .gpx, .sol or .json."),
    ] = None,
    next_fleet: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the fleet table with this plan's work added to `carried`."),
    ] = None,
) -> None:
    """Choose a plan, by default the suggested one, and write its route sheets.

    Parameters
    ----------
    front_file
        The saved front.
    plan, max_extra_cost, max_balance
        The wishes, as typed.
    out
        Where to write the plan.
    next_fleet
        Where to write the fleet table for the next day.
    """
    front = open_front(front_file, out, next_fleet)
    chosen = front.pick(
        plan=plan,
        max_extra_cost=None if max_extra_cost is None else parse_share(max_extra_cost),
        max_balance=None if max_balance is None else _balance(max_balance, front),
    )
    # Made first and written last, so that a refusal of either file leaves both as they were.
    fleet_table = fleet_for_next_day(front, chosen, next_fleet) if next_fleet else b""
    if out:
        with showing_warnings(), busy("Writing the plan"):
            write_plan(front, out, chosen)
    if next_fleet:
        write_atomically(next_fleet, fleet_table)
    words = Wording(front.instance, front.settings)
    say(f"Picked {choice.describe(front, words, front.index(chosen))}.")
    say_vehicles(chosen, words)
    say_left_out(front.left_out(chosen), front.instance)
    say(
        f"Wrote {out}" if out else "Add --out FILE to write it as .csv, .xlsx, .geojson, .gpx, .sol or .json."
    )
    if next_fleet:
        say(f"Wrote {next_fleet}, with this plan's {words.workload_phrase} added to carried.")


def parse_share(text: str) -> float:
    """The fraction that --max-extra-cost gives.

    Parameters
    ----------
    text
        A percentage with its sign, such as "2%".
    """
    amount = _number(text.strip().removesuffix("%"))
    # A bare 0.02 could be 2% or 0.02%.
    if amount is None or (amount and not text.strip().endswith("%")):
        raise SprError(
            f"--max-extra-cost {text}: this is no percentage.\nWrite it with its sign, such as 2%."
        )
    return amount / 100


def _balance(text: str, front: Front) -> float:
    words = Wording(front.instance, front.settings)
    unit = words.balance_unit
    if unit == "min":
        return parse_span(text)
    amount = _number(text.strip().removesuffix("stops" if words.objectives.workload == "stops" else unit))
    if amount is None:
        raise SprError(
            f"--max-balance {text}: this front's balance is {f'in {unit}' if unit else 'a plain number'}.\n"
            f"Give a number; its plans have {front[-1].balance:g} to {front[0].balance:g}."
        )
    return amount


def _number(text: str) -> float | None:
    whole, comma, decimals = text.strip().partition(",")
    if comma and len(decimals) == 3:  # 1,234 reads two ways
        return None
    try:
        value = float(f"{whole}.{decimals}" if comma else whole)
    except ValueError:
        return None
    return value if math.isfinite(value) else None
