"""A run's whole state in a file: NumPy's .npz, with a JSON header and no pickles."""

import io
import json
import time
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from spr.model.atomic import PathLike, write_atomically
from spr.model.errors import SprError
from spr.model.version import __version__
from spr.search import checkpoint_format_1, checkpoint_format_2
from spr.search.base import ArchiveAlgorithm
from spr.search.fingerprint import fingerprint
from spr.search.reports import State

FORMAT = 3
# The header holds the parts' states but for their arrays, which are stored under their paths in it.
SEPARATOR = "/"


def save(algorithm: ArchiveAlgorithm, path: PathLike) -> None:
    """Call it between generations."""
    arrays: dict[str, Any] = {}
    header = {
        "format": FORMAT,
        "version": __version__,
        "instance": fingerprint(algorithm.problem.instance),
        "settings": _settings(algorithm),
        "counters": {"n_iter": algorithm.n_iter, "n_eval": algorithm.evaluator.n_eval},
        "random": algorithm.random_state.bit_generator.state,
        "parts": _without_arrays(algorithm.parts.state(), "parts", arrays),
    }
    content = io.BytesIO()
    np.savez(content, header=np.frombuffer(json.dumps(header).encode(), dtype=np.uint8), **arrays)
    write_atomically(path, content.getvalue())


def _without_arrays(state: State, path: str, arrays: dict[str, Any]) -> State:
    """A copy of the state. Its arrays go to `arrays` instead."""
    rest = {}
    for name, value in state.items():
        if isinstance(value, np.ndarray):
            arrays[path + SEPARATOR + name] = value
        elif isinstance(value, dict):
            rest[name] = _without_arrays(value, path + SEPARATOR + name, arrays)
        else:
            rest[name] = value
    return rest


def _put_arrays_back(header: State, arrays: dict[str, Any]) -> None:
    for path, array in arrays.items():
        *parents, name = path.split(SEPARATOR)
        state = header
        for parent in parents:
            state = state[parent]
        state[name] = array


class Checkpoint:
    def __init__(self, path: PathLike) -> None:
        self.path = path
        try:
            with np.load(io.BytesIO(Path(path).read_bytes()), allow_pickle=False) as stored:
                self._arrays = dict(stored)
            self._header = json.loads(self._arrays["header"].tobytes())
            newer = self._header["format"] > FORMAT
            self.settings: dict[str, Any] = {} if newer else dict(self._header["settings"])
        except (
            OSError,
            ValueError,
            KeyError,
            TypeError,
            EOFError,
            RuntimeError,
            zipfile.BadZipFile,
        ) as fault:
            raise self._refusal("it is damaged, or not a checkpoint") from fault
        if newer:
            raise SprError(
                f"{path}: it has checkpoint format {self._header['format']}. Upgrade spr to resume it."
            )

    def restore(self, algorithm: ArchiveAlgorithm) -> None:
        """Put an algorithm that has just been set up where the saved one stood."""
        if self._header.get("instance") != fingerprint(algorithm.problem.instance):
            raise self._refusal("it was made for another instance, or with other limits on the routes")
        for key, value in _settings(algorithm).items():
            if self.settings.get(key) != value:
                raise self._refusal(f"it was made with {key} {self.settings.get(key)}, not {value}")
        try:
            self._restore(algorithm)
        except (KeyError, ValueError, TypeError, IndexError) as fault:
            raise self._refusal("it is damaged") from fault

    def _restore(self, algorithm: ArchiveAlgorithm) -> None:
        saved = self._header
        _put_arrays_back(saved, self._arrays)
        if saved["format"] == 1:
            saved = checkpoint_format_1.migrated(saved, algorithm.parts.state())
        elif saved["format"] == 2:
            saved = checkpoint_format_2.migrated(saved)
        algorithm.parts.restore(saved["parts"])
        algorithm.n_iter = int(saved["counters"]["n_iter"])
        algorithm.evaluator.n_eval = int(saved["counters"]["n_eval"])
        algorithm.random_state.bit_generator.state = saved["random"]
        algorithm.start_time = time.time() - algorithm.parts.budget.elapsed
        algorithm.is_initialized = True
        algorithm.termination.update(algorithm)

    def _refusal(self, cause: str) -> SprError:
        return SprError(
            f"{self.path}: cannot be resumed: {cause}.\n"
            "Give the input and options of that run, or another --checkpoint to start afresh. The file is untouched."
        )


def _settings(algorithm: ArchiveAlgorithm) -> dict[str, Any]:
    return algorithm.problem.settings | algorithm.data["spr"]
