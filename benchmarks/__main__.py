"""Runs instances x methods x seeds on equal time and cores. Run it again to resume."""

import argparse
import math
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from benchmarks.methods import METHODS
from benchmarks.runner import Runner
from benchmarks.suites import GROUPS, SUITES
from spr import SprError
from spr.model.atomic import write_atomically


def _parser() -> argparse.ArgumentParser:
    groups = " ".join(f"{name} is {', '.join(parts)}." for name, parts in GROUPS.items())
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__, epilog=groups)
    add = parser.add_argument
    add("suite", choices=[*SUITES, *GROUPS], metavar="SUITE", help="%(choices)s")
    add("--seeds", type=int, nargs="+", metavar="SEED", help="the seeds themselves, such as 1 2 3")
    add("--time", type=float, metavar="SECONDS", help="for each run")
    add("--methods", nargs="+", choices=list(METHODS), metavar="METHOD", help="%(choices)s")
    add(
        "--instances",
        nargs="+",
        metavar="NAME",
        help="files under SPR_DATA, or random-N; NAME@K has K vehicles",
    )
    add("--jobs", type=int, default=1, metavar="N", help="runs side by side, each on a core of its own")
    add("--out", type=Path, default=Path("out/bench"), metavar="FOLDER", help="%(default)s by default")
    add("--scorer", type=Path, metavar="PATH", help="a program that must accept each front, with our figures")
    add("--filo2", type=Path, metavar="PATH", help="the program of FILO2, which you have built")
    return parser


def main(arguments: Sequence[str] | None = None) -> None:
    parser = _parser()
    options = vars(parser.parse_args(arguments))
    if options["time"] is not None and not 0 < options["time"] < math.inf:
        parser.error("--time must be a number above 0")
    if min(options["seeds"] or [0]) < 0:
        parser.error("--seeds must be 0 or more")
    suite = options.pop("suite")
    runner = Runner(**options)
    try:
        runner.out.mkdir(parents=True, exist_ok=True)
    except OSError as fault:
        raise SprError(f"--out {runner.out}: {fault.strerror}.\nChoose another folder.") from None
    for name in GROUPS.get(suite, [suite]):
        text = f"# {name}\n\n{SUITES[name](runner, runner.out / name)}"
        write_atomically(runner.out / f"{name}.md", text)
        print(text, flush=True)


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that no run outlives us
    try:
        main()
    except SprError as error:
        sys.exit(f"Error: {error}")
    except KeyboardInterrupt:
        sys.exit("Stopped. Finished runs are kept: give the same command to resume.")
