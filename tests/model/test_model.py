import dataclasses
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import cubage


@pytest.fixture
def shed():
    model = cubage.Model("Shed")
    width = model.variable("width", 2, 9, step=0.1)
    height = model.variable("height", values=[2.4, 3.2, 4.8])
    cladding = model.variable("cladding", options={"tin": {"price": 30}, "<b>": {"price": 45}})
    slab = model.table("slab", [(0, 50), (4, 80)])
    cost = model.define("cost", width * (cubage.step(slab, height) + cladding.price * height))
    model.constrain(cost <= model.parameter("budget", 1200), name="budget")
    model.maximize(cubage.floor(width / 0.9) * cubage.floor(height / 1.6))
    return model


def test_a_model_built_with_operators_solves_silently(shed, capfd):
    result = cubage.solve(shed)
    assert (result.status, result.objective, result.gap) == ("optimal", 18, 0)
    assert result.solution == {"width": Decimal("8.1"), "height": Decimal("3.2"), "cladding": "tin"}
    assert capfd.readouterr() == ("", "")


def test_it_writes_itself_as_a_document_with_the_same_answer(shed):
    again = cubage.Model.from_dict(shed.to_dict())
    assert cubage.solve(again).solutions == cubage.solve(shed).solutions


@pytest.mark.parametrize(
    "tenth", [0.1, np.float64(0.1), np.float32(0.1), Decimal("0.1"), Fraction(1, 10)]
)
def test_a_float_means_the_decimal_it_prints_as(tenth):
    model = cubage.Model()
    x = model.variable("x", 0, np.int64(9))
    model.constrain(tenth * x <= 0.3)
    model.maximize(x)
    assert cubage.solve(model).objective == 3


def test_every_operator_builds_the_formula_it_looks_like():
    model = cubage.Model()
    x = model.variable("x", 1, 9)
    tests = ((x > 1) & (x != 2) | ~(x == 4)) + (x < 9) + (x >= 3)
    model.maximize(
        20
        - abs(-x)
        + 7 // x
        + 7 % x
        + 2**x
        - x**2 / 4
        + 1 / x
        + cubage.where(tests, cubage.minimum(x, 2), 0)
    )
    assert model.evaluate({"x": 4}).objective == 20 - 4 + 1 + 3 + 16 - 4 + Fraction(1, 4) + 2


def test_a_python_sum_of_many_terms_is_no_trouble():
    model = cubage.Model()
    xs = [model.variable(f"x{i}", 0, 1) for i in range(3000)]
    model.maximize(sum(i * x for i, x in enumerate(xs)))
    model.constrain(sum(xs) <= 2)
    assert cubage.solve(cubage.Model.from_dict(model.to_dict())).objective == 2999 + 2998
    assert cubage.solve(model).objective == 2999 + 2998


def test_a_chained_comparison_is_refused_with_the_mend():
    x = cubage.Model().variable("x", 1, 9)
    with pytest.raises(TypeError, match=r"\(a <= x\) & \(x <= b\)"):
        assert 1 <= x <= 3


def test_other_parameters_leave_the_model_as_it_was(shed):
    assert cubage.solve(shed.with_parameters({"budget": 600})).objective == 8
    assert cubage.solve(shed).objective == 18
    with pytest.raises(cubage.InputError, match="Did you mean 'budget'"):
        shed.with_parameters({"budgt": 1})


def test_a_model_can_be_changed_after_a_solve(shed):
    cubage.solve(shed)
    shed.constrain("height < 3")
    assert cubage.solve(shed).objective == 10


def test_evaluate_gives_each_figure_exactly(shed):
    figures = shed.evaluate({"width": 8.3, "height": 3.2, "cladding": "tin"})
    assert figures.values == {"cost": Fraction("1211.8")}
    assert figures.slacks == {"budget": Fraction("-11.8")}
    assert (figures.feasible, figures.violated) == (False, ("budget",))
    with pytest.raises(cubage.InputError, match=r"width: '8.35' is not one of"):
        shed.evaluate({"width": 8.35, "height": 3.2, "cladding": "tin"})


def test_a_result_is_frozen_and_reads_well(shed):
    shed.constrain("cladding.price > 40")
    result = cubage.solve(shed, max_solutions=1)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.status = "feasible"
    with pytest.raises(TypeError):
        result.solution["width"] = 3
    assert repr(result).startswith("<Result optimal, objective 12, {'width': ")
    assert "&lt;b&gt;" in result._repr_html_()
