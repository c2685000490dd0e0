"""The paper's real-valued form: every range takes all real values between its ends."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace

from cubage.errors import InputError, quote, suggest
from cubage.model.checks import located
from cubage.model.model import Model, problem_of
from cubage.model.problem import Problem, Variable
from cubage.model.uncounted import OpenRange, RealRange
from cubage.model.variables import Domain, Range, Setting
from cubage.solver.continuous.gap_search import TooManyReals
from cubage.solver.continuous.open_ends import OpenEndError
from cubage.solver.continuous.real_lowering import lower_reals
from cubage.solver.continuous.uncounted_search import search_reals
from cubage.solver.kernels import kernels
from cubage.solver.result import Progress, Result
from cubage.solver.run import DEFAULT_GAP, Run, checked_gap, run_method

NAME = "continuous"


class RealForm:
    """`whole` names the ranges that keep their steps. Catalogues and options always do."""

    def __init__(self, model: Model, gap: float = DEFAULT_GAP, whole: Collection[str] = ()) -> None:
        self._gap = checked_gap(gap)
        stepped = problem_of(model)
        names = [variable.name for variable in stepped.variables]
        for name in whole:
            if name not in names:
                problem = f"unknown variable {quote(name)}. {suggest(name, names)}"
                raise InputError(problem, source=stepped.source)
        variables = (
            Variable(name, domain if name in whole else _without_steps(domain))
            for name, domain in stepped.variables
        )
        self._problem = replace(stepped, variables=tuple(variables), origin=None)

    def solve(
        self,
        *,
        start: Iterable[Mapping[str, Setting]] = (),
        time_limit: float | None = None,
        progress: Callable[[Progress], None] | None = None,
    ) -> Result:
        """A design, and a bound on all real ones. It is `optimal` only where the two meet."""
        run = Run(
            self._problem, time_limit=time_limit, max_solutions=1, progress=progress, gap=self._gap
        )
        run.method = NAME
        with located(source=self._problem.source):
            return run_method(_search, self._problem, run, start)


def _search(problem: Problem, run: Run) -> bool:
    try:
        return search_reals(problem, run, decimals=True)
    except OpenEndError as refusal:  # the result in steps still stands
        run.notes.append(f"Not solved: {refusal}")
    except TooManyReals:
        lowered = lower_reals(problem)
        run.tighten(lowered.score.bound(kernels.whole_box(lowered.tape).output_range(0)[1]))
        run.notes.append(
            "The model is too large to search with real values, so the bound is rough."
        )
    return False


def _without_steps(domain: Domain) -> Domain:
    if isinstance(domain, Range) and domain.count > 1:
        return RealRange(domain.start, domain.value(domain.count - 1))
    return RealRange(domain.low, domain.high) if isinstance(domain, OpenRange) else domain
