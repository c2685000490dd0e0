"""A box's linear program, with cuts added where its solution strays from the formulas."""

from typing import Final

from cubage.solver.kernels.arithmetic import ops
from cubage.solver.kernels.arithmetic.intervals import enclose_node
from cubage.solver.kernels.arithmetic.tape import Box, Tape
from cubage.solver.kernels.language import INF, Floats, Ints, Struct, kernel
from cubage.solver.kernels.spatial.cuts import bends_away
from cubage.solver.kernels.spatial.dual_simplex import DualSimplex

WORTH_A_CUT: Final = 2e-10
MOST_IDLE: Final = 3
PIVOTS_BETWEEN_BUILDS: Final = 3000


class OuterApproximation(Struct):
    simplex: DualSimplex
    root: Box  # holds every box that is asked about
    scratch: Box
    needed: Ints
    stray: Floats  # by how much the solution puts each node above what its operands give

    def __init__(self, tape: Tape, root: Box) -> None:
        self.simplex = DualSimplex(tape)
        self.root = root
        self.scratch = Box(tape)
        self.needed = self.ints(tape.size)
        self.stray = self.floats(tape.size)
        self.simplex.tableau.build(root)

    @kernel
    def move_to(self, box: Box, needed: Ints) -> None:
        """Drop the cuts that are not true in this box, and those that have long been idle."""
        for k in range(box.tape.size):
            self.needed[k] = needed[k]
        must_build = self.simplex.tableau.pivots > PIVOTS_BETWEEN_BUILDS
        for i in range(self.simplex.tableau.cuts.capacity + 1):
            if self.simplex.tableau.cuts.live[i]:
                place = self.simplex.tableau.place[box.tape.size + i]
                idle = self.simplex.tableau.cuts.idle[i] + 1 if place < 0 else 0
                self.simplex.tableau.cuts.idle[i] = idle
                if idle > MOST_IDLE or not self.simplex.tableau.cuts.is_true_in(
                    i, box, self.needed
                ):
                    if place < 0 or self._gave_row(place):
                        self.simplex.tableau.drop_cut(i)
                    else:
                        self.simplex.tableau.cuts.release(i)
                        must_build = True
        if must_build:
            self.simplex.tableau.build(box)

    @kernel
    def _gave_row(self, column: int) -> bool:
        chosen = -1
        most = 0.0
        for row in range(self.simplex.tableau.rows):
            u = self.simplex.tableau.in_row[row]
            cell = self.simplex.tableau.cells[row * self.simplex.tableau.stride + column]
            size = abs(cell) / (self.simplex.span[u] + 1e-6 * abs(self.simplex.value[u]) + 1e-9)
            if size > most and u < self.simplex.tableau.nodes:
                most = size
                chosen = row
        if chosen >= 0:
            self.simplex.tableau.exchange(chosen, column, self.simplex.cost)
        return chosen >= 0

    @kernel
    def measure(self, box: Box) -> None:
        value = self.simplex.value
        for k in range(box.tape.size):
            x = value[k] if abs(value[k]) < INF else 0.0  # a split at not-a-number would lose a box
            value[k] = min(max(x, box.lo[k]), box.hi[k])
            self.scratch.lo[k] = self.scratch.hi[k] = value[k]
        for k in range(box.tape.size - 1, box.tape.variables - 1, -1):
            self.stray[k] = 0.0
            if self.needed[k] and box.tape.op[k] not in (ops.LINEAR, ops.CONSTANT):
                enclose_node(self.scratch, k)
                self.stray[k] = value[k] - min(
                    max(value[k], self.scratch.lo[k]), self.scratch.hi[k]
                )
        self.simplex.tableau.work += 20 * box.tape.size

    @kernel
    def separate(self, box: Box) -> bool:
        """Cut off the solution that was measured. False if no cut does."""
        self._make_room(box)
        added = False
        for k in range(box.tape.variables, box.tape.size):
            if self.stray[k] != 0.0:
                side = 1.0 if self.stray[k] > 0.0 else -1.0
                if self._cut(box, k, side, self.simplex.value, WORTH_A_CUT):
                    added = True
        return added

    @kernel
    def touch(self, box: Box, point: Floats) -> None:
        """Tangents at a local optimum, which settle its box at once if the model is convex."""
        self._make_room(box)
        for k in range(box.tape.variables, box.tape.size):
            if self.needed[k] and not box.tape.whole[k]:
                side = 1.0 if bends_away(box, k, 1.0) else -1.0
                if bends_away(box, k, side):
                    self._cut(box, k, side, point, -INF)

    @kernel
    def _cut(self, box: Box, k: int, side: float, point: Floats, least: float) -> bool:
        if self.simplex.tableau.cuts.count == self.simplex.tableau.cuts.capacity:
            return False
        if not self.simplex.tableau.cuts.draft(box, self.root, k, side, point) > least:
            return False
        i = self.simplex.tableau.cuts.keep_draft()
        self.simplex.tableau.add_cut(i)
        return True

    @kernel
    def _make_room(self, box: Box) -> None:
        capacity = self.simplex.tableau.cuts.capacity
        if 6 * self.simplex.tableau.cuts.count > 5 * capacity:
            for i in range(capacity + 1):
                is_slack = self.simplex.tableau.place[box.tape.size + i] < 0
                if self.simplex.tableau.cuts.live[i] and is_slack:
                    self.simplex.tableau.drop_cut(i)
