"""Single points, judged on the formulas as written: at rising precision, by the rule for equal
values. That rule only settles a question that is asked, and never replaces a value on the way."""

from bisect import bisect_left, bisect_right
from typing import Any, NamedTuple

from flint import fmpq

from cubage.checker.boxes import BoxBounds, whole_box
from cubage.checker.circuit import Circuit, Gate
from cubage.checker.curves import ONE, ZERO, Interval
from cubage.checker.intervals import UNDEFINED, UNKNOWN, Blank, Enclosure, Rows
from cubage.checker.limits import CertificateError
from cubage.model.problem import Point, Problem

_PRECISIONS = (2048, 8192, 32768, 131072)  # bits
_NARROW = fmpq(2) ** -1000
_SPARE_BITS = 1200
_DECIMALS = fmpq(10) ** 100


class _Scored(NamedTuple):
    score: Enclosure  # undefined where the point is infeasible
    reach: int  # the bits of the longest, largest or smallest number on the way
    is_rational: bool


class _PointBounds(BoxBounds):
    """No operand straddles an edge of its gate, so a gate that has an interval is defined."""

    def __init__(self, circuit: Circuit, bits: int) -> None:
        super().__init__(circuit, whole_box(circuit), bits)
        self._reach: dict[int, int] = {}
        self._is_rational: dict[int, bool] = {}

    def scored(self, point: Point, *, if_feasible: bool = True) -> _Scored:
        self.move({variable: (index, index) for variable, index in enumerate(point)})
        verdicts = [self.of(gate) for gate in self.circuit.conditions]
        score = self.of(self.circuit.score_gate)
        if if_feasible and (UNDEFINED in verdicts or (ZERO, ZERO) in verdicts):
            score = UNDEFINED
        elif if_feasible and UNKNOWN in verdicts and score is not UNDEFINED:
            score = UNKNOWN
        return _Scored(score, max(self._reach.values()), all(self._is_rational.values()))

    def _worked_out(self, gate: int, inputs: list[Any]) -> Enclosure:
        for at, x in enumerate(inputs[:2]):
            if not isinstance(x, Blank) and x[0] != x[1]:
                inputs[at] = _settled(x, _edge(self.circuit.gates[gate], inputs, at))
        value = super()._worked_out(gate, inputs)
        intervals = [x for x in (value, *inputs[:1]) if not isinstance(x, Blank)]
        op, _, data = self.circuit.gates[gate]
        if op == "interp" and not isinstance(value, Blank):
            intervals += [(number, number) for number in _rows_around(data, inputs[0])]
        self._reach[gate] = max(map(_reach, intervals), default=0)
        self._is_rational[gate] = isinstance(value, Blank) or value[0] == value[1]
        return value


def _edge(gate: Gate, inputs: list[Any], at: int) -> fmpq | None:
    """Where, from the low end of this operand on, the gate first jumps or its domain ends."""
    low: fmpq = inputs[at][0]
    match gate.data if gate.op == "curve" else gate.op, at:
        case "test" | "if" | "log", 0:
            return ZERO
        case "asin", 0:
            return -ONE if low <= -ONE else ONE
        case "floor", 0:
            return fmpq(low.ceil())
        case "step" | "interp", 0:
            keys: list[fmpq] = gate.data[0]
            keys = keys if gate.op == "step" else [keys[0], keys[-1]]
            return keys[min(bisect_left(keys, low), len(keys) - 1)]
        case "power", 0 if not isinstance(y := inputs[1], Blank):
            return None if y[0] == y[1] and y[0].q == 1 and y[0] >= ZERO else ZERO
        case "power", 1 if not isinstance(x := inputs[0], Blank) and x[0] <= ZERO:
            return fmpq(low.ceil())
    return None


def _settled(x: Interval, edge: fmpq | None) -> Enclosure:
    if edge is None or not x[0] <= edge <= x[1]:
        return x
    return (edge, edge) if x[1] - x[0] < _NARROW else UNKNOWN


def _rows_around(table: Rows, x: Interval) -> list[fmpq]:
    """The keys and values that an interpolation at x is worked from."""
    rows = slice(max(bisect_right(table[0], x[0]) - 1, 0), bisect_left(table[0], x[1]) + 1)
    return [*table[0][rows], *table[1][rows]]


def _reach(x: Interval) -> int:
    if x[0] == x[1]:
        return x[0].height_bits()
    return 0 if x[0] <= ZERO <= x[1] else abs(x[0].p.bit_length() - x[0].q.bit_length())


class PointJudge:
    """Scores are objectives, negated where less is better."""

    def __init__(self, problem: Problem, best: Point | None) -> None:
        circuit = Circuit(problem, is_literal=True)
        self._bounds = [_PointBounds(circuit, bits) for bits in _PRECISIONS]
        self._best = best
        self._at_best: dict[int, _Scored] = {}

    def best_score(self) -> Interval:
        """Once the best point has been ranked, and found feasible."""
        score = self._at_best[max(self._at_best)].score
        assert not isinstance(score, Blank)
        decimal = (score[0] * _DECIMALS).ceil() / _DECIMALS
        return (decimal, decimal) if decimal <= score[1] else score

    def rank(self, point: Point, *, if_feasible: bool = True) -> int | None:
        """1, 0 or −1 as the point is above, level with or below the best; None if infeasible."""
        for bounds in self._bounds:
            if self._best is not None and bounds.bits not in self._at_best:
                self._at_best[bounds.bits] = bounds.scored(self._best)
            here = bounds.scored(point, if_feasible=if_feasible)
            best = self._at_best.get(bounds.bits, here)
            # Beside a number of 2^±n, a true difference may be as small as its inverse squared.
            needed = _SPARE_BITS + 3 * max(here.reach, best.reach)
            if bounds.bits < needed and not (here.is_rational and best.is_rational):
                continue
            if here.score is UNDEFINED:
                return None
            if isinstance(here.score, Blank) or isinstance(best.score, Blank):
                continue
            low, high = here.score[0] - best.score[1], here.score[1] - best.score[0]
            if self._best is None or low > ZERO:
                return 1
            if high < ZERO:
                return -1
            if high - low < _NARROW:
                return 0
        raise CertificateError("a design cannot be decided at the limit of 39,000 digits.")
