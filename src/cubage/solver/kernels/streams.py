"""One stage of a merge.

Each point of the stage's group, added to each partial solution in turn, is a stream of rising
weight. The streams are merged through a heap and sieved as they come.
"""

from cubage.solver.kernels.heap import Heap
from cubage.solver.kernels.language import (
    INF,
    Floats,
    Ints,
    Memory,
    kernel,
    kernel_class,
)
from cubage.solver.kernels.outlook import CENTRE
from cubage.solver.kernels.sieve import Sieve
from cubage.solver.kernels.stages import Stages
from cubage.solver.kernels.table import Table


@kernel_class
class Streams:
    memory: Memory
    stages: Stages
    sieve: Sieve
    heap: Heap
    stage: int
    floor: float
    work: int
    # For each point: where its stream stands in the table, and what it makes there.
    source: Ints
    sums: Floats
    bounds: Floats
    stops: Ints

    def __init__(self, stages: Stages, ties: int) -> None:
        self.memory = Memory()
        self.stages = stages
        points = stages.columns.count
        self.sieve = Sieve(stages.columns.resources, ties)
        for k in range(stages.extents.stride):
            self.sieve.error[k] = stages.extents.total_error(k)
        self.heap = Heap(points)
        self.source = self.memory.ints(points)
        self.sums = self.memory.floats(points * stages.extents.stride)
        self.bounds = self.memory.floats(points)
        self.stops = self.memory.ints(points * stages.outlook.lines)

    @kernel
    def merge(self, stage: int, table: Table, merged: Table, threshold: float) -> float:
        """Fill `merged` from `table`. Returns the best bound that it had no room for."""
        self.stage = stage
        self.floor = threshold
        stride = table.stride
        group = self.stages.group[self.stage]
        merged.count = 0
        lost = -INF
        self.work = 0
        self.sieve.restart()
        for p in range(self.stages.extents.start[group], self.stages.extents.start[group + 1]):
            self.work += 3 * table.count
            for line in range(self.stages.outlook.lines):
                self.stops[p * self.stages.outlook.lines + line] = CENTRE
            if self._advance(table, p, 0):
                self.heap.push(-self.stages.extents.key(self.sums, p * stride), p)
        while self.heap.count:
            p = self.heap.items[0]
            i = self.source[p]
            last = 2 * p + ((table.last[i] & 1) | self.stages.columns.in_doubt[p])
            if self.bounds[p] >= self.floor:
                merged.sift_in(
                    self.sieve, self.sums, p * stride, self.bounds[p], table.link[i], last
                )
                if merged.count > merged.width:
                    self.floor = lost = merged.thin_out(merged.width // 2)
                    self.work += 10 * merged.width
            if self._advance(table, p, i + 1):
                self.heap.replace_top(-self.stages.extents.key(self.sums, p * stride), p)
            else:
                self.heap.pop()
            self.work += 20
        return lost

    @kernel
    def _advance(self, table: Table, p: int, start: int) -> bool:
        """Move a point on to the next partial solution with which it reaches the floor."""
        stride = table.stride
        numbers = self.stages.columns.numbers
        at = p * self.stages.columns.width
        rest = self.stages.outlook.rest[(self.stage + 1) * self.stages.outlook.count + CENTRE]
        needed = self.floor - rest - self.stages.outlook.priced(CENTRE, numbers, at)
        latest = 2 * self.stages.columns.count
        if self.stages.repeats[self.stage]:
            # Twins take their points in one order only; the other orders are mirror images.
            first = self.stages.extents.start
            latest = (
                2
                * (
                    p
                    + first[self.stages.group[self.stage - 1]]
                    - first[self.stages.group[self.stage]]
                )
                + 1
            )
        for i in range(start, table.count):
            if (
                self.stages.outlook.priced(CENTRE, table.numbers, i * stride) < needed
                or table.last[i] > latest
            ):
                continue
            for k in range(stride):
                self.sums[p * stride + k] = table.numbers[i * stride + k] + numbers[at + k]
            self.bounds[p] = self.stages.outlook.bound(
                self.stage + 1,
                self.sums,
                p * stride,
                self.stops,
                p * self.stages.outlook.lines,
                self.floor,
            )
            self.work += 8
            if self.bounds[p] >= self.floor:
                self.source[p] = i
                return True
        return False
