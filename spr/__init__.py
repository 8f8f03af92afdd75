"""Fair vehicle routing: the whole trade-off between total distance and route balance."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from spr.model.version import __version__

if TYPE_CHECKING:
    from spr.algorithm import SPR
    from spr.comparison import compare
    from spr.front.front import Front
    from spr.io import read_instance
    from spr.model.breaks import Break
    from spr.model.errors import SprError
    from spr.model.instance import Instance
    from spr.model.plan import Plan
    from spr.model.vehicle import Vehicle
    from spr.problems import VRPRB

__all__ = [
    "SPR",
    "VRPRB",
    "Break",
    "Front",
    "Instance",
    "Plan",
    "SprError",
    "Vehicle",
    "__version__",
    "compare",
    "read_instance",
]

# Imported on first use: commands that only read a front need neither numba nor pymoo.
_HOMES = {
    "SPR": "spr.algorithm",
    "VRPRB": "spr.problems",
    "Front": "spr.front.front",
    "Instance": "spr.model.instance",
    "Plan": "spr.model.plan",
    "SprError": "spr.model.errors",
    "Break": "spr.model.breaks",
    "Vehicle": "spr.model.vehicle",
    "compare": "spr.comparison",
    "read_instance": "spr.io",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'spr' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
