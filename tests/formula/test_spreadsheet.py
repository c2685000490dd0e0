import math
import random
import shutil
import subprocess
from fractions import Fraction

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cubage
from cubage.formula.spreadsheet import SHORTHANDS

BREAKS = [[0, 100, 1], [2, 85, 2.5], [6, 70, -4]]


def model_of(formula, **more):
    document = {"maximize": formula, "variables": {"x": [-9, 9]}, "tables": {"breaks": BREAKS}}
    return cubage.Model.from_dict(document | more)


def value(formula, x=3):
    return model_of(formula).evaluate({"x": x}).objective


def calls(draw):
    """Halves and negatives come often."""

    def number():
        return draw.randint(-400, 400) / draw.choice([1, 2, 4, 8, 20])

    def step():
        return draw.choice([0.25, 0.5, 2, 5, 12.5, -2, -0.5])

    def several():
        return ", ".join(str(number()) for _ in range(draw.randint(1, 5)))

    rate, multiple = draw.randint(0, 15), step()
    yield from (f"{name}({number()}, {draw.randint(-4, 4) / 2})" for name in ROUNDINGS)
    yield from (
        f"{name}({number()})" for name in ("INT", "TRUNC", "SIGN", "DEGREES", "LN", "LOG10")
    )
    yield from (f"{name}({number()}, {step()})" for name in ("MOD", "CEILING", "FLOOR"))
    yield f"MROUND({abs(number()) * (1 if multiple > 0 else -1)}, {multiple})"
    yield from (f"{name}({several()})" for name in ("SUM", "PRODUCT"))
    yield f"POWER({number()}, {draw.choice([-2, 2, 3, 0.5])})"
    yield f"LOG({number()}, {step()})"
    yield from ("TRUE() * 2", "FALSE() + 2")
    yield f"IFS({number()} > 0, 1, {number()} < 0, 2)"
    yield f"CHOOSE({draw.randint(0, 9) / 2}, {several()})"
    yield f"NPV({rate}%, {several()})"
    yield f"PMT({rate}%, {draw.randint(1, 30)}, {number()})"
    yield f"PMT({rate}% / 12, 60, {number()}, {number()}, {draw.randint(0, 1)})"
    near = draw.choice(["", ", TRUE", ", FALSE", ", 0"])
    yield f"VLOOKUP({draw.randint(-1, 7)}, breaks, {draw.randint(1, 3)}{near})"
    yield f"{number()} * {rate}% + 2 ^ 50% - (1 + {rate})% / 2"


ROUNDINGS = "ROUND", "ROUNDUP", "ROUNDDOWN", "TRUNC"


def test_every_function_agrees_with_libreoffice(tmp_path):
    if not (office := shutil.which("soffice") or shutil.which("libreoffice")):
        pytest.skip("LibreOffice is not installed")
    draw, book = random.Random(1), openpyxl.Workbook()
    texts = [text for _ in range(40) for text in calls(draw)]
    assert set(SHORTHANDS) < {text.partition("(")[0].lower() for text in texts}
    for row, text in enumerate(texts):
        book.active.append(
            [
                "=" + text.replace("breaks", "$B$1:$D$3").replace("IFS", "_xlfn.IFS"),
                *(BREAKS[row] if row < 3 else []),
            ]
        )
    book.save(tmp_path / "calls.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out"]
    subprocess.run(
        [*command, tmp_path / "calls.xlsx"], check=True, capture_output=True, timeout=300
    )
    cells = openpyxl.load_workbook(tmp_path / "out/calls.xlsx", data_only=True).active["A"]
    theirs = {
        t: math.nan if isinstance(c.value, str) else c.value
        for t, c in zip(texts, cells, strict=True)
    }
    ours = {text: math.nan if (v := value(text)) is None else float(v) for text in texts}
    assert ours == pytest.approx(theirs, rel=1e-11, abs=1e-11, nan_ok=True)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("ROUND(2.675, 2)", Fraction("2.68")),
        ("ROUND(-2.5)", -3),
        ("INT(LOG10(1000))", 3),
        ("CEILING(2.1)", 3),
        ("CEILING(x, 0)", 0),
        ("FLOOR(x, 0)", None),
        ("MROUND(-10, 3)", None),
        ("40 * 25% + 3750", 3760),
        ("40 * 25%-x", 7),
        ("x%", Fraction(3, 100)),
        ("5% if (x > 0) else 7%", Fraction(1, 20)),
        ("7 % -x", -2),
        ("7%x", 1),
        ("x%-2", -1),
        ("7 % IF(x > 0, 4, 5)", 3),
        ("7 % IF (max(x, 1) > 0, 4, 5)", 3),
        ("5% if(max(x, 1) > 0) else 2", Fraction(1, 20)),
        ("200 * x% + 1", 7),
        ("200*x%+1", 7),
        ("200 * (x + 1)% - 1", 7),
    ],
)
def test_values(formula, expected):
    assert value(formula) == expected


@given(
    st.sampled_from(
        [f"{name}(A, {digits})" for name in ROUNDINGS for digits in (0, -1, "y - 2")]
        + [f"{name}(A, B)" for name in ("MOD", "CEILING", "FLOOR", "MROUND")]
        + ["SIGN(A) * B", "CHOOSE(B, A, 7, -A)", "IFS(A > 3, B, B < 0, A)", "NPV(y%, A, B)"]
        + ["VLOOKUP(A, breaks, 3)", "VLOOKUP(A, breaks, 2, FALSE)", "PMT(y%, 5, A)"]
    ),
    st.lists(st.sampled_from(["x / 2", "x * y / 4", "y - 2", "1.5", "x - 2.5 * y"]), min_size=2),
    st.sampled_from(["", "-"]),
)
def test_models_with_them_are_solved_as_brute_force_does(call, parts, sign):
    formula = sign + call.replace("(A", "(§").replace(" A", " §").replace("-A", "-§")
    formula = formula.replace("§", f"({parts[0]})").replace("B", f"({parts[1]})")
    model = model_of(formula, variables={"x": [-9, 9], "y": [0, 4]})
    values = {
        (x, y): model.evaluate({"x": x, "y": y}).objective for x in range(-9, 10) for y in range(5)
    }
    best = max((each for each in values.values() if each is not None), default=None)
    result = cubage.solve(model, method="branch-and-bound", max_solutions=100)
    assert result.exact_objective == best
    ties = [point for point, each in values.items() if each == best and best is not None]
    assert [tuple(each.values()) for each in result.solutions] == ties


@pytest.mark.parametrize(
    ("formula", "note"),
    [
        ("LOG(x)", "LOG10(x)"),
        ("=log(x)", "LOG10(x)"),
        ("-x^2", "(-x)^2"),
        ("2^x^2", "(a^b)^c"),
        ("x%-2", "read as a remainder"),
        ("25%-x", "read as a percent"),
        ("7% -x", "read as a percent"),
        ("x% + 1", "read as a percent"),
        *((text, "read as a remainder") for text in ("25% x", "25%(x + 1)", "25 % +x")),
        *((text, "two numbers") for text in ("max(1,500,x)", "SUM(x*1,500)", "NPV(5%,1,500,x)")),
        ("PMT(5%, x, 200,500)", "two numbers"),
        *((text, "two numbers") for text in ("floor(x / 1,500)", "ROUND(x * 0,5)", "SUM(x*1,2)")),
        *((plain, None) for plain in ("ROUND(x/3,2)", "CEILING(x,100)", "floor(x / 2, 100)")),
        *((plain, None) for plain in ("SUM(1,2,x)", "PMT(5%,10,200)", "25%+x", "7 % -x", "7%x")),
        *((plain, None) for plain in ("log(x)", "-x**2", "-(x^2)", "1-x^2", "-x^3", "5% + x")),
    ],
)
def test_a_note_says_where_a_spreadsheet_would_differ(formula, note):
    notes = cubage.solve(model_of(formula)).notes
    assert [note in each for each in notes] == [True] * bool(note)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        *((f"{name}(x)", "Write it with these") for name in ("ASINH", "COT", "SUMIF", "PPMT")),
        ("flor(x)", "Did you mean 'floor'"),
        ("ROUND(x, 1, 2)", "round takes 1 to 2 arguments, not 3"),
        ("IFS(x > 1, 2, 3)", "pairs"),
        ("10% of x", "Write a share"),
        ("x %% 2", "MOD"),
        ("SUM(A1:A3)", "no ranges"),
        ("sum(x for x in y)", "collection"),
        ("CEILING.MATH(x)", "No function has a dot"),
        ("VLOOKUP(x, breaks, 4)", "1 to 3"),
        ("VLOOKUP(x, x, 2)", "second argument"),
        ("step(breaks, x)", "Read it with VLOOKUP"),
    ],
)
def test_a_mistake_gets_no_misleading_advice(formula, message):
    with pytest.raises(cubage.InputError, match=message):
        model_of(formula)


def test_a_wide_table_is_written_back_whole():
    assert model_of("x").to_dict()["tables"] == {"breaks": BREAKS}


def test_a_name_may_be_a_functions_where_no_product_can_be_meant():
    names = {"parameters": {"sign": -1, "trunc": 2}, "define": {"int": "int(x / 2)", "Power": "x"}}
    model = model_of("sign * SIGN(x) + int + trunc(x / 7, trunc)", **names)
    assert model.evaluate({"x": 3}).objective == Fraction("0.42")
    with pytest.raises(cubage.InputError, match="both your name and a function"):
        model_of("sign(x + 1)", **names)
    with pytest.raises(cubage.InputError, match="Did you mean 'Power'"):
        model_of("power", **names)


@pytest.mark.parametrize("name", ["OR", "And", "IF", "ELSE"])
def test_a_keyword_in_capitals_may_be_a_divisor(name):
    model = model_of(f"7 % {name} + x + (9 % {name}) + (x > 5% AND x < 4)", parameters={name: 4})
    assert model.evaluate({"x": 3}).objective == 8
