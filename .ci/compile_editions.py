"""Compiles each edition of the kernel once, side by side. Otherwise every worker of the tests would."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context


def compile_edition(edition: int) -> None:
    from spr import SPR
    from spr.jit.decorators import load_kernel

    SPR.paper()  # it asks for the entries that few runs need, so that they are compiled with the rest
    load_kernel(edition=edition)


if __name__ == "__main__":
    from spr.kernel.editions import BASIC, DAY, FLEET, PLAIN

    with ProcessPoolExecutor(mp_context=get_context("spawn"), max_tasks_per_child=1) as pool:
        list(pool.map(compile_edition, [DAY, FLEET, PLAIN, BASIC]))
