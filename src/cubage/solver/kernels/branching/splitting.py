"""Where to split a box: at the variable that is most to blame for a loose bound."""

from typing import Final

from cubage.solver.kernels.arithmetic import ops
from cubage.solver.kernels.arithmetic.intervals import row_standing, taken_branch
from cubage.solver.kernels.arithmetic.step_functions import KEY_LOW, PIECE, reached_pieces
from cubage.solver.kernels.arithmetic.tape import Box, Tape
from cubage.solver.kernels.language import Floats, Ints, Struct, kernel, round_down
from cubage.solver.kernels.relaxation.relaxation import Relaxation
from cubage.solver.kernels.rounding import HUGE, TINY, round_up

# Blame that the bound's own errors do not give, as shares of the objective's spread over the box:
SPREAD_SHARE: Final = 0.3  # for the variables that make that spread
BROKEN_ROW_SHARE: Final = 0.05  # for a row that the trial point breaks
IDLE_ROW_SHARE: Final = 1e-6  # for any other open row
FRACTION_SHARE: Final = 0.1  # of what rounding a variable's fractional position would move
SHORT_RANGE: Final = 32.0


class Splitter(Struct):
    weight: Floats  # how much a unit of each node counts in the bound
    blame: Floats
    jump_blame: Floats  # for each variable, its worst floor or step
    jump_node: Ints
    row_share: Floats
    payoff: Floats  # for each variable, the sum of its splits' gains over their scores
    splits: Floats
    score: float
    variable: int
    last_left: float  # the split falls after this value

    def __init__(self, tape: Tape) -> None:
        self.weight = self.floats(tape.size)
        self.blame = self.floats(tape.size)
        self.jump_blame = self.floats(tape.variables)
        self.jump_node = self.ints(tape.variables)
        self.row_share = self.floats(tape.rows)
        self.payoff = self.floats(tape.variables)
        self.splits = self.floats(tape.variables)

    @kernel
    def learn(self, box: Box, bound: float) -> None:
        """Note how far the split that made a box really lowered the bound."""
        gain = box.parent_bound - bound
        if box.split_score > 0.0 and 0.0 <= gain < HUGE:
            self.payoff[box.split_variable] += min(gain / box.split_score, 2.0)
            self.splits[box.split_variable] += 1.0

    @kernel
    def note_broken_rows(self, trial: Box) -> None:
        for row in range(trial.tape.rows):
            self.row_share[row] = BROKEN_ROW_SHARE if row_standing(trial, row) else IDLE_ROW_SHARE

    @kernel
    def choose(self, box: Box, relaxation: Relaxation, standing: Ints) -> None:
        """The box must have more than one point."""
        self._weigh_roots(box, relaxation, standing)
        for k in range(box.tape.size - 1, box.tape.variables - 1, -1):
            if (self.weight[k] > 0.0 or self.blame[k] > 0.0) and box.lo[k] < box.hi[k]:
                self._pass_down(box, relaxation, k)
        worst = -1.0
        for j in range(box.tape.variables):
            width = box.hi[j] - box.lo[j]
            if width == 0.0:
                continue
            curved = self.blame[j] * width / relaxation.width[j]
            position = relaxation.position(j)
            fraction = position - round_down(position)
            fractional = (
                min(fraction, 1.0 - fraction) * self.weight[j]
                if box.lo[j] < position < box.hi[j]
                else 0.0
            )
            fractional *= FRACTION_SHARE
            score = curved + fractional
            score = (score if score > 0.0 else 0.0) + TINY * width
            promise = score * (self.payoff[j] + 0.5) / (self.splits[j] + 1.0)
            if promise > worst:
                worst = promise
                self.score = score
                self.variable = j
                self.last_left = box.lo[j] + round_down(0.5 * (width - 1.0))
                if self.jump_blame[j] > 0.25 * score:
                    self.last_left = jump_position(box, self.jump_node[j], self.last_left)
                elif fractional > curved:
                    self.last_left = round_down(position)
        j = self.variable
        self.last_left = (
            min(self.last_left, box.hi[j] - 1.0) if self.last_left > box.lo[j] else box.lo[j]
        )

    @kernel
    def _weigh_roots(self, box: Box, relaxation: Relaxation, standing: Ints) -> None:
        for k in range(box.tape.size):
            self.weight[k] = 0.0
            self.blame[k] = 0.0
        for j in range(box.tape.variables):
            self.jump_blame[j] = 0.0
        self.weight[box.tape.output[0]] = 1.0
        self.blame[box.tape.output[0]] = SPREAD_SHARE * relaxation.planes.norm[0]
        spread = max(relaxation.planes.norm[0], 1e-30)
        for plane in range(1, relaxation.planes.count):
            row = relaxation.root_of[plane] - 1
            if row >= 0:
                self.weight[box.tape.row_node[row]] += relaxation.planes.multiplier[plane]
        for row in range(box.tape.rows):
            if standing[row]:
                k = box.tape.row_node[row]
                self.weight[k] += self.row_share[row] * spread / max(width_of(box, k), 1e-30)

    @kernel
    def _pass_down(self, box: Box, relaxation: Relaxation, k: int) -> None:
        op = box.tape.op[k]
        edge = box.tape.first[k]
        if op in (ops.LINEAR, ops.CONSTANT):
            self._share_among_terms(box, k)
            return
        u = box.tape.operand[edge]
        v = box.tape.operand[edge + 1]
        own = self.weight[k] * min(relaxation.lineariser.gap[k], HUGE)
        first = abs(relaxation.lineariser.first_slope[k])
        second = abs(relaxation.lineariser.second_slope[k])
        if op == ops.PRODUCT:
            first = min(0.5 * (abs(box.lo[v]) + abs(box.hi[v])), HUGE)
            second = min(0.5 * (abs(box.lo[u]) + abs(box.hi[u])), HUGE)
        self.weight[u] += self.weight[k] * first
        if op == ops.CHOOSE and taken_branch(box, k) < 0:
            self.blame[box.tape.operand[edge + 2]] += self.blame[k] + own
        elif op in (ops.PRODUCT, ops.MAXIMUM, ops.CHOOSE):
            self.weight[v] += self.weight[k] * second
            u_part = first * width_of(box, u)
            v_part = second * width_of(box, v)
            share = u_part / (u_part + v_part) if u_part + v_part > 0.0 else 0.5
            tilt = favour(box, u, v) / favour(box, v, u) if op == ops.PRODUCT else 1.0
            self.blame[u] += tilt * own + share * self.blame[k]
            self.blame[v] += own / tilt + (1.0 - share) * self.blame[k]
        else:
            self.blame[u] += self.blame[k] + (own if op in (ops.FLOOR, ops.STEP) else 2.0 * own)
            j = sole_variable(box.tape, u) if op in (ops.FLOOR, ops.STEP) else -1
            if j >= 0 and self.blame[k] + own > self.jump_blame[j]:
                self.jump_blame[j] = self.blame[k] + own
                self.jump_node[j] = k

    @kernel
    def _share_among_terms(self, box: Box, k: int) -> None:
        start = box.tape.first[k]
        at = box.tape.data_at[k] + 1 - start
        total = TINY
        for edge in range(start, box.tape.first[k + 1]):
            size = abs(box.tape.data[at + edge])
            self.weight[box.tape.operand[edge]] += self.weight[k] * size
            total += size * width_of(box, box.tape.operand[edge])
        if self.blame[k] > 0.0:
            for edge in range(start, box.tape.first[k + 1]):
                part = abs(box.tape.data[at + edge]) * width_of(box, box.tape.operand[edge])
                self.blame[box.tape.operand[edge]] += self.blame[k] * (part / total)


@kernel
def width_of(box: Box, k: int) -> float:
    return min(box.hi[k] - box.lo[k], HUGE)


@kernel
def favour(box: Box, u: int, v: int) -> float:
    """A few splits fix a count that multiplies a far finer variable, and that product is linear."""
    is_short = max(u, v) < box.tape.variables and 0.0 < width_of(box, u) <= SHORT_RANGE
    return SHORT_RANGE if is_short and width_of(box, v) > SHORT_RANGE * width_of(box, u) else 1.0


@kernel
def sole_variable(tape: Tape, k: int) -> int:
    """The variable that a node is a straight line in, or -1."""
    if tape.op[k] == ops.LINEAR and tape.first[k + 1] - tape.first[k] == 1:
        k = tape.operand[tape.first[k]]
    return k if k < tape.variables else -1


@kernel
def jump_position(box: Box, k: int, otherwise: float) -> float:
    """The variable's last value before the middle jump of a floor or a step."""
    u = box.tape.operand[box.tape.first[k]]
    if box.tape.op[k] == ops.FLOOR:
        jump = round_down(0.5 * (box.lo[k] + box.hi[k])) + 1.0
    else:
        first, last = reached_pieces(box, k)
        if first == last:
            return otherwise
        jump = box.tape.data[first + ((last - first) // PIECE + 1) // 2 * PIECE + KEY_LOW]
    if u < box.tape.variables:
        return jump - 1.0
    slope = box.tape.data[box.tape.data_at[u] + 1]
    position = (jump - box.tape.data[box.tape.data_at[u]]) / slope
    return round_up(position - 1e-7) - 1.0 if slope > 0.0 else round_down(position + 1e-7)
