"""Branch and bound on affine forms: the kernels search, and exact arithmetic judges.

A search that lasts is dealt into lanes, which work in rounds of a fixed amount and share their
best value between rounds. Threads only decide how many lanes run at once, so the search and its
result are the same on any number of them.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import partial
from operator import call

from cubage.errors import InputError
from cubage.model.problem import Problem
from cubage.solver.kernels import SLOWDOWN, kernels
from cubage.solver.lowering.lowered import Lowered
from cubage.solver.methods.local_search import LocalSearch
from cubage.solver.run import Run
from cubage.solver.shortlist import SLICE, Shortlist, lower_for
from cubage.solver.threads import KernelThreads

NAME = "branch-and-bound"

_SOLO_WORK = 10_000_000  # a shorter search would gain nothing from threads
_LEAST_SLICE = 1_000_000 // SLOWDOWN
_LANES = 8
_LARGE_TAPE = 20_000  # nodes; each lane has its own workspace, so a large model gets two
_DEALT_BOXES = 48
_MOST_EVENED_BOXES = 3000


def search(problem: Problem, run: Run) -> bool:
    return BranchAndBound(lower_for(run, problem), run).advance()


class BranchAndBound:
    def __init__(self, lowered: Lowered, run: Run) -> None:
        self.lowered = lowered
        self.run = run
        self._shortlist = Shortlist(lowered, run.incumbents)
        self._lane_count = _LANES if lowered.tape.size < _LARGE_TAPE else 2
        self.lanes = [self._new_lane()]
        self.lanes[0].open_root()
        self._local: LocalSearch | None = None
        self._work = 0
        self._counted = (0, 0)

    def advance(self, work_limit: float = math.inf) -> bool:
        """Search on, for at most this much work in all. True when nothing is left."""
        run = self.run
        run.method = NAME
        self._shortlist.share_best()
        with KernelThreads(run.threads) as threads:
            while any(lane.open.count for lane in self.lanes):
                if self._work >= work_limit or (self._work and run.should_stop()):
                    break
                if not self._round(threads, work_limit - self._work):
                    run.notes.append("Stopped at the memory cap.")
                    break
                if run.progress_is_due():
                    self._record_bound()
                    run.show_progress()
            else:
                if not run.incumbents.doubts:
                    return True
        self._record_bound()
        if not run.incumbents.points and work_limit == math.inf:
            self._try_corners()
        return False

    def leads(self, bound: Fraction | None) -> bool:
        """Whether its own bound on the objective is at least as tight as another search's."""
        own = self.lowered.score.bound(self._open_bound())
        if own is None or bound is None:
            return own is not None
        return own <= bound if self.run.incumbents.judge.maximize else own >= bound

    def _new_lane(self) -> "kernels.Search":
        # Growing a list holds its old and its new copy for a moment.
        memory_cap = self.run.memory_cap // (self._lane_count + 1)
        return kernels.Search(self.lowered.tape, self._shortlist.new_list(), memory_cap)

    def _round(self, threads: KernelThreads, work_left: float) -> bool:
        """False when a lane has run out of memory."""
        if len(self.lanes) == 1 and self._work >= _SOLO_WORK:
            self.lanes += [self._new_lane() for _ in range(self._lane_count - 1)]
            best = next(iter(self.run.incumbents.points), None)
            start = None if best is None else self.lowered.coordinates(best)
            self._local = LocalSearch(self.lowered, self._shortlist, start)
        if len(self.lanes) > 1:
            self._deal()
        share = max(_LEAST_SLICE, self._work // 48) if len(self.lanes) > 1 else _SOLO_WORK
        work = int(min(share, 2 * SLICE, work_left + 1))
        busy = [lane for lane in self.lanes if lane.open.count]
        tasks: list[Callable[[], bool | None]] = [partial(lane.run, work) for lane in busy]
        if self._local:
            annealing = self._local.annealing
            share = self._local.work_beside(work * len(busy), self._work, self._open_bound())
            tasks.insert(0, partial(annealing.run, share))
        have_room = threads.map(call, tasks)
        self._shortlist.judge()
        self._judge_plateaus()
        self._count()
        return False not in have_room

    def _deal(self) -> None:
        """Spread every lane's best boxes over all of them, and even out how many they hold."""
        for giver, lane in enumerate(self.lanes):
            for card in range(min(_DEALT_BOXES, lane.open.count)):
                taker = self.lanes[(giver + card) % len(self.lanes)]
                if taker is not lane:
                    lane.open.hand_over(taker.open, lane.box, 1)
        by_count = sorted(self.lanes, key=lambda lane: lane.open.count)
        for poor, rich in zip(by_count[: len(by_count) // 2], reversed(by_count), strict=False):
            surplus = (rich.open.count - poor.open.count) // 2
            rich.open.hand_over(poor.open, rich.box, min(surplus, _MOST_EVENED_BOXES))

    def _judge_plateaus(self) -> None:
        incumbents = self.run.incumbents
        for lane in self.lanes:
            if lane.on_plateau:
                corner = self.lowered.point(lane.trial.coordinates())
                level = incumbents.compare(corner, if_feasible=False)
                lane.leave_plateau(level != -1 and not (level == 0 and incumbents.ties_closed))

    def _try_corners(self) -> None:
        """For a search that was cut short: the smallest or the largest design is often allowed."""
        ends = (self.lowered.program.instructions[j].data for j in range(len(self.lowered.firsts)))
        for corner in zip(*ends, strict=True):
            with suppress(InputError):  # a corner may be past the limit on digits
                self.run.incumbents.offer(self.lowered.point([int(x) for x in corner]))

    def _count(self) -> None:
        nodes = sum(lane.nodes for lane in self.lanes)
        evaluations = sum(lane.candidates.evaluations for lane in self.lanes)
        self.run.nodes += nodes - self._counted[0]
        self.run.evaluations += evaluations - self._counted[1]
        self._counted = nodes, evaluations
        self._work = 1 + sum(lane.work_done() for lane in self.lanes)

    def _record_bound(self) -> None:
        self.run.tighten(self.lowered.score.bound(self._open_bound()))

    def _open_bound(self) -> float:
        return max(lane.open.bound() for lane in self.lanes)
