"""Which columns of a stop list hold what is delivered and picked up, and which capacity each counts against."""

from dataclasses import dataclass

from spr.io.columns.choices import INFO, Choices, option
from spr.io.columns.quantities import Quantity, quantity_of
from spr.io.columns.roles import add_role, best_column, candidates, free_columns, keys_of
from spr.io.columns.schema import Fit, schema_of
from spr.io.columns.sheet import Sheet
from spr.io.roster import Capacity, Roster
from spr.io.text import quoted
from spr.model.errors import SprError, refuse

_SAYS_WHAT_FOR = ("customer", "stop", "order", "delivery", "shipping", "wanted", "total", "pickup")


@dataclass
class Load:
    """One quantity that vehicles carry.

    Parameters
    ----------
    demand, pickup
        The keys in `sheet.roles` of its columns. Either may be missing.
    capacity
        The fleet's capacity in it.
    """

    demand: str | None = None
    pickup: str | None = None
    capacity: Capacity | None = None


def quantity_in(sheet: Sheet, column: int) -> Quantity:
    """Return what a column of a stop list counts.

    Parameters
    ----------
    sheet
        The stop list.
    column
        The column's place, from 0.
    """
    return quantity_of(sheet.meanings[column], _SAYS_WHAT_FOR)


def give_load_roles(
    sheet: Sheet, choices: Choices, roster: Roster | None, *, has_capacity: bool
) -> list[Load]:
    """Give the roles demand and pickup to their columns, and return the quantities. Without a fleet there is one.

    Parameters
    ----------
    sheet
        The stop list, with the caller's choices applied; its `roles` change.
    choices
        The caller's word.
    roster
        The fleet, if there is one.
    has_capacity
        Whether the caller gives one capacity for all vehicles.
    """
    capacities = roster.capacities if roster else []
    if roster:
        doubtful = [each for each in capacities if not each.is_sure and not _columns_like(sheet, each)]
        sheet.warnings += [_unused(sheet, capacity, roster) for capacity in doubtful]
        capacities = [each for each in capacities if each not in doubtful]
    loads = [Load(capacity=capacity) for capacity in capacities] or [Load()]
    named = [load for load in loads if load.capacity and not load.capacity.quantity.is_nameless]
    for load in named:
        _match_by_name(sheet, load, loads)
    # What is left for a capacity without a name, or for the only one.
    rest = [load for load in loads if not load.demand and (load not in named or len(loads) == 1)]
    if rest:
        _match_the_rest(sheet, rest[0], choices, loads, is_limited=has_capacity or bool(capacities))
    _match_pickups(sheet, loads, choices)
    if roster and capacities:
        _require_capacities(sheet, loads, roster)
        for load in loads:
            if load.capacity and not load.demand and not load.pickup:
                sheet.warnings.append(_unused(sheet, load.capacity, roster))
    used = [load for load in loads if load.demand or load.pickup]
    # The first is the one whose total is the workload "load".
    chosen = "demand" if choices.roles.get("demand") else ""
    return sorted(
        used, key=lambda load: (load.demand != chosen, sheet.roles[load.demand or load.pickup or ""])
    )


def _holds_amounts(sheet: Sheet, column: int) -> bool:
    title, cells = sheet.meanings[column], sheet.looks(column)
    return bool(title.words) and title.words[-1] != {"id"} and cells.fit("amounts", beyond_doubt=False)


def _columns_like(sheet: Sheet, capacity: Capacity) -> list[int]:
    """The columns of deliveries that count what a capacity does."""
    return [
        column
        for column in [*free_columns(sheet), *(sheet.roles[key] for key in keys_of(sheet, "demand"))]
        if "pickup" not in sheet.meanings[column].ideas
        and quantity_in(sheet, column).is_same(capacity.quantity)
        and _holds_amounts(sheet, column)
    ]


def _match_by_name(sheet: Sheet, load: Load, loads: list[Load]) -> None:
    assert load.capacity
    wanted = load.capacity.quantity
    is_free = "demand" in sheet.roles and all(other.demand != "demand" for other in loads)
    if is_free and quantity_in(sheet, sheet.roles["demand"]).is_same(wanted):
        load.demand = "demand"
        return
    found = [column for column in _columns_like(sheet, load.capacity) if column not in sheet.roles.values()]
    if len(found) > 1:
        first, second = (sheet.titles[column] for column in found[:2])
        raise SprError(
            f"{sheet.source}: both {quoted(first)} and {quoted(second)} could count against the capacity "
            f"{quoted(load.capacity.title)}.\nSay which does not, as in {option(INFO, second)}."
        )
    if found:
        load.demand = add_role(sheet, "demand", found[0])


def _match_the_rest(
    sheet: Sheet, load: Load, choices: Choices, loads: list[Load], *, is_limited: bool
) -> None:
    wanted = load.capacity.quantity if load.capacity else Quantity()
    if choices.roles.get("demand"):
        measures = {wanted.measure, quantity_in(sheet, sheet.roles["demand"]).measure} - {""}
        if all(other.demand != "demand" for other in loads) and len(measures) < 2:
            load.demand = "demand"
        return
    if "demand" in choices.roles:
        return
    # Only a capacity shows that a column such as "Pallets" is meant to be counted.
    least = Fit.LOOSE if is_limited else Fit.PLAIN
    role = schema_of("stops").roles["demand"]
    column = best_column(sheet, role, needed=is_limited and wanted.is_nameless, least=least)
    if column is not None and (wanted.is_nameless or quantity_in(sheet, column).is_nameless):
        load.demand = add_role(sheet, "demand", column)


def _match_pickups(sheet: Sheet, loads: list[Load], choices: Choices) -> None:
    for key in keys_of(sheet, "pickup"):
        load = _load_of_pickups(sheet, sheet.roles[key], loads, is_chosen=True)
        if load is None:
            raise SprError(
                f"{sheet.source}: it is not clear which quantity the pickups under {quoted(sheet.title(key))} are "
                "in.\nName it in their header, as in 'pickup kg', and give the fleet a capacity in it."
            )
        load.pickup = key
    if "pickup" in choices.roles:
        return
    for column in free_columns(sheet):
        if "pickup" in sheet.meanings[column].ideas and _holds_amounts(sheet, column):
            load = _load_of_pickups(sheet, column, loads, is_chosen=False)
            if load and _holds_pickups(sheet, column, load):
                load.pickup = add_role(sheet, "pickup", column)


def _holds_pickups(sheet: Sheet, column: int, load: Load) -> bool:
    title, cells = sheet.meanings[column], sheet.looks(column)
    quantity = quantity_in(sheet, column)
    if not quantity.is_nameless and load.capacity and load.capacity.quantity.is_same(quantity):
        return True
    if not schema_of("stops").roles["pickup"].fit(title) or cells.are_codes():
        return False
    if not quantity.is_nameless or not title.ideas.isdisjoint(("quantity", "goods")):
        return True
    # "Returns" over 1 and 0 may say yes and no, "Pickup" over 0830 is a time, and "Pickup no" is a name.
    return not (cells.are_flags() or cells.fit("moments", beyond_doubt=True) or "id" in title.words[-1])


def _load_of_pickups(sheet: Sheet, column: int, loads: list[Load], *, is_chosen: bool) -> Load | None:
    quantity = quantity_in(sheet, column)
    for load in loads:
        known = [load.capacity.quantity] if load.capacity else []
        known += [quantity_in(sheet, sheet.roles[load.demand])] if load.demand else []
        is_same = any(quantity.is_same(other) for other in known)
        # With one quantity, "Pickup" is in that, and so is "Pickup kg" beside "Demand".
        is_only = len(loads) == 1 and (is_chosen or quantity.is_nameless or all(q.is_nameless for q in known))
        if (is_same or is_only) and not load.pickup:
            return load
    return None


def _require_capacities(sheet: Sheet, loads: list[Load], roster: Roster) -> None:
    """Where vehicles have capacities, a quantity without one would be carried without limit."""
    roles = schema_of("stops").roles
    matched = {load.demand for load in loads}
    columns = [sheet.roles[key] for key in keys_of(sheet, "demand") if key not in matched]
    for role in ("demand", "pickup"):
        columns += [
            column
            for fit, column in candidates(sheet, roles[role])
            if fit >= Fit.WEAK
            and sheet.looks(column).say_something()
            and _is_plainly_an_amount(sheet, column)
        ]
    titles = ", ".join(quoted(capacity.title) for capacity in roster.capacities)
    if columns:
        first = sheet.titles[min(columns)]
        refuse(
            [
                f"{sheet.source}: the column {quoted(sheet.titles[column])} is a quantity with no capacity. "
                f"{roster.source} has only {titles}."
                for column in sorted(set(columns))
            ],
            f"Give the fleet a column such as {quoted('capacity ' + first)}, or name both alike. "
            f"If it limits nothing, give {option(INFO, first)}.",
        )


def _is_plainly_an_amount(sheet: Sheet, column: int) -> bool:
    ideas = sheet.meanings[column].ideas
    return not ideas.isdisjoint(("quantity", "mass", "volume")) or bool(quantity_in(sheet, column).goods)


def _unused(sheet: Sheet, capacity: Capacity, roster: Roster) -> str:
    way_out = "Head the stops' column alike, or name it with --column demand=HEADER."
    if roster.is_table:
        way_out += (
            f" If it is only information, give {option(INFO, capacity.title, schema_of('fleet').flag)}."
        )
    return (
        f"{roster.source}: the capacity {quoted(capacity.title)} is not obeyed, since {sheet.source} has no such "
        f"quantity. {way_out}"
    )
