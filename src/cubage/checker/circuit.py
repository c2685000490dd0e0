"""A model's formulas in a dozen kinds of gate, with sums multiplied out by their constants."""

from collections.abc import Hashable, Sequence
from functools import reduce
from typing import Any, NamedTuple

from flint import fmpq

from cubage.checker.curves import BOX_BITS, CURVES, HALF, ONE, ZERO
from cubage.checker.intervals import Blank, enclose
from cubage.checker.limits import CertificateError, require, require_room
from cubage.errors import quote
from cubage.formula.graph import Node
from cubage.formula.numbers import MAX_BITS, TOO_MANY_DIGITS
from cubage.model.problem import Problem
from cubage.model.variables import Catalogue, Options, Range
from cubage.pacing import stop_if_told

# A weight for each of some gates. Gate 0 is the number 1. A weight of zero is kept, since the
# sum is still undefined where its gate is.
Weights = dict[int, fmpq]

_SIGNS = {"<": (-1,), "<=": (-1, 0), "==": (0,), "!=": (-1, 1), ">=": (0, 1), ">": (1,)}


class Gate(NamedTuple):
    op: str
    operands: tuple[int, ...]
    data: Any = None


class Fact(NamedTuple):
    """A sum that is defined and at least zero, or above it, at every point that matters."""

    terms: Weights
    gate: int
    is_strict: bool


def weighed(*parts: tuple[fmpq, Weights]) -> Weights:
    total: Weights = {}
    for factor, terms in parts:
        for gate, weight in terms.items():
            total[gate] = total.get(gate, ZERO) + factor * weight
            require(total[gate].height_bits() <= MAX_BITS, TOO_MANY_DIGITS)
            stop_if_told()
    return {gate: weight for gate, weight in total.items() if gate or weight}


def _constant(terms: Weights) -> fmpq | None:
    return None if any(terms) else terms.get(0, ZERO)


def _negated(terms: Weights) -> Weights:
    return weighed((-ONE, terms))


def _minus(left: Weights, right: Weights) -> Weights:
    return weighed((ONE, left), (-ONE, right))


class Circuit:
    """A literal one merges nothing, so each value on the way to a formula's is a gate's."""

    def __init__(self, problem: Problem, *, is_literal: bool = False) -> None:
        for name, domain in problem.variables:
            is_known = type(domain) in (Range, Catalogue, Options)
            mend = "They need steps between two ends, values or options."
            require(is_known, f"certificates do not cover a variable such as {quote(name)}. {mend}")
        self.problem = problem
        self.gates = [Gate("one", ())]
        self.users: list[list[int]] = [[]]
        self._known: dict[Hashable, int] = {}
        self._size = 0
        for position in range(len(problem.variables)):  # so that its gate is position + 1
            self._gate("variable", (), position, position)
        nodes, roots = problem.graph.nodes, [constraint.node for constraint in problem.constraints]
        self._sums: dict[int, Weights] = {}
        for index in problem.graph.needed_by([problem.objective, *roots]):
            terms = self._translated(nodes[index])
            self._sums[index] = {self.gate_of(terms): ONE} if is_literal else terms
            self._grow(len(terms))
        self.score = weighed((ONE if problem.maximize else -ONE, self._sums[problem.objective]))
        self.score_gate = self.gate_of(self.score)
        self.conditions = [self.gate_of(self._test("!=", self._sums[root])) for root in roots]
        self.facts = [fact for root in roots for fact in self._facts_of(root)]

    def gate_of(self, terms: Weights) -> int:
        operands = tuple(sorted(terms))
        weights = tuple((terms[gate], terms[gate] < ZERO) for gate in operands)
        if len(operands) == 1 and weights[0][0] == ONE:
            return operands[0]
        return self._gate("sum", operands, weights, tuple((w.p, w.q) for w, _ in weights))

    def fact(self, terms: Weights, *, is_strict: bool = False) -> Fact:
        return Fact(terms, self.gate_of(terms), is_strict)

    def _facts_of(self, root: int) -> list[Fact]:
        facts, waiting, seen = [], [root], set()
        while waiting:
            if (index := waiting.pop()) in seen:
                continue
            seen.add(index)
            op, operands, _ = self.problem.graph.nodes[index]
            if op in ("and", "chain"):
                waiting += reversed(operands)
            elif op in _SIGNS and op != "!=":
                excess = _minus(*(self._sums[side] for side in operands))
                sides = [excess] * (op[0] != "<") + [_negated(excess)] * (op[0] != ">")
                facts += [self.fact(side, is_strict=op in ("<", ">")) for side in sides]
            else:
                facts.append(self.fact(_minus(self._test("!=", self._sums[index]), {0: ONE})))
        return facts

    def _grow(self, terms: int) -> None:
        self._size += terms + 1
        require_room(self._size, "terms")
        stop_if_told()

    def _gate(self, op: str, operands: tuple[int, ...], data: Any, identity: Hashable) -> int:
        index = self._known.setdefault((op, operands, identity), len(self.gates))
        if index == len(self.gates):
            self._grow(len(operands))
            self.gates.append(Gate(op, operands, data))
            self.users.append([])
            for operand in operands:
                self.users[operand].append(index)
        return index

    def _apply(self, op: str, *inputs: Weights, data: Any = None, key: Hashable = None) -> Weights:
        constants = [_constant(terms) for terms in inputs]
        if op == "if" and constants[0] is not None:
            return inputs[1 if constants[0] else 2]
        if all(constant is not None for constant in constants):
            value = enclose(op, data, [(constant, constant) for constant in constants], BOX_BITS)
            if not isinstance(value, Blank) and value[0] == value[1]:
                return {0: value[0]}
        operands = tuple(map(self.gate_of, inputs))
        return {self._gate(op, operands, data, data if key is None else key): ONE}

    def _test(self, relation: str, terms: Weights) -> Weights:
        return self._apply("test", terms, data=frozenset(_SIGNS[relation]))

    def _times(self, a: Weights, b: Weights) -> Weights:
        for one, other in ((a, b), (b, a)):
            if (constant := _constant(one)) is not None:
                return weighed((constant, other))
        (x, x_weight), (y, y_weight) = (
            next(iter(terms.items())) if len(terms) == 1 else (self.gate_of(terms), ONE)
            for terms in (a, b)
        )
        if x == y:
            return weighed((x_weight * y_weight, self._apply("power", {x: ONE}, {0: fmpq(2)})))
        return {self._gate("product", (min(x, y), max(x, y)), None, None): x_weight * y_weight}

    def _over(self, a: Weights, b: Weights) -> Weights:
        return self._times(a, self._apply("power", b, {0: -ONE}))

    def _largest(self, inputs: Sequence[Weights]) -> Weights:
        return reduce(lambda a, b: self._apply("max", a, b), inputs)

    def _curve(self, name: str, terms: Weights) -> Weights:
        return self._apply("curve", terms, data=name)

    def _cosine(self, terms: Weights) -> Weights:
        return self._curve("sin", weighed((ONE, terms), (HALF, self._apply("pi"))))

    def _translated(self, node: Node) -> Weights:
        op, inputs, data = node.op, [self._sums[operand] for operand in node.operands], node.data
        x = inputs[0] if inputs else {}
        match op:
            case "number":
                return {0: data}
            case "parameter":
                return {0: self.problem.parameters[data]}
            case "variable":
                return {data + 1: ONE}
            case "pi" | "floor" | "if":
                return self._apply(op, *inputs)
            case "+":
                return weighed(*((ONE, terms) for terms in inputs))
            case "neg":
                return _negated(x)
            case "*" | "chain":
                return reduce(self._times, inputs)
            case "/":
                return self._over(*inputs)
            case "//" | "%":
                quotient = self._apply("floor", self._over(*inputs))
                return quotient if op == "//" else _minus(x, self._times(inputs[1], quotient))
            case "**" | "sqrt":
                return self._apply("power", x, inputs[1] if op == "**" else {0: HALF})
            case "ceil":
                return _negated(self._apply("floor", _negated(x)))
            case "max":
                return self._largest(inputs)
            case "min":
                return _negated(self._largest([_negated(terms) for terms in inputs]))
            case "abs":
                return weighed(*((ONE, self._largest([side, {}])) for side in (x, _negated(x))))
            case _ if op in _SIGNS:
                return self._test(op, _minus(*inputs))
            case "not":
                return self._test("==", x)
            case "and" | "or":
                rest = self._test("!=", inputs[-1])
                for test in reversed(inputs[:-1]):
                    sides = (rest, {}) if op == "and" else ({0: ONE}, rest)
                    rest = self._apply("if", test, *sides)
                return rest
            case "lookup":
                options = [fmpq(option) for option in range(len(data))]
                return self._apply("step", x, data=(options, data), key=id(data))
            case "step" | "interp":
                return self._apply(op, x, data=(data.keys, data.values), key=id(data))
            case _ if op in CURVES:
                return self._curve(op, x)
            case "cos":
                return self._cosine(x)
            case "tan":
                return self._over(self._curve("sin", x), self._cosine(x))
            case "acos":
                return weighed((HALF, self._apply("pi")), (-ONE, self._curve("asin", x)))
            case "radians":
                return self._times(x, weighed((fmpq(1, 180), self._apply("pi"))))
            case "sinh" | "cosh":
                rising, falling = self._curve("exp", x), self._curve("exp", _negated(x))
                return weighed((HALF, rising), (HALF if op == "cosh" else -HALF, falling))
            case "tanh":
                bottom = weighed((ONE, self._curve("exp", weighed((fmpq(2), x)))), (ONE, {0: ONE}))
                return _minus({0: ONE}, self._over({0: fmpq(2)}, bottom))
        raise CertificateError(f"certificates do not cover the operation {quote(op)}.")
