"""Where fetched data is kept between runs."""

import os
from pathlib import Path

import platformdirs


def cache_folder(name: str) -> Path:
    """The folder for one kind of data. It may not exist yet.

    Parameters
    ----------
    name
        The kind, such as "osrm".
    """
    return Path(os.environ.get("SPR_CACHE") or platformdirs.user_cache_dir("spr")) / name
