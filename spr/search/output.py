"""The columns that `verbose=True` prints."""

from typing import Any

from pymoo.util.display.column import Column
from pymoo.util.display.output import Output


class FrontOutput(Output):
    def __init__(self) -> None:
        super().__init__()
        self._figures = [Column(name) for name in ("plans", "best cost", "best balance")]
        self.columns += self._figures

    def update(self, algorithm: Any) -> None:
        super().update(algorithm)
        front = algorithm.parts.findings.best.feasible()
        figures = (front.size, front.costs[0], front.balances[-1]) if front.size else (0, None, None)
        for column, figure in zip(self._figures, figures, strict=True):
            column.set(figure)
