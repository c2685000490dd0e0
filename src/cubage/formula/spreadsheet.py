"""A spreadsheet's functions, each written in the core language and with a spreadsheet's rules.

Where a spreadsheet gives an error, they divide by zero and so are undefined.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from flint import fmpq

from cubage.formula.parser import parse
from cubage.formula.syntax import Syntax


class Shorthand(NamedTuple):
    fewest: int  # arguments
    most: int | None
    expand: Callable[[list[Syntax], int], Syntax]  # also given the offset of the call


@cache
def _parsed(text: str) -> Syntax:
    return parse(text, "").tree


def _filled(text: str, offset: int, **arguments: Syntax) -> Syntax:
    def copy(node: Syntax) -> Syntax:
        if node.op == "name":
            return arguments[node.data]
        return Syntax(node.op, list(map(copy, node.operands)), node.data, offset)

    return copy(_parsed(text))


def _as(signature: str, *texts: str) -> Shorthand:
    """With several texts, the last is for all arguments and each one before it for one fewer."""
    names, _, defaults = zip(*(each.partition("=") for each in signature.split()), strict=True)

    def expand(given: list[Syntax], offset: int) -> Syntax:
        rest = [_filled(text, offset) for text in defaults[len(given) :] if text]
        arguments = dict(zip(names, given + rest, strict=False))
        return _filled(texts[len(arguments) - len(names) - 1], offset, **arguments)

    return Shorthand(defaults.count("") - len(texts) + 1, len(names), expand)


def _rounding(above_zero: str, below_zero: str) -> Shorthand:
    whole = f"{above_zero} if x >= 0 else {below_zero}"
    scale = "10 ** (floor(digits) if digits >= 0 else ceil(digits))"
    scaled = whole.replace("(x", f"(x * {scale}")
    return _as("x digits", whole, f"({scaled}) / {scale}")


def _joined(op: str) -> Callable[[list[Syntax], int], Syntax]:
    return lambda terms, offset: Syntax(op, terms, None, offset) if terms[1:] else terms[0]


def _first_true(tests: Sequence[Syntax], values: Sequence[Syntax], offset: int) -> Syntax:
    chosen = _filled("1 / 0", offset)
    for test, value in zip(tests[::-1], values[::-1], strict=True):
        chosen = Syntax("if", [test, value, chosen], None, offset)
    return chosen


def _number(value: int) -> Syntax:
    return Syntax("number", [], fmpq(value))


def _choose(given: list[Syntax], offset: int) -> Syntax:
    tests = [_filled("i < n", offset, i=given[0], n=_number(n + 1)) for n in range(len(given))]
    return _first_true(tests, [_filled("1 / 0", offset), *given[1:]], offset)


def _npv(given: list[Syntax], offset: int) -> Syntax:
    terms = (
        _filled("flow / (1 + rate) ** n", offset, flow=flow, rate=given[0], n=_number(n))
        for n, flow in enumerate(given[1:], 1)
    )
    return _joined("+")(list(terms), offset)


_TO_A_STEP = "1 / 0 if step < 0 and x > 0 else {}(x / step) * step"
_PAYMENT = "rate * (pv + (pv + fv) / ((1 + rate) ** n - 1)) / (1 + rate * (early != 0))"

SHORTHANDS = {
    "round": _rounding("floor(x + 0.5)", "ceil(x - 0.5)"),
    "roundup": _rounding("ceil(x)", "floor(x)"),
    "rounddown": _rounding("floor(x)", "ceil(x)"),
    "trunc": _rounding("floor(x)", "ceil(x)"),
    "int": _as("x", "floor(x)"),
    "mod": _as("x y", "x % y"),
    "ceiling": _as("x step", "ceil(x)", f"0 if step == 0 else {_TO_A_STEP.format('ceil')}"),
    "floor": _as("x step", f"0 if step == 0 and x == 0 else {_TO_A_STEP.format('floor')}"),
    "mround": _as(
        "x step", "0 if step == 0 else floor(x / step + 0.5) * step if x / step >= 0 else 1 / 0"
    ),
    "sum": Shorthand(1, None, _joined("+")),
    "product": Shorthand(1, None, _joined("*")),
    "power": _as("x y", "x ** y"),
    "ln": _as("x", "log(x)"),
    "log10": _as("x", "log(x) / log(10)"),
    "log": _as("x base", "log(x) / log(base)"),
    "degrees": _as("x", "x * 180 / pi()"),
    "sign": _as("x", "1 if x > 0 else -1 if x < 0 else 0"),
    "true": Shorthand(0, 0, lambda *_: _number(1)),
    "false": Shorthand(0, 0, lambda *_: _number(0)),
    "ifs": Shorthand(2, None, lambda given, at: _first_true(given[::2], given[1::2], at)),
    "choose": Shorthand(2, None, _choose),
    "npv": Shorthand(2, None, _npv),
    "pmt": _as("rate n pv fv=0 early=0", f"-((pv + fv) / n if rate == 0 else {_PAYMENT})"),
}
