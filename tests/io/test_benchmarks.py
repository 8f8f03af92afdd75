import hashlib
from collections import Counter

import pytest

from spr import read_instance
from spr.io import benchmarks
from tests.io.forms import refusal
from tests.io.servers import serving
from tests.io.test_vrplib import SMALL


@pytest.fixture
def server(monkeypatch, cache):
    """Stands in for the benchmarks' host, and holds a small file under the name of X-n101-k25."""
    reply = [200, SMALL.encode()]
    monkeypatch.delenv("SPR_DATA", raising=False)
    monkeypatch.setattr(
        benchmarks, "checksums", lambda: {"X-n101-k25.vrp": hashlib.sha256(SMALL.encode()).hexdigest()}
    )
    with serving(lambda path: reply) as (url, asked):
        monkeypatch.setattr(benchmarks, "SERVER", url)
        yield reply, asked


@pytest.mark.parametrize(
    ("name", "rounding"),
    {"CMT1": "none", "x-n101-k25": "nearest", "Leuven1": "nearest", "RC101": "truncate1"}.items(),
)
def test_a_name_is_found_in_spr_data_and_gets_the_rounding_of_its_set(
    data, server, monkeypatch, name, rounding
):
    monkeypatch.setenv("SPR_DATA", str(data))
    instance = read_instance(name)
    assert (instance.name.lower(), instance.rounding, server[1]) == (name.lower(), rounding, [])
    assert read_instance(name, rounding="none").rounding == "none"


def test_the_checksums_are_those_of_the_public_files(data):
    digests = benchmarks.checksums()
    at_hand = [path for path in data.rglob("*") if path.name in digests]
    assert len(at_hand) >= 25
    for path in at_hand:
        assert hashlib.sha256(path.read_bytes()).hexdigest() == digests[path.name]


def test_every_set_is_offered_whole():
    names = [file.partition(".")[0] for file in benchmarks.checksums()]
    offered = Counter(benchmarks.benchmark_called(name.lower()).folder.split("/")[-1] for name in names)
    assert offered == {"CVRP": 14 + 20 + 100, "XXL": 10, "Vrp-Set-Solomon": 56}


@pytest.mark.parametrize(
    ("name", "nearest"),
    {
        "X-n101-k26": "X-n101-k25",
        "C110": "C10",
        "golden_21": "Golden_2",
        "CMT0": "CMT10",
        "Ghent3": "Ghent",
    }.items(),
)
def test_a_name_that_does_not_exist_gets_the_nearest_and_no_address(name, nearest, monkeypatch):
    monkeypatch.delenv("SPR_DATA", raising=False)
    message = refusal(name)
    assert "no such benchmark" in message and nearest in message and "http" not in message


def test_a_benchmark_is_downloaded_once_from_its_pinned_commit(server):
    assert [read_instance("X-n101-k25").distance(0, 1) for _ in range(2)] == [23, 23]
    assert server[1] == ["/PyVRP/Instances/1445e12e99fc8c252994e45c902ed61db645fa58/CVRP/X-n101-k25.vrp"]


def test_a_download_with_the_wrong_checksum_is_discarded(server, cache):
    server[0][1] += b" "
    assert "wrong checksum" in refusal("X-n101-k25")
    assert not list(cache.rglob("*.vrp"))


def test_without_a_download_it_says_what_to_fetch_and_where_to_put_it(server):
    server[0].clear()
    assert "/CVRP/X-n101-k25.vrp, and put it in a folder that you name in SPR_DATA" in refusal("X-n101-k25")


def test_a_file_of_that_name_comes_first(server, write, monkeypatch):
    monkeypatch.chdir(write(SMALL, "CMT1").parent)
    assert read_instance("CMT1").name == "GEOFF"
