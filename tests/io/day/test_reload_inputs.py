"""Reloads and the most driving time, as options and as columns of the fleet table."""

import math

import pytest

from spr import SprError, Vehicle
from spr.model.evaluator import Evaluator
from tests.io import lists
from tests.io.fleets import crew, day, described, read, refused
from tests.io.forms import as_csv, refusal
from tests.io.lists import town
from tests.report.samples import run_spr

DEPOTS = {"name": "Depot North|Depot South|Ida's home|Moor|Nook", "demand": "0|0|0|4|4"}
HOME = "48.3, 16.2"


def reload_depots(fleet, **options):
    instance = day(DEPOTS, {"capacity": "5", **fleet}, **options)
    return [[instance.names[node] for node in driver.reload_at] for driver in instance.drivers]


def test_with_reloads_one_vehicle_serves_more_than_it_holds():
    instance = lists.read(town({"demand": "4"}), capacity=8, reloads=True, loading_time="15min", detours=True)
    plan = Evaluator(instance).evaluate([[1, 2, 0, 3, 4]])
    assert (plan.faults, instance.warnings) == ((), ())
    assert plan.workloads[0] == pytest.approx(plan.cost * 60 / 40 + 15)


@pytest.mark.parametrize(
    ("columns", "field", "values"),
    [
        ({"Reloads": "yes|no"}, "max_reloads", [math.inf, 0]),
        ({"Max reloads": "2|"}, "max_reloads", [2, 0]),
        ({"May reload": "x|"}, "max_reloads", [math.inf, 0]),
        ({"Max trips": "3|1"}, "max_reloads", [2, 0]),
        ({"Reload depot": "Depot|none"}, "max_reloads", [math.inf, 0]),
        ({"Reloads": "1", "Loading time": "20|0:10"}, "loading_time", [20, 10]),
        ({"Reloads": "1", "Reload time (h)": "0.5|0"}, "loading_time", [30, 0]),
        ({"Max driving time": "4h30|"}, "max_driving_time", [270, math.inf]),
        ({"Max driving hours": "9|4.5", "Max hours": "10"}, "max_driving_time", [540, 270]),
        ({"Max. Lenkzeit (h)": "9"}, "max_driving_time", [540, 540]),
    ],
)
def test_a_column_is_obeyed_and_kept_for_the_next_day(write, columns, field, values):
    instance = day({"demand": "1"}, {"capacity": "5", **columns})
    assert ([getattr(driver, field) for driver in instance.drivers], instance.warnings) == (values, ())
    again = read(town({"demand": "1"}), fleet=write(as_csv(instance.fleet_table), "next.csv"))
    assert described(again) == described(instance)


def test_columns_that_the_caller_names_need_no_option_on_the_next_day(write):
    columns = {"capacity": "5", "A": "2", "B (h)": "0.25", "C (h)": "6", "D": "Depot"}
    roles = {"reloads": "A", "loading_time": "B (h)", "max_driving_time": "C (h)", "reload_at": "D"}
    instance = day({"demand": "1"}, columns, fleet_columns=roles)
    driver = read(town({"demand": "1"}), fleet=write(as_csv(instance.fleet_table), "next.csv")).driver(0)
    assert (driver.max_reloads, driver.loading_time, driver.max_driving_time) == (2, 15, 360)


def test_a_vehicle_reloads_at_its_own_depot_and_never_at_a_home():
    both = ["Depot North", "Depot South"]
    assert reload_depots({"start": "South|North"}, reloads=True) == [both[1:], both[:1]]
    assert reload_depots({"start": f"Ida's home|{HOME}"}, reloads=True) == [both, both]
    assert reload_depots({"start": HOME, "end": "South|none", "reloads": "1"}) == [both[1:], both]


def test_a_vehicle_reloads_where_its_row_says():
    named = reload_depots({"start": "North", "reload at": "South|South, North"})
    assert named == [["Depot South"], ["Depot South", "Depot North"]]
    assert "its reload depot 'West' is not in" in refused(DEPOTS, {"start": "North", "reload at": "West"})


def test_a_vehicle_of_a_program_names_its_reload_depot():
    instance = read(town(DEPOTS), fleet=[Vehicle("Jon", capacity=5, reload_at=["South"])])
    assert instance.names[instance.driver(0).reload_at[0]] == "Depot South"


def test_reloads_with_nothing_but_homes_are_refused():
    with pytest.raises(SprError, match="Ida may reload, but there are only homes"):
        read(town({"demand": "1"})[1:], fleet=crew({"start": HOME}), capacity=2, reloads=True)


@pytest.mark.parametrize(("title", "cell"), [("reloads", "1.5"), ("reloads", "-1"), ("max trips", "0")])
def test_a_number_of_reloads_that_is_none_is_refused_by_row(title, cell):
    assert f"row 1 (Ida): {title} '{cell}' is not" in refused(fleet={title: cell})


def test_a_loading_time_that_is_a_time_of_day_is_refused():
    assert "06:30 looks like a time of day" in refused(fleet={"loading time": "06:30"}, reloads=True)


def test_options_that_would_do_nothing_are_named():
    assert "Add --reloads" in refusal(town({}), loading_time="5min", max_duration="8h")
    assert "Add --reloads" in day(fleet={"loading time": "20"}).warnings[0]
    own = day(fleet={"shift": "8-17", "break": "12-13"}, breaks="30min@12-13")
    assert own.warnings == ("--break is not used: every vehicle has its own.",)
    assert "none has a capacity" in lists.read(town({}), reloads=True).warnings[0]


def test_the_command_line_says_what_it_understood_of_the_day(write, capsys):
    stops = town({"demand": "4", "window": "8-12, 14-18|"})
    path = write(as_csv([list(stops[0]), *(stop.values() for stop in stops)]))
    plan = write("Route #1: 1 2\nRoute #2: 3 4\n", "plan.sol")
    options = (
        "--capacity 8 --break 30min@11:30-13:30 --break 10min@15:00 --max-reloads 2 --loading-time 15min"
    )
    options += " --margin 10min --start-time 7:30 --setup-time 2min"
    status, _, said = run_spr(capsys, "check", path, plan, *options.split())
    assert status == 0, said
    assert (
        "Day:       routes set out at 07:30, a break of 30 min starting 11:30-13:30, a break of 10 min starting at "
        "15:00, up to 2 reloads of 15 min, several windows at 2 stops, a margin of 10 min, setup times at 4 stops"
    ) in said
