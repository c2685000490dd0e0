"""Equations and tight limits through a known point, which no bound or inferred end may cut off."""

import random
from contextlib import suppress
from decimal import Decimal

import pytest

import cubage
from cubage.solver.inspection.check import check

FORMS = [
    *("A + B", "A - B", "A * B") * 3,
    *("A / B", "A**2", "A**3", "A**1.5", "A * A + A * B + B * B", "sqrt(A)", "log(A)", "sin(A)"),
    *("abs(A)", "floor(A)", "A % 0.3", "max(A, B)", "A if B > 1 else B", "A <= 0 or 1 / A > B"),
]


def formula(rng, depth):
    if not depth:
        return rng.choice(["{x}", "{y}", "{n}"] * 3 + ["0.1", "pi", "1e-9"])
    first, second = (f"({formula(rng, depth - 1)})" for _ in range(2))
    return rng.choice(FORMS).replace("A", first).replace("B", second)


def planted(rng):
    point = {name: Decimal(rng.randint(-30, 50)) / 10 for name in "xy"} | {"n": rng.randint(-3, 6)}
    names, values = {k: k for k in point}, {k: f"({value})" for k, value in point.items()}
    variables = {name: {"real": name != "n"} for name in point}
    for name, value in point.items():
        for end, side in (("min", -1), ("max", 1)):
            if rng.random() < 0.85:
                variables[name][end] = value + side * rng.choice([0, 1, 5])
    constraints = {
        f"c{i}": f"({text.format(**names)}) {rng.choice(['==', '<='])} ({text.format(**values)})"
        for i, text in enumerate(formula(rng, rng.randint(1, 2)) for _ in range(3))
    }
    document = {"maximize": formula(rng, 2).format(**names), "constraints": constraints}
    return cubage.Model.from_dict(document | {"variables": variables}), point


@pytest.mark.parametrize("seed", range(2))
def test_a_planted_point_is_never_cut_off(seed):
    rng, answered = random.Random(seed), 0
    for _ in range(40):
        with suppress(cubage.InputError):  # undefined, or unbounded
            model, point = planted(rng)
            if not (known := model.evaluate(point)).feasible:
                continue
            result = cubage.solve(model, time_limit=0.05)
            assert result.status != "infeasible"
            assert result.exact_bound is None or result.exact_bound >= known.objective
            assert not result.solution or model.evaluate(result.solution).feasible
            if (answered := answered + 1) % 5 == 0:
                for name, (low, high) in check(model).fitted.items():
                    assert low is None or low <= point[name]
                    assert high is None or point[name] <= high
    assert answered > 15
