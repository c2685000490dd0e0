"""What each operator means, exactly."""

from collections.abc import Callable
from typing import NamedTuple

from flint import fmpq

from cubage.formula.numbers import MAX_BITS
from cubage.formula.reals import (
    ONE,
    ZERO,
    Real,
    Undefined,
    checked,
    floor,
    power,
    reach,
    require_reach,
    sign,
)


class Operator(NamedTuple):
    exact: Callable[..., Real]
    arguments: int = 1  # the fewest, where it takes any number


class Table(NamedTuple):
    name: str
    keys: tuple[fmpq, ...]
    values: tuple[fmpq, ...]
    further: tuple[tuple[fmpq, ...], ...] = ()  # columns that only VLOOKUP reads

    def row_at(self, x: Real) -> int:
        """The last row whose key is at most x."""
        below, above = -1, len(self.keys)
        while above - below > 1:
            middle = (below + above) // 2
            if not (side := sign(x - self.keys[middle])):
                require_reach(reach([x, self.keys[middle]]))
            if side >= 0:
                below = middle
            else:
                above = middle
        if below < 0:
            raise Undefined
        return below


def _add(total: Real, *terms: Real) -> Real:
    while len(terms) > 8:  # denominators pile up
        terms = _in_eights(terms)
    for term in terms:
        total = total + term
    return checked(total)


def _in_eights(terms: tuple[Real, ...]) -> tuple[Real, ...]:
    return tuple([_add(*terms[at : at + 8]) for at in range(0, len(terms), 8)])


def _multiply(product: Real, *factors: Real) -> Real:
    for factor in factors:
        product = product * factor
        if type(product) is not fmpq or product.height_bits() > MAX_BITS:
            product = checked(product)
    return product


def divide(top: Real, bottom: Real) -> Real:
    if not sign(bottom):
        raise Undefined
    return checked(top / bottom)


def _comparison(*true_signs: int) -> Operator:
    return Operator(lambda left, right: ONE if sign(left - right) in true_signs else ZERO, 2)


def _interpolate(table: Table, x: Real) -> Real:
    row = table.row_at(x)
    offset = x - table.keys[row]
    if row + 1 == len(table.keys):
        if sign(offset):
            raise Undefined
        return table.values[row]
    rise, run = table.values[row + 1] - table.values[row], table.keys[row + 1] - table.keys[row]
    require_reach(reach([x, slope := rise / run, table.keys[row], table.values[row]]))
    return checked(table.values[row] + offset * slope)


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
    **COMPARISONS,
    "+": Operator(_add, 2),
    "*": Operator(_multiply, 2),
    "/": Operator(divide, 2),
    "//": Operator(lambda a, b: floor(divide(a, b)), 2),
    "%": Operator(lambda a, b: checked(a - b * floor(divide(a, b))), 2),
    "**": Operator(power, 2),
    "neg": Operator(lambda x: -x),
    "not": Operator(lambda x: ZERO if sign(x) else ONE),
    "chain": Operator(_multiply, 2),  # a < b < c, as the product of its links
}
