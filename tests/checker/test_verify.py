from dataclasses import dataclass, replace

import pytest

import cubage
from cubage.checker import limits
from cubage.checker.circuit import Circuit
from cubage.checker.verify import verify_text
from cubage.files.documents import to_json
from cubage.formula.graph import Node
from cubage.model.model import problem_of
from cubage.model.variables import Range
from tests import certificates

YARDS = cubage.Model.from_dict(certificates.YARDS)
SUM = {"maximize": "x + y", "constraints": ["x + y <= 1"], "variables": {"x": [0, 1], "y": [0, 1]}}
BY_HAND = {
    "certificate": 1,
    "status": "optimal",
    "objective": [1, 1],
    "solutions": [{"x": 0, "y": 1}],
    "all_solutions": False,
    "proof": [["bound", [[0, "1"], [1, "1"]]]],
}
BOTH = {"solutions": [{"x": 0, "y": 1}, {"x": 1, "y": 0}], "all_solutions": True}
KEEP_BOTH = [[[v], "-9", [["split", v, 0], ["keep"], ["keep"]]] for v in (0, 1)]
PRICES = [[0, "1"], [1, "1"]]
PROVED = ["bound", PRICES]
ALWAYS_BELOW = [["case", 0, [0], "9"], ["broken", 2]]
BOTH_YS = [["split", 1, 0], ["keep"], ["keep"]]
EVERY_POINT = [step for x in range(61) for step in (["split", 0, x], *BOTH_YS)] + BOTH_YS


def check(document=SUM, **changes):
    return verify_text(cubage.Model.from_dict(document), to_json(BY_HAND | changes))


def test_proofs_written_by_hand_are_accepted():
    assert check() == cubage.ProvedResult("optimal", (1, 1), ({"x": 0, "y": 1},), False)
    assert check(**BOTH, proof=[["groups", PRICES, KEEP_BOTH]]).all_solutions


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"certificate": 2}, "its version is '2'"),
        ({"note": ""}, "its keys must be"),
        ({"status": "infeasible"}, "do not form a statement"),
        ({"all_solutions": 0}, "do not form a statement"),
        ({"objective": ["1", 1]}, "expected a number"),
        ({"solutions": [[0, 1]]}, "must name its values"),
        ({"objective": [2, 3]}, "objective is not as it states"),
        ({"objective": [0, 0.5]}, "objective is not as it states"),
        ({"all_solutions": True}, "leaves room"),
        ({"solutions": [{"x": 1, "y": 1}]}, "solution 1 is not feasible"),
        ({"solutions": [{"x": 1, "y": 0}, {"x": 0, "y": 0}]}, "solution 2 does not tie"),
        ({"solutions": [{"x": 1, "y": 0}] * 2}, "twice"),
        ({"solutions": [{"x": 0.5, "y": 0.5}]}, "not one of this variable's values"),
        ({"solutions": [{}] * 10_001}, "more than 10,000 solutions"),
        ({"proof": []}, "lacks a leaf"),
        ({"proof": [["exact"], ["exact"]]}, "after its last leaf"),
        ({"proof": [["exact"]]}, "may equal or beat"),
        ({"proof": [["keep"]]}, "damaged: step 1"),
        ({"proof": [["broken", True]]}, "damaged: step 1"),
        ({"proof": ["['exact']"]}, "damaged: step 1"),
        ({"proof": [["broken", -1]]}, "damaged: step 1"),
        ({"proof": [["broken", 1]]}, "may hold"),
        ({"proof": [["broken", 2]]}, "no fact 2"),
        ({"proof": [["bound", [[0, "0"]]]]}, "leaves room"),
        ({"proof": [["bound", [[0, "-1"]]]]}, "negative"),
        ({"proof": [["bound", [[0, "1/0"]]]]}, "damaged: step 1"),
        ({"proof": [["bound", [[0, "9" * 201]]]]}, "damaged: step 1"),
        ({"proof": [["split", 0, 1], ["exact"], ["exact"]]}, "outside its ranges"),
        ({"proof": [["narrow", [[1, "1"]], [[0, 0, 0]]], ["exact"]]}, "what it cuts off"),
        ({"proof": [["narrow", PRICES, [[0, 0, 1]]], ["exact"]]}, "cuts nothing off"),
        ({"proof": [["bound", PRICES * 2]]}, "two multipliers"),
        ({"proof": [["case", 1, [0, 0], "0"], ["exact"], ["exact"]]}, "variables are wrong"),
        ({"proof": [*ALWAYS_BELOW, ["broken", 2]]}, r"step 3 \(broken\): its fact may hold"),
        ({"proof": [["split", 0, 0], *ALWAYS_BELOW, PROVED, ["broken", 2]]}, "no fact 2"),
        ({"proof": [["groups", PRICES, [[[0], "0", []], KEEP_BOTH[1]]]]}, "lacks a leaf"),
        ({"proof": [["groups", PRICES, [[[0], "-9", [["exact"]]]]]]}, "damaged: step 1"),
        ({"proof": [["groups", PRICES, [[[0], *KEEP_BOTH[1][1:]], KEEP_BOTH[1]]]]}, "its ranges"),
        ({"proof": [["groups", PRICES, KEEP_BOTH[:1]]]}, "in one group"),
        ({"proof": [["groups", PRICES, [[[0, 1], "-9", [["keep"]]]]]]}, "more than a point"),
        ({"proof": [["groups", PRICES, [[[0, 1], "9", [["broken", 0]]]]]]}, "floor is too high"),
        ({"all_solutions": True, "proof": [["groups", PRICES, KEEP_BOTH]]}, "its merge"),
    ],
)
def test_a_faulty_certificate_is_refused_with_its_reason(changes, reason):
    with pytest.raises(cubage.CertificateError, match=reason):
        check(**changes)


def test_groups_may_not_share_a_term():
    with pytest.raises(cubage.CertificateError, match="two groups"):
        check(SUM | {"maximize": "x + y + x * y"}, proof=[["groups", PRICES, KEEP_BOTH]])


@pytest.mark.parametrize(
    "content",
    [b"", b"\0\xff", b"[1]", b"{", b'{"a":' * 100_000, b"{" + b" " * 21_000_000, b'{"a": 1}'],
    ids=range(7),
)
def test_what_is_no_certificate_is_refused(content, tmp_path):
    (tmp_path / "proof").write_bytes(content)
    with pytest.raises(cubage.CertificateError):
        cubage.verify(YARDS, tmp_path / "proof")


def test_a_check_ends_at_the_usual_time_limit_unless_it_is_given_another(monkeypatch, tmp_path):
    model, path = cubage.Model.from_dict(SUM), tmp_path / "proof.json"
    path.write_text(to_json(BY_HAND))
    monkeypatch.setattr("cubage.checker.verify.CHECK_SECONDS", 0)
    with pytest.raises(cubage.CertificateError, match="more than the usual 0 seconds"):
        cubage.verify(model, path)
    with pytest.raises(cubage.CertificateError, match="time limit was reached"):
        cubage.verify(model, path, time_limit=0)
    assert cubage.verify(model, path, time_limit=600).status == "optimal"


@pytest.mark.parametrize(
    ("proof", "what"),
    [
        ([["split", 0, 60 - at] for at in range(60)] + [PROVED] * 61, "waiting boxes"),
        ([["groups", PRICES, [[[0, 1], "-9", EVERY_POINT]]]], "kept points"),
    ],
)
def test_what_a_check_holds_in_memory_is_limited(proof, what, monkeypatch):
    wide = SUM | {"variables": {"x": [0, 61], "y": [0, 1]}}
    assert check(wide, proof=proof).status == "optimal"
    monkeypatch.setattr(limits, "MAX_HELD", 100)
    with pytest.raises(cubage.CertificateError, match=what):
        check(wide, proof=proof)


@pytest.mark.parametrize("by_groups", [False, True])
def test_it_is_the_mathematics_that_is_checked(by_groups):
    text = certificates.made(YARDS, by_groups=by_groups)
    assert ('"case"' in text) == by_groups
    reworded = certificates.YARDS | {"name": "Other", "define": {"unused": "1 / (a - 1)"}}
    reworded["maximize"] = "3 * (b * a + c * d) + e ** 0.5 * 5"
    certificates.assert_true(verify_text(cubage.Model.from_dict(reworded), text), reworded)
    with pytest.raises(cubage.CertificateError):
        verify_text(YARDS.with_parameters({"budget": 48}), text)


@pytest.mark.parametrize("spec", [{"min": 0, "max": 1, "real": True}, {"min": 0}])
def test_a_real_or_open_variable_is_refused_by_both_sides(spec, tmp_path):
    document = SUM | {"variables": {"x": [0, 1], "y": spec}}
    with pytest.raises(cubage.CertificateError, match="a variable such as 'y'"):
        check(document)
    with pytest.raises(cubage.CertificateError, match="a variable such as 'y'"):
        cubage.certify(cubage.Model.from_dict(document), tmp_path / "proof.json")


def test_an_unknown_kind_of_variable_or_operation_is_refused_by_name():
    @dataclass(frozen=True)
    class Other(Range):
        pass

    problem = problem_of(YARDS)
    first, *rest = problem.variables
    other = first._replace(domain=Other(first.domain.start, first.domain.step, 4))
    with pytest.raises(cubage.CertificateError, match="a variable such as 'a'"):
        Circuit(replace(problem, variables=(other, *rest)))
    graph = problem.graph.copy()
    objective = graph.add(Node("ranked", (problem.objective,)))
    with pytest.raises(cubage.CertificateError, match="the operation 'ranked'"):
        Circuit(replace(problem, graph=graph, objective=objective))
