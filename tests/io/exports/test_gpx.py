import dataclasses

import gpxpy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spr import Instance, SprError
from spr.front.roads import encoded
from spr.io.exports import write_plan
from tests.io.exports.days import any_plan, checked
from tests.report.fleet_samples import crew, dealt_front
from tests.report.samples import HOSTILE, front_of, grid, town


def read_back(front, folder):
    write_plan(front, folder / "plan.gpx")
    return gpxpy.parse((folder / "plan.gpx").read_bytes().decode())


def positions(points):
    return [[point.latitude, point.longitude] for point in points]


def test_gpxpy_finds_each_route_with_its_stops_their_names_and_their_notes(tmp_path):
    front = front_of(town())
    found = read_back(front, tmp_path)
    assert (found.version, found.name, found.tracks) == ("1.1", front.instance.name, [])
    for route, customers in zip(found.routes, front.pick().routes, strict=True):
        nodes = [0, *customers, 0]
        assert positions(route.points) == front.instance.coordinates[nodes].tolist()
        assert [point.name for point in route.points] == [front.instance.names[node] for node in nodes]
        assert f"Note: =note {customers[0] - 1}\n" in route.points[1].description
        assert "Waiting: 0 min" in route.description
    assert len(found.waypoints) == 24 and {point.name for point in found.waypoints} >= set(HOSTILE)


def test_a_fleets_routes_bear_their_drivers_names_and_stops_left_out_are_waypoints(tmp_path):
    front = dealt_front(crew(HOSTILE[:5]), 1)
    found = read_back(front, tmp_path)
    assert [route.name for route in found.routes] == [HOSTILE[vehicle] for vehicle in front[0].vehicles]
    left_out = [point for point in found.waypoints if point.type == "left out"]
    for point, (customer, cause) in zip(left_out, front.left_out().items(), strict=True):
        assert point.name == f"Shop {customer}" and cause in point.description


def test_a_track_follows_the_roads_that_the_front_has(tmp_path):
    instance = Instance.from_coordinates([(-1, 179.5), (0.00001, 180)], geographic=True)
    front = dataclasses.replace(checked(instance, [1]), roads={(0, 1): encoded([(-0.5, 179.6)])})
    (track,) = read_back(front, tmp_path).tracks
    assert positions(track.segments[0].points) == [[-1, 179.5], [-0.5, 179.6], [0.00001, -180], [-1, 179.5]]
    assert "e-" not in (tmp_path / "plan.gpx").read_text()


@pytest.mark.parametrize("seed", range(12))
def test_any_plan_keeps_its_reloads_its_breaks_and_its_faults(seed, tmp_path):
    front = any_plan(seed)
    found = read_back(front, tmp_path)
    for route, visits in zip(found.routes, front[0].visits, strict=True):
        points = [point for point in route.points if point.type not in ("start", "end")]
        assert positions(points) == front.instance.coordinates[list(visits)].tolist()
    assert found.description.splitlines()[1:] == list(front[0].faults)
    write_plan(front, tmp_path / "plan.csv")
    told = "".join(point.description for route in found.routes for point in route.points)
    assert told.count("Activity: break") == (tmp_path / "plan.csv").read_text().count(",break,")


@settings(max_examples=40)
@given(text=st.text(st.characters(exclude_categories=["Cs", "Cc"], exclude_characters="\ufffe\uffff")))
def test_any_name_reads_back_as_typed(text, tmp_path_factory):
    name = f"<a>]]>&#0;{text}."
    front = checked(town(1, names=["Depot", name]), [1])
    assert read_back(front, tmp_path_factory.getbasetemp()).waypoints[0].name == name


def test_what_xml_cannot_hold_is_written_as_an_escape(tmp_path):
    front = checked(town(1, names=["Depot", "a\x00b\x1b[2J\uffff\ud800\r\nc\td"]), [1])
    assert read_back(front, tmp_path).waypoints[0].name == "a\\x00b\\x1b[2J\\uffff\\ud800\r\nc\td"


def test_points_on_a_plane_are_refused(tmp_path):
    with pytest.raises(SprError, match="GPX needs latitudes and longitudes"):
        write_plan(front_of(grid()), tmp_path / "plan.gpx")
