"""Plots for scripts and notebooks. Each draws on the `Axes` given, or on a new one, and returns it."""

from collections.abc import Mapping
from itertools import cycle
from typing import TYPE_CHECKING, Literal

import numpy as np

from spr.front.front import Front
from spr.front.roster import path_of, roster
from spr.front.wording import Wording
from spr.model.errors import SprError, import_extra
from spr.model.metrics import Floats
from spr.model.plan import Plan
from spr.report.drawing import PALETTE, map_points

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pymoo.core.algorithm import Algorithm
    from pymoo.core.result import Result

MARKERS = "osD^vP"
MOST_NAMED_BARS = 40


def plot_fronts(fronts: Front | Mapping[str, Front], *, ax: "Axes | None" = None) -> "Axes":
    """Cost against balance, for one front or for several by label. Plans with detours are hollow.

    Parameters
    ----------
    fronts
        A front, or a dict of fronts by label.
    ax
        Where to draw. By default on a new figure.
    """
    labelled = {"": fronts} if isinstance(fronts, Front) else fronts
    if not isinstance(labelled, Mapping) or not labelled:
        raise SprError('plot_fronts takes a front, or fronts by label: {"SPR": front, "NSGA-II": other}.')
    ax = _axes(ax)
    for (label, front), colour, marker in zip(labelled.items(), cycle(PALETTE), cycle(MARKERS)):
        costs, balances = [plan.cost for plan in front], [plan.balance for plan in front]
        ax.step(costs, balances, where="post", color=colour, linewidth=1, alpha=0.5)
        faces = ["white" if plan.detour else colour for plan in front]
        ax.scatter(
            costs, balances, s=20, c=faces, marker=marker, edgecolors=colour, zorder=3, label=_literal(label)
        )
    if start := next((front.start for front in labelled.values() if front.start), None):
        ax.scatter(start.cost, start.balance, s=60, c="black", marker="X", zorder=3, label="Today's plan")
    words = Wording(front.instance, front.settings)
    ax.set_xlabel(_literal(words.titled(words.cost_name, words.cost_unit)))
    ax.set_ylabel(_literal(words.titled(words.balance_name, words.balance_unit)))
    if start or any(labelled):
        ax.legend()
    return ax


def plot_routes(front: Front, plan: Plan | None = None, *, ax: "Axes | None" = None) -> "Axes":
    """A map of a plan, by default the suggested one, in true proportions. Stops left out are crosses.

    Parameters
    ----------
    front
        A front whose stops have coordinates.
    plan
        The plan to draw.
    ax
        Where to draw. By default on a new figure.
    """
    instance, plan = front.instance, plan or front.pick()
    if instance.coordinates is None:
        raise SprError("A map needs coordinates, and these stops have none. Try plot_workloads.")
    ax, (points, stretch) = _axes(ax), map_points(instance)
    width = 1.2 if instance.n_customers <= 300 else 0.5
    routes = zip(plan.routes, roster(instance, plan), cycle(PALETTE))
    for number, (route, duty, colour) in enumerate(routes, 1):
        ax.plot(
            *points[path_of(duty.driver, route)].T,
            color=colour,
            linewidth=width,
            marker="o",
            markersize=2.5 * width,
            label=_literal(duty.title),
        )
        label = _literal(duty.driver.name or str(number))
        ax.annotate(label, points[route[len(route) // 2]], xytext=(3, 3), textcoords="offset points")
    east, north = points[list(instance.depots)].T
    ax.scatter(east, north, s=60, c="black", marker="s", zorder=3, label="Depot")
    if plan.unserved:
        east, north = points[list(plan.unserved)].T
        ax.scatter(east, north, s=25 * width, c="dimgrey", marker="x", linewidths=width, label="Left out")
    ax.set_aspect(stretch, adjustable="datalim")
    ax.set(**{"xlabel": "Longitude", "ylabel": "Latitude"} if instance.geographic else {})
    return _titled(ax, front, plan)


def plot_workloads(front: Front, plan: Plan | None = None, *, ax: "Axes | None" = None) -> "Axes":
    """A bar for each route of a plan, by default the suggested one, in the colours of `plot_routes`.

    Idle vehicles that count have one too. With shares, the bars are fair workloads, and carried work is hatched.

    Parameters
    ----------
    front
        The front.
    plan
        The plan to draw.
    ax
        Where to draw. By default on a new figure.
    """
    ax, plan, words = _axes(ax), plan or front.pick(), Wording(front.instance, front.settings)
    duties = roster(front.instance, plan)
    places = range(1, len(duties) + 1)
    fair = [duty.fair for duty in duties]
    ax.bar(places, fair, color=PALETTE)
    if any(duty.driver.carried for duty in duties):
        carried = [duty.driver.fair(0.0) for duty in duties]
        ax.bar(
            places,
            carried,
            facecolor="#ffffff99",
            edgecolor="dimgrey",
            linewidth=0,
            hatch="//",
            label="Carried",
        )
    if fair:
        ax.axhline(float(np.mean(fair)), color="black", linewidth=1, linestyle=":", label="Mean")
    if front.instance.fleet and len(duties) <= MOST_NAMED_BARS:
        ax.set_xticks(places, [_literal(duty.title) for duty in duties], rotation=45, ha="right")
        ax.set_xlabel("Vehicle")
    else:
        ax.locator_params(axis="x", integer=True, min_n_ticks=1)
        ax.set_xlabel("Route")
    measured = "fair workload" if words.has_shares else words.workload_name
    ax.set_ylabel(_literal(words.titled(measured, words.workload_unit)))
    return _titled(ax, front, plan)


def plot_convergence(
    result: "Result",
    measure: Literal["hypervolume", "cost", "balance"] = "hypervolume",
    *,
    label: str | None = None,
    ax: "Axes | None" = None,
) -> "Axes":
    """A run's progress, from a pymoo result made with `save_history=True`.

    The hypervolume is a share of the run's own last one. To compare runs, plot their best cost or balance.

    Parameters
    ----------
    result
        What `minimize` returned.
    measure
        What to plot against time.
    label
        The line's name in the legend.
    ax
        Where to draw. By default on a new figure.
    """
    if measure not in ("hypervolume", "cost", "balance"):
        raise SprError(f"Unknown measure {measure!r}. Use one of hypervolume, cost, balance.")
    history = [entry for entry in getattr(result, "history", None) or () if len(_feasible(entry))]
    if not history:
        raise SprError("This result has no history of feasible plans. Run minimize(..., save_history=True).")
    fronts, ax = [_feasible(entry) for entry in history], _axes(ax)
    if measure == "hypervolume":
        values, title = _hypervolume_shares(fronts), "Hypervolume, as a share of the last"
    else:
        values = [front[:, ("cost", "balance").index(measure)].min() for front in fronts]
        title = f"Best {_literal(_objective_name(result, measure))}"
    timed = all(hasattr(entry, "elapsed") for entry in history)
    moments = [entry.elapsed if timed else entry.n_gen for entry in history]
    ax.step(moments, values, where="post", marker=".", label=label and _literal(label))
    ax.set(xlabel="Seconds" if timed else "Generation", ylabel=title)
    if label:
        ax.legend()
    return ax


def _objective_name(result: "Result", measure: str) -> str:
    problem = getattr(result, "problem", None)
    if problem is None or not hasattr(problem, "front_of"):  # any pymoo problem may be plotted
        return measure
    words = Wording(problem.instance, problem.settings)
    if measure == "balance":
        return words.balance_name
    return words.cost_name if words.objectives.own_cost else measure


def _feasible(entry: "Algorithm") -> Floats:
    """The objectives of a generation's best; pymoo keeps an infeasible one there until it has better."""
    if entry.opt is None or not len(entry.opt):
        return np.empty((0, 2))
    objectives = np.asarray(entry.opt.get("F"), dtype=float)
    return objectives[np.isfinite(objectives).all(axis=1) & (entry.opt.get("CV").ravel() <= 0)]


def _hypervolume_shares(fronts: list[Floats]) -> list[float]:
    from moocore import hypervolume

    best, worst = fronts[-1].min(axis=0), fronts[-1].max(axis=0)
    corner = worst + 0.1 * np.where(worst > best, worst - best, np.abs(worst) + 1)
    volumes = [hypervolume(front, ref=corner) for front in fronts]
    return [volume / volumes[-1] for volume in volumes]


def _axes(given: "Axes | None") -> "Axes":
    if given is not None:
        return given
    return import_extra("matplotlib.pyplot", "plot", "Plotting").subplots(layout="constrained")[1]


def _titled(ax: "Axes", front: Front, plan: Plan) -> "Axes":
    words = Wording(front.instance, front.settings)
    ax.set_title(_literal(words.titled(words.figures(plan))), fontsize="medium")
    return ax


def _literal(label: str) -> str:
    """matplotlib reads text between dollar signs as mathematics."""
    return str(label).replace("$", r"\$")
