import json

import pytest

from spr import Instance
from spr.front.instance_record import from_record, to_record

POINTS = [(0, 0), (3, 4)]


def saved_and_loaded(instance, **changes):
    return from_record(json.loads(json.dumps(to_record(instance, [((1,), 0)]))) | changes)


@pytest.mark.parametrize("warnings", [(), ("'Volume' is not obeyed.", "The depot is a guess.")])
def test_warnings_about_the_input_are_saved_with_the_instance(warnings):
    assert saved_and_loaded(Instance.from_coordinates(POINTS, warnings=warnings)).warnings == warnings


@pytest.mark.parametrize("damage", ["one text", [1], None])
def test_damaged_warnings_are_refused(damage):
    with pytest.raises(ValueError, match="warnings"):
        saved_and_loaded(Instance.from_coordinates(POINTS), warnings=damage)
