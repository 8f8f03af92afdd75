"""Works out a route of a day, and notes along it what is needed to estimate a customer's price in any gap."""

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.breaks import Ways, copy_ways
from spr.kernel.clock import earliest_finish, latest_departure
from spr.kernel.data import Data
from spr.kernel.editions import WITH_DAY
from spr.kernel.routes import Routes, row_of_leg
from spr.kernel.scratch import ways_at
from spr.kernel.segments import join_over, setting_out
from spr.kernel.trips import end_of_trip, is_reload
from spr.kernel.whole_route import completed, note_stages, staged_visit


@jit
def note_day(data: Data, routes: Routes, route: int, size: int) -> None:
    """For a route whose visits are written, and of which there are so many. `data` is that of its vehicle."""
    scratch = routes.scratch
    notes = routes.notes
    base = route * routes.width
    visits = routes.visits[base + 1 : base + 1 + size]
    note_stages(data, scratch, visits)
    for gap in range(size + 1):
        routes.legs[base + gap] = scratch.stages[gap].leg
        notes.rows[gap] = row_of_leg(data, route, routes.visits[base + gap], routes.visits[base + gap + 1])
    _note_segments(data, routes, route, visits)
    routes.totals[route] = completed(data, scratch, visits, notes.outlines[route])
    notes.spare_distances[route] = scratch.spare_distance
    notes.clock_is_noted[route] = 0
    _note_peaks(data, routes, visits)
    routes.effort += 30 + (12 + 3 * data.loads.quantities) * size
    charge_scratch(routes)


@inline
def charge_scratch(routes: Routes) -> None:
    """Count the work of `whole_route`, which on a day keeps its own tally."""
    if WITH_DAY:
        routes.effort += routes.scratch.effort
        routes.scratch.effort = 0


@inline
def _note_segments(data: Data, routes: Routes, route: int, visits: Ints) -> None:
    scratch = routes.scratch
    notes = routes.notes
    release = scratch.first_release
    head = setting_out(data, release)
    for gap in range(len(visits) + 1):
        routes.heads[notes.rows[gap]] = head
        notes.releases[notes.rows[gap]] = release
        head = join_over(data, head, scratch.stages[gap].leg, staged_visit(data, scratch, visits, gap))
        if is_reload(data.trips, head.last):
            release = scratch.stages[gap].release
    notes.outlines[route] = head
    tail = staged_visit(data, scratch, visits, len(visits))
    routes.tails[notes.rows[len(visits)]] = tail
    for gap in range(len(visits) - 1, -1, -1):
        tail = join_over(data, staged_visit(data, scratch, visits, gap), scratch.stages[gap + 1].leg, tail)
        routes.tails[notes.rows[gap]] = tail


@inline
def _note_peaks(data: Data, routes: Routes, visits: Ints) -> None:
    """Each within its trip."""
    width = data.loads.quantities
    rows = routes.notes.rows
    on_legs = routes.scratch.on_legs
    first = 0
    while first <= len(visits):
        last = end_of_trip(data.trips, visits, first)
        for quantity in range(width):
            peak = 0.0
            for gap in range(first, last + 1):
                load = on_legs[gap * width + quantity]
                peak = max(peak, load)
                routes.notes.on_legs[rows[gap] * width + quantity] = load
                routes.peaks.up_to[rows[gap] * width + quantity] = peak
            peak = 0.0
            for gap in range(last, first - 1, -1):
                peak = max(peak, on_legs[gap * width + quantity])
                routes.peaks.onward[rows[gap] * width + quantity] = peak
        first = last + 1


@jit
def note_clock(data: Data, routes: Routes, route: int) -> None:
    """Many a route changes again before its clock is asked for, so it is noted only then."""
    scratch = routes.scratch
    notes = routes.notes
    base = route * routes.width
    size = routes.totals[route].stops
    visits = routes.visits[base + 1 : base + 1 + size]
    width = data.loads.quantities
    note_stages(data, scratch, visits)
    for gap in range(size + 1):
        notes.rows[gap] = row_of_leg(data, route, routes.visits[base + gap], routes.visits[base + gap + 1])
        for quantity in range(width):
            scratch.on_legs[gap * width + quantity] = notes.on_legs[notes.rows[gap] * width + quantity]
    earliest_finish(data, scratch, visits)
    _keep_ways(data, routes, notes.leaving, size)
    latest_departure(data, scratch, visits, data.shift_closes)
    _keep_ways(data, routes, notes.due, size)
    notes.clock_is_noted[route] = 1
    routes.effort += 8 * size
    charge_scratch(routes)


@jit
def _keep_ways(data: Data, routes: Routes, table: Ways, size: int) -> None:
    scratch = routes.scratch
    for gap in range(size + 1):
        noted = ways_at(data, scratch, scratch.noted_ways, gap)
        copy_ways(ways_at(data, scratch, table, routes.notes.rows[gap]), noted)
