"""Merging the groups' Pareto tables, one group a stage, under a threshold on the bound."""

from cubage.solver.kernels.columns import Columns
from cubage.solver.kernels.extents import Extents
from cubage.solver.kernels.heap import Heap
from cubage.solver.kernels.language import (
    INF,
    Floats,
    Ints,
    Memory,
    kernel,
    kernel_class,
    without_gil,
)
from cubage.solver.kernels.outlook import CENTRE, Outlook
from cubage.solver.kernels.prices import Prices
from cubage.solver.kernels.sieve import Sieve
from cubage.solver.kernels.table import Table
from cubage.solver.kernels.trail import Trail


@kernel_class
class Merge:
    """Finds every undominated solution whose value may exceed `lost` and reach `threshold`.

    A table that outgrows `width` drops its worst bounds, which raises `lost`.
    """

    memory: Memory
    columns: Columns
    extents: Extents
    outlook: Outlook
    sieve: Sieve
    trail: Trail
    streams: Heap
    even: Table
    odd: Table
    threshold: float
    lost: float
    width: int
    stages: int
    stage: int
    work: int
    group_at: Ints
    repeats: Ints  # whether a stage's points are those of the stage before
    usual: Ints  # each group's point that needs no link in the trail
    # For each point of the stage at hand, the next partial solution that it makes:
    source: Ints
    sums: Floats
    bounds: Floats
    stops: Ints

    def __init__(
        self,
        columns: Columns,
        prices: Prices,
        twins: list[int],
        threshold: float,
        width: int,
        ties: int,
    ) -> None:
        """Takes `undominated` columns, at least one a group, and each group's kind."""
        self.memory = Memory()
        self.columns = columns
        self.extents = Extents(columns)
        self.threshold = threshold
        self.lost = -INF
        self.width = width
        self.stage = 0
        stride = self.extents.stride
        self.sieve = Sieve(columns.resources, ties)
        for k in range(stride):
            self.sieve.error[k] = self.extents.total_error(k)
        self.usual = self.memory.ints(columns.groups)
        order = self._order_groups(prices, twins)
        self.outlook = Outlook(columns, self.extents, prices, order)
        self.work = columns.count * (self.outlook.count + 10)
        self._plan_stages(order, twins)
        self.trail = Trail(4 * width + self.stages)
        self.even = Table(stride, width + 1)
        self.odd = Table(stride, width + 1)
        self.streams = Heap(max(columns.count, width + 1))
        self.source = self.memory.ints(columns.count)
        self.sums = self.memory.floats(columns.count * stride)
        self.bounds = self.memory.floats(columns.count)
        self.stops = self.memory.ints(columns.count * self.outlook.lines)
        self._start()

    def _order_groups(self, prices: Prices, twins: list[int]) -> list[int]:
        """Groups that change weight most cheaply go first, so that the rest bound them tightly."""
        ranked = []
        for group in range(self.columns.groups):
            start = self.extents.start[group]
            end = self.extents.start[group + 1]
            usual = start
            for p in range(start + 1, end):
                if prices.priced_value(self.columns, p) > prices.priced_value(self.columns, usual):
                    usual = p
            self.usual[group] = usual
            if end - start > 1:
                ranked.append((self._stiffness(prices, usual, start, end), twins[group], group))
        ranked.sort()
        return [entry[2] for entry in ranked]

    @kernel
    def _stiffness(self, prices: Prices, usual: int, start: int, end: int) -> float:
        best = prices.priced_value(self.columns, usual)
        least = INF
        for p in range(start, end):
            shift = 0.0
            for k in range(1, self.extents.stride):
                change = (
                    self.columns.numbers[p * self.columns.width + k]
                    - self.columns.numbers[usual * self.columns.width + k]
                )
                shift += (prices.price[k] + 1e-3 * prices.unit[k]) * abs(change)
            if shift > 0.0:
                least = min(least, (best - prices.priced_value(self.columns, p)) / shift)
        return least

    def _plan_stages(self, order: list[int], twins: list[int]) -> None:
        self.stages = len(order)
        self.group_at = self.memory.ints(self.stages)
        self.repeats = self.memory.ints(self.stages)
        for stage in range(self.stages):
            self.group_at[stage] = order[stage]
            # Exact values need no help: dominance merges the orders of twins' choices.
            if (
                stage
                and self.sieve.error[0] > 0.0
                and twins[order[stage]] == twins[order[stage - 1]]
            ):
                self.repeats[stage] = self._same_points(
                    self.group_at[stage - 1], self.group_at[stage]
                )

    @kernel
    def _same_points(self, group: int, other: int) -> bool:
        start = self.extents.start
        same = start[group + 1] - start[group] == start[other + 1] - start[other]
        for i in range(start[group + 1] - start[group]):
            same = same and self.columns.is_same_point(start[group] + i, start[other] + i)
        return same

    @kernel
    def _start(self) -> None:
        """The first partial solution holds the groups that have one point only."""
        in_doubt = 0
        for group in range(self.columns.groups):
            p = self.extents.start[group]
            if self.extents.start[group + 1] == p + 1:
                in_doubt |= self.columns.in_doubt[p]
                for k in range(self.extents.stride):
                    self.sums[k] += self.columns.numbers[p * self.columns.width + k]
        bound = self.outlook.bound(0, self.sums, 0, self.stops, 0, self.threshold)
        if bound >= self.threshold and bound > -INF:
            self.even.add(self.sums, 0, bound, 0, in_doubt)

    def run(self, work: int) -> bool:
        """Merge for about this much work. True when all is merged."""
        until = self.work + work
        while self.stage < self.stages and self.work < until:
            table: Table = self.odd if self.stage & 1 else self.even
            self._make_room_in_trail(table)
            self._merge_stage(table, self.even if self.stage & 1 else self.odd)
            self.stage += 1
        return self.stage == self.stages

    def _make_room_in_trail(self, table: Table) -> None:
        if self.trail.count + self.width + 1 > self.trail.capacity:
            scratch = Memory()
            self.trail.keep_only(table.link, table.count, scratch.ints(self.trail.count))
            self.work += 4 * self.trail.capacity
            if self.trail.count + 2 * self.width > self.trail.capacity:
                larger: Trail = Trail(self.trail.count * 3 // 2 + 2 * self.width)
                for link in range(1, self.trail.count):
                    larger.extend(self.trail.earlier[link], self.trail.point[link])
                self.trail = larger

    @without_gil
    def _merge_stage(self, table: Table, merged: Table) -> None:
        group = self.group_at[self.stage]
        start = self.extents.start[group]
        end = self.extents.start[group + 1]
        # Every partial solution is tried with every point, so a long list gets a shorter table.
        if table.count * (end - start) > 200 * self.width + 2 * (end - start):
            self.lost = max(self.lost, table.thin_out(200 * self.width // (end - start) + 1))
        self._merge_streams(table, merged, start, end)
        for i in range(merged.count):
            if merged.last[i] >> 1 != self.usual[group]:
                merged.link[i] = self.trail.extend(merged.link[i], merged.last[i] >> 1)

    @kernel
    def _merge_streams(self, table: Table, merged: Table, start: int, end: int) -> None:
        stride = table.stride
        floor = max(self.threshold, -1e300)
        merged.count = 0
        self.sieve.restart()
        self.streams.count = 0
        for p in range(start, end):
            self.source[p] = -1
            for line in range(self.outlook.lines):
                self.stops[p * self.outlook.lines + line] = CENTRE
            if self._advance(table, p, floor):
                self.streams.push(-self.extents.key(self.sums, p * stride), p)
        while self.streams.count:
            p = self.streams.items[0]
            in_doubt = (table.last[self.source[p]] & 1) | self.columns.in_doubt[p]
            if self.bounds[p] >= floor and self.sieve.admits(self.sums, p * stride, in_doubt != 0):
                while (
                    merged.count
                    and not in_doubt
                    and self.sieve.beats(
                        self.sums, p * stride, merged.numbers, (merged.count - 1) * stride
                    )
                ):
                    merged.count -= 1
                merged.add(
                    self.sums,
                    p * stride,
                    self.bounds[p],
                    table.link[self.source[p]],
                    2 * p + in_doubt,
                )
                if merged.count > self.width:
                    floor = merged.thin_out(self.width // 2)
                    self.lost = max(self.lost, floor)
                    self.work += 10 * self.width
            if self._advance(table, p, floor):
                self.streams.replace_top(-self.extents.key(self.sums, p * stride), p)
            else:
                self.streams.pop()
            self.work += 20
        self.work += 3 * table.count * (end - start)

    @kernel
    def _advance(self, table: Table, p: int, floor: float) -> bool:
        """Move point p on to the next partial solution with which it reaches the floor."""
        stride = table.stride
        at = p * self.columns.width
        rest = self.outlook.rest[(self.stage + 1) * self.outlook.count + CENTRE]
        needed = floor - rest - self.outlook.priced(CENTRE, self.columns.numbers, at)
        latest = 2 * self.columns.count
        if self.repeats[self.stage]:
            # Twins take their points in one order only; the other orders are mirror images.
            shift = (
                self.extents.start[self.group_at[self.stage - 1]]
                - self.extents.start[self.group_at[self.stage]]
            )
            latest = 2 * (p + shift) + 1
        for i in range(self.source[p] + 1, table.count):
            if (
                self.outlook.priced(CENTRE, table.numbers, i * stride) >= needed
                and table.last[i] <= latest
            ):
                for k in range(stride):
                    self.sums[p * stride + k] = (
                        table.numbers[i * stride + k] + self.columns.numbers[at + k]
                    )
                bound = self.outlook.bound(
                    self.stage + 1, self.sums, p * stride, self.stops, p * self.outlook.lines, floor
                )
                self.work += 8
                if bound >= floor:
                    self.bounds[p] = bound
                    self.source[p] = i
                    return True
        return False

    def rank_solutions(self) -> None:
        table: Table = self.odd if self.stage & 1 else self.even
        self.streams.count = 0
        for i in range(table.count):
            self.streams.push(table.numbers[i * table.stride] + self.sieve.error[0], i)

    def next_solution(self, cutoff: float) -> list[tuple[int, ...]] | None:
        """Each group's coordinates in the best solution left, if that may reach the cutoff."""
        if self.streams.count == 0 or self.streams.keys[0] < cutoff:
            return None
        table: Table = self.odd if self.stage & 1 else self.even
        chosen = [self.usual[group] for group in range(self.columns.groups)]
        for p in self.trail.points(table.link[self.streams.pop()]):
            chosen[self.columns.group[p]] = p
        return [self.columns.point(p) for p in chosen]
