import math
import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cubage
from cubage.solver.continuous import gap_search
from cubage.solver.continuous.real_form import RealForm
from tests import oracle
from tests.strategies import documents

ROOT = Path(__file__).parents[3]


def real_result(document, **options):
    return RealForm(cubage.Model.from_dict(document), **options).solve(time_limit=20)


def check_bound(document, rng):
    """No real point, on or off any grid, beats the bound."""
    result = RealForm(cubage.Model.from_dict(document), 1e-3).solve(time_limit=0.02)
    direction = 1 if "maximize" in document else -1
    for _ in range(30):
        settings = {}
        for name, spec in document["variables"].items():
            values = oracle.values_of(spec)
            settings[name] = rng.choice(values)
            if (isinstance(spec, list) or "min" in spec) and rng.random() < 0.8:
                settings[name] = values[0] + (values[-1] - values[0]) * Fraction(
                    rng.randrange(22), 21
                )
        try:
            value = oracle.objective_at(document, settings)
        except oracle.OutOfReach:
            continue
        if value is not None:
            assert result.status != "infeasible"
            if result.exact_bound is not None:
                excess = direction * (oracle.real(value) - oracle.real(result.exact_bound))
                assert excess <= abs(oracle.real(value)) / 10**45


@given(case=documents(), seed=st.integers(0, 99))
def test_the_bound_holds_for_real_values(case, seed):
    check_bound(case[0], random.Random(seed))


@pytest.mark.parametrize("gap", [1e-2, 1e-6, 1e-9])
def test_the_cuboid_meets_its_closed_form_within_the_gap(gap):
    result = RealForm(cubage.load(ROOT / "examples/cuboid.toml"), gap).solve()
    optimum = math.sqrt((1_380_000 / 3) ** 3 / (147 * 380 * 500))  # the three costs are equal
    assert result.objective <= optimum <= result.bound
    assert (result.status, result.gap <= gap) == ("feasible", True)


def test_a_spike_between_the_points_of_every_decimal_grid_is_bounded():
    result = real_result({"maximize": "100 if 3*x == 1 else x", "variables": {"x": [0, 1]}})
    assert result.objective <= 1
    assert result.bound >= 100


def test_an_equation_with_only_an_irrational_root_is_not_called_infeasible():
    document = {"maximize": "x", "constraints": ["x*x == 2"], "variables": {"x": [0, 5]}}
    result = real_result(document)
    assert (result.status, str(result.solution["x"])) == ("feasible", "1.4142135623730950")
    assert math.sqrt(2) <= result.bound < 1.4143
    assert real_result(document | {"constraints": ["x*x == 26"]}).status == "infeasible"


@pytest.mark.parametrize("name", ["pallets-dm", "hopper-dm", "capacity-cm"])
def test_floors_and_tight_rules_do_not_keep_the_gap_open(name):
    model = cubage.load(ROOT / f"benchmarks/cases/sizing/{name}.json")
    result = RealForm(model, 1e-5).solve(start=cubage.solve(model).solutions[:1], time_limit=20)
    assert result.gap <= 1e-5


def test_counts_and_catalogues_keep_their_values():
    document = {
        "maximize": "n * r * h",
        "constraints": ["n * (r + h) <= 20.5", "n * r <= 7.7"],
        "variables": {"n": [1, 4], "r": [1, 3], "h": {"values": [1.5, 4]}},
    }
    solution = real_result(document, whole=["n"]).solution
    assert (solution["n"], solution["h"], round(solution["r"], 3)) == (3, 4, Decimal("2.567"))


def test_a_model_too_large_to_search_still_gets_a_bound(monkeypatch):
    monkeypatch.setattr(gap_search, "_MOST_CELLS", 1)
    document = {"maximize": "x * y", "constraints": ["x + y <= 5"]}
    model = cubage.Model.from_dict(document | {"variables": {"x": [1, 4], "y": [1, 4]}})
    result = RealForm(model).solve(start=[{"x": 2, "y": 3}])
    assert (result.objective, 6.25 <= result.bound < 16.1) == (6, True)
    assert "the bound is rough" in result.notes[0]
