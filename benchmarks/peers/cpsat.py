"""A model in CP-SAT, exactly: each formula is a rational scale times a whole number."""

import math
import operator
import time
from fractions import Fraction
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from benchmarks.peers.answer import Answer
from benchmarks.peers.facts import CONDITIONS, Facts, Inexpressible, common_grain
from cubage.formula.numbers import fraction
from cubage.formula.operators import COMPARISONS
from cubage.model.variables import Domain, Range

_LARGEST = 2**62 - 1
_OPPOSITE = {"<": ">=", "<=": ">", "==": "!=", "!=": "==", ">=": "<", ">": "<="}
_METHODS = {"<": "lt", "<=": "le", "==": "eq", "!=": "ne", ">=": "ge", ">": "gt"}
_ONE = Fraction(1)


class Scaled(NamedTuple):
    whole: Any  # an int or a linear expression, from low to high
    low: int
    high: int
    scale: Fraction = _ONE  # above zero

    def on(self, scale: Fraction) -> "Scaled":
        """The same value on a finer scale."""
        return self.times(int(self.scale / scale))._replace(scale=scale)

    def times(self, factor: int) -> "Scaled":
        low, high = sorted((self.low * factor, self.high * factor))
        _check_size(low, high, factor)
        return Scaled(self.whole * factor if factor != 1 else self.whole, low, high, self.scale)


def solve(facts: Facts, formulation: str, seconds: float) -> Answer:
    translation = _Translation(facts)
    if translation.model.validate():
        raise Inexpressible("numbers beyond 64 bits")
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.absolute_gap_limit = 0  # it is judged in floats, which blur large values
    started = time.perf_counter()
    status = solver.solve(translation.model)
    spent = time.perf_counter() - started
    point = None
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        point = [solver.value(index) for index in translation.indices]
    return Answer(status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), spent, point)


class _Translation:
    def __init__(self, facts: Facts) -> None:
        problem = facts.problem
        self.facts = facts
        self.model = cp_model.CpModel()
        self.indices: list[Any] = []
        self._values = [self._variable(variable.domain) for variable in problem.variables]
        self._terms: dict[int, Scaled] = {}
        self._products: dict[tuple[int, ...], Scaled] = {}
        for index in facts.conditions():
            op, operands, _ = facts.nodes[index]
            if op in COMPARISONS:
                self.model.add(_compare(op, *map(self.term, operands)))
            else:
                self.model.add(self.term(index).whole != 0)
        aim = self.model.maximize if problem.maximize else self.model.minimize
        aim(self.term(problem.objective).whole)

    def _variable(self, domain: Domain) -> Scaled:
        if not isinstance(domain, Range):
            self.indices.append(self._new(0, domain.count - 1).whole)
            return self._element(self.indices[-1], list(map(domain.value, range(domain.count))))
        start, step = fraction(domain.start), fraction(domain.step)
        first = math.floor(start / step)
        steps = self._new(first, first + domain.count - 1, step)
        self.indices.append(steps.whole - first)
        return _sum([steps, _constant(start - first * step)]) if start % step else steps

    def term(self, index: int) -> Scaled:
        if index not in self._terms:
            constant = self.facts[index].constant
            self._terms[index] = self._translate(index) if constant is None else _constant(constant)
        return self._terms[index]

    def _translate(self, index: int) -> Scaled:
        op, operands, data = self.facts.nodes[index]
        constant, factors = self.facts.factors(index)
        if factors != [index]:
            weight, product = _constant(constant), self._product(tuple(sorted(factors)))
            return product.times(weight.whole)._replace(scale=weight.scale * product.scale)
        if op in ("floor", "ceil"):
            sign = 1 if op == "floor" else -1
            inner, parts, _ = self.facts.nodes[operands[0]]
            top, bottom = (
                map(self.term, parts) if inner == "/" else (self.term(*operands), _constant(_ONE))
            )
            return self._quotient(top.times(sign), bottom).times(sign)
        terms = [self.term(operand) for operand in operands]
        match op:
            case "variable":
                return self._values[data]
            case "lookup":
                return self._element(terms[0].whole, data)
            case "+":
                return _sum(terms)
            case "**" if (power := self.facts[operands[1]].constant) in range(1, 64):
                return self._product((operands[0],) * int(power))
            case "//":
                return self._quotient(*terms)
            case "%":
                return _sum([terms[0], self._times(terms[1], self._quotient(*terms)).times(-1)])
            case "abs":
                return self._extreme("max", [terms[0], terms[0].times(-1)])
            case "min" | "max":
                return self._extreme(op, terms)
            case "if":
                return self._either(self._holds("!=", terms[0], _constant(0)), _aligned(terms[1:]))
            case "step":
                keys = [_constant(fraction(key)) for key in data.keys]
                self.model.add(_compare(">=", terms[0], keys[0]))
                row = self._new(0, len(keys) - 1).whole
                self.model.add(row == sum(self._holds(">=", terms[0], key) for key in keys[1:]))
                return self._element(row, data.values)
        if op not in CONDITIONS:
            raise Inexpressible(f"'{op}', which gives no whole numbers")
        if op in COMPARISONS:
            return Scaled(self._holds(op, *terms), 0, 1)
        test = "==" if op == "not" else "!="
        truths = [Scaled(self._holds(test, term, _constant(0)), 0, 1) for term in terms]
        return self._extreme("max" if op == "or" else "min", truths)

    def _product(self, factors: tuple[int, ...]) -> Scaled:
        """Products that start with the same factors share their variables."""
        if len(factors) == 1:
            return self.term(factors[0])
        if factors not in self._products:
            start = self._product(factors[:-1])
            self._products[factors] = self._times(start, self.term(factors[-1]))
        return self._products[factors]

    def _times(self, left: Scaled, right: Scaled) -> Scaled:
        corners = [a * b for a in (left.low, left.high) for b in (right.low, right.high)]
        product = self._new(min(corners), max(corners), left.scale * right.scale)
        self.model.add_multiplication_equality(product.whole, [left.whole, right.whole])
        return product

    def _quotient(self, top: Scaled, bottom: Scaled) -> Scaled:
        top, bottom = _aligned([top, bottom])
        if bottom.low <= 0:
            raise Inexpressible("a whole division by what may not be positive")
        corners = [a // b for a in (top.low, top.high) for b in (bottom.low, bottom.high)]
        whole = self._new(min(corners), max(corners))
        if top.low >= 0:
            self.model.add_division_equality(whole.whole, self._named(top), self._named(bottom))
        else:  # CP-SAT's own division rounds towards zero
            remainder = top.whole - self._times(whole, bottom).whole
            self.model.add(remainder >= 0)
            self.model.add(remainder < bottom.whole)
        return whole

    def _extreme(self, op: str, terms: list[Scaled]) -> Scaled:
        terms, pick = _aligned(terms), max if op == "max" else min
        best = self._new(pick(t.low for t in terms), pick(t.high for t in terms), terms[0].scale)
        getattr(self.model, f"add_{op}_equality")(best.whole, [term.whole for term in terms])
        return best

    def _either(self, test: Any, sides: list[Scaled]) -> Scaled:
        value = self._new(min(s.low for s in sides), max(s.high for s in sides), sides[0].scale)
        self.model.add(value.whole == sides[0].whole).only_enforce_if(test)
        self.model.add(value.whole == sides[1].whole).only_enforce_if(~test)
        return value

    def _holds(self, op: str, left: Scaled, right: Scaled) -> Any:
        holds = self.model.new_bool_var("")
        self.model.add(_compare(op, left, right)).only_enforce_if(holds)
        self.model.add(_compare(_OPPOSITE[op], left, right)).only_enforce_if(~holds)
        return holds

    def _element(self, index: Any, values: Any) -> Scaled:
        entries = _aligned([_constant(fraction(value)) for value in values])
        wholes = [entry.whole for entry in entries]
        value = self._new(min(wholes), max(wholes), entries[0].scale)
        self.model.add_element(index, wholes, value.whole)
        return value

    def _named(self, term: Scaled) -> Any:
        value = self._new(term.low, term.high).whole
        self.model.add(value == term.whole)
        return value

    def _new(self, low: int, high: int, scale: Fraction = _ONE) -> Scaled:
        _check_size(low, high)
        return Scaled(self.model.new_int_var(low, high, ""), low, high, scale)


def _constant(value: Fraction | float) -> Scaled:
    if isinstance(value, float):
        raise Inexpressible("an irrational constant")
    sign = (value > 0) - (value < 0)
    return Scaled(sign, sign, sign, Fraction(abs(value) or 1))


def _aligned(terms: list[Scaled]) -> list[Scaled]:
    scale = common_grain(*(term.scale for term in terms))
    return [term.on(scale) for term in terms]


def _sum(terms: list[Scaled]) -> Scaled:
    terms = _aligned(terms)
    low, high = sum(term.low for term in terms), sum(term.high for term in terms)
    _check_size(low, high)
    return Scaled(cp_model.LinearExpr.sum([t.whole for t in terms]), low, high, terms[0].scale)


def _compare(op: str, left: Scaled, right: Scaled) -> Any:
    return getattr(operator, _METHODS[op])(*(side.whole for side in _aligned([left, right])))


def _check_size(*numbers: int) -> None:
    if max(map(abs, numbers)) > _LARGEST:
        raise Inexpressible("numbers beyond 64 bits")
