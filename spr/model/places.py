"""Tells which nodes lie at one place."""

import hashlib

import numpy as np

from spr.model.metrics import Euclidean, GreatCircle, Metric


def place_key(distances: Metric, node: int, nodes: int) -> bytes:
    """Equal for nodes with the same coordinates, or in a matrix with the same way to and from the first `nodes`."""
    if isinstance(distances, Euclidean | GreatCircle):
        return (distances.points[node] + 0.0).tobytes()  # adding 0 makes -0 into 0
    others = np.arange(nodes)
    outward = distances.between(node, others)
    if np.count_nonzero(outward == 0) < 2:
        return str(node).encode()
    return hashlib.sha256(np.append(outward, distances.between(others, node)).tobytes()).digest()
