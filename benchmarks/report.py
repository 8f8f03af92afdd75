"""The size and the speed of the report: python benchmarks/report.py [FRONT.json]

Without a saved front it makes hard ones: 1,000 customers and 200 plans that share hardly a route; the same with
windows, a break and addresses; and that again with as many roads, of as many points, as a front may have.
Needs Chromium on PATH.
"""

import dataclasses
import math
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

from spr import Front, Instance, Plan
from spr.front.roads import encoded, legs_of
from spr.io.osrm.lines import MOST_LEGS
from spr.io.osrm.simplify import MOST_POINTS
from spr.model.breaks import Break
from spr.model.schedule import schedule

CUSTOMERS, PLANS, ROUTES = 1000, 200, 43
REPEATS, SWITCHES = 3, 40

# The second frame starts only when the first, with the new plan, has been painted.
PAINTED = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
SWITCH = f"""async (number) => {{
    const [slider, begun] = [document.querySelector("#slider"), performance.now()];
    slider.value = number;
    slider.dispatchEvent(new Event("input"));
    await {PAINTED};
    return performance.now() - begun;
}}"""


def hardest_front(whole_day: bool) -> Front:
    random = np.random.default_rng(1)
    points = np.vstack([[52, 5], np.array([52, 5]) + random.uniform(-0.3, 0.3, (CUSTOMERS, 2))]).round(5)
    names = ["Depot", *(f"Customer number {k}" for k in range(1, CUSTOMERS + 1))]
    instance = Instance.from_coordinates(
        points, 1, geographic=True, names=names, speed=40 / 60, time_unit="min", service_times=5
    )
    if whole_day:
        instance = instance.replace(
            # They close late enough for any of the routes.
            time_windows=[(0, math.inf), *((opens, 1400) for opens in random.integers(420, 600, CUSTOMERS))],
            breaks=[Break(30, (600, 720))],
            columns={"address": [f"Street number {k}, 1234 AB Some Town" for k in range(CUSTOMERS + 1)]},
        )
    offsets = points[1:] - points[0]
    sweep, drafts = 1 + np.argsort(np.arctan2(*offsets.T)), []
    for _ in range(PLANS):
        reach = np.hypot(*offsets.T) + random.normal(0, 0.02, CUSTOMERS)
        parts = np.array_split(np.roll(sweep, random.integers(CUSTOMERS)), ROUTES)
        driven = [schedule(instance, part[np.argsort(reach[part - 1])].tolist()) for part in parts]
        drafts.append((math.fsum(route.distance for route in driven), driven))
    drafts.sort(key=lambda draft: draft[0])
    # The balances are made up, so that every plan stays in the front.
    plans = [
        Plan(tuple(r.route for r in driven), cost, 600 / (k + 3), tuple(r.duration for r in driven))
        for k, (cost, driven) in enumerate(drafts)
    ]
    return Front(plans, instance)


def with_winding_roads(front: Front) -> Front:
    """Made-up roads for the legs that come up first: all those of a few plans, and many of each other."""
    random = np.random.default_rng(2)
    roads = {}
    for leg in legs_of(front.instance, [front.pick(), *front])[:MOST_LEGS]:
        straight = np.linspace(*front.instance.coordinates[list(leg)], MOST_POINTS)
        roads[leg] = encoded((straight + random.normal(0, 0.0005, straight.shape)).tolist())
    return dataclasses.replace(front, roads=roads)


def seconds_to_write(saved: Path, page: Path) -> float:
    begun = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "spr", "report", saved, "--out", page], check=True, capture_output=True
    )
    return time.perf_counter() - begun


def browser_times(chromium: str, page: Path, plans: int) -> tuple[list[float], list[float]]:
    """Seconds until the page is first painted whole, and milliseconds for each switch of plan."""
    openings = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        for _ in range(REPEATS):
            tab = browser.new_page(viewport={"width": 1366, "height": 900})
            tab.goto(page.as_uri())
            openings.append(tab.evaluate(f"{PAINTED}.then(() => performance.now())") / 1000)
        tab.wait_for_timeout(2000)  # Chromium is still starting its own pages, on the same cores
        numbers = np.linspace(1, plans, SWITCHES).round().tolist()
        return openings, [tab.evaluate(SWITCH, number) for number in numbers]


def measure(chromium: str, name: str, front: Front) -> None:
    with tempfile.TemporaryDirectory() as folder:
        saved, page = Path(folder, "front.json"), Path(folder, "report.html")
        front.save(saved)
        writings = [seconds_to_write(saved, page) for _ in range(REPEATS)]
        openings, switches = browser_times(chromium, page, len(front))
        print(f"{name}: {front}")
        print(f"{'':<22}{'median':>8}{'worst':>8}{'target':>8}")
        for title, values, target in (
            ("Size (MB)", [page.stat().st_size / 1e6], 10),
            ("spr report (s)", writings, 3),
            ("Opening (s)", openings, 2),
            ("Switching plans (ms)", switches, 200),
        ):
            print(f"{title:<22}{statistics.median(values):>8.2f}{max(values):>8.2f}{target:>8}")


def main(saved_front: str | None = None) -> None:
    chromium = shutil.which("chromium") or sys.exit("Install Chromium first: apt-get install chromium")
    if saved_front:
        measure(chromium, saved_front, Front.load(saved_front))
        return
    measure(chromium, "Plain", hardest_front(whole_day=False))
    day = hardest_front(whole_day=True)
    measure(chromium, "Windows and a break", day)
    measure(chromium, "Windows, a break and roads", with_winding_roads(day))


if __name__ == "__main__":
    main(*sys.argv[1:2])
