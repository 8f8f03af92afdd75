"""A fleet's report in a real browser, and its plots."""

import re

import numpy as np
import pytest
from matplotlib.figure import Figure

from spr import Front, Instance
from spr.io.exports import write_plan
from spr.model.evaluator import Evaluator
from spr.report import plot_routes, plot_workloads
from tests.report.fleet_samples import crew, dealt_front, random_front, yard_front
from tests.report.samples import HOSTILE
from tests.report.test_page import centre


def rows_of(page, table):
    return [row.locator("th, td").all_text_contents() for row in page.locator(f"{table} tbody tr").all()]


def test_the_page_shows_vehicles_shares_loads_and_stops_left_out(show):
    front = yard_front()
    page, _ = show(front)
    assert rows_of(page, "#shares") == [
        ["Ann", "0.5", "none", "1 h 50 min", "3 h 40 min"],
        ["Bo", "1", "30 min", "25 min", "55 min"],
        ["Cy", "1", "1 h 30 min", "idle", "1 h 30 min"],
    ]
    assert page.locator("#routes summary").all_text_contents() == [
        "Yard → Mill → Inn → Ann's end",
        "Farm → Yard",
    ]
    assert "up to 70 of 100 kg, 3 of 4 pallets; picks up 25 kg" in page.inner_text("#routes")
    assert page.inner_text("#idle").strip() == "Idle: Cy"
    assert page.inner_text("#left-out li") == f"Lab: {front.left_out()[4]}."
    assert page.inner_text('[data-figure="cost"]').split("\t")[:2] == ["Total cost", "220"]
    bars = page.locator("#bars figure:first-child .bar")
    assert bars.all_inner_texts() == ["Ann", "Cy", "Bo"]
    heights = np.array([bar.bounding_box()["height"] for bar in bars.all()])
    assert heights / heights[0] == pytest.approx([1, 90 / 220, 55 / 220], abs=0.01)


def test_the_map_draws_each_route_between_its_own_ends(show):
    page, _ = show(yard_front())
    depots = [
        [float(depot.get_attribute(key)) + float(depot.get_attribute("width")) / 2 for key in "xy"]
        for depot in page.locator("#map .depot").all()
    ]
    ann, bo = (
        np.array(re.findall(r"([-\d.]+),([-\d.]+)", ends.get_attribute("d")), dtype=float)
        for ends in page.locator("#map .ends").all()
    )
    assert ann[[0, -1]] == pytest.approx(np.array(depots))
    assert len(bo) == 2 and bo[-1] == pytest.approx(depots[0])
    assert page.locator("#map text").all_text_contents() == ["Ann", "Bo"]
    page.mouse.move(*centre(page.locator("#map .left-out")))
    assert page.inner_text("#tooltip").startswith("Lab\nLeft out: ")
    page.mouse.move(*centre(page.locator("#map .depot").first))
    assert page.inner_text("#tooltip") == "Yard\nStart of Ann\nEnd of Bo"


def test_names_stay_text_and_fit_a_phone_and_each_driver_gets_a_page(show):
    front = dealt_front(crew(HOSTILE[:5]), 2)
    page, _ = show(front, width=360)
    assert [row[0] for row in rows_of(page, "#shares")] == HOSTILE[:5]
    assert HOSTILE[0] in page.inner_text("#left-out")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    drivers = [HOSTILE[vehicle] for vehicle in front.pick().vehicles]
    assert page.locator("#sheets h2").all_text_contents() == [*drivers, "Left out"]


def no_routes():
    instance = Instance.from_coordinates([(0, 0), (30, 0), (30, 40)], prizes=[1, 2])
    return Front([Evaluator(instance).evaluate([])], instance)


@pytest.mark.parametrize("front", [yard_front(), no_routes(), *map(random_front, range(5))])
def test_the_download_is_the_file_of_spr_pick(front, show, tmp_path):
    page, _ = show(front)
    with page.expect_download() as download:
        page.click("#download")
    write_plan(front, tmp_path / "plan.csv")
    assert download.value.path().read_bytes() == (tmp_path / "plan.csv").read_bytes()


def test_plots_name_the_vehicles_and_show_fair_workloads():
    front = yard_front()
    ax = plot_routes(front, ax=Figure().subplots())
    paths = {line.get_label(): line.get_xydata().tolist() for line in ax.lines}
    assert paths == {"Ann": [[0, 0], [30, 0], [30, 40], [0, 40]], "Bo": [[-20, 0], [0, 0]]}
    assert ax.collections[-1].get_offsets().tolist() == [[0, -10]]
    ax = plot_workloads(front, ax=Figure().subplots())
    assert [label.get_text() for label in ax.get_xticklabels()] == ["Ann", "Bo", "Cy"]
    assert [list(bars.datavalues) for bars in ax.containers] == [[220, 55, 90], [0, 30, 90]]
    assert not plot_workloads(no_routes(), ax=Figure().subplots()).patches
