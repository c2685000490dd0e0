from fractions import Fraction

import cubage
from cubage.solver.explain import binding_limits, find_conflict


def model(constraints, objective="x * y", **parameters):
    variables = {"x": [1, 10], "y": [1, 4]}
    return cubage.Model.from_dict(
        {
            "maximize": objective,
            "constraints": constraints,
            "variables": variables,
            "parameters": parameters,
        }
    )


def test_a_limit_binds_when_dropping_it_gains_even_though_it_has_slack():
    limited = model({"budget": "10 * x + y <= 69", "idle": "x + y <= 14"})
    binding = binding_limits(limited, cubage.solve(limited), time_limit=60)
    assert binding.complete
    assert [(g.name, g.end, g.value, g.objective) for g in binding.gains] == [
        ("budget", "", None, 40),
        ("y", "max", 5, 30),
    ]


def test_a_size_is_not_eased_to_zero_or_below():
    smallest = model([], objective="-x - y")
    assert binding_limits(smallest, cubage.solve(smallest), time_limit=60).gains == ()


def test_a_conflict_is_minimal_and_comes_with_the_least_budget():
    constraints = {"idle": "x <= 9", "size": "x * y >= 30", "budget": "2.5 * x + y <= budget"}
    conflict = find_conflict(model(constraints, budget=20), time_limit=60)
    assert (conflict.constraints, conflict.minimal) == (("size", "budget"), True)
    assert [(r.parameter, r.is_ceiling, r.limit, r.needed) for r in conflict.remedies] == [
        ("", False, 30, 24),
        ("budget", True, 20, 24),
    ]


def test_the_least_budget_leaves_the_objective_defined():
    (remedy,) = find_conflict(
        model(["b >= x / 3"], objective="sqrt(x - 5)", b=1), time_limit=60
    ).remedies
    assert remedy.needed == Fraction(5, 3)


def test_an_objective_that_is_undefined_everywhere_blames_no_constraint():
    assert find_conflict(model(["x <= 5"], objective="sqrt(-x)"), time_limit=60).constraints == ()
