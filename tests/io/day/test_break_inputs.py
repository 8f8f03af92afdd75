"""Breaks, as an option and as columns of the fleet table."""

import random

import pytest

from spr import Break, SprError, Vehicle
from spr.model.schedule import schedule
from tests.io import lists
from tests.io.fleets import crew, day, described, read, refused
from tests.io.forms import as_csv, refusal
from tests.io.lists import town

LUNCH = [(30, [(11.5, 13.5)])]
AT_NOON = [(30, [(12, 12)])]
TWO = [(15, [(9, 10)]), (30, [(12, 13)])]
TYPED = {
    "30min@11:30-13:30": LUNCH,
    "30 min @ 11:30 \N{EN DASH} 13:30": LUNCH,
    "30@11.30-13.30": LUNCH,
    "0:30@11h30-13h30": LUNCH,
    "0.5h 11:30am-1:30pm": LUNCH,
    "30 min, 11:30-1:30": LUNCH,
    "30 minutes between 11:30 and 13:30": LUNCH,
    "30 min from 11:30 to 13:30": LUNCH,
    "30 Min zwischen 11:30 und 13:30 Uhr": LUNCH,
    "30 min (11:30-13:30)": LUNCH,
    "11:30-13:30 (30 min)": LUNCH,
    "11:30-13:30, 30min": LUNCH,
    "Lunch: 30 min 11:30-13:30": LUNCH,
    "30min@12": AT_NOON,
    "30 min at noon": AT_NOON,
    "12:00 for 30 min": AT_NOON,
    "12:00-12:30": AT_NOON,
    "12-1": [(60, [(12, 12)])],
    "1h 15min 12-14": [(75, [(12, 14)])],
    "1,5h@12-14": [(90, [(12, 14)])],
    "30min@11-12,13-14": [(30, [(11, 12), (13, 14)])],
    "30min@11-12 or 13-14": [(30, [(11, 12), (13, 14)])],
    "30min@12-13; 15min@9-10": TWO,
    "15min@9-10,30min@12-13": TWO,
    "15 min 9-10 and 30 min 12-13": TWO,
    "9:00-9:15, 12:00-12:30": [(15, [(9, 9)]), (30, [(12, 12)])],
}
COLUMNS = [
    ({"Break": "30min@11:30-13:30"}, LUNCH),
    ({"Lunch": "12:00-12:30"}, AT_NOON),
    ({"Break (min)": "30", "Break window": "11:30-13:30"}, LUNCH),
    ({"Break length (h)": "0.5", "Break from": "11:30", "Break to": "13:30"}, LUNCH),
    ({"Lunch break": "30 min", "Lunch earliest": "11:30", "Lunch latest": "1:30 PM"}, LUNCH),
    ({"break_duration": "0:30", "break_earliest (min)": "690", "break_latest (min)": "810"}, LUNCH),
    ({"Pausendauer": "30", "Pause von": "11.30", "Pause bis": "13.30"}, LUNCH),
    ({"Break start": "12:00", "Break end": "12:30"}, AT_NOON),
    ({"Break start": "12:00", "Break end": "12:30", "Break minutes": "30"}, AT_NOON),
    ({"Break start": "2031-03-04 12:00", "Break duration": "30"}, AT_NOON),
    ({"Break time": "12:00", "Break length": "30"}, AT_NOON),
    ({"Break 1": "15min@9-10", "Break 2": "30min@12-13"}, TWO),
    ({"Lunch (min)": "30", "Lunch window": "12-13", "Coffee break": "15min@9-10"}, TWO),
]


def breaks(instance, vehicle=0):
    """Each break's minutes, and its windows in hours."""
    return [
        (rest.length, [(opens / 60, closes / 60) for opens, closes in rest.windows])
        for rest in instance.driver(vehicle).breaks
    ]


@pytest.mark.parametrize("text", TYPED)
def test_a_break_is_read_as_people_type_it_in_an_option_and_in_a_cell(text):
    from_option = lists.read(town({}), breaks=text, start_time="7:00")
    from_cell = day(fleet={"shift": "7-18", "break": text})
    assert breaks(from_option) == breaks(from_cell) == TYPED[text]
    assert from_option.warnings == from_cell.warnings == ()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("30min", "is not a break"),
        ("30min@", "is not a break"),
        ("30min@before 14:00", "is not a break"),
        ("45min after 4h30", "no fixed times"),
        ("11:30-13:30", "no length"),
        ("no 30min@12-13", "is not a break"),
        ("30min@11-13; 15:00-15:15", "could be two breaks"),
        ("30min@14:00-13:00", "ends before it starts"),
        ("30min@720-810", "not plainly a time of day"),
        ("0.5@12-13", "would last 0.5 min"),
        ("30min@2031-03-04 12:00", "has a date"),
        ("1h@12:00; 1h@12:30", "cannot start in time"),
    ],
)
def test_a_break_that_could_be_misread_is_refused(text, cause):
    message = refusal(town({}), breaks=text, start_time="7:00", max_duration="9h")
    assert message.startswith("--break") and cause in message


@pytest.mark.parametrize(("columns", "expected"), COLUMNS)
def test_the_columns_of_a_break_are_obeyed_and_kept_for_the_next_day(write, columns, expected):
    instance = day(fleet={"shift": "7-18", **columns})
    assert (breaks(instance), instance.warnings) == (expected, ())
    again = read(town({}), fleet=write(as_csv(instance.fleet_table), "next.csv"))
    assert (described(again), again.warnings) == (described(instance), ())


@pytest.mark.parametrize(
    ("columns", "roles"),
    [
        ({"Ebéd (h)": "0.5", "Mikor": "11:30-13:30"}, {"break_length": "Ebéd (h)", "break": "Mikor"}),
        ({"Lunch (min)": "30", "Mikor": "11:30-13:30"}, {"break": "Mikor"}),
        ({"A": "30min@11:30-13:30", "B": "|"}, {"break": ["A", "B"]}),
    ],
)
def test_break_columns_that_the_caller_names_need_no_option_on_the_next_day(write, columns, roles):
    instance = day(fleet={"shift": "7-18", **columns}, fleet_columns=roles)
    again = read(town({}), fleet=write(as_csv(instance.fleet_table), "next.csv"))
    assert (breaks(instance), breaks(again), again.warnings) == (LUNCH, LUNCH, ())


@pytest.mark.parametrize("word", ["none", "no", "0"])
def test_the_option_holds_for_a_blank_cell_and_not_for_one_that_says_none(word):
    rows = [*crew({"break": f"|{word}"}), {"name": "Kim", "break": "12:00-12:30"}]
    instance = read(town({}), fleet=rows, breaks="30min@11:30-13:30", start_time="8")
    assert [breaks(instance, vehicle) for vehicle in range(3)] == [LUNCH, [], AT_NOON]


def test_a_break_after_hours_of_work_is_named_and_not_taken_for_a_time_of_day():
    instance = day(fleet={"shift": "3-13", "Break (min)": "45", "Break after": "4:30"})
    assert (breaks(instance), "'Break after' is not obeyed" in instance.warnings[1]) == ([], True)


def test_half_a_break_is_refused_by_row():
    message = refused(fleet={"shift": "7-18", "Break (min)": "30|", "Break window": "|12-14"})
    assert "row 1 (Ida)" in message and "has no time" in message
    assert "row 2 (Jon)" in message and "has no length" in message


def test_a_break_needs_routes_with_times_of_day():
    assert "--start-time" in refusal(town({}), breaks="30min@12-13", max_duration="8h")
    (warning,) = lists.read(town({"window": "9-15|"}), breaks="30min@12-13").warnings
    assert "may leave at 0:00" in warning
    assert lists.read(town({"window": "9-15"}), breaks="30min@12-13").warnings == ()


def test_a_break_that_no_route_can_take_is_named():
    (warning,) = lists.read(town({"window": "8-18||||"}), breaks="30min@1-2").warnings
    assert "01:00 lies outside the working hours" in warning
    assert day(fleet={"shift": "6-11|8-17"}, breaks="30min@12-13").warnings == ()


@pytest.mark.parametrize(
    ("columns", "options"),
    [
        ({"window": "21:00-06:00||||"}, {}),
        ({"from": "2031-03-04 22:00", "to": "2031-03-05 05:00"}, {}),
        ({}, {"start_time": "22:00"}),
    ],
)
def test_in_a_night_a_break_in_the_small_hours_is_after_midnight(columns, options):
    instance = lists.read(town(columns), breaks=["30min@1:00-2:00", "15min@23:30-0:15"], **options)
    assert breaks(instance) == [(15, [(23.5, 24.25)]), (30, [(25, 26)])]


def test_one_break_falls_on_another_day_for_each_shift():
    instance = day(fleet={"shift": "22:00-06:00|02:00-10:00"}, breaks="30min@4:00-5:00")
    assert [breaks(instance, 0), breaks(instance, 1)] == [[(30, [(28, 29)])], [(30, [(4, 5)])]]


def test_a_route_that_spans_the_window_is_longer_by_the_break():
    options = {"start_time": "11:00", "service_time": "30min"}
    plain, rested = (
        schedule(lists.read(town({}), **options, breaks=given), (1, 2, 3, 4))
        for given in (None, "20min@11-14")
    )
    assert rested.duration == pytest.approx(plain.duration + 20)


def test_breaks_of_a_program_are_taken_as_they_are():
    own = Vehicle("Ida", breaks=[Break(10, (500, 600))])
    instance = read(town({}), fleet=[own, Vehicle("Jon")], breaks=[Break(30, (690, 810))], start_time=420)
    assert (instance.driver(0).breaks[0].windows, breaks(instance, 1)) == (((500, 600),), LUNCH)


def test_random_text_gives_breaks_or_our_own_error():
    pieces = [
        *"@-;,:( )",
        " ",
        " ",
        "30",
        "min",
        "h",
        "12",
        "12:30",
        "0",
        "pm",
        "at",
        "and",
        "none",
        "1e400",
        "-5",
    ]
    read_some = 0
    for seed in range(400):
        chance = random.Random(seed)
        text = list(chance.choice(list(TYPED)).partition("-"))
        text.insert(chance.randrange(4), "".join(chance.choices(pieces, k=chance.randint(1, 3))))
        try:
            instance = day(fleet={"shift": "7-18", "break": "".join(text) + "|12:00-12:30"})
        except SprError:
            continue
        read_some += 1
        assert breaks(instance), text  # never dropped
    assert read_some > 10
