"""A program written against the first release (d0c9269) keeps working.

tests/released/ holds its examples, the code blocks of its manual, and the names that the manual promised.
Never edit those files to make a test pass.
"""

import inspect
import json
import pkgutil
import re
import runpy
import shlex
import shutil
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

from tests.report.samples import run_spr

RELEASED = Path(__file__).with_name("released")
EXAMPLES = sorted((RELEASED / "examples").glob("*.py"))
PAGES = sorted((RELEASED / "manual").glob("*.md"))
# For each import path: the parameters that could be given by position, in order, and those by keyword only.
NAMES = json.loads((RELEASED / "names.json").read_text(encoding="utf-8"))
SECONDS = "0.15"


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    shutil.copytree(RELEASED / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    plt.switch_backend("Agg")
    yield
    plt.close("all")


def shortened(code):
    code = re.sub(r'(--time |\("time", |\btime=)[\d.]+', rf"\g<1>{SECONDS}", code)
    return re.sub(r"(--effort |\beffort=)[\d.]+", r"\g<1>0.02", code)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_a_released_example_prints_its_result(example, empty_folder, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", [example.name, SECONDS])
    runpy.run_path(str(example), run_name="__main__")
    assert re.search(r"(cost[ =]|Length: )\d+", capsys.readouterr().out)


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.stem)
def test_the_commands_and_snippets_of_a_released_page_run(page, empty_folder, capsys):
    blocks = re.findall(r"^```(sh|python)\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)
    assert blocks
    variables = {"__name__": "__main__"}
    for language, code in blocks:
        if language == "python":
            exec(shortened(code), variables)
            continue
        for line in shortened(code).replace("\\\n", " ").splitlines():
            status, _, errors = run_spr(capsys, *shlex.split(line, comments=True)[1:])
            assert status == 0, f"{line}\n{errors}"


@pytest.mark.parametrize("path", NAMES)
def test_a_released_name_imports_and_takes_its_arguments(path):
    found = pkgutil.resolve_name(path)
    assert callable(found)
    if NAMES[path] is None:
        return
    signature = inspect.signature(found)
    positional = NAMES[path]["positional"]
    assert list(signature.parameters)[: len(positional)] == positional
    keywords = dict.fromkeys(NAMES[path]["keywords"])
    signature.bind(*positional, **keywords)
    signature.bind(**dict.fromkeys(NAMES[path]["required"]))


def test_the_released_files_are_all_there():
    assert (len(EXAMPLES), len(PAGES)) == (7, 10)
