import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
import typer
from typer.testing import CliRunner

from spr.cli.instance_options import InstanceOptions
from spr.cli.option_groups import with_option_groups
from spr.model.errors import SprError
from spr.model.units import parse_span

EXAMPLES = Path(__file__).parents[2] / "examples"


def run(*arguments):
    read = []

    def command(file: str, options: InstanceOptions):
        read.append(options.read(file))

    app = typer.Typer()
    app.command()(with_option_groups(command))
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert not result.stdout
    return read[0], result.stderr


def test_it_says_what_was_understood():
    path = EXAMPLES / "stops.csv"
    _, said = run(path, "--vehicles", 5, "--use-all-vehicles", "--max-duration", "8h")
    assert said.splitlines() == [
        f"Read:      {path}, 80 stops and the depot",
        "Columns:   name = 'name', lat = 'lat', lon = 'lon', demand = 'demand'",
        "Depot:     row 2 (Depot), by its name",
        "Distances: great circle, as the crow flies",
        "Times:     at 40 km/h",
        "Units:     distance in km, time in minutes",
        "Rules:     routes of at most 8 h, exactly 5 vehicles, no detours",
    ]


def test_options_reach_the_instance(tmp_path):
    path = tmp_path / "stops.csv"
    path.write_text("name,Ost,y,Kg\nA,0,0,7\nB,1,1,0\n")
    options = (
        "--column x=Ost --column demand=Kg --depot B --capacity 8 --open-routes --detours --round nearest"
    )
    instance, said = run(path, *options.split(), "--speed", 30, "--service-time", "90s")
    assert (instance.names, instance.demands[1], instance.service_times[1]) == (("B", "A"), 7, 1.5)
    assert (instance.travel_time(0, 1), instance.travel_time(1, 0)) == (2, 0)
    assert "rounded to the nearest" in said
    assert "capacity 8, open routes, detours allowed" in said


def test_a_fleet_is_shown_by_kind_and_its_options_reach_the_instance(tmp_path):
    path = tmp_path / "drivers.csv"
    path.write_text("name,count,capacity,shift,FTE\nVan,4,150,,1\nIda,1,90,8-12,0.5\n")
    options = ["--fleet", path, "--fleet-column", "share=FTE", "--serve-most", "--ignore-idle"]
    instance, said = run(EXAMPLES / "stops.csv", *options)
    assert (instance.serve_most, instance.idle_counts) == (True, False)
    assert said.splitlines()[-5:] == [
        "Loads:     'demand' against 'capacity'",
        "Fleet:     5 vehicles",
        "             Van 1, Van 2, Van 3 and 1 more: takes 150",
        "             Ida: takes 90, out from 08:00, done by 12:00, share 0.5",
        "Rules:     stops that do not fit are left out, no detours",
    ]
    assert InstanceOptions(fleet=path).input_files("stops.csv") == [Path("stops.csv"), path]


def test_a_name_is_shown_as_typed_and_cannot_drive_the_terminal(tmp_path):
    path = tmp_path / "stops.csv"
    path.write_text("name,x,y,demand\n[red]A\x1b[2J,0,0,1\nB\x1b[2J,1,1,5\n")
    assert "Warning: " + rf"{path}, row 2 ([red]A\x1b[2J)" in run(path, "--capacity", 5)[1]
    with pytest.raises(SprError, match=r"row 3 \(B\\x1b\[2J\)"):
        run(path, "--capacity", 4)


def test_a_column_needs_a_role():
    with pytest.raises(SprError, match="demand=Kg"):
        run(EXAMPLES / "stops.csv", "--column", "Kg")


def test_a_list_that_is_only_checked_needs_no_limit():
    assert InstanceOptions().read(str(EXAMPLES / "stops.csv"), to_solve=False).n_customers == 80


def test_the_inputs_include_the_matrices_and_a_benchmark_in_spr_data(tmp_path, monkeypatch):
    (tmp_path / "CMT1.vrp").touch()
    monkeypatch.setenv("SPR_DATA", str(tmp_path))
    assert InstanceOptions(durations=Path("t.csv")).input_files("CMT1") == [
        tmp_path / "CMT1.vrp",
        Path("t.csv"),
    ]


@pytest.mark.parametrize(
    "text", ["1.5h", "1,5 h", "90min", "1h30", "1 h 30 min", "1:30", "01:30:00", "5400s", "90"]
)
def test_ninety_minutes(text):
    assert parse_span(text) == 90


@pytest.mark.parametrize("text", ["", "h", "-5min", "1:75", "8 days", "1,500 min", "nan"])
def test_what_is_no_length_of_time(text):
    with pytest.raises(SprError, match="not a length of time"):
        parse_span(text)


def test_reading_a_vrplib_file_imports_nothing_heavy():
    script = f"import sys, spr; spr.read_instance({str(EXAMPLES / 'sample.vrp')!r}); print(*sys.modules)"
    imported = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"httpx", "pooch", "python_calamine", "charset_normalizer", "scipy", "numba"}.intersection(
        imported
    )


def test_warnings_go_to_standard_error_until_they_are_silenced_or_made_errors(tmp_path):
    path = tmp_path / "stops.csv"
    path.write_text("name,lat,lon,Prio,Tail lift\nKiln,-33.4,-70.6,1,x\nLoft,-33.5,-70.7,2,\n")
    options = [path, "--max-duration", "8h", "--depot", "-33.45,-70.65"]
    instance, said = run(*options)
    assert (instance.n_customers, len(instance.warnings)) == (2, 2)
    assert said.splitlines()[-2:] == [f"Warning: {warning}" for warning in instance.warnings]
    with pytest.raises(SprError, match="'Prio' is not obeyed"):
        run(*options, "--strict")
    assert (
        "Warning" not in run(*options, "--strict", "--column", "info=Prio", "--column", "info=Tail lift")[1]
    )


def test_hidden_rows_are_left_out_on_request(tmp_path):
    book = openpyxl.Workbook()
    for row in (["name", "x", "y"], ["Depot", 0, 0], ["Kiln", 1, 1], ["Loft", 2, 2]):
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    book.save(tmp_path / "stops.xlsx")
    options = [tmp_path / "stops.xlsx", "--max-duration", 99]
    assert "--skip-hidden" in run(*options)[1]
    assert run(*options, "--skip-hidden", "--strict")[0].names == ("Depot", "Loft")
