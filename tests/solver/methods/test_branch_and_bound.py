import csv
import random
import re
import threading
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cubage
from cubage.files.documents import read_document
from cubage.model.model import problem_of
from cubage.solver import run
from cubage.solver.lowering.lowered import lower
from cubage.solver.methods.branch_and_bound import BranchAndBound
from tests import oracle, strategies
from tests.soak.squeeze import squeezed

TRAPS = Path(__file__).parents[2] / "cases" / "traps"
SIZING = Path(__file__).parents[3] / "benchmarks" / "cases" / "sizing"


def solve(document, **options):
    return cubage.solve(
        cubage.Model.from_dict(document), **({"method": "branch-and-bound"} | options)
    )


def answers(folder):
    rows = csv.DictReader((folder / "answers.tsv").read_text().splitlines(), delimiter="\t")
    return {row["name"]: row["objective"] for row in rows}


@pytest.mark.parametrize("name", answers(TRAPS))
def test_each_trap_gives_brute_forces_optimum_and_ties(name):
    document = read_document(TRAPS / f"{name}.json")
    oracle.assert_agrees(solve(document, max_solutions=10_000), oracle.brute_force(document))


@pytest.mark.parametrize("name", answers(SIZING))
def test_each_sizing_case_is_proved(name):
    result = cubage.solve(cubage.load(SIZING / f"{name}.json"))
    assert result.status == "optimal"
    assert result.objective == pytest.approx(float(answers(SIZING)[name]), rel=1e-13)


@settings(max_examples=100)
@given(strategies.documents(), st.sampled_from([1, 2, 10_000]))
def test_random_models_give_brute_forces_optimum_and_ties(case, max_solutions):
    document, expected = case
    oracle.assert_agrees(solve(document, max_solutions=max_solutions), expected, max_solutions)


@given(strategies.documents(), st.integers(0, 99), st.sampled_from([1, 3, 10_000]))
def test_any_number_of_threads_makes_the_very_same_search(case, seed, max_solutions):
    document, expected = case
    with squeezed(random.Random(seed)):
        one, three = (solve(document, threads=n, max_solutions=max_solutions) for n in (1, 3))
    oracle.assert_agrees(three, expected, max_solutions)
    assert (one.solutions, one.stats.nodes) == (three.solutions, three.stats.nodes)


@given(strategies.documents())
def test_renaming_reordering_rescaling_and_a_slack_constraint_change_nothing(case):
    document, (best, ties) = case
    sense = "maximize" if "maximize" in document else "minimize"

    def renamed(formula):
        return re.sub(r"\b([xyzw])\b", r"long_\1", formula)

    changed = document | {
        sense: f"0.07 * ({renamed(document[sense])}) + 3",
        "variables": {
            renamed(name): spec for name, spec in reversed(document["variables"].items())
        },
        "define": {"shared": renamed(document["define"]["shared"])},
        "constraints": ["p * p >= 0", *map(renamed, reversed(document["constraints"]))],
    }
    result = solve(changed, max_solutions=10_000)
    found = {frozenset(oracle.as_fractions(solution).items()) for solution in result.solutions}
    assert found == {frozenset((renamed(k), v) for k, v in tie.items()) for tie in ties}
    if ties:
        assert result.objective == pytest.approx(0.07 * float(best) + 3)


@pytest.mark.parametrize(
    "objective",
    [
        "floor(x / 1e8)",
        "pi * floor(x / 1e8) + sqrt(floor(y / 1e8))",
        "min(x * y / 7, 1e6 * pi + exp(1))",
    ],
)
@pytest.mark.parametrize("max_solutions", [1, 20])
def test_a_vast_plateau_is_not_walked(objective, max_solutions):
    document = {
        "maximize": objective,
        "constraints": ["x + y <= 1.25e9"],
        "variables": {"x": [0, 999_999_999], "y": [0, 999_999_999]},
    }
    result = solve(document, max_solutions=max_solutions)
    assert (result.status, len(result.solutions), result.all_solutions) == (
        "optimal",
        max_solutions,
        False,
    )
    assert result.stats.nodes < 20_000


def test_a_variable_may_have_2_to_the_53_values():
    result = solve(
        {
            "maximize": "x",
            "constraints": ["3 * x < 27021597764222970"],
            "variables": {"x": [0, 2**53 - 1]},
        }
    )
    assert result.solutions == ({"x": 9007199254740989},)


def test_values_far_past_the_floats_stay_exact():
    result = solve({"maximize": "1e400 * x - x**2", "variables": {"x": [0, 20]}})
    assert result.exact_objective == 20 * 10**400 - 400


def test_a_value_past_the_limit_on_digits_is_refused_where_it_arises():
    with pytest.raises(cubage.InputError, match=r"maximize, column 2: .*100,000 digits"):
        solve({"maximize": "9**x", "variables": {"x": [0, 10**9]}})


HARD = {
    "maximize": " + ".join(
        f"sin({i} + x{i} * x{(i + 1) % 30} + x{(i + 7) % 30})" for i in range(30)
    ),
    "variables": {f"x{i}": [0, 50] for i in range(30)},
}


def test_a_time_limit_gives_the_best_point_and_a_true_bound():
    result = cubage.solve(cubage.Model.from_dict(HARD), time_limit=0.2)
    assert result.status == "feasible"
    assert result.objective < result.bound <= 30.0001
    assert not result.all_solutions


def test_an_early_bound_never_excludes_the_optimum():
    result = cubage.solve(
        cubage.load(SIZING / "complex-10.json"), method="branch-and-bound", time_limit=0.05
    )
    assert result.objective <= 8_752_919 <= result.bound


def test_progress_is_reported_and_a_stop_is_heeded():
    stop, seen = threading.Event(), []
    result = solve(HARD, stop=stop, progress=lambda progress: (seen.append(progress), stop.set()))
    assert result.status == "feasible"
    assert seen[0].objective <= seen[0].bound
    assert 0 < seen[0].gap <= 2


def test_past_the_memory_cap_the_search_goes_depth_first_to_the_same_optimum(monkeypatch):
    monkeypatch.setattr(run, "MEMORY_CAP", 100_000)
    result = cubage.solve(cubage.load(SIZING / "cuboid-mm.json"))
    assert (result.status, result.exact_objective) == ("optimal", Fraction("59033.868534043"))


def test_a_search_that_cannot_even_go_depth_first_stops_and_says_so(monkeypatch):
    monkeypatch.setattr(run, "MEMORY_CAP", 1)
    result = solve(HARD)
    assert result.status == "feasible"
    assert "memory cap" in result.notes[0]


def test_a_start_point_is_kept_only_if_it_is_feasible_and_best():
    model = cubage.load(TRAPS / "root-on-the-limit.json")
    start = [{"x": 0.6, "y": 0.6}, {"x": 0.1, "y": 0.1}, {"x": 0.4, "y": 0.3}]
    assert [s["x"] for s in cubage.solve(model, start=start).solutions] == [
        Decimal("0.3"),
        Decimal("0.4"),
    ]


@pytest.mark.parametrize(
    "option", [{"method": "simplex"}, {"time_limit": -1}, {"threads": 0}, {"max_solutions": 0}]
)
def test_a_bad_option_is_refused(option):
    with pytest.raises(cubage.InputError):
        solve(HARD, **option)


def test_no_lane_hoards_the_boxes_of_a_long_search():
    problem = problem_of(cubage.load(SIZING.with_name("long") / "shared-yard.toml"))
    search = BranchAndBound(lower(problem), run.Run(problem))
    search.advance(300_000_000)
    counts = [lane.open.count for lane in search.lanes]
    assert min(counts) > max(counts) / 2
