"""What the page and the plots draw alike."""

import math

import numpy as np

from spr.front.front import Front
from spr.front.suggestion import last_useful, suggested
from spr.model.instance import Instance
from spr.model.metrics import Floats

# From Okabe and Ito's and Paul Tol's schemes for colour-blind readers, without those too pale for a line.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#332288", "#D55E00", "#56B4E9", "#882255", "#999933")
# Past this share of the balance to be gained, a front is only a flat tail.
MOST_OF_THE_GAIN = 0.98


def map_points(instance: Instance) -> tuple[Floats, float]:
    """(east, north) for each node, and how much longer a unit of north is than a unit of east.

    Parameters
    ----------
    instance
        An instance with coordinates.
    """
    assert instance.coordinates is not None
    if not instance.geographic:
        return instance.coordinates, 1.0
    north, east = instance.coordinates.T
    east = east[0] + (east - east[0] + 180) % 360 - 180  # keeps stops across the date line together
    middle = math.radians((north.min() + north.max()) / 2)
    return np.column_stack([east, north]), 1 / max(math.cos(middle), 0.01)


def useful_plans(plans: Front) -> int:
    """How many plans, from the cheapest on, a first look at a front should show.

    Parameters
    ----------
    plans
        A front's plans, cheapest first.
    """
    if len(plans) == 1:  # a checked plan stands alone, and its figures may be infinite
        return 1
    last = last_useful(plans)
    nearly = plans[0].balance - MOST_OF_THE_GAIN * (plans[0].balance - plans[last].balance)
    flat = next(place for place, plan in enumerate(plans) if plan.balance <= nearly)
    its_price = plans[suggested(plans)].cost - plans[0].cost
    around_suggested = sum(plan.cost - plans[0].cost <= 2 * its_price for plan in plans) - 1
    return min(len(plans), max(min(max(flat, around_suggested), last) + 1, 2))
