"""The meaning of a VRPLIB file, in any of its dialects."""

import math
from pathlib import Path

import numpy as np

from spr.io import limits
from spr.io.draft import Draft
from spr.io.request import Notes
from spr.io.text import quoted
from spr.io.vrplib import edge_weights
from spr.io.vrplib.entries import Entry, first_word, read_entries, to_number
from spr.io.vrplib.keys import NODE_SECTIONS, TASKS, require_supported
from spr.io.vrplib.shipments import add_tasks
from spr.io.vrplib.vehicles import add_vehicles
from spr.model import validation
from spr.model.errors import SprError, refuse
from spr.model.metrics import Euclidean, Floats, Matrix, Rounding


def read_vrplib(text: str, source: str, rounding: Rounding | None, notes: Notes) -> Draft:
    """Read a VRPLIB or TSPLIB file. Refuse by name whatever would make it another problem.

    Parameters
    ----------
    text
        The whole file.
    source
        Its path, for messages.
    rounding
        How distances are rounded, if the caller has said.
    notes
        Takes the warnings, and what was understood.
    """
    entries = read_entries(text, source)
    require_supported(entries, notes)
    if "DIMENSION" not in entries:
        raise SprError(f"{source}: DIMENSION is missing.\nAdd it: the number of nodes, with the depot.")
    nodes = entries["DIMENSION"].count(least=2)
    kind = first_word(entries, "EDGE_WEIGHT_TYPE") or (
        "EXPLICIT" if "EDGE_WEIGHT_SECTION" in entries else "EUC_2D"
    )
    limits.require_customers(nodes - 1, source, matrix=kind in ("EXPLICIT", *edge_weights.TABULATED))

    listed_backhauls = entries.pop("BACKHAUL_SECTION") if _lists_backhauls(entries) else None
    rows = {key: _node_rows(entries[key], nodes) for key in NODE_SECTIONS if key in entries}
    first = 0 if any(0 in section for section in rows.values()) else 1
    depot, *further_depots = depots = _depots(entries.get("DEPOT_SECTION"), first, nodes)
    ids = [depot, *sorted(set(range(first, first + nodes)).difference(depots)), *further_depots]
    tables = {key: _in_order(entries[key], section, ids) for key, section in rows.items()}
    amounts = {key: table[:, 0] for key, table in tables.items()}
    draft = Draft(
        source=source,
        name=entries["NAME"].value if "NAME" in entries else Path(source).stem,
        places=[f"node {node}" for node in ids],
        labels=[list(map(str, ids))],
        positions=[node - first for node in ids],
        further_depots=len(further_depots),
        coordinates=tables.get("NODE_COORD_SECTION", tables.get("DISPLAY_DATA_SECTION")),
        time_windows=tables.get("TIME_WINDOW_SECTION"),
        demands=amounts.get("DEMAND_SECTION", amounts.get("LINEHAUL_SECTION")),
        pickups=amounts.get("BACKHAUL_SECTION"),
        service_times=amounts.get("SERVICE_TIME_SECTION"),
        release_times=amounts.get("RELEASE_TIME_SECTION"),
        open_routes=first_word(entries, "TYPE") == "OVRP",
    )
    if TASKS in tables:
        _require_tasks_alone(entries)
        add_tasks(draft, tables[TASKS], ids)
    if draft.release_times is None and "RELEASE_TIME" in entries:
        draft.release_times = np.full(nodes, entries["RELEASE_TIME"].amount())
    if draft.release_times is not None:
        draft.release_times[draft.depots] = 0
    if draft.service_times is None and "SERVICE_TIME" in entries:
        draft.service_times = np.full(nodes, entries["SERVICE_TIME"].amount())
        draft.service_times[draft.depots] = 0
    if "PRIZE_SECTION" in amounts:
        # As in PyVRP, a customer without a prize must be served.
        draft.prizes = np.where(amounts["PRIZE_SECTION"] == 0, np.inf, amounts["PRIZE_SECTION"])
    _add_backhauls(draft, entries, listed_backhauls, ids)
    add_vehicles(draft, entries, ids)
    require_sound_nodes(draft, notes)
    _add_distances(draft, entries, kind, rounding, notes)
    notes.understood["Read"] = f"{source}, VRPLIB, {draft.n_customers:,} customers"
    notes.understood["Depot"] = draft.listed_depots()
    return draft


def require_sound_nodes(draft: Draft, notes: Notes) -> None:
    """Refuse negative amounts, empty windows, and a depot with a demand.

    Parameters
    ----------
    draft
        What a benchmark file says.
    notes
        Takes the warnings.
    """
    faults = []
    loads = {"demand": draft.demands, "pickup": draft.pickups}
    others = {"service time": draft.service_times, "release time": draft.release_times, "prize": draft.prizes}
    for what, values in (loads | others).items():
        if values is not None:
            faults += [f"{draft.place(n)}: {what} {values[n]:g} is negative." for n in _nodes(values < 0)]
    if draft.time_windows is not None:
        opens, closes = draft.time_windows.T
        faults += [
            f"{draft.place(n)}: its time window, {opens[n]:g} to {closes[n]:g}, is empty or starts before 0."
            for n in _nodes((closes < opens) | (opens < 0))
        ]
    for what, values in loads.items():
        faults += [
            f"{draft.place(depot)}: it is the depot, but has a {what} of {values[depot]:g}."
            for depot in draft.depots
            if values is not None and values[depot] > 0
        ]
    refuse(faults, "Correct the file.")
    for depot in draft.depots:
        if draft.service_times is not None and draft.service_times[depot]:
            notes.warnings.append(f"{draft.place(depot)}: the depot's service time is not used.")


def _nodes(chosen: np.ndarray) -> list[int]:
    return np.flatnonzero(chosen).tolist()


def _require_tasks_alone(entries: dict[str, Entry]) -> None:
    twice = ("DEMAND", "LINEHAUL", "BACKHAUL", "TIME_WINDOW", "SERVICE_TIME")
    refuse(
        [
            f"{entry.place}: the file has both {key} and {TASKS}."
            for key, entry in entries.items()
            if key.removesuffix("_SECTION") in twice
        ],
        f"Keep {TASKS}, which gives the demands, the windows and the service times.",
    )


def _lists_backhauls(entries: dict[str, Entry]) -> bool:
    """LKH's files list the nodes whose demand is picked up. PyVRP's give each node's pickup."""
    if "BACKHAUL_SECTION" not in entries:
        return False
    widths = [len(words) for _, words in entries["BACKHAUL_SECTION"].rows() if words != ["-1"]]
    return len(widths) < 2 or widths[:2] != [2, 2]


def _add_backhauls(draft: Draft, entries: dict[str, Entry], listed: Entry | None, ids: list[int]) -> None:
    if "DEMAND_SECTION" in entries and "LINEHAUL_SECTION" in entries:
        raise SprError(f"{draft.source}: it has both DEMAND_SECTION and LINEHAUL_SECTION.\nKeep one.")
    if listed:
        numbers = set(listed.numbers().tolist()) - {-1}
        if draft.demands is None or not numbers or not numbers.issubset(ids):
            raise SprError(
                f"{listed.place}: BACKHAUL_SECTION is no list of nodes with a demand.\n"
                "List the nodes whose demand is picked up, or give a row for each node with its pickup."
            )
        is_pickup = np.isin(ids, list(numbers))
        draft.pickups = np.where(is_pickup, draft.demands, 0.0)
        draft.demands = np.where(is_pickup, 0.0, draft.demands)
    kind = first_word(entries, "TYPE")
    draft.backhauls = kind.startswith("VRPB") or (listed is not None and "PD" not in kind)
    # With windows, a pickup may be due before any delivery could be made.
    draft.pickups_alone = kind != "VRPB"


def _node_rows(entry: Entry, nodes: int) -> dict[float, list[float]]:
    width = 1 + NODE_SECTIONS[entry.key]
    rows: dict[float, list[float]] = {}
    for place, words in entry.rows():
        if words == ["-1"]:
            continue
        if len(words) != width:
            raise SprError(
                f"{place}: a row of {entry.key} has {width} numbers, not {len(words)}.\n"
                "Give the node's number, then its values."
            )
        node, *values = (to_number(word, place) for word in words)
        open_ended = entry.key == "TIME_WINDOW_SECTION" and values[1] == math.inf
        if not all(abs(value) < 1e100 for value in values[: 1 if open_ended else None]):
            raise SprError(f"{place}: {quoted(' '.join(words))} is out of range.\nGive finite numbers.")
        if not (node.is_integer() and 0 <= node <= nodes):
            raise SprError(f"{place}: there is no node {node:g}, as DIMENSION is {nodes}.\nCorrect either.")
        if node in rows:
            raise SprError(f"{place}: node {node:g} is in {entry.key} twice.\nKeep one row for each node.")
        rows[node] = values
    return rows


def _in_order(entry: Entry, rows: dict[float, list[float]], ids: list[int]) -> Floats:
    if missing := [node for node in ids if node not in rows]:
        fault = f"has no row for node {missing[0]}"
    elif len(rows) > len(ids):
        fault = "has a row too many"
    else:
        return np.array([rows[node] for node in ids])
    raise SprError(
        f"{entry.place}: {entry.key} {fault}: it has {len(rows)} rows, and DIMENSION is {len(ids)}.\n"
        "Check that the file is whole, and that DIMENSION counts the depot."
    )


def _depots(entry: Entry | None, first: int, nodes: int) -> list[int]:
    depots = [] if entry is None else [node for node in entry.numbers().tolist() if node != -1]
    if entry is None or not depots:
        return [first]
    for depot in depots:
        if not (depot.is_integer() and first <= depot < first + nodes):
            raise SprError(f"{entry.place}: the depot {depot:g} is no node.\nCorrect DEPOT_SECTION.")
    return list(dict.fromkeys(map(int, depots)))


def _add_distances(
    draft: Draft, entries: dict[str, Entry], kind: str, rounding: Rounding | None, notes: Notes
) -> None:
    kinds = (*edge_weights.EUCLIDEAN, *edge_weights.TABULATED, "EXPLICIT")
    if kind not in kinds:
        place = entries["EDGE_WEIGHT_TYPE"].place
        raise SprError(f"{place}: EDGE_WEIGHT_TYPE {kind} is not supported.\nUse one of {', '.join(kinds)}.")
    needed = "EDGE_WEIGHT_SECTION" if kind == "EXPLICIT" else "NODE_COORD_SECTION"
    if needed not in entries:
        raise SprError(f"{draft.source}: {needed} is missing.\nCheck that the file is whole.")
    if kind != "EXPLICIT" and "EDGE_WEIGHT_SECTION" in entries:
        raise SprError(
            f"{draft.source}: it has an EDGE_WEIGHT_SECTION, but EDGE_WEIGHT_TYPE is {kind}.\n"
            "Make the type EXPLICIT, or remove the section."
        )
    points = draft.coordinates
    if kind == "EXPLICIT":
        values = _explicit(entries[needed], first_word(entries, "EDGE_WEIGHT_FORMAT") or "FULL_MATRIX", draft)
        notes.understood["Distances"] = "the file's matrix"
    elif points is not None and kind in edge_weights.EUCLIDEAN:
        draft.distances = Euclidean(
            validation.coordinates(points, False), rounding or edge_weights.EUCLIDEAN[kind]
        )
        return
    elif points is not None:
        values = edge_weights.tabulated(kind, points, rounding or "none")
        notes.understood["Distances"] = f"TSPLIB's {kind}"
        if kind == "GEO" and (np.abs(edge_weights.degrees(points)) <= (90, 180)).all():
            draft.coordinates, draft.geographic = edge_weights.degrees(points), True
    if kind == "MAN_2D":
        notes.understood["Distances"] += f", rounding {rounding or 'none'}"
    elif rounding not in (None, "none"):
        notes.warnings.append(f"--round is not used: {kind} distances are taken as they are.")
    draft.distances = Matrix(validation.matrix(values, f"{draft.source}: distances"))


def _explicit(entry: Entry, layout: str, draft: Draft) -> Floats:
    if layout not in edge_weights.LAYOUTS:
        raise SprError(
            f"{entry.source}: EDGE_WEIGHT_FORMAT {layout} is no matrix layout.\n"
            f"Use one of {', '.join(edge_weights.LAYOUTS)}."
        )
    nodes, values = len(draft.places), entry.numbers()
    if len(values) != (needed := edge_weights.values_needed(layout, nodes)):
        raise SprError(
            f"{entry.place}: EDGE_WEIGHT_SECTION has {len(values):,} numbers, but {layout} with DIMENSION "
            f"{nodes} needs {needed:,}.\nCheck EDGE_WEIGHT_FORMAT, and that the file is whole."
        )
    matrix = edge_weights.unfolded(values, layout, nodes)[np.ix_(draft.positions, draft.positions)]
    draft.require_no_negative_leg(matrix, entry.source)
    return matrix
