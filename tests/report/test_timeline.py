"""The timeline, and the rules and faults of a day, in a real browser."""

import dataclasses

import numpy as np
import pytest

from spr import Front, Instance
from spr.front.checked import CheckedPlan
from spr.front.roster import LabelledPlan
from spr.io.exports import write_plan
from spr.model.evaluator import Evaluator
from tests.front.test_day_front_file import day_front
from tests.report.day_samples import checked, workday, workday_front
from tests.report.test_page import FRONT, centre, stops_on_map


def minutes(clock):
    hours, rest = clock.split(":")
    return 60 * int(hours) + int(rest)


def spot_at(page, route, clock):
    """Where a time of day lies on a route's bar, going by the labels of the axis."""
    middles = """(parts) => parts.map((part) => {
        part.closest("#timeline").scrollIntoViewIfNeeded();
        const { x, y, width, height } = part.getBoundingClientRect();
        return [part.textContent, x + width / 2, y + height / 2];
    })"""
    parts = page.locator(f'#timeline .axis span, #timeline [data-route="{route}"]').evaluate_all(middles)
    (start, left, _), *_, (end, right, _), (_, _, y) = parts
    return left + (right - left) * (minutes(clock) - minutes(start)) / (minutes(end) - minutes(start)), y


def rows_of(table):
    return table.evaluate("table => [...table.rows].map(row => [...row.cells].map(cell => cell.innerText))")


@pytest.mark.parametrize("width", [1366, 360])
def test_a_bar_shows_what_its_driver_does_at_each_time_of_day(show, width):
    page, _ = show(workday_front(), width)
    day = {"8:15": "driving", "8:35": "service", "9:40": "waiting", "10:05": "service", "10:40": "driving"}
    day |= {"11:08": "reloads", "12:15": "breaks", "13:00": "driving", "13:20": "service", "14:45": "driving"}
    part_at = "([x, y]) => document.elementFromPoint(x, y).getAttribute('class')"
    assert {clock: page.evaluate(part_at, spot_at(page, 0, clock)) for clock in day} == day
    assert page.evaluate(part_at, spot_at(page, 1, "9:40")) is None
    assert centre(page.locator('#timeline [data-route="1"] .tightest'))[0] == pytest.approx(
        spot_at(page, 1, "8:20")[0], abs=1
    )
    assert page.locator("#timeline .who").all_inner_texts() == ["", "Ann", "Bo", "Cy"]
    assert page.evaluate("document.documentElement.scrollWidth") == width


def test_the_timeline_the_map_and_the_table_point_at_each_other(show):
    page, _ = show(workday_front())
    page.mouse.move(*spot_at(page, 0, "9:40"))
    assert page.inner_text("#tooltip").split("\n") == [
        "Mill",
        "Ann, stop 2, arrival 09:20",
        "Deliver from Farm",
        "Driving 40 min",
        "Waiting 40 min",
        "Service 10:00 to 10:10",
        "Open 08:00-08:20, 10:00-11:00: 1 h 40 min to spare",
    ]
    ring = [float(page.get_attribute("#map .ring", key)) for key in ("cx", "cy")]
    assert ring == stops_on_map(page, 0)[1].tolist()
    assert page.locator('#routes .lit[data-route="0"]').count() == 1

    corner = page.locator("#map").bounding_box()
    page.mouse.move(*stops_on_map(page, 1)[0] + (corner["x"], corner["y"]))
    assert centre(page.locator('#timeline .lit[data-route="1"] .cursor')) == pytest.approx(
        spot_at(page, 1, "8:25"), abs=1.5
    )

    page.mouse.click(*spot_at(page, 0, "13:00"))
    assert rows_of(page.locator("#routes table.steps")) == [
        ["No.", "Stop", "Window", "Arrive", "Wait", "Leave"],
        ["0", "Yard", "", "", "", "08:00"],
        ["1", "Farm", "", "08:30", "", "08:40"],
        ["Pick up, to take to Mill"],
        ["2", "Mill", "08:00-08:20,\n10:00-11:00", "09:20", "40 min", "10:10"],
        ["Deliver from Farm"],
        ["3", "Yard", "", "11:00", "", "11:15"],
        ["Reload"],
        ["", "Lunch", "", "12:00", "", "12:30"],
        ["4", "Inn", "", "13:15", "", "13:25"],
        ["5", "Yard", "", "14:55", "", ""],
    ]
    page.hover("#routes .at-break")
    assert centre(page.locator("#timeline .cursor")) == pytest.approx(spot_at(page, 0, "12:15"), abs=1.5)


def test_each_route_has_its_split_of_time_its_tightest_stop_and_its_reload_on_the_map(show):
    page, _ = show(workday_front())
    assert page.locator("#routes .split").all_inner_texts() == [
        "Driving 5 h · Service 45 min · Waiting 40 min · Breaks 30 min",
        "Driving 40 min · Service 10 min · Waiting 0 min · Breaks 0 min",
    ]
    assert page.locator("#routes .tight").all_inner_texts()[1] == "Tightest stop: Lab, 5 min to spare"
    assert page.inner_text("header .remark") == "1 of 3 vehicles stays unused."
    assert page.get_attribute('#map [data-route="0"] .ends', "d").count("M") == 4


def test_the_timeline_follows_the_chosen_plan_and_says_when_it_has_no_times_of_day(show):
    page, _ = show(FRONT)
    assert "since setting out" in page.inner_text("#timeline-title")
    for place in (0, len(FRONT) - 1):
        page.locator("#slider").fill(str(place + 1))
        boxes = [bar.bounding_box() for bar in page.locator("#timeline path.driving").all()]
        pixels = np.array([box["width"] for box in boxes])
        per_minute = (spot_at(page, 0, "1:00")[0] - spot_at(page, 0, "0:00")[0]) / 60
        assert pixels / per_minute == pytest.approx(FRONT[place].workloads, abs=1)


def test_the_faults_of_a_plan_changed_by_hand_are_marked_everywhere(show):
    plan = checked(workday(), [[1, 2, 4], [], []])
    page, _ = show(plan)
    assert page.inner_text("h1") == "This plan has 2 faults."
    assert page.locator("#plan-faults li").all_inner_texts() == list(plan[0].faults)
    assert page.inner_text("#left-out li").startswith("Inn: ")
    assert page.locator("#badges a").all_inner_texts() == ["2 faults", "1 left out"]
    assert "Lab" in page.inner_text("#routes .faulty")
    assert centre(page.locator("#timeline .fault"))[0] == pytest.approx(spot_at(page, 0, "11:14")[0], abs=1)
    ring = [float(page.get_attribute("#map .fault", key)) for key in ("cx", "cy")]
    assert ring == stops_on_map(page, 0)[2].tolist()
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("#sheets .faulty .stop").all_text_contents() == ["Lab"]


def labelled():
    plan = FRONT[0]
    return CheckedPlan([LabelledPlan(**vars(plan), labels=("7", "=North, east", "אלף 1"))], FRONT.instance)


def test_a_checked_plan_keeps_the_labels_of_its_file(show):
    page, _ = show(labelled(), 360)
    assert page.inner_text("h1") == "This plan keeps every rule."
    assert page.locator("#routes tbody th").all_inner_texts() == ["7", "=North, east", "אלף 1"]
    assert page.locator("#timeline .who").all_inner_texts()[1] == "Route 7"
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_stops_left_out_at_a_price_come_first_and_do_not_move_the_chart(show):
    instance = Instance.from_coordinates([(0, 0), (10, 0), (0, 11), (-40, 0)], prizes={3: 1}, detours=True)
    plans = [Evaluator(instance, "stops").evaluate(routes) for routes in ([[1, 2]], [[1], [2], [3]])]
    page, _ = show(
        Front([dataclasses.replace(plans[0], balance=1), plans[1]], instance, {"balance": "custom:own"})
    )
    shown = []
    for number in "12":
        page.locator("#slider").fill(number)
        shown.append((page.inner_text("#left-out h2"), page.locator("#chart").bounding_box()["y"]))
    assert [title for title, _ in shown] == ["This plan leaves out 1 stop", "This plan leaves out no stop"]
    assert page.locator("#left-out").bounding_box()["y"] < shown[0][1] == shown[1][1]


def no_road():
    distances = 10.0 * (1 - np.eye(4))
    distances[1, 2] = np.inf
    return checked(Instance.from_matrix(distances, 1, time_windows=[(0, 90)] * 4), [[1, 2, 3]])


DAYS = {
    "workday": workday_front,
    "twice and left out": lambda: checked(workday(), [[4], [4], [2, 1]]),
    "no road": no_road,
    "labelled": labelled,
    "every rule": lambda: day_front(0, 1),
    "some rules": lambda: day_front(1),
}


@pytest.mark.parametrize("name", DAYS)
def test_the_download_of_a_day_is_the_file_of_spr_pick(name, show, tmp_path):
    front = DAYS[name]()
    page, _ = show(front)
    with page.expect_download() as download:
        page.click("#download")
    write_plan(front, tmp_path / "plan.csv")
    assert download.value.path().read_bytes() == (tmp_path / "plan.csv").read_bytes()
    assert "NaN" not in page.inner_html("main")
