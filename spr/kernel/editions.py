"""The kernel's editions. Each has all the code of the one before it. An instance runs in the first that fits."""

from spr.jit.editions import from_edition

PLAIN, FLEET, DAY = range(3)

WITH_FLEET = from_edition(FLEET)
WITH_DAY = from_edition(DAY)  # breaks, several windows, setup, shipments, reloads, priced legs
