"""One small entry stands in for the kernel, which takes long to compile."""

import os
import shutil
from pathlib import Path

import pytest

from spr.jit import cache
from spr.jit import decorators as jit


def triple(number: int) -> int:
    return 3 * number


@pytest.fixture
def fresh_run(tmp_path, monkeypatch):
    """Calls the entry as a new process would, and tells whether it had to be compiled."""
    monkeypatch.setenv("SPR_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(jit, "_entries", [])

    def run(capsys):
        jit._announce_compiling.cache_clear()
        assert jit.entry(triple)(14) == 42
        return "Compiling" in capsys.readouterr().err

    return run


def test_the_first_run_says_that_it_compiles_and_the_second_does_not(fresh_run, capsys):
    assert [fresh_run(capsys), fresh_run(capsys)] == [True, False]


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda whole: whole[:500], lambda whole: whole[:500] + b"flip" + whole[504:]],
    ids=["empty", "cut short", "overwritten"],
)
def test_a_damaged_file_is_rebuilt(damage, fresh_run, tmp_path, capsys):
    fresh_run(capsys)
    (stored,) = tmp_path.rglob("*.triple")
    stored.write_bytes(damage(stored.read_bytes()))
    assert [fresh_run(capsys), fresh_run(capsys)] == [True, False]


def test_an_unwritable_folder_gives_a_warning_and_the_run_goes_on(fresh_run, tmp_path, capsys):
    (tmp_path / "cache").write_text("a file in the way, which stops root too")
    with pytest.warns(UserWarning, match="Set SPR_CACHE"):
        assert fresh_run(capsys)


def test_only_the_newest_builds_are_kept(fresh_run, tmp_path, capsys):
    builds = [tmp_path / "cache/compiled" / f"build{age}" for age in range(cache.BUILDS_KEPT + 2)]
    for age, build in enumerate(builds):
        build.mkdir(parents=True)
        os.utime(build, (1000 - age, 1000 - age))
    fresh_run(capsys)
    assert [build for build in builds if build.exists()] == builds[: cache.BUILDS_KEPT - 1]


@pytest.mark.parametrize("source", ["kernel/segments.py", "problems/rules.py", "model/tolerance.py"])
def test_a_change_to_any_compiled_source_makes_a_new_build(source, tmp_path, monkeypatch):
    package = shutil.copytree(Path(cache.__file__).parents[1], tmp_path / "spr")
    monkeypatch.setattr(cache, "__file__", str(package / "jit/cache.py"))
    before = cache._build_key.__wrapped__()
    (package / source).write_text("changed")
    assert cache._build_key.__wrapped__() != before


def test_a_lazy_entry_is_compiled_only_when_it_is_asked_for(fresh_run, tmp_path):
    lazy = jit.lazy_entry(triple)
    jit.load_kernel()
    assert not list(tmp_path.rglob("*.triple"))
    jit.load_kernel(lazy)
    assert list(tmp_path.rglob("*.triple"))
    assert jit.lazy_entry(triple)(14) == 42
