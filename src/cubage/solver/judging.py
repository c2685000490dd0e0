"""The points that a single kernel finds, on their way to exact arithmetic."""

from cubage.solver.incumbents import Incumbents
from cubage.solver.kernels import COMPILED, kernels
from cubage.solver.lowering.lowered import Lowered

SLICE = (
    5_000_000 if COMPILED else 20_000
)  # work between looks at the clock; about a nanosecond each

_CAPACITY = 32


class Shortlist:
    def __init__(self, lowered: Lowered, incumbents: Incumbents) -> None:
        self._lowered = lowered
        self._incumbents = incumbents
        self.candidates = kernels.Candidates(lowered.tape.variables, _CAPACITY)
        self.candidates.keep_ties = incumbents.keeps_ties
        self.candidates.margin = 1.0 if lowered.score.whole and not incumbents.keeps_ties else 0.0
        self._share_best()

    def judge(self) -> None:
        found = self.candidates.take()
        for _, coordinates in sorted(found, reverse=True):
            self._incumbents.offer(self._lowered.point(coordinates))
        if found:
            self._share_best()

    def _share_best(self) -> None:
        incumbents, score, candidates = self._incumbents, self._lowered.score, self.candidates
        if incumbents.value is not None:
            candidates.best_low, candidates.best_high = score.of(incumbents.value)
            candidates.cutoff = score.cutoff(incumbents)
            candidates.ties_closed = incumbents.ties_closed
