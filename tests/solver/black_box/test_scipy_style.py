import itertools
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import NonlinearConstraint

import cubage


def bowl(x):
    return (x[0] - 2.5) ** 2 + np.abs(x[-1] + 1)


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize(("count", "least", "ties"), [(1, 3.25, 1), (2, 0.25, 2)])
def test_a_function_may_take_one_array_and_have_no_cost(count, least, ties, vectorized):
    result = cubage.minimize(bowl, [(-5, 5)] * count, vectorized=vectorized)
    assert (result.status, result.objective, result.bound) == ("optimal", least, least)
    assert len(result.solutions) == ties
    assert cubage.maximize(lambda x: -bowl(x), bounds=[(-5, 5)] * count).objective == -least


@given(
    st.sampled_from(["exhaustive", "staircase", "monotone", "evolve"]),
    st.lists(st.integers(0, 5), min_size=2, max_size=2),
    st.integers(0, 60),
)
def test_minimize_agrees_with_brute_force(method, weights, budget):
    def loss(a, b):
        return -Fraction(weights[0] * a * b + weights[1] * b, 3)

    def cost(a, b):
        return 3 * a + 4 * b

    limit = cubage.Limit(cost, budget, increasing=True)
    result = cubage.minimize(
        loss, [(0, 7)] * 2, decreasing=True, constraints=[limit], method=method, max_solutions=64
    )
    points = [p for p in itertools.product(range(8), repeat=2) if cost(*p) <= budget]
    least = min(loss(*point) for point in points)
    assert (result.status, result.exact_objective) == ("optimal", least)
    assert [tuple(s.values()) for s in result.solutions] == [p for p in points if loss(*p) == least]


def test_a_stopped_minimum_has_a_bound_below_it():
    limit = cubage.Limit(lambda x: -x[0] * x[1] * x[2], -500_003, decreasing=True)
    options = {"increasing": True, "constraints": [limit], "max_evaluations": 300}
    result = cubage.minimize(sum, [(1, 999)] * 3, **options)
    assert result.status == "feasible"
    assert result.bound <= 239 <= result.objective


def test_a_cost_needs_a_budget_and_real_ends_get_a_note():
    with pytest.raises(cubage.InputError, match="go together"):
        cubage.maximize(bowl, bowl, bounds=[(0, 1)])
    assert "steps of 1" in cubage.minimize(bowl, [(-5.0, 5.0)]).notes[0]


@pytest.mark.parametrize(
    "function",
    [lambda x, a=2: np.sum((x - a) ** 2), lambda x, *_: np.sum((x - 2) ** 2), np.linalg.norm],
)
@pytest.mark.parametrize("bounds", [[(2, 5)] * 2, {"u": (2, 5), "v": (2, 5)}])
def test_optional_arguments_are_not_taken_for_variables(function, bounds):
    solutions = cubage.minimize(function, bounds).solutions
    assert [tuple(each.values()) for each in solutions] == [(2, 2)]


def test_beside_a_cost_they_are_and_a_note_says_so():
    result = cubage.maximize(lambda w, h=1: w * h, lambda *x: sum(x), 6, [(1, 5)] * 2)
    assert result.objective == 9
    assert [note.partition(":")[0] for note in result.notes] == ["volume"]


@pytest.mark.parametrize("function", [lambda x: x @ x, lambda x: x.sum() ** 2, lambda x: x[0] ** 2])
def test_one_variable_may_come_as_an_array(function):
    for bounds in ([np.array([2, 5])], zip([2], [5], strict=True), {"x": (2, 5)}):
        assert cubage.minimize(function, bounds).objective == 4


@pytest.mark.parametrize("count", [1, 2])
def test_a_sum_over_the_whole_batch_is_no_constant(count):
    with pytest.raises(cubage.InputError, match="axis=0"):
        cubage.minimize(lambda x: np.sum((x - 2) ** 2), [(-3, 3)] * count, vectorized=True)


def test_what_only_scipy_takes_is_refused_with_a_mend():
    with pytest.raises(cubage.InputError, match="No starting point"):
        cubage.minimize(bowl, [1, 2], bounds=[(0, 3)] * 2)
    for constraint in ({"type": "ineq", "fun": sum}, NonlinearConstraint(sum, 0, 1)):
        with pytest.raises(cubage.InputError, match=r"\(function, limit\)"):
            cubage.minimize(bowl, [(0, 3)] * 2, constraints=constraint)
