import io
import sys

from spr.cli.summary import print_summary
from tests.report.samples import figures_only


def test_the_summary_shows_the_trade_off_and_where_today_stands(capsys):
    figures = [(1000, 190), (1005, 150), (1010, 120), (1021, 25), (1090, 20, 12), (1500, 1, 300)]
    today = {"cost": 1100, "balance": 130, "faults": ("route 2: its load 9 is above the capacity 6",)}
    print_summary(figures_only(*figures, start=today, name="Town", time_unit="min", distance_unit="km"))
    assert capsys.readouterr().out.splitlines() == [
        "Town: 1 customer",
        "Distances: straight lines, exact (not rounded)",
        "Detours:   allowed",
        "Balance:   the gap between the longest and the shortest route, by duration",
        "",
        "Plan  Distance  Extra     Balance  Routes  Detour",
        "   1  1,000 km         3 h 10 min       1    none  cheapest",
        "   3  1,010 km   1.0%         2 h       1    none  within 1/2%",
        "   4  1,021 km   2.1%      25 min       1    none  within 5%, suggested",
        "   5  1,090 km   9.0%      20 min       1   12 km  within 10%",
        "   6  1,500 km  50.0%       1 min       1  300 km  most balanced",
        "      1,100 km  10.0%  2 h 10 min       1    none  today (infeasible)",
        "",
        "Suggested: plan 4 of 6. For 2.1% more distance, the gap between the longest and the shortest route "
        "falls from 3 h 10 min to 25 min.",
        "Today's plan: distance 1,100 km, balance 2 h 10 min, 1 route. Plans 3 to 5 beat it on both counts.",
        "It is infeasible:",
        "  - route 2: its load 9 is above the capacity 6",
        "",
        "The routes in plan 4:",
        "Stops  Distance    Duration",
        "    1   91.8 km  1 h 32 min  Route 1",
        "",
    ]


def test_names_show_as_typed_and_cannot_steer_or_break_the_terminal(monkeypatch):
    terminal = io.TextIOWrapper(io.BytesIO(), "ascii", write_through=True)
    monkeypatch.setattr(sys, "stdout", terminal)
    print_summary(figures_only((1, 1), name="[red]</b>{{7*7}} :smile: \x1b[2J é"))
    assert terminal.buffer.getvalue().startswith(rb"[red]</b>{{7*7}} :smile: \x1b[2J \xe9: 1 customer")
