import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.lib.recfunctions import drop_fields

from spr import SPR, VRPRB, SprError
from spr.search.checkpoint import Checkpoint, save
from tests.cases import any_problem, seeds, town

METHODS = {
    "default": lambda: SPR(effort=0.02),
    "two workers": lambda: SPR(effort=0.01, workers=2),
    "paper": lambda: SPR.paper(effort=2, partners=1),
}


def ending(algorithm):
    while algorithm.has_next():
        algorithm.next()
    algorithm.workers.close()
    return algorithm.n_gen, algorithm.evaluator.n_eval, algorithm.parts.findings.best.plans.tolist()


@pytest.mark.parametrize("make", METHODS.values(), ids=METHODS)
@settings(max_examples=8)
@given(seed=seeds, customers=st.integers(2, 30), generations=st.integers(1, 20))
def test_a_run_resumed_after_any_generation_ends_as_an_unbroken_one(
    make, tmp_path_factory, seed, customers, generations
):
    path, problem = tmp_path_factory.mktemp("run") / "run.npz", any_problem(seed, customers)
    unbroken, resumed = (make().setup(problem, seed=seed) for _ in range(2))
    for _ in range(generations):
        if unbroken.has_next():
            unbroken.next()
    save(unbroken, path)
    expected = ending(unbroken)
    Checkpoint(path).restore(resumed)
    assert ending(resumed) == expected


def test_a_checkpoint_with_a_flipped_bit_is_refused_or_none_the_worse(tmp_path):
    path, problem, generator = tmp_path / "run.npz", VRPRB(town(10)), np.random.default_rng(0)
    original = SPR().setup(problem, seed=1)
    original.next()
    save(original, path)
    whole, refused = path.read_bytes(), 0
    for place in generator.integers(len(whole), size=300):
        damaged, resumed = bytearray(whole), SPR().setup(problem, seed=1)
        damaged[place] ^= 1 << int(generator.integers(8))
        path.write_bytes(damaged)
        try:
            Checkpoint(path).restore(resumed)
        except SprError:
            refused += 1
        else:
            assert np.array_equal(resumed.parts.findings.best.plans, original.parts.findings.best.plans)
    assert refused > 100


@pytest.mark.parametrize("field", ["length", "relaxed", "mate"])
def test_a_checkpoint_whose_chains_lack_a_field_is_refused(field, tmp_path):
    path, problem = tmp_path / "run.npz", VRPRB(town(10))
    original = SPR().setup(problem, seed=1)
    original.next()
    save(original, path)
    with np.load(path) as stored:
        arrays = dict(stored)
    arrays["parts/annealer/chains"] = drop_fields(arrays["parts/annealer/chains"], field)
    np.savez(path, **arrays)
    with pytest.raises(SprError, match="it is damaged"):
        Checkpoint(path).restore(SPR().setup(problem, seed=1))
