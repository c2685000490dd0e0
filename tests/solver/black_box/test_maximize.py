import math
import random
import threading
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cubage
from tests import oracle
from tests.rising import best_in_tables, random_tables

METHODS = ["exhaustive", "staircase", "monotone", "evolve"]
CUBOID = [(5, 200), (5, 200), (3, 40)]


def volume(x, y, z):
    return x * y * z


def cost(x, y, z):
    return 147 * x * y + 380 * y * z + 500 * x * z + 120_000


def looking_up(table, calls):
    def function(*point):
        calls[point] += 1
        return table[point]  # a KeyError outside the box

    return function


@pytest.mark.parametrize("method", ["exhaustive", "staircase", "monotone", "auto"])
@given(seed=st.integers(0, 10**6), most=st.sampled_from([1, 3, 10_000]))
def test_each_method_agrees_with_brute_force_and_repeats_no_point(method, seed, most):
    check_against_tables(method, seed, most)


@pytest.mark.parametrize("seed", range(8))
def test_evolve_proves_a_small_problem(seed):
    check_against_tables("evolve", seed, 10_000)


def check_against_tables(method, seed, most):
    rng = random.Random(seed)
    bounds, volumes, costs, budget = random_tables(rng)
    least = min(2, len(bounds)) if method == "staircase" else 0
    declared = rng.sample(range(len(bounds)), rng.randint(least, len(bounds)))
    calls = Counter(), Counter()
    result = cubage.maximize(
        looking_up(volumes, calls[0]),
        looking_up(costs, calls[1]),
        budget,
        bounds,
        increasing=rng.choice([True, declared]),
        method=method,
        max_solutions=most,
    )
    oracle.assert_agrees(result, best_in_tables(volumes, costs, budget), most)
    assert all(counter.total() == len(counter) == result.stats.evaluations for counter in calls)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("limit", [1, 40, 700])
def test_an_evaluation_limit_leaves_a_true_bound(method, limit):
    result = cubage.maximize(
        volume, cost, 1_500_000, CUBOID, increasing=True, method=method, max_evaluations=limit
    )
    assert result.stats.evaluations == limit
    assert result.status in ("feasible", "unknown")
    assert result.bound is None or result.bound >= 58938
    assert limit < 700 or method == "exhaustive" or result.bound is not None
    assert f"limit of {limit} evaluations" in result.notes[-1]


def test_a_stop_is_noticed_between_two_evaluations():
    stop = threading.Event()
    result = cubage.maximize(volume, lambda x, y, z: stop.set() or 0, 1, CUBOID, stop=stop)
    assert (result.status, result.stats.evaluations) == ("feasible", 1)


@pytest.mark.parametrize(
    ("options", "method"),
    [
        ({"increasing": True}, "monotone"),
        ({"increasing": ["x1", "x2"]}, "monotone"),
        ({"max_evaluations": 2_000_000}, "exhaustive"),
        ({}, "evolve"),
    ],
)
def test_auto_says_which_method_it_picked(options, method):
    assert cubage.maximize(volume, cost, 1e6, CUBOID, time_limit=0, **options).method == method


def test_a_proof_says_when_it_rests_on_the_declaration():
    small = [(1, 9)] * 3
    declared = cubage.maximize(volume, cost, 150_000, small, increasing=True)
    listed = cubage.maximize(volume, cost, 150_000, small)
    assert declared.solutions == listed.solutions
    assert "rest on the declared directions" in declared.notes[0]
    assert listed.notes == ()


@pytest.mark.parametrize("method", METHODS)
def test_a_false_declaration_is_an_error_that_shows_two_points(method):
    with pytest.raises(cubage.InputError, match=r"cost: .* \d+ at w=\d+, h=\d+, but \d+ at w="):
        cubage.maximize(
            lambda w, h: w * h,
            lambda w, h: (w - 10) ** 2 + h,
            150,
            {"w": (0, 30), "h": (0, 200)},
            increasing=True,
            method=method,
        )


def test_one_dip_among_many_points_is_caught():
    with pytest.raises(cubage.InputError, match="volume: it does not move as declared"):
        cubage.maximize(
            lambda x, y: 2 * (x + y) - 3 * ((x == 20) & (y == 30)),
            lambda x, y: 0,
            0,
            [(0, 99), (0, 99)],
            increasing=True,
            method="exhaustive",
            vectorized=True,
        )


@pytest.mark.parametrize(
    "root",
    [
        math.sqrt,
        lambda x: x**0.5,
        lambda x: None if x < 0 else x,
        lambda x: math.nan if x < 0 else x,
        lambda x: 1 // (x >= 0) * x,
        lambda x: Decimal(x).sqrt(),
    ],
)
def test_a_point_outside_the_domain_is_skipped(root):
    result = cubage.maximize(lambda x: -x + 0 * (root(x) or 0), root, 100, [(-5, 5)])
    assert result.solutions == ({"x1": 0},)


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("kind", [ValueError, KeyError])
def test_any_other_exception_surfaces_with_its_point(vectorized, kind):
    def failing(w, h):
        if np.any((w == 3) & (h == 4)):
            raise kind("no such frame")
        return w

    with pytest.raises(kind, match=r"(?s)no such frame.*Raised by cost at w=3, h=4"):
        cubage.maximize(
            lambda w, h: h, failing, 9, {"w": (1, 5), "h": (1, 5)}, vectorized=vectorized
        )


def test_vectorized_functions_take_the_same_search():
    one, many = (
        cubage.maximize(volume, cost, 1_500_000, CUBOID, increasing=True, vectorized=vectorized)
        for vectorized in (False, True)
    )
    assert one.solutions == many.solutions == ({"x1": 47, "x2": 66, "x3": 19},)
    assert one.stats.evaluations == many.stats.evaluations < 3000


@pytest.mark.parametrize("method", METHODS)
def test_values_beyond_floats_are_compared_exactly(method):
    result = cubage.maximize(
        lambda x, y: 10**30 + x + y,
        lambda x, y: Fraction(1, 3) + Fraction(x + 2 * y, 10**25),
        Fraction(1, 3) + Fraction(11, 10**25),
        [(0, 5), (0, 9)],
        increasing=True,
        method=method,
    )
    assert (result.exact_objective, result.solutions) == (10**30 + 8, ({"x1": 5, "x2": 3},))


def test_variables_take_every_domain_of_a_model_file_by_name():
    result = cubage.maximize(
        lambda truck, bays, width, height: bays * width * height * {"reach": 1, "turret": 2}[truck],
        lambda **point: point["width"],
        Decimal("0.3"),
        {
            "width": {"min": 0.1, "max": 1, "step": 0.1},
            "height": {"values": [6, 7.5]},
            "bays": range(2, 9, 3),
            "truck": {"options": {"reach": {}, "turret": {}}},
        },
    )
    assert result.solution == {"width": Decimal("0.3"), "height": 7.5, "bays": 8, "truck": "turret"}


def test_further_constraints_share_the_declaration_or_bring_their_own():
    document = {
        "maximize": "x*y*z",
        "constraints": ["147*x*y + 380*y*z + 500*x*z <= 60000", "y <= 9", "z <= x - 5"],
        "variables": {"x": [1, 14], "y": [1, 12], "z": [1, 10]},
    }
    steep = cubage.Limit(lambda x, y, z: z - x, -5, increasing=["y", "z"], decreasing=["x", "y"])
    result = cubage.maximize(
        volume,
        cost,
        180_000,
        document["variables"],
        increasing=True,
        constraints=[(lambda x, y, z: y, 9), steep],
    )
    oracle.assert_agrees(result, oracle.brute_force(document))


def test_evolve_repeats_itself_for_a_seed_and_claims_no_proof_without_a_bound():
    first, again = (
        cubage.maximize(volume, cost, 1_500_000, CUBOID, max_evaluations=2000, seed=5)
        for _ in range(2)
    )
    assert (first.solutions, first.stats.nodes) == (again.solutions, again.stats.nodes)
    assert (first.status, first.bound, first.objective) == ("feasible", None, 58938)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bounds": []}, "bounds: there are no variables"),
        ({"bounds": [(5, 1)] * 3}, "bounds of x1: min '5' is above max '1'"),
        ({"bounds": [(1, 2)]}, r"volume: the function takes \(x, y, z\)"),
        ({"budget": math.nan}, "budget: expected a finite number"),
        ({"cost": 7}, "cost: expected a function"),
        ({"cost": lambda x, y, z: "dear"}, "cost at x1=.*: it returned 'dear'"),
        ({"cost": lambda x, y, z: [1], "vectorized": True}, "returned the shape"),
        ({"increasing": ["x4"]}, "increasing: unknown variable 'x4'"),
        ({"constraints": [cost]}, "constraint 1: expected"),
        ({"method": "monotonic"}, "Did you mean 'monotone'"),
        ({"method": "staircase"}, "Declare them with increasing="),
        ({"max_evaluations": 0}, "at least 1"),
        ({"seed": -1}, "seed must be"),
    ],
)
def test_bad_arguments_get_a_message(changes, message):
    arguments = {"volume": volume, "cost": cost, "budget": 1e6, "bounds": CUBOID}
    with pytest.raises(cubage.InputError, match=message):
        cubage.maximize(**arguments | changes)
