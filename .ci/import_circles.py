"""Fails if modules of spr import each other in a circle. Imports in functions or for type checking count too."""

import graphlib
import sys

import grimp

graph = grimp.build_graph("spr", cache_dir=None)
importers = {module: graph.find_modules_that_directly_import(module) for module in sorted(graph.modules)}
try:
    graphlib.TopologicalSorter(importers).prepare()
except graphlib.CycleError as error:
    circle = error.args[1]
    sys.exit("These modules import each other in a circle:\n  " + "\n  imports ".join(circle))
print(f"No import circle among {len(importers)} modules.")
