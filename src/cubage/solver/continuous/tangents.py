"""Exact values and slopes of a problem's formulas, at a point or over a ball."""

from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple, cast

from flint import arb

from cubage.formula import reals
from cubage.formula.evaluation import Failure
from cubage.formula.functions import FUNCTIONS
from cubage.formula.operators import COMPARISONS, divide
from cubage.formula.reals import ONE, ZERO, Real, Undecided, Undefined, is_nonzero, sign
from cubage.model.problem import Problem
from cubage.pacing import paced

_SLOPES: dict[str, Callable[[Any, Any], Any]] = {  # from the argument and the value
    "sqrt": lambda x, y: divide(ONE, 2 * y),
    "exp": lambda x, y: y,
    "log": lambda x, y: 1 / x,
    "sin": lambda x, y: FUNCTIONS["cos"].exact(x),
    "cos": lambda x, y: -FUNCTIONS["sin"].exact(x),
    "tan": lambda x, y: 1 + y * y,
    "atan": lambda x, y: 1 / (1 + x * x),
    "asin": lambda x, y: divide(ONE, reals.square_root(1 - x * x)),
    "acos": lambda x, y: divide(-ONE, reals.square_root(1 - x * x)),
    "sinh": lambda x, y: FUNCTIONS["cosh"].exact(x),
    "cosh": lambda x, y: FUNCTIONS["sinh"].exact(x),
    "tanh": lambda x, y: 1 - y * y,
    "radians": lambda x, y: arb.pi() / 180,
}


class Tangent(NamedTuple):
    value: Real
    slopes: dict[int, Real]  # by unknown variable
    curved: frozenset[int]  # with none, the formula is linear in the unknowns, everywhere


class Tangents:
    """Use it inside `precision(bits)`. With `smooth`, a kink or a jump leaves no tangent."""

    def __init__(
        self,
        problem: Problem,
        roots: Collection[int],
        settings: Sequence[Any],
        unknown: Collection[int],
        bits: int,
        *,
        smooth: bool = False,
    ) -> None:
        self._nodes, self._smooth = problem.graph.nodes, smooth
        steps = problem.evaluator.steps_for(roots)
        self._values = cast(list[Any], problem.evaluator.unchecked_values(steps, settings, bits))
        self._moving: dict[int, Tangent | None] = {}
        for index in paced(steps):
            op, operands, data = self._nodes[index]
            if op == "variable" and data in unknown:
                self._moving[index] = Tangent(self._values[index], {data: ONE}, frozenset())
            elif not self._moving.keys().isdisjoint(operands):
                try:
                    self._moving[index] = self._chained(index)
                except (Undefined, Undecided):
                    self._moving[index] = None

    def __getitem__(self, index: int) -> Tangent | None:
        value = self._values[index]
        if isinstance(value, Failure):
            return None
        return self._moving.get(index, Tangent(value, {}, frozenset()))

    def excess(self, comparison: int) -> Tangent | None:
        """Of its left side over its right."""
        left, right = map(self.__getitem__, self._nodes[comparison].operands)
        if left is None or right is None:
            return None
        return _combined(left.value - right.value, [(ONE, left), (-ONE, right)], False)

    def _chained(self, index: int) -> Tangent | None:
        op, operands, data = self._nodes[index]
        if isinstance(value := self._values[index], Failure):
            return None
        inputs = [self._values[k] for k in operands]
        if op == "if" and operands[0] not in self._moving:
            return self[operands[1 if sign(inputs[0]) else 2]]
        moving = [at for at, k in enumerate(operands) if k in self._moving]
        parts = []
        for at in moving:
            if (part := self[operands[at]]) is not None:
                parts.append((self._partial(op, data, inputs, value, at), part))
            elif op != "if" or at in (0, 1 if sign(inputs[0]) else 2):
                return None
        is_scaled = (op == "*" and len(moving) == 1) or (op == "/" and moving == [0])
        return _combined(value, parts, not (is_scaled or op in ("+", "neg", "radians")))

    def _partial(self, op: str, data: Any, inputs: list[Any], value: Any, at: int) -> Any:
        x = inputs[0]
        match op:
            case "+" | "neg":
                return ONE if op == "+" else -ONE
            case "*":
                product = ONE
                for other in inputs[:at] + inputs[at + 1 :]:
                    product *= other
                return product
            case "/":
                return (-value if at else ONE) / inputs[1]
            case "**":
                if at:
                    return value * reals.logarithm(x)
                return inputs[1] * reals.power(x, inputs[1] - 1)
            case "abs":
                return ONE * self._side(x)
            case "max" | "min":
                self._side(sum(not sign(other - value) for other in inputs) == 1)
                return ZERO if sign(inputs[at] - value) else ONE
            case "if":
                return ONE if at == (1 if self._side(x, is_test=True) else 2) else ZERO
            case "floor" | "ceil" | "//" | "%":
                ratio = x / inputs[-1] if len(inputs) > 1 else x
                self._side(ratio - reals.floor(ratio))
                return (-reals.floor(ratio) if at else ONE) if op == "%" else ZERO
            case "step" | "interp":
                self._side(x - data.keys[row := data.row_at(x)])
                if op == "step" or row + 1 == len(data.keys):
                    return ZERO
                rise = data.values[row + 1] - data.values[row]
                return rise / (data.keys[row + 1] - data.keys[row])
            case "and" | "or" | "not" | "chain":
                self._side(all(not isinstance(each, arb) or sign(each) for each in inputs))
                return ZERO
        if op in COMPARISONS:
            self._side(x - inputs[1])
            return ZERO
        if op not in _SLOPES:
            raise Undefined
        return _SLOPES[op](x, value)

    def _side(self, value: Any, *, is_test: bool = False) -> int:
        """Zero stands for a kink, unless it is a test that is exactly false."""
        side = int(value) if isinstance(value, bool) else sign(value)
        if self._smooth and not side and (isinstance(value, arb) or not is_test):
            raise Undefined
        return side


def _combined(value: Real, parts: list[tuple[Any, Tangent]], is_curved: bool) -> Tangent:
    slopes: dict[int, Real] = {}
    curved: frozenset[int] = frozenset()
    for factor, part in parts:
        curved |= part.curved
        for j, slope in part.slopes.items():
            slopes[j] = slopes.get(j, ZERO) + factor * slope
    return Tangent(value, slopes, frozenset(slopes) if is_curved else curved)


def nonzero(slopes: dict[int, Real]) -> dict[int, Real]:
    return {j: slope for j, slope in slopes.items() if is_nonzero(slope)}
