import random
from dataclasses import replace
from pathlib import Path
from threading import Event

import pytest

import cubage
from cubage import study
from cubage.checker.verify import verify_text
from tests import certificates
from tests.soak.extremes import extreme_magnitudes

SIZING = Path(__file__).parents[2] / "benchmarks" / "cases" / "sizing"
YARDS = cubage.Model.from_dict(certificates.YARDS)


def model_of(objective, *constraints, ends=(0, 6)):
    variables = {"x": list(ends), "y": list(ends)}
    return {"maximize": objective, "constraints": list(constraints), "variables": variables}


@pytest.mark.parametrize(
    "document",
    [
        model_of("x + 0 * sqrt(3 - x) - y"),
        model_of("x - y + log(3 - x) - log(3 - x)"),
        model_of("(1 / x if x > 0 else 5) - y"),
        model_of("-x - y", "x == 0 or 1 / x > 7", "not (y > 0 and 1 / y > 2)"),
        model_of("-x - y", "1 / x > 7 or x == 0"),
        model_of("x + y", "1 > 2 < 1 / x"),
        model_of("sqrt(2 * x) * sqrt(y)", "x * y <= 4"),
        model_of("floor(sqrt(x) * sqrt(x)) - y", "sin(pi * x) == 0", "x < sqrt(2) * sqrt(8)"),
        model_of("tan(pi * x / 2) - y"),
        model_of("(-2) ** (x / 2) + 0 ** (y - 1)"),
        model_of("x * y", "x + y > 12"),
    ],
)
@pytest.mark.parametrize("most", [1, 20])
def test_undefined_points_lazy_sides_and_irrational_ties_are_as_brute_force_has_them(
    document, most
):
    model = cubage.Model.from_dict(document)
    certificates.assert_true(verify_text(model, certificates.made(model, most=most)), document)


def test_values_that_differ_only_in_far_digits_do_not_tie():
    for seed in range(6):
        truth = extreme_magnitudes(random.Random(seed))
        model = cubage.Model.from_dict(truth.document)
        if cubage.solve(model).status in ("optimal", "infeasible"):  # some are beyond any precision
            text = certificates.made(model, most=99)
            assert len(verify_text(model, text).solutions) == truth.ties
    model = cubage.Model.from_dict(model_of("tanh(x) + tanh(y)", ends=(999, 1000)))
    assert verify_text(model, certificates.made(model)).solutions == ({"x": 1000, "y": 1000},)


@pytest.mark.parametrize(
    "formulas", [("x + y", "3 * x + 3 * y <= 3e6"), ("pi * floor(x / 600000)",), ("0", "x >= y")]
)
def test_a_vast_set_of_ties_has_a_short_proof_that_does_not_claim_them_all(formulas):
    model = cubage.Model.from_dict(model_of(*formulas, ends=(0, 10**6)))
    text = certificates.made(model, most=1, seconds=20)
    assert len(text) < 5000
    assert not verify_text(model, text).all_solutions


@pytest.mark.parametrize("name", ["cone-mm", "silos-cm", "bins-50", "complex-3"])
def test_a_benchmark_is_certified_and_verified(name, tmp_path):
    model, path = cubage.load(SIZING / f"{name}.json"), tmp_path / "proof.json"
    statement = cubage.certify(model, path)
    assert statement.solutions == cubage.solve(model).solutions
    assert statement.all_solutions
    assert cubage.verify(model, path) == statement


@pytest.mark.parametrize("name", ["fit-out", "silo", "tank", "gable"])
def test_a_starter_is_certified(name, tmp_path):
    subject = study.Study.from_text(study.starter(name))
    statement = cubage.certify(subject.to_model(), tmp_path / "proof.json")
    assert study.solve(subject).design.choices in statement.solutions


@pytest.mark.parametrize("by_groups", [False, True])
def test_a_false_result_gets_no_certificate(by_groups, tmp_path, monkeypatch):
    monkeypatch.setattr("cubage.certifier.certify._FEW_VARIABLES", 0 if by_groups else 12)
    true, poorer = cubage.solve(YARDS), cubage.solve(YARDS.with_parameters({"budget": 40}))
    assert len(true.solutions) > 1
    for false in (poorer, replace(true, solutions=true.solutions[1:])):
        with pytest.raises(cubage.CertificateError, match="It overlooks a = "):
            cubage.certify(YARDS, tmp_path / "proof.json", result=false)
    assert not list(tmp_path.iterdir())


def test_it_says_why_it_stopped_and_leaves_the_old_file(tmp_path, monkeypatch):
    path, stop, result = tmp_path / "proof.json", Event(), cubage.solve(YARDS)
    path.write_text("old")
    stop.set()
    for options, reason in [
        ({"result": result, "stop": stop}, "stopped"),
        ({"result": result, "time_limit": 0}, "time limit"),
        ({"result": replace(result, status=cubage.Status.FEASIBLE)}, "before its result"),
    ]:
        with pytest.raises(cubage.CertificateError, match=reason):
            cubage.certify(YARDS, path, **options)
    monkeypatch.setattr("cubage.certifier.certify._SECONDS", 0)
    with pytest.raises(cubage.CertificateError, match="more than the usual 0 seconds"):
        cubage.certify(YARDS, path)
    assert path.read_text() == "old"
