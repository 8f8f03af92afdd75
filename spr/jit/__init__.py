"""The numba toolkit. It knows nothing of routing."""
