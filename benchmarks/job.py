"""One run, and the name of the file that keeps its result."""

import functools
import hashlib
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import NamedTuple

import spr
from benchmarks.instances import VROOM_NAME, file_of
from benchmarks.methods import METHODS, CostPeer, Peer

HARNESS, PACKAGE = Path(__file__).parent, Path(spr.__file__).parent
ROOMS = ("model", "jit", "kernel", "problems", "moves", "annealing", "parallel", "operators", "search")
SOLVER = (*(f"{room}/*" for room in ROOMS), "algorithm", "nsga2")


class Job(NamedTuple):
    instance: str
    method: str
    seed: int
    time: float | None  # None lets it end by itself
    cores: int

    def __str__(self) -> str:
        return f"{self.instance}, {self.method}, seed {self.seed}"

    def path(self, out: Path) -> Path:
        """A result made by other source, or from another file of that name, has another path."""
        key = hashlib.sha256(_source_of(self.method) + _content_of(self.instance)).hexdigest()[:10]
        time = f"{self.time:g}s" if self.time else "untimed"
        return (
            out / "runs" / self.instance / f"{self.method}.{time}.{self.cores}core.seed{self.seed}.{key}.json"
        )


@functools.cache
def _source_of(name: str) -> bytes:
    """A peer's results outlive a change to spr's search."""
    method, files = METHODS[name], [HARNESS / f"{stem}.py" for stem in ("instances", "methods", "measure")]
    if isinstance(method, Peer | CostPeer):
        files += [HARNESS / "peers.py", HARNESS / "specialists.py"]
        packages = [method.package] if method.package else []
    else:
        files.append(HARNESS / "plug_ins.py")
        files += [path for pattern in SOLVER for path in sorted(PACKAGE.glob(f"{pattern}.py"))]
        packages = ["numba", "pymoo"]
    return hashlib.sha256(b"".join([*map(Path.read_bytes, files), *map(_version_of, packages)])).digest()


def _version_of(package: str) -> bytes:
    try:
        return version(package).encode()
    except PackageNotFoundError:
        return b""  # the run says how to install it


@functools.cache
def _content_of(instance: str) -> bytes:
    path = HARNESS / "vroom_problems.py" if VROOM_NAME.fullmatch(instance) else file_of(instance)
    return hashlib.sha256(path.read_bytes()).digest() if path else b""
