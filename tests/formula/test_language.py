import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cubage
from cubage.formula.parser import parse
from cubage.formula.printing import unparse
from tests import strategies

TABLES = {"rates": [[0, 10], [2, 20], [6, 0]]}


def value(formula, x=3):
    model = cubage.Model.from_dict(
        {"maximize": formula, "variables": {"x": [-9, 9]}, "tables": TABLES}
    )
    return model.evaluate({"x": x}).objective


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("0.1 + 0.2 == 0.3", 1),
        ("-x**2", -9),
        ("2**-x * 8", 1),
        ("2**x**2", 512),
        ("12 / x * 2", 8),
        ("2 * 7 // 4 * x", 9),
        ("10 - x - 2", 5),
        ("-7 // x", -3),
        ("-7 % x", 2),
        ("7.5 % -2", Fraction(-1, 2)),
        ("floor(9.6 / 1.6)", 6),
        ("ceil(-x / 2)", -1),
        ("1 < x <= 3", 1),
        ("(1 < x) < 2", 1),
        ("not x == 3 or x > 2 and x < 3", 0),
        ("1 if x < 0 else 2 if x < 3 else 5", 5),
        ("(-2)**x", -8),
        ("0**0", 1),
        ("27**(1/x)", 3),
        ("sqrt(x**2 + 16) / 7", Fraction(5, 7)),
        ("min(4, x, 5) + max(x, 7)", 10),
        ("step(rates, x)", 20),
        ("step(rates, 600)", 0),
        ("interp(rates, x)", 15),
        ("interp(rates, 6)", 0),
        ("1_000.5e1 + .5", Fraction(20011, 2)),
    ],
)
def test_formulas_mean_what_they_do_in_python_but_exactly(formula, expected):
    assert value(formula) == expected


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("x^2 × 2", 18),
        ("=IF(x ≥ 3, 1, 2)", 1),
        ("if(x ≤ 2, 1, 2)", 2),
        ("FLOOR(PI() * x) + Sqrt(4)", 11),
        ("AND(x > 1, x <> 2, NOT(x = 4))", 1),
        ("x > 5 OR (x − 3 = 0)", 1),
        ("x\xa0+\n1", 4),
    ],
)
def test_spreadsheet_spellings_work(formula, expected):
    assert value(formula) == expected


@pytest.mark.parametrize(
    "formula",
    [
        "sqrt(2 - x)",
        "1 / (x - 3)",
        "5 % (x - 3)",
        "log(x - 3)",
        "(x - 3)**-1",
        "(-x)**0.5",
        "tan(pi * x / 2)",
        "step(rates, -x)",
        "interp(rates, 3 * x)",
        "0 * sqrt(-x)",
        "5 < x < sqrt(-x)",
    ],
)
def test_a_point_outside_a_domain_is_undefined(formula):
    assert value(formula) is None


@pytest.mark.parametrize(
    "formula", ["1 if x else 1/0", "x > 0 or sqrt(-x)", "not (x < 0 and log(-x))"]
)
def test_the_side_that_is_not_needed_may_be_undefined(formula):
    assert value(formula) == 1


@pytest.mark.parametrize(
    "formula",
    [
        "sqrt(x)**2 == 3",
        "floor(exp(log(x))) == 3",
        "sin(pi * x) == 0",
        "tan(radians(45)) == 1",
        "pi * x < pi * x + 1e-400",
        "sqrt(sin(pi)) == 0",
        "(sqrt(x) % sqrt(x))**4 == 0",
        "sin(pi)**x == sin(pi)**1.5",
    ],
)
def test_irrational_values_are_told_apart_to_600_digits_and_equal_past_that(formula):
    assert value(formula) == 1


@pytest.mark.parametrize(
    ("formula", "column", "words"),
    [
        ("x + y", 5, "unknown name 'y'"),
        ("X + 1", 1, "Did you mean 'x'"),
        ("1 + flor(x)", 5, "Did you mean 'floor'"),
        ("2 x", 3, "Write * to multiply"),
        ("2(x)", 2, "Write * to multiply"),
        ("(x + 1", 1, "never closed"),
        ("x + 1)", 6, "never opened"),
        ("x +", 4, "ends too early"),
        ("x * * 2", 5, "expected a value"),
        ("1,200 * x", 2, "comma"),
        ("x if x", 3, "no 'else'"),
        ("x else 1", 3, "no 'if'"),
        ("sqrt(x, 2)", 1, "takes 1 argument, not 2"),
        ("max(x)", 1, "2 or more"),
        ("step(x, x)", 6, "must name a table"),
        ("rates + 1", 1, "is a table"),
        ("x.real", 1, "has no fields"),
        ('__import__("os")', 12, "only numbers, names and functions"),
        ("x + 9**9**9", 6, "100,000 digits"),
        ("x + 1e999999999", 5, "100,000 digits"),
        ("x + exp(1e9)", 5, "100,000 digits"),
        ("(" * 10_000 + "x" + ")" * 10_000, 201, "limit of 200"),
    ],
    ids=lambda case: str(case)[:30],
)
def test_a_mistake_is_shown_at_its_column(formula, column, words):
    with pytest.raises(cubage.InputError) as caught:
        value(formula)
    assert caught.value.place == f"maximize, column {column}"
    assert words in caught.value.problem


def test_the_caret_stands_under_the_mistake_in_a_long_formula():
    with pytest.raises(cubage.InputError) as caught:
        value("x + " * 500 + "widht" + " + x" * 500)
    _, text, caret = str(caught.value).split("\n")
    assert text[caret.index("^") :].startswith("widht")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("+".join(["x"] * 100_000), 300_000),
        ("abs(" * 200 + "x" + ")" * 200, 3),
        ("-" * 5000 + "x", 3),
        ("0 if x < 0 else " * 5000 + "x", 3),
    ],
    ids=["terms", "brackets", "signs", "choices"],
)
def test_length_is_no_limit(formula, expected):
    assert value(formula) == expected


@given(st.integers(0, 10**6))
def test_a_formula_prints_as_text_with_the_same_value(seed):
    formula = strategies.random_formula(random.Random(seed), ["x"], 4)
    printed = unparse(parse(formula, "").tree)
    try:
        expected = value(formula)
    except cubage.InputError:
        return
    assert value(printed) == expected
