"""Many solves under one clock."""

import math
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import TypeVar

from cubage.errors import InputError
from cubage.model.problem import Problem
from cubage.model.variables import Setting
from cubage.solver.explanation import ranked_search
from cubage.solver.explanation.team import Team
from cubage.solver.result import Progress, Result, Status
from cubage.solver.run import Run, run_method
from cubage.solver.solve import for_any_variables

Settings = Mapping[str, Setting]

_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")

_SHORTEST_SOLVE = 1e-3


class _Beaten(Exception):
    """The question was only whether anything is better."""


class Trials:
    """Each solve may take `share` of the time left. `complete` says that none was cut short."""

    def __init__(self, team: Team, seconds: float | None = None, share: float = 1.0) -> None:
        self.team = team
        self._deadline = time.monotonic() + (math.inf if seconds is None else seconds)
        self._share = share
        self._threads = team.threads
        self._step = ("", 0, 0)
        self.solves = 0
        self.complete = True

    @property
    def seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    def portion(self, seconds: float, share: float) -> "Trials":
        """A fresh count, on one thread: the team's others have portions of their own."""
        part = Trials(self.team, min(seconds, self.seconds_left), share)
        part._threads = 1
        return part

    def map(
        self, label: str, task: Callable[[_Item, "Trials"], _Answer], items: Sequence[_Item]
    ) -> list[_Answer]:
        """Side by side, each task with its own count."""
        parts: list[Trials] = []

        def run(item: _Item) -> _Answer:
            parts.append(part := self.portion(math.inf, self._share))
            part._step = label, len(parts) - 1, len(items)
            self.team.report(*part._step)
            return task(item, part)

        answers = self.team.map(run, items)
        self.solves += sum(part.solves for part in parts)
        self.complete &= all(part.complete for part in parts)
        return answers

    def goes_on(self, label: str = "", done: int = 0, total: int = 0) -> bool:
        """Report progress, and say whether there is time for more."""
        if label:
            self._step = label, done, total
            self.team.report(*self._step)
        is_over = self.seconds_left <= 0 or self.team.is_set()
        self.complete &= not is_over
        return not is_over

    def solve(self, problem: Problem, start: Iterable[Settings] = (), ties: int = 1) -> Result:
        return self._finish(problem, self._begin(problem, ties), start)

    def attempt(self, problem: Problem, start: Iterable[Settings] = ()) -> Result | None:
        """None when time is up, or the changed model is past a limit on size."""
        return self._tried(partial(self.solve, problem, start))

    def any_better(
        self, problem: Problem, best: Settings, bound: Fraction | None = None
    ) -> Settings | None:
        """The first design found that beats a feasible one, and the `bound` if there is one."""

        def stop_if_beaten(run: Run) -> None:
            facing = 1 if problem.maximize else -1
            if bound is None or facing * ((run.incumbents.objective() or 0) - bound) > 0:
                raise _Beaten

        def ask() -> Settings | None:
            run = self._begin(problem, 1)
            run.incumbents.offer(problem.point_of(best))
            run.incumbents.on_better = partial(stop_if_beaten, run)
            try:
                self._finish(problem, run, ())
            except _Beaten:
                return run.incumbents.judge.settings_at(run.incumbents.listed()[0])
            return None

        return self._tried(ask)

    def _tried(self, question: Callable[[], _Answer]) -> _Answer | None:
        try:
            return question() if self.goes_on() else None
        except InputError:
            self.complete = False
            return None

    def _begin(self, problem: Problem, ties: int) -> Run:
        self.solves += 1
        return Run(
            problem,
            time_limit=max(self._share * self.seconds_left, _SHORTEST_SOLVE),
            max_solutions=ties,
            threads=self._threads,
            progress=self._show_gap,
            stop=self.team,
        )

    def _finish(self, problem: Problem, run: Run, start: Iterable[Settings]) -> Result:
        result = run_method(for_any_variables(ranked_search.search, problem), problem, run, start)
        self.complete &= result.within_gap or result.status is Status.INFEASIBLE
        return result

    def _show_gap(self, progress: Progress) -> None:
        label, done, total = self._step
        if label and progress.seconds > 1:
            gap = "" if progress.gap is None else f", within {progress.gap:.2%}"
            self.team.report(f"{label} ({progress.seconds:.0f} s{gap})", done, total)
