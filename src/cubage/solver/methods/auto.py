"""The default method: decomposition where a model falls into groups, else branch and bound."""

from contextlib import suppress

from cubage.formula.collector import collector_paused
from cubage.formula.reals import TooLarge, Undecided
from cubage.model.problem import Problem
from cubage.model.template import Template
from cubage.pacing import CutShort
from cubage.solver.decomposition.decompose import Plan, find_linked_plan, find_plan
from cubage.solver.decomposition.row_lowering import lower_rows
from cubage.solver.decomposition.row_search import RowPlan
from cubage.solver.decomposition.search import NAME
from cubage.solver.decomposition.work_meter import GaveUp, WorkMeter
from cubage.solver.lowering.lowered import Lowered
from cubage.solver.methods.branch_and_bound import BranchAndBound
from cubage.solver.methods.turns import take_turns
from cubage.solver.run import Run
from cubage.solver.shortlist import lower_for

# Each further shared constraint weakens the tables, and soon the plain search is better.
_MOST_SHARED = 3
MOST_SHARED_ON_REQUEST = 8
_MOST_TOGETHER = 3 / 4  # of the variables

# The work that branch and bound does first, by the most variables. It often needs no more.
_HEAD_STARTS = {4: 50_000_000, 24: 1_000_000}
_HEAD_START_BEFORE_LINKING = 50_000_000


def search(problem: Problem, run: Run) -> bool:
    lowered = lower_for(run, problem)
    head_start = next((w for most, w in _HEAD_STARTS.items() if len(problem.variables) <= most), 0)
    rival = BranchAndBound(lowered, run) if head_start else None
    if problem.origin and len(problem.variables) > 8:
        head_start //= 10  # it seldom ends there, and a variant's groups are mostly remembered
    if rival and rival.advance(head_start):
        return True
    return _decompose_or_branch(lowered, run, _MOST_SHARED, rival)


def search_by_decomposition(problem: Problem, run: Run) -> bool:
    return _decompose_or_branch(lower_for(run, problem), run, MOST_SHARED_ON_REQUEST, None)


def search_rows(template: Template, run: Run) -> bool | None:
    """None where the rows must be unrolled after all."""
    with collector_paused():
        if (rows := lower_rows(template, MOST_SHARED_ON_REQUEST)) is None:
            return None
    with suppress(CutShort):  # judging a point takes long enough to be stopped
        run.incumbents.cross_check(rows.agrees)
        if _decompose(RowPlan(rows), run, None):
            return True
    if run.should_stop():
        return False
    if run.is_best_proved and not rows.rounds_cells:
        run.notes.append("Stopped at the memory cap, in the search for ties.")
        return False
    return None


def _decompose_or_branch(
    lowered: Lowered, run: Run, most_shared: int, rival: BranchAndBound | None
) -> bool:
    plan = None if run.should_stop() else find_plan(lowered, most_shared)
    if not plan and not rival and most_shared == _MOST_SHARED and not run.should_stop():
        rival = BranchAndBound(lowered, run)
    if not plan and rival and rival.advance(_HEAD_START_BEFORE_LINKING):
        return True
    if not plan and not run.should_stop():
        plan = find_linked_plan(lowered, MOST_SHARED_ON_REQUEST)
        if plan and rival and _saves_little(plan):
            plan = None
    if plan and _decompose(plan, run, rival):
        return True
    if run.should_stop() and run.bound is not None:
        return False
    return (rival or BranchAndBound(lowered, run)).advance()


def _saves_little(plan: Plan) -> bool:
    """The links are searched together with each group, and that may be nearly the whole model."""
    model = plan.separable
    together = len(model.linking) + max(len(group.variables) for group in model.groups)
    return together > _MOST_TOGETHER * len(model.lowered.firsts)


def _decompose(plan: Plan | RowPlan, run: Run, rival: BranchAndBound | None) -> bool:
    run.method = NAME
    try:
        if rival:
            take_turns(plan, rival)
        else:
            for bound in plan.bounds(WorkMeter(run)):
                run.tighten(bound)
    except (GaveUp, TooLarge, Undecided):  # a ratio's sums are multiplied out at each step
        return False
    return True
