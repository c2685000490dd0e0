"""A model in SCIP, in one of four formulations.

scaled  A stepped variable is its start plus its step times a whole index.
tied    It is a continuous variable, tied to that index by an equation.
logs    As tied, and a product of positive factors in the objective becomes a sum of logarithms.
tabled  A sum of curves in one variable each becomes linear, with a binary for every value.

A formulation that gave a wrong answer is tried again as ",tight", with a tolerance of 1e-9.
"""

import math
import time
from functools import reduce
from itertools import pairwise
from typing import Any

import pyscipopt as scip

from benchmarks.peers.answer import Answer
from benchmarks.peers.facts import CONDITIONS, Facts, Inexpressible, common_grain
from benchmarks.peers.tabling import curves, tabulate
from cubage.formula.numbers import fraction
from cubage.formula.operators import COMPARISONS, Table
from cubage.model.variables import Domain, Range

Term = Any  # a float or one of PySCIPOpt's expressions

_FUNCTIONS = {name: getattr(scip, name) for name in ("sqrt", "exp", "log", "sin", "cos")}
_SMALLEST_GAP = 1e-5  # for a strict inequality between values on no known grid


def solve(facts: Facts, formulation: str, seconds: float) -> Answer:
    translation = _Translation(facts, formulation.removesuffix(",tight"))
    model = translation.model
    if formulation.endswith(",tight"):
        model.setParam("numerics/feastol", 1e-9)
    model.setParam("limits/time", seconds)
    started = time.perf_counter()
    model.optimize()
    spent = time.perf_counter() - started
    point = None
    if model.getNSols():
        point = [round(model.getVal(index)) for index in translation.indices]
    return Answer(model.getStatus() in ("optimal", "infeasible"), spent, point)


class _Translation:
    def __init__(self, facts: Facts, formulation: str) -> None:
        problem = facts.problem
        self.facts = facts
        self.model = scip.Model()
        self.model.hideOutput()
        self.indices: list[Term] = []
        self._picks: dict[int, list[Term]] = {}
        tabled = curves(facts) if formulation == "tabled" else {}
        listed = set(tabled.values())
        self._values = [
            self._variable(variable.domain, formulation != "scaled", position in listed)
            for position, variable in enumerate(problem.variables)
        ]
        self._terms: dict[int, Term] = {}
        for index, values in tabulate(facts, tabled).items():
            picks = self._picks[tabled[index]]
            self._terms[index] = _weighted([value or 0 for value in values], picks)
            for pick in (pick for pick, value in zip(picks, values, strict=True) if value is None):
                self.model.chgVarUb(pick, 0)
        for index in facts.conditions():
            self._require(index)
        self._aim(formulation == "logs")

    def _variable(self, domain: Domain, tied: bool, listed: bool) -> Term:
        if listed or not isinstance(domain, Range):
            picks = self._picks[len(self.indices)] = self._pick_one(domain.count)
            self.indices.append(_weighted(range(domain.count), picks))
            return _weighted(map(domain.value, range(domain.count)), picks)
        low, step, high = _real(domain.start), _real(domain.step), domain.value(domain.count - 1)
        if step == 1 and low.is_integer():
            value = self.model.addVar(vtype="I", lb=low, ub=_real(high))
            self.indices.append(value - low)
            return value
        index = self.model.addVar(vtype="I", lb=0, ub=domain.count - 1)
        self.indices.append(index)
        if not tied:
            return low + step * index
        value = self.model.addVar(lb=low, ub=_real(high))
        self.model.addCons(value == low + step * index)
        return value

    def _aim(self, logs: bool) -> None:
        problem = self.facts.problem
        maximize, parts = problem.maximize, None
        if logs:
            constant, factors = self.facts.factors(problem.objective)
            maximize = maximize == (constant > 0)
            parts = [scip.log(self.term(factor)) for factor in factors]
        linear = []
        for part in parts or [self.term(problem.objective) + scip.Expr()]:
            if not isinstance(part, scip.Expr) or part.degree() > 1:
                height = self.model.addVar(lb=None)
                self.model.addCons(height <= part if maximize else height >= part)
                part = height
            linear.append(part)
        self.model.setObjective(scip.quicksum(linear), "maximize" if maximize else "minimize")

    def _require(self, index: int) -> None:
        op, operands, _ = self.facts.nodes[index]
        if op not in COMPARISONS or op == "!=" or self.facts[index].constant is not None:
            self.model.addCons(self._truth(index) + scip.Expr() >= 1)
            return
        excess = self.term(operands[0]) - self.term(operands[1])
        gap = self._gap(*operands) if op in ("<", ">") else 0
        self.model.addCons(
            excess == 0 if op == "==" else excess <= -gap if "<" in op else excess >= gap
        )

    def term(self, index: int) -> Term:
        if index not in self._terms:
            constant = self.facts[index].constant
            self._terms[index] = self._translate(index) if constant is None else float(constant)
        return self._terms[index]

    def _translate(self, index: int) -> Term:
        op, operands, data = self.facts.nodes[index]
        if op in CONDITIONS:
            return self._condition(op, operands)
        if op in ("floor", "ceil"):
            return self._rounded(operands[0], 1 if op == "floor" else -1)
        terms = [self.term(operand) for operand in operands]
        match op:
            case "variable":
                return self._values[data]
            case "lookup":
                return _weighted(data, self._picks[self.facts.nodes[operands[0]].data])
            case "+":
                return sum(terms[1:], terms[0])
            case "*":
                return math.prod(terms[1:], start=terms[0])
            case "neg":
                return -terms[0]
            case "/":
                return terms[0] / terms[1]
            case "**" if isinstance(terms[1], float):
                return terms[0] ** (int(terms[1]) if terms[1].is_integer() else terms[1])
            case "**" if self.facts[operands[0]].low > 0:
                logarithm = math.log if isinstance(terms[0], float) else scip.log
                return scip.exp(logarithm(terms[0]) * terms[1])
            case "//":
                return self._quotient(*operands)
            case "%":
                return terms[0] - terms[1] * self._quotient(*operands)
            case "abs":
                return abs(terms[0])
            case "min" | "max":
                side = 1 if op == "max" else -1
                return reduce(lambda a, b: self._named((a + b + side * abs(a - b)) / 2), terms)
            case "if":
                test = self._truth(operands[0])
                return test * terms[1] + (1 - test) * terms[2]
            case "radians":
                return terms[0] * (math.pi / 180)
            case "tan":
                return scip.sin(terms[0]) / scip.cos(terms[0])
            case "step" | "interp":
                return self._looked_up(op, data, operands[0])
        if op not in _FUNCTIONS:
            raise Inexpressible(f"'{op}' as it is used here")
        return _FUNCTIONS[op](terms[0])

    def _rounded(self, index: int, sign: int) -> Term:
        op, operands, _ = self.facts.nodes[index]
        if op == "/" and self.facts[operands[1]].low > 0:
            return self._quotient(*operands, sign=sign)
        return self._quotient(index, None, sign=sign)

    def _quotient(self, top: int, bottom: int | None, sign: int = 1) -> Term:
        """The floor (or ceiling) of a quotient, through its remainder and with no division."""
        if bottom is not None and self.facts[bottom].low <= 0:
            raise Inexpressible("a whole division by what may not be positive")
        divisor = 1.0 if bottom is None else self.term(bottom)
        grain = common_grain(
            self.facts[top].grain, 1 if bottom is None else self.facts[bottom].grain
        )
        whole = self.model.addVar(vtype="I", lb=None)
        remainder = sign * (self.term(top) - whole * divisor)
        self.model.addCons(remainder >= 0)
        self.model.addCons(remainder - divisor <= -float(grain or _SMALLEST_GAP))
        return whole

    def _looked_up(self, op: str, table: Table, argument: int) -> Term:
        """A binary for each row, and a share of the way to the next row."""
        keys, values = [_real(key) for key in table.keys], [_real(v) for v in table.values]
        rises, gap = [b - a for a, b in pairwise(values)], 0.0
        if op == "step":
            grain = common_grain(self.facts[argument].grain, *map(fraction, table.keys))
            rises, gap = [], float(grain or _SMALLEST_GAP)
        top = max(self.facts[argument].high, keys[-1]) if op == "step" else keys[-1]
        if top == math.inf:
            raise Inexpressible("a table over an argument with no known limit")
        runs = [b - a - gap for a, b in pairwise(keys)] + [top - keys[-1]]
        picks = self._pick_one(len(keys))
        shares = [self.model.addVar(ub=1) for _ in keys]
        for share, pick in zip(shares, picks, strict=True):
            self.model.addCons(share <= pick)
        self.model.addCons(self.term(argument) == _weighted(keys, picks) + _weighted(runs, shares))
        return _weighted(values, picks) + _weighted(rises, shares[: len(rises)])

    def _condition(self, op: str, operands: tuple[int, ...]) -> Term:
        if op in COMPARISONS:
            excess = self.term(operands[0]) - self.term(operands[1])
            below, level, above = self._sides(excess, self._gap(*operands))
            if op == "!=":
                return below + above
            return below * ("<" in op) + level * ("=" in op) + above * (">" in op)
        truths = [self._truth(operand) for operand in operands]
        if op == "not":
            return 1 - truths[0]
        holds, count = self.model.addVar(vtype="B"), scip.quicksum(truths)
        for truth in truths:
            self.model.addCons(holds >= truth if op == "or" else holds <= truth)
        self.model.addCons(holds <= count if op == "or" else holds >= count - len(truths) + 1)
        return holds

    def _truth(self, index: int) -> Term:
        if (constant := self.facts[index].constant) is not None:
            return float(bool(constant))
        if self.facts.nodes[index].op in CONDITIONS:
            return self.term(index)
        return 1 - self._sides(self.term(index), self._gap(index))[1]

    def _sides(self, term: Term, gap: float) -> list[Term]:
        """Binaries for below, at and above zero."""
        value = self._named(term)
        below, level, above = sides = self._pick_one(3)
        for side, rule in (
            (below, value <= -gap),
            (level, value <= 0),
            (level, -value <= 0),
            (above, -value <= -gap),
        ):
            self.model.addConsIndicator(rule, side)
        return sides

    def _gap(self, *nodes: int) -> float:
        return float(common_grain(*(self.facts[node].grain for node in nodes)) or _SMALLEST_GAP)

    def _named(self, term: Term) -> Term:
        value = self.model.addVar(lb=None)
        self.model.addCons(value == term)
        return value

    def _pick_one(self, count: int) -> list[Term]:
        picks = [self.model.addVar(vtype="B") for _ in range(count)]
        self.model.addCons(scip.quicksum(picks) == 1)
        return picks


def _weighted(weights: Any, variables: list[Term]) -> Term:
    return scip.quicksum(_real(w) * v for w, v in zip(weights, variables, strict=True))


def _real(value: Any) -> float:
    return float(value if isinstance(value, int | float) else fraction(value))
