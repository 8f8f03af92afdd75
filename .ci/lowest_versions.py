"""Prints the core's dependencies for pip, each held to the lowest version that pyproject.toml allows."""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
for dependency in project["dependencies"]:
    bound = re.match(r"([\w.-]+)>=([\d.]+)", dependency)
    if bound is None:
        sys.exit(f"pyproject.toml: {dependency!r} has no lower bound. Give it one, with >=.")
    print(f"{bound[1]}=={bound[2]}")
