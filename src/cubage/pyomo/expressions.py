"""Pyomo's expressions as Cubage's."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

from pyomo.core import expr, value
from pyomo.core.expr.relational_expr import NotEqualExpression
from pyomo.core.expr.template_expr import GetItemExpression

from cubage.errors import InputError, quote
from cubage.formula.expression import Expression, call, maximum, minimum, named, tree_of, where
from cubage.formula.functions import FUNCTIONS
from cubage.formula.numbers import fraction, rational
from cubage.formula.syntax import Syntax
from cubage.pyomo.lookups import lookup

_FOLDING_ERROR = 2  # units in the last place
_SIMPLE = 10**11  # the most that a recovered fraction's top times its bottom may be


def total(*terms: Expression) -> Expression:
    if len(terms) < 2:
        return terms[0] if terms else constant(0)
    return Expression(Syntax("+", [tree_of(term) for term in terms]))


_OPERATORS: list[tuple[Any, Callable[..., Expression]]] = [
    (expr.SumExpression, total),
    (expr.ProductExpression, operator.mul),
    (expr.DivisionExpression, operator.truediv),
    (expr.PowExpression, operator.pow),
    (expr.NegationExpression, operator.neg),
    (expr.Expr_ifExpression, where),
    (expr.EqualityExpression, operator.eq),
    (NotEqualExpression, operator.ne),
    (expr.AndExpression, lambda *tests: reduce(operator.and_, tests)),
    (expr.OrExpression, lambda *tests: reduce(operator.or_, tests)),
    (expr.NotExpression, operator.invert),
    (expr.numeric_expr.MaxExpression, lambda first, *rest: maximum(first, first, *rest)),
    (expr.numeric_expr.MinExpression, lambda first, *rest: minimum(first, first, *rest)),
]
_BY_LOGARITHMS: dict[str, Callable[[Expression], Expression]] = {
    "log10": lambda x: call("log10", x),
    "asinh": lambda x: call("log", x + call("sqrt", x**2 + 1)),
    "acosh": lambda x: call("log", x + call("sqrt", x**2 - 1)),
    "atanh": lambda x: (call("log", 1 + x) - call("log", 1 - x)) / 2,
}


class Define(NamedTuple):
    """A named expression. Written out at each use, a recurrence of them would double each time."""

    name: str
    formula: Expression
    original: Any  # kept, so that no other object takes its id


def translator(
    variable: Callable[[Any], Expression], defines: dict[int, Define]
) -> Callable[[Any], Expression]:
    """`variable` is asked for each free variable. `defines` gains each after those that it uses."""

    def combine(node: Any, operands: list[Expression]) -> Expression:
        if not node.is_named_expression_type():
            return _combine(node, operands)
        defines[id(node)] = Define(f"e{len(defines)}", operands[0], node)
        return named(defines[id(node)].name)

    def leaf(node: Any) -> tuple[bool, Expression | None]:
        if id(node) in defines:
            return False, named(defines[id(node)].name)
        if isinstance(node, GetItemExpression):
            return False, lookup(node, translator(variable, defines))
        if isinstance(node, expr.ExternalFunctionExpression):
            raise InputError(
                f"Cubage cannot see into the external function {quote(node.getname())}. "
                "Write it as a formula."
            )
        if hasattr(node, "is_expression_type"):
            if node.is_expression_type():
                return True, None
            if node.is_variable_type() and not node.fixed:
                return False, variable(node)
        if (number := value(node, exception=False)) is None:
            raise InputError(f"{quote(node)} has no value. Give it one.")
        return False, constant(number)

    visitor = expr.StreamBasedExpressionVisitor(
        initializeWalker=leaf, beforeChild=lambda _, child, __: leaf(child), exitNode=combine
    )
    walk: Callable[[Any], Expression] = visitor.walk_expression
    return walk


def _combine(node: Any, operands: list[Expression]) -> Expression:
    for kind, function in _OPERATORS:
        if isinstance(node, kind):
            return function(*operands)
    if isinstance(node, expr.InequalityExpression):
        return _below(*operands, strict=node.strict)
    if isinstance(node, expr.RangedExpression):
        lower = _below(*operands[:2], strict=node.strict[0])
        return lower & _below(*operands[1:], strict=node.strict[1])
    name = node.getname()
    if isinstance(node, expr.UnaryFunctionExpression):
        if name in FUNCTIONS:
            return call(name, *operands)
        if name in _BY_LOGARITHMS:
            return _BY_LOGARITHMS[name](*operands)
    raise InputError(f"Cubage has no function {quote(name)}. Write it with other functions.")


def _below(*sides: Expression, strict: bool) -> Expression:
    return sides[0] < sides[1] if strict else sides[0] <= sides[1]


def constant(number: Any) -> Expression:
    meant = meant_by(number) if isinstance(number, float) else number
    if isinstance(meant, Fraction):
        return Expression(tree_of(meant.numerator)) / meant.denominator
    return Expression(tree_of(meant))


def exact(number: Any) -> Fraction:
    return fraction(rational(meant_by(number) if isinstance(number, float) else number))


def meant_by(number: float) -> float | Fraction:
    """Pyomo folds constants in floats: x / 3 arrives as 0.3333333333333333 * x. Undo that."""
    if not math.isfinite(number) or float(f"{number:.15g}") == number or number.is_integer():
        return number
    tolerance = _FOLDING_ERROR * math.ulp(number)
    if abs((short := float(f"{number:.12g}")) - number) <= tolerance:
        return short
    simple = Fraction(number).limit_denominator(10**6)
    is_simple = abs(simple.numerator) * simple.denominator <= _SIMPLE
    return simple if is_simple and abs(float(simple) - number) <= tolerance else number
