"""The answer: a front, choosing a plan, its file, its sheets and its wording."""
