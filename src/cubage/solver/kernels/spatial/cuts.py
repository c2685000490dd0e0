"""Inequalities between a node and its operands, each with the ranges in which it is true."""

from typing import Final

from cubage.solver.kernels.arithmetic import ops
from cubage.solver.kernels.arithmetic.tape import Box
from cubage.solver.kernels.functions.curve import CURVES
from cubage.solver.kernels.functions.enclosures import within_domain
from cubage.solver.kernels.language import INF, Floats, Ints, Struct, kernel, round_down
from cubage.solver.kernels.relaxation.affine import LONGEST_CHORD_RANGE, affine_form
from cubage.solver.kernels.rounding import HUGE, TINY, ULP

CUT_ERROR: Final = 5e-13  # relative; some true cut has factors this close to those that are kept


class Cuts(Struct):
    """Cut i says that constant + Σ factor × term is at most zero. Its first term is its node."""

    capacity: int
    count: int
    vacant: Ints  # the numbers not in use start at `count`
    live: Ints
    idle: Ints  # boxes since it last held the solution back
    term: Ints
    factor: Floats
    constant: Floats
    ranges: Floats  # of its node's operands

    def __init__(self, capacity: int) -> None:
        self.capacity = capacity
        self.vacant = self.ints(capacity + 1)
        self.live = self.ints(capacity + 1)
        self.idle = self.ints(capacity + 1)
        self.term = self.ints(3 * capacity + 3)
        self.factor = self.floats(3 * capacity + 3)
        self.constant = self.floats(capacity + 1)
        self.ranges = self.floats(6 * capacity + 6)
        for i in range(capacity + 1):
            self.vacant[i] = i

    @kernel
    def keep_draft(self) -> int:
        i = self.vacant[self.count]
        self.count += 1
        self.live[i] = 1
        self.idle[i] = 0
        return i

    @kernel
    def release(self, i: int) -> None:
        self.count -= 1
        self.vacant[self.count] = i
        self.live[i] = 0

    @kernel
    def is_true_in(self, i: int, box: Box, needed: Ints) -> bool:
        k = self.term[3 * i]
        at = 6 * i
        for edge in range(box.tape.first[k], box.tape.first[k + 1]):
            u = box.tape.operand[edge]
            if box.lo[u] < self.ranges[at] or box.hi[u] > self.ranges[at + 1]:
                return False
            at += 2
        return needed[k] != 0

    @kernel
    def draft(self, box: Box, root: Box, k: int, side: float, point: Floats) -> float:
        """Bound a node from above (`side` 1) or below, closely at the point.

        Returns by how much the point breaks that cut, as a share of the size of its terms.
        """
        i = self.vacant[self.count]
        op = box.tape.op[k]
        first = box.tape.first[k]
        for n in range(box.tape.first[k + 1] - first):
            self.ranges[6 * i + 2 * n] = box.lo[box.tape.operand[first + n]]
            self.ranges[6 * i + 2 * n + 1] = box.hi[box.tape.operand[first + n]]
        u = box.tape.operand[first]
        v = box.tape.operand[first + 1] if box.tape.first[k + 1] - first > 1 else u
        if op == ops.PRODUCT:
            a, b, c = envelope_facet(box, u, v, side, point)
        elif op == ops.MAXIMUM and side < 0.0:
            a = 1.0 if point[u] >= point[v] else 0.0
            b = 1.0 - a
            c = 0.0
        elif bends_away(box, k, side):
            a, c = touching_line(box, root, k, side, point[u])
            b = 0.0
            if bends_away(root, k, side):
                self.ranges[6 * i] = root.lo[u]
                self.ranges[6 * i + 1] = root.hi[u]
        else:
            a, b, c, _gap = affine_form(box, k, side)
            if op not in (ops.CHOOSE, ops.WITHIN):
                c += side * 8.0 * ULP * (abs(c) + box.magnitude(k))
        if (a == 0.0 and b == 0.0) or not abs(a) + abs(b) + abs(c) < 1e100:
            return -INF
        self.term[3 * i] = k
        self.term[3 * i + 1] = u
        self.term[3 * i + 2] = v
        self.factor[3 * i] = side
        self.factor[3 * i + 1] = -side * a
        self.factor[3 * i + 2] = -side * b
        self.constant[i] = -side * c
        size = abs(point[k]) + abs(a * point[u]) + abs(b * point[v]) + abs(c)
        size += 1e-3 * min(1.0, box.hi[k] - box.lo[k]) + TINY
        return side * (point[k] - a * point[u] - b * point[v] - c) / size


@kernel
def is_curve(op: int) -> bool:
    return op > ops.WITHIN


@kernel
def bends_away(box: Box, k: int, side: float) -> bool:
    """Whether the node is a curve whose tangents bound it on this side."""
    op = box.tape.op[k]
    if not is_curve(op):
        return False
    u = box.tape.operand[box.tape.first[k]]
    lo, hi = within_domain(op, box.lo[u], box.hi[u])
    if hi <= lo:
        return False
    return CURVES[op].convexity(lo, hi, box.tape.data[box.tape.data_at[k]]) * side < 0.0


@kernel
def envelope_facet(
    box: Box, u: int, v: int, side: float, point: Floats
) -> tuple[float, float, float]:
    """McCormick's: (u - p)(v - q) keeps its sign, where p and q are ends."""
    p = box.lo[u]
    q = box.hi[v] if side > 0.0 else box.lo[v]
    other_p = box.hi[u]
    other_q = box.lo[v] if side > 0.0 else box.hi[v]
    loss = abs((point[u] - p) * (point[v] - q))
    if not loss < INF or abs((point[u] - other_p) * (point[v] - other_q)) < loss:
        p = other_p
        q = other_q
    return q, p, -p * q + side * 2.0 * ULP * abs(p * q)


@kernel
def touching_line(box: Box, root: Box, k: int, side: float, x: float) -> tuple[float, float]:
    """A tangent near x, or for a whole operand the chord between two neighbours."""
    op = box.tape.op[k]
    u = box.tape.operand[box.tape.first[k]]
    exponent = box.tape.data[box.tape.data_at[k]]
    lo, hi = within_domain(op, box.lo[u], box.hi[u])
    x = min(max(x if TINY < abs(x) <= HUGE else 0.0, lo), hi)
    reach = root.hi[u] - root.lo[u]
    is_inside = lo == box.lo[u] and hi == box.hi[u] and root.magnitude(u) < 1e15
    if box.tape.whole[u] and reach <= LONGEST_CHORD_RANGE and is_inside:
        x = min(round_down(x), hi - 1.0)
        value = CURVES[op].value(x, exponent)
        slope = CURVES[op].value(x + 1.0, exponent) - value
        size = (abs(value) + abs(slope)) * (reach + 1.0)
    else:
        value = CURVES[op].value(x, exponent)
        slope = CURVES[op].slope(x, value, exponent)
        if not abs(slope) + abs(value) < 1e12:  # at a pole or the foot of a root, or far out
            x = gentler_point(box, k, x, lo, hi)
            value = CURVES[op].value(x, exponent)
            slope = CURVES[op].slope(x, value, exponent)
        size = abs(value)
    if abs(slope) < 1e-100:
        return 0.0, 0.0
    return slope, value - slope * x + side * CUT_ERROR * (size + abs(slope * x))


@kernel
def gentler_point(box: Box, k: int, x: float, lo: float, hi: float) -> float:
    if abs(x) < 1e-3:
        return min(max(x, lo + 1e-3 * min(hi - lo, 1.0)), hi - 1e-3 * min(hi - lo, 1.0))
    while not abs(CURVES[box.tape.op[k]].value(x, box.tape.data[box.tape.data_at[k]])) < 1e30:
        if abs(x) < 1.0:
            break
        x *= 0.5
    return min(max(x, lo), hi)
