"""Running the solver for a study: one clock for many solves, and the cheapest of tied designs."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from threading import Event

from cubage.model.model import Model
from cubage.solver.result import Result, Status
from cubage.solver.solve import solve
from cubage.study.designs import Candidate, Point
from cubage.study.formulation import Formulation
from cubage.study.goals import COST, Measure
from cubage.study.variables import literal

OnProgress = Callable[[str, int, int], None]

_TIES_LISTED = 12
_SHORTEST_SOLVE = 1e-3
# Irrational figures are known to 50 digits, so closer than this they count as equal.
_BLUR = Fraction(1, 10**40)


class Effort:
    """The time limit, stop event and progress callback that a run of solves shares."""

    def __init__(
        self,
        time_limit: float | None = None,
        stop: Event | None = None,
        progress: OnProgress | None = None,
    ) -> None:
        self._deadline = None if time_limit is None else time.monotonic() + time_limit
        self._stop = stop
        self._progress = progress
        self.solves = 0
        self.complete = True

    def portion(self, shares: int) -> "Effort":
        """A fresh count, with one of `shares` equal parts of the time that is left."""
        left = self._seconds_left()
        return Effort(None if left is None else left / shares, self._stop, self._progress)

    def goes_on(self, label: str, done: int, total: int) -> bool:
        """Report progress, and say whether there is time for more."""
        if self._progress:
            self._progress(label, done, total)
        left = self._seconds_left()
        if (left is not None and left <= 0) or (self._stop and self._stop.is_set()):
            self.complete = False
        return self.complete

    def solve(self, model: Model, start: Iterable[Point] = (), ties: int = 1) -> Result:
        left = self._seconds_left()
        result = solve(
            model,
            time_limit=None if left is None else max(left, _SHORTEST_SOLVE),
            max_solutions=ties,
            start=list(start),
            stop=self._stop,
        )
        self.solves += 1
        self.complete &= result.status in (Status.OPTIMAL, Status.INFEASIBLE)
        return result

    def best(self, model: Model, start: Iterable[Point] = ()) -> Candidate | None:
        """Any one best design."""
        solutions = self.solve(model, start).solutions
        return Candidate.at(solutions[0], model) if solutions else None

    def _seconds_left(self) -> float | None:
        return None if self._deadline is None else self._deadline - time.monotonic()


@dataclass(frozen=True)
class Optimum:
    result: Result
    candidate: Candidate | None
    tie_settled: bool = True


def find_optimum(study: Formulation, effort: Effort) -> Optimum:
    """The best design; among equals the cheapest, or the largest where cost is the goal."""
    result = effort.solve(study.base, ties=_TIES_LISTED)
    if not result.solutions:
        return Optimum(result, None)
    second = study.capacity if study.goal is COST else COST
    tied = [Candidate.at(point, study.base) for point in result.solutions]
    best = max(tied, key=lambda candidate: second.sign * candidate[second])
    if result.all_solutions or result.status is not Status.OPTIMAL:
        return Optimum(result, best)
    level = {"as_good": as_good_as(study.goal, best[study.goal])}
    among_ties = effort.solve(
        study.model((second.sense, second.name), conditions=level), [best.point]
    )
    if among_ties.solutions:
        best = Candidate.at(among_ties.solutions[0], study.base)
    return Optimum(result, best, among_ties.status is Status.OPTIMAL)


def blurred(value: Fraction, direction: int) -> Fraction:
    """The value moved up or down by too little to pass any figure that really differs from it."""
    return value + direction * abs(value) * _BLUR if value.denominator > 10**20 else value


def better_than(measure: Measure, value: Fraction) -> str:
    sign = ">" if measure.sign > 0 else "<"
    return f"{measure.name} {sign} {literal(blurred(value, measure.sign))}"


def as_good_as(measure: Measure, value: Fraction) -> str:
    sign = ">=" if measure.sign > 0 else "<="
    return f"{measure.name} {sign} {literal(blurred(value, -measure.sign))}"


def gain(measure: Measure, value: Fraction, over: Fraction) -> Fraction:
    """How much better one value is than another; zero where it is no better."""
    is_better = measure.sign * (value - blurred(over, measure.sign)) > 0
    return abs(value - over) if is_better else Fraction(0)
