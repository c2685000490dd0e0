"""The default method: it picks the one that suits the model."""

from cubage.model.problem import Problem
from cubage.solver.branch_and_bound import BranchAndBound
from cubage.solver.lowering.lowered import lower
from cubage.solver.run import Run


def search(problem: Problem, run: Run) -> bool:
    return BranchAndBound(lower(problem), run).advance()
