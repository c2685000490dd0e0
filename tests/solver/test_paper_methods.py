"""exhaustive, staircase, monotone and evolve on formulas."""

import math
import subprocess
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cubage
from cubage.model.model import problem_of
from cubage.solver.run import Run
from cubage.solver.staircase import start_walk
from tests import oracle
from tests.rising import rising_model
from tests.strategies import documents

ROOT = Path(__file__).parents[2]
TRAPS = sorted((ROOT / "tests/cases/traps").glob("*.json"))
HOW_MANY = st.sampled_from([1, 3, 10_000])
METHODS = ["exhaustive", "staircase", "monotone", "evolve"]


def sizing(name):
    return cubage.load(ROOT / f"benchmarks/cases/sizing/{name}.json")


def check(case, method, most):
    document, expected = case
    result = cubage.solve(cubage.Model.from_dict(document), method=method, max_solutions=most)
    oracle.assert_agrees(result, expected, most)
    assert result.method == method


@pytest.mark.parametrize("method", ["exhaustive", "monotone"])
@given(case=documents(), most=HOW_MANY)
def test_any_model_gets_the_answer_of_brute_force(method, case, most):
    check(case, method, most)


@pytest.mark.parametrize("method", ["exhaustive", "staircase", "monotone"])
@given(case=documents(rising_model), most=HOW_MANY)
def test_a_rising_model_gets_the_answer_of_brute_force(method, case, most):
    check(case, method, most)


@given(case=documents(), most=HOW_MANY)
def test_the_staircase_is_right_or_refuses(case, most):
    with suppress(cubage.InputError):
        check(case, "staircase", most)


@given(case=documents(partial(rising_model, strict=True)))
def test_the_staircase_stays_within_the_papers_bound_after_fitting(case):
    problem = problem_of(cubage.Model.from_dict(case[0]))
    fitting = Run(problem)
    if (walk := start_walk(problem, fitting)) is not None:
        *outer, second, longest = [1, *sorted((walk.high - walk.low + 1).tolist())]
        bound = math.prod(outer) * (second + longest - 1)
        result = cubage.solve(cubage.Model.from_dict(case[0]), method="staircase")
        assert result.stats.evaluations - fitting.evaluations <= bound
        assert walk.pair.most_steps(walk.low, walk.high) == bound


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("trap", TRAPS, ids=lambda path: path.stem)
def test_no_trap_catches_a_method(method, trap):
    model = cubage.load(trap)
    expected = cubage.solve(model, max_solutions=500)
    try:
        result = cubage.solve(model, method=method, max_solutions=500, time_limit=0.5)
    except cubage.InputError as error:
        refusal = str(error)
    else:
        if result.status in ("optimal", "infeasible"):
            assert (result.status, result.objective) == (expected.status, expected.objective)
            assert result.solutions == expected.solutions or not result.all_solutions
        return
    assert "the staircase needs two variables" in refusal


def test_the_staircase_says_why_it_refuses():
    with pytest.raises(cubage.InputError, match="objective has no proved direction in r"):
        cubage.solve(cubage.load(ROOT / "examples/cone-slant.toml"), method="staircase")
    document = {
        "maximize": "x + y",
        "constraints": ["x <= y"],
        "variables": {"x": [0, 5], "y": [0, 3]},
    }
    with pytest.raises(cubage.InputError, match="'x <= y' eases as y improves the objective"):
        cubage.solve(cubage.Model.from_dict(document), method="staircase")


def test_the_staircase_walks_downward_where_less_is_better():
    document = {
        "minimize": "3*x + 5*y",
        "constraints": ["x*y >= 60"],
        "variables": {"x": [1, 30], "y": [1, 30]},
    }
    check((document, oracle.brute_force(document)), "staircase", 20)


@pytest.mark.parametrize("objective", ["x*y", "x*y*y", "floor(x/7)*sqrt(y) + 0.3*x*x"])
def test_exhaustive_decides_every_point_of_lines_longer_than_its_arrays(objective):
    model = cubage.Model.from_dict(
        {
            "maximize": objective,
            "constraints": ["3*x + 700*y + x % 11 <= 9000"],
            "variables": {"y": [0, 9], "x": [-100, 4096]},
        }
    )
    result = cubage.solve(model, method="exhaustive")
    assert result.stats.evaluations == 10 * 4197
    assert result.solutions == cubage.solve(model).solutions


def test_monotone_needs_far_fewer_evaluations_than_the_staircase():
    stairs, boxes = (cubage.solve(sizing("cuboid-dm"), method=m) for m in ("staircase", "monotone"))
    assert stairs.solutions == boxes.solutions
    assert 15 * boxes.stats.evaluations < stairs.stats.evaluations


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seconds", [0, 0.05])
def test_a_stopped_method_gives_a_true_bound(method, seconds):
    result = cubage.solve(sizing("cuboid-mm"), method=method, time_limit=seconds)
    assert result.bound >= 59033.868534043
    assert result.status in ("feasible", "unknown") or result.objective == 59033.868534043


def test_evolve_is_repeatable_and_proves_only_by_a_bound():
    first, again = (cubage.solve(sizing("hopper-dm"), method="evolve", seed=3) for _ in range(2))
    assert (first.solutions, first.stats.nodes) == (again.solutions, again.stats.nodes)
    assert 840 < first.objective <= 842.352 <= first.bound
    assert (first.status == "optimal") == (first.objective == first.bound)


def test_importing_cubage_does_not_wait_for_numpy():
    code = "import sys, cubage.cli.solve; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
