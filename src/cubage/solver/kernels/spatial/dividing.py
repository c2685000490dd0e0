"""Where to split a box: at a fraction, or else where the relaxation strays at most cost."""

from typing import Final

from cubage.solver.kernels.arithmetic import ops
from cubage.solver.kernels.arithmetic.tape import Box, Tape
from cubage.solver.kernels.language import INF, Floats, Ints, Struct, kernel, libm, round_down
from cubage.solver.kernels.spatial.active_set import is_real_jump
from cubage.solver.kernels.spatial.cuts import is_curve
from cubage.solver.kernels.spatial.gradients import Gradients, partial_slope
from cubage.solver.kernels.spatial.outer_approximation import OuterApproximation

WHOLE_WITHIN: Final = 1e-7
FEW_TERMS: Final = 3  # a longer sum beneath a curve is split itself


class Divider(Struct):
    point: Gradients
    node: int  # or -1 where the box is too small to split
    left_end: float
    right_start: float
    is_fraction: bool
    is_blind: bool  # nothing strays, so the split is only of the widest variable
    blame: Floats
    matters: Ints
    loss: Floats  # of bound per unit, summed, for each variable downward and upward
    trials: Floats
    all_loss: float
    all_trials: float

    def __init__(self, tape: Tape) -> None:
        self.point = Gradients(tape)
        self.blame = self.floats(tape.size)
        self.matters = self.ints(tape.size)
        self.loss = self.floats(2 * tape.variables)
        self.trials = self.floats(2 * tape.variables)

    @kernel
    def learn_loss(self, box: Box, bound: float) -> None:
        loss = box.parent_bound - bound
        if box.split_score != 0.0 and 0.0 <= loss < INF:
            at = 2 * box.split_variable + (1 if box.split_score > 0.0 else 0)
            self.loss[at] += loss / abs(box.split_score)
            self.trials[at] += 1.0
            self.all_loss += loss / abs(box.split_score)
            self.all_trials += 1.0

    @kernel
    def _expected_loss(self, at: int) -> float:
        usual = (self.all_loss + 1e-100) / (self.all_trials + 1.0)
        if self.trials[at] == 0.0:
            return 2.0 * usual
        return self.loss[at] / self.trials[at] + 1e-3 * usual

    @kernel
    def best_fraction(self, box: Box, value: Floats) -> int:
        chosen = -1
        most = -1.0
        for j in range(box.tape.variables):
            part = value[j] - round_down(value[j])
            if box.tape.whole[j] and WHOLE_WITHIN < part < 1.0 - WHOLE_WITHIN:
                gain = part * (1.0 - part) * self._expected_loss(2 * j)
                gain *= self._expected_loss(2 * j + 1)
                if gain > most:
                    most = gain
                    chosen = j
        return chosen

    @kernel
    def divide(self, box: Box, outer: OuterApproximation, lead: float, only_whole: bool) -> None:
        """`lead` is how far the bound must fall."""
        self.node = self.best_fraction(box, outer.simplex.value)
        self.is_fraction = self.node >= 0
        self.is_blind = False
        if self.node < 0 and not only_whole:
            self._mark_what_matters(box, outer.simplex.value)
            self.node = self._most_to_blame(box, outer, lead)
        if self.node < 0:
            self.is_blind = True
            self.node = widest_variable(box, outer.root, only_whole)
        if self.node >= 0:
            self._place(box, outer.simplex.value[self.node])

    @kernel
    def _mark_what_matters(self, box: Box, value: Floats) -> None:
        """The objective and the rows that truly fare worse at the solution."""
        for k in range(box.tape.size):
            self.point.value[k] = value[k]
            self.matters[k] = 0
            self.blame[k] = 0.0
        self.point.work_out()
        goal = box.tape.output[0]
        self.matters[goal] = not self.point.at.lo[goal] >= value[goal] - 1e-11 * abs(value[goal])
        for row in range(box.tape.rows):
            k = box.tape.row_node[row]
            room = 1e-11 * abs(value[k])
            is_low = self.point.at.lo[k] < box.tape.low[row] - room
            if is_low or self.point.at.hi[k] > box.tape.high[row] + room:
                self.matters[k] = 1

    @kernel
    def _most_to_blame(self, box: Box, outer: OuterApproximation, lead: float) -> int:
        value = outer.simplex.value
        chosen = -1
        most = 0.0
        for k in range(box.tape.size - 1, -1, -1):
            if self.matters[k]:
                for edge in range(box.tape.first[k], box.tape.first[k + 1]):
                    self.matters[box.tape.operand[edge]] = 1
                stray = min(abs(outer.stray[k]), 1e100)
                if is_real_jump(self.point, k) and box.lo[k] < box.hi[k]:
                    stray = max(stray, 1e-3)
                if stray > 1e-11 * abs(value[k]) + 1e-14 and outer.needed[k]:
                    price = outer.simplex.proof.strain[k] + abs(outer.simplex.proof.weight[k])
                    self.blame[k] += min(stray * price / lead, 10.0)
                    self.blame[k] += 0.1 * stray / (stray + abs(value[k]) + 1.0)
            if self.blame[k] > 0.0:
                if not self._is_split_itself(box, k):
                    self._pass_blame(box, value, k)
                elif is_divisible(box, outer.root, k):
                    blame = self.blame[k]
                    if not box.tape.whole[k]:
                        blame *= libm.pow(share_of_root(box, outer.root, k), 0.25)
                    if blame > most:
                        most = blame
                        chosen = k
        return chosen

    @kernel
    def _is_split_itself(self, box: Box, k: int) -> bool:
        if k < box.tape.variables or (is_real_jump(self.point, k) and box.lo[k] < box.hi[k]):
            return True
        if box.tape.op[k] != ops.LINEAR or box.tape.whole[k] or box.magnitude(k) == INF:
            return False
        moving = 0
        for edge in range(box.tape.first[k], box.tape.first[k + 1]):
            moving += box.lo[box.tape.operand[edge]] < box.hi[box.tape.operand[edge]]
        return moving > FEW_TERMS and self.matters[k] == 1

    @kernel
    def _pass_blame(self, box: Box, value: Floats, k: int) -> None:
        """To the operands, by how far each moves the node."""
        first = box.tape.first[k]
        if box.tape.op[k] == ops.CHOOSE:
            test = box.tape.operand[first + 2]
            taken = first + (2 if box.lo[test] < box.hi[test] else 0 if box.lo[test] > 0.0 else 1)
            self.blame[box.tape.operand[taken]] += self.blame[k]
            return
        total = 1e-200
        for edge in range(first, box.tape.first[k + 1]):
            total += operand_sway(box, value, k, edge)
        for edge in range(first, box.tape.first[k + 1]):
            u = box.tape.operand[edge]
            self.blame[u] += self.blame[k] * operand_sway(box, value, k, edge) / total
            if not is_curve(box.tape.op[k]):
                self.matters[u] = 2

    @kernel
    def _place(self, box: Box, x: float) -> None:
        lo = box.lo[self.node]
        hi = box.hi[self.node]
        if not self.is_fraction and hi - lo < INF:
            x = min(max(x, lo), hi)  # prices may have shrunk the box since
            reach = 3.0 * abs(x) + 1.0
            x += min(max(0.4 * (box.middle(self.node) - x), -reach), reach)
        if box.tape.whole[self.node]:
            self.left_end = min(max(round_down(x), lo), hi - 1.0)
            self.right_start = self.left_end + 1.0
        else:
            is_across = lo < 0.0 < hi and abs(x) < 0.2 * min(-lo, hi)
            self.left_end = self.right_start = 0.0 if is_across or abs(x) < 1e-100 else x


@kernel
def operand_sway(box: Box, value: Floats, k: int, edge: int) -> float:
    u = box.tape.operand[edge]
    width = min(box.hi[u] - box.lo[u], 1e50)
    if box.tape.op[k] == ops.LINEAR:
        return width * abs(partial_slope(box, value, k, edge))
    if box.tape.op[k] == ops.PRODUCT:
        return width * min(box.magnitude(box.tape.operand[2 * box.tape.first[k] + 1 - edge]), 1e50)
    return 0.0 if box.tape.op[k] == ops.FLOOR and edge > box.tape.first[k] else width


@kernel
def share_of_root(box: Box, root: Box, k: int) -> float:
    return min(box.hi[k] - box.lo[k], 1e100) / min(max(root.hi[k] - root.lo[k], 1e-100), 1e100)


@kernel
def is_divisible(box: Box, root: Box, k: int) -> bool:
    width = box.hi[k] - box.lo[k]
    if box.tape.whole[k]:
        return width > 0.0 and box.magnitude(k) < 9e15
    return width > 1e-12 * box.magnitude(k) + 1e-13 * min(root.hi[k] - root.lo[k], 1.0) + 1e-90


@kernel
def widest_variable(box: Box, root: Box, only_whole: bool) -> int:
    chosen = -1
    most = 0.0
    for j in range(box.tape.variables):
        if (box.tape.whole[j] or not only_whole) and is_divisible(box, root, j):
            share = share_of_root(box, root, j) + (1.0 if box.tape.whole[j] else 0.0)
            if share > most:
                most = share
                chosen = j
    return chosen
