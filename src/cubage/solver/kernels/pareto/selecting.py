"""Choosing among columns: by reduced cost, by a window on a weight, and by dominance."""

from cubage.solver.kernels.heap import Heap
from cubage.solver.kernels.language import INF, Floats, Ints, Struct, kernel, without_gil
from cubage.solver.kernels.pareto.columns import Columns
from cubage.solver.kernels.pareto.dominance import DominanceFilter
from cubage.solver.kernels.pareto.extents import Extents
from cubage.solver.kernels.pareto.prices import LagrangePrices


def empty_like(columns: Columns) -> Columns:
    kept = Columns(columns.groups, columns.resources)
    kept.reserve(columns.count, columns.coordinates_at[columns.count])
    return kept


class Floors(Struct):
    """For each group, the least priced value of a point that is kept."""

    prices: LagrangePrices
    floor: Floats

    def __init__(self, prices: LagrangePrices, groups: int, gap: float, skipped: list[int]) -> None:
        self.prices = prices
        self.floor = self.floats(groups)
        for group in range(groups):
            self.floor[group] = prices.best[group] - gap
        for skip in skipped:
            self.floor[skip] = INF

    @without_gil
    def copy_above(self, columns: Columns, kept: Columns) -> None:
        for p in range(columns.count):
            if self.prices.priced_value(columns, p) >= self.floor[columns.group[p]]:
                kept.add_copy(columns, p, columns.group[p])


def within_gap(columns: Columns, prices: LagrangePrices, gap: float, skipped: list[int]) -> Columns:
    """The points that lower the bound by no more than `gap`, but none of the skipped groups."""
    floors = Floors(prices, columns.groups, gap, skipped)
    kept: Columns = empty_like(columns)
    floors.copy_above(columns, kept)
    return kept


def within_window(columns: Columns, groups: list[int], k: int, low: float, high: float) -> Columns:
    """All points but those of these groups whose weight k surely lies outside the window."""
    scratch = Struct()
    is_limited = scratch.ints(columns.groups)
    for limited in groups:
        is_limited[limited] = 1
    kept: Columns = empty_like(columns)
    for p in range(columns.count):
        weight = columns.numbers[p * columns.width + k]
        error = (
            INF
            if columns.in_doubt[p]
            else columns.numbers[p * columns.width + columns.resources + 1 + k]
        )
        if not is_limited[columns.group[p]] or low - error <= weight <= high:
            kept.add_copy(columns, p, columns.group[p])
    return kept


def undominated(columns: Columns, ties: int) -> Columns:
    """The points that no other of their group surely beats, by group and then by rising weight."""
    extents: Extents = Extents(columns)
    scratch = Struct()
    order = scratch.ints(columns.count)
    filled = scratch.ints(columns.groups)
    for p in range(columns.count):
        group = columns.group[p]
        order[extents.start[group] + filled[group]] = p
        filled[group] += 1
    heap: Heap = Heap(columns.count)
    dominance: DominanceFilter = DominanceFilter(columns.resources, ties)
    kept: Columns = empty_like(columns)
    for group in range(columns.groups):
        sort_by_weight(
            columns, extents, heap, order, extents.start[group], extents.start[group + 1]
        )
        dominance.restart()
        for k in range(extents.stride):
            dominance.error[k] = extents.error[group * extents.stride + k]
        first = kept.count
        for i in range(extents.start[group], extents.start[group + 1]):
            p = order[i]
            at = p * columns.width
            if dominance.admits(columns.numbers, at, columns.in_doubt[p] != 0):
                while (
                    kept.count > first
                    and not columns.in_doubt[p]
                    and dominance.beats(
                        columns.numbers, at, kept.numbers, (kept.count - 1) * kept.width
                    )
                ):
                    kept.count -= 1
                kept.add_copy(columns, p, group)
    return kept


@kernel
def sort_by_weight(
    columns: Columns, extents: Extents, heap: Heap, order: Ints, start: int, end: int
) -> None:
    is_sorted = True
    for i in range(start + 1, end):
        key = extents.key(columns.numbers, order[i] * columns.width)
        is_sorted = is_sorted and extents.key(columns.numbers, order[i - 1] * columns.width) <= key
    if not is_sorted:
        for i in range(start, end):
            heap.push(-extents.key(columns.numbers, order[i] * columns.width), order[i])
        for i in range(start, end):
            order[i] = heap.pop()
