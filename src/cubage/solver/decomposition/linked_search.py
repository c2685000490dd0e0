"""Branch and bound on the linking variables, with a decomposition beneath each of their values.

Over a box of them, each group takes the values that suit it best, and prices bound the whole.
"""

import heapq
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from cubage.solver.decomposition.group_points import Window
from cubage.solver.decomposition.pricing import Pricing, gap_between
from cubage.solver.decomposition.search import Decomposition
from cubage.solver.decomposition.work_meter import WorkMeter
from cubage.solver.kernels import kernels
from cubage.solver.threads import KernelThreads

_ROUND = 16  # boxes; the same on any number of threads, so that the search is too
_MOST_THREADS = 8


class _LinkBox(NamedTuple):
    links: Window
    bound: float
    prices: list[float]
    among: "kernels.Columns | None" = None  # the listed points that may be of use in it


class LinkedSearch:
    def __init__(self, pricing: Pricing) -> None:
        self._pricing = pricing
        self._run = pricing.meter.run
        self._threads = min(self._run.threads, _MOST_THREADS)
        self._lanes = [
            Pricing(pricing.separable, WorkMeter(self._run, is_quiet=True), pricing.ties)
            for _ in range(self._threads)
        ]
        self._idle = self._lanes.copy()
        self._queue: list[tuple[float, int, _LinkBox]] = []
        self._arrivals = itertools.count()
        self._known_cutoff = -math.inf  # for the lanes, which may not touch exact numbers

    def bounds(self) -> Iterator[float]:
        """Search, with a bound on what is left before each step. It may raise `GaveUp`."""
        separable = self._pricing.separable
        ranges = (separable.lowered.program.instructions[j].data for j in separable.linking)
        whole = _LinkBox(tuple((low, high) for low, high in ranges), math.inf, [])
        with KernelThreads(self._threads) as threads:
            self._enqueue([self._bounded(whole)])
            yield from self._dive(threads)
            while self._queue and (best := self._queue[0][2]).bound >= self._cutoff():
                yield best.bound
                if _is_point(best):
                    yield from self._solve(heapq.heappop(self._queue)[2])
                else:
                    self._enqueue(threads.map(self._bounded, self._next_halves()))

    def _dive(self, threads: KernelThreads) -> Iterator[float]:
        """Follow the better half down to a first design, which lets later boxes fail early."""
        box = heapq.heappop(self._queue)[2] if self._queue else None
        while box and not _is_point(box):
            box, other = sorted(threads.map(self._bounded, _halves(box)), key=lambda b: -b.bound)
            self._enqueue([other])
            yield max(box.bound, self._bound_of_the_waiting())
        if box:
            yield from self._solve(box)

    def _solve(self, point: _LinkBox) -> Iterator[float]:
        elsewhere = self._bound_of_the_waiting()
        for bound in Decomposition(self._pricing, point.links, point.among).bounds():
            yield max(elsewhere, min(bound, point.bound))

    def _bound_of_the_waiting(self) -> float:
        return self._queue[0][2].bound if self._queue else -math.inf

    def _next_halves(self) -> list[_LinkBox]:
        halves: list[_LinkBox] = []
        while self._queue and len(halves) < _ROUND and not _is_point(self._queue[0][2]):
            if (box := heapq.heappop(self._queue)[2]).bound >= self._cutoff():
                halves += _halves(box)
        return halves

    def _bounded(self, box: _LinkBox) -> _LinkBox:
        lane, meter = self._idle.pop(), self._pricing.meter
        lane.meter.limit = lane.meter.work + meter.limit - meter.work
        try:
            if not (columns := lane.list_points(box.links, box.among)).is_finite:
                return box
            region = lane.region_of(columns, 0)
            region.bound, region.prices = box.bound, box.prices or region.prices
            lane.price(region, cutoff := max(self._known_cutoff, lane.least_value))
            if region.rated is None or region.bound < cutoff:
                return box._replace(bound=-math.inf)
            gap = gap_between(region.rated.bound(), cutoff)
            useful = kernels.within_gap(region.columns, region.rated, gap, region.searched)
            has_room = useful.bytes() * (1 + len(self._queue)) < self._run.memory_cap // 8
            return _LinkBox(
                box.links, region.bound, region.prices, useful if has_room else box.among
            )
        finally:
            self._idle.append(lane)

    def _enqueue(self, boxes: list[_LinkBox]) -> None:
        for lane in self._lanes:
            self._pricing.meter.read(lane.meter)
        for box in boxes:
            if box.bound > -math.inf and box.bound >= self._known_cutoff:
                heapq.heappush(self._queue, (-box.bound, -next(self._arrivals), box))

    def _cutoff(self) -> float:
        self._known_cutoff = self._pricing.separable.score.cutoff(self._run.incumbents)
        return self._known_cutoff


def _is_point(box: _LinkBox) -> bool:
    return all(low == high for low, high in box.links)


def _halves(box: _LinkBox) -> list[_LinkBox]:
    """Across the range that is widest for its size, since sizes mostly multiply."""
    shares = [(high - low) / (abs(low) + abs(high) + 1) for low, high in box.links]
    place = shares.index(max(shares))
    low, high = box.links[place]
    last = low + (high - low) // 2
    return [
        box._replace(links=(*box.links[:place], half, *box.links[place + 1 :]))
        for half in ((low, last), (last + 1, high))
    ]
