"""What each operator and function means, exactly."""

from collections.abc import Callable
from typing import NamedTuple

from flint import arb, fmpq

from cubage.formula.reals import (
    ONE,
    ZERO,
    Real,
    Undefined,
    checked,
    floor,
    logarithm,
    power,
    sign,
    square_root,
)


class Operator(NamedTuple):
    exact: Callable[..., Real]
    arguments: int = 1  # the fewest, where it takes any number


class Table(NamedTuple):
    name: str
    keys: tuple[fmpq, ...]
    values: tuple[fmpq, ...]

    def row_at(self, x: Real) -> int:
        """The last row whose key is at most x."""
        below, above = -1, len(self.keys)
        while above - below > 1:
            middle = (below + above) // 2
            if sign(x - self.keys[middle]) >= 0:
                below = middle
            else:
                above = middle
        if below < 0:
            raise Undefined
        return below


def _add(total: Real, *terms: Real) -> Real:
    for term in terms:
        total = total + term
    return checked(total)


def _multiply(product: Real, *factors: Real) -> Real:
    for factor in factors:
        product = checked(product * factor)
    return product


def _divide(top: Real, bottom: Real) -> Real:
    if not sign(bottom):
        raise Undefined
    return checked(top / bottom)


def _extreme(direction: int) -> Callable[..., Real]:
    def extreme(best: Real, *others: Real) -> Real:
        for other in others:
            if sign(other - best) == direction:
                best = other
        return best

    return extreme


def _comparison(*true_signs: int) -> Operator:
    return Operator(lambda left, right: ONE if sign(left - right) in true_signs else ZERO, 2)


def _transcendental(function: Callable[[arb], arb], at_zero: fmpq) -> Callable[[Real], Real]:
    return lambda x: at_zero if isinstance(x, fmpq) and not x else checked(function(arb(x)))


_sin = _transcendental(lambda x: x.sin(), ZERO)
_cos = _transcendental(lambda x: x.cos(), ONE)


def _interpolate(table: Table, x: Real) -> Real:
    row = table.row_at(x)
    offset = x - table.keys[row]
    if row + 1 == len(table.keys):
        if sign(offset):
            raise Undefined
        return table.values[row]
    rise, run = table.values[row + 1] - table.values[row], table.keys[row + 1] - table.keys[row]
    return checked(table.values[row] + offset * (rise / run))


FUNCTIONS = {
    "abs": Operator(abs),
    "atan": Operator(_transcendental(lambda x: x.atan(), ZERO)),
    "ceil": Operator(lambda x: -floor(-x)),
    "cos": Operator(_cos),
    "exp": Operator(_transcendental(lambda x: x.exp(), ONE)),
    "floor": Operator(floor),
    "log": Operator(logarithm),
    "max": Operator(_extreme(1), 2),
    "min": Operator(_extreme(-1), 2),
    "pi": Operator(arb.pi, 0),
    "radians": Operator(lambda x: checked(x * arb.pi() / 180)),
    "sin": Operator(_sin),
    "sqrt": Operator(square_root),
    "tan": Operator(lambda x: _divide(_sin(x), _cos(x))),
}

TABLE_FUNCTIONS: dict[str, Callable[[Table, Real], Real]] = {
    "step": lambda table, x: table.values[table.row_at(x)],
    "interp": _interpolate,
}

COMPARISONS = {
    "<": _comparison(-1),
    "<=": _comparison(-1, 0),
    "==": _comparison(0),
    "!=": _comparison(-1, 1),
    ">=": _comparison(0, 1),
    ">": _comparison(1),
}

# These need every operand. `if`, `and` and `or` do not, so evaluation handles them itself.
STRICT = {
    **FUNCTIONS,
    **COMPARISONS,
    "+": Operator(_add, 2),
    "*": Operator(_multiply, 2),
    "/": Operator(_divide, 2),
    "//": Operator(lambda a, b: floor(_divide(a, b)), 2),
    "%": Operator(lambda a, b: checked(a - b * floor(_divide(a, b))), 2),
    "**": Operator(power, 2),
    "neg": Operator(lambda x: -x),
    "not": Operator(lambda x: ZERO if sign(x) else ONE),
    "chain": Operator(_multiply, 2),  # a < b < c, as the product of its links
}
