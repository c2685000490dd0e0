"""A search that cannot succeed must end by itself, and claim no more than it has proved."""

import threading

import pytest

import cubage
from cubage.solver.continuous import gap_search, open_ends

SHARE = {"min": 0, "max": 1, "real": True}
SMALL = {"min": -2, "max": 2, "real": True}
SIDE = {"min": 0, "max": 10, "real": True}
PATIENCE = 60  # seconds; a search that takes them all leaves no note, and so fails its test


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(gap_search, "_WORK_IN_VAIN", 20_000_000)


def maximum(objective, constraints=(), stop=None, **variables):
    document = {"maximize": objective, "constraints": [*constraints], "variables": variables}
    return cubage.solve(cubage.Model.from_dict(document), time_limit=PATIENCE, stop=stop)


@pytest.mark.parametrize("objective", ["x*x + z", "x**3 - z", "x * (z + 1)", "log(x) + z"])
@pytest.mark.parametrize("spec", [{"min": 0}, {"min": 0, "real": True}])
def test_an_objective_that_grows_without_end_is_refused_by_name(objective, spec):
    with pytest.raises(cubage.InputError, match=r"variables\.x: it has no max"):
        maximum(objective, x=spec, z=SHARE)


def test_a_search_that_is_stopped_names_the_end_that_it_lacks(monkeypatch):
    stop, explore = threading.Event(), open_ends.GapSearch.explore
    monkeypatch.setattr(open_ends.GapSearch, "explore", lambda *a: (explore(*a), stop.set()))
    result = maximum("x*x + z", stop=stop, x={"min": 0}, z=SHARE)
    assert (result.status, result.bound) == ("feasible", None)
    assert result.notes[0].startswith("Stopped before a max was inferred for 'x'")


@pytest.mark.parametrize(
    "objective", ["1 / (x - y)", "x * y / (x*x + y*y)", "0.001 / y**2 - x*x", "exp(1e6 * x) + y"]
)
def test_a_pole_or_a_vast_value_leaves_no_bound(objective):
    result = maximum(objective, x=SMALL, y=SMALL)
    assert (result.status, result.bound, result.within_gap) == ("feasible", None, False)
    assert "may be unbounded" in result.notes[0]


@pytest.mark.parametrize(
    ("objective", "constraints", "best"),
    [
        ("2 * sqrt(x * y) - x - y", [], 0),
        ("floor(x) + floor(y) - floor(x + y)", [], 0),
        ("floor(x * y)", ["x * y < 6"], 5),
        ("(x*x + y*y > 3) + (x*x + y*y < 3)", [], 1),
    ],
)
def test_a_gap_that_cannot_close_is_left_open(objective, constraints, best):
    result = maximum(objective, constraints, x=SIDE, y=SIDE)
    assert (result.status, result.objective, result.bound > best) == ("feasible", best, True)
    assert result.notes[0].startswith("The gap stays open")


def test_a_zero_that_no_decimal_reaches_is_approached():
    result = maximum("-(x*x + y*y + z*z - pi)**2", x=SMALL, y=SMALL, z=SMALL)
    assert -1e-12 < result.objective < 0 == result.bound
    assert "zero or nearly so" in result.notes[0]


def test_a_gain_is_not_given_up_because_the_first_solution_is_worth_zero(monkeypatch):
    monkeypatch.setattr(gap_search, "_WORK_NEAR_ZERO", 0)
    monkeypatch.setattr(gap_search, "_LEAD_NEAR_ZERO", 1e30)  # as after a very long search
    document = {"maximize": "x * sin(x) * cos(y) * y", "variables": {"x": SIDE, "y": SIDE}}
    result = cubage.solve(cubage.Model.from_dict(document), start=[{"x": 0, "y": 0}])
    assert (result.within_gap, result.objective > 50) == (True, True)


def test_a_small_objective_meets_the_gap_like_any_other():
    result = maximum("1e-9 * (sin(9 * x * y) - x*x + y)", x=SMALL, y=SMALL)
    assert result.within_gap


def test_a_divisor_that_can_only_be_zero_is_infeasible():
    assert maximum("1 / sqrt(x) + y", ["x <= 0"], x=SMALL, y=SMALL).status == "infeasible"
