"""Proofs by exact multipliers, for what is linear. They need no ends and leave no gap."""

from collections.abc import Collection, Iterator
from typing import Any

from flint import fmpq

from cubage.formula.reals import ONE, PRECISIONS, ZERO, precision
from cubage.model.problem import Point, Problem
from cubage.model.uncounted import RealRange, Uncounted
from cubage.model.variables import Range
from cubage.solver.continuous.elimination import CONSTANT, Echelon, Equation
from cubage.solver.continuous.tangents import Tangent, Tangents
from cubage.solver.lowering.translation import conjuncts

FACING = {"<": ONE, "<=": ONE, "==": ONE, ">=": -ONE, ">": -ONE}
_MOST_VARIABLES = 400

_Limit = tuple[bool, Any, dict[int, Any]]  # is an equation; value + slopes × a move is at most zero


def is_best_for_its_wholes(problem: Problem, point: Point) -> bool:
    """Whether the limits that it meets exactly add up to the objective."""
    domains = enumerate(variable.domain for variable in problem.variables)
    real = {
        j for j, d in domains if isinstance(d, RealRange) and (d.low is None or d.low != d.high)
    }
    with precision(PRECISIONS[1]):
        goal, limits = _linear_parts(problem, point, real)
    if goal is None or not _is_rational_line(goal):
        return False
    facing = ONE if problem.maximize else -ONE
    tight = [limit for limit in limits if not limit[1]]
    return _add_up_to(tight, {j: facing * slope for j, slope in goal.slopes.items()})


def has_a_contradiction(problem: Problem, point: Point) -> bool:
    """Whether the linear limits add up to 1 ≤ 0 (Farkas). Any point will do to work from."""
    with precision(PRECISIONS[1]):
        _, limits = _linear_parts(problem, point, range(len(point)))
    one = len(point)
    return _add_up_to([(e, v, slopes | {one: v}) for e, v, slopes in limits], {one: ONE})


def _is_rational_line(tangent: Tangent) -> bool:
    numbers = tangent.value, *tangent.slopes.values()
    return not tangent.curved and all(isinstance(number, fmpq) for number in numbers)


def _linear_parts(
    problem: Problem, point: Point, unknown: Collection[int]
) -> tuple[Tangent | None, list[_Limit]]:
    if len(unknown) > _MOST_VARIABLES:
        return None, []
    nodes = problem.graph.nodes
    stated = [k for k in conjuncts(problem) if nodes[k].op in FACING]
    settings = [v.domain.value(index) for v, index in zip(problem.variables, point, strict=True)]
    tangents = Tangents(problem, [problem.objective, *stated], settings, unknown, PRECISIONS[1])
    limits = list(_ends(problem, settings, unknown))
    for k in stated:
        if (excess := tangents.excess(k)) is not None and _is_rational_line(excess):
            facing = FACING[nodes[k].op]
            slopes = {j: facing * slope for j, slope in excess.slopes.items()}
            limits.append((nodes[k].op == "==", facing * excess.value, slopes))
    return tangents[problem.objective], limits


def _ends(problem: Problem, settings: list[Any], unknown: Collection[int]) -> Iterator[_Limit]:
    for j in unknown:
        domain = problem.variables[j].domain
        if isinstance(domain, Range):
            domain = RealRange(domain.start, domain.value(domain.count - 1))
        if isinstance(domain, Uncounted) and isinstance(settings[j], fmpq):
            for end, facing in ((domain.low, -ONE), (domain.high, ONE)):
                if end is not None:
                    yield False, facing * (settings[j] - end), {j: facing}


def _add_up_to(limits: list[_Limit], target: dict[int, Any]) -> bool:
    rows: dict[int, Equation] = {j: {CONSTANT: -v} for j, v in target.items() if v != ZERO}
    for number, (_, _, slopes) in enumerate(sorted(limits, key=lambda limit: not limit[0])):
        for j, slope in slopes.items():
            if slope:
                rows.setdefault(j, {})[number] = slope
    return Echelon(rows.values()).has_signed_solution(sum(limit[0] for limit in limits))
