"""Which way the objective and each constraint move as a variable grows."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import IntFlag
from typing import NamedTuple

from cubage.model.problem import Constraint, Problem
from cubage.solver.kernels import kernels
from cubage.solver.lowering.lowered import Lowered, lower
from cubage.solver.monotonicity.slopes import Slopes, slopes_of

_MOST_NODES_TO_RECHECK = 3000  # each side takes a pass over all of them

Lowering = Callable[[Problem], Lowered]


class Direction(IntFlag):
    """The ways in which a value may move."""

    FLAT = 0
    RISES = 1
    FALLS = 2
    UNKNOWN = 3

    def reversed(self) -> "Direction":
        return Direction(self >> 1 | (self & 1) << 1)


@dataclass(frozen=True)
class Trend:
    directions: Mapping[int, Direction]  # by variable; flat where it is left out
    strict: frozenset[int] = frozenset()  # every step of these variables changes the value

    def __getitem__(self, variable: int) -> Direction:
        return self.directions.get(variable, Direction.FLAT)

    def reversed(self) -> "Trend":
        return Trend({j: way.reversed() for j, way in self.directions.items()}, self.strict)


class Side(NamedTuple):
    """One side of a row. Its slack, facing × node − limit, may not be below zero."""

    node: int
    facing: int
    limit: float
    sure_limit: float  # from here on it certainly holds
    trend: Trend  # of the slack


class Trends:
    """Of a lowered problem's score, and of those sides of its rows that a point may break."""

    def __init__(self, lowered: Lowered) -> None:
        self._variables = list(range(len(lowered.firsts)))
        roots = [*self._variables, lowered.output, *(row.node for row in lowered.rows)]
        self._nodes = lowered.program.beneath(roots)
        self._box = lowered.enclose(self._nodes)
        self._place = {node: place for place, node in enumerate(self._nodes)}
        self._ranges = {node: self._box.output_range(place) for node, place in self._place.items()}
        slopes = slopes_of(lowered.program, self._ranges)
        self.score = _trend(slopes[lowered.output])
        sides = []
        for node, low, high, sure_low, sure_high in lowered.rows:
            trend = _trend(slopes[node])
            if sure_low > -math.inf:
                sides.append(Side(node, 1, low, sure_low, trend))
            if sure_high < math.inf:
                sides.append(Side(node, -1, -high, -sure_high, trend.reversed()))
        self.sides = [side for side in sides if not self._always_holds(side)]

    def slack(self) -> Trend:
        """Of all the constraints together: where it falls, growing can only break them."""
        ways: dict[int, Direction] = {}
        for side in self.sides:
            for variable, way in side.trend.directions.items():
                ways[variable] = ways.get(variable, Direction.FLAT) | way
        return Trend(ways)

    def _always_holds(self, side: Side) -> bool:
        if len(self._nodes) > _MOST_NODES_TO_RECHECK:
            return False
        for variable in self._variables:
            low, high = self._ranges[variable]
            way = side.trend[variable]
            self._box.set_variable(
                variable,
                high if way == Direction.FALLS else low,
                low if way == Direction.RISES else high,
            )
        kernels.enclose_rows(self._box)
        ends = self._box.output_range(self._place[side.node])
        return min(side.facing * end for end in ends) >= side.sure_limit


def formula_trend(problem: Problem, node: int, lower: Lowering = lower) -> Trend:
    return Trends(lower(replace(problem, maximize=True, objective=node, constraints=()))).score


def constraint_trend(problem: Problem, constraint: Constraint, lower: Lowering = lower) -> Trend:
    """Of its slack, counting the conditions under which it is defined."""
    a_variable = next(k for k, node in enumerate(problem.graph.nodes) if node.op == "variable")
    return Trends(lower(replace(problem, objective=a_variable, constraints=(constraint,)))).slack()


def _trend(slopes: Slopes) -> Trend:
    return Trend(
        {j: Direction((slope.high > 0) | (slope.low < 0) << 1) for j, slope in slopes.items()},
        frozenset(j for j, slope in slopes.items() if slope.low > 0 or slope.high < 0),
    )
