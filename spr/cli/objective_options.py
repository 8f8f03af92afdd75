"""The options that say what a fair plan is."""

from dataclasses import dataclass
from typing import Annotated, Literal

import typer

_PANEL = "Fairness"


@dataclass(frozen=True)
class ObjectiveOptions:
    """The options for fairness. None stands for one that was not given.

    Parameters
    ----------
    workload
        What is balanced between routes.
    balance
        How it is measured.
    """

    workload: Annotated[
        Literal["duration", "work", "distance", "stops", "load"] | None,
        typer.Option(
            help="What is balanced between routes. work is driving and service, without waiting and breaks.",
            show_default="duration",
            rich_help_panel=_PANEL,
        ),
    ] = None
    balance: Annotated[
        Literal["range", "max", "std", "mad", "sum"] | None,
        typer.Option(
            help="How: largest minus smallest workload, the largest, standard or mean absolute deviation, or total.",
            show_default="range",
            rich_help_panel=_PANEL,
        ),
    ] = None
