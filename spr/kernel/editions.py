"""The kernel's editions. Each has all the code of the one before it. An instance runs in the first that fits."""

from spr.jit.editions import from_edition

BASIC, PLAIN, FLEET, DAY = range(4)  # the first is for plain instances that allow detours

WITH_SHORTENING = from_edition(PLAIN)
WITH_FLEET = from_edition(FLEET)
WITH_DAY = from_edition(DAY)  # breaks, several windows, setup, shipments, reloads, priced legs
