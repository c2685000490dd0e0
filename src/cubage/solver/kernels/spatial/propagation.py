"""Both interval passes over a box that keeps what is known of every node, ends at infinity too."""

from typing import Final

from cubage.solver.kernels.arithmetic import ops
from cubage.solver.kernels.arithmetic.intervals import (
    BROKEN,
    enclose,
    enclose_node,
    rows_standing,
    taken_branch,
)
from cubage.solver.kernels.arithmetic.step_functions import (
    PIECE,
    VALUE_HIGH,
    VALUE_LOW,
    reached_pieces,
)
from cubage.solver.kernels.arithmetic.tape import Box, Tape
from cubage.solver.kernels.branching.narrowing import narrow, restrict
from cubage.solver.kernels.language import INF, Floats, Ints, Struct, kernel, to_float
from cubage.solver.kernels.rounding import ULP, above, below, lower_end, upper_end

WORTH_ANOTHER_PASS: Final = 0.8  # of a variable's width, at most, is left


class Propagator(Struct):
    """A node is needed if every feasible point of the box uses its value. Any other may be
    undefined there, so nothing is concluded from it.
    """

    needed: Ints
    widths: Floats
    open_ends: int
    work: int

    def __init__(self, tape: Tape) -> None:
        self.needed = self.ints(tape.size)
        self.widths = self.floats(tape.variables)

    def propagate(self, box: Box, cutoff: float, passes: int) -> bool:
        return self.contract(box, cutoff, passes)

    @kernel
    def contract(self, box: Box, cutoff: float, passes: int) -> bool:
        """False when no feasible point reaches the cutoff."""
        self.has_shrunk(box)
        for done in range(passes):
            self.work += 12 * (box.tape.size + box.tape.edges)
            if not (self._forward(box) and narrow(box, cutoff)):
                return False
            if self.open_ends and not (self._close_ends(box) and narrow(box, cutoff)):
                return False
            if not self.has_shrunk(box) and (done > 0 or self.open_ends == 0):
                break
        return self._forward(box)

    @kernel
    def has_shrunk(self, box: Box) -> bool:
        """Whether the box is much smaller than when this was last asked."""
        before = self.open_ends
        self.open_ends = 0
        for k in range(box.tape.size):
            self.open_ends += box.lo[k] == -INF
            self.open_ends += box.hi[k] == INF
        shrunk = self.open_ends < before
        for j in range(box.tape.variables):
            shrunk = shrunk or box.hi[j] - box.lo[j] < WORTH_ANOTHER_PASS * self.widths[j]
            self.widths[j] = box.hi[j] - box.lo[j]
        return shrunk

    @kernel
    def _mark_needed(self, box: Box) -> None:
        for k in range(box.tape.size):
            self.needed[k] = k < box.tape.variables
            box.marks[k] = 0
        self.needed[box.tape.output[0]] = 1
        for row in range(box.tape.rows):
            self.needed[box.tape.row_node[row]] = 1
        for k in range(box.tape.size - 1, box.tape.variables - 1, -1):
            if self.needed[k]:
                first = box.tape.first[k]
                if box.tape.op[k] == ops.CHOOSE:
                    first += 2
                    self.needed[max(taken_branch(box, k), 0)] = 1
                for edge in range(first, box.tape.first[k + 1]):
                    self.needed[box.tape.operand[edge]] = 1

    @kernel
    def _forward(self, box: Box) -> bool:
        self._mark_needed(box)
        for k in range(box.tape.variables, box.tape.size):
            lo = box.lo[k]
            hi = box.hi[k]
            enclose_node(box, k)
            if self.needed[k]:
                if box.tape.op[k] == ops.STEP:
                    lo, hi = step_values_within(box, k, lo, hi)
                if lo > hi or not restrict(box, k, lo, hi):
                    return False
        self._mark_choices(box)
        # Narrowing alone would let a strict limit of zero be met by zero.
        return not rows_standing(box, 0, box.tape.rows) & BROKEN

    @kernel
    def _mark_choices(self, box: Box) -> None:
        """A choice that this pass has decided makes its branch needed."""
        for k in range(box.tape.variables, box.tape.size):
            if box.tape.op[k] == ops.CHOOSE:
                self._mark_needed(box)
                for node in range(box.tape.variables, box.tape.size):
                    box.marks[node] = self.needed[node]
                return

    @kernel
    def _close_ends(self, box: Box) -> bool:
        for k in range(box.tape.size - 1, box.tape.variables - 1, -1):
            is_sum = self.needed[k] != 0 and box.tape.op[k] == ops.LINEAR
            if is_sum and not (close_term(box, k, 1.0) and close_term(box, k, -1.0)):
                return False
        return True


@kernel
def close_term(box: Box, k: int, side: float) -> bool:
    """Where one term alone of side × a sum has no least value, the others give it a greatest."""
    at = box.tape.data_at[k]
    room = (box.hi[k] if side > 0.0 else -box.lo[k]) - side * box.tape.data[at]
    mass = abs(room) + abs(box.tape.data[at])
    term = -1
    factor = 0.0
    for edge in range(box.tape.first[k], box.tape.first[k + 1]):
        at += 1
        u = box.tape.operand[edge]
        weight = side * box.tape.data[at]
        least = weight * (box.lo[u] if weight > 0.0 else box.hi[u])
        if least > -INF:
            room -= least
            mass += abs(least)
        elif term >= 0:
            return True
        else:
            term = u
            factor = weight
    if term < 0 or room == INF:
        return True
    end = (room + ULP * to_float(at - box.tape.data_at[k] + 4) * mass) / factor
    if factor > 0.0:
        return restrict(box, term, -INF, above(end, 4.0 * ULP))
    return restrict(box, term, below(end, 4.0 * ULP), INF)


@kernel
def step_values_within(box: Box, k: int, lo: float, hi: float) -> tuple[float, float]:
    first, last = reached_pieces(box, k)
    least = INF
    most = -INF
    for piece in range(first, last + 1, PIECE):
        if box.tape.data[piece + VALUE_HIGH] >= lo and box.tape.data[piece + VALUE_LOW] <= hi:
            least = min(least, box.tape.data[piece + VALUE_LOW])
            most = max(most, box.tape.data[piece + VALUE_HIGH])
    return max(least, lo), min(most, hi)


@kernel
def copy_box(target: Box, source: Box) -> None:
    for k in range(source.tape.size):
        target.lo[k] = source.lo[k]
        target.hi[k] = source.hi[k]


def whole_box(tape: Tape) -> Box:
    box = Box(tape)
    for j in range(tape.variables):
        box.lo[j] = lower_end(box.lo[j])
        box.hi[j] = upper_end(box.hi[j])
    enclose(box)
    return box


def box_like(source: Box) -> Box:
    box = Box(source.tape)
    copy_box(box, source)
    return box


def node_range(box: Box, k: int) -> tuple[float, float]:
    return box.lo[k], box.hi[k]


def keep_output_within(box: Box, output: int, lo: float, hi: float) -> bool:
    return restrict(box, box.tape.output[output], lo, hi)


def keep_node_within(box: Box, k: int, lo: float, hi: float) -> bool:
    return restrict(box, k, lo, hi)
