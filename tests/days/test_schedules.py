"""The plain schedule, against a simulation that tries every minute."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from pytest import approx

from spr import Break, Instance, SprError, Vehicle
from spr.model.evaluator import Evaluator
from spr.model.faults import schedule_faults
from spr.model.schedule import schedule
from spr.model.trips import loads_aboard
from tests.cases import seeds

LAST_MINUTE = 110
LINE = [(0, 0), (60, 0), (120, 0), (180, 0)]


def earliest_end(departure, legs, services, windows, breaks):
    """Each minute a driver may drive, wait, start the next break or start the next stop."""

    def is_open(spans, time):
        return any(opens <= time <= closes for opens, closes in spans)

    skipped = len(list(itertools.takewhile(lambda b: not b.always and b.windows[-1][1] <= departure, breaks)))
    states = [set() for _ in range(2 * LAST_MINUTE)]  # by minute: (leg, minutes driven, breaks taken)
    states[departure] = {(0, 0, taken) for taken in range(skipped + 1)}
    for time in range(departure, LAST_MINUTE):
        for leg, driven, taken in states[time]:
            needs_more = any(each.always or each.windows[0][0] < time for each in breaks[taken:])
            if driven == legs[leg] and leg == len(services) and not needs_more:
                return time
            states[time + 1].add((leg, driven, taken))
            states[time + 1].add((leg, min(driven + 1, legs[leg]), taken))
            if taken < len(breaks) and is_open(breaks[taken].windows, time):
                states[time + int(breaks[taken].length)].add((leg, driven, taken + 1))
            if driven == legs[leg] and leg < len(services) and is_open(windows[leg], time):
                states[time + services[leg]].add((leg + 1, 0, taken))
    return math.inf


@settings(max_examples=60)
@given(seed=seeds)
def test_a_route_ends_as_early_as_any_way_allows_and_sets_out_as_late(seed):
    random = np.random.default_rng(seed)

    def spans(first, last):
        return np.sort(random.choice(range(first, last), 2 * random.integers(1, 3), replace=False)).reshape(
            -1, 2
        )

    stops = int(random.integers(1, 4))
    matrix, services = random.integers(1, 8, (stops + 1, stops + 1)), random.integers(1, 7, stops).tolist()
    windows = [spans(8 * stop, 30 + 14 * stop).tolist() for stop in range(stops)]
    always = bool(random.integers(2))
    breaks = [
        Break(random.integers(1, 8), spans(24 * k, 24 * k + 20), always=always)
        for k in range(random.integers(3))
    ]
    instance = Instance.from_matrix(
        matrix,
        service_times=services,
        more_windows=dict(enumerate(windows, 1)),
        breaks=breaks,
        serve_most=True,
    )
    route = list(range(1, stops + 1))
    legs = matrix[[0, *route], [*route, 0]].tolist()
    ends = [earliest_end(departure, legs, services, windows, breaks) for departure in range(46)]
    driven = schedule(instance, route)
    assert bool(schedule_faults(instance, driven)) == (min(ends) == math.inf)
    if min(ends) < math.inf:
        latest = max(departure for departure, end in enumerate(ends) if end == min(ends))
        assert (driven.departure, driven.arrivals[-1]) == approx((latest, min(ends)))
        assert driven.driving + driven.service + driven.waiting + driven.resting == approx(driven.duration)


@pytest.mark.parametrize(
    ("shift", "always", "duration"),
    [
        ((480, 1200), False, 120),
        ((600, 1200), False, 150),
        ((820, 1200), False, 120),
        ((480, 1200), True, 150),
    ],
)
def test_only_a_route_that_spans_lunch_needs_it_unless_it_is_always_taken(shift, always, duration):
    fleet = [Vehicle("Ann", shift=shift, breaks=[Break(30, (690, 810), always=always)])]
    assert schedule(Instance.from_coordinates(LINE, fleet=fleet), [1]).duration == duration


def test_setup_is_paid_once_at_a_place():
    instance = Instance.from_coordinates([(0, 0), (10, 0), (10, 0), (20, 0)], setup_times=5)
    assert schedule(instance, [1, 2, 3]).setups == (5, 0, 5)
    assert schedule(instance, [1, 3, 2]).setups == (5, 5, 5)


def test_a_shipment_stays_aboard_through_a_reload_and_pickups_do_not():
    points = [(0, 0), *[(k, 1) for k in range(4)]]
    instance = Instance.from_coordinates(
        points, [0, 2, 7, 4], pickups=[0, 1, 0, 0], shipments=[(1, 4)], reloads=1
    )
    assert loads_aboard(instance, [1, 2, 0, 3, 4])[:, 0].tolist() == [2, 6, 5, 11, 4, 0]


def test_a_trip_starts_loading_once_its_last_order_is_released():
    instance = Instance.from_coordinates(
        LINE, reloads=True, loading_time=10, release_times={1: 5, 2: 300, 3: 400}
    )
    driven = schedule(instance, [1, 0, 2, 3])
    assert (driven.departure, driven.starts) == (280, (340, 400, 530, 590))


@pytest.mark.parametrize(
    ("routes", "fault"),
    [
        ([[2, 1, 3]], "before the pickup"),
        ([[1], [2, 3]], "without the delivery"),
        ([[1, 0, 2, 0, 3]], "2 reloads, above the limit 1"),
        ([[1, 2, 3, 0]], "a trip with no stops"),
    ],
)
def test_the_evaluator_names_a_broken_shipment_or_reload(routes, fault):
    instance = Instance.from_coordinates(LINE, shipments=[(1, 2)], reloads=1)
    assert fault in Evaluator(instance).evaluate(routes).faults[0]


def test_a_reload_that_a_route_can_do_without_is_a_detour():
    def detour(capacity):
        return (
            Evaluator(Instance.from_coordinates(LINE[:3], 1, capacity, reloads=1))
            .evaluate([[1, 0, 2]])
            .detour
        )

    assert (detour(capacity=2), detour(capacity=1)) == (120, 0)


@pytest.mark.parametrize(
    ("details", "message"),
    [
        ({"shipments": [(1, 2), (2, 3)]}, "in shipments 2 times"),
        ({"shipments": [(1, 4)]}, "4 is no customer"),
        ({"shipments": [(1, 2)], "demands": [3, 3, 0]}, "Give its amount once"),
        ({"more_windows": {1: [(9, 8)]}}, "is no window"),
        ({"breaks": [Break(60, (0, 10)), Break(5, (20, 30))]}, "Break 2 cannot start in time"),
        ({"loading_time": 5}, "no vehicle may reload"),
        ({"release_times": {1: 50}, "more_windows": {1: (0, 100)}}, "the earliest arrival is 110"),
    ],
)
def test_rules_that_cannot_hold_are_refused(details, message):
    with pytest.raises(SprError, match=message):
        Instance.from_coordinates(LINE, **details)
