"""Points that may be optimal, held until exact arithmetic judges them."""

from cubage.solver.kernels.intervals import BROKEN, row_standing
from cubage.solver.kernels.language import INF, Floats, Ints, Memory, kernel, kernel_class, to_int
from cubage.solver.kernels.rounding import EXACT_BELOW
from cubage.solver.kernels.tape import Box


@kernel_class
class Candidates:
    """Keeps the points that reach `cutoff`, and raises it when one is surely better.

    The cutoff then moves to that point's value plus `margin`: zero keeps ties, and one skips
    them where the objective is whole. With `collecting`, it never moves.
    """

    memory: Memory
    variables: int
    capacity: int
    count: int
    evaluations: int
    cutoff: float
    margin: float
    collecting: bool
    best_low: float  # an interval around the best value so far
    best_high: float
    keep_ties: bool
    ties_closed: bool  # enough ties with the present best are known
    in_doubt: bool
    points: Floats
    low: Floats
    high: Floats
    sure: Ints

    def __init__(self, variables: int, capacity: int) -> None:
        self.memory = Memory()
        self.variables = variables
        self.capacity = capacity
        self.points = self.memory.floats(variables * capacity)
        self.low = self.memory.floats(capacity)
        self.high = self.memory.floats(capacity)
        self.sure = self.memory.ints(capacity)
        self.evaluations = 0
        self.margin = 0.0
        self.collecting = False
        self.keep_ties = True
        self.reset(-INF)

    def reset(self, cutoff: float) -> None:
        self.count = 0
        self.cutoff = cutoff
        self.best_low = -INF
        self.best_high = -INF
        self.ties_closed = False
        self.in_doubt = False

    @kernel
    def offer(self, point: Box) -> bool:
        """Judge a point after its forward pass. False when it surely breaks a row."""
        self.evaluations += 1
        standing = 0
        for row in range(point.tape.rows):
            standing |= row_standing(point, row)
        if standing & BROKEN:
            return False
        low = point.lo[point.tape.output[0]]
        high = point.hi[point.tape.output[0]]
        if high < self.cutoff or (not self.collecting and self._holds(point)):
            return True
        if not self.collecting:
            self.in_doubt = self.in_doubt or standing != 0 or high - low > 1e-6 * abs(high) + 1e-6
            if standing == 0 and low > self.best_low:
                self._improve(low, high)
        for j in range(self.variables):
            self.points[self.count * self.variables + j] = point.lo[j]
        self.low[self.count] = low
        self.high[self.count] = high
        self.sure[self.count] = 1 if standing == 0 else 0
        self.count += 1
        return True

    @kernel
    def _holds(self, point: Box) -> bool:
        for i in range(self.count):
            j = 0
            while j < self.variables and self.points[i * self.variables + j] == point.lo[j]:
                j += 1
            if j == self.variables:
                return True
        return False

    @kernel
    def _improve(self, low: float, high: float) -> None:
        self.best_low = low
        self.best_high = high
        self.ties_closed = not self.keep_ties
        self.cutoff = max(self.cutoff, low + self.margin if abs(low) < EXACT_BELOW else low)
        kept = 0
        for i in range(self.count):
            if self.high[i] >= low:
                for j in range(self.variables):
                    self.points[kept * self.variables + j] = self.points[i * self.variables + j]
                self.low[kept] = self.low[i]
                self.high[kept] = self.high[i]
                self.sure[kept] = self.sure[i]
                kept += 1
        self.count = kept

    def take(self) -> list[tuple[list[int], float, float, bool]]:
        """Hand over each point with an interval around its value, and whether it is surely feasible."""
        taken = []
        for i in range(self.count):
            point = [to_int(self.points[i * self.variables + j]) for j in range(self.variables)]
            taken.append((point, self.low[i], self.high[i], self.sure[i] != 0))
        self.count = 0
        self.in_doubt = False
        return taken
