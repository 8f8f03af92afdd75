"""Annealing chains: their aims, their cooling, their step, and the joining of their routes."""
