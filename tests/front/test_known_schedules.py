import gc
import weakref
from collections import Counter

from spr import Front
from spr.front import known_schedules
from spr.front.known_schedules import known_schedule
from spr.model.schedule import schedule
from spr.report import write_report
from tests.io.exports.days import day_front


def test_loading_a_day_and_writing_its_report_times_each_route_once(tmp_path, monkeypatch):
    day_front().save(tmp_path / "front.json")
    timed = Counter()

    def counting(instance, route, vehicle):
        timed[route] += 1
        return schedule(instance, route, vehicle)

    monkeypatch.setattr(known_schedules, "schedule", counting)
    front = Front.load(tmp_path / "front.json")
    write_report(front, tmp_path / "report.html")
    assert timed == {route: 1 for plan in front for route in plan.visits}


def test_a_changed_instance_gets_its_own_schedules_and_is_not_kept_alive():
    front = day_front()
    route = front[0].visits[0]
    before = known_schedule(front.instance, route, 0)
    slower = front.instance.replace(service_times=60)
    assert known_schedule(slower, route, 0) == schedule(slower, route, 0) != before

    reference = weakref.ref(slower)
    del slower
    gc.collect()
    assert reference() is None


def test_routes_beyond_the_limit_are_timed_but_not_remembered(monkeypatch):
    monkeypatch.setattr(known_schedules, "MOST_VISITS", 0)
    instance = day_front().instance.replace()
    first, second = (known_schedule(instance, (1,), 0) for _ in range(2))
    assert first == second and first is not second
