"""One small entry stands in for the kernel, which takes long to compile."""

import hashlib
import os
import re
import shutil
from importlib import import_module
from pathlib import Path

import numba
import pytest

from spr.jit import cache, compilers
from spr.jit import decorators as jit


def triple(number: int) -> int:
    return 3 * number


def negated(number: int) -> int:
    return -number


def stored_entries(folder):
    return [path for path in folder.rglob("spr.*") if not path.name.endswith(compilers.CHECK_PASSED)]


def old_build(folder, age):
    """A build of ours, of the kind that any version writes."""
    folder.mkdir(parents=True)
    (folder / "spr.kernel.archive._thin").write_bytes(hashlib.sha256(b"code").digest() + b"code")
    os.utime(folder, (1000 - age, 1000 - age))
    return folder


@pytest.fixture(params=["quick", "public"])
def fresh_run(request, tmp_path, monkeypatch):
    """Calls the entry as a new process would, and tells whether it had to be compiled."""
    monkeypatch.setattr(jit, "chosen_compiler", lambda: import_module(f"spr.jit.{request.param}"))
    monkeypatch.setenv("SPR_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(jit, "_entries", [])

    def run(capsys):
        cache.announce_compiling.cache_clear()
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
    (stored,) = stored_entries(tmp_path)
    stored.write_bytes(damage(stored.read_bytes()))
    assert [fresh_run(capsys), fresh_run(capsys)] == [True, False]


def test_an_unwritable_folder_gives_a_warning_and_the_run_goes_on(fresh_run, tmp_path, capsys):
    (tmp_path / "cache").write_text("a file in the way, which stops root too")
    with pytest.warns(UserWarning, match="Set SPR_CACHE"):
        assert fresh_run(capsys)


def test_only_the_newest_builds_are_kept(fresh_run, tmp_path, capsys):
    ages = range(cache.BUILDS_KEPT + 2)
    builds = [old_build(tmp_path / "cache/compiled" / f"{age:020x}", age) for age in ages]
    fresh_run(capsys)
    assert [build for build in builds if build.exists()] == builds[: cache.BUILDS_KEPT - 1]


def test_cleaning_leaves_all_that_is_not_ours(fresh_run, tmp_path, capsys):
    compiled = tmp_path / "cache/compiled"
    for age in range(cache.BUILDS_KEPT):
        old_build(compiled / f"{age:020x}", age)
    old_build(compiled / "my backup", 100)
    (old_build(compiled / ("a" * 20), 100) / "notes.txt").write_text("mine")
    (old_build(compiled / ("b" * 20), 100) / "spr.folder").mkdir()
    (old_build(compiled / ("c" * 20), 100) / "spr.kernel.archive._thin").write_text("no checksum")
    (compiled / ("d" * 20)).symlink_to(old_build(tmp_path / "elsewhere", 100))
    (compiled / ("e" * 20)).mkdir()
    (compiled / ("f" * 20)).write_text("a file")
    others = [path for path in compiled.iterdir() if not path.name.startswith("0")]
    for path in others:
        os.utime(path, (1, 1))
    others += [file for path in others if path.is_dir() for file in path.iterdir()]
    fresh_run(capsys)
    assert all(path.exists() for path in others)
    assert not (compiled / f"{cache.BUILDS_KEPT - 1:020x}").exists()


def test_an_entry_comes_from_the_cache_whichever_others_were_compiled_with_it(fresh_run, capsys):
    jit.entry(triple)
    assert jit.entry(negated)(5) == -5
    capsys.readouterr()
    jit._entries.clear()
    assert not fresh_run(capsys)
    assert jit.lazy_entry(negated)(5) == -5
    assert "Compiling" not in capsys.readouterr().err


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("NUMBA_CPU_FEATURES", "-fma"),
        ("NUMBA_CPU_NAME", "generic"),
        ("NUMBA_ENABLE_AVX", str(int(not numba.config.ENABLE_AVX))),
        ("NUMBA_BOUNDSCHECK", str(int(not numba.config.BOUNDSCHECK))),
        ("NUMBA_OPT", "1"),
        ("NUMBA_DEBUGINFO", "1"),
        ("NUMBA_LOOP_VECTORIZE", "0"),
    ],
)
def test_a_setting_that_changes_the_machine_code_makes_a_new_build(variable, value, monkeypatch):
    before = cache._build_key.__wrapped__()
    with monkeypatch.context() as patch:
        patch.setenv(variable, value)
        numba.config.reload_config()
        changed = cache._build_key.__wrapped__()
    numba.config.reload_config()
    assert changed != before == cache._build_key.__wrapped__()


def test_an_entry_without_a_source_file_runs(fresh_run):
    typed_in = {"__name__": "__main__"}
    exec("def halved(number: float) -> float: return number / 2", typed_in)
    assert jit.entry(typed_in["halved"])(5) == 2.5


def test_all_compiled_source_is_in_the_key():
    package = Path(cache.__file__).parents[1]
    decorated = re.compile(r"^\s*@(jit|inline|entry|lazy_entry)$|^class \w+\(Struct\b", re.M)
    sources = {path for path in package.rglob("*.py") if decorated.search(path.read_text(encoding="utf-8"))}
    assert sources and sources <= set(cache._compiled_sources())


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
    assert not stored_entries(tmp_path)
    jit.load_kernel(lazy)
    assert stored_entries(tmp_path)
    assert jit.lazy_entry(triple)(14) == 42
