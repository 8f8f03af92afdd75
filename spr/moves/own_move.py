"""A user's own move: compiles it, calls it from the chains, and checks what it returns."""

import ctypes
import math
import statistics
import time
from collections.abc import Callable, Iterable
from typing import Any

import numba
import numpy as np
from numba import types

from spr.jit.callbacks import Compiled, call_user, compile_with_face
from spr.jit.decorators import inline, jit
from spr.jit.mode import PLAIN_PYTHON
from spr.jit.spans import Floats, ints
from spr.jit.structs import Struct
from spr.kernel.data import Data
from spr.kernel.left_out import is_left_out, recall
from spr.kernel.random import Random, below
from spr.kernel.routes import UNROUTED, Routes
from spr.kernel.writing import touch
from spr.model.errors import SprError
from spr.model.user_functions import name_of
from spr.moves.plan_view import MODULUS, PlanView, RandomNumbers
from spr.problems.edits import close_gaps

MoveFunction = Callable[[PlanView, int, RandomNumbers], Iterable[int]]

FAILED = -1
TIMED_CALLS = 15
MOST_TIMING_SECONDS = 0.02
TAKES = "three arguments: the plan, a customer and random numbers, and return an array or a list of customers"


class MoveCall(Struct):
    """The arguments and the result of the last call of a user's move."""

    plan: PlanView
    customer: int = 1
    random: RandomNumbers
    first_random_state: int = 1  # to make the call again
    chosen: Floats  # has room for one more than all customers, so that any longer result shows a fault
    n_chosen: int = 0


def new_move_call(data: Data, routes: Routes) -> MoveCall:
    plan = PlanView(
        n_customers=data.nodes - 1,
        count=ints(1),
        row_width=routes.width,
        visits=routes.visits,
        row_of_customer=routes.route_of,
        row_of_route=routes.order,
        route_of_row=routes.rank,
        workloads=routes.workloads,
        nearest=data.neighbours.ravel(),
        n_nearest=data.n_neighbours,
        vehicle_of_row=data.vehicle_in_slot if len(data.vehicle_in_slot) else ints(data.slots),
    )
    return MoveCall(plan=plan, random=RandomNumbers(), chosen=np.zeros(data.nodes))


def _face_of(move: MoveFunction) -> Callable[[MoveCall, int], float]:
    def call_and_copy(call: MoveCall) -> None:
        call.n_chosen = 0
        for customer in move(call.plan, call.customer, call.random):
            if call.n_chosen < len(call.chosen):
                call.chosen[call.n_chosen] = customer * 1.0
                call.n_chosen += 1

    guarded = numba.njit(call_and_copy)

    def face(call: MoveCall, _: int) -> float:
        try:
            guarded(call)
        except Exception:
            return math.nan
        return 0.0

    return face


class OwnMove:
    def __init__(self, function: MoveFunction) -> None:
        self.function = function
        if PLAIN_PYTHON:
            self.compiled = Compiled(function, _face_of(function))
        else:
            as_c_function = numba.cfunc(types.float64(MoveCall._numba_type_, types.int64))
            self.compiled = compile_with_face(
                function, lambda compiled: as_c_function(_face_of(compiled)), "move", TAKES
            )

    def seconds_per_call(self, data: Data, routes: Routes) -> float:
        """On the plan in hand. The median, since the machine may stall during any one call."""
        served = np.flatnonzero(routes.left_out[1:] == 0) + 1
        if PLAIN_PYTHON or not len(served):
            return 0.0
        call = new_move_call(data, routes)
        call.plan.count[0] = routes.count
        face = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_void_p, ctypes.c_int64)(self.compiled.address)
        durations: list[float] = []
        while len(durations) < TIMED_CALLS and sum(durations) < MOST_TIMING_SECONDS:
            call.customer = served[len(durations) % len(served)]
            start = time.perf_counter()
            face(call._address, 0)
            durations.append(time.perf_counter() - start)
        return statistics.median(durations)

    def refuse(self, call: MoveCall) -> None:
        """Raise the error for a call that has failed. The plan must still be as it was then."""
        label = f"The move {name_of(self.function)!r}"
        way_out = (
            f"Return customers from 1 to {call.plan.n_customers}, each once at most, and not the depot 0."
        )
        seen = set()
        for value in call.chosen[: call.n_chosen].tolist():
            if not (1 <= value <= call.plan.n_customers and value % 1 == 0):
                raise SprError(f"{label} returned {value:g}, which is no customer.\n{way_out}")
            if value in seen:
                raise SprError(f"{label} returned customer {value:g} twice.\n{way_out}")
            seen.add(value)
        cause = self._error_in_python(call)
        what = "raised an error" if cause is None else f"raised {cause!r}"
        raise SprError(
            f"{label} {what} for customer {call.customer}.\n"
            "Make it cope with any plan, such as one whose routes have a single customer. "
            "Set NUMBA_DISABLE_JIT=1 to step through it in a debugger."
        ) from cause

    def _error_in_python(self, call: MoveCall) -> Exception | None:
        """Compiled code keeps no traceback, so make the same call again."""
        plain: Any = getattr(self.function, "py_func", self.function)
        try:
            plain(call.plan, call.customer, RandomNumbers(state=call.first_random_state))
        except Exception as fault:
            return fault
        return None


@inline
def _is_new_customer(data: Data, routes: Routes, value: float) -> bool:
    if not (1 <= value < data.nodes and value == int(value)):
        return False
    return routes.route_of[int(value)] != UNROUTED or is_left_out(routes, int(value))


@jit
def remove_chosen(data: Data, routes: Routes, call: MoveCall, address: int, random: Random, seed: int) -> int:
    """Take what the move chooses into `routes.loose`, and return how many. After FAILED, undo the plan."""
    call.plan.count[0] = routes.count
    call.customer = seed
    call.first_random_state = 1 + below(random, MODULUS - 1)
    call.random.state = call.first_random_state
    if math.isnan(call_user(address, call, 0)):
        return FAILED
    for index in range(call.n_chosen):
        if not _is_new_customer(data, routes, call.chosen[index]):
            return FAILED
        customer = int(call.chosen[index])
        if is_left_out(routes, customer):
            recall(data, routes, customer)
        else:
            touch(routes, routes.route_of[customer])
        routes.route_of[customer] = UNROUTED
        routes.loose[index] = customer
    for entry in range(routes.n_touched):
        close_gaps(data, routes, routes.touched[entry])
    routes.effort += call.n_chosen * call.n_chosen // 4  # for sorting them, should there be very many
    return call.n_chosen
