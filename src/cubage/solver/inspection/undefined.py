"""Where a formula is undefined, which the paper's condition C3 rules out."""

from dataclasses import replace
from math import prod
from typing import NamedTuple

from cubage.formula.evaluation import Failure, at_rising_precision
from cubage.formula.printing import unparse
from cubage.model.problem import Point, Problem
from cubage.model.variables import Setting
from cubage.solver.inspection.ranges import lowering_for, on_a_grid
from cubage.solver.inspection.samples import sample_points
from cubage.solver.monotonicity.directions import Trends

_MOST_STEPS = 40_000  # of exact arithmetic, for one formula
_MOST_POINTS = 1000


class Hole(NamedTuple):
    """Without a point, the formula is only not proved to be defined everywhere."""

    formula: str
    point: dict[str, Setting] | None
    cause: str = ""  # the part of the formula that fails there


def find_hole(problem: Problem, label: str, node: int) -> Hole | None:
    if not Trends(lowering_for(problem)(replace(problem, objective=node, constraints=()))).sides:
        return None
    is_counted, problem = not problem.uncounted, on_a_grid(problem)
    steps = problem.evaluator.steps_for([node])

    def failure_at(point: Point) -> Failure | None:
        def ask(bits: int) -> Failure | None:
            value = problem.values_at(point, steps, bits)[node]
            problem.evaluator.known(value)
            return value if isinstance(value, Failure) else None

        return at_rising_precision(ask)

    most = max(6, min(_MOST_POINTS, _MOST_STEPS // (len(steps) + len(problem.variables))))
    for point in sample_points(problem, most):
        if (failure := failure_at(point)) is not None:
            origin = problem.graph.origins[failure.node]
            return Hole(label, problem.settings_at(point), unparse(origin[1]) if origin else "")
    was_all_tried = prod(variable.domain.count for variable in problem.variables) <= most
    return None if was_all_tried and is_counted else Hole(label, None)
