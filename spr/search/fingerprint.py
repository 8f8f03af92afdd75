"""Tells whether a checkpoint belongs to an instance."""

import dataclasses
import hashlib
from typing import Any

import numpy as np

from spr.model.instance import Instance


def fingerprint(instance: Instance) -> str:
    """A digest of all that the search reads from an instance. Checkpoints depend on it staying as it is."""
    digest = hashlib.sha256()
    parts: list[Any] = [
        instance.demands,
        instance.service_times,
        instance.time_windows,
        instance.capacity,
        instance.max_duration,
        instance.vehicles,
        instance.use_all_vehicles,
        instance.open_routes,
        instance.detours,
        instance.speed,
    ]
    for metric in filter(None, (instance.distances, instance.durations)):
        parts += [
            type(metric).__name__,
            *(getattr(metric, field.name) for field in dataclasses.fields(metric)),
        ]
    for part in parts:
        digest.update(part.astype("<f8").tobytes() if isinstance(part, np.ndarray) else repr(part).encode())
    return digest.hexdigest()
