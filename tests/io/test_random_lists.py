"""Properties of random stop lists. The writers here share no code or vocabulary with the readers."""

import datetime
import random
from typing import NamedTuple

import numpy as np
import pytest

from spr import SprError
from tests.io.forms import as_csv, as_xlsx
from tests.io.lists import read
from tests.io.test_damage_and_limits import damaged

ROUNDS = 150
MIDNIGHT = datetime.datetime(2031, 5, 6, tzinfo=datetime.UTC)


class Stop(NamedTuple):
    name: str
    lat: float
    lon: float
    demand: int
    service: int
    opens: int  # minutes, which run on past midnight
    closes: int


def random_stops(chance):
    """A day's work or a night's. Angles are whole seconds, and times are quarter hours."""
    start = chance.choice([6, 6, 20]) * 60
    north, east = chance.choice([-33, 48]), chance.choice([-70, 16])
    stops = []
    for k in range(chance.randint(3, 9)):
        lat, lon = (middle + chance.randrange(1, 300) / 3600 for middle in (north, east))
        opens = start + 60 + 15 * chance.randrange(24)
        window = (opens, opens + 15 * chance.randint(4, 12)) if k else (start, start + 720)
        amounts = (chance.randint(1, 400), chance.randint(1, 20)) if k else (0, 0)
        stops.append(Stop(f"Shop {k}" if k else "Depot", lat, lon, *amounts, *window))
    return stops


def twelve_hours(minutes):
    return f"{(minutes // 60 - 1) % 12 + 1}:{minutes % 60:02d} {'AP'[minutes // 720 % 2]}M"


def stamp(minutes):
    return MIDNIGHT + datetime.timedelta(minutes=minutes)


CLOCKS = [
    lambda minutes: f"{stamp(minutes):%H:%M}",
    lambda minutes: f"{stamp(minutes):%Hh%M}",
    lambda minutes: f"{stamp(minutes):%H.%M} Uhr",
    twelve_hours,
    lambda minutes: f"{stamp(minutes):%Y-%m-%dT%H:%M:%S}",
    lambda minutes: f"{stamp(minutes):%d.%m.%Y %H:%M}",
    lambda minutes: f"{stamp(minutes):%m/%d/%Y} {twelve_hours(minutes)}",
    lambda minutes: str(int(stamp(minutes).timestamp())),
]


def with_minutes(angle, sides):
    minutes, seconds = divmod(round(abs(angle) * 3600), 60)
    return f"{minutes // 60}°{minutes % 60:02d}'{seconds:02d}\"{sides[angle < 0]}"


def with_decimal_minutes(angle, sides):
    return f"{sides[angle < 0]} {int(abs(angle))}° {abs(angle) % 1 * 60:.6f}"


def position_columns(stops, chance):
    angle = chance.choice([lambda angle, sides: f"{angle:.8f}", with_minutes, with_decimal_minutes])
    lats, lons = [angle(stop.lat, "NS") for stop in stops], [angle(stop.lon, "EW") for stop in stops]
    titles = chance.choice(
        ["lat lon", "Breitengrad Längengrad", "DROP_LAT DROP_LNG", "Latitud Longitud"]
    ).split()
    return chance.choice(
        [
            dict(zip(titles, (lats, lons), strict=True)),
            {"Coordonnées": [f"{lat}, {lon}" for lat, lon in zip(lats, lons, strict=True)]},
            {"geom": [f"POINT ({stop.lon:.8f} {stop.lat:.8f})" for stop in stops]},
        ]
    )


def rule_columns(stops, chance):
    clock = chance.choice(CLOCKS)
    opens, closes = [clock(stop.opens) for stop in stops], [clock(stop.closes) for stop in stops]
    titles = chance.choice(
        ["earliest|latest", "Lieferung von|Lieferung bis", "TW_START|TW_END", "Ora inizio|Ora fine"]
    )
    dash = chance.choice([" - ", " – ", " to "])
    windows = chance.choice(
        [
            dict(zip(titles.split("|"), (opens, closes), strict=True)),
            {
                chance.choice(["Tijdvenster", "Opening hours"]): list(
                    map(dash.join, zip(opens, closes, strict=True))
                )
            },
        ]
    )
    amount = chance.choice(["{}", "{} kg", "{}kg", "{} cajas"])
    length = chance.choice(["{}", "{} min", "0:{:02d}", "{} Minuten"])
    return {
        chance.choice(["demand", "Poids", "order_qty"]): [amount.format(stop.demand) for stop in stops],
        chance.choice(["service", "Entladezeit", "Tempo de descarga"]): [
            length.format(s.service) for s in stops
        ],
        **windows,
    }


def as_rows(columns, chance):
    titles = chance.sample(list(columns), len(columns))
    return [titles, *map(list, zip(*(columns[title] for title in titles), strict=True))]


def random_file(stops, chance, workbook=False):
    columns = {
        chance.choice(["name", "Kunde", "customerName"]): [stop.name for stop in stops],
        **position_columns(stops, chance),
        **rule_columns(stops, chance),
        "Telefon": [f"0{chance.randrange(10**8, 10**9)}" for _ in stops],
        "Invoice no": [str(chance.randrange(9999)) for _ in stops],
    }
    header, depot, *rows = as_rows(columns, chance)
    rows.insert(chance.randint(0, len(rows)), depot)
    has_total = chance.random() < 0.3
    if has_total:
        rows.insert(
            chance.randint(1, len(rows)), ["Subtotal" * (title == next(iter(columns))) for title in header]
        )
    table = [*chance.choice([[], [["Round 7"], []]]), header, *rows]
    return as_xlsx(Stops=table) if workbook else as_csv(table, chance.choice(",;\t")).encode(), has_total


def test_one_instance_in_random_forms_reads_back(write):
    for seed in range(ROUNDS):
        chance = random.Random(seed)
        stops = random_stops(chance)
        content, has_total = random_file(stops, chance, workbook=seed % 60 == 0)
        instance = read(write(content))
        assert list(instance.names) == [stop.name for stop in stops], seed
        values = [instance.coordinates, instance.demands, instance.service_times, instance.time_windows]
        assert np.column_stack(values) == pytest.approx(np.array([stop[1:] for stop in stops]), abs=1e-6), (
            seed
        )
        assert ["it is a total" in warning for warning in instance.warnings] == [True] * has_total, seed


def unobeyed_columns(stops, chance):
    def some(*cells):
        """The first two are both there."""
        picked = [*cells[:2], *(chance.choice(cells) for _ in stops[3:])]
        return ["", *chance.sample(picked, len(picked))]

    return {
        "volume": some(*(f"{chance.uniform(0.1, 9):.1f}" for _ in range(4))),
        "pickup": some(*chance.choice([("yes", "no"), ("1", "0"), ("x", ""), ("Pickup", "Delivery")])),
        "date": some(*chance.choice([("2031-05-06", "2031-05-07"), ("6/5/31", "7/5/31"), ("Tue", "Wed")])),
        "second window": some(*chance.choice([("14-18", ""), ("2-5pm", "3-6pm"), ("14:00-18:00", "")])),
        "priority": some(*chance.choice([("1", "3", "2"), ("high", "low")])),
        "status": some("open", "cancelled"),
    }


def test_under_nonsense_headers_no_rule_is_dropped_without_a_message_that_names_its_column(write):
    for seed in range(ROUNDS):
        chance = random.Random(seed)
        stops = random_stops(chance)
        rules = rule_columns(stops, chance) | dict(
            chance.sample(sorted(unobeyed_columns(stops, chance).items()), 2)
        )
        if chance.random() < 0.3:  # times as bare numbers
            scale = chance.choice([1, 60])
            rules["due"] = [str(stop.closes * scale) for stop in stops]
        nonsense = {
            "".join(chance.choices("abcdefghijklmnopqrstuvwxyz", k=chance.randint(5, 9))): cells
            for cells in rules.values()
        }
        columns = {"name": [stop.name for stop in stops], **position_columns(stops, chance), **nonsense}
        instance = read(write(as_csv(as_rows(columns, chance))))
        assert [title for title in nonsense if repr(title) not in " ".join(instance.warnings)] == [], seed


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_damaged_list_in_any_form_gives_an_instance_or_our_own_error(write):
    outcomes = set()
    for seed in range(ROUNDS):
        chance = random.Random(seed)
        content, _ = random_file(random_stops(chance), chance)
        try:
            outcomes.add(read(write(damaged(content, chance))).n_customers > 0)
        except SprError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}
