"""The rules of a working day, as options and a fleet table give them: breaks, reloads, a margin, a start time."""
