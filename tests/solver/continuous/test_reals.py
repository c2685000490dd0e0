import math
import pickle
from decimal import Decimal
from fractions import Fraction

import pytest

import cubage
from cubage.solver.continuous import gap_search, local_solver
from cubage.solver.explanation.explain import explain

REAL, POSITIVE = {"real": True}, {"min": 0, "real": True}


def model_of(objective, constraints, sense="minimize", **variables):
    document = {sense: objective, "constraints": constraints, "variables": variables}
    return cubage.Model.from_dict(document)


def solved(*arguments, **variables):
    return cubage.solve(model_of(*arguments, **variables), time_limit=20)


def test_a_rational_vertex_is_exact_and_proved():
    model = model_of("x + y", ["3*x + y >= 1", "x + 4*y >= 1"], x=POSITIVE, y=POSITIVE)
    result = cubage.solve(model)
    assert (result.status, result.exact_objective) == ("optimal", Fraction(5, 11))
    assert str(result.solution["x"]) == "0.27272727272727273"
    assert model.evaluate(result.solution).objective == Fraction(5, 11)
    assert pickle.loads(pickle.dumps(result)).solution == result.solution


def test_equations_that_define_nothing_are_proved_to_have_a_root():
    result = solved("x", ["x*x + y*y == 3", "y == x**3"], x=POSITIVE, y=REAL)
    x = float(result.solution["x"])
    assert result.to_dict()["within_gap"]
    assert x**2 + x**6 == pytest.approx(3, abs=1e-14)


def test_an_equation_that_nearly_has_a_root_gives_no_solution():
    result = solved("x", ["(x - 1)**2 + 1e-20 == 0"], x={"min": 0, "max": 2, "real": True})
    assert not result.solutions


@pytest.mark.parametrize("gap", [1e-2, 1e-9])
def test_an_objective_that_an_equation_defines_meets_the_gap(gap):
    model = cubage.Model()
    x, cost = model.variable("x", 0, real=True), model.variable("cost", real=True)
    n = model.variable("n", 1)
    model.constrain(cost == cubage.exp(x) - 3 * x + (n - 2.4) ** 2)
    model.minimize(cost)
    result = cubage.solve(cubage.Model.from_dict(model.to_dict()), gap=gap)
    assert result.bound <= 3.16 - 3 * math.log(3) <= result.objective + 1e-15
    assert (result.status, result.gap <= gap, result.solution["n"]) == ("feasible", True, 2)


def test_a_design_under_curved_inequalities_is_feasible_as_printed():
    model = model_of("x + y", ["x * y >= 2"], x=POSITIVE, y=POSITIVE)
    typed = {name: Decimal(str(value)) for name, value in cubage.solve(model).solution.items()}
    assert model.evaluate(typed).feasible
    assert float(typed["x"]) == pytest.approx(math.sqrt(2), rel=1e-8)


def test_a_strict_inequality_is_approached_and_not_met():
    result = solved("x + 1", ["x > 2"], x=REAL)
    assert (result.status, result.within_gap, result.solution["x"] > 2) == ("feasible", True, True)


@pytest.mark.parametrize("spec", [{}, REAL])
def test_a_contradiction_needs_no_ends(spec):
    limits = ["x - y >= 1", "y - z >= 1", "z - x >= 1"]
    assert solved("x", limits, x=spec, y=spec, z=spec).status == "infeasible"


@pytest.mark.parametrize(
    ("objective", "spec"), [("-x", POSITIVE), ("-x", {"min": 0}), ("min(x, 0)", {"min": 0})]
)
def test_an_unbounded_objective_or_endless_ties_are_refused_by_name(objective, spec):
    with pytest.raises(cubage.InputError, match=r"variables\.x: it has no max"):
        solved(objective, [], x=spec)


def test_a_limit_that_one_point_alone_meets_is_met():
    result = solved("x + 1", ["(x - 0.5)**2 + (y - 0.5)**2 <= 0.25", "y <= 0"], x=REAL, y=REAL)
    assert result.solution == {"x": Decimal("0.5"), "y": 0}


def test_one_of_endless_real_ties_is_given():
    result = solved("n", ["3 * x == 1 + n * y"], x=REAL, y=POSITIVE, n=[1, 2])
    assert (result.status, len(result.solutions), result.all_solutions) == ("optimal", 1, False)


def test_scipy_joins_a_search_that_lasts(monkeypatch):
    monkeypatch.setattr(gap_search, "_WORK_BEFORE_SCIPY", 1)
    found, local_optimum = [], local_solver.local_optimum
    monkeypatch.setattr(
        local_solver, "local_optimum", lambda *a: found.append(local_optimum(*a)) or found[-1]
    )
    share = {"min": 0.001, "max": 1, "real": True}
    entropy = "x * log(x) + y * log(y) + z * log(z)"
    result = solved(entropy, ["x + y + z == 1", "x <= 2 * y"], x=share, y=share, z=share)
    assert result.objective == pytest.approx(-math.log(3))
    assert found[0] == pytest.approx([1 / 3] * 3, abs=1e-3)


def test_a_root_at_zero_is_proved():
    result = solved("z**2 + 1", ["z**3 + z == (3 * y - 1)**3"], y=REAL, z=REAL)
    assert (result.within_gap, result.objective) == (True, 1)


def test_a_can_needs_no_largest_radius_or_height():
    result = solved("r**2 + r * h", ["r**2 * h == 16"], r=POSITIVE, h=POSITIVE)
    assert result.within_gap
    assert result.solution == {"r": 2, "h": 4}


def test_a_slack_that_nothing_limits_does_no_harm():
    result = solved("x + y", ["x*x + y*y <= 2", "s >= x"], x=REAL, y=REAL, s=POSITIVE)
    assert (result.within_gap, result.objective) == (True, -2)


def test_ends_are_inferred_afresh_for_other_parameters_and_eased_limits():
    document = {"maximize": "x", "constraints": {"cap": "x <= most", "far": "x <= 500"}}
    model = cubage.Model.from_dict(
        document | {"parameters": {"most": 7}, "variables": {"x": {"min": 0.5, "step": 2}}}
    )
    result = cubage.solve(model)
    assert result.objective == 6.5
    assert cubage.solve(model.with_parameters({"most": 99})).objective == 98.5
    assert [easing.objective for easing in explain(model, result, 20).easings] == [498.5]


def test_a_collection_may_have_real_variables():
    rows = [{"worth": 3}, {"worth": 4}]
    bins = {"rows": rows, "variables": {"size": POSITIVE}}
    document = {"maximize": "sum(bins, worth * sqrt(size))", "collections": {"bins": bins}}
    model = cubage.Model.from_dict(document | {"constraints": ["sum(bins, size) <= 25"]})
    assert cubage.solve(model).objective == pytest.approx(25, rel=1e-6)


def test_what_needs_steps_names_the_real_variable():
    with pytest.raises(cubage.InputError, match="'x' is real"):
        cubage.solve(model_of("x", [], x=POSITIVE), method="exhaustive")
    with pytest.raises(cubage.InputError, match="'x' is real"):
        cubage.maximize(lambda x: x, bounds={"x": POSITIVE})


def as_typed(solution):
    return {name: Decimal(str(value)) for name, value in solution.items()}


@pytest.mark.parametrize(
    "limits", [["3 * x <= 2", "y <= 0"], ["3*x + y <= 1", "x + 4*y <= 1"], ["7 * x + 9 * y <= 5"]]
)
def test_a_vertex_meets_its_inequalities_as_printed(limits):
    model = model_of("x + y", limits, "maximize", x=POSITIVE, y=POSITIVE)
    result = cubage.solve(model)
    typed = model.evaluate(as_typed(result.solution))
    assert (result.status, result.notes, typed.feasible) == ("optimal", (), True)
    assert 0 <= result.exact_objective - typed.objective < 1e-16
    assert model.evaluate(result.solution).objective == result.exact_objective


def test_digits_that_cannot_meet_the_inequalities_get_a_note():
    result = solved("x", ["3 * x <= 1", "3 * x >= 1"], x=REAL)
    assert (result.exact_objective, "17 digits" in result.notes[0]) == (Fraction(1, 3), True)


def test_variants_whose_values_share_their_digits_are_judged_apart():
    document = {"maximize": "x", "constraints": ["3 * x == p"], "parameters": {"p": 0}}
    model = cubage.Model.from_dict(document | {"variables": {"x": REAL}})
    for p in (Decimal(1), Decimal("1.00000000000000000001")):
        assert cubage.solve(model.with_parameters({"p": p})).exact_objective == Fraction(p) / 3


def test_a_gain_within_the_gap_is_owed_to_no_limit():
    model = model_of("(x - 1)**2 + 100", ["x <= 5"], x={"min": 0, "max": 9, "real": True})
    result = cubage.solve(model, gap=0.1, start=[{"x": 2}])
    assert result.objective == 101
    assert not explain(model, result, 20).easings


def test_a_whole_variable_of_tiny_worth_is_not_overlooked():
    result = solved("x + 1e-13 * n", ["3 * x <= 1"], "maximize", x=POSITIVE, n=[0, 1])
    assert result.exact_bound >= Fraction(1, 3) + Fraction(1, 10**13)
