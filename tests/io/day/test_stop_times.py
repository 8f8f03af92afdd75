"""Several windows, setup times, release times, the margin and the start time."""

import random

import pandas as pd
import pytest

from spr.model.schedule import schedule
from tests.io.fleets import refused
from tests.io.forms import as_csv, refusal
from tests.io.lists import read, town

PLANE = [{"name": name, "x": x, "y": 0} for name, x in (("Depot", 0), ("Kiln", 10), ("Loft", 20))]


def windows(instance, node=1):
    return [(opens / 60, closes / 60) for opens, closes in instance.windows_of(node)]


def on_plane(**columns):
    return [stop | {title: cells[row] for title, cells in columns.items()} for row, stop in enumerate(PLANE)]


@pytest.mark.parametrize(
    "columns",
    [
        {"window": "8-12, 14-18"},
        {"window": "14:00-18:00; 8:00-12:00"},
        {"Opening hours": "8am-12pm and 2pm-6pm"},
        {"Window 1": "8-12", "Window 2": "14-18"},
        {"Time window": "8-12", "Second time window": "14-18"},
        {"Morning window": "8-12", "Afternoon window": "14-18"},
        {"earliest": "8:00", "latest": "12:00", "earliest 2": "14:00", "latest 2": "18:00"},
        {"tw_start_1": "0800", "tw_end_1": "1200", "tw_start_2": "1400", "tw_end_2": "1800"},
        {"Von": "8:00", "Bis": "12:00", "Von (2)": "14:00", "Bis (2)": "18:00"},
        {"AM open": "8:00", "AM close": "12:00", "PM open": "14:00", "PM close": "18:00"},
        {"open": "8:00", "close": "12:00", "open.1": "14:00", "close.1": "18:00"},
        {"open (h)": "8", "close (h)": "12", "open 2 (min)": "840", "close 2 (min)": "1080"},
    ],
)
def test_two_windows_are_read_in_each_form(columns):
    instance = read(town(columns))
    assert (windows(instance), instance.warnings, instance.columns) == ([(8, 12), (14, 18)], (), {})


def test_a_pair_of_headers_that_repeats_is_a_second_window(write):
    rows = [["name", "lat", "lon", "From", "To", "From", "To"], ["Depot", 48.2, 16.3, "", "", "", ""]]
    instance = read(write(as_csv([*rows, ["Kiln", 48.3, 16.3, "8:00", "12:00", "14:00", "18:00"]])))
    assert (windows(instance), instance.warnings) == ([(8, 12), (14, 18)], ())


def test_the_caller_names_several_windows_by_repeating_their_roles():
    stops = town({"A": "8:00", "B": "12:00", "C": "14:00", "D": "18:00"})
    instance = read(stops, columns={"earliest": ["A", "C"], "latest": ["B", "D"]})
    assert windows(instance) == [(8, 12), (14, 18)]
    assert "equally often" in refusal(stops, columns={"earliest": ["A", "C"], "latest": "B"})


def test_half_of_a_second_window_is_named():
    (warning,) = read(town({"earliest": "8:00", "latest": "12:00", "earliest 2": "14:00"})).warnings
    assert "'earliest 2' is not obeyed" in warning


def test_a_fault_in_a_further_window_is_refused_by_row():
    stops = town({"from": "8:00", "to": "12:00", "from 2": "|16:00||", "to 2": "|15:00||"})
    assert "row 3 (Loft): its time window ends at 15:00, before it starts at 16:00" in refusal(stops)


def test_random_windows_come_back_whichever_columns_they_fill():
    for seed in range(60):
        chance = random.Random(seed)
        stops = town({})
        stops[0] |= {"open 1": "05:00", "close 1": "23:00"} if seed % 2 else {}
        expected = []
        for stop in stops[1:]:
            times = sorted(chance.sample(range(7 * 60, 19 * 60, 15), 2 * chance.randint(0, 3)))
            pairs = list(zip(times[::2], times[1::2], strict=True))
            expected.append(tuple(pairs) or ((0, float("inf")),))
            texts = [[f"{time // 60:02}:{time % 60:02}" for time in pair] for pair in pairs]
            for number, (opens, closes) in zip(chance.sample([1, 2, 3], len(pairs)), texts, strict=True):
                if seed % 2:
                    stop |= {f"open {number}": opens, f"close {number}": closes}
            if not seed % 2:
                stop["window"] = chance.choice([", ", "; ", " & "]).join(map("-".join, texts))
        instance = read(pd.DataFrame(stops), vehicles=4)
        assert [instance.windows_of(node) for node in range(1, 5)] == expected, seed


def test_windows_on_both_sides_of_midnight_follow_the_depot():
    instance = read(town({"window": "21:00-06:00|22:00-23:00, 02:00-03:00|||"}))
    assert windows(instance) == [(22, 23), (26, 27)]


def test_several_windows_in_plain_numbers_stay_plain():
    instance = read(on_plane(window=["", "10-35, 61-87", ""]))
    assert instance.windows_of(1) == ((10, 35), (61, 87))


def test_a_depot_has_one_window_and_a_shift_one_part():
    instance = read(town({"window": "7-12, 13-18||||"}))
    assert (windows(instance, 0), "open from 07:00 to 18:00" in instance.warnings[0]) == ([(7, 18)], True)
    assert "the time between as a break" in refused(fleet={"shift": "8-12, 14-18"})


def test_setup_is_paid_once_at_a_place_and_the_option_fills_the_blanks():
    stops = town({"Setup time (s)": "600|600||", "service": "1"})
    stops[2] |= {"lat": stops[1]["lat"], "lon": stops[1]["lon"]}
    instance = read(stops, setup_time="3min")
    assert (instance.setup_times.tolist(), instance.warnings) == ([0, 10, 10, 3, 3], ())
    assert schedule(instance, (1, 2, 3)).service == 10 + 3 + 3


@pytest.mark.parametrize(
    "title", ["Release time", "release", "Ready at depot", "Goods ready", "Bereitstellung"]
)
def test_a_release_time_is_obeyed_beside_a_window(title):
    instance = read(town({"Ready time": "9:00", "Due": "15:00", title: "10:30|"}))
    assert (instance.release_times.tolist(), instance.warnings) == ([0, 630, 0, 630, 0], ())
    assert windows(instance) == [(9, 15)]
    assert schedule(instance, (2, 1)).departure >= 630


def test_a_release_time_with_a_date_counts_from_the_day_of_the_windows():
    columns = {"from": "04/03/2031 09:00", "to": "04/03/2031 15:00"}
    instance = read(town(columns | {"release": "04/02/2031 16:00|04/03/2031 10:00|11:00|"}))
    assert (instance.release_times.tolist(), instance.warnings) == ([0, 0, 600, 660, 0], ())


def test_release_times_on_several_days_and_no_other_date_are_read_aloud():
    instance = read(town({"release": "2031-04-02 16:00|2031-04-03 07:00"}))
    assert instance.release_times.tolist() == [0, 0, 420, 0, 420]
    assert "the last is taken as the day to plan" in instance.warnings[0]


def test_in_a_night_goods_come_in_the_small_hours_or_were_there_before():
    instance = read(town({"window": "21:00-06:00||||", "release": "01:00|14:00|22:00|"}))
    assert (instance.release_times / 60).tolist() == [0, 25, 14, 22, 0]


def test_a_bare_release_time_is_plain_on_a_plane_and_asked_about_on_a_map():
    assert read(on_plane(**{"release time": ["", "9", "14"]})).release_times.tolist() == [0, 9, 14]
    assert "could be a time of day" in refusal(town({"release time": "9|14"}), max_duration="8h")


@pytest.mark.parametrize(
    ("title", "cells"), [("Release", "1|2"), ("Release date", "2031-04-02"), ("Setup fee", "5")]
)
def test_a_column_that_only_sounds_like_a_release_or_a_setup_is_not_obeyed(title, cells):
    instance = read(town({title: cells}))
    assert (instance.release_times, instance.setup_times, list(instance.columns)) == (None, None, [title])


@pytest.mark.parametrize("given", ["7:30", "7.30", "0730", "7h30", "7:30 AM", 450])
def test_a_start_time_gives_times_of_day_to_a_list_without_windows(given):
    instance = read(town({}), start_time=given)
    assert (schedule(instance, (1, 2)).departure, instance.warnings) == (450, ())


@pytest.mark.parametrize("given", ["730", "7.50", "early", "", "-1", -1, float("nan"), "2031-04-02 07:30"])
def test_a_start_time_that_is_no_time_of_day_is_refused(given):
    assert refusal(town({}), start_time=given, max_duration="8h").startswith("--start-time")


@pytest.mark.parametrize("option", ["start_time", "margin", "setup_time", "loading_time"])
def test_a_time_with_a_unit_needs_travel_with_one(option):
    assert "--distance-unit" in refusal(PLANE, max_duration=99, **{option: "1:30"})
    assert read(PLANE, distance_unit="km", reloads=True, **{option: "1:30"}).time_unit == "min"


def test_a_start_time_in_the_evening_puts_the_small_hours_after_it():
    instance = read(town({"window": "01:00-03:00"}), start_time="23:00")
    assert (windows(instance), "morning after the start time" in instance.warnings[0]) == ([(25, 27)], True)
    assert read(town({"window": "21:00-06:00||||"}), start_time="0:30").start_time == 24.5 * 60


def test_a_start_time_before_the_depot_opens_is_named():
    (warning,) = read(town({"window": "8-18||||"}), start_time="7:30").warnings
    assert "routes set out from 08:00" in warning


def test_a_margin_keeps_the_true_windows_and_names_those_that_are_narrower():
    instance = read(town({"window": "9:00-9:05, 14:00-15:00|8-12||"}), margin="10min")
    assert (instance.windows_kept[2], windows(instance, 2)) == (((480, 710),), [(8, 12)])
    (warning,) = instance.warnings
    assert "row 2 (Kiln): its window from 09:00 to 09:05 is narrower than the margin of 10 min" in warning
    assert "--margin is not used" in read(town({}), margin="10min").warnings[0]
