"""Runs annealing tasks on threads, executors and Dask."""
