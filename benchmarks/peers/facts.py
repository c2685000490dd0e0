"""What a careful modeller knows about each formula before handing it to a peer."""

import math
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from cubage.formula.evaluation import at_rising_precision
from cubage.formula.graph import Node
from cubage.formula.numbers import fraction
from cubage.formula.operators import COMPARISONS
from cubage.model.problem import Problem
from cubage.model.variables import Range

CONDITIONS = {*COMPARISONS, "chain", "and", "or", "not"}

_PARTIAL = {"/", "//", "%", "**", "log", "tan", "step", "interp"}
_ONE = Fraction(1)


class Inexpressible(Exception):
    """The peer cannot state this model, which is no failure of the peer."""


class Fact(NamedTuple):
    low: float = -math.inf
    high: float = math.inf
    grain: Fraction | None = None  # every value is a whole multiple of it
    constant: Fraction | float | None = None  # a float where it is irrational


def common_grain(*grains: Fraction | None) -> Fraction | None:
    known = [grain for grain in grains if grain is not None]
    if len(known) < len(grains):
        return None
    top = math.gcd(*(grain.numerator for grain in known))
    return Fraction(top, math.lcm(*(grain.denominator for grain in known))) or _ONE


class Facts:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.nodes = problem.graph.nodes
        self._facts: list[Fact] = []
        constants = at_rising_precision(problem.evaluator.constants)
        for node, fixed, value in zip(
            self.nodes, problem.graph.is_constant, constants, strict=True
        ):
            self._facts.append(self._of_constant(value) if fixed else self._derive(node))

    def __getitem__(self, index: int) -> Fact:
        return self._facts[index]

    def factors(self, index: int) -> tuple[Fraction | float, list[int]]:
        """A node as a constant times other nodes."""
        op, operands, _ = self.nodes[index]
        if (constant := self[index].constant) is not None:
            return constant, []
        if op == "*":
            parts = [self.factors(operand) for operand in operands]
            return math.prod(c for c, _ in parts), [n for _, nodes in parts for n in nodes]
        if op == "neg" or (op == "/" and self[operands[1]].constant):
            constant, nodes = self.factors(operands[0])
            return -constant if op == "neg" else constant / self[operands[1]].constant, nodes
        return _ONE, [index]

    def takes_logarithms(self) -> bool:
        """Whether the objective is a product whose logarithm has the same best point."""
        constant, factors = self.factors(self.problem.objective)
        if len(factors) < 2 or not constant:
            return False
        lowest = min(self[factor].low for factor in factors)
        return lowest > 0 or (lowest == 0 and self.problem.maximize == (constant > 0))

    def conditions(self) -> list[int]:
        """The constraints, with `and` and chains taken apart."""
        waiting, found = [constraint.node for constraint in self.problem.constraints], []
        for index in waiting:
            op, operands, _ = self.nodes[index]
            if op in ("and", "chain"):
                waiting.extend(operands)
            else:
                found.append(index)
        return found

    def refuse_guarded_gaps(self) -> None:
        """Peers evaluate both sides of `if` and `or`, so each side must be defined everywhere."""
        graph = self.problem.graph
        lazy = (self.nodes[i] for i in self.problem.steps if self.nodes[i].op in ("if", "or"))
        for index in graph.needed_by(side for node in lazy for side in node.operands[1:]):
            op, operands, _ = self.nodes[index]
            unknown = op in _PARTIAL and self[index].low == -math.inf
            if unknown or (op == "sqrt" and self[operands[0]].low < 0):
                raise Inexpressible("a branch that may be undefined")

    @staticmethod
    def _of_constant(value: object) -> Fact:
        if isinstance(value, fmpq):
            exact = fraction(value)
            if abs(exact) < 1e300:
                return Fact(float(exact), float(exact), abs(exact), exact)
        elif hasattr(value, "mid"):
            return Fact(float(value), float(value), None, float(value))
        raise Inexpressible("a constant that is undefined or beyond floats")

    def _derive(self, node: Node) -> Fact:
        inputs = [self[operand] for operand in node.operands]
        lows, highs = [fact.low for fact in inputs], [fact.high for fact in inputs]
        grains = [fact.grain for fact in inputs]
        match node.op:
            case "variable":
                domain = self.problem.variables[node.data].domain
                count = domain.count
                some = {0, min(1, count - 1), count - 1} if type(domain) is Range else range(count)
                return _one_of([domain.value(index) for index in some])
            case "lookup":
                return _one_of(node.data)
            case "step" if lows[0] >= float(fraction(node.data.keys[0])):
                return _one_of(node.data.values)
            case "+":
                return Fact(sum(lows), sum(highs), common_grain(*grains))
            case "neg":
                return Fact(-highs[0], -lows[0], grains[0])
            case "*":
                return _product(inputs)
            case "/" if lows[1] > 0 or highs[1] < 0:
                divisor = inputs[1].constant
                grain = abs(1 / divisor) if isinstance(divisor, Fraction) else None
                return _product([inputs[0], Fact(1 / highs[1], 1 / lows[1], grain)])
            case "**":
                return _power(*inputs)
            case "sqrt":
                return Fact(0, math.sqrt(max(highs[0], 0)))
            case "floor" | "ceil":
                return Fact(0 if lows[0] >= 0 else lows[0] - 1, highs[0] + 1, _ONE)
            case "//":
                return Fact(grain=_ONE)
            case "abs":
                return Fact(0, max(-lows[0], highs[0]), grains[0])
            case "min" | "max":
                return Fact(min(lows), max(highs), common_grain(*grains))
            case "if":
                return Fact(min(lows[1:]), max(highs[1:]), common_grain(*grains[1:]))
            case "%":
                return Fact(grain=common_grain(*grains))
        return Fact(0, 1, _ONE) if node.op in CONDITIONS else Fact()


def _one_of(values: list[fmpq]) -> Fact:
    exact = [fraction(value) for value in values]
    return Fact(float(min(exact)), float(max(exact)), common_grain(*exact))


def _product(factors: list[Fact]) -> Fact:
    low = high = 1.0
    for factor in factors:
        corners = [a * b if a and b else 0 for a in (low, high) for b in factor[:2]]
        low, high = min(corners), max(corners)
    grains = [factor.grain for factor in factors]
    return Fact(low, high, None if None in grains else math.prod(grains))


def _power(base: Fact, exponent: Fact) -> Fact:
    whole = exponent.constant
    if isinstance(whole, Fraction) and whole.denominator == 1 and 0 <= whole <= 64:
        return _product([base] * int(whole))
    if base.low <= 0:
        return Fact()
    try:
        corners = [b**e for b in base[:2] for e in exponent[:2]]
    except OverflowError:
        return Fact(0)
    return Fact(min(corners), max(corners))
