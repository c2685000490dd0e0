"""Forged ties: the second of two designs is better, by an amount that is easily lost."""

from decimal import Decimal
from math import isqrt

import pytest

import cubage
from cubage.checker.verify import verify_text
from cubage.files.documents import to_json

TAIL = "exp(t) - (1 + t*(1 + t/2*(1 + t/3*(1 + t/4*(1 + t/5*(1 + t/6*(1 + t/7)))))))"  # t⁸ / 8!
SERIES = "1 + r * (" * 30 + "1" + ")" * 30
# The root of 2, rounded up at 700 places.
ABOVE_ROOT = Decimal(f"{isqrt(2 * 10**1400) + 1}e-700")
TABLES = {
    "jump": [[0, 1], [ABOVE_ROOT, 0]],
    "line": [[0, 0], [1, 1], [2, 2]],
    "far": [[0, 1], [10**1000, 2]],
    "flat": [[0, 1], [2, Decimal(f"{10**1000 + 1}e-1000")]],
}


def verified(objective, solutions):
    document = {
        "maximize": objective,
        "variables": {"x": [1, 2]},
        "define": {"t": "sqrt(2) * 1e-80 + 0 * x", "r": "sqrt(1e-60 / 9 + 0 * x)", "tail": TAIL},
        "tables": TABLES,
    }
    certificate = {
        "certificate": 1,
        "status": "optimal",
        "objective": [-99, 99],
        "solutions": [{"x": x} for x in solutions],
        "all_solutions": True,
        "proof": [["split", 0, 0], ["exact"], ["exact"]],
    }
    return verify_text(cubage.Model.from_dict(document), to_json(certificate))


@pytest.mark.parametrize(
    "objective",
    [
        "sqrt(2) + 1e-10000 * x",  # a weight is all that is small
        "-cos(1e-690 * (1e-690 * x) ** 1)",  # the small value is merged into a sum
        *(  # too small to see at first, and then magnified
            f"x * ({small})" + " / t" * 8
            for small in ("tail", "sqrt(1 + tail) - 1", "2**tail - 1", "interp(line, 1 + tail) - 1")
        ),
        f"x * (1 / (1 - r) != {SERIES})",  # a rational root
        "x * step(jump, sqrt(2))",
    ],
    ids=range(8),
)
def test_a_slight_difference_is_no_tie(objective):
    assert verified(objective, [2]).solutions == ({"x": 2},)
    for false in ([1, 2], [1]):
        with pytest.raises(cubage.CertificateError, match=r"does not tie|may equal or beat"):
            verified(objective, false)


@pytest.mark.parametrize(
    "objective",
    [
        "sqrt(2) + interp(far, sqrt(x + 1))",
        "sqrt(2) + interp(flat, sqrt(x + 1))",
        "interp(far, sqrt(x + 1)) > interp(far, sqrt(2.5))",
        "x * step(jump, sqrt(2))",
        "x * step(jump, sqrt(4 - x)) + (x == 1)",
    ],
)
def test_the_rows_of_a_table_are_numbers_on_the_way_for_solver_and_checker(objective):
    document = {"maximize": objective, "variables": {"x": [1, 2]}, "tables": TABLES}
    assert cubage.solve(cubage.Model.from_dict(document)).solutions == ({"x": 2},)
    assert verified(objective, [2])
    with pytest.raises(cubage.CertificateError, match="does not tie"):
        verified(objective, [1, 2])


@pytest.mark.parametrize(
    "one",
    [
        "floor({0})",
        "{0} == 1",
        "0 if {0} - 1 else 1",
        "step(line, {0})",
        "interp(line, 2 * {0}) - 1",
        "asin({0}) * 2 / pi",
        "1 + sqrt({0} - 1)",
        "-(-1) ** ({0})",
        "({0} - 1) ** ({0} - 1)",
    ],
)
def test_a_value_at_a_jump_or_at_the_end_of_a_domain_is_taken_to_be_there(one):
    objective = one.format("sqrt(x + 1) * sqrt(x + 1) / (x + 1)")
    assert len(verified(f"98 + ({objective})", [1, 2]).solutions) == 2
    assert verified(f"({objective}) - 100", [1, 2])


@pytest.mark.parametrize("undefined", ["log({0})", "1 / ({0})", "({0}) ** -0.5"])
def test_a_value_at_a_pole_is_undefined(undefined):
    with pytest.raises(cubage.CertificateError, match="not feasible"):
        verified("0 * " + undefined.format("sqrt(2) * sqrt(2) - 2"), [1, 2])
