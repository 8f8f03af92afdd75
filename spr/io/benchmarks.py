"""Public benchmark instances by name: from the folder in SPR_DATA, or else downloaded once."""

import os
import re
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

from spr.io.cache import cache_folder
from spr.model.errors import SprError, import_extra
from spr.model.metrics import Rounding

SERVER = "https://raw.githubusercontent.com"
_INSTANCES = "PyVRP/Instances/1445e12e99fc8c252994e45c902ed61db645fa58/CVRP"
_HGS = "vidalt/HGS-CVRP/1a927955cd2861a29d978f0d359d6e647db9319c/Instances/CVRP"
_VRPLIB = "PyVRP/VRPLIB/6d3c0a2f86de8478196e8758490fc3551ad81417/tests/data/cvrplib"


class Benchmark(NamedTuple):
    """A benchmark's name, resolved.

    Parameters
    ----------
    file
        The name of its file.
    folder
        Its folder on the server; empty where no source is pinned.
    rounding
        How its set rounds distances.
    """

    file: str
    folder: str
    rounding: Rounding


# The headers don't tell the rounding: CMT and X both say EUC_2D. A set with a folder is pinned whole.
_SETS: tuple[tuple[str, str, str, Rounding], ...] = (
    (r"CMT\d+|Golden_\d+", ".vrp", _HGS, "none"),
    (r"X-n\d+-k\d+", ".vrp", _INSTANCES, "nearest"),
    (r"(Antwerp|Brussels|Flanders|Ghent|Leuven)\d", ".vrp", f"{_INSTANCES}/XXL", "nearest"),
    (r"(C|R|RC)[12]\d\d", ".txt", f"{_VRPLIB}/Vrp-Set-Solomon", "truncate1"),
    (r"[ABEFMP]-n\d+-k\d+", ".vrp", "", "nearest"),
    (r"tai\d+[a-d]?", ".vrp", "", "none"),
)


def benchmark_called(name: str) -> Benchmark | None:
    """The benchmark that a name stands for, if it has the form of one. A file of that very name comes first.

    Parameters
    ----------
    name
        Such as "CMT1", in any case.
    """
    for pattern, suffix, folder, rounding in _SETS:
        if re.fullmatch(pattern, name, re.IGNORECASE) and not Path(name).is_file():
            spelt = (file for file in checksums() if file.lower() == (name + suffix).lower())
            return Benchmark(next(spelt, name + suffix), folder, rounding)
    return None


def checksums() -> dict[str, str]:
    """The SHA-256 of each file that can be downloaded, by its name."""
    lines = Path(__file__).with_name("benchmarks.sha256").read_text().splitlines()
    return {file: digest for digest, file in map(str.split, lines)}


def find_locally(benchmark: Benchmark) -> Path | None:
    """The benchmark's file in or below the folder SPR_DATA, if it is there.

    Parameters
    ----------
    benchmark
        The benchmark, as `benchmark_called` gives it.
    """
    folder = os.environ.get("SPR_DATA")
    files = sorted(Path(folder).rglob("*" + Path(benchmark.file).suffix)) if folder else []
    return next((path for path in files if path.name.lower() == benchmark.file.lower()), None)


def fetch(benchmark: Benchmark) -> Path:
    """The benchmark's file, which is downloaded if it is not at hand.

    Parameters
    ----------
    benchmark
        The benchmark, as `benchmark_called` gives it.
    """
    if path := find_locally(benchmark):
        return path
    home = os.environ.get("SPR_DATA") or "a folder that you name in SPR_DATA"
    if not benchmark.folder:
        raise SprError(
            f"{benchmark.file}: it is not in SPR_DATA, nor among the files that spr downloads.\n"
            f"If CVRPLIB has it, fetch it from there, and put it in {home}."
        )
    if (digest := checksums().get(benchmark.file)) is None:
        name = Path(benchmark.file).stem
        known = {Path(file).stem.lower(): Path(file).stem for file in checksums()}
        nearest = ", ".join(known[near] for near in get_close_matches(name.lower(), known, cutoff=0))
        raise SprError(f"{name}: there is no such file, and no such benchmark.\nThe nearest are {nearest}.")
    url = f"{SERVER}/{benchmark.folder}/{benchmark.file}"
    way_out = f"Fetch {url}, and put it in {home}."
    try:
        pooch = import_extra("pooch", "download", f"Downloading {benchmark.file}")
    except SprError as missing:
        raise SprError(f"{missing}\nOr: {way_out}") from None
    pooch.get_logger().setLevel("WARNING")
    try:
        return Path(pooch.retrieve(url, f"sha256:{digest}", benchmark.file, cache_folder("benchmarks")))
    except OSError as fault:
        cause = f"it could not be downloaded ({type(fault).__name__})"
    except ValueError:
        cause = "the download has the wrong checksum, and was discarded"
    raise SprError(f"{benchmark.file}: it is not in SPR_DATA, and {cause}.\n{way_out}")
