"""The best points so far, judged in exact arithmetic. Every method's answer passes through here."""

from fractions import Fraction
from typing import Protocol

from cubage.formula.evaluation import at_rising_precision
from cubage.formula.reals import PRECISIONS, Real, reported, sign
from cubage.model.problem import Point
from cubage.model.variables import Setting


class Judge(Protocol):
    """What is needed of a problem, whether it is made of formulas or of black boxes."""

    @property
    def maximize(self) -> bool: ...

    def objective_at(self, point: Point, bits: int, *, if_feasible: bool = True) -> Real | None: ...

    def settings_at(self, point: Point) -> dict[str, Setting]: ...


class Incumbents:
    def __init__(self, judge: Judge, max_solutions: int) -> None:
        self.judge = judge
        self.max_solutions = max_solutions
        self.points: dict[Point, None] = {}  # the ties, in the order found
        self._values: dict[int, Real] = {}  # the best value, by precision

    @property
    def keeps_ties(self) -> bool:
        return self.max_solutions > 1

    @property
    def ties_closed(self) -> bool:
        """Whether only a better point is of use. One tie too many shows the list is partial."""
        return len(self.points) > (self.max_solutions if self.keeps_ties else 0)

    @property
    def value(self) -> Real | None:
        return self._values.get(PRECISIONS[0])

    def offer(self, point: Point) -> int | None:
        """Keep the point if it is worth it. Returns what `compare` does."""
        if point in self.points:
            return 0
        standing, values = self._measure(point, if_feasible=True)
        if standing == 1:
            self.points, self._values = {point: None}, values
        elif standing == 0 and not self.ties_closed:
            self.points[point] = None
        return standing

    def compare(self, point: Point, *, if_feasible: bool = True) -> int | None:
        """1 for better than the best, 0 for a tie, -1 for worse, None for infeasible."""
        return self._measure(point, if_feasible=if_feasible)[0]

    def _measure(self, point: Point, *, if_feasible: bool) -> tuple[int | None, dict[int, Real]]:
        def measure(bits: int) -> tuple[int | None, dict[int, Real]]:
            value = self.judge.objective_at(point, bits, if_feasible=if_feasible)
            if value is None:
                return None, {}
            standing = (
                sign(value - self._best(bits)) * (1 if self.judge.maximize else -1)
                if self.points
                else 1
            )
            return standing, {level: value for level in PRECISIONS if level <= bits}

        return at_rising_precision(measure)

    def _best(self, bits: int) -> Real:
        if bits not in self._values:
            value = self.judge.objective_at(next(iter(self.points)), bits)
            assert value is not None
            self._values[bits] = value
        return self._values[bits]

    def objective(self) -> Fraction | None:
        return at_rising_precision(lambda bits: reported(self._best(bits))) if self.points else None

    def listed(self) -> list[Point]:
        return sorted(self.points)[: self.max_solutions]
