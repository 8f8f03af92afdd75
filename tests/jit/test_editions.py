from importlib import import_module

import numpy as np
import pytest

from spr.jit import decorators
from spr.jit.decorators import inline, lazy_entry
from spr.jit.editions import from_edition
from spr.jit.spans import Floats
from spr.jit.structs import Struct, struct_at

EXTENDED = from_edition(1)


class Gauge(Struct, frozen=True):
    edition: int
    reading: float
    others: Floats


@inline
def other_or_own(gauge: Gauge) -> Gauge:
    if EXTENDED:
        return struct_at(gauge, int(gauge.others[0]))
    return gauge


def read(gauge: Gauge) -> float:
    return other_or_own(gauge).reading


def half_written(gauge: Gauge) -> float:
    if EXTENDED:
        return gauge.no_such_field
    return gauge.reading


@pytest.fixture(params=["quick", "public"], autouse=True)
def each_compiler(request, tmp_path, monkeypatch):
    monkeypatch.setattr(decorators, "chosen_compiler", lambda: import_module(f"spr.jit.{request.param}"))
    monkeypatch.setenv("SPR_CACHE", str(tmp_path))


def test_an_entry_runs_in_the_edition_of_its_first_argument_also_from_the_cache():
    other = Gauge(edition=0, reading=7, others=np.zeros(0))
    gauges = [Gauge(edition=each, reading=2, others=np.array([other._address], float)) for each in (1, 0, 2)]
    for _ in range(2):
        assert list(map(lazy_entry(read), gauges)) == [7, 2, 7]


def test_the_basic_edition_does_not_even_compile_the_extended_code():
    assert lazy_entry(half_written)(Gauge(edition=0, reading=2, others=np.zeros(0))) == 2
