"""The quick compiler, the public one and plain Python, each in a process of its own, on a small kernel."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest
from numba import types
from numba.core import compiler
from numba.core.codegen import CPUCodeLibrary

from spr import SprError
from spr.jit import compilers, plain, public
from spr.jit.spans import Floats, Ints, SpanType
from spr.jit.structs import Struct
from spr.kernel.random import Random, below

ROOT = Path(__file__).parents[2]
SAMPLE = Path(__file__).with_name("sample_kernel.py")
SOLVE_A_FLEET = """
from pymoo.optimize import minimize
from spr import SPR, VRPRB, Front, Instance, Vehicle

instance = Instance.from_coordinates(
    [(0, 0), (1, 5), (4, 4), (-3, 2), (-2, -6)],
    demands=1,
    pickups=[0, 2, 0, 1],
    prizes={4: 9},
    time_windows=[(0, 99), (0, 20), (10, 40), (0, 99), (0, 99)],
    fleet=[Vehicle("a", capacity=3, start=(1, 1)), Vehicle("b", capacity=2, share=0.5, end=None)],
    serve_most=True,
)
front = Front.from_result(minimize(VRPRB(instance), SPR(effort=0.001), seed=1))
print([(round(plan.cost, 6), round(plan.balance, 6)) for plan in front])
"""
SOLVE = """
from pymoo.optimize import minimize
from spr import SPR, VRPRB, Front, Instance

instance = Instance.from_coordinates([(0, 0), (1, 5), (4, 4), (-3, 2), (-2, -6)], demands=1, capacity=3)
front = Front.from_result(minimize(VRPRB(instance), SPR(effort=0.0002), seed=1))
print([(round(plan.cost, 6), round(plan.balance, 6)) for plan in front])

def weighed(route):
    return float(route[0] * len(route) + route[-1])

def own_route(plan, customer, random):
    return plan.route(plan.route_of(customer))[: random.integers(1, 4)]

problem = VRPRB(instance, workload=weighed, balance="sum")
front = Front.from_result(minimize(problem, SPR(effort=0.0002, moves=[own_route]), seed=1))
print([(round(plan.cost, 6), round(plan.balance, 6)) for plan in front])
"""


def run_python(*arguments, **environment):
    inherited = {name: value for name, value in os.environ.items() if name != "SPR_COMPILER"}
    environment = inherited | {"PYTHONPATH": str(ROOT)} | environment
    done = subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


def xorshift64_star(state):
    """The upper 32 bits of each number, in Python's unbounded integers."""
    while True:
        state ^= state >> 12
        state ^= state << 25 & 2**64 - 1
        state ^= state >> 27
        yield (state * 2685821657736338717 % 2**64) >> 32


def expected_results():
    bits = xorshift64_star(1)
    draws = [(next(bits) + 0.5) / 2**32 for _ in range(19)] + [next(bits) * (2**31 - 1) // 2**32]
    order = list(range(6))
    for last in range(1, 6):
        other = next(bits) * (last + 1) // 2**32
        order[last], order[other] = order[other], order[last]
    return {
        "count": 4,
        "counts in memory": [3, 4],
        "total": 3.5,
        "visits": 2,
        "divided by zero": True,
        "whole part": 2,
        "square": float((2**31 - 1) ** 2),
        "alive": True,
        "draws": draws,
        "order": order,
    }


@pytest.mark.parametrize(
    ("name", "made_by"), [("quick", "builtin_function_or_method"), ("public", "CPUDispatcher")]
)
def test_a_compiler_gives_the_right_results_when_it_compiles_and_from_its_cache(name, made_by, tmp_path):
    first = run_python(SAMPLE, SPR_COMPILER=name, SPR_CACHE=str(tmp_path))
    stored = {path: path.stat().st_mtime_ns for path in tmp_path.rglob("spr.*")}
    second = run_python(SAMPLE, SPR_COMPILER=name, SPR_CACHE=str(tmp_path))
    assert json.loads(first.stdout) == json.loads(second.stdout) == expected_results() | {"made by": made_by}
    assert "Compiling" in first.stderr and not second.stderr
    assert stored and stored == {path: path.stat().st_mtime_ns for path in tmp_path.rglob("spr.*")}


def test_plain_python_gives_the_right_results_and_stores_nothing(tmp_path):
    done = run_python(SAMPLE, NUMBA_DISABLE_JIT="1", SPR_CACHE=str(tmp_path))
    assert json.loads(done.stdout) == expected_results() | {"made by": "function"}
    assert not done.stderr and not list(tmp_path.iterdir())


def test_plain_python_finds_the_front_that_compiled_code_finds(capsys):
    exec(SOLVE, {})
    assert run_python("-c", SOLVE, NUMBA_DISABLE_JIT="1").stdout == capsys.readouterr().out


def test_plain_python_finds_the_front_of_a_fleet_that_compiled_code_finds(capsys):
    exec(SOLVE_A_FLEET, {})
    assert run_python("-c", SOLVE_A_FLEET, NUMBA_DISABLE_JIT="1").stdout == capsys.readouterr().out


def test_a_plain_span_is_an_array_to_numpy_and_checks_its_indexes():
    def middle(numbers: Ints) -> Ints:
        return numbers[1:3]

    numbers = np.arange(4, dtype=np.int32)
    span = plain.inner(middle)(numbers)
    np.asarray(span)[0] = 7
    np.array(span)[1] = 9
    assert numbers.tolist() == [0, 7, 2, 3] and np.asarray(span).dtype == np.int32
    for index in (-1, 2, slice(1, 3), slice(2, 1)):
        with pytest.raises(IndexError):
            span[index]


def test_an_ordinary_numba_function_may_call_kernel_functions_that_call_others():
    draw = numba.njit(lambda random: below(random, 2**31))
    assert draw(Random(state=1)) == next(xorshift64_star(1)) // 2


def test_structs_that_share_a_name_are_different_types():
    one = type("Twin", (Struct,), {"__annotations__": {"values": Ints}})
    other = type("Twin", (Struct,), {"__annotations__": {"values": Floats}})
    assert one._numba_type_.fields["values"] == SpanType(types.int32)
    assert other._numba_type_.fields["values"] == SpanType(types.float64)


MISFITS = {
    "a module is gone": lambda patch: patch.setitem(sys.modules, "spr.jit.quick", None),
    "a hook is gone": lambda patch: patch.delattr(CPUCodeLibrary, "_optimize_functions"),
    "a call has changed": lambda patch: patch.setattr(compiler, "compile_extra", lambda function: None),
    "the stored form has changed": lambda patch: patch.setattr(CPUCodeLibrary, "_unserialize", None),
}


@pytest.mark.parametrize("misfit", MISFITS)
def test_the_public_compiler_takes_over_where_the_quick_one_does_not_fit(misfit, tmp_path, monkeypatch):
    monkeypatch.setenv("SPR_CACHE", str(tmp_path))
    monkeypatch.delenv("SPR_COMPILER", raising=False)
    MISFITS[misfit](monkeypatch)
    assert compilers.chosen_compiler.__wrapped__() is public
    monkeypatch.setenv("SPR_COMPILER", "quick")
    with pytest.raises(SprError, match=f"does not fit numba {numba.__version__}"):
        compilers.chosen_compiler.__wrapped__()


def test_an_unknown_compiler_is_refused(monkeypatch):
    monkeypatch.setenv("SPR_COMPILER", "fast")
    with pytest.raises(SprError, match="quick or public"):
        compilers.chosen_compiler.__wrapped__()
