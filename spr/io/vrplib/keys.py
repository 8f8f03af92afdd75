"""The keys and sections of a VRPLIB file that are read, and the refusal of those that are not."""

from spr.io.request import Notes
from spr.io.text import quoted
from spr.io.vrplib.entries import Entry, first_word
from spr.model.errors import refuse

TASKS = "PICKUP_AND_DELIVERY_SECTION"
# By the number of values that each has for a node
NODE_SECTIONS = {
    "NODE_COORD_SECTION": 2,
    "DISPLAY_DATA_SECTION": 2,
    "DEMAND_SECTION": 1,
    "LINEHAUL_SECTION": 1,
    "BACKHAUL_SECTION": 1,
    "PRIZE_SECTION": 1,
    "SERVICE_TIME_SECTION": 1,
    "RELEASE_TIME_SECTION": 1,
    "TIME_WINDOW_SECTION": 2,
    TASKS: 6,
}
# Each is a key for all vehicles, or with _SECTION a row for each. By the field of `Vehicle` that it gives.
VEHICLE_KEYS = {
    "capacity": "CAPACITY",
    "max_duration": "VEHICLES_MAX_DURATION",
    "max_distance": "VEHICLES_MAX_DISTANCE",
    "fixed_cost": "VEHICLES_FIXED_COST",
    "cost_per_distance": "VEHICLES_UNIT_DISTANCE_COST",
}
DEPOTS_OF_VEHICLES = "VEHICLES_DEPOT_SECTION"
ALLOWED_CLIENTS = "VEHICLES_ALLOWED_CLIENTS_SECTION"
RELOAD_DEPOTS = "VEHICLES_RELOAD_DEPOT_SECTION"
MAX_RELOADS = "VEHICLES_MAX_RELOADS"

_SHIPMENT_TYPES = ("PDP", "PDPTW")
_TYPES = {
    *("CVRP", "VRP", "ACVRP", "DCVRP", "DVRP", "ADCVRP", "VRPTW", "CVRPTW", "OVRP", "TSP", "ATSP"),
    *("HFVRP", "HVRP", "HFVRPTW", "MDVRP", "MDVRPTW", "SDVRPTW", "PCVRP", "PCVRPTW"),
    *("VRPB", "VRPBTW", "VRPSPD", "VRPSPDTW", "VRPMPD"),
    *("MTVRP", "MTVRPTW", "MTVRPTWR", "MDMTVRPTW", "MDMTVRPTWR", *_SHIPMENT_TYPES),
}
_KNOWN = {
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "DISTANCE", "VEHICLES", "SERVICE_TIME", "EOF"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
    *("EDGE_WEIGHT_SECTION", "DEPOT_SECTION", DEPOTS_OF_VEHICLES, ALLOWED_CLIENTS, *NODE_SECTIONS),
    *("RELEASE_TIME", RELOAD_DEPOTS, MAX_RELOADS, f"{MAX_RELOADS}_SECTION"),
    *VEHICLE_KEYS.values(),
    *(f"{key}_SECTION" for key in VEHICLE_KEYS.values()),
}
# A key with one of these in its name changes the problem, as every section does.
_WEIGHTY = ("SECTION", "VEHICLE", "DEPOT", "CAPACIT", "MAX", "PICKUP", "BACKHAUL", "TIME", "RISK", "SCALE")
_FEATURES = {"GROUP": "groups of customers", TASKS: "in another TYPE than PDPTW"}
# The section without which a type would be solved as another problem, by a part of the type's name
_NEEDED = {
    "TW": "TIME_WINDOW_SECTION",
    "VRPB": "BACKHAUL_SECTION",
    "PD": "BACKHAUL_SECTION",
    "PCVRP": "PRIZE_SECTION",
    "SDVRP": ALLOWED_CLIENTS,
    "MDVRP": "DEPOT_SECTION",
    "MTVRP": RELOAD_DEPOTS,
}


def require_supported(entries: dict[str, Entry], notes: Notes) -> None:
    """Refuse by name whatever would make the file another problem than the one that is read.

    Parameters
    ----------
    entries
        The file's keys and sections.
    notes
        Takes a warning for each other key that is unknown.
    """
    unknown = [entry for key, entry in entries.items() if key not in _KNOWN]
    refused = {entry.key: entry for entry in unknown if any(part in entry.key for part in _WEIGHTY)}
    kind = first_word(entries, "TYPE")
    if kind and kind not in _TYPES:
        refused = {f"TYPE {kind}": entries["TYPE"], **refused}
    has_shipments = kind in _SHIPMENT_TYPES
    if TASKS in entries and kind and not has_shipments:  # LKH's other types mean something else by it
        refused[TASKS] = entries[TASKS]
    faults = []
    for name, entry in refused.items():
        feature = next((f" ({feature})" for sign, feature in _FEATURES.items() if sign in name), "")
        faults.append(f"{entry.place}: {name}{feature} is not supported.")
    refuse(
        faults,
        "spr would solve another problem. docs/benchmark-files.md lists the keys and sections that it reads.",
    )
    needed = {kind: TASKS} if has_shipments else _NEEDED
    refuse(
        [
            f"{entries['TYPE'].place}: its TYPE is {kind}, but {section} is missing."
            for sign, section in needed.items()
            if sign in kind and section not in entries
        ],
        "Add it.",
    )
    notes.warn_of([f"{entry.place}: {quoted(entry.key)} is unknown, and is not used." for entry in unknown])
