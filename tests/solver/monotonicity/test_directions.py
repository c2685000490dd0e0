from itertools import pairwise

import pytest
from hypothesis import given

import cubage
from cubage.model.model import problem_of
from cubage.solver.monotonicity.directions import Direction, formula_trend
from tests import oracle
from tests.strategies import documents


def objective_trend(document):
    problem = problem_of(cubage.Model.from_dict(document))
    return formula_trend(problem, problem.objective)


def check_directions(document):
    trend = objective_trend(document)
    free = document | {"constraints": []}
    values = {tuple(p.items()): oracle.objective_at(free, p) for p in oracle.points(document)}
    for position in range(len(document["variables"])):
        lines = {}
        for point, value in values.items():
            if value is not None:
                lines.setdefault(point[:position] + point[position + 1 :], []).append(value)
        for before, after in (pair for line in lines.values() for pair in pairwise(line)):
            change = oracle.subtract(after, before)
            assert change <= 0 or trend[position] & Direction.RISES
            assert change >= 0 or trend[position] & Direction.FALLS
            assert change != 0 or position not in trend.strict


@given(documents())
def test_no_step_contradicts_a_proved_direction(case):
    try:
        check_directions(case[0])
    except oracle.OutOfReach:
        return


@pytest.mark.parametrize(
    ("formula", "direction"),
    [
        ("x * (20 - x)", "RISES"),
        ("x * (19 - x)", "UNKNOWN"),
        ("sqrt((x + y)**2 - x**2)", "RISES"),
        ("floor(1200 / (x + 1)) * y", "FALLS"),
        ("x - log(x + 2)", "RISES"),
        ("x + (5 if x > 4 else 0)", "RISES"),
        ("x - (5 if x > 4 else 0)", "UNKNOWN"),
        ("interp(rates, x) + step(rates, x)", "RISES"),
        ("min(x, 3) - max(y - x, 0)", "RISES"),
        ("1 / (x - 5)", "UNKNOWN"),
        ("x + y - x", "FLAT"),
    ],
)
def test_directions_that_take_more_than_signs(formula, direction):
    document = {
        "maximize": formula,
        "variables": {"x": {"min": 0, "max": 10, "step": 0.1}, "y": [0, 7]},
        "tables": {"rates": [[0, 1], [2, 9], [10, 9]]},
    }
    assert objective_trend(document)[0] == Direction[direction]
