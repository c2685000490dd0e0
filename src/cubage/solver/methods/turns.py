"""A decomposition and a branch and bound on one model, until either has finished."""

from cubage.solver.decomposition.decompose import Plan
from cubage.solver.decomposition.row_search import RowPlan
from cubage.solver.decomposition.search import NAME
from cubage.solver.decomposition.work_meter import Overspent, WorkMeter
from cubage.solver.methods.branch_and_bound import BranchAndBound

_PATIENCE = 100_000_000  # work that the decomposition does alone
_SHARE_WHILE_LEADING = 6  # times the decomposition's work, while the rival's bound is the tighter
_LONGEST_STEP = 500_000_000  # at first


def take_turns(plan: Plan | RowPlan, rival: BranchAndBound) -> None:
    """It may raise `GaveUp`. A step cannot pause, so after too long a one the plan starts again."""
    run, meter = rival.run, WorkMeter(rival.run)
    usual_share = 1 / 20 if plan.separable.linking else 1 / 3
    counted, allowed, longest = _PATIENCE, 0.0, _LONGEST_STEP

    def rival_finishes(more_work: float) -> bool:
        nonlocal counted, allowed
        counted, allowed = meter.work, allowed + more_work
        if not (has_finished := rival.advance(allowed)):
            run.method = NAME
        return has_finished

    while True:
        meter.limit = meter.work + longest
        try:
            for bound in plan.bounds(meter):
                run.tighten(bound)
                meter.limit = meter.work + longest
                if meter.work > counted:
                    share = _SHARE_WHILE_LEADING if rival.leads(bound) else usual_share
                    if rival_finishes(share * (meter.work - counted)):
                        return
        except Overspent:
            longest *= 4
            if rival_finishes(longest):
                return
        else:
            return
