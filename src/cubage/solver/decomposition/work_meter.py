"""The work that a decomposition has spent, and the point at which it gives up."""

import math

from cubage.solver.run import Run

_CALL_WORK = 8_000  # what the Python around one kernel call is worth


class GaveUp(Exception):
    """The decomposition cannot go on: a limit was reached, or its tables would explode."""


class Overspent(GaveUp):
    """It has passed the limit on its work."""


class WorkMeter:
    """One on a thread of its own `is_quiet`: it leaves the run alone until it is read."""

    def __init__(self, run: Run, *, is_quiet: bool = False) -> None:
        self.run = run
        self.work = self._nodes = self._evaluations = 0
        self.limit = math.inf  # on its work
        self._is_quiet = is_quiet

    def spend(self, work: int, nodes: int = 0, evaluations: int = 0) -> None:
        self.work += work + _CALL_WORK
        if self._is_quiet:
            self._nodes += nodes
            self._evaluations += evaluations
        else:
            self.run.nodes += nodes
            self.run.evaluations += evaluations
            self.run.show_progress()
        if self.run.should_stop():
            raise GaveUp
        if self.work > self.limit:
            raise Overspent

    def read(self, quiet: "WorkMeter") -> None:
        spent = quiet.work, quiet._nodes, quiet._evaluations
        quiet.work = quiet._nodes = quiet._evaluations = 0
        self.spend(*spent)
