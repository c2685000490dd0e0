"""Slopes of polynomials by multiplying them out, which cancels what intervals cannot.

(x + r)² − r² rises with r, though one of its terms falls.
"""

from fractions import Fraction
from functools import cached_property
from math import ceil, floor, isfinite, prod
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from cubage.formula.numbers import fraction
from cubage.solver.kernels.arithmetic import ops
from cubage.solver.kernels.functions.powers import POWER
from cubage.solver.lowering.program import Program
from cubage.solver.monotonicity.intervals import Interval

_MOST_VARIABLES = 30
_MOST_INSTRUCTIONS = 2000
_MOST_TERMS = 60
_HIGHEST_DEGREE = 12
_HIGHEST_POWER = 4


class Expansions:
    """Each variable counts from its lowest value, so every monomial is at least zero."""

    def __init__(self, program: Program, ranges: dict[int, tuple[float, float]]) -> None:
        self._program = program
        self._ranges = ranges
        variables = (k for k in ranges if program.instructions[k].op == ops.VARIABLE)
        self._variables = [k for k in variables if all(map(isfinite, ranges[k]))]

    def slopes(self, node: int) -> dict[int, Interval]:
        """Empty where the instruction is no polynomial, or too long a one."""
        if (polynomial := self._polynomials.get(node)) is None:
            return {}
        widths = [ceil(self._ranges[k][1]) - floor(self._ranges[k][0]) for k in self._variables]
        slopes = {}
        for position, variable in enumerate(self._variables):
            low = high = Fraction(0)
            for powers, coefficient in polynomial.derivative(position).terms():
                farthest = fraction(coefficient) * prod(map(pow, widths, map(int, powers)))
                nearest = 0 if any(powers) else farthest
                low, high = low + min(nearest, farthest), high + max(nearest, farthest)
            if widths[position]:
                slopes[variable] = Interval(low, high)
        return slopes

    @cached_property
    def _polynomials(self) -> dict[int, Any]:
        if (
            not 0 < len(self._variables) <= _MOST_VARIABLES
            or len(self._ranges) > _MOST_INSTRUCTIONS
        ):
            return {}
        context = fmpq_mpoly_ctx.get(("t", len(self._variables)), "lex")
        known = {
            variable: offset + floor(self._ranges[variable][0])
            for variable, offset in zip(self._variables, context.gens(), strict=True)
        }
        for node in sorted(self._ranges):
            operands = self._program.instructions[node].operands
            if operands and all(operand in known for operand in operands):
                polynomial = self._expand(node, known)
                if polynomial is not None and _is_short(polynomial):
                    known[node] = polynomial
        return known

    def _expand(self, node: int, known: dict[int, Any]) -> Any:
        op, operands, data, _ = self._program.instructions[node]
        if op == ops.PRODUCT:
            return known[operands[0]] * known[operands[1]]
        if op == POWER.op and 0 < data[0] <= _HIGHEST_POWER:
            return known[operands[0]] ** int(data[0])
        if op == ops.LINEAR:
            terms = self._program.sums[node]
            if all(isinstance(value, fmpq) for value in terms.values()):
                return sum(
                    known[self._program.monomial(monomial)] * value if monomial else value
                    for monomial, value in terms.items()
                )
        return None


def _is_short(polynomial: Any) -> bool:
    return len(polynomial) <= _MOST_TERMS and bool(polynomial.total_degree() <= _HIGHEST_DEGREE)
