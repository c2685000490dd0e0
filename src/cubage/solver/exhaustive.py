"""The paper's 3DmaxVolume and nDmaxVolume for formulas: every point is decided."""

from cubage.model.problem import Problem
from cubage.solver.judging import SLICE, Shortlist
from cubage.solver.kernels import kernels
from cubage.solver.lowering.lowered import lower
from cubage.solver.run import Run

NAME = "exhaustive"


def search(problem: Problem, run: Run) -> bool:
    run.method = NAME
    lowered = lower(problem)
    counts = [variable.domain.count for variable in problem.variables]
    shortlist = Shortlist(lowered, run.incumbents)
    sweep = kernels.Sweep(lowered.tape, shortlist.new_list(), counts.index(max(counts)))
    run.tighten(lowered.score.bound(sweep.whole.output_range(0)[1]))
    while True:
        sweep.advance(SLICE)
        shortlist.judge()
        run.evaluations = sweep.evaluations
        if sweep.done or run.should_stop():
            return sweep.done
        run.show_progress()
