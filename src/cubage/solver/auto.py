"""The default method: decomposition where a model falls into groups, else branch and bound."""

from cubage.model.problem import Problem
from cubage.solver.branch_and_bound import BranchAndBound
from cubage.solver.decomposition.effort import Effort, GaveUp
from cubage.solver.decomposition.search import NAME, Decomposition
from cubage.solver.decomposition.structure import find_structure
from cubage.solver.lowering.lowered import Lowered, lower
from cubage.solver.run import Run

# Each further shared constraint weakens the tables, and soon the plain search is better.
_MOST_SHARED = 3
_MOST_SHARED_ON_REQUEST = 8
_PATIENCE = 100_000_000  # work after which the plain search gets a share beside the decomposition


def search(problem: Problem, run: Run) -> bool:
    lowered = lower(problem)
    variables = len(problem.variables)
    plain = None
    if variables <= 24:
        plain = BranchAndBound(lowered, run)
        if plain.advance(50_000_000 if variables <= 4 else 300_000):
            return True
    if not run.should_stop() and _decompose(lowered, run, _MOST_SHARED, plain):
        return True
    return (plain or BranchAndBound(lowered, run)).advance()


def search_by_decomposition(problem: Problem, run: Run) -> bool:
    lowered = lower(problem)
    return (
        _decompose(lowered, run, _MOST_SHARED_ON_REQUEST, None)
        or BranchAndBound(lowered, run).advance()
    )


def _decompose(lowered: Lowered, run: Run, most_shared: int, rival: BranchAndBound | None) -> bool:
    structure = find_structure(lowered, most_shared)
    if structure is None:
        return False
    effort = Effort(run)
    run.method = NAME
    try:
        for _ in Decomposition(structure, effort).steps():
            if rival and effort.work > _PATIENCE:
                if rival.advance((effort.work - _PATIENCE) / 3):
                    return True
                run.method = NAME
    except GaveUp:
        return False
    return True
