import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.io.osrm_town import osrm, road_cache, start_osrm  # noqa: F401 (fixtures)

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of public benchmark instances."""
    folder = os.environ.get("SPR_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("needs the public benchmark instances: set SPR_DATA to their folder")
    return Path(folder).resolve()
