"""A small stop list with a small fleet table, to which a test adds the columns that it is about."""

import dataclasses
import warnings

import numpy as np
import pytest

from spr import SprError, read_instance
from spr.model.metrics import Matrix
from tests.io.lists import town


def crew(columns):
    """Ida and Jon. Each column's two cells are separated by a bar; one alone holds for both."""
    rows = [{"name": "Ida"}, {"name": "Jon"}]
    for title, written in columns.items():
        for row, cell in zip(rows, (written.split("|") * 2)[:2], strict=True):
            row[title] = cell
    return rows


def read(source, **options):
    """The instance, whose `warnings` the test looks at."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        return read_instance(source, **options)


def day(stops=None, fleet=None, **options):
    return read(town(stops or {}), fleet=crew(fleet or {}), **options)


def refused(stops=None, fleet=None, **options):
    with pytest.raises(SprError) as caught:
        day(stops, fleet, **options)
    return str(caught.value)


def described(instance):
    """All that the solver sees of the fleet, in a form that can be compared."""

    def plain(value):
        if isinstance(value, Matrix):
            value = value.values
        return value.tolist() if isinstance(value, np.ndarray) else value

    fields = [field.name for field in dataclasses.fields(instance.drivers[0])]
    return [
        {name: plain(value) for name in fields if (value := getattr(driver, name)) is not instance.distances}
        for driver in instance.drivers
    ]
