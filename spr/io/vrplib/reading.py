"""The meaning of a VRPLIB file, in any of its dialects."""

import math
from pathlib import Path

import numpy as np

from spr.io import limits
from spr.io.draft import Draft
from spr.io.request import Notes
from spr.io.text import quoted
from spr.io.vrplib import edge_weights
from spr.io.vrplib.entries import Entry, read_entries, to_number
from spr.model import validation
from spr.model.errors import SprError, refuse
from spr.model.metrics import Euclidean, Floats, Matrix, Rounding

_TYPES = ("CVRP", "VRP", "ACVRP", "DCVRP", "DVRP", "ADCVRP", "VRPTW", "CVRPTW", "OVRP", "TSP", "ATSP")
_NODE_SECTIONS = {
    "NODE_COORD_SECTION": 2,
    "DISPLAY_DATA_SECTION": 2,
    "DEMAND_SECTION": 1,
    "SERVICE_TIME_SECTION": 1,
    "TIME_WINDOW_SECTION": 2,
}
_KNOWN = {
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "DISTANCE", "VEHICLES_MAX_DURATION", "VEHICLES"),
    *("SERVICE_TIME", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
    *("EDGE_WEIGHT_SECTION", "DEPOT_SECTION", "EOF", *_NODE_SECTIONS),
}
# A key with one of these in its name changes the problem, as every section does.
_WEIGHTY = ("SECTION", "VEHICLE", "DEPOT", "CAPACIT", "MAX", "PICKUP", "BACKHAUL", "TIME", "RISK", "SCALE")
_FEATURES = {"BACKHAUL": "backhauls", "VRPB": "backhauls", "PICKUP": "pickups", "PD": "pickups"}
_FEATURES |= {"MDVRP": "several depots"}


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
    _require_supported(entries, notes)
    if "DIMENSION" not in entries:
        raise SprError(f"{source}: DIMENSION is missing.\nAdd it: the number of nodes, with the depot.")
    nodes = _count(entries["DIMENSION"], least=2)
    kind = _word(entries, "EDGE_WEIGHT_TYPE") or (
        "EXPLICIT" if "EDGE_WEIGHT_SECTION" in entries else "EUC_2D"
    )
    limits.require_customers(nodes - 1, source, matrix=kind in ("EXPLICIT", *edge_weights.TABULATED))

    rows = {key: _node_rows(entries[key], nodes) for key in _NODE_SECTIONS if key in entries}
    first = 0 if any(0 in section for section in rows.values()) else 1
    depot = _depot(entries.get("DEPOT_SECTION"), first, nodes)
    ids = [depot, *(node for node in range(first, first + nodes) if node != depot)]
    tables = {key: _in_order(entries[key], section, ids) for key, section in rows.items()}
    draft = Draft(
        source=source,
        name=entries["NAME"].value if "NAME" in entries else Path(source).stem,
        places=[f"node {node}" for node in ids],
        labels=[list(map(str, ids))],
        positions=[node - first for node in ids],
        coordinates=tables.get("NODE_COORD_SECTION", tables.get("DISPLAY_DATA_SECTION")),
        time_windows=tables.get("TIME_WINDOW_SECTION"),
        capacity=_amount(entries.get("CAPACITY")),
        # In some files DISTANCE : 0 stands for no limit.
        max_duration=_amount(entries.get("VEHICLES_MAX_DURATION", entries.get("DISTANCE"))) or None,
        vehicles=_count(entries["VEHICLES"], least=1) if "VEHICLES" in entries else None,
        open_routes=_word(entries, "TYPE") == "OVRP",
    )
    if "DEMAND_SECTION" in tables:
        draft.demands = tables["DEMAND_SECTION"][:, 0]
    if "SERVICE_TIME_SECTION" in tables:
        draft.service_times = tables["SERVICE_TIME_SECTION"][:, 0]
    elif "SERVICE_TIME" in entries:
        draft.service_times = np.append(0.0, np.full(nodes - 1, _amount(entries["SERVICE_TIME"])))
    if _word(entries, "TYPE").endswith("TW") and draft.time_windows is None:
        raise SprError(f"{source}: its TYPE has time windows, but TIME_WINDOW_SECTION is missing.\nAdd it.")
    require_sound_nodes(draft, notes)
    _add_distances(draft, entries, kind, rounding, notes)
    notes.understood |= {"Read": f"{source}, VRPLIB, {nodes - 1:,} customers", "Depot": draft.places[0]}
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
    for what, values in (("demand", draft.demands), ("service time", draft.service_times)):
        if values is not None:
            faults += [f"{draft.place(n)}: {what} {values[n]:g} is negative." for n in _nodes(values < 0)]
    if draft.time_windows is not None:
        opens, closes = draft.time_windows.T
        faults += [
            f"{draft.place(n)}: its time window, {opens[n]:g} to {closes[n]:g}, is empty or starts before 0."
            for n in _nodes((closes < opens) | (opens < 0))
        ]
    if draft.demands is not None and draft.demands[0] > 0:
        faults.append(f"{draft.place(0)}: it is the depot, but has a demand of {draft.demands[0]:g}.")
    refuse(faults, "Correct the file.")
    if draft.service_times is not None and draft.service_times[0]:
        notes.warnings.append(f"{draft.place(0)}: the depot's service time is not used.")


def _nodes(chosen: np.ndarray) -> list[int]:
    return np.flatnonzero(chosen).tolist()


def _word(entries: dict[str, Entry], key: str) -> str:
    return "".join(entries[key].value.upper().split()[:1]) if key in entries else ""


def _require_supported(entries: dict[str, Entry], notes: Notes) -> None:
    unknown = [entry for key, entry in entries.items() if key not in _KNOWN]
    refused = {entry.key: entry for entry in unknown if any(part in entry.key for part in _WEIGHTY)}
    if (kind := _word(entries, "TYPE")) and kind not in _TYPES:
        refused = {f"TYPE {kind}": entries["TYPE"], **refused}
    faults = []
    for name, entry in refused.items():
        feature = next((f" ({feature})" for sign, feature in _FEATURES.items() if sign in name), "")
        faults.append(f"{entry.place}: {name}{feature} is not supported.")
    refuse(
        faults,
        "spr plans deliveries from one depot with identical vehicles, and would solve another problem.",
    )
    notes.warn_of([f"{entry.place}: {quoted(entry.key)} is unknown, and is not used." for entry in unknown])


def _amount(entry: Entry | None) -> float | None:
    if entry is None:
        return None
    amount = to_number(entry.value, entry.place)
    if not amount >= 0:
        raise SprError(f"{entry.place}: {entry.key} is {amount:g}.\nGive 0 or more.")
    return amount


def _count(entry: Entry, least: int) -> int:
    amount = to_number(entry.value, entry.place)
    return validation.count(
        int(amount) if amount.is_integer() else amount, f"{entry.place}: {entry.key}", least
    )


def _node_rows(entry: Entry, nodes: int) -> dict[float, list[float]]:
    width = 1 + _NODE_SECTIONS[entry.key]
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


def _depot(entry: Entry | None, first: int, nodes: int) -> int:
    depots = [] if entry is None else [node for node in entry.numbers().tolist() if node != -1]
    if entry is None or not depots:
        return first
    if len(depots) > 1:
        raise SprError(
            f"{entry.place}: DEPOT_SECTION lists several depots, which is not supported.\nKeep one."
        )
    if depots[0] not in range(first, first + nodes):
        raise SprError(f"{entry.place}: the depot {depots[0]:g} is no node.\nCorrect DEPOT_SECTION.")
    return int(depots[0])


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
        values = _explicit(entries[needed], _word(entries, "EDGE_WEIGHT_FORMAT") or "FULL_MATRIX", draft)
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
