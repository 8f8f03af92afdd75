"""The report in a real browser."""

import dataclasses
import re

import numpy as np
import pytest

from spr.io.exports import write_plan
from tests.report.samples import HOSTILE, front_of, grid, in_turn, own_front, roads, town, windows

FRONT = front_of(town(), routes=3, start=in_turn(town()))
SUGGESTED = FRONT.index(FRONT.pick())


def amount(text):
    """The number in `1,234.5 km`, or the minutes in `1 h 30 min`."""
    parts = re.findall(r"([\d.]+) ?(h?)", text.replace(",", ""))
    return sum(float(number) * (60 if hours else 1) for number, hours in parts)


def centre(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def stops_on_map(page, route):
    path = page.locator(f'#map [data-route="{route}"] .stops').get_attribute("d")
    return np.array(re.findall(r"M([-\d.]+),([-\d.]+)", path), dtype=float)


def assert_shows(page, saved, place):
    plan, names = saved["plans"][place], saved["instance"]["names"]
    assert page.inner_text("#plan-title") == f"Plan {place + 1} of {len(saved['plans'])}"
    for figure in ("cost", "balance", "detour"):
        shown = page.locator(f'[data-figure="{figure}"] td').all_inner_texts()
        beside = [one[figure] for one in (plan, saved["plans"][0], saved["start"]) if one]
        assert list(map(amount, shown)) == pytest.approx(beside, abs=0.5 if figure == "balance" else 0.05)
    assert page.locator("#routes summary").all_text_contents() == [
        " → ".join(names[c] if names else str(c) for c in route) for route in plan["routes"]
    ]
    durations = page.locator("#routes tbody tr:first-child > :nth-child(4)").all_inner_texts()
    assert list(map(amount, durations)) == pytest.approx(plan["workloads"], abs=0.5)
    bars = page.locator("#bars [data-route]").evaluate_all(
        "bars => bars.map(bar => [+bar.dataset.route, bar.getBoundingClientRect().height])"
    )
    scale = max(height for _, height in bars) / max(plan["workloads"])
    assert dict(bars) == pytest.approx({k: scale * w for k, w in enumerate(plan["workloads"])}, abs=0.1)
    if saved["instance"]["coordinates"]:
        assert [len(stops_on_map(page, k)) for k in dict(sorted(bars))] == list(map(len, plan["routes"]))


def test_the_page_opens_on_the_answer_and_the_mouse_chooses_plans(show):
    page, saved = show(FRONT)
    extra = 100 * (saved["plans"][SUGGESTED]["cost"] / saved["plans"][0]["cost"] - 1)
    assert page.inner_text("h1").startswith(f"For {extra:.1f}% more distance, the gap between")
    assert "Suggested" in page.inner_text("#badges")
    assert_shows(page, saved, SUGGESTED)
    marked = pytest.approx(centre(page.locator(f'[data-place="{SUGGESTED}"]')), abs=1)
    assert centre(page.locator("#chart .ring")) == marked == centre(page.locator("#chart .suggested"))
    for place in (0, 1):
        page.mouse.click(*centre(page.locator(f'[data-place="{place}"]')))
        assert_shows(page, saved, place)
        assert page.inner_text("#tooltip b") == f"Plan {place + 1}"
    page.click("#slider", position={"x": page.locator("#slider").bounding_box()["width"] - 2, "y": 16})
    assert_shows(page, saved, len(FRONT) - 1)
    page.get_by_role("button", name="Cheapest").click()
    assert_shows(page, saved, 0)


def test_the_keyboard_chooses_plans_and_lights_routes(show):
    page, saved = show(FRONT)
    page.keyboard.press("ArrowLeft")
    assert_shows(page, saved, SUGGESTED - 1)
    while page.evaluate("document.activeElement.id") != "slider":
        page.keyboard.press("Tab")
    for key, place in [("Home", 0), ("ArrowLeft", 0), ("ArrowRight", 1), ("End", len(FRONT) - 1)]:
        page.keyboard.press(key)
        assert_shows(page, saved, place)
    for _ in range(12):
        page.keyboard.press("Tab")
        if page.locator(".lit").count():
            break
    assert page.locator('#bars .lit[data-route="0"]').count() == 1


def test_the_chart_starts_on_the_useful_part_and_tells_detours_apart(show):
    front = front_of(roads(), tries=300)
    far = next(p for p in front_of(roads(), 12, 9) if p.cost > 1.3 * front[0].cost)
    plans = [dataclasses.replace(front[0], detour=0), *front[1:], dataclasses.replace(far, balance=0)]
    page, saved = show(dataclasses.replace(front, plans=plans))
    assert page.locator("[data-place]").count() < len(saved["plans"])
    page.click("#zoom")
    assert page.locator("[data-place]").count() == len(saved["plans"])
    marked = page.locator("#chart .detour").evaluate_all("marks => marks.map(mark => +mark.dataset.place)")
    assert marked and marked == [k for k, plan in enumerate(saved["plans"]) if plan["detour"]]
    assert page.is_visible("#detour-note")


def test_pointing_lights_a_route_in_the_map_the_bars_and_the_table(show):
    page, _ = show(FRONT)
    for route, part in enumerate(["#map {} circle", "#bars {}", "#routes {}"]):
        page.mouse.move(*centre(page.locator(part.format(f'[data-route="{route}"]'))))
        for place in ("#map", "#bars", "#routes"):
            lit = page.locator(f"{place} .lit").evaluate_all("all => all.map(one => +one.dataset.route)")
            assert set(lit) == {route}
    page.hover("footer")
    assert not page.locator(".lit").count()


def test_the_map_keeps_true_proportions_when_zoomed_and_dragged(show):
    page, _ = show(FRONT)
    stops = [customer for route in FRONT.pick().routes for customer in route]

    def pixels():
        return np.vstack([stops_on_map(page, k) for k in range(len(FRONT.pick().routes))])

    def pixels_per_km():
        return np.hypot(*np.diff(pixels(), axis=0).T) / FRONT.instance.distance(stops[:-1], stops[1:])

    scale = pixels_per_km().mean()
    assert pixels_per_km() == pytest.approx(scale, rel=0.02)
    north, east = FRONT.instance.coordinates[stops].T
    assert (pixels()[:, 1].argmin(), pixels()[:, 0].argmax()) == (north.argmax(), east.argmax())
    page.click("#map-in")
    assert pixels_per_km() == pytest.approx(2 * scale, rel=0.02)
    before, (x, y) = pixels(), centre(page.locator("#map"))
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 30, y + 30)
    assert pixels() - before == pytest.approx(30, abs=0.2)


def test_names_show_as_typed_in_the_page_and_its_tooltips(show):
    page, _ = show(dataclasses.replace(FRONT, start=dataclasses.replace(FRONT.start, faults=tuple(HOSTILE))))
    assert page.title().startswith("<i>Town</i> {{7*7}}")
    assert page.locator("#faults li").all_text_contents() == HOSTILE
    corner, tips = page.locator("#map").bounding_box(), set()
    for k, route in enumerate(FRONT.pick().routes):
        for customer, (x, y) in zip(route, stops_on_map(page, k), strict=True):
            if customer <= len(HOSTILE):
                page.mouse.move(corner["x"] + x, corner["y"] + y)
                tips.add(page.inner_text("#tooltip b"))
    assert tips == set(HOSTILE)
    assert not page.locator("img").count()


@pytest.mark.parametrize(
    "instance",
    [town(time_windows=windows()), grid(open_routes=True, service_times=0.125), roads()],
    ids=["windows", "open", "matrix"],
)
def test_the_download_is_the_csv_of_spr_pick(instance, show, tmp_path):
    front = front_of(instance)
    page, saved = show(front)
    page.get_by_role("button", name="Most balanced").click()
    assert_shows(page, saved, len(front) - 1)
    assert page.locator("#map").count() == (instance.coordinates is not None)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").press("Enter")
    write_plan(front, tmp_path / "plan.csv", front[-1])
    assert download.value.suggested_filename == f"plan-{len(front)}.csv"
    assert download.value.path().read_bytes() == (tmp_path / "plan.csv").read_bytes()


def test_the_chosen_plan_prints_one_route_a_page(show):
    page, _ = show(FRONT)
    page.get_by_role("button", name="Cheapest").click()
    assert len(re.findall(rb"/Type /Page\b", page.pdf())) == len(FRONT[0].routes)
    printed = page.locator("#sheets td.stop").all_text_contents()
    assert printed == [FRONT.instance.names[c] for route in FRONT[0].routes for c in (0, *route, 0)]


def test_today_is_shown_with_the_plans_that_beat_it(show):
    page, _ = show(dataclasses.replace(FRONT, start=dataclasses.replace(FRONT[1], cost=FRONT[2].cost)))
    assert page.inner_text("#today").endswith("Plans 2 to 3 beat it on both counts.")
    for place in (0, 1):
        page.locator("#slider").fill(str(place + 1))
        assert ("Beats today" in page.inner_text("#badges")) == bool(place)
    today, above, beside = (
        centre(page.locator(s)) for s in (".today", '[data-place="2"]', '[data-place="1"]')
    )
    assert today == pytest.approx((above[0], beside[1]), abs=0.5)


@pytest.mark.parametrize("front", [FRONT, front_of(grid(1), 1, 1)], ids=["town", "one customer"])
def test_the_page_fits_a_phone(front, show):
    page, saved = show(front, width=360)
    assert_shows(page, saved, front.index(front.pick()))
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    for control in ("#previous", "#slider", "#download", "#print"):
        box = page.locator(control).bounding_box()
        assert min(box["width"], box["height"]) >= 32 and box["x"] + box["width"] <= 360


def test_warnings_come_first_on_the_page_as_text(show):
    warnings = ["The column <b>Volume</b> is not obeyed.", "2 rows are hidden."]
    page, _ = show(front_of(town(warnings=warnings)))
    assert page.locator("#warnings li").all_inner_texts() == warnings
    assert page.locator("#warnings").bounding_box()["y"] == 0
    assert not show(FRONT)[0].locator("#warnings").count()


def test_negative_values_of_own_functions_are_named_and_drawn(show):
    front = own_front([0, -9, -4, -7, -1, -3, -8], [0, -5, 4, -6, 1, 2, -3])
    page, _ = show(front)
    page.get_by_role("button", name="Least lateness").click()
    plan = front[-1]
    assert "more profit, the total lateness falls" in page.inner_text("#sentence")
    assert "%" not in page.text_content("#chart") and "Extra profit" in page.text_content("#chart")
    assert page.locator("#routes thead th").all_text_contents()[2::3] == ["Distance", "Cost: profit"]
    shown = page.locator("#routes tbody tr:first-child > :nth-child(6)").all_inner_texts()
    assert list(map(float, shown)) == pytest.approx(plan.costs)
    boxes = [page.locator(f'#bars [data-route="{k}"]').bounding_box() for k in range(3)]
    scale = max(box["height"] for box in boxes) / max(map(abs, plan.workloads))
    assert min(plan.workloads) < 0
    assert [box["height"] / scale for box in boxes] == pytest.approx(np.abs(plan.workloads), abs=0.05)
    zeros = [box["y"] + scale * max(load, 0) for box, load in zip(boxes, plan.workloads, strict=True)]
    assert np.ptp(zeros) < 0.5
