"""Cells as people write them. Nothing here knows which table a cell is in."""
