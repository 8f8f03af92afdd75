"""Reads a checkpoint of format 1, which held one flat list of counters and arrays."""

import numpy as np

from spr.annealing.chains import restored
from spr.search.checkpoint_format_2 import LATER_FIELDS
from spr.search.reports import State

GRAFT_RATE = 0.033  # a chain held the share of its steps that graft. This one is now a scale of 1.


def migrated(old: State, parts: State) -> State:
    """The same in today's format. `parts` is the state of a fresh run, for what format 1 did not hold."""
    counters = old["counters"]
    parts["budget"] = {"spent": old["spent"], "elapsed": old["elapsed"]}
    parts["findings"] = {
        "archive": {"plans": old["elite_plans"], "points": old["elite_points"]},
        "least_bad": old["least_bad"],
    }
    parts["procedure"] |= {
        "population": {"plans": old["population_plans"], "points": old["population_points"]},
        "waiting": old["waiting"],
        "steps_done": counters["step"],
        "rounds_done": counters["rounds"],
        "tours_done": counters["tours_done"],
        "ticks_spent": counters["tour_ticks"],
    }
    if "annealer" in parts:
        _fill_annealer(parts["annealer"], old)
    return {
        "parts": parts,
        "counters": {"n_iter": counters["n_iter"], "n_eval": old["n_eval"]},
        "random": old["random"],
    }


def _fill_annealer(annealer: State, old: State) -> None:
    excess_penalty = annealer["penalties"][-1]
    chains = restored(old["chains"], may_lack=("excess_penalty", *LATER_FIELDS))
    chains["grafting"] /= GRAFT_RATE
    chains["excess_penalty"] = excess_penalty
    annealer["chains"] = chains
    annealer["plans"] = old["chain_plans"]
    annealer["penalties"] = np.append(old["penalties"], excess_penalty)
    annealer["horizon"] = old["horizon"]
    annealer["pool"] = {
        "endings": old["pool"],
        "samples": old.get("samples", old["pool"][:0]),
        "joined_at": old.get("joined_at", 0.0),
    }
