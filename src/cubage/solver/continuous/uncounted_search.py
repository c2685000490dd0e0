"""The way through a problem with real variables or open ends."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from cubage.errors import InputError
from cubage.model.problem import Problem, Variable
from cubage.model.uncounted import OpenRange
from cubage.model.variables import Range
from cubage.pacing import CutShort, stopping_when
from cubage.solver.continuous.digits import true_as_printed
from cubage.solver.continuous.gap_search import GapSearch
from cubage.solver.continuous.open_ends import OpenEnds
from cubage.solver.continuous.real_lowering import lower_reals
from cubage.solver.kernels import kernels
from cubage.solver.run import Run

NAME = "branch-and-bound"


def search_reals(problem: Problem, run: Run, *, decimals: bool = False) -> bool:
    run.method = run.method or NAME
    run.has_reals = True
    searcher = GapSearch(problem, lower_reals(problem), run, decimals=decimals)
    ends = OpenEnds(searcher)
    is_finished = False
    with suppress(CutShort):  # in the proof of a large solution
        is_finished = searcher.prove(ends.box) if ends.close() else ends.is_settled
    with stopping_when(lambda: False):
        run.incumbents.move_to(problem, lambda point: true_as_printed(problem, point, run.notes))
    return is_finished


def search_within_ends(search: Callable[[Problem, Run], bool], problem: Problem, run: Run) -> bool:
    """Close the open ranges, and leave the rest to a method for whole steps."""
    run.method = NAME
    ends = OpenEnds(GapSearch(problem, lower_reals(problem), run))
    if not ends.close():
        if ends.is_settled and run.incumbents.points:
            raise InputError("the ends that were inferred leave out a solution. Give both ends.")
        return ends.is_settled
    variables = list(problem.variables)
    for j, (name, domain) in enumerate(variables):
        if isinstance(domain, OpenRange):
            first, last = map(int, kernels.node_range(ends.box, j))
            variables[j] = Variable(name, Range(domain.value(first), domain.step, last - first + 1))
    closed = replace(problem, variables=tuple(variables), origin=None)
    run.incumbents.move_to(closed, lambda point: closed.point_of(problem.settings_at(point)))
    return search(closed, run)
