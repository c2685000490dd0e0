"""Branch and price, with Pareto tables to close the last gap.

Prices on the shared constraints bound a region and give each point a reduced cost. The points
within a trial gap are merged, which settles every solution that close to the bound; the gap then
widens until it meets the best solution. Where economies of scale leave the prices a gap too wide
for the tables, the region is split at the weight of the group that straddles it.
"""

import heapq
import itertools
import math
from collections.abc import Iterator

from cubage.solver.decomposition.region import Region
from cubage.solver.decomposition.structure import Structure
from cubage.solver.decomposition.supply import GaveUp, GroupSearch, list_points
from cubage.solver.decomposition.twins import Choices, families, mirror_images
from cubage.solver.kernels import COMPILED, kernels
from cubage.solver.run import Run

NAME = "decomposition"

import os

T = [float(x) for x in os.environ.get("DT", "1024 64 4 0.05 8").split()]
DEBUG = os.environ.get("DEBUG")

_LARGEST_LISTED_GROUP = 20_000
_MOST_LISTED_POINTS = 1_500_000
_FIRST_WIDTH = int(T[0])
_GREEDY_WIDTH = 16
_PLAIN_CHOICE = 8  # points; among so few, a wider table does better than a split
_MOST_PRICINGS = 40
_SLICE = 5_000_000 if COMPILED else 20_000
_CALL_WORK = 8_000  # what the Python around one kernel call is worth


class Decomposition:
    def __init__(self, structure: Structure, run: Run) -> None:
        self.structure = structure
        self.run = run
        self.work = 0
        self._families = families(structure.twins)
        self._searches: dict[int, GroupSearch] = {}
        self._queue: list[tuple[float, int, Region]] = []
        self._arrivals = itertools.count()
        self._units: list[float] = []
        self._floor = -math.inf  # no solution is worth less
        self._cutoff = structure.score.cutoff(run.incumbents)
        self._ties = run.incumbents.max_solutions + 1 if run.incumbents.keeps_ties else 1
        self._widest = run.memory_cap // (16 * len(structure.capacities) + 170)

    def steps(self) -> Iterator[None]:
        """Search, pausing after each step. Raises `GaveUp` unless it leaves nothing unsearched."""
        root = self._root()
        self._price(root)
        self._enqueue(root)
        if self._queue:
            self._merge(self._candidates(root, math.inf, []), root, -math.inf, _GREEDY_WIDTH)
        while self._queue:
            self._cutoff = max(self._floor, self.structure.score.cutoff(self.run.incumbents))
            region = heapq.heappop(self._queue)[2]
            if region.bound < self._cutoff:
                break
            self.run.tighten(self.structure.score.bound(region.bound))
            if region.rated is None:
                self._price(region)
                self._enqueue(region)
            else:
                self._try_gap(region, region.rated)
            yield
        best = self.run.incumbents.value
        if best is not None and not self.structure.score.covers(best):
            raise GaveUp

    def _enqueue(self, region: Region) -> None:
        if self.structure.score.whole and math.isfinite(region.bound):
            region.bound = float(math.floor(region.bound))
        if region.bound >= self._cutoff and region.bound > -math.inf:
            heapq.heappush(self._queue, (-region.bound, -next(self._arrivals), region))

    def _spend(self, work: int, nodes: int = 0) -> None:
        self.work += work + _CALL_WORK
        self.run.nodes += nodes
        self.run.evaluations += nodes
        self.run.show_progress()
        if self.run.should_stop():
            raise GaveUp

    def _root(self) -> Region:
        groups, twins = self.structure.groups, self.structure.twins
        largest = min(_LARGEST_LISTED_GROUP, max(64, _MOST_LISTED_POINTS // len(groups)))
        searched = [number for number, group in enumerate(groups) if group.size > largest]
        listed = [number for number, group in enumerate(groups) if group.size <= largest]
        columns = list_points(self.structure, listed)
        self.run.evaluations += sum(groups[number].size for number in listed)
        if not columns.is_finite:
            raise GaveUp
        columns = kernels.undominated(columns, self._ties)
        for first in {twins[number] for number in searched}:
            self._searches[first] = GroupSearch(self.structure, groups[first], self._spend)
        extents = kernels.Extents(columns)
        spreads = []
        for k in range(len(self.structure.capacities) + 1):
            ranges = [
                extents.totals(k),
                *(self._searches[twins[number]].ranges[k] for number in searched),
            ]
            least, most = (math.fsum(ends) for ends in zip(*ranges, strict=True))
            spreads.append(most - least if 0 < most - least < 1e100 else 1.0)
            if k == 0:
                self._floor = least - 1e-6 * (1 + extents.size_of_sums(0) + abs(least) + abs(most))
        self._cutoff = max(self._cutoff, self._floor)
        self._units = [spreads[0] / spread for spread in spreads[1:]]
        return Region(math.inf, columns, searched, self._units, _FIRST_WIDTH)

    def _price(self, region: Region) -> None:
        """Alternate between the best prices for the known points and a search for better points."""
        inherited = region.bound
        lowest = math.inf
        for attempt in range(_MOST_PRICINGS):
            rated = kernels.Prices(
                len(self.structure.groups), self.structure.capacities, self._units, region.prices
            )
            rated.optimise(region.columns, -math.inf if region.searched else self._cutoff)
            promised = rated.bound()
            region.prices = rated.listed()
            self._search_for_better_points(region, rated)
            self._spend(rated.work)
            if (bound := rated.bound()) < lowest or not attempt:
                lowest, region.rated = bound, rated
            settled = lowest - promised <= max(
                1e-9 * abs(lowest),
                T[3] * min(region.failed_gap, lowest - self._cutoff, 1e-4 * abs(lowest)),
            )
            if lowest < self._cutoff or lowest == -math.inf or settled:
                break
        if not lowest < math.inf:
            raise GaveUp
        assert region.rated is not None
        region.prices = region.rated.listed()
        region.bound = min(inherited, lowest)
        if inherited - lowest < 0.1 * region.failed_gap < math.inf:
            region.width = min(2 * region.width, self._widest)  # splitting is not helping
        region.gap = 0.0
        if DEBUG:
            print(
                "priced", attempt, lowest, region.prices, region.columns.count, len(region.searched)
            )

    def _search_for_better_points(self, region: Region, rated: "kernels.Prices") -> None:
        answers = {}
        for group in region.searched:
            first, window = key = self.structure.twins[group], region.window(group)
            if key not in answers:
                answers[key] = self._searches[first].best(
                    region.prices, window, rated.best_of(group)
                )
            bound, found = answers[key]
            rated.raise_best(group, bound)
            region.columns.extend(found, group)

    def _try_gap(self, region: Region, rated: "kernels.Prices") -> None:
        top = rated.bound()
        full_gap = _gap_between(top, self._cutoff)
        least_gap = 1.0 if self.structure.score.whole else 1e-10 * abs(top) + 1e-100
        region.gap = max(
            region.gap or min(full_gap / T[1], 1e-6 * abs(top), region.failed_gap / T[2]),
            top - region.bound,
            least_gap,
        )
        threshold = self._cutoff if 2 * region.gap > full_gap else top - region.gap
        region.columns = kernels.within_gap(region.columns, rated, full_gap, [])
        columns = kernels.within_gap(
            region.columns, rated, _gap_between(top, threshold), region.searched
        )
        overflowing = self._add_searched_points(columns, region, rated, threshold)
        lost = (
            math.inf
            if overflowing
            else self._merge(
                kernels.undominated(columns, self._ties), region, threshold, region.width
            )
        )
        if DEBUG:
            print(
                "  gap",
                region.gap,
                "full",
                full_gap,
                "cols",
                columns.count,
                "over",
                overflowing,
                "lost",
                top - lost,
                "width",
                region.width,
                "work",
                self.work // 1000,
                "cut",
                self._cutoff,
                "q",
                len(self._queue),
            )
        if lost < threshold:
            region.bound = min(region.bound, math.nextafter(threshold, -math.inf))
            region.gap *= T[2]
            if math.isinf(region.gap) or region.gap > 1e100:
                raise GaveUp
            self._enqueue(region)
            return
        region.bound = min(region.bound, lost)
        if region.bound >= self._cutoff and not self._split(region, rated, columns):
            if region.width >= self._widest:
                raise GaveUp
            region.width = min(int(T[4]) * region.width, self._widest)
            self._enqueue(region)

    def _add_searched_points(
        self, columns: "kernels.Columns", region: Region, rated: "kernels.Prices", threshold: float
    ) -> bool:
        """True when a group has too many points within the gap."""
        gap = _gap_between(rated.bound(), threshold)
        most = min(4 * region.width, _MOST_LISTED_POINTS // max(1, len(region.searched)))
        answers = {}
        for group in region.searched:
            first, window, floor = key = (
                self.structure.twins[group],
                region.window(group),
                rated.best_of(group) - gap,
            )
            if key not in answers:
                answers[key] = self._searches[first].reaching(region.prices, window, floor, most)
            columns.extend(answers[key], group)
            if answers[key].count > most:
                return True
        if threshold <= self._cutoff:
            region.columns, region.searched = columns, []
        return False

    def _candidates(self, region: Region, gap: float, skipped: list[int]) -> "kernels.Columns":
        return kernels.undominated(region.columns, 1)

    def _merge(
        self, columns: "kernels.Columns", region: Region, threshold: float, width: int
    ) -> float:
        """Offer the solutions that reach the threshold. Returns the best bound that was lost."""
        assert region.rated is not None
        if not kernels.Extents(columns).has_every_group():
            return -math.inf
        merge = kernels.Merge(
            columns, region.rated, self.structure.twins, threshold, width, self._ties
        )
        spent = 0
        finished = False
        while not finished:
            finished = merge.run(_SLICE)
            self._spend(merge.work - spent)
            spent = merge.work
        self.run.nodes += merge.stages
        merge.rank_solutions()
        while (choices := merge.next_solution(self._cutoff)) is not None:
            self._offer(choices)
            self._spend(1000 * len(choices))
        return merge.lost

    def _offer(self, choices: Choices) -> None:
        incumbents = self.run.incumbents
        coordinates = [0] * len(self.structure.lowered.firsts)
        for image in mirror_images(choices, self.structure.twins):
            for group, choice in zip(self.structure.groups, image, strict=True):
                for variable, x in zip(group.variables, choice, strict=True):
                    coordinates[variable] = x
            if (
                incumbents.offer(self.structure.lowered.point(coordinates)) not in (0, 1)
                or incumbents.ties_closed
            ):
                break
        self._cutoff = max(self._floor, self.structure.score.cutoff(incumbents))

    def _split(self, region: Region, rated: "kernels.Prices", in_gap: "kernels.Columns") -> bool:
        """Split at the widest spread of weight among the best points, unless that is a plain choice."""
        close = kernels.Extents(kernels.within_gap(region.columns, rated, region.gap / 8, []))
        sizes = kernels.Extents(in_gap)
        options = [
            (price * (high - low), group, k, low, high)
            for group in range(len(self.structure.groups))
            if group in region.searched or sizes.size(group) > _PLAIN_CHOICE
            for k, price in enumerate(region.prices, 1)
            for low, high in [close.range_of(group, k)]
            if high - low > 1e-6 * max(abs(low), abs(high))
        ]
        if not options or max(options)[0] < 4 * region.gap:
            return False
        spread, group, k, low, high = max(options)
        left = right = [group]
        if k == 1:
            # Twins are taken in order of falling weight, so a limit on one holds for more.
            family = self._families[self.structure.twins[group]]
            alike = [other for other in family if region.window(other) == region.window(group)]
            middle = family.index(alike[len(alike) // 2])
            left, right = family[middle:], family[: middle + 1]
        below = above = (low + high) / 2
        if self.structure.whole_weights[k - 1] and abs(below) < 2**52:
            below, above = math.floor(below), math.floor(below) + 1
        if DEBUG:
            print("  split", group, k, low, high)
        self._enqueue(region.restricted(left, k, -math.inf, below))
        self._enqueue(region.restricted(right, k, above, math.inf))
        return True


def _gap_between(top: float, threshold: float) -> float:
    return (top - threshold) * (1 + 1e-14)
