"""Compiled changes to a plan, which operators and annealing chains share."""
