import itertools
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from decimal import Decimal

import pytest

import cubage
from cubage import InputError, Model, study
from cubage.batch import models, sweep

DOCUMENT = {
    "maximize": "x * y",
    "constraints": ["cost <= budget"],
    "parameters": {"budget": 20, "price": 3},
    "variables": {"x": [1, 30], "y": {"min": 1, "max": 4, "step": Decimal("0.5")}},
    "define": {"cost": "2 * x + price * y"},
}
MODEL = Model.from_dict(DOCUMENT)
BUDGETS = [{"budget": budget} for budget in range(60)]


def best_area(budget):
    points = itertools.product(range(1, 31), (Decimal(n) / 2 for n in range(2, 9)))
    return max((x * y for x, y in points if 2 * x + 3 * y <= budget), default=None)


def test_a_row_holds_the_scenario_the_design_and_its_formulas():
    (row,) = sweep(MODEL, [{"budget": 18.5}])
    assert row == {
        "budget": 18.5,
        "status": "optimal",
        "objective": 14,
        "bound": 14,
        "x": 4,
        "y": Decimal("3.5"),
        "cost": Decimal("18.5"),
        "error": None,
    }


@pytest.mark.parametrize("workers", [None, 2])
def test_rows_come_in_order_with_the_optima_of_brute_force(workers):
    rows = list(sweep(MODEL, BUDGETS, workers=workers))
    assert [row["objective"] for row in rows] == [best_area(budget) for budget in range(60)]
    assert rows[0]["status"] == "infeasible"


def test_slow_rows_among_quick_ones_keep_their_order(monkeypatch):
    expected, answer = list(sweep(MODEL, BUDGETS)), models.SweptModel.answer

    def uneven(self, overrides, time_limit):
        time.sleep(0.25 if overrides["budget"] in (0, 30, 31) else 0)
        return answer(self, overrides, time_limit)

    monkeypatch.setattr(models.SweptModel, "answer", uneven)
    with ThreadPoolExecutor(3) as executor:
        assert list(sweep(MODEL, BUDGETS, executor=executor)) == expected


def test_endless_scenarios_are_read_only_a_window_ahead_of_a_stuck_row(monkeypatch):
    numbers, unstuck = itertools.count(), threading.Event()

    def answer(self, overrides, time_limit):
        if overrides["budget"] == 0:
            unstuck.wait(0.5)
        if overrides["budget"] > 2000:
            unstuck.set()
        return {"status": "infeasible"}

    monkeypatch.setattr(models.SweptModel, "answer", answer)
    scenarios = ({"budget": number} for number in numbers)
    with (
        ThreadPoolExecutor(2) as threads,
        closing(sweep(MODEL, scenarios, executor=threads)) as rows,
    ):
        assert next(rows)["budget"] == 0
        assert next(numbers) <= 2000


def test_a_bad_scenario_is_reported_and_the_others_go_on():
    rows = list(sweep(MODEL, [{"budgt": 1}, {"budget": "lots"}, {}]))
    assert [row["status"] for row in rows] == ["error", "error", "optimal"]
    assert "Did you mean 'budget'" in rows[0]["error"]


def test_names_that_clash_with_fixed_columns_lose_nothing():
    document = {"maximize": "status", "constraints": ["status <= bound"]}
    model = Model.from_dict(
        document | {"parameters": {"bound": 1}, "variables": {"status": [0, 9]}}
    )
    (row,) = sweep(model, [{"bound": 4.5}])
    assert (row["bound"], row["status"], row["bound_"], row["status_"]) == (4.5, "optimal", 4, 4)


def test_a_study_gives_the_figures_of_a_single_solve():
    base = study.Study.from_text(study.starter("pallet-warehouse"))
    scenario = {"budget": 8e6, "plot.width": "300 ft"}
    (row,) = sweep(base, [scenario])
    design = study.solve(base.with_overrides(scenario)).design
    assert {name: row[name] for name in design.choices} == design.choices
    assert (row["cost"], float(row["npv"])) == (design.cost, pytest.approx(design.returns.npv))


def test_a_rerun_solves_only_what_is_new(tmp_path, solved):
    first = list(sweep(MODEL, BUDGETS[:40], checkpoint=tmp_path / "c"))
    solved.clear()
    again = list(sweep(MODEL, BUDGETS[::-1], checkpoint=tmp_path / "c"))
    assert again[::-1][:40] == first
    assert solved == BUDGETS[:39:-1]


def test_an_unproved_row_is_kept_only_for_the_same_time_limit(tmp_path, solved, monkeypatch):
    def solve(model, time_limit, **options):
        result = cubage.solve(model, **options)
        return replace(result, status=cubage.Status.FEASIBLE) if time_limit == 1 else result

    monkeypatch.setattr(models, "solve", solve)

    def status(time_limit):
        (row,) = sweep(MODEL, [{}], time_limit=time_limit, checkpoint=tmp_path / "c")
        return row["status"] == "optimal", len(solved)

    limits = [1, 1.0, 600, 1, None]
    assert list(map(status, limits)) == [(False, 1), (False, 1), (True, 2), (True, 2), (True, 2)]


def test_a_row_within_the_gap_is_kept_for_any_time_limit(tmp_path, solved):
    variables = {name: {"min": 1, "max": 30, "real": True} for name in "xy"}
    model = Model.from_dict(DOCUMENT | {"variables": variables})
    for limit in (50, 60):
        (row,) = sweep(model, [{}], time_limit=limit, checkpoint=tmp_path / "c")
    assert (row["status"], row["within_gap"], len(solved)) == ("feasible", True, 1)


def test_the_checkpoint_of_another_model_is_refused(tmp_path):
    list(sweep(MODEL, BUDGETS[:1], checkpoint=tmp_path / "c"))
    with pytest.raises(InputError, match="different problem"):
        list(sweep(MODEL.with_parameters({"price": 4}), BUDGETS[:1], checkpoint=tmp_path / "c"))


def test_ctrl_c_inside_a_solve_ends_the_sweep(monkeypatch):
    solve = models.solve

    def interrupted(model, **options):
        def start():
            signal.raise_signal(signal.SIGINT)
            yield from ()

        return solve(model, start=start(), **options)

    monkeypatch.setattr(models, "solve", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            list(sweep(MODEL, BUDGETS))
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize(
    ("subject", "scenarios", "options", "message"),
    [
        ("model.toml", [], {}, "expected a Model or a Study"),
        (MODEL, {"budget": [1, 2]}, {}, "expected a scenario such as"),
        (MODEL, [], {"time_limit": float("nan")}, "time limit"),
    ],
)
def test_bad_arguments_are_explained(subject, scenarios, options, message):
    with pytest.raises(InputError, match=message):
        list(sweep(subject, scenarios, **options))
