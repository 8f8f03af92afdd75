"""The most memory that a process has held."""

import math
import re
from contextlib import suppress
from pathlib import Path


def peak_mb(process: int | str = "self") -> float:
    """From VmHWM, since ru_maxrss would count the parent's memory too. NaN where /proc does not tell."""
    with suppress(OSError, IndexError):
        return int(re.findall(r"VmHWM:\s+(\d+)", Path(f"/proc/{process}/status").read_text())[0]) / 1024
    return math.nan
