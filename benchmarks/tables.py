"""Results as Markdown."""

import math
from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean, geometric_mean
from typing import Any

from benchmarks.methods import METHODS
from benchmarks.scoring import Reference, Result, grouped, references_of, union

Row = dict[str, Any]


def markdown(title: str, rows: Sequence[Row]) -> str:
    """A column that no row has a value for is left out."""
    columns = [
        key for key in dict.fromkeys(k for row in rows for k in row) if any(_cell(r, key) for r in rows)
    ]
    lines = [columns, ["---"] * len(columns), *([_cell(row, key) for key in columns] for row in rows)]
    return f"## {title}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)


def _cell(row: Row, key: str) -> str:
    return "" if row.get(key) is None else str(row[key])


def mean(runs: Iterable[Result], figure: str) -> float | None:
    values = [run.figures[figure] for run in runs if run.figures.get(figure) is not None]
    return fmean(values) if values else None


def shown(value: float | None, form: str) -> str | None:
    return None if value is None or math.isnan(value) else format(value, form)


def percent(gap: float) -> str:
    return f"{gap:z.3f}%" if gap < math.inf else "no plan"


def conditions(results: Sequence[Result]) -> str:
    seeds = sorted({result.job.seed for result in results})
    times = dict.fromkeys(f"{r.job.time:g} s" if r.job.time else "ending by itself" for r in results)
    words = [" or ".join(times), "seeds " + " ".join(map(str, seeds))]
    if any(result.job.cores < METHODS[result.job.method].cores for result in results):
        words.append("WITH FEWER CORES THAN WORKERS")
    return ", ".join(words)


def standings(results: Sequence[Result]) -> str:
    """The means of each method, then of each method on each instance."""
    references = references_of(results)
    by_method = grouped(results, lambda job: job.method)
    by_instance = grouped(results, lambda job: (job.instance, job.method))
    means = [{"Method": method} | _figures(runs, references) for method, runs in by_method.items()]
    rows = [{"Instance": i, "Method": m} | _figures(runs, references) for (i, m), runs in by_instance.items()]
    parts = [markdown(f"Means ({conditions(results)})", means), markdown("By instance", rows)]
    if unknown := [name for name, reference in references.items() if reference.from_runs]:
        parts.append(
            f"No best-known front for {', '.join(unknown)}: the ratio is to the union of these runs, "
            "and so is the gap unless the instance has a .sol file.\n"
        )
    return "\n".join(parts)


def _figures(runs: Sequence[Result], references: Mapping[str, Reference]) -> Row:
    groups = grouped(runs, lambda job: job.instance)
    ratios = {name: fmean(references[name].ratio(r.points) for r in own) for name, own in groups.items()}
    worst = min(ratios, key=ratios.__getitem__)
    points = sum(len(references[name].published) for name in groups)
    a_run = sum(fmean(references[name].matched(r.points) for r in own) for name, own in groups.items())
    in_all = sum(references[name].matched(union(own)) for name, own in groups.items())
    exact = [run.figures["x_gives_f"] for run in runs if run.figures.get("x_gives_f") is not None]
    failed = sum(not len(run.points) for run in runs)
    return {
        "Cost gap": percent(fmean(references[run.job.instance].gap(run.points) for run in runs)),
        "Hypervolume ratio": shown(fmean(ratios.values()), ".4f"),
        "Worst instance": f"{ratios[worst]:.4f} ({worst})" if len(ratios) > 1 else None,
        "Published points a run": f"{a_run:.1f} of {points}" if points else None,
        "Over all seeds": in_all if points else None,
        "Plans": f"{fmean(len(run.points) for run in runs):.0f}",
        "Runs with no plan": f"{failed} of {len(runs)}" if failed else None,
        "X gives F": f"{sum(exact)} of {len(exact)}" if exact else None,
        "Seconds (most)": f"{mean(runs, 'seconds'):.2f} ({max(r.figures['seconds'] for r in runs):.2f})",
        "Checking, s": shown(mean(runs, "check_seconds"), ".2f"),
        "Peak MB": shown(max(run.figures["peak_mb"] for run in runs), ".0f"),
    }


def beside_the_paper(results: Sequence[Result]) -> str:
    """The two ends of the front, best of all seeds, as in the paper's Tables 2 and 3."""
    references, parts = references_of(results), []
    for method, runs in grouped(results, lambda job: job.method).items():
        cheapest, fairest, gaps, paper_gaps, ratios = [], [], [], [], []
        for name, own in grouped(runs, lambda job: job.instance).items():
            reference, front = references[name], union(own)
            if not len(front):
                continue
            ends = [[p for p in reference.published if (p.method, p.table) == ("SPR", n)] for n in (2, 3)]
            gaps.append(reference.gap(front))
            cheapest.append({"Instance": name, **_point("", *front[0]), "Gap": percent(gaps[-1])})
            fairest.append({"Instance": name, **_point("", *front[-1])})
            if all(ends):
                left, right = ends[0][0], min(ends[1], key=lambda point: point.balance)
                paper_gaps.append(100 * (left.cost / reference.cost - 1))
                cheapest[-1] |= _point("paper's ", *left[2:]) | {"Paper's gap": percent(paper_gaps[-1])}
                ratios.append(front[-1][1] / right.balance)
                fairest[-1] |= _point("paper's ", *right[2:]) | {"Ratio": f"{ratios[-1]:.2f}"}
        if ratios and min(ratios) > 0:
            fairest.append({"Instance": "Geometric mean", "Ratio": f"{geometric_mean(ratios):.2f}"})
        means = {
            key: percent(fmean(each)) for key, each in (("Gap", gaps), ("Paper's gap", paper_gaps)) if each
        }
        parts += [
            markdown(
                f"{method}: the cheapest plan, beside Table 2", [*cheapest, {"Instance": "Mean", **means}]
            ),
            markdown(f"{method}: the most balanced plan, beside Table 3", fairest),
        ]
    return "\n".join(parts)


def cheapest_costs(results: Sequence[Result]) -> str:
    """For a cost of one's own, which has no best-known front to be measured against."""
    rows = []
    for (instance, method), runs in grouped(results, lambda job: (job.instance, job.method)).items():
        costs = [f"{run.points[0][0]:.2f}" if len(run.points) else "no plan" for run in runs]
        rows.append({"Instance": instance, "Method": method, "Cheapest plan of each seed": ", ".join(costs)})
    return markdown(f"Costs ({conditions(results)})", rows)


def _point(whose: str, cost: float, balance: float) -> Row:
    return {f"{whose}cost".capitalize(): f"{cost:.2f}", f"{whose}balance".capitalize(): f"{balance:.2f}"}
