"""Exchanges two or three legs of the trial route. `data` is always that of the route's vehicle."""

from typing import NamedTuple

from spr.jit.decorators import inline, jit
from spr.jit.spans import Ints
from spr.kernel.data import Data, distance
from spr.kernel.editions import WITH_DAY
from spr.kernel.routes import Routes, visits_of
from spr.kernel.segments import Segment, join, join_over, visit
from spr.kernel.trial import Trial
from spr.problems.standing import is_no_worse, order_matters, standing_now, standing_of


class Exchange(NamedTuple):
    """Two adjoining pieces of the route, by position, as they will be driven: in either order and direction."""

    first_from: int
    first_to: int
    second_from: int
    second_to: int


class Cuts(NamedTuple):
    """The legs before, between and after the pieces. A leg has the position of the visit that it leaves."""

    first: int
    middle: int
    last: int


@inline
def reversal(leg: int, later_leg: int) -> Exchange:
    """Of the visits between the two, which are at least two."""
    return Exchange(later_leg, later_leg, later_leg - 1, leg + 1)


@inline
def swap(first_leg: int, middle_leg: int, last_leg: int) -> Exchange:
    """The pieces on the two sides of the middle leg change places."""
    return Exchange(middle_leg + 1, last_leg, first_leg + 1, middle_leg)


@inline
def _legs_cut(move: Exchange) -> Cuts:
    one_end = max(move.first_from, move.first_to)
    other_end = max(move.second_from, move.second_to)
    start = min(min(move.first_from, move.first_to), min(move.second_from, move.second_to))
    return Cuts(start - 1, min(one_end, other_end), max(one_end, other_end))


@jit
def load_trial(data: Data, routes: Routes, route: int) -> None:
    """With every visit asleep."""
    trial = routes.trial
    visits = visits_of(routes, route)
    trial.stops = len(visits) - 2
    trial.n_awake = 0
    trial.n_depots = 0
    trial.standing[0] = standing_now(data, routes, route)
    for tag in range(len(visits)):
        node = visits[tag]
        trial.nodes[tag] = node
        trial.drafted[tag] = tag
        trial.tag_of[node] = tag
        trial.n_near[tag] = -1
        trial.is_awake[tag] = 0
        if node == 0 or (WITH_DAY and node >= data.nodes):
            trial.depots[trial.n_depots] = tag
            trial.n_depots += 1
    take_order(data, routes, trial.drafted, 0, len(visits))


@inline
def trial_customers(trial: Trial) -> Ints:
    return trial.visits[1 : trial.stops + 1]


@jit
def take_order(data: Data, routes: Routes, tags: Ints, first: int, stop: int) -> None:
    """Give positions `first` to `stop - 1` these tags."""
    trial = routes.trial
    visits = trial.visits
    legs = trial.legs
    end = trial.stops + 1
    for position in range(first, stop):
        tag = tags[position]
        trial.tags[position] = tag
        trial.positions[tag] = position
        visits[position] = trial.nodes[tag]
    for leg in range(max(first - 1, 0), min(stop, end)):
        legs[leg] = distance(data, visits[leg], visits[leg + 1])
    length = 0.0
    for leg in range(end):
        length += legs[leg]
    trial.length = length
    routes.effort += 20 + 4 * (stop - first) + end // 2
    if not data.symmetric:
        trial.turned[1] = 0.0
        for leg in range(1, end - 1):
            # A blocked leg stays useless, but does not drown the others in the sum.
            back = min(distance(data, visits[leg + 1], visits[leg]), 2 * length)
            trial.turned[leg + 1] = trial.turned[leg] + legs[leg] - back
        most = trial.turned[end - 1]
        for position in range(end - 1, 0, -1):
            most = max(most, trial.turned[position])
            trial.most_turned[position] = most
        routes.effort += 4 * end
    if data.timed:
        trial.heads[0] = visit(data, 0)
        trial.tails[end] = visit(data, 0)
        for leg in range(max(first - 1, 0), end):
            trial.heads[leg + 1] = join_over(data, trial.heads[leg], legs[leg], visit(data, visits[leg + 1]))
        for leg in range(min(stop, end) - 1, -1, -1):
            trial.tails[leg] = join_over(data, visit(data, visits[leg]), legs[leg], trial.tails[leg + 1])
        routes.effort += 8 * (end - first + stop)


@jit
def saving_of(data: Data, trial: Trial, move: Exchange) -> float:
    visits = trial.visits
    first_leg, middle_leg, last_leg = _legs_cut(move)
    saving = trial.legs[first_leg] + trial.legs[middle_leg] + trial.legs[last_leg]
    saving -= distance(data, visits[first_leg], visits[move.first_from])
    saving -= distance(data, visits[move.first_to], visits[move.second_from])
    saving -= distance(data, visits[move.second_to], visits[last_leg + 1])
    if not data.symmetric:
        if move.first_from > move.first_to:
            saving += trial.turned[move.first_from] - trial.turned[move.first_to]
        if move.second_from > move.second_to:
            saving += trial.turned[move.second_from] - trial.turned[move.second_to]
    return saving


@inline
def _old_position(move: Exchange, index: int) -> int:
    """Of the visit that will have this index among those that the move shifts."""
    size = abs(move.first_to - move.first_from) + 1
    if index < size:
        return move.first_from + (index if move.first_from < move.first_to else -index)
    return move.second_from + (index - size if move.second_from < move.second_to else size - index)


@jit
def joined(data: Data, head: Segment, node: int) -> Segment:
    return join(data, head, visit(data, node))


@jit
def _is_too_late(data: Data, routes: Routes, move: Exchange) -> bool:
    """By single windows alone. Most moves fail at one of their new legs, so those are tried first."""
    trial = routes.trial
    visits = trial.visits
    first_leg, _, last_leg = _legs_cut(move)
    limit = trial.tails[0].lateness + 2 * data.lateness_allowed
    tail = trial.tails[last_leg + 1]
    routes.effort += 25
    if joined(data, visit(data, visits[move.first_to]), visits[move.second_from]).lateness > limit:
        return True
    if join(data, visit(data, visits[move.second_to]), tail).lateness > limit:
        return True
    head = trial.heads[first_leg]
    for index in range(last_leg - first_leg):
        head = joined(data, head, visits[_old_position(move, index)])
        routes.effort += 10
        if head.lateness > limit:
            return True
    return join(data, head, tail).lateness > limit


@jit
def standing_allows(data: Data, routes: Routes, is_shorter: bool, adopt: bool) -> bool:
    """Whether the order in `trial.drafted` is allowed. If so and `adopt`, its standing becomes the trial's."""
    trial = routes.trial
    customers = routes.draft[0 : trial.stops]
    for index in range(trial.stops):
        customers[index] = trial.nodes[trial.drafted[index + 1]]
    standing = standing_of(data, routes, customers, trial.standing[0])
    allowed = is_no_worse(standing, trial.standing[0], is_shorter)
    if allowed and adopt:
        trial.standing[0] = standing
    return allowed


@inline
def wake(trial: Trial, position: int) -> None:
    tag = trial.tags[position]
    if not trial.is_awake[tag]:
        trial.is_awake[tag] = 1
        trial.awake[trial.n_awake] = tag
        trial.n_awake += 1


@jit
def wake_leg(trial: Trial, leg: int) -> None:
    wake(trial, leg)
    wake(trial, leg + 1)


@jit
def wake_all(trial: Trial) -> None:
    for position in range(trial.stops + 1, -1, -1):
        wake(trial, position)


@inline
def next_awake(trial: Trial) -> int:
    """Its tag. It falls asleep."""
    trial.n_awake -= 1
    tag = trial.awake[trial.n_awake]
    trial.is_awake[tag] = 0
    return tag


@jit
def try_exchange(data: Data, routes: Routes, move: Exchange, is_shorter: bool, make: bool) -> bool:
    """Whether the move is allowed. If so and `make`, it is made, and the visits at its legs wake up."""
    trial = routes.trial
    if data.timed and _is_too_late(data, routes, move):
        return False
    first_leg, middle_leg, last_leg = _legs_cut(move)
    if order_matters(data):
        for position in range(trial.stops + 2):
            trial.drafted[position] = trial.tags[position]
    for index in range(last_leg - first_leg):
        trial.drafted[first_leg + 1 + index] = trial.tags[_old_position(move, index)]
    if order_matters(data) and not standing_allows(data, routes, is_shorter, make):
        return False
    if make:
        wake_leg(trial, first_leg)
        wake_leg(trial, middle_leg)
        wake_leg(trial, last_leg)
        take_order(data, routes, trial.drafted, first_leg + 1, last_leg + 1)
    return True
