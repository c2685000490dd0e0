"""Spatial branch and bound. It maximises the tape's first output, a slice of work at a time."""

from typing import Final

from cubage.solver.kernels.arithmetic.tape import Box
from cubage.solver.kernels.branching.open_boxes import OpenBoxes
from cubage.solver.kernels.language import INF, Struct, kernel, round_down, without_gil
from cubage.solver.kernels.spatial.dividing import Divider
from cubage.solver.kernels.spatial.outer_approximation import OuterApproximation
from cubage.solver.kernels.spatial.polishing import Polisher
from cubage.solver.kernels.spatial.propagation import Propagator, box_like

MOST_CUT_ROUNDS: Final = 40
MOST_BOX_WORK: Final = 200_000_000  # so that a time limit is heeded
WASTE_ALLOWED: Final = 50_000_000
MOST_STALLS: Final = 300  # past these, such a box is given up, so that lower ones get their turn


class RealSearch(Struct):
    box: Box
    propagator: Propagator
    outer: OuterApproximation
    polisher: Polisher
    divider: Divider
    open: OpenBoxes
    goal: int
    cutoff: float  # points below it are of no interest
    wanted: float  # the score from which a point is worth proving
    bound: float  # of the box at hand
    has_point: bool  # the polisher's best waits to be proved
    lists_wholes: bool  # stop at each setting of the whole variables that may reach the cutoff
    unsettled: float  # the best bound of a box that was given up
    stalls: int  # boxes whose relaxation was as good as exact, yet gave no point
    stalled: float  # their best bound
    nodes: int
    wasted: int  # work that is charged for points that could not be proved
    outside_work: int  # of judging its points exactly

    def __init__(self, root: Box, memory_cap: int) -> None:
        self.box = box_like(root)
        self.propagator = Propagator(root.tape)
        self.outer = OuterApproximation(root.tape, box_like(root))
        self.polisher = Polisher(root.tape)
        self.divider = Divider(root.tape)
        self.open = OpenBoxes(root.tape.size, memory_cap)
        self.goal = root.tape.output[0]
        self.cutoff = self.wanted = self.unsettled = self.stalled = -INF
        self.open.push(self.box, root.hi[self.goal], False)

    def run(self, work: int) -> bool:
        """Search until the work is spent or a point needs proving. False when out of memory."""
        until = self.work() + work
        self.has_point = False
        while self.open.count and self.work() < until and not self.has_point:
            if not self.open.make_room():
                return False
            self._run_until(until)
        return True

    def work_done(self) -> int:
        return self.work() + self.outside_work

    def relaxed_point(self) -> list[float]:
        return [self.outer.simplex.value[j] for j in range(self.box.tape.variables)]

    def polish_point(self, point: list[float]) -> bool:
        for j in range(self.box.tape.variables):
            self.divider.point.value[j] = point[j]
        self.divider.point.work_out()
        start = self.divider.point.value
        return self.polisher.polish(self.outer.root, self.outer.root, start, self.wanted, False)

    def reach_of(self, k: int, sign: float, far: float) -> tuple[float, float]:
        """The peak and the leak of a `DualBound` on sign × a node, over the first box."""
        self.outer.simplex.far = far
        if not self.propagator.contract(self.box, self.cutoff, 1):
            return -INF, 0.0
        self.outer.move_to(self.box, self.propagator.needed)
        for done in range(MOST_CUT_ROUNDS):
            if self.outer.simplex.maximise(self.box, k, sign, -INF) == -INF:
                return -INF, 0.0
            self.outer.measure(self.box)
            if (done > 4 and self.outer.simplex.proof.leak < 1e-6) or not self.outer.separate(
                self.box
            ):
                break
        return self.outer.simplex.proof.peak, self.outer.simplex.proof.leak

    @kernel
    def work(self) -> int:
        """A count of steps that is the same on every machine; one takes about a nanosecond."""
        return self.propagator.work + self.outer.simplex.tableau.work + self.polisher.effort()

    @without_gil
    def _run_until(self, until: int) -> None:
        while (
            self.open.count and self.open.has_room() and self.work() < until and not self.has_point
        ):
            self.bound = self.open.pop(self.box, False)
            if self.bound < self.cutoff:
                self.open.drop_below(self.cutoff)
                continue
            self.nodes += 1
            remains = self._examine()
            self.divider.learn_loss(self.box, self.bound if remains else self.cutoff)
            if remains:
                self._split()

    @kernel
    def _examine(self) -> bool:
        """Shrink and bound the box. True when it is left to be split."""
        for again in range(4):
            if not self.propagator.contract(self.box, self.cutoff, 4):
                return False
            if not (self._lower_bound_to(self.box.hi[self.goal]) and self._relax()):
                return False
            if not self.outer.simplex.proof.shrink_by_prices(
                self.box, self.outer.needed, self.cutoff
            ):
                return False
            is_whole = self.divider.best_fraction(self.box, self.outer.simplex.value) < 0
            if again == 3 or not (is_whole and self.propagator.has_shrunk(self.box)):
                break
        return True

    @kernel
    def _lower_bound_to(self, bound: float) -> bool:
        if bound < self.bound:
            self.bound = round_down(bound) if self.box.tape.whole[self.goal] else bound
        return self.bound >= self.cutoff and self.bound > -INF

    @kernel
    def _lead(self) -> float:
        size = abs(self.outer.simplex.value[self.goal])
        return min(self.bound - self.cutoff, size + 1.0) + 1e-13 * size + 1e-100

    @kernel
    def _relax(self) -> bool:
        """Add cuts for as long as they lower the bound."""
        self.outer.move_to(self.box, self.propagator.needed)
        last = INF
        slow = 0
        until = self.work() + MOST_BOX_WORK
        for done in range(MOST_CUT_ROUNDS + 1):
            bound = self.outer.simplex.maximise(self.box, self.goal, 1.0, self.cutoff)
            if not self._lower_bound_to(bound):
                return False
            self.outer.measure(self.box)
            is_whole = self.divider.best_fraction(self.box, self.outer.simplex.value) < 0
            slow += not last - bound > (0.02 if is_whole else 0.1) * self._lead()
            last = bound
            slow += 3 * (self.work() > until)
            most_slow = 3 if is_whole or self.nodes == 1 else 1
            if done == MOST_CUT_ROUNDS or slow >= most_slow or not self.outer.separate(self.box):
                break
        return True

    @kernel
    def _seek_point(self) -> None:
        """Polishing gets a share of the work, which is larger where it is likely to pay."""
        spent = self.polisher.effort() + self.wasted
        rest = self.work() - self.polisher.effort()
        is_due = (8 if self.divider.is_fraction else 2) * spent <= rest
        is_exact = self.divider.is_blind and self.wasted <= rest + WASTE_ALLOWED
        if not (is_due or is_exact or self.lists_wholes):
            return
        start = self.outer.simplex.value
        self.has_point = self.polisher.polish(
            self.outer.root, self.box, start, self.wanted, is_exact
        )
        if self.has_point:
            self.outer.touch(self.box, self.polisher.best)

    @kernel
    def _is_exact(self) -> bool:
        value = self.outer.simplex.value[self.goal]
        return self.bound - value <= 1e-9 * abs(value) + 1e-11

    @kernel
    def _split(self) -> None:
        self.divider.divide(self.box, self.outer, self._lead(), self.lists_wholes)
        k = self.divider.node
        if k < 0 or not self.lists_wholes:
            self._seek_point()
        if self.divider.is_blind:
            self.stalls += 1
            self.stalled = max(self.stalled, self.bound)
            if self.stalls > MOST_STALLS and self._is_exact() and not self.lists_wholes:
                k = -1
        if k < 0:
            if not (self.has_point and self.lists_wholes):
                self.unsettled = max(self.unsettled, self.bound)
            return
        lo = self.box.lo[k]
        hi = self.box.hi[k]
        x = self.outer.simplex.value[k]
        left_first = x <= 0.5 * (self.divider.left_end + self.divider.right_start)
        waiting = self.open.best_waiting()
        dive = self.bound - self.cutoff >= 0.5 * (waiting - self.cutoff)
        if self.cutoff == -INF:
            dive = self.divider.is_fraction or self.bound >= waiting or self.nodes % 16 != 0
        self.box.split_variable = k
        self.box.parent_bound = self.bound
        for child in range(2):
            is_left = left_first == (child == 1)
            self.box.lo[k] = lo if is_left else self.divider.right_start
            self.box.hi[k] = self.divider.left_end if is_left else hi
            moved = (self.box.hi[k] if is_left else self.box.lo[k]) - x
            self.box.split_score = moved if self.divider.is_fraction else 0.0
            self.open.push(self.box, self.bound, dive and child == 1)
