"""The objectives and the rules of a run, as a front's settings name them."""

from collections.abc import Mapping
from typing import NamedTuple, Self

Settings = Mapping[str, object]

_OWN = "custom:"  # goes before the name of a user's function


class Objectives(NamedTuple):
    """The names in a front's settings. A user's functions are not saved, so their names are all there is.

    Parameters
    ----------
    cost
        `distance`, or `custom:` and a function's name.
    workload, balance
        A built-in name, or `custom:` and a function's name.
    rule, excess
        A function's name, or nothing.
    """

    cost: str = "distance"
    workload: str = "duration"
    balance: str = "range"
    rule: str = ""
    excess: str = ""

    @classmethod
    def of(cls, settings: Settings) -> Self:
        """Read the names, with the default for each that is missing.

        Parameters
        ----------
        settings
            A front's settings.
        """
        return cls(**{key: str(settings[key]) for key in cls._fields if settings.get(key)})

    @property
    def own_cost(self) -> bool:
        """Whether the cost is a user's function."""
        return self.cost.startswith(_OWN)

    @property
    def own_workload(self) -> bool:
        """Whether the workload is a user's function."""
        return self.workload.startswith(_OWN)

    @property
    def has_route_function(self) -> bool:
        """Whether a user's function judges routes, and so has a say in what a detour is."""
        return self.own_cost or self.own_workload or bool(self.rule or self.excess)


def shown_name(setting: str, role: str) -> str:
    """The name that outputs give to a setting.

    Parameters
    ----------
    setting
        A field of `Objectives`.
    role
        What it is, such as "cost". It stands in for a function without a name.
    """
    name = setting.removeprefix(_OWN)
    return f"custom {role}" if name in ("", "<lambda>") else name
